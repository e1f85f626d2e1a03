"""What a grown colony does: perturb its best plan in one region, and anneal there."""

import math

from lrp_aaa.algae.hybrid.annealing import anneal
from lrp_aaa.algae.hybrid.colony import Colony, MoveParams
from lrp_aaa.algae.hybrid.moves.location import relocate
from lrp_aaa.algae.hybrid.moves.recreate import construct
from lrp_aaa.algae.hybrid.moves.takeover import differing_customer, take_over
from lrp_aaa.algae.hybrid.plan.encoding import read_cells
from lrp_aaa.algae.hybrid.plan.journal import undo
from lrp_aaa.algae.hybrid.plan.plan import Plan, clear_list, fitness, is_routed, list_route
from lrp_aaa.algae.hybrid.problem.problem import Problem, any_customer, is_reload
from lrp_aaa.algae.state import Array
from lrp_aaa.algae.streams import Stream, below, uniform
from lrp_aaa.jit.compiler import inlined, inner

TAKEN_CUSTOMERS = 250  # at most, roughly
# Few take-overs can gain, and building one costs only a few moves. So many are built and taken
# back, until one leaves the plan no more than so many typical arcs dearer.
TRIALS, TRIAL_MOVES, PROMISING = 64, 3, 8.0
STIRRED_CUSTOMERS = 50
RELOCATING = 0.2  # the share of the perturbations without a take-over that change the depots
# For each kind of perturbation: its first friction, and its moves for each customer in focus.
AFTER_TAKEOVER, AFTER_RELOCATION, AFTER_STIRRING = (0.2, 20), (0.5, 40), (0.5, 45)
# In typical arcs times the root of the focus. An annealing further behind at half-way gives up.
ABORT_MARGIN = 0.25


@inner
def perturb(
    problem: Problem,
    plan: Plan,
    donor: Plan,
    colony: Colony,
    params: MoveParams,
    neighbour: Array,
    most_moves: int,
) -> int:
    """Try to better the colony's best plan, with a neighbour's cells or alone; return the moves."""
    read_cells(problem, plan, colony.best)
    before, last, moves = colony.life.best_cost, params.last_friction, 0
    if uniform(colony.rng) < params.takeover:
        read_cells(problem, donor, neighbour)
        focus, moves = _try_takeovers(problem, plan, donor, colony.rng)
        first, effort = AFTER_TAKEOVER
        if focus == 0:
            return moves
    else:
        focus, (first, effort) = _disturb(problem, plan, colony.rng)
    half, middle = min(effort * focus, most_moves) // 2, math.sqrt(first * last)
    anneal(problem, plan, colony, params, focus, False, half, (first, middle))
    if fitness(problem, plan) > before + ABORT_MARGIN * problem.scalars.arc * math.sqrt(focus):
        return moves + half
    anneal(problem, plan, colony, params, focus, False, half, (middle, last))
    return moves + 2 * half


@inner
def _try_takeovers(problem: Problem, plan: Plan, donor: Plan, rng: Stream) -> tuple[int, int]:
    """Make a promising take-over; return the customers in focus (0 for none), and the moves."""
    before, most = (
        fitness(problem, plan),
        TAKEN_CUSTOMERS * plan.totals.slots // problem.scalars.customers,
    )
    for trial in range(1, TRIALS + 1):
        customer = differing_customer(problem, plan, donor, rng)
        if customer < 0:
            return 0, trial * TRIAL_MOVES
        take_over(problem, plan, donor, customer, 2 + below(rng, most + 1), rng)
        focus = _focus_on_changes(problem, plan, customer)
        construct(problem, plan, rng)
        # Where whole routes replace whole routes, annealing has nothing to repair.
        if fitness(problem, plan) < before + PROMISING * problem.scalars.arc * (focus > 1):
            return focus, trial * TRIAL_MOVES
        undo(problem, plan)
    return 0, TRIALS * TRIAL_MOVES


@inner
def _disturb(problem: Problem, plan: Plan, rng: Stream) -> tuple[int, tuple[float, int]]:
    """Change a depot, or just choose an area; return the customers in focus, and how to anneal."""
    customer = plan.move.centre = any_customer(problem, rng)
    if uniform(rng) < RELOCATING and relocate(problem, plan, rng):
        focus = _focus_on_changes(problem, plan, customer)
        construct(problem, plan, rng)
        return focus, AFTER_RELOCATION
    focus = min(4 + below(rng, STIRRED_CUSTOMERS), problem.neighbours.shape[1])
    if below(rng, 2):
        return _focus_on_routes(problem, plan, customer, focus), AFTER_STIRRING
    for index in range(focus):
        plan.focus[index] = problem.neighbours[customer, index]
    return focus, AFTER_STIRRING


@inner
def _focus_on_routes(problem: Problem, plan: Plan, customer: int, wanted: int) -> int:
    """Focus on two or more whole routes near a customer, until they hold `wanted` customers."""
    count = 0
    for neighbour in problem.neighbours[customer]:
        slot = plan.route_of[neighbour]
        if not is_routed(plan, neighbour):
            plan.focus[count] = neighbour
            count += count < wanted
        elif not plan.is_listed[slot] and (count < wanted or plan.totals.listed < 2):
            list_route(plan, slot)
            count = _add_to_focus(problem, plan, slot, count)
    clear_list(plan)
    return count


@inner
def _focus_on_changes(problem: Problem, plan: Plan, fallback: int) -> int:
    """Focus on the removed customers and on our own routes that changed, not the copied ones."""
    plan.focus[0], count = fallback, 0
    for customer in plan.removed[: plan.totals.removed]:
        plan.focus[count] = customer
        count += 1
    for index in range(plan.totals.touched):
        slot = plan.touched[index]
        if plan.old_routes[index].size:
            count = _add_to_focus(problem, plan, slot, count)
    return max(count, 1)


@inlined
def _add_to_focus(problem: Problem, plan: Plan, slot: int, count: int) -> int:
    for customer in plan.stops[slot, 1 : plan.routes[slot].size + 1]:
        if not is_reload(problem, customer):
            plan.focus[count] = customer
            count += 1
    return count
