"""A checked plan as tables: its depots, its routes and the parts of its cost."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from lrp_aaa.formats.solutions.descriptions import cost_parts, heading, load_heading
from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.depot_totals import depot_totals
from lrp_aaa.problem.schedule import Schedule
from lrp_aaa.problem.words import counted, listed, time_text
from lrp_aaa.render.numbers import (
    cost_text,
    distance_text,
    gap_text,
    is_rounding,
    load_text,
)
from lrp_aaa.render.table import Table, table_of

if TYPE_CHECKING:  # `--help` does without numpy
    from lrp_aaa.problem.instance import Instance


def depots_table(instance: Instance, verdict: Verdict) -> Table:
    """Return a row for each depot that is paid for."""
    records = [_depot_record(instance, verdict, depot) for depot in verdict.open_depots]
    return table_of(counted(len(records), "open depot"), records, text=["Depot"])


def routes_table(instance: Instance, verdict: Verdict, most: int | None = None) -> Table:
    """Return a row for each route, or for the first `most`."""
    routes = verdict.schedules
    records = [route_record(instance, route) for route in routes[:most]]
    table = table_of(counted(len(routes), "route"), records, text=["Depot", "Vehicle", "Customers"])
    if left_out := len(routes) - len(records):
        return replace(table, notes=[f"and {left_out:,} more"])
    return table


def route_record(instance: Instance, route: Schedule) -> dict[str, str]:
    """Return a route's facts by their headings; vehicles and times only if the problem has them."""
    record = {"Route": route.label, "Depot": route.depot}
    if len(instance.vehicle_types) > 1:
        record["Vehicle"] = str(route.vehicle.id)
    return record | route_figures(instance, route) | {"Customers": " > ".join(route.customers)}


def route_figures(instance: Instance, route: Schedule) -> dict[str, str]:
    """Return a route's loads, its distance and any times, by their headings."""
    record = {}
    for index, (load, most) in enumerate(zip(route.loads, route.vehicle.capacities, strict=True)):
        limit = f"/{load_text(most)}" if math.isfinite(most) else ""
        record[load_heading("Load", instance, index)] = load_text(load) + limit
    distance = "no road" if route.missing_roads else distance_text(route.distance)
    record[heading("Distance", instance, "distance")] = distance
    if instance.has_times:
        record["Leaves"] = moment_text(instance, route.departure)
        record["Returns"] = moment_text(instance, route.return_time)
        record["Duration (min)"] = _minutes_text(instance, route.duration)
    return record


def stops_table(instance: Instance, verdict: Verdict) -> Table:
    """Return each stop's times, for a problem that has travel times."""
    records = [
        {
            "Route": route.label,
            "Customer": stop.customer,
            "Arrives": moment_text(instance, stop.arrival),
            "Wait (min)": _minutes_text(instance, stop.wait),
            "Starts": moment_text(instance, stop.start),
            "Leaves": moment_text(instance, stop.end),
        }
        for route in verdict.schedules
        for stop in route.stops
    ]
    return table_of("Timetable", records, text=["Customer"], keys=2)


def cost_sum(instance: Instance, verdict: Verdict) -> str:
    """Write the cost as the sum of its parts: "12 EUR = opening 5 + vehicles 0 + travel 7"."""
    parts = (f"{name} {cost_text(cost)}" for name, cost in cost_parts(instance, verdict).items())
    return f"{cost_with_unit(instance, verdict.cost)} = {' + '.join(parts)}"


def cost_with_unit(instance: Instance, cost: float) -> str:
    """Write a cost, followed by its currency if the input named one."""
    return f"{cost_text(cost)} {instance.units.get('cost', '')}".rstrip()


def saving_sentence(instance: Instance, subject: str, before: Verdict, cost: float) -> str:
    """Compare the cost of a new, feasible plan with an earlier plan, which `subject` names."""
    start = f"{subject} costs {cost_with_unit(instance, before.cost)}"
    change = cost_with_unit(instance, abs(cost - before.cost))
    if before.violations:
        return (
            f"{start}, but does not keep to the limits ({listed(before.violations, 1, '; ')}). "
            f"The new plan does, and costs {change} {'more' if cost > before.cost else 'less'}."
        )
    if cost > before.cost or is_rounding(before.cost - cost, before.cost):
        return f"{start}; no saving was found."
    return f"{start}; the saving is {change} ({gap_text(100 * (1 - cost / before.cost))})."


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
    return record


def _minutes_text(instance: Instance, minutes: float) -> str:
    """Write a length of time as finely as the times beside it."""
    return distance_text(round(minutes) if instance.clock_times else minutes)


def moment_text(instance: Instance, minutes: float) -> str:
    """Write a clock time to the minute, and any other time to two decimals."""
    return time_text(round(minutes), True) if instance.clock_times else distance_text(minutes)
