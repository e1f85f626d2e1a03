"""A run by day, with real processes."""

import random
import time
from pathlib import Path

import pytest

from scripts.benchmarks.soak import stored, workers_of
from tests.running import posix_only, started, wait_for, wait_for_checkpoints

BOOK = Path(__file__).parents[1] / "data" / "order_books" / "orders-300-1"
RUN = ("solve", BOOK, "--by-day", "--speed", 60, "--iterations", 5, "--progress", "none")


@posix_only
@pytest.mark.slow
def test_killed_and_resumed_on_other_workers_it_ends_the_same(cli, tmp_path):
    cli(*RUN, "--workers", 1, "--out", tmp_path / "unbroken", check=True)
    folder, rng = tmp_path / "broken", random.Random(22)
    with started(*RUN, "--workers", 1, "--out", folder) as process:
        wait_for_checkpoints(folder, 1)
        time.sleep(rng.random() / 2)
        process.kill()
    with started("resume", folder, "--workers", 2) as process:
        wait_for(lambda: process.poll() is not None or workers_of(process.pid))
        time.sleep(2 + rng.random())
        process.kill()
    cli("resume", folder, "--workers", 3, check=True)
    assert stored(folder) == stored(tmp_path / "unbroken")
