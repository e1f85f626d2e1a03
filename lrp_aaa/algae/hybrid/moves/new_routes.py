"""The depot and the type for a route that begins with a string."""

import math

from lrp_aaa.algae.buffers import copy
from lrp_aaa.algae.hybrid.plan.evaluator import (
    cheapest_kind,
    depot_charge,
    evaluate,
    flow_of,
    penalised,
)
from lrp_aaa.algae.hybrid.plan.outlines import String, driven, round_trip
from lrp_aaa.algae.hybrid.plan.plan import VEHICLES, Plan
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.jit.compiler import inlined, inner


@inlined
def cheapest_route(
    problem: Problem, plan: Plan, string: String, to_beat: float
) -> tuple[float, int, int]:
    """Return what a new route adds, its open depot and its type; or `to_beat` and -1 twice."""
    scalars, best, best_kind = problem.scalars, -1, -1
    least = plan.totals.surcharge + scalars.least_fixed_cost
    for depot in problem.near_depots[string.first]:
        if least + scalars.least_distance_cost * round_trip(problem, depot, string) >= to_beat:
            break
        if plan.depots[depot].open and problem.depots[depot].kinds:
            added, kind = _priced(problem, plan, string, depot, to_beat)
            if kind >= 0:
                to_beat, best, best_kind = added, int(depot), kind
    return to_beat, best, best_kind


@inlined
def any_kind(problem: Problem, depot: int, rng: Stream) -> int:
    """Draw a type that may leave a depot."""
    return int(problem.kinds_at[depot, below(rng, problem.depots[depot].kinds)])


@inner
def economical_kind(problem: Problem, plan: Plan, string: String, depot: int, fallback: int) -> int:
    """Return the spare type whose full load would go this way at the least cost a unit."""
    least, best, top = math.inf, fallback, plan.totals.removed
    for kind in problem.kinds_at[depot, : problem.depots[depot].kinds]:
        if plan.kinds_used[kind] < problem.vehicles[kind].count:
            outline = driven(problem, plan, plan.removed[top - string.size : top], depot, kind, 0)
            price = evaluate(problem, plan, outline, kind)
            value = price.cost / problem.capacities[kind, 0]
            if value < least and penalised(problem, plan, price) == price.cost:
                least, best = value, int(kind)
    return best


@inner
def _priced(
    problem: Problem, plan: Plan, string: String, depot: int, to_beat: float
) -> tuple[float, int]:
    charge = depot_charge(problem, plan, depot, flow_of(problem, plan, string.row, 1.0))
    charge += plan.totals.surcharge
    if plan.depots[depot].vehicles >= problem.depots[depot].vehicle_limit:
        charge += plan.weights[VEHICLES]
    if charge >= to_beat:
        return to_beat, -1
    empty, stops = len(plan.routes) - 1, plan.removed[plan.totals.removed - string.size :]
    if problem.has.typed_states:
        copy(stops[: string.size], plan.stops[empty, 1:])
    outline = driven(problem, plan, stops[: string.size], depot, 0, 0)
    value, kind = cheapest_kind(problem, plan, outline, empty, depot, 0, to_beat - charge)
    return value + charge, kind
