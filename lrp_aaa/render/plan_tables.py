"""A checked plan as tables: its depots, its routes and the parts of its cost."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from lrp_aaa.formats.solutions.descriptions import (
    by_load,
    by_pickup,
    cost_parts,
    heading,
    load_heading,
)
from lrp_aaa.formats.solutions.routes import tracks_loads
from lrp_aaa.problem.checker import Verdict, skip_costs
from lrp_aaa.problem.depot_totals import depot_totals
from lrp_aaa.problem.schedule import Schedule, Stop
from lrp_aaa.problem.words import counted, listed, time_text
from lrp_aaa.render.numbers import (
    cost_text,
    distance_text,
    gap_text,
    is_rounding,
    load_text,
    rounded_parts,
    time_span_text,
)
from lrp_aaa.render.table import TextTable, table_of

if TYPE_CHECKING:  # `--help` does without numpy
    from lrp_aaa.problem.instance import Instance


RELOAD = "(reload)"


def plan_tables(instance: Instance, verdict: Verdict, most: int | None = None) -> list[TextTable]:
    """Return those that have rows of the open depots, the routes and the skipped customers."""
    tables = (
        depots_table(instance, verdict),
        routes_table(instance, verdict, most),
        skipped_table(instance, verdict, most),
    )
    return [table for table in tables if table.rows]


def depots_table(instance: Instance, verdict: Verdict) -> TextTable:
    """Return a row for each depot that is paid for."""
    records = [_depot_record(instance, verdict, depot) for depot in verdict.open_depots]
    return _counted_table("open depot", records, ["Depot"], None)


def routes_table(instance: Instance, verdict: Verdict, most: int | None = None) -> TextTable:
    """Return a row for each route, or for the first `most`."""
    records = [_route_record(instance, route) for route in verdict.schedules]
    return _counted_table("route", records, ["Depot", "Vehicle", "Customers"], most)


def skipped_table(instance: Instance, verdict: Verdict, most: int | None = None) -> TextTable:
    """Return a row for each skipped customer, or for the first `most`."""
    prices = rounded_parts(
        skip_costs(instance, verdict), shown_parts(instance, verdict).get("skipped", 0)
    )
    records = []
    for customer, price in prices.items():
        place = instance.customer_index[customer]
        records.append(
            {"Customer": customer}
            | by_load("Demand", instance, map(load_text, instance.loads[place]))
            | by_pickup("Pickup", instance, map(load_text, instance.pickups[place]))
            | {heading("Skip cost", instance, "cost"): cost_text(price)}
        )
    return _counted_table("skipped customer", records, ["Customer"], most)


def route_figures(instance: Instance, route: Schedule) -> dict[str, str]:
    """Return a route's loads, its distance and any trips and times, by their headings."""
    record = {"Trips": str(len(route.trips))} if instance.uses("max_trips") else {}
    loads = (
        load_text(load) + f"/{load_text(most)}" * math.isfinite(most)
        for load, most in zip(route.peak_loads, route.vehicle.capacities, strict=True)
    )
    record |= by_load("Peak load" if tracks_loads(instance) else "Load", instance, loads)
    distance = "no road" if route.missing_roads else distance_text(route.distance)
    record[heading("Distance", instance, "distance")] = distance
    if instance.has_times:
        record["Leaves"] = moment_text(instance, route.departure)
        record["Returns"] = moment_text(instance, route.return_time)
        record["Duration (min)"] = _minutes_text(instance, route.duration)
    return record


def stops_table(instance: Instance, verdict: Verdict) -> TextTable:
    """Return each stop's and each reload's times, for a problem that has travel times."""
    records = [
        {
            "Route": route.label,
            "Customer": stop.customer,
            "Arrives": moment_text(instance, stop.arrival),
            "Wait (min)": _minutes_text(instance, stop.wait),
            "Starts": moment_text(instance, stop.start),
            "Leaves": moment_text(instance, stop.end),
            **loads_aboard(instance, stop.loads_after),
        }
        for route in verdict.schedules
        for stop in stops_and_reloads(route)
    ]
    return table_of("Timetable", records, text=["Customer"], keys=2)


def stops_and_reloads(route: Schedule) -> list[Stop]:
    """Return a route's stops, with each reload as a stop at RELOAD that hands nothing over."""
    stops = list(route.trips[0].stops)
    for before, trip in pairwise(route.trips):
        times = before.return_time, trip.loading - before.return_time, trip.loading, trip.departure
        reload = Stop(RELOAD, (), before.pickups, before.return_distance, *times, (), trip.loads)
        stops += [reload, *trip.stops]
    return stops


def loads_aboard(instance: Instance, loads: Sequence[float]) -> dict[str, str]:
    """Return what a vehicle leaves a site with, if its load does not simply fall."""
    return by_load("Aboard", instance, map(load_text, loads)) if tracks_loads(instance) else {}


def shown_parts(instance: Instance, verdict: Verdict) -> dict[str, float]:
    """Return the parts of the cost by name, rounded so that they add up as they are written."""
    return rounded_parts(cost_parts(instance, verdict), verdict.cost)


def cost_sum(instance: Instance, verdict: Verdict) -> str:
    """Write the cost as the sum of its parts: "12 EUR = opening 5 + vehicles 0 + travel 7"."""
    parts = (f"{name} {cost_text(cost)}" for name, cost in shown_parts(instance, verdict).items())
    return f"{cost_with_unit(instance, verdict.cost)} = {' + '.join(parts)}"


def cost_with_unit(instance: Instance, cost: float) -> str:
    """Write a cost, followed by its currency if the input named one."""
    return f"{cost_text(cost)} {instance.units.get('cost', '')}".rstrip()


def saving_sentence(instance: Instance, subject: str, before: Verdict, cost: float) -> str:
    """Compare the cost of a new, feasible plan with an earlier plan, which `subject` names."""
    start = f"{subject} costs {cost_with_unit(instance, before.cost)}"
    written = float(cost_text(cost)) - float(cost_text(before.cost))
    change = cost_with_unit(instance, abs(written or cost - before.cost))
    if before.violations:
        return (
            f"{start}, but does not keep to the limits ({listed(before.violations, 1, '; ')}). "
            f"The new plan does, and costs {change} {'more' if cost > before.cost else 'less'}."
        )
    if cost > before.cost or is_rounding(before.cost - cost, before.cost):
        return f"{start}; no saving was found."
    return f"{start}; the saving is {change} ({gap_text(100 * (1 - cost / before.cost))})."


def _counted_table(
    noun: str, records: Sequence[Mapping[str, object]], text: Collection[str], most: int | None
) -> TextTable:
    left_out = len(records) - len(records[:most])
    notes = [f"and {left_out:,} more"] if left_out else []
    return table_of(counted(len(records), noun), records[:most], text=text, notes=notes)


def _route_record(instance: Instance, route: Schedule) -> dict[str, str]:
    record = {"Route": route.label, "Depot": route.depot}
    if len(instance.vehicle_types) > 1:
        record["Vehicle"] = str(route.vehicle.id)
    visits = " > ".join(stop.customer for stop in stops_and_reloads(route))
    return record | route_figures(instance, route) | {"Customers": visits}


def _depot_record(instance: Instance, verdict: Verdict, depot: str) -> dict[str, object]:
    totals, load = depot_totals(instance, verdict, depot), instance.capacity_load
    record = {
        "Depot": depot,
        "Routes": totals.routes,
        "Customers": totals.customers,
        load_heading("Load", instance, load): load_text(totals.load),
        load_heading("Capacity", instance, load): load_text(totals.capacity),
        heading("Opening cost", instance, "cost"): cost_text(totals.opening_cost),
    }
    if instance.handling_costs.any():
        record[heading("Handling cost", instance, "cost")] = cost_text(totals.handling_cost)
    if instance.uses("pickup"):
        record[load_heading("Pickup", instance, load)] = load_text(totals.pickup)
    return record


def _minutes_text(instance: Instance, minutes: float) -> str:
    """Write a length of time as finely as the times beside it."""
    return time_span_text(round(minutes) if instance.clock_times else minutes)


def moment_text(instance: Instance, minutes: float) -> str:
    """Write a clock time to the minute, and any other time to one decimal."""
    return time_text(round(minutes), True) if instance.clock_times else time_span_text(minutes)
