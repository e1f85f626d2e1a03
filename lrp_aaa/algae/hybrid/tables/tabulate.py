"""Derive all that the search needs to know of an instance."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from lrp_aaa.algae.hybrid.tables.neighbours import clustered_order, nearness, window_clash
from lrp_aaa.algae.hybrid.tables.problem import DEPOT, FACTS, VEHICLE, VISIT
from lrp_aaa.algae.hybrid.tables.zones import zone_tables
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.problem.distance import distance_matrix
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.servable import allowed_departures, route_limits, usable_capacities

# Where insertions are tried, without and with windows, which rule most of a route's places out.
_BREADTH = ("listed_near", "listed_far", "scanned", "beside")
_BREADTHS = ((8, 6, 30, 10), (0, 1, 6, 20))
_SLACK = 1 + 2e-11  # inside the checker's tolerance, beyond the kernels' rounding
_LONGEST_SUMMED = 1e5  # typical arcs; a running sum over longer ones loses the short ones' digits


def tabulate(instance: Instance) -> Arrays:
    """Return the arrays of a `Problem`, and the zones that depot sets are judged by."""
    sites, facts = clustered_order(instance), np.zeros(1, FACTS)
    allowed = allowed_departures(instance)
    tables = {
        "facts": facts,
        "sites": sites.astype(np.int16),
        "numbers": np.argsort(sites).astype(np.uint16),
        "kinds_at": np.argsort(~allowed.T, axis=1, kind="stable").astype(np.uint16, order="C"),
        "cheapest_depots": np.argsort(instance.opening_costs, kind="stable").astype(np.uint16),
        "visits": _visits(instance)[sites],
        "depots": _depots(instance, allowed),
    }
    tables |= _arcs(instance, sites, tables["visits"], facts[0])
    tables |= _loads(instance, sites)
    tables["vehicles"] = _vehicles(instance, facts[0]["no_road"])
    _set_sizes(instance, tables, facts[0])
    _set_scales(instance, tables, facts[0])
    return tables | zone_tables(tables)


def _arcs(instance: Instance, sites: Array, visits: Array, facts: Any) -> Arrays:
    """Return the matrices and the neighbours. A missing road becomes a length beyond all limits."""
    lengths, none = distance_matrix(instance, sites), np.empty((0, 0))
    facts["no_road"], minutes = math.inf, none
    facts["timed"] = any(field.needs_times for field in instance.used_fields)
    if facts["timed"] and instance.times is not None:
        minutes = np.nan_to_num(instance.times[np.ix_(sites, sites)], copy=False, posinf=0)
        np.fill_diagonal(minutes, 0)
    facts["to_minutes"] = 1 if minutes.size else 60 / (instance.speed or 60)
    if instance.has_missing_roads:
        longest = lengths.max(where=np.isfinite(lengths), initial=0)
        facts["no_road"] = 4 * len(sites) * (longest or 1)
        np.minimum(lengths, facts["no_road"], out=lengths)
    tabled = instance.distances is not None or instance.has_missing_roads
    facts["symmetric"] = not tabled or np.array_equal(lengths, lengths.T)
    into = lengths if facts["symmetric"] else np.ascontiguousarray(lengths.T)
    m, clash = instance.n_depots, None
    facts["windows"] = visits["earliest"][m:].any() or np.isfinite(visits["latest"][m:]).any()
    if facts["windows"]:
        clash = _clash_as_length(visits, lengths, minutes, facts["to_minutes"], m)
    near = nearness(lengths, into, m, clash, tolls=tabled)
    facts["arc_length"] = near.arc_length or np.median(lengths[: instance.n_depots]) or 1
    facts["crowded"] = near.crowded
    share = _shortcut_share(lengths, near.neighbours, facts["arc_length"]) if tabled else 0.0
    facts["shortcuts"] = instance.has_missing_roads or share > 0.002
    facts["roughness"] = min(share / 0.1, 1)
    facts["in_strings"] = 0.5 if facts["crowded"] or facts["shortcuts"] else 0.0
    return {
        "lengths": lengths,
        "lengths_into": none if facts["symmetric"] else into,
        "minutes": minutes,
        "neighbours": near.neighbours,
        "spacing": near.spacing,
        "near_depots": near.near_depots,
    }


def _clash_as_length(
    visits: Array, lengths: Floats, minutes: Floats, to_minutes: float, m: int
) -> Callable[[int], Floats]:
    """Return `window_clash` in the length that is driven in that time."""
    minutes = minutes if minutes.size else lengths
    steps = np.diagonal(lengths, 1), np.diagonal(minutes, 1) * to_minutes
    moving = steps[1] > 0
    speed = np.median(steps[0][moving] / steps[1][moving]) if moving.any() else 0.0
    return lambda site: speed * window_clash(visits, minutes, to_minutes, m, site)


def _shortcut_share(lengths: Floats, neighbours: Array, arc: float) -> float:
    """Return how often passing a customer between two of its neighbours saves a whole arc."""
    via, near = np.arange(len(lengths))[:, None], neighbours[:, :12].astype(np.intp)
    detours = lengths[near, via][:, :, None] + lengths[via, near][:, None, :]
    return float((detours + arc < lengths[near[:, :, None], near[:, None, :]]).mean())


def _visits(instance: Instance) -> Array:
    m = instance.n_depots
    visits = np.zeros(m + instance.n_customers, VISIT)
    visits["earliest"] = [*instance.depot_earliest, *instance.customer_earliest]
    visits["latest"] = np.array([*instance.depot_latest, *instance.customer_latest]) * _SLACK
    visits["service"][m:] = instance.service_times
    visits["handled"][m:] = instance.loads[:, instance.handling_load]
    return visits


def _on_grid(instance: Instance, load: int, amounts: Any) -> Any:
    """Round to a grid on which every sum of demands is exact, so that loads never drift."""
    total = math.fsum(instance.loads[:, load])
    step = 2.0 ** (max(math.frexp(total)[1], -900) - 52)
    return np.floor(np.minimum(amounts, total * _SLACK) / step) * step


def _capacities(instance: Instance, load: int) -> Any:
    sizes = np.array([kind.capacities[load] for kind in instance.vehicle_types])
    return _on_grid(instance, load, sizes * _SLACK)


def _loads(instance: Instance, sites: Array) -> Arrays:
    """Return the demands, with further loads scaled to the first so that one penalty suits all."""
    m, main = instance.n_depots, instance.capacity_load
    demands = np.zeros((len(sites), instance.n_loads))
    capacities = np.zeros((len(instance.vehicle_types), instance.n_loads))
    exponents = np.frexp(instance.loads.mean(axis=0))[1]
    for load in range(instance.n_loads):
        scale = 2.0 ** float(exponents[main] - exponents[load])
        demands[m:, load] = scale * _on_grid(instance, load, instance.loads[:, load])
        capacities[:, load] = scale * _capacities(instance, load)
    return {
        "demands": demands[sites, main],
        "further_demands": np.ascontiguousarray(np.delete(demands[sites], main, axis=1)),
        "further_capacities": np.ascontiguousarray(np.delete(capacities, main, axis=1)),
    }


def _depots(instance: Instance, allowed: Array) -> Array:
    depots, load = np.zeros(instance.n_depots, DEPOT), instance.capacity_load
    depots["opening_cost"], depots["handling_cost"] = (
        instance.opening_costs,
        instance.handling_costs,
    )
    depots["capacity"] = _on_grid(instance, load, instance.depot_capacities * _SLACK)
    depots["room"] = _on_grid(instance, load, usable_capacities(instance) * _SLACK)
    depots["vehicle_limit"] = np.minimum(route_limits(instance), instance.n_customers)
    depots["kinds"] = allowed.sum(axis=0)
    depots["must_open"] = [depot in instance.must_open for depot in instance.depot_ids]
    depots["closed"] = [depot in instance.closed for depot in instance.depot_ids]
    return depots


def _vehicles(instance: Instance, no_road: float) -> Array:
    vehicles = np.zeros(len(instance.vehicle_types), VEHICLE)
    vehicles["capacity"] = _capacities(instance, instance.capacity_load)
    for row, kind in zip(vehicles, instance.vehicle_types, strict=True):
        row["fixed_cost"], row["distance_cost"] = kind.fixed_cost, kind.distance_cost
        row["minute_cost"], row["max_duration"] = kind.hour_cost / 60, kind.max_duration * _SLACK
        row["max_distance"] = min(kind.max_distance * _SLACK, no_road / 2)
        row["count"] = min(kind.count, instance.n_customers)
        row["depot"] = -1 if kind.depot is None else instance.depot_index[kind.depot]
    return vehicles


def _set_sizes(instance: Instance, tables: Arrays, facts: Any) -> None:
    m, n = instance.n_depots, instance.n_customers
    demands, vehicles = tables["demands"][m:], tables["vehicles"]
    fitting = np.searchsorted(np.cumsum(np.sort(demands)), vehicles["capacity"].max(), "right")
    facts["depots"], facts["customers"], facts["max_stops"] = m, n, min(fitting + 2, n)
    for name, value in zip(_BREADTH, _BREADTHS[int(facts["windows"])], strict=True):
        facts[name] = value
    facts["surcharged"] = len(vehicles) == 1 and not facts["windows"]
    facts["min_depots"] = instance.min_depots or 0
    facts["max_depots"] = min(instance.max_depots or m, m)
    optional = ~tables["depots"]["must_open"] & (instance.opening_costs > 0)
    facts["chooses_depots"] = m > 1 and (optional.any() or facts["max_depots"] < m)
    facts["total_demand"] = demands.sum()
    facts["mean_demand"] = demands.mean() or tables["further_demands"].max(initial=0) or 1


def _set_scales(instance: Instance, tables: Arrays, facts: Any) -> None:
    m, vehicles, lengths = instance.n_depots, tables["vehicles"], tables["lengths"]
    longest, service = lengths.max(), tables["visits"]["service"][m:].mean()
    pace = facts["least_pace"] = facts["to_minutes"]
    if tables["minutes"].size:
        near = np.arange(len(lengths))[:, None], tables["neighbours"][:, :11]
        pace = np.median(tables["minutes"][near]) / (np.median(lengths[near]) or 1)
        paces = tables["minutes"][near] / np.where(lengths[near] > 0, lengths[near], np.nan)
        facts["least_pace"] = np.nanmin(paces, initial=pace)
    rates = vehicles["distance_cost"] + vehicles["minute_cost"] * pace
    fixed = vehicles["fixed_cost"].max() + instance.opening_costs.max()
    fixed += (vehicles["minute_cost"] * tables["visits"]["earliest"].max()).max()
    fixed += instance.handling_costs.max() * tables["visits"]["handled"].max()
    facts["arc"] = facts["arc_length"] * rates.mean() or fixed / instance.n_customers or 1
    facts["arc_minutes"] = facts["arc_length"] * pace + service or 1
    facts["ceiling"] = 4 * (fixed + 10 * longest * rates.max()) or 1
    facts["least_fixed_cost"] = vehicles["fixed_cost"].min()
    facts["least_distance_cost"] = vehicles["distance_cost"].min()
    facts["plain"] = not (
        facts["timed"]
        or len(vehicles) + instance.n_loads > 2
        or instance.handling_costs.any()
        or np.isfinite(vehicles["max_distance"]).any()
        or longest > _LONGEST_SUMMED * facts["arc_length"]
    )
