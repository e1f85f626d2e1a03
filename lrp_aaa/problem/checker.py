"""Price a solution and list what it breaks, in plain Python that shares nothing with the search."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from lrp_aaa.problem.schedule import (
    COST_PARTS,
    Bill,
    Schedule,
    Trip,
    costs_of,
    schedule,
    total_cost,
    total_distance,
)
from lrp_aaa.problem.solution import Route, Solution
from lrp_aaa.problem.words import counted, joined, listed, time_text

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Instance

TOLERANCE = 1 + 1e-10  # on every limit, for binary fractions, so that 0.1 + 0.2 fits in 0.3


class Day(NamedTuple):
    """One day of a plan. Its verdict pays for all of the plan's depots.

    `instance` has the day's demands and windows. It is for reading alone; `on` gives one to solve.
    """

    name: str | None
    instance: Instance
    verdict: Verdict


@dataclass(frozen=True)
class Verdict:
    """A solution's cost in parts, the constraints that it breaks, and each route's schedule.

    `costs` has every part. Five are also fields, and `further_costs` holds the others that are
    not zero. `skipped` has the ids of the optional customers that are on no route.

    In a problem by day, the costs and the distance are those of the mean day, `schedules` and
    `skipped` are of all days, and `days` has each day's own verdict.
    """

    opening_cost: float
    vehicle_cost: float
    travel_cost: float
    distance: float
    open_depots: tuple[str, ...]
    violations: tuple[str, ...]
    time_cost: float = 0.0
    handling_cost: float = 0.0
    schedules: tuple[Schedule, ...] = field(default=(), repr=False, compare=False)
    skipped: tuple[str, ...] = ()
    further_costs: tuple[tuple[str, float], ...] = ()
    days: tuple[Day, ...] = field(default=(), repr=False, compare=False)

    def daily(self, total: float) -> float:
        """Return the mean day's share of a total over all `schedules`."""
        return total / len(self.days) if self.days else total

    @property
    def costs(self) -> dict[str, float]:
        """The amount of each part of the cost by its name, always in the same order."""
        own = {name: vars(self).get(part.key, 0.0) for name, part in COST_PARTS.items()}
        return own | dict(self.further_costs)

    @property
    def cost(self) -> float:
        """The sum of the `costs`."""
        return total_cost(self.costs)

    @property
    def feasible(self) -> bool:
        """Whether no constraint is broken."""
        return not self.violations


# The parts of the cost that are fields of a verdict, with the name of each field.
COST_FIELDS = {
    name: part.key for name, part in COST_PARTS.items() if part.key in Verdict.__annotations__
}


def check(instance: Instance, solution: Solution) -> Verdict:
    """Price `solution` and test it against every constraint of `instance`.

    Unknown ids and legs with no road are violations, and are left out of the cost.
    """
    plans = list(_plans_by_day(instance, solution))
    driven = [tuple(_schedules(view, plan)) for _, view, plan in plans]
    depots = paid_depots(instance, [route.depot for routes in driven for route in routes])
    days = tuple(
        Day(name, view, _check_day(view, plan, routes, depots))
        for (name, view, plan), routes in zip(plans, driven, strict=True)
    )
    of_depots = tuple(_choice_violations(instance, depots))
    if not instance.days:
        return replace(days[0].verdict, violations=days[0].verdict.violations + of_depots)
    verdicts = [day.verdict for day in days]
    costs = [verdict.costs for verdict in verdicts]
    means = {name: math.fsum(one[name] for one in costs) / len(days) for name in COST_PARTS}
    return _verdict(
        means | {"opening": verdicts[0].opening_cost},
        distance=math.fsum(verdict.distance for verdict in verdicts) / len(days),
        open_depots=depots,
        violations=(
            *_day_violations(instance, solution),
            *of_depots,
            *(f"on {day.name}, {text}" for day in days for text in day.verdict.violations),
        ),
        schedules=tuple(chain(*driven)),
        skipped=tuple(dict.fromkeys(chain(*(verdict.skipped for verdict in verdicts)))),
        days=days,
    )


def days_of(instance: Instance, verdict: Verdict) -> tuple[Day, ...]:
    """Return a plan's days. An ordinary problem has one, with no name."""
    return verdict.days or (Day(None, instance, verdict),)


def _plans_by_day(
    instance: Instance, solution: Solution
) -> Iterator[tuple[str | None, Instance, Solution]]:
    from lrp_aaa.problem.facts.parts import day_view

    if not instance.days:
        yield None, instance, solution
    routes = defaultdict(list)
    for route in solution.routes:
        routes[route.day].append(route)
    for place, day in enumerate(instance.days):
        yield day, day_view(instance, place), Solution(tuple(routes[day]))


def _check_day(
    instance: Instance, solution: Solution, routes: tuple[Schedule, ...], depots: tuple[str, ...]
) -> Verdict:
    skipped = skipped_customers(instance, solution)
    return _verdict(
        costs_of(Bill(instance, routes, depots, skipped)),
        distance=total_distance(routes),
        open_depots=depots,
        violations=(
            *listing_violations(instance, solution),
            *(text for route in routes for text in route_violations(instance, route)),
            *_depot_violations(instance, routes, depots),
            *_fleet_violations(instance, routes),
        ),
        schedules=routes,
        skipped=skipped,
    )


def _verdict(costs: dict[str, float], **others: Any) -> Verdict:
    fields: dict[str, Any] = {key: costs.pop(name) for name, key in COST_FIELDS.items()}
    further = tuple((name, cost) for name, cost in costs.items() if cost)
    return Verdict(**fields | others, further_costs=further)


def _due(instance: Instance) -> dict[str, float]:
    """Return the skip cost of each customer that is to be served."""
    places = range(instance.n_customers) if instance.due is None else instance.due
    return {instance.customer_ids[place]: instance.skip_costs.item(place) for place in places}


def skipped_customers(instance: Instance, solution: Solution) -> tuple[str, ...]:
    """Return the optional customers that are on no route."""
    visited = {customer for route in solution.routes for customer in route.customers}
    prices = _due(instance).items()
    return tuple(name for name, price in prices if price < math.inf and name not in visited)


def skip_costs(instance: Instance, verdict: Verdict) -> dict[str, float]:
    """Return the price of each skipped customer, by id."""
    return {c: instance.skip_costs.item(instance.customer_index[c]) for c in verdict.skipped}


def fits(load: float, capacity: float) -> bool:
    """Say whether an amount keeps to a limit."""
    return load <= capacity * TOLERANCE


def paid_depots(instance: Instance, used: Sequence[str]) -> tuple[str, ...]:
    """Return the used depots, those that must open, and the cheapest that make up the minimum.

    A site that is paid for with no route has its cheapest size.
    """
    index = instance.depot_index
    paid = {depot for depot in (*used, *instance.must_open) if depot in index}
    sites = set(map(instance.site_of, paid))
    forced = {site for site in instance.must_open if site not in index} - sites
    missing = (instance.min_depots or 0) - len(sites) - len(forced)
    if forced or missing > 0:
        closed = set(instance.closed)
        for depot in sorted(index, key=lambda depot: instance.opening_costs[index[depot]]):
            site = instance.site_of(depot)
            if depot not in closed and site not in sites and (site in forced or missing > 0):
                missing -= site not in forced
                paid.add(depot)
                sites.add(site)
    return tuple(sorted(paid, key=index.__getitem__))


def depot_flows(instance: Instance, routes: Sequence[Schedule], depot: str) -> tuple[float, float]:
    """Return what a depot delivers and what it collects, of the load that its capacity counts."""
    own, load = [route for route in routes if route.depot == depot], instance.capacity_load
    return math.fsum(r.loads[load] for r in own), math.fsum(r.pickups[load] for r in own)


def load_unit(instance: Instance, load: int) -> str:
    """Return what follows an amount of a load, where there are several: such as " kg"."""
    if instance.n_loads == 1:
        return ""
    return f" {instance.load_names[load]}" if instance.load_names else f" of load {load + 1}"


def listing_violations(instance: Instance, solution: Solution) -> list[str]:
    """Name each customer that is missing or repeated, each unknown id and each stray reload."""
    if not instance.days:
        return [*_visit_violations(instance, solution), *_id_violations(instance, solution)]
    return [*_day_violations(instance, solution)] + [
        f"on {day}, {text}"
        for day, view, plan in _plans_by_day(instance, solution)
        for text in listing_violations(view, plan)
    ]


def route_violations(instance: Instance, route: Schedule) -> Iterator[str]:
    """Name each limit that one route breaks, with its excess."""
    name, vehicle = f"route {route.label}", route.vehicle
    own = f" ({vehicle.id})" if len(instance.vehicle_types) > 1 else ""
    for origin, target in route.missing_roads:
        yield f"{name} goes from {origin} to {target}, where there is no road"
    for number, trip in enumerate(route.trips, start=1):
        subject = f"trip {number} of {name}" if len(route.trips) > 1 else name
        yield from _load_violations(instance, subject, trip, vehicle.capacities, own)
        if instance.deliveries_first:
            yield from _order_violations(subject, trip)
    if (trips := len(route.trips)) > vehicle.max_trips:
        above = _above(trips, "the max trips", vehicle.max_trips, whose=own)
        yield f"{name} makes {trips} trips, {above}"
    yield from _access_violations(instance, route)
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


def _above(amount: float, what: str, limit: float, unit: str = "", whose: str = "") -> str:
    """Name a limit and the excess over it."""
    excess = round(amount - limit, 9) or amount - limit
    return f"above {what} of {limit:.12g}{unit}{whose} by {excess:.9g}{unit}"


def _load_violations(
    instance: Instance, subject: str, trip: Trip, capacities: Sequence[float], whose: str
) -> Iterator[str]:
    for load, (peak, most) in enumerate(zip(trip.peak_loads, capacities, strict=True)):
        if not fits(peak, most):
            unit, where = load_unit(instance, load), ""
            if peak > trip.loads[load]:
                fullest = next(stop for stop in trip.stops if stop.loads_after[load] == peak)
                where = f" after customer {fullest.customer}"
            above = _above(peak, "the vehicle capacity", most, unit, whose)
            yield f"{subject} carries {peak:.12g}{unit}{where}, {above}"


def _order_violations(subject: str, trip: Trip) -> Iterator[str]:
    """Hold a trip to the rule of deliveries first. A stop with a pickup counts as a pickup."""
    if any(trip.stops[0].pickups):
        yield f"{subject} begins with a pickup, at customer {trip.stops[0].customer}"
    for before, stop in pairwise(trip.stops):
        if any(before.pickups) and not any(stop.pickups):
            yield (
                f"{subject} delivers to customer {stop.customer} "
                f"after a pickup at customer {before.customer}"
            )


def _access_violations(instance: Instance, route: Schedule) -> Iterator[str]:
    name, vehicle, site = f"route {route.label}", route.vehicle, instance.site_of(route.depot)
    if not instance.is_at_home(vehicle, route.depot):
        yield (
            f"{name} leaves from depot {route.depot}, "
            f"but vehicle type {vehicle.id} may only leave from {vehicle.depot}"
        )
    for customer in route.customers:
        place = instance.customer_index[customer]
        for how, used, also, allowed in (
            ("with vehicle type", vehicle.id, None, instance.allowed_vehicles[place]),
            ("from depot", route.depot, site, instance.allowed_depots[place]),
        ):
            # The lists of an order keep the names of sites.
            if allowed is not None and used not in allowed and also not in allowed:
                only = f"only {listed(allowed, 5)}" if allowed else "none"
                yield f"{name} serves customer {customer} {how} {used}, but it allows {only}"


def _late_arrivals(instance: Instance, route: Schedule) -> Iterator[str]:
    closing = instance.depot_latest.item(instance.depot_index[route.depot])
    visits = [
        (f"reaches customer {s.customer}", s.start, "its", instance.customer_latest.item(place))
        for s, place in ((s, instance.customer_index[s.customer]) for s in route.stops)
    ]
    back = f"is back at depot {route.depot}", route.return_time
    visits += [(*back, "its", closing), (*back, "the vehicle's", route.vehicle.latest)]
    for what, time, whose, latest in visits:
        if not fits(time, latest):
            when, limit = (time_text(moment, instance.clock_times) for moment in (time, latest))
            yield (
                f"route {route.label} {what} at {when}, "
                f"{_text(time - latest)} minutes after {whose} latest time of {limit}"
            )


def _text(amount: float) -> str:
    """Spell an amount with two decimals, or with more if it would then read as zero."""
    return f"{round(amount, 2):.12g}" if amount >= 0.01 else f"{amount:.2g}"


def _schedules(instance: Instance, solution: Solution) -> Iterator[Schedule]:
    is_known = instance.customer_index.__contains__
    for number, route in enumerate(solution.routes, start=1):
        known = route.with_trips(filter(is_known, trip) for trip in route.trips)
        if (
            known.customers
            and route.depot in instance.depot_index
            and _has_vehicle(instance, route)
        ):
            yield schedule(instance, known, str(number))


def _has_vehicle(instance: Instance, route: Route) -> bool:
    if route.vehicle is None:
        return len(instance.vehicle_types) == 1
    return route.vehicle in instance.vehicle_index


def _visit_violations(instance: Instance, solution: Solution) -> Iterator[str]:
    visits = Counter(customer for route in solution.routes for customer in route.customers)
    for customer, price in (due := _due(instance)).items():
        if visits[customer] == 0 and price == math.inf:
            yield f"customer {customer} is not visited"
        elif visits[customer] > 1:
            yield f"customer {customer} is visited {visits[customer]} times"
    for customer in visits:
        if customer not in instance.customer_index:
            yield f"customer {customer} is not in the instance"
        elif customer not in due:
            yield f"customer {customer} is visited, but has no order"


def _day_violations(instance: Instance, solution: Solution) -> Iterator[str]:
    for day, count in Counter(route.day for route in solution.routes).items():
        if day not in instance.day_index:
            when = "no day" if day is None else f"the day {day}, which has no orders"
            yield f"{counted(count, 'route')} {'has' if count == 1 else 'have'} {when}"


def _id_violations(instance: Instance, solution: Solution) -> Iterator[str]:
    for number, route in enumerate(solution.routes, start=1):
        name = f"route {route.label or number}"
        if route.depot not in instance.depots_named:
            yield f"{name} leaves from depot {route.depot}, which is not in the instance"
        elif route.depot not in instance.depot_index:
            sizes = listed(instance.chosen_depots("use", route.depot))
            yield f"{name} leaves from {route.depot}, but must name its size: {sizes}"
        if not route.customers:
            yield f"{name} has no customers"
        elif route.vehicle is None and not _has_vehicle(instance, route):
            yield f"{name} names no vehicle type, and the instance has several"
        elif not _has_vehicle(instance, route):
            yield f"{name} uses vehicle type {route.vehicle}, which is not in the instance"
        if len(route.trips) <= len(route.reloads) > 0 or list(route.reloads) != sorted(
            route.reloads
        ):
            yield (
                f"{name} has {counted(len(route.customers), 'customer')} and reloads after "
                f"{listed(route.reloads)}; these must rise, and leave no trip empty"
            )


def _fleet_violations(instance: Instance, routes: Sequence[Schedule]) -> Iterator[str]:
    used = Counter(route.vehicle.id for route in routes)
    for kind in instance.vehicle_types:
        if (count := used[kind.id]) > kind.count:
            above = _above(count, "its count", kind.count)
            yield f"{count} routes use vehicle type {kind.id}, {above}"


def _depot_violations(
    instance: Instance, routes: Sequence[Schedule], open_depots: tuple[str, ...]
) -> Iterator[str]:
    counts, unit = Counter(r.depot for r in routes), load_unit(instance, instance.capacity_load)
    for depot in open_depots:
        capacity = instance.depot_capacities[instance.depot_index[depot]]
        limit = instance.vehicle_limits[instance.depot_index[depot]]
        flows = depot_flows(instance, routes, depot)
        for verb, flow in zip(("serves", "collects"), flows, strict=True):
            if not fits(flow, capacity):
                above = _above(flow, "its capacity", capacity, unit)
                yield f"depot {depot} {verb} {flow:.12g}{unit}, {above}"
        if (count := counts[depot]) > limit:
            yield f"depot {depot} has {count} routes, {_above(count, 'its vehicle limit', limit)}"


def _choice_violations(instance: Instance, open_depots: tuple[str, ...]) -> Iterator[str]:
    """Name what is wrong with the choice of depots, which all days share."""
    sizes = defaultdict(list)
    for depot in open_depots:
        sizes[instance.site_of(depot)].append(depot)
        if depot in instance.closed:
            yield f"depot {depot} has routes, but must stay closed"
    for own in (own for own in sizes.values() if len(own) > 1):
        yield f"{joined(own)} are open, but only one size of a site may be"
    count, fewest = len(sizes), instance.min_depots or 0
    if instance.max_depots is not None and count > instance.max_depots:
        yield f"{count} depots are open, {_above(count, 'the cap', instance.max_depots)}"
    if count < fewest:
        yield f"only {count} depots may open, below the minimum of {fewest} by {fewest - count}"
