import io
import json
import math
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import lrp_aaa
from lrp_aaa import Route, Solution, VehicleType
from lrp_aaa.exploration.answers import Answer, Today
from lrp_aaa.exploration.outputs.folder import summary_files
from lrp_aaa.exploration.outputs.saving import saving_figures, saving_sentences, saving_table
from tests.analysis.browsing import narrowed, one, rows, texts, too_wide
from tests.exploration.brute_force import costs_by_set
from tests.exploration.test_answers import SMALL, scattered
from tests.exploration.test_page import BASE, EAST, WEST, exploration, found, missing

CASE = BASE.replace(
    vehicle_types=[VehicleType(capacity=3, co2=250)],
    investments=[5000, 750, 0],
    units={"cost": "€", "distance": "km"},
)
PLAN = found("today", (WEST, slice(1)), (WEST, slice(1, 2)), (WEST, slice(2, 3)), case=CASE)  # 260
REROUTED = found("rerouted", (WEST, slice(3)), case=CASE)  # 200
BEST = found("best", (WEST, slice(2)), (EAST, slice(2, 3)), case=CASE)  # 198
TODAY = Today(PLAN, REROUTED, BEST, 250)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_saving_and_its_parts_are_those_of_brute_force(seed):
    rng, free = np.random.default_rng(seed), scattered(5, 4, seed, vehicle_cost=7)
    depots = tuple(sorted(rng.choice(free.depot_ids, 2, replace=False)))
    plan = Solution([Route(depots[k % 2], [c]) for k, c in enumerate(free.customer_ids)])
    other = next(depot for depot in free.depot_ids if depot not in depots)
    # The last three rule today's depots out, which must change neither their cost nor their routes.
    limits = [{}, {}, {}, {"closed": depots[:1]}, {"max_depots": 1}, {"must_open": [other]}][seed]
    instance, ask = free.replace(**limits), {"scenarios": {}, "iterations": 2, "params": SMALL}
    best, rerouted = min(costs_by_set(instance).values()), costs_by_set(free)[depots]
    cost = lrp_aaa.check(free, plan).cost

    today = lrp_aaa.explore(instance, initial=plan, **ask).today
    assert (today.plan.cost, today.plan.open_depots) == (cost, depots)
    parts = today.saving, today.by_routes, today.by_depots
    assert parts == pytest.approx((cost - best, cost - rerouted, rerouted - best))
    assert today.rerouted.verdict.feasible
    assert today.rerouted.verdict.cost == pytest.approx(rerouted)

    today = lrp_aaa.explore(instance, today=depots, **ask).today
    assert (today.plan.cost, today.saving) == pytest.approx((rerouted, rerouted - best))
    assert today.by_routes is None


@pytest.mark.slow
def test_a_poor_search_is_never_worse_than_todays_plan():
    instance = scattered(40, 3)
    good = lrp_aaa.solve(instance, iterations=10).solution
    found = lrp_aaa.explore(instance, initial=good, algorithm="paper", iterations=0, scenarios={})
    assert found.today.saving == 0 and found.spread > 0
    assert saving_sentences(found.today)[0] == "No saving against today was found."


def test_the_saving_is_told_with_its_periods_its_parts_and_its_payback():
    assert saving_sentences(TODAY) == [
        "The recommended plan saves 15,500 € a year (62 € a day) against today.",
        "Today uses West. Its plan costs 65,000 € a year (260 € a day), so the saving is 23.85%.",
        "New routes from today's depots save 15,000 € a year (60 € a day), "
        "and other depots save 500 € a year (2 € a day).",
        "The one-off investment of 750 € is paid back in 1.50 years (375 working days), "
        "from what the other depots save.",
    ]
    assert [row.cells for row in saving_table(TODAY).rows] == [
        ["Depots (€)", "20", "20", "138", "-118", "-29,500"],
        ["Driving (€)", "240", "180", "60", "180", "45,000"],
        ["Total cost (€)", "260", "200", "198", "62", "15,500"],
        ["Distance (km)", "240", "180", "60", "180", "45,000"],
        ["Vehicles used", "3", "1", "2", "1", "\N{EN DASH}"],
        ["CO2 (kg)", "60", "45", "15", "45", "11,250"],
    ]


@pytest.mark.parametrize("seed", range(8))
def test_the_table_adds_up_as_it_is_shown(seed):
    prices = np.random.default_rng(seed).uniform(1, 9, 5)
    case = BASE.replace(opening_costs=prices[:3], vehicle_cost=prices[3], distance_cost=prices[4])
    plans = (replace(answer, _case=case) for answer in (PLAN, REROUTED, BEST))
    today = Today(*(replace(answer, cost=answer.verdict.cost) for answer in plans), 251)
    shown = [[float(c.replace(",", "")) for c in r.cells[1:]] for r in saving_table(today).rows[:4]]
    assert np.sum(shown[:3], axis=0) == pytest.approx(shown[3], abs=1e-9)
    assert [row[0] - row[2] for row in shown] == pytest.approx([row[3] for row in shown], abs=1e-9)
    assert shown[3][4] == pytest.approx(251 * today.saving, abs=1)


def test_no_saving_is_claimed_without_a_searched_baseline():
    for answer, words in (
        (missing("today", "impossible", "a reason"), "within the limits: a reason."),
        (replace(REROUTED, status="left out"), "no time to search"),
    ):
        alone, beside = Today(answer, answer, BEST), Today(PLAN, answer, BEST)
        assert alone.saving is None and saving_figures(alone) == ([], [])
        assert (beside.saving, beside.by_routes, beside.payback_days) == (62, None, None)
        assert all(words in saving_sentences(today)[-1] for today in (alone, beside))


def test_a_plan_that_is_cheap_by_breaking_limits_is_said_to():
    small = CASE.replace(vehicle_capacity=2)
    overfull = replace(REROUTED, _case=small)
    dearer = found("best", (EAST, slice(2)), (EAST, slice(2, 3)), case=small)
    rerouted = found("rerouted", (WEST, slice(1)), (WEST, slice(1, 3)), case=small)
    lead, _, violation, split, payback = saving_sentences(Today(overfull, rerouted, dearer))
    assert lead == "The recommended plan costs 118 € a day more than today."
    assert "above the vehicle capacity of 2 by 1" in violation
    assert "depots add 20 € a day, and other depots add 98 € a day" in split
    assert "never paid back" in payback


def test_a_saving_within_the_spread_is_doubted():
    assert "too small to trust" in saving_sentences(TODAY, spread=3)[3]
    assert "too small to trust" not in " ".join(saving_sentences(TODAY, spread=1))


def test_co2_is_left_out_if_a_type_in_use_has_none():
    fleet = [VehicleType("van", 3, co2=100), VehicleType("old", 3)]
    case = BASE.replace(vehicle_types=fleet)
    van, old = (
        Answer(
            "",
            "found",
            200,
            (WEST,),
            Solution([Route(WEST, BASE.customer_ids, kind)]),
            "",
            "",
            case,
        )
        for kind in ("van", "old")
    )
    assert saving_figures(Today(van, van, van))[1][-1][:2] == ("CO2 (kg)", [18, 18, 0])
    assert saving_figures(Today(old, van, van))[1][-1].name == "Vehicles used"


def test_the_workbook_and_the_json_have_the_saving():
    files = summary_files(replace(exploration(), best=BEST, today=TODAY))
    sheet = openpyxl.load_workbook(io.BytesIO(files["explore.xlsx"])).active
    assert sheet["A1"].value == saving_sentences(TODAY)[0]
    assert [cell.value for cell in sheet[4]] == ["Total cost (€)", 260, 200, 198, 62, 15500]
    assert sheet["F4"].number_format == "#,##0.00"
    fields = json.loads(files["answers.json"])
    assert (fields["today"]["cost"], fields["today"]["open_depots"]) == (260, [WEST])
    assert (fields["saving"], fields["saving_per_year"], fields["payback_years"]) == (
        62,
        15500,
        1.5,
    )
    assert [fields[key]["co2_kg"] for key in ("today", "rerouted", "best")] == [60, 45, 15]
    assert "today" not in json.loads(summary_files(exploration())["answers.json"])


@pytest.mark.slow
def test_the_page_opens_with_the_saving_and_maps_today(visit, tmp_path):
    files = summary_files(replace(exploration(), best=BEST, today=TODAY))
    (tmp_path / "page.html").write_bytes(files["explore.html"])
    with visit(tmp_path / "page.html") as page:
        assert one(page, "h1").text == saving_sentences(TODAY)[0]
        assert one(page, ".lede").text.startswith(
            f"Open West and {EAST}, at a cost of 198 € a day."
        )
        assert rows(page, "#saving")[2] == "Total cost (€) 260 200 198 62 15,500"
        one(page, "optgroup[label=Today] option").click()
        assert len(texts(page, "#map .route")) == 3 and not texts(page, "img")
        with narrowed(page, 400):
            assert too_wide(page) == []


@pytest.mark.parametrize(
    ("baseline", "message"),
    [
        ({"today": ["Nowhere"]}, "today's depot Nowhere does not exist"),
        ({"today": []}, "at least one"),
        ({"today": EAST, "initial": PLAN.solution}, "uses depot West, which is not among"),
        ({"initial": Solution([Route(WEST, ["a"])])}, "customer b is not visited"),
        ({"today": WEST, "days_per_year": math.nan}, "above 0 and at most 366"),
    ],
)
def test_a_wrong_baseline_is_refused_before_a_folder_is_made(tmp_path, baseline, message):
    with pytest.raises(lrp_aaa.InputError, match=message):
        lrp_aaa.explore(BASE, out=tmp_path / "out", **baseline)
    assert not (tmp_path / "out").exists()


def tables(
    folder, depots="opening cost,investment\nA,0,0,1,900\nB,9,0,2,", co2="co2 (g/km)\n9,180"
):
    (folder / "customers.csv").write_text("id,x (km),y (km),demand\na,8,0,2\nb,10,0,2\n")
    (folder / "depots.csv").write_text(f"id,x (km),y (km),{depots}\n")
    (folder / "vehicles.csv").write_text(f"capacity,{co2}\n")
    return folder


@pytest.mark.parametrize(
    ("column", "grams"),
    [
        ("co2 (g/km)\n9,180", 180),
        ("CO₂ (kg/km)\n9,0.18", 180),
        ("Emissions (g/mile)\n9,160.9344", 100),
        ("gCO2/km\n9,0", 0),
        ("co2 (g/km)\n9,", None),
    ],
)
def test_co2_and_investments_are_read_and_cost_nothing(tmp_path, column, grams):
    instance = lrp_aaa.read(tables(tmp_path, co2=column))
    assert instance.vehicle_types[0].co2 == grams
    assert [depot.investment for depot in instance.depots] == [900, 0]
    assert lrp_aaa.check(instance, Solution([Route("A", ["a", "b"])])).cost == 21


def test_an_amount_for_a_period_is_no_investment_and_no_emission(tmp_path):
    with pytest.raises(lrp_aaa.InputError, match="is per year, but would count once"):
        lrp_aaa.read(tables(tmp_path, "opening cost,investment per year\nA,0,0,1,9"))
    with pytest.warns(UserWarning, match="'co2 per year' .* is not used"):
        assert not lrp_aaa.read(tables(tmp_path, co2="co2 per year\n9,5")).uses("co2")


def test_an_investment_is_not_silently_the_only_cost_of_a_depot(tmp_path):
    folder = tables(tmp_path, "investment\nA,0,0,900\nB,9,0,5")
    with pytest.warns(UserWarning, match="cost nothing to open.*opening_cost=investment"):
        lrp_aaa.read(folder)
    chosen = lrp_aaa.read(folder, columns={"opening_cost": "investment"})
    assert chosen.opening_costs.tolist() == [900, 5] and not chosen.uses("investment")


@pytest.mark.slow
def test_the_command_opens_with_the_saving_and_resumes_with_it(tmp_path, call, in_process):
    (tmp_path / "in").mkdir()
    (tmp_path / "today.csv").write_text("route,depot,customer\n1,A,a\n2,A,b\n")
    folder, out = tables(tmp_path / "in"), tmp_path / "out"
    asked = "explore", folder, "--initial", tmp_path / "today.csv", "--iterations=2", "--out", out
    asked += "--algorithm=paper", "--workers=1"
    shown = call(*asked, "--days-per-year=250", check=True)
    assert shown.stdout.startswith("The recommended plan saves 7,750 a year (31 a day) against")
    assert "warning" not in shown.stdout + shown.stderr
    again = json.loads(call("resume", out, "--json", check=True).stdout)
    assert (again["saving_by_routes"], again["saving_by_depots"]) == (16, 15)
    for plan, cost in (out / again["rerouted"]["plan"], 21), (out / "explore.xlsx", 6):
        assert json.loads(call("check", folder, plan, "--json", check=True).stdout)["cost"] == cost
    for flags, difference in (
        (["--days-per-year=300"], "its --days-per-year is 250"),
        (["--today=A", "--today=B"], "its baseline has depot A, not depots A and B"),
    ):
        refused = call(*asked, *flags)
        assert refused.returncode == 2 and difference in refused.stderr
