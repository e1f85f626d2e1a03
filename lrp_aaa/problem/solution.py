"""A plan: routes, in the instance's own ids."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import accumulate, chain, pairwise
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Instance

IndexedRoute = (
    tuple[int, Iterable[int]]
    | tuple[int, Iterable[int], int]
    | tuple[int, Iterable[int], int, Iterable[int]]
)


@dataclass(frozen=True)
class Route:
    """One vehicle's day: from a depot, through customers in order, and back.

    Attributes:
        depot: The depot's id.
        customers: The customers' ids, over all trips.
        vehicle: The vehicle type's id, which is needed where there are several.
        label: What messages call the route; by default its number from 1.
        reloads: After how many customers it goes back to the depot for another trip.
        day: The day's name, in a problem by day.
    """

    depot: str
    customers: tuple[str, ...]
    vehicle: str | None = None
    label: str | None = field(default=None, compare=False)
    reloads: tuple[int, ...] = ()
    day: str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "depot", str(self.depot))
        object.__setattr__(self, "customers", tuple(map(str, self.customers)))
        object.__setattr__(self, "reloads", tuple(map(operator.index, self.reloads)))
        for name in "vehicle", "day":
            if getattr(self, name) is not None:
                object.__setattr__(self, name, str(getattr(self, name)))

    def __repr__(self) -> str:
        vehicle = "" if self.vehicle is None else f", vehicle={self.vehicle!r}"
        reloads = f", reloads={self.reloads!r}" if self.reloads else ""
        day = "" if self.day is None else f", day={self.day!r}"
        return f"Route(depot={self.depot!r}, customers={self.customers!r}{vehicle}{reloads}{day})"

    @property
    def trips(self) -> tuple[tuple[str, ...], ...]:
        """The customers of each trip. A reload that would leave a trip empty makes none."""
        count = len(self.customers)
        cuts = sorted({0, count, *(cut for cut in self.reloads if 0 < cut < count)})
        return tuple(self.customers[first:last] for first, last in pairwise(cuts))

    def with_trips(self, trips: Iterable[Iterable[str]]) -> Self:
        """Return the same vehicle's route with other trips, leaving out the empty ones."""
        kept = [trip for trip in map(tuple, trips) if trip]
        reloads = tuple(accumulate(map(len, kept[:-1])))
        return replace(self, customers=tuple(chain(*kept)), reloads=reloads)


@dataclass(frozen=True)
class Solution:
    """A set of routes. `check` says what it costs and whether it is feasible."""

    routes: tuple[Route, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "routes", tuple(self.routes))

    @property
    def depots(self) -> tuple[str, ...]:
        """The depots that routes leave from."""
        return tuple(dict.fromkeys(route.depot for route in self.routes))

    def by_day(self) -> dict[str | None, Solution]:
        """Return the plan of each day that has routes, as one for `instance.on(day)`."""
        days: dict[str | None, list[Route]] = {}
        for route in self.routes:
            days.setdefault(route.day, []).append(replace(route, day=None))
        return {day: Solution(tuple(routes)) for day, routes in days.items()}

    @classmethod
    def of_days(cls, plans: Mapping[str, Solution]) -> Self:
        """Undo `by_day`."""
        return cls(tuple(replace(r, day=day) for day, plan in plans.items() for r in plan.routes))

    @classmethod
    def from_indices(cls, instance: Instance, routes: Iterable[IndexedRoute]) -> Self:
        """Name routes of (depot, customers[, vehicle type[, reloads]]), with indices from 0.

        The routes are grouped by depot. They name their type only if there are several.
        """
        named, types = [], instance.vehicle_types
        for route in sorted(routes, key=lambda route: route[0]):
            customers = tuple(instance.customer_ids[customer] for customer in route[1])
            vehicle = types[route[2]].id if len(route) > 2 and len(types) > 1 else None
            reloads = tuple(route[3]) if len(route) > 3 else ()
            named.append(Route(instance.depot_ids[route[0]], customers, vehicle, None, reloads))
        return cls(tuple(named))
