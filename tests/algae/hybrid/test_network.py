"""Sizes, new sites, supply and days, against brute force and the checker."""

import math
from dataclasses import replace
from itertools import combinations
from statistics import fmean

import numpy as np
import pytest

from lrp_aaa import InputError, Instance, Orders, Plant, check, solve
from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.hybrid.cells import decode, encode
from lrp_aaa.algae.hybrid.days.life_cycle import HybridByDay
from lrp_aaa.algae.hybrid.params import HybridParams
from lrp_aaa.catalogue.generator import generate
from lrp_aaa.problem.servable import require_servable
from tests.algae.hybrid.tiny import awkward_instance, best_cost, iterations, optimum, start

pytestmark = pytest.mark.slow


def with_sizes(rng, instance):
    """Make some depots sizes of one site, which other facts may then name."""
    sites = [f"S{rng.integers(1 + instance.n_depots // 2)}" for _ in instance.depot_ids]
    ids = {old: f"{site} ({old})" for old, site in zip(instance.depot_ids, sites, strict=True)}

    def renamed(depot):
        return ids[depot] if rng.random() < 0.5 else ids[depot].split()[0]

    placed = instance.distances is None and rng.random() < 0.5
    return instance.replace(
        depot_ids=sites,
        depot_sizes=instance.depot_ids,
        must_open=[renamed(depot) for depot in instance.must_open],
        closed=[ids[depot] for depot in instance.closed],
        allowed_depots=[own and [*map(renamed, own)] for own in instance.allowed_depots],
        vehicle_types=[
            replace(v, depot=v.depot and renamed(v.depot)) for v in instance.vehicle_types
        ],
        plants=[Plant("P", (5, 5), 0.1)] * placed,
    )


def with_days(rng, instance):
    day, customer = np.nonzero(rng.random((3, instance.n_customers)) < 0.7)
    demands = instance.loads[customer] * rng.choice([0.5, 1], (len(day), 1))
    return instance.replace(orders=Orders(["Mon", "Tue", "Wed"], day, customer, demands))


def drawn(seed, most_customers, most_depots, *changes):
    rng = np.random.default_rng(seed)
    while True:
        rich, day = rng.random(2) < 0.4
        instance = awkward_instance(
            rng.integers(10**9), most_customers, most_depots, rich=rich, day=day
        )
        try:
            for change in changes:
                instance = change(rng, instance)
            require_servable(instance)
        except InputError:
            continue
        return instance


def optimum_by_day(instance):
    least = math.inf
    for count in range(instance.min_depots or 0, (instance.max_depots or instance.n_depots) + 1):
        for depots in combinations(instance.depot_ids, count):
            sites = set(map(instance.site_of, depots))
            has_forced = set(instance.must_open) <= {*depots, *sites}
            if len(sites) == count and has_forced and not set(depots) & set(instance.closed):
                others = set(instance.depot_ids) - set(depots)
                fixed = instance.replace(must_open=depots, closed=others)
                least = min(least, fmean(optimum(fixed.on(day)) for day in instance.days))
    return least


def by_day(instance, initial=None, **parameters):
    params = HybridParams(**parameters)
    tables = HybridByDay.tabulate(instance, params)
    search = HybridByDay(tables, HybridByDay.allocate(tables, params, 1), params)
    search.populate(instance, initial)
    return search


def iterate(search, iteration, count, order=1):
    search.prepare(Budget(iterations=count), iteration, 0.0)
    search.move(np.arange(len(search.effort()))[::order])
    search.evolve()


def assert_priced_as_by_the_checker(instance, state, seed):
    for cells, cost, feasible in zip(
        state["cells"], state["costs"], state["feasible"], strict=True
    ):
        verdict = check(instance, decode(instance, cells))
        assert (cost, feasible) == (pytest.approx(verdict.cost), verdict.feasible), seed


def test_the_optimum_with_sizes_and_supply_is_found():
    for seed in range(15):
        instance = drawn(seed, 4, 5, with_sizes)
        assert best_cost(instance, 12) == pytest.approx(optimum(instance)), seed


def test_no_colony_opens_two_sizes_of_a_site():
    for seed in range(12):
        instance = drawn(seed, 25, 9, with_sizes)
        hybrid = start(instance, seed, colonies=6)
        for _ in iterations(hybrid, 4):
            assert_priced_as_by_the_checker(instance, hybrid.state, seed)


def test_the_regions_of_a_large_plan_agree_on_the_sizes():
    plain = generate(1500, 6)
    instance = plain.replace(
        depot_ids=[*plain.depot_ids] * 2,
        depot_sizes=["small"] * 6 + ["large"] * 6,
        depot_positions=np.tile(plain.depot_positions, (2, 1)),
        opening_costs=np.r_[plain.opening_costs / 50, plain.opening_costs / 40],
        depot_capacities=np.r_[plain.depot_capacities, 2 * plain.depot_capacities],
        vehicle_limits=None,
        must_open=plain.depot_ids[:1],
    )
    hybrid = start(instance, colonies=2)
    for _ in iterations(hybrid, 3):
        assert hybrid.state["pace"]["divided"]
        whole = check(instance, decode(instance, hybrid.state["whole"]))
        assert len(whole.open_depots) == len(set(map(instance.site_of, whole.open_depots)))
    assert check(instance, decode(instance, hybrid.state["best_cells"])).feasible


@pytest.mark.parametrize("changes", [[with_days], [with_sizes, with_days]], ids=["days", "sizes"])
def test_the_optimum_by_day_is_found_and_each_colony_is_priced_rightly(changes):
    for seed in range(4):
        instance = drawn(seed, 4, 4, *changes)
        search = by_day(instance)
        for iteration in range(12):
            iterate(search, iteration, 12)
        assert_priced_as_by_the_checker(instance, search.state, seed)
        assert search.state["best_cost"][0] == pytest.approx(optimum_by_day(instance)), seed


def week(customers=14):
    return with_days(np.random.default_rng(0), generate(customers, 5))


def test_the_state_is_all_that_a_search_by_day_carries():
    instance = week()
    unbroken, broken = by_day(instance), by_day(instance)
    for iteration in range(10):
        iterate(unbroken, iteration, 10)
        broken = HybridByDay(broken.tables, broken.state, broken.params)
        iterate(broken, iteration, 10, order=-1)
    assert all(unbroken.state[n].tobytes() == broken.state[n].tobytes() for n in broken.state)


def test_a_given_plan_by_day_is_kept():
    instance = week()
    search = by_day(instance)
    for iteration in range(4):
        iterate(search, iteration, 4)
    plan = decode(instance, search.state["best_cells"])
    assert decode(instance, encode(instance, plan)) == plan
    assert by_day(instance, plan).state["best_cost"][0] == pytest.approx(check(instance, plan).cost)


@pytest.mark.parametrize("colonies", [1, 32])
def test_a_depot_that_only_one_light_day_needs_is_opened(colonies):
    days = 24
    instance = Instance(
        orders=Orders(range(days), [*range(days), 7], [0] * days + [1], [*range(9, 9 + days), 1]),
        vehicle_capacity=99,
        depot_positions=[(0, 0), (0, 5), (50, 0), (0, 9)],
        customer_positions=[(0, 1), (50, 1)],
        opening_costs=[10, 10, 500, 10],
        max_distance=60,
    )
    search = by_day(instance, colonies=colonies)
    for iteration in range(16):
        iterate(search, iteration, 16)
    plan = decode(instance, search.state["best_cells"])
    assert check(instance, plan).feasible and set(plan.depots) == {"1", "3"}


def test_more_new_sites_than_the_matrix_holds_are_refused():
    points = np.arange(12_000).reshape(-1, 2)
    instance = Instance(
        demands=[1] * 6000, vehicle_capacity=9, customer_positions=points, new_site_cost=5
    )
    with pytest.raises(InputError, match="12,000 sites on one day"):
        solve(instance, iterations=0)


def test_the_size_that_a_day_of_pickups_needs_is_opened():
    instance = Instance(
        orders=Orders("abc", [0, 1, 2], [0, 0, 0], [10, 0, 9], pickups=[0, 500, 0]),
        vehicle_capacity=600,
        depot_ids="DD",
        depot_sizes=["small", "large"],
        depot_positions=[(0, 0)] * 2,
        customer_positions=[(0, 1)],
        depot_capacities=[50, 600],
        opening_costs=[1, 100],
    )
    assert solve(instance, iterations=6, params={"colonies": 1}).cost == 102
