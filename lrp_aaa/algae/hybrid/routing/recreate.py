"""The routing dimension's second half: insert the removed customers greedily."""

import math

from lrp_aaa.algae.hybrid.plan.edits import insert, reassign, start_route
from lrp_aaa.algae.hybrid.plan.plan import NOWHERE, Plan, clear_list, fitness, list_route
from lrp_aaa.algae.hybrid.plan.pricing import Trip, cheapest_kind
from lrp_aaa.algae.hybrid.routing.insertion import String, cheapest_place
from lrp_aaa.algae.hybrid.routing.priced_insertion import (
    cheapest_priced_place,
    serving_charge,
    trip_via,
)
from lrp_aaa.algae.hybrid.routing.vehicles import any_kind, economical_kind
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.algae.streams import Stream, below, shuffle, uniform
from lrp_aaa.jit.compiler import inlined, inner

BLINK = 100  # one position in so many is overlooked, so that the greedy choice varies
MOST_ORDERED = 500  # ordering takes the square of their number; more are just shuffled
LINK = 4.0  # typical arcs; a string is cut at arcs longer than a random share of this
NEW_ROUTE = 0.1  # the share of moves that start a route, whether or not it pays at once


@inner
def recreate(problem: Problem, plan: Plan, bound: float, in_strings: bool, rng: Stream) -> bool:
    """Insert the removed customers, singly or in strings; give up past the fitness `bound`."""
    totals = plan.totals
    link = -1.0
    if in_strings:
        link = LINK * problem.facts.arc_length * uniform(rng)
    else:
        _order_removed(problem, plan, rng)
    seen = 0
    for customer in plan.removed[: totals.removed]:
        # Most have the same routes near them, and looking is quicker than listing.
        near = _routes_near(problem, plan, customer)
        if near & ~seen:
            _list_routes_near(problem, plan, customer, problem.facts.listed_near)
            seen |= near
    for _ in range(problem.facts.listed_far):
        list_route(plan, below(rng, totals.slots))
    if totals.removed and not in_strings and uniform(rng) < NEW_ROUTE:
        # One customer never pays for a route, but several may.
        depot, kind = _new_route(problem, plan, _next_string(problem, plan, link), math.inf)
        _start_route(
            problem, plan, depot, any_kind(problem, depot, rng) if below(rng, 2) else kind, 1
        )
    while totals.removed and (fitness(plan) <= bound or problem.facts.shortcuts):
        _insert_cheapest(problem, plan, _next_string(problem, plan, link), totals.keeps_kinds, rng)
    clear_list(plan)
    return bool(totals.removed == 0)


@inner
def construct(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Insert the removed customers, however many they are."""
    totals = plan.totals
    if totals.removed > MOST_ORDERED:
        shuffle(rng, plan.removed[: totals.removed])
    else:
        _order_removed(problem, plan, rng)
    while totals.removed:
        customer = plan.removed[totals.removed - 1]
        _list_routes_near(problem, plan, customer, problem.neighbours.shape[1])
        _insert_cheapest(problem, plan, _next_string(problem, plan, -1.0), True, rng)
        clear_list(plan)


@inlined
def _routes_near(problem: Problem, plan: Plan, customer: int) -> int:
    """Return a digest of the routes near a customer: a bit for each, shared if they are many."""
    digest = 0
    for neighbour in problem.neighbours[customer, 1 : problem.facts.listed_near + 1]:
        digest |= 1 << (plan.route_of[neighbour] & 63)
    return digest


@inlined
def _list_routes_near(problem: Problem, plan: Plan, customer: int, count: int) -> None:
    for neighbour in problem.neighbours[customer, 1 : count + 1]:
        slot = plan.route_of[neighbour]
        if slot != NOWHERE:
            list_route(plan, slot)


@inner
def _order_removed(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Order at random, or by demand, distance from a depot or window; the last goes in first."""
    rule, count, keys = (
        below(rng, 15 if problem.facts.windows else 11),
        plan.totals.removed,
        plan.keys,
    )
    for index in range(count):
        customer = plan.unordered[index] = plan.removed[index]
        visit = problem.visits[customer]
        if rule < 4:
            keys[index] = uniform(rng)
        elif rule < 8:
            keys[index] = problem.demands[customer]
        elif rule < 11:
            keys[index] = _depot_distance(problem, plan, customer) * (1 if rule < 10 else -1)
        else:
            keys[index] = visit.earliest - visit.latest if rule < 13 else -visit.earliest
    for index in range(count):  # counting has no branch to mispredict, as sorting has
        place, key = 0, keys[index]
        for other, rival in enumerate(keys[:count]):
            place += (rival < key) | ((rival == key) & (other < index))
        plan.removed[place] = plan.unordered[index]


@inlined
def _depot_distance(problem: Problem, plan: Plan, customer: int) -> float:
    for depot in problem.near_depots[customer]:
        if plan.depots[depot].open:
            return float(problem.lengths[customer, depot])
    return 0.0


@inlined
def _next_string(problem: Problem, plan: Plan, link: float) -> String:
    """Return the last removed customers, as far back as no arc between them exceeds `link`."""
    removed, top = plan.removed, plan.totals.removed - 1
    first, demand = top, problem.demands[removed[top]]
    most = min(top + 1, problem.facts.max_stops) if link >= 0 else 1
    while top - first + 1 < most and problem.lengths[removed[first - 1], removed[first]] <= link:
        first -= 1
        demand += problem.demands[removed[first]]
    return String(removed[first] + 0, removed[top] + 0, top - first + 1, demand)


@inner
def _insert_cheapest(
    problem: Problem, plan: Plan, string: String, to_be_filled: bool, rng: Stream
) -> None:
    """Insert a string where it adds least: in a candidate route, or a new one.

    Only a lone customer is priced in full. The annealing judges what comes of the rest.
    """
    overlooked = below(rng, BLINK)
    if problem.facts.plain or (string.size > 1 and not problem.facts.windows):
        added, slot, after, kind = cheapest_place(problem, plan, string, overlooked)
    else:
        added, slot, after, kind = cheapest_priced_place(problem, plan, string, overlooked)
    depot, new_kind = _new_route(problem, plan, string, added)
    if depot >= 0:
        if to_be_filled:
            new_kind = economical_kind(problem, plan, string.first, depot, new_kind)
        _start_route(problem, plan, depot, new_kind, string.size)
        return
    insert(problem, plan, slot, after, string.size)
    if kind != plan.routes[slot].kind:
        reassign(problem, plan, slot, plan.routes[slot].depot, kind, 0)


@inlined
def _start_route(problem: Problem, plan: Plan, depot: int, kind: int, count: int) -> None:
    slot = start_route(plan, depot, kind)
    list_route(plan, slot)
    insert(problem, plan, slot, 0, count)


@inlined
def _new_route(problem: Problem, plan: Plan, string: String, to_beat: float) -> tuple[int, int]:
    """Return the open depot and the type whose new route adds less than `to_beat`, or -1."""
    facts, customer, best, best_kind = problem.facts, string.first, -1, 0
    for depot in problem.near_depots[customer]:
        length = problem.lengths[string.last, depot] + problem.lengths_into[customer, depot]
        added = plan.totals.surcharge
        if added + facts.least_fixed_cost + facts.least_distance_cost * length >= to_beat:
            break
        if plan.depots[depot].open and problem.depots[depot].kinds:
            alone = Trip(len(plan.routes) - 1, customer, 0.0, 0.0, 0.0)
            trip = trip_via(problem, plan, alone, length, depot, depot)
            value, kind = cheapest_kind(problem, plan, trip, depot)
            added += value + serving_charge(problem, plan, depot, customer)
            if plan.depots[depot].vehicles >= problem.depots[depot].vehicle_limit:
                added += plan.weights.extra_vehicles
            if added < to_beat:
                to_beat, best, best_kind = added, int(depot), kind
    return best, best_kind
