"""The sites and the vehicle types as the kernels read them."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from lrp_aaa.algae.hybrid.problem.problem import DEPOT, INDEX, VEHICLE, VISIT, amounts
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.records import CUSTOMER_FIELDS, DEPOT_FIELDS, VEHICLE_FIELDS
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.servable import allowed_departures, homes, route_limits, usable_capacities

_SLACK = 1 + 2e-11  # inside the checker's tolerance, beyond the kernels' rounding


def records(instance: Instance, sites: Array) -> Arrays:
    """Return the arrays of a `Problem` that need no distances, with the sites in this order."""
    closed, has_access = _closed(instance), instance.uses
    allowed = allowed_departures(instance) & ~closed
    depots = _depots(instance, allowed, closed)
    arrays = _loads(instance, sites, depots) | {
        "depots": depots,
        "vehicles": _vehicles(instance),
        "visits": _visits(instance, depots)[sites],
        "kinds_at": np.argsort(~allowed.T, axis=1, kind="stable").astype(INDEX, order="C"),
        "homes": homes(instance),
    }
    access = {"barred_kinds": instance.vehicle_access, "barred_depots": instance.depot_access}
    rows = sites if has_access("allowed_vehicles") or has_access("allowed_depots") else sites[:0]
    return arrays | {name: _by_site(instance, ~table)[rows] for name, table in access.items()}


def load_order(instance: Instance) -> list[int]:
    """Return the loads, beginning with the one that depots' capacities count."""
    return sorted(range(instance.n_loads), key=lambda load: load != instance.capacity_load)


def _by_site(instance: Instance, by_customer: Array) -> Array:
    return np.pad(by_customer, ((instance.n_depots, 0), (0, 0)))


def _declared(instance: Instance, rows: Array, fields: Iterable[Field]) -> None:
    for field in amounts(fields):
        rows[field.name] = getattr(instance, str(field.argument))


def _visits(instance: Instance, depots: Array) -> Array:
    m = instance.n_depots
    visits = np.zeros(m + instance.n_customers, VISIT)
    _declared(instance, visits[m:], CUSTOMER_FIELDS)
    visits["earliest"][:m], visits["latest"][:m] = depots["earliest"], depots["latest"]
    visits["latest"] *= _SLACK
    visits["phase"][m:] = 1 + instance.pickups.any(axis=1)
    return visits


def _on_grid(instance: Instance, load: int, values: Any) -> Any:
    """Round to a grid on which every sum of loads is exact, so that they never drift."""
    total = math.fsum(instance.loads[:, load]) + math.fsum(instance.pickups[:, load])
    step = 2.0 ** (max(math.frexp(total)[1], -900) - 52)
    return np.floor(np.minimum(values, total * _SLACK) / step) * step


def _loads(instance: Instance, sites: Array, depots: Array) -> Arrays:
    """Scale the further loads to the first, so that one penalty suits all."""
    order = load_order(instance)
    exponents = np.frexp(np.maximum(instance.loads, instance.pickups).mean(axis=0))[1]
    scales = 2.0 ** (exponents[order[0]] - exponents)
    depots["handling_cost"] /= scales[instance.handling_load]
    tables = {
        "demands": _by_site(instance, instance.loads)[sites],
        "pickups": _by_site(instance, instance.pickups)[sites],
        "capacities": np.array([kind.capacities for kind in instance.vehicle_types]) * _SLACK,
    }
    return {
        name: np.column_stack([scales[i] * _on_grid(instance, i, table[:, i]) for i in order])
        for name, table in tables.items()
    }


def _closed(instance: Instance) -> Array:
    """Say which depots are closed, or are other sizes of one that must open."""
    forced = np.isin(instance.depot_ids, instance.must_open)
    rivals = np.isin(instance.depot_sites, instance.depot_sites[forced]) & ~forced
    closed: Array = np.isin(instance.depot_ids, instance.closed) | rivals
    return closed


def _depots(instance: Instance, allowed: Array, closed: Array) -> Array:
    depots, load = np.zeros(instance.n_depots, DEPOT), instance.capacity_load
    _declared(instance, depots, DEPOT_FIELDS)
    depots["handling_cost"] += instance.supply_costs
    depots["capacity"] = _on_grid(instance, load, instance.depot_capacities * _SLACK)
    depots["pickup_capacity"] = depots["capacity"]
    depots["room"] = _on_grid(instance, load, usable_capacities(instance) * _SLACK) * ~closed
    depots["vehicle_limit"] = np.minimum(route_limits(instance), instance.n_customers) * ~closed
    depots["kinds"] = allowed.sum(axis=0)
    depots["must_open"], depots["closed"] = np.isin(instance.depot_ids, instance.must_open), closed
    depots["site"] = instance.depot_sites
    for site in instance.site_ids:
        sizes = list(instance.depots_named[site])
        cheapest = min(sizes, key=lambda size: (closed[size], instance.opening_costs[size]))
        depots["next_size"][sizes] = sizes[1:] + sizes[:1]
        depots["site_must_open"][sizes] = len(sizes) > 1 and site in instance.must_open
        depots["is_cheapest"][cheapest] = not closed[cheapest]
    return depots


def _vehicles(instance: Instance) -> Array:
    vehicles = np.zeros(len(instance.vehicle_types), VEHICLE)
    usual_speed = instance.speed if instance.times is None else None
    for row, kind in zip(vehicles, instance.vehicle_types, strict=True):
        for field in amounts(VEHICLE_FIELDS):
            row[field.name] = getattr(kind, field.name)
        row["minute_cost"] = kind.hour_cost / 60
        row["pace"] = 60 / (kind.speed or usual_speed or math.inf)
        row["count"] = min(kind.count, instance.n_customers)
        row["max_trips"] = min(kind.max_trips, instance.n_customers)
    for limit in "max_duration", "max_distance", "latest":
        vehicles[limit] *= _SLACK
    return vehicles
