"""VRPLIB, in the dialect of CVRPLIB and PyVRP. Its depots cost nothing to open."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from lrp_aaa.formats.benchmarks.vrplib_fleet import fleet
from lrp_aaa.formats.benchmarks.vrplib_nodes import Nodes
from lrp_aaa.formats.benchmarks.vrplib_sections import CUSTOMER_FACTS, Sections
from lrp_aaa.formats.benchmarks.vrplib_weights import geometry, rounding_rule
from lrp_aaa.formats.reading import Reading, ReadOptions
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import FLAGGED
from lrp_aaa.problem.instance import Instance, Metric
from lrp_aaa.problem.words import listed, quoted

_KEYS = re.compile(r"DIMENSION\s*:\s*[0-9]+$|EDGE_WEIGHT_TYPE\s*:|(NODE_COORD|EDGE_WEIGHT)_SECTION")
# The types of problem that we model, each with the rounding that its published results use.
_CONVENTIONS: dict[str, Metric] = {
    **dict.fromkeys(("CVRP", "VRP", "ACVRP", "DCVRP", "DVRP", "ADCVRP"), "nearest"),
    **dict.fromkeys(("VRPB", "VRPMPD", "VRPSPD"), "nearest"),
    **dict.fromkeys(("VRPTW", "CVRPTW", "MTVRPTW", "MTVRPTWR", "PCVRPTW"), "tenths_down"),
    **dict.fromkeys(("HFVRP", "HVRP", "HFVRPTW", "MDVRP", "MDVRPTW", "SDVRPTW"), "euclidean"),
}
# A part of a type's name, and the section that it promises. SD may also mean split deliveries.
_PROMISES = {
    "TW": "TIME_WINDOW",
    "TWR": "RELEASE_TIME",
    "VRPB": "BACKHAUL",
    "PD": "BACKHAUL",
    "MT": "VEHICLES_RELOAD_DEPOT",
    "PCV": "PRIZE",
    "SD": "VEHICLES_ALLOWED_CLIENTS",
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


def read_vrplib(sections: Sections, name: str, options: ReadOptions) -> Reading:
    """Make an instance, whose ids are the file's node numbers."""
    kind = _problem_type(sections)
    nodes = Nodes(sections)
    metric = rounding_rule(sections, _CONVENTIONS[kind])
    facts = _site_facts(sections, nodes, kind) | fleet(sections, nodes, options)
    timed = (
        "TIME_WINDOW" in sections.rows
        or any(np.any(facts.get(times)) for times in ("service_times", "release_times"))
        or any(np.isfinite(vehicle.max_duration) for vehicle in facts["vehicle_types"])
        or any(FLAGGED[keyword].needs_times for keyword in options.facts)
    )
    instance = Instance(
        **facts,
        **geometry(sections, nodes, metric),
        deliveries_first=kind == "VRPB",
        speed=_TIME_EQUALS_DISTANCE if timed else None,
        depot_ids=nodes.depots,
        customer_ids=nodes.customers,
        name=name,
        source_format="vrplib",
    )
    notes = _notes(sections, instance, options)
    return Reading(instance, tuple(notes), tuple(_warnings(sections, instance)))


def _problem_type(sections: Sections) -> str:
    has_windows = "TIME_WINDOW" in sections.rows
    kind = sections.texts.get("TYPE", "").upper() or ("VRPTW" if has_windows else "CVRP")
    if kind not in _CONVENTIONS:
        raise InputError(
            f"the TYPE {quoted(kind)} is not supported, only {listed(_CONVENTIONS, 30)}"
        )
    for part, name in _PROMISES.items():
        if part in kind and name not in sections.rows:
            raise InputError(f"its TYPE is {kind}, but {name}_SECTION is missing")
    return kind


def _site_facts(sections: Sections, nodes: Nodes, kind: str) -> dict[str, Any]:
    """Return the sites' facts as arguments of `Instance`. The key SERVICE_TIME is no depot's."""
    facts: dict[str, Any] = {"service_times": sections.number("SERVICE_TIME")}
    for name, argument in CUSTOMER_FACTS.items():
        if name in sections.rows:
            depots, rows = nodes.split(name)
            for place in np.flatnonzero(depots.any(axis=1))[:1]:
                node = nodes.depots[place]
                raise InputError(f"node {node} is a depot, so its row of {name}_SECTION must be 0")
            facts[argument] = rows if argument in ("demands", "pickups") else rows[:, 0]
    if "TIME_WINDOW" in sections.rows:
        for owner, rows in zip(("depot", "customer"), nodes.split("TIME_WINDOW"), strict=True):
            facts[f"{owner}_earliest"], facts[f"{owner}_latest"] = rows.T
    if kind == "VRPB":
        for place in np.flatnonzero(facts["demands"].any(axis=1) & facts["pickups"].any(axis=1)):
            raise InputError(
                f"node {nodes.customers[place]} has a demand and a backhaul, but a VRPB's nodes "
                "have one or the other; for both at once, write TYPE: VRPSPD"
            )
    return facts


def _notes(sections: Sections, instance: Instance, options: ReadOptions) -> Iterator[str]:
    if instance.distances is None and "metric" not in options.facts:
        metric = instance.metric
        other = "; --metric euclidean leaves them unrounded" * (metric != "euclidean")
        yield f"distances are {ROUNDINGS[metric]} (--metric {metric}), the default here{other}"
    if instance.has_times and "speed" not in options.facts:
        yield "travel time equals distance"
    if instance.deliveries_first:
        yield "as the TYPE is VRPB, a route delivers before it collects, and may not only collect"
    elif instance.pickups.any():
        yield "as the TYPE is not VRPB, deliveries and pickups may come in any order"
    if not sections.depots:
        yield f"no depot is listed, so node {instance.depot_ids[0]} is the depot"
    if instance.n_depots > 1 and instance.vehicle_types[0].depot is None:
        yield "there is no VEHICLES_DEPOT_SECTION, so a vehicle may leave from any depot"


def _warnings(sections: Sections, instance: Instance) -> Iterator[str]:
    if not sections.is_whole:
        yield "the file does not end with EOF; if it was cut short, part of the problem is missing"
    if free := np.array(instance.customer_ids)[instance.skip_costs == 0].tolist():
        yield f"a prize of 0 makes a node free to skip, whereas PyVRP must serve it: {listed(free)}"
