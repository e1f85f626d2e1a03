"""The location dimension: open, close or swap a depot, and repair around it."""

from lrp_aaa.algae.compiler import inlined, inner
from lrp_aaa.algae.hybrid.allocation import reallocate
from lrp_aaa.algae.hybrid.plan import Plan, toggle
from lrp_aaa.algae.hybrid.tables import Problem
from lrp_aaa.algae.streams import Stream, below


@inner
def relocate(problem: Problem, plan: Plan, customer: int, rng: Stream) -> int:
    """Change the depots near a customer; return the one to repair around, or -1 for no change."""
    kind = below(rng, 3)
    opened = _closed_depot_near(problem, plan, customer, rng) if kind != 0 else -1
    closed = int(plan.routes[plan.route_of[customer]].depot) if kind != 1 else -1
    if max(opened, closed) < 0 or not _is_allowed(problem, plan, opened, closed):
        return -1
    if opened >= 0:
        toggle(problem, plan, opened)
    if closed >= 0:
        toggle(problem, plan, closed)
        for slot in range(plan.tally.slots):
            if plan.routes[slot].size and plan.routes[slot].depot == closed:
                reallocate(problem, plan, slot)
    if opened >= 0:
        for neighbour in problem.neighbours[opened, :12]:
            reallocate(problem, plan, plan.route_of[neighbour])
    return opened if opened >= 0 else closed


@inlined
def _closed_depot_near(problem: Problem, plan: Plan, customer: int, rng: Stream) -> int:
    for depot in problem.near_depots[customer]:
        if not plan.bases[depot].open and below(rng, 2):
            return int(depot) if problem.depots[depot].vehicle_limit else -1
    return -1


@inlined
def _is_allowed(problem: Problem, plan: Plan, opened: int, closed: int) -> bool:
    count, capacity = plan.tally.open_depots, plan.tally.open_capacity
    if opened >= 0:
        count, capacity = count + 1, capacity + problem.depots[opened].capacity
    if closed >= 0:
        if problem.depots[closed].must_open:
            return False
        count, capacity = count - 1, capacity - problem.depots[closed].capacity
    return bool(0 < count <= problem.facts.max_depots and capacity >= problem.facts.total_demand)


@inlined
def close_idle_depots(problem: Problem, plan: Plan) -> None:
    """Close the depots that the move in hand has left without a route."""
    for index in range(plan.tally.touched):
        _close_if_idle(problem, plan, plan.old_routes[index].depot)
    for index in range(plan.tally.toggled):
        _close_if_idle(problem, plan, plan.toggled[index])


@inlined
def _close_if_idle(problem: Problem, plan: Plan, depot: int) -> None:
    base = plan.bases[depot]
    if base.vehicles == 0 and base.open and not problem.depots[depot].must_open:
        toggle(problem, plan, depot)
