"""A hybrid colony as stored: each route's depot and then its customers, padded with -1.

Cells hold site numbers, depots first. Where there are several vehicle types, a route's depot is
followed by -2 for the first type, -3 for the second, and so on. The number after the last
site's is a reload. A customer who is in no route is skipped.
"""

import numpy as np

from lrp_aaa.algae.state import Array
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution

BLANK = -1
FIRST_TYPE = -2


def cells_length(customers: int, types: int) -> int:
    """Return the room that a plan needs if each customer has a route of its own."""
    return (2 if types == 1 else 3) * customers


def decode(instance: Instance, cells: Array) -> Solution:
    """Return the routes that `cells` stand for."""
    routes: list[tuple[int, list[int], int, list[int]]] = []
    for cell in cells[cells != BLANK].tolist():
        if cell <= FIRST_TYPE:
            routes[-1] = (routes[-1][0], [], FIRST_TYPE - cell, [])
        elif cell < instance.n_depots:
            routes.append((cell, [], 0, []))
        elif cell == instance.n_depots + instance.n_customers:
            routes[-1][3].append(len(routes[-1][1]))
        else:
            routes[-1][1].append(cell - instance.n_depots)
    return Solution.from_indices(instance, routes)


def encode(instance: Instance, solution: Solution) -> Array:
    """Return the cells of a solution that visits no customer twice."""
    written: list[int] = []
    types = len(instance.vehicle_types)
    for route in solution.routes:
        if route.customers:
            written.append(instance.depot_index[route.depot])
            if types > 1:
                written.append(FIRST_TYPE - instance.vehicle_index.get(route.vehicle or "", 0))
            for trip in route.trips:
                written += [instance.n_depots + instance.customer_index[c] for c in trip]
                written.append(instance.n_depots + instance.n_customers)
            written.pop()
    cells = np.full(cells_length(instance.n_customers, types), BLANK, np.int32)
    cells[: len(written)] = written
    return cells


def split_routes(cells: Array, depots: int) -> tuple[Array, Array, Array]:
    """Return the cells without padding, each one's route from 0, and each route's first place."""
    written = cells[cells != BLANK]
    is_depot = (written >= 0) & (written < depots)
    return written, np.cumsum(is_depot) - 1, np.flatnonzero(is_depot)


def fill(row: Array, written: Array) -> None:
    """Write cells at the start of a row, and pad the rest."""
    row[: len(written)], row[len(written) :] = written, BLANK
