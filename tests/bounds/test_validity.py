"""No bound, proof or verdict is contradicted by brute force. LRP_AAA_SEEDS=500 tries more."""

import math
import os
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from lrp_aaa.bounds import generation, node, pricing, shares, step, tree
from lrp_aaa.bounds.proof import Proof
from lrp_aaa.problem.instance import Instance
from tests.bounds.proving import assert_holds, cheapest_by_depots, problem, proved

pytestmark = pytest.mark.slow
SEEDS = int(os.environ.get("LRP_AAA_SEEDS", "15"))
KINDS = "textbook", "rich", "day", "network"


@cache
def solved(seed, kind):
    instance = problem(seed, kind)
    return instance, cheapest_by_depots(instance)


@pytest.mark.parametrize("kind", KINDS)
def test_bounds_and_verdicts_hold_from_any_plan(kind, monkeypatch):
    for seed in range(SEEDS):
        monkeypatch.setattr(tree, "_FEW_LINKS", math.inf if seed % 5 else 0)
        instance, best = solved(seed, kind)
        plans = [plan for _, plan in best.values()]
        start = [None, *plans[:1], *plans[1:2], *plans[-1:]][seed % 4 if plans[1:] else 0]
        found = proved(instance, start)
        assert_holds(instance, found, best)
        if not found.relaxed:
            costs = [cost for cost, _ in best.values()]
            assert found.lower_bound == pytest.approx(min(costs, default=math.inf)), seed
            is_alone = len(costs) == 1 or (costs[1:] and costs[1] > costs[0] + 1e-6)
            assert found.depots_proved or not is_alone or instance.min_depots, seed


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("merged", [False, True])
def test_the_bound_without_routes_holds(kind, merged, monkeypatch):
    monkeypatch.setattr("lrp_aaa.bounds.proof.is_small_enough", lambda *_: False)
    monkeypatch.setattr(shares, "_MOST_STEPS", -1 if merged else math.inf)
    ratios = []
    for seed in range(SEEDS):
        instance, best = solved(seed, kind)
        found = proved(instance)
        assert_holds(instance, found, best)
        assert "too large" in found.relaxed[0]
        ratios += [found.lower_bound / cost for cost, _ in list(best.values())[:1] if cost]
    assert np.mean(ratios) > 0.4


def clustered(seed, n=10, m=3):
    """Return a problem that takes cuts and branches: odd seeds have one-way costs."""
    rng = np.random.default_rng(seed)
    points = rng.integers(0, 60, (m + n, 2))
    lengths = np.hypot(*(points[:, None] - points).T)
    lengths *= rng.uniform(0.6, 1.4, lengths.shape) if seed % 2 else 1
    demands = rng.integers(2, 12, n)
    return Instance(
        distances=lengths.round() if seed % 3 else lengths,
        demands=demands,
        vehicle_capacity=rng.integers(18, 45),
        vehicle_cost=rng.integers(20),
        opening_costs=rng.integers(5, 40, m),
        depot_capacities=np.ceil(demands.sum() * rng.uniform(0.45, 0.7, m)),
    )


@cache
def optimum_of_clustered(seed):
    """Return the least cost and its depots, from every set's best tour (Held and Karp)."""
    instance = clustered(seed)
    n, m, lengths = instance.n_customers, instance.n_depots, instance.distances.tolist()
    columns = [(instance.opening_costs[d], (), d, -instance.depot_capacities[d]) for d in range(m)]
    for depot in range(m):
        paths = {}
        for group in (g for size in range(n) for g in combinations(range(m, m + n), size + 1)):
            if (load := sum(instance.demands[c - m] for c in group)) <= instance.vehicle_capacity:
                for last in group:
                    rest = tuple(c for c in group if c != last)
                    ways = (paths[rest, c] + lengths[c][last] for c in rest)
                    paths[group, last] = min(ways, default=lengths[depot][last])
                tour = min(paths[group, last] + lengths[last][depot] for last in group)
                columns.append((tour + instance.vehicle_cost, group, depot, load))
    matrix = np.zeros((m + n, len(columns)))
    for column, (_, group, depot, load) in enumerate(columns):
        matrix[list(group), column], matrix[depot, column] = 1, load
    rows = LinearConstraint(matrix, [-np.inf] * m + [1] * n, [0] * m + [1] * n)
    costs = np.array([column[0] for column in columns])
    best = milp(costs, constraints=rows, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0})
    chosen = best.x.round()
    return costs @ chosen, tuple(np.array(instance.depot_ids)[chosen[:m] > 0])


HANDICAPS = {
    "none": [],
    "gradient steps": [(tree, "_FEW_LINKS", 0), (generation, "_FEW_ORDERS", 0)],
    "no lists": [(step, "_MOST_PATHS", 1), (node, "_FIRST_NEIGHBOURS", 2)],
    "only branches": [(step, "_MOST_PATHS", 1), (step, "_STALLS", 0)],
    "lists and branches": [(step, "_STALLS", 0)],
    "no room for labels": [(pricing, "_MOST_LABELS", 40)],
}


@pytest.mark.parametrize("handicap", HANDICAPS)
def test_each_way_to_the_end_finds_the_optimum(handicap, monkeypatch):
    for change in HANDICAPS[handicap]:
        monkeypatch.setattr(*change)
    for seed in range(SEEDS // 7):
        instance, (cost, depots) = clustered(seed), optimum_of_clustered(seed)
        found = proved(instance, workers=1 + seed % 2)
        assert_holds(instance, found, {depots: (cost, None)})
        assert found.proved or handicap == "no room for labels", seed


def test_a_graph_that_is_too_hard_drops_rules_and_says_so(monkeypatch):
    monkeypatch.setattr(pricing, "_MOST_LABELS", 3)
    said = set()
    for seed in range(SEEDS // 2):
        instance, best = solved(seed, "rich")
        found = proved(instance)
        assert_holds(instance, found, best)
        said |= {part.partition(" for ")[0] for part in found.relaxed}
    assert "windows" in said


def test_a_bound_holds_wherever_the_work_is_cut_short(monkeypatch):
    instance, (cost, depots) = clustered(1), optimum_of_clustered(1)
    proof, seen = Proof(instance, None), []
    monkeypatch.setattr(node.Shared, "check", lambda _: seen.append(proof.so_far()))
    proof.run(1, lambda _: True)
    for found in seen:
        assert_holds(instance, found, {depots: (cost, None)})
    bounds = [found.lower_bound for found in seen]
    assert bounds == sorted(bounds)
    assert len(set(bounds)) > 3
