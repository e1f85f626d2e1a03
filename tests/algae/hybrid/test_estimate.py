import numpy as np
import pytest
from scipy.optimize import linprog

from lrp_aaa.algae.hybrid.estimate import REACH
from lrp_aaa.catalogue.generator import generate
from tests.algae.hybrid.tiny import start


def least_travel(travel, demands, room):
    """Solve the transportation problem exactly."""
    depots, zones = travel.shape
    loads, served = np.kron(np.eye(depots), demands), np.kron(np.ones(depots), np.eye(zones))
    return linprog(travel.ravel(), loads, room, served, np.ones(zones)).fun


@pytest.mark.parametrize("seed", range(6))
def test_the_estimate_is_close_to_the_exact_one_when_every_depot_is_full(seed):
    instance, sizes = generate(200, 11, seed=seed), np.array([10] * 4 + [4] + [1] * 6)
    room = np.ceil(instance.demands.sum() * sizes / sizes.sum())
    scout = start(instance.replace(depot_capacities=room, opening_costs=0), colonies=1).scout
    estimate = scout._walk(np.ones(11, bool), scout._shortlist(1), 0, 0.0)
    exact = REACH * least_travel(scout.survey.travel, scout.survey.demands, room)
    assert 0.98 * exact <= estimate <= 1.000001 * exact
