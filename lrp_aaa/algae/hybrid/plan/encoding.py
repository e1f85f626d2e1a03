"""Between a colony's cells and the plan that the kernels work on."""

from lrp_aaa.algae.hybrid.cells import BLANK, FIRST_TYPE
from lrp_aaa.algae.hybrid.plan.edits import insert, keep, start_route, toggle
from lrp_aaa.algae.hybrid.plan.plan import NOWHERE, Plan, cost
from lrp_aaa.algae.hybrid.plan.timing import driven_duration
from lrp_aaa.algae.hybrid.tables.problem import Problem
from lrp_aaa.algae.state import Array
from lrp_aaa.jit.compiler import inlined, inner, kernel
from lrp_aaa.jit.references import reference


@inner
def read_cells(problem: Problem, plan: Plan, cells: Array) -> None:
    """Lay out the routes in `cells`; customers who are not there wait as removed."""
    _clear(plan)
    for depot, limits in enumerate(problem.depots):
        if limits.must_open:
            toggle(problem, plan, depot)
    totals, depot, kind = plan.totals, 0, 0
    totals.busy_depots = totals.open_depots
    for place, cell in enumerate(cells):
        if cell == BLANK:
            break
        if cell <= FIRST_TYPE:
            kind = FIRST_TYPE - cell
        elif cell < problem.facts.depots:
            depot = cell
            if not plan.depots[depot].open:
                toggle(problem, plan, depot)
        else:
            plan.removed[totals.removed] = problem.numbers[cell]
            totals.removed += 1
            ends = place + 1 == len(cells) or cells[place + 1] < problem.facts.depots
            if ends or totals.removed == problem.facts.max_stops:
                insert(problem, plan, start_route(plan, depot, kind), 0, totals.removed)
    pay_for_needed_depots(problem, plan)
    keep(plan)
    if not problem.facts.region:
        for customer in range(problem.facts.depots, len(plan.route_of)):
            if plan.route_of[customer] == NOWHERE:
                plan.removed[totals.removed] = customer
                totals.removed += 1


@inner
def pay_for_needed_depots(problem: Problem, plan: Plan) -> None:
    """Close the depots that have no route, but for the cheapest that make up the minimum."""
    missing = problem.facts.min_depots - plan.totals.busy_depots
    if missing > 0 or plan.totals.open_depots > plan.totals.busy_depots:
        for depot in problem.cheapest_depots:
            if plan.depots[depot].vehicles == 0 and not problem.depots[depot].must_open:
                needed = missing > 0 and not problem.depots[depot].closed
                missing -= needed
                if needed != plan.depots[depot].open:
                    toggle(problem, plan, depot)


@inner
def write_cells(problem: Problem, plan: Plan, cells: Array) -> None:
    """Write a plan as cells."""
    length = 0
    for slot in range(plan.totals.slots):
        route = plan.routes[slot]
        if route.size:
            cells[length] = route.depot
            cells[length + 1] = FIRST_TYPE - route.kind
            length += 1 + (len(problem.vehicles) > 1)
            for site in plan.stops[slot, 1 : route.size + 1]:
                cells[length] = problem.sites[site]
                length += 1
    while length < len(cells) and cells[length] != BLANK:
        cells[length] = BLANK
        length += 1


@kernel
def measure(problem: Problem, plan: Plan, cells: Array, used: Array) -> tuple[float, float]:
    """Return what `cells` cost, and by how many customers' worth they break the limits.

    `used` receives the depots that they pay for.
    """
    tables, routes = reference(problem), reference(plan)
    read_cells(tables, routes, cells)
    for depot, use in enumerate(plan.depots):
        used[depot] = use.open
    facts, totals = problem.facts, plan.totals
    broken = (totals.overload + totals.excess) / facts.mean_demand + totals.extra_vehicles
    broken += totals.overtime / facts.arc_minutes + totals.overrange / facts.arc_length
    return cost(routes) + _correction(tables, routes), broken


@inlined
def _correction(problem: Problem, plan: Plan) -> float:
    """Return what the checker prices otherwise in routes that are late or have no road."""
    correction = 0.0
    for slot in range(plan.totals.slots):
        route, stops = plan.routes[slot], plan.stops[slot]
        vehicle = problem.vehicles[route.kind]
        if route.overtime + route.overrange > 0:
            for position in range(route.size + 1):
                length = problem.lengths[stops[position], stops[position + 1]]
                correction -= vehicle.distance_cost * length * (length >= problem.facts.no_road)
            if problem.facts.timed:
                duration = driven_duration(problem, plan, slot)
                correction += vehicle.minute_cost * (duration - route.duration)
    return correction


@inlined
def _clear(plan: Plan) -> None:
    for slot in range(plan.totals.slots):
        plan.routes[slot] = plan.routes[len(plan.routes) - 1]
    for use in plan.depots:
        use.load, use.vehicles, use.open = 0.0, 0, False
    for kind in range(len(plan.kinds_used)):
        plan.kinds_used[kind] = 0
    for site in range(len(plan.route_of)):
        plan.route_of[site] = NOWHERE
    plan.all_totals[0] = plan.all_totals[2]
