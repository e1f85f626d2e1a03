"""Where a customer adds least when routes have hours, types or other limits of their own."""

import math

from lrp_aaa.algae.hybrid.plan.plan import NOWHERE, Plan
from lrp_aaa.algae.hybrid.plan.pricing import Trip, cheapest_kind, overload_of, present_price, price
from lrp_aaa.algae.hybrid.plan.timing import join, stored, travel, visit
from lrp_aaa.algae.hybrid.routing.insertion import Place, String, depot_charge
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.jit.compiler import inlined, inner

GUESS_MARGIN = 1e-3  # typical arcs; a price that is no further above its guess confirms it


@inner
def cheapest_priced_place(problem: Problem, plan: Plan, string: String, overlooked: int) -> Place:
    """Do what `cheapest_place` does. A route that would break its type's limits may change type."""
    best, facts = Place(math.inf, -1, 0, 0), problem.facts
    short, beside = facts.scanned, facts.beside
    has_long = facts.listed_near == 0
    for slot in plan.listed[: plan.totals.listed]:
        route = plan.routes[slot]
        if route.size <= short:
            best = _better(problem, plan, string, best, slot, 0, route.size, overlooked)
            continue
        has_long = True
        for end in range(2 + route.touched):
            after = min(route.gap, route.size) if end == 2 else end * route.size
            best = _better(problem, plan, string, best, slot, after, after, overlooked)
    if has_long:
        for neighbour in problem.neighbours[string.first]:
            slot, at = plan.route_of[neighbour], int(plan.position_of[neighbour])
            if slot != NOWHERE:
                if plan.routes[slot].size > short or not plan.is_listed[slot]:
                    best = _better(problem, plan, string, best, slot, at - 1, at, overlooked)
                beside -= 1
                if beside == 0:
                    break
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

    They are ranked by their detour and lateness alone, and the likeliest is priced in full. Only
    if that price is higher are the others priced too.
    """
    route, facts = plan.routes[slot], problem.facts
    if not 0 < route.size <= facts.max_stops - string.size:
        return best
    charge = serving_charge(problem, plan, route.depot, string.first)
    charge += _loading_charge(problem, plan, slot, string.first)
    if charge >= best.added and not facts.shortcuts:
        return best
    least, likeliest = math.inf, 0
    for after in range(first, last + 1):
        if after != overlooked:
            guess = _guess(problem, plan, string, slot, after)
            likeliest += (after - likeliest) * (guess < least)  # a branch would be mispredicted
            least = min(least, guess)
    if charge + least < best.added:
        best = _priced(problem, plan, string, best, slot, likeliest)
        if facts.timed and charge + least < best.added - GUESS_MARGIN * facts.arc:
            for after in range(first, last + 1):
                guess = _guess(problem, plan, string, slot, after)
                if charge + guess < best.added and after != likeliest and after != overlooked:
                    best = _priced(problem, plan, string, best, slot, after)
    return best


@inlined
def serving_charge(problem: Problem, plan: Plan, depot: int, customer: int) -> float:
    """Return what serving a customer adds at a depot: handling, and the penalty for excess."""
    handling = problem.depots[depot].handling_cost * problem.visits[customer].handled
    return float(handling + depot_charge(problem, plan, depot, problem.demands[customer]))


@inlined
def trip_via(
    problem: Problem, plan: Plan, trip: Trip, detour: float, before: int, behind: int
) -> Trip:
    """Return a trip with its added customer between two sites."""
    slot, customer, length, duration, lateness = trip
    if problem.facts.timed:
        there, onward = travel(problem, before, customer), travel(problem, customer, behind)
        head = join(stored(plan.heads, before), there, visit(problem, customer))
        duration, lateness, _, _ = join(head, onward, stored(plan.tails, behind))
    return Trip(slot, customer, length + detour, duration, lateness)


@inlined
def _loading_charge(problem: Problem, plan: Plan, slot: int, customer: int) -> float:
    """Return what a customer's load adds to a route: a penalty, or else a larger type."""
    route = plan.routes[slot]
    overload = overload_of(problem, plan, slot, customer, route.kind) - route.overload
    if problem.depots[route.depot].kinds == 1 or plan.totals.keeps_kinds or overload <= 0:
        return float(plan.weights.overload * overload)
    loaded = Trip(slot, customer, route.length, route.duration, route.lateness)
    return cheapest_kind(problem, plan, loaded, route.depot)[0] - present_price(problem, plan, slot)


@inlined
def _soonest_departure(plan: Plan, site: int) -> float:
    head = stored(plan.heads, site)
    return head.earliest + head.duration - head.lateness


@inlined
def _guess(problem: Problem, plan: Plan, string: String, slot: int, after: int) -> float:
    """Return about the least that a place adds by its detour and its lateness."""
    route, facts, own = plan.routes[slot], problem.facts, problem.visits[string.first]
    before, behind = plan.stops[slot, after], plan.stops[slot, after + 1]
    there, onward = problem.lengths_into[string.first, before], problem.lengths[string.last, behind]
    detour = there + onward - problem.lengths[before, behind]
    guess = problem.vehicles[route.kind].distance_cost * detour
    if facts.windows:
        tail = stored(plan.tails, behind)
        start = max(_soonest_departure(plan, before) + facts.least_pace * there, own.earliest)
        arrival = min(start, own.latest) + own.service + facts.least_pace * onward
        lateness = max(start - own.latest, 0.0) + max(arrival - tail.latest, 0.0)
        lateness += stored(plan.heads, before).lateness + tail.lateness - route.lateness
        guess += plan.weights.overtime * lateness
    return float(guess)


@inner
def _priced(
    problem: Problem, plan: Plan, string: String, best: Place, slot: int, after: int
) -> Place:
    """Return the better of `best` and one place, with another type if it breaks the route's own."""
    route, customer = plan.routes[slot], string.first
    before, behind = plan.stops[slot, after], plan.stops[slot, after + 1]
    detour = problem.lengths_into[customer, before] + problem.lengths[string.last, behind]
    loaded = Trip(slot, customer, route.length, route.duration, route.lateness)
    trip = trip_via(problem, plan, loaded, detour - problem.lengths[before, behind], before, behind)
    kind = route.kind + 0
    value, breaks = price(problem, plan, trip, kind)
    if breaks and not plan.totals.keeps_kinds and problem.depots[route.depot].kinds > 1:
        value, kind = cheapest_kind(problem, plan, trip, route.depot)
    value += serving_charge(problem, plan, route.depot, customer)
    added = value - present_price(problem, plan, slot)
    return Place(added, slot, after, kind) if added < best.added else best
