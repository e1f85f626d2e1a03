"""An exploration's answers in words, for the terminal and the page alike."""

from collections.abc import Mapping
from typing import Any

from lrp_aaa.bounds.result import bound_sentences
from lrp_aaa.exploration.answers import Answer, Exploration
from lrp_aaa.formats.solutions.descriptions import skipped_count
from lrp_aaa.problem.words import counted, listed
from lrp_aaa.render.numbers import cost_text, gap_text, grouped, is_rounding
from lrp_aaa.render.plan_tables import sites_phrase

_WITHOUT_PLAN = {"impossible": "no plan exists", "not found": "none found", "left out": "left out"}


def is_daily(exploration: Exploration) -> bool:
    """Say whether costs are known to be a day's. Otherwise they are as `solve` writes them."""
    return bool(exploration.today or exploration.instance.days)


def spelt(exploration: Exploration, figures: str) -> str:
    """Give a day's amounts their separators."""
    return grouped(figures) if is_daily(exploration) else figures


def money(exploration: Exploration, amount: float) -> str:
    """Write an amount, followed by its currency and its period, where they are known."""
    return f"{spelt(exploration, cost_text(amount))} {money_unit(exploration)}".rstrip()


def money_unit(exploration: Exploration) -> str:
    """Return what follows an amount, such as "EUR a day", or nothing."""
    currency = exploration.instance.units.get("cost", "")
    return f"{currency} a day".lstrip() if is_daily(exploration) else currency


def money_heading(exploration: Exploration, name: str) -> str:
    """Follow a heading with that."""
    return f"{name} ({unit})" if (unit := money_unit(exploration)) else name


def shown_above(answer: Answer, other: Answer) -> float | None:
    """Return what an answer costs more than another, as a reader of both costs works it out."""
    if (difference := answer.above(other)) is None:
        return None
    return round(float(cost_text(answer.cost)) - float(cost_text(other.cost)), 9) or difference


def recommendation(exploration: Exploration, briefly: bool = False) -> str:
    """Say which depots to open, and unless `briefly` by how much they lead."""
    best = exploration.best
    if best.cost is None:
        return "No feasible plan was found."
    cost = money(exploration, best.cost)
    instance = exploration.instance
    skipped = skipped_count(instance, best.verdict)[1] if best.verdict else 0
    skipping = f" and skip {counted(skipped, 'order' if instance.days else 'customer')}"
    depots = sites_phrase(instance, best.open_depots)
    sentence = f"Open {depots}{skipping * bool(skipped)}, at a cost of {cost}."
    if briefly or not exploration.alternatives:
        return sentence
    if (second := exploration.runner_up) is None:
        return f"{sentence} The budget was too small to tell what is next best."
    extra, depots = shown_above(second, best) or 0.0, sites_phrase(instance, second.open_depots)
    if is_rounding(extra, best.cost):
        return f"{sentence} Opening {depots} costs the same."
    doubt = ", too little to trust" * exploration.is_too_small(extra)
    more = f"{difference_text(exploration, extra)} more"
    return f"{sentence} The next best is to open {depots}, which costs {more}{doubt}."


def spread_sentence(exploration: Exploration) -> str:
    """Say how far the costs can be trusted."""
    spread, best = exploration.spread, exploration.best.cost
    if spread is None or best is None:
        return "The search's spread could not be measured, so do not trust small differences."
    searches = f"{exploration.spread_searches} independent searches"
    if not spread:
        return f"{searches} all reached the best cost, so no difference is marked as too small."
    return (
        f"{searches} ended on average {difference_text(exploration, spread)} above "
        "the best cost. A difference within that spread is too small to trust."
    )


def proof_sentences(exploration: Exploration) -> list[str]:
    """Say what is proved, if time was spent on that."""
    found, best = exploration.bound, exploration.best.cost
    if found is None or found.cost is None or best is None:
        return []
    if is_rounding(best - found.cost, best):
        return bound_sentences(found)
    cheaper = (
        f"The proof found a plan that costs {difference_text(exploration, best - found.cost)} less "
        f"than the recommended one. It is in {exploration.bound_folder}/solution.json, and what "
        "follows is about that plan."
    )
    return [cheaper, *bound_sentences(found)]


def left_out_sentence(exploration: Exploration) -> str:
    """Name the first few questions that the budget had no search for, if there are any."""
    if not (questions := exploration.left_out):
        return ""
    named = listed(questions, 8, "; ")
    return f"The budget had no search for {counted(len(questions), 'question')}: {named}."


def percent_text(exploration: Exploration, difference: float | None) -> str:
    """Write a difference as a share of the best cost, or nothing if it has none."""
    best = exploration.best.cost
    return gap_text(100 * difference / best) if best and difference is not None else ""


def difference_text(exploration: Exploration, difference: float) -> str:
    """Write a difference as "2 EUR (1.01%)"."""
    share = percent_text(exploration, difference)
    return money(exploration, difference) + (share and f" ({share})")


def answer_text(exploration: Exploration, answer: Answer) -> str:
    """Write an answer's cost, or why it has none."""
    if answer.cost is None:
        return _WITHOUT_PLAN[answer.status]
    return "at most " * (answer.status == "left out") + spelt(exploration, cost_text(answer.cost))


def depots_text(answer: Answer) -> str:
    """List the depots that an answer pays for."""
    idle = answer.idle_depots
    names = ", ".join(depot + " (idle)" * (depot in idle) for depot in answer.open_depots)
    return names or "no depot" * (answer.solution is not None)


def changes_text(changes: Mapping[str, Any]) -> str:
    """Write a scenario's changes as "demand factor 1.2; close North"."""
    return "; ".join(f"{key.replace('_', ' ')} {_value_text(one)}" for key, one in changes.items())


def yes_or_no(truth: bool) -> str:
    """Write a truth for a table."""
    return "yes" if truth else "no"


def _value_text(value: object) -> str:
    if isinstance(value, Mapping):
        return f"({changes_text(value)})"
    return ", ".join(map(_value_text, value)) if isinstance(value, list | tuple) else str(value)
