from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

import lrp_aaa
from lrp_aaa.algae.hybrid.depots.selection import DepotSelector
from lrp_aaa.algae.hybrid.problem.problem import bind
from lrp_aaa.algae.hybrid.problem.tabulate import tabulate
from lrp_aaa.algae.hybrid.problem.zones import REACH
from lrp_aaa.algae.state import new_streams
from tests.algae.hybrid.tiny import start


def least_travel(travel, demands, room):
    """Solve the transportation problem exactly."""
    depots, zones = travel.shape
    loads, served = np.kron(np.eye(depots), demands), np.kron(np.ones(depots), np.eye(zones))
    return linprog(travel.ravel(), loads, room, served, np.ones(zones)).fun


def test_the_estimate_is_close_to_the_exact_one_when_every_depot_is_full(benchmarks):
    instance = lrp_aaa.read(benchmarks / "schneider" / "instances" / "600-30-4e.json")
    selector = start(instance, colonies=1).selector
    depot_set = np.isin(np.arange(30), [0, 2, 3, 4, 8, 13, 14, 15, 18, 20, 24])  # 0.1% to spare
    estimate = selector._walk(depot_set, selector._shortlist(1), 0, 0.0)
    travel = (estimate - instance.opening_costs[depot_set].sum()) / REACH
    room = instance.depot_capacities[depot_set]
    exact = least_travel(selector.zones.travel[depot_set], selector.zones.demands, room)
    assert 0.99 * exact <= travel <= exact


def first_depots(**facts):
    """Return the best set by the estimate: a cheap depot far from the customers, or a near one."""
    instance = lrp_aaa.Instance(
        demands=[10] * 12,
        depot_positions=[(0, 100), (0, 5)],
        customer_positions=[(n / 10, 0) for n in range(12)],
        opening_costs=[0, 600],
        speed=60,
        **facts,
    )
    arrays = tabulate(instance)
    selector = DepotSelector(bind(arrays), arrays, np.zeros(1, np.int64), new_streams(1, 1)[0])
    return selector.founding(1)[0].tolist()


@pytest.mark.slow
def test_the_estimate_knows_that_a_near_depot_gives_more_trips_and_whom_it_may_serve():
    van = lrp_aaa.VehicleType(capacity=10, fixed_cost=100, distance_cost=0.01, max_duration=240)
    assert first_depots(vehicle_types=[van]) == [True, False]
    assert first_depots(vehicle_types=[replace(van, max_trips=6)])[1]
    assert first_depots(vehicle_types=[van], allowed_depots=[["2"]] + [None] * 11)[1]
