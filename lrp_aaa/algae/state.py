"""A run's whole state: a few named arrays, which are shared memory and checkpoint alike."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Arrays = dict[str, Array]


def new_state(colonies: int, length: int, seed: int, largest: int | None = None) -> Arrays:
    """Return the arrays that every algorithm has; it adds whatever else it carries.

    No cell is above `largest`, which is `length` by default.
    """
    cell = np.int16 if (largest or length) < 2**15 else np.int32
    return {
        "cells": np.zeros((colonies, length), cell),
        "costs": np.zeros(colonies),
        "fitness": np.zeros(colonies),  # the cost plus penalties
        "feasible": np.zeros(colonies, np.bool_),
        "sizes": np.ones(colonies),
        "energy": np.zeros(colonies),  # what each had at the start of the iteration
        "starvation": np.zeros(colonies, np.int32),
        "evaluations": np.zeros(colonies, np.int64),
        "streams": new_streams(colonies + 1, seed),  # the last serves the serial phases
        "best_cells": np.zeros(length, cell),
        "best_cost": np.full(1, np.inf),  # infinite until a feasible colony is seen
    }


def new_streams(count: int, seed: int) -> NDArray[np.uint64]:
    """Return `count` independent random streams, one a row.

    A row fills a cache line, so that workers do not contend for their neighbours' streams.
    """
    streams = np.zeros((count, 8), np.uint64)
    streams[:, 0] = np.random.SeedSequence(seed).generate_state(count, np.uint64)
    return streams
