"""Write a generated instance as a planner's tables, with the plain headers."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from lrp_aaa.formats.spreadsheet import csv_bytes
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.words import time_text

# Each table's fields and their headers. One that no row uses is left out, but for `_ALWAYS`.
_HEADERS = {
    "customers": {
        "demand": "demand",
        "service_time": "service (min)",
        "earliest": "earliest",
        "latest": "latest",
        "pickup": "pickup",
        "skip_cost": "skip cost",
        "allowed_vehicles": "allowed vehicles",
    },
    "depots": {
        "capacity": "capacity",
        "opening_cost": "opening cost",
        "earliest": "earliest",
        "latest": "latest",
    },
    "vehicles": {
        "count": "count",
        "capacity": "capacity",
        "fixed_cost": "fixed cost",
        "distance_cost": "cost per km",
        "hour_cost": "cost per hour",
        "max_duration": "max duration (min)",
        "max_trips": "max trips",
        "reload_time": "reload (min)",
    },
}
_ALWAYS = ("count", "distance_cost")


def as_tables(instance: Instance) -> dict[str, bytes]:
    """Return the CSV files, by name."""
    records = (instance.customers, instance.depots, instance.vehicle_types)
    unlisted = ("demand",) if instance.days else ()
    files = {
        f"{name}.csv": _table(rows, {k: v for k, v in headers.items() if k not in unlisted})
        for (name, headers), rows in zip(_HEADERS.items(), records, strict=True)
    }
    if (orders := instance.orders) is not None:
        lines = zip(orders.day, orders.customer, orders.values["demands"][:, 0], strict=True)
        cells = ((orders.days[d], instance.customer_ids[c], int(demand)) for d, c, demand in lines)
        files["orders.csv"] = csv_bytes([("day", "customer", "demand"), *cells])
    return files


def _table(rows: Sequence[Any], headers: Mapping[str, str]) -> bytes:
    columns = {"id": [row.id for row in rows]}
    for axis, header in enumerate("xy" * hasattr(rows[0], "position")):
        columns[header] = [_cell("position", row.position[axis]) for row in rows]
    for field, header in headers.items():
        values = [getattr(row, field) for row in rows]
        if field in _ALWAYS or any(value != getattr(type(rows[0]), field) for value in values):
            columns[header] = [_cell(field, value) for value in values]
    return csv_bytes([columns, *zip(*columns.values(), strict=True)])


def _cell(field: str, value: Any) -> str:
    if value is None or value == math.inf:
        return ""
    if field in ("earliest", "latest"):
        return time_text(value, clock=True)
    return ";".join(value) if field == "allowed_vehicles" else f"{value:.12g}"
