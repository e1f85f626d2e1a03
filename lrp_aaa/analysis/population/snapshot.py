"""One iteration's colonies, decoded and measured."""

import math
from dataclasses import dataclass
from statistics import median

from lrp_aaa.algae.state import Array
from lrp_aaa.analysis.population.plans import DecodedPlan, Decoder, distance
from lrp_aaa.problem.errors import InputError
from lrp_aaa.store.reader import StoredRun


@dataclass(frozen=True, eq=False)
class StoredColony:
    """One colony at the end of an iteration. Its number is its row in the stored arrays."""

    number: int
    cells: Array
    plan: DecodedPlan
    cost: float
    fitness: float
    feasible: bool
    size: float
    energy: float
    starvation: int

    @property
    def rank(self) -> tuple[bool, float]:
        """What to sort by: feasible colonies by cost, and then the rest by fitness."""
        return not self.feasible, self.cost if self.feasible else self.fitness


@dataclass(frozen=True)
class Snapshot:
    """The population at the end of an iteration."""

    iteration: int
    colonies: list[StoredColony]
    by_day: bool = False

    def median_cost(self, colonies: list[StoredColony]) -> float:
        """Return the median; by day that of the feasible ones, since others may lack days."""
        return median([c.cost for c in colonies if c.feasible or not self.by_day] or [math.nan])

    @property
    def best(self) -> StoredColony:
        """The cheapest feasible colony, or else the fittest."""
        return min(self.colonies, key=lambda colony: colony.rank)

    @property
    def awake(self) -> list[StoredColony]:
        """The colonies that had energy. Before any is shared out, none counts as dormant."""
        return [colony for colony in self.colonies if colony.energy > 0] or self.colonies

    def distances(self) -> list[float]:
        """Return each colony's distance from the best."""
        best = self.best.plan
        return [distance(colony.plan, best) for colony in self.colonies]

    def colony(self, number: int | None) -> StoredColony:
        """Return a colony by its number; by default the best."""
        if number is None:
            return self.best
        if not 0 <= number < len(self.colonies):
            raise InputError(
                f"there is no colony {number}: the colonies are 0 to {len(self.colonies) - 1}"
            )
        return self.colonies[number]


def take_snapshot(run: StoredRun, iteration: int, decoder: Decoder) -> Snapshot:
    """Read one iteration, and no other."""
    stored = run.population(iteration)
    colonies = [
        StoredColony(
            number=number,
            cells=cells,
            plan=decoder(cells, iteration),
            cost=float(stored.costs[number]),
            fitness=float(stored.fitness[number]),
            feasible=bool(stored.feasible[number]),
            size=float(stored.sizes[number]),
            energy=float(stored.energy[number]),
            starvation=int(stored.starvation[number]),
        )
        for number, cells in enumerate(stored.cells)
    ]
    return Snapshot(iteration, colonies, bool(run.instance.days))
