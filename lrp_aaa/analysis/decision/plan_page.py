"""The page of one plan, beside today's if there is one."""

from collections.abc import Callable
from pathlib import Path

from lrp_aaa.analysis.decision.page import Choice, decision_page
from lrp_aaa.analysis.decision.plan_view import PlanView, figure_text, signed
from lrp_aaa.problem.checker import Verdict, check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import COST_PARTS
from lrp_aaa.problem.solution import Solution
from lrp_aaa.render.page_map import PageMap
from lrp_aaa.render.plan_tables import saving_sentence, shown_parts
from lrp_aaa.render.table import Column, TextRow, TextTable, text_columns
from lrp_aaa.roads.lines import RoadLines
from lrp_aaa.store.atomic import write_atomically
from lrp_aaa.store.folder import PLAN_PAGE


def write_plan_page(
    folder: Path,
    instance: Instance,
    verdict: Verdict,
    initial: Verdict | None,
    warn: Callable[[str], None],
) -> Path | None:
    """Put the page in a run's folder, unless the same one is there, and return its path.

    The plan is stored by then, so a page that cannot be written is only worth a warning.
    """
    lines, path = RoadLines(instance, folder), folder / PLAN_PAGE
    try:
        if initial is not None and lines.fetch([_plan(initial)]):  # a later command may have no map
            for name, kept in lines.files().items():
                write_atomically(folder / name, kept)
        data = _page(instance, [verdict, initial] if initial else [verdict], lines).encode()
        if not path.is_file() or path.read_bytes() != data:
            write_atomically(path, data)
    except OSError as error:
        warn(f"cannot write {error.filename}: {error.strerror}")
        return None
    return path


def plan_page(
    instance: Instance,
    solution: Solution,
    initial: Solution | None = None,
    lines: RoadLines | None = None,
) -> str:
    """Return the page of a feasible plan. `initial` is today's plan, which may break limits."""
    plans = [solution] if initial is None else [solution, initial]
    return _page(instance, [check(instance, plan) for plan in plans], lines)


def _plan(verdict: Verdict) -> Solution:
    return Solution(tuple(route.route for route in verdict.schedules))


def _page(instance: Instance, verdicts: list[Verdict], lines: RoadLines | None) -> str:
    views = [PlanView(instance, verdict) for verdict in verdicts]
    new, today = views[0], views[1] if views[1:] else None
    return decision_page(
        "decision/plan.html",
        instance,
        PageMap(instance, list(map(_plan, verdicts)), lines),
        [Choice(number, view.verdict.open_depots) for number, view in enumerate(views)],
        plan=new,
        today=today,
        saving=today and saving_sentence(instance, "Today's plan", today.verdict, new.verdict.cost),
        comparison=today and _comparison(today, new),
    )


def _comparison(today: PlanView, new: PlanView) -> TextTable:
    before, after = _figures(today), _figures(new)
    rows = []
    for name in (name for name in after if before[name] or after[name]):
        texts = [figure_text(name, figures[name]) for figures in (before, after)]
        change = signed(float(texts[1]) - float(texts[0]), name)
        rows.append(TextRow([name, *map(new.spelt, [*texts, change])], name.startswith("Total")))
    return TextTable("", [*text_columns(""), *map(Column, ("Today", "New", "Change"))], rows)


def _figures(plan: PlanView) -> dict[str, float]:
    parts = shown_parts(plan.instance, plan.verdict)
    costs = {f"Cost of {COST_PARTS[key].label.lower()}": cost for key, cost in parts.items()}
    costs["Total cost"] = plan.verdict.cost
    return {plan.heading(name, "cost"): cost for name, cost in costs.items()} | plan.figures
