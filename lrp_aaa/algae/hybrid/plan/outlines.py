"""How a route would be after a change, from the states of its stretches. Nothing is changed."""

from typing import NamedTuple

from lrp_aaa.algae.hybrid.plan.loads import (
    ANY_ORDER,
    Cargo,
    copy_loads,
    earlier_excess,
    join_loads,
    load_excess,
)
from lrp_aaa.algae.hybrid.plan.plan import LOAD, Plan
from lrp_aaa.algae.hybrid.plan.rows import EMPTY, head_row, route_row, spare_row, tail_row
from lrp_aaa.algae.hybrid.plan.times import (
    after_trip,
    drive_from,
    drive_on,
    drive_until,
    finish,
    hours,
    reload,
    store_time,
)
from lrp_aaa.algae.hybrid.problem.problem import Problem, distance, distance_into, is_reload
from lrp_aaa.algae.state import Array
from lrp_aaa.jit.compiler import inlined, inner


class Outline(NamedTuple):
    """All that a route's price depends on."""

    stops: int  # with the reloads
    reloads: int
    barred: int  # the stops and legs that break a rule
    length: float
    duration: float
    lateness: float
    cargo: Cargo  # of one trip
    other_excess: float  # of the other trips' loads


class String(NamedTuple):
    """The last `size` removed customers, who go in together and in their order."""

    first: int
    last: int
    size: int
    length: float
    row: int


@inlined
def present(problem: Problem, plan: Plan, slot: int) -> Outline:
    """Return a route as it is."""
    route, cargo, others = plan.routes[slot], Cargo(route_row(problem, slot), EMPTY, ANY_ORDER), 0.0
    if problem.has.load_states:
        cargo = Cargo(head_row(problem, plan.stops[slot, route.size]), EMPTY, EMPTY)
        others = earlier_excess(problem, plan, slot) if route.reloads else 0.0
    counts = route.size + 0, route.reloads + 0, route.barred + 0
    return Outline(*counts, route.length, route.duration, route.lateness, cargo, others)


@inlined
def revised(route: Outline, length: float, duration: float, lateness: float) -> Outline:
    """Return a route with the same stops, driven otherwise."""
    counts = route.stops, route.reloads, route.barred
    return Outline(*counts, length, duration, lateness, route.cargo, route.other_excess)


@inlined
def loaded(problem: Problem, plan: Plan, slot: int, string: String) -> Outline:
    """Return a route of one trip with a string's load, but without the way to it."""
    route, cargo = plan.routes[slot], Cargo(route_row(problem, slot), string.row, ANY_ORDER)
    counts = route.size + string.size, 0, route.barred + 0
    return Outline(*counts, route.length, route.duration, route.lateness, cargo, 0.0)


@inlined
def inserted(problem: Problem, plan: Plan, slot: int, after: int, string: String) -> Outline:
    """Return a route with a string behind the position `after`."""
    route, before, behind = plan.routes[slot], plan.stops[slot, after], plan.stops[slot, after + 1]
    first, last, size, _, row = string
    duration, lateness, barred = 0.0, 0.0, route.barred + 0
    cargo, others = Cargo(route_row(problem, slot), row, ANY_ORDER), 0.0
    if problem.has.times:
        drive = drive_until(problem, plan, slot, after)
        drive = drive_on(problem, plan, drive, row, first, last, route.kind)
        drive = drive_on(problem, plan, drive, tail_row(problem, behind), behind, 0, route.kind)
        duration, lateness, _, _ = finish(problem, drive, after_trip(problem, plan, slot, after))
    if problem.has.load_states:
        cargo = Cargo(head_row(problem, before), row, tail_row(problem, behind))
        without = Cargo(cargo.first, EMPTY, cargo.third)
        others = route.excess[LOAD] - load_excess(problem, plan, without, route.kind)
    if problem.has.rules:
        barred += barred_string(problem, plan, string, slot)
        barred += barred_detour(problem, before, string, behind)
    length = route.length + detour(problem, plan, slot, after, string)
    counts = route.size + size, route.reloads + 0, barred
    return Outline(*counts, length, duration, lateness, cargo, others)


@inner
def with_trip(problem: Problem, plan: Plan, slot: int, after: int, string: String) -> Outline:
    """Return a route with a string as a trip of its own, at a stop that refers to the depot."""
    route, (first, last, size, _, row) = plan.routes[slot], string
    depot, kind, duration, lateness = route.depot, route.kind, 0.0, 0.0
    if problem.has.times:
        at_end = after > route.size
        drive = drive_until(problem, plan, slot, after - at_end)
        drive = reload(problem, plan, drive, depot, kind) if at_end else drive
        drive = drive_on(problem, plan, drive, row, first, last, kind)
        behind = depot if at_end else plan.stops[slot, after + 1]
        drive = drive if at_end else reload(problem, plan, drive, depot, kind)
        drive = drive_on(problem, plan, drive, tail_row(problem, behind), behind, 0, kind)
        later = after_trip(problem, plan, slot, after - at_end)
        duration, lateness, _, _ = finish(problem, drive, later)
    barred = route.barred + barred_string(problem, plan, string, slot)
    barred += barred_detour(problem, depot, string, depot)
    counts = route.size + size + 1, route.reloads + 1, barred
    length, cargo = route.length + round_trip(problem, depot, string), Cargo(row, EMPTY, EMPTY)
    return Outline(*counts, length, duration, lateness, cargo, route.excess[LOAD])


@inner
def driven(problem: Problem, plan: Plan, stops: Array, depot: int, kind: int, cut: int) -> Outline:
    """Drive any stops from a depot, with the first `cut` of them moved to the end."""
    size, row, last = len(stops), spare_row(problem, 1), depot
    reloads, barred, length, others = 0, barred_stops(problem, stops, depot, kind), 0.0, 0.0
    drive, cargo = drive_from(problem, plan, depot, depot, kind), Cargo(row, EMPTY, EMPTY)
    copy_loads(problem, plan, EMPTY, row)
    for step in range(cut, cut + size):
        site = stops[step if step < size else step - size] + 0
        if is_reload(problem, site):
            site, reloads = depot, reloads + 1
            if problem.has.reloads and problem.has.times:
                drive = reload(problem, plan, drive, depot, kind)
            others += load_excess(problem, plan, cargo, kind)
            copy_loads(problem, plan, EMPTY, row)
        elif problem.has.times:
            drive = drive_on(problem, plan, drive, site, site, site, kind)
        join_loads(problem, plan, row, site, row)
        barred += barred_leg(problem, last, site)
        length, last = length + distance(problem, last, site), site
    duration, lateness = 0.0, 0.0
    if problem.has.times:
        drive = drive_on(problem, plan, drive, depot, depot, depot, kind)
        duration, lateness, _, _ = finish(problem, drive, hours(problem, kind))
    length, barred = (
        length + distance(problem, last, depot),
        barred + barred_leg(problem, last, depot),
    )
    return Outline(size, reloads, barred, length, duration, lateness, cargo, others)


@inner
def removed_string(problem: Problem, plan: Plan, size: int) -> String:
    """Return the last `size` removed customers. Their legs are timed as for the first type."""
    removed, top = plan.removed, plan.totals.removed
    first = last = removed[top - size] + 0
    if size == 1:
        return String(first, first, 1, 0.0, first)
    row, length, drive = spare_row(problem, 0), 0.0, drive_from(problem, plan, first, first, 0)
    copy_loads(problem, plan, first, row)
    for index in range(top - size + 1, top):
        site = removed[index] + 0
        join_loads(problem, plan, row, site, row)
        if problem.has.times:
            drive = drive_on(problem, plan, drive, site, site, site, 0)
        length, last = length + distance(problem, last, site), site
    store_time(plan, row, drive.trip)
    plan.releases[row] = drive.release
    return String(first, last, size, length, row)


@inlined
def detour(problem: Problem, plan: Plan, slot: int, after: int, string: String) -> float:
    """Return the length that a string adds behind a position."""
    there = distance_into(problem, plan.stops[slot, after], string.first)
    onward = distance(problem, string.last, plan.stops[slot, after + 1])
    return float((there + string.length) + (onward - plan.legs[slot, after]))


@inlined
def round_trip(problem: Problem, depot: int, string: String) -> float:
    """Return the length of a trip that serves only a string."""
    there = distance_into(problem, depot, string.first)
    return there + string.length + distance(problem, string.last, depot)


@inlined
def barred_stops(problem: Problem, stops: Array, depot: int, kind: int) -> int:
    """Count the stops that may not be served from a depot, or not by a type."""
    count = 0
    if problem.has.access:
        for site in stops:
            count += int(problem.barred_kinds[site, kind] | problem.barred_depots[site, depot])
    return count


@inlined
def barred_string(problem: Problem, plan: Plan, string: String, slot: int) -> int:
    """Count a string's customers that a route may not serve."""
    route, top = plan.routes[slot], plan.totals.removed
    return barred_stops(problem, plan.removed[top - string.size : top], route.depot, route.kind)


@inlined
def barred_leg(problem: Problem, origin: int, target: int) -> int:
    """Return 1 for a leg that has no road, or goes against the rule of deliveries first."""
    barred = False
    if problem.has.missing_roads:
        barred = distance(problem, origin, target) >= problem.scalars.no_road
    if problem.has.deliveries_first:
        left, reached = problem.visits[origin].phase, problem.visits[target].phase
        barred |= (reached > 0) & ((reached < left) | (reached > left + 1))
    return int(barred)


@inlined
def barred_detour(problem: Problem, before: int, string: String, behind: int) -> int:
    """Return how many barred legs a string adds between two sites."""
    added = barred_leg(problem, before, string.first) + barred_leg(problem, string.last, behind)
    return added - barred_leg(problem, before, behind)
