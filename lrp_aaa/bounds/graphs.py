"""The trips that one vehicle type can make from one depot on one day, as a graph.

Node 0 is the depot, and the day's customers follow. Whatever a customer adds (load, service or
handling) lies half on the arc in and half on the arc out, so that a symmetric problem stays so.
The time at a node is therefore the middle of its service.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lrp_aaa.bounds.labels import Array
from lrp_aaa.problem.distance import at_own_speed, distances_between, times_between
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.instance import Instance

SLACK = 1 + 2e-10  # on every limit: more than the checker allows
_LEVELS_A_STOP, _FEWEST_LEVELS, _MOST_LEVELS = 7, 24, 160


class Resource(NamedTuple):
    """What a trip uses up: an `amount` at each node, or on each arc. It lasts for about `stops`."""

    name: str
    amount: Array
    limit: float
    stops: float = np.inf

    def on(self, tails: Array, heads: Array) -> Array:
        """Return what some arcs use."""
        if self.amount.ndim == 2:
            return self.amount[tails, heads]
        used: Array = (self.amount[tails] + self.amount[heads]) / 2
        return used


@dataclass(frozen=True)
class Graph:
    """One depot, vehicle type and day.

    Attributes:
        cost: Of each arc, with driving, service and handling; infinity where no trip may go.
        resources: Those that can run out. With windows, the last is time.
        lengths, minutes: The distance and the time with their limits, if they have any.
        windows: When each node opens and closes, if that matters to any customer.
        wait_cost, longest: The cost of a minute's waiting, and the limit on a duration with it.
        level: The scarcest resource on each arc in whole numbers from 1, which orders the labels.
        top: No trip's levels add up to more.
        weights: A trip's levels add up to no more than the weights of its customers.
        left_out: What `loosened` has dropped.
    """

    day: int
    depot: int
    kind: VehicleType
    cost: Array
    resources: tuple[Resource, ...]
    lengths: Resource | None
    minutes: Resource | None
    windows: tuple[Array, Array] | None
    wait_cost: float
    longest: float
    level: Array
    top: int
    weights: Array
    is_symmetric: bool
    left_out: tuple[str, ...] = ()

    def loosened(self) -> "Graph | None":
        """Return the graph with one rule less, which takes fewer labels; None if none is left."""
        if self.windows and (self.wait_cost or self.longest < np.inf):
            return replace(self, wait_cost=0.0, longest=np.inf, left_out=("waiting",))
        spare = [one for one in self.resources if one.stops > min(r.stops for r in self.resources)]
        if spare := [one for one in spare if not (self.windows and one is self.resources[-1])]:
            loosest = max(spare, key=lambda one: one.stops)
            kept = tuple(one for one in self.resources if one is not loosest)
            return replace(self, resources=kept, left_out=(*self.left_out, loosest.name))
        if self.windows:
            return replace(self, windows=None, left_out=(*self.left_out, "windows"))
        return None

    def measure(self, stops: Array) -> tuple[Array, Array]:
        """Return the cost of some trips, and their distance and time where those are limited."""
        path = np.zeros((len(stops), stops.shape[1] + 2), np.intp)
        path[:, 1:-1] = stops
        tails, heads = path[:, :-1], path[:, 1:]
        driven = (tails > 0) | (heads > 0)
        costs = self.cost[tails, heads].sum(axis=1, where=driven)
        spent = np.zeros((len(stops), 2))
        for column, resource in enumerate((self.lengths, self.minutes)):
            if resource is not None:
                spent[:, column] = resource.on(tails, heads).sum(axis=1, where=driven)
        if self.windows is not None and self.wait_cost:
            opens, closes = self.windows
            busy = np.zeros(path.shape)
            busy[:, 1:] = (self.resources[-1].on(tails, heads) * driven).cumsum(axis=1)
            waiting = (opens[path] - busy).max(axis=1) - (closes[path] - busy).min(axis=1)
            costs += self.wait_cost * waiting.clip(0)
        return costs, spent


def make_graph(instance: Instance, day: int, depot: int, kind: VehicleType) -> Graph | None:
    """Return the graph of a day's instance, or None if the type can make no trip."""
    sites = np.r_[depot, instance.n_depots + np.arange(instance.n_customers)]
    lengths = distances_between(instance, sites, sites)
    minutes = at_own_speed(instance, kind, lengths, times_between(instance, sites, sites))
    allowed = np.isfinite(lengths) & np.isfinite(minutes) & _access(instance, depot, kind)
    lengths = np.where(allowed, lengths, 0)
    minutes = np.where(allowed, minutes, 0) + _halves(instance.service_times)
    windows, hours = _windows(instance, depot, kind, np.where(allowed, minutes, np.inf))
    distance = Resource("the max distance", lengths, kind.max_distance * SLACK)
    time = Resource("the max duration", minutes, min(kind.max_duration * SLACK, hours))
    resources = _loads(instance, depot, kind)
    resources += [distance] * (distance.limit < np.inf)
    resources += [time] * bool(time.limit < np.inf or windows)
    everywhere = np.ix_(*[np.arange(len(sites))] * 2)
    for resource in resources:
        allowed &= resource.on(*everywhere) <= resource.limit
    if windows:
        allowed &= (windows[0][:, None] + minutes <= windows[1]) & (windows[0] <= windows[1])
    if not (allowed[0].any() and allowed[:, 0].any()):
        return None
    rate = instance.handling_costs[depot] + instance.supply_costs[depot]
    handled = (instance.loads + instance.pickups)[:, instance.handling_load]
    cost = kind.distance_cost * lengths + kind.hour_cost / 60 * minutes + _halves(rate * handled)
    cost[~allowed] = np.inf
    resources = [one._replace(stops=_stops(one, allowed)) for one in resources]
    level, top, weights = _levels(resources, allowed)
    tables = cost, *(resource.amount for resource in resources)
    return Graph(
        *(day, depot, kind, cost, tuple(resources)),
        lengths=distance if distance.limit < np.inf else None,
        minutes=time if time.limit < np.inf else None,
        windows=windows,
        wait_cost=kind.hour_cost / 60,
        longest=kind.max_duration * SLACK,
        level=level,
        top=top,
        weights=weights,
        is_symmetric=not windows and all(np.array_equal(table, table.T) for table in tables),
    )


def shortest_ways(first: Array, arcs: Array) -> Array:
    """Return the shortest ways from each source (a row), given its `first` legs, by Dijkstra."""
    ways, is_done, sources = first.copy(), np.zeros(first.shape, bool), np.arange(len(first))
    for _ in range(len(arcs)):
        nearest = np.where(is_done, np.inf, ways).argmin(axis=1)
        is_done[sources, nearest] = True
        np.minimum(ways, ways[sources, nearest, None] + arcs[nearest], out=ways)
    return ways


def _halves(amounts: Array) -> Array:
    halves = np.r_[0, amounts / 2]
    return np.asarray(np.add.outer(halves, halves))


def _access(instance: Instance, depot: int, kind: VehicleType) -> Array:
    """Say which arcs the customers' own rules allow."""
    column = instance.vehicle_index[str(kind.id)]
    fits = np.maximum(instance.loads, instance.pickups) <= _room(instance, depot, kind)
    admits = instance.vehicle_access[:, column] & instance.depot_access[:, depot] & fits.all(axis=1)
    allowed: Array = np.logical_and.outer(*[np.r_[True, admits]] * 2)
    np.fill_diagonal(allowed, False)
    if instance.deliveries_first:
        collects = instance.pickups.any(axis=1)
        allowed[0, 1:] &= ~collects
        allowed[1:, 1:] &= ~np.outer(collects, ~collects)
    return allowed


def _room(instance: Instance, depot: int, kind: VehicleType) -> Array:
    room, load = np.array(kind.capacities, float), instance.capacity_load
    room[load] = min(room[load], instance.depot_capacities[depot])
    return np.asarray(room * SLACK)


def _loads(instance: Instance, depot: int, kind: VehicleType) -> list[Resource]:
    return [
        Resource("a capacity", np.r_[0, amounts], most)
        for table in (instance.loads, instance.pickups)
        for amounts, most in zip(table.T, _room(instance, depot, kind).tolist(), strict=True)
        if amounts.sum() > most
    ]


def _windows(
    instance: Instance, depot: int, kind: VehicleType, minutes: Array
) -> tuple[tuple[Array, Array] | None, float]:
    """Return the nodes' windows if they matter, and the length of the working day."""
    opening = max(instance.depot_earliest.item(depot), kind.earliest)
    closing = min(instance.depot_latest.item(depot), kind.latest) * SLACK
    earliest, latest = instance.customer_earliest, instance.customer_latest * SLACK
    is_held = instance.release_times > opening
    if not ((earliest > opening) | (latest < closing) | is_held).any():
        return None, closing - opening
    half = instance.service_times / 2
    opens, closes = np.r_[opening, earliest + half], np.r_[closing, latest + half]
    if is_held.any():
        way = np.nan_to_num(shortest_ways(minutes[:1], minutes)[0, 1:], posinf=0)
        opens[1:] = np.maximum(opens[1:], (instance.release_times + way) / SLACK)
    # The mirror needs a finite end, and no trip need go on beyond this one.
    end = opens.max() + minutes.max(axis=1, where=np.isfinite(minutes), initial=0).sum() + 1
    return (opens.clip(opening), closes.clip(None, min(end, closing))), closing - opening


def _stops(resource: Resource, allowed: Array) -> float:
    """Return about how many stops a resource allows, at customers that use little of it."""
    usual = resource.amount[1:]
    if usual.ndim == 2:
        usual = np.sort(np.where(allowed, resource.amount, np.inf))[1:, :8]
    usual = np.sort(usual[np.isfinite(usual)])
    mean = float(usual[: len(usual) // 2 + 1].mean()) if len(usual) else 0
    return resource.limit / mean if mean and resource.limit > 0 else np.inf


def _levels(resources: list[Resource], allowed: Array) -> tuple[Array, int, Array]:
    """Round the resource that allows the fewest stops down to levels."""
    nodes = len(allowed)
    everywhere = np.ix_(*[np.arange(nodes)] * 2)

    scarcest = min(resources, key=lambda resource: resource.stops, default=None)
    if scarcest is None or scarcest.stops > 2 * nodes:
        return np.ones((nodes, nodes), np.int32), nodes, np.full(nodes, 2.0)
    top = int(np.clip(_LEVELS_A_STOP * scarcest.stops, _FEWEST_LEVELS, _MOST_LEVELS))
    scale = top / scarcest.limit
    level = (scarcest.on(*everywhere) * scale).clip(0, top).astype(np.int32)
    top += int((allowed & (level == 0)).any(axis=0).sum())  # for the arcs that are raised to 1
    weights = np.full(nodes, float(top))
    if scarcest.amount.ndim == 1:
        weights = np.maximum(scarcest.amount * scale, 2)
    return level.clip(1), top, weights
