"""Where a plan keeps the load state and the time state of each stretch of stops.

The first rows are the sites, each alone. A stop's head runs from the start of its trip up to it,
and its tail from it to the end of its trip. A depot's head and tail are the depot alone.
"""

from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.jit.compiler import inlined

EMPTY = 0  # the first depot alone, which has no load


@inlined
def head_row(problem: Problem, site: int) -> int:
    """Return the row of a stop's head."""
    return int(problem.scalars.sites) + site


@inlined
def tail_row(problem: Problem, site: int) -> int:
    """Return the row of a stop's tail."""
    return 2 * int(problem.scalars.sites) + site


@inlined
def spare_row(problem: Problem, which: int) -> int:
    """Return one of two rows for a stretch that is only being tried."""
    return 3 * int(problem.scalars.sites) + which


@inlined
def route_row(problem: Problem, slot: int) -> int:
    """Return the row of all that a route carries. The next row has it as it was before the move."""
    return spare_row(problem, 2 + 2 * slot)


@inlined
def trip_row(problem: Problem, first: int) -> int:
    """Return the row of the time before the trip that begins at a customer. The next is after it.

    Routes keep only loads in these rows, and trips only times.
    """
    return route_row(problem, first - problem.scalars.depots)
