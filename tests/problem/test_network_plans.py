"""Plans with sizes, new sites, plants and days: their costs, their faults, and having none."""

from math import nan

import numpy as np
import pytest

from lrp_aaa import (
    Customer,
    Depot,
    InputError,
    Instance,
    Plant,
    Route,
    Solution,
    VehicleType,
    check,
)
from lrp_aaa.problem.depot_totals import depot_totals
from lrp_aaa.problem.scenario import Scenario
from lrp_aaa.problem.servable import notes_with_skips, require_servable
from tests.problem.test_network import CUSTOMERS, network, week

SMALL, LARGE = "D1 (small)", "D1 (large)"
WEEK = Solution(
    [Route(LARGE, "AB", day="Mon"), Route(LARGE, "A", day="Wed"), Route("D2", "C", day="Wed")]
)


def plan(*routes):
    return Solution([Route(*route) for route in routes])


def test_the_mean_day_pays_for_every_depot_that_any_day_uses():
    instance = network(orders=week(), plants=[Plant("P", (0, 4), 0.5)], vehicle_cost=1)
    verdict = check(instance, WEEK)
    far = 0.5 * np.hypot(10, 4)
    assert verdict.feasible and verdict.open_depots == (LARGE, "D2")
    assert [day.verdict.cost for day in verdict.days] == pytest.approx(
        [27 + 1 + 12 + 2 * 6, 27 + 2 + 16 + 2 * 8 + far * 6]
    )
    assert verdict.costs["supply"] == pytest.approx((28 + far * 6) / 2)
    assert (verdict.opening_cost, verdict.vehicle_cost, verdict.distance) == (27, 1.5, 14)
    assert [(route.day, route.label) for route in verdict.schedules] == [
        *(("Mon", "1"), ("Wed", "1"), ("Wed", "2"))
    ]
    totals = depot_totals(instance, verdict, LARGE)
    assert (totals.load, totals.customers, totals.peak, totals.peak_day) == (7, 1.5, 8, "Wed")
    for day, own in WEEK.by_day().items():
        alone = check(instance.on(day).replace(must_open=verdict.open_depots), own)
        assert alone.cost == verdict.days[instance.day_index[day]].verdict.cost


def test_a_broken_limit_names_its_day():
    lists = [["D1"], None, None, None, None]
    instance = network(orders=week(customer_latest=[nan, nan, nan, nan, 2], allowed_depots=lists))
    stray = [Route("D2", "C", day="Mon"), Route("D2", "C", day="Tue"), Route("D2", "C")]
    assert check(instance, Solution([*WEEK.routes, *stray])).violations == (
        "1 route has the day Tue, which has no orders",
        "1 route has no day",
        "on Mon, customer C is visited, but has no order",
        "on Wed, route 1 reaches customer A at 3, 1 minutes after its latest time of 2",
        "on Wed, route 2 serves customer C from depot D2, but it allows only D1",
    )


def test_an_order_may_be_skipped_at_its_own_price():
    verdict = check(network(orders=week(skip_costs=[9, *[nan] * 4])), Solution(WEEK.routes[:2]))
    assert verdict.feasible and verdict.costs["skipped"] == 4.5 and verdict.skipped == ("C",)


def test_a_site_opens_in_one_size_and_counts_once():
    both = check(network(max_depots=1), plan((SMALL, "A"), (LARGE, "BC")))
    assert both.violations == (f"{SMALL} and {LARGE} are open, but only one size of a site may be",)
    assert "must name its size" in check(network(), plan(("D1", "ABC"))).violations[0]
    at_home = network(vehicle_types=[VehicleType("van", depot="D1")], must_open=["D1"])
    assert check(at_home, plan((LARGE, "ABC"))).feasible


@pytest.mark.parametrize(
    ("rules", "paid"),
    [
        ({"must_open": ["D1"]}, (SMALL, "D2")),
        ({"must_open": ["D1"], "closed": [SMALL]}, (LARGE, "D2")),
        ({"min_depots": 3}, (SMALL, "D2")),
    ],
)
def test_an_idle_site_is_paid_for_in_its_cheapest_size(rules, paid):
    assert check(network(**rules), plan(("D2", "ABC"))).open_depots == paid


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"min_depots": 3}, "3 depots must open, but at most 2 may"),
        ({"depot_capacities": [7, 14, 0]}, r"15, but D1 \(large\) and D2 have a capacity of only"),
        ({"must_open": [SMALL], "closed": ["D2"]}, r"D1 \(small\) has a capacity of only 9"),
        ({"orders": week(), "vehicle_capacity": 7}, "^on Wed, customer A has a demand of 8,.* 7$"),
        ({"orders": week(), "vehicle_capacity": 3}, "^on Mon, .*1 other day be served: Wed$"),
        ({"max_distance": 1, "new_site_cost": 1}, "^customer B cannot be served: the trip"),
        ({"service_times": [0, 0, 9], "max_duration": 8, "new_site_cost": 1}, "from depot at C"),
    ],
)
def test_the_reason_for_having_no_plan(changes, cause):
    with pytest.raises(InputError, match=cause):
        require_servable(network().replace(**changes))


def test_new_sites_reach_their_own_customers_unless_they_are_closed():
    instance = Instance(customers=CUSTOMERS[::2], vehicle_capacity=9, speed=9, new_site_cost=1)
    require_servable(instance.replace(max_distance=1))
    with pytest.raises(InputError, match="customer C cannot be served"):
        require_servable(instance.replace(max_distance=1, must_open=["at A"], max_depots=1))


def test_an_order_that_nothing_can_serve_is_noted_with_its_day():
    instance = network(orders=week(skip_costs=[1] * 5), vehicle_capacity=7)
    assert notes_with_skips(instance)[0].startswith("skipped, since nothing can serve A on Wed: ")


def test_a_scenario_changes_the_orders_and_all_sizes_of_a_site():
    orders = week(customer_latest=[nan, 50, nan, nan, 70], service_times=[2, *[nan] * 4])
    changes = {
        "demand_factor": 2,
        "service_time_factor": 3,
        "customers": {"A": {"latest": 80, "demand": 1}},
        "depots": {"D1": {"opening_cost_factor": 2}, LARGE: {"capacity": 50}},
    }
    changed = Scenario("busy", changes).applied_to(network(orders=orders))
    assert changed.on("Wed").customers == (
        Customer("A", (0, 3), 1, latest=80),
        Customer("C", (10, 5), 12, 6),
    )
    assert changed.on("Mon").customer_latest.tolist() == [80, 50]
    assert changed.depots[1] == Depot(LARGE, (0, 0), 30, 50, size="large")
    assert changed.opening_costs.tolist() == [20, 30, 12]


@pytest.mark.parametrize(
    ("base", "changes", "must_open", "closed"),
    [
        ({"must_open": ["D1"]}, {"close": "D1"}, (), (SMALL, LARGE)),
        ({"must_open": ["D1"]}, {"close": SMALL}, ("D1",), (SMALL,)),
        ({"must_open": [SMALL]}, {"open": LARGE}, (LARGE,), ()),
        ({"closed": ["D1"]}, {"open": "D1"}, ("D1",), ()),
        ({"closed": [SMALL]}, {"open": "D1"}, ("D1",), (SMALL,)),
    ],
)
def test_a_scenario_opens_and_closes_a_site_or_a_size(base, changes, must_open, closed):
    changed = Scenario("what if", changes).applied_to(network(**base))
    assert (changed.must_open, changed.closed) == (must_open, closed)
