"""Set this version beside an earlier one: the same instances, seeds and time, at the same moment.

    git worktree add ../earlier COMMIT
    .venv/bin/python scripts/benchmarks/beside_release.py ../earlier SECONDS FILE...

Each version has one core. Files are grouped by their folders. The exit status is 1 if a group
loses over 5% of its moves a second, or is dearer by more than twice the standard error.
"""

import argparse
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean, geometric_mean, stdev

from campaigns import Row, bench, show_machine, show_targets

SEEDS, LEAST_SPEED = 3, 0.95


def speed(row: Row) -> float:
    """Return a run's moves a second."""
    return float(row["evaluations"]) / float(row["seconds"])


def compare(name: str, theirs: list[Row], ours: list[Row]) -> dict[str, bool]:
    """Say how a group's costs and speeds have changed, run by run."""
    pairs = list(zip(theirs, ours, strict=True))
    dearer = [100 * (float(new["cost"]) / float(old["cost"]) - 1) for old, new in pairs]
    mean, error = fmean(dearer), stdev(dearer) / len(dearer) ** 0.5
    faster = geometric_mean(speed(new) / speed(old) for old, new in pairs)
    words = (
        f"{name}, {len(pairs)} runs: cost {mean:+.3f}% ± {error:.3f}, {faster:.2f} times the moves"
    )
    return {words: mean <= 2 * error + 1e-9 and faster >= LEAST_SPEED}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("earlier", type=Path)
    parser.add_argument("seconds", type=float)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--out", type=Path, default=Path("outputs/beside-release"))
    options, groups = parser.parse_args(), defaultdict(list)
    met: dict[str, bool] = {}
    for path in map(Path.resolve, options.files):
        groups[next(p.name for p in path.parents if p.name != "instances")].append(path)
    sources = {"earlier": options.earlier, "this": Path(__file__).parents[2]}
    flags, out = ("--time-limit", options.seconds, "--workers=1"), options.out.resolve()
    show_machine()
    for name, paths in groups.items():
        with ThreadPoolExecutor() as pool:
            sides = [
                pool.submit(bench, paths, out / side / name, SEEDS, *flags, source=source)
                for side, source in sources.items()
            ]
        met |= compare(name, *(side.result() for side in sides))
    return show_targets(met)


if __name__ == "__main__":
    sys.exit(main())
