"""The routing dimension's second half: insert the removed customers greedily."""

import math

from lrp_aaa.algae.hybrid.moves.insertion import cheapest_place, cheapest_trip, no_place
from lrp_aaa.algae.hybrid.moves.new_routes import any_kind, cheapest_route, economical_kind
from lrp_aaa.algae.hybrid.moves.ordering import order_removed
from lrp_aaa.algae.hybrid.plan.edits import insert, insert_trip, reassign, skip, start_route
from lrp_aaa.algae.hybrid.plan.outlines import String, removed_string
from lrp_aaa.algae.hybrid.plan.plan import RULES, Plan, clear_list, fitness, is_routed, list_route
from lrp_aaa.algae.hybrid.problem.problem import Problem, distance
from lrp_aaa.algae.streams import Stream, below, uniform
from lrp_aaa.jit.compiler import inlined, inner

BLINK = 100  # one position in so many is overlooked, so that the greedy choice varies
LINK = 4.0  # typical arcs; a string is cut at arcs longer than a random share of this
NEW_ROUTE = 0.1  # the share of moves that start a route or a trip, whether or not it pays at once
RANDOM_DEPOTS = 4  # the nearest, among which a route that is begun at random chooses


@inner
def recreate(problem: Problem, plan: Plan, rng: Stream) -> bool:
    """Insert the removed customers, singly or in strings; give up past the move's bound."""
    totals, move, link = plan.totals, plan.move, -1.0
    if move.in_strings:
        link = LINK * problem.scalars.arc_length * uniform(rng)
    else:
        order_removed(problem, plan, rng)
    seen = 0
    for customer in plan.removed[: totals.removed]:
        # Most have the same routes near them, and looking is quicker than listing.
        near = _routes_near(problem, plan, customer)
        if near & ~seen:
            _list_routes_near(problem, plan, customer, problem.scalars.listed_near)
            seen |= near
    for _ in range(problem.scalars.listed_far):
        list_route(plan, below(rng, totals.slots))
    if totals.removed and not move.in_strings and uniform(rng) < NEW_ROUTE:
        _set_out(problem, plan, rng)
    while totals.removed and uniform(rng) < problem.scalars.at_random:
        _insert_at_random(problem, plan, rng)
    while totals.removed and (fitness(problem, plan) <= move.bound or _may_fall(problem, plan)):
        _insert_cheapest(problem, plan, _next_string(problem, plan, link), move.keeps_kinds, rng)
    clear_list(plan)
    return bool(totals.removed == 0)


@inner
def construct(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Insert the removed customers, however many they are."""
    order_removed(problem, plan, rng)
    while plan.totals.removed:
        string = _next_string(problem, plan, -1.0)
        _list_routes_near(problem, plan, string.first, problem.neighbours.shape[1])
        _insert_cheapest(problem, plan, string, True, rng)
        clear_list(plan)


@inlined
def _may_fall(problem: Problem, plan: Plan) -> bool:
    """Say whether an insertion could lower the fitness."""
    if problem.has.barred_legs and plan.totals.violations[RULES]:
        return True
    return problem.has.shortcuts


@inlined
def _routes_near(problem: Problem, plan: Plan, customer: int) -> int:
    """Return a digest of the routes near a customer: a bit for each, shared if they are many."""
    digest = 0
    for neighbour in problem.neighbours[customer, 1 : problem.scalars.listed_near + 1]:
        digest |= 1 << int(plan.route_of[neighbour] & 63)
    return digest


@inlined
def _list_routes_near(problem: Problem, plan: Plan, customer: int, count: int) -> None:
    for neighbour in problem.neighbours[customer, 1 : count + 1]:
        if is_routed(plan, neighbour):
            list_route(plan, plan.route_of[neighbour])


@inlined
def _next_string(problem: Problem, plan: Plan, link: float) -> String:
    """Return the last removed customers, as far back as no arc between them exceeds `link`."""
    removed, top, size = plan.removed, plan.totals.removed - 1, 1
    most = min(top + 1, problem.scalars.max_stops) if link >= 0 else 1
    while size < most and distance(problem, removed[top - size], removed[top - size + 1]) <= link:
        size += 1
    last = removed[top] + 0
    return removed_string(problem, plan, size) if size > 1 else String(last, last, 1, 0.0, last)


@inlined
def _set_out(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Begin a route or a trip with the next customer. One never pays for it, but several may."""
    string = _next_string(problem, plan, -1.0)
    if problem.has.reloads and below(rng, 4):
        best = no_place(math.inf)
        for slot in plan.listed[: plan.totals.listed]:
            best = cheapest_trip(problem, plan, string, best, slot)
        if best.slot >= 0:
            insert_trip(problem, plan, best.slot, best.after, 1)
            return
    _, depot, kind = cheapest_route(problem, plan, string, math.inf)
    if depot >= 0:
        kind = any_kind(problem, depot, rng) if below(rng, 2) else kind
        _start_route(problem, plan, depot, kind, 1)


@inlined
def _insert_at_random(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Put the next customer anywhere. Some plans cannot be built by cheapest insertions alone."""
    slot = plan.listed[below(rng, plan.totals.listed)]
    if 0 < plan.routes[slot].size < problem.scalars.max_stops and below(rng, 3):
        insert(problem, plan, slot, below(rng, plan.routes[slot].size + 1), 1)
        return
    depots = problem.near_depots[plan.removed[plan.totals.removed - 1]]
    depot = depots[below(rng, min(len(depots), RANDOM_DEPOTS))]
    if plan.depots[depot].open and problem.depots[depot].kinds:
        _start_route(problem, plan, depot, any_kind(problem, depot, rng), 1)


@inner
def _insert_cheapest(
    problem: Problem, plan: Plan, string: String, to_be_filled: bool, rng: Stream
) -> None:
    """Insert a string where it adds least: in a candidate route, in a new one, or nowhere."""
    prize, limit = 0.0, math.inf
    if problem.has.optional:
        for customer in plan.removed[plan.totals.removed - string.size : plan.totals.removed]:
            prize += problem.visits[customer].skip_cost
        prize *= 1 + plan.totals.premium
        limit = prize + plan.move.discount
    best = cheapest_place(problem, plan, string, no_place(limit), below(rng, BLINK))
    added, depot, kind = cheapest_route(problem, plan, string, best.added)
    if problem.has.optional:
        if max(depot, best.slot) < 0:
            for _ in range(string.size):
                skip(problem, plan)
            return
        plan.move.discount -= max(added - prize, 0.0)
    if depot >= 0:
        if problem.has.types and to_be_filled:
            kind = economical_kind(problem, plan, string, depot, kind)
        _start_route(problem, plan, depot, kind, string.size)
    elif problem.has.reloads and best.is_trip:
        insert_trip(problem, plan, best.slot, best.after, string.size)
    else:
        insert(problem, plan, best.slot, best.after, string.size)
        if problem.has.types and best.kind != plan.routes[best.slot].kind:
            reassign(problem, plan, best.slot, plan.routes[best.slot].depot, best.kind, 0)


@inlined
def _start_route(problem: Problem, plan: Plan, depot: int, kind: int, count: int) -> None:
    slot = start_route(problem, plan, depot, kind)
    list_route(plan, slot)
    insert(problem, plan, slot, 0, count)
