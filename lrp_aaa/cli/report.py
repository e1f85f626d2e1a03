"""`lrp-aaa report`: campaigns as tables, tests and figures."""

from pathlib import Path
from typing import Annotated

import typer

from lrp_aaa.cli import run_options as flags
from lrp_aaa.displays import console
from lrp_aaa.displays.listing import show_table


def report(
    folders: Annotated[
        list[Path],
        typer.Argument(metavar="FOLDER...", help="Campaigns or runs, finished or not, and bounds."),
    ],
    out: Annotated[
        Path | None, flags.flag(flags.OUTPUT, "FOLDER", "Where to write; by default the first.")
    ] = None,
    as_json: flags.Json = False,
) -> None:
    """Compare results with the literature and each other.

    Writes report.html, table.md, table.tex and table.csv.

    Examples:
      lrp-aaa report outputs/trial
      lrp-aaa report outputs/default outputs/tuned --out outputs/comparison
    """
    from lrp_aaa.analysis.report.files import report_fields, write_report
    from lrp_aaa.analysis.report.grouping import read_study
    from lrp_aaa.analysis.report.report import StudyReport

    made = StudyReport(read_study(folders))
    folder = (out or folders[0]).expanduser()
    names = write_report(made, folder)
    console.warn(*made.study.warnings)
    if as_json:
        console.show_json({"folder": str(folder), "files": names} | report_fields(made))
        return
    for line in made.lines:
        console.show(line)
    for table in made.summary:
        show_table(table)
    console.out.print()
    console.show_verbatim(f"Wrote {', '.join(names)} in", folder)
