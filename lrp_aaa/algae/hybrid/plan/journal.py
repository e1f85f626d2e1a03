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
    restored = 0
    for index in range(plan.totals.touched):
        slot, old = plan.touched[index], plan.old_routes[index]
        _count(plan, slot, -1)
        copy_record(old, plan.routes[slot])
        _count(plan, slot, 1)
        copy_loads(problem, plan, route_row(problem, slot) + 1, route_row(problem, slot))
        stops, old_stops = plan.stops[slot], plan.old_stops[restored:]
        stops[0] = stops[old.size + 1] = old.depot
        for position in range(old.size):
            site = stops[position + 1] = old_stops[position]
            plan.route_of[site], plan.position_of[site] = slot, position + 1
        restored += old.size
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
    stops, old_stops = plan.stops[slot], plan.old_stops[totals.old_stops :]
    for position in range(route.size):
        old_stops[position] = stops[position + 1]
    copy_loads(problem, plan, route_row(problem, slot), route_row(problem, slot) + 1)
    totals.touched, totals.old_stops = totals.touched + 1, totals.old_stops + route.size
    route.touched = True


@inlined
def _count(plan: Plan, slot: int, sign: int) -> None:
    route = plan.routes[slot]
    use, vehicles = plan.depots[route.depot], sign * int(route.size > 0)
    use.delivered += sign * route.delivered
    use.collected += sign * route.collected
    use.vehicles += vehicles
    plan.kinds_used[route.kind] += vehicles
