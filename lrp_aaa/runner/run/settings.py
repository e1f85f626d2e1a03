"""Turn a request into a run's settings."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from numbers import Integral
from pathlib import Path

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.catalogue.entries import Entry
from lrp_aaa.formats.reading import errors_at
from lrp_aaa.formats.solutions.files import read_solution
from lrp_aaa.problem.checker import listing_violations
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.words import listed
from lrp_aaa.runner.run.budgets import GIVEN, limits_of
from lrp_aaa.store.settings import Settings


def make_settings(
    instance: Instance,
    algorithm: str,
    seed: int,
    params: Mapping[str, object],
    budget: Budget,
    entry: Entry | None = None,
    initial: Solution | None = None,
) -> Settings:
    """Check a request and fill in its defaults."""
    if not isinstance(seed, Integral) or not 0 <= seed < 2**63:
        raise InputError(f"the seed must be a whole number from 0 to 2^63 - 1, not {seed}")
    algorithm_spec(algorithm).require_supported(instance)
    given = (*sorted(params), *([] if budget == Budget() else [GIVEN]))
    if budget == Budget():
        budget = algorithm_spec(algorithm).default_budget(instance)
    return Settings(
        algorithm,
        int(seed),
        asdict(algorithm_spec(algorithm).params.from_mapping(params)),
        *limits_of(budget),
        initial=None if initial is None else starting_plan(instance, initial),
        catalogue_name=(entry.name or None) if entry else None,
        best_known=entry.best_known if entry else None,
        given=given,
    )


def read_starting_plan(path: Path, instance: Instance) -> Solution:
    """Read a plan to start from. Its faults are refused with the file's name."""
    plan = read_solution(path, instance)
    with errors_at(path):
        return starting_plan(instance, plan)


def starting_plan(instance: Instance, plan: Solution) -> Solution:
    """Return `plan` without its empty routes. It may break limits, but must be whole."""
    routes = tuple(
        replace(route, label=route.label or str(number))
        for number, route in enumerate(plan.routes, start=1)
        if route.customers
    )
    if faults := listing_violations(instance, Solution(routes)):
        named = listed(faults, 3, "; ")
        raise InputError(f"the initial plan does not fit {instance.name}: {named}")
    several = len(instance.vehicle_types) > 1
    return Solution(
        tuple(replace(r, vehicle=r.vehicle if several else None, label=None) for r in routes)
    )
