"""The commands on roads, from tables to drawn plans."""

import json
import os
import shutil
import signal
import threading
from pathlib import Path

import numpy as np
import pytest

import lrp_aaa
from lrp_aaa.problem.distance import distances_between
from tests.roads.town import ISLAND, shops, write_tables
from tests.running import posix_only, started, wait_for

pytestmark = pytest.mark.slow

QUICK = ("--vehicle-capacity", 4, "--workers", 1, "--progress", "none", "--iterations")


@pytest.fixture
def tables(tmp_path):
    return write_tables(tmp_path / "shops", shops(10))


def routes_in(folder):
    features = json.loads((folder / "routes.geojson").read_bytes())["features"]
    return [feature for feature in features if feature["properties"]["kind"] == "route"]


def straight_legs(folder):
    return sum(route["properties"]["straight_legs"] for route in routes_in(folder))


def assert_drawn_as_priced(folder):
    for route in routes_in(folder):
        first, *others = route["geometry"]["coordinates"]
        points = lrp_aaa.Instance(
            depot_positions=[first],
            customer_positions=others,
            demands=[0] * len(others),
            vehicle_capacity=1,
            metric="great_circle",
        )
        sites = np.arange(len(others))
        drawn = distances_between(points, sites, sites + 1).trace()
        assert drawn == pytest.approx(route["properties"]["distance"], rel=0.01)
        assert "OpenStreetMap" in route["properties"]["attribution"]


def test_a_run_on_a_map_needs_it_no_longer(call, town, tables, tmp_path, monkeypatch):
    out, picture = tmp_path / "run", tmp_path / "map.svg"
    copy = Path(shutil.copy(town, tmp_path))
    call("solve", tables, "--osm", copy, "--max-duration", 60, *QUICK, 2, "--out", out, check=True)
    assert_drawn_as_priced(out)
    checked = call("check", tables, out / "routes.csv", "--osm", copy, *QUICK[:2], "--json")
    cost = json.loads((out / "solution.json").read_bytes())["cost"]
    assert json.loads(checked.stdout)["cost"] == cost
    copy.unlink()
    monkeypatch.setenv("LRP_AAA_MAPS", str(tmp_path / "emptied"))
    drawn = call("inspect", out, "--map", picture, check=True)
    assert "OpenStreetMap" in picture.read_text()
    assert "straight" not in drawn.stdout + drawn.stderr
    call("resume", out, "--iterations", 3, "--workers", 1, check=True)


def test_a_stored_run_never_asks_the_server_nor_holds_its_password(call, mock, tables, tmp_path):
    out, url = tmp_path / "run", mock.url.replace("//", "//ann:hush-hush@")
    solve = ("solve", tables, "--osrm", url, *QUICK, 2, "--out", out)
    solved = call(*solve, check=True)
    assert straight_legs(out) == 0
    for name in "road-lines.json", "routes.geojson":
        (out / name).unlink()
    mock.requests.clear()
    for command in ("resume", out), ("inspect", out, "--map", tmp_path / "map.png"):
        assert "drawn straight" in call(*command, check=True).stderr
    assert straight_legs(out) == 10 + len(routes_in(out)) and not mock.requests
    call(*solve, check=True)
    assert straight_legs(out) == 0
    kept = b"".join(path.read_bytes() for path in out.rglob("*") if path.is_file())
    assert b"hush" not in kept + (solved.stdout + solved.stderr).encode()


def test_a_server_that_fails_after_the_tables_does_not_end_the_search(call, mock, tables, tmp_path):
    mock.fault = lambda h: h.reply(503) if "/route/" in h.path else h.reply_as_osrm()
    solved = call("solve", tables, "--osrm", mock.url, *QUICK, 2, "--out", tmp_path, check=True)
    assert "drawn straight" in solved.stderr
    assert straight_legs(tmp_path) == 10 + len(routes_in(tmp_path))


@posix_only
def test_one_ctrl_c_ends_the_wait_for_a_server_that_hangs(mock, tables, tmp_path):
    out, released = tmp_path / "run", threading.Event()
    mock.fault = lambda h: released.wait() if "/route/" in h.path else h.reply_as_osrm()
    with started("solve", tables, "--osrm", mock.url, *QUICK, 2, "--out", out) as process:
        wait_for(lambda: any("/route/" in path for path, _ in mock.requests))
        process.send_signal(signal.SIGINT)
        said = process.said()
    released.set()
    assert "Traceback" not in said and straight_legs(out)
    assert sum("/route/" in path for path, _ in mock.requests) == 1


def test_a_campaigns_runs_follow_the_roads(call, mock, tables, tmp_path):
    call("bench", tables, "--osrm", mock.url, *QUICK, 2, "--out", tmp_path / "runs", check=True)
    assert straight_legs(tmp_path / "runs/hybrid/shops/seed-491") == 0


def test_preparing_a_map_shows_its_progress_once(call, town, tables, own_cache, tmp_path):
    plan = tmp_path / "plan.json"
    plan.write_text('{"routes": []}')
    first, second = (call("check", tables, plan, "--osm", town, *QUICK[:2]) for _ in range(2))
    assert "step 2 of 2" in first.stderr and "Preparing" not in second.stderr


def test_a_customer_on_an_island_is_refused_by_name(call, town, tmp_path):
    tables = write_tables(tmp_path / "shops", [(5, 5), (ISLAND, 2)])
    refused = call("solve", tables, "--osm", town, *QUICK, 2)
    assert refused.returncode == 2 and "customer c1" in refused.stderr


def test_shops_in_liechtenstein(call, routed, tmp_path):
    country = Path(os.environ.get("LRP_AAA_LIECHTENSTEIN", ""))
    if not country.is_file():
        pytest.skip("needs a map of Liechtenstein: set LRP_AAA_LIECHTENSTEIN to its file")
    tables = Path(__file__).parents[1] / "data" / "shops"
    flags = ("--vehicle-capacity", 150, "--max-duration", 150, *QUICK[2:], 2)
    solved = call("solve", tables, "--osm", country, *flags, "--out", tmp_path, check=True)
    assert "customer C114 is 269 m" in solved.stderr
    assert all(route["properties"]["duration"] <= 150 for route in routes_in(tmp_path))
    assert_drawn_as_priced(tmp_path)
    with routed(country) as url, pytest.warns(match="C114"):
        served = lrp_aaa.read(tables, osrm=url, vehicle_capacity=150, max_duration=150)
    with lrp_aaa.open_run(tmp_path) as run:
        assert served.fingerprint == run.instance.fingerprint
