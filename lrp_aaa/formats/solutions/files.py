"""Write a plan in every form that suits its instance, and read any of them back."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from lrp_aaa.formats.benchmarks.lines import Lines
from lrp_aaa.formats.ids import OwnIds, json_id
from lrp_aaa.formats.reading import errors_at
from lrp_aaa.formats.solutions.days import day_totals
from lrp_aaa.formats.solutions.edited_routes import read_routes
from lrp_aaa.formats.solutions.geojson import geojson
from lrp_aaa.formats.solutions.new_sites import Leeway, leeways
from lrp_aaa.formats.solutions.routes import (
    is_textbook,
    names_vehicles,
    route_records,
    route_rows,
    stated_vehicle,
)
from lrp_aaa.formats.solutions.smio import read_smio_solution, smio_solution
from lrp_aaa.formats.solutions.sol import fits_sol, is_scaled, is_sol, read_sol, sol_bytes
from lrp_aaa.formats.solutions.workbook import plan_sheets
from lrp_aaa.formats.spreadsheet import csv_bytes, workbook_bytes
from lrp_aaa.formats.text import MAX_DOCUMENT_BYTES, Text, read_bytes
from lrp_aaa.problem.checker import COST_FIELDS, Day, Verdict, check, skip_costs
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.schedule import COST_PARTS, shown_costs
from lrp_aaa.problem.solution import Route, Solution
from lrp_aaa.problem.words import listed

PLAN_FILES = ("solution.json", "solution.sol", "routes.csv", "routes.xlsx", "routes.geojson")
_SMIO = re.compile(r"(?:^|[\r\n])\s*(COST|DEPOTS_OPENED|ROUTES?)[ \t]*:", re.IGNORECASE)
_ROUNDING = 0.005  # published costs have two decimals
_ORDER_BYTES = 1000  # by which each order of a problem by day lets solution.json grow


def plan_files(
    instance: Instance,
    solution: Solution,
    provenance: Mapping[str, object],
    lines: Mapping[tuple[int, int], Floats] | None = None,
    verdict: Verdict | None = None,
) -> dict[str, bytes]:
    """Return the content of each of a feasible plan's files, by name.

    `lines` follow the roads. `verdict` is the plan's, if it has been checked already.
    """
    verdict = verdict or check(instance, solution)
    if not verdict.feasible:
        raise ValueError(f"an infeasible plan is not written: {listed(verdict.violations, 3)}")
    rows, found = route_rows(instance, verdict), leeways(instance, verdict)
    files = {
        "solution.json": _document(instance, verdict, provenance, found),
        "routes.csv": csv_bytes(rows),
    }
    if instance.source_format == "tables":
        files["routes.xlsx"] = workbook_bytes(plan_sheets(instance, verdict, rows, found))
    if instance.metric == "great_circle" and instance.positions is not None:
        files["routes.geojson"] = geojson(instance, verdict, lines)
    if instance.source_format == "smio" and not instance.days:
        files["solution.sol"] = smio_solution(instance, solution, verdict)
    if fits_sol(instance):
        files["solution.sol"] = sol_bytes(instance, verdict)
    return files


def solution_json(
    instance: Instance, solution: Solution, provenance: Mapping[str, object]
) -> bytes:
    """Write any solution, feasible or not, without the slow search around its new sites."""
    return _document(instance, check(instance, solution), provenance, [])


def verdict_fields(instance: Instance, verdict: Verdict) -> dict[str, object]:
    """Return a verdict as `check --json` gives it. Only a textbook problem's has no routes."""
    routes = {} if is_textbook(instance) else {"routes": route_records(instance, verdict)}
    return _figures(instance, verdict, leeways(instance, verdict)) | routes


def _figures(instance: Instance, verdict: Verdict, found: list[Leeway]) -> dict[str, object]:
    textbook, costs = is_textbook(instance), verdict.costs
    shown = shown_costs(instance, costs).keys() | ({} if textbook else COST_FIELDS).keys()
    parts = {name: part for name, part in COST_PARTS.items() if name in shown}
    fields: dict[str, object] = {
        "cost": verdict.cost,
        **{part.key: costs[name] for name, part in parts.items() if not part.shown_with},
        "distance": verdict.distance,
        "open_depots": verdict.open_depots,
        "feasible": verdict.feasible,
        "violations": verdict.violations,
        **{part.key: costs[name] for name, part in parts.items() if part.shown_with},
    }
    if instance.uses("skip_cost"):
        fields["skipped"] = verdict.skipped
        fields |= {} if verdict.days else {"skip_costs": skip_costs(instance, verdict)}
    if verdict.days:
        fields["days"] = list(map(_day_fields, verdict.days))
    if found:
        fields["new_sites"] = list(map(_leeway_fields, found))
    return fields


def _day_fields(day: Day) -> dict[str, object]:
    fields = day_totals(day)._asdict()
    del fields["skipped"]
    if day.instance.uses("skip_cost"):
        prices = skip_costs(day.instance, day.verdict)
        fields |= {"skipped": day.verdict.skipped, "skip_costs": prices}
    return fields


def _leeway_fields(leeway: Leeway) -> dict[str, object]:
    area = {} if leeway.area is None else {"area": leeway.area.round(6).tolist()}
    return {"depot": leeway.depot, "positions": [p._asdict() for p in leeway.positions]} | area


def read_solution(path: str | Path, instance: Instance) -> Solution:
    """Read solution.json, routes.csv, routes.xlsx or a .sol file. `check` judges it."""
    return read_priced_solution(path, instance)[0]


def read_priced_solution(path: str | Path, instance: Instance) -> tuple[Solution, float | None]:
    """Return a file's solution, and the cost that the file states, if any."""
    with errors_at(path):
        plan, stated = _read(Path(path), instance)
        plan = _with_own_days(plan, instance)
    return _with_own_ids(plan, instance), stated


def is_stated_right(instance: Instance, stated: float, cost: float) -> bool:
    """Say whether the cost that a file states is the true one, as such files round and scale it."""
    scaled = instance.source_format == "vrplib" and is_scaled(stated, cost)
    return scaled or abs(stated - cost) <= _ROUNDING


def _read(path: Path, instance: Instance) -> tuple[Solution, float | None]:
    data = read_bytes(path)
    text = Text(data)
    if not data:
        raise InputError("the file is empty")
    if text.start().lstrip().startswith("{"):
        orders = 0 if instance.orders is None else len(instance.orders)
        return _from_json(text.json(MAX_DOCUMENT_BYTES + _ORDER_BYTES * orders), instance)
    if instance.days and (is_sol(text.start()) or _SMIO.search(text.start())):
        raise InputError("a .sol file holds no days; give solution.json, routes.csv or routes.xlsx")
    if is_sol(text.start()):
        return read_sol(text, instance)
    if _SMIO.search(text.start()):
        return read_smio_solution(Lines(text))
    return read_routes(data, path.name, instance), None


def _with_own_days(plan: Solution, instance: Instance) -> Solution:
    """Drop the days unless the problem has them. They may be a remark, but must not matter."""
    if instance.days or all(route.day is None for route in plan.routes):
        return plan
    days: dict[str, str] = {}
    for route in (route for route in plan.routes if route.day is not None):
        for customer in route.customers:
            if (first := days.setdefault(customer, str(route.day))) != route.day:
                raise InputError(
                    f"it is a plan by day, which visits customer {customer} on {first} and "
                    f"on {route.day}; give --by-day"
                )
    return Solution(tuple(replace(route, day=None) for route in plan.routes))


def _with_own_ids(plan: Solution, instance: Instance) -> Solution:
    depots, customers = OwnIds(instance.depot_ids), OwnIds(instance.customer_ids)
    vehicles, days = OwnIds(instance.vehicle_index), OwnIds(instance.days)
    routes = (
        Route(
            depots.find(route.depot),
            tuple(map(customers.find, route.customers)),
            route.vehicle and vehicles.find(route.vehicle),
            route.label,
            route.reloads,
            route.day and days.find(route.day),
        )
        for route in plan.routes
    )
    return Solution(tuple(routes))


def _document(
    instance: Instance, verdict: Verdict, provenance: Mapping[str, object], found: list[Leeway]
) -> bytes:
    facts = {"instance": instance.name, **_figures(instance, verdict, found)}
    facts |= {"provenance": dict(provenance), "routes": route_records(instance, verdict)}
    members = [
        f"{_json(key)}: {_json_lines(value) if isinstance(value, list) else _json(value)}"
        for key, value in facts.items()
    ]
    return ("{\n  " + ",\n  ".join(members) + "\n}\n").encode(errors="backslashreplace")


def _from_json(document: dict[str, object], instance: Instance) -> tuple[Solution, float | None]:
    records, cost = document.get("routes"), document.get("cost")
    if not isinstance(records, list):
        raise InputError('this JSON is not a solution: it has no list of "routes"')
    routes = []
    for number, record in enumerate(records, start=1):
        with errors_at(f"route {number}"):
            routes.append(_json_route(record, instance))
    return Solution(tuple(routes)), float(cost) if isinstance(cost, int | float) else None


def _json_route(record: object, instance: Instance) -> Route:
    """Read a route's depot, customers, vehicle, number, reloads and day. The rest is worked out."""
    match record:
        case {"depot": depot, "customers": list(customers), **others}:
            kind, label, day = others.get("vehicle"), others.get("route"), others.get("day")
            named = kind is not None and names_vehicles(instance)
            return Route(
                json_id(depot),
                tuple(map(json_id, customers)),
                stated_vehicle(instance, json_id(kind)) if named else None,
                json_id(label) if type(label) in (str, int) else None,
                _json_reloads(others.get("reloads")),
                json_id(day) if type(day) in (str, int) else None,
            )
    raise InputError('expected {"depot": id, "customers": [id, ...]}')


def _json_reloads(given: object) -> tuple[int, ...]:
    if given is None or (isinstance(given, list) and all(type(one) is int for one in given)):
        return tuple(given or ())
    raise InputError('"reloads" must list after how many customers it reloads, such as [3, 7]')


def _json_lines(records: list[object]) -> str:
    return "[" + ",".join(f"\n    {_json(record)}" for record in records) + "\n  ]"


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
