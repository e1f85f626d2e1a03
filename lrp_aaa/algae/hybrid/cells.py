"""A hybrid colony as stored: each route's depot and then its customers, padded with -1.

Cells hold site numbers, depots first.
"""

import numpy as np

from lrp_aaa.algae.state import Array
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution

BLANK = -1


def decode(instance: Instance, cells: Array) -> Solution:
    """Return the routes that `cells` stand for."""
    routes: list[tuple[int, list[int]]] = []
    for site in cells[cells != BLANK].tolist():
        if site < instance.n_depots:
            routes.append((site, []))
        else:
            routes[-1][1].append(site - instance.n_depots)
    return Solution.from_indices(instance, routes)


def encode(instance: Instance, solution: Solution) -> Array:
    """Return the cells of a solution that visits every customer once."""
    sites: list[int] = []
    for route in solution.routes:
        if route.customers:
            sites.append(instance.depot_index[route.depot])
            sites += [instance.n_depots + instance.customer_index[c] for c in route.customers]
    cells = np.full(2 * instance.n_customers, BLANK, np.int16)
    cells[: len(sites)] = sites
    return cells
