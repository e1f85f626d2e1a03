"""`lrp_aaa.explore`."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.defaults import DEFAULT_ALGORITHM, DEFAULT_SEED
from lrp_aaa.api.arguments import (
    PathLike,
    as_list,
    as_path,
    given_plan,
    require_count,
    servable_source,
)
from lrp_aaa.api.observers import observed
from lrp_aaa.exploration.answers import Exploration
from lrp_aaa.exploration.cases import Cases
from lrp_aaa.exploration.request import Baseline, Request
from lrp_aaa.exploration.runner import ExplorationRunner
from lrp_aaa.formats.scenarios import named_scenarios, read_scenarios
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.scenario import DEFAULT_SCENARIOS, Scenario
from lrp_aaa.problem.solution import Solution
from lrp_aaa.runner.errors import RunError
from lrp_aaa.runner.workers.cluster import connected


def explore(
    instance: Instance,
    *,
    scenarios: PathLike | Mapping[str, Mapping[str, Any]] | None = None,
    algorithm: str = DEFAULT_ALGORITHM,
    seed: int = DEFAULT_SEED,
    time_limit: float | None = None,
    iterations: int | None = None,
    params: Mapping[str, float] | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    out: PathLike | None = None,
    progress: bool = False,
    initial: Solution | PathLike | None = None,
    today: Iterable[object] | None = None,
    days_per_year: float | None = None,
    prove: float | None = None,
) -> Exploration:
    """Find the best depots, the next-best sets, each site's worth and the best for each count.

    Args:
        instance: The base case, from `read` or from arrays.
        scenarios: A TOML file, or each scenario's changes by its name, such as
            `{"busy": {"demand_factor": 1.1}}`. By default demand goes down and up by 20%;
            `{}` means none.
        algorithm: "hybrid", or "paper" for the algorithm as published.
        seed: With `iterations` alone as the budget, the answers depend on nothing else.
        time_limit: Wall seconds for all searches together. With no budget, it is 0.6 for each
            customer, from 15 up to 600. By day it grows with the days, up to 1800.
        iterations: The most iterations of each search.
        params: The algorithm's parameters by name.
        workers: Searches to make at once. Above 1, a script needs a `__main__` guard.
        scheduler: The address of a Dask scheduler, whose workers then search. It needs `out`.
        out: A folder for the page, the workbook and the plans. If it holds this same
            exploration, that carries on.
        progress: Whether to show progress on standard error. Otherwise nothing is printed.
        initial: Today's plan, or its file, as the baseline of the saving.
        today: Today's depots by id, as the baseline. Beside `initial`, they may include idle ones.
        days_per_year: The working days of a year, for the yearly saving. It converts no cost;
            `read` does that.
        prove: Further seconds to spend on a lower bound, which is then the result's `bound`.

    Raises:
        InputError: If an argument is wrong, or `out` holds something else.
        RunError: If no feasible plan was found for the base case.
        KeyboardInterrupt: After Ctrl-C, once every finished search is stored.
    """
    instance = servable_source("explore", instance).instance
    require_count("workers", workers)
    if scheduler is not None and out is None:
        raise InputError("a scheduler needs `out`, a folder that its workers share")
    initial = given_plan(initial, instance)
    baseline = Baseline(initial, None if today is None else as_list(today), days_per_year)
    cases = Cases(
        baseline.heeded_in(instance), {one.name: one.changes for one in _scenarios(scenarios)}
    )
    request = Request(
        cases, algorithm, seed, params or {}, Budget(iterations, time_limit), baseline
    )
    with connected(scheduler) as client, observed(progress) as (stop, observer):
        runner = ExplorationRunner(int(workers), stop, observer, client, in_process=workers == 1)
        exploration = runner.explore(request, None if out is None else as_path(out), prove)
    if exploration.best.solution is None:
        raise RunError(exploration.best.reason)
    return exploration


def _scenarios(given: object) -> tuple[Scenario, ...]:
    if given is None:
        return DEFAULT_SCENARIOS
    if isinstance(given, str | os.PathLike):
        return read_scenarios(as_path(given))
    if isinstance(given, Mapping) and all(isinstance(one, Mapping) for one in given.values()):
        return named_scenarios(given.items())
    raise InputError(
        'scenarios are a file, or changes by name, such as {"busy": {"demand_factor": 1.1}}'
    )
