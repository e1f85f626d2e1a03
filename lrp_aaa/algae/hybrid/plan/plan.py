"""A colony's routes while it moves, with running totals and a way back from a failed move."""

from typing import Any, NamedTuple

import numpy as np

from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.algae.state import Array
from lrp_aaa.jit.compiler import inlined

NOWHERE = 2**16 - 1

# In a plain problem only the first six are kept up.
ROUTE = np.dtype(
    [
        ("load", "f8"),
        ("size", "i4"),
        ("depot", "u2"),
        ("kind", "u2"),
        ("gap", "i4"),  # the position after which customers were last removed
        ("touched", "?"),
        ("length", "f8"),
        ("duration", "f8"),
        ("lateness", "f8"),
        ("handled", "f8"),
        ("cost", "f8"),  # without the vehicle's fixed cost
        ("overload", "f8"),
        ("overtime", "f8"),  # the lateness, and the duration above its limit
        ("overrange", "f8"),
    ],
    align=True,
)
DEPOT_USE = np.dtype([("load", "f8"), ("vehicles", "i4"), ("open", "?")], align=True)
WEIGHTS = np.dtype(
    [(name, "f8") for name in ("overload", "excess", "extra_vehicles", "overtime", "overrange")]
)
TOTALS = np.dtype(
    [
        ("fixed_cost", "f8"),  # of the open depots and the vehicles
        ("running_cost", "f8"),
        ("overload", "f8"),  # summed over the vehicles
        ("excess", "f8"),  # summed over the depots
        ("extra_vehicles", "i8"),  # above the depots' limits and the types' counts
        ("overtime", "f8"),
        ("overrange", "f8"),
        ("late_routes", "i8"),  # those with overtime; unlike the sums, these counts never drift
        ("far_routes", "i8"),
        ("vehicles", "i8"),
        ("surcharge", "f8"),  # on each vehicle, in the fitness but not in the cost
        ("open_depots", "i8"),
        ("busy_depots", "i8"),  # those with a route, and those that must open
        ("open_room", "f8"),
        ("slots", "i8"),  # rows of `routes` that have been in use
        ("vacant", "i8"),
        ("touched", "i8"),
        ("toggled", "i8"),
        ("removed", "i8"),
        ("listed", "i8"),
        ("keeps_kinds", "?"),  # in this move, no insertion changes a route's type
    ],
    align=True,
)


class Plan(NamedTuple):
    """Routes in numbered slots. A row of `stops` begins and ends with the route's depot."""

    totals: Any  # a TOTALS record
    weights: Any  # a WEIGHTS record: the penalty on a unit of each
    routes: Array  # the last slot is always empty
    stops: Array
    further_loads: Array  # [slot, load]
    route_of: Array  # by site
    position_of: Array
    heads: Array  # by site: the time segment from the route's start up to it
    tails: Array  # and from it to the route's end
    depots: Array  # each depot's part in the plan
    kinds_used: Array
    vacant: Array  # a stack of empty slots
    removed: Array  # a stack of customers who wait to be inserted
    unordered: Array  # room to order them
    keys: Array  # what they are ordered by
    listed: Array  # the routes that they may go into
    is_listed: Array
    focus: Array  # the customers that moves are made around
    # What the move in hand has changed, and how it was before.
    touched: Array
    toggled: Array
    all_totals: Array  # `totals`, its old value, and zeros
    old_routes: Array
    old_stops: Array


def new_plan(problem: Problem) -> Plan:
    """Allocate an empty plan."""
    m, n = int(problem.facts["depots"]), int(problem.facts["customers"])
    slots, width = 2 * n + 3, int(problem.facts["max_stops"]) + 2
    all_totals, visits = np.zeros(3, TOTALS), problem.visits
    alone = np.column_stack(
        [visits["service"], np.zeros(m + n), visits["earliest"], visits["latest"]]
    )
    return Plan(
        totals=all_totals[0],
        weights=np.zeros(1, WEIGHTS)[0],
        routes=np.zeros(slots, ROUTE),
        stops=np.zeros((slots, width), np.uint16),
        further_loads=np.zeros((slots, problem.further_demands.shape[1])),
        route_of=np.zeros(m + n, np.uint16),
        position_of=np.zeros(m + n, np.int16),
        heads=alone.copy(),
        tails=alone.copy(),
        depots=np.zeros(m, DEPOT_USE),
        kinds_used=np.zeros(len(problem.vehicles), np.int64),
        vacant=np.zeros(slots, np.uint16),
        removed=np.zeros(n, np.uint16),
        unordered=np.zeros(n, np.uint16),
        keys=np.zeros(n),
        listed=np.zeros(slots + 1, np.uint16),
        is_listed=np.zeros(slots, np.bool_),
        focus=np.zeros(n, np.uint16),
        touched=np.zeros(slots, np.uint16),
        toggled=np.zeros(4 * m + 4 * slots, np.uint16),
        all_totals=all_totals,
        old_routes=np.zeros(slots, ROUTE),
        old_stops=np.zeros((slots, width), np.uint16),
    )


@inlined
def cost(plan: Plan) -> float:
    """Return what the plan costs."""
    return float(plan.totals.fixed_cost + plan.totals.running_cost)


@inlined
def fitness(plan: Plan) -> float:
    """Return the cost plus the penalties and surcharges."""
    totals, weights = plan.totals, plan.weights
    return float(
        (cost(plan) + totals.surcharge * totals.vehicles)
        + (weights.overload * totals.overload + weights.excess * totals.excess)
        + (weights.overtime * totals.overtime + weights.overrange * totals.overrange)
        + weights.extra_vehicles * totals.extra_vehicles
    )


@inlined
def is_feasible(plan: Plan) -> bool:
    """Say whether every limit is kept."""
    totals = plan.totals
    counted = totals.extra_vehicles + totals.late_routes + totals.far_routes
    return bool(totals.overload + totals.excess + counted == 0)


@inlined
def growth(load: float, change: float, capacity: float) -> float:
    """Return how much the load above `capacity` grows by `change`."""
    return max(load + change, capacity) - max(load, capacity)


@inlined
def list_route(plan: Plan, slot: int) -> None:
    """Make a route a candidate for insertions. It has no branch, as none could be predicted."""
    plan.listed[plan.totals.listed] = slot
    plan.totals.listed += not plan.is_listed[slot]
    plan.is_listed[slot] = True


@inlined
def clear_list(plan: Plan) -> None:
    """Forget the candidate routes."""
    for slot in plan.listed[: plan.totals.listed]:
        plan.is_listed[slot] = False
    plan.totals.listed = 0
