"""The linear program of one node, over the trips that have been found so far.

HiGHS only suggests duals. `Prices` works out what they prove, which holds for any duals at all, so
no bound rests on the solver's tolerances.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import highspy
import numpy as np
from scipy.sparse import csr_array, vstack

from lrp_aaa.bounds.labels import WORD_BYTES, Array, reduce_costs
from lrp_aaa.bounds.model import Model, Row
from lrp_aaa.bounds.trips import Trips

_PRIMAL, _DUAL = 4, 1  # HiGHS's simplex strategies
_PIVOTS = 2_000  # between two looks at the clock
_PLAN_COST, _DEAREST = 1e4, 1e10  # in the solver's units
_BYTE_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0, bitorder="little")


class UnsolvedError(Exception):
    """HiGHS could not solve a program. The node keeps the bound that it has."""


def packed(flags: Array) -> Array:
    """Return each row of a table of flags as words of bits."""
    words = -(-flags.shape[1] // (8 * WORD_BYTES))
    wide = np.zeros((len(flags), words * 8 * WORD_BYTES), bool)
    wide[:, : flags.shape[1]] = flags
    whole = np.zeros((len(flags), words, 8), np.uint8)
    used = np.packbits(wide, axis=1, bitorder="little")
    whole[:, :, :WORD_BYTES] = used.reshape(len(flags), words, WORD_BYTES)
    return whole.view("<i8")[:, :, 0].astype(np.int64)


class Rows:
    """Some rows as matrices."""

    def __init__(self, model: Model, rows: Sequence[Row]) -> None:
        self.model, self.all = model, list(rows)
        self.lower, self.upper = np.array([(one.lower, one.upper) for one in rows], float).T.copy()
        starts = np.cumsum([0, *(len(one.features) for one in rows)])
        entries = (np.concatenate([one[part] for one in rows]) for part in (1, 0))
        self.matrix = csr_array((*entries, starts), (len(rows), model.n_features))
        self.by_feature = self.matrix.T.tocsr()
        self.subsets = np.flatnonzero([one.members is not None for one in rows])
        self.members, self.remembers = np.zeros((2, model.n_orders + 1, len(self.subsets)), bool)
        for column, place in enumerate(self.subsets):
            self.members[rows[place].members, column] = True
            self.remembers[rows[place].remembers, column] = True

    def coefficients(self, trips: Trips) -> Any:
        """Return a sparse row for each trip, with a column for each of these rows."""
        found = trips.features(self.model) @ self.by_feature
        if not len(self.subsets):
            return found
        odd = np.zeros((trips.size, len(self.subsets)), bool)
        pairs = np.zeros(odd.shape, np.int16)
        for orders in trips.orders(self.model).T:
            odd &= self.remembers[orders]
            pairs += odd & self.members[orders]
            odd ^= self.members[orders]
        own = csr_array(pairs)
        return found + csr_array((own.data, self.subsets[own.indices], own.indptr), found.shape)


class Prices:
    """Duals, as the prices of features and the penalties of subset-row cuts."""

    def __init__(self, rows: Rows, duals: Array) -> None:
        self.rows, self.model = rows, rows.model
        sides = np.where(duals > 0, rows.lower, rows.upper)
        self.duals = np.where(np.isfinite(sides), duals, 0)
        self._paid = self.duals * np.where(np.isfinite(sides), sides, 0)
        self.features: Array = rows.matrix.T @ self.duals
        self.of_variables = self.model.costs - self.features[: self.model.n_variables]

    def bound(self, lower: Array, upper: Array) -> float:
        """Return what any plan within these bounds costs, less its trips' reduced costs."""
        terms = np.r_[self._paid, np.minimum(self.of_variables * lower, self.of_variables * upper)]
        return math.fsum(terms) - 1e-12 * float(np.abs(terms).sum() + np.abs(self.duals).sum())

    @cached_property
    def cuts(self) -> tuple[Array, Array, Array]:
        """The subset-row cuts that have a price: their bits by order, and their penalties."""
        penalties = -self.duals[self.rows.subsets]
        priced = penalties > 0
        remembers, flips = (packed(t[:, priced]) for t in (self.rows.remembers, self.rows.members))
        by_bit = np.zeros(flips.shape[1] * 8 * WORD_BYTES)
        by_bit[: priced.sum()] = penalties[priced]
        return remembers, flips, by_bit.reshape(-1, 8) @ _BYTE_BITS

    def of_trips(self, trips: Trips) -> Array:
        """Return the reduced costs of some trips."""
        places = self.model.places[trips.graph]
        totals = places[:, 0] + places[:, 2]
        costs: Array = trips.cost - trips.spent[:, 0] * self.features[totals]
        costs -= trips.spent[:, 1] * self.features[totals + 1]
        reduce_costs(trips.stops, places, self.features, self.cuts, costs)
        return costs


class Master:
    """HiGHS with the variables and then the trips as columns. It keeps its basis as they change.

    `size` is about what a plan costs, and `check` raises an exception when it is time to stop.
    """

    def __init__(
        self, model: Model, rows: Sequence[Row], size: float, check: Callable[[], None]
    ) -> None:
        self.model, self.trips, self._check = model, Trips.joined([]), check
        self._scale = 2.0 ** round(math.log2(_PLAN_COST / size))
        self.tolerance = 1e-6 / self._scale  # a reduced cost that HiGHS takes for zero
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
        options = {"output_flag": False, "presolve": "off", "simplex_iteration_limit": _PIVOTS}
        for name, value in options.items():
            self._highs.setOptionValue(name, value)
        self._highs.addVars(model.n_variables, model.lower, model.upper)
        self._strategy, self._rows = _DUAL, list[Row]()
        self.add_rows(rows)

    @cached_property
    def rows(self) -> Rows:
        """The rows as they are now."""
        return Rows(self.model, self._rows)

    @property
    def basis(self) -> Any:
        """Where the simplex method stands, for a program with the same rows and columns."""
        return self._highs.getBasis()

    @basis.setter
    def basis(self, basis: Any) -> None:
        self._highs.setBasis(basis)

    def set_variables(self, lower: Array, upper: Array, penalties: Array) -> None:
        """Bound the variables, and give the artificial ones a price and no upper bound."""
        model, first = self.model, self.model.artificials[0]
        places = np.arange(model.n_variables, dtype=np.int32)
        costs = self._scaled(np.r_[model.costs[:first], penalties])
        self._highs.changeColsCost(len(places), places, costs)
        self._highs.changeColsBounds(
            len(places), places, lower, np.where(places < first, upper, np.inf)
        )

    def add_rows(self, rows: Sequence[Row]) -> None:
        """Add some rows at the end."""
        if rows:
            new = Rows(self.model, rows)
            parts = new.by_feature[: self.model.n_variables], new.coefficients(self.trips)
            self._highs.addRows(len(rows), new.lower, new.upper, *_entries(vstack(parts).T))
            self._set_rows([*self._rows, *rows])

    def keep_rows(self, kept: Array) -> None:
        """Drop all rows but those of a mask."""
        if len(dropped := np.flatnonzero(~kept).astype(np.int32)):
            self._highs.deleteRows(len(dropped), dropped)
            self._set_rows([one for one, stays in zip(self._rows, kept, strict=True) if stays])

    def add_trips(self, trips: Trips) -> None:
        """Add some columns at the end."""
        limits = np.zeros(trips.size), np.full(trips.size, np.inf)
        entries = _entries(self.rows.coefficients(trips))
        self._highs.addCols(trips.size, self._scaled(trips.cost), *limits, *entries)
        self.trips = Trips.joined([self.trips, trips])

    def keep_trips(self, kept: Array) -> None:
        """Drop all trips but those of a mask."""
        if len(dropped := np.flatnonzero(~kept).astype(np.int32)):
            self._highs.deleteCols(len(dropped), dropped + np.int32(self.model.n_variables))
            self.trips = self.trips.take(kept)

    def solve(self) -> None:
        """Set `value`, `variables`, the trips' `amounts` and `reduced` costs, and the `duals`."""
        status, failures = highspy.HighsModelStatus, 0
        self._highs.setOptionValue("simplex_strategy", self._strategy)
        while self._run() != status.kOptimal:
            if self._highs.getModelStatus() != status.kIterationLimit:
                if (failures := failures + 1) > 1:
                    raise UnsolvedError
                self._highs.clearSolver()
                self._highs.setOptionValue("simplex_strategy", _DUAL)
        self._strategy = _PRIMAL
        solution, split = self._highs.getSolution(), [self.model.n_variables]
        self.value: float = self._highs.getObjectiveValue() / self._scale
        self.variables, self.amounts = np.split(np.array(solution.col_value), split)
        self.reduced = np.array(solution.col_dual)[split[0] :] / self._scale
        self.duals = np.array(solution.row_dual) / self._scale
        self.activities = np.array(solution.row_value)

    def flows(self) -> Array:
        """Return the solution's value of every feature."""
        used = self.amounts > 0
        flows: Array = self.trips.take(used).features(self.model).T @ self.amounts[used]
        flows[: self.model.n_variables] = self.variables
        return flows

    def values_with(self, rows: Sequence[Row]) -> list[float]:
        """Return about what the program is worth with each of some rows, with no new trips."""
        new, basis, values = Rows(self.model, rows), self.basis, []
        parts = new.by_feature[: self.model.n_variables], new.coefficients(self.trips)
        matrix, last = vstack(parts).T.tocsr(), np.array([len(self._rows)], np.int32)
        self._highs.setOptionValue("simplex_strategy", _DUAL)
        self._highs.setOptionValue("simplex_iteration_limit", 100)
        for place in range(len(rows)):
            own = slice(place, place + 1)
            self._highs.addRows(1, new.lower[own], new.upper[own], *_entries(matrix[own]))
            self._run()
            values.append(self._highs.getObjectiveValue() / self._scale)
            self._highs.deleteRows(1, last)
            self.basis = basis
        self._highs.setOptionValue("simplex_iteration_limit", _PIVOTS)
        return values

    def _run(self) -> Any:
        self._check()
        self._highs.run()
        return self._highs.getModelStatus()

    def _scaled(self, costs: Array) -> Array:
        return (costs * self._scale).clip(-_DEAREST, _DEAREST)

    def _set_rows(self, rows: list[Row]) -> None:
        self._rows, self._strategy = rows, _DUAL
        vars(self).pop("rows", None)


def _entries(matrix: Any) -> tuple[int, Array, Array, Array]:
    rows = matrix.tocsr()
    rows.sum_duplicates()
    starts, places = rows.indptr[:-1].astype(np.int32), rows.indices.astype(np.int32)
    return rows.nnz, starts, places, rows.data.astype(float)
