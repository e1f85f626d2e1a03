import numpy as np
from scipy.optimize import linprog

import lrp_aaa
from lrp_aaa.algae.hybrid.problem.zones import REACH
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
