"""What a route costs and breaks with a vehicle type, where the problem is not plain."""

import math
from typing import Any, NamedTuple

from lrp_aaa.algae.hybrid.plan.plan import Plan
from lrp_aaa.algae.hybrid.plan.timing import time_route
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.jit.compiler import inlined, inner

NOBODY = 0  # a depot's site, which adds no load to a route


class Trip(NamedTuple):
    """A route as it would be: the one in `slot` with the load of `customer` added."""

    slot: int
    customer: int
    length: float
    duration: float
    lateness: float


@inlined
def overload_of(problem: Problem, plan: Plan, slot: int, customer: int, kind: int) -> float:
    """Return by how much a route and one more customer overload a type, summed over the loads."""
    load = plan.routes[slot].load + problem.demands[customer]
    overload = max(load - problem.vehicles[kind].capacity, 0.0)
    for index in range(plan.further_loads.shape[1]):
        load = plan.further_loads[slot, index] + problem.further_demands[customer, index]
        overload += max(load - problem.further_capacities[kind, index], 0.0)
    return float(overload)


@inlined
def price(problem: Problem, plan: Plan, trip: Trip, kind: int) -> tuple[float, bool]:
    """Return a trip's cost and penalties with a type, and whether it breaks the type's limits."""
    vehicle, weights = problem.vehicles[kind], plan.weights
    penalty = (
        weights.overload * overload_of(problem, plan, trip.slot, trip.customer, kind)
        + weights.overtime * max(trip.duration - vehicle.max_duration, 0.0)
        + weights.overrange * max(trip.length - vehicle.max_distance, 0.0)
    )
    running = vehicle.distance_cost * trip.length + vehicle.minute_cost * trip.duration
    return vehicle.fixed_cost + running + weights.overtime * trip.lateness + penalty, penalty > 0


@inlined
def present_price(problem: Problem, plan: Plan, slot: int) -> float:
    """Return `price` for a route as it is."""
    route = plan.routes[slot]
    trip = Trip(slot, NOBODY, route.length, route.duration, route.lateness)
    return price(problem, plan, trip, route.kind)[0]


@inner
def cheapest_kind(problem: Problem, plan: Plan, trip: Trip, depot: int) -> tuple[float, int]:
    """Return the least price among a depot's types, with the penalty for one too many."""
    route = plan.routes[trip.slot]
    own = int(route.kind) if route.size else -1
    least, best = math.inf, -1
    for kind in problem.kinds_at[depot, : problem.depots[depot].kinds]:
        value = price(problem, plan, trip, kind)[0]
        if plan.kinds_used[kind] - (kind == own) >= problem.vehicles[kind].count:
            value += plan.weights.extra_vehicles
        if value < least:
            least, best = value, int(kind)
    if own >= 0 and plan.kinds_used[own] > problem.vehicles[own].count:
        least -= plan.weights.extra_vehicles  # which the plan is paying already
    return least, best


@inner
def measure_route(problem: Problem, plan: Plan, slot: int, first: int, last: int) -> None:
    """Add a route up again, after the positions from `first` to `last` have changed."""
    route, stops = plan.routes[slot], plan.stops[slot]
    length, handled = 0.0, 0.0
    for position in range(route.size + 1):
        length += problem.lengths[stops[position], stops[position + 1]]
        handled += problem.visits[stops[position]].handled
    route.length, route.handled = length, handled
    renew_caches(problem, plan, slot, first, last)
    vehicle = problem.vehicles[route.kind]
    _count(plan.totals, route, -1)
    route.cost = vehicle.distance_cost * length + vehicle.minute_cost * route.duration
    route.cost += problem.depots[route.depot].handling_cost * handled
    route.overload = overload_of(problem, plan, slot, NOBODY, route.kind)
    route.overtime = route.lateness + max(route.duration - vehicle.max_duration, 0.0)
    route.overrange = max(length - vehicle.max_distance, 0.0)
    _count(plan.totals, route, 1)


@inlined
def renew_caches(problem: Problem, plan: Plan, slot: int, first: int, last: int) -> None:
    """Renew what is known of a route outside its record: further loads and time segments."""
    for index in range(plan.further_loads.shape[1]):
        load = 0.0
        for customer in plan.stops[slot, 1 : plan.routes[slot].size + 1]:
            load += problem.further_demands[customer, index]
        plan.further_loads[slot, index] = load
    if problem.facts.timed:
        time_route(problem, plan, slot, first, last)


@inlined
def _count(totals: Any, route: Any, sign: int) -> None:
    totals.running_cost += sign * route.cost
    totals.overload += sign * route.overload
    totals.late_routes += sign * (route.overtime > 0)
    totals.far_routes += sign * (route.overrange > 0)
    totals.overtime = totals.overtime + sign * route.overtime if totals.late_routes else 0.0
    totals.overrange = totals.overrange + sign * route.overrange if totals.far_routes else 0.0


@inlined
def resum_running_cost(plan: Plan) -> None:
    """Sum the move's changes afresh, so that a huge arc that came and went leaves no rounding."""
    change = 0.0
    for index in range(plan.totals.touched):
        change += plan.routes[plan.touched[index]].cost - plan.old_routes[index].cost
    plan.totals.running_cost = plan.all_totals[1].running_cost + change
