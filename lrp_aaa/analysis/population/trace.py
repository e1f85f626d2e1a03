"""What the population did over a run, from a sample of its iterations."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from lrp_aaa.analysis.population.plans import Decoder, count_different, diversity
from lrp_aaa.analysis.population.snapshot import Snapshot, take_snapshot
from lrp_aaa.problem.instance import Floats
from lrp_aaa.store.reader import StoredRun


@dataclass(frozen=True)
class Measures:
    """One iteration in a few numbers.

    Attributes:
        different: How many different plans the colonies hold.
        diversity: That of all colonies, dormant ones included.
        awake_diversity: That of the awake ones. It is NaN while they hold a single plan and
            others are dormant, since 0 would look like a population that has converged.
        depot_shares: The share of the awake colonies that open each depot.
    """

    iteration: int
    colonies: int
    feasible: int
    awake: int
    different: int
    median_cost: float
    median_awake_cost: float
    diversity: float
    awake_diversity: float
    depot_shares: Floats


def measure(snapshot: Snapshot, depots: int) -> Measures:
    """Measure a population of an instance that has so many depots."""
    everyone, awake = snapshot.colonies, snapshot.awake
    opened = [depot for colony in awake for depot in colony.plan.open_depots]
    plans, awake_plans = ([colony.plan for colony in some] for some in (everyone, awake))
    comparable = len(awake) == len(everyone) or count_different(awake_plans) > 1
    return Measures(
        iteration=snapshot.iteration,
        colonies=len(everyone),
        feasible=sum(colony.feasible for colony in everyone),
        awake=len(awake),
        different=count_different(plans),
        median_cost=snapshot.median_cost(everyone),
        median_awake_cost=snapshot.median_cost(awake),
        diversity=diversity(plans),
        awake_diversity=diversity(awake_plans) if comparable else math.nan,
        depot_shares=np.bincount(opened, minlength=depots) / len(awake),
    )


def trace(run: StoredRun, iterations: Iterable[int], decoder: Decoder) -> list[Measures]:
    """Measure these iterations, in order."""
    depots = run.instance.n_depots
    return [measure(take_snapshot(run, k, decoder), depots) for k in sorted(iterations)]


def sample(run: StoredRun, count: int) -> list[int]:
    """Choose iterations as `spread` does, but none that was lost with a damaged checkpoint."""
    return list(dict.fromkeys(map(run.nearest_stored, spread(run.last_iteration, count))))


def spread(last: int, count: int) -> list[int]:
    """Choose up to `count` iterations from 0 to `last`, closer early on, when most happens.

    They come in an order in which any number of the first ones spans the whole run.
    """
    chosen = dict.fromkeys([0, last])
    parts = 2
    while len(chosen) < min(count, last + 1):
        shares = np.arange(1, parts, 2) / parts
        chosen |= dict.fromkeys(np.rint(last * shares**1.5).astype(int).tolist())
        parts *= 2
    return list(chosen)[:count]
