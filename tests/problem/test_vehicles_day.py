"""Pickups, trips, release times, optional customers, access, and a type's own speed and hours."""

import pickle
from dataclasses import replace
from itertools import permutations, product
from math import inf

import numpy as np
import pytest

from lrp_aaa import Customer, Depot, InputError, Instance, Route, Solution, VehicleType, check
from lrp_aaa.algae.paper.support import require_supported
from lrp_aaa.loading import load_instance
from lrp_aaa.problem.checker import route_violations
from lrp_aaa.problem.scenario import Scenario
from lrp_aaa.problem.schedule import schedule
from lrp_aaa.problem.servable import notes_with_skips, require_servable, usable_capacities
from lrp_aaa.runner.run.settings import starting_plan
from lrp_aaa.store.hdf5 import read_instance, write_instance
from tests.problem.worked import DAY, PLAN, day, worked

ONE_TRIP = Solution([Route("N", "ab", "van")])
ACCESS = {"allowed_vehicles": [["van"], None, []], "allowed_depots": [None, "N", ["S", "N"]]}


def test_a_day_of_two_trips_is_as_worked_by_hand():
    verdict = check(day(), DAY)
    assert (verdict.violations, verdict.skipped) == ((), ("c",))
    parts = {"opening": 100, "vehicles": 10, "travel": 18, "time": 36.5, "handling": 9}
    assert list(verdict.costs.items()) == [*parts.items(), ("skipped", 33), ("supply", 0)]
    assert verdict.cost == 206.5
    [route] = verdict.schedules
    assert [trip[2:] for trip in route.trips] == [(412, 412, 433), (440, 455, 485)]
    aboard = [(stop.loads, stop.loads_after) for stop in route.stops]
    assert aboard == [((4, 1), (7, 0)), ((5, 2), (2, 3))]
    assert (route.reloads, route.cost, route.costs["handling"]) == ((1,), 73.5, 9)


def test_a_plan_may_have_no_routes():
    verdict = check(day(skip_costs=[1, 2, 4], must_open=["S"]), Solution(()))
    assert (verdict.feasible, verdict.cost, verdict.skipped) == (True, 207, ("a", "b", "c"))


@pytest.mark.parametrize(
    ("changes", "plan", "violation"),
    [
        ({"van": {"max_trips": 1}}, DAY, "makes 2 trips, above the max trips of 1 (van) by 1"),
        ({"pickups": [11, 0, 0]}, DAY, "trip 1 of route 1 carries 11 kg after customer a, above"),
        ({"release_times": 0, "pickups": [7, 0, 0]}, ONE_TRIP, "12 kg after customer a, above"),
        ({"pickups": 6, "depot_capacities": 9}, DAY, "collects 12 kg, above its capacity of 9"),
        ({"release_times": [0, 460, 0]}, DAY, "reaches customer b at 08:05, 5 minutes after"),
        ({"van": {"earliest": 415}}, DAY, "reaches customer a at 07:03, 3 minutes after"),
        ({"van": {"latest": 480}}, DAY, "5 minutes after the vehicle's latest time of 08:00"),
        ({"van": {"max_duration": 70}}, DAY, "lasts 73 minutes, 3 above"),
        ({"allowed_vehicles": ["truck", None, None]}, DAY, "type van, but it allows only truck"),
        ({"allowed_depots": [None, [], None]}, DAY, "b from depot N, but it allows none"),
        ({"skip_costs": inf}, DAY, "customer c is not visited"),
        ({"pickups": [0, 1, 0], "deliveries_first": True}, DAY, "trip 2 of route 1 begins with a"),
    ],
)
def test_each_violation_is_named_once(changes, plan, violation):
    [named] = check(day(**changes), plan).violations
    assert violation in named


def test_deliveries_come_first_on_each_trip(make):
    instance = make(pickups=[0, 1, 0], vehicle_capacity=15, deliveries_first=True)
    assert check(instance, Solution([Route("N", "acb")])).feasible
    [named] = check(instance, Solution([Route("N", "abc")])).violations
    assert named == "route 1 delivers to customer c after a pickup at customer b"


@pytest.mark.parametrize("reloads", [(0,), (2,), (1, 1), (-1,)])
def test_a_reload_that_leaves_a_trip_empty_is_a_violation(reloads):
    plan = Solution([replace(DAY.routes[0], reloads=reloads)])
    assert "leave no trip empty" in check(day(), plan).violations[0]


def test_an_unknown_customer_does_not_shift_the_reloads():
    plan = Solution([Route("N", "zab", "van", reloads=[2])])
    assert check(day(), plan).cost == check(day(), DAY).cost


def test_a_types_own_speed_replaces_the_instances_and_caps_a_table():
    def minutes(**changes):
        return check(worked(**changes), PLAN).schedules[1].duration

    assert (minutes(), minutes(truck={"speed": 60})) == (32, 16)
    assert minutes(van={"speed": 30}, truck={"speed": 120}, speed=None) == 8
    table = {"times": np.full((5, 5), 10)}
    assert [minutes(truck={"speed": s}, **table) for s in (None, 60, 30)] == [20, 20, 32]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pickups": [(1, 2, 3), 0, 0]}, "pickup of customer a must have one amount for each"),
        ({"pickups": [0, -1, 0]}, "pickup of customer b is negative"),
        ({"pickups": [0, 1]}, "pickups has 2 values for 3 customers"),
        ({"allowed_vehicles": [None, "bike", None]}, "customer b use vehicle type bike"),
        ({"allowed_depots": ["N"]}, "for each of the 3 customers"),
        ({"van": {"max_trips": 0}}, "max trips of vehicle type van must be above zero"),
        ({"van": {"max_trips": 1.5}}, "not a whole number"),
        ({"van": {"earliest": 90, "latest": 60}}, "vehicle type van ends at 01:00, before"),
        ({"van": {"speed": 9}, "speed": None}, "vehicle type truck has no speed, though"),
        ({"deliveries_first": "no"}, "must be true or false"),
    ],
)
def test_bad_facts_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        day(**changes)


def test_the_facts_survive_records_pickles_and_the_store(tmp_path):
    instance = day({"speed": 20, "max_trips": inf, "latest": 900}, **ACCESS, deliveries_first=True)
    write_instance(tmp_path / "one.h5", instance)
    copies = read_instance(tmp_path / "one.h5"), pickle.loads(pickle.dumps(instance))
    for copy in (*copies, instance.replace(customers=instance.customers)):
        assert (copy.fingerprint, copy.customers) == (instance.fingerprint, instance.customers)
        assert copy.vehicle_access.tolist() == [[True, False], [True, True], [False, False]]
        assert copy.depot_access.tolist() == [[True, True], [True, False], [True, True]]
    assert worked().customers[2] == Customer("c", (6, 8), (6, 4))


def test_the_fingerprint_knows_access_but_no_names():
    renamed = {"depot_ids": "XY", "allowed_depots": [None, "X", ["X", "Y"]]}
    assert day(**ACCESS).replace(**renamed).fingerprint == day(**ACCESS).fingerprint
    others = (day(allowed_depots=[one, None, None]) for one in (None, [], "N", "S"))
    assert len({instance.fingerprint for instance in others}) == 4


def test_paper_refuses_each_by_name():
    named = "max trips, reload time, vehicle speed, shift end, .*pickup, release time, skip cost, "
    with pytest.raises(InputError, match=named + "allowed vehicles, allowed depots"):
        require_supported(day({"speed": 20, "latest": 900}, **ACCESS))


def test_an_initial_plan_keeps_its_reloads_and_may_skip():
    assert starting_plan(day(), DAY) == DAY
    assert Solution.from_indices(day(), [(0, [0, 1], 0, [1])]) == DAY


def test_scenarios_change_the_facts():
    changes = {"pickup_factor": 2, "skip_cost_factor": 0, "speed": 40, "vehicle_speed_factor": 0.5}
    changes["customers"] = {"a": {"allowed_vehicles": []}, "c": {"allowed_depots": "S"}}
    changed = Scenario("all", changes).applied_to(day(**ACCESS))
    assert changed.pickups.tolist() == [[14, 0], [4, 6], [0, 0]]
    assert changed.skip_costs.tolist() == [inf, inf, 0]
    assert (changed.allowed_vehicles[0], changed.allowed_depots[2]) == (None, ("S",))
    slower = Scenario("jam", {"travel_time_factor": 2}).applied_to(changed)
    assert (slower.speed, slower.vehicle_types[0].speed) == (20, 10)
    with pytest.raises(InputError, match="each vehicle type has its own speed"):
        Scenario("idle", {"speed": 9}).applied_to(changed)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"pickups": [21, 0, 0]}, "customer a has a pickup of 21 kg, above the largest vehicle"),
        ({"pickups": 9, "depot_capacities": [9, 8]}, "total pickup that must be served is 18 kg"),
        (
            {"pickups": [11, 0, 0], "allowed_vehicles": ["van", None, None]},
            "a cannot .* 11 kg is above the capacity of 10 kg of vehicle type van .its allowed",
        ),
        ({"allowed_depots": [None, "S", None], "closed": "S"}, "b cannot be served: no vehicle"),
        ({"release_times": [0, 475, 0]}, "be there before 08:05 .its release time is 07:55"),
        ({"van": {"latest": 400}, "truck": {"count": 0}}, "vehicle type van stops at 06:40"),
        ({"allowed_depots": ["N", "S", None], "max_depots": 1}, "open .N for customer a, S for"),
        (
            {"allowed_depots": ["N", "N", None], "depot_capacities": [8, 99]},
            "allowed depots are among N is 9 kg, but the capacity of those depots is 8 kg",
        ),
        ({"pickups": 1, "deliveries_first": True}, "every trip must begin with a delivery"),
    ],
)
def test_the_reason_for_having_no_plan_is_named(changes, cause):
    with pytest.raises(InputError, match=cause):
        require_servable(day(**changes))


def test_a_vehicle_carries_its_capacity_on_each_trip():
    instance = day({"count": 1, "max_trips": 3}, truck={"count": 0})
    assert usable_capacities(instance).tolist() == [30, 30]


def test_an_optional_customer_that_nothing_can_serve_is_skipped_with_a_note():
    instance = load_instance(day(pickups=[0, 0, 99])).instance
    [note] = instance.notes
    assert note.startswith("skipped, since nothing can serve c: its pickup of 99 kg is above")
    assert load_instance(instance.replace(pickups=0)).notes == ()


def drawn(rng):
    """Return three customers with any of the facts, often at the edge of having a plan."""

    def some(*values):
        return values[rng.integers(1, len(values))] if rng.random() < 0.3 else values[0]

    def ids(names):
        return some(None, names[:1], names[1:])

    customers = [
        Customer(
            *(name, None, some(1, 0, 3), some(0, 2), some(0, 9), some(inf, 9, 14)),
            *(some(0, 2, 3), some(0, 5), some(inf, 1), ids("uv"), ids("NS")),
        )
        for name in "abc"
    ]
    depots = [Depot(d, capacity=some(inf, 2, 3), latest=some(inf, 15)) for d in "NS"]
    kinds = [
        VehicleType(
            *(name, some(3, 2), some(1, 0, 2), ids("NS"), 0, 1, 0, some(inf, 12), some(inf, 9)),
            *(some(2, 1, inf), some(0, 3), some(None, 30, 120), some(0, 4), some(inf, 14)),
        )
        for name in "uv"
    ]
    tables = [rng.choice([1, 2, 3, 9, inf], (5, 5)) for _ in range(2)]
    return Instance(
        **{"customers": customers, "depots": depots, "vehicle_types": kinds, "speed": 60},
        **{"distances": tables[0], "times": some(None, tables[1]), "max_depots": some(None, 1)},
        deliveries_first=some(False, False, True),
    )


def every_plan():
    """Give each order of some customers, with nothing, a reload or a new route between two."""
    yield Solution(())
    for order in (order for size in (1, 2, 3) for order in permutations("abc", size)):
        for gaps in product(["", ",", " "], repeat=len(order) - 1):
            days = "".join(map(str.__add__, order, (*gaps, ""))).split()
            for homes in product(product("NS", "uv"), repeat=len(days)):
                yield Solution(
                    Route(depot, (), kind).with_trips(trips.split(","))
                    for trips, (depot, kind) in zip(days, homes, strict=True)
                )


def feasible(instance, plans):
    routes = {route for plan in plans for route in plan.routes}
    good = {r for r in routes if not any(route_violations(instance, schedule(instance, r)))}
    return [p for p in plans if good.issuperset(p.routes) and check(instance, p).feasible]


@pytest.mark.slow
def test_no_claim_of_having_no_plan_is_false():
    rng, plans, refused, noted = np.random.default_rng(0), set(every_plan()), 0, 0
    for _ in range(150):
        instance = drawn(rng)
        try:
            require_servable(instance)
        except InputError as error:
            refused += 1
            assert feasible(instance, plans) == [], error
            continue
        for note in notes_with_skips(instance):
            noted, name = noted + 1, note.partition(":")[0][-1]
            serving = [p for p in plans if any(name in route.customers for route in p.routes)]
            assert feasible(instance, serving) == [], note
    assert 20 < refused < 130 and noted > 5
