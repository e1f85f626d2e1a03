"""Stored cells as plans, and how much plans differ."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.algae.state import Array
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.tours import legs, open_depots
from lrp_aaa.store.reader import StoredRun

_REMEMBERED_CELLS = 2_000_000


@dataclass(frozen=True, eq=False)
class DecodedPlan:
    """A solution, with the depots that it pays for and a number for each arc that it drives."""

    solution: Solution
    open_depots: tuple[int, ...]
    arcs: NDArray[np.int64]

    @property
    def days(self) -> int:
        """On how many days it has routes."""
        return len({route.day for route in self.solution.routes})


class Decoder:
    """Turn a run's cells into plans, and remember them, since most colonies seldom change."""

    def __init__(self, run: StoredRun) -> None:
        self._instance = instance = run.instance
        self._spec, self._log = algorithm_spec(run.settings.algorithm), run.log
        table = instance.distances
        self._directed = table is not None and not np.array_equal(table, table.T)
        stops = instance.n_customers if instance.orders is None else len(instance.orders)
        self._remembered = lru_cache(_REMEMBERED_CELLS // (stops + 500))(self._plan)

    def __call__(self, cells: Array, iteration: int) -> DecodedPlan:
        """Decode cells in the way of the version that stored this iteration."""
        revision = self._log.stage_of(iteration).cells_revision
        return self._remembered(cells.astype(np.int32).tobytes(), revision)

    def _plan(self, cells: bytes, revision: int) -> DecodedPlan:
        solution = self._spec.decoder(revision)(self._instance, np.frombuffer(cells, np.int32))
        return plan_of(self._instance, solution, directed=self._directed)


def plan_of(instance: Instance, solution: Solution, *, directed: bool) -> DecodedPlan:
    """Measure a solution. Unless `directed`, a route driven backwards is the same route."""
    origins, targets = np.array(legs(instance, solution), np.int64).reshape(-1, 2).T
    if not directed:
        origins, targets = np.minimum(origins, targets), np.maximum(origins, targets)
    sites = instance.n_depots + instance.n_customers
    arcs = origins * sites + targets
    if instance.days:  # the same drive on another day is another arc
        days = [instance.day_index[str(route.day)] for route in solution.routes]
        counts = [len(route.customers) + len(route.trips) for route in solution.routes]
        arcs += np.repeat(np.array(days, np.int64), counts) * sites**2
    return DecodedPlan(solution, open_depots(instance, solution), np.unique(arcs))


def distance(plan: DecodedPlan, other: DecodedPlan) -> float:
    """Return the share of two plans' arcs that the other plan lacks: 0 if alike, 1 at most."""
    shared = len(np.intersect1d(plan.arcs, other.arcs, assume_unique=True))
    arcs = len(plan.arcs) + len(other.arcs)
    return 1 - 2 * shared / arcs if arcs else 0.0


def diversity(plans: Sequence[DecodedPlan]) -> float:
    """Return the same share, taken over all pairs of plans; NaN if there is no pair."""
    if len(plans) < 2:
        return math.nan
    _, users = np.unique(np.concatenate([plan.arcs for plan in plans]), return_counts=True)
    if not users.size:  # every plan skips everyone
        return 0.0
    return float(1 - np.sum(users * (users - 1)) / ((len(plans) - 1) * users.sum()))


def count_different(plans: Iterable[DecodedPlan]) -> int:
    """Count the plans that differ in an arc."""
    return len({plan.arcs.tobytes() for plan in plans})
