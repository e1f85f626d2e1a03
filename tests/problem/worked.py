"""A problem with every feature, small enough to work out by hand. A km takes two minutes.

The van drives 4, 3 and 5 km. Leaving at 06:52, it starts at a at 07:00, the end of a's window,
reaches b at 07:11, waits 19 minutes and is back at 07:50. The truck drives 8 km and back.
"""

from dataclasses import replace
from math import inf

from lrp_aaa.problem.facts.records import Customer, Depot, VehicleType
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution

CUSTOMERS = [
    Customer("a", (0, 4), demand=(4, 1), service_time=5, earliest=400, latest=420),
    Customer("b", (3, 4), demand=(5, 2), service_time=10, earliest=450, latest=480),
    Customer("c", (6, 8), demand=(6, 4)),
]
DEPOTS = [
    Depot("N", (0, 0), opening_cost=100, earliest=360, latest=600, handling_cost=0.5),
    Depot("S", (6, 0), opening_cost=200, earliest=360),
]
VAN = VehicleType("van", capacity=(10, 3), fixed_cost=10, hour_cost=30)
TRUCK = VehicleType("truck", (20, 5), count=1, fixed_cost=25, distance_cost=2, hour_cost=60)
PLAN = Solution((Route("N", ("a", "b"), "van"), Route("S", ("c",), "truck")))


# The van leaves at 06:52 as before, and is back from a at 07:13. It waits for b's goods until
# 07:20, loads until 07:35, is at b from 07:45 to 07:55, and is back at 08:05. Nobody goes to c.
DAY = Solution((Route("N", ("a", "b"), "van", reloads=(1,)),))


def day(van=None, **changes):
    """Build it with pickups, trips, a release time and an optional customer."""
    facts = {"pickups": [(7, 0), (2, 3), 0], "release_times": [0, 440, 0]}
    facts["skip_costs"] = [inf, inf, 33]
    return worked({"max_trips": 2, "reload_time": 15} | (van or {}), **facts | changes)


def worked(van=None, truck=None, **changes):
    """Build it. `van` and `truck` change fields of the types, and the rest flat arguments."""
    return Instance(
        customers=CUSTOMERS,
        depots=DEPOTS,
        vehicle_types=[replace(VAN, **van or {}), replace(TRUCK, **truck or {})],
        speed=30,
        load_names=("kg", "m3"),
        clock_times=True,
    ).replace(**changes)
