"""Pack the customers into a fleet or depots that are all but full, where annealing finds no way.

This is bin completion (Korf, 2002) with a limit on its steps: fill one bin at a time around the
largest customer left, and never waste more room than there is to spare in all.
"""

from collections.abc import Iterator

import numpy as np

from lrp_aaa.algae.hybrid.cells import FIRST_TYPE
from lrp_aaa.algae.hybrid.problem.problem import Problem, distances
from lrp_aaa.algae.state import Array
from lrp_aaa.algae.streams import Stream, draw

TIGHT = 0.03  # packing is tried only if the spare room is at most this share of the demand
Bin = tuple[float, int, int]  # its room, its depot and its vehicle type


def packed_cells(problem: Problem, depot_set: Array, steps: int, rng: Stream) -> Array | None:
    """Return routes that fit these depots' vehicles, or the depots if no fleet binds; or None."""
    bins = _bins(problem, depot_set)
    spare = sum(room for room, *_ in bins) - problem.scalars["total_demand"]
    if (
        not bins
        or not problem.scalars["total_demand"]
        or not 0 <= spare <= TIGHT * problem.scalars["total_demand"]
    ):
        return None
    groups = _Completion(problem, steps, rng).pack(bins, spare)
    if groups is None:
        return None
    cells = []
    for (_, depot, kind), group in zip(bins, groups, strict=False):
        header = [depot, FIRST_TYPE - kind][: 1 + (len(problem.vehicles) > 1)]
        load = np.inf
        for site in sorted(group):  # near customers have near numbers
            load += problem.demands[site, 0]
            if load > problem.capacities[kind, 0]:
                cells += header
                load = problem.demands[site, 0]
            cells.append(problem.sites[site])
    return np.array(cells, np.int64)


def _bins(problem: Problem, depot_set: Array) -> list[Bin]:
    """Return the vehicles if there are few enough to bind, else the depots; the largest first."""
    depots, vehicles, sizes = problem.depots, problem.vehicles, problem.capacities[:, 0]
    usable = [int(depot) for depot in np.flatnonzero(depot_set & (depots["kinds"] > 0))]
    left, fleet, whole = vehicles["count"].copy(), [], []
    routes, rooms = depots["vehicle_limit"].copy(), depots["capacity"].copy()
    largest_first = np.argsort(-sizes, kind="stable").tolist()
    for kind in largest_first:
        homes = [d for d in usable if problem.homes[kind, d]]
        while left[kind] and (free := [d for d in homes if routes[d] and rooms[d] > 0]):
            depot = max(free, key=lambda d: rooms[d])
            fleet.append((min(sizes[kind], rooms[depot]), depot, kind))
            left[kind], routes[depot] = left[kind] - 1, routes[depot] - 1
            rooms[depot] -= fleet[-1][0]
    for depot in usable:
        kind = next(
            k for k in largest_first if k in problem.kinds_at[depot, : depots["kinds"][depot]]
        )
        whole.append((depots["capacity"][depot], depot, kind))
    fleet_binds = not (problem.has.reloads or (left.any() and routes[usable].all()))
    return sorted(fleet if fleet_binds else whole, reverse=True)


class _Completion:
    def __init__(self, problem: Problem, steps: int, rng: Stream) -> None:
        self._problem, self._steps, self._rng = problem, steps, rng
        self._demands: list[float] = problem.demands[:, 0].tolist()

    def pack(self, bins: list[Bin], spare: float) -> list[list[int]] | None:
        """Return the customers of each bin in turn, going back to earlier bins when stuck."""
        waiting = set(np.flatnonzero(np.isinf(self._problem.visits["skip_cost"])).tolist())
        chosen: list[list[int]] = []
        options = [self._fillings(waiting, bins[0][0], spare)]
        while options and self._steps > 0:
            if (found := next(options[-1], None)) is None:
                options.pop()
                waiting |= set(chosen.pop() if chosen else ())
                continue
            chosen.append(found[0])
            waiting -= set(found[0])
            if not waiting:
                return chosen
            rooms = [room for room, *_ in bins[len(chosen) :]] or [-1.0]
            options.append(self._fillings(waiting, rooms[0], found[1]))
        return None

    def _fillings(
        self, waiting: set[int], room: float, spare: float
    ) -> Iterator[tuple[list[int], float]]:
        """Yield groups with the largest customer, near ones first, and the room left to spare."""
        demands = self._demands
        first = max(sorted(waiting), key=demands.__getitem__)
        lengths = distances(self._problem, first, slice(None))
        others = sorted(sorted(waiting - {first}), key=lambda c: lengths[c] * (1 + draw(self._rng)))
        self._steps -= len(others)
        places: list[int] = []
        left, place, fresh = room - demands[first], 0, True
        while left >= 0 and self._steps > 0:
            self._steps -= 1
            if place < len(others):
                if demands[others[place]] <= left:
                    places.append(place)
                    left, fresh = left - demands[others[place]], True
                place += 1
                continue
            if fresh and left <= spare:
                yield [first, *(others[index] for index in places)], spare - left
            if not places:
                return
            place, fresh = places.pop() + 1, False
            left += demands[others[place - 1]]
