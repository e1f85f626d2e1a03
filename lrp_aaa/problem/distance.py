"""The distance rules on whole arrays, for the search. The checker has its own in `arcs.py`."""

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.problem.facts.arrays import Floats
from lrp_aaa.problem.facts.base import Facts
from lrp_aaa.problem.facts.records import Metric, VehicleType

EARTH_RADIUS_KM = 6371.0088
_ROWS_AT_ONCE = 8  # keeps the temporaries in the processor's cache


def cost_matrix(instance: Facts, sites: NDArray[np.intp] | None = None) -> Floats:
    """Return what each arc costs at the instance's `distance_cost`, as `distance_matrix` does."""
    costs = distance_matrix(instance, sites)
    costs *= instance.distance_cost
    return costs


def distance_matrix(instance: Facts, sites: NDArray[np.intp] | None = None) -> Floats:
    """Return each arc's length among `sites`; by default among all, depots first."""
    if sites is None:
        sites = np.arange(instance.n_depots + instance.n_customers)
    lengths = np.empty((len(sites), len(sites)))
    for first in range(0, len(sites), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        lengths[rows] = distances_between(instance, sites[rows], sites)
    np.fill_diagonal(lengths, 0)
    return lengths


def times_between(instance: Facts, origins: NDArray[np.intp], targets: NDArray[np.intp]) -> Floats:
    """Return the minutes from each origin (a row) to each target; 0 if they are not known.

    These hold for a vehicle with no speed of its own. `at_own_speed` gives the others'.
    """
    if instance.times is not None:
        return instance.times[np.ix_(origins, targets)]
    if instance.speed is None:
        return np.zeros((len(origins), len(targets)))
    return distances_between(instance, origins, targets) * (60 / instance.speed)


def at_own_speed(instance: Facts, kind: VehicleType, lengths: Floats, minutes: Floats) -> Floats:
    """Return a vehicle type's minutes for some legs, given their lengths and `times_between`."""
    if kind.speed is None:
        return minutes
    own = lengths * (60 / kind.speed)
    return own if instance.times is None else np.maximum(own, minutes)


def distances_between(
    instance: Facts, origins: NDArray[np.intp], targets: NDArray[np.intp]
) -> Floats:
    """Return the distance from each origin (a row) to each target; infinity for no road."""
    lengths = _lengths(instance, origins, targets)
    if instance.times is not None and instance.has_missing_roads:
        lengths[np.isinf(times_between(instance, origins, targets))] = np.inf
    return lengths


def _lengths(instance: Facts, origins: NDArray[np.intp], targets: NDArray[np.intp]) -> Floats:
    if instance.distances is not None:
        return instance.distances[np.ix_(origins, targets)]
    assert instance.positions is not None
    return straight_lines(instance, instance.positions[origins], instance.positions[targets])


def straight_lines(instance: Facts, origins: Floats, targets: Floats) -> Floats:
    """Return the distance from each of some positions (a row) to each of others."""
    (x, y), (to_x, to_y) = origins.T[:, :, None], targets.T
    if instance.metric == "great_circle":
        return instance.detour * _great_circle(*map(np.radians, (x, y, to_x, to_y)))
    return _rounded(instance.detour * np.sqrt((x - to_x) ** 2 + (y - to_y) ** 2), instance.metric)


def _great_circle(lon: Floats, lat: Floats, to_lon: Floats, to_lat: Floats) -> Floats:
    across = np.cos(lat) * np.cos(to_lat) * np.sin(np.abs(lon - to_lon) / 2) ** 2
    haversine = np.sin(np.abs(lat - to_lat) / 2) ** 2 + across
    angles: Floats = 2 * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    return EARTH_RADIUS_KM * angles


def _rounded(lengths: Floats, metric: Metric) -> Floats:
    match metric:
        case "hundredths_up":
            return np.ceil(100 * lengths)
        case "up":
            return np.ceil(lengths)
        case "nearest":
            return np.floor(lengths + 0.5)
        case "tenths":
            return _tenths(lengths)
        case "tenths_down":
            return np.floor(10 * lengths) / 10
        case _:
            return lengths


def _tenths(lengths: Floats) -> Floats:
    rounded = np.round(lengths, 1)
    # numpy multiplies by ten first, which can tip a near tie the other way.
    ties = np.abs(rounded - lengths) > 0.05 - 1e-9
    rounded[ties] = [round(length, 1) for length in lengths[ties].tolist()]
    return rounded
