"""Find the customers that no vehicle can serve, however the other stops are arranged."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.problem.checker import TOLERANCE
from lrp_aaa.problem.distance import distances_between, times_between
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.words import listed, time_text

Flags = NDArray[np.bool_]


class Trips(NamedTuple):
    """From each depot (a row) to each customer and back."""

    distance: Floats
    minutes_out: Floats
    minutes_back: Floats


def direct_trips(instance: Instance) -> Trips:
    """Return the trips with no other stop."""
    depots = np.arange(instance.n_depots)
    customers = instance.n_depots + np.arange(instance.n_customers)
    out, back = (depots, customers), (customers, depots)
    distance = distances_between(instance, *out) + distances_between(instance, *back).T
    return Trips(distance, times_between(instance, *out), times_between(instance, *back).T)


def shortest_trips(instance: Instance) -> Trips:
    """Return lower bounds on the trips, since a way through other stops can be the shorter."""
    exact = instance.metric in ("euclidean", "great_circle")
    if exact and instance.distances is None and instance.times is None:
        return direct_trips(instance)
    from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

    m, sites = instance.n_depots, np.arange(instance.n_depots + instance.n_customers)
    paths = []
    for between in distances_between, times_between:
        graph = csgraph_from_dense(between(instance, sites, sites), null_value=np.inf)
        paths += [dijkstra(arcs, indices=sites[:m])[:, m:] for arcs in (graph, graph.T)]
    return Trips(paths[0] + paths[1], paths[2], paths[3])


def within_reach(instance: Instance, kind: VehicleType, trips: Trips) -> Flags:
    """Say for each depot (a row) and customer whether a vehicle could serve it alone."""
    reached: Flags = np.all(instance.loads <= np.array(kind.capacities) * TOLERANCE, axis=1)
    for _, needed, limit in _demands_of(instance, kind, trips):
        reached = reached & (needed <= limit * TOLERANCE) & np.isfinite(needed)
    return reached


def require_reachable(instance: Instance, allowed: Flags) -> None:
    """Refuse a customer that no vehicle type can serve from a depot that is `allowed` for it."""
    limited = any(field.needs_times or field.owner == "vehicle" for field in instance.used_fields)
    if not (limited or instance.has_missing_roads):
        return
    if _unreached(instance, allowed, direct_trips(instance)).size:
        trips = shortest_trips(instance)
        if (customers := _unreached(instance, allowed, trips)).size:
            others = [instance.customer_ids[customer] for customer in customers[1:]]
            more = f"; nor can {listed(others, 5)}" if others else ""
            raise InputError(
                f"customer {instance.customer_ids[customers[0]]} cannot be served: "
                f"{_cause(instance, allowed, trips, int(customers[0]))}{more}"
            )


def _unreached(instance: Instance, allowed: Flags, trips: Trips) -> NDArray[np.intp]:
    reached = np.zeros(instance.n_customers, np.bool_)
    for kind, depots in zip(instance.vehicle_types, allowed, strict=True):
        reached |= within_reach(instance, kind, trips)[depots].any(axis=0)
    return np.flatnonzero(~reached)


def _demands_of(
    instance: Instance, kind: VehicleType, trips: Trips
) -> Iterator[tuple[str, Floats, Floats]]:
    """Yield each limit's name, what each trip needs of it, and what there is."""
    arrival = instance.depot_earliest[:, None] + trips.minutes_out
    away = instance.service_times + trips.minutes_back
    limits: dict[str, tuple[Floats, Floats | float]] = {
        "road": (trips.distance, np.inf),
        "window": (arrival, instance.customer_latest),
        "closing": (
            np.maximum(arrival, instance.customer_earliest) + away,
            instance.depot_latest[:, None],
        ),
        "shift": (trips.minutes_out + away, kind.max_duration),
        "range": (trips.distance, kind.max_distance),
    }
    for name, (needed, limit) in limits.items():
        yield name, needed, np.broadcast_to(limit, needed.shape)


def _cause(instance: Instance, allowed: Flags, trips: Trips, customer: int) -> str:
    """Describe the attempt that keeps the most limits in turn, and then misses by least."""
    attempts = []
    for kind, depots in zip(instance.vehicle_types, allowed, strict=True):
        if np.all(instance.loads[customer] <= np.array(kind.capacities) * TOLERANCE):
            waiting = set(np.flatnonzero(depots).tolist())
            for stage, (name, needed, limit) in enumerate(_demands_of(instance, kind, trips)):
                for depot in sorted(waiting):
                    need, most = needed.item(depot, customer), limit.item(depot, customer)
                    if need > most * TOLERANCE or need == np.inf:
                        waiting.remove(depot)
                        miss = need - most if stage else 0
                        attempts.append((-stage, miss, name, depot, need, most))
    if not attempts:
        return "no vehicle that can carry its demand may leave a depot that may open"
    *_, name, depot, need, most = min(attempts)
    home = f"depot {instance.depot_ids[depot]}"
    when, latest = (time_text(round(time, 2), instance.clock_times) for time in (need, most))
    return {
        "road": "no road leads to it from a depot and back",
        "window": f"its window closes at {latest}, and no vehicle can be there before {when}",
        "closing": f"the nearest miss is back at {home} at {when}, which closes at {latest}",
        "shift": f"the trip from {home} and back takes {need:.6g} minutes, "
        f"above the max duration of {most:.6g}",
        "range": f"the trip from {home} and back is {need:.6g} long, "
        f"above the max distance of {most:.6g}",
    }[name]
