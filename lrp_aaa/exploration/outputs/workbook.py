"""The sheets of an exploration's workbook, with costs as numbers."""

from lrp_aaa.exploration.answers import Answer, Exploration, Today
from lrp_aaa.exploration.outputs.saving import saving_figures, saving_sentences
from lrp_aaa.exploration.outputs.topics import Comparison, Topic, topics_of
from lrp_aaa.exploration.outputs.words import (
    depots_text,
    money_heading,
    recommendation,
    spread_sentence,
    yes_or_no,
)
from lrp_aaa.formats.solutions.descriptions import cost_parts
from lrp_aaa.formats.solutions.routes import Record
from lrp_aaa.formats.solutions.workbook import Rows, plan_sheets, rows_of
from lrp_aaa.formats.spreadsheet import Rounded


def exploration_sheets(exploration: Exploration) -> dict[str, Rows]:
    """Return the sheets of the saving, of the best plan and of each question, by title."""
    best, today = exploration.best, exploration.today
    sheets = {"saving": _saving(today, exploration.spread)} if today else {}
    sheets |= plan_sheets(best.instance, best.verdict) if best.verdict else {}
    header, *items = sheets.get("summary", [["item", "value"]])
    sheets["summary"] = [
        header,
        ["Recommendation", recommendation(exploration)],
        ["How far to trust it", spread_sentence(exploration)],
        *items,
    ]
    for topic in topics_of(exploration):
        if topic.rows:
            sheets[topic.sheet] = rows_of(_record(exploration, topic, row) for row in topic.rows)
    return sheets


def _saving(today: Today, spread: float | None) -> Rows:
    lead, *sentences = saving_sentences(today, spread)
    headings, figures = saving_figures(today)
    rows: Rows = [[lead, *headings]]
    rows += [[name, *(one and Rounded(one) for one in amounts)] for name, amounts, _ in figures]
    return rows + [[sentence] for sentence in ("", *sentences)]


def _record(exploration: Exploration, topic: Topic, row: Comparison) -> Record:
    first, is_small = row.answers[0], exploration.is_too_small(row.difference)
    sides = {words: answer for (words, _), answer in zip(topic.sides, row.answers, strict=True)}
    record: Record = {topic.subject: row.subject, **row.details}
    record |= {"open depots": depots_text(first)} if topic.is_against_best else {}
    for words, answer in sides.items():
        record |= _cost(exploration, f"cost{words}", answer.cost)
        record |= {} if words else {"open depots": depots_text(answer)}
    record |= _cost(exploration, topic.difference, row.difference)
    record["too close to call"] = None if row.difference is None else yes_or_no(is_small)
    statuses = {f"status{words}": _status(answer) for words, answer in sides.items()}
    if not topic.is_against_best:
        is_noted = any(other.note for other in topic.rows)
        return record | statuses | ({"note": row.note or None} if is_noted else {})
    best, own = exploration.best.verdict, first.costs if first.status == "found" else {}
    for part in cost_parts(exploration.instance, best) if best else ():
        record |= _cost(exploration, part, own.get(part))
    return record | statuses | {"plan": first.plan_folder}


def _cost(exploration: Exploration, name: str, cost: float | None) -> Record:
    return {money_heading(exploration, name): None if cost is None else Rounded(cost)}


def _status(answer: Answer) -> str:
    if answer.status == "left out" and answer.cost is not None:
        return "left out: the cost is only an upper bound"
    return f"{answer.status}: {answer.reason}" if answer.reason else answer.status
