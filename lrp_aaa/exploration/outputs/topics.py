"""The table of an exploration's questions, which the screen, the page, the workbook and JSON draw.

A topic is one of the reader's questions. Each of its rows sets one answer against the best plan,
or two answers against each other.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lrp_aaa.exploration.answers import Answer, DepotAnswers, Exploration, ScenarioAnswers
from lrp_aaa.exploration.outputs.words import changes_text, money, shown_above, yes_or_no
from lrp_aaa.render.numbers import is_rounding


class Remark(NamedTuple):
    """A few words on a row, in a tone of "good", "doubt" or none."""

    text: str
    tone: str = ""


RECOMMENDED = Remark("recommended", "good")
TOO_CLOSE = Remark("too close to call", "doubt")
HOLDS = Remark("the recommended depots stay the best", "good")
UNKNOWN = Remark("not known")
UNCHANGED = Remark("the scenario changes nothing", "doubt")


@dataclass(frozen=True)
class Comparison:
    """A row: what it is about, and an answer for each side of its topic.

    Its difference is what the first of `compared` costs more than the second. `details` say more
    about the subject, by heading, and a `note` explains the row.
    """

    subject: str | int
    answers: Sequence[Answer]
    compared: tuple[Answer, Answer]
    remark: Remark | None = None
    details: Mapping[str, str | None] = field(default_factory=dict)
    note: str = ""

    @property
    def difference(self) -> float | None:
        """The exact difference."""
        return Answer.above(*self.compared)

    @property
    def shown_difference(self) -> float | None:
        """That of the two costs as they are written."""
        return shown_above(*self.compared)

    @property
    def is_compared(self) -> bool:
        """Whether it has a difference, other than that of the best plan from itself."""
        return self.difference is not None and self.remark != RECOMMENDED


@dataclass(frozen=True)
class Topic:
    """A question, with its rows.

    Attributes:
        key: Its name in JSON.
        title: The question.
        sheet: The title of its sheet in the workbook.
        subject: The heading of the rows' subjects.
        subject_key: Their name in JSON, if they are given there.
        rows: Every row, in the instance's order.
        shown: Those that the screen and the page show, in the order of their interest.
        unsearched: How many are not shown because the budget had no search for them.
        sides: For each answer of a row, what ends its headings and what ends its keys in JSON.
        difference: The heading of the differences.
    """

    key: str
    title: str
    sheet: str
    subject: str
    subject_key: str | None
    rows: Sequence[Comparison]
    shown: Sequence[Comparison]
    unsearched: int = 0
    sides: Sequence[tuple[str, str]] = (("", ""),)
    difference: str = "extra"

    @property
    def is_against_best(self) -> bool:
        """Whether each row has one answer, which is set against the best plan."""
        return len(self.sides) == 1


def topics_of(exploration: Exploration) -> list[Topic]:
    """Return the table."""
    return [make(exploration) for make in (_alternatives, _sites, _counts, _scenarios)]


def is_best(exploration: Exploration, answer: Answer) -> bool:
    """Say whether an answer in the base case is the recommended plan."""
    best = exploration.best
    same = (answer.open_depots, answer.solution) == (best.open_depots, best.solution)
    return same and best.solution is not None


def _alternatives(exploration: Exploration) -> Topic:
    answers = [exploration.best, *exploration.alternatives] if exploration.best.solution else []
    rows = [_against_best(exploration, *ranked) for ranked in enumerate(answers, start=1)]
    title = "What else is nearly as good?"
    return Topic("alternatives", title, "alternatives", "rank", None, rows, rows)


def _counts(exploration: Exploration) -> Topic:
    """Show neither the counts that had no search, nor those far from any that is possible."""
    rows = {k: _against_best(exploration, k, one) for k, one in exploration.by_count.items()}
    asked = {k: one.status for k, one in exploration.by_count.items() if one.status != "left out"}
    possible = {count for count in asked if asked[count] != "impossible"} or {0}
    shown = [rows[k] for k in asked if possible & {k - 1, k, k + 1}]
    names = "by_count", "How many depots?", "depot counts", "count", "count"
    return Topic(*names, list(rows.values()), shown, len(rows) - len(asked))


def _against_best(exploration: Exploration, subject: int, answer: Answer) -> Comparison:
    extra = exploration.extra_cost(answer)
    remark = RECOMMENDED if is_best(exploration, answer) else _doubt(exploration, extra)
    return Comparison(subject, [answer], (answer, exploration.best), remark)


def _sites(exploration: Exploration) -> Topic:
    """Show the chosen depots and then the others that had a search, each by falling worth."""
    chosen = set(map(exploration.instance.site_of, exploration.best.open_depots))
    rows = [_site(exploration, one, one.depot in chosen) for one in exploration.depots]

    def rank(row: Comparison) -> tuple[bool, bool, float]:
        worth = math.inf if row.answers[1].status == "impossible" else row.difference
        return row.subject not in chosen, worth is None, -(worth or 0)

    shown = [row for row in rows if row.subject in chosen or row.answers[0].status != "left out"]
    return Topic(
        *("depots", "What is each site worth?", "site worth", "depot", "depot"),
        *(rows, sorted(shown, key=rank), len(rows) - len(shown)),
        sides=[(" if open", "_if_open"), (" if closed", "_if_closed")],
        difference="opening saves",
    )


def _site(exploration: Exploration, one: DepotAnswers, is_chosen: bool) -> Comparison:
    instance, remark = exploration.instance, _doubt(exploration, one.worth)
    free = set(map(instance.site_of, set(instance.depot_ids).difference(instance.closed)))
    if one.depot not in free:
        remark = Remark("told to close")
    elif one.depot in map(instance.site_of, instance.must_open) or instance.min_depots == len(free):
        remark = Remark("told to open")
    elif is_chosen and one.if_closed.status == "impossible":
        remark = Remark("needed", "good")
    answers = one.if_open, one.if_closed
    details: dict[str, str | None] = {"chosen": yes_or_no(is_chosen)}
    if instance.uses("size"):  # the size of an idle site, which had no search, would say nothing
        details["size"] = one.size if one.if_open.status == "found" else None
    note = f"closed means {one.if_closed.question}" * instance.is_new_site(one.depot)
    return Comparison(one.depot, answers, answers[::-1], remark, details, note)


def _scenarios(exploration: Exploration) -> Topic:
    rows = [
        Comparison(
            *(one.name, (one.best, one.with_best_depots), (one.with_best_depots, one.best)),
            *(_holding(exploration, one), {"changes": changes_text(one.changes)}),
        )
        for one in exploration.scenarios
    ]
    names = "scenarios", "Does it hold?", "scenarios", "scenario", "name"
    sides = [("", ""), (" with the chosen depots", "_with_best_depots")]
    return Topic(*names, rows, rows, sides=sides)


def _holding(exploration: Exploration, one: ScenarioAnswers) -> Remark:
    """Say whether the recommended depots are still the ones to have in a scenario."""
    own, kept, regret = one.best, one.with_best_depots, one.regret
    if own.instance.fingerprint == exploration.instance.fingerprint:
        return UNCHANGED
    if own.status == "impossible":
        return Remark("no plan exists", "doubt")
    if not exploration.best.solution:
        return UNKNOWN
    if kept.status == "impossible":
        return Remark("no plan exists with the recommended depots", "doubt")
    if "left out" in (own.status, kept.status):
        return UNKNOWN
    if own.cost is None or regret is None:
        return Remark("no plan was found with the recommended depots", "doubt")
    if is_rounding(regret, own.cost):
        return HOLDS
    saving = f"other depots would save {money(exploration, shown_above(kept, own) or 0)}"
    return _doubt(exploration, regret) or Remark(saving, "doubt")


def _doubt(exploration: Exploration, difference: float | None) -> Remark | None:
    return TOO_CLOSE if exploration.is_too_small(difference) else None
