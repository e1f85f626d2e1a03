"""The colonies as the kernels see them, and the ways in which a string changes."""

from typing import NamedTuple

import numpy as np

from lrp_aaa.algae.buffers import copy
from lrp_aaa.algae.paper.fitness import Score, evaluate
from lrp_aaa.algae.paper.tables import PaperTables
from lrp_aaa.algae.state import Array
from lrp_aaa.algae.streams import shuffle
from lrp_aaa.jit.compiler import inlined, inner, kernel
from lrp_aaa.problem.instance import Floats


class ColonyArrays(NamedTuple):
    """State arrays with a row for each colony."""

    cells: Array
    costs: Floats
    fitness: Floats
    feasible: Array
    sizes: Floats
    energy: Floats
    starvation: Array
    evaluations: Array
    streams: Array
    record_cells: Array  # the best feasible string that each colony has been
    record_costs: Floats


@kernel
def scatter(problem: PaperTables, population: ColonyArrays, given: int) -> None:
    """Shuffle all but the first `given` strings (Algorithm 2), and evaluate them all."""
    for colony in range(len(population.cells)):
        if colony >= given:
            shuffle(population.streams[colony], population.cells[colony])
        settle(population, colony, assess(problem, population, colony))


@inlined
def assess(problem: PaperTables, population: ColonyArrays, colony: int) -> Score:
    """Evaluate a colony's string, and count the evaluation."""
    population.evaluations[colony] += 1
    return evaluate(problem, population.cells[colony])


@inner
def settle(population: ColonyArrays, colony: int, score: Score) -> None:
    """Let a colony keep its string, whose score this is."""
    cost, population.fitness[colony], feasible = score
    population.costs[colony], population.feasible[colony] = cost, feasible
    if feasible and cost < population.record_costs[colony]:
        population.record_costs[colony] = cost
        copy(population.cells[colony], population.record_cells[colony])


@inlined
def locate(cells: Array, places: Array) -> None:
    """Note in `places` where each number lies in `cells`."""
    for place in range(len(cells)):
        places[cells[place]] = place


@inlined
def move_cell(cells: Array, places: Array, place: int, target: int, step: float) -> int:
    """Move a cell `step` of the way to `target`, and return the place that it swapped with.

    The new value is rounded and wrapped, so the string stays a permutation.
    """
    value = np.rint(cells[place] + (target - cells[place]) * step)
    # Friction has no bound, so a value can be too large for an integer.
    wrapped = int(value) % len(cells) if abs(value) < 2.0**62 else int(value % len(cells))
    other = int(places[wrapped])
    swap(cells, places, place, other)
    return other


@inlined
def swap(cells: Array, places: Array, one: int, other: int) -> None:
    """Exchange two cells, keeping `places` true."""
    cells[one], cells[other] = cells[other], cells[one]
    places[cells[one]], places[cells[other]] = one, other
