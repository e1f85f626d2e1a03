"""The allocation dimension: hand a whole route to the depot and the type that serve it best."""

import math

from lrp_aaa.algae.hybrid.plan.edits import reassign, reverse, toggle
from lrp_aaa.algae.hybrid.plan.plan import Plan, growth
from lrp_aaa.algae.hybrid.plan.pricing import NOBODY, Trip, cheapest_kind, present_price
from lrp_aaa.algae.hybrid.plan.timing import time_from
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.jit.compiler import inlined, inner

RIVALS, CLOSED_RIVALS = 3, 10  # depots that may bid for a route


@inner
def reallocate(problem: Problem, plan: Plan, slot: int) -> None:
    """Take a route as a cycle of customers, and cut it where an open depot joins it best.

    Under time windows it keeps its first customer. A depot's only route may also go to a closed
    depot, which then opens in its place.
    """
    route, stops = plan.routes[slot], plan.stops[slot]
    present = _detour(problem, stops[route.size], route.depot, stops[1])
    least = -1e-9 * problem.facts.arc if plan.depots[route.depot].open else math.inf
    best_depot, best_kind, best_cut, rivals = -1, 0, 0, min(RIVALS, plan.totals.open_depots)
    own, use = problem.depots[route.depot], plan.depots[route.depot]
    closed_rivals = CLOSED_RIVALS if use.vehicles == 1 and use.open and not own.must_open else 0
    for depot in problem.near_depots[stops[(route.size + 1) // 2]]:
        is_open, rival = plan.depots[depot].open, problem.depots[depot]
        if rival.kinds and (rivals if is_open else closed_rivals):
            rivals, closed_rivals = rivals - is_open, closed_rivals - (not is_open)
            change, kind = _handover_charge(problem, plan, slot, depot), 0
            if not is_open:
                if plan.totals.open_room + rival.room - own.room < problem.facts.total_demand:
                    continue
                change += rival.opening_cost - own.opening_cost
            detour, cut = _best_cut(problem, plan, slot, depot)
            if problem.facts.plain:
                change += problem.vehicles[0].distance_cost * (detour - present)
            else:
                priced, kind = _repriced(
                    problem, plan, slot, depot, cut, detour - present, least - change
                )
                change += priced
            if change < least:
                least, best_depot, best_kind, best_cut = change, int(depot), kind, cut
            if rivals + closed_rivals == 0:
                break
    if best_depot >= 0:
        if not plan.depots[best_depot].open:
            toggle(problem, plan, route.depot)
            toggle(problem, plan, best_depot)
        reassign(problem, plan, slot, best_depot, best_kind, best_cut)


@inner
def orient(problem: Problem, plan: Plan, slot: int) -> None:
    """Drive a touched route the other way round if that is shorter; insertions seldom get there."""
    size, stops, saving = plan.routes[slot].size, plan.stops[slot], 0.0
    for position in range(size + 1):
        here, there = stops[position], stops[position + 1]
        saving += problem.lengths[here, there] - problem.lengths_into[here, there]
    if saving > 0:
        reverse(problem, plan, slot, 1, size)


@inlined
def _detour(problem: Problem, last: int, depot: int, first: int) -> float:
    by_depot = problem.lengths[last, depot] + problem.lengths_into[first, depot]
    return float(by_depot - problem.lengths[last, first])


@inlined
def _best_cut(problem: Problem, plan: Plan, slot: int, depot: int) -> tuple[float, int]:
    """Return the least detour by way of a depot, and how many customers then go to the back."""
    size, stops = plan.routes[slot].size, plan.stops[slot]
    least, best_cut, last = math.inf, 0, stops[size]
    for cut in range(1 if problem.facts.windows else size):
        detour = _detour(problem, last, depot, stops[cut + 1])
        better = detour < least
        least, best_cut = (detour if better else least), (cut if better else best_cut)
        last = stops[cut + 1]
    return least, best_cut


@inlined
def _handover_charge(problem: Problem, plan: Plan, slot: int, depot: int) -> float:
    route = plan.routes[slot]
    if depot == route.depot:
        return 0.0
    old, old_limits = plan.depots[route.depot], problem.depots[route.depot]
    new, new_limits = plan.depots[depot], problem.depots[depot]
    return float(
        plan.weights.excess * growth(old.load, -route.load, old_limits.capacity)
        + plan.weights.excess * growth(new.load, route.load, new_limits.capacity)
        - plan.weights.extra_vehicles * (old.vehicles > old_limits.vehicle_limit)
        + plan.weights.extra_vehicles * (new.vehicles >= new_limits.vehicle_limit)
        + (new_limits.handling_cost - old_limits.handling_cost) * route.handled
    )


@inner
def _repriced(
    problem: Problem, plan: Plan, slot: int, depot: int, cut: int, longer: float, to_beat: float
) -> tuple[float, int]:
    """Return the change in a route's price at a depot, and its type. Time it only if it may win."""
    route, present = plan.routes[slot], present_price(problem, plan, slot)
    moves = depot != route.depot or cut > 0
    trip = Trip(slot, NOBODY, route.length + longer, route.duration, route.lateness)
    if moves and problem.facts.timed:
        hopeful = Trip(slot, NOBODY, trip.length, route.duration - problem.facts.arc_minutes, 0.0)
        if longer > 0 and cheapest_kind(problem, plan, hopeful, depot)[0] - present >= to_beat:
            return math.inf, 0
        duration, lateness, _, _ = time_from(problem, plan, slot, depot, cut)
        trip = Trip(slot, NOBODY, trip.length, duration, lateness)
    value, kind = cheapest_kind(problem, plan, trip, depot)
    return value - present, kind
