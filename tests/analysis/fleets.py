"""A problem with hours and two vehicle types, small enough to work out by hand."""

from lrp_aaa.problem.facts.records import Customer, Depot, VehicleType
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution

FLEET_PLAN = Solution([Route("yard", ["A", "B"], "van"), Route("yard", ["C"], "<truck>")])


def fleet():
    return Instance(
        customers=[
            Customer("A", (30, 0), (100, 0.5), service_time=10, latest=480),
            Customer("B", (30, 40), (200, 1), service_time=20, earliest=540, latest=545),
            Customer("C", (0, -15), (900, 2), latest=420),
        ],
        depots=[Depot("yard", (0, 0), opening_cost=100, earliest=360, handling_cost=0.01)],
        vehicle_types=[
            VehicleType("van", (500, 4), fixed_cost=10, hour_cost=30),
            VehicleType("<truck>", (1000, 9), count=1, fixed_cost=20, distance_cost=2),
        ],
        speed=60,
        load_names=("kg", "m3"),
        units={"distance": "km", "cost": "EUR"},
        clock_times=True,
    )
