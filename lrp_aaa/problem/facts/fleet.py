"""Make an instance's vehicle types out of records, flat arguments or both."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.arrays import floats, ids_of
from lrp_aaa.problem.facts.base import Facts
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.records import VEHICLE_FIELDS, VehicleType
from lrp_aaa.problem.limits import MAX_VEHICLE_TYPES
from lrp_aaa.problem.words import counted, listed


def make_fleet(
    given: Iterable[VehicleType | Mapping[str, Any]] | None,
    flat: Mapping[str, Any],
    loads: int,
    instance: Facts,
) -> tuple[VehicleType, ...]:
    """Return validated types, with ids. A flat argument overrides its field in every type."""
    records = [VehicleType()] if given is None else list(given)
    types = [VehicleType(**kind) if isinstance(kind, Mapping) else kind for kind in records]
    if not types or not all(isinstance(kind, VehicleType) for kind in types):
        raise InputError("vehicle_types must be a list of one or more VehicleType")
    if len(types) > MAX_VEHICLE_TYPES:
        raise InputError(
            f"{len(types):,} vehicle types are more than the limit of {MAX_VEHICLE_TYPES:,}"
        )
    numbered = (number if kind.id is None else kind.id for number, kind in enumerate(types, 1))
    fleet = []
    for kind, name in zip(types, ids_of("vehicle type", numbered, len(types)), strict=True):
        whose = "" if given is None else f" of vehicle type {name}"
        values: dict[str, Any] = {}
        for field in VEHICLE_FIELDS:
            own, override = getattr(kind, field.name), flat.get(field.argument or "")
            if field.is_per_load:
                values[field.name] = _capacity(field, own, override, loads, whose)
            elif field.name == "depot":
                values[field.name] = _home(own, instance, name)
            elif own is None and override is None and field.default is None:
                values[field.name] = None
            else:
                values[field.name] = field.validated(own if override is None else override, whose)
        fleet.append(replace(kind, id=name, **values))
    return tuple(fleet)


def _capacity(field: Field, own: Any, override: Any, loads: int, whose: str) -> Any:
    """Return one number for one load, else a tuple. One number overrides the first load alone."""
    if own is None and override is None:
        raise InputError(f"the {field.label}{whose} is missing")
    amounts = [] if own is None else _amounts(field, own, whose)
    if override is not None:
        first = _amounts(field, override, whose)
        amounts = first + amounts[len(first) :]
    if len(amounts) != loads:
        raise InputError(
            f"the {field.label}{whose} must have one amount for each of the demands' "
            f"{counted(loads, 'load')}, not {len(amounts)}"
        )
    return amounts[0] if loads == 1 else tuple(amounts)


def _amounts(field: Field, value: Any, whose: str) -> list[float]:
    if isinstance(value, str | int):
        return [field.validated(value, whose)]
    return [field.validated(one, whose) for one in floats(field.label, value, [0, 1]).flat]


def _home(depot: object, instance: Facts, name: str) -> str | None:
    if depot is not None and str(depot) not in instance.depots_named:
        raise InputError(
            f"vehicle type {name} has the home depot {depot}, "
            f"but the depots are {listed(instance.depot_ids)}"
        )
    return None if depot is None else instance.chosen_depots("use", depot, keep_sites=True)[0]
