"""The helical move, and a run of them under a falling friction."""

import math

from lrp_aaa.algae.hybrid.colony import PRECISION, Colony, MoveParams, note_best
from lrp_aaa.algae.hybrid.moves.allocation import reallocate_touched
from lrp_aaa.algae.hybrid.moves.location import relocate
from lrp_aaa.algae.hybrid.moves.optional import vary_served
from lrp_aaa.algae.hybrid.moves.recreate import recreate
from lrp_aaa.algae.hybrid.moves.ruin import remove_barred, ruin
from lrp_aaa.algae.hybrid.moves.tails import exchange_tails, split_route
from lrp_aaa.algae.hybrid.moves.trips import hand_over_trips, vary_reloads
from lrp_aaa.algae.hybrid.moves.vehicles import vary_kinds
from lrp_aaa.algae.hybrid.plan.accounts import resum_route_cost
from lrp_aaa.algae.hybrid.plan.encoding import pay_for_needed_depots
from lrp_aaa.algae.hybrid.plan.journal import keep, undo
from lrp_aaa.algae.hybrid.plan.penalties import PERIOD, adjust_weights, customer_to_repair
from lrp_aaa.algae.hybrid.plan.plan import Plan, fitness, is_feasible
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.streams import Stream, below, uniform
from lrp_aaa.jit.compiler import inlined, inner

RELOCATING_MOVES = 0.01  # the share of a young colony's moves that change the depots
REPAIRING = 0.05  # the share of an infeasible plan's moves that go to a broken route
EXCHANGING, SPLITTING = 0.6, 0.1  # the share that exchange tails, and of the rest that split
HANDING_OVER, RELOADING = 0.2, 0.2  # the shares that only move trips, and that change reloads
SWEEP = 200  # moves sweep along the focus, so many customers at a time, whose arcs stay cached
# Friction alone would drop optional customers, whose groups seldom come back. So skipping costs
# more by this share for each typical arc of friction, until the friction is down to the second.
PREMIUM, COOL = 1.2, 0.15
OVERDUE = 0.8  # the age from which weights rise at every move, until a plan is feasible


@inner
def anneal(
    problem: Problem,
    plan: Plan,
    colony: Colony,
    params: MoveParams,
    focus: int,
    young: bool,
    moves: int,
    frictions: tuple[float, float],
) -> None:
    """Make helical moves around the first `focus` customers in focus."""
    rng, (first, last), scalars = colony.rng, frictions, problem.scalars
    friction, cooling = first * scalars.arc, (last / first) ** (1 / max(moves, 1))
    if is_feasible(plan):
        pay_for_needed_depots(problem, plan)
    keep(plan)
    note_best(problem, plan, colony)
    surcharge = colony.surcharge * young * scalars.surcharged
    relocations = young * max(RELOCATING_MOVES, min(0.02 * scalars.depots / scalars.customers, 0.2))
    start, next_note = below(rng, focus), 0
    for move in range(moves):
        plan.totals.surcharge = surcharge * friction
        if problem.has.optional:
            plan.totals.premium = young * PREMIUM * max(friction / scalars.arc - COOL, 0.0)
        place = (start + move * focus // moves + below(rng, min(focus, SWEEP))) % focus
        relocating = uniform(rng) < relocations and is_feasible(plan)
        centre = int(plan.focus[place])
        if not is_feasible(plan) and uniform(rng) < REPAIRING:
            centre = customer_to_repair(problem, plan, centre, rng)
        plan.move.centre, plan.move.removals = centre, params.removals
        kept = try_helical_move(problem, plan, relocating, friction * problem.spacing[centre], rng)
        # A large plan takes a while to write, and while it is young its bests come in runs.
        if kept and move >= next_note and note_best(problem, plan, colony):
            next_note = move + young * focus // 50
        late = colony.life.age >= OVERDUE or (scalars.region and 2 * move > moves)
        if below(rng, PERIOD) == 0 or (late and colony.life.best_cost == math.inf):
            adjust_weights(problem, plan, focus)
        friction *= cooling
    note_best(problem, plan, colony)
    plan.totals.premium = 0.0
    plan.totals.surcharge, plan.move.keeps_kinds, plan.move.discount = 0.0, False, 0.0


@inlined
def try_helical_move(
    problem: Problem, plan: Plan, relocating: bool, friction: float, rng: Stream
) -> bool:
    """Change the plan around the move's centre; keep the change if annealing accepts it.

    Depots change only between feasible plans: else a low penalty would buy a depot's closing.
    """
    before = fitness(problem, plan)
    plan.move.bound = before - friction * math.log(1 - uniform(rng))
    if relocating and not relocate(problem, plan, rng):
        return False
    if problem.has.reloads and not relocating and uniform(rng) < HANDING_OVER:
        is_whole = hand_over_trips(problem, plan, rng)
    else:
        is_whole = _ruin_and_recreate(problem, plan, rng)
        # Many moves put everything back, and those routes are allocated already.
        changed = abs(fitness(problem, plan) - before) > PRECISION * problem.scalars.arc
        if is_whole and (changed or below(rng, 8) == 0):
            reallocate_touched(problem, plan, rng)
    if is_whole:
        if problem.has.fleet or problem.has.long_arcs:
            resum_route_cost(plan)
        feasible = is_feasible(plan)
        if feasible:
            pay_for_needed_depots(problem, plan)
        if fitness(problem, plan) < plan.move.bound and (feasible or not relocating):
            keep(plan)
            return True
    undo(problem, plan)
    return False


@inlined
def _ruin_and_recreate(problem: Problem, plan: Plan, rng: Stream) -> bool:
    plan.move.in_strings = uniform(rng) < problem.scalars.in_strings
    ruin(problem, plan, rng)
    if plan.totals.listed > 1 and uniform(rng) < EXCHANGING:
        exchange_tails(problem, plan, rng)
    elif problem.has.fleet and plan.totals.listed and uniform(rng) < SPLITTING:
        split_route(problem, plan, rng)
    if problem.has.reloads and plan.totals.listed and uniform(rng) < RELOADING:
        vary_reloads(problem, plan, rng)
    if problem.has.optional:
        vary_served(problem, plan, rng)
    if problem.has.types and plan.totals.listed:
        vary_kinds(problem, plan, rng)
    if problem.has.access:
        remove_barred(problem, plan, rng)
    return recreate(problem, plan, rng)
