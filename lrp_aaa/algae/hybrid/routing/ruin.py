"""The routing dimension's first half: remove strings of nearby customers.

This and `recreate` are SISR (Christiaens and Vanden Berghe, 2020) with depots, and with
penalties in place of hard limits.
"""

from lrp_aaa.algae.hybrid.plan.edits import remove, reverse
from lrp_aaa.algae.hybrid.plan.plan import NOWHERE, Plan, list_route
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.algae.streams import Stream, below, uniform
from lrp_aaa.jit.compiler import inlined, inner

LONGEST_STRING = 10
SECOND_PASS = 20  # positions between two passes of one route, from which each may lose a string


@inner
def ruin(
    problem: Problem, plan: Plan, centre: int, removals: float, whole: bool, rng: Stream
) -> None:
    """Remove a string from each of a few routes that pass near the site `centre`.

    With `whole`, a string takes all the customers at its addresses.
    """
    longest = min(LONGEST_STRING, problem.facts.customers / plan.totals.vehicles)
    strings = 1 + int(uniform(rng) * max(4 * removals / (1 + longest) - 1, 1))
    for customer in problem.neighbours[centre]:
        slot = plan.route_of[customer]
        if slot == NOWHERE:
            continue
        gap = int(plan.routes[slot].gap)
        again = plan.is_listed[slot]
        if again and abs(plan.position_of[customer] - gap) < SECOND_PASS:
            continue
        list_route(plan, slot)
        count = _remove_string(problem, plan, customer, longest, whole, rng)
        if again and problem.facts.symmetric and not problem.facts.windows and below(rng, 4) == 0:
            _reverse_between(problem, plan, slot, gap, count)
        strings -= 1
        if strings == 0:
            break


@inlined
def _reverse_between(problem: Problem, plan: Plan, slot: int, other_gap: int, count: int) -> None:
    """Make a 2-opt move between a route's two gaps, the newer of which took `count` customers."""
    gap = int(plan.routes[slot].gap)
    first, last = (other_gap, gap) if other_gap < gap else (gap, other_gap - count)
    if first + 1 < last:
        reverse(problem, plan, slot, first + 1, last)


@inlined
def _remove_string(
    problem: Problem, plan: Plan, customer: int, longest: float, whole: bool, rng: Stream
) -> int:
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
    elif whole:
        first, length = _whole_addresses(problem, plan, slot, first, first + length - 1)
    remove(problem, plan, slot, first, length)
    return size - int(plan.routes[slot].size)


@inlined
def _whole_addresses(
    problem: Problem, plan: Plan, slot: int, first: int, last: int
) -> tuple[int, int]:
    """Widen a string until it splits no address; return its first position and its length."""
    stops = plan.stops[slot]
    while first > 1 and problem.lengths[stops[first - 1], stops[first]] == 0:
        first -= 1
    while last < plan.routes[slot].size and problem.lengths[stops[last], stops[last + 1]] == 0:
        last += 1
    return first, last - first + 1
