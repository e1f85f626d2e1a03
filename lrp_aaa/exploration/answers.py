"""The answers of an exploration, each with its plan."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from lrp_aaa.bounds.result import Bound
from lrp_aaa.problem.checker import Verdict, check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.render.numbers import is_rounding

AnswerStatus = Literal["found", "impossible", "not found", "left out"]


@dataclass(frozen=True, eq=False)
class Answer:
    """The cheapest plan that is known for one question.

    Attributes:
        question: The question in a few words, such as "without North".
        status: "found"; "impossible" if it is proved that no plan exists; "not found" if the
            search found none; or "left out" if the budget had no search for it. A question that
            was left out may have another's plan, whose cost is then only an upper bound.
        cost: The plan's cost, or None if there is no plan.
        open_depots: The depots that the plan pays for, even if idle.
        solution: The plan.
        reason: Why no plan exists, or the limits that the search's nearest attempt broke.
        plan_folder: Where the plan's files are, within the exploration's folder. None for a
            question that was left out, if its plan only adds idle depots to one that is saved.
    """

    question: str
    status: AnswerStatus
    cost: float | None
    open_depots: tuple[str, ...]
    solution: Solution | None = field(repr=False)
    reason: str = field(repr=False)
    plan_folder: str | None = field(repr=False)
    _case: Instance = field(repr=False)
    _costs: Mapping[str, float] | None = field(default=None, repr=False)

    @property
    def costs(self) -> Mapping[str, float]:
        """The parts of the cost by name, without the work of a `verdict`; none without a plan."""
        return self._costs or (self.verdict.costs if self.verdict else {})

    @property
    def idle_depots(self) -> tuple[str, ...]:
        """The depots that are paid for, although no route leaves from them."""
        used = self.solution.depots if self.solution else ()
        return tuple(depot for depot in self.open_depots if depot not in used)

    def above(self, other: "Answer") -> float | None:
        """Return what this costs more than another; None unless a search found both."""
        if self.cost is None or other.cost is None or "left out" in (self.status, other.status):
            return None
        return self.cost - other.cost

    @cached_property
    def instance(self) -> Instance:
        """The base case or the scenario, with the idle depots made to open. It prices the plan."""
        idle = [depot for depot in self.idle_depots if depot not in self._case.must_open]
        return self._case.replace(must_open=[*self._case.must_open, *idle]) if idle else self._case

    @cached_property
    def verdict(self) -> Verdict | None:
        """The plan's cost in parts, and each route's schedule."""
        return check(self.instance, self.solution) if self.solution else None


@dataclass(frozen=True)
class DepotAnswers:
    """The best plan with a site open in any size, and the best with it closed.

    For a new site, `if_closed` has none near it either. Its `question` says how near.
    """

    depot: str
    if_open: Answer
    if_closed: Answer

    @property
    def worth(self) -> float | None:
        """What having it open saves, which is negative if that costs more."""
        return self.if_closed.above(self.if_open)

    @property
    def size(self) -> str | None:
        """The size that it has in `if_open`, if it comes in sizes."""
        case, paid = self.if_open._case, self.if_open.open_depots
        own = (case.depot_index[depot] for depot in paid if case.site_of(depot) == self.depot)
        return next((case.depot_sizes[depot] for depot in own), None)


@dataclass(frozen=True)
class ScenarioAnswers:
    """A scenario's own best plan, and its best that pays for just the base case's best depots."""

    name: str
    changes: Mapping[str, Any]
    best: Answer
    with_best_depots: Answer

    @property
    def regret(self) -> float | None:
        """What keeping the base case's depots costs more."""
        return self.with_best_depots.above(self.best)


@dataclass(frozen=True)
class Today:
    """The baseline, and what the best plan saves against it. Every cost is that of a day.

    A saving is negative where the new plan costs more, and None where a cost is not known.

    Attributes:
        plan: Today's plan, which may break limits. If only its depots were given, it is `rerouted`.
        rerouted: The best plan that pays for exactly today's depots.
        best: The best plan of the base case.
        days_per_year: The working days of a year, if they were given.
    """

    plan: Answer
    rerouted: Answer
    best: Answer
    days_per_year: float | None = None

    @property
    def has_own_routes(self) -> bool:
        """Whether today's routes were given, and not only its depots."""
        return self.plan is not self.rerouted

    @property
    def saving(self) -> float | None:
        """What the best plan costs less than today's."""
        return _saved(self.plan, self.best)

    @property
    def by_routes(self) -> float | None:
        """The part of the saving that needs no other depots."""
        return _saved(self.plan, self.rerouted) if self.has_own_routes else None

    @property
    def by_depots(self) -> float | None:
        """The rest of the saving."""
        return _saved(self.rerouted, self.best)

    @property
    def investment(self) -> float:
        """The one-off cost of the depots that the best plan adds to today's."""
        added = set(self.best.open_depots) - set(self.plan.open_depots)
        return math.fsum(one.investment for one in self.best.instance.depots if one.id in added)

    @property
    def payback_days(self) -> float | None:
        """The working days in which other depots save their investment, if they ever do."""
        saving = self.by_depots or 0.0
        return self.investment / saving if self.investment and saving > 0 else None


def _saved(before: Answer, after: Answer) -> float | None:
    saving = before.above(after)
    return 0.0 if saving and is_rounding(saving, before.cost) else saving


@dataclass(frozen=True, repr=False)
class Exploration:
    """What `explore` found. No answer is cheaper than one to a question with fewer limits.

    Attributes:
        instance: The base case, which is the problem as it was given.
        best: Its best plan.
        alternatives: The next-best sets of depots, cheapest first.
        depots: The worth of each listed site, in the instance's order, and of each chosen new one.
        by_count: The best plan for each number of depots, from 1. With new sites it ends a few
            above the best plan's.
        scenarios: The answers of each scenario.
        spread: How far independent searches of the base case ended above the best plan, on
            average, as a cost. It is None if fewer than two of them found a plan.
        spread_searches: How many searches that was measured on.
        searches: How many searches were made in all.
        seconds: The wall time that they took.
        folder: Where the exploration is stored, if it is.
        today: The baseline and the saving against it, if one was given.
        bound: What is proved about the base case, if time was spent on that.
        bound_folder: Where in `folder` that is, with any cheaper plan that it found.
    """

    instance: Instance
    best: Answer
    alternatives: tuple[Answer, ...]
    depots: tuple[DepotAnswers, ...]
    by_count: Mapping[int, Answer]
    scenarios: tuple[ScenarioAnswers, ...]
    spread: float | None
    spread_searches: int
    searches: int
    seconds: float
    folder: Path | None = None
    today: Today | None = None
    bound: Bound | None = None
    bound_folder: str | None = None

    def __repr__(self) -> str:
        best = self.best
        return f"<Exploration of {self.instance.name!r}: {best.cost} with {best.open_depots}>"

    def answers(self) -> Iterator[Answer]:
        """Yield every answer, the best first."""
        yield self.best
        yield from self.alternatives
        for depot in self.depots:
            yield from (depot.if_open, depot.if_closed)
        yield from self.by_count.values()
        for scenario in self.scenarios:
            yield from (scenario.best, scenario.with_best_depots)
        if self.today:
            yield self.today.rerouted

    @property
    def left_out(self) -> tuple[str, ...]:
        """The questions that the budget had no search for."""
        return tuple(answer.question for answer in self.answers() if answer.status == "left out")

    @property
    def runner_up(self) -> Answer | None:
        """The next-best set of depots; None if there is none, or the budget could not tell."""
        chosen = set(map(self.instance.site_of, self.best.open_depots))
        closures = (one.if_closed for one in self.depots if one.depot in chosen)
        for second in self.alternatives[:1]:
            if all(answer.status != "left out" for answer in (second, *closures)):
                return second
        return None

    def extra_cost(self, answer: Answer) -> float | None:
        """Return what an answer costs more than the best plan."""
        return answer.above(self.best)

    def is_too_small(self, difference: float | None) -> bool:
        """Say whether a difference in cost is within the spread, and so not to be trusted."""
        return bool(difference and self.spread and abs(difference) <= self.spread)
