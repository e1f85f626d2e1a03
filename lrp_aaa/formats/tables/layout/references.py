"""Find the ids: in the column that other sheets call the sites by, or in one of unique values."""

from collections.abc import Iterator

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.evidence import content_of
from lrp_aaa.formats.tables.columns.header import find_header, long_header
from lrp_aaa.formats.tables.columns.naming import DECLARED, FIELDS, mentions
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout.kinds import without_demand
from lrp_aaa.formats.tables.layout.names import is_spare, role_by_name
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Cell, Sheet, text_of
from lrp_aaa.formats.tables.units import unit_in

_NAMING = known.ID | known.CUSTOMER | known.DEPOT | known.SITE
_OF_SITE = (known.CUSTOMER | known.SITE) - known.ORDER - known.DELIVERY
_NO_NAMES = known.REMARKS | known.COST | {"unnamed"}


def take_sites_of_orders(orders: Table, depots: Table, sheets: list[Sheet]) -> None:
    """Go by a column such as "location", where a mere id may be the number of an order."""
    header, own = orders.header, orders.columns.get("id")
    if own is None or header.is_chosen("id") or header.words(own) & _OF_SITE:
        return
    others = [c for c in header.row.filled if c not in (own, *orders.joined, *header.amounts())]
    named = [
        c for c in others if known.ID | _OF_SITE >= header.words(c) > header.words(c) & known.ID
    ]
    listed = set(map(text_of, _references(orders, depots, [])))
    if not (named or listed):
        return
    sites = set(map(text_of, _references(orders, depots, sheets)))
    sites -= set(map(text_of, depots.cells("id") if "id" in depots.columns else ())) - listed
    idle = {row.number for row in without_demand(orders)}
    rows = [row for row in orders.rows if row.number not in idle]
    ids = [text_of(row.cell(own)) for row in rows]
    # Under any other header, a column is only worth asking about, and only if the ids do not fit.
    is_misfit = listed and not listed.issuperset(ids) and not orders.is_placed
    for column in dict.fromkeys([*named, *(others if is_misfit else ())]):
        names = [text_of(row.cell(column)) for row in rows]
        if names == ids or not sites.issuperset(names) or len(set(names)) < 2:
            continue
        if column in named and not sites.issuperset(ids):
            orders.columns = {f: c for f, c in orders.columns.items() if c != column}
            orders.columns["id"] = column
        elif all(map(readings, ids)) and all(map(readings, names)):
            raise header.error(
                f"{header.title(column)} or {header.title(own)} may name the sites of the other "
                f"tables; choose with {header.option('customers.id', column)} or "
                f"{header.option('customers.id', own)}"
            )
        return


def take_ids(table: Table, other: Table, sheets: list[Sheet]) -> None:
    """Take the ids from an unused column that other sheets refer to, or else from any that can."""
    header = table.header
    if header.is_chosen("id") or table.lines:
        return
    mentioned = set(map(text_of, _references(table, other, sheets)))
    if "id" in table.columns and mentioned.intersection(map(text_of, table.cells("id"))):
        return
    unique = {
        column: names
        for column in table.unused()
        if column not in header.loads()
        if len(names := set(map(text_of, table.column(column))) - {""}) == len(table.rows)
    }
    for column, names in unique.items():
        is_text = not any(map(readings, names)) and not content_of(list(names))
        if names & mentioned and (is_text or _NAMING & header.words(column)):
            table.columns["id"] = column
            return
    if "id" in table.columns:
        return
    fitting = [column for column, names in unique.items() if _may_be_ids(table, column, names)]
    mentioned |= set(map(text_of, _depots_named(table, other, sheets)))
    is_counted = not mentioned.isdisjoint(table.ids)  # so the sites go by their places
    for column in sorted(fitting, key=lambda column: bool(known.ADDRESS & header.words(column))):
        if not is_counted or unique[column] <= mentioned:
            table.columns["id"] = column
            del table.ids
            return


def _may_be_ids(table: Table, column: int, names: set[str]) -> bool:
    """Say whether unique cells are names or codes, and not some field or a frame's index."""
    header, name = table.header, table.header.name(column)
    fields = (field for field in FIELDS if field not in ("id", "from", "to", "position"))
    if any(column in (*header.ranks(f), *(header.chosen(f) or ())) for f in fields):
        return False
    hints = " ".join(field.hints for field in DECLARED[header.role].values())
    if _NO_NAMES & header.words(column) or unit_in(name) or mentions(name, hints):
        return False
    is_first = column == table.rows[0].filled[0]
    if content_of(list(names)) == "":
        return (is_first or len(names) > 1) and max(map(len, names)) <= 60
    is_code = len(set(map(len, names))) == 1 and len(min(names)) > 3 and table.kind == "customer"
    return bool(name) and all(map(str.isdecimal, names)) and (is_first or is_code)


def _depots_named(table: Table, other: Table, sheets: list[Sheet]) -> Iterator[Cell]:
    """Yield what the flags, the customers and the vehicles call the depots."""
    if table.kind != "depot":
        return
    choices = table.header.choices
    for name in ("must_open", "closed"):
        yield from map(str, choices.options.facts.get(name, ()))
    for column in other.header.candidates("allowed_depots"):
        yield from (n for cell in set(other.column(column)) for n in known.words(text_of(cell)))
    for sheet in (sheet for sheet in sheets if sheet not in (table.sheet, other.sheet)):
        if header := find_header(sheet, choices, "vehicles"):
            yield from (cell for c in header.candidates("depot") for cell in header.sample(c))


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
