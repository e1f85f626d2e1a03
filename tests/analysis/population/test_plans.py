from itertools import combinations

import numpy as np
import pytest

from lrp_aaa.analysis.population.plans import distance, diversity, plan_of
from lrp_aaa.analysis.population.summary import depots_text
from lrp_aaa.analysis.population.trace import spread
from lrp_aaa.problem.solution import Route, Solution
from tests.analysis.samples import scattered

INSTANCE = scattered(4, 2)


def plan(*routes, directed=False, instance=INSTANCE):
    solution = Solution(tuple(Route(route[0], tuple(route[2:])) for route in routes))
    return plan_of(instance, solution, directed=directed)


def test_a_reversed_route_differs_only_where_direction_matters():
    assert distance(plan("1:1234"), plan("1:4321")) == 0
    assert distance(plan("1:1234", directed=True), plan("1:4321", directed=True)) == 1


def test_another_depot_changes_two_arcs_of_five():
    assert distance(plan("1:1234"), plan("2:1234")) == pytest.approx(2 / 5)


def test_diversity_is_the_mean_distance_of_plans_with_equally_many_arcs():
    plans = [plan("1:1234"), plan("2:1234"), plan("1:2143"), plan("1:1234")]
    pairs = [distance(*pair) for pair in combinations(plans, 2)]
    assert diversity(plans) == pytest.approx(np.mean(pairs))
    assert diversity(plans[::3]) == 0 and np.isnan(diversity(plans[:1]))


def test_an_idle_depot_that_must_open_is_open():
    assert plan("1:1234", instance=INSTANCE.replace(must_open=["2"])).open_depots == (0, 1)


@pytest.mark.parametrize("last", [0, 1, 2, 8, 9, 128, 4941, 10**7])
def test_a_sample_of_iterations_has_both_ends_and_no_repeats(last):
    chosen = spread(last, 129)
    assert len(set(chosen)) == len(chosen) == min(129, last + 1)
    assert (min(chosen[:2]), max(chosen[:2]), max(chosen)) == (0, last, last)


def test_nearly_all_depots_are_named_by_those_left_out():
    instance = scattered(4, 12)
    assert depots_text(instance, (0, 2)) == "1, 3"
    assert depots_text(instance, tuple(range(2, 12))) == "all but 1, 2"


def test_a_reload_adds_arcs_and_a_plan_may_have_none():
    reloading = plan_of(INSTANCE, Solution([Route("1", "1234", reloads=[2])]), directed=False)
    assert distance(plan("1:1234"), reloading) == pytest.approx(3 / 11)
    assert (distance(plan(), plan()), distance(plan(), reloading)) == (0, 1)
    assert (diversity([plan(), plan()]), diversity([plan(), reloading])) == (0, 1)
