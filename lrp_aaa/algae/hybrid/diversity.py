"""Keep colonies apart, since copies have nothing to give each other.

A colony must differ by some arcs from every fitter one, and by ever fewer as the budget runs out.
"""

from typing import NamedTuple

from lrp_aaa.algae.hybrid.cells import BLANK
from lrp_aaa.algae.hybrid.plan.plan import Plan, is_routed
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.state import Array
from lrp_aaa.jit.compiler import inlined, inner
from lrp_aaa.problem.instance import Floats


class Peers(NamedTuple):
    """The population as it was when the iteration began."""

    cells: Array
    fitness: Floats
    awake: Array  # the colonies that have energy, the fittest first
    youth: int  # the moves that it takes to grow up
    apart: int  # the arcs by which a colony must differ from a fitter one


@inner
def is_near_a_peer(problem: Problem, plan: Plan, peers: Peers, below: float) -> bool:
    """Say whether a whole plan is too like that of a colony whose fitness is `below` a value."""
    for peer in peers.awake:
        if peers.fitness[peer] < below and _is_near(problem, plan, peers.cells[peer], peers.apart):
            return True
    return False


@inlined
def _is_near(problem: Problem, plan: Plan, cells: Array, arcs: int) -> bool:
    """Say whether the plan lacks fewer than so many of the cells' arcs into customers."""
    depot, before = 0, 0
    for cell in cells:
        if cell == BLANK or arcs <= 0:
            break
        if cell == problem.scalars.sites:
            before = depot
        elif cell >= problem.scalars.depots:
            site = int(problem.numbers[cell])
            if is_routed(plan, site):
                stops, position = plan.stops[plan.route_of[site]], plan.position_of[site]
                arcs += stops[position - 1] == before or stops[position + 1] == before
            arcs, before = arcs - 1, site
        elif cell >= 0:
            depot = before = int(cell)
    return arcs > 0
