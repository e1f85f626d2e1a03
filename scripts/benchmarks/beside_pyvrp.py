"""Set the hybrid beside PyVRP on vehicle routing sets, with the same time and one core a run.

    .venv/bin/pip install -e '.[benchmark]'
    .venv/bin/python scripts/benchmarks/beside_pyvrp.py FOLDER [FAMILY...]

FOLDER has a folder for each family, of .vrp files and their best-known .sol files. All families
take 40 minutes on two cores, and the same command continues a stopped comparison. The exit status
is 1 if a target is missed.
"""

import argparse
import json
import math
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.metadata import version
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple, cast

import pyvrp
from campaigns import bench, show_machine, show_targets
from pyvrp.stop import MaxRuntime

from lrp_aaa.algae.defaults import DEFAULT_SEED
from lrp_aaa.catalogue.entries import gap_percent


class Family(NamedTuple):
    """How a set is run, and the most that our mean gap may be as a share of PyVRP's."""

    metric: str
    seconds: int
    share: float | None  # None where PyVRP is not run, and our gap may be 0.1%


FAMILIES = {
    "capacity": Family("nearest", 30, 0.2),
    "windows": Family("tenths_down", 30, 0.6),
    "depots": Family("euclidean", 30, 0.5),
    "fleets": Family("euclidean", 30, 0.5),
    "large": Family("nearest", 60, 0.16),
    "durations": Family("euclidean", 30, None),
    "trips": Family("tenths_down", 30, 0.6),
    "prizes": Family("tenths_down", 30, 0.6),
    "backhauls": Family("nearest", 30, 0.5),
    "access": Family("euclidean", 30, 0.5),
}
# PyVRP's name for each metric, and what it multiplies by to get whole numbers.
ROUNDING = {"nearest": ("round", 1), "tenths_down": ("dimacs", 10), "euclidean": ("exact", 1000)}
# The length of a leg that a vehicle may not drive. With PyVRP's own, its search does not return.
BARRED = 10_000


def pyvrp_cost(out: Path, family: Family, path: Path) -> float:
    """Return what PyVRP reaches with its defaults; infinity if it finds no feasible plan."""
    kept = out / f"{path.stem}.json"
    if not kept.exists():
        rounding, scale = ROUNDING[family.metric]
        data, stop = pyvrp.read(path, rounding), MaxRuntime(family.seconds)
        if data.num_profiles > 1:
            distances, durations = (
                [cast(Any, legs.clip(max=BARRED * scale)) for legs in matrices]
                for matrices in (data.distance_matrices(), data.duration_matrices())
            )
            data = data.replace(distance_matrices=distances, duration_matrices=durations)
        result = pyvrp.solve(data, stop, seed=DEFAULT_SEED, collect_stats=False)
        out.mkdir(parents=True, exist_ok=True)
        kept.write_text(json.dumps(result.cost() / scale))
    return float(json.loads(kept.read_bytes()))


def compare(name: str, paths: list[Path], theirs: list[float], out: Path) -> dict[str, bool]:
    """Run the hybrid on a family, and print its gaps beside PyVRP's."""
    family, our_gaps, their_gaps = FAMILIES[name], [], []
    flags = ("--time-limit", family.seconds, "--metric", family.metric)
    rows = {row["instance"]: row for row in bench(paths, out / name, 1, *flags)}
    for path, cost in zip(paths, theirs or [math.nan] * len(paths), strict=True):
        our_gaps.append(float(rows[path.stem]["gap_percent"]))
        their_gaps.append(gap_percent(cost, float(rows[path.stem]["best_known"])))
        print(
            f"{path.stem}: ours {our_gaps[-1]:.3f}%"
            + f", PyVRP {their_gaps[-1]:.3f}%" * bool(theirs)
        )
    if family.share is None:
        return {f"{name}: {fmean(our_gaps):.3f}% (at most 0.1)": fmean(our_gaps) <= 0.1}
    both = [pair for pair in zip(our_gaps, their_gaps, strict=True) if pair[1] < math.inf]
    ours, rival = map(fmean, zip(*both, strict=True))
    words = f"{ours:.3f}% against {rival:.3f}% on the {len(both)} that PyVRP solves"
    return {
        f"{name}: {words}, {ours / rival:.2f} times (at most {family.share})": (
            ours <= family.share * rival
        )
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=", ".join(FAMILIES))
    parser.add_argument("--out", type=Path, default=Path("outputs/beside-pyvrp"))
    options = parser.parse_args()
    met: dict[str, bool] = {}
    if unknown := set(options.families) - set(FAMILIES):
        parser.error(f"there is no family {min(unknown)}")
    show_machine()
    print("PyVRP", version("pyvrp"))
    for name in options.families or FAMILIES:
        paths, family = sorted((options.folder / name).glob("*.vrp")), FAMILIES[name]
        with ProcessPoolExecutor() as pool:
            run = partial(pyvrp_cost, options.out / "pyvrp", family)
            theirs = list(pool.map(run, paths if family.share else []))
        met |= compare(name, paths, theirs, options.out)
    return show_targets(met)


if __name__ == "__main__":
    sys.exit(main())
