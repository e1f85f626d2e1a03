"""The JSON format of Schneider and Löffler's set."""

from typing import Any

from lrp_aaa.formats.ids import json_id
from lrp_aaa.formats.reading import Reading, UnknownFormatError, errors_at
from lrp_aaa.formats.text import Text
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.limits import require_counts
from lrp_aaa.problem.words import listed, quoted

_KEYS = {"name", "type", "customers", "depots", "vehicle_capacity", "vehicle_costs"}
_CUSTOMER_KEYS, _DEPOT_KEYS = ("x", "y", "demand"), ("x", "y", "capacity", "costs")


def read_schneider(text: Text, name: str) -> Reading:
    """Read the customers, the depots and the vehicle."""
    document = text.json()
    if not isinstance(document, dict) or not {"customers", "depots"} & document.keys():
        raise UnknownFormatError("this JSON is not an instance: it has no customers and depots")
    customers, depots = _sites(document, "customers"), _sites(document, "depots")
    require_counts(len(customers), len(depots))
    customer_ids, customer_rows = _records(customers, "customer", _CUSTOMER_KEYS)
    depot_ids, depot_rows = _records(depots, "depot", _DEPOT_KEYS)
    instance = Instance(
        demands=[row[2] for row in customer_rows],
        vehicle_capacity=_number(document, "vehicle_capacity"),
        depot_positions=[row[:2] for row in depot_rows],
        customer_positions=[row[:2] for row in customer_rows],
        metric="hundredths_up",
        opening_costs=[row[3] for row in depot_rows],
        depot_capacities=[row[2] for row in depot_rows],
        vehicle_cost=_number(document, "vehicle_costs"),
        depot_ids=depot_ids,
        customer_ids=customer_ids,
        name=name,
        source_format="schneider",
    )
    unknown = document.keys() - _KEYS
    for sites, keys in (customers, _CUSTOMER_KEYS), (depots, _DEPOT_KEYS):
        unknown |= set().union(*sites) - {"index", *keys}
    ignored = f"ignored the keys {listed(sorted(unknown))}, which Schneider's format lacks"
    return Reading(instance, warnings=(ignored,) if unknown else ())


def _sites(document: dict[str, Any], key: str) -> list[Any]:
    sites = _member(document, key)
    if not isinstance(sites, list):
        raise InputError(f'"{key}" is not a list')
    return sites


def _records(
    sites: list[Any], kind: str, keys: tuple[str, ...]
) -> tuple[list[str], list[list[float]]]:
    ids, rows = [], []
    for place, site in enumerate(sites, start=1):
        with errors_at(f"{kind} {place} of {len(sites)}"):
            ids.append(json_id(_member(site, "index")))
            rows.append([_number(site, key) for key in keys])
    return ids, rows


def _member(record: object, key: str) -> Any:
    if not isinstance(record, dict) or key not in record:
        raise InputError(f'"{key}" is missing')
    return record[key]


def _number(record: object, key: str) -> float:
    value = _member(record, key)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(f'"{key}" is {quoted(value)}, not a number')
    return float(value)
