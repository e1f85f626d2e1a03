"""Seeded properties of the kernels, which the last test repeats with bounds checking on."""

import os
import subprocess
import sys

import numpy as np
import pytest

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.hybrid.cells import BLANK, FIRST_TYPE, decode
from lrp_aaa.algae.hybrid.plan.plan import LOAD, TIME
from lrp_aaa.algae.hybrid.problem.features import DAY
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Instance
from tests.algae.hybrid.tiny import awkward_instance, best_cost, iterations, optimum, start

EACH_KIND = pytest.mark.parametrize(
    ("rich", "day"), [(False, False), (True, False), (True, True)], ids=["textbook", "rich", "day"]
)


@pytest.fixture(autouse=True)
def one_variant_under_bounds_checking(monkeypatch):
    """The largest has all the code of the others, and each takes long to compile."""
    if os.environ.get("NUMBA_BOUNDSCHECK"):
        monkeypatch.setattr("lrp_aaa.algae.hybrid.problem.tabulate.variant_of", lambda _: DAY)


@pytest.mark.slow
@EACH_KIND
@pytest.mark.parametrize("first_seed", range(0, 90, 30))
def test_the_optimum_of_tiny_instances_is_found(first_seed, rich, day):
    for seed in range(first_seed, first_seed + 30):
        instance = awkward_instance(seed, 6 - rich - day, rich=rich, day=day)
        assert best_cost(instance, 16) == pytest.approx(optimum(instance)), seed


def plan_in_hand(instance, hybrid):
    """Read the routes from the kernels' working plan, just as the last move left them."""
    cells = np.full_like(hybrid.state["best_cells"], BLANK)
    sites, written = hybrid.problem.sites, []
    for route, stops in zip(hybrid.plan.routes, hybrid.plan.stops, strict=True):
        if route["size"]:
            visited = stops[1 : route["size"] + 1]
            written += [route["depot"], FIRST_TYPE - int(route["kind"])][: 1 + has_types(instance)]
            written += np.where(visited == route["depot"], len(sites), sites[visited]).tolist()
    cells[: len(written)] = written
    return decode(instance, cells)


def has_types(instance):
    return len(instance.vehicle_types) > 1


@pytest.mark.slow
@EACH_KIND
@pytest.mark.parametrize("first_seed", range(0, 60, 30))
def test_after_any_moves_the_running_totals_are_the_checkers(first_seed, rich, day):
    for seed in range(first_seed, first_seed + 30):
        instance, rng = (
            awkward_instance(seed, 40, 8, rich=rich, day=day),
            np.random.default_rng(seed),
        )
        hybrid = start(instance, seed, colonies=3, takeover=0.5)
        for iteration in range(20):
            hybrid.prepare(Budget(iterations=20), iteration, 0.0)
            hybrid.state["pace"]["youth"] = 300
            for colony in hybrid.colonies.awake:
                hybrid.state["energy"][colony] = 1 + rng.integers(200) * rng.integers(2)
                hybrid.state["lives"]["debt"][colony] = 0
                hybrid.move(np.array([colony]))
                assert_totals(instance, hybrid, seed)
            hybrid.evolve()


def assert_totals(instance, hybrid, seed):
    solution, totals, depots = (
        plan_in_hand(instance, hybrid),
        hybrid.plan.totals,
        hybrid.plan.depots,
    )
    verdict = check(instance, solution)
    assert (totals["vehicles"], totals["surcharge"]) == (len(solution.routes), 0), seed
    assert (not totals["excess"].any() and not totals["violations"].any()) == verdict.feasible, seed
    # A depot that has lost its routes stays open until the plan is feasible again.
    opening = instance.opening_costs[depots["open"]].sum()
    if verdict.feasible:
        assert opening == pytest.approx(verdict.opening_cost), seed
    if not (
        totals["violations"][TIME] or any(s.missing_roads for s in verdict.schedules)
    ):  # those are priced when measured
        cost = sum(totals[f"{part}_cost"] for part in ("opening", "route", "handling", "skip"))
        assert cost - opening == pytest.approx(verdict.cost - verdict.opening_cost, abs=1e-6), seed
    if instance.n_loads == 1:
        over = [
            t.peak_loads[0] - s.vehicle.capacities[0] for s in verdict.schedules for t in s.trips
        ]
        assert totals["excess"][LOAD] == pytest.approx(np.maximum(over, 0).sum(), abs=1e-6), seed


@pytest.mark.slow
@EACH_KIND
def test_every_stored_colony_has_the_checkers_cost_and_feasibility(rich, day):
    for seed in range(100, 130):
        instance = awkward_instance(seed, 25, 6, rich=rich, day=day)
        hybrid = start(instance, seed, colonies=6)
        for _ in iterations(hybrid, 5):
            rows = (hybrid.state[name] for name in ("cells", "costs", "feasible"))
            for cells, cost, feasible in zip(*rows, strict=True):
                verdict = check(instance, decode(instance, cells))
                assert (cost, feasible) == (pytest.approx(verdict.cost), verdict.feasible), seed


def test_depots_past_the_sixty_fourth_are_chosen():
    far = [(1000 + depot, 1000) for depot in range(128)]
    instance = Instance(
        demands=[1] * 4,
        vehicle_capacity=2,
        depot_positions=[*far, (0, 0), (100, 0)],
        customer_positions=[(0, 1), (0, 2), (100, 1), (100, 2)],
        opening_costs=10,
    )
    assert best_cost(instance, 4) == 2 * (10 + 4)


@pytest.mark.slow
def test_nothing_is_read_or_written_out_of_bounds():
    others = "stored or sixty or 30"  # some seeds of each will do
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", __file__, "-k", others],
        env=os.environ | {"NUMBA_BOUNDSCHECK": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout
