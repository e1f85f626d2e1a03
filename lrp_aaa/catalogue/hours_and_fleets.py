"""Give a generated instance hours and several vehicle types, and keep a plan feasible."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from lrp_aaa.catalogue.kinds import Hours
from lrp_aaa.formats.spreadsheet import csv_bytes
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.words import time_text

SPEED = 60  # km an hour, so a km takes a minute
MAX_TYPES = 10
_UNITS_PER_KM = 10  # the square's side is then 100 km
_OPENING = 6 * 60
_DAY = 8 * 60  # within which the windows open
_SHORTEST_SHIFT = 4 * 60
_HOUR_COST = 60


def with_hours_and_fleet(plain: Instance, seed: int, hours: Hours, types: int) -> Instance:
    """Return the same sites and demands, in km.

    The smallest vehicle is unlimited, and can serve any one customer from a depot that has room.
    """
    if not 1 <= types <= MAX_TYPES:
        raise InputError(f"the vehicle types must be from 1 to {MAX_TYPES}, not {types}")
    assert plain.depot_positions is not None and plain.customer_positions is not None
    instance = plain.replace(
        depot_positions=(plain.depot_positions / _UNITS_PER_KM).round(2),
        customer_positions=(plain.customer_positions / _UNITS_PER_KM).round(2),
        metric="euclidean",
        vehicle_limits=None,
        vehicle_types=_fleet(plain, types),
        name=f"{plain.name}-{hours}-{types}",
        source_format="tables",
    )
    if hours is Hours.NONE:
        return instance
    rng = np.random.default_rng([seed, 1])
    service = 5 * rng.integers(1, 4, instance.n_customers, endpoint=True)
    drive = _drive_from_a_depot_with_room(instance)
    shift = max(_SHORTEST_SHIFT, 30 * math.ceil((2 * drive + service).max() / 30))
    instance = instance.replace(
        service_times=service, max_duration=shift, hour_cost=_HOUR_COST, speed=SPEED
    )
    if hours is Hours.SHIFTS:
        return instance
    earliest = _OPENING + 30 * rng.integers(_DAY // 30, size=instance.n_customers)
    length = 60 * rng.integers(1, 4, instance.n_customers, endpoint=True)
    return instance.replace(
        customer_earliest=earliest,
        customer_latest=np.maximum(earliest + length, 30 * np.ceil((_OPENING + drive) / 30)),
        depot_earliest=_OPENING,
        depot_latest=_OPENING + _DAY + shift,
        clock_times=True,
    )


def as_tables(instance: Instance) -> dict[str, bytes]:
    """Return the CSV files of such an instance, by name."""
    windows, shifts = instance.clock_times, instance.has_times
    tables: dict[str, dict[str, Iterable[object]]] = {}
    for owner in ("customer", "depot"):
        x, y = getattr(instance, f"{owner}_positions").T
        tables[owner] = {"id": getattr(instance, f"{owner}_ids"), "x": x, "y": y}
    tables["customer"]["demand"] = instance.demands
    tables["depot"]["capacity"] = instance.depot_capacities
    tables["depot"]["opening cost"] = instance.opening_costs
    if shifts:
        tables["customer"]["service (min)"] = instance.service_times
    for owner, columns in tables.items() if windows else ():
        for end in ("earliest", "latest"):
            columns[end] = [time_text(t, clock=True) for t in getattr(instance, f"{owner}_{end}")]
    headers = {"id": "id", "count": "count", "capacity": "capacity", "fixed cost": "fixed_cost"}
    headers["cost per km"] = "distance_cost"
    if shifts:
        headers |= {"cost per hour": "hour_cost", "max duration (min)": "max_duration"}
    types = instance.vehicle_types
    tables["vehicle"] = {
        header: [getattr(t, name) for t in types] for header, name in headers.items()
    }
    return {f"{owner}s.csv": _csv(columns) for owner, columns in tables.items()}


def _fleet(plain: Instance, types: int) -> list[VehicleType]:
    """Return sizes from half to twice the plain one. The larger cost less for each unit carried.

    Together the larger types carry about half of the demand.
    """
    fleet = []
    for rank, size in enumerate(np.geomspace(0.5, 2, types).tolist() if types > 1 else [1.0]):
        capacity = round(size * plain.vehicle_capacity)
        share = plain.demands.sum() / (2 * max(types - 1, 1) * capacity)
        kind = VehicleType(
            id=f"size-{capacity}",
            capacity=capacity,
            count=math.ceil(share) if rank else math.inf,
            fixed_cost=round(size**0.7 * plain.vehicle_cost),
            distance_cost=round(size**0.4 * _UNITS_PER_KM, 1),
        )
        fleet.append(kind)
    return fleet


def _drive_from_a_depot_with_room(instance: Instance) -> Floats:
    """Give each customer, the largest first, its nearest depot with room; return the distances."""
    assert instance.depot_positions is not None and instance.customer_positions is not None
    room, drive = instance.depot_capacities.copy(), np.empty(instance.n_customers)
    for customer in np.argsort(-instance.demands, kind="stable"):
        lengths = np.hypot(*(instance.depot_positions - instance.customer_positions[customer]).T)
        depot = np.lexsort((lengths, room < instance.demands[customer]))[0]
        room[depot] -= instance.demands[customer]
        drive[customer] = lengths[depot]
    return drive


def _csv(columns: Mapping[str, Iterable[object]]) -> bytes:
    rows = zip(*(map(_cell, column) for column in columns.values()), strict=True)
    return csv_bytes([columns, *rows])


def _cell(value: object) -> str:
    return value if isinstance(value, str) else "" if value == math.inf else f"{value:.12g}"
