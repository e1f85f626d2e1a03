"""Measure the hybrid's gaps, one core a run and storing on.

    quality.py                          # classic and schneider, 35 min
    quality.py classic --seeds 1 --param colonies=16 --out outputs/trial
    quality.py smio --smio FOLDER       # 5 min
    quality.py networks books           # 3 min
    quality.py records                  # 20 min

Times are for two cores. Each part is a campaign under --out, which the same command continues.
The exit status is 1 if a target is missed.
"""

import argparse
import json
import sys
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from campaigns import Row, bench, show_machine, show_targets

from lrp_aaa.catalogue.entries import Entry, entries, entries_of, gap_percent, is_record

CATALOGUE: dict[str, Entry] = {entry.name: entry for entry in entries()}
TARGETS = {"barreto": 0.005, "prins": 0.02, "tuzun": 0.03, "schneider": 0.005}
DATA = Path(__file__).parents[2] / "tests" / "data"
# A sample of Schneider and Löffler's set, over all its sizes and types.
SCHNEIDER = """
    100-5-4a 100-10-3e 200-10-2d 200-15-1b 200-15-4e 300-15-3c 300-20-2a 300-20-4d 400-20-1e
    400-20-3b 400-25-2c 400-25-4a 500-25-1d 500-25-2e 500-30-3a 500-30-4b 600-30-1c 600-30-2b
    600-30-3d 600-30-4e
"""
# The better of the two costs in Applied Routing's quickstart for the SMIO-Hexaly challenge.
SMIO = {
    "mock_small_consolidation": 16271.05,
    "mock_small_loose": 28996.74,
    "mock_small_loose_clustered": 23608.01,
    "mock_small_moderate": 39311.01,
    "mock_small_tight": 40310.32,
    "mock_small_asym_depot_binding": 36406.55,
    "mock_small_asym_vehicle_binding": 39959.88,
    "mock_medium_loose": 55646.47,
    "mock_medium_moderate": 72810.21,
    "mock_medium_tight": 61908.35,
}


def run(
    part: str, targets: list[str], seconds: int, seeds: int, options: argparse.Namespace
) -> list[Row]:
    """Run one part's campaign."""
    params = [f"--param={setting}" for setting in options.param]
    seeds = options.seeds or seeds
    return bench(targets, options.out / part, seeds, "--time-limit", seconds, *params)


def mean_gap(title: str, rows: list[Row]) -> float:
    """Print a set's mean gap, that of each seed, and the instances that carry it."""
    by_seed, by_instance = defaultdict(list), defaultdict(list)
    for row in rows:
        by_seed[row["seed"]].append(float(row["gap_percent"]))
        by_instance[row["instance"]].append(float(row["gap_percent"]))
    mean = fmean(float(row["gap_percent"]) for row in rows)
    seeds = ", ".join(f"{fmean(gaps):.3f}" for gaps in by_seed.values())
    worst = sorted(((fmean(gaps), name) for name, gaps in by_instance.items()), reverse=True)
    print(f"{title} ({len(by_instance)}): {mean:.3f}%; by seed {seeds}")
    print("  worst:", ", ".join(f"{name} {gap:.2f}" for gap, name in worst[:5]))
    return mean


def gaps_by_set(rows: list[Row]) -> dict[str, bool]:
    """Judge each set that has a target."""
    met = {}
    for name, target in TARGETS.items():
        if own := [row for row in rows if CATALOGUE[row["instance"]].set == name]:
            met[f"{name}: a mean gap of at most {target}%"] = mean_gap(name, own) <= target
    return met


def classic(options: argparse.Namespace) -> dict[str, bool]:
    """The four older sets at 10 s."""
    rows = run("classic", ["barreto", "prins", "tuzun", "akca"], 10, 3, options)
    met, papers = gaps_by_set(rows), {entry.name for entry in entries_of("paper")}
    mean_gap("the paper's instances", [row for row in rows if row["instance"] in papers])
    akca = [row for row in rows if CATALOGUE[row["instance"]].set == "akca"]
    off = max(abs(float(row["cost"]) - float(row["best_known"])) for row in akca)
    return met | {f"akca: every cost within 0.1 of the catalogue's ({off:.2f})": off <= 0.1}


def schneider(options: argparse.Namespace) -> dict[str, bool]:
    """The sample of large instances at 30 s."""
    return gaps_by_set(run("schneider", SCHNEIDER.split(), 30, 3, options))


def records(options: argparse.Namespace) -> dict[str, bool]:
    """The sample's largest instances at 300 s."""
    largest = [name for name in SCHNEIDER.split() if CATALOGUE[name].customers >= 500]
    rows = run("records", largest, 300, 1, options)
    for row in rows:
        cost, entry = float(row["cost"]), CATALOGUE[row["instance"]]
        new = " (a record)" * is_record(cost, entry)
        print(f"{entry.name}: {cost:,.0f}, {float(row['gap_percent']):+.3f}%{new}")
    return {"500 and 600 customers: a mean gap of at most 0": mean_gap("at 300 s", rows) <= 0}


def smio(options: argparse.Namespace) -> dict[str, bool]:
    """The challenge's practice instances at 60 s."""
    gaps = []
    for row in run("smio", [options.smio / f"{name}.txt" for name in SMIO], 60, 1, options):
        gaps.append(gap_percent(round(float(row["cost"]), 2), SMIO[row["instance"]]))
        print(f"{row['instance']}: {float(row['cost']):,.2f}, {gaps[-1]:+.3f}%")
    return {
        f"smio: {fmean(gaps):.2f}% from the published (at most -1.5)": fmean(gaps) <= -1.5,
        f"smio: none above the published (the worst is {max(gaps):+.3f}%)": max(gaps) <= 0,
    }


def beside_plans(
    name: str, seconds: int, flags: list[str], options: argparse.Namespace
) -> dict[str, bool]:
    """Judge a folder of invented problems by the good plans that lie beside them."""
    plans, gaps = {plan.stem: plan for plan in sorted((DATA / name).glob("*.json"))}, []
    folders = [str(plan.with_suffix("")) for plan in plans.values()]
    for row in run(name, [*folders, "--speed=60", *flags], seconds, 1, options):
        theirs = json.loads(plans[row["instance"]].read_bytes())["cost"]
        gaps.append(gap_percent(float(row["cost"]), theirs))
        print(f"{row['instance']}: {float(row['cost']):,.2f}, {gaps[-1]:+.3f}%")
    return {
        f"{name}: on average below the plans beside them ({fmean(gaps):+.3f}%)": fmean(gaps) < 0,
        f"{name}: none above by 0.5% (the worst is {max(gaps):+.3f}%)": max(gaps) <= 0.5,
    }


def networks(options: argparse.Namespace) -> dict[str, bool]:
    """Problems with hours, fleets and trips at 30 s, against PyVRP's best over all depot sets."""
    fleets, trips = (
        beside_plans(f"{kind}_networks", 30, [], options) for kind in ("fleet", "trip")
    )
    return fleets | trips


def books(options: argparse.Namespace) -> dict[str, bool]:
    """Weeks of orders at 60 s, against version 1.1 on every day from each promising set."""
    return beside_plans("order_books", 60, ["--by-day"], options)


def main() -> int:
    parts = {part.__name__: part for part in (classic, schneider, smio, networks, books, records)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--seeds", type=int, help="by default 3 for classic and schneider, else 1")
    parser.add_argument("--param", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--smio", type=Path, help="the folder of the challenge's instances")
    parser.add_argument("--out", type=Path, default=Path("outputs/quality"))
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {min(unknown)}")
    if "smio" in options.parts and options.smio is None:
        parser.error("the part smio needs --smio")
    show_machine()
    met: dict[str, bool] = {}
    for name in options.parts or ["classic", "schneider"]:
        met |= parts[name](options)
    return show_targets(met)


if __name__ == "__main__":
    sys.exit(main())
