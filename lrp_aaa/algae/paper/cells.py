"""A colony as the paper has it: a string of depots, customers and zeros.

Cells hold distinct numbers: the depots' first, then the customers', and the rest are zeros.
"""

import math

import numpy as np

from lrp_aaa.algae.state import Array
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution

# A hair less than the checker allows, so that a rounded running sum cannot pass what it refuses.
LOAD_TOLERANCE = 1 + 9.8e-11


def string_length(instance: Instance) -> int:
    """Count the cells: one for each site, and a zero for each vehicle that the demand needs."""
    vehicles = math.ceil(math.fsum(instance.demands) / (instance.vehicle_capacity * LOAD_TOLERANCE))
    return instance.n_depots + instance.n_customers + max(vehicles, 1)


def cells_text(instance: Instance, cells: Array) -> str:
    """Write a string as the paper prints it: [a depot], a customer, and | for a zero."""
    symbols = [*(f"[{depot}]" for depot in instance.depot_ids), *instance.customer_ids, "|"]
    return " ".join(symbols[cell] for cell in np.minimum(cells, len(symbols) - 1))


def from_first_depot(cells: Array, depots: int) -> Array:
    """Return the string turned so that it begins with its first depot."""
    start = (cells < depots).argmax()
    return np.concatenate((cells[start:], cells[:start]))


def decode(instance: Instance, cells: Array) -> Solution:
    """Return the routes that `cells` stand for, read cyclically from the first depot."""
    demands, capacity = instance.demands.tolist(), instance.vehicle_capacity * LOAD_TOLERANCE
    routes: list[tuple[int, list[int]]] = []
    depot, load, under_way = 0, 0.0, False
    for cell in from_first_depot(cells, instance.n_depots).tolist():
        customer = cell - instance.n_depots
        if not 0 <= customer < instance.n_customers:
            depot, under_way = cell if customer < 0 else depot, False
            continue
        if not under_way or load + demands[customer] > capacity:
            routes.append((depot, []))
            load, under_way = 0.0, True
        routes[-1][1].append(customer)
        load += demands[customer]
    return Solution.from_indices(instance, routes)


def encode(instance: Instance, solution: Solution, length: int) -> Array:
    """Return a string for a solution that visits every customer once.

    Once the zeros run out, routes run on until they are full; that cannot happen in a string
    with a zero for each customer.
    """
    zeros = list(range(instance.n_depots + instance.n_customers, length))
    cells: list[int] = []
    for depot, routes in enumerate(_routes_by_depot(instance, solution)):
        cells.append(depot)
        for number, route in enumerate(routes):
            if number and zeros and _would_fit(instance, [*routes[number - 1], route[0]]):
                cells.append(zeros.pop())
            cells += [instance.n_depots + customer for customer in route]
    return np.array(cells + zeros, np.int16)


def _routes_by_depot(instance: Instance, solution: Solution) -> list[list[list[int]]]:
    routes: list[list[list[int]]] = [[] for _ in instance.depot_ids]
    for route in solution.routes:
        if route.customers:
            stops = [instance.customer_index[customer] for customer in route.customers]
            routes[instance.depot_index[route.depot]].append(stops)
    return routes


def _would_fit(instance: Instance, customers: list[int]) -> bool:
    return bool(
        instance.demands[customers].cumsum()[-1] <= instance.vehicle_capacity * LOAD_TOLERANCE
    )
