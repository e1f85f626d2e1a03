"""Choose depot sets: the founders' before any route is built, and later ones near the best."""

import numpy as np

from lrp_aaa.algae.hybrid.depots.estimate import new_zones
from lrp_aaa.algae.hybrid.depots.screening import Shortlist, walk
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.algae.streams import Stream, draw
from lrp_aaa.problem.instance import Floats

# One walk each, in units of a depot's share of the estimate.
TEMPERATURES = (0.05, 0.1, 0.2, 0.3, 0.1)
LAST_TEMPERATURES = (0.03, 0.0)  # for walks on from the best set so far
ERROR = 0.03  # the share of the travel by which an estimate may mislead
REMOTE = 6  # times as much for one founder in four, once the likely sets all have one
SHORTCUT_ERROR = 0.5  # the further share where shortcuts abound, and round trips say little
PACKING = 2  # times as much where fleets or hours bind, since it takes every vehicle to be full


class DepotSelector:
    """Finds sets of depots whose keys are not among those `tried`."""

    def __init__(self, problem: Problem, arrays: Arrays, tried: Array, rng: Stream) -> None:
        self.problem = problem
        self.zones = new_zones(arrays["zone_travel"], arrays["zone_prizes"], arrays["zone_demands"])
        self.tried = tried
        self.rng = rng
        depots = problem.depots
        free = np.count_nonzero(~depots["must_open"] & ~depots["closed"])
        is_fixed = depots["must_open"].sum() == problem.scalars["max_depots"]
        self.breadth = 0 if is_fixed else min(int(free), 40) ** 2

    def best(self, count: int) -> tuple[Array, Floats]:
        """Return the `count` best sets and their estimates, which are infinite past the last."""
        start, shortlist = self._greedy(), self._shortlist(count)
        effort = 60 * self.breadth * min(int(self.problem.scalars["customers"]), 600)
        for temperature in TEMPERATURES:
            self._walk(start, shortlist, effort, temperature)
        for temperature in LAST_TEMPERATURES:
            self._walk(
                shortlist.depot_sets[shortlist.estimates.argmin()], shortlist, effort, temperature
            )
        self._try_fewest(shortlist, effort)
        order = np.argsort(shortlist.estimates, kind="stable")
        return shortlist.depot_sets[order], shortlist.estimates[order]

    def founding(self, count: int) -> list[Array]:
        """Return `count` depot sets, with the best ones repeated, so that any first few will do."""
        depot_sets, estimates = self.best(count)
        likely, possible = (
            np.count_nonzero(estimates <= self._threshold(depot_sets[0], estimates[0], error))
            for error in (ERROR, REMOTE * ERROR)
        )
        chosen, fresh, repeats = [], 0, 0
        for place in range(count):
            if (fresh < likely and place % 4 != 3) or (fresh < possible and place % 4 == 2):
                chosen.append(depot_sets[fresh])
                fresh += 1
            else:
                chosen.append(depot_sets[repeats % likely // 2])
                repeats += 1
        return chosen

    def near(self, depot_set: Array, *, accept_any: bool) -> Array | None:
        """Return the best untried set close to `depot_set`, if it could be as good.

        `accept_any` lifts the limit on its estimate, for as long as no plan is feasible.
        """
        shortlist = self._shortlist(1)
        own = self._walk(depot_set, shortlist, 3000 * self.breadth, 0.0)
        # Now and then the estimate is doubted far more, as it must be if costs are not metric.
        threshold = (
            np.inf if accept_any else self._threshold(depot_set, own, ERROR / (1 - draw(self.rng)))
        )
        return shortlist.depot_sets[0] if shortlist.estimates[0] < threshold else None

    def allows(self, depot_set: Array) -> bool:
        """Say whether these depots may be open together, and have room for the demand."""
        depots, scalars = self.problem.depots[depot_set], self.problem.scalars
        enough = depots["room"].sum() >= scalars["total_demand"] and depots["vehicle_limit"].any()
        counted = scalars["min_depots"] <= len(depots) <= scalars["max_depots"]
        apart = len(np.unique(depots["site"])) == len(depots)
        forced = (self.problem.depots["site_must_open"] & ~self._sites_of(depot_set)).any()
        return bool(enough and counted and apart and not (forced or depots["closed"].any()))

    def largest(self) -> Array:
        """Return the set with the most room."""
        depot_set = np.zeros(len(self.problem.depots), np.bool_)
        depot_set[self._largest_first()[: self.problem.scalars["max_depots"]]] = True
        return depot_set & ~self.problem.depots["closed"]  # type: ignore[no-any-return]

    def nearest_allowed(self, depot_set: Array) -> Array | None:
        """Return a given plan's depots without the closed ones, or else a good set near them."""
        depots = self.problem.depots
        wanted: Array = depot_set & ~depots["closed"] | depots["must_open"]
        if self.allows(wanted):
            return wanted
        if not (wanted & (depots["vehicle_limit"] > 0)).any():
            return None
        shortlist = self._shortlist(2)
        self._walk(wanted, shortlist, 3000 * self.breadth, 0.0)
        found = shortlist.depot_sets[np.argsort(shortlist.estimates, kind="stable")]
        return next(filter(self.allows, found), None)

    def _try_fewest(self, shortlist: Shortlist, effort: int) -> None:
        """Look around the fewest depots that hold the demand, if no set so small was found.

        Under tight capacities, the walks may never reach them: all sets on the way lack room.
        """
        fewest = self.problem.depots["must_open"].copy()
        for depot in self._largest_first():
            if not self.allows(fewest):
                fewest[depot] = True
        found = shortlist.depot_sets[np.isfinite(shortlist.estimates)]
        if self.allows(fewest) and (found.sum(axis=1) > fewest.sum()).all():
            here, there, rng = fewest.copy(), fewest.copy(), self.rng.copy()
            walk(self.problem, self.zones, here, there, shortlist, effort // 8, 0.0, rng)

    def _largest_first(self) -> Array:
        """Order the sites by their room, after those that must open; give each one's largest."""
        depots = self.problem.depots
        usable, forced = depots["vehicle_limit"] > 0, depots["must_open"] | depots["site_must_open"]
        order = np.lexsort((depots["closed"], ~usable, -depots["room"], ~forced))
        return order[np.sort(np.unique(depots["site"][order], return_index=True)[1])]

    def _sites_of(self, depot_set: Array) -> Array:
        """Return a set with all other sizes of its sites."""
        return np.isin(self.problem.depots["site"], self.problem.depots["site"][depot_set])

    def _threshold(self, depot_set: Array, estimate: float, error: float) -> float:
        depots = self.problem.depots[depot_set]
        if (depots["room"] < depots["capacity"]).any() or self.problem.has.fleet:
            error *= PACKING
        error += SHORTCUT_ERROR * self.problem.scalars["roughness"]
        travel = estimate - depots["opening_cost"].sum()
        return float(estimate + error * max(travel, 0))

    def _shortlist(self, count: int) -> Shortlist:
        depot_sets = np.zeros((count, len(self.problem.depots)), np.bool_)
        return Shortlist(depot_sets, np.full(count, np.inf), np.zeros(count, np.int64), self.tried)

    def _walk(self, start: Array, shortlist: Shortlist, effort: int, temperature: float) -> float:
        here, there = start.copy(), start.copy()
        return walk(self.problem, self.zones, here, there, shortlist, effort, temperature, self.rng)

    def _greedy(self) -> Array:
        """Open the depot that saves most until none does and the demand has room."""
        depots, scalars, travel = self.problem.depots, self.problem.scalars, self.zones.travel
        usable = depots["vehicle_limit"] > 0
        depot_set: Array = depots["must_open"] | depots["site_must_open"] & depots["is_cheapest"]
        least = travel[depot_set & usable].min(axis=0, initial=travel.max())
        while depot_set.sum() < scalars["max_depots"]:
            change = depots["opening_cost"] - np.maximum(least - travel, 0).sum(axis=1)
            change[~usable | self._sites_of(depot_set)] = np.inf
            best = change.argmin()
            if change[best] == np.inf or (change[best] >= 0 and self.allows(depot_set)):
                break
            depot_set[best], least = True, np.minimum(least, travel[best])
        return depot_set if self.allows(depot_set) else self.largest()
