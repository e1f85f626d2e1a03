"""Take up and drop optional customers in groups, since the first of a group never pays its way."""

from lrp_aaa.algae.hybrid.plan.edits import remove, take_up
from lrp_aaa.algae.hybrid.plan.plan import SKIPPED, Plan
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.streams import Stream, below, uniform
from lrp_aaa.jit.compiler import inner

DISCOUNTING = 0.5  # the share of the moves that may serve customers at a loss
DROPPING = 0.02  # the share that empty a ruined route, which may not be worth its vehicle
TAKEN_UP = 2.0  # at most so many times the removals


@inner
def vary_served(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Let skipped customers near the centre wait with the removed ones, and draw the discount."""
    move = plan.move
    if plan.totals.listed and uniform(rng) < DROPPING:
        remove(problem, plan, plan.listed[0], 1, plan.routes[plan.listed[0]].size)
    wanted = 1 + below(rng, int(TAKEN_UP * move.removals))
    for customer in problem.neighbours[move.centre, : 3 * wanted]:
        if wanted and plan.route_of[customer] == SKIPPED:
            take_up(problem, plan, customer)
            wanted -= 1
    # Mostly about an arc, but of any size now and then, for groups that are far away.
    odds = 1 / (1 - uniform(rng)) - 1
    move.discount = odds * problem.scalars.arc * (uniform(rng) < DISCOUNTING)
