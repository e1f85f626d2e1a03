"""Anneal over sets of depots, by their estimates, and shortlist the best.

A depot set is an array with a flag for each depot.
"""

import math
from typing import NamedTuple

from lrp_aaa.algae.buffers import copy
from lrp_aaa.algae.hybrid.depots.estimate import Zones, count_open, estimate
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.state import Array
from lrp_aaa.algae.streams import Stream, below, uniform
from lrp_aaa.jit.compiler import inlined, inner, kernel
from lrp_aaa.jit.references import reference
from lrp_aaa.problem.instance import Floats


class Shortlist(NamedTuple):
    """The best depot sets seen, in no order, and the keys of those that may not enter."""

    depot_sets: Array
    estimates: Floats
    keys: Array
    tried: Array


@kernel
def walk(
    own_problem: Problem,
    own_zones: Zones,
    here: Array,
    there: Array,
    shortlist: Shortlist,
    effort: int,
    temperature: float,
    rng: Stream,
) -> float:
    """Walk on from `here`, and return the estimate that it had.

    At temperature 0, only its neighbours are tried. `there` is room for the next step.
    """
    problem, zones = reference(own_problem), reference(own_zones)
    first, spent = estimate(problem, zones, here, math.inf)
    current, scale = first, temperature * first / max(count_open(here), 1)
    _consider(shortlist, here, current)
    while spent < effort:
        spent += 8 * len(here) + 50
        copy(here, there)
        if not _mutate(problem, there, rng):
            continue
        threshold = current - scale * (1.05 - spent / effort) * math.log(1 - uniform(rng))
        cutoff = max(threshold, shortlist.estimates[_worst(shortlist)])
        value, work = estimate(problem, zones, there, cutoff)
        spent += work + len(shortlist.keys)
        _consider(shortlist, there, value)
        if temperature > 0 and value < threshold:
            current = value
            copy(there, here)
    return first


@kernel
def key_of(depot_set: Array) -> int:
    """Return a hash of a depot set, above zero."""
    return _key(depot_set)


@inlined
def _key(depot_set: Array) -> int:
    key = 1
    for depot, is_open in enumerate(depot_set):
        if is_open:
            key = (key * 1_000_003 + (depot + 1) * 2_654_435_761) % 4_398_046_511_093
    return key + 1


@inner
def _mutate(problem: Problem, depot_set: Array, rng: Stream) -> bool:
    """Close a few depots and open a few, often just enough; say whether the set could serve."""
    last = below(rng, len(depot_set))
    for _ in range((1 + below(rng, 6)) // 2):
        last = _nth_open(depot_set, below(rng, count_open(depot_set)))
        depot_set[last] = problem.depots[last].must_open
    wanted = below(rng, 3)
    for added in range(4):
        if added >= wanted and _could_serve(problem, depot_set):
            break
        choices = min(len(depot_set), 8) if below(rng, 2) else len(depot_set)
        depot = problem.near_depots[last, below(rng, choices)]
        if problem.has.sizes and not problem.depots[depot].closed:
            depot_set[_size_in(problem, depot_set, depot)] = False
        depot_set[depot] = not problem.depots[depot].closed
    return _could_serve(problem, depot_set) and count_open(depot_set) <= problem.scalars.max_depots


@inlined
def _could_serve(problem: Problem, depot_set: Array) -> bool:
    room, vehicles = 0.0, 0
    for depot, limits in enumerate(problem.depots):
        room += limits.room * depot_set[depot]
        vehicles += limits.vehicle_limit * depot_set[depot]
        forced = problem.has.sizes and limits.site_must_open
        if forced and not depot_set[_size_in(problem, depot_set, depot)]:
            return False
    enough = count_open(depot_set) >= problem.scalars.min_depots
    return bool(room >= problem.scalars.total_demand and vehicles > 0 and enough)


@inlined
def _size_in(problem: Problem, depot_set: Array, depot: int) -> int:
    """Return the size of a depot's site that is in the set, or else the depot itself."""
    size = int(problem.depots[depot].next_size)
    while size != depot and not depot_set[size]:
        size = int(problem.depots[size].next_size)
    return size


@inner
def _consider(shortlist: Shortlist, depot_set: Array, value: float) -> None:
    worst = _worst(shortlist)
    if value < shortlist.estimates[worst]:
        key = _key(depot_set)
        if not (_holds(shortlist.keys, key) or _holds(shortlist.tried, key)):
            shortlist.keys[worst], shortlist.estimates[worst] = key, value
            copy(depot_set, shortlist.depot_sets[worst])


@inlined
def _worst(shortlist: Shortlist) -> int:
    worst = 0
    for index, value in enumerate(shortlist.estimates):
        if value > shortlist.estimates[worst]:
            worst = index
    return worst


@inlined
def _holds(keys: Array, key: int) -> bool:
    found = False
    for held in keys:
        found |= held == key
    return found


@inlined
def _nth_open(depot_set: Array, rank: int) -> int:
    for depot, is_open in enumerate(depot_set):
        rank -= is_open
        if rank < 0:
            return depot
    return 0
