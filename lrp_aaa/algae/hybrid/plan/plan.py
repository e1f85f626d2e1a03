"""A colony's routes while it moves, with running totals and a way back from a failed move."""

from typing import Any, NamedTuple

import numpy as np

from lrp_aaa.algae.hybrid.problem.problem import INDEX, Problem
from lrp_aaa.algae.state import Array
from lrp_aaa.jit.compiler import inlined
from lrp_aaa.problem.instance import Floats

# In `route_of`, for a customer who is on no route.
SKIPPED, WAITING = 2**31 - 2, 2**31 - 1
# The limits that may be broken at a price. Rules are counted: those of access, of roads, of
# deliveries before pickups, and of the number of trips.
LOAD, TIME, DISTANCE, RULES, DEPOT_LOAD, VEHICLES = range(6)
LIMITS, ROUTE_LIMITS = 6, 4

ROUTE = np.dtype(
    [
        ("size", "i4"),  # its stops between leaving and coming back, with the reloads
        ("depot", INDEX),
        ("kind", INDEX),
        ("gap", "i4"),  # the position after which customers were last removed
        ("touched", "?"),
        ("reloads", "i2"),
        ("barred", "i4"),  # the stops and legs that break a rule
        ("length", "f8"),
        ("cost", "f8"),
        ("excess", "f8", ROUTE_LIMITS),
        ("duration", "f8"),
        ("lateness", "f8"),
        ("delivered", "f8"),  # as booked at its depot
        ("collected", "f8"),
        ("handled", "f8"),
    ],
    align=True,
)
DEPOT_USE = np.dtype(
    [("delivered", "f8"), ("collected", "f8"), ("vehicles", "i4"), ("open", "?")], align=True
)
TOTALS = np.dtype(
    [
        ("opening_cost", "f8"),
        ("route_cost", "f8"),
        ("handling_cost", "f8"),
        ("skip_cost", "f8"),
        ("excess", "f8", LIMITS),
        ("violations", "i4", ROUTE_LIMITS),  # routes with an excess; unlike sums, these never drift
        ("vehicles", "i8"),
        ("surcharge", "f8"),  # on each vehicle, in the fitness but not in the cost
        ("premium", "f8"),  # the same on skipping, as a share of its cost
        ("open_depots", "i8"),
        ("busy_depots", "i8"),  # those with a route, and those that must open
        ("open_room", "f8"),
        # How much of the plan's arrays of these names is in use.
        *((name, "i8") for name in ("slots", "vacant", "removed", "listed")),
        *((name, "i8") for name in ("touched", "old_stops", "toggled", "taken_up")),
    ],
    align=True,
)
MOVE = np.dtype(
    [
        ("centre", "i8"),  # the site around which it is made
        ("removals", "f8"),  # customers, on average
        ("bound", "f8"),  # the fitness from which it is not kept
        ("discount", "f8"),  # an optional customer is served at a loss of up to this
        ("in_strings", "?"),  # removed strings go back whole
        ("keeps_kinds", "?"),  # no insertion changes a route's type
    ],
    align=True,
)


class Plan(NamedTuple):
    """Routes in numbered slots.

    A stop is a position in a route, and refers to a site. The first and the last refer to the
    route's depot, and so does each reload between them. Kernels add 0 to a narrow number that goes
    into a tuple, since numba's `int` would not widen it.
    """

    totals: Any  # a TOTALS record
    move: Any  # a MOVE record
    weights: Floats  # by limit: the penalty on a unit of excess
    routes: Array  # the last slot is always empty
    stops: Array  # [slot, position]: the site
    legs: Floats  # [slot, position]: the length to the next stop, which is slow to look up
    leg_times: Floats
    route_of: Array  # by customer
    position_of: Array
    trip_of: Array  # the first customer of its trip
    # The states of stretches of routes, in the rows of `rows.py`.
    delivered: Floats  # [row, load]
    collected: Floats
    peaks: Floats
    times: Floats  # [row, :4]
    releases: Floats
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
    taken_up: Array
    all_totals: Array  # `totals`, its old value, and zeros
    old_routes: Array
    old_stops: Array  # of one touched route after the other
    old_legs: Floats  # [stop, 2]: the length and the time


def new_plan(problem: Problem) -> Plan:
    """Allocate an empty plan."""
    m, n = int(problem.scalars["depots"]), int(problem.scalars["customers"])
    slots, stops = 2 * n + 8, 2 * n + 8
    positions = slots, int(problem.scalars["max_stops"]) + 3
    all_totals, visits = np.zeros(3, TOTALS), problem.visits
    times = np.column_stack(
        [visits["service_time"], np.zeros(m + n), visits["earliest"], visits["latest"]]
    )

    def rows(alone: Floats) -> Floats:
        return np.concatenate([alone] * 3 + [np.zeros((2 + 2 * slots, *alone.shape[1:]))])

    return Plan(
        totals=all_totals[0],
        move=np.zeros(1, MOVE)[0],
        weights=np.zeros(LIMITS),
        routes=np.zeros(slots, ROUTE),
        stops=np.zeros(positions, INDEX),
        legs=np.zeros(positions),
        leg_times=np.zeros(positions if problem.has.times else (0, 0)),
        route_of=np.zeros(m + n, INDEX),
        position_of=np.zeros(m + n, np.int32),
        trip_of=np.zeros(m + n, INDEX),
        delivered=rows(problem.demands),
        collected=rows(problem.pickups),
        peaks=rows(np.maximum(problem.demands, problem.pickups)),
        times=rows(times),
        releases=rows(visits["release"]),
        depots=np.zeros(m, DEPOT_USE),
        kinds_used=np.zeros(len(problem.vehicles), np.int64),
        vacant=np.zeros(slots, INDEX),
        removed=np.zeros(stops, INDEX),
        unordered=np.zeros(n, INDEX),
        keys=np.zeros(slots),
        listed=np.zeros(slots + 1, INDEX),
        is_listed=np.zeros(slots, np.bool_),
        focus=np.zeros(n, INDEX),
        touched=np.zeros(slots, INDEX),
        toggled=np.zeros(4 * m + 4 * slots, INDEX),
        taken_up=np.zeros(stops, INDEX),
        all_totals=all_totals,
        old_routes=np.zeros(slots, ROUTE),
        old_stops=np.zeros(stops + slots, INDEX),
        old_legs=np.zeros((stops + slots, 2)),
    )


@inlined
def route_limits(problem: Problem) -> int:
    """Return how many of a route's limits the problem can have."""
    if problem.has.rules or problem.has.reloads:
        return RULES + 1
    return DISTANCE + 1 if problem.has.fleet else LOAD + 1


@inlined
def cost(plan: Plan) -> float:
    """Return what the plan costs."""
    totals = plan.totals
    return float(
        (totals.opening_cost + totals.route_cost) + (totals.handling_cost + totals.skip_cost)
    )


@inlined
def fitness(problem: Problem, plan: Plan) -> float:
    """Return the cost plus the penalties and surcharges."""
    totals, weights, excess = plan.totals, plan.weights, plan.totals.excess
    penalty = weights[DEPOT_LOAD] * excess[DEPOT_LOAD] + weights[VEHICLES] * excess[VEHICLES]
    for limit in range(route_limits(problem)):
        penalty += weights[limit] * excess[limit]
    if problem.has.optional:
        penalty += totals.premium * totals.skip_cost
    return float(cost(plan) + totals.surcharge * totals.vehicles + penalty)


@inlined
def is_feasible(plan: Plan) -> bool:
    """Say whether every limit is kept."""
    excess, violations = plan.totals.excess, plan.totals.violations
    routes = violations[LOAD] | violations[TIME] | violations[DISTANCE] | violations[RULES]
    return bool(routes == 0 and excess[DEPOT_LOAD] + excess[VEHICLES] == 0)


@inlined
def is_routed(plan: Plan, customer: int) -> bool:
    """Say whether a customer is on a route."""
    return bool(plan.route_of[customer] < SKIPPED)


@inlined
def has_direction(problem: Problem, plan: Plan, slot: int) -> bool:
    """Say whether a route would hardly keep its limits backwards, or from another start."""
    if problem.has.windows:
        return True
    if problem.has.pickups or problem.has.reloads:
        return bool(plan.routes[slot].collected > 0 or plan.routes[slot].reloads > 0)
    return False


@inlined
def trip_start(problem: Problem, plan: Plan, slot: int, position: int) -> int:
    """Return the position from which the trip sets out that goes on from a stop."""
    while plan.stops[slot, position] >= problem.scalars.depots:
        position -= 1
    return position


@inlined
def trip_end(problem: Problem, plan: Plan, slot: int, position: int) -> int:
    """Return the position of the last customer of the trip that goes on from a stop."""
    while plan.stops[slot, position + 1] >= problem.scalars.depots:
        position += 1
    return position


@inlined
def list_route(plan: Plan, slot: int) -> None:
    """Make a route a candidate for insertions. It has no branch, as none could be predicted."""
    plan.listed[plan.totals.listed] = slot
    plan.totals.listed += not plan.is_listed[slot]
    plan.is_listed[slot] = True


@inlined
def clear_list(plan: Plan) -> None:
    """Forget the candidate routes."""
    for index in range(plan.totals.listed):
        plan.is_listed[plan.listed[index]] = False
    plan.totals.listed = 0
