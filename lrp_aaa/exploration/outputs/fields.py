"""An exploration's answers as `explore --json` and answers.json give them."""

from typing import Any

from lrp_aaa.bounds.result import bound_fields
from lrp_aaa.exploration.answers import Answer, Exploration
from lrp_aaa.exploration.outputs.saving import plan_figures, saving_fields
from lrp_aaa.exploration.outputs.topics import Comparison, Topic, topics_of


def exploration_fields(exploration: Exploration) -> dict[str, Any]:
    """Return plain values."""
    lists = {
        topic.key: [
            _row_fields(topic, row) | {"too_close": exploration.is_too_small(row.difference)}
            for row in topic.rows
        ]
        for topic in topics_of(exploration)
    }
    del lists["alternatives"][:1]  # the best has a key of its own
    fields = {
        "instance": exploration.instance.name,
        "best": _answer_fields(exploration.best),
        **lists,
        "spread": exploration.spread,
        "spread_searches": exploration.spread_searches,
        "left_out": exploration.left_out,
        "searches": exploration.searches,
        "seconds": round(exploration.seconds, 3),
        "warnings": exploration.instance.warnings,
    }
    if exploration.bound:
        fields["bound"] = bound_fields(exploration.instance, exploration.bound)
    if today := exploration.today:
        compared = {"best": today.best, "today": today.plan, "rerouted": today.rerouted}
        fields |= {key: _answer_fields(one) | plan_figures(one) for key, one in compared.items()}
        violations = today.plan.verdict.violations if today.plan.verdict else ()
        fields |= saving_fields(today) | {"violations_today": violations}
    return fields


def _row_fields(topic: Topic, row: Comparison) -> dict[str, Any]:
    fields: dict[str, Any] = {topic.subject_key: row.subject} if topic.subject_key else {}
    for (_, ending), answer in zip(topic.sides, row.answers, strict=True):
        fields |= {name + ending: value for name, value in _answer_fields(answer).items()}
    fields |= {"size": row.details["size"]} if "size" in row.details else {}
    return fields | ({"note": row.note} if row.note else {})


def _answer_fields(answer: Answer) -> dict[str, Any]:
    return {
        "cost": answer.cost,
        "open_depots": answer.open_depots,
        "idle_depots": answer.idle_depots,
        "status": answer.status,
        "reason": answer.reason or None,
        "plan": answer.plan_folder and f"{answer.plan_folder}/solution.json",
    }
