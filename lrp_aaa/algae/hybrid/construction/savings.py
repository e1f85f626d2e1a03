"""A good first plan for a large textbook problem: the savings method (Clarke and Wright, 1964)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from lrp_aaa.algae.hybrid.cells import split_routes
from lrp_aaa.algae.hybrid.problem.problem import Problem, distances
from lrp_aaa.algae.state import Array


def savings_cells(problem: Problem, cells: Array) -> Array:
    """Build each depot's routes afresh, for the customers that it serves in `cells`.

    Every customer begins alone. Two routes are joined end to end, in the order of what that saves,
    if one vehicle can carry both.
    """
    m = int(problem.scalars["depots"])
    written, route_of, firsts = split_routes(cells, m)
    homes = np.zeros(len(problem.sites), np.intp)
    homes[problem.numbers[written]] = written[firsts][route_of]
    routes = {site: [site] for site in range(m, len(homes))}  # by the customers at their ends
    loads, capacity = problem.demands[:, 0].tolist(), problem.capacities[0, 0]
    for one, other in _links(problem, homes):
        head, tail = routes.get(one), routes.get(other)
        if not head or not tail or head is tail or loads[one] + loads[other] > capacity:
            continue
        if not problem.has.one_way_costs or (head[-1], tail[0]) == (one, other):
            joined = head[:: 1 if head[-1] == one else -1] + tail[:: 1 if tail[0] == other else -1]
            del routes[one], routes[other]
            routes[joined[0]] = routes[joined[-1]] = joined
            loads[joined[0]] = loads[joined[-1]] = loads[one] + loads[other]
    tours = ([homes[end], *route] for end, route in routes.items() if route[0] == end)
    return np.array(problem.sites[np.concatenate([*tours])], cells.dtype)


def _links(problem: Problem, homes: Array) -> Iterator[tuple[int, int]]:
    """Yield the arcs between neighbours at one depot that save anything, the best first.

    They are worked out and listed in parts, since all at once would raise the peak of memory.
    """
    m, lengths = problem.scalars["depots"], partial(distances, problem)
    neighbours, customers, depots = problem.neighbours[m:, 1:], np.arange(m, len(homes)), homes[m:]
    added = np.empty(neighbours.shape, np.float32)
    for rank, others in enumerate(neighbours.T):
        saved = lengths(customers, depots) + lengths(depots, others) - lengths(customers, others)
        added[:, rank] = -saved / problem.scalars["arc_length"] * (homes[others] == depots)
    order = np.argsort(added, axis=None, kind="stable")[: np.count_nonzero(added < 0)]
    for part in np.array_split(order, neighbours.shape[1]):
        rows, ranks = np.unravel_index(part, neighbours.shape)
        yield from zip(customers[rows].tolist(), neighbours[rows, ranks].tolist(), strict=True)
