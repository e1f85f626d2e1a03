"""The order in which removed customers are put back."""

from lrp_aaa.algae.hybrid.plan.plan import Plan
from lrp_aaa.algae.hybrid.problem.problem import Problem, distance
from lrp_aaa.algae.streams import Stream, below, shuffle, uniform
from lrp_aaa.jit.compiler import inlined, inner

MOST_ORDERED = 500  # ordering takes the square of their number; more are just shuffled
BY_PRIZE = 0.3  # the share of the moves that begin with those who are dearest to skip


@inner
def order_removed(problem: Problem, plan: Plan, rng: Stream) -> None:
    """Order at random, or by load, distance from a depot, window or prize; the last goes first."""
    count, keys = plan.totals.removed, plan.keys
    if count > MOST_ORDERED:
        shuffle(rng, plan.removed[:count])
        return
    rule, by_prize = below(rng, 15 if problem.has.windows else 11), False
    if problem.has.optional:
        by_prize = uniform(rng) < BY_PRIZE
    for index in range(count):
        customer = plan.unordered[index] = plan.removed[index]
        visit = problem.visits[customer]
        if by_prize:
            keys[index] = visit.skip_cost
        elif rule < 4:
            keys[index] = uniform(rng)
        elif rule < 8:
            keys[index] = plan.peaks[customer, 0]
        elif rule < 11:
            keys[index] = _depot_distance(problem, plan, customer) * (1 if rule < 10 else -1)
        else:
            keys[index] = visit.earliest - visit.latest if rule < 13 else -visit.earliest
    for index in range(count):  # counting has no branch to mispredict, as sorting has
        place, key = 0, keys[index]
        for other in range(count):
            place += (keys[other] < key) | ((keys[other] == key) & (other < index))
        plan.removed[place] = plan.unordered[index]


@inlined
def _depot_distance(problem: Problem, plan: Plan, customer: int) -> float:
    for depot in problem.near_depots[customer]:
        if plan.depots[depot].open:
            return distance(problem, customer, depot)
    return 0.0
