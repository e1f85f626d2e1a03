"""Cut the budgets of the manual's examples short, and keep their addresses on loopback."""

import math
import re
from functools import wraps
from itertools import takewhile

from lrp_aaa.catalogue.entries import PUBLIC_SETS, entry_named
from lrp_aaa.runner.tuning.scenario import FEWEST_EXPERIMENTS

MOST_ITERATIONS, MOST_SEEDS = 50, 3
_SEARCHES = ("solve", "bench", "explore")


def iterations_for(iterations, seconds):
    """Count iterations instead of seconds, so that a longer budget still extends a shorter one."""
    if iterations is not None:
        return min(int(iterations), MOST_ITERATIONS)
    return 2 if seconds is None else 1 + math.ceil(math.log(1 + float(seconds), 5))


def short_command(words):
    """Return the arguments of `lrp-aaa` with a short budget, and examples for public instances."""
    command, *rest = words
    if command not in (*_SEARCHES, "resume", "tune") or "--help" in rest:
        return words
    targets = list(takewhile(lambda word: not word.startswith("-"), rest))
    flags = rest[len(targets) :]
    iterations, seconds = take(flags, "--iterations"), take(flags, "--time-limit")
    if command == "tune":
        take(flags, "--experiments")
        flags += ["--experiments", FEWEST_EXPERIMENTS, "--time-limit", 0.05]
    elif command == "explore" and "wholesaler" in targets:  # each of its searches starts 15 days
        flags += ["--time-limit", 1]
    elif command in _SEARCHES or iterations or seconds:
        flags += ["--iterations", iterations_for(iterations, seconds)]
    if seeds := take(flags, "--seeds"):
        flags += ["--seeds", min(int(seeds), MOST_SEEDS)]
    workers = min(int(take(flags, "--workers") or 1), 2)
    return [command, *dict.fromkeys(map(_bundled, targets)), *flags, "--workers", workers]


def short_function(search):
    """Return `solve`, `bench` or `explore` with a short budget."""

    @wraps(search)
    def shortened(*arguments, iterations=None, time_limit=None, **options):
        return search(*arguments, iterations=iterations_for(iterations, time_limit), **options)

    return shortened


def _bundled(target):
    return "village" if target in PUBLIC_SETS or entry_named(target) else target


def on_loopback(words, port):
    """Put a Dask scheduler, and whoever names it, on this port of the loopback address."""
    words = [re.sub(r"^tcp://.*", f"tcp://127.0.0.1:{port}", str(word)) for word in words]
    if words[0] != "dask":
        return words
    dashboard = take(words, "--dashboard-address") or ""
    assert dashboard.startswith(("127.0.0.1:", "localhost:")), (
        "without --dashboard-address 127.0.0.1:PORT, Dask serves HTTP on every interface"
    )
    for flag in "--host", "--interface", "--port", "--nworkers":
        take(words, flag)
    own = ["--port", str(port)] if words[1] == "scheduler" else ["--nworkers", "1"]
    return [*words, *own, "--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]


def take(words, flag):
    """Remove a flag and its value from a command, and return the value if there was one."""
    if flag not in words:
        return None
    place = words.index(flag)
    _, value = words.pop(place), words.pop(place)
    return value
