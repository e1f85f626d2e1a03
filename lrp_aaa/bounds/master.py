"""The linear program of one node, over the trips that have been found so far."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from lrp_aaa.bounds.labels import Array
from lrp_aaa.bounds.model import Model, Row
from lrp_aaa.bounds.prices import Rows
from lrp_aaa.bounds.trips import Trips


class Master(ABC):
    """The columns are the variables and then the trips. The solution follows each change of shape.

    Attributes:
        size: About what a plan costs.
        tolerance: A reduced cost that counts as zero.
        value, error: The solution's cost, and about how far that may be from the least.
        variables, amounts, duals: The solution: of the variables, the trips and the rows.
        basis: What a solver needs to go on from the solution, if anything.
    """

    value = error = 0.0
    basis: Any = None

    def __init__(self, model: Model, size: float) -> None:
        self.model, self.size, self.tolerance = model, size, 1e-10 * size
        self.trips, self._rows = Trips.joined([]), list[Row]()
        self.variables: Array = np.zeros(model.n_variables)
        self.amounts: Array = np.zeros(0)
        self.duals: Array = np.zeros(0)

    @cached_property
    def rows(self) -> Rows:
        """The rows as they are now."""
        return Rows(self.model, self._rows)

    @abstractmethod
    def solve(self) -> None:
        """Find the solution, or come nearer to it."""

    def set_variables(self, lower: Array, upper: Array, penalties: Array) -> None:
        """Bound the variables, and give the artificial ones a price and no upper bound."""
        first = self.model.artificials[0]
        self._costs, self._lower = np.r_[self.model.costs[:first], penalties], lower
        self._upper = np.r_[upper[:first], np.full(len(penalties), np.inf)]

    def add_rows(self, rows: Sequence[Row]) -> None:
        """Add some rows at the end."""
        self._rows, self.duals = [*self._rows, *rows], np.pad(self.duals, (0, len(rows)))
        vars(self).pop("rows", None)

    def keep_rows(self, kept: Array) -> None:
        """Drop all rows but those of a mask."""
        self._rows = [one for one, stays in zip(self._rows, kept.tolist(), strict=True) if stays]
        self.duals = self.duals[kept]
        vars(self).pop("rows", None)

    def add_trips(self, trips: Trips) -> None:
        """Add some columns at the end."""
        self.trips = Trips.joined([self.trips, trips])
        self.amounts = np.pad(self.amounts, (0, trips.size))

    def keep_trips(self, kept: Array) -> None:
        """Drop all trips but those of a mask."""
        self.trips, self.amounts = self.trips.take(kept), self.amounts[kept]

    def flows(self) -> Array:
        """Return the solution's value of every feature."""
        used = self.amounts > 0
        flows: Array = self.trips.take(used).features(self.model).T @ self.amounts[used]
        flows[: self.model.n_variables] = self.variables
        return flows
