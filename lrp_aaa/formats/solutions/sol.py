"""VRPLIB's .sol files, which count nodes from 0 and give the k-th route to the k-th vehicle."""

import math
import re
from collections import defaultdict
from itertools import groupby

from lrp_aaa.formats.reading import errors_at
from lrp_aaa.formats.text import MAX_DOCUMENT_BYTES, Text, require_size
from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution
from lrp_aaa.problem.words import quoted

_ROUTE = re.compile(r"Route[ \t]*#?[ \t]*([0-9]{1,9})[ \t]*:", re.IGNORECASE)
_COST = re.compile(r"Cost\s*:?\s*([0-9]{1,30}(?:\.[0-9]*)?(?:e[+-]?[0-9]{1,2})?)", re.IGNORECASE)
_NODE = re.compile(r"[0-9]{1,9}")
# Published files state whole numbers by scaling up, or undo their instance's scaled rates.
_SCALES = (10, 100, 1000, 0.01)


def is_sol(start: str) -> bool:
    """Say whether a file's first lines have a numbered route."""
    return any(_ROUTE.match(line.strip()) for line in start.splitlines())


def fits_sol(instance: Instance) -> bool:
    """Say whether a .sol file can hold any plan: a route's number must tell its type and depot."""
    types = instance.vehicle_types
    return (
        instance.source_format == "vrplib"
        and not instance.days
        and _nodes(instance) is not None
        and (instance.n_depots == 1 or all(kind.depot is not None for kind in types))
        and (len(types) == 1 or set(instance.vehicle_order) == instance.vehicle_index.keys())
    )


def sol_bytes(instance: Instance, verdict: Verdict) -> bytes:
    """Write a feasible plan. With several types, each unused vehicle has an empty route."""
    places = {node: str(place) for place, node in enumerate(_nodes(instance) or ())}
    waiting: dict[str | None, list[str]] = defaultdict(list)
    for route in reversed(verdict.schedules):
        trips = (" ".join(places[stop.customer] for stop in trip.stops) for trip in route.trips)
        waiting[route.vehicle.id].append(f" {places[route.depot]} ".join(trips))
    # A plan without routes needs a line too, by which its format is told.
    vehicles = instance.vehicle_order or [route.vehicle.id for route in verdict.schedules] or [None]
    lines = [
        f"Route #{number}: {waiting[kind].pop()}" if waiting[kind] else f"Route #{number}:"
        for number, kind in enumerate(vehicles, start=1)
    ]
    return "\n".join([*lines, f"Cost {verdict.cost:.12g}\n"]).encode()


def read_sol(text: Text, instance: Instance) -> tuple[Solution, float | None]:
    """Return the routes that are not empty, and the cost that the file states."""
    nodes = _nodes(instance) if instance.source_format == "vrplib" else None
    if nodes is None:
        raise InputError("it is a VRPLIB solution, which fits only a VRPLIB instance")
    require_size(len(text.data), MAX_DOCUMENT_BYTES)
    routes: dict[int, Route] = {}
    cost, first = None, 1
    for line_number, line in enumerate(map(str.strip, text.lines()), start=1):
        with errors_at(f"line {line_number}"):
            if heading := _ROUTE.match(line):
                number = int(heading[1])
                if number in routes:
                    raise InputError(f"route {number} is given twice")
                first = first if routes else min(number, 1)  # a few files number from 0
                visits = [_node(word, nodes) for word in line[heading.end() :].split()]
                routes[number] = _route(instance, visits, number - first, str(number))
            elif stated := _COST.fullmatch(line):
                cost = float(stated[1])
            elif line[:1].isdigit() or re.match(r"route\b", line, re.IGNORECASE):
                raise InputError(f"expected Route #NUMBER: and its nodes, found {quoted(line)}")
    return Solution(tuple(route for route in routes.values() if route.customers)), cost


def is_scaled(stated: float, cost: float) -> bool:
    """Say whether a stated cost is the true one at another scale, with each leg rounded."""
    return any(math.isclose(stated, scale * cost, rel_tol=2e-5) for scale in _SCALES)


def _nodes(instance: Instance) -> list[str] | None:
    """Return the ids of all sites in the file's order, unless they are no longer numbers."""
    ids = instance.depot_ids + instance.customer_ids
    return sorted(ids, key=int) if all(map(_NODE.fullmatch, ids)) else None


def _node(word: str, nodes: list[str]) -> str:
    """Return a node's id; past the last node, the one that it would have."""
    if not _NODE.fullmatch(word):
        raise InputError(f"{quoted(word)} is not the number of a node")
    beyond = int(word) - len(nodes) + 1
    return str(int(nodes[-1]) + beyond) if beyond > 0 else nodes[int(word)]


def _route(instance: Instance, visits: list[str], vehicle: int, label: str) -> Route:
    """Make the route of the vehicle at a place from 0. Its depot among the visits is a reload."""
    runs = groupby(visits, lambda node: node in instance.depot_index)
    trips = [list(trip) for at_depot, trip in runs if not at_depot]
    if not trips:
        return Route("", ())
    kind, order = None, instance.vehicle_order
    if len(instance.vehicle_types) > 1:
        if not 0 <= vehicle < len(order):
            raise InputError(f"route {label} has no vehicle: the instance lists {len(order):,}")
        kind = order[vehicle]
    home = instance.vehicle_types[instance.vehicle_index.get(kind or "", 0)].depot
    named = [node for node in visits if node in instance.depot_index]
    depot = visits[0] if visits[0] in named else home
    if depot is None and instance.n_depots > 1:
        raise InputError(f"route {label} must start with its depot, since its vehicle has none")
    depot = depot or instance.depot_ids[0]
    for other in sorted(set(named) - {depot})[:1]:
        raise InputError(f"route {label} leaves depot {depot}, so it cannot call at depot {other}")
    return Route(depot, (), kind, label).with_trips(trips)
