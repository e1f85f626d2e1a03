"""Refuse a problem that plainly has no solution, before any search."""

import math

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.problem.checker import fits, load_unit
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.reach import require_reachable


def allowed_departures(instance: Instance) -> NDArray[np.bool_]:
    """Say for each vehicle type (a row) and each depot whether a route could leave."""
    homes = [kind.depot for kind in instance.vehicle_types]
    at_home = np.array([[home in (None, depot) for depot in instance.depot_ids] for home in homes])
    exists = np.array([kind.count > 0 for kind in instance.vehicle_types])
    usable = (instance.vehicle_limits > 0) & [d not in instance.closed for d in instance.depot_ids]
    allowed: NDArray[np.bool_] = at_home & exists[:, None] & usable
    return allowed


def route_limits(instance: Instance) -> Floats:
    """Return the most routes that could leave each depot; none for a closed one."""
    counts = np.array([[kind.count] for kind in instance.vehicle_types])
    available = np.where(allowed_departures(instance), counts, 0).sum(axis=0)
    limits: Floats = np.minimum(instance.vehicle_limits, available)
    return limits


def usable_capacities(instance: Instance) -> Floats:
    """Return what each depot can serve, given its capacity and its vehicles."""
    allowed, load = allowed_departures(instance), instance.capacity_load
    daily = [[kind.capacities[load] * kind.max_trips] for kind in instance.vehicle_types]
    sizes = np.where(allowed, daily, 0)
    counts = np.where(allowed, [[kind.count] for kind in instance.vehicle_types], 0)
    fleet = np.minimum(sizes.max(axis=0) * route_limits(instance), (sizes * counts).sum(axis=0))
    capacities: Floats = np.minimum(instance.depot_capacities, fleet)
    return capacities


def require_servable(instance: Instance) -> None:
    """Raise InputError, naming the cause, if no plan can exist."""
    depots = _largest_choice(instance)
    if not route_limits(instance)[depots].any():
        raise InputError("no depot that may open has a vehicle")
    _require_room_in_vehicles(instance)
    _require_room_in_depots(instance, depots)
    _require_room_in_the_fleet(instance)
    allowed = allowed_departures(instance)
    if len(instance.must_open) == instance.max_depots:
        allowed &= [depot in instance.must_open for depot in instance.depot_ids]
    require_reachable(instance, allowed)


def _require_room_in_vehicles(instance: Instance) -> None:
    usable = allowed_departures(instance).any(axis=1)
    sizes = np.array([kind.capacities for kind in instance.vehicle_types])[usable]
    what = "the vehicle capacity" if len(sizes) == 1 else "the largest vehicle capacity"
    for load in range(instance.n_loads):
        _require_each_fits(instance, load, sizes[:, load].max(), what)
    carried = np.zeros(instance.n_customers, np.bool_)
    for size in sizes:
        carried |= np.all(fits(instance.loads, size), axis=1)  # type: ignore[arg-type]
    for customer in np.flatnonzero(~carried)[:1]:
        name = instance.customer_ids[customer]
        raise InputError(f"no one vehicle type carries all the loads of customer {name}")


def _require_room_in_depots(instance: Instance, depots: list[int]) -> None:
    capacities, load = usable_capacities(instance)[depots], instance.capacity_load
    _require_each_fits(instance, load, capacities.max(), "the largest depot capacity")
    demand, capacity = math.fsum(instance.loads[:, load]), sum(capacities.tolist())
    if not fits(demand, capacity):
        unit = load_unit(instance, load)
        free = instance.n_depots - len(instance.closed)
        capped = f" with at most {len(depots)} open" if len(depots) < free else ""
        closed = f" with {len(instance.closed)} closed" if instance.closed else ""
        limited = (capacities < instance.depot_capacities[depots]).any()
        raise InputError(
            f"the total demand is {demand:.12g}{unit}, but the depots' capacity{capped or closed} "
            f"is {capacity:.12g}{unit}{' under their vehicle limits' if limited else ''}"
        )


def _require_room_in_the_fleet(instance: Instance) -> None:
    usable = np.flatnonzero(allowed_departures(instance).any(axis=1))
    fleet = [instance.vehicle_types[kind] for kind in usable]
    for load in range(instance.n_loads):
        demand, unit = math.fsum(instance.loads[:, load]), load_unit(instance, load)
        capacity = sum(kind.count * kind.max_trips * kind.capacities[load] for kind in fleet)
        if not fits(demand, capacity):
            raise InputError(
                f"the total demand is {demand:.12g}{unit}, "
                f"but the whole fleet's capacity is {capacity:.12g}{unit}"
            )


def _require_each_fits(instance: Instance, load: int, limit: float, what: str) -> None:
    unit = load_unit(instance, load)
    for customer, demand in zip(instance.customer_ids, instance.loads[:, load], strict=True):
        if not fits(demand, limit):
            raise InputError(
                f"customer {customer} has a demand of {demand:.12g}{unit}, "
                f"above {what} of {limit:.12g}{unit}"
            )


def _largest_choice(instance: Instance) -> list[int]:
    """Return the set of depots with the most capacity that may be open at once."""
    forced = [instance.depot_index[depot] for depot in instance.must_open]
    cap, fewest = instance.max_depots or instance.n_depots, instance.min_depots or 0
    free = instance.n_depots - len(instance.closed)
    if max(len(forced), fewest) > min(cap, free):
        count = max(len(forced), fewest)
        raise InputError(f"{count} depots must open, but at most {min(cap, free)} may")
    by_capacity = np.lexsort((-route_limits(instance), -usable_capacities(instance))).tolist()
    candidates = [d for d in by_capacity if instance.depot_ids[d] not in instance.closed]
    return list(dict.fromkeys(forced + candidates))[:cap]
