import json

import numpy as np
import pytest

import lrp_aaa
from lrp_aaa.cli.instance_options import _FLAGS
from lrp_aaa.formats.benchmarks.smio import smio_instance


def test_every_flag_of_the_commands_is_a_keyword(village):
    unset = dict.fromkeys([*_FLAGS.keys() - {"must_open"}, "config"])
    assert lrp_aaa.read("village", **unset).fingerprint == village.fingerprint


def test_keywords_change_the_instance(village):
    changed = lrp_aaa.read(
        "village", closed="2", must_open=np.arange(4) == 0, speed=30, demand_factor=0.5
    )
    assert (changed.closed, changed.must_open, changed.speed) == (("2",), ("1",), 30)
    assert changed.demands.tolist() == (village.demands / 2).tolist()


def test_keywords_override_the_config_file(tmp_path):
    config = tmp_path / "bakery.toml"
    config.write_text("[problem]\nvehicle_capacity = 60\nvehicle_cost = 5\n")
    bakery = lrp_aaa.read("bakery", config=config, vehicle_cost=7)
    assert (bakery.vehicle_capacity, bakery.vehicle_cost) == (60, 7)


def test_an_unknown_keyword_is_refused_with_the_known_ones():
    with pytest.raises(TypeError, match=r"read\(\).*'close'.* closed,"):
        lrp_aaa.read("village", close=["1"])


def test_the_instances_warnings_point_at_the_callers_line():
    with pytest.warns(UserWarning, match="--decimal is for tables") as caught:
        instance = lrp_aaa.read("village", decimal="comma")
    assert [(str(w.message), w.filename) for w in caught] == [(instance.warnings[0], __file__)]


def test_parameters_in_the_config_file_get_a_warning(tmp_path):
    (tmp_path / "tuned.toml").write_text("colonies = 8\n")
    with pytest.warns(UserWarning, match="and not colonies"):
        lrp_aaa.read("village", config=tmp_path / "tuned.toml")


def test_keys_that_schneiders_format_lacks_get_a_warning(tmp_path):
    site = {"index": 1, "x": 0, "y": 0}
    document = {
        "customers": [site | {"demand": 1, "service_time": 5}],
        "depots": [site | {"capacity": 9, "costs": 1}],
        "vehicle_capacity": 5,
        "vehicle_costs": 0,
        "speed": 30,
    }
    (tmp_path / "own.json").write_text(json.dumps(document))
    with pytest.warns(UserWarning, match="ignored the keys service_time, speed"):
        lrp_aaa.read(tmp_path / "own.json")


def test_sites_on_roads_cannot_move_and_keep_their_distances(village):
    on_roads = village.replace(roads={"map": "a.osm.pbf"})
    assert on_roads.replace(vehicle_cost=1).roads == on_roads.roads
    with pytest.raises(lrp_aaa.InputError, match="old positions"):
        on_roads.replace(depot_positions=village.depot_positions + 1)


def test_keys_that_smios_format_lacks_get_a_warning(tmp_path, village):
    text = smio_instance(village, "a comment").decode()
    (tmp_path / "own.txt").write_text(text.replace("DEPOTS :", "MAX_DURATION : 480\nDEPOTS :"))
    with pytest.warns(UserWarning, match="ignored the keys MAX_DURATION"):
        lrp_aaa.read(tmp_path / "own.txt")


@pytest.mark.parametrize("vehicles", ["", "id,capacity\nvan,9\n"])
def test_the_depots_columns_about_vehicles_are_not_dropped_silently(tmp_path, vehicles):
    (tmp_path / "customers.csv").write_text("id,x,y,demand\na,1,1,2\nb,2,3,1\n")
    (tmp_path / "depots.csv").write_text(
        "id,x,y,capacity,opening cost,vehicle cost\nD,0,0,9,5,40\n"
    )
    if vehicles:
        (tmp_path / "vehicles.csv").write_text(vehicles)
    with pytest.warns(UserWarning, match="no account of 'vehicle cost'"):
        lrp_aaa.read(tmp_path, vehicle_capacity=None if vehicles else 9)


def test_a_speed_cannot_replace_a_table_of_times_unnoticed(village):
    sites = village.n_depots + village.n_customers
    timed = village.replace(times=1 - np.eye(sites))
    with pytest.raises(lrp_aaa.InputError, match="a speed would change nothing"):
        timed.replace(speed=30)
    assert timed.replace(speed=30, times=None).speed == 30
