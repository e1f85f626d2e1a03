"""Share the budget out: which searches make the next round, and how long each may take.

The searches of a round are made side by side, and all their plans are known to the next round.
"""

import math
from itertools import cycle, islice
from statistics import median

from lrp_aaa.exploration.agenda import Agenda, Item
from lrp_aaa.exploration.cases import visits_of
from lrp_aaa.exploration.findings import Findings
from lrp_aaa.exploration.journal import Journal, PlannedSearch
from lrp_aaa.problem.instance import Instance

INDEPENDENT_SEARCHES = 4
MOST_QUESTIONS = 120  # under a budget of iterations, besides those of the scenarios

# Shares of a time limit.
_INDEPENDENT, _INDEPENDENT_AT_MOST = 0.12, 0.3
_FIRST_SEARCHES, _FIRST_SEARCHES_AT_MOST = 0.55, 0.8

_UNFORESEEN = 8  # questions that the answers to the others are expected to raise
_USUAL_SEARCHES = 60
_LONGEST_SECONDS = 300.0


def default_seconds(instance: Instance) -> float:
    """Allow 0.6 s for each customer, from 15 s up to 10 minutes, or by day up to 30.

    A day adds 3 s, since every search spends a while on starting and checking it.
    """
    seconds = round(0.6 * _size(instance) + 3 * len(instance.days), 0)
    return min(max(15.0, seconds), 1800.0 if instance.days else 600.0)


def _size(instance: Instance) -> float:
    """Count the customers; by day, the mean day's times the root of the number of days.

    Each day may be searched less, since the luck of many days' searches evens out in their mean.
    """
    return visits_of(instance) / math.sqrt(len(instance.days) or 1)


def next_round(
    findings: Findings, journal: Journal, workers: int
) -> tuple[list[PlannedSearch], int]:
    """Return the next searches, none at the end, and how many questions then still wait."""
    agenda, seconds = Agenda(findings), None
    if journal.settings.time_limit is None:
        items = _counted_round(findings, agenda, journal)
    else:
        items, seconds = _TimeSharing(findings, journal, workers).next_round(agenda)
    searches = [
        PlannedSearch(number, question, purpose, seconds, journal.extension)
        for number, (question, purpose) in enumerate(items, start=len(journal.searches))
    ]
    return searches, len(dict(agenda.unanswered).keys() - dict(items).keys())


def _counted_round(findings: Findings, agenda: Agenda, journal: Journal) -> list[Item]:
    """Make a round of all that is open. It depends on nothing but the earlier rounds' plans."""
    if missing := INDEPENDENT_SEARCHES - len(findings.independent_costs(journal.extension)):
        return [(findings.cases.free[0], "independent")] * missing
    room = max(MOST_QUESTIONS - sum(not question.case for question in findings.results), 0)
    scenarios = [item for item in agenda.unanswered if item[0].case]
    others = [item for item in agenda.unanswered if not item[0].case]
    # Half of the room is kept for the questions that this round raises.
    return scenarios + others[: max(room // 2, min(room, 10))] or agenda.doubtful()


class _TimeSharing:
    """Under a time limit, a round is one search for each worker, all of the same length.

    The time that is left is read anew before each round, so whatever a round costs beyond its
    searches is taken from the later ones.
    """

    def __init__(self, findings: Findings, journal: Journal, workers: int) -> None:
        assert journal.settings.time_limit is not None
        self._findings, self._workers = findings, workers
        self._independent = len(findings.independent_costs(journal.extension))
        self._total = journal.settings.time_limit - journal.extended_at
        self._spent = journal.seconds - journal.extended_at
        self._overhead = median(findings.overheads[-9:] or [0.0])
        # A shorter search would hardly improve on the plan that it starts from.
        # Where starting is slow, as by day, the questions come before the length of each search.
        affordable = max(self._total * workers / _USUAL_SEARCHES, 2 * self._overhead)
        worthwhile = min(4 * self._overhead, affordable)
        self._shortest = max(0.1 + _size(findings.cases.base) / 200, worthwhile)

    def next_round(self, agenda: Agenda) -> tuple[list[Item], float]:
        """Return the searches, and the seconds for each."""
        left = self._total - self._spent
        if self._findings.results and left < max(2 * self._overhead, self._shortest / 4):
            return [], 0.0
        items, seconds = self._independent_round() or self._later_round(agenda)
        seconds = min(seconds, max(_LONGEST_SECONDS, 20 * self._shortest))
        # The last rounds shrink, which leaves time for the questions that a late gain raises.
        seconds = min(seconds, left / 2) if left > 2 * self._shortest else min(seconds, left)
        return list(islice(cycle(items), self._workers)), max(seconds, 0.001)

    def _independent_round(self) -> tuple[list[Item], float] | None:
        rounds, most = self._rounds(INDEPENDENT_SEARCHES), _INDEPENDENT_AT_MOST * self._total
        seconds = max(
            _INDEPENDENT * self._total / rounds, min(2 * self._shortest, most / min(rounds, 2))
        )
        if self._independent >= INDEPENDENT_SEARCHES or (
            self._independent > 1 and self._spent > 0.9 * most
        ):
            return None
        return [(self._findings.cases.free[0], "independent")], seconds

    def _later_round(self, agenda: Agenda) -> tuple[list[Item], float]:
        first = agenda.unanswered
        needed = self._rounds(len(first)) * self._shortest
        if (
            self._spent > _FIRST_SEARCHES_AT_MOST * self._total
            and needed > (self._total - self._spent) / 2
        ):
            first = [item for item in first if item[1] in ("today", "scenario", "alternative")]
        again = agenda.repeats() if len(first) < self._workers else []
        if first:
            seconds = (_FIRST_SEARCHES * self._total - self._spent) / self._rounds(
                len(first) + _UNFORESEEN
            )
        else:
            seconds = (1 - _FIRST_SEARCHES) * self._total / self._rounds(len(again))
        return first + again, max(seconds, self._shortest)

    def _rounds(self, searches: int) -> int:
        return max(math.ceil(searches / self._workers), 1)
