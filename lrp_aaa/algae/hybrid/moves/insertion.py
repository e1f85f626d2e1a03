"""Where a string of customers adds least to the fitness."""

import math
from typing import NamedTuple

from lrp_aaa.algae.hybrid.plan.evaluator import (
    cheapest_kind,
    depot_charge,
    evaluate,
    flow_of,
    penalised,
    present_value,
)
from lrp_aaa.algae.hybrid.plan.loads import ANY_ORDER, Cargo, added_excess, load_excess
from lrp_aaa.algae.hybrid.plan.outlines import (
    String,
    barred_detour,
    barred_string,
    detour,
    inserted,
    loaded,
    round_trip,
    with_trip,
)
from lrp_aaa.algae.hybrid.plan.plan import LOAD, RULES, TIME, Plan, is_routed, trip_end
from lrp_aaa.algae.hybrid.plan.rows import route_row
from lrp_aaa.algae.hybrid.plan.times import least_lateness
from lrp_aaa.algae.hybrid.problem.problem import Problem, is_reload
from lrp_aaa.jit.compiler import inlined, inner

GUESS_MARGIN = 1e-3  # typical arcs; a price that is no further above its guess confirms it
_OVERLOOKED = 1e300


class Place(NamedTuple):
    """Behind position `after` of the route in `slot`, which then has the type `kind`."""

    added: float
    slot: int
    after: int
    kind: int
    is_trip: bool  # the string is a trip of its own there


@inlined
def no_place(to_beat: float) -> Place:
    """Return what a search for a place starts from."""
    return Place(to_beat, -1, 0, 0, False)


@inlined
def cheapest_place(
    problem: Problem, plan: Plan, string: String, best: Place, overlooked: int
) -> Place:
    """Return the best of `best` and the places that are not behind the position `overlooked`."""
    short, has_long = problem.scalars.scanned, problem.scalars.listed_near == 0
    for slot in plan.listed[: plan.totals.listed]:
        route = plan.routes[slot]
        if route.size <= short:
            best = _better(problem, plan, string, best, slot, 0, route.size, overlooked)
            continue
        has_long = True
        for end in range(2 + route.touched):
            after = min(route.gap, route.size) if end == 2 else end * route.size
            best = _better(problem, plan, string, best, slot, after, after, overlooked)
        if problem.has.reloads:
            at = 0
            for _ in range(route.reloads):
                at = trip_end(problem, plan, slot, at) + 1
                best = _better(problem, plan, string, best, slot, at - 1, at, overlooked)
    if has_long:
        left = problem.scalars.beside
        for neighbour in problem.neighbours[string.first]:
            if is_routed(plan, neighbour):
                slot, at = plan.route_of[neighbour], int(plan.position_of[neighbour])
                if problem.has.access and barred_string(problem, plan, string, slot):
                    continue
                if plan.routes[slot].size > short or not plan.is_listed[slot]:
                    best = _better(problem, plan, string, best, slot, at - 1, at, overlooked)
                left -= 1
                if left == 0:
                    break
    if problem.has.reloads:
        for slot in plan.listed[: plan.totals.listed]:
            best = cheapest_trip(problem, plan, string, best, slot)
    return best


@inner
def cheapest_trip(problem: Problem, plan: Plan, string: String, best: Place, slot: int) -> Place:
    """Return the best of `best` and the places where a string is a further trip of a route."""
    route, vehicle = plan.routes[slot], problem.vehicles[plan.routes[slot].kind]
    has_room = 0 < route.size < problem.scalars.max_stops - string.size
    if not has_room or route.reloads + 1 >= vehicle.max_trips:
        return best
    charge = depot_charge(problem, plan, route.depot, flow_of(problem, plan, string.row, 1.0))
    least = charge + vehicle.distance_cost * round_trip(problem, route.depot, string)
    for after in range(route.size + 2):
        if least >= best.added - GUESS_MARGIN * problem.scalars.arc:
            break
        if is_reload(problem, plan.stops[slot, after]):
            price = evaluate(
                problem, plan, with_trip(problem, plan, slot, after, string), route.kind
            )
            added = charge + penalised(problem, plan, price) - present_value(problem, plan, slot)
            if added < best.added:
                best = Place(added, slot, after, route.kind + 0, True)
    return best


@inlined
def _better(
    problem: Problem,
    plan: Plan,
    string: String,
    best: Place,
    slot: int,
    first: int,
    last: int,
    overlooked: int,
) -> Place:
    """Return the better of `best` and the places behind the positions from `first` to `last`.

    They are ranked by a guess, and the likeliest is priced in full. Only if that price is higher
    are the others priced too.
    """
    route = plan.routes[slot]
    if not 0 < route.size <= problem.scalars.max_stops - string.size:
        return best
    charge = _route_charge(problem, plan, string, slot)
    if charge >= best.added and not problem.has.shortcuts:
        return best
    least, likeliest = math.inf, 0
    for after in range(first, last + 1):
        guess = _guess(problem, plan, string, slot, after, best.added - charge)
        guess += _OVERLOOKED * (after == overlooked)  # branches here would be mispredicted
        likeliest += (after - likeliest) * (guess < least)
        least = min(least, guess)
    if charge + least >= best.added:
        return best
    serving = depot_charge(problem, plan, route.depot, flow_of(problem, plan, string.row, 1.0))
    charge += serving
    if not problem.has.fleet:  # then the guess is the price
        place = Place(charge + least, slot, likeliest, 0, False)
        return place if place.added < best.added else best
    if charge + least < best.added:
        best = _priced(problem, plan, string, best, slot, likeliest, serving)
        if problem.has.times and charge + least < best.added - GUESS_MARGIN * problem.scalars.arc:
            for after in range(first, last + 1):
                guess = _guess(problem, plan, string, slot, after, best.added - charge)
                if charge + guess < best.added and after != likeliest and after != overlooked:
                    best = _priced(problem, plan, string, best, slot, after, serving)
    return best


@inlined
def _may_change_kind(problem: Problem, plan: Plan, slot: int) -> bool:
    if problem.has.types and not problem.has.typed_states:
        return bool(not plan.move.keeps_kinds and problem.depots[plan.routes[slot].depot].kinds > 1)
    return False


@inlined
def _route_charge(problem: Problem, plan: Plan, string: String, slot: int) -> float:
    """Return what a string adds anywhere in a route: penalties, or else a larger type."""
    route, may_change, charge = plan.routes[slot], _may_change_kind(problem, plan, slot), 0.0
    if problem.has.access:
        charge = plan.weights[RULES] * barred_string(problem, plan, string, slot)
    if problem.has.load_states and not may_change:
        return charge  # the load is guessed at each place
    cargo = Cargo(route_row(problem, slot), string.row, ANY_ORDER)
    excess = load_excess(problem, plan, cargo, route.kind) - route.excess[LOAD]
    if problem.has.types and may_change and excess > 0:
        outline = loaded(problem, plan, slot, string)
        value, _ = cheapest_kind(problem, plan, outline, slot, route.depot, 0, math.inf)
        return value - present_value(problem, plan, slot)
    return float(charge + plan.weights[LOAD] * excess)


@inlined
def _guess(
    problem: Problem, plan: Plan, string: String, slot: int, after: int, to_beat: float
) -> float:
    """Return about the least that a place adds, beyond the charge for its route."""
    route, before, behind = plan.routes[slot], plan.stops[slot, after], plan.stops[slot, after + 1]
    guess = problem.vehicles[route.kind].distance_cost * detour(problem, plan, slot, after, string)
    if problem.has.fleet and guess >= to_beat and not route.barred:
        return float(guess)
    if problem.has.windows:
        lateness = least_lateness(problem, plan, slot, after, string.row, string.first, string.last)
        guess += plan.weights[TIME] * (lateness - route.lateness)
    if problem.has.load_states and not _may_change_kind(problem, plan, slot):
        excess = added_excess(problem, plan, before, string.row, behind, route.kind)
        guess += plan.weights[LOAD] * excess
    if problem.has.barred_legs:
        guess += plan.weights[RULES] * barred_detour(problem, before, string, behind)
    return float(guess)


@inner
def _priced(
    problem: Problem, plan: Plan, string: String, best: Place, slot: int, after: int, serving: float
) -> Place:
    """Return the better of `best` and one place, with another type if it breaks the route's own."""
    route, outline = plan.routes[slot], inserted(problem, plan, slot, after, string)
    kind, price = route.kind + 0, evaluate(problem, plan, outline, route.kind)
    value = penalised(problem, plan, price)
    if value > price.cost and _may_change_kind(problem, plan, slot):
        value, kind = cheapest_kind(problem, plan, outline, slot, route.depot, 0, math.inf)
    added = value + serving - present_value(problem, plan, slot)
    return Place(added, slot, after, kind, False) if added < best.added else best
