"""Penalty weights that rise while a limit is broken and fall while it is kept."""

from lrp_aaa.algae.hybrid.plan.plan import (
    DEPOT_LOAD,
    LIMITS,
    ROUTE_LIMITS,
    RULES,
    VEHICLES,
    Plan,
    route_limits,
)
from lrp_aaa.algae.hybrid.problem.problem import Problem, is_reload
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.jit.compiler import inlined, inner

PERIOD = 64  # moves between adjustments
STEP = 0.05
# The shares of the time for which a limit should be broken: a depot's capacity, and any other.
DEPOT_SHARE, SHARE = 0.5, 0.3
FEW = 100  # customers in focus, up to which routes get their whole share
FIRST_ARCS = 10  # a newborn's penalty for a customer or a vehicle too many, in typical arcs


@inlined
def unit_of(problem: Problem, limit: int) -> float:
    """Return about how much excess one customer too many makes."""
    load, scalars = problem.scalars.mean_demand, problem.scalars
    return float((load, scalars.arc_minutes, scalars.arc_length, 1.0, load, 1.0)[limit])


@inner
def reset_weights(problem: Problem, plan: Plan) -> None:
    """Give a newborn its weights. A rule or a count must also outweigh what a vehicle costs."""
    dearest = 0.0
    for kind in range(len(problem.vehicles)):
        dearest = max(dearest, problem.vehicles[kind].fixed_cost)
    for limit in range(LIMITS):
        plan.weights[limit] = FIRST_ARCS * problem.scalars.arc / unit_of(problem, limit)
    plan.weights[RULES] += dearest
    plan.weights[VEHICLES] += dearest


@inlined
def scale_weights(plan: Plan, factor: float) -> None:
    """Multiply every weight."""
    for limit in range(LIMITS):
        plan.weights[limit] *= factor


@inner
def adjust_weights(problem: Problem, plan: Plan, focus: int) -> None:
    """Raise a weight while its limit is broken, and lower it otherwise.

    Each limit is then broken for a target share of the moves. With many customers in focus, a
    broken route waits longer for its repair, so the routes' target is smaller.
    """
    scalars, totals = problem.scalars, plan.totals
    for limit in range(LIMITS):
        share, unit = DEPOT_SHARE if limit == DEPOT_LOAD else SHARE, unit_of(problem, limit)
        is_broken = totals.excess[limit] > 0
        if limit < ROUTE_LIMITS:
            share, is_broken = share * min(FEW / focus, 1.0) ** 2, totals.violations[limit] > 0
        stepped = plan.weights[limit] * unit * (1 + STEP * (is_broken - share))
        plan.weights[limit] = min(max(stepped, scalars.arc), 1e6 * scalars.ceiling) / unit


@inner
def customer_to_repair(problem: Problem, plan: Plan, fallback: int, rng: Stream) -> int:
    """Draw a customer of a route that breaks a limit of its own, or return `fallback`."""
    slots = plan.totals.slots
    first = below(rng, slots)
    for step in range(first, first + slots):
        slot = step if step < slots else step - slots
        route = plan.routes[slot]
        for limit in range(route_limits(problem)):
            if route.excess[limit] > 0:
                position = 1 + below(rng, route.size)
                position += is_reload(problem, plan.stops[slot, position])
                return int(plan.stops[slot, position])
    return fallback
