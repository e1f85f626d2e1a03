"""What one depot does in a plan, for every output to format."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lrp_aaa.problem.checker import Verdict, days_of, depot_flows

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Instance


@dataclass(frozen=True)
class DepotTotals:
    """`load` and `pickup` are of the load that `capacity` counts. `route_cost` has the handling.

    In a problem by day they are the mean day's, and `peak` is the fullest day's load or pickups.
    """

    routes: float
    customers: float
    load: float
    pickup: float
    capacity: float
    opening_cost: float
    handling_cost: float
    route_cost: float
    supply_cost: float
    peak: float
    peak_day: str | None

    @property
    def share_used(self) -> float | None:
        """The load or the pickups, whichever is more, against the capacity if that is limited."""
        return self.share(max(self.load, self.pickup))

    def share(self, amount: float) -> float | None:
        """Return an amount as a share of the capacity, if that is limited."""
        return amount / self.capacity if 0 < self.capacity < math.inf else None


def depot_totals(instance: Instance, verdict: Verdict, depot: str) -> DepotTotals:
    """Add up a depot's routes. A closed one has no opening cost."""
    index = instance.depot_index[depot]
    routes = [route for route in verdict.schedules if route.depot == depot]
    delivered, collected = depot_flows(instance, routes, depot)
    days = days_of(instance, verdict) if routes else ()
    flows = {day.name: max(depot_flows(instance, day.verdict.schedules, depot)) for day in days}
    peak_day, daily = max(flows, key=flows.__getitem__, default=None), verdict.daily
    return DepotTotals(
        routes=daily(len(routes)),
        customers=daily(sum(len(route.stops) for route in routes)),
        load=daily(delivered),
        pickup=daily(collected),
        capacity=instance.depot_capacities.item(index),
        opening_cost=instance.opening_costs.item(index) * (depot in verdict.open_depots),
        handling_cost=daily(math.fsum(route.handling_cost for route in routes)),
        route_cost=daily(math.fsum(route.cost for route in routes)),
        supply_cost=daily(math.fsum(route.costs.get("supply", 0) for route in routes)),
        peak=flows.get(peak_day, 0.0),
        peak_day=peak_day,
    )
