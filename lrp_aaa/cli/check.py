"""`lrp-aaa check`: price a plan and list the constraints that it breaks."""

from pathlib import Path
from typing import Annotated

import typer

from lrp_aaa.catalogue.entries import Entry, gap_percent, is_record
from lrp_aaa.cli import run_options as flags
from lrp_aaa.cli.instance_options import with_read_options
from lrp_aaa.displays.console import note, show, show_json, show_warnings, warn
from lrp_aaa.displays.plan import show_notes, show_verdict
from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.formats.solutions.days import brief_violations
from lrp_aaa.problem import checker
from lrp_aaa.render.numbers import cost_text, gap_text

_MOST_VIOLATIONS = 30


@with_read_options
def check(
    instance: flags.Instance,
    solution: Annotated[
        Path,
        typer.Argument(
            metavar="SOLUTION", help="solution.json, routes.csv, routes.xlsx or a .sol file."
        ),
    ],
    options: ReadOptions,
    scenario: Annotated[
        Path | None,
        typer.Option(metavar="FILE.toml", help="Change the problem as this one scenario does."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON value.")] = False,
) -> None:
    """Price a plan and test it against every constraint.

    Give the flags that the plan was made with, or others to see how it fares under them.
    The exit status is 1 if it breaks a constraint.

    Example:
        lrp-aaa check dairy outputs/dairy/routes.xlsx --speed 50
    """
    from lrp_aaa.formats.scenarios import read_scenario
    from lrp_aaa.formats.solutions import files
    from lrp_aaa.loading import load_instance
    from lrp_aaa.problem.servable import notes_with_skips

    source = load_instance(instance, options, servable=False)
    problem = source.instance
    if scenario is not None:
        problem = read_scenario(scenario).applied_to(problem)
    problem.notes = notes_with_skips(problem)
    show_notes(problem)
    warn(*problem.warnings)
    plan, stated = files.read_priced_solution(solution, problem)
    verdict = checker.check(problem, plan)
    if stated is not None and not files.is_stated_right(problem, stated, verdict.cost):
        warn(
            f"{solution} states a cost of {stated:.12g}, but with this instance and these "
            f"options its routes cost {cost_text(verdict.cost)}"
        )
    if problem.source_format == "vrplib" and solution.suffix.lower() == ".sol":
        note("a .sol file counts nodes from 0; below, they have their numbers in the instance")
    if as_json:
        show_json(files.verdict_fields(problem, verdict))
    else:
        show_verdict(problem, verdict)
        _show_violations(brief_violations(verdict))
        if verdict.feasible and source.entry and scenario is None:
            _show_gap(verdict.cost, source.entry)
        show_warnings(problem.warnings)
    if not verdict.feasible:
        raise typer.Exit(1)


def _show_violations(violations: list[str]) -> None:
    show(*(("infeasible:", "bold red") if violations else ("feasible", "green")))
    for violation in violations[:_MOST_VIOLATIONS]:
        show(f"  {violation}")
    if len(violations) > _MOST_VIOLATIONS:
        show(f"  and {len(violations) - _MOST_VIOLATIONS:,} more; --json lists them all")


def _show_gap(cost: float, entry: Entry) -> None:
    gap = gap_text(gap_percent(cost, entry.best_known))
    record = ": a new record" if entry.name and is_record(cost, entry) else ""
    show(f"gap {gap} to the best known, {cost_text(entry.best_known)}{record}")
