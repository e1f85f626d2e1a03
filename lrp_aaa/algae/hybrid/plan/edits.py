"""The ways in which a plan changes. Each keeps the totals true, and can be undone."""

from lrp_aaa.algae.hybrid.plan.accounts import add_vehicles, renew_states, settle
from lrp_aaa.algae.hybrid.plan.journal import touch
from lrp_aaa.algae.hybrid.plan.loads import add_loads
from lrp_aaa.algae.hybrid.plan.plan import SKIPPED, WAITING, Plan
from lrp_aaa.algae.hybrid.plan.rows import route_row
from lrp_aaa.algae.hybrid.problem.problem import (
    Problem,
    distance,
    distance_into,
    is_reload,
    travel_time,
)
from lrp_aaa.jit.compiler import inlined, inner


@inner
def toggle(problem: Problem, plan: Plan, depot: int) -> None:
    """Open a closed depot, or close an open one."""
    totals, sign = plan.totals, -1 if plan.depots[depot].open else 1
    plan.depots[depot].open = sign > 0
    totals.open_depots += sign
    totals.open_room += sign * problem.depots[depot].room
    totals.opening_cost += sign * problem.depots[depot].opening_cost
    plan.toggled[totals.toggled] = depot
    totals.toggled += 1


@inner
def start_route(problem: Problem, plan: Plan, depot: int, kind: int) -> int:
    """Return the slot of a new, empty route."""
    totals = plan.totals
    if totals.vacant:
        totals.vacant -= 1
        slot = int(plan.vacant[totals.vacant])
    else:
        slot = int(totals.slots)
        totals.slots += 1
    touch(problem, plan, slot)
    _assign(plan, slot, depot, kind)
    return slot


@inner
def insert(problem: Problem, plan: Plan, slot: int, after: int, count: int) -> None:
    """Put the last `count` removed stops, in their order, behind position `after`."""
    _put(problem, plan, slot, after, count)
    _close(problem, plan, slot, after + 1, after + count)


@inner
def insert_trip(problem: Problem, plan: Plan, slot: int, after: int, count: int) -> None:
    """Do `insert` with a reload, at a stop that refers to the depot: the last one too."""
    first = min(after, plan.routes[slot].size)
    push(plan, plan.routes[slot].depot)
    _put(problem, plan, slot, first, 1)
    _put(problem, plan, slot, after, count)
    _close(problem, plan, slot, first + 1, first + 1 + count)


@inner
def remove(problem: Problem, plan: Plan, slot: int, first: int, count: int) -> None:
    """Take the customers at `count` positions out of a route. Of the reloads there, one stays."""
    _take(problem, plan, slot, first, count)
    spared = 0
    if problem.has.reloads:
        top = plan.totals.removed
        plan.totals.removed -= count
        for site in plan.removed[top - count : top]:
            if not is_reload(problem, site):
                push(plan, site)
        spared = int(plan.totals.removed < top)
        if spared:
            push(plan, plan.routes[slot].depot)
            _put(problem, plan, slot, first - 1, 1)
    _close(problem, plan, slot, first, first - 1 + spared)


@inner
def reverse(problem: Problem, plan: Plan, slot: int, first: int, last: int) -> None:
    """Drive the positions from `first` to `last` the other way round."""
    count, removed = last - first + 1, plan.removed
    _take(problem, plan, slot, first, count)
    top = plan.totals.removed - 1
    for step in range(count // 2):
        one, other = top - step, top - count + 1 + step
        removed[one], removed[other] = removed[other], removed[one]
    insert(problem, plan, slot, first - 1, count)


@inner
def reassign(problem: Problem, plan: Plan, slot: int, depot: int, kind: int, cut: int) -> None:
    """Give a route a depot and a type, and move its first `cut` stops to its end."""
    size, gap = int(plan.routes[slot].size), int(plan.routes[slot].gap)
    _take(problem, plan, slot, 1, size)
    _close(problem, plan, slot, 1, 0)
    _assign(plan, slot, depot, kind)
    _put(problem, plan, slot, 0, size - cut)
    _put(problem, plan, slot, size - cut, cut)
    _close(problem, plan, slot, 1, size)
    plan.routes[slot].gap = gap


@inner
def exchange(problem: Problem, plan: Plan, one: int, ours: int, other: int, theirs: int) -> None:
    """Swap the `ours` stops behind one route's gap for the `theirs` behind another's."""
    our_gap, their_gap = int(plan.routes[one].gap), int(plan.routes[other].gap)
    _take(problem, plan, one, our_gap + 1, ours)
    _take(problem, plan, other, their_gap + 1, theirs)
    insert(problem, plan, one, our_gap, theirs)
    insert(problem, plan, other, their_gap, ours)


@inner
def drop_reload(problem: Problem, plan: Plan, slot: int, position: int) -> None:
    """Make one trip of the two that meet at a position."""
    _take(problem, plan, slot, position, 1)
    plan.totals.removed -= 1
    _close(problem, plan, slot, position, position - 1)


@inlined
def push(plan: Plan, site: int) -> None:
    """Put a site on the stack of removed stops."""
    plan.removed[plan.totals.removed] = site
    plan.totals.removed += 1


@inlined
def skip(problem: Problem, plan: Plan) -> None:
    """Leave the last removed customer out, at its price."""
    plan.totals.removed -= 1
    customer = plan.removed[plan.totals.removed]
    plan.route_of[customer] = SKIPPED
    plan.totals.skip_cost += problem.visits[customer].skip_cost


@inlined
def take_up(problem: Problem, plan: Plan, customer: int) -> None:
    """Let a skipped customer wait to be inserted."""
    plan.route_of[customer], plan.taken_up[plan.totals.taken_up] = WAITING, customer
    plan.totals.taken_up += 1
    plan.totals.skip_cost -= problem.visits[customer].skip_cost
    push(plan, customer)


@inlined
def _assign(plan: Plan, slot: int, depot: int, kind: int) -> None:
    plan.routes[slot].depot = plan.stops[slot, 0] = plan.stops[slot, 1] = depot
    plan.routes[slot].kind, plan.routes[slot].gap, plan.legs[slot, 0] = kind, 0, 0.0


@inner
def _put(problem: Problem, plan: Plan, slot: int, after: int, count: int) -> None:
    """Move stops from the stack into a route, and keep its sums; `_close` must follow."""
    touch(problem, plan, slot)
    route, stops, row = plan.routes[slot], plan.stops[slot], route_row(problem, slot)
    if route.size == 0 and count:
        add_vehicles(problem, plan, slot, 1)
    length = route.length - plan.legs[slot, after]
    _shift(problem, plan, slot, route.size + 1, after, -1, count)
    route.size += count
    plan.totals.removed -= count
    for position in range(after + 1, after + 1 + count):
        site = plan.removed[plan.totals.removed + position - after - 1]
        if is_reload(problem, site):
            site, route.reloads = route.depot, route.reloads + 1
        stops[position], plan.route_of[site], plan.position_of[site] = site, slot, position
        add_loads(problem, plan, row, site, 1.0)
        length += _link(
            problem, plan, slot, position - 1, distance_into(problem, stops[position - 1], site)
        )
    last = after + count
    route.length = length + _link(
        problem, plan, slot, last, distance(problem, stops[last], stops[last + 1])
    )


@inner
def _take(problem: Problem, plan: Plan, slot: int, first: int, count: int) -> None:
    """Move stops from a route to the stack, and keep its sums; `_close` must follow."""
    touch(problem, plan, slot)
    route, stops, row = plan.routes[slot], plan.stops[slot], route_row(problem, slot)
    length = route.length - plan.legs[slot, first - 1]
    for position in range(first, first + count):
        site = stops[position]
        push(plan, site)
        plan.route_of[site] = WAITING
        if is_reload(problem, site):
            route.reloads -= 1
        add_loads(problem, plan, row, site, -1.0)
        length -= plan.legs[slot, position]
    _shift(problem, plan, slot, first + count, route.size + 2, 1, -count)
    length += _link(
        problem, plan, slot, first - 1, distance(problem, stops[first - 1], stops[first])
    )
    route.size, route.gap, route.length = route.size - count, first - 1, length
    if route.size == 0 and count:
        route.length = 0.0
        add_vehicles(problem, plan, slot, -1)


@inlined
def _shift(
    problem: Problem, plan: Plan, slot: int, start: int, end: int, step: int, by: int
) -> None:
    stops, legs, position_of = plan.stops[slot], plan.legs[slot], plan.position_of
    for position in range(start, end, step):
        site = stops[position + by] = stops[position]
        position_of[site], legs[position + by] = position + by, legs[position]
        if problem.has.times:
            plan.leg_times[slot, position + by] = plan.leg_times[slot, position]


@inlined
def _link(problem: Problem, plan: Plan, slot: int, position: int, length: float) -> float:
    """Note the leg from a position, and return its length."""
    plan.legs[slot, position] = length
    if problem.has.times:
        origin, target = plan.stops[slot, position], plan.stops[slot, position + 1]
        plan.leg_times[slot, position] = travel_time(
            problem, origin, target, plan.routes[slot].kind
        )
    return length


@inner
def _close(problem: Problem, plan: Plan, slot: int, first: int, last: int) -> None:
    """End an edit, which has left new stops at the positions from `first` to `last`."""
    if problem.has.reloads and _drop_empty_trips(problem, plan, slot, first, last):
        first, last = 1, int(plan.routes[slot].size)
    renew_states(problem, plan, slot, first, last)
    settle(problem, plan, slot)


@inner
def _drop_empty_trips(problem: Problem, plan: Plan, slot: int, first: int, last: int) -> bool:
    route, stops, gap = plan.routes[slot], plan.stops[slot], int(plan.routes[slot].gap)
    size = int(route.size)
    for position in range(last + 1, first - 1, -1):
        if (
            route.size
            and is_reload(problem, stops[position])
            and is_reload(problem, stops[position - 1])
        ):
            needless = min(position, route.size)
            _take(problem, plan, slot, needless, 1)
            plan.totals.removed -= 1
            gap -= int(gap >= needless)
    route.gap = gap
    return bool(route.size < size)
