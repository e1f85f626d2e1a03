import pytest

from lrp_aaa.problem.instance import Instance


@pytest.fixture
def make():
    """Build depots N and S and customers a, b and c, whose distances are whole numbers."""

    def build(**changes):
        arguments = {
            "demands": [4, 5, 6],
            "vehicle_capacity": 10,
            "depot_positions": [(0, 0), (6, 0)],
            "customer_positions": [(0, 4), (3, 4), (6, 8)],
            "depot_ids": "NS",
            "customer_ids": "abc",
            "opening_costs": [100, 200],
            "vehicle_cost": 10,
        }
        return Instance(**arguments | changes)

    return build
