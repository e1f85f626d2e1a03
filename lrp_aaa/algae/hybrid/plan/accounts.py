"""Keep a plan's totals true as its routes change."""

from lrp_aaa.algae.hybrid.plan.evaluator import Flow, Price, depot_change, evaluate, flow_of, growth
from lrp_aaa.algae.hybrid.plan.loads import renew_loads
from lrp_aaa.algae.hybrid.plan.outlines import barred_leg, barred_stops, present
from lrp_aaa.algae.hybrid.plan.plan import DEPOT_LOAD, VEHICLES, Plan, route_limits
from lrp_aaa.algae.hybrid.plan.rows import route_row
from lrp_aaa.algae.hybrid.plan.times import renew_times
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.jit.compiler import inlined, inner


@inlined
def renew_states(problem: Problem, plan: Plan, slot: int, first: int, last: int) -> None:
    """Renew a route's heads and tails, after the positions from `first` to `last` have changed."""
    if problem.has.load_states:
        renew_loads(problem, plan, slot, first, last)
    if problem.has.times:
        renew_times(problem, plan, slot, first, last)


@inlined
def settle(problem: Problem, plan: Plan, slot: int) -> None:
    """Price a route that has changed, and book the difference."""
    totals, route = plan.totals, plan.routes[slot]
    if problem.has.long_arcs or problem.has.rules:
        _recount(problem, plan, slot)
    price = Price(0.0, (0.0, 0.0, 0.0, 0.0))
    if route.size:
        price = evaluate(problem, plan, present(problem, plan, slot), route.kind)
    totals.route_cost += price.cost - route.cost
    route.cost = price.cost
    for limit in range(route_limits(problem)):
        old, new = route.excess[limit], price.excess[limit]
        totals.violations[limit] += int(new > 0) - int(old > 0)
        summed = totals.excess[limit] + (new - old)
        totals.excess[limit], route.excess[limit] = summed * (totals.violations[limit] > 0), new
    _book_flow(problem, plan, slot)


@inner
def add_vehicles(problem: Problem, plan: Plan, slot: int, change: int) -> None:
    """Count a route's vehicle in, or out."""
    totals, depot, kind = plan.totals, plan.routes[slot].depot, plan.routes[slot].kind
    use, limits = plan.depots[depot], problem.depots[depot]
    totals.excess[VEHICLES] += growth(use.vehicles, change, limits.vehicle_limit)
    totals.excess[VEHICLES] += growth(plan.kinds_used[kind], change, problem.vehicles[kind].count)
    if not limits.must_open:
        totals.busy_depots += int(use.vehicles + change > 0) - int(use.vehicles > 0)
    use.vehicles += change
    plan.kinds_used[kind] += change
    totals.vehicles += change


@inlined
def resum_route_cost(plan: Plan) -> None:
    """Sum the move's changes afresh, so that a huge arc that came and went leaves no rounding."""
    change = 0.0
    for index in range(plan.totals.touched):
        change += plan.routes[plan.touched[index]].cost - plan.old_routes[index].cost
    plan.totals.route_cost = plan.all_totals[1].route_cost + change


@inlined
def _book_flow(problem: Problem, plan: Plan, slot: int) -> None:
    route, now = plan.routes[slot], flow_of(problem, plan, route_row(problem, slot), 1.0)
    more = Flow(
        now.delivered - route.delivered,
        now.collected - route.collected,
        now.handled - route.handled,
    )
    handling, excess = depot_change(problem, plan, route.depot, more)
    plan.totals.excess[DEPOT_LOAD] += excess
    plan.depots[route.depot].delivered += more.delivered
    route.delivered = now.delivered
    if problem.has.fleet:
        plan.totals.handling_cost += handling
        plan.depots[route.depot].collected += more.collected
        route.collected, route.handled = now.collected, now.handled


@inner
def _recount(problem: Problem, plan: Plan, slot: int) -> None:
    route, stops, length = plan.routes[slot], plan.stops[slot], 0.0
    barred = barred_stops(problem, stops[1 : route.size + 1], route.depot, route.kind)
    for position in range(route.size + 1):
        barred += barred_leg(problem, stops[position], stops[position + 1])
        length += plan.legs[slot, position]
    route.barred, route.length = barred, length
