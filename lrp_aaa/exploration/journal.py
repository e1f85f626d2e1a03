"""An exploration's folder: what was asked, the searches so far, and the plans of each.

exploration.json         the journal, rewritten before each round of searches
instance.h5              the base case
searches/N/plans.json    written once, when search N ends
plans/NAME/              an answer's plan, for people
"""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from lrp_aaa.exploration.question import Question
from lrp_aaa.problem.words import counted
from lrp_aaa.store.atomic import write_atomically
from lrp_aaa.store.folder import EXPLORATION_FILE, Unreadable, format_header, reading_json
from lrp_aaa.store.settings import Settings

SEARCHES, PLANS = "searches", "plans"
_PLANS_FILE = "plans.json"
_EXPECTED = 8  # searches that are taken to be still to come

Purpose = Literal[
    "independent", "today", "scenario", "depot", "count", "alternative", "other sets", "again"
]


@dataclass(frozen=True)
class PlannedSearch:
    """One search.

    Attributes:
        number: Its place in the journal, from 0, which is added to the seed.
        question: What it answers.
        purpose: Why it is made. Only an independent one starts from no plan.
        seconds: Its share of a time limit.
        extension: How often the budget had been extended when it was planned.
    """

    number: int
    question: Question
    purpose: Purpose
    seconds: float | None
    extension: int


@dataclass(frozen=True)
class FoundPlan:
    """Routes, and what they cost in each case; None where they break a limit or are not priced.

    A route is its depot's number, its vehicle type's id, its customers' numbers, and then its
    reloads. The costs are a verdict's parts but the opening, which depends on the question.
    In a problem by day, `days` has the number of each route's day.
    """

    routes: list[tuple[int, str, list[int], *tuple[int, ...]]]
    costs: list[list[float] | None]
    days: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class SearchResult:
    """What a search found.

    Attributes:
        cost: The cost of its best plan, if it found one.
        plans: That plan, and then the best plan that it saw for each other set of depots.
        is_complete: Whether it used its budget, rather than being stopped.
        iterations: How many it made.
        seconds: How long it took, once the kernels were loaded.
        overhead: The part of that before the first iteration and after the last.
        obstacle: Without a plan, the limits that its nearest attempt broke.
    """

    cost: float | None
    plans: list[FoundPlan]
    is_complete: bool
    iterations: int
    seconds: float
    overhead: float
    obstacle: str = ""


@dataclass
class Journal:
    """An exploration as far as it has come.

    Attributes:
        instance: The instance's name.
        digest: Its content.
        settings: The first seed, the iterations of each search, the time limit of them all,
            and today's plan as the initial one.
        scenarios: The changes of each, by name.
        searches: Every search that has been planned.
        booked: How many of them belong to rounds that have ended.
        seconds: The time that is used.
        extended_at: The time that was used when the budget was last extended.
        waiting: The questions that were not yet searched when the last round began.
        best_cost: The cost of the base case's best plan.
        finished: Whether the budget is used and the answers are written.
        today: The depots of the baseline, if there is one.
        days_per_year: The working days that make the saving a yearly one.
    """

    instance: str
    digest: str
    settings: Settings
    scenarios: dict[str, Any]
    searches: list[PlannedSearch] = field(default_factory=list)
    booked: int = 0
    seconds: float = 0.0
    extended_at: float = 0.0
    waiting: int = 0
    best_cost: float | None = None
    finished: bool = False
    today: list[str] | None = None
    days_per_year: float | None = None

    @property
    def extension(self) -> int:
        """How often the budget has been extended."""
        return len(self.settings.earlier_limits)

    @property
    def budget_text(self) -> str:
        """The budget in words."""
        count, limit = self.settings.limits
        parts = [] if limit is None else [f"{limit:g} s in all"]
        parts += [] if count is None else [f"{counted(count, 'iteration')} a search"]
        return " and ".join(parts)

    def fraction_used(self, searches: int, seconds: float) -> float:
        """Say how far it is, given what the round under way has made and used.

        Under iterations this is a guess, since answers raise new questions.
        """
        if limit := self.settings.time_limit:
            return min((self.seconds + seconds) / limit, 1.0)
        return (self.booked + searches) / (len(self.searches) + max(self.waiting, _EXPECTED))

    @property
    def seconds_left(self) -> float:
        """An estimate, from the pace so far."""
        if limit := self.settings.time_limit:
            return max(limit - self.seconds, 0.0)
        to_make = len(self.searches) - self.booked + self.waiting
        return self.seconds / self.booked * to_make if self.booked else 0.0


def write_journal(folder: Path, journal: Journal) -> None:
    """Write `exploration.json`."""
    searches = [vars(one) | {"question": vars(one.question)} for one in journal.searches]
    stored = vars(journal) | {"settings": journal.settings.to_json(), "searches": searches}
    text = json.dumps(format_header("exploration") | stored, default=sorted)
    write_atomically(folder / EXPLORATION_FILE, text.encode())


def read_journal(folder: Path) -> Journal:
    """Read `exploration.json`."""
    try:
        with reading_json(folder / EXPLORATION_FILE, "exploration") as stored:
            values = {key: stored[key] for key in stored.keys() - format_header("exploration")}
            values["settings"] = Settings.from_json(stored["settings"])
            values["searches"] = list(map(_planned_search, stored["searches"]))
            journal = Journal(**values)
            if not (0 <= journal.booked <= len(journal.searches) and journal.seconds >= 0):
                raise ValueError
            return journal
    except Unreadable as error:
        error.add_note(
            "The exploration cannot go on without it. Any answers and plans in the folder still "
            "hold. To explore again, give the command that began it with another --out."
        )
        raise


def searches_made(folder: Path, journal: Journal) -> int:
    """Count the searches that have ended, those of an interrupted round too."""
    begun = (search_folder(folder, one.number) for one in journal.searches[journal.booked :])
    return journal.booked + sum(read_result(own) is not None for own in begun)


def search_folder(folder: Path, number: int) -> Path:
    """Return the folder of one of an exploration's searches."""
    return folder / SEARCHES / f"{number:04d}"


def write_result(folder: Path, result: SearchResult) -> None:
    """Write a search's `plans.json`."""
    stored = vars(result) | {"plans": list(map(vars, result.plans))}
    write_atomically(folder / _PLANS_FILE, json.dumps(stored, separators=(",", ":")).encode())


def read_result(folder: Path) -> SearchResult | None:
    """Read a search's `plans.json`. Without a sound one, the search counts as not made."""
    try:
        stored = json.loads((folder / _PLANS_FILE).read_bytes())
        return SearchResult(**stored | {"plans": [FoundPlan(**one) for one in stored["plans"]]})
    except (FileNotFoundError, ValueError, TypeError, KeyError):
        return None


def _planned_search(stored: dict[str, Any]) -> PlannedSearch:
    limits = stored["question"]
    sets = {name: frozenset(limits[name]) for name in ("must_open", "closed")}
    sizes = {"sizes": tuple(map(frozenset, limits.get("sizes", ())))}
    others = {key: stored[key] for key in stored.keys() - {"question"}}
    return PlannedSearch(question=Question(**limits | sets | sizes), **others)
