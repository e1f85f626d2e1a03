"""An exploration's answers as the rows of a page, each of which can be put on the map."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from lrp_aaa.analysis.decision.page import Choice
from lrp_aaa.analysis.decision.plan_view import Part, PlanView, signed
from lrp_aaa.exploration.answers import Answer, DepotAnswers, Exploration, ScenarioAnswers
from lrp_aaa.exploration.selection import ranked_depots, shown_counts
from lrp_aaa.exploration.words import answer_text, depots_text
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.words import counted, joined
from lrp_aaa.render.numbers import gap_text, is_rounding
from lrp_aaa.render.plan_tables import cost_with_unit

_OPEN_ROWS = 12  # more are folded away


class Remark(NamedTuple):
    """A few words on a row, in a tone of "good", "doubt" or none."""

    text: str
    tone: str = ""


class Shown(NamedTuple):
    """An answer's cost or the reason for none, and its number among the map's choices."""

    cost: str
    depots: str
    choice: int | None
    reason: str


class PlanRow(NamedTuple):
    """A plan against the best. `length` is its cost as a share of the dearest row's."""

    label: str
    answer: Shown
    extra: str
    percent: str
    remark: Remark | None
    parts: list[Part]
    length: float


class SiteRow(NamedTuple):
    """A site's worth, with where its bar starts and how long it is, as shares of the axis."""

    depot: str
    chosen: bool
    otherwise: Shown
    worth: str
    bar: tuple[float, float] | None
    remark: Remark | None


class ScenarioRow(NamedTuple):
    """A scenario's own best plan, and its best with the recommended depots."""

    name: str
    changes: str
    own: Shown
    kept: Shown
    remark: Remark


_TOO_CLOSE = Remark("too close to call", "doubt")
_RECOMMENDED = Remark("recommended", "good")
_HOLDS = Remark("The recommended depots stay the best", "good")
_UNKNOWN = Remark("Not known")
_UNCHANGED = Remark("The scenario changes nothing", "doubt")


class ExplorationView:
    """The rows of the four questions.

    Attributes:
        plans: Each different plan once, the best first. Without a best, an empty one stands in.
        choices: What the map can show, the best first.
        menu: The label of each choice by its number, under the title of its question.
        zero: Where the axis of the sites' worth has its zero, as a share of its length.
    """

    def __init__(self, exploration: Exploration) -> None:
        self._exploration = exploration
        best = exploration.best
        self._numbers = {best.solution or Solution(()): 0}
        caption = f"The recommended plan costs {self._money(best.cost)}." if best.solution else ""
        self.choices = [Choice(0, best.open_depots, caption)]
        first = "The recommended plan" if best.solution else "The candidate sites"
        self.menu: dict[str, dict[int, str]] = {"": {0: first}}
        self.alternatives = self._alternatives()
        self.counts = self._counts()
        self.zero, self.sites = self._sites()
        self.scenarios = list(map(self._scenario, exploration.scenarios))
        self.plans = list(self._numbers)

    @property
    def lead(self) -> str:
        """By how much the best plan leads, in how many scenarios, and what was left out."""
        exploration, sentences = self._exploration, []
        if second := exploration.runner_up:
            extra = exploration.extra_cost(second) or 0
            share = f" ({self._percent(extra)})" if exploration.best.cost else ""
            is_same = is_rounding(extra, exploration.best.cost)
            more = "the same" if is_same else f"{self._money(extra)}{share} more"
            doubt = ", which is too close to call" * exploration.is_too_small(extra)
            sentences.append(f"The next best choice of depots costs {more}{doubt}.")
        remarks = (row.remark for row in self.scenarios)
        if judged := [remark for remark in remarks if remark not in (_UNKNOWN, _UNCHANGED)]:
            share = f"{judged.count(_HOLDS)} of {counted(len(judged), 'scenario')}"
            sentences.append(f"The recommended depots stay the best in {share}.")
        if left_out := exploration.left_out:
            questions = counted(len(left_out), "question")
            sentences.append(f"There was no time to search {questions} about other choices.")
        return " ".join(sentences)

    def folded_counts(self) -> tuple[list[PlanRow], list[PlanRow]]:
        """Return the counts around the best one, and the others."""
        best = next((n for n, row in enumerate(self.counts) if row.remark is _RECOMMENDED), 0)
        start = max(min(best - _OPEN_ROWS // 2, len(self.counts) - _OPEN_ROWS), 0)
        end = start + _OPEN_ROWS
        return self.counts[start:end], self.counts[:start] + self.counts[end:]

    def folded_sites(self) -> tuple[list[SiteRow], list[SiteRow]]:
        """Return the chosen sites with their nearest rivals, and the others."""
        end = max(_OPEN_ROWS, len(self._exploration.best.open_depots) + _OPEN_ROWS // 3)
        return self.sites[:end], self.sites[end:]

    def _alternatives(self) -> list[PlanRow]:
        best, others = self._exploration.best, self._exploration.alternatives
        answers = [best, *others] if best.solution else []
        return [self._plan_row("Next best", self._set_text(one), one) for one in answers]

    def _set_text(self, answer: Answer) -> str:
        """Name a few depots; and many by how they differ from the best, which is easier to see."""
        best, own = self._exploration.best.open_depots, answer.open_depots
        if len(own) <= 4 and len(best) <= 4:
            return depots_text(answer)
        added, dropped = (
            ", ".join(depot for depot in some if depot not in others)
            for some, others in ((own, best), (best, own))
        )
        if added and dropped:
            return f"{added} instead of {dropped}"
        if added or dropped:
            return f"With {added} too" if added else f"Without {dropped}"
        return depots_text(answer)

    def _counts(self) -> list[PlanRow]:
        shown = shown_counts(self._exploration)
        dearest = max((one.cost or 0 for one in shown.values()), default=0)
        return [
            self._plan_row("Number of depots", counted(count, "depot"), answer, dearest or 1)
            for count, answer in shown.items()
        ]

    def _plan_row(self, group: str, label: str, answer: Answer, dearest: float = 0) -> PlanRow:
        exploration = self._exploration
        extra, is_best = exploration.extra_cost(answer), self._is_best(answer)
        compared = extra is not None and not is_best
        verdict = answer.verdict if dearest else None
        return PlanRow(
            label,
            self._shown(group, label, answer),
            signed(extra or 0) if compared else "",
            self._percent(extra or 0) if compared else "",
            _RECOMMENDED if is_best else self._doubt(extra),
            PlanView(answer.instance, verdict).parts if verdict else [],
            verdict.cost / dearest if verdict else 0,
        )

    def _sites(self) -> tuple[float, list[SiteRow]]:
        sites = ranked_depots(self._exploration)
        worths = [0, *(one.worth or 0 for one in sites)]
        low, span = min(worths), max(worths) - min(worths) or 1
        return -low / span, [self._site(one, low, span) for one in sites]

    def _site(self, one: DepotAnswers, low: float, span: float) -> SiteRow:
        chosen, worth = one.depot in self._exploration.best.open_depots, one.worth
        label, other = ("Without", one.if_closed) if chosen else ("With", one.if_open)
        needed = chosen and other.status == "impossible"
        return SiteRow(
            one.depot,
            chosen,
            self._shown("With or without a site", f"{label} {one.depot}", other),
            "" if worth is None else signed(worth),
            None if worth is None else ((min(worth, 0) - low) / span, abs(worth) / span),
            Remark("needed", "good") if needed else self._doubt(worth),
        )

    def _scenario(self, one: ScenarioAnswers) -> ScenarioRow:
        own = self._shown("Scenarios", f"{one.name}: its own best plan", one.best, one.name)
        label = f"{one.name}: the recommended depots"
        kept = self._shown("Scenarios", label, one.with_best_depots, one.name)
        return ScenarioRow(one.name, changes_text(one.changes), own, kept, self._holding(one))

    def _holding(self, one: ScenarioAnswers) -> Remark:
        """Say whether the recommended depots are still the ones to have in a scenario."""
        own, kept, regret = one.best, one.with_best_depots, one.regret
        if own.instance.fingerprint == self._exploration.instance.fingerprint:
            return _UNCHANGED
        if own.status == "impossible":
            return Remark("No plan exists", "doubt")
        if not self._exploration.best.solution:
            return _UNKNOWN
        if kept.status == "impossible":
            return Remark("No plan exists with the recommended depots", "doubt")
        if "left out" in (own.status, kept.status):
            return _UNKNOWN
        if own.cost is None or regret is None:
            return Remark("No plan was found with the recommended depots", "doubt")
        if is_rounding(regret, own.cost):
            return _HOLDS
        if self._exploration.is_too_small(regret):
            return Remark("Too close to call", "doubt")
        return Remark(f"Other depots would save {self._money(regret)}", "doubt")

    def _shown(self, group: str, label: str, answer: Answer, scenario: str = "") -> Shown:
        """Make an answer that has a plan one of the map's choices."""
        choice = None
        if not scenario and self._is_best(answer):
            choice = 0
        elif answer.solution:
            choice = len(self.choices)
            plan = self._numbers.setdefault(answer.solution, len(self._numbers))
            caption = self._caption(answer, scenario)
            if answer.idle_depots:
                caption += f" It pays for {joined(answer.idle_depots)}, with no route from there."
            self.choices.append(Choice(plan, answer.open_depots, caption))
            self.menu.setdefault(group, {})[choice] = label
        return Shown(answer_text(answer), depots_text(answer), choice, answer.reason)

    def _caption(self, answer: Answer, scenario: str) -> str:
        costs, extra = f"costs {self._money(answer.cost)}", self._exploration.extra_cost(answer)
        if scenario:
            return f"In the scenario “{scenario}”, this plan {costs}."
        if answer.status == "left out":
            return f"This plan {costs}. It had no search of its own, so there may be a cheaper one."
        if extra is None or is_rounding(extra, answer.cost):
            return f"This plan {costs}{'' if extra is None else ', as the recommended one does'}."
        text = f"This plan {costs}, which is {self._money(extra)} more than the recommended one."
        return text + " That is too little to trust." * self._exploration.is_too_small(extra)

    def _is_best(self, answer: Answer) -> bool:
        best = self._exploration.best
        same = (answer.open_depots, answer.solution) == (best.open_depots, best.solution)
        return same and best.solution is not None

    def _doubt(self, difference: float | None) -> Remark | None:
        return _TOO_CLOSE if self._exploration.is_too_small(difference) else None

    def _percent(self, extra: float) -> str:
        best = self._exploration.best.cost
        return gap_text(100 * extra / best) if best else ""

    def _money(self, cost: float | None) -> str:
        return cost_with_unit(self._exploration.instance, cost or 0)


def changes_text(changes: Mapping[str, Any]) -> str:
    """Write a scenario's changes as "demand factor 1.2; close North"."""
    return "; ".join(f"{key.replace('_', ' ')} {_value_text(one)}" for key, one in changes.items())


def _value_text(value: object) -> str:
    if isinstance(value, Mapping):
        return f"({changes_text(value)})"
    return ", ".join(map(_value_text, value)) if isinstance(value, list | tuple) else str(value)
