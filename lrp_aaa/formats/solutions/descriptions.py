"""What a reader is told about a plan, in the input's units: its costs and its assumptions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from lrp_aaa.problem.checker import Verdict, days_of
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.schedule import shown_costs
from lrp_aaa.problem.words import counted, listed, time_text

if TYPE_CHECKING:  # `--help` does without numpy
    from lrp_aaa.problem.instance import Instance

Fact = tuple[str, str]
T = TypeVar("T")

_MOST_VEHICLE_TYPES = 20
_MOST_DEPOTS = 100
_TOLD_APART = ("service_time", "earliest", "latest", "size")
_ROUNDINGS = {
    "hundredths_up": ", times 100 and rounded up",
    "tenths": ", rounded to tenths",
    "tenths_down": ", rounded down to tenths",
    "up": ", rounded up",
    "nearest": ", rounded to whole numbers",
    "great_circle": " over the globe",
}


def cost_parts(instance: Instance, verdict: Verdict) -> dict[str, float]:
    """Return the parts of the cost that the problem puts a price on, by name."""
    return shown_costs(instance, verdict.costs)


def heading(name: str, instance: Instance, kind: str) -> str:
    """Follow a heading with the input's unit of "cost" or of "distance", if it gave one."""
    return f"{name} ({unit})" if (unit := instance.units.get(kind)) else name


def daily_heading(name: str, instance: Instance, kind: str = "") -> str:
    """Do the same for an amount of a whole plan, which by day is that of the mean day."""
    return heading(name + " a day" * bool(instance.days), instance, kind)


def skipped_count(instance: Instance, verdict: Verdict) -> tuple[str, int]:
    """Return how many customers are skipped, or how many orders of all days, with a heading."""
    count = sum(len(day.verdict.skipped) for day in days_of(instance, verdict))
    return "Skipped orders, over all days" if instance.days else "Skipped customers", count


def load_heading(name: str, instance: Instance, load: int) -> str:
    """Name a load by its unit, or by its number where the names do not tell the loads apart."""
    names = instance.load_names
    if len(set(names)) == instance.n_loads and names[load]:
        return f"{name} ({names[load]})"
    return name if instance.n_loads == 1 else f"{name} {load + 1}"


def by_load(name: str, instance: Instance, values: Iterable[T]) -> dict[str, T]:
    """Return a value for each load, under its heading."""
    return {load_heading(name, instance, load): value for load, value in enumerate(values)}


def by_pickup(name: str, instance: Instance, values: Iterable[T]) -> dict[str, T]:
    """Do the same, but only if the problem has pickups."""
    return by_load(name, instance, values) if instance.uses("pickup") else {}


def reading_notes(instance: Instance) -> list[str]:
    """Return how the input was read, joining the lines that were folded for a terminal."""
    notes: list[str] = []
    for line in instance.notes:
        if notes and line.startswith("    "):
            notes[-1] += f" {line.strip()}"
        else:
            notes.append(line.strip())
    return notes


def assumptions(instance: Instance) -> list[Fact]:
    """Return what a plan takes for granted, each with its subject."""

    trips = " of one or more trips" * instance.uses("max_trips")
    return [
        *_demand_facts(instance),
        *_depot_facts(instance),
        *_vehicle_facts(instance),
        ("Distances", _distances(instance)),
        *(_time_facts(instance) if instance.has_times else ()),
        *_site_facts(instance),
        ("Routes", f"Each vehicle drives one route{trips}, and returns to the depot that it left"),
        *[("Pickups", "Come after all the deliveries of a trip")] * instance.deliveries_first,
    ]


def _demand_facts(instance: Instance) -> Iterator[Fact]:
    totals, days = list(map(math.fsum, instance.loads.T.tolist())), instance.days
    if instance.orders is None:
        demand = _loads(instance, totals)
        yield "Customers", f"{instance.n_customers:,}, with a total demand of {demand}"
        return
    demand = _loads(instance, (round(total, 2) for total in totals))
    yield "Customers", f"{instance.n_customers:,}, with a demand of {demand} on the mean day"
    span = days[0] + f" to {days[-1]}" * (len(days) > 1)
    yield "Orders", f"{len(instance.orders):,} on {counted(len(days), 'day')}: {span}"
    apart = "Each is routed apart, from the same depots, with their whole capacity and fleet"
    yield "Days", f"{apart}. An amount “a day” is the mean over these days"


def _site_facts(instance: Instance) -> Iterator[Fact]:
    """Say how many customers, orders or listed depots have each further field."""
    for field in instance.used_fields:
        if field.owner in ("customer", "depot") and field.name not in _TOLD_APART:
            whose, [values] = _values(instance, field.owner, str(field.argument))
            if field.lists_ids:
                count = sum(value is not None for value in values)
            else:
                count = (values != field.default).reshape(len(values), -1).any(axis=1).sum()
            yield field.label.capitalize(), _given(count, len(values), whose)


def _values(instance: Instance, owner: str, *arguments: str) -> tuple[str, list[Any]]:
    """Say whose some fields are, and return their values: the orders', if these give any."""
    own, orders = [getattr(instance, argument) for argument in arguments], instance.orders
    if orders is not None and not orders.values.keys().isdisjoint(arguments):
        return "orders", list(map(orders.resolved, arguments, own))
    count = instance.n_depots - instance.n_new_sites if owner == "depot" else 0
    return f"{owner}s", [values[: count or None] for values in own]


def _given(count: int, total: int, whose: str) -> str:
    return f"Given for {count:,} of the {total:,} {whose}"


def _depot_facts(instance: Instance) -> Iterator[Fact]:
    bounds = {"at least": instance.min_depots, "at most": instance.max_depots}
    span = " and ".join(f"{word} {count}" for word, count in bounds.items() if count)
    count = instance.n_depots - instance.n_new_sites
    sites = len(instance.site_ids) - instance.n_new_sites
    sizes = f" sites, in {count:,} sizes" * (count > sites)
    candidates = [f"{sites:,}{sizes}{' listed' * bool(instance.n_new_sites and not sizes)}"]
    if instance.n_new_sites:
        price = _money(instance, instance.new_site_cost or 0) + " a day" * bool(instance.days)
        candidates = [*candidates * bool(count), f"a new site at any customer for {price}"]
    told = ", and ".join(candidates)
    yield "Candidate depots", told[0].upper() + told[1:] + (span and f", of which {span} open")
    if instance.plants:
        plants = listed(plant.id for plant in instance.plants)
        yield "Supply", f"Each depot's goods come from the plant that is cheapest for it: {plants}"
    for subject, depots in ("Must open", instance.must_open), ("Must not open", instance.closed):
        if depots:
            yield subject, listed(depots, _MOST_DEPOTS)


def _vehicle_facts(instance: Instance) -> Iterator[Fact]:
    types = instance.vehicle_types
    for kind in types[:_MOST_VEHICLE_TYPES]:
        subject = "Vehicles" if len(types) == 1 else f"Vehicle: {kind.id}"
        yield subject, "; ".join(_vehicle_terms(instance, kind))
    if len(types) > _MOST_VEHICLE_TYPES:
        yield "Other vehicles", f"{len(types) - _MOST_VEHICLE_TYPES:,} more types"


def _vehicle_terms(instance: Instance, kind: VehicleType) -> Iterator[str]:
    length = instance.units.get("distance", "")
    rates = {
        "route": kind.fixed_cost,
        length or "unit of distance": kind.distance_cost,
        "hour": kind.hour_cost,
    }
    prices = [f"{_money(instance, rate)} per {what}" for what, rate in rates.items() if rate]
    yield f"Each carries {_loads(instance, kind.capacities)}"
    yield f"{kind.count:g} available" if kind.count < math.inf else "as many as are needed"
    yield ", ".join(prices) or "no cost"
    if kind.depot is not None:
        yield f"only from {kind.depot}"
    for limit, unit in (kind.max_duration, "minutes"), (kind.max_distance, length or "long"):
        if limit < math.inf:
            yield f"a route is at most {_amount(limit, unit)}"
    if kind.max_trips > 1:
        most = f"up to {kind.max_trips:g}" if kind.max_trips < math.inf else "any number of"
        yield f"{most} trips" + f", with {kind.reload_time:.10g} minutes to reload" * bool(
            kind.reload_time
        )
    if kind.speed:
        yield f"{'up to ' * (instance.times is not None)}{_speed(instance, kind.speed)}"
    for words, moment in ("leaves no sooner than", kind.earliest), ("is back by", kind.latest):
        if 0 < moment < math.inf:
            time = time_text(moment, instance.clock_times)
            yield f"{words} {time}" if instance.clock_times else f"{words} minute {time}"


def _speed(instance: Instance, speed: float) -> str:
    return f"{_amount(speed, instance.units.get('distance', 'units of distance'))} an hour"


def _distances(instance: Instance) -> str:
    if instance.roads:
        return f"Along the roads. {instance.roads.get('credit', '')}".strip()
    if instance.distances is not None:
        return "From the table of distances"
    lines = "Straight lines" + _ROUNDINGS.get(instance.metric, "")
    if instance.detour != 1:
        return f"{lines}, with a detour factor of {instance.detour:g}"
    return lines + ", which are shorter than roads" * (instance.metric == "great_circle")


def _time_facts(instance: Instance) -> Iterator[Fact]:
    if instance.times is not None:
        source = "By car, with no traffic" if instance.roads else "From the table of times"
    elif all(kind.speed for kind in instance.vehicle_types):
        source = "At each vehicle's own speed"
    else:
        source = f"At {_speed(instance, instance.speed or 0)}"
        source += ", unless a vehicle has its own speed" * any(
            k.speed for k in instance.vehicle_types
        )
    yield "Travel times", source
    _, [services] = _values(instance, "customer", "service_times")
    least, most = services.min(), services.max()
    span = f"{least:.10g} to " * bool(least < most) + _amount(most, "minutes")
    yield "Time at each customer", span if most else "None"
    for subject, owner in ("Time windows", "customer"), ("Opening hours", "depot"):
        whose, (earliest, latest) = _values(instance, owner, f"{owner}_earliest", f"{owner}_latest")
        if count := int(((earliest > 0) | (latest < math.inf)).sum()):
            yield subject, _given(count, len(latest), whose)


def _loads(instance: Instance, amounts: Iterable[float]) -> str:
    names = instance.load_names or ("",) * instance.n_loads
    return " and ".join(map(partial(_amount, separated=bool(instance.days)), amounts, names))


def _money(instance: Instance, amount: float) -> str:
    return _amount(amount, instance.units.get("cost", ""), bool(instance.days))


def _amount(number: float, unit: str, separated: bool = False) -> str:
    text = "unlimited" if number == math.inf else format(number, "," * separated + ".10g")
    return f"{text} {unit}".rstrip()
