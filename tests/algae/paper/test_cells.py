import numpy as np
import pytest

from lrp_aaa.algae.paper.cells import decode, encode, string_length
from lrp_aaa.problem.solution import Route, Solution
from tests.algae.paper.driving import random_instance

# Cells 0 and 1 are the depots, 2 to 5 the customers a to d, and 6 and 7 the zeros.
INSTANCE = random_instance(
    customers=4, depots=2, demands=[4, 4, 4, 4], vehicle_capacity=10, customer_ids="abcd"
)


def plan(*routes):
    return Solution([Route(route[0], tuple(route[1:])) for route in routes])


@pytest.mark.parametrize(
    ("cells", "routes"),
    [
        ([0, 2, 3, 1, 4, 5, 6, 7], ["1ab", "2cd"]),
        ([0, 2, 3, 4, 5, 1, 6, 7], ["1ab", "1cd"]),
        ([0, 1, 2, 6, 7, 3, 4, 5], ["2a", "2bc", "2d"]),
        ([2, 6, 1, 3, 4, 7, 0, 5], ["1da", "2bc"]),
    ],
    ids=["a depot ends a route", "so does a full vehicle", "so do zeros", "the end wraps around"],
)
def test_decoding(cells, routes):
    assert decode(INSTANCE, np.array(cells)) == plan(*routes)


@pytest.mark.parametrize(
    ("demands", "capacity", "zeros"),
    [([4] * 3, 10, 2), ([5] * 3, 5, 3), ([0.1] * 3, 0.3, 1), ([0] * 3, 1, 1), ([1] * 3, np.inf, 1)],
)
def test_there_is_a_zero_for_each_vehicle_needed(demands, capacity, zeros):
    instance = random_instance(customers=3, depots=2, demands=demands, vehicle_capacity=capacity)
    assert string_length(instance) == 5 + zeros


@pytest.mark.parametrize(
    ("length", "given", "kept"),
    [
        (7, ["2ab", "2c", "2d"], ["2ab", "2c", "2d"]),
        (8, ["2a", "2b", "2c", "2d"], ["2a", "2b", "2cd"]),
        (9, ["2a", "2b", "2c", "2d"], ["2a", "2b", "2c", "2d"]),
    ],
)
def test_encoding_spends_zeros_only_where_a_route_would_run_on(length, given, kept):
    cells = encode(INSTANCE, plan(*given), length)
    assert sorted(cells) == list(range(length))
    assert decode(INSTANCE, cells) == plan(*kept)
