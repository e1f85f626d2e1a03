"""Which of an exploration's answers the terminal and the page show, and in what order."""

import math

from lrp_aaa.exploration.answers import Answer, DepotAnswers, Exploration


def ranked_depots(exploration: Exploration) -> list[DepotAnswers]:
    """Return the chosen depots and then the others that had a search, each by falling worth."""
    chosen = exploration.best.open_depots

    def rank(one: DepotAnswers) -> tuple[bool, bool, float]:
        worth = math.inf if one.if_closed.status == "impossible" else one.worth
        return one.depot not in chosen, worth is None, -(worth or 0)

    shown = (d for d in exploration.depots if d.depot in chosen or d.if_open.status != "left out")
    return sorted(shown, key=rank)


def shown_counts(exploration: Exploration) -> dict[int, Answer]:
    """Leave out the counts that had no search, and those far from any that is possible."""
    asked = {k: one for k, one in exploration.by_count.items() if one.status != "left out"}
    possible = {count for count in asked if asked[count].status != "impossible"} or {0}
    return {k: one for k, one in asked.items() if possible & {k - 1, k, k + 1}}
