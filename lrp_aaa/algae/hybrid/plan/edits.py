"""The ways in which a plan changes. Each keeps the totals true, and can be undone."""

from lrp_aaa.algae.hybrid.plan.plan import NOWHERE, Plan, growth
from lrp_aaa.algae.hybrid.plan.pricing import measure_route, renew_caches
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.jit.compiler import inlined, inner


@inlined
def toggle(problem: Problem, plan: Plan, depot: int) -> None:
    """Open a closed depot, or close an open one."""
    totals, sign = plan.totals, -1 if plan.depots[depot].open else 1
    plan.depots[depot].open = sign > 0
    totals.open_depots += sign
    totals.open_room += sign * problem.depots[depot].room
    totals.fixed_cost += sign * problem.depots[depot].opening_cost
    plan.toggled[totals.toggled] = depot
    totals.toggled += 1


@inner
def start_route(plan: Plan, depot: int, kind: int) -> int:
    """Return the slot of a new, empty route."""
    totals = plan.totals
    if totals.vacant:
        totals.vacant -= 1
        slot = int(plan.vacant[totals.vacant])
    else:
        slot = int(totals.slots)
        totals.slots += 1
    _touch(plan, slot)
    _assign(plan, slot, depot, kind)
    return slot


@inner
def insert(problem: Problem, plan: Plan, slot: int, after: int, count: int) -> None:
    """Put the last `count` removed customers, in their order, behind position `after`."""
    _touch(plan, slot)
    route, stops, lengths = plan.routes[slot], plan.stops[slot], problem.lengths
    if route.size == 0:
        _add_vehicles(problem, plan, slot, 1)
    last, behind = stops[after], stops[after + 1]
    for position in range(route.size + 1, after, -1):
        site = stops[position + count] = stops[position]
        plan.position_of[site] = position + count
    route.size += count
    plan.totals.removed -= count
    load, length = 0.0, -lengths[last, behind]
    for index in range(count):
        customer = stops[after + 1 + index] = plan.removed[plan.totals.removed + index]
        plan.route_of[customer], plan.position_of[customer] = slot, after + 1 + index
        load += problem.demands[customer]
        length += problem.lengths_into[customer, last]
        last = customer
    _account(problem, plan, slot, load, length + lengths[last, behind], after + 1, after + count)


@inner
def remove(problem: Problem, plan: Plan, slot: int, first: int, count: int) -> None:
    """Take `count` customers out of a route, from position `first` on."""
    _touch(plan, slot)
    route, stops, lengths = plan.routes[slot], plan.stops[slot], problem.lengths
    before = stops[first - 1]
    load, length = 0.0, lengths[before, stops[first + count]] - lengths[before, stops[first]]
    for index in range(count):
        customer = plan.removed[plan.totals.removed + index] = stops[first + index]
        plan.route_of[customer] = NOWHERE
        load -= problem.demands[customer]
        length -= lengths[customer, stops[first + index + 1]]
    plan.totals.removed += count
    route.size -= count
    route.gap = first - 1
    for position in range(first, route.size + 2):
        site = stops[position] = stops[position + count]
        plan.position_of[site] = position
    _account(problem, plan, slot, load, length, first, first - 1)
    if route.size == 0:
        _add_vehicles(problem, plan, slot, -1)


@inner
def reverse(problem: Problem, plan: Plan, slot: int, first: int, last: int) -> None:
    """Drive the positions from `first` to `last` the other way round."""
    count, removed = last - first + 1, plan.removed
    remove(problem, plan, slot, first, count)
    top = plan.totals.removed - 1
    for step in range(count // 2):
        one, other = top - step, top - count + 1 + step
        removed[one], removed[other] = removed[other], removed[one]
    insert(problem, plan, slot, first - 1, count)


@inner
def reassign(problem: Problem, plan: Plan, slot: int, depot: int, kind: int, cut: int) -> None:
    """Give a route a depot and a type, and move its first `cut` customers to its end."""
    size = int(plan.routes[slot].size)
    gap = int(plan.routes[slot].gap)
    remove(problem, plan, slot, 1, size)
    _assign(plan, slot, depot, kind)
    insert(problem, plan, slot, 0, size - cut)
    if cut:
        insert(problem, plan, slot, size - cut, cut)
    plan.routes[slot].gap = gap


@inner
def keep(plan: Plan) -> None:
    """Make the move in hand final."""
    totals = plan.totals
    for slot in plan.touched[: totals.touched]:
        plan.routes[slot].touched = False
        if plan.routes[slot].size == 0:
            plan.vacant[totals.vacant] = slot
            totals.vacant += 1
    totals.touched = totals.toggled = 0
    plan.all_totals[1] = totals


@inner
def undo(problem: Problem, plan: Plan) -> None:
    """Take back the move in hand."""
    for index in range(plan.totals.touched):
        slot = plan.touched[index]
        route, old = plan.routes[slot], plan.old_routes[index]
        plan.depots[route.depot].load -= route.load
        plan.depots[route.depot].vehicles -= route.size > 0
        plan.kinds_used[route.kind] -= route.size > 0
        plan.depots[old.depot].load += old.load
        plan.depots[old.depot].vehicles += old.size > 0
        plan.kinds_used[old.kind] += old.size > 0
        plan.routes[slot] = old
        stops, old_stops = plan.stops[slot], plan.old_stops[index]
        stops[0] = stops[old.size + 1] = old.depot
        for position in range(1, old.size + 1):
            customer = stops[position] = old_stops[position]
            plan.route_of[customer], plan.position_of[customer] = slot, position
        if not problem.facts.plain:
            renew_caches(problem, plan, slot, 1, old.size)
    for depot in plan.toggled[: plan.totals.toggled]:
        plan.depots[depot].open = not plan.depots[depot].open
    plan.all_totals[0] = plan.all_totals[1]


@inlined
def _touch(plan: Plan, slot: int) -> None:
    """Remember a route before its first change in this move."""
    route, index = plan.routes[slot], plan.totals.touched
    if not route.touched:
        plan.old_routes[index] = route
        stops, old_stops = plan.stops[slot], plan.old_stops[index]
        for position in range(1, route.size + 1):
            old_stops[position] = stops[position]
        plan.touched[index] = slot
        plan.totals.touched += 1
        route.touched = True


@inlined
def _assign(plan: Plan, slot: int, depot: int, kind: int) -> None:
    plan.routes[slot].depot = plan.stops[slot, 0] = plan.stops[slot, 1] = depot
    plan.routes[slot].kind, plan.routes[slot].gap = kind, 0


@inlined
def _account(
    problem: Problem, plan: Plan, slot: int, load: float, length: float, first: int, last: int
) -> None:
    """Book a change of a route's load and length, made at the positions from `first` to `last`."""
    totals, route = plan.totals, plan.routes[slot]
    use, before = plan.depots[route.depot], route.load
    totals.excess += growth(use.load, load, problem.depots[route.depot].capacity)
    route.load += load
    use.load += load
    if problem.facts.plain:
        totals.overload += growth(before, load, problem.vehicles[0].capacity)
        totals.running_cost += problem.vehicles[0].distance_cost * length
    else:
        measure_route(problem, plan, slot, first, last)


@inner
def _add_vehicles(problem: Problem, plan: Plan, slot: int, change: int) -> None:
    totals, depot, kind = plan.totals, plan.routes[slot].depot, plan.routes[slot].kind
    use, limit = plan.depots[depot], problem.depots[depot].vehicle_limit
    used, count = plan.kinds_used[kind], problem.vehicles[kind].count
    totals.extra_vehicles += max(use.vehicles + change, limit) - max(use.vehicles, limit)
    totals.extra_vehicles += max(used + change, count) - max(used, count)
    totals.fixed_cost += problem.vehicles[kind].fixed_cost * change
    if not problem.depots[depot].must_open:
        totals.busy_depots += int(use.vehicles + change > 0) - int(use.vehicles > 0)
    use.vehicles += change
    plan.kinds_used[kind] += change
    totals.vehicles += change
