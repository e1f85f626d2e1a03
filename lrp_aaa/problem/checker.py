"""Price a solution and list what it breaks, in plain Python that shares nothing with the search."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

from lrp_aaa.problem.solution import Route, Solution

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Instance


@dataclass(frozen=True)
class Verdict:
    """What a solution costs, in parts, and the constraints that it breaks."""

    opening_cost: float
    vehicle_cost: float
    travel_cost: float
    distance: float
    open_depots: tuple[str, ...]
    violations: tuple[str, ...]

    @property
    def cost(self) -> float:
        """The sum of the three costs."""
        return self.opening_cost + self.vehicle_cost + self.travel_cost

    @property
    def feasible(self) -> bool:
        """Whether no constraint is broken."""
        return not self.violations


def check(instance: Instance, solution: Solution) -> Verdict:
    """Price `solution` and test it against every constraint of `instance`.

    Unknown ids are violations, and are left out of the cost.
    """
    routes = list(_known_routes(instance, solution))
    used = {route.depot for route in routes} | set(instance.must_open)
    open_depots = tuple(depot for depot in instance.depot_ids if depot in used)
    distance = math.fsum(leg for route in routes for leg in legs(instance, route))
    return Verdict(
        opening_cost=math.fsum(
            instance.opening_costs[instance.depot_index[depot]] for depot in open_depots
        ),
        vehicle_cost=instance.vehicle_cost * len(routes),
        travel_cost=instance.distance_cost * distance,
        distance=distance,
        open_depots=open_depots,
        violations=(
            *_visit_violations(instance, solution),
            *_route_violations(instance, solution),
            *_depot_violations(instance, routes, open_depots),
        ),
    )


def fits(load: float, capacity: float) -> bool:
    """Compare with room for binary fractions, so that 0.1 + 0.2 fits in 0.3."""
    return load <= capacity * (1 + 1e-10)


def route_load(instance: Instance, route: Route) -> float:
    """Return the demand that a route carries."""
    index = instance.customer_index
    return math.fsum(instance.demands[index[c]] for c in route.customers if c in index)


def legs(instance: Instance, route: Route) -> list[float]:
    """Return the distance to each of a route's customers in turn, and then back to its depot."""
    depot = instance.depot_index[route.depot]
    stops = [instance.n_depots + instance.customer_index[c] for c in route.customers]
    return [_distance(instance, *arc) for arc in pairwise([depot, *stops, depot])]


def _distance(instance: Instance, origin: int, target: int) -> float:
    if origin == target:
        return 0.0
    if instance.distances is not None:
        return float(instance.distances[origin, target])
    assert instance.positions is not None
    (x, y), (to_x, to_y) = instance.positions[[origin, target]].tolist()
    length = math.sqrt((x - to_x) ** 2 + (y - to_y) ** 2)
    match instance.metric:
        case "euclidean":
            return length
        case "hundredths_up":
            return float(math.ceil(100 * length))
        case "tenths":
            return round(length, 1)
        case "up":
            return float(math.ceil(length))
        case "nearest":
            return float(math.floor(length + 0.5))
        case "great_circle":
            return _great_circle_km(*map(math.radians, (x, y, to_x, to_y)))


def _great_circle_km(lon: float, lat: float, to_lon: float, to_lat: float) -> float:
    across = math.cos(lat) * math.cos(to_lat) * math.sin((to_lon - lon) / 2) ** 2
    haversine = math.sin((to_lat - lat) / 2) ** 2 + across
    return 2 * 6371.0088 * math.asin(math.sqrt(min(haversine, 1)))


def _known_routes(instance: Instance, solution: Solution) -> Iterator[Route]:
    for route in solution.routes:
        known = tuple(c for c in route.customers if c in instance.customer_index)
        if known and route.depot in instance.depot_index:
            yield Route(route.depot, known)


def _visit_violations(instance: Instance, solution: Solution) -> Iterator[str]:
    visits = Counter(customer for route in solution.routes for customer in route.customers)
    for customer in instance.customer_ids:
        if visits[customer] == 0:
            yield f"customer {customer} is not visited"
        elif visits[customer] > 1:
            yield f"customer {customer} is visited {visits[customer]} times"
    for customer in visits:
        if customer not in instance.customer_index:
            yield f"customer {customer} is not in the instance"


def _route_violations(instance: Instance, solution: Solution) -> Iterator[str]:
    for number, route in enumerate(solution.routes, start=1):
        if route.depot not in instance.depot_index:
            yield f"route {number} leaves from depot {route.depot}, which is not in the instance"
        if not route.customers:
            yield f"route {number} has no customers"
        if not fits(load := route_load(instance, route), instance.vehicle_capacity):
            yield (
                f"route {number} carries {load:.12g}, "
                f"above the vehicle capacity of {instance.vehicle_capacity:.12g}"
            )


def _depot_violations(
    instance: Instance, routes: list[Route], open_depots: tuple[str, ...]
) -> Iterator[str]:
    loads: dict[str, list[float]] = {depot: [] for depot in open_depots}
    for route in routes:
        loads[route.depot].append(route_load(instance, route))
    for depot, carried in loads.items():
        capacity = instance.depot_capacities[instance.depot_index[depot]]
        limit = instance.vehicle_limits[instance.depot_index[depot]]
        if not fits(load := math.fsum(carried), capacity):
            yield f"depot {depot} serves {load:.12g}, above its capacity of {capacity:.12g}"
        if len(carried) > limit:
            yield f"depot {depot} has {len(carried)} routes, above its vehicle limit of {limit:g}"
    if instance.max_depots is not None and len(open_depots) > instance.max_depots:
        yield f"{len(open_depots)} depots are open, above the cap of {instance.max_depots}"
