import csv
import json

import pytest

from lrp_aaa.store.reader import StoredRun
from tests.running import PAPER, files_of

pytestmark = pytest.mark.usefixtures("in_process")
BENCH = ("bench", "village", *PAPER, "--iterations=5", "--workers=1")
GRID = ("--vary", "colonies=4,8", "--vary", "shear_force=2, 2.5")
NAMES = [f"paper-colonies={n}-shear_force={force}" for n in (4, 8) for force in (2, 2.5)]


@pytest.fixture
def grid(call, tmp_path):
    return json.loads(call(*BENCH, *GRID, "--json", "--out", tmp_path / "grid", check=True).stdout)


def test_a_grid_is_one_campaign_of_the_runs_that_param_would_make(call, grid, tmp_path):
    with (tmp_path / "grid/results.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert (header[-1], [row[-1] for row in rows]) == ("configuration", NAMES)
    assert [run["folder"] for run in grid["runs"]] == [f"{n}/village/seed-491" for n in NAMES]
    call(*BENCH, "--param=colonies=8", "--param=shear_force=2", "--out", tmp_path / "one")
    varied, single = (
        StoredRun(tmp_path / folder / "village/seed-491")
        for folder in (f"grid/{NAMES[2]}", "one/paper")
    )
    assert varied.settings == single.settings
    assert varied.population(5).cells.tolist() == single.population(5).cells.tolist()


def test_bench_resume_and_status_give_the_same_json(call, grid):
    assert (grid["done"], grid["warnings"]) == (4, [])
    assert json.loads(call("resume", grid["folder"], "--json").stdout) == grid
    assert json.loads(call("status", grid["folder"], "--json").stdout).items() < grid.items()


def test_the_order_and_spelling_of_a_grid_are_no_difference(call, grid, tmp_path):
    before = files_of(tmp_path)
    call(
        *BENCH,
        "--vary=shear_force=2.5,2.0",
        "--vary=colonies=8,4",
        "--out",
        grid["folder"],
        check=True,
    )
    refused = call(*BENCH, "--vary=colonies=4,9", *GRID[2:], "--out", grid["folder"])
    assert refused.returncode == 2 and "configuration paper-colonies=9" in refused.stderr
    assert files_of(tmp_path) == before


def test_a_parameter_is_varied_for_the_algorithms_that_have_it(call, tmp_path):
    done = call(*BENCH, "--algorithm=hybrid", "--vary=removals=5,9", "--json", "--out", tmp_path)
    names = [run["configuration"] for run in json.loads(done.stdout)["runs"]]
    assert names == ["paper", "hybrid-removals=5", "hybrid-removals=9"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--vary colonies", "takes NAME=V1,V2"),
        ("--vary colonies=4,", "not empty"),
        ("--vary colonies=4,4.0", "has the value 4 twice"),
        ("--vary colonies=4,0", "colonies must be a whole number"),
        ("--vary colonys=4,8", "did you mean colonies"),
        ("--vary removals=4,8", "belongs to --algorithm hybrid"),
        ("--vary colonies=4 --vary colonies=8", "names colonies twice"),
        ("--vary colonies=4,8 --param colonies=6", "both --param and --vary"),
    ],
)
def test_a_bad_grid_is_refused_before_a_folder_is_made(call, tmp_path, words, cause):
    refused = call(*BENCH, *words.split(), "--out", tmp_path / "none")
    assert refused.returncode == 2 and cause in refused.stderr
    assert not (tmp_path / "none").exists()


def test_json_is_printed_even_if_a_run_has_no_plan(call, tmp_path):
    instance = tmp_path / "unpackable.dat"  # three demands of 6, and two depots of 9
    instance.write_text("3\n2\n0 0\n9 9\n1 1\n2 2\n3 3\n9\n9\n9\n6\n6\n6\n5\n5\n1\n1\n")
    done = call("bench", instance, *BENCH[2:], "--json", "--out", tmp_path / "out")
    assert (done.returncode, json.loads(done.stdout)["infeasible"]) == (1, 1)
