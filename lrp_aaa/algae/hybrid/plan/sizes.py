"""The sizes of one site are depots of which at most one is open."""

from lrp_aaa.algae.hybrid.plan.plan import Plan
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.jit.compiler import inlined


@inlined
def open_size(problem: Problem, plan: Plan, depot: int) -> int:
    """Return the other size of a depot's site that is open, or -1."""
    size = int(problem.depots[depot].next_size)
    while size != depot and not plan.depots[size].open:
        size = int(problem.depots[size].next_size)
    return -1 if size == depot else size


@inlined
def may_replace(problem: Problem, plan: Plan, closing: int, opening: int) -> bool:
    """Say whether the sites allow one depot to close, and another (or -1) to open for it."""
    if opening >= 0 and open_size(problem, plan, opening) >= 0:
        return bool(problem.depots[closing].site == problem.depots[opening].site)
    return not problem.depots[closing].site_must_open


@inlined
def stands_for_idle_site(problem: Problem, plan: Plan, depot: int) -> bool:
    """Say whether a depot's site has no route, and would be paid for in this size."""
    size = int(problem.depots[depot].next_size)
    while size != depot and plan.depots[size].vehicles == 0:
        size = int(problem.depots[size].next_size)
    return bool(size == depot and not plan.depots[depot].vehicles) and bool(
        problem.depots[depot].is_cheapest
    )
