"""The colonies of a problem by day: each is a set of depots, with its best plan for each day."""

from itertools import compress

import numpy as np

from lrp_aaa.algae.hybrid.cells import BLANK, day_starts, decode_day, encode
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.problem.checker import check, paid_depots
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution

DAY = np.dtype(
    [
        ("cost", "f8"),
        ("effort", "f8"),  # the moves an order of its longest search
        ("feasible", "?"),
        ("given", "?"),  # it is that of the initial plan
    ]
)
HOPELESS = 1e18  # the effort noted for a day that its depots plainly cannot serve


class Plans:
    """A view of the state. `days` prices the days in `cells`, and `trials` those in `found`."""

    def __init__(self, instance: Instance, state: Arrays) -> None:
        orders = instance.orders
        assert orders is not None
        self._instance, self._state, self._starts = instance, state, day_starts(instance)
        prices = orders.resolved("skip_costs", instance.skip_costs)
        self._unrouted = np.zeros(len(instance.days), DAY)
        self._unrouted["cost"] = np.bincount(orders.day, np.nan_to_num(prices, posinf=0))
        self._unrouted["feasible"] = np.bincount(orders.day, np.isinf(prices)) == 0

    def part(self, name: str, colony: int, day: int) -> Array:
        """Return one day of a colony's row of cells."""
        return self._state[name][colony, self._starts[day] : self._starts[day + 1]]

    def solution(self, colony: int, day: int) -> Solution:
        """Return a colony's plan for one day."""
        return decode_day(self._instance, self.part("cells", colony, day))

    def clear(self, colony: int) -> None:
        """Take a colony's routes away."""
        self._state["cells"][colony], self._state["days"][colony] = BLANK, self._unrouted
        self._state["fitness"][colony] = np.inf

    def forget_trials(self) -> None:
        """Make room for the next round's."""
        self._state["trials"][:], self._state["found"][:] = (np.nan, 0, False, False), BLANK

    def give(self, colony: int, plan: Solution) -> None:
        """Let a colony have the days of a plan that its depots can drive."""
        allowed = set(compress(self._instance.depot_ids, self._state["depot_sets"][colony]))
        self._state["found"][colony] = encode(self._instance, plan)
        for day, (_, _, verdict) in enumerate(check(self._instance, plan).days):
            if verdict.feasible and all(route.depot in allowed for route in verdict.schedules):
                cost = verdict.cost - verdict.opening_cost
                self._state["trials"][colony, day] = cost, 0, True, True

    def note(self, colony: int, day: int, best: tuple[Array, float, bool], effort: float) -> None:
        """Write what a search has found so far. Doing so again after a lost worker is harmless."""
        self.part("found", colony, day)[:] = best[0]
        self._state["trials"][colony, day] = best[1], effort, best[2], False

    def note_unservable(self, colony: int, day: int) -> None:
        """Write that a day needs no search."""
        self.part("found", colony, day)[:] = BLANK
        self._state["trials"][colony, day] = self._unrouted["cost"][day], HOPELESS, False, False

    def update(self, colony: int) -> None:
        """Take the days that were found if they are better, and price the colony."""
        state, instance = self._state, self._instance
        days, trials, cells = (state[name][colony] for name in ("days", "trials", "cells"))
        is_better = ~days["feasible"] | trials["feasible"] & (trials["cost"] < days["cost"])
        efforts = np.maximum(days["effort"], trials["effort"])
        for day in np.flatnonzero(is_better & ~np.isnan(trials["cost"])).tolist():
            self.part("cells", colony, day)[:] = self.part("found", colony, day)
            days[day] = trials[day]
        days["effort"] = efforts
        used = np.unique(cells[(cells >= 0) & (cells < instance.n_depots)]).tolist()
        paid = paid_depots(instance, [instance.depot_ids[depot] for depot in used])
        state["used"][colony] = np.isin(instance.depot_ids, paid)
        cost = instance.opening_costs[state["used"][colony]].sum() + days["cost"].mean()
        lacking = np.count_nonzero(~days["feasible"])
        # The colony with the fewest days to mend is the fittest, whatever its cost.
        fitness = cost + lacking * 1e3 * (1 + state["ceiling"].item())
        is_fed = fitness < state["fitness"][colony]
        state["starvation"][colony] = 0 if is_fed else state["starvation"][colony] + 1
        state["costs"][colony], state["fitness"][colony] = cost, fitness
        state["feasible"][colony] = not lacking
        if not lacking and cost < state["best_cost"][0]:
            state["best_cost"][0], state["best_cells"][:] = cost, cells
