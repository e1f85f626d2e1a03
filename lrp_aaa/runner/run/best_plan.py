"""A run's result: the cheaper of what its search found and its initial plan."""

import math

from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.problem.checker import check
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
    return best_plan(run.instance, run.settings, found)


def best_plan(instance: Instance, settings: Settings, found: Solution | None) -> Solution | None:
    """Return the cheaper of the search's best and the initial plan, if either is feasible."""
    plans = []
    if found is not None:
        plans.append(found)
        for violation in check(instance, found).violations:
            raise RunError(f"the search's best plan fails the check, which is a bug: {violation}")
    if settings.initial is not None and check(instance, settings.initial).feasible:
        plans.append(settings.initial)
    if len(plans) < 2:
        return plans[0] if plans else None
    return min(plans, key=lambda plan: check(instance, plan).cost)
