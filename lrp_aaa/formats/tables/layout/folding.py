"""Make millions of order lines into a row for each order, as they are read."""

from array import array
from dataclasses import replace
from functools import lru_cache
from operator import itemgetter

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.header import Header, find_header
from lrp_aaa.formats.tables.columns.naming import DECLARED
from lrp_aaa.formats.tables.columns.table import PLACES, Table
from lrp_aaa.formats.tables.dates import without_time
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import MAX_SITE_ROWS, Cell, Folded, Row, Sheet, text_of
from lrp_aaa.formats.tables.vocabulary import phrase

MAX_LINES = 5_000_000
MAX_ORDERS = 1_000_000
_MARKS = known.PICKUP | known.OUTWARD | known.SWITCHED_OFF | known.YES_OR_NO


def folded(sheet: Sheet, choices: Choices) -> Sheet:
    """Return a sheet of orders in which each line past the usual limit adds to an earlier row.

    A line stays a row if none agrees with it in every column that may hold a field.
    """
    header = find_header(sheet, choices)
    if header is None or not (header := header.for_role("customers")).amounts():
        return sheet
    lines, rows = sheet.rows(), list[Row]()
    for row in lines:
        rows.append(row)
        if len(rows) > MAX_SITE_ROWS:
            break
    else:
        return replace(sheet, rows=rows.__iter__)
    amounts: dict[int, list[Cell]] = {column: [] for column in header.amounts()}
    telling, days = _telling(header, rows) - amounts.keys(), header.candidates("day")
    if not header.candidates("id"):
        return sheet  # which is refused as too long
    width, others, owners = len(header.row.cells), itemgetter(*telling - set(days)), array("i")
    firsts: dict[object, int] = {}
    shared: dict[Cell, Cell] = {}  # so that equal cells take their room once
    for row in lines:
        cells, key = row.cells, None
        if len(cells) == width:
            key = others(cells), *[without_time(cells[column]) for column in days]
            key += tuple([_sign(cells[column]) for column in amounts])
        owner = row.number if key is None or None in key else firsts.setdefault(key, row.number)
        if owner == row.number:
            rows.append(Row(row.number, [shared.setdefault(cell, cell) for cell in cells]))
        else:
            owners.append(owner)
            for column, found in amounts.items():
                found.append(shared.setdefault(cells[column], cells[column]))
        if len(firsts) > MAX_ORDERS or len(rows) + len(owners) > MAX_LINES:
            raise sheet.error(
                f"it has more than the limit of {MAX_LINES:,} lines, or of {MAX_ORDERS:,} orders"
            )
    rest = sorted(set(range(width)) - telling - amounts.keys())
    return replace(sheet, rows=rows.__iter__, folded=Folded(owners, amounts, rest))


def require_kept_apart(table: Table) -> None:
    """Refuse a field from a column that was not known to hold one when the lines were folded."""
    for field, column in table.columns.items():
        if table.sheet.folded and column in table.sheet.folded.passed_over:
            raise table.header.error(
                f"so long a table needs its columns named; give {table.option(field)}"
            )


@lru_cache(maxsize=2**16)
def _sign(cell: Cell) -> int | None:
    """Say whether an amount is empty, zero or more. A faulty one is None, and so keeps its row."""
    least = min(readings(cell).values(), default=-1)
    return -1 if cell == "" else None if least < 0 else least > 0


def _telling(header: Header, rows: list[Row]) -> set[int]:
    """Return the columns that tell one order from another."""
    fields = ("type", "window", "day", *PLACES, *DECLARED["customers"])
    columns = {column for field in fields for column in header.candidates(field)}
    columns.update(header.choices.only(header.row, header.role).values())
    ids = header.chosen("id") or list(header.ranks("id"))
    columns.update([c for c in ids if not header.words(c) & known.ORDER] or ids)
    for column in set(header.row.filled) - columns:
        cells = {row.cell(column) for row in rows}
        is_mark = len(cells) <= 20 and any(phrase(text_of(cell)) in _MARKS for cell in cells)
        columns.update([column] * (is_mark or bool(header.words(column) & known.SITE)))
    return columns
