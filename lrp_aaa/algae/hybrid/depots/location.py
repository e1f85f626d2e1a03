"""The location dimension: open, close or swap a depot, and repair around it."""

from lrp_aaa.algae.hybrid.plan.edits import toggle, undo
from lrp_aaa.algae.hybrid.plan.plan import NOWHERE, Plan
from lrp_aaa.algae.hybrid.routing.allocation import reallocate
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.jit.compiler import inlined, inner


@inner
def relocate(problem: Problem, plan: Plan, customer: int, rng: Stream) -> int:
    """Change the depots near a customer; return the one to repair around, or -1 for no change."""
    change = below(rng, 3)
    opened = _closed_depot_near(problem, plan, customer, rng) if change != 0 else -1
    closed = int(plan.routes[plan.route_of[customer]].depot) if change != 1 else -1
    if closed < 0 and plan.totals.open_depots == problem.facts.max_depots:
        closed = _idle_depot(problem, plan)
    if max(opened, closed) < 0 or not _is_allowed(problem, plan, opened, closed):
        return -1
    if opened >= 0:
        toggle(problem, plan, opened)
    if closed >= 0:
        toggle(problem, plan, closed)
        for slot in range(plan.totals.slots):
            if plan.routes[slot].size and plan.routes[slot].depot == closed:
                reallocate(problem, plan, slot)
        if plan.depots[closed].vehicles:  # no other depot has a vehicle for them
            undo(problem, plan)
            return -1
    if opened >= 0:
        for neighbour in problem.neighbours[opened, :12]:
            if plan.route_of[neighbour] != NOWHERE:
                reallocate(problem, plan, plan.route_of[neighbour])
    return opened if opened >= 0 else closed


@inlined
def _closed_depot_near(problem: Problem, plan: Plan, customer: int, rng: Stream) -> int:
    """Draw one, mostly among the very nearest; where candidates abound, among more."""
    odds = 2 + below(rng, 1 + 2 * problem.facts.depots // problem.facts.customers)
    for depot in problem.near_depots[customer]:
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
        count, room = count - 1, room - problem.depots[closed].room
    return bool(0 < count <= problem.facts.max_depots and room >= problem.facts.total_demand)
