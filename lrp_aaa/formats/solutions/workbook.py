"""The sheets of a plan's workbook. Only the first, with the stops, is ever read back."""

import math
from collections.abc import Iterable, Sequence

from lrp_aaa.formats.solutions.descriptions import (
    assumptions,
    cost_parts,
    heading,
    load_heading,
    reading_notes,
)
from lrp_aaa.formats.solutions.routes import Record, names_vehicles, route_number, route_rows
from lrp_aaa.formats.spreadsheet import Rounded
from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.depot_totals import depot_totals
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import Schedule
from lrp_aaa.problem.words import time_text

Rows = list[list[object]]

_NOT_LIVE = (
    "Edit the stops in the sheet 'routes', and have them priced with lrp-aaa check. "
    "The other sheets do not follow such edits."
)


def plan_sheets(instance: Instance, verdict: Verdict) -> dict[str, Rows]:
    """Return the stops, the summary with the assumptions, the depots and the routes, by title."""
    return {
        "routes": route_rows(instance, verdict),
        "summary": _summary(instance, verdict),
        "depots": rows_of(_depot(instance, verdict, depot) for depot in instance.depot_ids),
        "route totals": rows_of(_route(instance, route) for route in verdict.schedules),
    }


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
    share = totals.share_used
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
    }


def _route(instance: Instance, route: Schedule) -> Record:
    record: Record = {"route": route_number(route), "depot": route.depot}
    if names_vehicles(instance):
        record["vehicle"] = route.vehicle.id
    record["stops"] = len(route.stops)
    for index, (load, most) in enumerate(zip(route.loads, route.vehicle.capacities, strict=True)):
        record[load_heading("load", instance, index)] = load
        record[load_heading("capacity", instance, index)] = _limit(most)
    record[heading("distance", instance, "distance")] = Rounded(route.distance)
    if instance.has_times:
        for name, moment in ("departure", route.departure), ("return", route.return_time):
            record[name] = time_text(moment, True) if instance.clock_times else Rounded(moment)
        record["duration (min)"] = Rounded(route.duration)
    return record | {heading("cost", instance, "cost"): Rounded(route.cost)}


def _limit(amount: float) -> float | None:
    return amount if amount < math.inf else None
