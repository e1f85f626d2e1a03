"""What ends `solve`, and `resume` of a run: the plan, its page and its figures."""

from pathlib import Path
from typing import TYPE_CHECKING

from lrp_aaa.displays.commands import no_plan_error
from lrp_aaa.displays.console import out, show, show_json, show_verbatim, show_warnings, warn
from lrp_aaa.displays.listing import show_table
from lrp_aaa.displays.plan import show_verdict
from lrp_aaa.formats.solutions.descriptions import daily_heading
from lrp_aaa.problem.checker import Verdict, check
from lrp_aaa.render.numbers import cost_text, duration_text, gap_text
from lrp_aaa.render.plan_tables import saving_sentence, spelt
from lrp_aaa.render.table import table_of
from lrp_aaa.runner.campaign.results import gap, result_row

if TYPE_CHECKING:
    from lrp_aaa.problem.instance import Instance
    from lrp_aaa.runner.run.runner import Outcome


def show_outcome(outcome: "Outcome", folder: Path, *, as_json: bool = False) -> None:
    """Write a finished run's page, show the run, and repeat its warnings.

    Raises:
        RunError: If it has no feasible plan.
    """
    verdict, initial = (
        check(outcome.instance, plan) if plan else None
        for plan in (outcome.solution, outcome.settings.initial)
    )
    page = verdict and _write_page(outcome.instance, verdict, initial, folder)
    if as_json:
        show_json(_outcome_fields(outcome, verdict, folder))
    if as_json or verdict is None:
        warn(*outcome.instance.warnings)
    else:
        show_verdict(outcome.instance, verdict)
        _show_result(outcome)
        if initial:
            show(saving_sentence(outcome.instance, "The initial plan", initial, verdict.cost))
        if page:
            show_verbatim("The map and the routes are in", page)
        show_verbatim("Results are in", folder)
        show_warnings(outcome.instance.warnings)
    if outcome.solution is None:
        error = no_plan_error(outcome.summary.error, folder)
        if outcome.summary.converged:
            error.__notes__ = ["Another --seed or --algorithm may find one."]
        raise error


def _write_page(
    instance: "Instance", verdict: Verdict, initial: Verdict | None, folder: Path
) -> Path | None:
    from lrp_aaa.analysis.decision.plan_page import write_plan_page

    return write_plan_page(folder, instance, verdict, initial, warn)


def _outcome_fields(outcome: "Outcome", verdict: Verdict | None, folder: Path) -> dict[str, object]:
    """Return the run's row of results.csv, overlaid with its plan as solution.json has it."""
    from lrp_aaa.formats.solutions.files import verdict_fields
    from lrp_aaa.formats.solutions.routes import route_records

    instance = outcome.instance
    plan: dict[str, object] = {"feasible": False, "open_depots": [], "routes": []}
    if verdict is not None:
        plan = verdict_fields(instance, verdict)
        plan["routes"] = plan.get("routes") or route_records(instance, verdict)
    row = result_row(instance.name, outcome.settings, outcome.summary)
    return row | {"folder": str(folder), "warnings": instance.warnings} | plan


def _show_result(outcome: "Outcome") -> None:
    instance, settings, summary = outcome.instance, outcome.settings, outcome.summary
    record = {
        "Instance": instance.name,
        "Algorithm": settings.algorithm,
        daily_heading("Cost", instance): spelt(instance, cost_text(summary.cost)),
        "Gap": gap_text(gap(settings, summary.cost)),
        "Depots": summary.depots,
        "Routes" + ", all days" * bool(instance.days): spelt(instance, str(summary.routes)),
        "Iterations": f"{summary.iterations:,}",
        "Time": duration_text(summary.seconds),
    }
    out.print()
    show_table(table_of("", [record], text=("Instance", "Algorithm"), optional=["Gap"]))
    out.print()
