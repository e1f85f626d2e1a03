"""Give a generated instance hours and several vehicle types, and keep a plan feasible."""

import math

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.catalogue.kinds import Hours
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.instance import Floats, Instance

SPEED = 60  # km an hour, so a km takes a minute
MAX_TYPES = 10
_UNITS_PER_KM = 10  # the square's side is then 100 km
_OPENING = 6 * 60
_DAY = 8 * 60  # within which the windows open
_SHORTEST_SHIFT = 4 * 60  # or twice that, to leave time for further trips
_RELOAD_TIME = 20
_HOUR_COST = 60


def with_hours_and_fleet(
    plain: Instance, seed: int, hours: Hours, types: int, max_trips: int
) -> Instance:
    """Return the same sites and demands, in km.

    The smallest vehicle is unlimited, and can serve any one customer from a depot that has room.
    """
    if not 1 <= types <= MAX_TYPES:
        raise InputError(f"the vehicle types must be from 1 to {MAX_TYPES}, not {types}")
    if max_trips < 1:
        raise InputError(f"the trips of a vehicle must be from 1 up, not {max_trips}")
    reload_time = _RELOAD_TIME if max_trips > 1 and hours is not Hours.NONE else 0
    assert plain.depot_positions is not None and plain.customer_positions is not None
    instance = plain.replace(
        depot_positions=(plain.depot_positions / _UNITS_PER_KM).round(2),
        customer_positions=(plain.customer_positions / _UNITS_PER_KM).round(2),
        metric="euclidean",
        speed=None if hours is Hours.NONE else SPEED,
        vehicle_limits=None,
        vehicle_types=_fleet(plain, types, max_trips, reload_time),
        name=f"{plain.name}-{hours}-{types}",
        source_format="tables",
    )
    if hours is Hours.NONE:
        return instance
    rng = np.random.default_rng([seed, 1])
    service = 5 * rng.integers(1, 4, instance.n_customers, endpoint=True)
    _, drive = depots_with_room(instance)
    shift = max(
        _SHORTEST_SHIFT * min(max_trips, 2), 30 * math.ceil((2 * drive + service).max() / 30)
    )
    instance = instance.replace(service_times=service, max_duration=shift, hour_cost=_HOUR_COST)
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


def _fleet(plain: Instance, types: int, max_trips: int, reload_time: int) -> list[VehicleType]:
    """Return sizes from half to twice the plain one. The larger cost less for each unit carried.

    Together the larger types carry about half of the demand.
    """
    fleet = []
    for rank, size in enumerate(np.geomspace(0.5, 2, types).tolist() if types > 1 else [1.0]):
        capacity = round(size * plain.vehicle_capacity)
        share = plain.demands.sum() / (2 * max(types - 1, 1) * capacity * max_trips)
        kind = VehicleType(
            id=f"size-{capacity}",
            capacity=capacity,
            count=math.ceil(share) if rank else math.inf,
            fixed_cost=round(size**0.7 * plain.vehicle_cost),
            distance_cost=round(size**0.4 * _UNITS_PER_KM, 1),
            max_trips=max_trips,
            reload_time=reload_time,
        )
        fleet.append(kind)
    return fleet


def depots_with_room(instance: Instance) -> tuple[NDArray[np.intp], Floats]:
    """Give each customer, the largest first, its nearest depot with room, and its distance."""
    assert instance.depot_positions is not None and instance.customer_positions is not None
    room, drive = instance.depot_capacities.copy(), np.empty(instance.n_customers)
    homes = np.empty(instance.n_customers, np.intp)
    for customer in np.argsort(-instance.demands, kind="stable"):
        lengths = np.hypot(*(instance.depot_positions - instance.customer_positions[customer]).T)
        depot = np.lexsort((lengths, room < instance.demands[customer]))[0]
        room[depot] -= instance.demands[customer]
        homes[customer], drive[customer] = depot, lengths[depot]
    return homes, drive
