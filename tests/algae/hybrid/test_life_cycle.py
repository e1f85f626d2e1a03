import numpy as np
import pytest

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.hybrid.cells import decode, encode
from lrp_aaa.algae.hybrid.pace import PACE, set_pace
from lrp_aaa.algae.hybrid.params import HybridParams
from lrp_aaa.catalogue.generator import generate
from lrp_aaa.catalogue.kinds import Capacity
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution
from tests.algae.hybrid.tiny import best_cost, iterations, start

SMALL = generate(20, 6, capacity=Capacity.TIGHT, seed=4)


def finished(instance=SMALL, count=12, order=1, **settings):
    hybrid = start(instance, **settings)
    list(iterations(hybrid, count, order))
    return hybrid


def test_the_order_in_which_colonies_move_makes_no_difference():
    forwards, backwards = finished().state, finished(order=-1).state
    assert all(np.array_equal(forwards[name], backwards[name]) for name in forwards)
    assert not np.array_equal(forwards["currents"], finished(seed=2).state["currents"])


def test_a_move_writes_only_its_colonys_rows_of_the_declared_arrays():
    hybrid = finished()
    hybrid.prepare(Budget(iterations=20), 12, 0.0)
    before = {name: array.copy() for name, array in hybrid.state.items()}
    colony = hybrid.colonies.awake[0]
    hybrid.move(np.array([colony]))
    assert hybrid.state["evaluations"][colony] > before["evaluations"][colony]
    for name in hybrid.moved:
        before[name][colony] = hybrid.state[name][colony]
    assert all(np.array_equal(before[name], hybrid.state[name]) for name in before)


@pytest.mark.parametrize("factor", [1024, 1 / 1024])
@pytest.mark.slow
def test_other_units_give_the_very_same_search(factor):
    costs = ("opening_costs", "vehicle_cost", "distance_cost")
    loads = ("demands", "vehicle_capacity", "depot_capacities")
    for names in (costs, loads):
        scaled = SMALL.replace(**{name: getattr(SMALL, name) * factor for name in names})
        assert np.array_equal(finished(scaled).state["cells"], finished().state["cells"])


def test_energy_goes_to_ever_fewer_colonies_and_always_to_the_best():
    hybrid, fed = start(SMALL, colonies=6, reproduction=0), []  # the newborn are always fed
    for iteration in iterations(hybrid, 30):
        state = hybrid.state
        fed.append(np.count_nonzero(state["energy"]))
        assert state["energy"].sum() == pytest.approx(6000, abs=6)
        if iteration > 15:
            largest = state["sizes"].argmax()
            assert state["energy"][largest] > 0
            assert state["fitness"][largest] == pytest.approx(state["best_cost"][0])
    assert (fed[0], fed[-1]) == (6, 2)


def test_only_adaptation_tries_new_depot_sets():
    def births_and_new_sets(**parameters):
        state = finished(count=30, colonies=4, **parameters).state
        tried = state["tried"][: state["pace"]["births"][0]].tolist()
        return len(tried) - 4, len(set(tried[4:]) - set(tried[:4]))

    assert births_and_new_sets(reproduction=0, adaptation=0) == (0, 0)
    assert births_and_new_sets(reproduction=0.5, adaptation=0)[0] > 0
    births, new_sets = births_and_new_sets(reproduction=0, adaptation=1)
    assert births == new_sets > 0


def test_with_room_to_spare_the_initial_population_is_feasible():
    assert start(generate(600, 20), colonies=4).state["feasible"].all()


def test_a_given_plan_is_in_the_initial_population():
    plan = decode(SMALL, finished().state["best_cells"])
    state = start(SMALL, initial=plan).state
    assert set(decode(SMALL, state["cells"][0]).routes) == set(plan.routes)
    assert state["best_cost"][0] == pytest.approx(check(SMALL, plan).cost)
    assert decode(SMALL, encode(SMALL, plan)) == plan


@pytest.mark.parametrize("depots", [SMALL.depot_ids[:1], SMALL.depot_ids])
def test_a_given_plan_may_be_overloaded_or_open_too_many_depots(depots):
    capped = SMALL.replace(max_depots=4)
    shares = np.array_split(SMALL.customer_ids, len(depots))
    plan = Solution([Route(*route) for route in zip(depots, shares, strict=True)])
    assert not check(capped, plan).feasible
    cells = finished(capped, initial=plan, colonies=1).state["best_cells"]
    assert check(capped, decode(capped, cells)).feasible


def test_depots_are_added_when_the_cheapest_with_room_cannot_be_packed():
    instance = Instance(
        demands=[2, 2, 2],
        vehicle_capacity=6,
        depot_positions=[(0, 0)] * 3,
        customer_positions=[(0, 1)] * 3,
        depot_capacities=3,
        opening_costs=[1, 1, 1000],
    )
    assert best_cost(instance, 10) == 1002 + 3 * 2


def test_under_a_time_limit_the_last_iteration_is_cut_to_the_time_left():
    pace, budget = np.zeros(1, PACE)[0], Budget(time_limit=64)
    scalars = {"customers": 100, "roughness": 0}
    set_pace(pace, HybridParams(), scalars, budget, (5, 630_000, 63.0))
    assert pace["moves"] == pytest.approx(0.4 * 10_000)
    set_pace(pace, HybridParams(), scalars, budget, (6, 639_000, 63.9))
    assert pace["moves"] == pytest.approx(0.1 * 10_000, rel=0.05)


@pytest.mark.parametrize("rate", [10_000, 20_000])
def test_a_slow_machine_wakes_only_the_founders_that_it_can_raise(rate):
    hybrid, budget, seconds = start(SMALL), Budget(time_limit=10), 0.0
    for iteration in range(8):
        hybrid.prepare(budget, iteration, seconds)
        hybrid.state["evaluations"][0] += (moves := int(hybrid.state["pace"]["moves"][0]))
        seconds += moves / (rate * (1.1 if iteration == 4 else 1.01))
    assert len(hybrid.colonies.awake) == int(0.42 * 10 * rate / (200 * 20))
