"""The vehicles of a VRPLIB file, which lists them one by one."""

from collections import Counter
from math import inf
from typing import Any

from lrp_aaa.formats.benchmarks.vrplib_nodes import Nodes
from lrp_aaa.formats.benchmarks.vrplib_sections import VEHICLE_FACTS, Sections
from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import VehicleType

Facts = dict[str, tuple[float, ...]]


def fleet(sections: Sections, nodes: Nodes, options: ReadOptions) -> dict[str, Any]:
    """Return the types, each vehicle's type and the customers' access, as `Instance` takes them.

    Equal vehicles are one type, whose id is the first one's number. A type that has a vehicle
    for every customer is unlimited.
    """
    own = {key: rows for key, rows in sections.rows.items() if key in VEHICLE_FACTS}
    shared = _shared_facts(sections, options)
    count = int(sections.number("VEHICLES") or len(nodes.customers))
    numbers = sections.row_numbers(list(own), "VEHICLES", "vehicle") if own else range(1, count + 1)
    first_of: dict[tuple[tuple[float, ...], ...], int] = {}
    order = [first_of.setdefault(tuple(rows[k] for rows in own.values()), k) for k in numbers]
    types = [
        _vehicle_type(first, count, shared | {key: own[key][first] for key in own}, nodes)
        for first, count in Counter(order).items()
    ]
    found: dict[str, Any] = {"vehicle_types": types}
    if len(types) > 1:
        found["vehicle_order"] = map(str, order)
    if clients := own.get("VEHICLES_ALLOWED_CLIENTS"):
        found["allowed_vehicles"] = _access({k: set(clients[k]) for k in first_of.values()}, nodes)
    return found


def _shared_facts(sections: Sections, options: ReadOptions) -> Facts:
    """Return what the keys say of all vehicles."""
    shared = {key: value for key, value in sections.numbers.items() if key in VEHICLE_FACTS}
    given = shared.keys() | sections.rows.keys()
    if limit := sections.number("DISTANCE"):  # 0 is some files' way to say that there is none
        if "VEHICLES_MAX_DURATION" in given:
            raise InputError("both DISTANCE and VEHICLES_MAX_DURATION are given; keep one")
        shared["VEHICLES_MAX_DURATION"] = (limit,)
    if "CAPACITY" not in given:
        shared["CAPACITY"] = (options.required_capacity(),)
    if "VEHICLES_MAX_RELOADS" in given and "VEHICLES_RELOAD_DEPOT" not in given:
        raise InputError("it has VEHICLES_MAX_RELOADS, but no VEHICLES_RELOAD_DEPOT_SECTION")
    return shared


def _vehicle_type(number: int, count: int, facts: Facts, nodes: Nodes) -> VehicleType:
    values: dict[str, Any] = {
        field: row if len(row) > 1 else row[0]
        for key, row in facts.items()
        if (field := VEHICLE_FACTS[key])
    }
    homes = facts.get("VEHICLES_DEPOT", nodes.depots)
    if homes[0] not in nodes.depots:
        raise InputError(f"vehicle {number} leaves from node {homes[0]:g}, which is not a depot")
    if len(homes) < len(nodes.depots):
        values["depot"] = str(int(homes[0]))
    if reloads_at := facts.get("VEHICLES_RELOAD_DEPOT"):
        if len({*reloads_at, *homes}) > 1:
            raise InputError(
                f"VEHICLES_RELOAD_DEPOT_SECTION lets vehicle {number} reload away from the depot "
                "that it leaves, which is not supported"
            )
        (reloads,) = facts.get("VEHICLES_MAX_RELOADS", (inf,))
        if reloads < 0 or (reloads < inf and reloads % 1):
            raise InputError(f"VEHICLES_MAX_RELOADS is {reloads:g}, not a whole number from 0 up")
        values["max_trips"] = 1 + reloads
    return VehicleType(str(number), count=count if count < len(nodes.customers) else inf, **values)


def _access(clients: dict[int, set[float]], nodes: Nodes) -> list[list[str] | None]:
    """Turn each type's customers into each customer's types; None where all may serve it."""
    for number, served in clients.items():
        for node in sorted(served.difference(nodes.customers))[:1]:
            raise InputError(
                f"VEHICLES_ALLOWED_CLIENTS_SECTION lists {node:g} for vehicle {number}, "
                "but no customer has that number"
            )
    allowed = ([str(k) for k in clients if node in clients[k]] for node in nodes.customers)
    return [types if len(types) < len(clients) else None for types in allowed]
