"""Time states, which concatenate in constant time (Vidal, Crainic, Gendreau and Prins, 2013).

A vehicle that is late is taken back to the end of the window, and the time that this takes is the
stretch's lateness. A trip is loaded once all its goods are released, so its start is known only
when it is whole. Heads and tails therefore stay within a trip, which knows the time around it.
"""

import math
from typing import NamedTuple

from lrp_aaa.algae.hybrid.plan.plan import Plan
from lrp_aaa.algae.hybrid.plan.rows import head_row, tail_row, trip_row
from lrp_aaa.algae.hybrid.problem.problem import (
    Problem,
    distance,
    distance_into,
    is_reload,
    travel_time,
)
from lrp_aaa.jit.compiler import inlined, inner


class Time(NamedTuple):
    """The least duration and lateness, and the span of start times that achieve both."""

    duration: float
    lateness: float
    earliest: float
    latest: float


class Drive(NamedTuple):
    """A route as far as the site `last`: its finished trips, and the trip that it is on."""

    earlier: Time
    loading: float
    release: float
    trip: Time
    last: int


@inlined
def join(first: Time, travel: float, second: Time) -> Time:
    """Return two stretches driven one after the other."""
    elapsed = first.duration - first.lateness + travel
    wait = max(second.earliest - elapsed - first.latest, 0.0)
    late = max(first.earliest + elapsed - second.latest, 0.0)
    return Time(
        first.duration + second.duration + travel + wait,
        first.lateness + second.lateness + late,
        max(second.earliest - elapsed, first.earliest) - wait,
        min(second.latest - elapsed, first.latest) + late,
    )


@inlined
def time_at(plan: Plan, row: int) -> Time:
    """Read a stretch's state."""
    times = plan.times
    return Time(times[row, 0], times[row, 1], times[row, 2], times[row, 3])


@inlined
def store_time(plan: Plan, row: int, time: Time) -> None:
    """Write a stretch's state."""
    times = plan.times
    times[row, 0], times[row, 1], times[row, 2], times[row, 3] = time


@inlined
def hours(problem: Problem, kind: int) -> Time:
    """Return what comes before a route's first trip, and after its last: its type's own hours."""
    return Time(0.0, 0.0, problem.vehicles[kind].earliest, problem.vehicles[kind].latest)


@inlined
def drive_from(problem: Problem, plan: Plan, row: int, last: int, kind: int) -> Drive:
    """Begin a route's first trip with a stretch that ends at the site `last`."""
    return Drive(hours(problem, kind), 0.0, plan.releases[row], time_at(plan, row), last)


@inlined
def drive_until(problem: Problem, plan: Plan, slot: int, position: int) -> Drive:
    """Return a route as it is, up to a stop."""
    site, kind = plan.stops[slot, position], plan.routes[slot].kind
    drive = drive_from(problem, plan, head_row(problem, site), site, kind)
    if problem.has.trips:
        first = trip_at(problem, plan, slot, position)
        loading = problem.vehicles[kind].reload_time * (plan.position_of[first] > 1)
        earlier = time_at(plan, trip_row(problem, first))
        return Drive(earlier, loading, drive.release, drive.trip, drive.last)
    return drive


@inlined
def drive_on(
    problem: Problem, plan: Plan, drive: Drive, row: int, first: int, last: int, kind: int
) -> Drive:
    """Go on through the stretch in `row`, from the site `first` to the site `last`."""
    trip = join(drive.trip, travel_time(problem, drive.last, first, kind), time_at(plan, row))
    release = max(drive.release, plan.releases[row]) if problem.has.trips else 0.0
    return Drive(drive.earlier, drive.loading, release, trip, last)


@inner
def reload(problem: Problem, plan: Plan, drive: Drive, depot: int, kind: int) -> Drive:
    """Go back to the depot, and begin another trip."""
    earlier = _until_back(drive_on(problem, plan, drive, depot, depot, depot, kind))
    return Drive(earlier, problem.vehicles[kind].reload_time, 0.0, time_at(plan, depot), depot)


@inlined
def finish(problem: Problem, drive: Drive, later: Time) -> Time:
    """Return a whole route, given a drive that is back at the depot and what comes after it."""
    return join(_until_back(drive), 0.0, later) if problem.has.trips else drive.trip


@inlined
def after_trip(problem: Problem, plan: Plan, slot: int, position: int) -> Time:
    """Return what comes after the trip that goes on from a stop."""
    if problem.has.trips:
        return time_at(plan, trip_row(problem, trip_at(problem, plan, slot, position)) + 1)
    return Time(0.0, 0.0, 0.0, math.inf)


@inlined
def trip_at(problem: Problem, plan: Plan, slot: int, position: int) -> int:
    """Return the first customer of the trip that goes on from a stop."""
    site = plan.stops[slot, position]
    return int(
        plan.stops[slot, position + 1] if site < problem.scalars.depots else plan.trip_of[site]
    )


@inlined
def least_lateness(
    problem: Problem, plan: Plan, slot: int, after: int, row: int, first: int, last: int
) -> float:
    """Guess how late a route is with a stretch behind a position, if all roads were the fastest."""
    before, behind, pace = (
        plan.stops[slot, after],
        plan.stops[slot, after + 1],
        problem.scalars.least_pace,
    )
    head, own = time_at(plan, head_row(problem, before)), time_at(plan, row)
    tail = time_at(plan, tail_row(problem, behind))
    leaves, due, lateness = head.earliest, tail.latest, head.lateness + tail.lateness
    if problem.has.trips:
        drive, later = (
            drive_until(problem, plan, slot, after),
            after_trip(problem, plan, slot, after),
        )
        earlier, release = drive.earlier, max(drive.release, plan.releases[row])
        release = max(release, plan.releases[tail_row(problem, behind)])
        ready = max(earlier.earliest + earlier.duration - earlier.lateness, release) + drive.loading
        lateness += earlier.lateness + later.lateness + max(ready - head.latest, 0.0)
        leaves = min(max(leaves, ready), head.latest)
        due = min(due, max(later.latest - tail.duration + tail.lateness, tail.earliest))
    leaves += head.duration - head.lateness
    start = max(leaves + pace * distance_into(problem, before, first), own.earliest)
    arrival = min(start, own.latest) + own.duration + pace * distance(problem, last, behind)
    return float(lateness + max(start - own.latest, 0.0) + max(arrival - due, 0.0))


@inner
def renew_times(problem: Problem, plan: Plan, slot: int, first: int, last: int) -> None:
    """Renew the heads from position `first` on and the tails up to `last`, and time the route."""
    route, stops, releases = plan.routes[slot], plan.stops[slot], plan.releases
    legs, row = plan.leg_times[slot], head_row(problem, stops[first - 1])
    time, release = time_at(plan, row), releases[row]
    for position in range(first, route.size + 1):
        site = stops[position]
        time = join(time, legs[position - 1], time_at(plan, site))
        if is_reload(problem, site):
            if position > last:
                break
            time, release = time_at(plan, site), 0.0
        store_time(plan, head_row(problem, site), time)
        if problem.has.trips:
            releases[head_row(problem, site)] = release = max(release, releases[site])
    way_back = legs[route.size]
    whole, row = (
        join(time, way_back, time_at(plan, route.depot)),
        tail_row(problem, stops[last + 1]),
    )
    time, release = time_at(plan, row), releases[row]
    for position in range(last, 0, -1):
        site = stops[position]
        time = join(time_at(plan, site), legs[position], time)
        if is_reload(problem, site):
            if position < first:
                break
            time, release = time_at(plan, site), 0.0
        store_time(plan, tail_row(problem, site), time)
        if problem.has.trips:
            releases[tail_row(problem, site)] = release = max(release, releases[site])
    if problem.has.trips and route.size:
        whole = _renew_trips(problem, plan, slot)
    route.duration, route.lateness, _, _ = whole


@inlined
def _renew_trips(problem: Problem, plan: Plan, slot: int) -> Time:
    """Tell each trip the time before and after it, and return the whole route's."""
    route, stops = plan.routes[slot], plan.stops[slot]
    earlier, first = hours(problem, route.kind), stops[1]
    for position in range(1, route.size + 1):
        plan.trip_of[stops[position]] = first
        if is_reload(problem, stops[position - 1]) or position == 1:
            plan.trip_of[stops[position]] = first = stops[position]
            trip, row = _loaded_trip(problem, plan, slot, position), trip_row(problem, first)
            store_time(plan, row, earlier)
            store_time(plan, row + 1, trip)  # for the way back, below
            earlier = join(earlier, 0.0, trip)
    later, position = hours(problem, route.kind), int(route.size)
    whole = join(earlier, 0.0, later)
    while position > 0:
        first = plan.trip_of[stops[position]]
        trip = time_at(plan, trip_row(problem, first) + 1)
        store_time(plan, trip_row(problem, first) + 1, later)
        later, position = join(trip, 0.0, later), plan.position_of[first] - 2
    return whole


@inlined
def _loaded_trip(problem: Problem, plan: Plan, slot: int, position: int) -> Time:
    route, first = plan.routes[slot], plan.stops[slot, position]
    row, way_out = tail_row(problem, first), plan.leg_times[slot, position - 1]
    loading = problem.vehicles[route.kind].reload_time * (position > 1)
    trip = join(time_at(plan, route.depot), way_out, time_at(plan, row))
    return _loaded(loading, plan.releases[row], trip)


@inlined
def _until_back(drive: Drive) -> Time:
    return join(drive.earlier, 0.0, _loaded(drive.loading, drive.release, drive.trip))


@inlined
def _loaded(loading: float, release: float, trip: Time) -> Time:
    return join(Time(loading, 0.0, release, math.inf), 0.0, trip)


@inner
def driven_duration(problem: Problem, plan: Plan, slot: int) -> float:
    """Return the duration of a route that is late, when nothing takes the vehicle back in time."""
    route, stops = plan.routes[slot], plan.stops[slot]
    vehicle, first_release = (
        problem.vehicles[route.kind],
        plan.releases[tail_row(problem, stops[1])],
    )
    now = opening = max(problem.visits[route.depot].earliest, vehicle.earliest, first_release)
    waited, spare = 0.0, math.inf
    for position in range(1, route.size + 2):
        origin, site = stops[position - 1], stops[position]
        if distance(problem, origin, site) < problem.scalars.no_road:
            now += travel_time(problem, origin, site, route.kind)
        service, _, earliest, latest = time_at(plan, site)
        if is_reload(problem, site) and position <= route.size:
            earliest = plan.releases[tail_row(problem, stops[position + 1])]
            service, latest = vehicle.reload_time, math.inf
        waited += max(earliest - now, 0.0)
        now = max(now, earliest)
        spare = min(spare, waited + max(latest - now, 0.0))
        now += service
    return float(now - opening - min(waited, spare))
