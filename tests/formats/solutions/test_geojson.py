import json
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lrp_aaa import Instance, Route, Solution
from lrp_aaa.formats.solutions.geojson import cut_at_antimeridian, geojson
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.facts.records import VehicleType

TWO = Instance(
    demands=[1, 2],
    vehicle_capacity=5,
    depot_positions=[(179, -17)],
    customer_positions=[(179.5, -17), (179.5, -16)],
    metric="great_circle",
)


def written(instance, lines=None, vehicle=None):
    solution = Solution((Route("1", ("1", "2"), vehicle),))
    return json.loads(geojson(instance, check(instance, solution), lines))


def test_a_textbook_problem_has_only_the_properties_of_version_1():
    document = written(TWO)
    assert list(document) == ["type", "features"]
    route, customer, _, depot = (list(one["properties"]) for one in document["features"])
    assert route == ["kind", "load", "distance", "route", "depot"]
    assert customer == ["kind", "id", "demand", "stop", "route", "depot"]
    assert depot == ["kind", "id", "open"]


@pytest.mark.parametrize(
    ("clock", "times"),
    [(True, ("06:00", "08:00", "06:30", "07:30")), (False, (360, 480, 390, 450))],
)
def test_vehicles_loads_and_times_are_given_where_the_problem_has_them(clock, times):
    instance = TWO.replace(
        demands=[(1, 3), (2, 4)],
        load_names=("kg", "m3"),
        vehicle_types=[VehicleType(id=name, capacity=(9, 9)) for name in ("van", "lorry")],
        times=30 - 30 * np.eye(3),
        depot_earliest=360,
        customer_earliest=[0, 450],
        customer_latest=[390, 600],
        clock_times=clock,
    )
    route, first, second, _ = (
        f["properties"] for f in written(instance, None, "lorry")["features"]
    )
    assert (route["departure"], route["return"], first["arrival"], second["start"]) == times
    assert (route["vehicle"], route["duration"], route["load_m3"]) == ("lorry", 120, 7)
    assert (second["wait"], second["demand"], second["demand_m3"]) == (30, 2, 4)


def test_a_route_follows_the_known_roads_and_credits_them():
    road = [[179, -17], [179.2, -17.1], [179.5, -17]]
    document = written(TWO.replace(roads={"credit": "© them"}), {(0, 1): np.array(road)})
    route = document["features"][0]
    assert route["geometry"]["coordinates"] == [*road, [179.5, -16], [179, -17]]
    assert route["properties"]["straight_legs"] == 2
    assert document["attribution"] == route["properties"]["attribution"] == "© them"


def test_a_route_over_the_180th_meridian_is_cut_there():
    instance = TWO.replace(customer_positions=[(-179, -16), (-179, -18)])
    assert written(instance)["features"][0]["geometry"] == {
        "type": "MultiLineString",
        "coordinates": [
            [[179, -17], [180, -16.5]],
            [[-180, -16.5], [-179, -16], [-179, -18], [-180, -17.5]],
            [[180, -17.5], [179, -17]],
        ],
    }


def test_a_route_that_never_moves_is_still_a_line():
    geometry = written(TWO.replace(customer_positions=[(179, -17)] * 2))["features"][0]["geometry"]
    assert geometry == {"type": "LineString", "coordinates": [[179, -17]] * 2}


@settings(derandomize=True, max_examples=200)
@given(st.lists(st.sampled_from([-180, -179, -90, 0, 10, 170, 180]), min_size=2, max_size=6))
def test_cutting_keeps_the_length_and_leaves_no_step_across(longitudes):
    line = [[longitude, row] for row, longitude in enumerate(longitudes)]
    steps = np.array(
        [np.subtract(b, a) for part in cut_at_antimeridian(line) for a, b in pairwise(part)]
    )
    shorter_ways = np.abs((np.diff(longitudes) + 180) % 360 - 180)
    assert np.abs(steps).sum(axis=0) == pytest.approx([shorter_ways.sum(), len(line) - 1])
