import hashlib
import itertools

import numpy as np
import pytest

from lrp_aaa.catalogue.generator import generate
from lrp_aaa.catalogue.hours_and_fleets import depots_with_room
from lrp_aaa.formats.config import problem_keywords
from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.loading import load_instance
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.distance import cost_matrix
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.solution import Solution

SHARES = {"pickups": 0.5, "optional": 0.25, "restricted": 0.1}
KINDS = [
    {"hours": "shifts", "vehicle_types": 1},
    {"hours": "windows", "vehicle_types": 3},
    {"hours": "none", "vehicle_types": 2},
    {"hours": "none", "vehicle_types": 1, "max_trips": 2, "pickups": 1},
    {"hours": "windows", "vehicle_types": 2, "max_trips": 3, **SHARES},
]


def test_the_seed_alone_decides_the_instance():
    assert generate(30, 4, seed=1).fingerprint == generate(30, 4, seed=1).fingerprint
    assert generate(30, 4, seed=1).fingerprint != generate(30, 4, seed=2).fingerprint


@pytest.mark.parametrize(("customers", "depots"), [(1, 1), (3, 9), (9, 1), (12, 2), (6000, 60)])
@pytest.mark.slow
def test_even_a_tight_instance_has_a_feasible_plan(customers, depots):
    for seed in range(3 if customers < 1000 else 1):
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


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("customers", 0), ("customers", 10**9), ("seed", -1), ("max_trips", 0)],
        *[("pickups", 50), ("optional", np.nan), ("restricted", 0.5), ("days", 0), ("orders", 2)],
    ],
)
def test_impossible_arguments_are_refused(name, value):
    with pytest.raises(InputError):
        generate(**{"customers": 5, "depots": 2, name: value})


def test_the_same_flags_give_the_file_that_version_1_0_gave(call, tmp_path):
    flags = ("--customers", 30, "--depots", 4, "--layout", "clustered", "--capacity", "tight")
    path = tmp_path / "clustered-tight-30-4-7"
    call("instances", "generate", *flags, "--seed", 7, "--out", path, check=True)
    assert hashlib.sha256(path.read_bytes()).hexdigest().startswith("55c8e8c533378b6e")


def test_the_same_flags_give_the_tables_that_version_1_1_gave(call, tmp_path):
    flags = ("--hours", "windows", "--vehicle-types", 3, "--out", tmp_path / "day")
    call("instances", "generate", *flags, check=True)
    names = ("customers.csv", "depots.csv", "vehicles.csv", "problem.toml")
    data = b"".join((tmp_path / "day" / name).read_bytes() for name in names)
    assert hashlib.sha256(data).hexdigest().startswith("b85b8f233620357f")


def test_each_share_marks_that_many_customers_and_changes_nothing_else():
    plain, marked = (generate(40, 4, vehicle_types=2, **shares) for shares in ({}, SHARES))
    assert np.count_nonzero(marked.pickups) == 20 and (marked.pickups > marked.loads).any()
    assert np.isfinite(marked.skip_costs).sum() == 10
    assert marked.allowed_vehicles.count(("size-50",)) == 4
    unmarked = marked.replace(pickups=None, skip_costs=None, allowed_vehicles=None)
    assert unmarked.fingerprint == plain.fingerprint
    alone = generate(40, 4, vehicle_types=2, optional=SHARES["optional"])
    assert np.array_equal(alone.skip_costs, marked.skip_costs)


@pytest.mark.parametrize(("customers", "depots"), [(1, 1), (3, 9), (12, 2), (150, 12)])
@pytest.mark.parametrize("kinds", KINDS)
def test_an_instance_beyond_the_textbook_has_a_feasible_plan(customers, depots, kinds):
    for seed, layout in enumerate(("uniform", "clustered")):
        instance = generate(customers, depots, seed=seed, layout=layout, capacity="tight", **kinds)
        assert instance.has_times == (kinds["hours"] != "none")
        trips = [kind.max_trips for kind in instance.vehicle_types]
        assert trips == [kinds.get("max_trips", 1)] * kinds["vehicle_types"]
        room, routes, costs = instance.depot_capacities.copy(), [], cost_matrix(instance)
        for customer in np.argsort(-instance.demands, kind="stable"):
            demand = instance.demands[customer]
            depot = np.where(room >= demand, costs[depots + customer, :depots], np.inf).argmin()
            room[depot] -= demand
            routes.append((depot, [customer], 0))
        assert check(instance, Solution.from_indices(instance, routes)).feasible


@pytest.mark.parametrize("kinds", KINDS)
def test_such_an_instance_is_written_as_tables_that_read_back(call, tmp_path, kinds):
    chosen = (f"--{name.replace('_', '-')}={value}" for name, value in kinds.items())
    flags = ("instances", "generate", "--customers", 20, *chosen)
    assert "give --out FOLDER" in call(*flags).stderr
    call(*flags, "--out", tmp_path / "day", check=True)
    assert call(*flags, "--out", tmp_path / "day").returncode == 2
    options = ReadOptions.of(**problem_keywords(tmp_path / "day" / "problem.toml"))
    instance = load_instance(tmp_path / "day", options).instance
    assert instance.fingerprint == generate(20, 10, **kinds).fingerprint
    assert instance.warnings == ()


@pytest.mark.parametrize(("customers", "depots"), [(1, 1), (3, 9), (60, 6)])
@pytest.mark.parametrize("kinds", [{}, KINDS[-1]])
def test_every_day_of_dated_orders_has_a_feasible_plan(customers, depots, kinds):
    usual = generate(customers, depots, capacity="tight", **kinds)
    instance = generate(customers, depots, capacity="tight", days=12, **kinds)
    homes, _ = depots_with_room(usual)
    plans = {
        day: Solution.from_indices(
            instance, [(homes[c], [c], 0) for c in instance.customers_on(day)]
        )
        for day in instance.days
    }
    assert len(plans) == 12 and check(instance, Solution.of_days(plans)).feasible


def test_a_year_has_weekdays_and_seasons():
    year = generate(2000, 20, days=250)
    sizes = np.bincount(year.orders.day)
    assert (year.days[0], year.days[5]) == ("2026-01-05", "2026-01-12")
    assert sizes.mean() == pytest.approx(300, abs=1)
    assert sizes[::5].mean() > 1.25 * sizes[2::5].mean()
    assert sizes[110:150].mean() > 1.3 * sizes[:20].mean()


def test_dated_orders_are_written_as_tables_that_read_back(call, tmp_path):
    flags = ("--customers", 20, "--days", 9, "--orders", 15, "--out", tmp_path / "weeks")
    assert "--by-day" in call("instances", "generate", *flags, check=True).stderr
    options = ReadOptions.of(**problem_keywords(tmp_path / "weeks" / "problem.toml"))
    instance = load_instance(tmp_path / "weeks", options).instance
    assert instance.fingerprint == generate(20, 10, days=9, orders=15).fingerprint
    assert instance.warnings == ()
