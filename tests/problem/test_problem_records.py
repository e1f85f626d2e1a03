import pickle
from math import inf

import pytest

import lrp_aaa
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import Customer, Depot, VehicleType
from lrp_aaa.problem.instance import Instance
from tests.problem.worked import CUSTOMERS, DEPOTS, TRUCK, VAN, worked

UPHILL = [[abs(i - j) + (i > j) for j in range(5)] for i in range(5)]


def test_records_and_flat_arguments_make_the_same_problem(make):
    instance = Instance(
        customers=[Customer("a", (0, 4), 4), Customer("b", (3, 4), 5), Customer("c", (6, 8), 6)],
        depots=[Depot("N", (0, 0), 100), Depot("S", (6, 0), 200)],
        vehicle_types=[VehicleType("van", capacity=10, fixed_cost=10)],
    )
    assert instance.fingerprint == make().fingerprint
    assert (instance.customers, instance.depots) == (make().customers, make().depots)
    assert (instance.vehicle_capacity, instance.vehicle_cost, instance.used_fields) == (10, 10, ())


def test_records_come_back_as_they_were_given_also_after_pickling():
    instance = pickle.loads(pickle.dumps(worked()))
    assert (list(instance.customers), list(instance.depots)) == (CUSTOMERS, DEPOTS)
    assert instance.vehicle_types == (VAN, TRUCK)
    assert instance.demands.tolist() == [4, 5, 6]
    assert Instance(**instance.arguments()).fingerprint == worked().fingerprint


def test_a_flat_argument_overrides_its_field_in_every_type():
    types = worked(max_duration=90, vehicle_capacity=12).vehicle_types
    assert [(kind.max_duration, kind.capacity) for kind in types] == [(90, (12, 3)), (90, (12, 5))]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"speed": None}, "has hours .* but no travel times; give the speed"),
        ({"speed": 0}, "the speed must be above zero"),
        ({"customer_latest": 410}, "window of customer b ends at 06:50, before it starts at 07:30"),
        ({"service_times": [1, -2, 3]}, "service time of customer b is negative"),
        ({"van": {"capacity": 10}}, "vehicle type van must have one amount for each .* 2 loads"),
        ({"van": {"count": 1.5}}, "count of vehicle type van is 1.5, not a whole number"),
        ({"van": {"depot": "W"}}, "van has the home depot W, but the depots are N, S"),
        ({"van": {"id": "truck"}}, "the vehicle type id truck is used 2 times"),
        ({"vehicle_types": []}, "one or more VehicleType"),
        ({"customers": CUSTOMERS, "demands": [1, 2, 3]}, "give customers or demands, not both"),
        ({"customers": [*CUSTOMERS, Customer("d", demand=(1, 1))]}, "customer d has no position"),
        ({"must_open": ["N"], "closed": ["N"]}, "depot N cannot be both open and closed"),
        ({"times": [[0]]}, "times must have 5 rows and columns"),
    ],
)
def test_bad_records_are_refused_with_their_cause(changes, message):
    with pytest.raises(InputError, match=message):
        worked(**changes)


def test_the_fingerprint_follows_every_new_fact_and_no_annotation():
    changes = [
        *({"van": {name: 7}} for name in ("count", "hour_cost", "max_duration", "max_distance")),
        *({name: 7} for name in ("speed", "service_times", "handling_costs", "depot_earliest")),
        *({name: 1} for name in ("min_depots", "capacity_load", "handling_load")),
        {"van": {"depot": "N"}},
        {"van": {"capacity": (10, 4)}},
        {"demands": [(4, 1), (5, 2), (6, 3)]},
        {"customer_earliest": 0},
        {"customer_latest": inf},
        {"depot_latest": inf},
        {"closed": ["N"]},
        {"times": UPHILL},
        {},
    ]
    assert len({worked(**change).fingerprint for change in changes}) == len(changes)
    renamed = worked({"id": "small"}, notes=["x"], load_names=["t", "l"], clock_times=False)
    assert renamed.fingerprint == worked().fingerprint


@pytest.mark.parametrize(
    ("changes", "released"),
    [
        ({}, "b0cea816f44c8f61"),
        ({"service_times": 0, "max_duration": inf, "closed": []}, "b0cea816f44c8f61"),
        ({"metric": "nearest", "distance_cost": 2.5}, "f79279aca8e0cf92"),
        ({"must_open": ["S"], "max_depots": 1}, "bcde0033fd769331"),
        ({"depot_capacities": [9, 20], "vehicle_limits": 2}, "30498ee1220bb29b"),
        ({"distances": UPHILL}, "367ed91f3d06cbcf"),
    ],
)
def test_a_plain_instance_has_the_fingerprint_that_version_1_0_gave_it(make, changes, released):
    assert make(**changes).fingerprint.startswith(released)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("name", "capacity", "released"),
    [
        ("village", None, "a5c0888ab837c9e7"),
        ("towns", None, "f8e93e667026f3b2"),
        ("tight", None, "ceb52c7b8dccdc57"),
        ("one-way", None, "d4dd303256d07fbf"),
        ("bakery", 60, "4b8eaeadb40296d3"),
    ],
)
def test_an_example_has_the_fingerprint_that_version_1_0_gave_it(name, capacity, released):
    assert lrp_aaa.read(name, vehicle_capacity=capacity).fingerprint.startswith(released)
