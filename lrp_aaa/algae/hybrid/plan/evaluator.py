"""What a route costs, and by how much it breaks each limit. Every move and edit asks here.

`outlines.py` says how a route would be after a change, and `evaluate` prices that with a type.
"""

from typing import NamedTuple

from lrp_aaa.algae.hybrid.plan.loads import load_excess
from lrp_aaa.algae.hybrid.plan.outlines import Outline, barred_stops, driven
from lrp_aaa.algae.hybrid.plan.plan import DEPOT_LOAD, LOAD, RULES, VEHICLES, Plan, route_limits
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.jit.compiler import inlined, inner

AS_OUTLINED = -1


class Price(NamedTuple):
    """A route's cost, and its excess over each of a route's limits."""

    cost: float
    excess: tuple[float, float, float, float]


class Flow(NamedTuple):
    """What goes through a depot: the first load out and in, and what its handling is paid on."""

    delivered: float
    collected: float
    handled: float


@inlined
def evaluate(problem: Problem, plan: Plan, route: Outline, kind: int) -> Price:
    """Price a route that has stops."""
    vehicle = problem.vehicles[kind]
    cost = vehicle.fixed_cost + vehicle.distance_cost * route.length
    load, time, distance, rules = load_excess(problem, plan, route.cargo, kind), 0.0, 0.0, 0.0
    if problem.has.fleet:
        cost += vehicle.minute_cost * route.duration
        time = route.lateness + max(route.duration - vehicle.max_duration, 0.0)
        distance = max(route.length - vehicle.max_distance, 0.0)
    if problem.has.rules or problem.has.reloads:
        load += route.other_excess
        rules = float(route.barred + max(route.reloads + 1 - vehicle.max_trips, 0))
    return Price(cost, (load, time, distance, rules))


@inlined
def penalised(problem: Problem, plan: Plan, price: Price) -> float:
    """Return what a route adds to the fitness."""
    value = price.cost
    for limit in range(route_limits(problem)):
        value += plan.weights[limit] * price.excess[limit]
    return value


@inlined
def present_value(problem: Problem, plan: Plan, slot: int) -> float:
    """Return `penalised` for a route as it is."""
    cost, excess = plan.routes[slot].cost, plan.routes[slot].excess
    return penalised(problem, plan, Price(cost, (excess[0], excess[1], excess[2], excess[3])))


@inner
def cheapest_kind(
    problem: Problem, plan: Plan, outline: Outline, slot: int, depot: int, cut: int, to_beat: float
) -> tuple[float, int]:
    """Return a route's least value among a depot's types, and that type; or `to_beat` and -1.

    The value has the penalty for a vehicle too many. Where states depend on the type, the stops in
    `slot` are driven again with this `cut`, unless it is `AS_OUTLINED`.
    """
    route, best = plan.routes[slot], -1
    own = int(route.kind) if route.size else -1
    paid = own >= 0 and plan.kinds_used[own] > problem.vehicles[own].count
    for index in range(problem.depots[depot].kinds):
        kind = int(problem.kinds_at[depot, index])
        too_many = plan.kinds_used[kind] - (kind == own) >= problem.vehicles[kind].count
        charge = plan.weights[VEHICLES] * (int(too_many) - int(paid))
        price = evaluate(problem, plan, outline, kind)
        unchanged = kind == own and depot == route.depot and cut == 0
        if problem.has.typed_states and cut != AS_OUTLINED and not unchanged:
            vehicle, stops = problem.vehicles[kind], plan.stops[slot, 1 : outline.stops + 1]
            least = charge + vehicle.fixed_cost + vehicle.distance_cost * outline.length
            least += plan.weights[LOAD] * (price.excess[LOAD] - outline.other_excess)
            if least >= to_beat - 1e-9 * problem.scalars.arc:
                continue
            if least + plan.weights[RULES] * barred_stops(problem, stops, depot, kind) >= to_beat:
                continue
            price = evaluate(problem, plan, driven(problem, plan, stops, depot, kind, cut), kind)
        value = charge + penalised(problem, plan, price)
        if value < to_beat:
            to_beat, best = value, kind
    return to_beat, best


@inlined
def flow_of(problem: Problem, plan: Plan, row: int, sign: float) -> Flow:
    """Return what a stretch's load brings to a depot, or with a `sign` of -1 takes from it."""
    collected, handled, load = 0.0, 0.0, problem.scalars.handling_load
    if problem.has.fleet:
        handled = plan.delivered[row, load]
    if problem.has.pickups:
        collected, handled = plan.collected[row, 0], handled + plan.collected[row, load]
    return Flow(sign * plan.delivered[row, 0], sign * collected, sign * handled)


@inlined
def depot_change(problem: Problem, plan: Plan, depot: int, flow: Flow) -> tuple[float, float]:
    """Return what a further flow adds to a depot's handling cost, and to its excess."""
    limits, use = problem.depots[depot], plan.depots[depot]
    excess = growth(use.delivered, flow.delivered, limits.capacity)
    if problem.has.pickups:
        excess += growth(use.collected, flow.collected, limits.pickup_capacity)
    return (limits.handling_cost * flow.handled if problem.has.fleet else 0.0), excess


@inlined
def depot_charge(problem: Problem, plan: Plan, depot: int, flow: Flow) -> float:
    """Return what a further flow through a depot adds to the fitness."""
    handling, excess = depot_change(problem, plan, depot, flow)
    return float(handling + plan.weights[DEPOT_LOAD] * excess)


@inlined
def growth(amount: float, change: float, limit: float) -> float:
    """Return how much an amount's excess over a limit grows by `change`."""
    return max(amount + change, limit) - max(amount, limit)
