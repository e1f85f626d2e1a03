"""Exchange the tails of two ruined routes at their gaps (2-opt*), or split one there.

Insertions cannot do this. It keeps each tail's order in time, and it can merge two routes.
"""

from lrp_aaa.algae.hybrid.plan.edits import exchange, reverse, start_route
from lrp_aaa.algae.hybrid.plan.loads import ANY_ORDER, Cargo, add_loads, copy_loads, load_excess
from lrp_aaa.algae.hybrid.plan.outlines import barred_leg, barred_stops
from lrp_aaa.algae.hybrid.plan.plan import Plan, has_direction, list_route, trip_end
from lrp_aaa.algae.hybrid.plan.rows import EMPTY, head_row, route_row, spare_row, tail_row
from lrp_aaa.algae.hybrid.plan.times import after_trip, drive_on, drive_until, finish
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.jit.compiler import inlined, inner

MOST_BARRED = 2  # customers who may come to a route that is barred to them, and are then removed


@inner
def exchange_tails(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Try it on the first ruined route and another, if both then keep their limits.

    Where there are reloads, a tail ends with the day or with its trip.
    """
    one, other = int(plan.listed[0]), int(plan.listed[1 + below(rng, plan.totals.listed - 1)])
    ours, theirs = plan.routes[one], plan.routes[other]
    if ours.size == 0 or theirs.size == 0:
        return
    may_turn = not (problem.has.one_way_costs or has_direction(problem, plan, other))
    turned, whole_day = may_turn and below(rng, 2) == 1, True
    our_tail = ours.size - ours.gap
    their_tail = int(theirs.gap) if turned else theirs.size - theirs.gap
    if problem.has.reloads and not turned and below(rng, 2):
        our_tail = trip_end(problem, plan, one, ours.gap) - ours.gap
        their_tail, whole_day = trip_end(problem, plan, other, theirs.gap) - theirs.gap, False
    longest = max(ours.size + their_tail - our_tail, theirs.size + our_tail - their_tail)
    if longest > problem.scalars.max_stops or not _have_room(problem, plan, one, other, turned):
        return
    if problem.has.rules and not turned:
        barred = _barred(problem, plan, one, other, their_tail)
        if barred + _barred(problem, plan, other, one, our_tail) > MOST_BARRED:
            return
    if problem.has.windows:
        lateness = _lateness(problem, plan, one, other, whole_day)
        if (
            lateness + _lateness(problem, plan, other, one, whole_day)
            > ours.lateness + theirs.lateness
        ):
            return
    if turned:
        reverse(problem, plan, other, 1, theirs.size)
        theirs.gap = theirs.size - their_tail
    exchange(problem, plan, one, our_tail, other, their_tail)


@inner
def split_route(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Make the tail of the first ruined route a route of its own, if a vehicle is spare."""
    one = int(plan.listed[0])
    route = plan.routes[one]
    spare = plan.kinds_used[route.kind] < problem.vehicles[route.kind].count
    if spare and 0 < route.gap < route.size:
        other = start_route(problem, plan, route.depot, route.kind)
        exchange(problem, plan, one, route.size - route.gap, other, 0)
        list_route(plan, other)


@inlined
def _have_room(problem: Problem, plan: Plan, one: int, other: int, turned: bool) -> bool:
    ours, theirs, stops = plan.routes[one], plan.routes[other], plan.stops
    if problem.has.load_states:
        our_head, their_head = (
            head_row(problem, stops[one, ours.gap]),
            head_row(problem, stops[other, theirs.gap]),
        )
        our_tail = tail_row(problem, stops[one, ours.gap + 1])
        their_tail = tail_row(problem, stops[other, theirs.gap + 1])
        if turned:
            their_head, their_tail = their_tail, their_head
        first, second = Cargo(our_head, their_tail, EMPTY), Cargo(their_head, our_tail, EMPTY)
    else:
        gained, lost = spare_row(problem, 0), spare_row(problem, 1)
        copy_loads(problem, plan, EMPTY, gained)
        copy_loads(problem, plan, EMPTY, lost)
        for site in stops[one, ours.gap + 1 : ours.size + 1]:
            add_loads(problem, plan, lost, site, 1.0)
        start, end = (0, int(theirs.gap)) if turned else (int(theirs.gap), int(theirs.size))
        for site in stops[other, start + 1 : end + 1]:
            add_loads(problem, plan, lost, site, -1.0)
        add_loads(problem, plan, gained, lost, -1.0)
        first = Cargo(route_row(problem, one), gained, ANY_ORDER)
        second = Cargo(route_row(problem, other), lost, ANY_ORDER)
    excess = load_excess(problem, plan, first, ours.kind)
    return excess + load_excess(problem, plan, second, theirs.kind) == 0


@inlined
def _barred(problem: Problem, plan: Plan, head: int, tail: int, count: int) -> int:
    """Count the rules that one route's head breaks by going on with another's tail."""
    route, stops = plan.routes[head], plan.stops[tail, plan.routes[tail].gap + 1 :]
    if barred_leg(problem, plan.stops[head, route.gap], stops[0]):
        return MOST_BARRED + 1
    return barred_stops(problem, stops[:count], route.depot, route.kind)


@inlined
def _lateness(problem: Problem, plan: Plan, head: int, tail: int, whole_day: bool) -> float:
    """Return about how late one route's head is when it goes on with another's tail."""
    gap, their_gap = int(plan.routes[head].gap), int(plan.routes[tail].gap)
    first, drive = plan.stops[tail, their_gap + 1], drive_until(problem, plan, head, gap)
    drive = drive_on(
        problem, plan, drive, tail_row(problem, first), first, 0, plan.routes[head].kind
    )
    slot, position = (tail, their_gap) if whole_day else (head, gap)
    return finish(problem, drive, after_trip(problem, plan, slot, position)).lateness
