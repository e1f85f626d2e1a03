"""What a colony carries from one iteration to the next, and the parameters that all share."""

from typing import Any, NamedTuple

import numpy as np

from lrp_aaa.algae.hybrid.plan.encoding import write_cells
from lrp_aaa.algae.hybrid.plan.plan import Plan, cost, is_feasible
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.algae.streams import Stream
from lrp_aaa.jit.compiler import inlined

PRECISION = 1e-7  # of a typical arc; costs that are closer count as equal
# Annealing tends to keep one route too many. So two young colonies in three add a cost to each
# vehicle, of so many times the friction, which falls to almost nothing as they cool.
SURCHARGES = (10.0, 0.0, 20.0)

LIFE = np.dtype(
    [
        ("age", "f8"),  # its moves, in units of a youth: from 1 on it is grown
        ("first_friction", "f8"),
        ("best_cost", "f8"),  # infinite until it has been feasible
        ("debt", "i8"),  # moves made ahead of its energy, to finish a perturbation
        ("near_copy", "?"),  # it is too like a fitter colony
    ],
    align=True,
)


class Colony(NamedTuple):
    """One colony's rows of the state."""

    life: Any  # a LIFE record
    current: Array  # the cells where its youth's annealing stands, and later its last kept best
    best: Array  # its best feasible cells
    depot_set: Array  # the depots that are open in `current`, idle or not
    rng: Stream
    surcharge: float


class MoveParams(NamedTuple):
    """The parameters that the kernels need."""

    removals: float
    last_friction: float
    takeover: float


def colony_of(state: Arrays, colony: int) -> Colony:
    """Gather a colony's rows."""
    names = ("lives", "currents", "bests", "depot_sets", "streams")
    life, current, best, depot_set, rng = (state[name][colony] for name in names)
    return Colony(life, current, best, depot_set, rng, SURCHARGES[colony % len(SURCHARGES)])


@inlined
def note_best(problem: Problem, plan: Plan, colony: Colony) -> bool:
    """Remember the plan if it is the colony's best so far, and say whether it is."""
    life = colony.life
    is_best = is_feasible(plan) and cost(plan) < life.best_cost - PRECISION * problem.scalars.arc
    if is_best:
        life.best_cost = cost(plan)
        write_cells(problem, plan, colony.best)
    return bool(is_best)
