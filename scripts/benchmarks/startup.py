"""Measure how long the commands take to start, the first time and afterwards.

    .venv/bin/python scripts/benchmarks/startup.py

Run it on an idle machine. The exit status is 1 if a target is missed.
"""

import os
import sys
import tempfile
from pathlib import Path
from statistics import median

from campaigns import show_machine, show_targets, timed

TRIPS = Path(__file__).parents[2] / "tests" / "data" / "trip_files" / "everything"
KINDS = {"hours and fleets": ("dairy", "--speed=50"), "trips and pickups": (TRIPS, "--speed=60")}


def solving(algorithm: str, out: Path, *problem: object) -> float:
    """Time a whole `solve` that ends with its initial population."""
    words = ("--algorithm", algorithm, "--iterations=0", "--progress=none", "--out", out)
    return timed("solve", *problem or ["towns"], *words)


def main() -> int:
    show_machine()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NUMBA_CACHE_DIR"] = str(scratch := Path(folder))
        compiling = {name: solving(name, scratch / name) for name in ("hybrid", "paper")}
        for name, problem in KINDS.items():
            compiling[name] = solving("hybrid", scratch / name, *problem)
        again = median(solving("hybrid", scratch / f"again-{n}") for n in range(5))
        helping = median(timed("--help") for _ in range(5))
        status = median(timed("status", scratch / "hybrid") for _ in range(5))
    targets = {f"the first solve with {name}": (took, 45.0) for name, took in compiling.items()}
    targets |= {"a later solve": (again, 2), "--help": (helping, 0.5), "status": (status, 0.5)}
    return show_targets(
        {
            f"{what} takes {took:.2f} s (at most {most:g})": took <= most
            for what, (took, most) in targets.items()
        }
    )


if __name__ == "__main__":
    sys.exit(main())
