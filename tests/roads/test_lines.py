"""Where the lines along the roads come from, and what happens when they cannot."""

import json
import pickle
import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lrp_aaa import Orders, Solution
from lrp_aaa.roads import lines as module
from lrp_aaa.roads.lines import LINES_FILE, RoadLines
from lrp_aaa.roads.matrices import with_roads
from lrp_aaa.roads.polyline import decode
from tests.roads.mock_osrm import encode
from tests.roads.town import ISLAND, YARD, drawn_km, instance_at, shops

SHOPS = instance_at([(3, 3)], shops(4))
PLANS = [Solution.from_indices(SHOPS, [(0, [0, 1, 2, 3])])]
OTHERS = [Solution.from_indices(SHOPS, [(0, [0, 1]), (0, [2, 3])])]


def stored(instance):
    return instance.replace(roads=json.loads(json.dumps(instance.roads)))


def keep(instance, folder):
    lines = RoadLines(instance)
    assert lines.fetch(PLANS)
    (folder / LINES_FILE).write_bytes(lines.files()[LINES_FILE])
    return lines


def test_decode_reads_the_formats_own_example():
    points = decode("_p~iF~ps|U_ulLnnqC_mqNvxq`@") * 10  # which has five decimals
    assert points == pytest.approx(np.array([[-120.2, 38.5], [-120.95, 40.7], [-126.453, 43.252]]))


@settings(derandomize=True, max_examples=30)
@given(st.lists(st.tuples(st.floats(-180, 180), st.floats(-90, 90)), min_size=2, max_size=5))
def test_decode_undoes_encoding(points):
    assert decode(encode(points)) == pytest.approx(np.array(points), abs=1e-6)


@pytest.mark.parametrize("text", ["", "??", "?????", "????_", "?? ??", "????é", "??~~~~~~~??"])
def test_decode_refuses_what_is_no_line(text):
    with pytest.raises(ValueError):
        decode(text)


def test_each_line_is_as_long_as_its_price(town):
    instance = instance_at([(3, 3), (ISLAND, 0)], [*shops(40), (ISLAND, 2), (ISLAND, 2)])
    instance = with_roads(instance, osm=town)
    plans = [Solution.from_indices(instance, [(0, range(40)), (1, [40, 41])])]
    lines = RoadLines(stored(instance))
    assert lines.fetch(plans) and not lines.fetch(plans)
    assert (len(lines), lines.caveats(plans)) == (44, "")
    for pair, line in lines.items():
        assert drawn_km(line) == pytest.approx(instance.distances[pair], rel=0.01)
    across = [Solution.from_indices(instance, [(0, [40])])]
    assert not lines.fetch(across) and "no road joins" in lines.caveats(across)


def test_sites_by_an_unconnected_yard_are_drawn_where_they_were_priced(town):
    instance = with_roads(instance_at([(9, 9)], [(YARD, 12.5), (YARD, 14.5)]), osm=town)
    lines = RoadLines(instance)
    lines.fetch([Solution.from_indices(instance, [(0, [0, 1])])])
    assert lines[1, 2][0] == pytest.approx(lines[0, 1][-1], abs=2e-6)


def test_kept_lines_outlast_the_map_and_the_rest_are_straight(town, monkeypatch, tmp_path):
    instance = stored(with_roads(SHOPS, osm=town))
    before = keep(instance, tmp_path)
    monkeypatch.setenv("LRP_AAA_MAPS", str(tmp_path / "emptied"))
    lines = RoadLines(instance, tmp_path)
    assert not lines.fetch(PLANS + OTHERS) and lines.caveats(PLANS) == ""
    assert np.array_equal(lines[0, 1], before[0, 1])
    assert (2, 0) not in lines
    assert lines.caveats(OTHERS) == (
        "2 of 6 legs are drawn straight, since the prepared map is gone from the cache."
    )


def test_only_the_command_that_was_given_a_server_asks_it(mock):
    instance = with_roads(SHOPS, osrm=mock.url)
    mock.requests.clear()
    later = RoadLines(stored(instance))
    assert not later.fetch(PLANS) and not mock.requests
    assert "--osrm" in later.caveats(PLANS)
    in_a_worker = pickle.loads(pickle.dumps(instance.replace(vehicle_cost=1).roads))
    assert RoadLines(stored(instance), roads=in_a_worker).fetch(PLANS)


def test_damaged_or_foreign_lines_are_not_drawn(mock, tmp_path):
    instance = with_roads(SHOPS, osrm=mock.url)
    keep(instance, tmp_path)
    assert len(RoadLines(instance, tmp_path)) == 5
    assert not RoadLines(
        instance.replace(depot_positions=[(10, 0)], distances=instance.distances), tmp_path
    )
    whole = (tmp_path / LINES_FILE).read_bytes()
    for content in whole[:-9], whole.replace(b"[0, 1,", b"[0, 2,"), b"[]", b"\xff":
        (tmp_path / LINES_FILE).write_bytes(content)
        assert not RoadLines(instance, tmp_path)


def test_a_line_that_differs_from_its_price_is_not_drawn(mock):
    instance = with_roads(SHOPS, osrm=mock.url)
    lines = RoadLines(instance.replace(distances=instance.distances * 1.1))
    assert not lines.fetch(PLANS) and "differ from those that were priced" in lines.caveats(PLANS)


@pytest.mark.parametrize(
    "fault", [lambda h: h.reply(503), lambda h: h.reply_as_osrm(routes=[{"geometry": 1}])]
)
def test_a_failing_server_costs_only_lines_and_is_tried_again(mock, fault):
    lines = RoadLines(with_roads(SHOPS, osrm=mock.url))
    mock.faults, mock.fault = [None] * 3, fault
    assert lines.fetch(PLANS)
    assert lines.caveats(PLANS).startswith("3 of 5 legs are drawn straight, since the OSRM server")
    mock.fault = None
    assert lines.fetch(PLANS) and lines.caveats(PLANS) == ""


def test_a_server_that_hangs_is_not_waited_for(mock, monkeypatch):
    lines, released = RoadLines(with_roads(SHOPS, osrm=mock.url)), threading.Event()
    mock.fault = lambda h: released.wait() and h.reply_as_osrm()
    assert not lines.fetch(PLANS, wait=0)
    with monkeypatch.context() as patch:
        patch.setattr(module, "_SERVER_SECONDS", 0)
        assert not lines.fetch(PLANS)
    assert "not found in time" in lines.caveats(PLANS)
    released.set()
    lines.fetch(PLANS, wait=60)
    assert len(lines) == 5


def test_a_command_waits_for_a_server_once(mock, monkeypatch):
    instance, released = with_roads(SHOPS, osrm=mock.url), threading.Event()
    mock.fault = lambda h: released.wait()
    RoadLines(instance).fetch(PLANS, cancelled=lambda: True)
    monkeypatch.setattr(module, "_SERVER_SECONDS", 3000)
    polls = []
    RoadLines(instance).fetch(PLANS, cancelled=lambda: polls.append(1) or len(polls) > 3)
    released.set()
    assert not polls


def test_without_roads_there_is_nothing_to_do(tmp_path):
    lines = RoadLines(SHOPS, tmp_path)
    assert not lines.fetch(PLANS)
    assert (lines.credit, lines.caveats(PLANS), lines.files()) == ("", "", {})


def test_only_the_heaviest_days_get_lines_if_there_are_too_many(mock, monkeypatch):
    monkeypatch.setattr(module, "_MOST_LEGS_BY_DAY", 2)
    orders = Orders(["light", "heavy"], [0, 1], [0, 1], [0.5, 1])
    instance = with_roads(SHOPS.replace(orders=orders), osrm=mock.url)
    days = {day: Solution.from_indices(SHOPS, [(0, [n])]) for n, day in enumerate(orders.days)}
    lines, plans = RoadLines(instance), [Solution.of_days(days)]
    assert lines.fetch(plans) and list(lines) == [(0, 2), (2, 0)]
    assert lines.caveats(plans) == "Only the heaviest days are drawn along the roads throughout."
