"""Time segments, which join in constant time (Vidal, Crainic, Gendreau and Prins, 2013).

A segment is a run of stops. A vehicle that is late is taken back to the end of the window, and
the time that this takes is the segment's lateness.
"""

import math
from typing import NamedTuple

from lrp_aaa.algae.hybrid.plan.plan import Plan
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.algae.state import Array
from lrp_aaa.jit.compiler import inlined, inner


class Segment(NamedTuple):
    """The least duration and lateness, and the span of start times that achieve both."""

    duration: float
    lateness: float
    earliest: float
    latest: float


@inlined
def join(first: Segment, travel: float, second: Segment) -> Segment:
    """Return two segments driven one after the other."""
    elapsed = first.duration - first.lateness + travel
    wait = max(second.earliest - elapsed - first.latest, 0.0)
    late = max(first.earliest + elapsed - second.latest, 0.0)
    return Segment(
        first.duration + second.duration + travel + wait,
        first.lateness + second.lateness + late,
        max(second.earliest - elapsed, first.earliest) - wait,
        min(second.latest - elapsed, first.latest) + late,
    )


@inlined
def visit(problem: Problem, site: int) -> Segment:
    """Return the segment of one stop."""
    stop = problem.visits[site]
    return Segment(stop.service, 0.0, stop.earliest, stop.latest)


@inlined
def travel(problem: Problem, origin: int, target: int) -> float:
    """Return the minutes between two sites."""
    return float(problem.minutes[origin, target] * problem.facts.to_minutes)


@inlined
def stored(segments: Array, site: int) -> Segment:
    """Read a site's row of `heads` or `tails`."""
    return Segment(segments[site, 0], segments[site, 1], segments[site, 2], segments[site, 3])


@inlined
def _store(segments: Array, site: int, segment: Segment) -> None:
    segments[site, 0], segments[site, 1], segments[site, 2], segments[site, 3] = segment


@inner
def time_route(problem: Problem, plan: Plan, slot: int, first: int, last: int) -> None:
    """Renew the heads from position `first` on and the tails up to `last`, and time the route."""
    route, stops = plan.routes[slot], plan.stops[slot]
    segment = stored(plan.heads, stops[first - 1])
    for position in range(first, route.size + 1):
        site = stops[position]
        segment = join(segment, travel(problem, stops[position - 1], site), visit(problem, site))
        _store(plan.heads, site, segment)
    way_back = travel(problem, stops[route.size], route.depot)
    route.duration, route.lateness, _, _ = join(segment, way_back, visit(problem, route.depot))
    segment = stored(plan.tails, stops[last + 1])
    for position in range(last, 0, -1):
        site = stops[position]
        segment = join(visit(problem, site), travel(problem, site, stops[position + 1]), segment)
        _store(plan.tails, site, segment)


@inner
def time_from(problem: Problem, plan: Plan, slot: int, depot: int, cut: int) -> Segment:
    """Time a route from another depot, with its first `cut` customers moved to the end."""
    size, stops = plan.routes[slot].size, plan.stops[slot]
    segment, last = visit(problem, depot), depot
    for step in range(cut, cut + size):
        site = stops[1 + (step if step < size else step - size)]
        segment, last = join(segment, travel(problem, last, site), visit(problem, site)), site
    return join(segment, travel(problem, last, depot), visit(problem, depot))


@inner
def driven_duration(problem: Problem, plan: Plan, slot: int) -> float:
    """Return the duration of a route that is late, when nothing takes the vehicle back in time."""
    stops = plan.stops[slot]
    now = opening = problem.visits[stops[0]].earliest
    waited, spare = 0.0, math.inf
    for position in range(1, plan.routes[slot].size + 2):
        origin, site = stops[position - 1], stops[position]
        if problem.lengths[origin, site] < problem.facts.no_road:
            now += travel(problem, origin, site)
        stop = problem.visits[site]
        waited += max(stop.earliest - now, 0.0)
        now = max(now, stop.earliest)
        spare = min(spare, waited + max(stop.latest - now, 0.0))
        now += stop.service
    return float(now - opening - min(waited, spare))
