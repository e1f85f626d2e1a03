"""How results, campaigns and reports look in Jupyter."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from lrp_aaa.problem.notebook import MOST_ROWS, cell_html
from lrp_aaa.render.numbers import cost_text, fixed
from lrp_aaa.render.pages import html_tables
from lrp_aaa.render.table import TextTable, table_of

# A cell's output is no chapter, and has none of our style sheets.
_RESTYLED = {"<h2>": "<h4>", "</h2>": "</h4>", 'class="words"': 'style="text-align: left"'}


def fragment(heading: str, lines: Iterable[str], tables: Iterable[TextTable]) -> str:
    """Return a heading, some lines and the first rows of each table, with all text escaped."""
    body = html_tables(_first_rows(table) for table in tables if table.rows)
    for on_a_page, in_a_cell in _RESTYLED.items():
        body = body.replace(on_a_page, in_a_cell)
    return cell_html(heading, lines, [body])


def runs_table(rows: Iterable[Mapping[str, Any]]) -> TextTable:
    """Show the main columns of a campaign's rows."""
    records = (
        {
            "Instance": row["instance"],
            "Configuration": row.get("configuration", row["algorithm"]),
            "Seed": row["seed"],
            "Status": row["status"],
            "Cost": cost_text(row["cost"]),
            "Gap %": fixed(row["gap_percent"]),
            "Time s": fixed(row["seconds"]),
        }
        for row in rows
    )
    return table_of(
        "Runs", records, text=["Instance", "Configuration", "Status"], optional=["Gap %"]
    )


def _first_rows(table: TextTable) -> TextTable:
    if (left_out := len(table.rows) - MOST_ROWS) <= 0:
        return table
    notes = [f"and {left_out:,} more", *table.notes]
    return replace(table, rows=table.rows[:MOST_ROWS], notes=notes)
