"""Sizes, new sites, plants and days, as an instance holds them."""

import pickle
from math import inf, nan

import numpy as np
import pytest

from lrp_aaa import Customer, Depot, InputError, Instance, Orders, Plant, VehicleType
from lrp_aaa.store.hdf5 import read_instance, write_instance

CUSTOMERS = [
    Customer("A", (0, 3), 4, latest=100),
    Customer("B", (4, 0), 5, allowed_depots=["D1"]),
    Customer("C", (10, 5), 6),
]
DEPOTS = [
    Depot("D1", (0, 0), 10, capacity=9, size="small"),
    Depot("D1", (0, 0), 15, size="large"),
    Depot("D2", (10, 0), 12),
]
LINES = {"day": [2, 0, 0, 0, 2], "customer": [2, 1, 0, 1, 0], "demands": [6, 1, 2, 3, 8]}


def network(**changes):
    parts = {"customers": CUSTOMERS, "depots": DEPOTS, "vehicle_capacity": 20, "speed": 60}
    return Instance(**parts | changes)


def week(**fields):
    return Orders(["Mon", "Tue", "Wed"], **LINES | fields)


def test_sizes_are_depots_of_one_site_which_any_list_may_name():
    fleet = [VehicleType("van", depot="D1")]
    instance = network(must_open=["D1"], closed=["D1 (small)"], vehicle_types=fleet)
    assert instance.depot_ids == ("D1 (small)", "D1 (large)", "D2")
    assert (instance.site_ids, instance.depot_sites.tolist()) == (("D1", "D2"), [0, 0, 1])
    assert instance.allowed_depots[1] == network(closed="D1").closed == instance.depot_ids[:2]
    assert instance.must_open == ("D1",) and instance.depots_named["D1"] == (0, 1)
    assert network(must_open=["D1", "D1 (large)"]).must_open == ("D1 (large)",)
    assert instance.replace(depots=instance.depots).fingerprint == instance.fingerprint


def test_new_sites_follow_the_listed_depots_and_share_their_customers_rows():
    table = np.arange(36.0).reshape(6, 6)
    instance = network(distances=table, new_site_cost=7, must_open=["at C"])
    assert instance.depot_ids[3:] == ("at A", "at B", "at C")
    assert instance.opening_costs.tolist() == [10, 15, 12, 7, 7, 7]
    assert instance.distances[4, 6:].tolist() == [table[4, 3], 0, table[4, 5]]
    assert instance.replace(new_site_cost=2).opening_costs.tolist() == [10, 15, 12, 2, 2, 2]
    alone = Instance(customers=CUSTOMERS[2:], vehicle_capacity=9, new_site_cost=0)
    assert alone.depots == (Depot("at C", (10, 5), 0),)


def test_a_depot_is_supplied_by_its_cheapest_plant():
    plants = [Plant("near", (0, 4), 0.5), Plant("far", (10, 30), 0.1)]
    assert network(plants=plants).supply_costs.tolist() == [2, 2, 3]
    listed = network(plants=plants, plant_distances=[[1, 1, inf], [9, 9, 9]])
    assert listed.supply_costs.tolist() == [0.5, 0.5, 0.9]


def test_a_day_has_the_customers_that_order_with_their_lines_added_up():
    lists = [["D2"], None, None, None, None]
    instance = network(orders=week(customer_latest=[nan, 50, nan, nan, 70], allowed_depots=lists))
    assert instance.days == ("Mon", "Wed") and instance.demands.tolist() == [5, 2, 3]
    monday, wednesday = instance.on("Mon"), instance.on(1)
    assert (monday.customer_ids, monday.demands.tolist()) == (("A", "B"), [2, 4])
    assert monday.customer_latest.tolist() == [100, 50] and not monday.days
    assert wednesday.customer_latest.tolist() == [70, inf]
    assert wednesday.allowed_depots == (None, ("D2",))
    assert instance.customers_on("Wed").tolist() == [0, 2]
    sample = instance.replace(orders=instance.orders.of_days([1]))
    assert sample.days == ("Wed",) and sample.on(0).fingerprint == wednesday.fingerprint


def test_keeping_some_depots_narrows_all_that_names_the_others():
    fleet = [VehicleType("van", 9, depot="D1"), VehicleType("truck", 20)]
    orders = week(allowed_depots=[["D1", "D2"], None, None, None, None])
    instance = network(vehicle_types=fleet, orders=orders, new_site_cost=1, closed=["D1"])
    part = instance.keeping(["D2", "at B"])
    assert (part.depot_ids, part.n_new_sites, part.closed) == (("D2", "at B"), 1, ())
    assert part.vehicle_types[0].count == 0 and part.allowed_depots[1] == ()
    assert part.on("Wed").allowed_depots[1] == ("D2",)


def test_everything_is_stored_and_tells_instances_apart(tmp_path):
    extras = {
        "orders": week(pickups=[1, nan, nan, nan, 2], allowed_vehicles=[["1"], *[None] * 4]),
        "plants": [Plant("P", (1, 1), 0.5)],
        "new_site_cost": 3,
        "must_open": ["D1"],
    }
    instance = network(**extras)
    write_instance(tmp_path / "instance.h5", instance)
    for copy in read_instance(tmp_path / "instance.h5"), pickle.loads(pickle.dumps(instance)):
        assert (copy.fingerprint, copy.orders) == (instance.fingerprint, instance.orders)
        assert copy.on("Wed").fingerprint == instance.on("Wed").fingerprint
    others = [network(**extras | {name: None}) for name in extras] + [
        network(**extras | {"orders": week()})
    ]
    assert len({one.fingerprint for one in (instance, *others)}) == 6


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"must_open": ["D1 (small)", "D1 (large)"]}, "sizes of one site"),
        ({"must_open": ["D1"], "closed": ["D1"]}, "both open and closed"),
        ({"depots": [*DEPOTS, Depot("D1", (0, 0))]}, "both with a size and without"),
        ({"depots": [*DEPOTS, DEPOTS[0]]}, r"D1 \(small\) is used 2 times"),
        ({"plants": [Plant("P", (0, 0), 1)], "distances": np.ones((6, 6))}, "from the plants"),
        ({"plants": [Plant("P", None, 1)]}, "plant P has no position"),
        ({"orders": week(demands=[1, 1, 1, -1, 1])}, "demand of customer B on Mon is negative"),
        ({"orders": week(demands=[nan, 1, 1, 1, 1])}, "customer C on Wed is not a number"),
        ({"orders": week(customer_earliest=[0, 0, 0, 0, 101])}, "window of customer A on Wed"),
        ({"orders": week(allowed_depots=[["D9"]] * 5)}, "order use depot D9"),
        ({"orders": week(customer=[3, 1, 0, 1, 0])}, "beyond the 3"),
    ],
)
def test_what_does_not_fit_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        network(**changes)


def test_lines_of_one_order_must_agree():
    with pytest.raises(InputError, match=r"on Mon, .* differ in their latest time"):
        week(customer_latest=[nan, 50, nan, 60, nan])
