"""Iterations that wait in memory for the next checkpoint.

An iteration can take less time than a few numpy calls, so `add` only copies. Whole blocks of
iterations are then compared at once, and a colony is kept only when it has changed.
"""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from lrp_aaa.store.hdf5 import Array

WHEN_CHANGED = ("cells", "costs", "feasible")
EVERY_ITERATION = ("fitness", "sizes", "energy", "starvation")
COLONY_ROWS = "iterations/colony_rows"

_BLOCK_BYTES = 1 << 20  # stays in the processor's cache


class Batch:
    """Consecutive iterations, in the layout of a file."""

    def __init__(self, state: Mapping[str, Array]) -> None:
        self.iterations = 0
        self.nbytes = 0
        self._room = min(max(_BLOCK_BYTES // state["cells"].nbytes, 1), 256)
        # Row 0 of the block is the last iteration of the block before.
        self._block = {
            name: np.zeros((1 + self._room, *state[name].shape), state[name].dtype)
            for name in (*WHEN_CHANGED, *EVERY_ITERATION, "evaluations", "best_cost")
        }
        self._seconds: list[float] = []
        self._packed: defaultdict[str, list[Array]] = defaultdict(list)
        self._colonies = 0

    def add(self, state: Mapping[str, Array], seconds: float) -> None:
        """Note the population as it is now."""
        self._seconds.append(seconds)
        self.iterations += 1
        row = len(self._seconds)
        for name, block in self._block.items():
            block[row] = state[name]
        if row == self._room:
            self._pack()

    def datasets(self) -> dict[str, Array]:
        """Return the arrays by their names in a file."""
        if self._seconds:
            self._pack()
        return {name: np.concatenate(parts) for name, parts in self._packed.items()}

    def _pack(self) -> None:
        count = len(self._seconds)
        now = {name: block[1 : count + 1] for name, block in self._block.items()}
        changed = self._changed(now, count)
        packed = {
            **{f"colonies/{name}": now[name][changed] for name in WHEN_CHANGED},
            **{f"iterations/{name}": now[name].copy() for name in EVERY_ITERATION},
            COLONY_ROWS: self._number(changed),
            "iterations/seconds": np.array(self._seconds),
            "iterations/evaluations": now["evaluations"].sum(axis=1),
            "iterations/best_cost": now["best_cost"][:, 0].copy(),
        }
        for name, array in packed.items():
            self._packed[name].append(array)
            self.nbytes += array.nbytes
        for block in self._block.values():
            block[0] = block[count]
        self._seconds.clear()

    def _changed(self, now: Mapping[str, Array], count: int) -> Array:
        differs = {name: now[name] != self._block[name][:count] for name in WHEN_CHANGED}
        changed: Array = differs["cells"].any(axis=2) | differs["costs"] | differs["feasible"]
        if not self._colonies:
            changed[0] = True  # a file does not lean on the one before
        return changed

    def _number(self, changed: Array) -> Array:
        """Give each change the next row, and every other colony the row that it had."""
        rows = np.zeros(changed.shape, np.int64)
        if self._colonies:
            rows[0] = self._packed[COLONY_ROWS][-1][-1]
        first, self._colonies = self._colonies, self._colonies + int(np.count_nonzero(changed))
        rows[changed] = np.arange(first, self._colonies)
        return np.maximum.accumulate(rows)
