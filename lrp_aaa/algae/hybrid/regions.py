"""Anneal one large plan as several regions at once.

Where the budget could not raise a population, all of it goes to the best plan. In each iteration
that plan's routes are divided afresh. The first few colonies each move one region, with a share
of every limit, so that feasible regions join into a feasible plan.
"""

import math

import numpy as np

from lrp_aaa.algae.hybrid.cells import BLANK, fill, split_routes
from lrp_aaa.algae.hybrid.colonies import Colonies
from lrp_aaa.algae.hybrid.colony import LIFE
from lrp_aaa.algae.hybrid.construction.savings import savings_cells
from lrp_aaa.algae.hybrid.problem.problem import Problem, distances
from lrp_aaa.algae.state import Array
from lrp_aaa.algae.streams import Stream, draw

SMALLEST, FEWEST_ROUTES = 700, 32  # a region's customers, and its routes
USUAL_STOPS = 20  # customers on a route
USUAL_MOVES = 1000  # for each customer
HOTTEST = 2.5  # the largest factor on the first friction


def begin(colonies: Colonies, progress: float) -> None:
    """Make the fittest colony's plan the one that is divided, or its savings plan if better."""
    state, pace = colonies.state, colonies.pace
    leader = state["fitness"].argmin()
    state["whole"][:] = state["bests"][0] = state["cells"][leader]
    state["lives"]["best_cost"][0] = state["costs"][leader]
    pace["divided"], pace["began"] = True, progress
    pace["friction"] = _friction_factor(colonies) * state["lives"]["first_friction"][leader]
    colonies.observe(0)
    if not colonies.problem.has.fleet:
        fill(state["whole"], savings_cells(colonies.problem, state["cells"][0]))
        cost, broken = colonies.measure(state["whole"], state["depot_sets"][0])
        if broken or cost > state["costs"][0]:
            state["whole"][:] = state["cells"][0]


def divide(colonies: Colonies, progress: float, rng: Stream) -> None:
    """Deal the routes of `whole` out, and set each region's energy and its place in the cooling."""
    problem, state, pace = colonies.problem, colonies.state, colonies.pace
    written, route_of, firsts = split_routes(state["whole"], problem.scalars["depots"])
    sizes = np.diff(firsts, append=len(written))
    most = min(problem.scalars["customers"] // SMALLEST, len(firsts) // FEWEST_ROUTES)
    count = 2 ** int(math.log2(max(min(most, len(state["cells"])), 1)))
    last_stops = firsts + sizes - 1
    middles = problem.numbers[written[last_stops - (sizes - 2) // 2]].astype(np.intp)
    regions = state["regions"][: len(firsts)]
    for region, routes in enumerate(
        _halves(problem, middles, sizes, np.arange(len(firsts)), count, rng)
    ):
        regions[routes] = region
    state["energy"][:], state["ranking"][:] = 0, np.arange(len(state["cells"]))
    age = max(progress - pace["began"], 0) / (1 - pace["began"])
    for region in range(count):
        fill(state["currents"][region], written[regions[route_of] == region])
        state["lives"][region] = _life(age, pace["friction"], best_cost=np.inf)
    # Equal energies keep the workers equally busy.
    state["energy"][:count], pace["awake"] = math.ceil(pace["moves"] / count), count
    pace["youth"] = max(pace["total"] * (1 - pace["began"]) / count, 1)


def join(colonies: Colonies) -> None:
    """Put the regions together again. The first colony shows the best plan so far."""
    state, count = colonies.state, len(colonies.awake)
    parts = state["currents"][:count]
    fill(state["whole"], parts[parts != BLANK])
    feasible = np.isfinite(state["lives"]["best_cost"][:count]).all()
    candidate, parts = state["whole"].copy(), state["bests"][:count]
    if feasible:
        fill(candidate, parts[parts != BLANK])
    cost, broken = colonies.measure(candidate, state["depot_sets"][0])
    best = candidate if broken == 0 and cost < state["costs"][0] else state["cells"][0]
    state["bests"][:count] = state["currents"][:count] = best
    # Should a larger budget raise a population after all, these are grown colonies.
    state["lives"][:count] = _life(1, colonies.pace["friction"], best_cost=0)
    colonies.observe(0)
    state["lives"]["best_cost"][:count], state["depot_sets"][:count] = (
        state["costs"][0],
        state["used"][0],
    )
    state["sizes"][np.argsort(state["fitness"], kind="stable")] = colonies.sizes_by_rank


def _life(age: float, friction: float, best_cost: float) -> Array:
    life = np.zeros((), LIFE)
    life["age"], life["first_friction"], life["best_cost"] = age, friction, best_cost
    return life


def _friction_factor(colonies: Colonies) -> float:
    """Return the factor on the first friction: more for long routes, and for a large budget."""
    scalars = colonies.problem.scalars
    written, _, firsts = split_routes(colonies.state["whole"], scalars["depots"])
    served = (written >= scalars["depots"]) & (written < scalars["sites"])
    stops = np.count_nonzero(served) / max(len(firsts), 1)
    moves = colonies.pace["total"] / scalars["customers"]
    return float(np.clip((stops / USUAL_STOPS) ** 0.5 * (moves / USUAL_MOVES) ** 0.25, 1, HOTTEST))


def _halves(
    problem: Problem, middles: Array, sizes: Array, routes: Array, count: int, rng: Stream
) -> list[Array]:
    """Halve the routes by their customers, across the line between two drawn at random."""
    if count == 1:
        return [routes]
    sites = middles[routes]
    one = sites[int(draw(rng) * len(sites))]
    farther = sites[np.argsort(distances(problem, one, sites), kind="stable")[len(sites) // 2 :]]
    other = farther[int(draw(rng) * len(farther))]
    sides = distances(problem, one, sites) - distances(problem, other, sites)
    routes = routes[np.argsort(sides, kind="stable")]
    served = np.cumsum(sizes[routes])
    cut = np.searchsorted(served, served[-1] / 2).clip(count // 2, len(routes) - count // 2)
    halves = routes[:cut], routes[cut:]
    return [r for half in halves for r in _halves(problem, middles, sizes, half, count // 2, rng)]
