"""Show how an instance was understood, and what a plan does."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lrp_aaa.displays.console import note, out, show
from lrp_aaa.displays.listing import show_table
from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.words import size_line
from lrp_aaa.render.plan_tables import cost_sum, plan_tables

if TYPE_CHECKING:
    from lrp_aaa.problem.instance import Instance

_MOST_ROUTES = 40


def show_notes(instance: Instance) -> None:
    """Say on standard error what was understood, if the files left anything to say."""
    if instance.notes:
        note(size_line(instance), "bold")
        for line in instance.notes:
            note(f"  {line}")


def warnings_of(instances: Sequence[Instance]) -> list[str]:
    """Return the guesses that could be wrong, each with its instance if there are several."""
    named = len(instances) > 1
    return [f"{one.name}: " * named + warning for one in instances for warning in one.warnings]


def show_verdict(instance: Instance, verdict: Verdict, most: int | None = _MOST_ROUTES) -> None:
    """Print a checked plan's open depots, its first `most` routes and the parts of its cost."""
    for table in plan_tables(instance, verdict, most):
        show_table(table)
    out.print()
    show(f"cost {cost_sum(instance, verdict)}", "bold")
