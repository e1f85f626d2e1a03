"""Make the table of customers or of depots out of a sheet, which may hold both."""

import re

from lrp_aaa.formats.reading import listed, quoted
from lrp_aaa.formats.tables import vocabulary
from lrp_aaa.formats.tables.body import rows_below, site_rows
from lrp_aaa.formats.tables.columns import Header, option, spoken
from lrp_aaa.formats.tables.numbers import Mark, readings
from lrp_aaa.formats.tables.positions import choose_way
from lrp_aaa.formats.tables.sheet import Cell, Row, text_of
from lrp_aaa.formats.tables.table import PLACES, Table
from lrp_aaa.formats.tables.vocabulary import EXCLUSIONS, HINTS, words

OWN_FIELDS = {"customers": ("demand",), "depots": ("capacity", "opening_cost", "vehicles")}
_DEFAULTS = {
    "id": "ids are 1, 2, 3 and so on",
    "capacity": "capacity is unlimited",
    "opening_cost": "opening costs nothing",
    "vehicles": "vehicles are unlimited",
}


def role_of(name: Cell) -> str | None:
    """Return which sites a file's name, a sheet's title or a type cell speaks of, if one kind."""
    said = set(words(re.sub("[0-9]+", " ", text_of(name))))
    customers = bool(said & vocabulary.CUSTOMER) or said in ({"c"}, {"demand"}, {"demanda"})
    depots = bool(said & vocabulary.DEPOT) or said == {"d"}
    return None if customers == depots else "customers" if customers else "depots"


def type_column(header: Header) -> int | None:
    """Return the column that says which rows are customers and which are depots, if any."""
    for column in header.candidates("type"):
        types = {row.cell(column) for row in rows_below(header)}
        roles = set(map(role_of, types)) - {None}
        # With both kinds' columns, a type that is not understood is a fault, and is named later.
        of_both = header.candidates("demand") and header.candidates("opening_cost")
        if header.is_chosen("type") or len(roles) == 2 or (roles and of_both):
            return column
    return None


def site_table(header: Header, mixed: bool, decimal: Mark | None) -> Table:
    """Return the sites of the header's role. A `mixed` sheet has the other kind too."""
    types = type_column(header) if mixed else None
    columns = header.assign(("id", *PLACES, *OWN_FIELDS[header.role]))
    if header.role == "customers" and "demand" not in columns:
        raise header.lacks("demand")
    rows, notes = site_rows(header, columns if types is None else columns | {"type": types})
    if types is not None:
        rows = [row for row in rows if _role_in(row, types, header) == header.role]
    if not rows:
        raise header.sheet.error(f"there are no {header.role} under the header", header.row)
    table = Table(header, columns, rows, decimal)
    table.notes += notes
    _drop_empty_columns(table)
    _take_unnamed_ids(table)
    choose_way(table)
    if types is not None:
        columns["type"] = types
    if header.role == "depots":
        _require_no_doubt(table, mixed)
    return table


def describe(table: Table) -> list[str]:
    """Say which column became what, which were ignored, and which defaults apply."""
    header = table.header
    used = [
        f"{spoken(field)} = {_column_name(header, column)}"
        for field, column in sorted(table.columns.items(), key=lambda item: item[1])
    ]
    notes = [f"{len(table.rows):,} {header.role} from {table.sheet}: {', '.join(used)}"]
    details = list(table.notes)
    if ignored := _unused_columns(table):
        names = (_column_name(header, column) for column in ignored)
        details.insert(0, f"ignored {listed(names, 30)}")
    absent = [f for f in ("id", *OWN_FIELDS[header.role]) if f not in table.columns]
    if absent:
        details.append(f"by default, {'; '.join(_DEFAULTS[field] for field in absent)}")
    return notes + [f"  {detail}" for detail in details]


def _column_name(header: Header, column: int) -> str:
    return quoted(header.name(column)) if header.name(column) else f"column {column + 1}"


def _role_in(row: Row, types: int, header: Header) -> str:
    if role := role_of(row.cell(types)):
        return role
    found = quoted(text_of(row.cell(types))) if row.cell(types) != "" else "missing"
    raise header.sheet.error(f"the type is {found}; write customer or depot", row)


def _drop_empty_columns(table: Table) -> None:
    """Go without an optional column that is wholly empty, as one of a template may be."""
    for field in list(table.columns):
        required = field == "demand" or table.header.is_chosen(field)
        if not required and all(cell == "" for cell in table.cells(field)):
            table.notes.append(f"{quoted(table.name(field))} is empty")
            del table.columns[field]


def _take_unnamed_ids(table: Table) -> None:
    """Take a first column of names that has no header; one of numbers is only pandas' index."""
    if "id" in table.columns or table.header.name(0) or table.header.is_chosen("id"):
        return
    cells = {row.cell(0) for row in table.rows} - {""}
    if len(cells) == len(table.rows) and not all(map(readings, cells)):
        table.columns["id"] = 0


def _unused_columns(table: Table) -> list[int]:
    filled = {column for row in table.rows for column in row.filled}
    return sorted(filled - set(table.columns.values()))


def _require_no_doubt(table: Table, mixed: bool) -> None:
    """Refuse to fall back on a default while a column of numbers may well be the field."""
    header = table.header
    for column in _unused_columns(table):
        said = set(words(header.name(column)))
        if not any(any(readings(row.cell(column)).values()) for row in table.rows):
            continue
        for field, hints in HINTS.items():
            hinted = said & hints and not said & EXCLUSIONS[field]
            # One column may hold the customers' demands and the depots' capacities.
            shared = mixed and field == "capacity" and column in header.candidates("demand")
            if (hinted or shared) and field not in table.columns and not header.is_chosen(field):
                raise table.sheet.error(
                    f"{quoted(header.name(column))} may be the depots' {spoken(field)}; say so "
                    f"with {option(field, header.name(column))}, or go without with "
                    f"{option(field, '')}",
                    header.row,
                )
