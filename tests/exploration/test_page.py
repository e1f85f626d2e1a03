import io
from dataclasses import replace

import openpyxl
import pytest

from lrp_aaa.exploration.answers import Answer, DepotAnswers, Exploration, ScenarioAnswers
from lrp_aaa.exploration.outputs.folder import summary_files
from lrp_aaa.exploration.outputs.page import exploration_page
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution
from tests.analysis.browsing import (
    DOWN,
    ENTER,
    narrowed,
    one,
    press,
    rows,
    tab_to,
    texts,
    too_wide,
)

WEST, EAST, FAR = "West", "</script><img src=x>", "=1+1"
BASE = Instance(
    depot_ids=[WEST, EAST, FAR],
    depot_positions=[(0, 0), (100, 0), (50, 90)],
    opening_costs=[20, 118, 500],
    customer_ids=["a", "b", "<b>c</b>"],
    customer_positions=[(10, 0), (20, 0), (90, 0)],
    demands=[1, 1, 1],
    vehicle_capacity=3,
    units={"cost": "€"},
)


def found(question, *routes, case=BASE):
    plan = Solution([Route(depot, BASE.customer_ids[part]) for depot, part in routes])
    verdict = check(case, plan)
    return Answer(question, "found", verdict.cost, verdict.open_depots, plan, "", "plans/x", case)


def missing(question, status, reason=""):
    return Answer(question, status, None, (), None, reason, None, BASE)


def exploration():
    """Both depots cost 198, West alone 200, and the other alone 298."""
    split = (WEST, slice(2)), (EAST, slice(2, 3))
    best, west = found("best", *split), found("alternative 1", (WEST, slice(3)))
    east, dear = found("alternative 2", (EAST, slice(3))), BASE.replace(opening_costs=[20, 150, 9])
    calm = replace(best, _case=BASE.replace(demands=[0.8] * 3))
    bound = replace(
        best, question="with far", status="left out", cost=698, open_depots=BASE.depot_ids
    )
    return Exploration(
        BASE,
        best,
        (west, east),
        (
            DepotAnswers(WEST, best, east),
            DepotAnswers(EAST, best, missing("without east", "not found")),
            DepotAnswers(FAR, bound, best),
        ),
        {1: west, 2: best, 3: missing("3 depots", "impossible", "the cap is 2")},
        (
            ScenarioAnswers(
                "<i>rent</i>",
                {"opening_cost": {EAST: 150}},
                found("own", (WEST, slice(3)), case=dear),
                found("kept", *split, case=dear),
            ),
            ScenarioAnswers("calm", {"demand_factor": 0.8}, calm, calm),
        ),
        spread=3,
        spread_searches=4,
        searches=9,
        seconds=1,
    )


@pytest.fixture
def opened(visit, tmp_path):
    def open_page(answers):
        (tmp_path / "page.html").write_bytes(summary_files(answers)["explore.html"])
        return visit(tmp_path / "page.html")

    return open_page


@pytest.mark.slow
def test_the_page_answers_each_question_and_names_stay_text(opened):
    with opened(exploration()) as page:
        assert one(page, "h1").text == f"Open West and {EAST}, at a total cost of 198 €."
        assert one(page, ".lede").text == (
            "The next best choice of depots costs 2 € (1.01%) more, which is too close to call. "
            "The recommended depots stay the best in 1 of 2 scenarios. "
            "There was no time to search 1 question about other choices."
        )
        assert rows(page, "#alternatives") == [
            f"West, {EAST} recommended 198",
            "West too close to call 200 +2 1.01%",
            f"{EAST} 298 +100 50.51%",
        ]
        assert rows(page, "#counts")[2] == "3 depots No plan exists The cap is 2"
        stacks = page.find_elements("css selector", "#counts .stack")
        assert [stack.get_attribute("aria-label") for stack in stacks] == [
            "Depots 20, Driving 180",
            "Depots 138, Driving 60",
        ]
        assert rows(page, "#sites") == [
            "West without it: 298 +100",
            f"{EAST} without it: none found not known",
        ]
        assert rows(page, "#scenarios")[:2] == [
            f"<i>rent</i> opening cost ({EAST} 150) 230 200",
            "other depots would save 30 € Its own best depots: West",
        ]
        assert "with far" in one(page, "#trust").text
        assert not texts(page, "img, i, b")
        with narrowed(page, 400):
            assert too_wide(page) == []


@pytest.mark.slow
def test_choosing_by_keyboard_redraws_the_map_and_shows_who_changes_depot(opened):
    with opened(exploration()) as page:
        assert len(texts(page, "#map .route")) == 2 and not texts(page, "#map .moved")
        tab_to(page, "#chooser")
        press(page, DOWN)
        assert texts(page, "#map rect.open") == ["West: open"]
        assert texts(page, "#map .moved") == [f"<b>c</b>: from {EAST} to West"]
        assert one(page, "#caption").text.endswith("That is too little to trust.")
        assert texts(page, "#changes > p") == [f"Closes {EAST}", "1 customer changes depot."]

        tab_to(page, "#alternatives tr:last-child button")
        press(page, ENTER)
        assert texts(page, "#changes details p") == ["a, b"]
        assert (
            texts(page, "#alternatives [aria-pressed=true]")
            == texts(page, "option:checked")
            == [EAST]
        )

        one(page, "[data-key='+']").click()
        assert texts(page, ".zoomed")
        one(page, "#scenarios button").click()
        assert not texts(page, ".zoomed")
        assert one(page, "#caption").text == "In the scenario “<i>rent</i>”, this plan costs 230 €."
        assert one(page, "#moved").text == "No customer changes depot."


@pytest.mark.slow
def test_without_a_best_plan_the_page_says_so_and_still_shows_a_scenarios(opened):
    none, whole = missing("best", "not found"), exploration()
    scenario = replace(whole.scenarios[0], with_best_depots=none)
    answers = replace(
        whole, best=none, alternatives=(), depots=(), by_count={1: none}, scenarios=(scenario,)
    )
    with opened(answers) as page:
        assert one(page, "h1").text.startswith("No plan was found")
        assert len(texts(page, "#map rect.unused")) == 3
        one(page, "#scenarios button").click()
        assert texts(page, "#map .route") == ["Route 1 from West"]


def test_no_lead_is_claimed_over_a_choice_that_was_not_searched():
    whole = exploration()
    unsearched = replace(whole.alternatives[1], status="left out")
    page = exploration_page(replace(whole, alternatives=(unsearched,)))
    assert "next best" not in page and "at most 298</td>\n<td></td>" in page


def test_the_workbook_has_the_best_plan_and_a_sheet_for_each_question():
    book = openpyxl.load_workbook(io.BytesIO(summary_files(exploration())["explore.xlsx"]))
    sheets = {sheet.title: list(sheet.values) for sheet in book}
    assert list(sheets)[:4] == ["routes", "summary", "depots", "route totals"]
    assert sheets["alternatives"][2][:8] == (2, "West", 200, 2, "yes", 20, 0, 180)
    assert sheets["depot counts"][3][-2] == "impossible: the cap is 2"
    assert sheets["site worth"][1][:5] == ("West", "yes", 198, 298, 100)
    assert sheets["site worth"][3][:5] == (FAR, "no", 698, 198, None)
    assert sheets["scenarios"][1][2:6] == (200, "West", 230, 30)
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)


@pytest.mark.parametrize(
    ("remark", "shown"),
    [
        ("'Q' is not used; if it should be, give --column capacity=Q", "&#39;Q&#39; is not used<"),
        ("roads are longer: give --osm FILE, or a factor as in --detour 1.3", "roads are longer<"),
        ("costs: 3 a route (--vehicle-cost), 1 per km (--distance-cost)", "route, 1 per km<"),
        ("--vehicle-capacity wins; leave the flag out", "the setting “vehicle capacity” wins<"),
        ("depots A--open and --north; both are far", "depots A--open and --north; both are far<"),
    ],
)
def test_the_page_shows_no_flags(remark, shown):
    instance = BASE.replace(notes=[remark], warnings=[remark])
    assert exploration_page(replace(exploration(), instance=instance)).count(shown) == 2


def test_a_difference_is_that_of_the_costs_as_they_are_written():
    whole = exploration()
    best, second = replace(whole.best, cost=198.006), replace(whole.alternatives[0], cost=200.004)
    page = exploration_page(replace(whole, best=best, alternatives=(second,)))
    assert "198.01" in page and "200.00</td>\n<td>+1.99<" in page and "costs 1.99 €" in page


def test_an_upper_bound_gives_no_difference_and_no_runner_up():
    whole = exploration()
    west, east, far = whole.depots
    assert (west.worth, far.worth, whole.extra_cost(far.if_open)) == (100, None, None)
    assert "next best" in exploration_page(whole)
    unsearched = replace(west, if_closed=replace(west.if_closed, status="left out"))
    short = replace(whole, depots=(unsearched, east, far))
    assert short.runner_up is None and "next best" not in exploration_page(short)


def test_a_depot_that_the_user_opened_is_not_called_needed():
    whole = exploration()
    west = replace(whole.depots[0], if_closed=missing("without West", "impossible", "a reason"))
    whole = replace(whole, depots=(west,))
    assert ">needed<" in exploration_page(whole)
    for limits in {"must_open": [WEST]}, {"min_depots": 2, "closed": [FAR]}:
        page = exploration_page(replace(whole, instance=BASE.replace(**limits)))
        assert ">needed<" not in page and ">told to open<" in page


def test_a_scenario_that_was_not_searched_is_neither_counted_for_nor_hidden():
    whole = exploration()
    calm = whole.scenarios[1]
    unsearched = replace(calm, best=replace(calm.best, status="left out"))
    page = exploration_page(replace(whole, scenarios=(calm, unsearched)))
    assert "stay the best in 1 of 2 scenarios; for 1 that is not known." in page
