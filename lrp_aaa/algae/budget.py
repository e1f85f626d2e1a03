"""How long a run may search, and how much of that it has used."""

import math
from dataclasses import dataclass
from numbers import Integral, Real

from lrp_aaa.problem.errors import InputError


@dataclass(frozen=True)
class Budget:
    """Iterations, a time in seconds, or evaluations; the first to run out ends the search."""

    iterations: int | None = None
    time_limit: float | None = None
    evaluations: int | None = None

    def __post_init__(self) -> None:
        count, seconds = self.iterations, self.time_limit
        if count is not None and not (isinstance(count, Integral) and count >= 0):
            raise InputError(f"the iterations must be a whole number from 0 up, not {count}")
        if seconds is not None and not (isinstance(seconds, Real) and 0 < seconds < math.inf):
            raise InputError(f"the time limit must be a number of seconds above 0, not {seconds}")

    def fraction_used(self, iteration: int, seconds: float, evaluations: int = 0) -> float:
        """Return how far a run is after `iteration` iterations; 1 means that it is over."""
        used = 0.0
        if self.iterations is not None:
            used = iteration / self.iterations if self.iterations else 1.0
        if self.time_limit is not None:
            used = max(used, seconds / self.time_limit)
        if self.evaluations is not None:
            used = max(used, evaluations / self.evaluations)
        return min(used, 1.0)
