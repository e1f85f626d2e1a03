"""A checked plan as plain records: one for each route, or one for each stop.

A textbook problem has the fields of the first release. The others come after them, and only
where the instance has what they describe.
"""

from typing import Any

from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import Schedule, Stop
from lrp_aaa.problem.words import time_text

Record = dict[str, Any]


def is_textbook(instance: Instance) -> bool:
    """Say whether an instance has only what the paper's problem has."""
    several = instance.n_loads > 1 or len(instance.vehicle_types) > 1
    return not (instance.used_fields or instance.has_times or several)


def names_vehicles(instance: Instance) -> bool:
    """Say whether a plan's files give each route's vehicle type."""
    ids = [kind.id for kind in instance.vehicle_types]
    return ids != ["1"] and not is_textbook(instance)


def stated_vehicle(instance: Instance, name: str) -> str | None:
    """Return the `Route.vehicle` for a name typed in any letter case. An only type needs none."""
    alike = [known for known in instance.vehicle_index if known.casefold() == name.casefold()]
    name = alike[0] if len(alike) == 1 else name
    return None if list(instance.vehicle_index) == [name] else name


def route_records(instance: Instance, verdict: Verdict) -> list[Record]:
    """Return each route as solution.json gives it, ready for `json.dumps`."""
    records: list[Record] = [
        {"depot": route.depot, "customers": list(route.customers)} for route in verdict.schedules
    ]
    for record, route in zip(records, verdict.schedules, strict=True):
        if not is_textbook(instance):
            record |= _route_details(instance, route)
        if route.reloads or instance.uses("max_trips"):
            record["reloads"] = list(route.reloads)
    return records


def stop_records(instance: Instance, verdict: Verdict) -> list[Record]:
    """Return each stop as a row of routes.csv, by column.

    `load` is what is on board on arrival, and `distance` is the leg that ends at the stop.
    """
    positions = _positions(instance)
    return [
        {
            "route": route_number(route),
            "depot": route.depot,
            "stop": place,
            "customer": stop.customer,
            "demand": _tidy(stop.demands[0]),
            "load": _tidy(stop.loads[0]),
            "distance": _tidy(stop.distance),
            "return_distance": _tidy(route.return_distance) if place == len(route.stops) else None,
            **positions.get(stop.customer, {}),
            **_vehicle(instance, route),
            **_further_loads(instance, demand=stop.demands, load=stop.loads),
            **_stop_times(instance, stop),
            **_route_times(instance, route),
        }
        for route in verdict.schedules
        for place, stop in enumerate(route.stops, start=1)
    ]


def route_rows(instance: Instance, verdict: Verdict) -> list[list[object]]:
    """Return the header and the rows of routes.csv, which a planner can edit and have priced."""
    records = stop_records(instance, verdict)
    return [list(records[0]), *(list(record.values()) for record in records)]


def _route_details(instance: Instance, route: Schedule) -> Record:
    details = {
        **_vehicle(instance, route),
        "route": route_number(route),
        "load": _tidy(route.loads[0]),
        **_further_loads(instance, load=route.loads),
        "distance": route.distance,
        **_route_times(instance, route),
        "cost": route.cost,
    }
    if instance.has_times:
        details["stops"] = [
            {"customer": stop.customer, **_stop_times(instance, stop)} for stop in route.stops
        ]
    return details


def route_number(route: Schedule) -> int | str:
    """Return a route's label, as a number if it is written as one."""
    label = route.label
    is_plain = label.isascii() and label.isdigit() and len(label) < 16 and label[0] != "0"
    return int(label) if is_plain else label


def _vehicle(instance: Instance, route: Schedule) -> Record:
    return {"vehicle": route.vehicle.id} if names_vehicles(instance) else {}


def _further_loads(instance: Instance, **amounts: tuple[float, ...]) -> Record:
    """Return the loads after the first, under such names as `load_m3`, or else `load_2`."""
    names = instance.load_names
    named = len(set(names)) == instance.n_loads and all(names)
    return {
        f"{what}_{names[load] if named else load + 1}": _tidy(values[load])
        for load in range(1, instance.n_loads)
        for what, values in amounts.items()
    }


def _stop_times(instance: Instance, stop: Stop) -> Record:
    if not instance.has_times:
        return {}
    arrival, start = _moment(instance, stop.arrival), _moment(instance, stop.start)
    return {"arrival": arrival, "wait": _minutes(stop.wait), "start": start}


def _route_times(instance: Instance, route: Schedule) -> Record:
    if not instance.has_times:
        return {}
    departure, back = _moment(instance, route.departure), _moment(instance, route.return_time)
    return {"departure": departure, "return": back, "duration": _minutes(route.duration)}


def _positions(instance: Instance) -> dict[str, Record]:
    if instance.customer_positions is None:
        return {}
    geographic = instance.metric == "great_circle"
    return {
        customer: {"latitude": y, "longitude": x} if geographic else {"x": x, "y": y}
        for customer, (x, y) in zip(
            instance.customer_ids, instance.customer_positions.tolist(), strict=True
        )
    }


def _moment(instance: Instance, minutes: float) -> str | float:
    return time_text(minutes, clock=True) if instance.clock_times else _minutes(minutes)


def _minutes(minutes: float) -> float:
    """Round away what is left of a wait that a later departure has used up."""
    return _tidy(round(minutes, 6))


def _tidy(amount: float) -> float:
    rounded = round(amount, 6) if amount >= 1 else float(f"{amount:.6g}")
    return int(rounded) if rounded.is_integer() else rounded
