"""Choose vehicle types.

Greedy insertion alone chooses badly. If it may change a route's type, vehicles only ever grow,
since a larger one costs less than a second one. If it may not, they stay the smallest.
"""

import math

from lrp_aaa.algae.hybrid.plan.edits import reassign
from lrp_aaa.algae.hybrid.plan.plan import Plan
from lrp_aaa.algae.hybrid.plan.pricing import NOBODY, Trip, cheapest_kind, overload_of
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.algae.streams import Stream, below, uniform
from lrp_aaa.jit.compiler import inlined, inner

KEEPING = 0.8  # the share of moves in which no insertion changes a type
SHRINKING = 0.8  # the share of those that first give the ruined routes their cheapest types
DRAWING = 0.3  # the share of moves that give one ruined route a type at random


@inner
def vary_kinds(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Choose the ruined routes' types, before the removed customers are put back."""
    plan.totals.keeps_kinds = uniform(rng) < KEEPING
    if plan.totals.keeps_kinds and uniform(rng) < SHRINKING:
        _shrink(problem, plan)
    if uniform(rng) < DRAWING:
        _draw_kind(problem, plan, rng)


@inlined
def _draw_kind(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Give a ruined route another type that holds its load; if none is spare, swap for one."""
    slot = plan.listed[below(rng, plan.totals.listed)]
    route = plan.routes[slot]
    own, kind = int(route.kind), any_kind(problem, route.depot, rng)
    if route.size == 0 or kind == own or overload_of(problem, plan, slot, NOBODY, kind) > 0:
        return
    if plan.kinds_used[kind] >= problem.vehicles[kind].count:
        other = _route_to_swap(problem, plan, kind, own, rng)
        if other < 0:
            return
        reassign(problem, plan, other, plan.routes[other].depot, own, 0)
    reassign(problem, plan, slot, route.depot, kind, 0)


@inlined
def _shrink(problem: Problem, plan: Plan) -> None:
    """Give each ruined route the type that is cheapest for what is left of it."""
    for slot in plan.listed[: plan.totals.listed]:
        route = plan.routes[slot]
        if route.size:
            trip = Trip(slot + 0, NOBODY, route.length, route.duration, route.lateness)
            kind = cheapest_kind(problem, plan, trip, route.depot)[1]
            if kind != route.kind:
                reassign(problem, plan, slot, route.depot, kind, 0)


@inlined
def any_kind(problem: Problem, depot: int, rng: Stream) -> int:
    """Draw a type that may leave a depot."""
    return int(problem.kinds_at[depot, below(rng, problem.depots[depot].kinds)])


@inner
def economical_kind(problem: Problem, plan: Plan, customer: int, depot: int, fallback: int) -> int:
    """Return the spare type whose full load goes to a customer and back at the least unit cost."""
    length = problem.lengths[customer, depot] + problem.lengths_into[customer, depot]
    least, best, empty = math.inf, fallback, len(plan.routes) - 1
    for kind in problem.kinds_at[depot, : problem.depots[depot].kinds]:
        vehicle = problem.vehicles[kind]
        value = (vehicle.fixed_cost + vehicle.distance_cost * length) / vehicle.capacity
        spare = plan.kinds_used[kind] < vehicle.count and length <= vehicle.max_distance
        if value < least and spare and overload_of(problem, plan, empty, customer, kind) == 0:
            least, best = value, int(kind)
    return best


@inlined
def _route_to_swap(problem: Problem, plan: Plan, kind: int, offered: int, rng: Stream) -> int:
    """Return a route of type `kind` that the type `offered` could drive instead, or -1."""
    slots, home = plan.totals.slots, problem.vehicles[offered].depot
    first = below(rng, slots)
    for step in range(first, first + slots):
        slot = step if step < slots else step - slots
        route = plan.routes[slot]
        allowed = route.size > 0 and route.kind == kind and (home < 0 or home == route.depot)
        if allowed and overload_of(problem, plan, slot, NOBODY, offered) == 0:
            return slot
    return -1
