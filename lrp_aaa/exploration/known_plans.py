"""The plans that are known in one case, from which every answer is taken.

An answer is the cheapest of them that keeps its question's limits. So the answers agree: a plan
that one search found serves every question, and a limit never lowers a cost.
"""

import math
import operator
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.exploration.journal import FoundPlan
from lrp_aaa.exploration.question import Depots, Question
from lrp_aaa.problem.checker import Verdict, check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import COST_PARTS
from lrp_aaa.problem.solution import Route, Solution

_ROUNDING = 1e-10  # the same routes, summed in another order, differ by less than this share


def is_cheaper(cost: float, than: float) -> bool:
    """Say whether a cost is lower by more than rounding."""
    return cost < than * (1 - _ROUNDING)


def solution_of(plan: FoundPlan, instance: Instance) -> Solution:
    """Return a plan's routes for a case. A vehicle type that the case lacks becomes its first."""
    types = list(instance.vehicle_index)
    days = [instance.days[day] for day in plan.days] or repeat(None)
    return Solution(
        tuple(
            Route(
                instance.depot_ids[depot],
                tuple(instance.customer_ids[customer] for customer in customers),
                None if len(types) == 1 else kind if kind in types else types[0],
                reloads=tuple(reloads),
                day=day,
            )
            for (depot, kind, customers, *reloads), day in zip(plan.routes, days, strict=False)
        )
    )


def priced(solution: Solution, problem: Instance, cases: Iterable[Instance]) -> FoundPlan:
    """Return a plan of `problem` as the journal keeps it, with its costs in each case."""
    days = [problem.day_index[str(route.day)] for route in solution.routes if problem.days]
    plan = FoundPlan([], [], days)
    for route in solution.routes:
        depot, kind = problem.depot_index[route.depot], route.vehicle or problem.vehicle_types[0].id
        customers = [problem.customer_index[customer] for customer in route.customers]
        plan.routes.append((depot, str(kind), customers, *route.reloads))
    plan.costs.extend(stored_costs(check(case, solution_of(plan, case))) for case in cases)
    return plan


def stored_costs(verdict: Verdict) -> list[float] | None:
    """Return a plan's costs in one case, as the journal keeps them."""
    costs = [cost for part, cost in verdict.costs.items() if part != "opening"]
    return costs if verdict.feasible else None


@dataclass(frozen=True, eq=False)
class KnownPlan:
    """The cheapest routes that are known to leave from just the depots `used`.

    `is_refined` says whether they were some search's best, rather than one of its other plans.
    """

    found: FoundPlan
    used: Depots
    costs: list[float]
    is_refined: bool


@dataclass(frozen=True)
class PricedPlan:
    """A plan under a question's limits, which may make it pay for idle depots."""

    plan: KnownPlan
    paid: Depots
    opening_cost: float

    @property
    def cost(self) -> float:
        """The whole cost, summed in the checker's order."""
        return reduce(operator.add, self.plan.costs, self.opening_cost)

    @property
    def costs(self) -> dict[str, float]:
        """Every part of it by name. Version 1.1 stored fewer."""
        stored = zip(COST_PARTS, [self.opening_cost, *self.plan.costs], strict=False)
        return dict.fromkeys(COST_PARTS, 0.0) | dict(stored)


class KnownPlans:
    """The cheapest plan for each set of depots that routes leave from."""

    def __init__(self, case: int, instance: Instance) -> None:
        self._case = case
        self._opening_costs = instance.opening_costs
        self._sites = instance.depot_sites
        self._by_cost = np.argsort(instance.opening_costs, kind="stable")
        self._plans: dict[Depots, KnownPlan] = {}
        self._answers: dict[Question, PricedPlan | None] = {}
        self._used = np.zeros((0, instance.n_depots), np.bool_)
        self._sites_used = self._used
        self._route_costs = np.zeros(0)
        self._is_stale = False

    def offer(self, found: FoundPlan, is_refined: bool) -> None:
        """Keep a plan if it is feasible in this case, and the best yet for its depots."""
        if (costs := found.costs[self._case]) is None:
            return
        used = frozenset(depot for depot, *_ in found.routes)
        known = self._plans.get(used)
        if known is None or is_cheaper(sum(costs), sum(known.costs)):
            self._plans[used] = KnownPlan(found, used, costs, is_refined)
            self._answers.clear()
            self._is_stale = True

    def route_costs(self) -> dict[Depots, float]:
        """Return what a plan must beat to be kept, without its opening costs."""
        return {used: sum(plan.costs) for used, plan in self._plans.items()}

    def best(self, question: Question) -> PricedPlan | None:
        """Return the cheapest plan that keeps a question's limits."""
        if question not in self._answers:
            self._answers[question] = next(self.ranked(question), None)
        return self._answers[question]

    def ranked(self, question: Question) -> Iterator[PricedPlan]:
        """Yield the plans that keep a question's limits, the cheapest and then the oldest first."""
        if question.is_contradictory:
            return
        plans = self._listed()
        paid = self._paid(question)
        allowed = (paid.sum(axis=1) <= question.most) & ~paid[:, list(question.closed)].any(axis=1)
        costs = self._route_costs + (paid * self._opening_costs).sum(axis=1)
        for row in np.flatnonzero(allowed)[np.argsort(costs[allowed], kind="stable")]:
            depots = frozenset(np.flatnonzero(paid[row]).tolist())
            yield PricedPlan(plans[row], depots, math.fsum(self._opening_costs[paid[row]]))

    def _paid(self, question: Question) -> NDArray[np.bool_]:
        """Add idle depots to each plan's, as `paid_depots` does, for all plans at once."""
        free = self._by_cost[~np.isin(self._by_cost, list(question.closed))]
        cheapest = free[np.sort(np.unique(self._sites[free], return_index=True)[1])]  # of each site
        unused = ~self._sites_used[:, self._sites[cheapest]]
        idle = unused & np.isin(cheapest, list(question.all_sizes(question.must_open)))
        missing = question.fewest - self._used.sum(axis=1) - idle.sum(axis=1)
        if (missing > 0).any():
            spare = unused & ~idle
            idle |= spare & (spare.cumsum(axis=1) <= missing[:, None])
        paid = self._used.copy()
        paid[:, cheapest] |= idle
        return paid

    def _listed(self) -> list[KnownPlan]:
        """Return the plans, with a row for each in the arrays."""
        plans = list(self._plans.values())
        if self._is_stale:
            self._used = np.zeros((len(plans), len(self._opening_costs)), np.bool_)
            self._sites_used = self._used.copy()
            for row, plan in enumerate(plans):
                depots = list(plan.used)
                self._used[row, depots] = self._sites_used[row, self._sites[depots]] = True
            self._route_costs = np.array([sum(plan.costs) for plan in plans])
            self._is_stale = False
        return plans
