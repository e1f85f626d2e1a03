"""The helical move, and a run of them under a falling friction."""

import math

from lrp_aaa.algae.hybrid.colony import PRECISION, Colony, MoveParams, note_best
from lrp_aaa.algae.hybrid.depots.location import relocate
from lrp_aaa.algae.hybrid.plan.edits import keep, undo
from lrp_aaa.algae.hybrid.plan.encoding import pay_for_needed_depots
from lrp_aaa.algae.hybrid.plan.penalties import PERIOD, adjust_weights, customer_to_repair
from lrp_aaa.algae.hybrid.plan.plan import Plan, fitness, is_feasible
from lrp_aaa.algae.hybrid.plan.pricing import resum_running_cost
from lrp_aaa.algae.hybrid.routing.allocation import orient, reallocate
from lrp_aaa.algae.hybrid.routing.recreate import recreate
from lrp_aaa.algae.hybrid.routing.ruin import ruin
from lrp_aaa.algae.hybrid.routing.tails import exchange_tails, split_route
from lrp_aaa.algae.hybrid.routing.vehicles import vary_kinds
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.algae.streams import Stream, below, uniform
from lrp_aaa.jit.compiler import inlined, inner

RELOCATING_MOVES = 0.01  # the share of a young colony's moves that change the depots
REPAIRING = 0.05  # the share of an infeasible plan's moves that go to a broken route
EXCHANGING, SPLITTING = 0.6, 0.1  # the share that exchange tails, and of the rest that split
SWEEP = 200  # moves sweep along the focus, so many customers at a time, whose arcs stay cached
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
    rng, (first, last), facts = colony.rng, frictions, problem.facts
    friction, cooling = first * facts.arc, (last / first) ** (1 / max(moves, 1))
    if is_feasible(plan):
        pay_for_needed_depots(problem, plan)
    keep(plan)
    note_best(problem, plan, colony)
    surcharge = colony.surcharge * young * facts.surcharged
    relocations = young * max(RELOCATING_MOVES, min(0.02 * facts.depots / facts.customers, 0.2))
    start, next_note = below(rng, focus), 0
    for move in range(moves):
        plan.totals.surcharge = surcharge * friction
        place = (start + move * focus // moves + below(rng, min(focus, SWEEP))) % focus
        relocating = uniform(rng) < relocations and is_feasible(plan)
        centre = int(plan.focus[place])
        if not is_feasible(plan) and uniform(rng) < REPAIRING:
            centre = customer_to_repair(problem, plan, centre, rng)
        local = friction * problem.spacing[centre]
        kept = try_helical_move(problem, plan, centre, relocating, local, params, rng)
        # A large plan takes a while to write, and while it is young its bests come in runs.
        if kept and move >= next_note and note_best(problem, plan, colony):
            next_note = move + young * focus // 50
        late = colony.life.age >= OVERDUE or (facts.region and 2 * move > moves)
        if below(rng, PERIOD) == 0 or (late and colony.life.best_cost == math.inf):
            adjust_weights(problem, plan, focus)
        friction *= cooling
    note_best(problem, plan, colony)
    plan.totals.surcharge, plan.totals.keeps_kinds = 0.0, False


@inlined
def try_helical_move(
    problem: Problem,
    plan: Plan,
    centre: int,
    relocating: bool,
    friction: float,
    params: MoveParams,
    rng: Stream,
) -> bool:
    """Change the plan around the customer `centre`; keep the change if annealing accepts it.

    Depots change only between feasible plans: else a low penalty would buy a depot's closing.
    """
    before = fitness(plan)
    threshold = before - friction * math.log(1 - uniform(rng))
    if relocating:
        centre = relocate(problem, plan, centre, rng)
        if centre < 0:
            return False
    facts = problem.facts
    in_strings = uniform(rng) < facts.in_strings
    ruin(problem, plan, centre, params.removals, in_strings and facts.crowded, rng)
    if plan.totals.listed > 1 and uniform(rng) < EXCHANGING:
        exchange_tails(problem, plan, rng)
    elif plan.totals.listed and not facts.plain and uniform(rng) < SPLITTING:
        split_route(problem, plan)
    if plan.totals.listed and len(problem.vehicles) > 1:
        vary_kinds(problem, plan, rng)
    if recreate(problem, plan, threshold, in_strings, rng):
        # Many moves put everything back, and those routes are allocated already.
        if abs(fitness(plan) - before) > PRECISION * problem.facts.arc or below(rng, 8) == 0:
            _reallocate_touched(problem, plan)
        if not problem.facts.plain:
            resum_running_cost(plan)
        feasible = is_feasible(plan)
        if feasible:
            pay_for_needed_depots(problem, plan)
        if fitness(plan) < threshold and (feasible or not relocating):
            keep(plan)
            return True
    undo(problem, plan)
    return False


@inlined
def _reallocate_touched(problem: Problem, plan: Plan) -> None:
    for slot in plan.touched[: plan.totals.touched]:
        if plan.routes[slot].size:
            if not (problem.facts.symmetric or problem.facts.windows):
                orient(problem, plan, slot)
            reallocate(problem, plan, slot)
