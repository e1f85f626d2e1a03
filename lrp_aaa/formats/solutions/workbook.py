"""The sheets of a plan's workbook. Only the first, with the stops, is ever read back."""

import math
from collections.abc import Iterable, Sequence

from lrp_aaa.formats.solutions.descriptions import (
    assumptions,
    by_load,
    by_pickup,
    cost_parts,
    heading,
    load_heading,
    reading_notes,
)
from lrp_aaa.formats.solutions.routes import (
    Record,
    names_vehicles,
    route_number,
    route_rows,
    tracks_loads,
)
from lrp_aaa.formats.spreadsheet import Rounded
from lrp_aaa.problem.checker import Verdict, skip_costs
from lrp_aaa.problem.depot_totals import depot_totals
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import Schedule, Trip
from lrp_aaa.problem.words import time_text

Rows = list[list[object]]

_NOT_LIVE = (
    "Edit the stops in the sheet 'routes', and have them priced with lrp-aaa check. "
    "The other sheets do not follow such edits."
)


def plan_sheets(instance: Instance, verdict: Verdict) -> dict[str, Rows]:
    """Return the stops, the summary with the assumptions, and the sheets of totals, by title."""
    trips = (
        _trip(instance, route, number, trip)
        for route in verdict.schedules
        for number, trip in enumerate(route.trips, start=1)
    )
    skipped = (_skipped(instance, *pair) for pair in skip_costs(instance, verdict).items())
    sheets = {
        "routes": route_rows(instance, verdict),
        "summary": _summary(instance, verdict),
        "depots": rows_of(_depot(instance, verdict, depot) for depot in instance.depot_ids),
        "route totals": rows_of(_route(instance, route) for route in verdict.schedules),
        "trips": rows_of(trips) if instance.uses("max_trips") else [],
        "skipped": rows_of(skipped),
    }
    return {title: rows for title, rows in sheets.items() if rows}


def rows_of(records: Iterable[Record]) -> Rows:
    """Return a header and a row for each record; nothing if there is none."""
    listed = list(records)
    return [list(listed[0]), *(list(one.values()) for one in listed)] if listed else []


def _summary(instance: Instance, verdict: Verdict) -> Rows:
    parts = cost_parts(instance, verdict)
    rows: list[Sequence[object]] = [
        ["item", "value"],
        ["Problem", instance.name],
        [heading("Total cost", instance, "cost"), Rounded(verdict.cost)],
        *([heading(f"Cost: {part}", instance, "cost"), Rounded(parts[part])] for part in parts),
        ["Open depots", ", ".join(verdict.open_depots)],
        ["Routes", len(verdict.schedules)],
        [heading("Distance", instance, "distance"), Rounded(verdict.distance)],
        *([["Skipped customers", len(verdict.skipped)]] if instance.uses("skip_cost") else []),
        *(["Warning", warning] for warning in instance.warnings),
        [],
        ["Assumptions"],
        *assumptions(instance),
        *(["How the input was read", note] for note in reading_notes(instance)),
        [],
        ["This workbook", _NOT_LIVE],
    ]
    return [list(row) for row in rows]


def _depot(instance: Instance, verdict: Verdict, depot: str) -> Record:
    totals = depot_totals(instance, verdict, depot)
    share, pickup = totals.share_used, load_heading("pickup", instance, instance.capacity_load)
    return {
        "depot": depot,
        "open": "yes" if depot in verdict.open_depots else "no",
        "routes": totals.routes,
        "customers": totals.customers,
        load_heading("load", instance, instance.capacity_load): totals.load,
        load_heading("capacity", instance, instance.capacity_load): _limit(totals.capacity),
        "capacity used (%)": None if share is None else Rounded(100 * share),
        heading("opening cost paid", instance, "cost"): Rounded(totals.opening_cost),
        heading("cost of its routes", instance, "cost"): Rounded(totals.route_cost),
        heading("total cost", instance, "cost"): Rounded(totals.opening_cost + totals.route_cost),
        **({pickup: totals.pickup} if instance.uses("pickup") else {}),
    }


def _route(instance: Instance, route: Schedule) -> Record:
    record = _whose(instance, route) | _drive(instance, route, route)
    if instance.has_times:
        record["duration (min)"] = Rounded(route.duration)
    record[heading("cost", instance, "cost")] = Rounded(route.cost)
    if instance.uses("max_trips"):
        record["trips"] = len(route.trips)
    return record | _changing_loads(instance, route)


def _trip(instance: Instance, route: Schedule, number: int, trip: Trip) -> Record:
    record = _whose(instance, route) | {"trip": number} | _drive(instance, route, trip)
    if instance.has_times:
        record["loading from"] = _moment(instance, trip.loading) if number > 1 else None
    return record | _changing_loads(instance, trip)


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
