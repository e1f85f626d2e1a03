"""Between a colony's cells and the plan that the kernels work on."""

import math

from lrp_aaa.algae.hybrid.cells import BLANK, FIRST_TYPE
from lrp_aaa.algae.hybrid.plan.edits import insert, push, skip, start_route, toggle
from lrp_aaa.algae.hybrid.plan.journal import keep
from lrp_aaa.algae.hybrid.plan.loads import copy_loads
from lrp_aaa.algae.hybrid.plan.penalties import unit_of
from lrp_aaa.algae.hybrid.plan.plan import LIMITS, RULES, TIME, WAITING, Plan, cost
from lrp_aaa.algae.hybrid.plan.rows import EMPTY, route_row
from lrp_aaa.algae.hybrid.plan.sizes import stands_for_idle_site
from lrp_aaa.algae.hybrid.plan.times import driven_duration
from lrp_aaa.algae.hybrid.problem.problem import Problem, distance, is_reload
from lrp_aaa.algae.state import Array
from lrp_aaa.jit.compiler import inlined, inner, kernel
from lrp_aaa.jit.references import copy_record, reference


@inner
def read_cells(problem: Problem, plan: Plan, cells: Array) -> None:
    """Lay out the routes in `cells`. Other customers are skipped if they may be, or else wait."""
    _clear(problem, plan)
    totals, depots, depot, kind = plan.totals, problem.scalars.depots, 0, 0
    for forced in range(depots):
        if problem.depots[forced].must_open:
            toggle(problem, plan, forced)
    totals.busy_depots = totals.open_depots
    for place in range(len(cells)):
        cell = int(cells[place])
        if cell == BLANK:
            break
        if cell <= FIRST_TYPE:
            kind = FIRST_TYPE - cell
        elif cell < depots:
            depot = cell
            if not plan.depots[depot].open:
                toggle(problem, plan, depot)
        else:
            push(plan, problem.numbers[cell])
            ends = place + 1 == len(cells) or cells[place + 1] < depots
            if ends or totals.removed == problem.scalars.max_stops:
                insert(problem, plan, start_route(problem, plan, depot, kind), 0, totals.removed)
    pay_for_needed_depots(problem, plan)
    if problem.has.optional:
        for customer in problem.customers:
            if plan.route_of[customer] == WAITING and problem.visits[customer].skip_cost < math.inf:
                push(plan, customer)
                skip(problem, plan)
    keep(plan)
    for customer in problem.customers:
        if plan.route_of[customer] == WAITING:
            push(plan, customer)


@inner
def pay_for_needed_depots(problem: Problem, plan: Plan) -> None:
    """Close the depots that have no route, but for the cheapest that must be paid for."""
    missing = problem.scalars.min_depots - plan.totals.busy_depots
    if problem.has.sizes:
        for depot, limits in enumerate(problem.depots):
            missing -= limits.site_must_open and stands_for_idle_site(problem, plan, depot)
    if missing > 0 or plan.totals.open_depots > plan.totals.busy_depots or problem.has.sizes:
        for depot in problem.cheapest_depots:
            if plan.depots[depot].vehicles == 0 and not problem.depots[depot].must_open:
                limits = problem.depots[depot]
                needed = (missing > 0 or limits.site_must_open) and not limits.closed
                if problem.has.sizes:
                    needed = needed and stands_for_idle_site(problem, plan, depot)
                missing -= needed and not limits.site_must_open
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
            length += 2 if problem.has.types else 1
            for position in range(1, route.size + 1):
                site = plan.stops[slot, position]
                cells[length] = (
                    problem.scalars.sites if is_reload(problem, site) else problem.sites[site]
                )
                length += 1
    while length < len(cells) and cells[length] != BLANK:
        cells[length] = BLANK
        length += 1


@inlined
def measure_cells(problem: Problem, plan: Plan, cells: Array, used: Array) -> tuple[float, float]:
    """Return what `cells` cost, and by how many customers' worth they break the limits.

    `used` receives the depots that they pay for.
    """
    read_cells(problem, plan, cells)
    for depot in range(len(used)):
        used[depot] = plan.depots[depot].open
    excess = 0.0
    for limit in range(LIMITS):
        excess += plan.totals.excess[limit] / unit_of(problem, limit)
    return cost(plan) + (_correction(problem, plan) if problem.has.fleet else 0.0), excess


@kernel
def measure(problem: Problem, plan: Plan, cells: Array, used: Array) -> tuple[float, float]:
    """Do `measure_cells`, for Python."""
    return measure_cells(reference(problem), reference(plan), cells, used)


@inlined
def _correction(problem: Problem, plan: Plan) -> float:
    """Return what the checker prices otherwise in routes that are late or have no road."""
    correction = 0.0
    for slot in range(plan.totals.slots):
        route, stops = plan.routes[slot], plan.stops[slot]
        vehicle = problem.vehicles[route.kind]
        if route.excess[TIME] + route.excess[RULES] > 0:
            for position in range(route.size + 1):
                length = distance(problem, stops[position], stops[position + 1])
                correction -= vehicle.distance_cost * length * (length >= problem.scalars.no_road)
            if problem.has.times:
                duration = driven_duration(problem, plan, slot)
                correction += vehicle.minute_cost * (duration - route.duration)
    return correction


@inlined
def _clear(problem: Problem, plan: Plan) -> None:
    for slot in range(plan.totals.slots):
        copy_record(plan.routes[len(plan.routes) - 1], plan.routes[slot])
        copy_loads(problem, plan, EMPTY, route_row(problem, slot))
    for depot in range(len(plan.depots)):
        use = plan.depots[depot]
        use.delivered, use.collected, use.vehicles, use.open = 0.0, 0.0, 0, False
    for kind in range(len(plan.kinds_used)):
        plan.kinds_used[kind] = 0
    for site in range(len(plan.route_of)):
        plan.route_of[site] = WAITING
    copy_record(plan.all_totals[2], plan.totals)
