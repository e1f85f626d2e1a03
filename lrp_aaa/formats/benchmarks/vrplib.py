"""VRPLIB, in the dialect of CVRPLIB and PyVRP. Its depots cost nothing to open."""

import re
from collections import Counter
from typing import Any

import numpy as np

from lrp_aaa.formats.benchmarks.lines import Lines
from lrp_aaa.formats.benchmarks.vrplib_sections import VEHICLE_FACTS, Sections, read_sections
from lrp_aaa.formats.benchmarks.vrplib_weights import explicit_matrix, rounding_rule
from lrp_aaa.formats.reading import Reading, ReadOptions
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import FLAGGED, VehicleType
from lrp_aaa.problem.instance import Floats, Instance, Metric
from lrp_aaa.problem.limits import require_counts
from lrp_aaa.problem.words import counted, listed, quoted

_KEYS = re.compile(r"DIMENSION\s*:\s*[0-9]+$|EDGE_WEIGHT_TYPE\s*:|(NODE_COORD|EDGE_WEIGHT)_SECTION")
# The types of problem that we model, each with the rounding that its published results use.
_CONVENTIONS: dict[str, Metric] = {
    **dict.fromkeys(("CVRP", "VRP", "ACVRP", "DCVRP", "DVRP", "ADCVRP"), "nearest"),
    **dict.fromkeys(("VRPTW", "CVRPTW"), "tenths_down"),
    **dict.fromkeys(("HFVRP", "HVRP", "HFVRPTW", "MDVRP", "MDVRPTW"), "euclidean"),
}
ROUNDINGS = {
    "nearest": "rounded to the nearest whole number",
    "tenths_down": "rounded down to tenths",
    "euclidean": "not rounded",
    "up": "rounded up",
}
_TIME_EQUALS_DISTANCE = 60.0  # a speed of one unit of distance a minute


def is_vrplib(start: str) -> bool:
    """Say whether a file's first lines have a key of VRPLIB's, and not the one that SMIO needs."""
    lines = [line.strip().upper() for line in start.splitlines()]
    return any(map(_KEYS.match, lines)) and not any(x.startswith("DISTANCE_FORMAT") for x in lines)


def read_vrplib(lines: Lines, name: str, options: ReadOptions) -> Reading:
    """Read an instance, whose ids are the file's node numbers."""
    sections = read_sections(lines)
    kind = _problem_type(sections)
    nodes = _Nodes(sections)
    metric = rounding_rule(sections, _CONVENTIONS[kind])
    vehicle_types, order = _fleet(sections, nodes, options)
    hours = _hours(sections, nodes)
    timed = (
        hours
        or any(np.isfinite(vehicle.max_duration) for vehicle in vehicle_types)
        or any(FLAGGED[keyword].needs_times for keyword in options.facts)
    )
    instance = Instance(
        demands=nodes.of_customers("DEMAND"),
        vehicle_types=vehicle_types,
        vehicle_order=order,
        **_geometry(sections, nodes, metric),
        **hours,
        speed=_TIME_EQUALS_DISTANCE if timed else None,
        depot_ids=nodes.depots,
        customer_ids=nodes.customers,
        name=name,
        source_format="vrplib",
    )
    notes = []
    if metric and "metric" not in options.facts:
        notes.append(f"distances are {ROUNDINGS[metric]} (--metric {metric}), as usual for {kind}")
    if timed and "speed" not in options.facts:
        notes.append("travel time equals distance")
    if not sections.depots:
        notes.append(f"no depot is listed, so node {nodes.depots[0]} is the depot")
    if instance.n_depots > 1 and vehicle_types[0].depot is None:
        notes.append("there is no VEHICLES_DEPOT_SECTION, so a vehicle may leave from any depot")
    return Reading(instance, tuple(notes))


class _Nodes:
    """The file's node numbers, as depots and customers, and their rows in each section."""

    def __init__(self, sections: Sections) -> None:
        self._rows = sections.rows
        if "DEMAND" not in sections.rows:
            raise InputError("DEMAND_SECTION is missing")
        self.all = sorted(sections.rows["DEMAND"])
        size = int(sections.number("DIMENSION") or len(self.all))
        for name in (name for name in sections.rows if name not in VEHICLE_FACTS):
            _require_rows(sections, name, size, f"DIMENSION is {size}")
            for node in sorted(set(self.all) - sections.rows[name].keys())[:1]:
                raise InputError(f"node {node} is in DEMAND_SECTION, but not in {name}_SECTION")
        for depot in sorted(set(sections.depots) - set(self.all))[:1]:
            raise InputError(f"DEPOT_SECTION lists {depot}, which is not a node")
        self.depots = sorted(set(sections.depots)) or self.all[:1]
        self.customers = sorted(set(self.all) - set(self.depots))
        require_counts(len(self.customers), len(self.depots))

    def of_depots(self, section: str) -> Floats:
        """Return the depots' rows of a section."""
        return np.array([self._rows[section][node] for node in self.depots])

    def of_customers(self, section: str) -> Floats:
        """Return the customers' rows of a section."""
        rows = np.array([self._rows[section][node] for node in self.customers])
        if section in ("DEMAND", "SERVICE_TIME"):
            for place in np.flatnonzero(self.of_depots(section).any(axis=1))[:1]:
                raise InputError(
                    f"node {self.depots[place]} is a depot, so its row of {section}_SECTION "
                    "must be 0"
                )
        return rows


def _problem_type(sections: Sections) -> str:
    has_windows = "TIME_WINDOW" in sections.rows
    kind = sections.texts.get("TYPE", "").upper() or ("VRPTW" if has_windows else "CVRP")
    if kind not in _CONVENTIONS:
        raise InputError(
            f"the TYPE {quoted(kind)} is not supported, only {listed(_CONVENTIONS, 20)}"
        )
    if not sections.is_whole:
        raise InputError("the file may be cut short: it does not end with a line EOF")
    if kind.endswith("TW") and not has_windows:
        raise InputError(f"its TYPE is {kind}, but TIME_WINDOW_SECTION is missing")
    return kind


def _geometry(sections: Sections, nodes: _Nodes, metric: Metric | None) -> dict[str, Any]:
    found: dict[str, Any] = {"metric": metric or "euclidean"}
    for name in [name for name in ("NODE_COORD", "DISPLAY_DATA") if name in sections.rows][:1]:
        found["depot_positions"] = nodes.of_depots(name)
        found["customer_positions"] = nodes.of_customers(name)
    if metric is None:
        order = np.searchsorted(nodes.all, nodes.depots + nodes.customers)
        found["distances"] = explicit_matrix(sections, len(order))[np.ix_(order, order)]
    return found


def _hours(sections: Sections, nodes: _Nodes) -> dict[str, Any]:
    """Return the service times and windows. A single SERVICE_TIME is not the depots'."""
    hours: dict[str, Any] = {}
    service: Any = sections.number("SERVICE_TIME")
    if "SERVICE_TIME" in sections.rows:
        service = nodes.of_customers("SERVICE_TIME")[:, 0]
    if np.any(service):
        hours["service_times"] = service
    if "TIME_WINDOW" in sections.rows:
        hours["depot_earliest"], hours["depot_latest"] = nodes.of_depots("TIME_WINDOW").T
        hours["customer_earliest"], hours["customer_latest"] = nodes.of_customers("TIME_WINDOW").T
    return hours


def _fleet(
    sections: Sections, nodes: _Nodes, options: ReadOptions
) -> tuple[list[VehicleType], list[str]]:
    """Return the types, and each vehicle's type where there are several.

    Equal vehicles are one type, whose id is the first one's number. A type that has a vehicle
    for every customer is unlimited.
    """
    shared = {VEHICLE_FACTS[key]: v for key, v in sections.numbers.items() if key in VEHICLE_FACTS}
    own = {VEHICLE_FACTS[key]: rows for key, rows in sections.rows.items() if key in VEHICLE_FACTS}
    if limit := sections.number("DISTANCE"):  # 0 is some files' way to say that there is none
        if "max_duration" in shared | own:
            raise InputError("both DISTANCE and VEHICLES_MAX_DURATION are given; keep one")
        shared["max_duration"] = (limit,)
    if "capacity" not in shared | own:
        shared["capacity"] = (options.required_capacity(),)
    numbers = _vehicle_numbers(sections, len(nodes.customers))
    first_of: dict[tuple[tuple[float, ...], ...], int] = {}
    order = [first_of.setdefault(tuple(rows[k] for rows in own.values()), k) for k in numbers]
    counts, types = Counter(order), []
    for values, first in first_of.items():
        facts = shared | dict(zip(own, values, strict=True))
        count = counts[first] if counts[first] < len(nodes.customers) else np.inf
        types.append(_vehicle_type(first, count, facts, nodes.depots))
    return types, list(map(str, order)) if len(types) > 1 else []


def _vehicle_numbers(sections: Sections, customers: int) -> list[int]:
    listing = [name for name in sections.rows if name in VEHICLE_FACTS]
    count = int(sections.number("VEHICLES") or 0)
    if not listing:
        return list(range(1, (count or customers) + 1))
    numbers = sorted(sections.rows[listing[0]])
    if not numbers:
        raise InputError(f"{listing[0]}_SECTION is empty")
    for name in listing:
        _require_rows(
            sections, name, count or len(numbers), f"there are {count or len(numbers)} vehicles"
        )
        for number in sorted(set(numbers) - sections.rows[name].keys())[:1]:
            raise InputError(f"vehicle {number} is not in {name}_SECTION")
    return numbers


def _vehicle_type(
    number: int, count: float, facts: dict[str, tuple[float, ...]], depots: list[int]
) -> VehicleType:
    values: dict[str, Any] = {name: row if len(row) > 1 else row[0] for name, row in facts.items()}
    home = values.pop("depot", None)
    if home is not None and home not in depots:
        raise InputError(f"vehicle {number} leaves from node {home:g}, which is not a depot")
    depot = str(int(home)) if home is not None and len(depots) > 1 else None
    return VehicleType(str(number), count=count, depot=depot, **values)


def _require_rows(sections: Sections, name: str, count: int, reason: str) -> None:
    if (found := len(sections.rows[name])) != count:
        raise InputError(f"{name}_SECTION has {counted(found, 'row')}, but {reason}")
