"""The page and the screen of a plan by day, with sizes and a new site."""

import json
from pathlib import Path
from statistics import fmean

import pytest
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from lrp_aaa import Orders, Plant, Route, Solution, check
from lrp_aaa.analysis.decision import plan_view
from lrp_aaa.analysis.decision.plan_page import plan_page
from lrp_aaa.render.plan_tables import cost_sum, plan_tables
from lrp_aaa.render.route_map import map_figure
from tests.analysis.browsing import narrowed, one, rows, texts, too_wide
from tests.analysis.decision.test_plan_page import opened as opened
from tests.analysis.weeks import FIRST, LARGE, SECOND, WEEK, week


def wait_for_day(page, number):
    WebDriverWait(page, 60).until(lambda _: texts(page, f"#day[data-day='{number}']"))


@pytest.mark.slow
def test_the_page_opens_on_the_heaviest_day_and_shows_any_other(opened):
    with opened(week(), WEEK) as page:
        assert one(page, "h1").text == (
            "Open North (large) and a new site at D, at a total cost of 3,215 EUR a day."
        )
        assert rows(page, "#depots")[0] == (
            f"{LARGE} 1 route, 1.5 orders a day 2,250 (56%) 3,000 of 4,000 (75%) {FIRST} 1,500"
        )
        assert "Vehicles 1.5 2 1 2" in rows(page, "#days")
        assert texts(page, "#map rect") == ["South: not used", f"{LARGE}: open", "at D: open"]
        assert texts(page, "#map .leeway") == ["The site at D could lie in this area"]
        assert len(texts(page, "#map .route")) == 2 and not texts(page, "#map .skipped")

        one(page, "#chart span").click()
        wait_for_day(page, 0)
        assert one(page, "#day p").text.endswith("3 orders and 1 route, and costs 3,430 EUR.")
        assert texts(page, "#map .skipped") == ["B: on no route"]
        assert rows(page, "#route-0")[1] == "2 C 2,000 80 80 80"
        assert rows(page, "#skipped") == ["B 10 30"] and texts(page, "#timeline .lane a")
        page.execute_script("print = () => {}")
        one(page, "h2 [data-sheet]").click()
        [heading] = texts(page, "#sheets h2")
        assert heading.startswith(f"{FIRST}: Route 1 from {LARGE}")

        Select(one(page, "select.day")).select_by_visible_text(f"{SECOND} (the heaviest)")
        wait_for_day(page, 1)
        one(page, "[data-route='1']").click()
        assert texts(page, "#map .route[opacity='1']") == ["Route 2 from at D"]
        with narrowed(page, 400):
            assert too_wide(page) == []


@pytest.mark.slow
def test_another_size_is_no_change_of_depot_and_days_stay_text(opened):
    days = ["</script><i>", "<img src=x>"]
    orders = Orders(days, [0, 1, 1], [0, 0, 2], [1, 2, 3])
    instance = week(orders=orders, plants=[Plant("<i>", (60, 60), 0.1)])

    def plan(north, other):
        routes = (north, "A", days[0]), (north, "A", days[1]), (other, "C", days[1])
        return Solution([Route(depot, [customer], day=day) for depot, customer, day in routes])

    with opened(instance, plan("North (small)", "at C"), plan(LARGE, LARGE)) as page:
        assert one(page, "#moved").text == "1 customer changes usual depot."
        assert texts(page, "#map path.plant") == ["<i>: a plant"]
        one(page, "[data-leeway]").click()
        assert texts(page, "#map.zoomed .leeway")
        one(page, "#chart span").click()
        wait_for_day(page, 0)
        assert [len(texts(page, f"#{name} .route")) for name in ("today", "map")] == [1, 1]
        assert one(page, "#day p").text.startswith(days[0]) and not texts(page, "img, i")


def test_only_the_heaviest_days_are_in_detail_if_there_are_too_many_stops(monkeypatch):
    monkeypatch.setattr(plan_view, "_MOST_STOPS", 5)
    assert plan_view.PlanView(week(), check(week(), WEEK)).detailed_days == {SECOND}
    assert plan_page(week(), WEEK).count('<script type="text/plain"') == 2


def test_the_screen_has_the_mean_the_peak_the_supply_and_each_day():
    instance = week(plants=[Plant("P", (0, 0), 0.01)])
    verdict = check(instance, WEEK)
    depots, sites, summary, days = plan_tables(instance, verdict)
    assert depots.rows[0].cells[3:] == ["2,250", "4,000", "1,500", "0", "3,000", "56%", "75%"]
    assert depots.rows[1].cells[6] == "1,150" and sites.rows[0].cells[0] == "at D"
    assert summary.rows[0].cells == ["Cost (EUR)", "4,365", "5,300", "3,430", "5,300"]
    assert [row.cells[:2] for row in days.rows] == [[FIRST, "3,430"], [SECOND, "5,300"]]
    assert cost_sum(instance, verdict) == (
        "4,365 EUR a day = opening 2,200 + vehicles 0 + travel 1,000 + skipped 15 + supply 1,150"
    )


@pytest.mark.slow
def test_a_run_by_day_is_inspected_and_replayed(call, visit, tmp_path):
    book, run = Path(__file__).parents[2] / "data" / "network_files" / "days", tmp_path / "run"
    flags = ("--by-day", "--speed", 60, "--iterations", 3, "--workers", 1, "--out", run)
    solved = json.loads(call("solve", book, *flags, "--json", check=True).stdout)
    assert fmean(day["cost"] for day in solved["days"]) == pytest.approx(solved["cost"])
    first = json.loads(call("inspect", run, "--iteration", 0, "--json").stdout)["colonies"]
    raced = next(colony["colony"] for colony in first if not colony["feasible"])
    shown = call("inspect", run, "--iteration", 0, "--colony", raced, check=True).stdout
    assert "there are no routes on" in shown and "not visited" not in shown
    call("inspect", run, "--html", tmp_path / "replay.html", check=True)
    heaviest = max(solved["days"], key=lambda day: day["demand"])
    with visit(tmp_path / "replay.html") as page:
        assert one(page, "#caption").text.endswith(f" on {heaviest['day']}")
        assert len(texts(page, "#map circle")) == heaviest["orders"]
        assert not texts(page, "#map .skipped")


def test_a_picture_shows_the_heaviest_day_and_each_site_once():
    [axes] = map_figure(week(), WEEK, "plan").axes
    caption, *names = (text.get_text() for text in axes.texts if text.get_text())
    assert caption == f"plan: cost 3,215 EUR a day, 2 depots open, 2 routes on {SECOND}"
    assert names == [LARGE, "at D", "South", "A", "D", "E"]
