"""Remember what the move in hand changes, so that it can be kept or undone."""

from lrp_aaa.algae.hybrid.plan.accounts import renew_states
from lrp_aaa.algae.hybrid.plan.loads import copy_loads
from lrp_aaa.algae.hybrid.plan.plan import SKIPPED, Plan
from lrp_aaa.algae.hybrid.plan.rows import route_row
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.jit.compiler import inlined, inner
from lrp_aaa.jit.references import copy_record


@inlined
def touch(problem: Problem, plan: Plan, slot: int) -> None:
    """Remember a route before its first change in this move."""
    if not plan.routes[slot].touched:
        _remember(problem, plan, slot)


@inner
def keep(plan: Plan) -> None:
    """Make the move in hand final."""
    totals = plan.totals
    for index in range(totals.touched):
        slot = plan.touched[index]
        plan.routes[slot].touched = False
        if plan.routes[slot].size == 0:
            plan.vacant[totals.vacant] = slot
            totals.vacant += 1
    totals.touched = totals.old_stops = totals.toggled = totals.taken_up = 0
    copy_record(totals, plan.all_totals[1])


@inner
def undo(problem: Problem, plan: Plan) -> None:
    """Take back the move in hand."""
    if problem.has.optional:
        for index in range(plan.totals.taken_up):
            plan.route_of[plan.taken_up[index]] = SKIPPED
    restored, old_stops, old_legs = 0, plan.old_stops, plan.old_legs
    for index in range(plan.totals.touched):
        slot, old = plan.touched[index], plan.old_routes[index]
        _count(plan, slot, -1)
        copy_record(old, plan.routes[slot])
        _count(plan, slot, 1)
        copy_loads(problem, plan, route_row(problem, slot) + 1, route_row(problem, slot))
        stops, legs, route_of, position_of = (
            plan.stops[slot],
            plan.legs[slot],
            plan.route_of,
            plan.position_of,
        )
        for position in range(old.size + 1):
            site = stops[position] = old_stops[restored + position]
            route_of[site], position_of[site] = slot, position
            legs[position] = old_legs[restored + position, 0]
            if problem.has.times:
                plan.leg_times[slot, position] = old_legs[restored + position, 1]
        plan.stops[slot, old.size + 1] = old.depot
        restored += old.size + 1
        renew_states(problem, plan, slot, 1, old.size)
    for index in range(plan.totals.toggled):
        use = plan.depots[plan.toggled[index]]
        use.open = not use.open
    copy_record(plan.all_totals[1], plan.totals)


@inner
def _remember(problem: Problem, plan: Plan, slot: int) -> None:
    totals, route = plan.totals, plan.routes[slot]
    plan.touched[totals.touched] = slot
    copy_record(route, plan.old_routes[totals.touched])
    stops, legs, top = plan.stops[slot], plan.legs[slot], totals.old_stops
    old_stops, old_legs = plan.old_stops, plan.old_legs
    for position in range(route.size + 1):
        old_stops[top + position], old_legs[top + position, 0] = stops[position], legs[position]
        if problem.has.times:
            old_legs[top + position, 1] = plan.leg_times[slot, position]
    copy_loads(problem, plan, route_row(problem, slot), route_row(problem, slot) + 1)
    totals.touched, totals.old_stops = totals.touched + 1, top + route.size + 1
    route.touched = True


@inlined
def _count(plan: Plan, slot: int, sign: int) -> None:
    route = plan.routes[slot]
    use, vehicles = plan.depots[route.depot], sign * int(route.size > 0)
    use.delivered += sign * route.delivered
    use.collected += sign * route.collected
    use.vehicles += vehicles
    plan.kinds_used[route.kind] += vehicles
