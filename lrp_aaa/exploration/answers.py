"""The answers of an exploration, each with its plan."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from lrp_aaa.problem.checker import Verdict, check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution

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
    """The best plan with a depot open, and the best with it closed."""

    depot: str
    if_open: Answer
    if_closed: Answer

    @property
    def worth(self) -> float | None:
        """What having it open saves, which is negative if that costs more."""
        return self.if_closed.above(self.if_open)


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


@dataclass(frozen=True, repr=False)
class Exploration:
    """What `explore` found. No answer is cheaper than one to a question with fewer limits.

    Attributes:
        instance: The base case, which is the problem as it was given.
        best: Its best plan.
        alternatives: The next-best sets of depots, cheapest first.
        depots: The worth of each candidate, in the instance's order.
        by_count: The best plan for each number of depots, from 1.
        scenarios: The answers of each scenario.
        spread: How far independent searches of the base case ended above the best plan, on
            average, as a cost. It is None if fewer than two of them found a plan.
        spread_searches: How many searches that was measured on.
        searches: How many searches were made in all.
        seconds: The wall time that they took.
        folder: Where the exploration is stored, if it is.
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

    @property
    def left_out(self) -> tuple[str, ...]:
        """The questions that the budget had no search for."""
        return tuple(answer.question for answer in self.answers() if answer.status == "left out")

    @property
    def runner_up(self) -> Answer | None:
        """The next-best set of depots; None if there is none, or the budget could not tell."""
        chosen = self.best.open_depots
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
