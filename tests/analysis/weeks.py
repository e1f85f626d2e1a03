"""Two days from a site with sizes and a new site, worked out by hand. A km takes a minute.

The depots cost 1,500 + 700. On 2 March one route drives 120 km, and B's order is skipped for 30.
On 4 March two routes drive 60 and 20 km. A km costs 10, so the days cost 3,430 and 3,000.
"""

from math import nan

from lrp_aaa import Customer, Depot, Instance, Orders, Route, Solution

FIRST, SECOND, LARGE = "2026-03-02", "2026-03-04", "North (large)"
WEEK = Solution(
    [
        Route(LARGE, ["A", "C"], day=FIRST),
        Route(LARGE, ["A"], day=SECOND),
        Route("at D", ["D", "E"], day=SECOND),
    ]
)


def week(**changes):
    points = [(0, 30), (0, 90), (40, 0), (100, 0), (110, 0)]
    arguments = {
        "customers": [Customer(name, point) for name, point in zip("ABCDE", points, strict=True)],
        "depots": [
            Depot("North", (0, 0), 1000, capacity=2000, size="small"),
            Depot("North", (0, 0), 1500, capacity=4000, size="large"),
            Depot("South", (50, -40), 900, capacity=2000, size="small"),
            Depot("South", (50, -40), 990, capacity=3000, size="large"),
        ],
        "orders": Orders(
            [FIRST, SECOND],
            day=[0, 0, 0, 1, 1, 1],
            customer=[0, 1, 2, 0, 3, 4],
            demands=[1000, 10, 2000, 1500, 1200, 1100],
            skip_costs=[nan, 30, nan, nan, nan, nan],
        ),
        "new_site_cost": 700,
        "vehicle_capacity": 3000,
        "distance_cost": 10,
        "speed": 60,
        "units": {"cost": "EUR", "distance": "km"},
        "source_format": "tables",
    }
    return Instance(**arguments | changes)
