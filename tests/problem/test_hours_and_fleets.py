import random
from math import inf

import numpy as np
import pytest

from lrp_aaa.problem.checker import check
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.servable import require_servable
from lrp_aaa.problem.solution import Route, Solution
from tests.problem.worked import PLAN, worked


def no_road(*pairs):
    matrix = np.ones((5, 5))
    for pair in pairs:
        matrix[pair] = inf
    return matrix


def test_the_cost_has_five_parts():
    verdict = check(worked(), PLAN)
    assert verdict.feasible
    assert (verdict.opening_cost, verdict.vehicle_cost, verdict.travel_cost) == (300, 35, 12 + 32)
    assert (verdict.time_cost, verdict.handling_cost, verdict.cost) == (29 + 32, 4.5, 444.5)
    assert [route.cost for route in verdict.schedules] == [55.5, 89]


def test_a_route_leaves_at_the_time_that_makes_it_shortest():
    van, truck = check(worked(), PLAN).schedules
    assert (van.departure, van.return_time, van.duration) == (412, 470, 58)
    times = [(stop.arrival, stop.wait, stop.start, stop.end) for stop in van.stops]
    assert times == [(420, 0, 420, 425), (431, 19, 450, 460)]
    assert [stop.loads for stop in van.stops] == [(9, 3), (5, 2)]
    assert (truck.departure, truck.duration) == (360, 32)


def test_a_table_of_times_overrides_the_speed_and_has_a_direction():
    times = np.full((5, 5), 7.0)
    times[4, 1] = 50
    truck = check(worked(times=times), PLAN).schedules[1]
    assert (truck.duration, truck.distance) == (57, 16)


def test_handling_and_a_depots_capacity_count_the_load_that_they_name():
    assert check(worked(handling_load=1), PLAN).handling_cost == 1.5
    assert check(worked(depot_capacities=4, capacity_load=1), PLAN).feasible


def test_limits_that_are_just_reached_are_kept():
    van = {"max_duration": 58, "max_distance": 12, "capacity": (9, 3), "count": 1, "depot": "N"}
    assert check(worked(van, depot_latest=470), PLAN).feasible


@pytest.mark.parametrize(
    ("changes", "violation"),
    [
        (
            {"van": {"max_duration": 50}},
            "route 1 lasts 58 minutes, 8 above the max duration of 50 (van)",
        ),
        (
            {"truck": {"max_distance": 15.5}},
            "route 2 is 16 long, 0.5 above the max distance of 15.5 (truck)",
        ),
        (
            {"van": {"capacity": (10, 2.5)}},
            "route 1 carries 3 m3, above the vehicle capacity of 2.5 m3 (van) by 0.5 m3",
        ),
        (
            {"customer_latest": [420, 480, 370]},
            "route 2 reaches customer c at 06:16, 6 minutes after its latest time of 06:10",
        ),
        (
            {"depot_latest": 465},
            "route 1 is back at depot N at 07:50, 5 minutes after its latest time of 07:45",
        ),
        (
            {"depot_latest": 465, "clock_times": False},
            "route 1 is back at depot N at 470, 5 minutes after its latest time of 465",
        ),
        (
            {"truck": {"depot": "N"}},
            "route 2 leaves from depot S, but vehicle type truck may only leave from N",
        ),
        ({"truck": {"count": 0}}, "use vehicle type truck, above its count of 0 by 1"),
        ({"depot_capacities": 8}, "depot N serves 9 kg, above its capacity of 8 kg by 1 kg"),
        ({"closed": ["S"]}, "depot S has routes, but must stay closed"),
        ({"distances": no_road((2, 3))}, "route 1 goes from a to b, where there is no road"),
    ],
)
def test_each_broken_limit_is_named_once_with_its_amount(changes, violation):
    [found] = check(worked(**changes), PLAN).violations
    assert found.endswith(violation)


def test_a_route_needs_a_known_type_and_keeps_its_label():
    plan = Solution((Route("N", ("a", "b"), label="7"), Route("S", ("c",), "bus", "east")))
    assert check(worked(), plan).violations == (
        "route 7 names no vehicle type, and the instance has several",
        "route east uses vehicle type bus, which is not in the instance",
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"customer_latest": [420, 480, 370]},
            "customer c cannot be served: its window closes at 06:10, .* before 06:16",
        ),
        ({"max_duration": 31}, "customer c .* depot S and back takes 32 minutes, above .* 31"),
        ({"max_distance": 15}, "customer c .* is 16 long, above the max distance of 15"),
        ({"max_distance": 16, "closed": ["S"]}, "customer c .* depot N and back is 20 long"),
        ({"depot_latest": 465}, "customer b .* back at depot N at 07:50, which closes at 07:45"),
        ({"distances": no_road((slice(4), 4))}, "customer c .* no road leads to it"),
        ({"truck": {"count": 0}}, "customer c has a demand of 4 m3, above .* of 3 m3"),
        ({"van": {"count": 0}}, "total demand is 7 m3, but the whole fleet's capacity is 5 m3"),
        ({"van": {"capacity": (10, 3)}, "truck": {"capacity": (5, 5)}}, "loads of customer c"),
        ({"closed": ["N", "S"]}, "no depot that may open"),
        ({"min_depots": 2, "closed": ["S"]}, "2 depots must open, but at most 1 may"),
    ],
)
def test_what_cannot_be_served_is_refused_before_searching(changes, message):
    require_servable(worked())
    with pytest.raises(InputError, match=message):
        require_servable(worked(**changes))


def test_a_customer_that_only_a_detour_reaches_is_not_refused():
    instance = worked(distances=no_road((0, 4), (1, 4)), truck={"capacity": (20, 7)})
    require_servable(instance)
    assert check(instance, Solution((Route("N", ("a", "b", "c"), "truck"),))).feasible


def drive(instance, departure):
    """Return the duration of the one route from this departure, or infinity if it is late."""
    now, site = departure, 0
    for customer in instance.customers:
        now = max(now + instance.times[site, site + 1], customer.earliest)
        if now > customer.latest:
            return inf
        now, site = now + customer.service_time, site + 1
    now += instance.times[site, 0]
    return now - departure if now <= instance.depot_latest[0] else inf


def test_the_best_departure_is_that_of_a_scan_over_every_minute():
    rng, feasible, delayed = random.Random(11), 0, 0
    for _ in range(300):
        n = rng.randint(1, 5)
        earliest = sorted(rng.randint(0, 120) for _ in range(n))
        times = [[rng.randint(0, 15) for _ in range(n + 1)] for _ in range(n + 1)]
        instance = Instance(
            demands=[1] * n,
            vehicle_capacity=n,
            distances=times,
            times=times,
            service_times=[rng.randint(0, 8) for _ in range(n)],
            customer_earliest=earliest,
            customer_latest=[start + rng.choice([0, 10, 40, inf]) for start in earliest],
            depot_earliest=rng.randint(0, 20),
            depot_latest=rng.randint(110, 180),
        )
        verdict = check(instance, Solution((Route("1", instance.customer_ids),)))
        opening = int(instance.depot_earliest[0])
        shortest, first = min((drive(instance, t), t) for t in range(opening, 181))
        assert verdict.feasible == (shortest < inf)
        if verdict.feasible:
            [route] = verdict.schedules
            assert (route.duration, route.departure) == (shortest, first)
            feasible, delayed = feasible + 1, delayed + (first > opening)
    assert 50 < delayed < feasible < 250
