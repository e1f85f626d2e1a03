import numpy as np
import pytest

import lrp_aaa
from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.runner.workers.colony_pool import ColonyPool, balance
from lrp_aaa.runner.workers.compiling import load_kernels
from lrp_aaa.runner.workers.shared import SharedArrays
from tests.running import ALGORITHMS

ITERATIONS = 20
POPULATION = ("cells", "costs", "fitness", "feasible", "sizes", "energy", "starvation", "streams")


def new_colony_pool(name, workers, warn=pytest.fail):
    """Return a pool whose workers are ready, and are woken however little there is to do."""
    instance, kind, params = (
        lrp_aaa.read("towns"),
        load_kernels(name),
        algorithm_spec(name).params(),
    )
    tables = kind.tabulate(instance, params)
    pool = ColonyPool(
        (name, ()), kind(tables, kind.allocate(tables, params, 7), params), workers, warn
    )
    pool.algorithm.populate(instance, None)
    pool.worth_waking = 1e-12
    pool.start()
    pool.enlist(wait=True)
    return pool


def populations(pool, before_move=lambda iteration: None):
    seen = []
    with pool:
        for iteration in range(ITERATIONS):
            pool.algorithm.prepare(Budget(ITERATIONS), iteration, 0.0)
            before_move(iteration)
            pool.move()
            pool.algorithm.evolve()
            seen.append({name: pool.algorithm.state[name].copy() for name in POPULATION})
    return seen


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.slow
def test_one_worker_and_two_give_the_same_populations(name):
    pair = new_colony_pool(name, 2)
    np.testing.assert_equal(populations(pair), populations(new_colony_pool(name, 1)))
    assert 0 < pair.delegated < ITERATIONS * len(pair.algorithm.state["cells"])


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.slow
def test_the_half_done_moves_of_a_dead_worker_are_undone_and_redone(name):
    warnings = []
    pool = new_colony_pool(name, 2, warnings.append)
    [worker] = pool._ready

    def die_after_moving():
        """Let the worker do its damage, and lose its answer."""
        type(worker.connection).recv_bytes(worker.connection)
        worker.process.kill()
        raise EOFError

    def sabotage(iteration):
        if iteration == 1:
            worker.connection.recv_bytes = die_after_moving

    np.testing.assert_equal(populations(pool, sabotage), populations(new_colony_pool(name, 1)))
    assert len(warnings) == 1 and "a worker died" in warnings[0]


def test_workers_are_not_started_for_a_short_run(monkeypatch):
    monkeypatch.setattr(ColonyPool, "start", lambda pool: pytest.fail("a worker was started"))
    result = lrp_aaa.solve(lrp_aaa.read("towns"), algorithm="paper", time_limit=0.3, workers=2)
    assert result.iterations > 0


def test_balance_deals_every_colony_once_and_evenly():
    effort = np.array([1.0, 0, 7, 3, 4, 0, 1])
    shares = balance(effort, 2)
    assert sorted(np.concatenate(shares)) == list(range(7))
    assert [effort[share].sum() for share in shares] == [8, 8]


def test_shared_arrays_keep_values_types_and_flags():
    fixed = np.arange(3.0)
    fixed.flags.writeable = False
    arrays = {
        "bytes": np.ones(3, np.bool_),
        "fixed": fixed,
        "columns": np.arange(6).reshape(2, 3).T,
        "records": np.ones(2, [("a", "f8"), ("b", "i2", 3)]),
        "empty": np.zeros((0, 4)),
    }
    for name, view in SharedArrays(arrays).views().items():
        np.testing.assert_array_equal(view, arrays[name], strict=True)
        for flag in "CFWA":
            assert view.flags[flag] == arrays[name].flags[flag]
