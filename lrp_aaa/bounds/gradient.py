"""Solve a node's program roughly, by primal-dual hybrid gradient steps.

While depots may open in part, the program has a row for each customer and depot, and very many
best duals. The simplex method jumps between the most extreme of these, so that column generation
hardly gets anywhere. Gradient steps move the duals no farther than the new trips ask for.

The step sizes are those of Pock and Chambolle (2011), and the pull towards the starting point is
that of Lu and Yang (2024).
"""

import numpy as np

from lrp_aaa.bounds.labels import Array
from lrp_aaa.bounds.master import Master
from lrp_aaa.bounds.prices import Prices
from lrp_aaa.jit.compiler import inlined, kernel

_STEPS = 300
_WEIGHT = 3  # of the duals' steps, in shares of a plan's cost for each order
_NOW, _START, _PACE, _LOWER, _UPPER, _OTHER = range(6)  # a column's cost, or a row's activity


class Gradient(Master):
    """Each `solve` takes some steps from the last solution."""

    def solve(self) -> None:
        rows, trips = self.rows, self.trips
        matrix, weight = rows.columns(trips), _WEIGHT * self.size / self.model.n_orders
        values, costs = np.r_[self.variables, self.amounts], np.r_[self._costs, trips.cost]
        limits = (
            np.pad(self._lower, (0, trips.size)),
            np.r_[self._upper, np.full(trips.size, np.inf)],
        )
        paces = 1 / (weight * abs(matrix).sum(axis=1).clip(1))
        columns = np.column_stack([values, values, paces, *limits, costs])
        paces = weight / abs(matrix).sum(axis=0).clip(1)
        duals = np.column_stack([self.duals, self.duals, paces, rows.lower, rows.upper, 0 * paces])
        entries = matrix.indptr.astype(np.int64), matrix.indices.astype(np.uint32), matrix.data
        _take_steps(*entries, columns, duals, _STEPS)
        values, self.duals = columns[:, _NOW].copy(), duals[:, _NOW].copy()
        self.variables, self.amounts = np.split(values, [len(self._costs)])
        self.value = float((costs * values).sum())
        upper = np.nan_to_num(self._upper, posinf=0)
        self.error = abs(self.value - Prices(rows, self.duals).bound(self._lower, upper))


@inlined
def _move(table: Array, place: int, new: float, step: int, is_last: bool) -> None:
    """Overshoot, and then pull back towards the start. The last step keeps bounds and signs."""
    far = 2 * new - table[place, _NOW]
    table[place, _NOW] = new if is_last else far + (table[place, _START] - far) / (step + 2)


@kernel
def _take_steps(
    first: Array, rows: Array, entries: Array, columns: Array, duals: Array, steps: int
) -> None:
    for step in range(steps):
        for column in range(len(columns)):
            cost = columns[column, _OTHER]
            for entry in range(first[column], first[column + 1]):
                cost -= entries[entry] * duals[rows[entry], _NOW]
            free = columns[column, _NOW] - columns[column, _PACE] * cost
            value = min(max(free, columns[column, _LOWER]), columns[column, _UPPER])
            ahead = 2 * value - columns[column, _NOW]
            if abs(ahead) > 1e-7:
                for entry in range(first[column], first[column + 1]):
                    duals[rows[entry], _OTHER] += entries[entry] * ahead
            _move(columns, column, value, step, step == steps - 1)
        for row in range(len(duals)):
            wanted = duals[row, _OTHER] - duals[row, _NOW] / duals[row, _PACE]
            short = min(max(wanted, duals[row, _LOWER]), duals[row, _UPPER]) - wanted
            _move(duals, row, duals[row, _PACE] * short, step, step == steps - 1)
            duals[row, _OTHER] = 0.0
