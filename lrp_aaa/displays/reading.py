"""Show how each table and each column is read."""

from dataclasses import asdict
from typing import Any

from lrp_aaa.displays.console import out, show, show_warnings
from lrp_aaa.displays.listing import show_table
from lrp_aaa.formats.tables.description import SeenColumn, SeenTable
from lrp_aaa.loading.survey import Survey
from lrp_aaa.problem.words import joined, size_line
from lrp_aaa.render.table import TextRow, TextTable, text_columns

_LONGEST_VALUE = 24


def show_survey(found: Survey) -> None:
    """Print the tables, and then the summary of the instance if there is one."""
    for table in found.tables:
        rows = [
            TextRow([one.header or f"column {one.number}", _sample(one), _use(one)])
            for one in table.columns
        ]
        if rows and (table.roles or table.joins or found.questions):
            show_table(
                TextTable(_title(table), text_columns("column", "values", "taken for"), rows)
            )
        else:
            out.print()
            show(_title(table), "bold")
    out.print(end="\n" * bool(found.tables))
    if found.instance:
        show(size_line(found.instance), "bold")
        for line in found.instance.notes:
            show(f"  {line}")
    show_warnings(found.warnings)


def survey_fields(found: Survey) -> dict[str, Any]:
    """Return the same for JSON."""
    instance, tables = found.instance, list(map(asdict, found.tables))
    for column in (column for table in tables for column in table["columns"]):
        del column["is_remarked"]
    return {
        "instance": instance and instance.name,
        "fingerprint": instance and instance.fingerprint,
        "tables": tables,
        "notes": instance.notes if instance else [],
        "warnings": found.warnings,
        "questions": found.questions,
    }


def _title(table: SeenTable) -> str:
    parts = [f"the {joined(table.roles)}"] * bool(table.roles)
    parts += [f"joined to the {role} ({how})" for role, how in table.joins.items()]
    header = f", with the header in row {table.header_row}" * ((table.header_row or 1) > 1)
    return f"{table.place}: {', '.join(parts) or 'not used'}{header}"


def _sample(column: SeenColumn) -> str:
    cut = (
        v if len(v) <= _LONGEST_VALUE else f"{v[: _LONGEST_VALUE - 3]}..." for v in column.sample
    )
    return " | ".join(cut)


def _use(column: SeenColumn) -> str:
    names = (
        f"{key.split('.')[1]}{f' ({unit})' * bool(unit)}" for key, unit in column.fields.items()
    )
    return ", ".join(dict.fromkeys(names)) or "not used"
