"""What serving each zone of customers from each depot would roughly cost.

A customer is charged its share of a vehicle's round trip: the share of the vehicle's load, of
its shift or of its range that the customer takes, whichever is most. The vehicle's fixed cost is
spread over the trips that fit into its day, so a near depot gets more out of it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from lrp_aaa.algae.hybrid.problem.problem import Problem, bind, distances, travel_times
from lrp_aaa.algae.state import Arrays
from lrp_aaa.problem.instance import Floats

REACH = 0.95  # routes that pass a depot on their way make the round trips an overestimate
STEP = 0.5  # typical arcs between two stops of a good route
VIA = 12  # the neighbours by way of which a trip may be shorter


def zone_arrays(arrays: Arrays) -> Arrays:
    """Lump customers into zones; return each one's cost from each depot, or skipped, and demand."""
    problem = bind(arrays)
    m, n = problem.scalars["depots"], problem.scalars["customers"]
    prizes = problem.visits["skip_cost"][m:] / REACH
    costs = np.minimum(_service_costs(problem), prizes)
    served = np.isfinite(costs)
    # Dear enough that any depot is opened rather than leave a customer unserved.
    beyond = 2 * (problem.depots["opening_cost"].max() + costs.max(where=served, initial=0))
    zones = min(n, max(100 if served.all() else 300, 3 * m), 1000)
    firsts, demands = np.arange(zones) * n // zones, problem.demands[m:, 0]
    skipped = np.add.reduceat(prizes, firsts)
    needed = np.add.reduceat(demands * np.isinf(prizes), firsts)
    return {
        "zone_travel": np.add.reduceat(np.where(served, costs, beyond or 1), firsts, axis=1),
        "zone_prizes": skipped,
        "zone_demands": np.where(np.isinf(skipped), needed, np.add.reduceat(demands, firsts)),
    }


def _service_costs(problem: Problem) -> Floats:
    """Return each customer's cost from each depot (a row), with the best type; infinite if none."""
    m, load = problem.scalars["depots"], problem.scalars["handling_load"]
    lengths = _both_ways(problem, distances)
    minutes = _both_ways(problem, travel_times) if problem.has.times else 0 * lengths
    costs = np.full(lengths[0].shape, np.inf)
    for kind, vehicle in enumerate(problem.vehicles):
        usable = problem.homes[kind, :, None] & (vehicle["count"] > 0)
        if problem.has.access:
            usable = usable & ~problem.barred_depots[m:].T & ~problem.barred_kinds[m:, kind]
        own = np.maximum(minutes, lengths * vehicle["pace"]) if problem.has.speeds else minutes
        usable = usable & _in_time(problem, vehicle, *own)
        cost = _cost(problem, kind, lengths.sum(axis=0), own.sum(axis=0))
        costs = np.where(usable, np.minimum(costs, cost), costs)
    handled = (problem.demands + problem.pickups)[m:, load]
    priced: Floats = costs + problem.depots["handling_cost"][:, None] * handled / REACH
    return priced


def _hours(problem: Problem, vehicle: Any) -> tuple[Floats, Floats]:
    depots = problem.visits[: problem.scalars["depots"], None]
    return depots["earliest"].clip(vehicle["earliest"]), depots["latest"].clip(0, vehicle["latest"])


def _in_time(problem: Problem, vehicle: Any, out: Floats, back: Floats) -> Any:
    (opens, closes), customers = _hours(problem, vehicle), problem.visits[len(out) :]
    start = np.maximum(np.maximum(opens, customers["release"]) + out, customers["earliest"])
    return (start <= customers["latest"]) & (start + customers["service_time"] + back <= closes)


def _cost(problem: Problem, kind: int, length: Floats, minutes: Floats) -> Any:
    scalars, vehicle, m = problem.scalars, problem.vehicles[kind], problem.scalars["depots"]
    loads, sizes = np.maximum(problem.demands, problem.pickups)[m:], problem.capacities[kind]
    share = (loads / np.where(sizes > 0, sizes, 1)).max(axis=1).clip(0.5 / scalars["customers"])
    opens, closes = _hours(problem, vehicle)
    shift = np.minimum(vehicle["max_duration"], closes - opens)
    reach = min(vehicle["max_distance"], scalars["no_road"] / 2)
    fits = (
        (share <= 1) & (shift - minutes >= problem.visits["service_time"][m:]) & (length <= reach)
    )
    limits = [(reach, length, STEP * scalars["arc_length"], 0)]
    if problem.has.times:
        limits.append((shift, minutes, scalars["arc_minutes"], vehicle["reload_time"]))
    for limit, way, step, _ in limits:
        share = np.maximum(share, step / np.maximum(limit - way, step))
    trips = vehicle["max_trips"]
    for limit, way, step, pause in limits:
        trips = np.minimum(trips, (limit + pause) / (way + step / share + pause)).clip(1)
    trip = vehicle["distance_cost"] * length + vehicle["minute_cost"] * minutes
    # Where it is the same from every depot, the fixed cost would only blur the differences.
    fixed = vehicle["fixed_cost"] * bool(problem.has.fleet)
    return np.where(fits, (trip + fixed / trips) * share, np.inf)


def _both_ways(problem: Problem, legs: Callable[[Problem, Any, Any], Floats]) -> Floats:
    """Return the ways from each depot to each customer, and the ways back."""
    out = _shortest(problem, lambda origins, targets: legs(problem, origins, targets))
    return np.array(
        [out, _shortest(problem, lambda origins, targets: legs(problem, targets, origins))]
    )


def _shortest(problem: Problem, legs: Callable[[Any, Any], Floats]) -> Floats:
    """Return the way from each depot to each customer, through other customers if that is less."""
    m, sites = problem.scalars["depots"], np.arange(len(problem.sites))
    ways = legs(sites[:m, None], sites)
    if problem.has.shortcuts:
        near = problem.neighbours[:, :VIA].T.astype(np.intp)
        for via in near[:, :m]:
            np.minimum(ways, legs(sites[:m], via)[:, None] + legs(via[:, None], sites), out=ways)
        for via in [*near] * 3:
            np.minimum(ways, ways[:, via] + legs(via, sites), out=ways)
    return ways[:, m:]
