import json

import numpy as np
import pytest

import lrp_aaa
from lrp_aaa.algae.paper.cells import string_length
from lrp_aaa.displays.inspection import Inspection
from lrp_aaa.formats.solutions.files import read_solution
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.solution import Route, Solution
from lrp_aaa.render.numbers import cost_text
from lrp_aaa.runner.run.checkpointer import Checkpointer
from lrp_aaa.store.checkpoints import list_checkpoints
from tests.analysis.samples import ODD_CUSTOMERS, ODD_NAME, oddly_named, unpackable


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a run")
    lrp_aaa.solve(oddly_named(), algorithm="paper", iterations=8, out=folder)
    return lrp_aaa.open_run(folder)


def test_the_summary_has_the_settings_and_the_convergence(call, run):
    shown = call("inspect", run.folder).stdout
    for fact in (ODD_NAME, "paper, seed 491", "colonies=88", "done, after 8 iterations"):
        assert fact in shown
    table = shown.partition("Convergence")[2].splitlines()
    rows = [line.split() for line in table if line.strip()[:1].isdigit()]
    assert [row[2] for row in rows] == list(map(cost_text, run.history.best_cost))


def test_an_iteration_lists_every_colony_best_first_in_any_window(cli, run):
    shown = cli("inspect", run.folder, "--iteration", 1, env={"COLUMNS": 30}).stdout
    rows = [line.split() for line in shown.splitlines() if " yes" in line]
    costs = run.population(1).costs
    assert [row[1] for row in rows] == list(map(cost_text, sorted(costs)))
    assert [row[1] for row in rows] == [cost_text(costs[int(row[0])]) for row in rows]


def test_a_colony_shows_its_routes_and_its_string(call, run):
    shown = call("inspect", run.folder, "--iteration", 0, "--colony", 4).stdout
    routes, _, string = shown.partition("\nString")
    assert f"cost {cost_text(run.population(0).costs[4])} = opening" in routes
    assert all(name in routes and name in string for name in ODD_CUSTOMERS)
    zeros = string_length(run.instance) - 11
    assert string.partition("\n")[2].split().count("|") == zeros


@pytest.mark.parametrize("algorithm", ["paper", "hybrid"])
def test_json_gives_routes_that_cost_what_it_says(call, tmp_path, algorithm):
    lrp_aaa.solve(oddly_named(), algorithm=algorithm, iterations=3, out=tmp_path)
    facts = json.loads(call("inspect", tmp_path, "--json", "--iteration", 2).stdout)
    assert (facts["iteration"], facts["last_iteration"]) == (2, 3)
    stored = lrp_aaa.open_run(tmp_path).population(2)
    assert [colony["size"] for colony in facts["colonies"]] == stored.sizes.tolist()
    for colony in facts["colonies"]:
        verdict = check(oddly_named(), Solution([Route(**route) for route in colony["routes"]]))
        assert colony["cost"] == pytest.approx(verdict.cost)
        assert colony["feasible"] == verdict.feasible
        assert colony["open_depots"] == list(verdict.open_depots)


def test_json_defaults_to_the_last_iteration_and_can_hold_one_colony(call, run):
    facts = json.loads(call("inspect", run.folder, "--json", "--colony", 7).stdout)
    assert (facts["iteration"], [colony["colony"] for colony in facts["colonies"]]) == (8, [7])


def test_one_iteration_is_read_without_the_others(run, monkeypatch):
    fresh, asked = lrp_aaa.open_run(run.folder), []
    monkeypatch.setattr(fresh, "population", lambda k: asked.append(k) or run.population(k))
    Inspection(fresh, 3, 0).show_text()
    assert asked == [3] and "history" not in vars(fresh)


def test_any_colony_can_be_saved(call, run, tmp_path):
    path = tmp_path / "new folder" / "plan.json"
    assert (
        call("inspect", run.folder, "--iteration", 0, "--colony", 9, "--save", path).returncode == 0
    )
    cost = check(run.instance, read_solution(path, run.instance)).cost
    assert cost == pytest.approx(run.population(0).costs[9])


def test_saving_takes_an_initial_plan_that_no_colony_has_matched(call, tmp_path):
    # A route for each customer is best, but takes more separators than `paper`'s string has.
    distances = 100 * (1 - np.eye(5))
    distances[0, 1:] = distances[1:, 0] = 1
    star = lrp_aaa.Instance(
        demands=[1] * 4,
        depot_capacities=[4],
        opening_costs=[0],
        vehicle_capacity=4,
        distances=distances,
    )
    initial = Solution(tuple(Route(star.depot_ids[0], (one,)) for one in star.customer_ids))
    folder, path = tmp_path / "run", tmp_path / "plan.json"
    lrp_aaa.solve(star, algorithm="paper", iterations=1, initial=initial, out=folder)
    assert lrp_aaa.open_run(folder).population(1).costs.min() > 100
    assert call("inspect", folder, "--save", path).returncode == 0
    assert check(star, read_solution(path, star)).cost == 8


def test_saving_never_overwrites_a_result(call, run):
    path = run.folder / "solution.json"
    before = path.read_bytes()
    done = call("inspect", run.folder, "--colony", 1, "--save", path)
    assert (done.returncode, path.read_bytes()) == (2, before)
    assert "left untouched" in done.stderr


@pytest.mark.slow
def test_figures_are_written_in_the_format_of_their_name(call, run, tmp_path):
    plot, route_map = tmp_path / "run.SVG", tmp_path / "map.pdf"
    done = call("inspect", run.folder, "--plot", plot, "--map", route_map, "--json")
    assert "Warning" not in done.stderr and json.loads(done.stdout)
    assert route_map.read_bytes().startswith(b"%PDF")
    for title in ("Best plan", "Cost", "Open depots", "Diversity", cost_text(run.summary.cost)):
        assert title in plot.read_text("utf-8")


@pytest.mark.slow
def test_a_run_of_no_iterations_and_no_feasible_plan_can_be_inspected(call, tmp_path):
    with pytest.raises(lrp_aaa.RunError):
        lrp_aaa.solve(unpackable(), algorithm="paper", iterations=0, out=tmp_path)
    assert not np.isfinite(lrp_aaa.open_run(tmp_path).history.best_cost).any()
    assert "no feasible plan" in call("inspect", tmp_path).stdout
    assert "above its capacity of 10" in call("inspect", tmp_path, "--colony", 0).stdout
    done = call("inspect", tmp_path, "--plot", tmp_path / "a.svg", "--save", tmp_path / "a.json")
    assert done.returncode == 0 and "Warning" not in done.stderr
    assert "(infeasible)" in (tmp_path / "a.svg").read_text("utf-8")
    assert json.loads((tmp_path / "a.json").read_bytes())["feasible"] is False


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--iteration", 9], "holds 0 to 8"),
        (["--colony", -1], "colonies are 0 to 87"),
        (["--plot", "run.h5"], ".png or .svg or .pdf"),
        (["--plot", "a.png", "--map", "a.png"], "named twice"),
        (["--save", "run.h5/a.json"], "in the way"),
    ],
)
def test_bad_requests_are_refused(call, run, options, cause):
    done = call("inspect", ".", *options, cwd=run.folder)
    assert done.returncode == 2 and cause in done.stderr


@pytest.mark.slow
def test_one_customer_at_its_depot_for_free_can_be_drawn_and_reported(call, tmp_path):
    here = [(0, 0)]
    instance = lrp_aaa.Instance(
        demands=[0], vehicle_capacity=1, depot_positions=here, customer_positions=here
    )
    lrp_aaa.solve(instance, algorithm="paper", iterations=2, params={"colonies": 1}, out=tmp_path)
    files = ("--plot", "a.svg", "--map", "b.svg", "--html", "c.html")
    for command in (("inspect", ".", *files), ("report", ".")):
        done = call(*command, cwd=tmp_path)
        assert done.returncode == 0 and "Warning" not in done.stderr
    assert "cost 0, 1 of 1 depot open, 1 route" in (tmp_path / "b.svg").read_text("utf-8")


def test_a_lone_awake_colony_does_not_read_as_no_diversity(call, tmp_path):
    lrp_aaa.solve(lrp_aaa.read("towns"), time_limit=600, iterations=2, out=tmp_path)
    shown = " ".join(call("inspect", tmp_path, "--iteration", 1).stdout.split())
    assert "One is awake." in shown and "diversity is 0%" not in shown
    assert " 0%" not in call("inspect", tmp_path).stdout


@pytest.mark.slow
def test_a_run_that_lost_iterations_is_shown_without_them(call, tmp_path, monkeypatch):
    monkeypatch.setenv("LRP_AAA_CHECKPOINT_SECONDS", "0")
    monkeypatch.setattr(Checkpointer, "end", lambda *_: None)  # as if killed, before any merge
    lrp_aaa.solve(oddly_named(), algorithm="paper", iterations=6, out=tmp_path)
    damaged = list_checkpoints(tmp_path)[2]
    damaged.path.write_bytes(b"damaged")
    shown = call("inspect", tmp_path, check=True).stdout
    assert f"iterations {damaged.first} to {damaged.last}" in shown
    files = ("--html", tmp_path / "replay.html", "--plot", tmp_path / "run.svg")
    call("inspect", tmp_path, *files, check=True)
