"""A checked plan as plain records: one for each route, or one for each stop.

A textbook problem has the fields of the first release. The others come after them, and only
where the instance has what they describe.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.schedule import Schedule, Stop, Trip, schedule
from lrp_aaa.problem.solution import Route
from lrp_aaa.problem.words import time_text

if TYPE_CHECKING:  # `--help` does without numpy
    from lrp_aaa.problem.instance import Floats, Instance

Record = dict[str, Any]


def is_textbook(instance: Instance) -> bool:
    """Say whether an instance has only what the paper's problem has."""
    several = instance.n_loads > 1 or len(instance.vehicle_types) > 1
    return not (instance.used_fields or instance.has_times or several)


def unused_depots(instance: Instance, open_depots: Iterable[str]) -> list[str]:
    """Return the listed depots whose site is not open in any size. No new site is among them."""
    opened = set(map(instance.site_of, open_depots))
    listed = instance.depot_ids[: instance.n_depots - instance.n_new_sites]
    return [depot for depot in listed if instance.site_of(depot) not in opened]


def day_field(day: str | None) -> Record:
    """Return the last field of a record, which only a plan by day has."""
    return {} if day is None else {"day": day}


def tracks_loads(instance: Instance) -> bool:
    """Say whether a vehicle's load can rise during its day, so that outputs follow it."""
    return instance.uses("pickup") or instance.uses("max_trips")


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
    return [_route_record(instance, route) for route in verdict.schedules]


def stop_records(instance: Instance, verdict: Verdict) -> list[Record]:
    """Return each stop as a row of routes.csv, by column.

    `load` is what is on board on arrival, and `distance` is the leg that ends at the stop.
    """
    return [record for route in verdict.schedules for record in _stop_records(instance, route)]


def route_rows(instance: Instance, verdict: Verdict) -> list[list[object]]:
    """Return the header and the rows of routes.csv, which a planner can edit and have priced."""
    # A plan may have no routes, so any route will do for the header.
    day = next(iter(instance.days), None)
    sample = schedule(instance, Route(instance.depot_ids[0], instance.customer_ids[:1], day=day))
    header = next(_stop_records(instance, sample))
    return [list(header), *(list(record.values()) for record in stop_records(instance, verdict))]


def _route_record(instance: Instance, route: Schedule) -> Record:
    record: Record = {"depot": route.depot, "customers": list(route.customers)}
    if not is_textbook(instance):
        record |= {
            **_vehicle(instance, route),
            "route": route_number(route),
            **_loads(instance, load=route.loads),
            "distance": route.distance,
            **_route_times(instance, route),
            "cost": route.cost,
        }
    if instance.has_times or tracks_loads(instance):
        record["stops"] = [
            {"customer": stop.customer} | _stop_times(instance, stop) | _stop_loads(instance, stop)
            for stop in route.stops
        ]
    record |= _pickups(instance, route)
    if route.reloads or instance.uses("max_trips"):
        record["reloads"] = list(route.reloads)
        record["trips"] = [
            _loads(instance, load=trip.loads)
            | _pickups(instance, trip)
            | {"distance": trip.distance}
            | _trip_times(instance, trip)
            for trip in route.trips
        ]
    return record | day_field(route.day)


def _stop_records(instance: Instance, route: Schedule) -> Iterator[Record]:
    place, route_times = 0, _route_times(instance, route)
    whose = {"route": route_number(route), "depot": route.depot}
    vehicle, day = _vehicle(instance, route), day_field(route.day)
    for number, trip in enumerate(route.trips, start=1):
        own = {"trip": number} | {f"trip_{k}": v for k, v in _trip_times(instance, trip).items()}
        for stop in trip.stops:
            place += 1
            loads = _loads(instance, demand=stop.demands, load=stop.loads)
            yield {
                **whose,
                "stop": place,
                "customer": stop.customer,
                "demand": loads.pop("demand"),
                "load": loads.pop("load"),
                "distance": _tidy(stop.distance),
                "return_distance": _tidy(trip.return_distance) if stop is trip.stops[-1] else None,
                **_position(instance, stop.customer),
                **vehicle,
                **loads,
                **_stop_times(instance, stop),
                **route_times,
                **_stop_loads(instance, stop),
                **(own if instance.uses("max_trips") else {}),
                **day,
            }


def route_number(route: Schedule) -> int | str:
    """Return a route's label, as a number if it is written as one."""
    label = route.label
    is_plain = label.isascii() and label.isdigit() and len(label) < 16 and label[0] != "0"
    return int(label) if is_plain else label


def _vehicle(instance: Instance, route: Schedule) -> Record:
    return {"vehicle": route.vehicle.id} if names_vehicles(instance) else {}


def _loads(instance: Instance, **amounts: tuple[float, ...]) -> Record:
    """Return each load. Those after the first have such names as `load_m3`, or else `load_2`."""
    names = instance.load_names
    named = len(set(names)) == instance.n_loads and all(names)
    return {
        f"{what}_{names[load] if named else load + 1}" if load else what: _tidy(values[load])
        for load in range(instance.n_loads)
        for what, values in amounts.items()
    }


def _pickups(instance: Instance, part: Schedule | Trip | Stop) -> Record:
    return _loads(instance, pickup=part.pickups) if instance.uses("pickup") else {}


def _stop_loads(instance: Instance, stop: Stop) -> Record:
    after = _loads(instance, load_after=stop.loads_after) if tracks_loads(instance) else {}
    return _pickups(instance, stop) | after


def _trip_times(instance: Instance, trip: Trip) -> Record:
    times = {"loading": trip.loading, "departure": trip.departure, "return": trip.return_time}
    return {name: _moment(instance, times[name]) for name in times if instance.has_times}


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


def _position(instance: Instance, customer: str) -> Record:
    if instance.customer_positions is None:
        return {}
    return position_fields(instance, instance.customer_positions[instance.customer_index[customer]])


def position_fields(instance: Instance, point: Floats) -> Record:
    """Return a point's latitude and longitude, or its x and y."""
    x, y = point.tolist()
    geographic = instance.metric == "great_circle"
    return {"latitude": y, "longitude": x} if geographic else {"x": x, "y": y}


def _moment(instance: Instance, minutes: float) -> str | float:
    return time_text(minutes, clock=True) if instance.clock_times else _minutes(minutes)


def _minutes(minutes: float) -> float:
    """Round away what is left of a wait that a later departure has used up."""
    return _tidy(minutes if minutes >= 1 or not minutes else round(minutes, 6))


def _tidy(amount: float) -> float:
    if float(amount).is_integer():
        return int(amount)
    rounded = round(amount, 6) if amount >= 1 else float(f"{amount:.6g}")
    return int(rounded) if rounded.is_integer() else rounded
