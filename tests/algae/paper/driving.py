"""Random instances, and the life cycle driven without a runner."""

import numpy as np

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.paper.life_cycle import Paper
from lrp_aaa.algae.paper.params import PaperParams
from lrp_aaa.problem.instance import Instance


def random_instance(seed=0, customers=12, depots=3, **changes):
    rng = np.random.default_rng(seed)
    demands = rng.integers(1, 10, customers)
    arguments = {
        "demands": demands,
        "vehicle_capacity": 20,
        "depot_positions": rng.uniform(0, 50, (depots, 2)),
        "customer_positions": rng.uniform(0, 50, (customers, 2)),
        "opening_costs": rng.integers(20, 60, depots),
        "depot_capacities": np.ceil(1.8 * demands.sum() / depots),
        "vehicle_cost": 7,
    }
    return Instance(**arguments | changes)


def start(instance, seed=1, initial=None, **parameters):
    params = PaperParams(**{"colonies": 8} | parameters)
    tables = Paper.tabulate(instance, params)
    paper = Paper(tables, Paper.allocate(tables, params, seed), params)
    paper.populate(instance, initial)
    return paper


def iterate(paper, times=1):
    colonies = np.arange(paper.params.colonies)
    for iteration in range(times):
        paper.prepare(Budget(), iteration, 0.0)
        paper.move(colonies)
        paper.evolve()
