"""A digest of a problem. Stored runs and the catalogue rely on it, so it must never change."""

import hashlib
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from lrp_aaa.problem.facts.base import Facts
from lrp_aaa.problem.facts.records import (
    FIELDS,
    VEHICLE_FIELDS,
    VehicleType,
)

# The textbook problem's arguments, in the order that every stored fingerprint took them.
TEXTBOOK = (
    *("demands", "vehicle_capacity", "depot_positions", "customer_positions", "distances"),
    *("metric", "opening_costs", "depot_capacities", "vehicle_limits", "vehicle_cost"),
    *("distance_cost", "must_open", "max_depots"),
)


def fingerprint_of(instance: Facts) -> str:
    """Return the digest, in which no name has a part."""
    content = {name: getattr(instance, name) for name in TEXTBOOK} | extras(instance)
    depots = {name: at if at[1:] else at[0] for name, at in instance.depots_named.items()}
    for field in FIELDS:
        if field.lists_ids and (name := str(field.argument)) in content:
            index = depots if field.unit == "depots" else instance.vehicle_index
            content[name] = _numbered(content[name], index)
    if "depot_sizes" in content:
        content["depot_sizes"] = instance.depot_sites
    if "plants" in content:
        content["plants"] = [(plant.position, plant.cost) for plant in instance.plants]
    if orders := content.pop("orders", None):
        content |= {f"orders {name}": array for name, array in orders.arrays().items()}
        content["orders"] = _numbered(tuple(orders.lists), depots)
        content["orders"] += _numbered(tuple(orders.lists), instance.vehicle_index)
    if "vehicle_types" in content:
        content["vehicle_types"] = [_type_content(kind, depots) for kind in instance.vehicle_types]
    digest = hashlib.sha256()
    for name, value in content.items():
        if isinstance(value, np.ndarray):
            digest.update(np.ascontiguousarray(value, dtype="<f8").data)
        else:
            digest.update(repr(value).encode())
        digest.update(name.encode())
    return digest.hexdigest()


def extras(instance: Facts) -> dict[str, Any]:
    """Return the arguments that go beyond the textbook problem, in a fixed order."""
    found: dict[str, Any] = {}
    for field in instance.used_fields:
        name = "vehicle_types" if field.owner == "vehicle" else str(field.argument)
        found[name] = getattr(instance, name)
    if instance.n_loads > 1 or len(instance.vehicle_types) > 1:
        found["vehicle_types"] = instance.vehicle_types
    if instance.n_loads > 1:
        found["demands"] = instance.loads
    for name in "times", "plant_distances":
        if getattr(instance, name) is not None:
            found[name] = getattr(instance, name)
    if instance.new_site_cost is not None:
        found["n_new_sites"] = instance.n_new_sites
    return dict(sorted(found.items()))


def _numbered(ids: Any, index: Mapping[str, Any]) -> Any:
    """Put numbers in the place of ids, in a list or in a list for each site."""
    if isinstance(ids, tuple):
        return [_numbered(inner, index) for inner in ids]
    return index.get(ids)


def _type_content(kind: VehicleType, depots: Mapping[str, Any]) -> list[tuple[str, object]]:
    values = asdict(kind) | {"depot": depots.get(kind.depot)}  # type: ignore[arg-type]
    used = (field.name for field in VEHICLE_FIELDS if values[field.name] != field.default)
    return [(name, values[name]) for name in sorted(used)]
