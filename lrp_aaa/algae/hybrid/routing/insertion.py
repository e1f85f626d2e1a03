"""Where a string of customers adds least to a plain problem's fitness."""

import math
from typing import NamedTuple

from lrp_aaa.algae.hybrid.plan.plan import NOWHERE, Plan, growth
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.jit.compiler import inlined


class String(NamedTuple):
    """The last `size` removed customers, who go in together and in their order."""

    first: int
    last: int
    size: int
    demand: float


class Place(NamedTuple):
    """Behind position `after` of the route in `slot`, which then has the type `kind`."""

    added: float
    slot: int
    after: int
    kind: int


@inlined
def cheapest_place(problem: Problem, plan: Plan, string: String, overlooked: int) -> Place:
    """Return the best place that is not behind the position `overlooked`; its slot may be -1."""
    best, has_long = Place(math.inf, -1, 0, 0), False
    for slot in plan.listed[: plan.totals.listed]:
        size = plan.routes[slot].size
        if size <= problem.facts.scanned:
            best = _better(problem, plan, string, best, slot, 0, size, overlooked)
            continue
        has_long = True
        for end in range(2 + plan.routes[slot].touched):
            after = min(plan.routes[slot].gap, size) if end == 2 else end * size
            best = _better(problem, plan, string, best, slot, after, after, overlooked)
    if has_long:
        left = problem.facts.beside
        for neighbour in problem.neighbours[string.first]:
            slot, at = plan.route_of[neighbour], int(plan.position_of[neighbour])
            if slot != NOWHERE:
                best = _better(problem, plan, string, best, slot, at - 1, at, overlooked)
                left -= 1
                if left == 0:
                    break
    return best


@inlined
def depot_charge(problem: Problem, plan: Plan, depot: int, demand: float) -> float:
    """Return the penalty for serving more demand from a depot."""
    load, capacity = plan.depots[depot].load, problem.depots[depot].capacity
    return float(plan.weights.excess * growth(load, demand, capacity))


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
    """Return the better of `best` and the places behind the positions from `first` to `last`."""
    route, stops, demand = plan.routes[slot], plan.stops[slot], string.demand
    vehicle = problem.vehicles[route.kind]
    charge = plan.weights.overload * growth(route.load, demand, vehicle.capacity)
    if not 0 < route.size <= problem.facts.max_stops - string.size:
        return best
    if charge >= best.added and not problem.facts.shortcuts:
        return best
    into, out_of = problem.lengths_into[string.first], problem.lengths[string.last]
    least, best_after, before = math.inf, 0, stops[first]
    for after in range(first, last + 1):
        behind = stops[after + 1]
        detour = into[before] + out_of[behind] - problem.lengths[before, behind]
        if after != overlooked:
            best_after += (after - best_after) * (detour < least)  # a branch would be mispredicted
            least = min(least, detour)
        before = behind
    added = (
        charge + depot_charge(problem, plan, route.depot, demand) + vehicle.distance_cost * least
    )
    return Place(added, slot, best_after, route.kind + 0) if added < best.added else best
