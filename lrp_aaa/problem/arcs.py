"""The distance and the time of one arc, for the checker. Sites are numbered depots first.

`distance.py` has the same rules on whole arrays, for the search, and shares nothing with these.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from lrp_aaa.problem.facts.records import VehicleType

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Instance


def distance_and_time(
    instance: Instance, vehicle: VehicleType, origin: int, target: int
) -> tuple[float, float] | None:
    """Return an arc's length and a vehicle's minutes for it, or None if it has no road."""
    length = distance(instance, origin, target)
    speed = vehicle.speed or (instance.speed if instance.times is None else None)
    minutes = length * (60 / speed) if speed else 0.0
    if instance.times is not None and origin != target:
        minutes = max(minutes, float(instance.times[origin, target]))
    return None if math.inf in (length, minutes) else (length, minutes)


def distance(instance: Instance, origin: int, target: int) -> float:
    """Return the length of the way between two sites; infinity if it has no road."""
    if origin == target:
        return 0.0
    if instance.distances is not None:
        return float(instance.distances[origin, target])
    assert instance.positions is not None
    (x, y), (to_x, to_y) = instance.positions[origin].tolist(), instance.positions[target].tolist()
    length = instance.detour * math.sqrt((x - to_x) ** 2 + (y - to_y) ** 2)
    match instance.metric:
        case "euclidean":
            return length
        case "hundredths_up":
            return float(math.ceil(100 * length))
        case "tenths":
            return round(length, 1)
        case "tenths_down":
            return math.floor(10 * length) / 10
        case "up":
            return float(math.ceil(length))
        case "nearest":
            return float(math.floor(length + 0.5))
        case "great_circle":
            return instance.detour * _great_circle_km(*map(math.radians, (x, y, to_x, to_y)))


def _great_circle_km(lon: float, lat: float, to_lon: float, to_lat: float) -> float:
    across = math.cos(lat) * math.cos(to_lat) * math.sin((to_lon - lon) / 2) ** 2
    haversine = math.sin((to_lat - lat) / 2) ** 2 + across
    return 2 * 6371.0088 * math.asin(math.sqrt(min(haversine, 1)))
