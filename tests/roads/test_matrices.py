"""Distances and times from the real OSRM, on a map that the tests write."""

import sys

import numpy as np
import pytest

from lrp_aaa import Instance, Plant
from lrp_aaa.formats.reading import Reading, ReadOptions
from lrp_aaa.loading.source import prepared
from lrp_aaa.problem.errors import InputError
from lrp_aaa.roads.matrices import with_roads
from tests.roads.town import ISLAND, STEP_KM, YARD, at, instance_at, shops

PAIR = instance_at([(2, 2)], [(7, 5)])


def test_distances_go_by_the_streets_and_keep_to_one_way(town):
    instance = with_roads(instance_at([(2.5, 0)], [(6.5, 0), (2.5, 8)]), osm=town)
    steps = instance.distances / STEP_KM
    assert (steps[0, 1], steps[1, 0], steps[0, 2]) == pytest.approx((4, 8, 9), rel=0.01)
    assert 15 < 60 * instance.distances[0, 1] / instance.times[0, 1] < 30  # km/h, in a side street
    assert (instance.speed, instance.units, instance.warnings) == (None, {"distance": "km"}, ())
    assert "town.osm.pbf" in instance.notes[0] and "OpenStreetMap" in instance.notes[-1]


@pytest.mark.slow
@pytest.mark.parametrize(("options", "customers"), [((), 130), (("--max-table-size", "3"), 9)])
def test_a_server_gives_the_same_problem_as_its_map(town, routed, options, customers):
    # At the small limit, the sites in the yard fill requests of their own.
    instance = instance_at([(3, 3)], [*shops(customers), (ISLAND, 1), *[(YARD, 13)] * 6])
    with routed(town, *options) as url:
        served = with_roads(instance, osrm=url)
    mapped = with_roads(instance, osm=town)
    assert (served.fingerprint, served.warnings) == (mapped.fingerprint, mapped.warnings)


def test_new_sites_share_their_customers_roads_and_plants_have_their_own(town):
    plants = [Plant("P", at(6.5, 0), 2)]
    given = instance_at([(2.5, 0)], [(6.5, 0), (-1.2, 4)], new_site_cost=1, plants=plants)
    instance = with_roads(given, osm=town)
    for matrix in instance.distances, instance.times:
        assert np.array_equal(matrix[1:3], matrix[3:]) and matrix[1, 3] == 0 < matrix[1, 4]
    assert instance.supply_costs[:2] / STEP_KM == pytest.approx([2 * 8, 0], rel=0.01)
    assert instance.warnings[0].count("customer 2") == 1 and "depot" not in instance.warnings[0]


def test_an_island_is_unreachable_but_has_its_own_roads(town):
    instance = with_roads(instance_at([(3, 3), (ISLAND, 0)], [(5, 5), (ISLAND, 3)]), osm=town)
    apart = np.array([[0, 1, 0, 1], [1, 0, 1, 0]] * 2, bool)
    assert np.array_equal(np.isinf(instance.distances), apart)
    assert np.array_equal(np.isinf(instance.times), apart)
    assert instance.distances[1, 3] == pytest.approx(3 * STEP_KM, rel=0.01)
    assert instance.warnings == ("no road joins the main network to depot 2, customer 2",)
    assert "8 of the 12 ways" in instance.notes[1]


def test_sites_far_from_a_road_are_named_with_the_distance(town):
    instance = instance_at([(3, 3)], [(5.5, 5.5), (-1.2, 4), (4, 25)], warnings=["earlier"])
    earlier, warning = with_roads(instance, osm=town).warnings
    assert earlier == "earlier"
    assert warning.startswith(
        "customer 3 is 1.3 km from the nearest connected road, customer 2 267 m;"
    )


def test_a_site_outside_the_map_is_refused(town):
    with pytest.raises(InputError, match=r"customer 2 .* outside the map: it is 8.9 km") as error:
        with_roads(instance_at([(3, 3)], [(5, 5), (-40, 5)]), osm=town)
    assert "swapped" not in str(error.value)


@pytest.mark.parametrize(
    ("depot", "advice"), [((10.01, 0.01), "Then it would"), ((0.01, 10.01), "Then they would")]
)
def test_swapped_positions_are_suggested_where_they_fit(town, depot, advice):
    instance = PAIR.replace(depot_positions=[depot], customer_positions=[(0.02, 10.02)])
    with pytest.raises(InputError, match=f"latitude and longitude swapped. {advice}"):
        with_roads(instance, osm=town)


@pytest.mark.slow
def test_a_server_that_looks_only_nearby_still_names_the_site(town, routed):
    with routed(town, "--default-radius", "100") as url:
        instance = with_roads(instance_at([(3, 3)], [(-1.2, 4)]), osrm=url)
    assert instance.warnings[0].startswith("customer 1 is 267 m")


def test_a_given_speed_is_used_and_a_placeholder_is_not(mock):
    assert with_roads(PAIR.replace(speed=1), osrm=mock.url).speed is None
    instance = with_roads(PAIR, osrm=mock.url, speed=30)
    assert (instance.speed, instance.times, instance.distances[0, 1]) == (30, None, 1.6)
    assert "--speed 30" in instance.notes[1]


def test_the_users_own_tables_are_not_dropped_silently(mock):
    table = [[0, 9], [9, 0]]
    instance = with_roads(PAIR.replace(distances=table, times=table), osrm=mock.url)
    assert (instance.distances[0, 1], instance.times[0, 1]) == (1.6, 160 / 60)
    distances, times = instance.warnings
    assert "distances is not used" in distances and "times is not used" in times


def test_roads_need_one_source_and_positions_on_the_globe(mock):
    unplaced = Instance(demands=[1], vehicle_capacity=1, distances=[[0, 1], [1, 0]])
    for instance, more, message in (
        (PAIR, {"osm": "town.osm.pbf"}, "not both"),
        (PAIR.replace(metric="euclidean"), {}, "--metric great_circle"),
        (unplaced, {}, "latitude and longitude of every site"),
    ):
        with pytest.raises(InputError, match=message):
            with_roads(instance, osrm=mock.url, **more)
    assert not mock.requests


@pytest.mark.parametrize("minor", [11, 12])
def test_without_the_extra_a_map_says_what_to_install_and_a_server_works(monkeypatch, mock, minor):
    monkeypatch.setitem(sys.modules, "osrm", None)
    assert with_roads(PAIR, osrm=mock.url).distances[0, 1] == 1.6
    with monkeypatch.context() as patch, pytest.raises(InputError) as error:
        patch.setattr(sys, "version_info", (3, minor, 0))
        patch.setattr(sys, "executable", "/my env/python")
        with_roads(PAIR, osm="town.osm.pbf")
    advice = {11: 'pip install ".[roads]"', 12: "'/my env/python' -m pip install osrm-bindings"}
    assert advice[minor] in str(error.value)
    assert ("Python 3.12 or later" in str(error.value)) == (minor == 11)


def test_a_table_of_times_that_the_roads_replace_gets_a_warning(town):
    options = ReadOptions(osm=town)
    instance = prepared(Reading(PAIR.replace(times=[[0, 99], [99, 0]])), options).instance
    assert instance.times[0, 1] < 99 and "the table of times is not used" in instance.warnings[0]
