"""The location dimension: open, close or swap a depot, and repair around it."""

import math

from lrp_aaa.algae.hybrid.moves.allocation import reallocate
from lrp_aaa.algae.hybrid.plan.edits import remove, toggle
from lrp_aaa.algae.hybrid.plan.journal import undo
from lrp_aaa.algae.hybrid.plan.plan import Plan, is_routed
from lrp_aaa.algae.hybrid.plan.sizes import may_replace, open_size
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.jit.compiler import inlined, inner

STEPPING = 0.7  # the share of swaps near the closing depot, with a candidate for each customer


@inner
def relocate(problem: Problem, plan: Plan, rng: Stream) -> bool:
    """Change the depots near the centre, and make one of them the centre; say whether any did."""
    customer, change, closed = plan.move.centre, below(rng, 3), -1
    if change != 1 and is_routed(plan, customer):
        closed = int(plan.routes[plan.route_of[customer]].depot)
    # Where candidates abound, a depot often does better a few doors away.
    is_step = closed >= 0 and below(rng, problem.scalars.customers) < STEPPING * len(plan.depots)
    around = closed if is_step else customer
    opened = _closed_depot_near(problem, plan, around, rng) if change != 0 else -1
    if problem.has.sizes and opened >= 0 and open_size(problem, plan, opened) >= 0:
        closed = open_size(problem, plan, opened)
    if closed < 0 and plan.totals.open_depots == problem.scalars.max_depots:
        closed = _idle_depot(problem, plan)
    if max(opened, closed) < 0 or not _is_allowed(problem, plan, opened, closed):
        return False
    if opened >= 0:
        toggle(problem, plan, opened)
    if closed >= 0:
        _close(problem, plan, closed, rng)
        if plan.depots[closed].vehicles:  # no other depot has a vehicle for them
            undo(problem, plan)
            return False
    if opened >= 0:
        for neighbour in problem.neighbours[opened, :12]:
            if is_routed(plan, neighbour):
                reallocate(problem, plan, plan.route_of[neighbour])
    plan.move.centre = opened if opened >= 0 else closed
    return True


@inlined
def _close(problem: Problem, plan: Plan, depot: int, rng: Stream) -> None:
    """Hand a depot's routes to others. One that cannot go whole, or need not, is broken up."""
    toggle(problem, plan, depot)
    for slot in range(plan.totals.slots):
        route = plan.routes[slot]
        if route.size and route.depot == depot:
            reallocate(problem, plan, slot)
            if problem.has.optional and _may_be_skipped(problem, plan, slot):
                if route.depot == depot or below(rng, 2):
                    remove(problem, plan, slot, 1, route.size)
            elif problem.has.rules and route.barred and route.depot != depot:
                remove(problem, plan, slot, 1, route.size)


@inlined
def _may_be_skipped(problem: Problem, plan: Plan, slot: int) -> bool:
    dearest = 0.0
    for site in plan.stops[slot, 1 : plan.routes[slot].size + 1]:
        dearest = max(dearest, problem.visits[site].skip_cost)
    return dearest < math.inf


@inlined
def _closed_depot_near(problem: Problem, plan: Plan, site: int, rng: Stream) -> int:
    """Draw one, mostly among the very nearest; where candidates abound, among more."""
    odds = 2 + below(rng, 1 + 2 * problem.scalars.depots // problem.scalars.customers)
    for depot in problem.near_depots[site]:
        usable = problem.depots[depot].vehicle_limit > 0
        if usable and not plan.depots[depot].open and below(rng, odds) == 0:
            return int(depot)
    return -1


@inlined
def _idle_depot(problem: Problem, plan: Plan) -> int:
    """Return a depot that is open only to make up the minimum, or -1."""
    for depot, use in enumerate(plan.depots):
        if use.open and use.vehicles == 0 and not problem.depots[depot].must_open:
            return depot
    return -1


@inlined
def _is_allowed(problem: Problem, plan: Plan, opened: int, closed: int) -> bool:
    count, room = plan.totals.open_depots, plan.totals.open_room
    if opened >= 0:
        count, room = count + 1, room + problem.depots[opened].room
    if closed >= 0:
        if problem.depots[closed].must_open:
            return False
        if problem.has.sizes and not may_replace(problem, plan, closed, opened):
            return False
        count, room = count - 1, room - problem.depots[closed].room
    return bool(count <= problem.scalars.max_depots and room >= problem.scalars.total_demand)
