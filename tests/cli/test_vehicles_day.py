"""Trips, pickups, optional customers and access, as the commands and the API show them."""

import json
from pathlib import Path

import pytest

FILES = Path(__file__).parents[1] / "data" / "trip_files"


def plan_file(folder, *routes):
    (folder / "plan.json").write_text(json.dumps({"routes": routes}))
    return folder / "plan.json"


def in_one_line(text):
    return " ".join(text.split())


def test_check_shows_reloads_and_each_violation_with_its_excess(call, tmp_path):
    customers = ["C1", "C2", "C3", "C4", "C5"]
    route = {"depot": "D1", "vehicle": "van", "customers": customers, "reloads": [1, 2, 3]}
    ended = call("check", FILES / "everything", plan_file(tmp_path, route), "--speed=60")
    shown = in_one_line(ended.stdout)
    assert ended.returncode == 1 and shown.count("(reload)") == 3
    assert "makes 4 trips, above the max trips of 3 (van) by 1" in shown
    assert "serves customer C4 from depot D1, but it allows only D2, D3" in shown


def test_check_says_whom_nothing_can_serve_in_a_scenario(call, tmp_path):
    (tmp_path / "if.toml").write_text('[[scenario]]\nname = "Big"\ncustomers.C2.demand = 5000\n')
    given = FILES / "all_optional_and_cheap", plan_file(tmp_path), "--speed=60"
    assert "nothing can serve" not in call("check", *given, check=True).stderr
    ended = call("check", *given, "--scenario", tmp_path / "if.toml", check=True)
    assert "nothing can serve C2" in in_one_line(ended.stderr)
    assert "7 skipped customers" in ended.stdout and "+ skipped 14" in ended.stdout


@pytest.mark.parametrize(
    ("name", "field"),
    [
        ("pickups", "pickup"),
        ("trips", "max trips"),
        ("release", "release time"),
        ("skip_cost", "skip cost"),
        ("allowed_vehicles", "allowed vehicles"),
        ("allowed_depots", "allowed depots"),
        ("own_speeds", "vehicle speed"),
        ("own_hours", "shift end"),
    ],
)
def test_the_papers_algorithm_refuses_each_field_by_name(call, name, field):
    refused = call("solve", FILES / name, "--speed=60", "--algorithm=paper")
    assert refused.returncode == 2 and field in refused.stderr.partition("also has:")[2]
