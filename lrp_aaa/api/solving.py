"""`lrp_aaa.solve`."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.defaults import DEFAULT_ALGORITHM, DEFAULT_SEED
from lrp_aaa.api.arguments import PathLike, as_path, given_plan, require_count, servable_source
from lrp_aaa.api.observers import observed, warn
from lrp_aaa.api.result import Result
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.runner.errors import RunError
from lrp_aaa.runner.run.runner import Outcome, Runner
from lrp_aaa.runner.run.settings import make_settings
from lrp_aaa.store.reader import StoredRun
from lrp_aaa.store.summary import RunSummary


@dataclass(frozen=True)
class Status:
    """How far a search has come, as a callback is told.

    Attributes:
        iteration: The one that has just ended; 0 is the initial population.
        best_cost: The cost of the best feasible plan, or infinity while there is none.
        evaluations: The candidate plans that were priced.
        seconds: The wall time of the search.
    """

    iteration: int
    best_cost: float
    evaluations: int
    seconds: float


def solve(
    instance: Instance,
    *,
    algorithm: str = DEFAULT_ALGORITHM,
    seed: int = DEFAULT_SEED,
    time_limit: float | None = None,
    iterations: int | None = None,
    params: Mapping[str, float] | None = None,
    initial: Solution | PathLike | None = None,
    workers: int = 1,
    out: PathLike | None = None,
    progress: bool = False,
    callback: Callable[[Status], object] | None = None,
) -> Result:
    """Search for the cheapest plan.

    Args:
        instance: The problem, from `read` or from arrays.
        algorithm: "hybrid", or "paper" for the algorithm as published.
        seed: With `iterations` alone as the budget, the result depends on nothing else.
        time_limit: Wall seconds of search. With no budget, the algorithm's default applies.
        iterations: The most iterations to make.
        params: The algorithm's parameters by name.
        initial: A plan to start from, or its file. If it is feasible, the result is no worse.
        workers: Processes to move colonies in. Above 1, a script needs a `__main__` guard.
        out: A folder to store every iteration in; if it holds this same run, that carries on.
        progress: Whether to show progress on standard error. Otherwise nothing is printed.
        callback: Called with a `Status` after every iteration, from 0. If it returns true, the
            search stops and returns its best plan so far. A stored run can carry on later. The
            callback's own time does not count.

    Raises:
        InputError: If an argument is wrong, or `out` holds something else.
        RunError: If no feasible plan was found. It names the limits that stayed broken.
        KeyboardInterrupt: After Ctrl-C, once every finished iteration is stored.
    """
    source = servable_source("solve", instance)
    require_count("workers", workers)
    if callback is not None and not callable(callback):
        raise InputError(f"the callback must be a function that takes a status, not {callback!r}")
    instance, entry, initial = source.instance, source.entry, given_plan(initial, instance)
    budget = Budget(iterations, time_limit)
    settings = make_settings(instance, algorithm, seed, params or {}, budget, entry, initial)
    folder = None if out is None else as_path(out)
    relay = None if callback is None else lambda summary: callback(_status(summary))
    with observed(progress) as (stop, observer):
        outcome = Runner(workers, stop, observer, relay).solve(instance, settings, folder)
    return _result(replace(outcome, instance=instance), folder)


def _status(summary: RunSummary) -> Status:
    cost = math.inf if summary.cost is None else summary.cost
    return Status(summary.iterations, cost, summary.evaluations, summary.seconds)


def _result(outcome: Outcome, folder: Path | None) -> Result:
    summary, solution = outcome.summary, outcome.solution
    if solution is None or summary.cost is None:
        raise RunError(summary.error or "no feasible plan was found")
    if folder is not None:
        from lrp_aaa.analysis.decision.plan_page import write_plan_page

        instance, initial = outcome.instance, outcome.settings.initial
        today = check(instance, initial) if initial else None
        write_plan_page(folder, instance, check(instance, solution), today, warn)
        outcome = replace(outcome, history=StoredRun(folder).history)
    spent = summary.iterations, summary.evaluations, summary.seconds, summary.seconds_to_best or 0.0
    return Result(solution, summary.cost, *spent, folder, outcome)
