"""Each region of a large plan as a problem of its own, with a share of every limit."""

import math

import numpy as np

from lrp_aaa.algae.hybrid.cells import FIRST_TYPE, split_routes
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.state import Array, Arrays


def subproblems(problem: Problem, state: Arrays, count: int) -> list[tuple[Problem, Array]]:
    """Return each region's problem and its open depots."""
    m, depots, vehicles = problem.scalars["depots"], problem.depots, problem.vehicles
    written, route_of, firsts = split_routes(state["whole"], m)
    regions, homes = state["regions"][: len(firsts)].astype(np.intp), written[firsts]
    is_customer = (written >= m) & (written < problem.scalars["sites"])
    customers, served_by = problem.numbers[written[is_customer]], route_of[is_customer]
    kinds = FIRST_TYPE - written[firsts + 1] if len(vehicles) > 1 else np.zeros_like(firsts)
    (loads, pickups, routes), used = np.zeros((3, count, m)), np.zeros((count, len(vehicles)))
    for sums, amounts in (loads, problem.demands), (pickups, problem.pickups):
        np.add.at(sums, (regions[served_by], homes[served_by]), amounts[customers, 0])
    np.add.at(routes, (regions, homes), 1)
    np.add.at(used, (regions, kinds), 1)
    region_of = _site_regions(problem, customers, regions[served_by])
    first_sizes = np.unique(depots["site"], return_index=True)[1][depots["site"]]
    nearest = np.arange(count)[:, None] == region_of[first_sizes]
    claims = np.where(routes.any(axis=0), routes, nearest)
    shared = np.count_nonzero(claims, axis=0) > 1
    kept = depots["must_open"] | routes.any(axis=0) & (shared | (problem.scalars["min_depots"] > 1))
    # A site that is paid for keeps its size, since regions could not agree on another.
    paid = routes.any(axis=0)
    forced = depots["site_must_open"] & depots["is_cheapest"]
    paid |= forced & ~np.isin(depots["site"], depots["site"][paid])
    kept |= paid & depots["site_must_open"]
    usable = (claims > 0) & (paid | ~np.isin(depots["site"], depots["site"][paid]))
    is_open = (claims > 0) & (kept | (routes > 0))

    # Shares are multiples of this power of two, so that they add up exactly.
    total = problem.demands[:, 0].sum() + problem.pickups[:, 0].sum()
    step = 2.0 ** (max(math.frexp(total)[1], -900) - 52)
    own_depots, own_vehicles = (
        np.repeat(table[None], count, axis=0) for table in (depots, vehicles)
    )
    own_depots["capacity"] = _shares(depots["capacity"], loads, claims, step)
    own_depots["pickup_capacity"] = _shares(depots["capacity"], pickups, claims, step)
    own_depots["room"] = _shares(depots["room"], loads, claims, step)
    own_depots["vehicle_limit"] = _shares(depots["vehicle_limit"], routes, claims, 1) * usable
    own_depots["kinds"] *= usable
    own_depots["must_open"], own_depots["site_must_open"] = is_open & kept, False
    own_vehicles["count"] = _shares(vehicles["count"], used, used + 0.1, 1)
    scalars = np.repeat(np.array([problem.scalars]), count).astype(problem.scalars.dtype)
    scalars["region"], scalars["min_depots"], scalars["surcharged"] = True, 0, False
    members = [problem.customers[region_of[m:] == region] for region in range(count)]
    needed = problem.demands[:, 0] * np.isinf(problem.visits["skip_cost"])
    scalars["customers"] = [len(own) for own in members]
    scalars["total_demand"] = [needed[own].sum() for own in members]
    spare = problem.scalars["max_depots"] - np.count_nonzero(is_open.any(axis=0))
    scalars["max_depots"] = is_open.sum(axis=1) + (spare + np.arange(count)) // count
    return [
        (problem._replace(scalars=s, depots=d, vehicles=v, customers=c), own)
        for s, d, v, c, own in zip(scalars, own_depots, own_vehicles, members, is_open, strict=True)
    ]


def _site_regions(problem: Problem, served: Array, regions: Array) -> Array:
    """Give each site its route's region, or else that of the nearest customer who is served."""
    region_of = np.full(len(problem.sites), -1)
    region_of[served] = regions
    others = np.flatnonzero(region_of < 0)
    near = region_of[problem.neighbours[others]]
    region_of[others] = near[np.arange(len(others)), (near >= 0).argmax(axis=1)].clip(0)
    return region_of


def _shares(limits: Array, used: Array, claims: Array, step: float) -> Array:
    """Give each region what it uses of each limit, and whole steps of the rest by its claim."""
    spare = np.floor((limits - used.sum(axis=0)) / step)
    reached = np.floor(spare * (np.cumsum(claims, axis=0) / np.cumsum(claims, axis=0)[-1]))
    shares: Array = (used + step * np.diff(reached, axis=0, prepend=0)).clip(0)
    return shares
