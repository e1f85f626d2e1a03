from pathlib import Path

import numpy as np
import pytest

import lrp_aaa
from lrp_aaa.exploration import rounds
from lrp_aaa.exploration.outputs.words import left_out_sentence
from lrp_aaa.problem.errors import InputError
from tests.algae.hybrid.tiny import awkward_instance
from tests.exploration.brute_force import assert_exact, costs_by_set

pytestmark = pytest.mark.slow
FLEETS = Path(__file__).parents[1] / "data" / "fleet_files"
SMALL = {"colonies": 4}


def scattered(customers, depots, seed=1, **facts):
    rng = np.random.default_rng(seed)
    return lrp_aaa.Instance(
        demands=rng.integers(1, 5, customers),
        vehicle_capacity=8,
        customer_positions=rng.uniform(0, 100, (customers, 2)),
        depot_positions=rng.uniform(0, 100, (depots, 2)),
        **{"opening_costs": rng.integers(5, 30, depots)} | facts,
    )


def random_scenarios(instance, seed):
    rng = np.random.default_rng(seed)
    depot, customer = (str(rng.choice(ids)) for ids in (instance.depot_ids, instance.customer_ids))
    changes = [
        {"demand_factor": 0.6},
        {"demand_factor": 1.3},
        {"opening_cost_factor": 3},
        {"vehicle_cost": 25, "distance_cost_factor": 0.5},
        {"close": [depot]},
        {"open": [depot]},
        {"max_depots": 1},
        {"vehicle_capacity_factor": 2},
        {"depots": {depot: {"opening_cost": 0}}, "customers": {customer: {"demand_factor": 2}}},
        *[{"max_duration": 90}, {"travel_time_factor": 1.4}] * instance.has_times,
    ]
    return {f"change {n}": changes[n] for n in rng.choice(len(changes), 2, replace=False)}


def assert_agree(exploration):
    best, answers = exploration.best, list(exploration.answers())
    limited = answers[: len(answers) - 2 * len(exploration.scenarios)]
    plans = [answer for answer in limited if answer.solution]
    assert all(best.cost <= answer.cost for answer in plans)
    for plan in plans:
        assert exploration.by_count[len(plan.open_depots)].cost <= plan.cost
        for one in exploration.depots:
            own = one.if_open if one.depot in plan.open_depots else one.if_closed
            assert own.cost <= plan.cost
    assert all((one.regret or 0) >= 0 for one in exploration.scenarios)


@pytest.mark.parametrize("name", ["handling", "shift", "everything"])
def test_every_answer_is_the_optimum_with_hours_and_fleets(name):
    assert_exact(lrp_aaa.explore(lrp_aaa.read(FLEETS / name, speed=60), iterations=2, params=SMALL))


@pytest.mark.filterwarnings("ignore:the scenario .* changes nothing")
@pytest.mark.parametrize("seed", range(16))
def test_every_answer_is_the_optimum_on_a_random_problem(seed):
    instance = awkward_instance(seed, most_customers=5, most_depots=4, rich=seed % 2)
    ask = {"scenarios": random_scenarios(instance, seed), "iterations": 2, "params": SMALL}
    try:
        exploration = lrp_aaa.explore(instance, **ask)
    except lrp_aaa.RunError:
        assert min(costs_by_set(instance).values()) == np.inf
        return
    assert_exact(exploration)
    assert_agree(exploration)


def with_a_real_day(seed):
    """Four customers with pickups and rules of access. Odd seeds may skip all, and 5 does."""
    rng, depots = np.random.default_rng(seed), ["1", "2", "3"]
    prices = rng.uniform(20, 150, 4) / (10 if seed == 5 else 1)
    return scattered(4, 3, seed, speed=60, depot_capacities=12).replace(
        vehicle_types=[
            lrp_aaa.VehicleType("van", 4, count=1, fixed_cost=20, max_trips=3, reload_time=9),
            lrp_aaa.VehicleType("truck", 8, fixed_cost=60, speed=40, latest=400),
        ],
        pickups=rng.integers(0, 5, 4),
        skip_costs=prices if seed % 2 else [prices[0], np.inf, np.inf, np.inf],
        allowed_depots=[*(list(rng.choice(depots, k, replace=False)) for k in (1, 1, 2)), None],
        allowed_vehicles=[None, None, None, ["van"]],
    )


@pytest.mark.parametrize("seed", range(6))
def test_every_answer_is_the_optimum_with_trips_access_and_optional_customers(seed):
    instance = with_a_real_day(seed)
    scenarios = [
        {"shut": {"close": list(instance.allowed_depots[1])}},
        {"all shut": {"close": ["1", "2", "3"]}, "dear carrier": {"skip_cost_factor": 3}},
        {"one trip": {"max_trips": 1}, "open roads": {"allowed_depots": [], "pickup_factor": 0.5}},
    ][seed // 2]
    exploration = lrp_aaa.explore(instance, scenarios=scenarios, iterations=5, params=SMALL)
    assert_exact(exploration)
    assert seed != 5 or exploration.best.open_depots == ()


def test_a_count_that_no_set_can_serve_gives_each_ones_own_cause():
    instance = scattered(3, 2, depot_capacities=[8, 20], max_distance=15).replace(
        demands=[3, 3, 3],
        depot_positions=[(0, 0), (10, 0)],
        customer_positions=[(1, 0), (5, 0), (6, 0)],
    )
    answer = lrp_aaa.explore(instance, scenarios={}, iterations=1, params=SMALL).by_count[1]
    assert answer.status == "impossible"
    assert (
        "with only 1, the total demand is 9, but depot 1 has a capacity of only 8" in answer.reason
    )
    assert "with only 2, customer 1 cannot be served" in answer.reason


def test_no_cheaper_set_is_missing_among_many():
    exploration = lrp_aaa.explore(scattered(5, 6), scenarios={}, iterations=2, params=SMALL)
    assert len(exploration.alternatives) == 5
    assert_exact(exploration)


@pytest.mark.parametrize("algorithm", ["hybrid", "paper"])
def test_answers_agree_even_if_the_searches_are_poor(algorithm):
    exploration = lrp_aaa.explore(scattered(25, 4), iterations=0, algorithm=algorithm)
    assert_agree(exploration)
    assert exploration.spread > 0 and exploration.spread_searches == 4
    assert exploration.is_too_small(exploration.spread / 2)
    assert not exploration.is_too_small(exploration.spread * 2)


def test_a_proof_that_no_plan_exists_differs_from_finding_none():
    # Two depots have room for the demand of 6, but not for three customers of 2.
    instance = scattered(3, 3, depot_capacities=3).replace(demands=[2, 2, 2])
    counts = lrp_aaa.explore(instance, scenarios={}, iterations=1, params=SMALL).by_count
    assert [answer.status for answer in counts.values()] == ["impossible", "not found", "found"]
    assert (
        "the total demand is 6" in counts[1].reason
        and "above its capacity of 3" in counts[2].reason
    )


def test_questions_that_the_budget_leaves_out_are_named(monkeypatch):
    monkeypatch.setattr(rounds, "MOST_QUESTIONS", 12)
    exploration = lrp_aaa.explore(scattered(8, 20, opening_costs=150), iterations=1, params=SMALL)
    chosen = [one for one in exploration.depots if one.depot in exploration.best.open_depots]
    assert all(one.if_closed.status == "found" for one in chosen)
    assert all(one.with_best_depots.status == "found" for one in exploration.scenarios)
    assert "19 depots" in exploration.left_out
    assert f"for {len(exploration.left_out)} questions" in left_out_sentence(exploration)
    assert exploration.by_count[19].idle_depots and exploration.by_count[19].plan_folder is None
    assert all(one.plan_folder for one in exploration.answers() if one.status == "found")
    assert_agree(exploration)


def test_a_scenario_may_change_the_fleet():
    bigger = {"vehicles": {"lorry": {"new": True, "capacity": 30}}}
    exploration = lrp_aaa.explore(scattered(5, 2), scenarios={"lorry": bigger}, iterations=2)
    assert "lorry" in {route.vehicle for route in exploration.scenarios[0].best.solution.routes}
    assert_exact(exploration)


def test_a_wrong_scenario_is_refused_before_a_folder_is_made(tmp_path):
    with pytest.raises(InputError, match=r"scenario 'typo'.*did you mean demand_factor"):
        lrp_aaa.explore(
            scattered(3, 2), scenarios={"typo": {"demand_facter": 2}}, out=tmp_path / "x"
        )
    assert not (tmp_path / "x").exists()


def test_a_scenario_that_changes_nothing_is_no_evidence(tmp_path):
    scenarios = {"idle": {"vehicle_cost_factor": 2}, "same depots": {"vehicle_cost": 1e-3}}
    with pytest.warns(RuntimeWarning, match="'idle' changes nothing") as caught:
        lrp_aaa.explore(
            scattered(5, 2), scenarios=scenarios, iterations=2, params=SMALL, out=tmp_path
        )
    page = (tmp_path / "explore.html").read_text("utf-8")
    assert len(caught) == 1 and "in 1 of 1 scenario." in page and "changes nothing" in page
