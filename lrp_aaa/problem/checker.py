"""Price a solution and list what it breaks, in plain Python that shares nothing with the search."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from lrp_aaa.problem.schedule import Schedule, schedule
from lrp_aaa.problem.solution import Route, Solution
from lrp_aaa.problem.words import time_text

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Instance

TOLERANCE = 1 + 1e-10  # on every limit, for binary fractions, so that 0.1 + 0.2 fits in 0.3


@dataclass(frozen=True)
class Verdict:
    """A solution's cost in parts, the constraints that it breaks, and each route's schedule."""

    opening_cost: float
    vehicle_cost: float
    travel_cost: float
    distance: float
    open_depots: tuple[str, ...]
    violations: tuple[str, ...]
    time_cost: float = 0.0
    handling_cost: float = 0.0
    schedules: tuple[Schedule, ...] = field(default=(), repr=False, compare=False)

    @property
    def cost(self) -> float:
        """The sum of the five costs."""
        textbook = self.opening_cost + self.vehicle_cost + self.travel_cost
        return textbook + self.time_cost + self.handling_cost

    @property
    def feasible(self) -> bool:
        """Whether no constraint is broken."""
        return not self.violations


def check(instance: Instance, solution: Solution) -> Verdict:
    """Price `solution` and test it against every constraint of `instance`.

    Unknown ids and legs with no road are violations, and are left out of the cost.
    """
    routes = tuple(_schedules(instance, solution))
    depots = paid_depots(instance, [route.depot for route in routes])
    by_type = [(kind, [r for r in routes if r.vehicle is kind]) for kind in instance.vehicle_types]
    return Verdict(
        opening_cost=math.fsum(instance.opening_costs[instance.depot_index[d]] for d in depots),
        vehicle_cost=math.fsum(kind.fixed_cost * len(own) for kind, own in by_type),
        travel_cost=math.fsum(kind.distance_cost * _distance(own) for kind, own in by_type),
        distance=_distance(routes),
        open_depots=depots,
        violations=(
            *listing_violations(instance, solution),
            *(text for route in routes for text in route_violations(instance, route)),
            *_depot_violations(instance, routes, depots),
            *(
                f"{len(own)} routes use vehicle type {kind.id}, above its count of {kind.count:g}"
                for kind, own in by_type
                if len(own) > kind.count
            ),
        ),
        time_cost=math.fsum(route.time_cost for route in routes),
        handling_cost=math.fsum(route.handling_cost for route in routes),
        schedules=routes,
    )


def fits(load: float, capacity: float) -> bool:
    """Say whether an amount keeps to a limit."""
    return load <= capacity * TOLERANCE


def paid_depots(instance: Instance, used: Sequence[str]) -> tuple[str, ...]:
    """Return the used depots, those that must open, and the cheapest that make up the minimum."""
    paid = {*used, *instance.must_open}
    if (missing := (instance.min_depots or 0) - len(paid)) > 0:
        spare = [d for d in instance.depot_ids if d not in paid and d not in instance.closed]
        spare.sort(key=lambda depot: instance.opening_costs[instance.depot_index[depot]])
        paid.update(spare[:missing])
    return tuple(depot for depot in instance.depot_ids if depot in paid)


def depot_load(instance: Instance, routes: Sequence[Schedule], depot: str) -> float:
    """Return what a depot serves, of the load that its capacity counts."""
    return math.fsum(r.loads[instance.capacity_load] for r in routes if r.depot == depot)


def load_unit(instance: Instance, load: int) -> str:
    """Return what follows an amount of a load, where there are several: such as " kg"."""
    if instance.n_loads == 1:
        return ""
    return f" {instance.load_names[load]}" if instance.load_names else f" of load {load + 1}"


def listing_violations(instance: Instance, solution: Solution) -> list[str]:
    """Name each customer that is not visited just once, and each id that the instance lacks."""
    return [*_visit_violations(instance, solution), *_id_violations(instance, solution)]


def route_violations(instance: Instance, route: Schedule) -> Iterator[str]:
    """Name each limit that one route breaks, with the amount."""
    name, vehicle = f"route {route.label}", route.vehicle
    own = f" ({vehicle.id})" if len(instance.vehicle_types) > 1 else ""
    for origin, target in route.missing_roads:
        yield f"{name} goes from {origin} to {target}, where there is no road"
    for index, (load, most) in enumerate(zip(route.loads, vehicle.capacities, strict=True)):
        if not fits(load, most):
            unit = load_unit(instance, index)
            limit = f"the vehicle capacity of {most:.12g}{unit}"
            yield f"{name} carries {load:.12g}{unit}, above {limit}{own}"
    if vehicle.depot not in (None, route.depot):
        yield (
            f"{name} leaves from depot {route.depot}, "
            f"but vehicle type {vehicle.id} may only leave from {vehicle.depot}"
        )
    yield from _late_arrivals(instance, route)
    if not fits(route.duration, vehicle.max_duration):
        yield (
            f"{name} lasts {_text(route.duration)} minutes, "
            f"{_text(route.duration - vehicle.max_duration)} above "
            f"the max duration of {vehicle.max_duration:.12g}{own}"
        )
    if not fits(route.distance, vehicle.max_distance):
        yield (
            f"{name} is {_text(route.distance)} long, "
            f"{_text(route.distance - vehicle.max_distance)} above "
            f"the max distance of {vehicle.max_distance:.12g}{own}"
        )


def _late_arrivals(instance: Instance, route: Schedule) -> Iterator[str]:
    closing = instance.depot_latest.item(instance.depot_index[route.depot])
    visits = [
        (f"reaches customer {stop.customer}", stop.start, instance.customer_latest.item(place))
        for stop, place in ((s, instance.customer_index[s.customer]) for s in route.stops)
    ]
    for what, time, latest in (
        *visits,
        (f"is back at depot {route.depot}", route.return_time, closing),
    ):
        if not fits(time, latest):
            when, limit = (time_text(moment, instance.clock_times) for moment in (time, latest))
            yield (
                f"route {route.label} {what} at {when}, "
                f"{_text(time - latest)} minutes after its latest time of {limit}"
            )


def _text(amount: float) -> str:
    """Spell an amount with two decimals, or with more if it would then read as zero."""
    return f"{round(amount, 2):.12g}" if amount >= 0.01 else f"{amount:.2g}"


def _distance(routes: Sequence[Schedule]) -> float:
    return math.fsum(leg for route in routes for leg in route.legs)


def _schedules(instance: Instance, solution: Solution) -> Iterator[Schedule]:
    for number, route in enumerate(solution.routes, start=1):
        known = tuple(c for c in route.customers if c in instance.customer_index)
        if known and route.depot in instance.depot_index and _has_vehicle(instance, route):
            yield schedule(instance, replace(route, customers=known), str(number))


def _has_vehicle(instance: Instance, route: Route) -> bool:
    if route.vehicle is None:
        return len(instance.vehicle_types) == 1
    return route.vehicle in instance.vehicle_index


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


def _id_violations(instance: Instance, solution: Solution) -> Iterator[str]:
    for number, route in enumerate(solution.routes, start=1):
        name = f"route {route.label or number}"
        if route.depot not in instance.depot_index:
            yield f"{name} leaves from depot {route.depot}, which is not in the instance"
        if not route.customers:
            yield f"{name} has no customers"
        elif route.vehicle is None and not _has_vehicle(instance, route):
            yield f"{name} names no vehicle type, and the instance has several"
        elif not _has_vehicle(instance, route):
            yield f"{name} uses vehicle type {route.vehicle}, which is not in the instance"


def _depot_violations(
    instance: Instance, routes: Sequence[Schedule], open_depots: tuple[str, ...]
) -> Iterator[str]:
    counts, unit = Counter(r.depot for r in routes), load_unit(instance, instance.capacity_load)
    for depot in open_depots:
        capacity = instance.depot_capacities[instance.depot_index[depot]]
        limit = instance.vehicle_limits[instance.depot_index[depot]]
        if depot in instance.closed:
            yield f"depot {depot} has routes, but must stay closed"
        if not fits(load := depot_load(instance, routes, depot), capacity):
            most = f"{capacity:.12g}{unit}"
            yield f"depot {depot} serves {load:.12g}{unit}, above its capacity of {most}"
        if counts[depot] > limit:
            yield f"depot {depot} has {counts[depot]} routes, above its vehicle limit of {limit:g}"
    if instance.max_depots is not None and len(open_depots) > instance.max_depots:
        yield f"{len(open_depots)} depots are open, above the cap of {instance.max_depots}"
    if len(open_depots) < (instance.min_depots or 0):
        yield f"only {len(open_depots)} depots may open, below the minimum of {instance.min_depots}"
