"""The problem as the kernels read it.

Sites are renumbered so that customers who lie close together are close in memory too.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from lrp_aaa.algae.compiler import inlined
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.problem.distance import cost_matrix, distances_between
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.servable import usable_capacities

NEIGHBOURS = 64
_SLACK = 1 + 2e-11  # inside the checker's tolerance, beyond the rounding of `_on_grid`

DEPOT = np.dtype(
    [
        ("opening_cost", "f8"),
        ("capacity", "f8"),
        ("room", "f8"),  # the capacity, or what its vehicles can carry if that is less
        ("vehicle_limit", "i8"),
        ("must_open", "?"),
    ],
    align=True,
)
FACTS = np.dtype(
    [
        ("depots", "i8"),
        ("customers", "i8"),
        ("max_depots", "i8"),
        ("max_stops", "i8"),
        ("vehicle_capacity", "f8"),
        ("vehicle_cost", "f8"),
        ("total_demand", "f8"),
        ("mean_demand", "f8"),
        ("arc", "f8"),  # a typical arc's cost, the unit of temperatures and penalties
        ("ceiling", "f8"),  # more than any one move can save
        ("symmetric", "?"),
    ],
    align=True,
)


class Problem(NamedTuple):
    """Sites are depots first, then customers."""

    facts: Any  # a FACTS record
    sites: Array  # each site's number in the instance
    numbers: Array  # the inverse
    depots: Array
    demands: Floats  # by site
    costs: Floats  # [from, to]
    costs_into: Floats  # [to, from]
    neighbours: Array  # each site's nearest customers; a customer is its own first
    near_depots: Array  # each site's depots, by the cost of a round trip


@inlined
def any_customer(problem: Problem, rng: Stream) -> int:
    """Draw a customer's site."""
    return int(problem.facts.depots + below(rng, problem.facts.customers))


def bind(tables: Arrays) -> Problem:
    """Group the tables for the kernels."""
    facts = tables["facts"][0]
    return Problem(
        facts,
        tables["sites"],
        tables["numbers"],
        tables["depots"],
        tables["demands"],
        tables["costs"],
        tables["costs" if facts["symmetric"] else "costs_into"],
        tables["neighbours"],
        tables["near_depots"],
    )


def tabulate(instance: Instance) -> Arrays:
    """Derive all that the search needs to know of an instance."""
    m = instance.n_depots
    clusters = _clusters(instance, m + np.arange(instance.n_customers))
    sites = np.concatenate([np.arange(m), *clusters])
    costs = cost_matrix(instance, sites)
    symmetric = instance.distances is None or np.array_equal(costs, costs.T)
    costs_into = costs if symmetric else np.ascontiguousarray(costs.T)
    neighbours, near_depots = _nearest(costs, costs_into, m)
    demands = np.concatenate([np.zeros(m), _on_grid(instance, instance.demands)])[sites]
    facts = _facts(instance, costs, demands, neighbours)
    facts["symmetric"] = symmetric
    return {
        "sites": sites.astype(np.int16),
        "numbers": np.argsort(sites).astype(np.uint16),
        "facts": facts,
        "depots": _depots(instance),
        "demands": demands,
        "costs": costs,
        "costs_into": np.empty((0, 0)) if symmetric else costs_into,
        "neighbours": neighbours,
        "near_depots": near_depots,
        **_zone_tables(facts[0], costs, costs_into, demands),
    }


def _zone_tables(facts: Any, costs: Floats, costs_into: Floats, demands: Floats) -> Arrays:
    """Lump customers into zones, and charge each its share of a full vehicle's round trip."""
    m, n = facts["depots"], facts["customers"]
    zones = min(n, max(100, 3 * m), 1000)
    firsts = np.arange(zones) * n // zones
    shares = np.maximum(demands[m:] / (facts["vehicle_capacity"] or 1), 0.5 / n)
    travel = (costs[:m, m:] + costs_into[:m, m:]) * shares
    return {
        "zone_travel": np.add.reduceat(travel, firsts, axis=1),
        "zone_demands": np.add.reduceat(demands[m:], firsts),
    }


def _clusters(instance: Instance, sites: Array) -> list[Array]:
    """Halve `sites` across their longest extent, again and again."""
    if len(sites) <= 3:
        return [sites]
    one_end = sites[[distances_between(instance, sites[:1], sites).argmax()]]
    from_one = distances_between(instance, one_end, sites)[0]
    from_other = distances_between(instance, sites[[from_one.argmax()]], sites)[0]
    halves = np.array_split(sites[np.argsort(from_one - from_other, kind="stable")], 2)
    return [cluster for half in halves for cluster in _clusters(instance, half)]


def _nearest(costs: Floats, costs_into: Floats, m: int) -> tuple[Array, Array]:
    count = min(NEIGHBOURS, len(costs) - m)
    neighbours = np.empty((len(costs), count), np.uint16)
    near_depots = np.empty((len(costs), m), np.uint16)
    for site in range(len(costs)):
        round_trip = costs[site] + costs_into[site]
        round_trip[site] = -1
        to_customers = round_trip[m:]
        # Ties at the edge are all taken, so that the order never depends on the processor.
        close = np.flatnonzero(to_customers <= np.partition(to_customers, count - 1)[count - 1])
        neighbours[site] = m + close[np.argsort(to_customers[close], kind="stable")[:count]]
        near_depots[site] = np.argsort(round_trip[:m], kind="stable")
    return neighbours, near_depots


def _on_grid(instance: Instance, amounts: Any) -> Any:
    """Round to a grid on which every sum of demands is exact, so that loads never drift."""
    total = math.fsum(instance.demands)
    step = 2.0 ** (max(math.frexp(total)[1], -900) - 52)
    return np.floor(np.minimum(amounts, total * _SLACK) / step) * step


def _depots(instance: Instance) -> Array:
    depots = np.zeros(instance.n_depots, DEPOT)
    depots["opening_cost"] = instance.opening_costs
    depots["capacity"] = _on_grid(instance, instance.depot_capacities * _SLACK)
    depots["room"] = _on_grid(instance, usable_capacities(instance) * _SLACK)
    depots["vehicle_limit"] = np.minimum(instance.vehicle_limits, instance.n_customers)
    depots["must_open"] = [depot in instance.must_open for depot in instance.depot_ids]
    return depots


def _facts(instance: Instance, costs: Floats, demands: Floats, neighbours: Array) -> Array:
    m, n = instance.n_depots, instance.n_customers
    capacity = _on_grid(instance, instance.vehicle_capacity * _SLACK)
    fitting = np.searchsorted(np.cumsum(np.sort(demands[m:])), capacity, side="right")
    fixed = instance.vehicle_cost + instance.opening_costs.max()
    near = np.take_along_axis(costs[m:], neighbours[m:, :11].astype(np.intp), axis=1)
    facts = np.zeros(1, FACTS)
    facts["depots"], facts["customers"] = m, n
    facts["max_depots"] = min(instance.max_depots or m, m)
    facts["max_stops"] = min(fitting + 2, n)
    facts["vehicle_capacity"], facts["vehicle_cost"] = capacity, instance.vehicle_cost
    facts["total_demand"] = demands.sum()
    facts["mean_demand"] = demands.sum() / n or 1
    facts["arc"] = near.mean() or costs.mean() or fixed / n or 1
    facts["ceiling"] = 4 * (fixed + 10 * costs.max()) or 1
    return facts
