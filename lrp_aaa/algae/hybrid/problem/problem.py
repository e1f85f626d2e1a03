"""The arrays that describe a problem to the kernels.

Sites are depots first, then customers. They are renumbered so that customers who lie close
together are close in memory too. A `kind` is the number of a vehicle type.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from lrp_aaa.algae.hybrid.problem.features import VARIANTS, Features, compiled_features
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.jit.compiler import inlined
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.records import CUSTOMER_FIELDS, DEPOT_FIELDS, VEHICLE_FIELDS
from lrp_aaa.problem.instance import Floats

INDEX = np.uint32


def amounts(fields: Iterable[Field]) -> list[Field]:
    """Return the declared fields that reach the kernels as they are, under their own names."""
    return [field for field in fields if field.unit in ("cost", "distance", "minutes", "clock")]


def _record(fields: Iterable[Field], *derived: tuple[str, Any]) -> np.dtype[Any]:
    return np.dtype([*((field.name, "f8") for field in amounts(fields)), *derived], align=True)


VISIT = _record(CUSTOMER_FIELDS, ("phase", "i8"))  # 0 at a depot, 2 if it collects, and else 1
DEPOT = _record(
    DEPOT_FIELDS,
    ("capacity", "f8"),
    ("pickup_capacity", "f8"),
    ("room", "f8"),  # the capacity, or what its vehicles can carry if that is less
    ("vehicle_limit", "i8"),
    ("kinds", "i8"),  # how many vehicle types may leave it
    ("must_open", "?"),
    ("closed", "?"),
    ("site", INDEX),  # the same for all sizes of a site,
    ("next_size", INDEX),  # which form a ring
    ("site_must_open", "?"),  # in any one size
    ("is_cheapest", "?"),  # of its site's sizes that may open, so an idle site is paid for as this
)
VEHICLE = _record(
    VEHICLE_FIELDS,
    ("minute_cost", "f8"),
    ("pace", "f8"),  # the fewest minutes that it takes for a unit of length
    ("max_trips", "i8"),
    ("count", "i8"),
)
SCALARS = np.dtype(
    [
        ("variant", "i8"),  # its place in `VARIANTS`
        ("depots", "i8"),
        ("customers", "i8"),
        ("sites", INDEX),
        ("min_depots", "i8"),
        ("max_depots", "i8"),
        ("max_stops", "i8"),
        ("handling_load", INDEX),
        ("listed_near", "i8"),  # so many neighbours' routes are candidates for a customer,
        ("listed_far", "i8"),  # and so many drawn at random, for the room that near ones lack
        ("scanned", "i8"),  # stops; a longer route is tried only at its ends and its gap,
        ("beside", "i8"),  # and beside so many of a customer's neighbours
        ("total_demand", "f8"),  # of those who must be served
        ("mean_demand", "f8"),
        ("arc", "f8"),  # a typical arc's cost, the unit of frictions and penalties
        ("arc_length", "f8"),
        ("arc_minutes", "f8"),  # with the service that follows it
        ("ceiling", "f8"),  # more than any one move can save
        ("no_road", "f8"),  # the length that stands for it, above that of every road
        ("to_minutes", "f8"),  # what `minutes` are multiplied by
        ("least_pace", "f8"),  # the minutes that a unit of length takes on the fastest arcs
        ("least_fixed_cost", "f8"),  # among the vehicle types
        ("least_distance_cost", "f8"),
        ("in_strings", "f8"),  # the share of the moves that put strings back whole
        ("at_random", "f8"),  # the share that put a customer back at random, and then another
        ("roughness", "f8"),  # from 0 where costs are metric, to 1 where shortcuts abound
        ("surcharged", "?"),  # young colonies may add a cost to each vehicle
        ("region", "?"),  # only some customers take part
    ],
    align=True,
)
FEATURES = np.dtype([(name, "?") for name in Features._fields])


class Problem(NamedTuple):
    """The first load is the one that depots' capacities count."""

    has: Features
    scalars: Any  # a SCALARS record
    depots: Array
    vehicles: Array
    customers: Array  # the sites of those who take part
    sites: Array  # each site's number in the instance
    numbers: Array  # the inverse, and then a depot for the cell of a reload
    kinds_at: Array  # [depot, :kinds]: the vehicle types that may leave it
    homes: Array  # [kind, depot]: whether the type's home lets it leave there
    demands: Floats  # [site, load]
    pickups: Floats
    capacities: Floats  # [kind, load]
    visits: Array  # by site
    barred_kinds: Array  # [site, kind]; empty without rules of access
    barred_depots: Array  # [site, depot]
    spacing: Floats  # by site: its arcs against the typical one, which scales its friction
    neighbours: Array  # each site's nearest customers, and some far ones; itself first
    near_depots: Array  # each site's depots, by the length of a round trip
    cheapest_depots: Array  # by opening cost
    # Only the functions below read these.
    lengths: Floats  # [from, to]
    lengths_into: Floats  # [to, from]
    minutes: Floats  # [from, to]


def bind(arrays: Arrays) -> Problem:
    """Group the arrays for the kernels. An empty matrix stands for `lengths`."""
    named = {name: arrays[name] for name in Problem._fields[2:]}
    named |= {name: named["lengths"] for name in Problem._fields[-2:] if not named[name].size}
    has = dict(zip(Features._fields, arrays["has"][0].tolist(), strict=True))
    scalars = arrays["scalars"][0]
    return Problem(compiled_features(has, VARIANTS[scalars["variant"]]), scalars, **named)


def distances(problem: Problem, origins: Any, targets: Any) -> Floats:
    """Return `distance` for arrays of sites, in Python."""
    return problem.lengths[origins, targets]  # type: ignore[no-any-return]


def travel_times(problem: Problem, origins: Any, targets: Any) -> Floats:
    """Return `travel_time` for arrays of sites, in Python, whatever a type's own speed."""
    return problem.minutes[origins, targets] * problem.scalars["to_minutes"]  # type: ignore[no-any-return]


@inlined
def distance(problem: Problem, origin: int, target: int) -> float:
    """Return the length of a leg. It is quickest for many legs from one origin."""
    return float(problem.lengths[origin, target])


@inlined
def distance_into(problem: Problem, origin: int, target: int) -> float:
    """Return the same. It is quickest for many legs to one target."""
    return float(problem.lengths_into[target, origin])


@inlined
def travel_time(problem: Problem, origin: int, target: int, kind: int) -> float:
    """Return the minutes that a type takes for a leg."""
    minutes = float(problem.minutes[origin, target] * problem.scalars.to_minutes)
    if problem.has.speeds:
        return float(max(minutes, distance(problem, origin, target) * problem.vehicles[kind].pace))
    return minutes


@inlined
def is_reload(problem: Problem, site: int) -> bool:
    """Say whether a stop between a route's ends is a return to its depot."""
    if problem.has.reloads:
        return bool(site < problem.scalars.depots)
    return False


@inlined
def any_customer(problem: Problem, rng: Stream) -> int:
    """Draw a customer's site."""
    return int(problem.customers[below(rng, len(problem.customers))])
