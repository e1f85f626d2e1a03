"""The sheets of a plan's workbook. Only the first, with the stops, is ever read back."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from lrp_aaa.formats.solutions.days import day_totals, heaviest_first
from lrp_aaa.formats.solutions.descriptions import (
    assumptions,
    by_load,
    by_pickup,
    cost_parts,
    daily_heading,
    heading,
    load_heading,
    reading_notes,
    skipped_count,
)
from lrp_aaa.formats.solutions.new_sites import MEANING, Leeway, leeways
from lrp_aaa.formats.solutions.routes import (
    Record,
    day_field,
    names_vehicles,
    position_fields,
    route_number,
    route_rows,
    tracks_loads,
    unused_depots,
)
from lrp_aaa.formats.spreadsheet import Rounded
from lrp_aaa.problem.checker import Day, Verdict, days_of, depot_flows, skip_costs
from lrp_aaa.problem.depot_totals import depot_totals
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import Schedule, Trip
from lrp_aaa.problem.words import time_text

Rows = list[list[object]]

_NOT_LIVE = (
    "Edit the stops in the sheet 'routes', and have them priced with lrp-aaa check. "
    "The other sheets do not follow such edits."
)


def plan_sheets(
    instance: Instance,
    verdict: Verdict,
    stops: Rows | None = None,
    found: list[Leeway] | None = None,
) -> dict[str, Rows]:
    """Return the stops, the summary with the assumptions, and the sheets of totals, by title.

    `stops` and `found` spare working out the `route_rows` and the `leeways` again.
    """
    trips = (
        _trip(instance, route, number, trip)
        for route in verdict.schedules
        for number, trip in enumerate(route.trips, start=1)
    )
    skipped = (
        _skipped(day.instance, *pair) | day_field(day.name)
        for day in days_of(instance, verdict)
        for pair in skip_costs(day.instance, day.verdict).items()
    )
    depots = [*verdict.open_depots, *unused_depots(instance, verdict.open_depots)]
    depots.sort(key=instance.depot_index.__getitem__)
    found = leeways(instance, verdict) if found is None else found
    sheets = {
        "routes": stops or route_rows(instance, verdict),
        "summary": _summary(instance, verdict, found),
        "days": rows_of(_day(instance, day) for day in verdict.days),
        "depots": rows_of(_depot(instance, verdict, depot) for depot in depots),
        "new sites": rows_of(record for one in found for record in _places(instance, one)),
        "route totals": rows_of(_route(instance, route) for route in verdict.schedules),
        "trips": rows_of(trips) if instance.uses("max_trips") else [],
        "skipped": rows_of(skipped),
    }
    return {title: rows for title, rows in sheets.items() if rows}


def rows_of(records: Iterable[Record]) -> Rows:
    """Return a header and a row for each record; nothing if there is none."""
    listed = list(records)
    return [list(listed[0]), *(list(one.values()) for one in listed)] if listed else []


def _summary(instance: Instance, verdict: Verdict, found: Sequence[Leeway]) -> Rows:
    parts, routes = cost_parts(instance, verdict), len(verdict.schedules)
    money = partial(daily_heading, instance=instance, kind="cost")
    rows: list[Sequence[object]] = [
        ["item", "value"],
        ["Problem", instance.name],
        [money("Total cost"), Rounded(verdict.cost)],
        *([money(f"Cost: {part}"), Rounded(parts[part])] for part in parts),
        ["Open depots", ", ".join(verdict.open_depots)],
        [daily_heading("Routes", instance), _mean(verdict, verdict.daily(routes))],
        [daily_heading("Distance", instance, "distance"), Rounded(verdict.distance)],
        *([skipped_count(instance, verdict)] if instance.uses("skip_cost") else []),
        *_heaviest_day(instance, verdict),
        *([["The sheet 'new sites'", f"Where each could lie. {MEANING}"]] if found else []),
        *(["Warning", warning] for warning in instance.warnings),
        [],
        ["Assumptions"],
        *assumptions(instance),
        *(["How the input was read", note] for note in reading_notes(instance)),
        [],
        ["This workbook", _NOT_LIVE],
    ]
    return [list(row) for row in rows]


def _heaviest_day(instance: Instance, verdict: Verdict) -> Iterator[Sequence[object]]:
    for name in heaviest_first(instance)[:1]:
        heaviest = verdict.days[instance.day_index[name]].verdict
        yield "The heaviest day", name
        yield "Routes on the heaviest day", len(heaviest.schedules)
        yield "Most routes on any day", max(len(day.verdict.schedules) for day in verdict.days)


def _day(instance: Instance, day: Day) -> Record:
    totals, parts = day_totals(day), cost_parts(instance, day.verdict)
    kinds = instance.vehicle_index if len(instance.vehicle_types) > 1 else ()
    load = load_heading("load", instance, instance.capacity_load)
    return {
        "day": totals.day,
        "orders": totals.orders,
        load_heading("demand", instance, instance.capacity_load): totals.demand,
        heading("total cost", instance, "cost"): Rounded(totals.cost),
        **{heading(f"cost: {part}", instance, "cost"): Rounded(parts[part]) for part in parts},
        heading("distance", instance, "distance"): Rounded(totals.distance),
        "vehicles": totals.vehicles.total(),
        **{f"vehicles: {kind}": totals.vehicles[kind] for kind in kinds},
        **({"skipped orders": totals.skipped} if instance.uses("skip_cost") else {}),
        **{
            f"{load}: {depot}": depot_flows(instance, day.verdict.schedules, depot)[0]
            for depot in day.verdict.open_depots
        },
    }


def _depot(instance: Instance, verdict: Verdict, depot: str) -> Record:
    totals, load = depot_totals(instance, verdict, depot), instance.capacity_load
    money, daily = partial(daily_heading, instance=instance, kind="cost"), daily_heading
    record = {
        "depot": depot,
        "open": "yes" if depot in verdict.open_depots else "no",
        daily("routes", instance): _mean(verdict, totals.routes),
        daily("customers", instance): _mean(verdict, totals.customers),
        load_heading(daily("load", instance), instance, load): _mean(verdict, totals.load),
        load_heading("capacity", instance, load): _limit(totals.capacity),
        "capacity used (%)": _percent(totals.share_used),
        money("opening cost paid"): Rounded(totals.opening_cost),
        money("cost of its routes"): Rounded(totals.route_cost),
        money("total cost"): Rounded(totals.opening_cost + totals.route_cost),
    }
    if instance.uses("pickup"):
        name = load_heading(daily("pickup", instance), instance, load)
        record[name] = _mean(verdict, totals.pickup)
    if instance.plants:
        record[money("of which supply")] = Rounded(totals.supply_cost)
    if instance.days:
        record[load_heading("load on its fullest day", instance, load)] = totals.peak
        record["capacity used on that day (%)"] = _percent(totals.share(totals.peak))
        record["its fullest day"] = totals.peak_day
    return record


def _places(instance: Instance, leeway: Leeway) -> Iterator[Record]:
    """Give the customers' positions at which a new site could lie, and then its area's corners."""
    away = heading("distance from it", instance, "distance")
    extra = daily_heading("extra cost", instance, "cost")

    def record(where: str, point: Any, length: Any = None, cost: Any = None) -> Record:
        own = {"new site": leeway.depot, "could lie": where, away: length, extra: cost}
        return own | ({} if point is None else position_fields(instance, point))

    for depot, length, cost in [(leeway.depot, 0.0, 0.0), *leeway.positions]:
        points = instance.depot_positions
        point = None if points is None else points[instance.depot_index[depot]]
        yield record(depot, point, Rounded(length), Rounded(cost))
    for corner in () if leeway.area is None else leeway.area:
        yield record("in the area with this corner", corner.round(6))


def _mean(verdict: Verdict, amount: float) -> float:
    return Rounded(amount) if verdict.days else amount


def _percent(share: float | None) -> float | None:
    return None if share is None else Rounded(100 * share)


def _route(instance: Instance, route: Schedule) -> Record:
    record = _whose(instance, route) | _drive(instance, route, route)
    if instance.has_times:
        record["duration (min)"] = Rounded(route.duration)
    record[heading("cost", instance, "cost")] = Rounded(route.cost)
    if instance.uses("max_trips"):
        record["trips"] = len(route.trips)
    return record | _changing_loads(instance, route) | day_field(route.day)


def _trip(instance: Instance, route: Schedule, number: int, trip: Trip) -> Record:
    record = _whose(instance, route) | {"trip": number} | _drive(instance, route, trip)
    if instance.has_times:
        record["loading from"] = _moment(instance, trip.loading) if number > 1 else None
    return record | _changing_loads(instance, trip) | day_field(route.day)


def _skipped(instance: Instance, customer: str, price: float) -> Record:
    place = instance.customer_index[customer]
    return {
        "customer": customer,
        **by_load("demand", instance, instance.loads[place].tolist()),
        **by_pickup("pickup", instance, instance.pickups[place].tolist()),
        heading("skip cost", instance, "cost"): Rounded(price),
    }


def _whose(instance: Instance, route: Schedule) -> Record:
    vehicle = {"vehicle": route.vehicle.id} if names_vehicles(instance) else {}
    return {"route": route_number(route), "depot": route.depot, **vehicle}


def _drive(instance: Instance, route: Schedule, part: Schedule | Trip) -> Record:
    """Return the figures of a whole route, or of one of its trips."""
    record: Record = {"stops": len(part.stops)}
    for index, (load, most) in enumerate(zip(part.loads, route.vehicle.capacities, strict=True)):
        record[load_heading("load", instance, index)] = load
        record[load_heading("capacity", instance, index)] = _limit(most)
    record[heading("distance", instance, "distance")] = Rounded(part.distance)
    if instance.has_times:
        record["departure"] = _moment(instance, part.departure)
        record["return"] = _moment(instance, part.return_time)
    return record


def _changing_loads(instance: Instance, part: Schedule | Trip) -> Record:
    peaks = by_load("peak load", instance, part.peak_loads) if tracks_loads(instance) else {}
    return by_pickup("pickup", instance, part.pickups) | peaks


def _moment(instance: Instance, minutes: float) -> str | float:
    return time_text(minutes, True) if instance.clock_times else Rounded(minutes)


def _limit(amount: float) -> float | None:
    return amount if amount < math.inf else None
