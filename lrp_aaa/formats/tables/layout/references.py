"""Go by the column that other sheets call the sites by."""

from collections.abc import Iterator

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.header import long_header
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout.names import is_spare, role_by_name
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Cell, Sheet, text_of

_NAMING = known.ID | known.CUSTOMER | known.DEPOT | known.SITE


def take_referenced_ids(table: Table, other: Table, sheets: list[Sheet]) -> None:
    """Take the ids from an unused column, if other sheets refer to that and not to the ids."""
    if table.header.is_chosen("id") or table.lines:
        return
    mentioned = set(map(text_of, _references(table, other, sheets)))
    if "id" in table.columns and mentioned.intersection(map(text_of, table.cells("id"))):
        return
    for column in set(table.unused()) - set(table.header.loads()) if mentioned else ():
        names = set(map(text_of, table.column(column))) - {""}
        is_named = _NAMING & table.header.words(column)
        is_text = not any(map(readings, names))
        if len(names) == len(table.rows) and names & mentioned and (is_named or is_text):
            table.columns["id"] = column
            return


def _references(table: Table, other: Table, sheets: list[Sheet]) -> Iterator[Cell]:
    """Yield labels from the tables of pairs and of vehicles, and from a list of all sites."""
    choices = table.header.choices
    if table.header.role == "customers" and "id" in other.columns and other.sheet != table.sheet:
        kept = {row.number for row in other.rows}
        yield from (r.cell(other.columns["id"]) for r in other.all_rows if r.number not in kept)
    for sheet in sheets:
        role = role_by_name(sheet.name)
        if not sheet.head or is_spare(sheet.name) or sheet in (table.sheet, other.sheet):
            continue
        if header := long_header(sheet, choices):
            ends = (*header.candidates("from"), *header.candidates("to"))
            yield from (cell for column in ends for cell in header.sample(column))
        elif role == "vehicles":
            cells = (cell for row in sheet.head for cell in row.cells if not readings(cell))
            yield from cells if table.header.role == "depots" else ()
        elif len(sheet.head[0].filled) >= len(table.rows) + len(other.rows):  # a square table
            top = sheet.head[0]
            is_labelled = not readings(top.cell(0))
            yield from (c for c in top.cells if is_labelled and (role or not readings(c)))
