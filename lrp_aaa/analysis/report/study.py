"""The runs of one or more folders, sorted by configuration and by problem."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from lrp_aaa.analysis.report.trials import StudiedInstance, Trial
from lrp_aaa.catalogue.entries import gap_percent
from lrp_aaa.store.settings import Settings


@dataclass(frozen=True)
class Tally:
    """One configuration's runs on one problem. Its figures are NaN until a run is done."""

    trials: list[Trial]

    @cached_property
    def done(self) -> list[Trial]:
        """The runs that have a result."""
        return [trial for trial in self.trials if trial.cost is not None]

    @property
    def complete(self) -> bool:
        """Whether every planned run has a result."""
        return len(self.done) == len(self.trials)

    @property
    def comparable(self) -> bool:
        """Whether the mean can be trusted: failures, unlike runs still to come, would bias it."""
        failed = any(trial.summary.status in ("failed", "infeasible") for trial in self.trials)
        return bool(self.done) and not failed

    @property
    def costs(self) -> list[float]:
        """The results."""
        return [trial.cost for trial in self.trials if trial.cost is not None]

    @property
    def best(self) -> float:
        """The lowest result."""
        return min(self.costs, default=math.nan)

    def mean(self, figure: str = "cost") -> float:
        """Return the mean of a figure of `RunSummary` over the runs that are done."""
        return mean(getattr(trial.summary, figure) for trial in self.done)


@dataclass(eq=False)
class Configuration:
    """An algorithm with its parameters and budget. `label` says what sets it apart."""

    label: str
    folders: list[Path]
    trials: list[Trial]

    @property
    def settings(self) -> Settings:
        """The settings of the first run. The others' differ in seed and default budget only."""
        return self.trials[0].settings

    @property
    def budget(self) -> str:
        """The budget in words."""
        return self.trials[0].budget

    @cached_property
    def _by_problem(self) -> dict[StudiedInstance, list[Trial]]:
        trials: dict[StudiedInstance, list[Trial]] = {}
        for trial in self.trials:
            trials.setdefault(trial.problem, []).append(trial)
        return trials

    def tally(self, problem: StudiedInstance) -> Tally:
        """Return the runs on a problem; there may be none."""
        return Tally(self._by_problem.get(problem, []))


@dataclass(frozen=True)
class Study:
    """All that a report is about.

    Attributes:
        copies: The names of each instance that was run under several.
        warnings: The stores that could not be read.
        bounds: The lower bound of each instance that has one.
    """

    configurations: list[Configuration]
    copies: dict[StudiedInstance, list[str]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    bounds: dict[StudiedInstance, float] = field(default_factory=dict)

    @cached_property
    def begun(self) -> list[Configuration]:
        """The configurations that have a finished run. The others must not blank a comparison."""
        return [c for c in self.configurations if any(t.summary.finished for t in c.trials)]

    @cached_property
    def trials(self) -> list[Trial]:
        """Every planned run."""
        return [trial for one in self.configurations for trial in one.trials]

    @cached_property
    def names(self) -> dict[StudiedInstance, str]:
        """The problems, in order, each with a name that no other has."""
        problems = list(dict.fromkeys(trial.problem for trial in self.trials))
        return dict(zip(problems, numbered([problem.name for problem in problems]), strict=True))

    def reference(self, problem: StudiedInstance) -> float:
        """Return what gaps are measured from: the best known, or else the best found here."""
        costs = (cost for one in self.configurations for cost in one.tally(problem).costs)
        return problem.best_known or min(costs, default=math.nan)

    def gap(self, problem: StudiedInstance, cost: float) -> float:
        """Return a cost's gap in percent."""
        return gap(cost, self.reference(problem))

    def comparable(self, configurations: Sequence[Configuration]) -> list[StudiedInstance]:
        """Return the problems on which these configurations can be compared."""
        return [
            problem
            for problem in self.names
            if configurations
            and all(one.tally(problem).comparable for one in configurations)
            and self.reference(problem) > 0
        ]


def mean(values: Iterable[float]) -> float:
    """Return the mean, which is NaN if a value is missing or there is none."""
    listed = list(values)
    return math.fsum(listed) / len(listed) if listed else math.nan


def gap(cost: float, reference: float) -> float:
    """Return how far `cost` is above `reference` in percent; NaN if that has no meaning."""
    return gap_percent(cost, reference) if reference > 0 else math.nan


def numbered(names: list[str]) -> list[str]:
    """Tell equal names apart by a number."""
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered
