"""Under random duals, the labels agree with a list of every trip that the checker allows."""

import math
import os
from itertools import permutations

import numpy as np
import pytest

from lrp_aaa.bounds.model import Model, Row, row
from lrp_aaa.bounds.prices import Prices, Rows
from lrp_aaa.bounds.pricing import Pricing, neighbour_bits
from lrp_aaa.bounds.trips import Trips
from lrp_aaa.problem.checker import route_violations
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import schedule
from lrp_aaa.problem.solution import Route

N = 6
GO_ON = np.zeros(1, np.int8)


def one_depot(rng):
    def maybe(value, default):
        return value if rng.random() < 0.5 else default

    points = rng.integers(0, 30, (N + 1, 2))
    lengths = np.hypot(*(points[:, None] - points).T)
    one_way = np.where(
        rng.random(lengths.shape) < 0.15, math.inf, rng.integers(0, 30, lengths.shape)
    )
    opens = rng.integers(0, 120, N)
    kind = VehicleType(
        capacity=(maybe(rng.integers(10, 25), math.inf), maybe(2.5, 9)),
        hour_cost=maybe(90, 0),
        max_duration=maybe(rng.integers(70, 140), math.inf),
        max_distance=maybe(rng.integers(60, 100), math.inf),
    )
    windows = {"customer_earliest": opens, "customer_latest": opens + rng.integers(10, 150, N)}
    return Instance(
        distances=maybe(lengths, one_way),
        demands=np.column_stack([rng.integers(0, 9, N), rng.random(N)]),
        vehicle_types=[kind],
        speed=60,
        service_times=maybe(rng.integers(0, 12, N), 0),
        depot_latest=maybe(200, math.inf),
        handling_costs=maybe(0.7, 0),
        **maybe(windows, {}),
    )


def random_prices(rng, model):
    """Price the customers, some edges and more subset-row cuts than one word holds."""
    low, high = np.triu_indices(N, 1)
    edges = [
        row((edge, 1), lower=0, upper=1) for edge in model.edges[0] + (low + 1) * (N + 1) + high + 1
    ]
    cuts = []
    for _ in range(rng.choice([0, 4, 70])):
        order = rng.permutation(N)
        cuts.append(
            Row(*row(([], 1), upper=1)[:4], True, order[:3], order[: rng.integers(3, N + 1)])
        )
    duals = np.r_[
        np.zeros(len(model.rows) - N),
        rng.uniform(0, 70, N),
        rng.normal(0, 4, len(edges)),
        -rng.uniform(0, 60, len(cuts)) / max(len(cuts), 1),
    ]
    return Prices(Rows(model, [*model.rows, *edges, *cuts]), duals)


def every_trip(instance):
    """Return the nodes of each feasible trip, and its cost by the checker."""
    found, orders = {}, (o for size in range(N) for o in permutations(range(1, N + 1), size + 1))
    for order in orders:
        if instance.demands[np.array(order) - 1].sum() <= instance.vehicle_capacity:
            driven = schedule(instance, Route("1", order))
            if not any(route_violations(instance, driven)):
                found[order + (0,) * (N - len(order))] = driven.cost
    return np.array(list(found)), np.array(list(found.values()))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(int(os.environ.get("LRP_AAA_SEEDS", "15")) * 2 // 3))
def test_labels_miss_no_trip(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    instance = one_depot(rng)
    model, (stops, costs) = Model(instance, [instance], lambda: None), every_trip(instance)
    graph, trips = model.graphs[0], Trips.of(model, 0, stops)
    assert trips.cost == pytest.approx(costs)
    for remembered in np.ones((N + 1, N + 1), bool), rng.random((N + 1, N + 1)) < 0.4:
        prices = random_prices(rng, model)
        reduced = costs - prices.rows.coefficients(trips) @ prices.duals
        assert prices.of_trips(trips) == pytest.approx(reduced, abs=1e-6)
        neighbours = neighbour_bits(remembered | np.eye(N + 1, dtype=bool))
        for room in 3, 10_000:
            monkeypatch.setattr("lrp_aaa.bounds.pricing._MOST_LABELS", room)
            pricing = Pricing(prices, 0, None, neighbours, GO_ON)
            found = pricing.cheapest_trips(5, -1e-6)
            weights = (graph.weights[stops] * (stops > 0)).sum(axis=1)
            assert (reduced >= np.maximum(found.least, found.rate * weights) - 1e-6).all()
        assert prices.of_trips(found.trips).min(initial=0) == pytest.approx(found.least)
        if remembered.all():
            assert found.least == pytest.approx(reduced.min(initial=0))

        below = float(np.quantile(reduced, 0.3)) + 1e-3
        useful, paths = pricing.useful_arcs(below), np.pad(stops[reduced < below], [(0, 0), (1, 1)])
        assert (useful[paths[:, :-1], paths[:, 1:]] | (paths[:, :-1] + paths[:, 1:] == 0)).all()
        listed = pricing.all_trips(below, 10_000)
        assert (prices.of_trips(listed) < below).all()
        assert not listed.have_cycles().any()
        sets, listed_sets = ((2**one // 2).sum(axis=1) for one in (stops, listed.stops))
        for own in set(sets):
            best = np.flatnonzero(sets == own)[costs[sets == own].argmin()]
            if reduced[best] < below:
                assert listed.cost[listed_sets == own].min() == pytest.approx(costs[best])
