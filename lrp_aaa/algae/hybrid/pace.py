"""How a budget becomes moves: in this iteration, in a youth, and for how many colonies."""

import math
from typing import Any

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.hybrid.params import HybridParams

PACE = [
    ("moves", "f8"),  # in this iteration
    ("total", "f8"),  # in the whole run
    ("youth", "i8"),
    ("wanted", "i8"),  # colonies that should be awake
    ("awake", "i8"),
    ("youths_left", "f8"),  # how many the rest of the budget would pay for
    ("apart", "i8"),  # the arcs by which a colony must differ from a fitter one
    ("births", "i8"),
    ("evaluations", "i8"),  # when the last iteration began
    ("seconds", "f8"),
    ("divided", "?"),  # whether one plan is being annealed in regions,
    ("began", "f8"),  # from which share of the budget on,
    ("friction", "f8"),  # and from which friction
]

GUESSED_RATE, PROBE = 3e5, 2000  # moves a second before any is measured, and those that measure it
LARGE, LARGE_AT_FIXED_DEPOTS = 950, 750  # customers
MOVES_FOR_A_POPULATION = (
    8000  # for each customer of a large problem; with fewer, one plan is better
)
YOUTH = (215, 570)  # the fewest moves a customer, in small and in large problems
SMALL_MIXED_FLEET, MIXED_YOUTH = 250, 40  # customers; and its fewest, for more founders
TINY = 10  # but no more than this times the customers, so that a tiny problem tries many depots
LONGEST_YOUTH = 3000  # moves a customer
APART, APART_UNTIL = 0.25, 0.9  # a share of the arcs, and of the budget after the first youth


def moves_in_iteration(customers: int) -> int:
    """Return an iteration's length under a budget of iterations."""
    return min(max(300 * customers, 5_000), 100_000)


def moves_in_days(orders: Any) -> int:
    """Return the same for a problem by day, given each day's orders."""
    days = min(len(orders), 4)
    return min(300 * int(sum(orders)) // len(orders), 100_000) * days


def moves_in_step(customers: int, total: float) -> float:
    """Return an iteration's length under a budget of evaluations."""
    return min(moves_in_iteration(customers), max(total / 32, PROBE))


def seconds_in_iteration(time_limit: float, longest: float = 0.4) -> float:
    """Return an iteration's length under a time limit alone."""
    return min(time_limit / 64, longest)


def is_small_mixed_fleet(problem: Any) -> bool:
    """Its plans differ most in their mix of vehicles, which a cool annealing seldom changes."""
    is_small = problem.scalars["customers"] <= SMALL_MIXED_FLEET
    return bool(is_small and problem.has.types and not problem.has.rules)


def shortest_youth(scalars: Any, *, mixed: bool = False) -> float:
    """Return the moves that a founder needs; more for each customer in a large or rough problem."""
    customers = int(scalars["customers"])
    least = (
        max(customers**3 / SMALL_MIXED_FLEET**2, MIXED_YOUTH) if mixed else max(customers, YOUTH[0])
    )
    each = min(least, YOUTH[1], TINY * customers)
    return float(each * customers * (1 + 4 * scalars["roughness"]))


def is_too_large(problem: Any, budget: Budget) -> bool:
    """Say whether a budget is better spent on one plan than on a population."""
    customers = int(problem.scalars["customers"])
    by_count = moves_in_iteration(customers) * (budget.iterations or math.inf)
    by_time = GUESSED_RATE / (3 if problem.has.times else 1) * (budget.time_limit or math.inf)
    moves = min(by_count, by_time, budget.evaluations or math.inf)
    large = LARGE if problem.has.depot_choice else LARGE_AT_FIXED_DEPOTS
    return customers >= large and moves < MOVES_FOR_A_POPULATION * customers


def set_pace(
    pace: Any,
    params: HybridParams,
    scalars: Any,
    budget: Budget,
    spent: tuple[int, int, float],
    *,
    mixed: bool = False,
) -> None:
    """Plan the next iteration, given the iterations, evaluations and seconds that are spent."""
    iteration, evaluations, seconds = spent
    customers = int(scalars["customers"])
    moves, total = math.inf, math.inf
    if budget.iterations is not None:
        moves = moves_in_iteration(customers)
        total = moves * budget.iterations
    if budget.evaluations is not None:
        total = min(total, budget.evaluations)
        moves = min(moves, moves_in_step(customers, total), budget.evaluations - evaluations)
    if budget.time_limit is not None:
        rate = _rate(pace, evaluations, seconds) if iteration else GUESSED_RATE
        left = budget.time_limit - seconds
        if budget.iterations is None:
            moves = rate * seconds_in_iteration(budget.time_limit) if iteration else PROBE
        moves = max(min(moves, rate * (left + 0.003)), 100)
        total = min(total, rate * budget.time_limit)
    pace["evaluations"], pace["seconds"], pace["moves"] = evaluations, seconds, moves

    pace["total"] = total
    growing = params.youth * total
    founders = min(max(int(growing / shortest_youth(scalars, mixed=mixed)), 1), params.colonies)
    pace["youth"] = max(min(growing / founders, LONGEST_YOUTH * customers), 1)
    if budget.time_limit is not None and iteration == 0:
        founders = 1  # a colony that wakes must be raised, so none does on a guessed rate
    progress = budget.fraction_used(iteration, seconds, evaluations)
    thinning = max(progress - params.youth, 0) / max(1 - params.youth, 1e-9)
    pace["wanted"] = max(round(founders * params.survivors**thinning), min(founders, 2))
    pace["apart"] = math.ceil(APART * customers * max(1 - thinning / APART_UNTIL, 0))
    pace["youths_left"] = total * (1 - progress) / pace["youth"]


def _rate(pace: Any, evaluations: int, seconds: float) -> float:
    """Return the moves a second of the last iteration."""
    moves = max(evaluations - pace["evaluations"], pace["moves"])
    return float(moves / max(seconds - pace["seconds"], 1e-4))
