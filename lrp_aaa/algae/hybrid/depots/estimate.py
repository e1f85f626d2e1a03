"""What a set of depots would cost, judged as a facility-location problem, without routes.

Each zone goes to its cheapest depot (`problem/zones.py`). Depot capacities enter through
prices, found by a few steps up the Lagrangian dual of the transportation problem.
"""

from typing import NamedTuple

import numpy as np

from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.hybrid.problem.zones import REACH
from lrp_aaa.algae.state import Array
from lrp_aaa.jit.compiler import inlined, inner
from lrp_aaa.problem.instance import Floats

PRICE_STEPS = 36
FIRST_STRIDE, SLOWING = 0.5, 0.92  # in units of the travel for a unit of demand
MOMENTUM = 0.65  # where nearly all depots are full, their prices can only rise together


class Zones(NamedTuple):
    """Customers lumped into zones, and room to work."""

    travel: Floats  # [depot, zone]
    prizes: Floats  # for skipping a zone
    demands: Floats
    least: Floats
    nearest: Array
    prices: Floats
    steps: Floats
    loads: Floats  # by depot, and last what is skipped


def new_zones(travel: Floats, prizes: Floats, demands: Floats) -> Zones:
    """Allocate the room to work."""
    m, count = travel.shape
    least, nearest = np.zeros(count), np.zeros(count, np.int64)
    return Zones(travel, prizes, demands, least, nearest, np.zeros(m), np.zeros(m), np.zeros(m + 1))


@inner
def estimate(problem: Problem, zones: Zones, depot_set: Array, cutoff: float) -> tuple[float, int]:
    """Return a set's estimate, or any value past `cutoff`, and the work that it took."""
    opening, travel, work, count = 0.0, 0.0, 0, count_open(depot_set)
    demand = 0.0
    for zone in range(len(zones.demands)):
        demand += zones.demands[zone]
    stride = FIRST_STRIDE * count / (demand or 1.0) ** 2
    for depot, limits in enumerate(problem.depots):
        opening += limits.opening_cost * depot_set[depot]
        zones.prices[depot] = zones.steps[depot] = 0.0
    for _ in range(PRICE_STEPS):
        if opening + REACH * travel >= cutoff:
            break
        travel = max(travel, _assign_zones(problem, zones, depot_set))
        work += (count + 8) * len(zones.demands) // 4
        if not _step_prices(problem, zones, depot_set, stride * travel):
            break
        stride *= SLOWING
    return opening + REACH * travel, work


@inlined
def count_open(depot_set: Array) -> int:
    """Return the number of depots in a set."""
    count = 0
    for is_open in depot_set:
        count += is_open
    return count


@inlined
def _assign_zones(problem: Problem, zones: Zones, depot_set: Array) -> float:
    """Give each zone to its cheapest depot at the present prices; return the dual's value."""
    least, nearest, value = zones.least, zones.nearest, 0.0
    for zone in range(len(least)):
        least[zone], nearest[zone] = zones.prizes[zone], len(depot_set)
    for depot, limits in enumerate(problem.depots):
        zones.loads[depot] = 0.0
        if depot_set[depot] and limits.vehicle_limit:
            price, travel = zones.prices[depot], zones.travel[depot]
            value -= price * limits.room
            for zone in range(len(least)):
                cost = travel[zone] + price * zones.demands[zone]
                nearest[zone] = depot if cost < least[zone] else nearest[zone]
                least[zone] = cost if cost < least[zone] else least[zone]
    for zone in range(len(least)):
        zones.loads[nearest[zone]] += zones.demands[zone]
        value += least[zone]
    return value


@inlined
def _step_prices(problem: Problem, zones: Zones, depot_set: Array, stride: float) -> bool:
    """Raise the overloaded depots' prices and lower the others'; say whether any moved."""
    moved = False
    for depot, limits in enumerate(problem.depots):
        if depot_set[depot]:
            step = MOMENTUM * zones.steps[depot] + stride * (zones.loads[depot] - limits.room)
            zones.steps[depot] = step = max(step, -zones.prices[depot])
            zones.prices[depot] += step
            moved |= step != 0
    return moved
