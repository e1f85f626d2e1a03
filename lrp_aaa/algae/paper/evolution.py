"""Lines 16 to 21 of Algorithm 1: growth, reproduction, adaptation and the stop rule's error."""

import math

from lrp_aaa.algae.buffers import copy
from lrp_aaa.algae.paper.population import ColonyArrays, assess, locate, move_cell, settle
from lrp_aaa.algae.paper.tables import PaperTables
from lrp_aaa.algae.state import Array
from lrp_aaa.algae.streams import uniform
from lrp_aaa.jit.compiler import inner, kernel
from lrp_aaa.problem.instance import Floats


@kernel
def evolve(
    problem: PaperTables,
    population: ColonyArrays,
    fitness_before: Floats,
    places: Array,
    adaptation_probability: float,
) -> float:
    """End an iteration; return how far the fitness has come from `fitness_before`."""
    _grow(population.sizes, population.fitness)
    smallest = _first_extreme(population.sizes, -1.0)
    _reproduce(population, smallest, _first_extreme(population.sizes, 1.0))
    rng = population.streams[len(population.streams) - 1]
    if uniform(rng) < adaptation_probability:
        starved = _first_extreme(population.starvation, 1.0)
        _adapt(population.cells[starved], population.cells[smallest], places, uniform(rng))
        settle(population, starved, assess(problem, population, starved))
    return _error(fitness_before, population.fitness)


@inner
def _grow(sizes: Floats, fitness: Floats) -> None:
    for colony in range(len(sizes)):
        sizes[colony] += sizes[colony] * fitness[colony] / (sizes[colony] + fitness[colony])


@inner
def _reproduce(population: ColonyArrays, smallest: int, largest: int) -> None:
    copy(population.cells[smallest], population.cells[largest])
    population.costs[largest] = population.costs[smallest]
    population.fitness[largest] = population.fitness[smallest]
    population.feasible[largest] = population.feasible[smallest]
    population.sizes[largest] = population.sizes[smallest]


@inner
def _adapt(cells: Array, model: Array, places: Array, fraction: float) -> None:
    locate(cells, places)
    for place in range(len(cells)):
        move_cell(cells, places, place, model[place], fraction)


@inner
def _error(before: Floats, after: Floats) -> float:
    total = 0.0
    for colony in range(len(before)):
        change = before[colony] - after[colony]
        total += change * change
    return math.sqrt(total)


@inner
def _first_extreme(values: Array, sign: float) -> int:
    """Return the first place of the largest value, or with a `sign` of -1 of the smallest."""
    found = 0
    for place in range(len(values)):
        if sign * values[place] > sign * values[found]:
            found = place
    return found
