"""The routing dimension's first half: remove strings of nearby customers.

This and `recreate` are SISR (Christiaens and Vanden Berghe, 2020) with depots, and with
penalties in place of hard limits.
"""

from lrp_aaa.algae.hybrid.plan.edits import remove, reverse
from lrp_aaa.algae.hybrid.plan.outlines import barred_stops
from lrp_aaa.algae.hybrid.plan.plan import Plan, is_routed, list_route
from lrp_aaa.algae.hybrid.problem.problem import Problem, distance
from lrp_aaa.algae.streams import Stream, below, uniform
from lrp_aaa.jit.compiler import inlined, inner

LONGEST_STRING = 10
SECOND_PASS = 20  # positions between two passes of one route, from which each may lose a string
OTHER_TRIP = 4  # the same for a route with reloads


@inner
def ruin(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Remove a string from each of a few routes that pass near the move's centre."""
    longest = min(LONGEST_STRING, problem.scalars.customers / max(plan.totals.vehicles, 1))
    strings = 1 + int(uniform(rng) * max(4 * plan.move.removals / (1 + longest) - 1, 1))
    for customer in problem.neighbours[plan.move.centre]:
        if not is_routed(plan, customer):
            continue
        slot = plan.route_of[customer]
        gap, again, apart = int(plan.routes[slot].gap), plan.is_listed[slot], SECOND_PASS
        if problem.has.reloads and plan.routes[slot].reloads:
            apart = OTHER_TRIP
        if again and abs(plan.position_of[customer] - gap) < apart:
            continue
        list_route(plan, slot)
        count = _remove_string(problem, plan, customer, longest, rng)
        if again and not problem.has.one_way_costs and not problem.has.windows:
            _reverse_between(problem, plan, slot, gap, count, rng)
        strings -= 1
        if strings == 0:
            break


@inner
def remove_barred(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Remove the customers whom a ruined route may not serve, as after a change of its type."""
    for slot in plan.listed[: plan.totals.listed]:
        route, position = plan.routes[slot], int(plan.routes[slot].size)
        while route.barred and position > 0:
            if barred_stops(
                problem, plan.stops[slot, position : position + 1], route.depot, route.kind
            ):
                remove(problem, plan, slot, position, 1)
            position = min(position - 1, route.size)


@inlined
def _reverse_between(
    problem: Problem, plan: Plan, slot: int, other_gap: int, count: int, rng: Stream
) -> None:
    """Now and then make a 2-opt move between two gaps, the newer of which took `count` stops."""
    gap = int(plan.routes[slot].gap)
    first, last = (other_gap, gap) if other_gap < gap else (gap, other_gap - count)
    if below(rng, 4) == 0 and first + 1 < last:
        reverse(problem, plan, slot, first + 1, last)


@inlined
def _remove_string(problem: Problem, plan: Plan, customer: int, longest: float, rng: Stream) -> int:
    """Remove a string around a customer, sometimes sparing its middle; return how many went."""
    slot = plan.route_of[customer]
    size = int(plan.routes[slot].size)
    length = 1 + int(uniform(rng) * min(size, longest))
    spared = 0
    if 1 < length < size and below(rng, 2):
        most = size - length if size <= 3 * LONGEST_STRING else LONGEST_STRING
        spared = most if below(rng, 2) else 1 + below(rng, most)
    position, span = int(plan.position_of[customer]), length + spared
    earliest, latest = max(1, position - span + 1), min(position, size - span + 1)
    first = earliest + below(rng, latest - earliest + 1)
    if spared:
        tail = 1 + below(rng, length - 1)
        remove(problem, plan, slot, first + span - tail, tail)
        length -= tail
    elif plan.move.in_strings and problem.has.shared_addresses:
        first, length = _whole_addresses(problem, plan, slot, first, first + length - 1)
    remove(problem, plan, slot, first, length)
    return size - int(plan.routes[slot].size)


@inlined
def _whole_addresses(
    problem: Problem, plan: Plan, slot: int, first: int, last: int
) -> tuple[int, int]:
    """Widen a string until it splits no address; return its first position and its length."""
    stops = plan.stops[slot]
    while first > 1 and distance(problem, stops[first - 1], stops[first]) == 0:
        first -= 1
    while last < plan.routes[slot].size and distance(problem, stops[last], stops[last + 1]) == 0:
        last += 1
    return first, last - first + 1
