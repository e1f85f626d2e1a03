import base64
import re
from decimal import Decimal

import pytest
from selenium.webdriver.support.wait import WebDriverWait

from lrp_aaa.analysis.decision.plan_page import plan_page
from lrp_aaa.analysis.decision.plan_view import PlanView
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution
from tests.analysis.browsing import (
    ENTER,
    RIGHT,
    narrowed,
    one,
    press,
    rows,
    tab_to,
    texts,
    too_wide,
)
from tests.analysis.fleets import FLEET_PLAN, fleet
from tests.analysis.samples import ODD_CUSTOMERS, ODD_DEPOTS, ODD_NAME, oddly_named, scattered
from tests.problem.worked import DAY, day

NEW = Solution([Route("West", ["a", "b"]), Route("East", ["c"])])
TODAY = Solution([Route("West", ["a", "b", "c"])])


def on_a_line(**changes):
    arguments = {
        "depot_ids": ["West", "East"],
        "depot_positions": [(0, 0), (100, 0)],
        "customer_ids": "abc",
        "customer_positions": [(10, 0), (20, 0), (90, 0)],
        "demands": [1, 1, 1],
        "vehicle_capacity": 3,
        "opening_costs": 20,
        "units": {"cost": "€", "distance": "km"},
    }
    return Instance(**arguments | changes)


@pytest.fixture
def opened(visit, tmp_path):
    def open_page(*arguments):
        (tmp_path / "page.html").write_text(plan_page(*arguments), encoding="utf-8")
        return visit(tmp_path / "page.html")

    return open_page


@pytest.mark.slow
def test_a_fleets_page_has_the_costs_the_stops_and_the_timeline(opened):
    with opened(fleet(), FLEET_PLAN) as page:
        assert one(page, "h1").text == "Drive 2 routes, at a total cost of 402 EUR."
        assert rows(page, "#costs") == [
            *("Depots 100 25%", "Vehicles 30 7%", "Driving 180 45%"),
            *("Working time 80 20%", "Handling 12 3%", "Total 402"),
        ]
        assert rows(page, "#route-0") == [
            "1 A 100 0.5 08:00 08:00 08:10",
            "2 B 200 1 08:50 09:00 09:20",
            "Back at the depot 10:10",
        ]
        assert texts(page, ".axis div span") == [f"{hour:02}:00" for hour in range(6, 12)]
        wait = one(page, ".lane .wait")
        assert wait.get_attribute("title") == "Waiting at B: 08:50 to 09:00"
        assert "left: 56.67%; width: 3.33%" in wait.get_attribute("style")
        assert texts(page, ".map ~ .key bdi") == ["van", "<truck>"]
        assert "2 EUR per km" in one(page, "#assumptions").text


@pytest.mark.slow
def test_a_day_of_trips_has_its_reloads_its_loads_and_who_is_skipped(opened):
    with opened(day(), DAY) as page:
        assert "It skips 1 of the 3 customers, at a price of 33," in one(page, ".lede").text
        assert rows(page, "#route-0") == [
            "Leave the depot 4 1 06:52",
            "1 a 4 1 7 0 7 0 07:00 07:00 07:05",
            "Reload at the depot 5 2 07:13 07:20 07:35",
            "2 b 5 2 2 3 2 3 07:45 07:45 07:55",
            "Back at the depot 08:05",
        ]
        assert [
            bar.get_attribute("title")
            for bar in page.find_elements("css selector", ".lane [title]")
        ] == [
            *("Route 1, trip 1: 06:52 to 07:13", "Route 1, trip 2: 07:35 to 08:05"),
            *("a: 07:00 to 07:05", "Waiting at the depot: 07:13 to 07:20"),
            *("Reloading: 07:20 to 07:35", "b: 07:45 to 07:55"),
        ]
        assert rows(page, "#skipped") == ["c 6 4 0 0 33"]
        assert texts(page, "#map .skipped") == ["c: on no route"]
        at_depot, between = page.find_elements("css selector", "#map .route path")
        assert (at_depot.get_attribute("d").count("M"), between.get_attribute("d")) == (2, "")
        assumed = one(page, "#assumptions").text
        assert "up to 2 trips, with 15 minutes to reload" in assumed
        assert "Pickup\nGiven for 2 of the 3 customers" in assumed


@pytest.mark.slow
def test_a_plan_with_no_routes_has_a_page(opened):
    with opened(day(skip_costs=1), Solution(()), DAY) as page:
        assert one(page, "h1").text.startswith("Drive no routes and skip every customer, at a")
        assert rows(page, "#costs") == ["Skipped customers 3 100%", "Total 3"]
        assert one(page, "#changes").text.endswith("2 newly skipped\na, b")
        assert not texts(page, "#timeline, #routes, #depots")


def test_totals_equal_their_parts_and_minutes_look_like_no_clock():
    instance = on_a_line(
        opening_costs=10.0022, vehicle_cost=5.0022, distance_cost=1.00007, speed=48.2
    )
    plan = PlanView(instance, check(instance, NEW))
    assert plan.tiles["Total cost (€)"] == "90.01"
    assert sum(Decimal(part.cost) for part in plan.parts) == Decimal("90.01")
    assert sum(Decimal(use.cost) for use in plan.depots) == Decimal(plan.parts[0].cost)
    stops = plan.stops(plan.verdict.schedules[0])
    assert (stops.columns[3].heading, stops.rows[0].cells[3]) == ("Arrives (min)", "12.4")


@pytest.mark.slow
def test_todays_plan_stands_beside_the_new_one(opened):
    with opened(on_a_line(), NEW, TODAY) as page:
        assert one(page, "h1").text == "Open West and East, at a total cost of 100 €."
        assert one(page, ".lede").text.endswith("200 €; the saving is 100 € (50.00%).")
        assert "Total cost (€) 200 100 \N{MINUS SIGN}100" in rows(page, "#comparison")
        assert "Open depots 1 2 +1" in rows(page, "#comparison")
        assert [len(texts(page, f"#{name} .route")) for name in ("today", "map")] == [1, 2]
        assert texts(page, "#map circle.moved") == ["c: from West to East"]
        assert one(page, "#changes").text.split("\n") == [
            *("Opens East", "1 customer changes depot.", "1 from West to East", "c")
        ]
        assert not texts(page, "#timeline")


def test_no_saving_is_claimed_over_a_plan_that_breaks_a_limit():
    page = plan_page(on_a_line(vehicle_capacity=2), NEW, TODAY)
    assert "does not keep to the limits" in page and "the saving is" not in page
    assert "route 1 carries 3, above the vehicle capacity of 2" in page


@pytest.mark.slow
def test_the_map_and_the_routes_work_by_keyboard(opened):
    def place(page):
        return float(one(page, "#map rect").get_attribute("x"))

    with opened(on_a_line(), NEW) as page:
        tab_to(page, "#map svg")
        whole = place(page)
        press(page, "+")
        zoomed = place(page)
        press(page, RIGHT)
        assert whole > zoomed == pytest.approx(place(page) + 80)
        tab_to(page, "[data-key='0']")
        press(page, ENTER)
        assert place(page) == whole
        tab_to(page, "#route-0 summary")
        press(page, ENTER)
        assert not rows(page, "#route-0")
        tab_to(page, "[data-route='1']")
        press(page, ENTER)
        assert texts(page, "#map .route[opacity='1']") == ["Route 2 from East"]


def west(page):
    """Return the middle of the first depot in the window, and how far across the second is."""
    return page.execute_script(
        "mainMap.draw(); const box = mainMap.picture.getBoundingClientRect();"
        "return [mainMap.at[0][0] + box.x, mainMap.at[0][1] + box.y, mainMap.at[1][0] + box.x]"
    )


@pytest.mark.slow
def test_the_wheel_and_a_pinch_zoom_about_their_point(opened):
    def touch(kind, *points):
        touches = [{"x": x, "y": y, "id": n} for n, x in enumerate(points)]
        page.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})

    with opened(on_a_line(), NEW) as page:
        x, y, east = west(page)
        kilometres = float(one(page, ".scale").text.removesuffix(" km"))
        bar = page.execute_script("return document.querySelector('.scale path').getBBox().width")
        assert bar / kilometres == pytest.approx((east - x) / 100, rel=1e-3)

        wheel = {"type": "mouseWheel", "x": x, "y": y, "deltaX": 0, "deltaY": -200}
        page.execute_cdp_cmd("Input.dispatchMouseEvent", wheel)
        WebDriverWait(page, 60).until(lambda _: texts(page, ".zoomed"))
        assert west(page) == pytest.approx([x, y, x + 2 * (east - x)], abs=2)

        one(page, "[data-key='0']").click()
        middle = (x + east) / 2
        touch("touchStart", middle - 40, middle + 40)
        touch("touchMove", middle - 120, middle + 120)
        touch("touchEnd")
        WebDriverWait(page, 60).until(lambda _: texts(page, ".zoomed"))
        left, _, right = west(page)
        assert right - left == pytest.approx(3 * (east - x), rel=0.02)


@pytest.mark.slow
def test_a_customer_is_found_on_its_route_with_numbers_and_arrows(opened):
    instance = on_a_line(customer_ids=["Ana", "José Lda", "c"], skip_costs=9)
    with opened(instance, Solution([Route("West", ["Ana", "José Lda"])])) as page:
        for typed, answer in (
            ("zz", "No customer has such a name."),
            ("C", "c is on no route."),
            ("jose", "José Lda is stop 2 of route 1, from West."),
        ):
            one(page, "#find").clear()
            one(page, "#find").send_keys(typed, ENTER)
            assert one(page, "#found").text == answer
        assert texts(page, "#map .number") == ["1", "2"] and texts(page, "#map .found")
        arrows = page.find_elements("css selector", "#map .arrow")
        turns = [re.search(r"rotate\(-?(\d+)", a.get_attribute("transform"))[1] for a in arrows]
        assert turns == ["0", "0", "180"]


@pytest.mark.slow
def test_each_driver_gets_a_printed_sheet_with_windows_and_no_costs(opened):
    with opened(fleet(), FLEET_PLAN) as page:
        page.execute_script("print = () => {}")
        one(page, "h2 [data-sheet]").click()
        first, second = texts(page, "#sheets section")
        assert "to 08:00" in first and "09:00\N{EN DASH}09:05" in first and "Cost" not in first
        assert "Route 2" in second and texts(page, "#sheets .number") == ["1", "2", "1"]
        printed = base64.b64decode(page.execute_cdp_cmd("Page.printToPDF", {})["data"])
        assert len(re.findall(rb"/Type /Page\b", printed)) == 2
        assert not texts(page, "#sheets")


@pytest.mark.slow
def test_a_map_on_the_globe_has_towns(opened):
    places = {"depot_positions": [(-9.2, 38.6), (-8, 38.6)], "metric": "great_circle"}
    instance = on_a_line(customer_positions=[(-9, 39), (-8.6, 41.3), (-8, 40)], **places)
    with opened(instance, NEW) as page:
        assert {"Porto", "Coimbra"} < set(texts(page, "#map .town"))
        assert "GeoNames" in one(page, ".map ~ .note").text


@pytest.mark.slow
def test_names_stay_text_and_the_page_fits_a_phone(opened):
    long = "Donaudampfschifffahrt" * 6
    instance = oddly_named().replace(
        customer_ids=[*ODD_CUSTOMERS[:-1], long],
        vehicle_capacity=99,
        speed=50,
        units={"cost": "<i>"},
        warnings=["<img src=x>"],
        notes=["<i>"],
    )
    names = instance.customer_ids
    new = Solution([Route(ODD_DEPOTS[1], names[:4]), Route(ODD_DEPOTS[2], names[4:])])
    with opened(instance, new, Solution([Route(ODD_DEPOTS[0], names)])) as page:
        assert one(page, "h1").text.startswith(f"Open {ODD_DEPOTS[1]} and {ODD_DEPOTS[2]},")
        assert ODD_NAME in page.title and "<img src=x>" in one(page, ".warning").text
        assert set(names) < set(texts(page, "#routes td"))
        assert texts(page, "#changes details p bdi") == list(names)
        assert set(ODD_DEPOTS[1:]) < set(texts(page, "#map text"))
        assert not texts(page, "img, i, b")
        with narrowed(page, 400):
            assert too_wide(page) == []


@pytest.mark.slow
def test_a_large_plans_stops_unfold_for_printing(opened):
    instance = scattered(300, 2, vehicle_capacity=1000)
    plan = Solution([Route("1", instance.customer_ids[n::30]) for n in range(30)])
    with opened(instance, plan) as page:
        assert len(texts(page, "#map circle")) == 300 and not texts(page, "#routes [open]")
        page.execute_script("dispatchEvent(new Event('beforeprint'))")
        assert len(texts(page, "#routes [open] [open]")) == 30
        page.execute_script("dispatchEvent(new Event('afterprint'))")
        assert not texts(page, "#routes [open]")


def test_a_note_that_was_folded_for_the_terminal_is_one_item():
    notes = ["3 customers: id, x,", "    y, demand", "  ignored colour"]
    page = plan_page(on_a_line(notes=notes), NEW)
    assert "<li>3 customers: id, x, y, demand</li><li>ignored colour</li>" in page


def test_the_page_gives_a_warning_without_its_flags():
    page = plan_page(on_a_line(warnings=["the rents look yearly; give --days-per-year 250"]), NEW)
    assert "the rents look yearly</p>" in page


def test_the_routes_are_drawn_even_with_no_script():
    picture = re.search("<svg role.*?</svg>", plan_page(on_a_line(), NEW), re.DOTALL)[0]
    assert picture.count("<path") == 2


@pytest.mark.parametrize(
    ("count", "start"),
    [(1, "Open depot 1,"), (3, "Open depots 1, 2 and 3,"), (6, "Open 6 of the 9 candidate")],
)
def test_the_recommendation_names_a_few_depots_and_counts_many(count, start):
    instance = scattered(6, 9)
    plan = Solution([Route(n + 1, instance.customer_ids[n::count]) for n in range(count)])
    assert PlanView(instance, check(instance, plan)).recommendation.startswith(start)


@pytest.mark.slow
def test_solve_and_resume_write_the_page_and_bench_does_not(call, tmp_path):
    words = ("village", "--algorithm", "paper", "--iterations", 2, "--workers", 1, "--out")
    page = tmp_path / "run" / "solution.html"
    assert str(page) in call("solve", *words, page.parent, check=True).stdout
    written = page.read_bytes()
    page.unlink()
    call("resume", page.parent, check=True)
    assert page.read_bytes() == written
    call("bench", *words, tmp_path / "bench", check=True)
    assert not list(tmp_path.glob("bench/**/*.html"))
