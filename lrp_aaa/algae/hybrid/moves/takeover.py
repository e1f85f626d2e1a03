"""Take over a cluster of routes from another colony, as in SREX (Nagata and Kobayashi, 2010)."""

import math

from lrp_aaa.algae.hybrid.moves.allocation import reallocate
from lrp_aaa.algae.hybrid.plan.edits import insert, push, remove, start_route, take_up
from lrp_aaa.algae.hybrid.plan.plan import Plan, clear_list, is_routed, list_route
from lrp_aaa.algae.hybrid.problem.problem import Problem, any_customer, is_reload
from lrp_aaa.algae.streams import Stream, below, uniform
from lrp_aaa.jit.compiler import inlined, inner

MISMATCH = 4.0  # customers that may be tolerated, times the root of a route's size


@inner
def differing_customer(problem: Problem, plan: Plan, donor: Plan, rng: Stream) -> int:
    """Return a customer whom the donor serves on a route that we lack, or -1 if none is found."""
    for _ in range(30):
        customer = any_customer(problem, rng)
        ours, theirs = plan.route_of[customer], donor.route_of[customer]
        if not is_routed(donor, customer):
            continue
        if not is_routed(plan, customer) or plan.routes[ours].size != donor.routes[theirs].size:
            return customer
        for stop in donor.stops[theirs, 1 : donor.routes[theirs].size + 1]:
            if plan.route_of[stop] != ours and not is_reload(problem, stop):
                return customer
    return -1


@inner
def take_over(
    problem: Problem, plan: Plan, donor: Plan, customer: int, routes: int, rng: Stream
) -> None:
    """Copy up to `routes` of the donor's routes, starting with a customer's.

    The cluster grows to cover what is left of our own routes, and may end early where
    the two plans nearly agree on which customers it holds. Routes that lose most of their
    customers give up the rest too, who then wait as removed.
    """
    theirs = int(donor.route_of[customer])
    tolerance = MISMATCH * uniform(rng) * math.sqrt(problem.scalars.customers / donor.totals.slots)
    for copied in range(routes):
        _copy_route(problem, plan, donor, theirs)
        theirs, mismatch = _most_wanted(problem, plan, donor)
        if theirs < 0 or (copied and mismatch <= tolerance and below(rng, 2)):
            break
    clear_list(donor)
    kept_share = 0.3 + 0.4 * uniform(rng)
    for index in range(plan.totals.touched):
        slot = plan.touched[index]
        if 0 < plan.routes[slot].size < kept_share * plan.old_routes[index].size:
            remove(problem, plan, slot, 1, plan.routes[slot].size)


@inner
def _copy_route(problem: Problem, plan: Plan, donor: Plan, theirs: int) -> None:
    list_route(donor, theirs)
    route = donor.routes[theirs]
    slot = start_route(problem, plan, route.depot, route.kind)
    for site in donor.stops[theirs, 1 : route.size + 1]:
        if is_reload(problem, site):
            push(plan, site)
        elif is_routed(plan, site):
            remove(problem, plan, plan.route_of[site], plan.position_of[site], 1)
        else:
            take_up(problem, plan, site)
    insert(problem, plan, slot, 0, route.size)
    if not plan.depots[route.depot].open:
        reallocate(problem, plan, slot)


@inlined
def _most_wanted(problem: Problem, plan: Plan, donor: Plan) -> tuple[int, int]:
    """Return the donor's route that best covers our broken routes, or -1 if none is broken.

    With it comes the mismatch: the customers in the smaller part of each broken route.
    """
    votes, best, mismatch = donor.keys, -1, 0
    for theirs in range(donor.totals.slots):
        votes[theirs] = 0.0
    for index in range(plan.totals.touched):
        slot, old_size = plan.touched[index], plan.old_routes[index].size
        size = plan.routes[slot].size
        if size < old_size:
            mismatch += min(size, old_size - size)
            for customer in plan.stops[slot, 1 : size + 1]:
                if is_reload(problem, customer) or not is_routed(donor, customer):
                    continue
                theirs = int(donor.route_of[customer])
                votes[theirs] += 1 - size / old_size
                if best < 0 or votes[theirs] > votes[best]:
                    best = theirs
    return best, mismatch
