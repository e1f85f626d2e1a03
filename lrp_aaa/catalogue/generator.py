"""Random instances that always have a feasible plan."""

import math

import numpy as np

from lrp_aaa.catalogue.customer_kinds import with_optional, with_pickups, with_restricted
from lrp_aaa.catalogue.dated_orders import with_orders
from lrp_aaa.catalogue.hours_and_fleets import with_hours_and_fleet
from lrp_aaa.catalogue.kinds import Capacity, Hours, Spread
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.limits import require_counts

_SIDE = 1000
_LARGEST_DEMAND = 20
_VEHICLE_CAPACITY = 100
_VEHICLE_COST = 100


def generate(
    customers: int,
    depots: int,
    *,
    seed: int = 1,
    layout: str = Spread.UNIFORM,
    capacity: str = Capacity.LOOSE,
    hours: str = Hours.NONE,
    vehicle_types: int = 1,
    max_trips: int = 1,
    pickups: float = 0,
    optional: float = 0,
    restricted: float = 0,
    days: int | None = None,
    orders: int | None = None,
) -> Instance:
    """Return an instance on a square, in which about a third of the depots are worth opening.

    With tight capacity, that third has 2% to spare; with loose capacity, 100%.
    `pickups`, `optional` and `restricted` are shares of the customers. With `days` it is a problem
    by day, with about so many `orders` on the mean day, and the capacity is for the heaviest.
    """
    require_counts(customers, depots)
    if seed < 0:
        raise InputError(f"the seed must be a whole number from 0 up, not {seed}")
    rng = np.random.default_rng(seed)
    demands = rng.integers(1, _LARGEST_DEMAND, customers, endpoint=True)
    needed = math.ceil(depots / 3)
    room = 1.02 if Capacity(capacity) is Capacity.TIGHT else 2.0
    sizes = rng.uniform(0.8, 1.2, depots)
    capacities = np.ceil(room * demands.sum() / needed * sizes / sizes.mean())
    # Where k depots share the square, driving out and back costs about this much over sqrt(k).
    trunk_cost = 0.77 * _SIDE * demands.sum() / _VEHICLE_CAPACITY
    opening_cost = trunk_cost / (2 * needed**1.5)  # which makes `needed` the best k
    plain = Instance(
        demands=demands,
        vehicle_capacity=_VEHICLE_CAPACITY,
        depot_positions=rng.uniform(0, _SIDE, (depots, 2)).round(1),
        customer_positions=_positions(rng, customers, Spread(layout)).round(1),
        metric="tenths",
        opening_costs=np.ceil(opening_cost * sizes * rng.uniform(0.8, 1.2, depots)),
        depot_capacities=np.maximum(capacities, _LARGEST_DEMAND),
        vehicle_limits=customers,  # the format needs a number, and this one never binds
        vehicle_cost=_VEHICLE_COST,
        customer_ids=range(depots + 1, depots + customers + 1),
        name=f"{layout}-{capacity}-{customers}-{depots}-{seed}",
        source_format="smio",
    )
    if orders is not None and days is None:
        raise InputError("--orders counts the orders of a day; give --days too")
    shares = {with_pickups: pickups, with_optional: optional, with_restricted: restricted}
    further = (Hours(hours), vehicle_types, max_trips, days)
    if further == (Hours.NONE, 1, 1, None) and not any(shares.values()):
        return plain
    instance = with_hours_and_fleet(plain, seed, Hours(hours), vehicle_types, max_trips)
    for stream, (add, share) in enumerate(shares.items(), start=2):
        if not 0 <= share <= 1:
            raise InputError(f"a share of the customers must be from 0 to 1, not {share:g}")
        if share:  # a stream for each, so that one option leaves the others' draws alone
            instance = add(instance, share, np.random.default_rng([seed, stream]))
    if days is None:
        return instance
    return with_orders(instance, days, orders, np.random.default_rng([seed, 5]))


def _positions(rng: np.random.Generator, count: int, layout: Spread) -> Floats:
    if layout is Spread.UNIFORM:
        return rng.uniform(0, _SIDE, (count, 2))
    towns = max(2, round(math.sqrt(count) / 2))
    centres = rng.uniform(0.1 * _SIDE, 0.9 * _SIDE, (towns, 2))
    spread = 0.1 * _SIDE / math.sqrt(towns)
    return np.abs(rng.normal(centres[rng.integers(towns, size=count)], spread))
