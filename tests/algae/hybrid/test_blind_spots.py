"""Small seeded versions of `scripts/benchmarks/blind_spots.py`."""

from functools import cache, partial

import pytest

import lrp_aaa
from lrp_aaa.catalogue.entries import entry_named
from tests.algae.hybrid import changes
from tests.algae.hybrid.tiny import best_cost

pytestmark = pytest.mark.slow


@cache
def solved(hours):
    instance = changes.base_problem(16, 4, hours)
    return instance, lrp_aaa.solve(instance, iterations=15).solution


@pytest.mark.parametrize(
    ("hours", "change"),
    [
        *(("none", change) for change in changes.OF_THE_TEXTBOOK),
        *(("windows", change) for change in changes.OF_HOURS),
    ],
)
def test_a_change_that_keeps_the_best_plan_costs_nothing(hours, change):
    assert changes.loss(*solved(hours), change, partial(best_cost, count=12)) <= 0.003


@pytest.mark.parametrize(
    ("name", "iterations"),
    [
        ("asymmetric_nine", 40),
        ("crowded_addresses", 3),
        ("exactly_full_fleet", 40),
        ("more_depots_than_customers", 40),
        ("small_island", 40),
    ],
)
def test_a_hard_case_gets_its_good_plan(name, iterations):
    instance, good = changes.hard_cases()[name]
    assert best_cost(instance, iterations) <= 1.001 * good


@pytest.mark.parametrize("seed", [491, 493, 500])
def test_the_only_set_of_few_depots_that_holds_the_demand_is_found(benchmarks, seed):
    # With depot 1 open, only 1, 5 and 10 hold the demand, exactly. Any four cost 8% more.
    instance = lrp_aaa.read(benchmarks / entry_named("coord100-10-1").path, must_open=["1"])
    assert lrp_aaa.solve(instance, seed=seed, iterations=5).solution.depots == ("1", "5", "10")
