"""The files that sum an exploration up."""

import json
from typing import Any

from lrp_aaa.exploration.answers import Answer, Exploration
from lrp_aaa.exploration.page import exploration_page
from lrp_aaa.exploration.sheets import exploration_sheets
from lrp_aaa.formats.spreadsheet import workbook_bytes
from lrp_aaa.roads.lines import RoadLines
from lrp_aaa.store.folder import ANSWERS_FILE, EXPLORATION_PAGE, EXPLORATION_WORKBOOK


def summary_files(exploration: Exploration, lines: RoadLines | None = None) -> dict[str, bytes]:
    """Return the content of each file at the top of the exploration's folder, by name."""
    text = json.dumps(answers_json(exploration), indent=2, ensure_ascii=False)
    return {
        ANSWERS_FILE: f"{text}\n".encode(errors="backslashreplace"),
        EXPLORATION_PAGE: exploration_page(exploration, lines).encode(),
        EXPLORATION_WORKBOOK: workbook_bytes(exploration_sheets(exploration)),
    }


def answers_json(exploration: Exploration) -> dict[str, Any]:
    """Return the answers as `explore --json` gives them."""
    return {
        "instance": exploration.instance.name,
        "best": _fields(exploration.best),
        "alternatives": [
            _fields(answer)
            | {"too_close": exploration.is_too_small(exploration.extra_cost(answer))}
            for answer in exploration.alternatives
        ],
        "depots": [
            {"depot": one.depot}
            | _fields(one.if_open, "_if_open")
            | _fields(one.if_closed, "_if_closed")
            | {"too_close": exploration.is_too_small(one.worth)}
            for one in exploration.depots
        ],
        "by_count": [
            {"count": count}
            | _fields(answer)
            | {"too_close": exploration.is_too_small(exploration.extra_cost(answer))}
            for count, answer in exploration.by_count.items()
        ],
        "scenarios": [
            {"name": one.name}
            | _fields(one.best)
            | _fields(one.with_best_depots, "_with_best_depots")
            | {"too_close": exploration.is_too_small(one.regret)}
            for one in exploration.scenarios
        ],
        "spread": exploration.spread,
        "spread_searches": exploration.spread_searches,
        "left_out": exploration.left_out,
        "searches": exploration.searches,
        "seconds": round(exploration.seconds, 3),
        "warnings": exploration.instance.warnings,
    }


def _fields(answer: Answer, ending: str = "") -> dict[str, Any]:
    fields = {
        "cost": answer.cost,
        "open_depots": answer.open_depots,
        "idle_depots": answer.idle_depots,
        "status": answer.status,
        "reason": answer.reason or None,
        "plan": answer.plan_folder and f"{answer.plan_folder}/solution.json",
    }
    return {name + ending: value for name, value in fields.items()}
