"""Choose vehicle types.

Greedy insertion alone chooses badly. If it may change a route's type, vehicles only ever grow,
since a larger one costs less than a second one. If it may not, they stay the smallest.
"""

from lrp_aaa.algae.hybrid.moves.new_routes import any_kind
from lrp_aaa.algae.hybrid.plan.edits import reassign
from lrp_aaa.algae.hybrid.plan.evaluator import cheapest_kind, present_value
from lrp_aaa.algae.hybrid.plan.loads import load_excess
from lrp_aaa.algae.hybrid.plan.outlines import barred_stops, present
from lrp_aaa.algae.hybrid.plan.plan import Plan
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.streams import Stream, below, uniform
from lrp_aaa.jit.compiler import inlined, inner

KEEPING = 0.8  # the share of moves in which no insertion changes a type
SHRINKING = 0.8  # the share of those that first give the ruined routes their cheapest types
DRAWING = 0.3  # the share of moves that give one ruined route a type at random
MOST_BARRED = 3  # customers whom the new type may not serve, and who are then removed


@inner
def vary_kinds(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Choose the ruined routes' types, before the removed customers are put back."""
    plan.move.keeps_kinds = uniform(rng) < KEEPING
    if plan.move.keeps_kinds and uniform(rng) < SHRINKING:
        _shrink(problem, plan)
    if uniform(rng) < DRAWING:
        _draw_kind(problem, plan, rng)


@inlined
def _draw_kind(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Give a ruined route another type that suits it; if none is spare, swap for one."""
    slot = plan.listed[below(rng, plan.totals.listed)]
    route = plan.routes[slot]
    own, kind = int(route.kind), any_kind(problem, route.depot, rng)
    if route.size == 0 or kind == own or not _suits(problem, plan, slot, kind):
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
            outline, value = present(problem, plan, slot), present_value(problem, plan, slot)
            _, kind = cheapest_kind(problem, plan, outline, slot, route.depot, 0, value)
            if kind >= 0 and kind != route.kind:
                reassign(problem, plan, slot, route.depot, kind, 0)


@inlined
def _route_to_swap(problem: Problem, plan: Plan, kind: int, offered: int, rng: Stream) -> int:
    """Return a route of type `kind` that the type `offered` could drive instead, or -1."""
    slots = plan.totals.slots
    first = below(rng, slots)
    for step in range(first, first + slots):
        slot = step if step < slots else step - slots
        route = plan.routes[slot]
        allowed = route.size > 0 and route.kind == kind and problem.homes[offered, route.depot]
        if allowed and _suits(problem, plan, slot, offered):
            return slot
    return -1


@inlined
def _suits(problem: Problem, plan: Plan, slot: int, kind: int) -> bool:
    """Say whether a type holds a route's last trip, and may serve nearly all its customers."""
    route = plan.routes[slot]
    if load_excess(problem, plan, present(problem, plan, slot).cargo, kind) > 0:
        return False
    stops = plan.stops[slot, 1 : route.size + 1]
    return barred_stops(problem, stops, route.depot, kind) <= MOST_BARRED
