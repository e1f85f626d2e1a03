"""A report as files, and as plain records."""

from pathlib import Path
from typing import Any

from lrp_aaa.analysis.report.bounds import bound_gaps
from lrp_aaa.analysis.report.comparison import overview
from lrp_aaa.analysis.report.csv_table import csv_table
from lrp_aaa.analysis.report.report import StudyReport
from lrp_aaa.analysis.report.study import Study
from lrp_aaa.formats.spreadsheet import csv_bytes
from lrp_aaa.store.saving import save_file


def write_report(made: StudyReport, folder: Path) -> list[str]:
    """Write the report's files, replacing an earlier report's, and return their names."""
    files = {
        name: text.encode(errors="backslashreplace") for name, text in made.documents().items()
    }
    files["table.csv"] = csv_bytes(csv_table(made.study))
    for name, data in files.items():
        save_file(folder / name, data)
    return list(files)


def report_rows(study: Study) -> list[dict[str, Any]]:
    """Return the rows of table.csv, with true and false for its yes and no."""
    headings, *rows = csv_table(study)
    records = (dict(zip(map(str, headings), row, strict=True)) for row in rows)
    return [one | {"new_best_known": one["new_best_known"] == "yes"} for one in records]


def report_fields(made: StudyReport) -> dict[str, Any]:
    """Return what `report --json` says of the runs."""
    return {
        "notes": made.lines,
        "warnings": made.study.warnings,
        "configurations": overview(made.study),
        "comparisons": made.comparisons,
        "rows": report_rows(made.study),
    } | ({"bounds": bound_gaps(made.study)} if made.study.bounds else {})
