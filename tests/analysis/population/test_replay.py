import pytest

import lrp_aaa
from lrp_aaa.analysis.population import replay
from lrp_aaa.render.numbers import cost_text
from tests.analysis.browsing import END, HOME, RIGHT, one, texts
from tests.analysis.fleets import fleet
from tests.analysis.samples import (
    ODD_CUSTOMERS,
    ODD_DEPOTS,
    ODD_NAME,
    oddly_named,
    scattered,
    unpackable,
)
from tests.problem.worked import day

pytestmark = pytest.mark.slow


def replayed(call, folder, instance, *options, algorithm="paper"):
    lrp_aaa.solve(instance, algorithm=algorithm, iterations=6, out=folder / "run")
    done = call("inspect", folder / "run", "--html", folder / "replay.html", *options)
    assert done.returncode == 0, done.stderr
    return lrp_aaa.open_run(folder / "run"), folder / "replay.html"


@pytest.mark.parametrize("algorithm", ["paper", "hybrid"])
def test_the_slider_and_a_picked_colony_show_the_stored_cost(call, visit, tmp_path, algorithm):
    run, path = replayed(call, tmp_path, scattered(30, 4), algorithm=algorithm)
    with visit(path) as page:
        assert one(page, "#iteration").text == "6"
        last = run.population(6)
        assert one(page, "#cost").text == cost_text(last.costs[last.feasible].min())
        assert not texts(page, "#skipped")

        one(page, "#slider").send_keys(HOME, RIGHT, RIGHT)
        costs, feasible = run.population(2).costs, run.population(2).feasible
        in_order = sorted(costs[feasible]) + sorted(costs[~feasible])
        assert one(page, "#iteration").text == "2"
        assert texts(page, "#colonies td:nth-child(2)") == list(map(cost_text, in_order))

        one(page, "tr[data-colony='3']").click()
        assert (one(page, "#colony").text, one(page, "#cost").text) == ("3", cost_text(costs[3]))
        assert len(texts(page, "#map circle")) == 30

        one(page, "#slider").send_keys(END)
        assert one(page, "#cost").text == cost_text(last.costs[3])


def test_the_map_has_the_colonys_routes_and_names_stay_text(call, visit, tmp_path):
    _, path = replayed(call, tmp_path, oddly_named(), "--iteration", 1, "--colony", 5)
    shown = call("inspect", tmp_path / "run", "--iteration", 1, "--colony", 5).stdout
    with visit(path) as page:
        assert (one(page, "#iteration").text, one(page, "#colony").text) == ("1", "5")
        assert one(page, "h1").text == ODD_NAME
        assert sorted(texts(page, "#map :not(.scale) > text")) == sorted(ODD_DEPOTS + ODD_CUSTOMERS)
        routes = [title.split(": ")[1].split(" → ") for title in texts(page, "#map .route title")]
        assert sorted(stop for route in routes for stop in route[1:]) == sorted(ODD_CUSTOMERS)
        assert all(" > ".join(route[1:]) in shown for route in routes)
        assert not texts(page, "img, i, #map b")


def test_a_run_with_no_feasible_plan_plays_to_its_end(call, visit, tmp_path):
    from selenium.webdriver.support.wait import WebDriverWait

    with pytest.raises(lrp_aaa.RunError):
        lrp_aaa.solve(unpackable(), algorithm="paper", iterations=3, out=tmp_path)
    call("inspect", tmp_path, "--html", tmp_path / "replay.html", "--iteration", 0)
    with visit(tmp_path / "replay.html") as page:
        assert one(page, "#best-so-far").text == "none feasible"
        assert "infeasible" in one(page, "#caption").text
        one(page, "#play").click()
        last = str(lrp_aaa.open_run(tmp_path).last_iteration)
        WebDriverWait(page, 60).until(lambda _: one(page, "#iteration").text == last)
        assert one(page, "#play").text == "Play"


def test_a_long_run_skips_iterations_and_says_so(call, visit, tmp_path, monkeypatch):
    monkeypatch.setattr(replay, "PAGE_BYTES", 150_000)
    params = {"tolerance": 0}
    lrp_aaa.solve(scattered(60, 5), algorithm="paper", iterations=40, params=params, out=tmp_path)
    call("inspect", tmp_path, "--html", tmp_path / "replay.html")
    assert (tmp_path / "replay.html").stat().st_size < replay.PAGE_BYTES + 100_000
    with visit(tmp_path / "replay.html") as page:
        assert "of the 41 stored" in one(page, "#skipped").text
        one(page, "#slider").send_keys(HOME, *[RIGHT] * 6)
        iteration = int(one(page, "#iteration").text)
        costs = lrp_aaa.open_run(tmp_path).population(iteration).costs
        assert one(page, "#cost").text == cost_text(costs.min())


def test_reloads_and_skipped_customers_are_replayed(call, visit, tmp_path):
    instance = day({"count": 1}, allowed_vehicles=[["van"], ["van"], []])
    _, path = replayed(call, tmp_path, instance, algorithm="hybrid")
    with visit(path) as page:
        assert texts(page, "#routes td:last-child") == ["a > (reload) > b"]
        assert texts(page, "#map .skipped") == ["c: on no route; demand 6 kg, 4 m3; skip cost 33"]
        one(page, "#routes tbody tr").click()
        assert texts(page, "#map .number") == ["1", "2"]


def test_a_run_that_skips_everyone_is_replayed(call, visit, tmp_path):
    _, path = replayed(call, tmp_path, day(skip_costs=1), algorithm="hybrid")
    with visit(path) as page:
        assert one(page, "#caption").text == ", open depots: 0, routes: 0, skipped: 3"


def test_each_vehicle_type_has_its_line_style_and_is_named(call, visit, tmp_path):
    _, path = replayed(call, tmp_path, fleet(), algorithm="hybrid")
    with visit(path) as page:
        assert [key.split()[1] for key in texts(page, "#vehicles span")] == ["van", "<truck>"]
        lines = page.find_elements("css selector", "#map [stroke-dasharray]")
        assert {line.get_attribute("stroke-dasharray") == "none" for line in lines} == {True, False}
        assert sum("Vehicle <truck>" in title for title in texts(page, "#map .route title")) == 1
