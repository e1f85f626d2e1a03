"""The area around a new site, within which another position is the same choice.

Closing a new site alone would move it to the next house. So a question closes its whole area, and
two sets of depots that differ only within their areas are one alternative.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from lrp_aaa.exploration.known_plans import KnownPlan, PricedPlan
from lrp_aaa.exploration.question import Depots
from lrp_aaa.problem.distance import distances_between
from lrp_aaa.problem.instance import Instance

_RADIUS = 0.5  # of the mean distance from the site to the customers that it serves
_ALIKE = 1.5  # the ratio of two radii


class Area(NamedTuple):
    """The new sites within `radius` of the one at `centre`, and those within half of it."""

    centre: int
    radius: float
    depots: Depots
    middle: Depots


class Areas:
    """The areas of the new sites in the plans of an instance. `first` is the first such depot."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.first = instance.n_depots - instance.n_new_sites
        self._measured = WeakKeyDictionary[KnownPlan, dict[int, Area]]()
        self._kept: list[Area] = []

    def keep(self, best: PricedPlan) -> None:
        """Keep the best plan's areas, so that its questions stay if a site moves a little."""
        areas = (self.around(best, depot) for depot in sorted(best.paid) if depot >= self.first)
        self._kept += [area for area in areas if area not in self._kept]

    def around(self, plan: PricedPlan, depot: int) -> Area:
        """Return the area of one of a plan's new sites."""
        measured = self._measured.setdefault(plan.plan, {})
        own = measured[depot] = measured.get(depot) or self._measure(plan.plan, depot)
        for area in self._kept:
            if depot in area.middle and own.radius / _ALIKE <= area.radius <= own.radius * _ALIKE:
                return area
        return own

    def are_alike(self, plan: PricedPlan, depots: Depots) -> bool:
        """Say whether some depots are a plan's, with no new site moved out of its area."""
        if len(depots) != len(plan.paid):
            return False
        moved, new = plan.paid - depots, depots - plan.paid
        if any(depot < self.first for depot in moved):
            return False
        areas = [self.around(plan, depot).depots for depot in moved]
        return all(area & new for area in areas) and not new.difference(*areas)

    def _measure(self, plan: KnownPlan, depot: int) -> Area:
        instance, origin = self._instance, np.array([depot])
        served = [stop for own, _, stops, *_ in plan.found.routes if own == depot for stop in stops]
        customers = np.array(served or range(instance.n_customers))
        ways = distances_between(instance, origin, instance.n_depots + customers)[0]
        mean = np.mean(ways[np.isfinite(ways)].tolist() or 0)
        radius, others = float(f"{_RADIUS * mean:.2g}"), np.arange(self.first, instance.n_depots)
        apart = np.where(others == depot, 0, distances_between(instance, origin, others)[0])
        within = (frozenset(others[apart <= most].tolist()) for most in (radius, radius / 2))
        return Area(depot, radius, *within)
