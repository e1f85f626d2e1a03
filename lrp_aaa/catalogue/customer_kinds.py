"""Give some generated customers a pickup, a skip cost or narrow access. A plan stays feasible."""

import math

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.catalogue.hours_and_fleets import depots_with_room
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance


def with_pickups(instance: Instance, share: float, rng: np.random.Generator) -> Instance:
    """Shuffle the demands around each depot into pickups, for which it then has room too."""
    homes, _ = depots_with_room(instance)
    pickups = instance.demands.copy()
    for depot in np.unique(homes):
        pickups[homes == depot] = rng.permutation(pickups[homes == depot])
    return instance.replace(pickups=pickups * _some(instance, share, rng))


def with_optional(instance: Instance, share: float, rng: np.random.Generator) -> Instance:
    """Draw skip costs around what a visit costs, so that some are worth paying."""
    assert instance.customer_positions is not None
    vehicle, (_, drive) = instance.vehicle_types[0], depots_with_room(instance)
    trip = vehicle.fixed_cost + 2 * drive * vehicle.distance_cost
    detour = math.sqrt(np.ptp(instance.customer_positions, axis=0).prod() / instance.n_customers)
    visit = trip * instance.demands / vehicle.capacities[0] + detour * vehicle.distance_cost
    costs = np.ceil(visit * rng.uniform(0.25, 1.75, instance.n_customers))
    return instance.replace(skip_costs=np.where(_some(instance, share, rng), costs, math.inf))


def with_restricted(instance: Instance, share: float, rng: np.random.Generator) -> Instance:
    """Let only the smallest type, which is unlimited, serve some customers."""
    smallest, *larger = instance.vehicle_types
    if not larger:
        raise InputError(
            "--restricted keeps the larger vehicles out; give --vehicle-types 2 or more"
        )
    allowed = [[smallest.id] if narrow else None for narrow in _some(instance, share, rng)]
    return instance.replace(allowed_vehicles=allowed)


def _some(instance: Instance, share: float, rng: np.random.Generator) -> NDArray[np.bool_]:
    """Choose a share of the customers, and at least one."""
    return rng.permutation(instance.n_customers) < max(1, round(share * instance.n_customers))
