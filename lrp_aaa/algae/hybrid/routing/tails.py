"""Exchange the tails of two ruined routes at their gaps (2-opt*), or split one there.

Insertions cannot do this. It keeps each tail's order in time, and it can merge two routes.
"""

from lrp_aaa.algae.hybrid.plan.edits import insert, remove, reverse, start_route
from lrp_aaa.algae.hybrid.plan.plan import Plan, list_route
from lrp_aaa.algae.hybrid.plan.timing import join, stored, travel
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.jit.compiler import inlined, inner


@inner
def exchange_tails(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Try it on the first ruined route and another, if both then keep their limits."""
    one, other = plan.listed[0], plan.listed[1 + below(rng, plan.totals.listed - 1)]
    ours, theirs = plan.routes[one], plan.routes[other]
    if ours.size == 0 or theirs.size == 0:
        return
    turned = problem.facts.symmetric and not problem.facts.windows and below(rng, 2) == 1
    if not _have_room(problem, plan, one, other, turned):
        return
    if problem.facts.windows and not (
        _in_time(problem, plan, one, other) and _in_time(problem, plan, other, one)
    ):
        return
    our_gap, their_gap = int(ours.gap), int(theirs.gap)
    if turned:
        reverse(problem, plan, other, 1, theirs.size)
        their_gap = theirs.size - their_gap
    our_tail, their_tail = ours.size - our_gap, theirs.size - their_gap
    if our_tail:
        remove(problem, plan, one, our_gap + 1, our_tail)
    if their_tail:
        remove(problem, plan, other, their_gap + 1, their_tail)
        insert(problem, plan, one, our_gap, their_tail)
    if our_tail:
        insert(problem, plan, other, their_gap, our_tail)
    ours.gap, theirs.gap = our_gap, their_gap


@inner
def split_route(problem: Problem, plan: Plan) -> None:
    """Make the tail of the first ruined route a route of its own, if a vehicle is spare."""
    one = plan.listed[0]
    route = plan.routes[one]
    spare = plan.kinds_used[route.kind] < problem.vehicles[route.kind].count
    if spare and 0 < route.gap < route.size:
        tail = route.size - route.gap
        remove(problem, plan, one, route.gap + 1, tail)
        other = start_route(plan, route.depot, route.kind)
        insert(problem, plan, other, 0, tail)
        list_route(plan, other)


@inlined
def _have_room(problem: Problem, plan: Plan, one: int, other: int, turned: bool) -> bool:
    ours, theirs = plan.routes[one], plan.routes[other]
    their_load, their_size = _head_load(problem, plan, other), int(theirs.gap)
    if not turned:
        their_load, their_size = theirs.load - their_load, theirs.size - their_size
    load, size = _head_load(problem, plan, one) + their_load, ours.gap + their_size
    return bool(
        load <= problem.vehicles[ours.kind].capacity
        and ours.load + theirs.load - load <= problem.vehicles[theirs.kind].capacity
        and max(size, ours.size + theirs.size - size) <= problem.facts.max_stops
    )


@inlined
def _head_load(problem: Problem, plan: Plan, slot: int) -> float:
    load = 0.0
    for customer in plan.stops[slot, 1 : plan.routes[slot].gap + 1]:
        load += problem.demands[customer]
    return load


@inlined
def _in_time(problem: Problem, plan: Plan, head: int, tail: int) -> bool:
    """Say whether one route's head reaches another's tail with no new lateness."""
    last, first = (
        plan.stops[head, plan.routes[head].gap],
        plan.stops[tail, plan.routes[tail].gap + 1],
    )
    before, behind = stored(plan.heads, last), stored(plan.tails, first)
    joined = join(before, travel(problem, last, first), behind)
    return joined.lateness <= before.lateness + behind.lateness
