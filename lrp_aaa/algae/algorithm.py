"""What an algorithm offers the runner, which need not know which one it is running."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.params import Params
from lrp_aaa.algae.state import Arrays
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.solution import Solution

P = TypeVar("P", bound=Params)
Variant = tuple[tuple[str, float], ...]
"""A way to compile kernels, named by the arguments with which a textbook `Instance` needs it."""


class Algorithm(ABC, Generic[P]):
    """A life cycle over arrays that the caller owns, and may place in shared memory.

    An iteration is `prepare`, then `move` for every colony, in any order and any process, then
    `evolve`. An object holds only scratch space: all that matters is in `state`.
    """

    moved: ClassVar[tuple[str, ...]]
    """The state arrays that `move` writes, each only in the moving colony's row.

    Their rows are the units of work, and so need not be colonies. `move` may write other arrays
    only if doing it again, after a lost worker, gives the same.
    """

    def __init__(self, tables: Arrays, state: Arrays, params: P) -> None:
        self.tables = tables
        self.state = state
        self.params = params

    @staticmethod
    @abstractmethod
    def tabulate(instance: Instance, params: P) -> Arrays:
        """Return the problem as the kernels read it. These arrays never change."""

    @staticmethod
    @abstractmethod
    def allocate(tables: Arrays, params: P, seed: int) -> Arrays:
        """Return a blank state."""

    @abstractmethod
    def populate(self, instance: Instance, initial: Solution | None) -> None:
        """Make iteration 0. `initial` visits every customer once, but may break capacities."""

    def adopt(self, instance: Instance, plans: Sequence[Solution], best: Solution | None) -> None:
        """Begin, in place of `populate`, from a stored run whose state no longer fits.

        `plans` has one plan for each colony, and `best` is the best feasible one so far. The next
        `prepare` is told of the iterations and seconds that the stored run has spent.
        """
        start = best or min(plans, key=lambda plan: len(check(instance, plan).violations))
        self.populate(instance, start)

    @abstractmethod
    def prepare(self, budget: Budget, iteration: int, seconds: float) -> None:
        """Share out the energy, given the iterations and seconds that are already spent."""

    @abstractmethod
    def effort(self) -> Floats:
        """Estimate the seconds that each colony's move will take, to plan the workers by."""

    @abstractmethod
    def move(self, colonies: NDArray[np.int64]) -> None:
        """Move these colonies. Each sees the others as `prepare` left them."""

    @abstractmethod
    def evolve(self) -> None:
        """Grow, reproduce, adapt, and note the best feasible colony."""

    def converged(self) -> bool:
        """Say whether a stop rule of the algorithm's own has ended the run."""
        return False
