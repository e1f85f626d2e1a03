"""Helical movement: a colony spends its energy on growing up, and then on perturbations."""

import math

from lrp_aaa.algae.buffers import copy
from lrp_aaa.algae.hybrid.annealing import anneal
from lrp_aaa.algae.hybrid.colony import PRECISION, Colony, MoveParams, note_best
from lrp_aaa.algae.hybrid.diversity import Peers, is_near_a_peer
from lrp_aaa.algae.hybrid.moves.recreate import construct
from lrp_aaa.algae.hybrid.perturbation import perturb
from lrp_aaa.algae.hybrid.plan.edits import take_up, toggle
from lrp_aaa.algae.hybrid.plan.encoding import read_cells, write_cells
from lrp_aaa.algae.hybrid.plan.penalties import reset_weights, scale_weights
from lrp_aaa.algae.hybrid.plan.plan import LOAD, SKIPPED, Plan
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.state import Array
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.jit.compiler import inlined, kernel, spliced
from lrp_aaa.jit.references import reference

STRICT = 2.0**20  # on the penalties for a newborn's first plan, so that it is feasible if it can
FROZEN = 0.35  # the friction below which a rough problem's plan hardly changes any more
LEAST_ALLOWANCE = 500  # a perturbation may always be this long, whatever the energy


@kernel
def move_colony(
    own_problem: Problem,
    own_plan: Plan,
    donors_plan: Plan,
    rows: Colony,
    params: MoveParams,
    peers: Peers,
    energy: int,
) -> int:
    """Spend the colony's energy; return the moves made. The two plans are room to work."""
    problem, colony = reference(own_problem), reference(rows)
    plan, donor = reference(own_plan), reference(donors_plan)
    life, moves = colony.life, 0
    allowed = energy - life.debt
    if life.age < 1 or life.best_cost == math.inf:
        moves = _grow_up(problem, plan, colony, params, peers.youth, max(allowed, 0))
    if moves < allowed and life.best_cost < math.inf and not problem.scalars.region:
        moves += _perturb_often(
            problem,
            plan,
            donor,
            colony,
            params,
            peers,
            allowed - moves,
            max(energy, LEAST_ALLOWANCE),
        )
    life.age += moves / peers.youth
    life.debt = max(moves - allowed, 0)
    return moves


@spliced
def _grow_up(
    problem: Problem, plan: Plan, colony: Colony, params: MoveParams, youth: int, energy: int
) -> int:
    """Take the youth's one long annealing a stretch further; it lasts until a plan is feasible."""
    life, focus = colony.life, len(problem.customers)
    read_cells(problem, plan, colony.current)
    if plan.weights[LOAD] == 0:  # it is newborn
        reset_weights(problem, plan)
        if problem.has.optional:
            _take_up_all(problem, plan, colony)
    for depot, is_open in enumerate(colony.depot_set):
        if is_open != plan.depots[depot].open:
            toggle(problem, plan, depot)
    scale_weights(plan, STRICT)
    construct(problem, plan, colony.rng)
    scale_weights(plan, 1 / STRICT)
    copy(problem.customers, plan.focus)
    moves = min(energy, int((1 - life.age) * youth) + 1) if life.age < 1 else energy
    rough = problem.scalars.roughness * (not problem.scalars.region)
    hottest = life.first_friction * (1 + rough)
    fall = max(params.last_friction, min(FROZEN * rough, hottest)) / hottest
    first = hottest * fall ** min(life.age, 1)
    last = hottest * fall ** min(life.age + moves / youth, 1)
    anneal(problem, plan, colony, params, focus, True, moves, (first, last))
    write_cells(problem, plan, colony.current)
    for depot, use in enumerate(plan.depots):
        colony.depot_set[depot] = use.open
    return moves


@inlined
def _take_up_all(problem: Problem, plan: Plan, colony: Colony) -> None:
    """Offer every skipped customer a place: at any loss if there is no route to join yet."""
    if plan.totals.removed == 0 and not problem.scalars.region:
        note_best(problem, plan, colony)  # a given plan must not be lost
    if plan.totals.vehicles == 0:
        plan.move.discount = problem.scalars.ceiling * problem.scalars.customers
    for customer in problem.customers:
        if plan.route_of[customer] == SKIPPED:
            take_up(problem, plan, customer)


@spliced
def _perturb_often(
    problem: Problem,
    plan: Plan,
    donor: Plan,
    colony: Colony,
    params: MoveParams,
    peers: Peers,
    energy: int,
    longest: int,
) -> int:
    """Perturb a grown colony, but take back a gain that brings it too near a fitter one."""
    life, margin, moves = colony.life, PRECISION * problem.scalars.arc, 0
    copy(colony.best, colony.current)
    while moves < energy:
        before, neighbour = life.best_cost, peers.cells[_tournament(peers.awake, colony.rng)]
        moves += 1 + perturb(problem, plan, donor, colony, params, neighbour, longest)
        if life.best_cost < before:
            read_cells(problem, plan, colony.best)
            if is_near_a_peer(problem, plan, peers, life.best_cost + margin):
                life.best_cost = before
                copy(colony.current, colony.best)
            else:
                copy(colony.best, colony.current)
    read_cells(problem, plan, colony.best)
    life.near_copy = is_near_a_peer(problem, plan, peers, life.best_cost - margin)
    return moves


@inlined
def _tournament(ranked: Array, rng: Stream) -> int:
    return int(ranked[min(below(rng, len(ranked)), below(rng, len(ranked)))])
