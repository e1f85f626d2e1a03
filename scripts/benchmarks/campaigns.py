"""What the benchmarks share: running the real command, and reading a campaign's results."""

import csv
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path

from lrp_aaa.runner.run.versions import versions

Row = dict[str, str]


def command_line(*words: object) -> list[str]:
    """Return the command `lrp-aaa WORDS` for this Python."""
    return [sys.executable, "-m", "lrp_aaa", *map(str, words)]


def timed(*words: object, source: Path | None = None) -> float:
    """Run a command, of another version if its `source` is given; return the seconds it takes."""
    began = time.perf_counter()
    if status := subprocess.run(
        command_line(*words), cwd=source, stdout=subprocess.DEVNULL
    ).returncode:
        sys.exit(status)
    return time.perf_counter() - began


def bench(
    targets: Iterable[object], out: Path, seeds: int, *options: object, source: Path | None = None
) -> list[Row]:
    """Make or continue a campaign, one run a core, and return the rows of its first `seeds`."""
    timed("bench", *targets, "--seeds", seeds, "--out", out, *options, source=source)
    with (out / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    first = min(int(row["seed"]) for row in rows)
    return [row for row in rows if int(row["seed"]) < first + seeds]


def show_machine() -> None:
    """Print what the figures were measured with."""
    print(", ".join(f"{name} {value}" for name, value in versions().items()))


def show_targets(targets: dict[str, bool]) -> int:
    """Print which targets are met, and return the exit status."""
    for target, met in targets.items():
        print(f"{'met' if met else 'MISSED':7}{target}")
    return 0 if all(targets.values()) else 1
