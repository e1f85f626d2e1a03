"""What ends `explore`: its answers."""

from pathlib import Path

from lrp_aaa.displays.commands import resume_command
from lrp_aaa.displays.console import out, show, show_json, show_verbatim, show_warnings, warn
from lrp_aaa.displays.listing import show_table
from lrp_aaa.exploration.answers import Exploration
from lrp_aaa.exploration.files import answers_json
from lrp_aaa.exploration.journal import PLANS
from lrp_aaa.exploration.tables import answer_tables
from lrp_aaa.exploration.words import left_out_sentence, recommendation, spread_sentence
from lrp_aaa.render.numbers import duration_text
from lrp_aaa.runner.errors import RunError
from lrp_aaa.store.folder import EXPLORATION_PAGE


def show_exploration(exploration: Exploration, folder: Path, *, as_json: bool) -> None:
    """Show the answers and repeat the warnings; raise RunError if the base case has no plan."""
    warnings = exploration.instance.warnings
    if as_json:
        show_json(answers_json(exploration) | {"folder": str(folder)})
    if as_json or exploration.best.solution is None:
        for warning in warnings:
            warn(warning)
    else:
        _show_answers(exploration, folder)
        show_warnings(warnings)
    if exploration.best.solution is None:
        error = RunError(exploration.best.reason)
        error.add_note("A larger budget may find one:")
        error.add_note(f"  {resume_command(folder)} --time-limit TOTAL")
        raise error


def _show_answers(exploration: Exploration, folder: Path) -> None:
    for table in answer_tables(exploration):
        show_table(table)
    out.print()
    show(recommendation(exploration), "bold")
    show(spread_sentence(exploration))
    if sentence := left_out_sentence(exploration):
        show(sentence)
        show_verbatim("To search more:", f"{resume_command(folder)} --time-limit TOTAL")
    out.print()
    show(f"Searches: {exploration.searches:,}, in {duration_text(exploration.seconds)}")
    show_verbatim("The plans are in", folder / PLANS)
    show_verbatim("The page for the meeting is", folder / EXPLORATION_PAGE)
