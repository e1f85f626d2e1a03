"""What one depot does in a plan, for every output to format."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lrp_aaa.problem.checker import Verdict, depot_flows

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Instance


@dataclass(frozen=True)
class DepotTotals:
    """`load` and `pickup` are of the load that `capacity` counts. `route_cost` has the handling."""

    routes: int
    customers: int
    load: float
    pickup: float
    capacity: float
    opening_cost: float
    handling_cost: float
    route_cost: float

    @property
    def share_used(self) -> float | None:
        """The load or the pickups, whichever is more, against the capacity if that is limited."""
        return max(self.load, self.pickup) / self.capacity if 0 < self.capacity < math.inf else None


def depot_totals(instance: Instance, verdict: Verdict, depot: str) -> DepotTotals:
    """Add up a depot's routes. A closed one has no opening cost."""
    index = instance.depot_index[depot]
    routes = [route for route in verdict.schedules if route.depot == depot]
    delivered, collected = depot_flows(instance, routes, depot)
    return DepotTotals(
        routes=len(routes),
        customers=sum(len(route.stops) for route in routes),
        load=delivered,
        pickup=collected,
        capacity=instance.depot_capacities.item(index),
        opening_cost=instance.opening_costs.item(index) * (depot in verdict.open_depots),
        handling_cost=math.fsum(route.handling_cost for route in routes),
        route_cost=math.fsum(route.cost for route in routes),
    )
