"""A table of text for each of an exploration's four questions."""

from collections.abc import Iterator, Sequence

from lrp_aaa.exploration.answers import Answer, Exploration
from lrp_aaa.exploration.selection import ranked_depots, shown_counts
from lrp_aaa.exploration.words import answer_text, depots_text
from lrp_aaa.problem.words import counted
from lrp_aaa.render.numbers import cost_text, gap_text
from lrp_aaa.render.table import Table, table_of

_TOO_SMALL = "too close"
_KEPT = "Cost if kept is that of the best routes from the depots that are chosen above."


def answer_tables(exploration: Exploration) -> list[Table]:
    """Return the tables that have rows. Rows of which nothing was searched are only counted."""
    makers = alternatives_table, depots_table, counts_table, scenarios_table
    return [table for make in makers if (table := make(exploration)).rows]


def alternatives_table(exploration: Exploration) -> Table:
    """Return the best set of depots and the next-best ones."""
    answers = [exploration.best, *exploration.alternatives] if exploration.best.solution else []
    records = [
        {"Choice": answer.question} | _against_best(exploration, answer) for answer in answers
    ]
    return _table("What else is nearly as good?", records)


def depots_table(exploration: Exploration) -> Table:
    """Return each candidate's worth, the chosen ones first."""
    chosen, shown = exploration.best.open_depots, ranked_depots(exploration)
    records = [
        {
            "Depot": one.depot,
            "Chosen": "yes" if one.depot in chosen else "no",
            "Cost if open": answer_text(one.if_open),
            "Cost if closed": answer_text(one.if_closed),
        }
        | _difference(exploration, "Opening saves", one.worth)
        for one in shown
    ]
    hidden = _not_shown(len(exploration.depots) - len(shown), "other depot")
    closures = _reasons([one.if_closed for one in shown])
    return _table("What is each site worth?", records, [*hidden, *closures])


def counts_table(exploration: Exploration) -> Table:
    """Return the best plan for each number of depots."""
    shown = shown_counts(exploration)
    records = [{"Count": count} | _against_best(exploration, shown[count]) for count in shown]
    left_out = sum(answer.status == "left out" for answer in exploration.by_count.values())
    notes = [*_not_shown(left_out, "other count"), *_reasons([*shown.values()])]
    return _table("How many depots?", records, notes)


def scenarios_table(exploration: Exploration) -> Table:
    """Return each scenario's best plan, and what keeping the base case's depots costs there."""
    records, unserved = [], []
    for one in exploration.scenarios:
        own, kept = one.best, one.with_best_depots
        unserved.append(own if own.reason else kept)
        records.append(
            {"Scenario": one.name, "Cost": answer_text(own), "Depots": depots_text(own) or None}
            | {"Cost if kept": answer_text(kept)}
            | _difference(exploration, "Extra", one.regret)
        )
    return _table("Does it hold?", records, [_KEPT, *_reasons(unserved)])


def _table(title: str, records: Sequence[dict[str, object]], notes: Sequence[str] = ()) -> Table:
    text = ("Choice", "Depot", "Depots", "Chosen", "Scenario", "Doubt")
    return table_of(title, records, text=text, optional=["Doubt"], notes=notes)


def _against_best(exploration: Exploration, answer: Answer) -> dict[str, object]:
    extra = exploration.extra_cost(answer)
    best = exploration.best.cost
    return {
        "Cost": answer_text(answer),
        "Extra": cost_text(extra),
        "Extra %": gap_text(100 * extra / best if best and extra is not None else None),
        "Depots": depots_text(answer) or None,
        "Doubt": _TOO_SMALL if exploration.is_too_small(extra) else None,
    }


def _difference(exploration: Exploration, heading: str, amount: float | None) -> dict[str, object]:
    doubt = _TOO_SMALL if exploration.is_too_small(amount) else None
    return {heading: cost_text(amount), "Doubt": doubt}


def _not_shown(count: int, noun: str) -> list[str]:
    return [f"{counted(count, noun)} had no search."] if count else []


def _reasons(answers: Sequence[Answer]) -> Iterator[str]:
    return (f"{answer.question}: {answer.reason}" for answer in answers if answer.reason)
