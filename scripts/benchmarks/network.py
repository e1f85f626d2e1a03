"""Measure a year of orders, and new sites beside a grid of candidates.

    .venv/bin/python scripts/benchmarks/network.py year         # 11 min on two cores
    .venv/bin/python scripts/benchmarks/network.py hour         # after that, 60 min more
    .venv/bin/python scripts/benchmarks/network.py sites        # 1 min

Run it on an idle machine. The exit status is 1 if a target is missed.
"""

import argparse
import json
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
from campaigns import command_line, show_machine, show_targets, timed

import lrp_aaa
from lrp_aaa.catalogue.generator import generate

YEAR = ("--customers=2000", "--depots=20", "--days=250", "--orders=300")
YEAR_SECONDS = 540  # of search, which leaves a minute for reading and writing


def solve_year(out: Path, seconds: int) -> tuple[float, float, float]:
    """Return the cost, the whole command's seconds, and the peak bytes of all its processes."""
    if not (out / "year").exists():
        timed("instances", "generate", *YEAR, "--out", out / "year")
    folder, began, peak = out / f"year-{seconds}", time.perf_counter(), 0
    words = ("solve", out / "year", "--by-day", "--time-limit", seconds, "--out", folder)
    process = psutil.Popen(command_line(*words, "--workers=2"), stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children())))
        time.sleep(0.5)
    cost = json.loads((folder / "solution.json").read_bytes())["cost"]
    return cost, time.perf_counter() - began, peak


def year(out: Path) -> dict[str, bool]:
    """250 days of 300 orders, from 2,000 customers, with 20 candidates."""
    cost, seconds, peak = solve_year(out, YEAR_SECONDS)
    return {
        f"a year costs {cost:,.2f} a day, after {seconds:.0f} s (at most 600)": seconds <= 600,
        f"it takes {peak / 1e9:.2f} GB (at most 2)": peak <= 2e9,
    }


def hour(out: Path) -> dict[str, bool]:
    """The same year with six times the budget."""
    gap = 100 * (solve_year(out, YEAR_SECONDS)[0] / solve_year(out, 3600)[0] - 1)
    return {f"ten minutes are {gap:.2f}% dearer than an hour (at most 0.5)": gap <= 0.5}


def cost_in_a_minute(instance: lrp_aaa.Instance) -> float:
    """Solve on one core."""
    return lrp_aaa.solve(instance, time_limit=60, workers=1).cost


def sites(out: Path) -> dict[str, bool]:
    """1,000 customers, each a candidate, against 300 candidates on a grid at the same price."""
    plain = generate(1000, 20)
    assert plain.customer_positions is not None
    points, price = plain.customer_positions, float(np.median(plain.opening_costs))
    axes = map(np.linspace, points.min(axis=0), points.max(axis=0), (22, 17))
    grid = np.stack(np.meshgrid(*(axis[1:-1] for axis in axes)), axis=-1).reshape(-1, 2)
    kept = ("demands", "customer_positions", "vehicle_capacity", "vehicle_cost", "metric")
    shared = {name: getattr(plain, name) for name in kept}
    problems = (
        lrp_aaa.Instance(**shared, new_site_cost=price),
        lrp_aaa.Instance(**shared, depot_positions=grid, opening_costs=price),
    )
    with ProcessPoolExecutor(2) as pool:
        ours, theirs = pool.map(cost_in_a_minute, problems)
    return {f"new sites cost {ours:,.1f}, and the grid {theirs:,.1f}": ours <= theirs}


def main() -> int:
    parts = {part.__name__: part for part in (year, hour, sites)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=parts)
    parser.add_argument("--out", type=Path, default=Path("outputs/network"))
    options = parser.parse_args()
    show_machine()
    return show_targets(parts[options.part](options.out))


if __name__ == "__main__":
    sys.exit(main())
