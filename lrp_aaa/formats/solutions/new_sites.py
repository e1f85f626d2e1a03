"""Where an opened new site could lie at little extra cost.

The site is moved, and its routes stay as they are. Only each trip's first and last leg change, so
a route is priced from many places at once.
"""

import math
from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.problem.arcs import distance, distance_and_time
from lrp_aaa.problem.checker import TOLERANCE, Verdict, days_of
from lrp_aaa.problem.distance import at_own_speed, distances_between, straight_lines, times_between
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.schedule import Schedule, Trip

MARGIN = 0.01  # of what the site and its routes cost
MEANING = (
    f"From there the same routes keep to every limit, and the site and its routes cost at most "
    f"{MARGIN:.0%} more."
)
_DIRECTIONS, _STEPS, _PASSES = 32, 12, 3

Legs = Callable[[int, bool], tuple[Floats, Floats]]
"""Gives the lengths and minutes from each place out to a site, or else back from it."""


class Position(NamedTuple):
    """Another new site, how far away it is, and what it adds to the plan's cost."""

    depot: str
    distance: float
    extra_cost: float


class Leeway(NamedTuple):
    """Where a site could lie.

    Attributes:
        positions: Other customers' positions, the cheapest first.
        area: The corners of an area around it; None unless distances are straight lines.
        reach: The least and the greatest distance to those corners, as the crow flies.
    """

    depot: str
    positions: list[Position]
    area: Floats | None = None
    reach: tuple[float, float] | None = None


def leeways(instance: Instance, verdict: Verdict) -> list[Leeway]:
    """Return one for each new site that has routes in a feasible plan, unless it was forced."""
    used = {route.depot for route in verdict.schedules} - set(instance.must_open)
    sites = [d for d in verdict.open_depots if d in used and instance.is_new_site(d)]
    return [_Site(instance, verdict, depot).leeway() for depot in sites if verdict.feasible]


class _Span(NamedTuple):
    """What is begun at a time t <= `latest` ends at max(t + `minutes`, `end`).

    Each field is a number, or an array with one for each place.
    """

    minutes: Any = 0.0
    end: Any = -math.inf
    latest: Any = math.inf

    def then(self, other: "_Span") -> "_Span":
        """Return both in turn. If that is always too late, `latest` is minus infinity."""
        latest = np.minimum(self.latest, other.latest - self.minutes)
        end = np.maximum(self.end + other.minutes, other.end)
        on_time = self.end <= other.latest
        return _Span(self.minutes + other.minutes, end, np.where(on_time, latest, -math.inf))


class _Tour(NamedTuple):
    """A trip without its legs at the depot. `ready` is when its goods are."""

    first: int
    last: int
    length: float
    span: _Span
    ready: float


class _Site:
    """An open new site with its routes of all days."""

    def __init__(self, instance: Instance, verdict: Verdict, depot: str) -> None:
        self._instance, self._verdict, self._depot = instance, verdict, depot
        self._place = place = instance.depot_index[depot]
        self._routes = [
            (day.instance, route, [_tour(day.instance, route, trip) for trip in route.trips])
            for day in days_of(instance, verdict)
            for route in day.verdict.schedules
            if route.depot == depot
        ]
        routes = [route for _, route, _ in self._routes]
        self._cost = instance.opening_costs[place] + verdict.daily(sum(r.cost for r in routes))

    def leeway(self) -> Leeway:
        instance = self._instance
        if instance.distances is not None or instance.times is not None:
            return Leeway(self._depot, self._positions())
        assert instance.positions is not None
        area = self._area(centre := instance.positions[self._place])
        lengths = straight_lines(instance, centre[None], area) / instance.detour
        return Leeway(self._depot, self._positions(), area, (lengths.min(), lengths.max()))

    def _positions(self) -> list[Position]:
        instance, places = self._instance, self._other_sites()

        def legs(site: int, out: bool) -> tuple[Floats, Floats]:
            ends = (places, np.array([site]))[:: 1 if out else -1]
            minutes = times_between(instance, *ends).ravel()
            return distances_between(instance, *ends).ravel(), minutes

        extras = self._extra_costs(legs, places, instance.supply_costs[places])
        found = (
            Position(instance.depot_ids[place], distance(instance, self._place, place), extra)
            for place, extra in zip(places.tolist(), extras.tolist(), strict=True)
            if extra <= MARGIN * self._cost
        )
        return sorted(found, key=lambda position: position.extra_cost)

    def _other_sites(self) -> NDArray[np.intp]:
        """Return the unused new sites that have room, and that the routes may leave from."""
        instance = self._instance
        names = set(instance.depot_ids[-instance.n_new_sites :])
        names -= {*self._verdict.open_depots, *instance.closed}
        for view, route, _ in self._routes:
            lists = [view.allowed_depots[view.customer_index[c]] for c in route.customers]
            if route.vehicle.depot is not None:
                return np.array([], np.intp)
            names.intersection_update(*(own for own in lists if own is not None))
        places = np.array(sorted(map(instance.depot_index.__getitem__, names)), np.intp)
        for limits in instance.depot_capacities, instance.vehicle_limits:
            places = places[limits[places] >= limits[self._place]]
        return places

    def _area(self, centre: Floats) -> Floats:
        """Go out in each direction until the first point that is too dear, in ever finer steps."""
        instance = self._instance
        assert instance.positions is not None
        angles = np.linspace(0, 2 * math.pi, _DIRECTIONS, endpoint=False)
        squeeze = math.cos(math.radians(centre[1])) if instance.metric == "great_circle" else 1
        rays = np.c_[np.cos(angles) / max(squeeze, 0.05), np.sin(angles)]
        ends = [end for *_, tours in self._routes for tour in tours for end in tour[:2]]
        step = np.hypot(*(instance.positions[ends] - centre).T).max()
        reached = np.zeros(_DIRECTIONS)
        for _ in range(_PASSES):
            step /= _STEPS
            radii = reached + step * np.arange(1, _STEPS + 1)[:, None]
            is_cheap = self._is_cheap((centre + radii[..., None] * rays).reshape(-1, 2))
            reached += step * is_cheap.reshape(radii.shape).cumprod(axis=0).sum(axis=0)
        corners: Floats = centre + reached[:, None] * rays
        return corners

    def _is_cheap(self, points: Floats) -> NDArray[np.bool_]:
        instance, sites = self._instance, self._instance.positions
        assert sites is not None

        def legs(site: int, _out: bool) -> tuple[Floats, Floats]:
            lengths = straight_lines(instance, sites[site : site + 1], points)[0]
            return lengths, lengths * 60 / (instance.speed or math.inf)

        rates = [
            plant.cost * straight_lines(instance, np.array([plant.position]), points)[0]
            for plant in instance.plants
        ]
        supply = np.min(rates, axis=0) if rates else np.zeros(len(points))
        extras = self._extra_costs(legs, np.full(len(points), self._place), supply)
        is_cheap: NDArray[np.bool_] = extras <= MARGIN * self._cost
        return is_cheap

    def _extra_costs(self, legs: Legs, depots: NDArray[np.intp], supply: Floats) -> Floats:
        """Price some places, each on the terms of one of `depots`. A broken limit is infinite."""
        instance, total, load = self._instance, np.zeros(len(depots)), self._instance.handling_load
        hours = instance.depot_earliest[depots], instance.depot_latest[depots]
        rates = instance.handling_costs[depots] + supply
        with np.errstate(invalid="ignore"):  # a missing road is infinitely long
            for _, route, tours in self._routes:
                total += _driving_cost(instance, route, tours, legs, *hours)
                total += rates * (route.loads[load] + route.pickups[load])
        extras: Floats = instance.opening_costs[depots] + total / (len(instance.days) or 1)
        extras -= self._cost
        return extras


def _driving_cost(
    instance: Instance,
    route: Schedule,
    tours: list[_Tour],
    legs: Legs,
    opening: Floats,
    closing: Floats,
) -> Floats:
    vehicle, length = route.vehicle, np.zeros(len(opening))
    span = _Span(end=np.maximum(opening, vehicle.earliest))
    for tour in tours:
        stay = 0 if tour is tours[0] else vehicle.reload_time
        out, back = legs(tour.first, True), legs(tour.last, False)
        length += out[0] + tour.length + back[0]
        if instance.has_times:
            there, home = (at_own_speed(instance, vehicle, *leg) for leg in (out, back))
            span = span.then(_Span(stay + there, tour.ready + stay + there))
            span = span.then(tour.span).then(_Span(home))
    span = span.then(_Span(latest=np.minimum(closing, vehicle.latest) * TOLERANCE))
    duration = np.maximum(span.minutes, span.end - span.latest)
    fits = (duration < math.inf) & (duration <= vehicle.max_duration * TOLERANCE)
    fits &= (length < math.inf) & (length <= vehicle.max_distance * TOLERANCE)
    cost = vehicle.fixed_cost + vehicle.distance_cost * length + vehicle.hour_cost * duration / 60
    return np.where(fits, cost, math.inf)


def _tour(view: Instance, route: Schedule, trip: Trip) -> _Tour:
    customers = [view.customer_index[stop.customer] for stop in trip.stops]
    sites = [view.n_depots + customer for customer in customers]
    drives = (distance_and_time(view, route.vehicle, *leg) for leg in pairwise([sites[0], *sites]))
    spans = []
    for customer, drive in zip(customers, drives, strict=True) if view.has_times else ():
        minutes, service = drive[1] if drive else math.inf, view.service_times[customer]
        latest = view.customer_latest[customer] * TOLERANCE - minutes
        spans.append(_Span(minutes + service, view.customer_earliest[customer] + service, latest))
    inner = math.fsum(trip.legs[1:-1])
    ready = view.release_times[customers].max()
    return _Tour(sites[0], sites[-1], inner, reduce(_Span.then, spans, _Span()), ready)
