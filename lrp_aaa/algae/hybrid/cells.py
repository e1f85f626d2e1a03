"""A hybrid colony as stored: each route's depot and then its customers, padded with -1.

Cells hold site numbers, depots first. Where there are several vehicle types, a route's depot is
followed by -2 for the first type, -3 for the second, and so on. The number after the last
site's is a reload. A customer who is in no route is skipped. In a problem by day, each day has a
padded stretch of its own, as long as a problem with only its orders would have.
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


def day_starts(instance: Instance) -> Array:
    """Return where each day's cells begin, and then where the last day's end."""
    assert instance.orders is not None
    earlier = np.searchsorted(instance.orders.day, np.arange(len(instance.days) + 1))
    return earlier * cells_length(1, len(instance.vehicle_types))


def decode(instance: Instance, cells: Array) -> Solution:
    """Return the routes that `cells` stand for."""
    if not instance.days:
        return decode_day(instance, cells)
    days = zip(instance.days, np.split(cells, day_starts(instance)[1:-1]), strict=True)
    return Solution.of_days({day: decode_day(instance, own) for day, own in days})


def decode_day(instance: Instance, cells: Array) -> Solution:
    """Return the routes of one day's cells."""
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
    """Return the cells of a solution that visits no customer twice on a day."""
    if not instance.days:
        length = cells_length(instance.n_customers, len(instance.vehicle_types))
        return _encode_day(instance, solution, length)
    plans, lengths = solution.by_day(), np.diff(day_starts(instance)).tolist()
    days = zip(instance.days, lengths, strict=True)
    return np.concatenate([_encode_day(instance, plans.get(d, Solution(())), n) for d, n in days])


def _encode_day(instance: Instance, solution: Solution, length: int) -> Array:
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
    cells = np.full(length, BLANK, np.int32)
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
