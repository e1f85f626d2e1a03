"""Load states, which concatenate in constant time (Vidal, Crainic, Gendreau and Prins, 2014).

A stretch of one trip has, for each load, what it delivers, what it collects and the most that is
aboard. Heads and tails are kept only where the order of the stops matters.
"""

from typing import NamedTuple

from lrp_aaa.algae.hybrid.plan.plan import Plan
from lrp_aaa.algae.hybrid.plan.rows import EMPTY, head_row, tail_row
from lrp_aaa.algae.hybrid.problem.problem import Problem, is_reload
from lrp_aaa.jit.compiler import inlined, inner

ANY_ORDER = -1


class Cargo(NamedTuple):
    """The rows of the three stretches that make a trip.

    With `ANY_ORDER` for the third, the other two count as if in their best order.
    """

    first: int
    second: int
    third: int


@inlined
def load_count(problem: Problem) -> int:
    """Return the number of loads, as a constant where it can be."""
    return int(problem.capacities.shape[1]) if problem.has.further_loads else 1


@inlined
def load_excess(problem: Problem, plan: Plan, cargo: Cargo, kind: int) -> float:
    """Return by how much a trip's highest load exceeds a type's capacity, over all loads."""
    first, second, third = cargo
    delivered, collected, peaks, excess = plan.delivered, plan.collected, plan.peaks, 0.0
    for load in range(load_count(problem)):
        peak = delivered[first, load] + delivered[second, load]
        if problem.has.load_states and third != ANY_ORDER:
            peak += delivered[third, load]
            if problem.has.pickups:
                both = collected[first, load] + collected[second, load]
                peak = _peak(plan, first, second, load) + delivered[third, load]
                peak = max(peak, both + peaks[third, load])
        elif problem.has.pickups:
            peak = max(peak, collected[first, load] + collected[second, load])
        excess += max(peak - problem.capacities[kind, load], 0.0)
    return excess


@inlined
def added_excess(
    problem: Problem, plan: Plan, before: int, row: int, behind: int, kind: int
) -> float:
    """Return the excess that a stretch adds to a trip, between two sites."""
    head, tail = head_row(problem, before), tail_row(problem, behind)
    excess = load_excess(problem, plan, Cargo(head, row, tail), kind)
    return excess and excess - load_excess(problem, plan, Cargo(head, EMPTY, tail), kind)


@inlined
def join_loads(problem: Problem, plan: Plan, first: int, second: int, joined: int) -> None:
    """Write the state of two stretches, one after the other, into the row `joined`."""
    for load in range(load_count(problem)):
        if problem.has.pickups:
            plan.peaks[joined, load] = _peak(plan, first, second, load)
            plan.collected[joined, load] = (
                plan.collected[first, load] + plan.collected[second, load]
            )
        plan.delivered[joined, load] = plan.delivered[first, load] + plan.delivered[second, load]


@inlined
def add_loads(problem: Problem, plan: Plan, row: int, site: int, sign: float) -> None:
    """Add a site's amounts to a route's sums, or take them away."""
    for load in range(load_count(problem)):
        plan.delivered[row, load] += sign * plan.delivered[site, load]
        if problem.has.pickups:
            plan.collected[row, load] += sign * plan.collected[site, load]


@inlined
def copy_loads(problem: Problem, plan: Plan, source: int, target: int) -> None:
    """Write one row's state over another's."""
    for load in range(load_count(problem)):
        plan.delivered[target, load] = plan.delivered[source, load]
        if problem.has.pickups:
            plan.collected[target, load] = plan.collected[source, load]
            plan.peaks[target, load] = plan.peaks[source, load]


@inner
def renew_loads(problem: Problem, plan: Plan, slot: int, first: int, last: int) -> None:
    """Renew the heads from position `first` on, and the tails up to `last`."""
    stops = plan.stops[slot]
    for position in range(first, plan.routes[slot].size + 1):
        site = stops[position]
        if not is_reload(problem, site):
            before = head_row(problem, stops[position - 1])
            join_loads(problem, plan, before, site, head_row(problem, site))
        elif position > last:
            break
    for position in range(last, 0, -1):
        site = stops[position]
        if not is_reload(problem, site):
            behind = tail_row(problem, stops[position + 1])
            join_loads(problem, plan, site, behind, tail_row(problem, site))
        elif position < first:
            break


@inlined
def earlier_excess(problem: Problem, plan: Plan, slot: int) -> float:
    """Return the excess load of a route's trips before its last."""
    route, stops, excess = plan.routes[slot], plan.stops[slot], 0.0
    for position in range(1, route.size):
        if is_reload(problem, stops[position + 1]):
            trip = Cargo(head_row(problem, stops[position]), EMPTY, EMPTY)
            excess += load_excess(problem, plan, trip, route.kind)
    return excess


@inlined
def _peak(plan: Plan, first: int, second: int, load: int) -> float:
    in_first = plan.peaks[first, load] + plan.delivered[second, load]
    return float(max(in_first, plan.collected[first, load] + plan.peaks[second, load]))
