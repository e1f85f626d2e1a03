"""Where a vehicle that delivers may drive and stop, on maps that the tests write."""

import shutil
import subprocess
from pathlib import Path

import pytest

from lrp_aaa import Route, Solution
from lrp_aaa.roads import cache, preparation
from lrp_aaa.roads.lines import RoadLines
from lrp_aaa.roads.matrices import with_roads
from tests.roads.town import ISLAND, STEP_KM, instance_at, osm_xml, streets

pytestmark = pytest.mark.slow

BYPASSES = {
    15: {"highway": "motorway"},
    16: {"highway": "trunk", "motorroad": "yes"},
    17: {"highway": "primary", "tunnel": "yes"},
}
SHORTCUTS = {"delivery": [(3, 3), (13, 13)], "private": [(3, 13), (13, 3)]}
THERE_AND_BACK = [Solution([Route("1", ["1"])])]


def bypass(row):
    """Return a road that passes just beside a street, and joins the town only at far corners."""
    return [(0, 0), (-row, row + 0.2), (row + 10, row + 0.2), (19, 19)]


def by_the_bypass(row):
    return instance_at([(2.5, row)], [(6.5, row + 0.15)])


@pytest.fixture(scope="module")
def odd_town(osrm, tmp_path_factory):
    """One map with every odd road, since preparing even the smallest takes seconds."""
    ways = [(bypass(row), tags) for row, tags in BYPASSES.items()]
    ways += [(way, {"highway": "residential", "motor_vehicle": a}) for a, way in SHORTCUTS.items()]
    ways += [([(19, 2), (ISLAND, 2)], {"route": "ferry"})]
    (path := tmp_path_factory.mktemp("odd") / "town.osm").write_bytes(osm_xml([*streets(), *ways]))
    return path


@pytest.mark.parametrize("row", BYPASSES)
def test_a_shop_is_reached_from_its_street(odd_town, row):
    instance = with_roads(by_the_bypass(row), osm=odd_town)
    assert instance.distances[0, 1] == pytest.approx(4 * STEP_KM, rel=0.01)


def test_a_server_that_puts_a_shop_on_a_motorway_gets_a_warning(tmp_path, routed, monkeypatch):
    class AsCar(subprocess.Popen):
        def __init__(self, command, **more):
            super().__init__(
                [str(word).replace("delivery.lua", "car.lua") for word in command], **more
            )

    monkeypatch.setattr(preparation.subprocess, "Popen", AsCar)
    (tmp_path / "town.osm").write_bytes(osm_xml([*streets(), (bypass(15), BYPASSES[15])]))
    with routed(tmp_path / "town.osm") as url:
        [warning] = with_roads(by_the_bypass(15), osrm=url).warnings
    assert "reaches customer 1 by a motorway" in warning


@pytest.mark.parametrize(("access", "steps"), [("delivery", 10 * 2**0.5), ("private", 20)])
def test_a_street_for_deliveries_is_used(odd_town, access, steps):
    (_, start), (_, end) = SHORTCUTS[access]
    instance = with_roads(instance_at([(2.5, start)], [(13.5, end)]), osm=odd_town)
    assert instance.distances[0, 1] == pytest.approx((steps + 1) * STEP_KM, rel=0.01)


def test_a_plan_that_takes_a_ferry_says_so_from_its_kept_lines_too(odd_town, routed, tmp_path):
    sites = instance_at([(3, 3)], [(ISLAND, 3.5), (5, 5)], customer_ids=["Isle", "Inland"])
    plans = [Solution([Route("1", [customer])]) for customer in sites.customer_ids]
    with routed(odd_town) as url:
        for instance in with_roads(sites, osm=odd_town), with_roads(sites, osrm=url):
            lines = RoadLines(instance)
            lines.fetch(plans)
            assert lines.caveats(plans).startswith(
                "A ferry is taken from 1 to Isle, from Isle to 1;"
            )
            assert lines.caveats(plans[1:]) == ""
    for name, data in lines.files().items():
        (tmp_path / name).write_bytes(data)
    assert RoadLines(instance, tmp_path).caveats(plans) == lines.caveats(plans)


def test_a_run_of_version_1_1_finds_its_own_prepared_map(town, tmp_path, monkeypatch):
    instance = with_roads(by_the_bypass(5), osm=town)
    shared = Path(cache.find_prepared(instance.roads["sha256"])).parent
    shutil.copytree(shared, tmp_path / shared.name)
    monkeypatch.setenv("LRP_AAA_MAPS", str(tmp_path))
    folder = Path(cache.find_prepared(instance.roads["sha256"])).parent
    folder.rename(folder.with_name(folder.name.replace("-delivery", "")))
    assert not RoadLines(instance).fetch(THERE_AND_BACK)
    del instance.roads["profile"]
    assert RoadLines(instance).fetch(THERE_AND_BACK)
