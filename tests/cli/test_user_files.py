"""Files shaped like real users': each gives its optimum, or a refusal that names the cause."""

import csv
import json
import shlex
from pathlib import Path

import pytest

DATA = Path(__file__).parents[1] / "data"
USER_FILES = DATA / "user_files"
CASES = [
    pytest.param(folder, case, id=f"{case['input']} {case['options']}"[:70], marks=marks)
    for folder, marks in (
        (USER_FILES, ()),
        (DATA / "field_files", ()),
        (DATA / "fleet_files", pytest.mark.slow),  # each mix of limits is compiled
        (DATA / "trip_files", pytest.mark.slow),
        (DATA / "network_files", pytest.mark.slow),
        (DATA / "no_road_files", pytest.mark.slow),
        (DATA / "report_files", pytest.mark.slow),
    )
    for case in csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines())
]
BUDGET = ("--iterations", 40, "--workers", 1)


def cost_in(folder):
    return json.loads((folder / "solution.json").read_bytes())["cost"]


@pytest.mark.parametrize(("folder", "case"), CASES)
@pytest.mark.slow
def test_expected(call, tmp_path, folder, case):
    out = tmp_path / "out"
    options = shlex.split(case["options"])
    # By a relative path, so that no word of the message comes from the folders above.
    # The problems with few roads are harder, and their optima are given to two decimals.
    iterations, tolerance = (100, 0.005) if folder.name == "no_road_files" else (40, 0.001)
    budget = ("--iterations", iterations, "--workers", 1)
    done = call("solve", case["input"], *options, *budget, "--out", out, cwd=folder)
    assert done.returncode == int(case["exit_status"]), done.stderr
    assert case["message_names"] in done.stderr + done.stdout * (not done.returncode)
    assert "Traceback" not in done.stderr
    if case["optimal_cost"]:
        assert cost_in(out) == pytest.approx(float(case["optimal_cost"]), abs=tolerance)
    assert out.exists() == (not done.returncode)


def test_a_planner_has_the_routes_priced_and_starts_from_them(call, tmp_path):
    tables = (USER_FILES / "odd_names", "--vehicle-capacity", 45)
    solved = call("solve", *tables, *BUDGET, "--out", tmp_path / "first")
    assert "[/red]" in solved.stdout
    for name in ("routes.csv", "routes.xlsx"):
        checked = call("check", *tables, tmp_path / "first" / name, "--json")
        assert json.loads(checked.stdout)["cost"] == cost_in(tmp_path / "first")
    initial = ("--initial", tmp_path / "first" / "routes.xlsx", "--iterations", 0)
    assert call("solve", *tables, *initial, "--out", tmp_path / "second").returncode == 0
    assert cost_in(tmp_path / "second") == pytest.approx(cost_in(tmp_path / "first"))


def test_perls_smallest_pair_costs_its_published_value(call, benchmarks, tmp_path):
    path = benchmarks / "barreto/instances-barreto-format/customers-files/Perl83Cli12x2"
    if not path.exists():
        pytest.skip("needs Barreto's two-file instances under LRP_AAA_DATA")
    done = call("solve", path, "--vehicle-capacity", 140, *BUDGET, "--out", tmp_path / "out")
    assert "variable costs are left out" in done.stderr
    assert cost_in(tmp_path / "out") == pytest.approx(203.98, abs=0.005)
