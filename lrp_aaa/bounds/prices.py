"""Rows as matrices, and what their duals prove.

The solvers only suggest duals. What `Prices` works out holds for any duals at all, so no bound
rests on a solver's tolerances.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array, vstack

from lrp_aaa.bounds.labels import WORD_BYTES, Array, reduce_costs
from lrp_aaa.bounds.model import Model, Row
from lrp_aaa.bounds.trips import Trips

_BYTE_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0, bitorder="little")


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
        for column, place in enumerate(self.subsets.tolist()):
            self.members[rows[place].members, column] = True
            self.remembers[rows[place].remembers, column] = True

    def columns(self, trips: Trips) -> Any:
        """Return the `coefficients` of the variables, and then those of some trips."""
        return vstack([self.by_feature[: self.model.n_variables], self.coefficients(trips)]).tocsr()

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
