"""A plan: routes, in the instance's own ids."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Instance


@dataclass(frozen=True)
class Route:
    """One vehicle's tour from a depot, through customers in order, and back."""

    depot: str
    customers: tuple[str, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "depot", str(self.depot))
        object.__setattr__(self, "customers", tuple(map(str, self.customers)))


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

    @classmethod
    def from_indices(cls, instance: Instance, routes: Iterable[tuple[int, Iterable[int]]]) -> Self:
        """Name (depot, customers) pairs of indices from 0, and group the routes by depot."""
        return cls(
            tuple(
                Route(instance.depot_ids[depot], tuple(instance.customer_ids[c] for c in stops))
                for depot, stops in sorted(routes, key=lambda route: route[0])
            )
        )
