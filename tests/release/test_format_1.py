"""What format version 1 stored opens whole and resumes. Never make these files again.

Each run is `solve village --algorithm A --iterations 12 --param colonies=4`, with `tolerance=0`
for `paper`. An interrupted one was killed outright, and so has checkpoints that were never merged.
The campaign is `bench village --algorithm paper --algorithm hybrid` with the same settings, killed
in its second run; `campaign-finished` was not killed. The tuning is `tune village --algorithm paper
--experiments 10`, stopped after five, without irace's logs and the path of its Python.
"""

import json
import pickle
import shutil

import numpy as np
import pytest

import lrp_aaa
from tests.running import ALGORITHMS

ITERATIONS, REACHED = 12, 5
BEST_COSTS = {"paper": 736.1231674, "hybrid": 496.5197260}


def assert_begins_with(run, start):
    for iteration in range(start.last_iteration + 1):
        found, expected = run.population(iteration), start.population(iteration)
        for name in ("cells", "costs", "fitness", "feasible", "sizes", "energy", "starvation"):
            assert np.array_equal(getattr(found, name), getattr(expected, name))


def assert_priced_as_stored(run):
    for population in map(run.population, range(run.last_iteration + 1)):
        for colony, cost in enumerate(population.costs):
            verdict = lrp_aaa.check(run.instance, lrp_aaa.Solution(population.routes(colony)))
            assert verdict.cost == pytest.approx(cost)
            assert verdict.feasible == population.feasible[colony]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_finished_run_opens_whole(stored, algorithm):
    run = lrp_aaa.open_run(stored / f"{algorithm}-finished")
    assert (run.status, run.last_iteration, run.settings.seed) == ("done", ITERATIONS, 491)
    assert (run.instance.name, run.instance.n_customers) == ("village", 15)
    assert run.history.best_cost[-1] == pytest.approx(BEST_COSTS[algorithm])
    assert {len(run.population(iteration).costs) for iteration in range(ITERATIONS + 1)} == {4}
    assert_priced_as_stored(run)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_an_interrupted_run_opens_with_its_checkpoints(stored, algorithm):
    run = lrp_aaa.open_run(stored / f"{algorithm}-interrupted")
    assert (run.status, run.last_iteration) == ("stopped", REACHED)
    assert_begins_with(lrp_aaa.open_run(stored / f"{algorithm}-finished"), run)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(("state", "total"), [("interrupted", ITERATIONS), ("finished", 20)])
def test_a_run_resumes_and_keeps_what_it_had(call, stored, tmp_path, algorithm, state, total):
    before = lrp_aaa.open_run(stored / f"{algorithm}-{state}")
    folder = shutil.copytree(before.folder, tmp_path / "resumed")
    done = call("resume", folder, *(["--iterations", total] if state == "finished" else []))
    assert done.returncode == 0, done.stderr
    after = lrp_aaa.open_run(folder)
    assert (after.status, after.last_iteration) == ("done", total)
    assert_begins_with(after, before)
    assert after.history.evaluations[-1] > before.history.evaluations[-1]
    assert after.history.best_cost[-1] <= before.history.best_cost[-1]


def test_a_campaign_resumes(call, stored):
    def statuses():
        shown = json.loads(call("status", stored / "campaign", "--json").stdout)
        return [run["status"] for run in shown["runs"]]

    assert statuses() == ["done", "stopped"]
    assert call("resume", stored / "campaign", "--workers", 1).returncode == 0
    assert statuses() == ["done", "done"]


def test_an_instance_as_version_1_0_pickled_it_can_be_solved():
    village = lrp_aaa.read("village")
    attributes = """
        name source_format metric demands distances depot_positions customer_positions n_customers
        n_depots depot_ids customer_ids opening_costs depot_capacities vehicle_limits
        vehicle_capacity vehicle_cost distance_cost must_open max_depots"""
    old = object.__new__(lrp_aaa.Instance)
    vars(old).update({name: getattr(village, name) for name in attributes.split()})
    loaded = pickle.loads(pickle.dumps(old))
    assert loaded.fingerprint == village.fingerprint
    assert lrp_aaa.check(village, lrp_aaa.solve(loaded, iterations=1).solution).feasible
