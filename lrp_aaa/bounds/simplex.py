"""Solve a node's program exactly, with HiGHS, which keeps its basis as the program changes."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import highspy
import numpy as np

from lrp_aaa.bounds.labels import Array
from lrp_aaa.bounds.master import Master
from lrp_aaa.bounds.model import Model, Row
from lrp_aaa.bounds.prices import Rows
from lrp_aaa.bounds.trips import Trips

_PRIMAL, _DUAL = 4, 1  # HiGHS's simplex strategies
_PIVOTS, _TRIAL_PIVOTS = 1_000, 60  # between two looks at the clock, and to judge a branch
_PLAN_COST, _DEAREST = 1e4, 1e10  # in the solver's units


class UnsolvedError(Exception):
    """HiGHS could not solve a program. The node keeps the bound that it has."""


class Simplex(Master):
    """`check` raises an exception when it is time to stop."""

    def __init__(self, model: Model, size: float, check: Callable[[], None]) -> None:
        super().__init__(model, size)
        self._scale, self._check = 2.0 ** round(math.log2(_PLAN_COST / size)), check
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        self._highs.addVars(model.n_variables, model.lower, model.upper)
        self._strategy = _DUAL

    @property
    def basis(self) -> Any:
        """HiGHS's own, for a program with the same rows and columns."""
        return self._highs.getBasis()

    @basis.setter
    def basis(self, basis: Any) -> None:
        if basis is not None:
            self._highs.setBasis(basis)

    def set_variables(self, lower: Array, upper: Array, penalties: Array) -> None:
        super().set_variables(lower, upper, penalties)
        places = np.arange(len(lower), dtype=np.int32)
        self._highs.changeColsCost(len(places), places, self._scaled(self._costs))
        self._highs.changeColsBounds(len(places), places, lower, self._upper)

    def add_rows(self, rows: Sequence[Row]) -> None:
        new, self._strategy = Rows(self.model, rows), _DUAL
        self._highs.addRows(len(rows), new.lower, new.upper, *_entries(new.columns(self.trips).T))
        super().add_rows(rows)

    def keep_rows(self, kept: Array) -> None:
        if len(dropped := np.flatnonzero(~kept).astype(np.int32)):
            self._highs.deleteRows(len(dropped), dropped)
            super().keep_rows(kept)

    def add_trips(self, trips: Trips) -> None:
        limits = np.zeros(trips.size), np.full(trips.size, np.inf)
        entries = _entries(self.rows.coefficients(trips))
        self._highs.addCols(trips.size, self._scaled(trips.cost), *limits, *entries)
        super().add_trips(trips)

    def keep_trips(self, kept: Array) -> None:
        if len(dropped := np.flatnonzero(~kept).astype(np.int32)):
            self._highs.deleteCols(len(dropped), dropped + np.int32(self.model.n_variables))
            super().keep_trips(kept)

    def solve(self) -> None:
        status, failures = highspy.HighsModelStatus, 0
        while (ending := self._run(_PIVOTS)) != status.kOptimal:
            if ending != status.kIterationLimit:
                if (failures := failures + 1) > 1:
                    raise UnsolvedError
                self._highs.clearSolver()
                self._strategy = _DUAL
        self._strategy, solution = _PRIMAL, self._highs.getSolution()
        self.value = self._highs.getObjectiveValue() / self._scale
        self.variables, self.amounts = np.split(np.array(solution.col_value), [len(self._costs)])
        self.duals = np.array(solution.row_dual) / self._scale

    def values_with(self, rows: Sequence[Row]) -> list[float]:
        """Return about what the program is worth with each of some rows, with no new trips."""
        new, basis, values = Rows(self.model, rows), self.basis, []
        matrix, last = new.columns(self.trips).T.tocsr(), np.array([len(self._rows)], np.int32)
        self._strategy = _DUAL
        for place in range(len(rows)):
            own = slice(place, place + 1)
            self._highs.addRows(1, new.lower[own], new.upper[own], *_entries(matrix[own]))
            self._run(_TRIAL_PIVOTS)
            values.append(self._highs.getObjectiveValue() / self._scale)
            self._highs.deleteRows(1, last)
            self.basis = basis
        return values

    def _run(self, pivots: int) -> Any:
        self._check()
        self._highs.setOptionValue("simplex_strategy", self._strategy)
        self._highs.setOptionValue("simplex_iteration_limit", pivots)
        self._highs.run()
        return self._highs.getModelStatus()

    def _scaled(self, costs: Array) -> Array:
        return (costs * self._scale).clip(-_DEAREST, _DEAREST)


def _entries(matrix: Any) -> tuple[int, Array, Array, Array]:
    rows = matrix.tocsr()
    rows.sum_duplicates()
    starts, places = rows.indptr[:-1].astype(np.int32), rows.indices.astype(np.int32)
    return rows.nnz, starts, places, rows.data.astype(float)
