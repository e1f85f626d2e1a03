"""Derive all that the search needs to know of an instance."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from lrp_aaa.algae.algorithm import Variant
from lrp_aaa.algae.hybrid.problem.features import VARIANTS, stated_features, variant_of
from lrp_aaa.algae.hybrid.problem.neighbours import clustered_order, nearness, window_clash
from lrp_aaa.algae.hybrid.problem.problem import FEATURES, INDEX, SCALARS
from lrp_aaa.algae.hybrid.problem.records import load_order, records
from lrp_aaa.algae.hybrid.problem.zones import zone_arrays
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.problem.distance import distance_matrix
from lrp_aaa.problem.instance import Floats, Instance

# Where insertions are tried, without and with windows, which rule most of a route's places out.
_BREADTH = ("listed_near", "listed_far", "scanned", "beside")
_BREADTHS = ((8, 6, 30, 10), (0, 1, 6, 20))
_TINY = 5  # customers; random insertions fall with the square of this share
_LONGEST_SUMMED = 1e5  # typical arcs; a running sum over longer ones loses the short ones' digits


def tabulate(instance: Instance, variant: Variant | None = None) -> Arrays:
    """Return the arrays of a `Problem`, and the zones that depot sets are judged by."""
    sites, m = clustered_order(instance), instance.n_depots
    arrays = records(instance, sites) | {
        "has": np.zeros(1, FEATURES),
        "scalars": np.zeros(1, SCALARS),
        "customers": np.arange(m, len(sites), dtype=INDEX),
        "sites": sites.astype(INDEX),
        "numbers": np.append(np.argsort(sites), 0).astype(INDEX),
        "cheapest_depots": np.argsort(instance.opening_costs, kind="stable").astype(INDEX),
    }
    has, scalars = arrays["has"][0], arrays["scalars"][0]
    scalars["variant"] = VARIANTS.index(variant_of(instance) if variant is None else variant)
    for name, value in stated_features(instance).items():
        has[name] = value
    arrays |= _arcs(instance, arrays, has, scalars)
    _set_sizes(instance, arrays, has, scalars)
    _set_scales(instance, arrays, has, scalars)
    zones = zone_arrays(arrays)
    if has["missing_roads"]:
        _shorten_missing_roads(arrays, scalars)
    longest = arrays["lengths"].max()
    has["long_arcs"] = longest > _LONGEST_SUMMED * scalars["arc_length"]
    return arrays | zones


def _arcs(instance: Instance, arrays: Arrays, has: Any, scalars: Any) -> Arrays:
    """Return the matrices and the neighbours. A missing road becomes longer than any route."""
    sites, m = arrays["sites"].astype(np.intp), instance.n_depots
    lengths, none = distance_matrix(instance, sites), np.empty((0, 0))
    scalars["no_road"], minutes = math.inf, none
    if has["times"] and instance.times is not None:
        minutes = np.nan_to_num(instance.times[np.ix_(sites, sites)], copy=False, posinf=0)
        np.fill_diagonal(minutes, 0)
    scalars["to_minutes"] = 1 if minutes.size else arrays["vehicles"]["pace"].min() or 1
    if has["missing_roads"]:
        longest = lengths.max(where=np.isfinite(lengths), initial=0)
        scalars["no_road"] = 4 * len(sites) * (longest or 1)
        np.minimum(lengths, scalars["no_road"], out=lengths)
    tabled = instance.distances is not None or has["missing_roads"]
    has["one_way_costs"] = tabled and not np.array_equal(lengths, lengths.T)
    into, clash = np.ascontiguousarray(lengths.T) if has["one_way_costs"] else lengths, None
    if has["windows"]:
        clash = _clash_as_length(arrays["visits"], lengths, minutes, scalars["to_minutes"], m)
    near = nearness(
        lengths, into, m, clash, _strangeness(arrays, m) if has["access"] else None, tolls=tabled
    )
    scalars["arc_length"] = near.arc_length or np.median(lengths[:m]) or 1
    share = _shortcut_share(lengths, near.neighbours, scalars["arc_length"]) if tabled else 0.0
    has["shared_addresses"], has["shortcuts"] = near.crowded, has["missing_roads"] or share > 0.002
    scalars["roughness"] = min(share / 0.1, 1)
    scalars["in_strings"] = 0.5 if near.crowded or has["shortcuts"] else 0.0
    scalars["at_random"] = min((_TINY / instance.n_customers) ** 2, 0.3)
    return {
        "lengths": lengths,
        "lengths_into": into if has["one_way_costs"] else none,
        "minutes": minutes,
        "neighbours": near.neighbours,
        "spacing": near.spacing,
        "near_depots": near.near_depots,
    }


def _shorten_missing_roads(arrays: Arrays, scalars: Any) -> None:
    """Make them just longer than any road, so that a plan may pass through one at a penalty."""
    longest = arrays["lengths"].max(where=arrays["lengths"] < scalars["no_road"], initial=0)
    scalars["no_road"] = 1.01 * longest or 1
    scalars["arc_length"] = min(scalars["arc_length"], scalars["no_road"])
    for name in "lengths", "lengths_into":
        np.minimum(arrays[name], scalars["no_road"], out=arrays[name])


def _clash_as_length(
    visits: Array, lengths: Floats, minutes: Floats, to_minutes: float, m: int
) -> Callable[[slice], Floats]:
    """Return `window_clash` in the length that is driven in that time."""
    minutes = minutes if minutes.size else lengths
    steps = np.diagonal(lengths, 1), np.diagonal(minutes, 1) * to_minutes
    moving = steps[1] > 0
    speed = np.median(steps[0][moving] / steps[1][moving]) if moving.any() else 0.0
    return lambda rows: speed * window_clash(visits, minutes, to_minutes, m, rows)


def _strangeness(arrays: Arrays, m: int) -> Callable[[slice], Floats]:
    """Return a factor on the ways from sites, for how seldom each can join a customer's route."""
    allowed = [(~arrays[name]).astype(np.float32) for name in ("barred_kinds", "barred_depots")]
    shares = [(rows[m:] / rows[m:].sum(axis=1, keepdims=True).clip(1), rows) for rows in allowed]
    return lambda own: np.prod([rows[own] @ part.T for part, rows in shares], 0).clip(0.01) ** -0.5


def _shortcut_share(lengths: Floats, neighbours: Array, arc: float) -> float:
    """Return how often passing a customer between two of its neighbours saves a whole arc."""
    via, near = np.arange(len(lengths))[:, None], neighbours[:, :12].astype(np.intp)
    detours = lengths[near, via][:, :, None] + lengths[via, near][:, None, :]
    return float((detours + arc < lengths[near[:, :, None], near[:, None, :]]).mean())


def _set_sizes(instance: Instance, arrays: Arrays, has: Any, scalars: Any) -> None:
    m, n, vehicles = instance.n_depots, instance.n_customers, arrays["vehicles"]
    demands, peaks = arrays["demands"][m:, 0], np.maximum(arrays["demands"], arrays["pickups"])[m:]
    fitting = np.searchsorted(
        np.cumsum(np.sort(demands)), arrays["capacities"][:, 0].max(), "right"
    )
    trips = vehicles["max_trips"].max()
    scalars["max_stops"] = min((fitting + 2) * trips, n) + trips - 1
    scalars["depots"], scalars["customers"], scalars["sites"] = m, n, m + n
    for name, value in zip(_BREADTH, _BREADTHS[int(has["windows"])], strict=True):
        scalars[name] = value
    scalars["surcharged"] = not (has["types"] or has["windows"] or has["optional"])
    scalars["min_depots"] = instance.min_depots or 0
    scalars["max_depots"] = min(instance.max_depots or m, len(instance.site_ids))
    optional = ~arrays["depots"]["must_open"] & (instance.opening_costs > 0)
    has["depot_choice"] = m > 1 and (optional.any() or scalars["max_depots"] < m)
    scalars["handling_load"] = load_order(instance).index(instance.handling_load)
    scalars["total_demand"] = demands[np.isinf(arrays["visits"]["skip_cost"][m:])].sum()
    scalars["mean_demand"] = peaks[:, 0].mean() or peaks.max() or 1


def _set_scales(instance: Instance, arrays: Arrays, has: Any, scalars: Any) -> None:
    m, vehicles, visits = instance.n_depots, arrays["vehicles"], arrays["visits"]
    lengths, minutes = arrays["lengths"], arrays["minutes"]
    pace = scalars["least_pace"] = scalars["to_minutes"]
    if minutes.size:
        near = np.arange(len(lengths))[:, None], arrays["neighbours"][:, :11]
        roads = (lengths[near] > 0) & (lengths[near] < scalars["no_road"])
        if (paces := minutes[near][roads] / lengths[near][roads]).size:
            pace, scalars["least_pace"] = np.median(paces), paces.min()
    rates = vehicles["distance_cost"] + vehicles["minute_cost"] * np.maximum(vehicles["pace"], pace)
    handled = (instance.loads + instance.pickups)[:, instance.handling_load]
    fixed = vehicles["fixed_cost"].max() + instance.opening_costs.max()
    fixed += vehicles["minute_cost"].max() * max(visits["earliest"].max(), visits["release"].max())
    fixed += (instance.handling_costs + instance.supply_costs).max() * handled.max()
    scalars["arc"] = scalars["arc_length"] * rates.mean() or fixed / instance.n_customers or 1
    scalars["arc_minutes"] = scalars["arc_length"] * pace + visits["service_time"][m:].mean() or 1
    fixed += instance.skip_costs.max(where=np.isfinite(instance.skip_costs), initial=0)
    scalars["ceiling"] = 4 * (fixed + 10 * lengths.max() * rates.max()) or 1
    scalars["least_fixed_cost"] = vehicles["fixed_cost"].min()
    scalars["least_distance_cost"] = vehicles["distance_cost"].min()
