"""A checked plan as tables: its depots, its routes and the parts of its cost."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from lrp_aaa.formats.solutions.days import lacks_routes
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
from lrp_aaa.problem.words import count_text, counted, depots_phrase, joined, listed, time_text
from lrp_aaa.render.network_tables import days_summary, days_table, leeway_table
from lrp_aaa.render.numbers import (
    cost_text,
    distance_text,
    gap_text,
    grouped,
    is_rounding,
    load_text,
    rounded_parts,
    share_text,
    time_span_text,
)
from lrp_aaa.render.table import TextTable, table_of

if TYPE_CHECKING:  # `--help` does without numpy
    from lrp_aaa.problem.instance import Instance


RELOAD = "(reload)"
_DAYS = 20  # that a screen lists


def plan_tables(instance: Instance, verdict: Verdict, most: int | None = None) -> list[TextTable]:
    """Return those that have rows of the open depots, the routes and the skipped customers.

    By day, the days stand in place of the routes. `most` limits the routes and the skipped.
    """
    from lrp_aaa.formats.solutions.new_sites import leeways  # which loads numpy

    tables = [depots_table(instance, verdict), leeway_table(instance, leeways(instance, verdict))]
    if any(map(lacks_routes, verdict.days)):  # then a mean over the days says nothing
        tables = [days_table(instance, verdict, _DAYS)]
    elif verdict.days:
        tables += [days_summary(instance, verdict), days_table(instance, verdict, _DAYS)]
    else:
        tables += [routes_table(instance, verdict, most), skipped_table(instance, verdict, most)]
    return [table for table in tables if table.rows]


def depots_table(instance: Instance, verdict: Verdict) -> TextTable:
    """Return a row for each depot that is paid for."""
    records = [_depot_record(instance, verdict, depot) for depot in verdict.open_depots]
    table = _counted_table("open depot", records, ["Depot"], None)
    return replace(table, title=table.title + ", on the mean day" * bool(verdict.days))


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
            | {heading("Skip cost", instance, "cost"): spelt(instance, cost_text(price))}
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
    record = {name: spelt(instance, figure) for name, figure in record.items()}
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
    return f"{daily_cost(instance, verdict.cost)} = {spelt(instance, ' + '.join(parts))}"


def spelt(instance: Instance, figures: str) -> str:
    """By day, figures have thousands separators. Otherwise they are as the literature has them."""
    return grouped(figures) if instance.days or instance.due is not None else figures


def cost_with_unit(instance: Instance, cost: float) -> str:
    """Write a cost, followed by its currency if the input named one."""
    return f"{spelt(instance, cost_text(cost))} {instance.units.get('cost', '')}".rstrip()


def daily_cost(instance: Instance, cost: float) -> str:
    """Do the same for a whole plan, whose cost by day is that of the mean day."""
    return cost_with_unit(instance, cost) + " a day" * bool(instance.days)


def mean_load_text(instance: Instance, load: float) -> str:
    """Write a depot's load, which by day is a mean, and so is rounded."""
    return grouped(cost_text(load)) if instance.days else load_text(load)


def sites_phrase(instance: Instance, depots: Sequence[str]) -> str:
    """Write "North and South", or "North and a new site at C4"."""
    if not (new := list(filter(instance.is_new_site, depots))):
        return depots_phrase(depots)
    phrase = f"{'new sites' if new[1:] else 'a new site'} {joined(new)}"
    others = [depot for depot in depots if depot not in new]
    return f"{depots_phrase(others)}{',' * (len(others) > 1)} and {phrase}" if others else phrase


def saving_sentence(instance: Instance, subject: str, before: Verdict, cost: float) -> str:
    """Compare the cost of a new, feasible plan with an earlier plan, which `subject` names."""
    start = f"{subject} costs {daily_cost(instance, before.cost)}"
    written = float(cost_text(cost)) - float(cost_text(before.cost))
    change = daily_cost(instance, abs(written or cost - before.cost))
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
    title, unlimited = counted(len(records), noun), ["Mean use", "Peak use"]
    return table_of(title, records[:most], text=text, optional=unlimited, notes=notes)


def _route_record(instance: Instance, route: Schedule) -> dict[str, str]:
    record = {"Route": route.label, "Depot": route.depot}
    if len(instance.vehicle_types) > 1:
        record["Vehicle"] = str(route.vehicle.id)
    visits = " > ".join(stop.customer for stop in stops_and_reloads(route))
    return record | route_figures(instance, route) | {"Customers": visits}


def _depot_record(instance: Instance, verdict: Verdict, depot: str) -> dict[str, object]:
    totals, load = depot_totals(instance, verdict, depot), instance.capacity_load
    spelt_count = count_text if instance.days else str
    record: dict[str, object] = {
        "Depot": depot,
        "Routes": spelt_count(totals.routes),
        "Orders" if instance.days else "Customers": spelt_count(totals.customers),
        load_heading("Load", instance, load): mean_load_text(instance, totals.load),
        load_heading("Capacity", instance, load): spelt(instance, load_text(totals.capacity)),
    }
    costs = {"Opening cost": totals.opening_cost}
    costs |= {"Handling cost": totals.handling_cost} if instance.handling_costs.any() else {}
    costs |= {"Supply cost": totals.supply_cost} if instance.plants else {}
    for name, cost in costs.items():
        record[heading(name, instance, "cost")] = spelt(instance, cost_text(cost))
    if instance.uses("pickup"):
        record[load_heading("Pickup", instance, load)] = mean_load_text(instance, totals.pickup)
    if instance.days:
        record[load_heading("Peak load", instance, load)] = grouped(load_text(totals.peak))
        record["Mean use"] = share_text(totals.share_used)
        record["Peak use"] = share_text(totals.share(totals.peak))
    return record


def _minutes_text(instance: Instance, minutes: float) -> str:
    """Write a length of time as finely as the times beside it."""
    return time_span_text(round(minutes) if instance.clock_times else minutes)


def moment_text(instance: Instance, minutes: float) -> str:
    """Write a clock time to the minute, and any other time to one decimal."""
    return time_text(round(minutes), True) if instance.clock_times else time_span_text(minutes)
