"""Measure the lower bounds, one core a run and with no plan given.

    bounds.py                           # paper, tuzun, networks and small
    bounds.py paper                     # the paper's 27 at 60 s: 10 min
    bounds.py tuzun                     # 36 at 120 s: 36 min
    bounds.py networks                  # those with hours and fleets at 120 s: 4 min
    bounds.py small                     # the samples with known optima at 5 s: 2 min
    bounds.py catalogue                 # the other instances whose files are at hand, at 10 s
    bounds.py tuzun --every 6           # a sample of a part

Times are for two cores. Each run has a folder under --out, and the same command makes only those
that are missing. The exit status is 1 if a target is missed.
"""

import argparse
import csv
import json
import os
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from campaigns import command_line, show_machine, show_targets

from lrp_aaa.catalogue.entries import Entry, entries, entries_of
from lrp_aaa.runner.workers.processes import usable_cores

DATA = Path(__file__).parents[2] / "tests" / "data"
SECONDS = {"paper": 60, "tuzun": 120, "networks": 120, "small": 5, "catalogue": 10}
Result = dict[str, Any]


class Case(NamedTuple):
    """The words that name a problem, and a plan's cost that is right to within `tolerance`."""

    name: str
    words: list[str]
    known: float
    tolerance: float = 0.005
    folder: Path | None = None


def of_entries(chosen: list[Entry]) -> list[Case]:
    """Return some instances of the catalogue."""
    return [Case(entry.name, [entry.name], entry.best_known, entry.tolerance) for entry in chosen]


def cases_of(part: str) -> list[Case]:
    """Return a part's problems."""
    if part == "networks":
        plans = sorted((DATA / "fleet_networks").glob("*.json"))
        return [
            Case(
                plan.stem,
                [str(plan.with_suffix("")), "--speed=60"],
                json.loads(plan.read_bytes())["cost"],
            )
            for plan in plans
        ]
    if part == "small":
        return [case for name in ("fleet", "trip", "network") for case in samples(f"{name}_files")]
    if part == "catalogue":
        others = set(entries()) - {*entries_of("paper"), *entries_of("tuzun")}
        files = Path(os.environ.get("LRP_AAA_DATA", ""))
        return of_entries([e for e in entries() if e in others and (files / e.path).exists()])
    return of_entries(entries_of(part))


def samples(name: str) -> list[Case]:
    """Return the rows of a folder's expected.csv that have an optimum."""
    with (DATA / name / "expected.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["exit_status"] == "0"]
    return [
        Case(
            f"{name}-{row['input']}",
            [row["input"], *shlex.split(row["options"])],
            float(row["optimal_cost"]),
            0.001,
            DATA / name,
        )
        for row in rows
    ]


def run(out: Path, seconds: float, case: Case) -> Result:
    """Bound one problem, unless that has been done, and print its line."""
    folder = out / case.name
    if not (folder / "bound.json").exists():
        shutil.rmtree(folder, ignore_errors=True)
        flags = "--time-limit", seconds, "--workers", 1, "--progress", "none", "--out", folder
        command = command_line("bound", *case.words, *flags)
        ended = subprocess.run(command, cwd=case.folder, capture_output=True, text=True)
        if not (folder / "bound.json").exists():
            sys.exit(f"{case.name}: {ended.stderr}")
    result: Result = json.loads((folder / "bound.json").read_bytes())
    result["gap"] = 100 * (1 - result["lower_bound"] / case.known)
    result["is_valid"] = result["lower_bound"] <= case.known + case.tolerance
    proof = "plan " * result["proved"] + "depots" * result["depots_proved"]
    figures = f"{result['lower_bound']:12.2f} {case.known:12.2f} {result['gap']:z6.2f}%"
    print(f"  {case.name:36}{figures} {result['seconds']:6.1f} s  {proof}", flush=True)
    return result


def judged(part: str, results: list[Result], seconds: float) -> dict[str, bool]:
    """Return a part's targets, and whether each is met."""
    gap, slowest = fmean(one["gap"] for one in results), max(one["seconds"] for one in results)
    proved, depots = (sum(one[key] for one in results) for key in ("proved", "depots_proved"))
    most = {"paper": 1, "tuzun": 3, "networks": 5, "small": 10}.get(part)
    print(
        f"{part}: mean gap {gap:.2f}%; {proved} plans and {depots} choices of {len(results)} proved"
    )
    met = {
        "no bound is above the best-known cost": all(one["is_valid"] for one in results),
        f"the slowest took {slowest:.1f} s of {seconds:g}": slowest <= seconds + 1,
    }
    if most:
        met[f"the mean gap is {gap:.2f}% (at most {most})"] = gap <= most
    if part == "paper":
        met[f"{proved} plans are proved (at least 12)"] = proved >= 12
        met[f"{depots} choices of depots are proved (at least 20)"] = depots >= 20
    return {f"{part}: {target}": is_met for target, is_met in met.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="|".join(SECONDS))
    parser.add_argument("--out", type=Path, default=Path("outputs/benchmarks/bounds"))
    parser.add_argument("--seconds", type=float, help="instead of each part's own time limit")
    parser.add_argument("--every", type=int, default=1, help="take only every so many problems")
    parser.add_argument("--cores", type=int, default=usable_cores())
    options, met = parser.parse_args(), dict[str, bool]()
    if unknown := set(options.parts) - SECONDS.keys():
        parser.error(f"there is no part {min(unknown)}")
    show_machine()
    for part in options.parts or list(SECONDS)[:4]:
        seconds = options.seconds or SECONDS[part]
        bound = partial(run, options.out.resolve() / f"{part}-{seconds:g}", seconds)
        with ThreadPoolExecutor(options.cores) as pool:
            results = list(pool.map(bound, cases_of(part)[:: options.every]))
        met |= judged(part, results, seconds)
    return show_targets(met)


if __name__ == "__main__":
    sys.exit(main())
