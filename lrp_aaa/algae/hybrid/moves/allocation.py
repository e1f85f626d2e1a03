"""The allocation dimension: hand a whole route to the depot and the type that serve it best."""

import math

from lrp_aaa.algae.hybrid.plan.edits import reassign, reverse, toggle
from lrp_aaa.algae.hybrid.plan.evaluator import (
    AS_OUTLINED,
    cheapest_kind,
    depot_charge,
    evaluate,
    flow_of,
    penalised,
    present_value,
)
from lrp_aaa.algae.hybrid.plan.outlines import driven, present, revised
from lrp_aaa.algae.hybrid.plan.plan import VEHICLES, Plan, has_direction
from lrp_aaa.algae.hybrid.plan.rows import route_row
from lrp_aaa.algae.hybrid.plan.sizes import may_replace
from lrp_aaa.algae.hybrid.problem.problem import Problem, distance, distance_into, is_reload
from lrp_aaa.algae.streams import Stream
from lrp_aaa.jit.compiler import inlined, inner

RIVALS, CLOSED_RIVALS = 3, 10  # depots that may bid for a route


@inlined
def reallocate_touched(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Give each route that the move has changed its best direction, depot and type."""
    for slot in plan.touched[: plan.totals.touched]:
        if plan.routes[slot].size:
            if problem.has.one_way_costs and not has_direction(problem, plan, slot):
                _orient(problem, plan, slot)
            reallocate(problem, plan, slot)


@inner
def reallocate(problem: Problem, plan: Plan, slot: int) -> None:
    """Take a route as a cycle of customers, and cut it where an open depot joins it best.

    One that has a direction keeps its first customer. A depot's only route may also go to a closed
    depot, which then opens in its place.
    """
    route, stops = plan.routes[slot], plan.stops[slot]
    own, use = problem.depots[route.depot], plan.depots[route.depot]
    now = _detour(problem, stops[route.size], route.depot, stops[1])
    least = -1e-9 * problem.scalars.arc if use.open else math.inf
    best_depot, best_kind, best_cut, rivals = -1, 0, 0, min(RIVALS, plan.totals.open_depots)
    closed_rivals = CLOSED_RIVALS if use.vehicles == 1 and use.open and not own.must_open else 0
    for depot in problem.near_depots[stops[(route.size + 1) // 2]]:
        is_open, rival = plan.depots[depot].open, problem.depots[depot]
        if rival.kinds and (rivals if is_open else closed_rivals):
            rivals, closed_rivals = rivals - is_open, closed_rivals - (not is_open)
            change = _handover_charge(problem, plan, slot, depot)
            if not is_open:
                if plan.totals.open_room + rival.room - own.room < problem.scalars.total_demand:
                    continue
                if problem.has.sizes and not may_replace(problem, plan, route.depot, depot):
                    continue
                change += rival.opening_cost - own.opening_cost
            detour, cut = _best_cut(problem, plan, slot, depot)
            priced, kind = _repriced(problem, plan, slot, depot, cut, detour - now, least - change)
            if change + priced < least and (kind != route.kind or depot != route.depot or cut):
                least, best_depot, best_kind, best_cut = change + priced, int(depot), kind, cut
            if rivals + closed_rivals == 0:
                break
    if best_depot >= 0:
        if not plan.depots[best_depot].open:
            toggle(problem, plan, route.depot)
            toggle(problem, plan, best_depot)
        reassign(problem, plan, slot, best_depot, best_kind, best_cut)


@inner
def _orient(problem: Problem, plan: Plan, slot: int) -> None:
    """Drive a route the other way round if that is cheaper; insertions seldom get there."""
    size, stops, saving = plan.routes[slot].size, plan.stops[slot], 0.0
    for position in range(size + 1):
        here, there = stops[position], stops[position + 1]
        saving += distance(problem, here, there) - distance_into(problem, there, here)
    if saving > 0:
        value = present_value(problem, plan, slot)
        reverse(problem, plan, slot, 1, size)
        if present_value(problem, plan, slot) > value:  # it takes longer, or lacks a road
            reverse(problem, plan, slot, 1, size)


@inlined
def _detour(problem: Problem, last: int, depot: int, first: int) -> float:
    by_depot = distance_into(problem, last, depot) + distance(problem, depot, first)
    return by_depot - distance(problem, last, first)


@inlined
def _best_cut(problem: Problem, plan: Plan, slot: int, depot: int) -> tuple[float, int]:
    """Return the least detour by way of a depot, and how many customers then go to the back."""
    route, stops = plan.routes[slot], plan.stops[slot]
    least, best_cut = _detour(problem, stops[route.size], depot, stops[1]), 0
    for cut in range(1, 0 if has_direction(problem, plan, slot) else route.size):
        detour = distance_into(problem, stops[cut], depot) + distance(
            problem, depot, stops[cut + 1]
        )
        detour -= plan.legs[slot, cut]
        best_cut += (cut - best_cut) * (detour < least)
        least = min(least, detour)
    if problem.has.reloads and route.reloads and depot != route.depot:
        for position in range(2, route.size):
            if is_reload(problem, stops[position]):
                last, first = stops[position - 1], stops[position + 1]
                least += _detour(problem, last, depot, first)
                least -= _detour(problem, last, route.depot, first)
    return least, best_cut


@inlined
def _handover_charge(problem: Problem, plan: Plan, slot: int, depot: int) -> float:
    old, row = plan.routes[slot].depot, route_row(problem, slot)
    if depot == old:
        return 0.0
    vehicles = int(plan.depots[depot].vehicles >= problem.depots[depot].vehicle_limit)
    vehicles -= int(plan.depots[old].vehicles > problem.depots[old].vehicle_limit)
    return float(
        depot_charge(problem, plan, old, flow_of(problem, plan, row, -1.0))
        + depot_charge(problem, plan, depot, flow_of(problem, plan, row, 1.0))
        + plan.weights[VEHICLES] * vehicles
    )


@inlined
def _repriced(
    problem: Problem, plan: Plan, slot: int, depot: int, cut: int, longer: float, to_beat: float
) -> tuple[float, int]:
    """Return the change in a route's value at a depot, and its type; drive it if it may win."""
    route, value = plan.routes[slot], present_value(problem, plan, slot)
    outline, length = present(problem, plan, slot), route.length + longer
    if (problem.has.times or problem.has.pickups or problem.has.rules) and (
        depot != route.depot or cut
    ):
        hopeful = revised(outline, length, route.duration - problem.scalars.arc_minutes, 0.0)
        if longer > 0 and not route.barred:
            _, kind = cheapest_kind(
                problem, plan, hopeful, slot, depot, AS_OUTLINED, value + to_beat
            )
            if kind < 0:
                return math.inf, 0
        outline = driven(
            problem, plan, plan.stops[slot, 1 : route.size + 1], depot, route.kind, cut
        )
    else:
        outline = revised(outline, length, route.duration, route.lateness)
    if problem.has.types:
        least, kind = cheapest_kind(problem, plan, outline, slot, depot, cut, value + to_beat)
        return (least - value if kind >= 0 else math.inf), kind
    return penalised(problem, plan, evaluate(problem, plan, outline, 0)) - value, 0
