import itertools

import numpy as np
import pytest

from lrp_aaa.catalogue.generator import generate
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.distance import cost_matrix
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.solution import Solution


def test_the_seed_alone_decides_the_instance():
    assert generate(30, 4, seed=1).fingerprint == generate(30, 4, seed=1).fingerprint
    assert generate(30, 4, seed=1).fingerprint != generate(30, 4, seed=2).fingerprint


@pytest.mark.parametrize(("customers", "depots"), [(1, 1), (3, 9), (9, 1), (12, 2), (6000, 60)])
def test_even_a_tight_instance_has_a_feasible_plan(customers, depots):
    for seed in range(3):
        instance = generate(customers, depots, seed=seed, capacity="tight")
        room, routes = instance.depot_capacities.copy(), []
        for customer in np.argsort(-instance.demands):
            room[depot := room.argmax()] -= instance.demands[customer]
            routes.append((depot, [customer]))
        assert check(instance, Solution.from_indices(instance, routes)).feasible


def test_clustered_customers_lie_closer_together_and_tight_depots_are_smaller():
    made = {
        kind: generate(400, 9, layout=kind[0], capacity=kind[1])
        for kind in itertools.product(("uniform", "clustered"), ("loose", "tight"))
    }
    nearest = {kind: np.sort(cost_matrix(made[kind]))[:, 1].mean() for kind in made}
    assert nearest["clustered", "loose"] < 0.7 * nearest["uniform", "loose"]
    tight = made["uniform", "tight"]
    assert 3 * tight.depot_capacities.mean() == pytest.approx(1.02 * tight.demands.sum(), rel=0.01)
    assert (tight.depot_capacities < made["uniform", "loose"].depot_capacities).all()


@pytest.mark.parametrize(("customers", "seed"), [(0, 1), (10**9, 1), (5, -1)])
def test_impossible_arguments_are_refused(customers, seed):
    with pytest.raises(InputError):
        generate(customers, 2, seed=seed)
