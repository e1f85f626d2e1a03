"""The arrays that describe a problem to the kernels.

Sites are depots first, then customers. They are renumbered so that customers who lie close
together are close in memory too. A `kind` is the number of a vehicle type.
"""

from typing import Any, NamedTuple

import numpy as np

from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.algae.streams import Stream, below
from lrp_aaa.jit.compiler import inlined
from lrp_aaa.problem.instance import Floats

DEPOT = np.dtype(
    [
        ("opening_cost", "f8"),
        ("handling_cost", "f8"),
        ("capacity", "f8"),
        ("room", "f8"),  # the capacity, or what its vehicles can carry if that is less
        ("vehicle_limit", "i8"),
        ("kinds", "i8"),  # how many vehicle types may leave it
        ("must_open", "?"),
        ("closed", "?"),
    ],
    align=True,
)
VEHICLE = np.dtype(
    [
        ("capacity", "f8"),
        ("fixed_cost", "f8"),
        ("distance_cost", "f8"),
        ("minute_cost", "f8"),
        ("max_duration", "f8"),
        ("max_distance", "f8"),
        ("count", "i8"),
        ("depot", "i8"),  # its home, or -1
    ],
    align=True,
)
VISIT = np.dtype([("service", "f8"), ("earliest", "f8"), ("latest", "f8"), ("handled", "f8")])
FACTS = np.dtype(
    [
        ("depots", "i8"),
        ("customers", "i8"),
        ("min_depots", "i8"),
        ("max_depots", "i8"),
        ("max_stops", "i8"),
        ("listed_near", "i8"),  # so many neighbours' routes are candidates for a customer,
        ("listed_far", "i8"),  # and so many drawn at random, for the room that near ones lack
        ("scanned", "i8"),  # stops; a longer route is tried only at its ends and its gap,
        ("beside", "i8"),  # and beside so many of a customer's neighbours
        ("total_demand", "f8"),
        ("mean_demand", "f8"),
        ("arc", "f8"),  # a typical arc's cost, the unit of frictions and penalties
        ("arc_length", "f8"),
        ("arc_minutes", "f8"),  # with the service that follows it
        ("ceiling", "f8"),  # more than any one move can save
        ("no_road", "f8"),  # the length that stands for it, above every vehicle's max distance
        ("to_minutes", "f8"),  # what `minutes` are multiplied by
        ("least_pace", "f8"),  # the minutes that a unit of length takes on the fastest arcs
        ("least_fixed_cost", "f8"),  # among the vehicle types
        ("least_distance_cost", "f8"),
        ("in_strings", "f8"),  # the share of the moves that put strings back whole
        ("roughness", "f8"),  # from 0 where costs are metric, to 1 where shortcuts abound
        ("plain", "?"),  # one vehicle type and one load, and a route costs only its length
        ("timed", "?"),
        ("windows", "?"),
        ("symmetric", "?"),
        ("shortcuts", "?"),  # a detour can be much shorter than the direct way
        ("crowded", "?"),  # many customers share an address
        ("chooses_depots", "?"),  # opening all of them is not plainly the best
        ("surcharged", "?"),  # young colonies may add a cost to each vehicle
        ("region", "?"),  # only some customers take part
    ],
    align=True,
)


class Problem(NamedTuple):
    """The load that depots' capacities count is `demands`; any others are further loads."""

    facts: Any  # a FACTS record
    depots: Array
    vehicles: Array
    sites: Array  # each site's number in the instance
    numbers: Array  # the inverse
    kinds_at: Array  # [depot, :kinds]: the vehicle types that may leave it
    demands: Floats  # by site
    further_demands: Floats  # [site, load]
    further_capacities: Floats  # [kind, load]
    visits: Array  # by site
    spacing: Floats  # by site: its arcs against the typical one, which scales its friction
    neighbours: Array  # each site's nearest customers, and some far ones; itself first
    near_depots: Array  # each site's depots, by the length of a round trip
    cheapest_depots: Array  # by opening cost
    lengths: Floats  # [from, to]
    lengths_into: Floats  # [to, from]
    minutes: Floats  # [from, to]


@inlined
def any_customer(problem: Problem, rng: Stream) -> int:
    """Draw a customer's site."""
    return int(problem.facts.depots + below(rng, problem.facts.customers))


def bind(tables: Arrays) -> Problem:
    """Group the tables for the kernels. An empty matrix stands for `lengths`."""
    arrays = {name: tables[name] for name in Problem._fields}
    same = {name: arrays["lengths"] for name in Problem._fields[-2:] if not arrays[name].size}
    return Problem(**arrays | same | {"facts": tables["facts"][0]})
