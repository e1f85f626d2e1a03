"""Lines 6 to 15 of Algorithm 1: each colony spends its energy on moves in three cells."""

import math

import numpy as np

from lrp_aaa.algae.paper.population import ColonyArrays, assess, locate, move_cell, settle, swap
from lrp_aaa.algae.paper.tables import PaperTables
from lrp_aaa.algae.state import Array
from lrp_aaa.algae.streams import below, uniform
from lrp_aaa.jit.compiler import inlined, kernel
from lrp_aaa.problem.instance import Floats


@kernel
def share_energy(sizes: Floats, energy: Floats) -> None:
    """Give the smallest colonies the most."""
    for colony in range(len(sizes)):
        energy[colony] = np.ceil(len(sizes) / sizes[colony])


@kernel
def swim(
    problem: PaperTables,
    population: ColonyArrays,
    neighbours: Array,
    colonies: Array,
    places: Array,
    shear_force: float,
    energy_loss: float,
) -> None:
    """Spend each colony's energy on helical moves; one that keeps none starves."""
    for colony in colonies:
        locate(population.cells[colony], places)
        friction = 1.5 * population.sizes[colony]  # what the paper's formula comes to
        energy, fed = population.energy[colony], False
        while energy >= 0:
            energy -= energy_loss / 2
            if _try_move(problem, population, neighbours, colony, places, shear_force - friction):
                fed = True
            else:
                energy -= energy_loss / 2
        if not fed:
            population.starvation[colony] += 1


@inlined
def _try_move(
    problem: PaperTables,
    population: ColonyArrays,
    neighbours: Array,
    colony: int,
    places: Array,
    force: float,
) -> bool:
    """Move three cells by equations 2.3 to 2.5, and undo that unless the fitness falls."""
    cells, rng = population.cells[colony], population.streams[colony]
    neighbour = neighbours[below(rng, len(neighbours))]
    first, second, third = below(rng, len(cells)), below(rng, len(cells)), below(rng, len(cells))
    rho, alpha, beta = 2 * uniform(rng) - 1, math.tau * uniform(rng), math.tau * uniform(rng)
    with_first = move_cell(cells, places, first, neighbour[first], force * rho)
    with_second = move_cell(cells, places, second, neighbour[second], force * math.cos(alpha))
    with_third = move_cell(cells, places, third, neighbour[third], force * math.sin(beta))

    score = assess(problem, population, colony)
    if score[1] < population.fitness[colony]:
        settle(population, colony, score)
        return True
    swap(cells, places, third, with_third)
    swap(cells, places, second, with_second)
    swap(cells, places, first, with_first)
    return False
