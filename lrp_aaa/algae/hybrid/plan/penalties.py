"""Penalty weights that rise while a limit is broken and fall while it is kept."""

from typing import Any

from lrp_aaa.algae.hybrid.plan.plan import Plan
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.jit.compiler import inlined, inner

PERIOD = 64  # moves between adjustments
STEP = 0.05
# The shares of the time for which a route's own limits, depots and the fleet should be exceeded.
BROKEN, IN_EXCESS, SHORT_OF_VEHICLES = 0.3, 0.5, 0.3
FEW = 100  # customers in focus, up to which routes get their whole share


def first_weights(problem: Problem) -> tuple[float, ...]:
    """Return a newborn's weights: ten typical arcs for a customer or a vehicle too many."""
    facts = problem.facts
    weight = 10 * facts["arc"]
    for_a_unit = weight / facts["mean_demand"]
    for_a_vehicle = weight + problem.vehicles["fixed_cost"].max()
    for_limits = weight / facts["arc_minutes"], weight / facts["arc_length"]
    return for_a_unit, for_a_unit, for_a_vehicle, *for_limits


@inner
def scale_weights(plan: Plan, factor: float) -> None:
    """Multiply every weight."""
    plan.weights.overload *= factor
    plan.weights.excess *= factor
    plan.weights.extra_vehicles *= factor
    plan.weights.overtime *= factor
    plan.weights.overrange *= factor


@inner
def adjust_weights(problem: Problem, plan: Plan, focus: int) -> None:
    """Raise a weight while its limit is broken, and lower it otherwise.

    Each limit is then broken for a target share of the moves. With many customers in focus, a
    broken route waits longer for its repair, so the routes' target is smaller.
    """
    facts, totals, weights = problem.facts, plan.totals, plan.weights
    share = BROKEN * min(FEW / focus, 1.0) ** 2
    surplus = (totals.overload > 0) - share
    weights.overload = _stepped(facts, weights.overload, facts.mean_demand, surplus)
    surplus = (totals.late_routes > 0) - share
    weights.overtime = _stepped(facts, weights.overtime, facts.arc_minutes, surplus)
    surplus = (totals.far_routes > 0) - share
    weights.overrange = _stepped(facts, weights.overrange, facts.arc_length, surplus)
    surplus = (totals.excess > 0) - IN_EXCESS
    weights.excess = _stepped(facts, weights.excess, facts.mean_demand, surplus)
    surplus = (totals.extra_vehicles > 0) - SHORT_OF_VEHICLES
    weights.extra_vehicles = _stepped(facts, weights.extra_vehicles, 1.0, surplus)


@inner
def customer_to_repair(problem: Problem, plan: Plan, fallback: int, rng: Stream) -> int:
    """Draw a customer of a route that breaks a limit of its own, or return `fallback`."""
    slots = plan.totals.slots
    first = below(rng, slots)
    for step in range(first, first + slots):
        slot = step if step < slots else step - slots
        route = plan.routes[slot]
        overloaded = route.load > problem.vehicles[route.kind].capacity
        if route.size and (overloaded or route.overload + route.overtime + route.overrange > 0):
            return int(plan.stops[slot, 1 + below(rng, route.size)])
    return fallback


@inlined
def _stepped(facts: Any, weight: float, unit: float, surplus: float) -> float:
    stepped = weight * unit * (1 + STEP * surplus)
    return float(min(max(stepped, facts.arc), 1e6 * facts.ceiling) / unit)
