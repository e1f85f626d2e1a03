"""The main roads and towns behind a page's map."""

import numpy as np
import pytest

from lrp_aaa.render import backdrop
from lrp_aaa.render.places import place_sites
from lrp_aaa.roads.landmarks import keep_landmarks, kept_landmarks
from lrp_aaa.roads.matrices import with_roads
from lrp_aaa.roads.progress import Progress
from tests.roads.town import at, instance_at, osm_xml, streets

DIGEST = "0" * 64
SITES = instance_at([(0, 0)], [(19, 19)], roads={"sha256": DIGEST})


def place(number, name, kind, column):
    longitude, latitude = at(column, 5)
    tags = f'<tag k="place" v="{kind}"/><tag k="name" v="{name}"/><tag k="population" v="?"/>'
    return f'<node id="{number}" lon="{longitude}" lat="{latitude}">{tags}</node>'


@pytest.fixture
def region(osrm, own_cache, tmp_path):
    """The town with a motorway along its south and two lesser main roads, and three places."""
    ways = streets()
    for row, kind in (0, "motorway"), (4, "secondary"), (8, "secondary"):
        ways[row][1]["highway"] = kind
    places = [(1001, "Süd", "village", 2), (1002, "Big", "city", 9), (1003, "Far", "city", 900)]
    nodes = "".join(place(*one) for one in places).encode()
    (tmp_path / "map").write_bytes(osm_xml(ways).replace(b"<way", nodes + b"<way", 1))
    own_cache.mkdir()
    return tmp_path / "map"


def test_a_map_has_the_main_roads_by_rank_and_the_towns_in_view(region):
    keep_landmarks(region, DIGEST, Progress())
    places = place_sites(SITES)
    streets, towns, _ = backdrop.backdrop_of(SITES, places)
    assert list(map(len, streets)) == [19, 0, 38]
    assert streets[0][0] == pytest.approx(places.on_screen(np.array([at(0, 0), at(1, 0)])), abs=0.2)
    assert [name for name, _ in towns] == ["Big", "Süd"]


@pytest.mark.parametrize("room", [30, 10])
def test_lesser_roads_give_way_and_the_largest_get_coarser(region, monkeypatch, room):
    keep_landmarks(region, DIGEST, Progress())
    monkeypatch.setattr(backdrop, "_MOST_STEPS", room)
    motorway, *others = backdrop.backdrop_of(SITES, place_sites(SITES)).streets
    assert room / 2 <= len(motorway) <= room and not any(map(len, others))
    assert (motorway[1:, 0] == motorway[:-1, 1]).all()


def test_damaged_landmarks_are_read_again(region, own_cache):
    keep_landmarks(region, DIGEST, Progress())
    [kept] = own_cache.iterdir()
    kept.write_bytes(kept.read_bytes()[:-40])
    assert kept_landmarks(DIGEST) is None
    keep_landmarks(region, DIGEST, Progress())
    assert len(kept_landmarks(DIGEST).towns) == 3


@pytest.mark.slow
def test_a_problem_on_a_map_file_gets_its_landmarks(region):
    instance = with_roads(instance_at([(1, 1)], [(18, 18)]), osm=region)
    assert backdrop.backdrop_of(instance, place_sites(instance)).towns[0][0] == "Big"
