"""What ends `bound`: its figures, what they prove, and where the plan is."""

from pathlib import Path

from lrp_aaa.bounds.result import Bound, bound_fields, bound_sentences
from lrp_aaa.displays.console import out, show, show_json, show_verbatim, show_warnings, warn
from lrp_aaa.displays.listing import show_table
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.render.numbers import cost_text, duration_text, floor_text, gap_text
from lrp_aaa.render.plan_tables import saving_sentence
from lrp_aaa.render.table import table_of


def show_bound(
    instance: Instance, found: Bound, initial: Solution | None, folder: Path, *, as_json: bool
) -> None:
    """Show a bound, and repeat the warnings about its input."""
    is_new = found.solution not in (None, initial)
    plan = folder / "solution.json" if is_new else None
    if as_json:
        places = {"folder": str(folder), "solution": plan and str(plan)}
        show_json(bound_fields(instance, found) | places | {"warnings": instance.warnings})
        warn(*instance.warnings)
        return
    record = {
        "Instance": instance.name,
        "Lower bound": (cost_text if found.proved else floor_text)(found.lower_bound),
        "Cost": cost_text(found.cost),
        "Gap": gap_text(found.gap_percent),
        "Time": duration_text(found.seconds),
    }
    show_table(table_of("", [record], text=["Instance"]))
    out.print()
    for number, sentence in enumerate(bound_sentences(found)):
        show(sentence, "" if number else "bold")
    for part in () if found.proved else found.relaxed:
        show(f"The bound relaxes {part}.")
    if plan and initial is not None and found.cost is not None:
        show(saving_sentence(instance, "The initial plan", check(instance, initial), found.cost))
    if plan:
        show_verbatim("The plan is in", plan)
    show_verbatim("Results are in", folder)
    show_warnings(instance.warnings)
