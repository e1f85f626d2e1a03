"""A bound that needs no routes, for the first seconds and for problems that are too large.

Each customer gets a share of its route's cost that depends only on its depot. What is left is the
choice of depots without capacities, which a Lagrangian bound takes care of. There are two shares:

- By load: a trip is at least as long as the way to any of its customers and back, and a customer
  pays the part of that which it fills of the vehicle (Haimovich and Rinnooy Kan, 1985).
- By legs: a customer pays half of the shortest leg to it and of the shortest from it.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from lrp_aaa.bounds.graphs import SLACK, shortest_ways
from lrp_aaa.bounds.labels import Array
from lrp_aaa.bounds.model import depot_limits, fewest_depots
from lrp_aaa.problem.distance import straight_lines
from lrp_aaa.problem.instance import Instance

_MOST_PAIRS = 1_000_000  # of an order and a depot. With more, all depots count as one
_MOST_STEPS = 300_000_000  # of the shortest ways. Likewise
_MOST_FOR_LEGS = 3_000
_ROUNDS = 150
# How far a metric's rounding can take a leg below and above the straight line.
_ROUNDING = {
    "hundredths_up": (0, 1),
    "up": (0, 1),
    "nearest": (0.5, 0.5),
    "tenths": (0.05, 0.05),
    "tenths_down": (0.1, 0),
}


def share_bound(instance: Instance, days: Sequence[Instance], is_late: Callable[[], bool]) -> float:
    """Return a bound on the cost of all days together. Once it `is_late`, it settles for less."""
    must, may = depot_limits(instance)
    fewest = fewest_depots(instance, days, must, may)
    depots, opening = np.flatnonzero(may), instance.opening_costs[may] * len(days)
    must, sizes = must[may], np.array([day.n_customers for day in days])
    steps = 0 if instance.distances is None else (sizes**2).sum()
    is_merged = len(depots) * sizes.sum() > _MOST_PAIRS or len(depots) * steps > _MOST_STEPS
    idle = float(opening[_cheapest(opening, must, fewest, fewest)].sum())
    if not len(depots):
        return 0.0
    parts = [_shares(day, depots, is_merged, is_late) for day in days]
    prices = np.concatenate([day.skip_costs for day in days])
    best, most = idle, instance.max_depots or len(depots)
    for shares in map(np.hstack, zip(*parts, strict=True)):
        least = np.minimum(shares.min(axis=0), prices)
        if np.isfinite(least).all():
            best = max(best, idle + float(least.sum()))
            if not is_merged:
                best = max(best, _lagrangian(shares, prices, opening, must, fewest, most, is_late))
    return best * (1 - 1e-9)


def _shares(
    day: Instance, depots: Array, is_merged: bool, is_late: Callable[[], bool]
) -> tuple[Array, Array]:
    """Return each customer's two shares from each depot (a row), or from the best of all."""
    trips, legs = _distances(day, depots, is_merged, is_late)
    rates = (day.handling_costs + day.supply_costs)[depots]
    handled = (day.loads + day.pickups)[:, day.handling_load]
    shares = np.full((2, *trips.shape), np.inf)
    is_reached = np.isfinite(trips) & (is_merged or day.depot_access[:, depots].T)
    trips, legs = np.nan_to_num(trips, posinf=0), np.nan_to_num(legs, posinf=0)
    below = _ROUNDING.get(day.metric, (0, 0))[0] if day.distances is None else 0
    # The load that fills most of the largest vehicle. Any one would do.
    amounts = np.hstack([day.loads, day.pickups])
    capacities = np.tile([kind.capacities for kind in day.vehicle_types], 2) * SLACK
    load = (amounts.sum(axis=0) / capacities.max(axis=0)).argmax()
    for number, kind in enumerate(day.vehicle_types):
        filled, minute = amounts[:, load] / capacities[number, load], kind.hour_cost / 60
        speed = kind.speed or (day.speed if day.times is None else None)
        rate = kind.distance_cost + (kind.hour_cost / speed if speed else 0)
        own = filled * kind.fixed_cost / kind.max_trips + minute * day.service_times
        may = is_reached & day.vehicle_access[:, number] & (filled <= 1) & (kind.count > 0)
        for share, length in zip(shares, (filled * trips - 2 * below, legs), strict=True):
            np.minimum(share, own + rate * length, out=share, where=may)
    shares += np.outer(rates.min() if is_merged else rates, handled)
    return shares[0], shares[1]


def _distances(
    day: Instance, depots: Array, is_merged: bool, is_late: Callable[[], bool]
) -> tuple[Array, Array]:
    """Return the shortest way to each customer and back, and the mean of its shortest legs."""
    customers = day.n_depots + np.arange(day.n_customers)
    out, back = [], []
    for some in np.array_split(depots, math.ceil(len(depots) * len(customers) / _MOST_PAIRS)):
        if is_merged and is_late():
            return np.zeros((1, len(customers))), np.zeros((1, len(customers)))
        out.append(_lengths(day, some, customers))
        back.append(_lengths(day, customers, some).T)
        if is_merged:
            out, back = ([np.vstack(side).min(axis=0, keepdims=True)] for side in (out, back))
    there, home = np.vstack(out), np.vstack(back)
    legs = np.zeros(there.shape)
    if len(customers) <= _MOST_FOR_LEGS:
        between = _lengths(day, customers, customers)
        np.fill_diagonal(between, np.inf)
        legs = (np.minimum(there, between.min(axis=0)) + np.minimum(home, between.min(axis=1))) / 2
    if day.distances is not None:  # a way through other customers may be shorter
        between = day.distances[day.n_depots :, day.n_depots :]
        return shortest_ways(there, between) + shortest_ways(home, between.T), legs
    return (there + home - 2 * _ROUNDING.get(day.metric, (0, 0))[1]).clip(0), legs


def _lengths(day: Instance, origins: Array, targets: Array) -> Array:
    """Return some distances, even where only the table of times says that there is no road."""
    if day.distances is not None:
        return np.asarray(day.distances[np.ix_(origins, targets)])
    assert day.positions is not None
    return straight_lines(day, day.positions[origins], day.positions[targets])


def _lagrangian(
    shares: Array,
    prices: Array,
    opening: Array,
    must: Array,
    fewest: int,
    most: int,
    is_late: Callable[[], bool],
) -> float:
    """Price each customer's need to be served, and adjust the prices by subgradient steps."""
    duals, best = np.minimum(shares.min(axis=0), prices), -math.inf
    step = (opening.mean() + duals.mean()) / math.sqrt(len(duals))
    for _ in range(_ROUNDS):
        gains = np.minimum(shares - duals, 0)
        net = opening + gains.sum(axis=1)
        chosen = _cheapest(net, must, fewest, most)
        value = math.fsum(duals) + math.fsum(net[chosen]) - 1e-12 * float(np.abs(duals).sum())
        best, step = max(best, value), step * (1.1 if value > best else 0.8)
        unserved = 1 - (gains[chosen] < 0).sum(axis=0)
        if is_late() or not unserved.any():
            break
        duals = np.minimum(duals + step * unserved / np.sqrt((unserved**2).sum()), prices)
    return best


def _cheapest(costs: Array, must: Array, fewest: int, most: int) -> Array:
    """Return the depots that cost least together."""
    order = np.argsort(np.where(must, -np.inf, costs), kind="stable")
    return order[: max(min(int((must | (costs < 0)).sum()), most), fewest)]
