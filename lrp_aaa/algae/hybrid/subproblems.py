"""Each region of a large plan as a problem of its own, with a share of every limit."""

import math

import numpy as np

from lrp_aaa.algae.hybrid.cells import FIRST_TYPE, split_routes
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.algae.state import Array, Arrays


def subproblems(problem: Problem, state: Arrays, count: int) -> list[tuple[Problem, Array]]:
    """Return each region's problem and its open depots."""
    m, depots, vehicles = problem.facts["depots"], problem.depots, problem.vehicles
    written, route_of, firsts = split_routes(state["whole"], m)
    regions, homes = state["regions"][: len(firsts)].astype(np.intp), written[firsts]
    customers, served_by = problem.numbers[written[written >= m]], route_of[written >= m]
    kinds = FIRST_TYPE - written[firsts + 1] if len(vehicles) > 1 else np.zeros_like(firsts)
    loads, routes, used = (
        np.zeros((count, m)),
        np.zeros((count, m)),
        np.zeros((count, len(vehicles))),
    )
    np.add.at(loads, (regions, homes), np.bincount(served_by, problem.demands[customers]))
    np.add.at(routes, (regions, homes), 1)
    np.add.at(used, (regions, kinds), 1)
    # A depot with no route belongs to the region of its nearest customer.
    region_of = np.zeros(len(problem.sites), np.intp)
    region_of[customers] = regions[served_by]
    nearest = np.arange(count)[:, None] == region_of[problem.neighbours[:m, 0]]
    claims = np.where(routes.any(axis=0), routes, nearest)
    shared = np.count_nonzero(claims, axis=0) > 1
    kept = depots["must_open"] | routes.any(axis=0) & (shared | (problem.facts["min_depots"] > 1))
    is_open = (claims > 0) & (kept | (routes > 0))

    # Shares are multiples of this power of two, so that they add up exactly.
    step = 2.0 ** (max(math.frexp(problem.facts["total_demand"])[1], -900) - 52)
    own_depots, own_vehicles = (
        np.repeat(table[None], count, axis=0) for table in (depots, vehicles)
    )
    own_depots["capacity"] = _shares(depots["capacity"], loads, claims, step)
    own_depots["room"] = _shares(depots["room"], loads, claims, step)
    own_depots["vehicle_limit"] = _shares(depots["vehicle_limit"], routes, claims, 1)
    own_depots["kinds"] *= claims > 0
    own_depots["must_open"] = is_open & kept
    own_vehicles["count"] = _shares(vehicles["count"], used, used + 0.1, 1)
    facts = np.repeat(np.array([problem.facts]), count).astype(problem.facts.dtype)
    facts["region"], facts["min_depots"], facts["surcharged"] = True, 0, False
    facts["customers"], facts["total_demand"] = np.bincount(regions[served_by]), loads.sum(axis=1)
    spare = problem.facts["max_depots"] - np.count_nonzero(is_open.any(axis=0))
    facts["max_depots"] = is_open.sum(axis=1) + (spare + np.arange(count)) // count
    own = zip(facts, own_depots, own_vehicles, is_open, strict=True)
    return [(problem._replace(facts=f, depots=d, vehicles=v), o) for f, d, v, o in own]


def _shares(limits: Array, used: Array, claims: Array, step: float) -> Array:
    """Give each region what it uses of each limit, and whole steps of the rest by its claim."""
    spare = np.floor((limits - used.sum(axis=0)) / step)
    reached = np.floor(spare * (np.cumsum(claims, axis=0) / np.cumsum(claims, axis=0)[-1]))
    shares: Array = (used + step * np.diff(reached, axis=0, prepend=0)).clip(0)
    return shares
