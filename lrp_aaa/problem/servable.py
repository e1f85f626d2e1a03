"""Refuse a problem that plainly has no solution, before any search."""

import math

import numpy as np

from lrp_aaa.problem.checker import fits
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats, Instance


def usable_capacities(instance: Instance) -> Floats:
    """Return what each depot can serve, given its capacity and its vehicles."""
    vehicles = instance.vehicle_limits
    fleet = np.where(vehicles > 0, instance.vehicle_capacity, 0) * vehicles
    return np.minimum(instance.depot_capacities, fleet)


def require_servable(instance: Instance) -> None:
    """Raise InputError, naming the cause, if no plan can exist."""
    depots = _largest_choice(instance)
    capacities = usable_capacities(instance)[depots]
    if not instance.vehicle_limits[depots].any():
        raise InputError("no depot that may open has a vehicle")
    for customer, demand in zip(instance.customer_ids, instance.demands, strict=True):
        for limit, what in (
            (instance.vehicle_capacity, "the vehicle capacity"),
            (capacities.max(), "the largest depot capacity"),
        ):
            if not fits(demand, limit):
                raise InputError(
                    f"customer {customer} has a demand of {demand:.12g}, "
                    f"above {what} of {limit:.12g}"
                )
    demand, capacity = math.fsum(instance.demands), sum(capacities.tolist())
    if not fits(demand, capacity):
        capped = f" with at most {len(depots)} open" if len(depots) < instance.n_depots else ""
        limited = (capacities < instance.depot_capacities[depots]).any()
        raise InputError(
            f"the total demand is {demand:.12g}, but the depots' capacity{capped} is "
            f"{capacity:.12g}{' under their vehicle limits' if limited else ''}"
        )


def _largest_choice(instance: Instance) -> list[int]:
    """Return the set of depots with the most capacity that may be open at once."""
    forced = [instance.depot_index[depot] for depot in instance.must_open]
    cap = instance.max_depots or instance.n_depots
    if len(forced) > cap:
        raise InputError(f"{len(forced)} depots must open, but at most {cap} may")
    by_capacity = np.lexsort((-instance.vehicle_limits, -usable_capacities(instance))).tolist()
    return list(dict.fromkeys(forced + by_capacity))[:cap]
