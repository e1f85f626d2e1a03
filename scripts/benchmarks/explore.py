"""Set `explore`'s answers beside a separate run of `solve` for each of its questions.

    .venv/bin/python scripts/benchmarks/explore.py coord100-10-1
    .venv/bin/python scripts/benchmarks/explore.py path/to/network-100-1 --speed 60

The runs of `solve` are made side by side, one a core. They are kept under --out, so each is made
once, and the script can be stopped and started again. With --solve-iterations they do not depend
on the machine's load. The exploration is made anew each time. The
exit status is 1 unless the answers are on average within 0.1% of those runs, and at worst 0.5%.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from campaigns import command_line, show_machine, show_targets

from lrp_aaa.exploration.journal import Journal, read_journal
from lrp_aaa.problem.scenario import DEFAULT_SCENARIOS
from lrp_aaa.runner.outputs import slug

MEAN, WORST = 0.1, 0.5  # percent


class Question(NamedTuple):
    """The flags that ask `solve` a question, and `explore`'s answer to it."""

    flags: tuple[str, ...]
    cost: float | None


def questions(answers: dict[str, Any]) -> Iterator[Question]:
    """Yield every question that `explore` answers, with the default scenarios."""
    yield Question((), answers["best"]["cost"])
    for answer in answers["alternatives"]:
        yield Question(exactly(answer["open_depots"]), answer["cost"])
    for answer in answers["depots"]:
        yield Question(("--open", answer["depot"]), answer["cost_if_open"])
        yield Question(("--close", answer["depot"]), answer["cost_if_closed"])
    for answer in answers["by_count"]:
        count = str(answer["count"])
        yield Question(("--min-depots", count, "--max-depots", count), answer["cost"])
    kept = exactly(answers["best"]["open_depots"])
    for scenario, answer in zip(DEFAULT_SCENARIOS, answers["scenarios"], strict=True):
        demand = "--demand-factor", str(scenario.changes["demand_factor"])
        yield Question(demand, answer["cost"])
        yield Question((*demand, *kept), answer["cost_with_best_depots"])


def exactly(depots: list[str]) -> tuple[str, ...]:
    """Return the flags that make `solve` pay for just these depots."""
    return (
        *(word for depot in depots for word in ("--open", depot)),
        "--max-depots",
        str(len(depots)),
    )


def answer_of(*words: object) -> dict[str, Any]:
    """Run a command, and return its JSON; nothing if it refuses a problem that has no plan."""
    command = command_line(*words, "--json", "--progress", "none")
    ended = subprocess.run(command, capture_output=True, encoding="utf-8")
    if not ended.stdout and (ended.returncode != 2 or "holds a different" in ended.stderr):
        sys.exit(ended.stderr)
    answer: dict[str, Any] = json.loads(ended.stdout or "{}")
    return answer


def reference(problem: list[str], budget: str, out: Path, question: Question) -> float | None:
    """Return the cost of a stored run of `solve`, which is made if need be."""
    name = "".join(question.flags).replace("--open", "+").replace("--", "_") or "base"
    run = budget, "--workers", 1, "--out", out / slug(name)
    cost: float | None = answer_of("solve", *problem, *question.flags, *run).get("cost")
    return cost


def gap(ours: float | None, theirs: float | None) -> float | None:
    """Return the percentage by which an answer is dearer; None if `solve` has no plan."""
    return None if theirs is None else math.inf if ours is None else 100 * (ours / theirs - 1)


def show_spending(journal: Journal) -> None:
    """Print how many searches were made for each purpose, and the seconds that they were given."""
    for purpose in dict.fromkeys(search.purpose for search in journal.searches):
        seconds = [one.seconds or 0 for one in journal.searches if one.purpose == purpose]
        print(f"{len(seconds):4} searches, {sum(seconds):6.1f} s: {purpose}", flush=True)


def main() -> int:
    """Make the comparison, and return the exit status."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("instance", help="flags that this script does not know describe it")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for explore")
    parser.add_argument("--solve-seconds", type=float, default=30, help="for each run of solve")
    parser.add_argument("--solve-iterations", type=int, help="in place of those seconds")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1, help="explore's; solve keeps its default")
    parser.add_argument("--out", type=Path, default=Path("outputs/explore-benchmark"))
    given, flags = parser.parse_known_args()
    problem = [given.instance, *flags]
    with tempfile.TemporaryDirectory() as scratch:
        budget = "--time-limit", given.time_limit, "--workers", given.workers
        answers = answer_of("explore", *problem, *budget, "--seed", given.seed, "--out", scratch)
        if not answers:
            sys.exit(f"explore refuses {' '.join(problem)}; run it to see why")
        show_spending(read_journal(Path(scratch)))
    asked = list(questions(answers))
    count = given.solve_iterations
    each = f"--iterations={count}" if count else f"--time-limit={given.solve_seconds:g}"
    out = given.out / slug(f"{answers['instance']}{''.join(flags)}{each}")
    with ThreadPoolExecutor(given.workers) as pool:
        costs = list(pool.map(partial(reference, problem, each, out), asked))
    show_machine()
    print("{searches} searches, spread {spread}, left out: {left_out}".format(**answers))
    gaps = []
    for question, cost in zip(asked, costs, strict=True):
        percent = gap(question.cost, cost)
        gaps += [] if percent is None else [percent]
        ours, theirs, over = (
            "-" if x is None else f"{x:.3f}" for x in (question.cost, cost, percent)
        )
        print(f"{ours:>12} {theirs:>12} {over:>7}%  {' '.join(question.flags) or 'the base case'}")
    mean, worst = fmean(gaps), max(gaps)
    return show_targets(
        {
            f"the mean gap of {len(gaps)} answers, {mean:.3f}%, is at most {MEAN}%": mean <= MEAN,
            f"the worst gap, {worst:.3f}%, is at most {WORST}%": worst <= WORST,
        }
    )


if __name__ == "__main__":
    sys.exit(main())
