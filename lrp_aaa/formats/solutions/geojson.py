"""A plan as GeoJSON (RFC 7946), for instances whose positions are on the globe."""

import json
import math
from collections.abc import Iterator, Mapping
from itertools import chain, groupby, pairwise
from typing import Any

from lrp_aaa.formats.solutions.routes import (
    Record,
    day_field,
    route_records,
    stop_records,
    unused_depots,
)
from lrp_aaa.problem.checker import Day, Verdict, days_of, skip_costs
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.tours import tour

LegLines = Mapping[tuple[int, int], Floats]
Line = list[list[float]]

# How the names of further properties begin.
_OF_ROUTES = ("vehicle", "load_", "departure", "return", "duration", "pickup", "reloads")
_OF_STOPS = ("vehicle", "demand_", "arrival", "wait", "start", "pickup", "load_after", "trip")


def geojson(instance: Instance, verdict: Verdict, lines: LegLines | None = None) -> bytes:
    """Write a line for each route, and a point for each order and each listed or open depot.

    `lines` has the way along the roads between pairs of sites. Other legs are straight.
    """
    features = ",\n".join(
        map(json.dumps, _features(instance, verdict, {} if lines is None else lines))
    )
    credit = f'"attribution": {json.dumps(instance.roads["credit"])}, ' if instance.roads else ""
    return f'{{"type": "FeatureCollection", {credit}"features": [\n{features}\n]}}\n'.encode()


def cut_at_antimeridian(line: Line) -> list[Line]:
    """Split a line where it crosses the 180th meridian, each step going the shorter way round.

    Both parts get the crossing, one at longitude 180 and one at -180 (RFC 7946, 3.1.9).
    """
    parts = [[line[0]]]
    for longitude, latitude in line[1:]:
        last_longitude, last_latitude = parts[-1][-1]
        edge = math.copysign(180, last_longitude)
        if abs(longitude - last_longitude) > 180 and longitude == -edge:
            longitude = edge  # it only touches the meridian
        elif abs(longitude - last_longitude) > 180:
            share = (edge - last_longitude) / (longitude + 2 * edge - last_longitude)
            crossing = last_latitude + share * (latitude - last_latitude)
            if last_longitude != edge:
                parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append([longitude, latitude])
    return [part for part in parts if len(part) > 1]


def _features(instance: Instance, verdict: Verdict, lines: LegLines) -> Iterator[dict[str, Any]]:
    assert instance.positions is not None
    for day in days_of(instance, verdict):
        yield from _day_features(day, lines)
    places, opened = instance.depot_index, verdict.open_depots
    for name in sorted([*opened, *unused_depots(instance, opened)], key=places.__getitem__):
        facts = {"kind": "depot", "id": name, "open": name in opened}
        yield _feature("Point", instance.positions[places[name]].tolist(), facts)


def _day_features(day: Day, lines: LegLines) -> Iterator[dict[str, Any]]:
    instance, verdict, when = day.instance, day.verdict, day_field(day.name)
    assert instance.positions is not None
    positions, visits = instance.positions, iter(stop_records(instance, verdict))
    routes = zip(verdict.schedules, route_records(instance, verdict), strict=True)
    for number, (route, record) in enumerate(routes, start=1):
        legs = list(pairwise(tour(instance, route.route)))
        roads = {leg: line for leg in legs if (line := lines.get(leg)) is not None}
        served_by = {"route": number, "depot": route.depot}
        facts = {"kind": "route", "load": route.loads[0], "distance": round(route.distance, 6)}
        facts |= served_by | _picked(record, *_OF_ROUTES)
        if instance.roads:
            straight = sum(leg not in roads for leg in legs)
            facts |= {"straight_legs": straight, "attribution": instance.roads["credit"]}
        drawn = (roads.get(leg, positions[list(leg)]).tolist() for leg in legs)
        yield _line_feature(list(chain.from_iterable(drawn)), facts | when)
        for stop, visit in zip(route.stops, visits, strict=False):
            facts = {"stop": visit["stop"], **served_by, **_picked(visit, *_OF_STOPS)}
            yield _customer(instance, "customer", stop.customer, facts | when)
    for name, price in skip_costs(instance, verdict).items():
        yield _customer(instance, "skipped", name, {"skip_cost": price} | when)


def _customer(instance: Instance, kind: str, name: str, facts: Record) -> dict[str, Any]:
    place = instance.customer_index[name]
    own = {"kind": kind, "id": name, "demand": instance.demands.item(place)}
    assert instance.customer_positions is not None
    return _feature("Point", instance.customer_positions[place].tolist(), own | facts)


def _picked(record: Record, *beginnings: str) -> Record:
    """Return those fields, which only a problem with a fleet, loads or times has."""
    return {name: value for name, value in record.items() if name.startswith(beginnings)}


def _line_feature(points: Line, properties: Mapping[str, object]) -> dict[str, Any]:
    line = [point for point, _ in groupby(points)]
    parts = cut_at_antimeridian(line if len(line) > 1 else line * 2)
    if len(parts) == 1:
        return _feature("LineString", parts[0], properties)
    return _feature("MultiLineString", parts, properties)


def _feature(shape: str, coordinates: object, properties: Mapping[str, object]) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
