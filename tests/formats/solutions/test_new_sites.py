"""Where a new site could lie is a claim, so the checker prices every move."""

from dataclasses import replace

import numpy as np
import pytest

from lrp_aaa import Instance, Plant, Route, Solution, VehicleType, check
from lrp_aaa.formats.solutions.new_sites import MARGIN, leeways
from lrp_aaa.problem.distance import distance_matrix
from lrp_aaa.problem.facts.orders import Orders

COUNT, SITE = 30, "at 1"
KINDS = ["plain", "hours", "days", "globe", "roads", "access"]


def problem(kind, seed):
    """Return an instance and a plan whose limits are all near what its routes need."""
    rng = np.random.default_rng(seed)
    points = rng.normal(0, np.repeat([1.5, 30], COUNT // 2)[:, None], (COUNT, 2))
    facts = {"customer_positions": points, "demands": rng.integers(1, 9, COUNT)}
    van = VehicleType("van", 99, fixed_cost=40, max_trips=2)
    order = rng.permutation(COUNT)
    routes = [Route(SITE, order[n::5] + 1, reloads=[3] * (n % 2)) for n in range(5)]
    if kind == "globe":
        facts |= {"customer_positions": points / 90 + (170, 55), "metric": "great_circle"}
        facts |= {"detour": 1.3}
    if kind == "roads":
        lengths = np.hypot(*(points - points[:, None]).T) * rng.uniform(1, 1.05, (COUNT, COUNT))
        lengths[3, 20:] = np.inf
        routes = [replace(r, customers=sorted(r.customers, key=int)[::-1]) for r in routes]
        facts |= {"distances": lengths, "times": 1.2 * lengths}
    elif kind != "plain":
        facts |= {"plants": [Plant("P", facts["customer_positions"][-1], 0.01)], "speed": 50}
    if kind == "days":
        facts["orders"] = Orders("AB", order % 2, order, rng.integers(1, 9, COUNT))
        days = [(day, order[order % 2 == n] + 1) for n, day in enumerate("AB")]
        routes = [Route(SITE, due[n::3], day=day) for day, due in days for n in range(3)]
    if kind == "access":
        facts |= {"allowed_depots": [[f"at {n}" for n in range(1, 11)]] + [None] * (COUNT - 1)}
        facts |= {"closed": ["at 2", "at 3"]}
    if kind != "plain":
        van = replace(van, hour_cost=30, reload_time=15, speed=45 if seed % 2 else None)
        facts |= {"service_times": 5, "release_times": rng.integers(0, 200, COUNT)}
    instance, plan = Instance(**facts, vehicle_types=[van], new_site_cost=50), Solution(routes)
    return (instance if kind == "plain" else tightened(instance, plan, rng)), plan


def tightened(instance, plan, rng):
    earliest, latest = np.zeros(COUNT), np.full(COUNT, np.inf)
    for route in check(instance, plan).schedules:
        first, last = (instance.customer_index[route.customers[at]] for at in (0, -1))
        latest[first] = route.stops[0].start + rng.uniform(2, 9)
        earliest[last] = route.stops[-1].start + rng.uniform(-5, 20)
    instance = instance.replace(customer_earliest=earliest, customer_latest=latest)
    routes = check(instance, plan).schedules
    return instance.replace(
        max_duration=max(route.duration for route in routes) + rng.uniform(2, 9),
        max_distance=max(route.distance for route in routes) + rng.uniform(2, 9),
    )


@pytest.mark.parametrize("kind", KINDS)
def test_the_other_positions_are_exactly_those_that_the_checker_allows(kind):
    allowed = refused = 0
    for seed in range(4):
        instance, plan = problem(kind, seed)
        verdict, expected = check(instance, plan), {}
        for site in instance.depot_ids[1:]:
            moved = check(instance, Solution([replace(r, depot=site) for r in plan.routes]))
            is_cheap = moved.cost <= (1 + MARGIN) * verdict.cost
            expected |= {site: moved.cost - verdict.cost} if is_cheap and moved.feasible else {}
            refused += is_cheap and not moved.feasible
        [leeway] = leeways(instance, verdict)
        found = {position.depot: position.extra_cost for position in leeway.positions}
        assert found == pytest.approx(expected, abs=1e-5)
        assert (leeway.area is None) == (kind == "roads")
        allowed += len(expected)
    assert allowed and (refused or kind == "plain")


@pytest.mark.parametrize("kind", ["plain", "hours", "days", "globe"])
def test_the_area_ends_where_the_checker_says(kind):
    instance, plan = problem(kind, 1)
    cost, centre = check(instance, plan).cost, instance.depot_positions[0]
    [leeway] = leeways(instance, check(instance, plan))

    def moved(point):
        return instance.replace(depot_positions=[point, *instance.depot_positions[1:]])

    def holds(point):
        verdict = check(moved(point), plan)
        return verdict.feasible and verdict.cost <= (1 + MARGIN) * cost

    for corner, next_corner in zip(leeway.area[::3], leeway.area[1::3], strict=True):
        assert holds(corner) and holds((corner + next_corner) / 2)
        assert not holds(centre + 1.05 * (corner - centre))
    lengths = [distance_matrix(moved(corner))[0, COUNT] / instance.detour for corner in leeway.area]
    assert leeway.reach == pytest.approx((min(lengths), max(lengths)))


def test_nothing_is_claimed_of_a_forced_site_or_an_infeasible_plan():
    instance, plan = problem("plain", 0)
    for changed in instance.replace(must_open=[SITE]), instance.replace(vehicle_capacity=9):
        assert leeways(changed, check(changed, plan)) == []
