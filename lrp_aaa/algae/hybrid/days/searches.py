"""One day's search from one set of depots, which can be put down and taken up in any process."""

import math
from dataclasses import replace

import numpy as np

from lrp_aaa.algae.algorithm import Variant
from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.hybrid.cells import BLANK
from lrp_aaa.algae.hybrid.life_cycle import Hybrid, blank_state
from lrp_aaa.algae.hybrid.pace import is_small_mixed_fleet, shortest_youth
from lrp_aaa.algae.hybrid.params import HybridParams
from lrp_aaa.algae.hybrid.problem.problem import bind
from lrp_aaa.algae.hybrid.problem.tabulate import tabulate
from lrp_aaa.algae.state import Array
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.servable import require_servable
from lrp_aaa.problem.solution import Solution

LONGEST_YOUTH = 0.95  # of a search that is too short for more than one annealing


class DaySearch:
    """The hybrid on one day's orders. The depots are open and cost nothing.

    Raises:
        InputError: If these depots plainly cannot serve the day.
    """

    def __init__(
        self,
        instance: Instance,
        variant: Variant,
        params: HybridParams,
        job: tuple[int, Array],
        moves: float,
        seed: int,
    ) -> None:
        day, depot_set = job
        part = instance.on(day).keeping(depot_set)
        self.part = part.replace(
            opening_costs=0, must_open=part.depot_ids, min_depots=None, max_depots=None
        )
        require_servable(self.part)
        tables, m = tabulate(self.part, variant), instance.n_depots
        problem = bind(tables)
        youths = max(moves, 1) / shortest_youth(
            problem.scalars, mixed=is_small_mixed_fleet(problem)
        )
        params = replace(
            params,
            colonies=min(max(int(params.youth * youths), 1), params.colonies),
            youth=max(params.youth, min(1 / youths, LONGEST_YOUTH)),
        )
        self.hybrid = Hybrid(tables, Hybrid.allocate(tables, params, seed), params)
        customers = m + instance.customers_on(day)
        self._sites = np.r_[np.flatnonzero(depot_set), customers, m + instance.n_customers]

    @property
    def moves(self) -> int:
        """The moves that it has made."""
        return int(self.hybrid.state["evaluations"].sum())

    def begin(self, initial: Solution | None) -> None:
        """Make the first plans."""
        self.hybrid.populate(self.part, initial)

    def advance(self, until: float, total: float) -> None:
        """Search until about so many of its `total` moves are made."""
        hybrid, budget = self.hybrid, Budget(evaluations=math.ceil(total))
        while self.moves < total:
            hybrid.prepare(budget, 1, 0.0)
            hybrid.move(np.arange(hybrid.params.colonies))
            hybrid.evolve()
            if self.moves + hybrid.colonies.pace["moves"] / 2 >= until:
                break

    def best(self) -> tuple[Array, float, bool]:
        """Return its best cells, in the whole instance's numbers, their cost and feasibility."""
        state = self.hybrid.state
        cells, cost = state["best_cells"], state["best_cost"].item()
        if not (is_feasible := cost < math.inf):
            cells, cost = (state[name][state["fitness"].argmin()] for name in ("cells", "costs"))
        return np.where(cells > BLANK, self._sites[cells.clip(0)], cells), cost, is_feasible

    def save(self, row: Array) -> None:
        """Write the state into a row of bytes."""
        parts = [array.reshape(-1).view(np.uint8) for array in self.hybrid.state.values()]
        np.concatenate(parts, out=row[: sum(map(len, parts))])

    def load(self, row: Array) -> None:
        """Undo `save`."""
        for array in self.hybrid.state.values():
            array.reshape(-1).view(np.uint8)[:], row = row[: array.nbytes], row[array.nbytes :]


def state_bytes(instance: Instance, orders: int, params: HybridParams) -> int:
    """Return the room that `DaySearch.save` needs for a day with up to so many orders."""
    sizes = orders, len(instance.site_ids), len(instance.vehicle_types)
    return sum(array.nbytes for array in blank_state(*sizes, params.colonies, 0).values())
