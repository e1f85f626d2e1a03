"""Between records of customers or depots, and the flat arguments of an instance."""

from collections.abc import Mapping
from typing import Any

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.base import Facts
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.records import (
    CUSTOMER_FIELDS,
    DEPOT_FIELDS,
    FIELDS,
    Customer,
    Depot,
)

_SITE_FIELDS = {"customer": CUSTOMER_FIELDS, "depot": DEPOT_FIELDS}


def rows(instance: Facts, owner: str) -> list[dict[str, Any]]:
    """Return the fields of each customer or each depot."""
    ids, positions = getattr(instance, f"{owner}_ids"), getattr(instance, f"{owner}_positions")
    stated = (f for f in _SITE_FIELDS[owner] if f.textbook or f in instance.used_fields)
    columns = {"id": ids} | {field.name: column(instance, field) for field in stated}
    if positions is not None:
        columns["position"] = list(map(tuple, positions.tolist()))
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def column(instance: Facts, field: Field) -> list[Any]:
    """Return a field's value at each site: a number, a tuple of several loads, or a list of ids."""
    values = instance.loads if field.name == "demand" else getattr(instance, str(field.argument))
    if field.is_per_load:
        return [tuple(row) if len(row) > 1 else row[0] for row in values.tolist()]
    return list(values if isinstance(values, tuple) else values.tolist())


def flat_names(owner: str) -> list[str]:
    """Return the flat arguments that an owner's records take the place of."""
    names = [field.argument for field in FIELDS if field.owner == owner and field.argument]
    return [*names, f"{owner}_ids", f"{owner}_positions"]


def flattened(owner: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the flat arguments that stand for the given customers or depots, if any."""
    if given[f"{owner}s"] is None:
        return {}
    records, kind = list(given[f"{owner}s"]), Customer if owner == "customer" else Depot
    if not all(isinstance(record, kind) for record in records):
        raise InputError(f"{owner}s must be a list of {kind.__name__}")
    for name in [name for name in flat_names(owner) if given.get(name) is not None][:1]:
        raise InputError(f"give {owner}s or {name}, not both")
    ids = [number if r.id is None else r.id for number, r in enumerate(records, start=1)]
    unplaced = [name for name, r in zip(ids, records, strict=True) if r.position is None]
    if 0 < len(unplaced) < len(records):
        raise InputError(f"{owner} {unplaced[0]} has no position, though others have")
    flat = {str(f.argument): [getattr(r, f.name) for r in records] for f in _SITE_FIELDS[owner]}
    positions = [record.position for record in records] if records and not unplaced else None
    return flat | {f"{owner}_ids": ids, f"{owner}_positions": positions}
