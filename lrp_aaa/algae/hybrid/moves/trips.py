"""Add, shift and drop reloads, and hand whole trips to other vehicles."""

import math

from lrp_aaa.algae.hybrid.moves.insertion import cheapest_trip, no_place
from lrp_aaa.algae.hybrid.plan.edits import drop_reload, exchange, insert, insert_trip, push, remove
from lrp_aaa.algae.hybrid.plan.loads import Cargo, load_excess
from lrp_aaa.algae.hybrid.plan.outlines import removed_string
from lrp_aaa.algae.hybrid.plan.plan import Plan, is_routed, trip_end, trip_start
from lrp_aaa.algae.hybrid.plan.rows import EMPTY, head_row, tail_row
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.jit.compiler import inlined, inner

PARTNER_DRAWS = 4  # for a route of the same depot


@inner
def vary_reloads(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Add a reload at a ruined route's gap, or drop one that is next to it, or do both."""
    slot = int(plan.listed[below(rng, plan.totals.listed)])
    route, stops, change = plan.routes[slot], plan.stops[slot], below(rng, 3)
    gap, backwards = int(route.gap), below(rng, 2) == 1
    near = (
        trip_start(problem, plan, slot, gap)
        if backwards
        else trip_end(problem, plan, slot, gap) + 1
    )
    dropping = change != 0 and 0 < near <= route.size
    spare = route.reloads + 1 - dropping < problem.vehicles[route.kind].max_trips
    if change != 1 and spare and 0 < gap < route.size < problem.scalars.max_stops:
        size = int(route.size)
        push(plan, route.depot)
        insert(problem, plan, slot, gap, 1)
        near += (route.size - size) * (not backwards)
    if dropping:
        before, behind = head_row(problem, stops[near - 1]), tail_row(problem, stops[near + 1])
        if load_excess(problem, plan, Cargo(before, behind, EMPTY), route.kind) == 0:
            drop_reload(problem, plan, slot, near)
            route.gap = min(gap, route.size)


@inner
def hand_over_trips(problem: Problem, plan: Plan, rng: Stream) -> bool:
    """Give the centre's trip to a vehicle, for nothing, for a trip, or for the rest of its day."""
    if not is_routed(plan, plan.move.centre):
        return False
    one = int(plan.route_of[plan.move.centre])
    other, change = _partner(plan, one, rng), below(rng, 3)
    ours, theirs = plan.routes[one], plan.routes[other]
    if theirs.size == 0:
        return False
    start = trip_start(problem, plan, one, plan.position_of[plan.move.centre])
    their_start = trip_start(problem, plan, other, 1 + below(rng, theirs.size))
    if change == 0 and one != other:
        our_tail, their_tail = ours.size - start, theirs.size - their_start
        if max(start + their_tail, their_start + our_tail) > problem.scalars.max_stops:
            return False
        ours.gap, theirs.gap = start, their_start
        exchange(problem, plan, one, our_tail, other, their_tail)
        return True
    count = _remove_trip(problem, plan, one, start)
    if change == 1 and one != other:
        their_count = _remove_trip(problem, plan, other, their_start)
        return _put_trip(problem, plan, one, their_count) and _put_trip(problem, plan, other, count)
    return _put_trip(problem, plan, other, count)


@inlined
def _partner(plan: Plan, slot: int, rng: Stream) -> int:
    for _ in range(PARTNER_DRAWS):
        other = below(rng, plan.totals.slots)
        if plan.routes[other].size and plan.routes[other].depot == plan.routes[slot].depot:
            break
    return other


@inner
def _remove_trip(problem: Problem, plan: Plan, slot: int, start: int) -> int:
    count = trip_end(problem, plan, slot, start) - start
    remove(problem, plan, slot, start + 1, count)
    return count


@inner
def _put_trip(problem: Problem, plan: Plan, slot: int, count: int) -> bool:
    """Make the last removed customers a trip, at the best time in a route, if it may have one."""
    string = removed_string(problem, plan, count)
    place = cheapest_trip(problem, plan, string, no_place(math.inf), slot)
    possible = bool(place.slot >= 0 or plan.routes[slot].size == 0)
    if possible:
        insert_trip(problem, plan, slot, place.after, count)
    return possible
