"""Find the customers that no vehicle can serve, however the other stops are arranged."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lrp_aaa.problem.checker import TOLERANCE, load_unit
from lrp_aaa.problem.distance import at_own_speed, distances_between, times_between
from lrp_aaa.problem.facts.network import NEW_SITE
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.words import listed, time_text

Flags = NDArray[np.bool_]


class _Ways(NamedTuple):
    """From each depot (a row) to each customer, and back."""

    distance_out: Floats
    distance_back: Floats
    minutes_out: Floats
    minutes_back: Floats


class _Limit(NamedTuple):
    """What serving each customer from each depot needs at least, and what there is.

    `cause` explains a violation, from {need} and {most}, which are {when} and {latest} as times.
    """

    needed: ArrayLike
    most: ArrayLike
    cause: str
    unit: str = ""


class Reach:
    """Which depots could serve each customer, with the types that are `allowed` to leave them.

    A customer that is out of reach is surely so. Only those that are `wanted` are looked into.
    The depot `anywhere` stands for many new sites, and so is no way from any customer.

    Attributes:
        depots: Whether each depot (a row) could serve each customer.
    """

    def __init__(
        self, instance: Instance, allowed: Flags, wanted: Flags, anywhere: str | None = None
    ) -> None:
        self._instance, self._allowed, self._wanted = instance, allowed, wanted
        self._anywhere = anywhere
        self._use(_direct_ways(instance))
        self._are_shortest = _obeys_triangle_inequality(instance)

    def served_by_at_most(self, count: int) -> list[int]:
        """Return the customers that no more than `count` depots can serve."""
        found = np.flatnonzero(self._wanted & (self.depots.sum(axis=0) <= count))
        if found.size and not self._are_shortest:  # a way through other stops can be the shorter
            self._are_shortest = True
            self._use(_shortest_ways(self._instance))
            return self.served_by_at_most(count)
        return list(map(int, found))

    def cause(self, customer: int) -> str:
        """Describe the attempt that keeps the most limits in turn, and then misses by least."""
        instance, attempts = self._instance, []
        for kind, may in self._permissions():
            waiting = may[:, customer].copy()
            for stage, limit in enumerate(_limits(instance, kind, self._ways)):
                needs, mosts = (np.broadcast_to(a, may.shape)[:, customer] for a in limit[:2])
                for depot in np.flatnonzero(waiting & ~_keeps(needs, mosts)).tolist():
                    waiting[depot], need, most = False, needs.item(depot), mosts.item(depot)
                    miss = need - most if need < np.inf else 0
                    attempts.append((-stage, miss, depot, need, most, *limit[2:], kind.id))
        if not attempts:
            return "no vehicle that it allows may leave a depot that it allows and that may open"
        *_, depot, need, most, cause, unit, vehicle = min(attempts)
        when, latest = (time_text(round(time, 2), instance.clock_times) for time in (need, most))
        names = {"depot": instance.depot_ids[depot], "vehicle": vehicle, "unit": unit}
        if names["depot"] == self._anywhere:
            names["depot"] = NEW_SITE + instance.customer_ids[customer]
        return cause.format(need=need, most=most, when=when, latest=latest, **names) + _rules(
            instance, customer
        )

    def _use(self, ways: _Ways) -> None:
        for table in ways if self._anywhere else ():
            table[self._instance.depot_index[str(self._anywhere)]] = 0
        self._ways = ways
        self.depots = self._depots()

    def _permissions(self) -> Iterator[tuple[VehicleType, Flags]]:
        instance = self._instance
        for kind, depots, customers in zip(
            instance.vehicle_types, self._allowed, instance.vehicle_access.T, strict=True
        ):
            yield kind, depots[:, None] & customers & instance.depot_access.T

    def _depots(self) -> Flags:
        reached = np.zeros(self._ways.distance_out.shape, np.bool_)
        for kind, may in self._permissions():
            for limit in _limits(self._instance, kind, self._ways):
                may &= _keeps(limit.needed, limit.most)
            reached |= may
        return reached


def _keeps(needed: ArrayLike, most: ArrayLike) -> Flags:
    kept: Flags = (needed <= np.multiply(most, TOLERANCE)) & np.isfinite(needed)
    return kept


def _rules(instance: Instance, customer: int) -> str:
    """Mention the facts of a customer that may have ruled out an easier way to serve it."""
    lists = {"vehicles": instance.allowed_vehicles, "depots": instance.allowed_depots}
    rules = [
        f"its allowed {what} are {listed(own[customer] or (), 5)}"
        for what, own in lists.items()
        if own[customer]
    ]
    if release := instance.release_times.item(customer):
        rules.append(f"its release time is {time_text(release, instance.clock_times)}")
    return f" ({'; '.join(rules)})" if rules else ""


def _limits(instance: Instance, kind: VehicleType, ways: _Ways) -> Iterator[_Limit]:
    flows = {"demand": instance.loads, "pickup": instance.pickups}
    for what, amounts in flows.items():
        above = (
            f"its {what} of {{need:.12g}}{{unit}} is above the capacity of {{most:.12g}}{{unit}}"
        )
        for load, capacity in enumerate(kind.capacities):
            unit = load_unit(instance, load)
            yield _Limit(amounts[:, load], capacity, above + " of vehicle type {vehicle}", unit)
            if load == instance.capacity_load:
                room = instance.depot_capacities[:, None]
                yield _Limit(amounts[:, load], room, above + " of depot {depot}", unit)
    distance = ways.distance_out + ways.distance_back
    yield _Limit(distance, np.inf, "no road leads to it from a depot and back")
    if instance.has_times:
        yield from _time_limits(instance, kind, ways)
    yield _Limit(
        distance,
        kind.max_distance,
        "the trip from depot {depot} and back is {need:.6g} long, "
        "above the max distance of {most:.6g}",
    )


def _time_limits(instance: Instance, kind: VehicleType, ways: _Ways) -> Iterator[_Limit]:
    out = at_own_speed(instance, kind, ways.distance_out, ways.minutes_out)
    back = at_own_speed(instance, kind, ways.distance_back, ways.minutes_back)
    opening = np.maximum(instance.depot_earliest, kind.earliest)
    arrival = np.maximum(opening[:, None], instance.release_times) + out
    away = instance.service_times + back
    home = np.maximum(arrival, instance.customer_earliest) + away
    nearest = "the nearest miss is back at depot {depot} at {when}, "
    yield _Limit(
        arrival,
        instance.customer_latest,
        "its window closes at {latest}, and no vehicle can be there before {when}",
    )
    yield _Limit(home, instance.depot_latest[:, None], nearest + "which closes at {latest}")
    yield _Limit(home, kind.latest, nearest + "but vehicle type {vehicle} stops at {latest}")
    yield _Limit(
        out + away,
        kind.max_duration,
        "the trip from depot {depot} and back takes {need:.6g} minutes, "
        "above the max duration of {most:.6g}",
    )


def _obeys_triangle_inequality(instance: Instance) -> bool:
    exact = instance.metric in ("euclidean", "great_circle")
    return exact and instance.distances is None and instance.times is None


def _direct_ways(instance: Instance) -> _Ways:
    depots = np.arange(instance.n_depots)
    customers = instance.n_depots + np.arange(instance.n_customers)
    found = []
    for between in distances_between, times_between:
        found += [between(instance, depots, customers), between(instance, customers, depots).T]
    return _Ways(*found)


def _shortest_ways(instance: Instance) -> _Ways:
    from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

    m, sites = instance.n_depots, np.arange(instance.n_depots + instance.n_customers)
    found = []
    for between in distances_between, times_between:
        graph = csgraph_from_dense(between(instance, sites, sites), null_value=np.inf)
        found += [dijkstra(arcs, indices=sites[:m])[:, m:] for arcs in (graph, graph.T)]
    return _Ways(*found)
