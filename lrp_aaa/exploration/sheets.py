"""The sheets of an exploration's workbook, with costs as numbers."""

from lrp_aaa.exploration.answers import Answer, Exploration
from lrp_aaa.exploration.view import changes_text
from lrp_aaa.exploration.words import depots_text, recommendation, spread_sentence
from lrp_aaa.formats.solutions.facts import cost_parts, heading
from lrp_aaa.formats.solutions.routes import Record
from lrp_aaa.formats.solutions.workbook import Rows, plan_sheets, rows_of
from lrp_aaa.formats.spreadsheet import Rounded


def exploration_sheets(exploration: Exploration) -> dict[str, Rows]:
    """Return the best plan's sheets, if there is one, and a sheet for each question, by title."""
    best = exploration.best
    sheets = plan_sheets(best.instance, best.verdict) if best.verdict else {}
    header, *facts = sheets.get("summary", [["item", "value"]])
    sheets["summary"] = [
        header,
        ["Recommendation", recommendation(exploration)],
        ["How far to trust it", spread_sentence(exploration)],
        *facts,
    ]
    questions = {
        "alternatives": _alternatives(exploration),
        "site worth": _sites(exploration),
        "depot counts": _counts(exploration),
        "scenarios": _scenarios(exploration),
    }
    return sheets | {title: rows_of(records) for title, records in questions.items() if records}


def _alternatives(exploration: Exploration) -> list[Record]:
    answers = [exploration.best, *exploration.alternatives] if exploration.best.solution else []
    return [
        {"rank": rank} | _against_best(exploration, answer)
        for rank, answer in enumerate(answers, start=1)
    ]


def _sites(exploration: Exploration) -> list[Record]:
    return [
        {"depot": one.depot, "chosen": _yes(one.depot in exploration.best.open_depots)}
        | _cost(exploration, "cost if open", one.if_open.cost)
        | _cost(exploration, "cost if closed", one.if_closed.cost)
        | _difference(exploration, "opening saves", one.worth)
        | {"status if open": _status(one.if_open), "status if closed": _status(one.if_closed)}
        for one in exploration.depots
    ]


def _counts(exploration: Exploration) -> list[Record]:
    return [
        {"count": count} | _against_best(exploration, answer)
        for count, answer in exploration.by_count.items()
    ]


def _scenarios(exploration: Exploration) -> list[Record]:
    return [
        {"scenario": one.name, "changes": changes_text(one.changes)}
        | _cost(exploration, "cost", one.best.cost)
        | {"open depots": depots_text(one.best)}
        | _cost(exploration, "cost with the chosen depots", one.with_best_depots.cost)
        | _difference(exploration, "extra", one.regret)
        | {"status": _status(one.best)}
        | {"status with the chosen depots": _status(one.with_best_depots)}
        for one in exploration.scenarios
    ]


def _against_best(exploration: Exploration, answer: Answer) -> Record:
    record = {"open depots": depots_text(answer)} | _cost(exploration, "cost", answer.cost)
    record |= _difference(exploration, "extra", exploration.extra_cost(answer))
    best, verdict = exploration.best.verdict, answer.verdict if answer.status == "found" else None
    parts = cost_parts(exploration.instance, verdict) if verdict else {}
    for part in cost_parts(exploration.instance, best) if best else ():
        record |= _cost(exploration, part, parts.get(part))
    return record | {"status": _status(answer), "plan": answer.plan_folder}


def _difference(exploration: Exploration, name: str, amount: float | None) -> Record:
    doubt = None if amount is None else _yes(exploration.is_too_small(amount))
    return _cost(exploration, name, amount) | {"too close to call": doubt}


def _cost(exploration: Exploration, name: str, cost: float | None) -> Record:
    return {heading(name, exploration.instance, "cost"): None if cost is None else Rounded(cost)}


def _status(answer: Answer) -> str:
    if answer.status == "left out" and answer.cost is not None:
        return "left out: the cost is only an upper bound"
    return f"{answer.status}: {answer.reason}" if answer.reason else answer.status


def _yes(truth: bool) -> str:
    return "yes" if truth else "no"
