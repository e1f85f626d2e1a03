"""`lrp-aaa read`: show how the files are understood, and ask all that is in doubt."""

from pathlib import Path
from typing import Annotated

import typer

from lrp_aaa.cli import run_options as flags
from lrp_aaa.cli.instance_options import with_read_options
from lrp_aaa.displays.console import advise, complain, err, show_json, show_verbatim
from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.problem.advice import shell_command


@with_read_options
def read(
    instance: flags.Instance,
    options: ReadOptions,
    write: Annotated[
        Path | None,
        flags.flag(flags.OUTPUT, "FILE.toml", "Write every choice to a new file, for --config."),
    ] = None,
    as_json: flags.Json = False,
) -> None:
    """Show how the files are understood, without a search.

    It lists each table and each column with what it is taken for, and then all open questions.
    The exit status is 2 if there are any.

    Examples:
      lrp-aaa read dairy --speed 50
      lrp-aaa read dairy --write dairy.toml
    """
    from lrp_aaa.displays.reading import show_survey, survey_fields
    from lrp_aaa.loading.settings_file import write_settings
    from lrp_aaa.loading.survey import survey

    found = survey(instance, options)
    if write:
        write_settings(found, instance, write)
    if as_json:
        show_json(survey_fields(found))
    else:
        show_survey(found)
    if len(found.questions) > 1:
        numbered = (f"{number}. {text}" for number, text in enumerate(found.questions, start=1))
        complain("\n".join([f"{instance}: there are {len(found.questions)} questions", *numbered]))
    elif found.questions:
        complain(f"{instance}: {found.questions[0]}".replace(f"{instance}: {instance}", instance))
    if write:
        again = "read" if found.questions else "solve"
        lead = f"Answer in {write}, and then:" if found.questions else f"Wrote {write}. To use it:"
        show_verbatim(lead, shell_command("lrp-aaa", again, instance, "--config", str(write)), err)
    elif found.questions:
        advise("Answer with flags, or add --write FILE.toml for a file to answer in.")
    if found.questions:
        raise typer.Exit(2)
