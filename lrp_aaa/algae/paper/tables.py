"""The problem as the kernels read it, with the prices of what a colony may break."""

import math
from typing import NamedTuple

import numpy as np

from lrp_aaa.algae.paper.cells import LOAD_TOLERANCE, string_length
from lrp_aaa.algae.state import Arrays
from lrp_aaa.problem.distance import cost_matrix
from lrp_aaa.problem.instance import Floats, Instance

_MAX_PENALTY = 1e60  # keeps a size times a fitness finite


class PaperTables(NamedTuple):
    """Arrays by site, depots first, and then the numbers that go with them."""

    arc_costs: Floats
    demands: Floats
    opening_costs: Floats
    depot_capacities: Floats
    vehicle_limits: Floats
    optional: Floats  # 1 for a depot that may stay closed, 0 for one that must open
    vehicle_capacity: float
    vehicle_cost: float
    committed_cost: float  # of the depots that must open
    optional_limit: float  # how many others may open
    penalty: float
    breach_penalty: float  # for each route or depot above a limit

    @staticmethod
    def from_tables(tables: Arrays) -> "PaperTables":
        """Name the arrays that `tabulate` made."""
        return PaperTables._make([tables[name] for name in _ARRAYS] + tables["numbers"].tolist())


_ARRAYS = PaperTables._fields[:6]


def tabulate(instance: Instance, penalty: float | None) -> Arrays:
    """Return a `PaperTables` as plain arrays, which can be shared, and the length of a string."""
    arc_costs = cost_matrix(instance)
    optional = np.array([depot not in instance.must_open for depot in instance.depot_ids], float)
    closed = [depot in instance.closed for depot in instance.depot_ids]
    ceiling = _cost_ceiling(instance, float(arc_costs.max()))
    problem = PaperTables(
        arc_costs=arc_costs,
        demands=np.concatenate([np.zeros(instance.n_depots), instance.demands]),
        opening_costs=instance.opening_costs * optional,
        depot_capacities=instance.depot_capacities.copy(),
        vehicle_limits=np.where(closed, 0, instance.vehicle_limits),
        optional=optional,
        vehicle_capacity=instance.vehicle_capacity * LOAD_TOLERANCE,
        vehicle_cost=instance.vehicle_cost,
        committed_cost=math.fsum(instance.opening_costs[optional == 0]),
        optional_limit=(instance.max_depots or instance.n_depots) - len(instance.must_open),
        penalty=_default_penalty(instance, ceiling) if penalty is None else penalty,
        breach_penalty=ceiling,
    )
    return {name: getattr(problem, name) for name in _ARRAYS} | {
        "numbers": np.array(problem[len(_ARRAYS) :], float),
        "length": np.array([string_length(instance)]),
    }


def _cost_ceiling(instance: Instance, dearest_arc: float) -> float:
    """Return a cost above zero that no plan exceeds."""
    dearest_visit = instance.vehicle_cost + 2 * dearest_arc
    return math.fsum(instance.opening_costs) + instance.n_customers * dearest_visit or 1.0


def _default_penalty(instance: Instance, ceiling: float) -> float:
    """Return the paper's P; where that is 0, price the smallest demand's excess at `ceiling`."""
    capacity = sum(instance.depot_capacities.tolist())
    penalty = 200 * math.fsum(instance.opening_costs) / capacity if capacity else 0.0
    if penalty == 0 and instance.demands.any():
        smallest = float(instance.demands[instance.demands > 0].min())
        penalty = ceiling / smallest / smallest
    return min(penalty, _MAX_PENALTY)
