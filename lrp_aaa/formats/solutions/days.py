"""The days of a problem and of its plan, as every output tells of them."""

from __future__ import annotations

import math
from collections import Counter
from typing import TYPE_CHECKING, NamedTuple

from lrp_aaa.problem.checker import Day, Verdict
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.words import counted, listed

if TYPE_CHECKING:  # `--help` does without numpy
    from lrp_aaa.problem.instance import Instance


class DayTotals(NamedTuple):
    """One day in figures.

    Attributes:
        demand: Of the load that a depot's capacity counts.
        cost: With the depots' opening costs, so that the mean over the days is the plan's cost.
        vehicles: The routes of each vehicle type.
    """

    day: str
    orders: int
    demand: float
    cost: float
    distance: float
    vehicles: Counter[str]
    skipped: int


def day_totals(day: Day) -> DayTotals:
    """Add up one day of a problem by day."""
    view, verdict = day.instance, day.verdict
    return DayTotals(
        day=str(day.name),
        orders=len(view.due or ()),
        demand=math.fsum(view.loads[:, view.capacity_load].tolist()),
        cost=verdict.cost,
        distance=verdict.distance,
        vehicles=Counter(str(route.vehicle.id) for route in verdict.schedules),
        skipped=len(verdict.skipped),
    )


def heaviest_first(instance: Instance) -> list[str]:
    """Return the days by their demand, of the load that a depot's capacity counts."""
    if (orders := instance.orders) is None:
        return []
    demands = orders.values["demands"][:, instance.capacity_load]
    totals = {day: demands[orders.rows(place)].sum() for day, place in instance.day_index.items()}
    return sorted(totals, key=lambda day: -totals[day])


def drawn_day(instance: Instance, solution: Solution) -> tuple[str | None, Instance, Solution]:
    """Return what one picture can show: the heaviest day with routes, its view and its routes."""
    from lrp_aaa.problem.facts.parts import day_view

    if not (days := heaviest_first(instance)):
        return None, instance, solution
    routed = {route.day for route in solution.routes}
    day = next((day for day in days if day in routed), days[0])
    routes = tuple(route for route in solution.routes if route.day == day)
    return day, day_view(instance, instance.day_index[day]), Solution(routes)


def lacks_routes(day: Day) -> bool:
    """Say whether a day needs routes and has none."""
    return not (day.verdict.feasible or day.verdict.schedules)


def brief_violations(verdict: Verdict) -> list[str]:
    """Return the violations, with one line for all the days that wrongly have no routes."""
    bare = list(filter(lacks_routes, verdict.days))
    if not bare:
        return list(verdict.violations)
    # A route with an unknown depot or vehicle has no schedule, and that must still be said.
    unvisited = {
        f"on {day.name}, {text}"
        for day in bare
        for text in day.verdict.violations
        if text.endswith(" is not visited")
    }
    share = f"{len(bare):,} of the {counted(len(verdict.days), 'day')}"
    line = f"there are no routes on {share}: {listed((day.name for day in bare), 3)}"
    return [line, *(text for text in verdict.violations if text not in unvisited)]
