"""A plan in site numbers: the depots from 0, and then the customers."""

from itertools import pairwise

from lrp_aaa.problem.checker import paid_depots
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution


def tour(instance: Instance, route: Route) -> list[int]:
    """Return the sites that a route passes, with its depot at both ends and at each reload."""
    depot, index = instance.depot_index[route.depot], instance.customer_index
    sites = [depot]
    for trip in route.trips:
        sites += [*(instance.n_depots + index[customer] for customer in trip), depot]
    return sites


def legs(instance: Instance, solution: Solution) -> list[tuple[int, int]]:
    """Return the two ends of each leg, in the order of driving."""
    return [leg for route in solution.routes for leg in pairwise(tour(instance, route))]


def open_depots(instance: Instance, solution: Solution) -> tuple[int, ...]:
    """Return the depots that are paid for, which may include idle ones."""
    return tuple(instance.depot_index[depot] for depot in paid_depots(instance, solution.depots))
