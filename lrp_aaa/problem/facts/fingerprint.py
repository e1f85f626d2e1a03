"""A digest of a problem. Stored runs and the catalogue rely on it, so it must never change."""

from __future__ import annotations

import hashlib
from typing import TYPE_CHECKING, Any

import numpy as np

from lrp_aaa.problem.facts.records import (
    VEHICLE_FIELDS,
    VehicleType,
)

if TYPE_CHECKING:
    from lrp_aaa.problem.instance import Instance

# The textbook problem's arguments, in the order that every stored fingerprint took them.
TEXTBOOK = (
    *("demands", "vehicle_capacity", "depot_positions", "customer_positions", "distances"),
    *("metric", "opening_costs", "depot_capacities", "vehicle_limits", "vehicle_cost"),
    *("distance_cost", "must_open", "max_depots"),
)


def fingerprint_of(instance: Instance) -> str:
    """Return the digest, in which no name has a part."""
    content = {name: getattr(instance, name) for name in TEXTBOOK} | extras(instance)
    for name in {"must_open", "closed"} & content.keys():
        content[name] = [instance.depot_index[depot] for depot in content[name]]
    if "vehicle_types" in content:
        content["vehicle_types"] = [
            _type_content(instance, kind) for kind in instance.vehicle_types
        ]
    digest = hashlib.sha256()
    for name, value in content.items():
        if isinstance(value, np.ndarray):
            digest.update(np.ascontiguousarray(value, dtype="<f8").data)
        else:
            digest.update(repr(value).encode())
        digest.update(name.encode())
    return digest.hexdigest()


def extras(instance: Instance) -> dict[str, Any]:
    """Return the arguments that go beyond the textbook problem, in a fixed order."""
    found: dict[str, Any] = {}
    for field in instance.used_fields:
        name = "vehicle_types" if field.owner == "vehicle" else str(field.argument)
        found[name] = getattr(instance, name)
    if instance.n_loads > 1 or len(instance.vehicle_types) > 1:
        found["vehicle_types"] = instance.vehicle_types
    if instance.n_loads > 1:
        found["demands"] = instance.loads
    if instance.times is not None:
        found["times"] = instance.times
    return dict(sorted(found.items()))


def _type_content(instance: Instance, kind: VehicleType) -> list[tuple[str, object]]:
    values = vars(kind) | {"depot": instance.depot_index.get(kind.depot)}  # type: ignore[arg-type]
    used = (field.name for field in VEHICLE_FIELDS if values[field.name] != field.default)
    return [(name, values[name]) for name in sorted(used)]
