import itertools
import math

import numpy as np
import pytest

from lrp_aaa.problem.checker import check
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.servable import require_servable, usable_capacities
from lrp_aaa.problem.solution import Solution

PARTITIONS = [[[0, 1, 2]], [[0], [1, 2]], [[1], [0, 2]], [[2], [0, 1]], [[0], [1], [2]]]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"vehicle_capacity": 5}, "customer c has a demand of 6, above the vehicle capacity of 5"),
        ({"depot_capacities": 5}, "customer c .* the largest depot capacity of 5"),
        ({"depot_capacities": 7}, "is 15, but depots N and S have a capacity of only 14$"),
        (
            {"depot_capacities": 9, "max_depots": 1},
            "only 9, and no other choice of 1 depot serves more",
        ),
        (
            {"depot_capacities": [9, 99], "max_depots": 1, "must_open": ["N"]},
            "depot N has a capacity of only 9, and no other depot may open",
        ),
        (
            {"vehicle_limits": [1, 0]},
            "serve only 10, since the vehicles of N, S have too little capacity",
        ),
        ({"vehicle_types": [VehicleType(capacity=10, count=1)]}, "whole fleet's capacity is 10$"),
        ({"vehicle_limits": 0, "demands": [0, 0, 0]}, "no depot that may open has a vehicle"),
        ({"must_open": ["N", "S"], "max_depots": 1}, "2 depots must open, but at most 1 may"),
    ],
)
def test_the_cause_is_named(make, changes, message):
    with pytest.raises(InputError, match=message):
        require_servable(make(**changes))


def test_a_depot_without_vehicles_serves_nothing_however_large_they_are(make):
    instance = make(vehicle_capacity=math.inf, vehicle_limits=[0, 1], depot_capacities=20)
    assert usable_capacities(instance).tolist() == [0, 20]


def has_a_plan(instance):
    return any(
        check(instance, Solution.from_indices(instance, zip(depots, routes, strict=True))).feasible
        for routes in PARTITIONS
        for depots in itertools.product(range(2), repeat=len(routes))
    )


@pytest.mark.slow
def test_no_instance_with_a_plan_is_refused(make):
    rng, refused = np.random.default_rng(0), 0
    for _ in range(400):
        instance = make(
            demands=rng.choice([0, 0.1, 0.2, 0.3], 3),
            vehicle_capacity=rng.choice([0.2, 0.3, math.inf]),
            depot_capacities=rng.choice([0, 0.3, 0.6, math.inf], 2),
            vehicle_limits=rng.choice([0, 1, 2, math.inf], 2),
            must_open=[depot for depot in "NS" if rng.random() < 0.2],
            max_depots=rng.integers(1, 4),
        )
        try:
            require_servable(instance)
        except InputError:
            refused += 1
            assert not has_a_plan(instance), instance.arguments()
    assert 50 < refused < 350
