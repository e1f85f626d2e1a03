"""One large plan, annealed in regions. The sizes from which that happens are made small."""

from dataclasses import replace

import numpy as np
import pytest

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.hybrid import pace, regions
from lrp_aaa.algae.hybrid.cells import decode
from lrp_aaa.algae.hybrid.construction.savings import savings_cells
from lrp_aaa.catalogue.generator import generate
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Instance
from tests.algae.hybrid.tiny import iterations, start

PROBLEMS = {
    "tight depots": lambda: generate(160, 12, capacity="tight"),
    "few routes": lambda: generate(160, 6).replace(vehicle_limits=9, min_depots=4, max_depots=5),
    "hours and types": lambda: generate(160, 6, hours="windows", vehicle_types=2),
    "a vehicle's day": lambda: with_a_day(generate(160, 6, capacity="tight")),
}


def with_a_day(instance):
    return instance.replace(
        vehicle_types=[replace(instance.vehicle_types[0], max_trips=2)],
        pickups=instance.demands[::-1] / 2,
        skip_costs=np.where(np.arange(160) % 3, np.inf, np.arange(160) * 5),
    )


@pytest.fixture(autouse=True)
def small_regions(monkeypatch):
    monkeypatch.setattr(pace, "LARGE", 100)
    monkeypatch.setattr(pace, "moves_in_iteration", lambda customers: 4000)
    monkeypatch.setattr(regions, "SMALLEST", 30)
    monkeypatch.setattr(regions, "FEWEST_ROUTES", 2)


@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.slow
def test_regions_join_into_ever_better_feasible_plans_in_any_order(name):
    instance = PROBLEMS[name]()
    hybrid, backwards, costs = start(instance, colonies=4), start(instance, colonies=4), []
    for _ in zip(iterations(hybrid, 12), iterations(backwards, 12, -1), strict=True):
        if hybrid.colonies.pace["divided"]:
            verdict = check(instance, decode(instance, hybrid.state["best_cells"]))
            assert verdict.feasible
            assert verdict.cost == pytest.approx(hybrid.state["best_cost"][0])
            costs.append(verdict.cost)
    assert np.count_nonzero(hybrid.state["energy"]) == 4
    assert costs[-1] < costs[0]
    assert all(np.array_equal(hybrid.state[key], backwards.state[key]) for key in hybrid.state)


def test_a_larger_budget_raises_a_population_after_all():
    instance = PROBLEMS["tight depots"]()
    hybrid = start(instance, colonies=4)
    list(iterations(hybrid, 6))
    assert hybrid.colonies.pace["divided"]
    for iteration in range(6, 10):
        hybrid.prepare(Budget(iterations=1000), iteration, 0.0)
        hybrid.move(np.arange(4))
        hybrid.evolve()
    assert not hybrid.colonies.pace["divided"]
    for cells, cost in zip(hybrid.state["cells"], hybrid.state["costs"], strict=True):
        assert check(instance, decode(instance, cells)).cost == pytest.approx(cost)


def test_savings_join_the_customers_that_lie_together_until_a_vehicle_is_full():
    instance = Instance(
        demands=[1] * 6,
        vehicle_capacity=3,
        depot_positions=[(0, 0)],
        customer_positions=[(10, 0), (0, 10), (11, 0), (0, 11), (12, 0), (0, 12)],
    )
    alone = np.array([[0, customer] for customer in range(1, 7)], np.int16).ravel()
    plan = decode(instance, savings_cells(start(instance, colonies=1).problem, alone))
    assert sorted(sorted(route.customers) for route in plan.routes) == [[*"135"], [*"246"]]
    assert check(instance, plan).cost == 48
