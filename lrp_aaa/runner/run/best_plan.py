"""A run's result: the cheaper of what its search found and its initial plan."""

import math

from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.problem.checker import Verdict, check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.runner.errors import RunError
from lrp_aaa.store.reader import StoredRun
from lrp_aaa.store.settings import Settings


def stored_best_plan(run: StoredRun) -> Solution | None:
    """Return the best feasible plan that a stored run has found or was given."""
    found = None
    if run.last_iteration >= 0 and math.isfinite(run.history.best_cost[-1]):
        decode = algorithm_spec(run.settings.algorithm).decoder(run.log.stages[-1].cells_revision)
        found = decode(run.instance, run.best_cells)
    return best_plan(run.instance, run.settings, found)[0]


def best_plan(
    instance: Instance, settings: Settings, found: Solution | None
) -> tuple[Solution, Verdict] | tuple[None, None]:
    """Return the cheaper of the search's best and the initial plan, if either is feasible."""
    plans = [
        (plan, check(instance, plan)) for plan in (found, settings.initial) if plan is not None
    ]
    for violation in () if found is None else plans[0][1].violations:
        raise RunError(f"the search's best plan fails the check, which is a bug: {violation}")
    feasible = [(plan, verdict) for plan, verdict in plans if verdict.feasible]
    return min(feasible, key=lambda pair: pair[1].cost) if feasible else (None, None)
