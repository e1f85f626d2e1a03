"""Where a vehicle that delivers may drive and stop, on maps that the tests write."""

import subprocess
from pathlib import Path

import pytest

from lrp_aaa import Route, Solution
from lrp_aaa.roads import cache, preparation
from lrp_aaa.roads.lines import RoadLines
from lrp_aaa.roads.matrices import with_roads
from tests.roads.town import ISLAND, STEP_KM, instance_at, osm_xml, streets

pytestmark = pytest.mark.slow

# A road that passes just beside a shop, and joins the town only at two far corners.
BYPASS = [(0, 0), (-3, 5.2), (25, 5.2), (19, 19)]
BY_THE_BYPASS = instance_at([(2.5, 5)], [(6.5, 5.15)])
THERE_AND_BACK = [Solution([Route("1", ["1"])])]


@pytest.fixture
def town_with(osrm, tmp_path):
    def write(points, **tags):
        (path := tmp_path / "town.osm").write_bytes(osm_xml([*streets(), (points, tags)]))
        return path

    return write


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "motorway"},
        {"highway": "trunk", "motorroad": "yes"},
        {"highway": "primary", "tunnel": "yes"},
    ],
)
def test_a_shop_is_reached_from_its_street(town_with, tags):
    instance = with_roads(BY_THE_BYPASS, osm=town_with(BYPASS, **tags))
    assert instance.distances[0, 1] == pytest.approx(4 * STEP_KM, rel=0.01)


def test_a_server_that_puts_a_shop_on_a_motorway_gets_a_warning(town_with, routed, monkeypatch):
    class AsCar(subprocess.Popen):
        def __init__(self, command, **more):
            super().__init__(
                [str(word).replace("delivery.lua", "car.lua") for word in command], **more
            )

    monkeypatch.setattr(preparation.subprocess, "Popen", AsCar)
    with routed(town_with(BYPASS, highway="motorway", name="by the car profile")) as url:
        [warning] = with_roads(BY_THE_BYPASS, osrm=url).warnings
    assert "reaches customer 1 by a motorway" in warning


@pytest.mark.parametrize(("access", "steps"), [("delivery", 10 * 2**0.5), ("private", 20)])
def test_a_street_for_deliveries_is_used(town_with, access, steps):
    shortcut = town_with([(3, 3), (13, 13)], highway="residential", motor_vehicle=access)
    instance = with_roads(instance_at([(2.5, 3)], [(13.5, 13)]), osm=shortcut)
    assert instance.distances[0, 1] == pytest.approx((steps + 1) * STEP_KM, rel=0.01)


def test_a_plan_that_takes_a_ferry_says_so_from_its_kept_lines_too(town_with, routed, tmp_path):
    ferry = town_with([(19, 2), (ISLAND, 2)], route="ferry")
    sites = instance_at([(3, 3)], [(ISLAND, 3.5), (5, 5)], customer_ids=["Isle", "Inland"])
    plans = [Solution([Route("1", [customer])]) for customer in sites.customer_ids]
    with routed(ferry) as url:
        for instance in with_roads(sites, osm=ferry), with_roads(sites, osrm=url):
            lines = RoadLines(instance)
            lines.fetch(plans)
            assert lines.caveats(plans).startswith(
                "A ferry is taken from 1 to Isle, from Isle to 1;"
            )
            assert lines.caveats(plans[1:]) == ""
    for name, data in lines.files().items():
        (tmp_path / name).write_bytes(data)
    assert RoadLines(instance, tmp_path).caveats(plans) == lines.caveats(plans)


def test_a_run_of_version_1_1_finds_its_own_prepared_map(town, own_cache):
    instance = with_roads(BY_THE_BYPASS, osm=town)
    folder = Path(cache.find_prepared(instance.roads["sha256"])).parent
    folder.rename(folder.with_name(folder.name.replace("-delivery", "")))
    assert not RoadLines(instance).fetch(THERE_AND_BACK)
    del instance.roads["profile"]
    assert RoadLines(instance).fetch(THERE_AND_BACK)
