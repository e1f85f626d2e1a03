"""Trips, pickups, optional customers and access, as the commands and the API show them."""

import json
from pathlib import Path

import pytest

import lrp_aaa
from lrp_aaa import Customer, Depot, VehicleType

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


@pytest.mark.slow
def test_every_command_shows_a_plan_with_no_routes(call, tmp_path, in_process):
    given = FILES / "all_optional_and_cheap", "--speed=60", "--iterations=5", "--workers=1"
    run, explored, today = tmp_path / "run", tmp_path / "explored", plan_file(tmp_path)
    shown = call("solve", *given, "--initial", today, "--out", run, check=True).stdout
    assert "7 skipped customers" in shown and "The initial plan costs 14;" in shown
    assert "best cost 14" in in_one_line(call("status", run, check=True).stdout)
    call("inspect", run, "--colony=0", check=True)
    shown = call("explore", *given, "--initial", today, "--out", explored, check=True).stdout
    assert "Today uses no depot" in shown
    assert "Open no depot and skip 7 customers, at a cost of 14 a day." in in_one_line(shown)
    for plan in run / "routes.csv", explored / "plans/best/routes.xlsx":
        assert "cost 14 =" in call("check", *given[:2], plan, check=True).stdout


@pytest.mark.slow
def test_python_gives_trips_and_notes_whom_nothing_can_serve():
    instance = lrp_aaa.Instance(
        customers=[
            Customer("a", (3, 0), 5),
            Customer("b", (0, 4), 5, pickup=2),
            Customer("huge", (1, 1), 9, skip_cost=7),
        ],
        depots=[Depot("D", (0, 0))],
        vehicle_types=[VehicleType(capacity=5, count=1, max_trips=2)],
    )
    result = lrp_aaa.solve(instance, iterations=3)
    [route] = result.solution.routes
    assert result.cost == 6 + 8 + 7 and sorted(route.trips) == [("a",), ("b",)]
    assert lrp_aaa.check(instance, result.solution).skipped == ("huge",)
    assert "nothing can serve huge" in result.instance.notes[-1] and not instance.notes
    assert "1 skipped customer" in result._repr_html_()
