"""`explore` by day, and with sizes, new sites and plants."""

import json
from itertools import combinations

import numpy as np
import openpyxl
import pytest

import lrp_aaa
from lrp_aaa import Depot, Orders, Plant, Route, Solution, VehicleType
from lrp_aaa.exploration import task
from lrp_aaa.exploration.cases import Cases
from lrp_aaa.exploration.known_plans import KnownPlans, priced
from lrp_aaa.exploration.outputs import page
from lrp_aaa.exploration.outputs.saving import plan_figures, saving_sentences
from lrp_aaa.exploration.rounds import default_seconds
from lrp_aaa.formats.solutions.files import read_solution
from tests.exploration.brute_force import assert_exact, costs_by_set
from tests.exploration.test_answers import SMALL, scattered

QUICK = {"iterations": 1, "params": SMALL}
DAYS = ["Mon", "Tue", "Wed"]


def in_sizes(seed, **facts):
    """Sites A and B come in two sizes, and C in one. A plant supplies them."""
    rng = np.random.default_rng(seed)
    a, b, c = rng.uniform(0, 100, (3, 2))
    depots = [
        Depot("A", a, 10, 6, size="small"),
        Depot("B", b, 40, 20, size="large", investment=900),
        Depot("A", a, 35, 20, size="large"),
        Depot("C", c, 20, 9),
        Depot("B", b, 15, 7, size="small"),
    ]
    return scattered(4, 1, seed).replace(depots=depots, plants=[Plant("P", (0, 0), 0.02)], **facts)


def by_day(instance, seed):
    """Three of the customers order on each day."""
    rng = np.random.default_rng(seed)
    customers = [rng.choice(instance.n_customers, 3, replace=False) for _ in DAYS]
    lines = np.repeat(range(3), 3), np.concatenate(customers), rng.integers(1, 6, 9)
    return instance.replace(orders=Orders(DAYS, *lines))


LIMITS = [{}, {"must_open": ["A"]}, {"must_open": ["B (large)"], "closed": ["A (small)"]}]


@pytest.mark.parametrize("limits", [*LIMITS, {"min_depots": 2, "closed": ["C"]}])
def test_a_known_plan_pays_for_the_idle_sizes_that_the_checker_charges(limits):
    cases = Cases(in_sizes(0, **limits).replace(depot_capacities=99), {})
    base, instance = cases.free[0], cases.base
    questions = [base.narrowed(count=count) for count in (1, 2, 3)]
    questions += [base.narrowed([opened], [closed]) for opened, closed in np.ndindex(5, 5)]
    questions += [base.exactly({*two}) for two in combinations(range(5), 2)]
    for depot in instance.depot_ids:
        plan, known = Solution([Route(depot, [c]) for c in "1234"]), KnownPlans(0, instance)
        known.offer(priced(plan, instance, cases.unlimited), is_refined=True)
        for question in questions:
            if question.is_contradictory:
                assert cases.refusal(question) and not known.best(question)
                continue
            verdict, best = lrp_aaa.check(cases.problem(question), plan), known.best(question)
            assert verdict.feasible == bool(best)
            if best:
                assert (cases.ids(best.paid), best.cost) == (verdict.open_depots, verdict.cost)
                assert question.allows(best.paid) and question.includes(base.exactly(best.paid))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_every_answer_is_the_optimum_with_sizes(seed):
    scenarios = {"busy": {"demand_factor": 1.5}, "not large": {"close": ["A (large)"]}}
    exploration = lrp_aaa.explore(in_sizes(seed, **LIMITS[seed]), scenarios=scenarios, **QUICK)
    assert_exact(exploration)
    a, b, c = exploration.depots
    assert f"A ({a.size})" in a.if_open.open_depots and f"B ({b.size})" in b.if_open.open_depots
    assert c.size is None and exploration.best.costs["supply"] > 0


def with_a_heavy_day():
    orders = Orders(DAYS, [0, 1, 1], [0, 0, 1], [2, 6, 6])
    return scattered(2, 2, depot_capacities=[10, 11]).replace(orders=orders)


@pytest.mark.slow
def test_depots_that_cannot_serve_a_day_name_it():
    exploration = lrp_aaa.explore(with_a_heavy_day(), today=["1"], scenarios={}, **QUICK)
    assert exploration.by_count[1].reason.startswith("on Tue, the total demand is 12")
    assert "within the limits: on Tue, the total" in saving_sentences(exploration.today)[-1]


def test_of_many_days_a_quick_proof_tries_the_heaviest_and_a_full_one_all():
    demands = [2] * 38 + [8, 3]
    instance = scattered(2, 2, depot_capacities=[7, 9], allowed_depots=[None, ["1"]])
    cases = Cases(
        instance.replace(orders=Orders(range(40), range(40), [0] * 39 + [1], demands)), {}
    )
    small, barred = cases.only("1"), cases.only("2")
    assert cases.refusal(small, quickly=True).startswith("on 38, ")
    assert not cases.refusal(barred, quickly=True) and cases.refusal(barred).startswith("on 39, ")


@pytest.mark.slow
def test_by_day_the_answers_and_the_saving_are_those_of_brute_force(tmp_path):
    van = VehicleType(capacity=8, fixed_cost=7, co2=200)
    instance, depots = by_day(in_sizes(1, vehicle_types=[van]), 1), ("A (large)",)
    visits = [(day, name) for day in DAYS for name in instance.on(day).customer_ids]
    plan = Solution([Route(*depots, [name], day=day) for day, name in visits])
    costs, cost = costs_by_set(instance), lrp_aaa.check(instance, plan).cost
    best, rerouted = min(costs.values()), costs[depots]

    ask = {"scenarios": {}, "days_per_year": 250, "iterations": 2}
    exploration = lrp_aaa.explore(instance, initial=plan, today=["A"], out=tmp_path, **ask)
    assert_exact(exploration)
    today = exploration.today
    parts = today.saving, today.by_routes, today.by_depots
    assert parts == pytest.approx((cost - best, cost - rerouted, rerouted - best))
    stored = json.loads((tmp_path / "answers.json").read_bytes())
    assert stored["saving_per_year"] == pytest.approx(250 * (cost - best))
    assert stored["investment"] == 900 * ("B (large)" in today.best.open_depots)

    places = instance.customer_positions[instance.orders.customer] - instance.depot_positions[0]
    distance = 2 * np.hypot(*places.T).sum() / len(DAYS)
    assert plan_figures(today.plan) == pytest.approx(
        {"distance": distance, "vehicles": 3, "most_vehicles": 3, "co2_kg": 0.2 * distance}
    )
    headings = next(openpyxl.load_workbook(tmp_path / "explore.xlsx")["site worth"].values)
    assert headings[:4] == ("depot", "chosen", "size", "cost if open (a day)")


@pytest.mark.parametrize(
    ("today", "message"),
    [
        (["A"], r"name one of A \(small\), A \(large\)"),
        (["B (small)", "B (large)"], "2 sizes of B"),
    ],
)
def test_todays_sites_must_each_have_one_size(today, message):
    with pytest.raises(lrp_aaa.InputError, match=message):
        lrp_aaa.explore(in_sizes(0), today=today)


@pytest.mark.slow
def test_with_many_orders_only_the_best_plan_is_written_and_drawn_in_full(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "_MANY_ORDERS", 2)
    monkeypatch.setattr(task, "_OTHER_VISITS", 2)
    instance, dear = with_a_heavy_day().replace(depot_capacities=99), {"distance_cost": 3}
    exploration = lrp_aaa.explore(instance, scenarios={"dear": dear}, out=tmp_path, **QUICK)
    assert_exact(exploration)
    best, other = exploration.best, exploration.alternatives[0]
    assert {route.day for route in page.drawn_routes(exploration, other).routes} == {"Tue"}
    assert page.drawn_routes(exploration, best) == best.solution
    assert (tmp_path / best.plan_folder / "routes.csv").exists()
    [saved] = (tmp_path / other.plan_folder).iterdir()
    assert lrp_aaa.check(instance, read_solution(saved, instance)).cost == other.cost


def test_the_default_budget_grows_with_the_days_but_less_than_they_do():
    def book(days):
        lines = np.repeat(range(days), 100), np.tile(range(100), days), np.ones(100 * days)
        return scattered(100, 2).replace(orders=Orders(range(days), *lines))

    assert [default_seconds(book(days)) for days in (1, 16, 1000)] == [63, 288, 1800]


@pytest.mark.slow
def test_new_sites_are_compared_by_area_and_not_by_house(tmp_path):
    rng = np.random.default_rng(0)
    towns = np.repeat([(0, 0), (100, 0), (50, 80)], 10, axis=0)
    instance = lrp_aaa.Instance(
        demands=np.ones(30),
        vehicle_capacity=3,
        customer_positions=towns + rng.normal(0, 8, (30, 2)),
        depots=[Depot("Old", (50, 30), 20)],
        new_site_cost=120,
    )
    exploration = lrp_aaa.explore(instance, scenarios={}, out=tmp_path, **QUICK)
    best = exploration.best

    def where(depots):
        return instance.depot_positions[[instance.depot_index[depot] for depot in depots]]

    assert len(best.open_depots) == 3 and list(exploration.by_count) == [1, 2, 3, 4, 5, 6]
    assert all(len(one.open_depots) == count for count, one in exploration.by_count.items())
    assert [one.depot for one in exploration.depots] == ["Old", *best.open_depots]
    assert not exploration.left_out and exploration.searches < 60
    for one in exploration.depots[1:]:
        *_, radius, _, centre = one.if_closed.question.split()
        ways = np.hypot(*(where(one.if_closed.open_depots) - where([f"at {centre}"])).T)
        assert ways.min() > float(radius) > 3 and one.worth >= 0
    for one, other in combinations([best, *exploration.alternatives], 2):
        ways = np.linalg.norm(where(one.open_depots)[:, None] - where(other.open_depots), axis=2)
        assert len(one.open_depots) != len(other.open_depots) or ways.min(axis=1).max() > 1.5
    assert "without a new site within" in (tmp_path / "explore.html").read_text("utf-8")
