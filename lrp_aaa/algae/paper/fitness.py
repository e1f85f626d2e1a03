"""A string's cost and fitness (equation 2.12), in one pass that builds no routes."""

from lrp_aaa.algae.paper.cells import LOAD_TOLERANCE
from lrp_aaa.algae.paper.tables import PaperTables
from lrp_aaa.algae.state import Array
from lrp_aaa.jit.compiler import inlined, inner

Score = tuple[float, float, bool]


@inner
def evaluate(problem: PaperTables, cells: Array) -> Score:
    """Return the string's cost, its fitness, and whether it is feasible."""
    depots = len(problem.opening_costs)
    place = 0
    while cells[place] >= depots:
        place += 1
    cost, squared_excess, breaches, opened = problem.committed_cost, 0.0, 0.0, 0.0
    overloaded = False
    for _ in range(depots):
        depot = cells[place]
        place, travel, load, routes = _serve(problem, cells, place)
        if routes == 0:
            continue
        cost += problem.opening_costs[depot] + routes * problem.vehicle_cost + travel
        opened += problem.optional[depot]
        breaches += max(0.0, routes - problem.vehicle_limits[depot])
        if load > problem.depot_capacities[depot] * LOAD_TOLERANCE:
            excess = load - problem.depot_capacities[depot]
            squared_excess += excess * excess
            overloaded = True
    breaches += max(0.0, opened - problem.optional_limit)
    fitness = cost + problem.penalty * squared_excess + problem.breach_penalty * breaches
    return cost, fitness, not overloaded and breaches == 0


@inlined
def _serve(problem: PaperTables, cells: Array, place: int) -> tuple[int, float, float, int]:
    """Follow the depot at `place`; return the next one's place, and its travel, load and routes."""
    depots, sites = len(problem.opening_costs), len(problem.demands)
    depot = last = cells[place]
    travel, served, load, routes = 0.0, 0.0, 0.0, 0
    while True:
        place = place + 1 if place + 1 < len(cells) else 0
        cell = cells[place]
        is_customer = depots <= cell < sites
        if last != depot and (
            not is_customer or load + problem.demands[cell] > problem.vehicle_capacity
        ):
            travel += problem.arc_costs[last, depot]
            served += load
            last, load, routes = depot, 0.0, routes + 1
        if is_customer:
            travel += problem.arc_costs[last, cell]
            load += problem.demands[cell]
            last = cell
        elif cell < depots:
            return place, travel, served, routes
