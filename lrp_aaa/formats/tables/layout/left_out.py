"""Sites and sheets that the problem goes without, though they may be meant for it."""

from collections.abc import Iterator

from lrp_aaa.formats.tables.columns.choices import option
from lrp_aaa.formats.tables.columns.header import Header, find_header, long_header
from lrp_aaa.formats.tables.columns.naming import spoken
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout import names
from lrp_aaa.formats.tables.layout.joins import lists_lanes
from lrp_aaa.formats.tables.layout.roles import is_of_vehicles, is_result
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Row, Sheet, text_of
from lrp_aaa.formats.tables.times import is_window, spelt_out
from lrp_aaa.formats.tables.vocabulary import TIME
from lrp_aaa.problem.words import listed

_OF_DEPOTS = ("capacity", "opening_cost")


def of_sites(customers: Table, depots: Table) -> Iterator[str]:
    """Warn of sites that one sheet has and another lacks."""
    known = {name.casefold() for name in (*customers.ids, *depots.ids)}
    for table in (table for table in (customers, depots) if "id" in table.columns):
        known.update(text_of(row.cell(table.columns["id"])).casefold() for row in table.left_out)
    unmatched = depots.unmatched | customers.unmatched
    if "id" in depots.columns and depots.sheet is not customers.sheet:  # it may list customers
        rows = depots.all_rows
        unmatched[depots.sheet] = [text_of(row.cell(depots.columns["id"])) for row in rows]
    for sheet, ids in unmatched.items():
        if lost := [name for name in ids if name.casefold() not in known]:
            yield (
                f"{listed(lost, 5)} of {sheet} {'is' if len(lost) == 1 else 'are'} left out, "
                f"being neither in {customers.sheet} nor among the depots"
            )


def of_sheet(sheet: Sheet, customers: Table, depots: Table) -> Iterator[str]:
    """Warn of an unused sheet that seems to matter, and refuse one that plainly does."""
    field, header = names.field_by_name(sheet.name), depots.header
    absent = [f for f in _OF_DEPOTS if not (header.candidates(f) or header.is_chosen(f))]
    absent *= bool(depots.rows)
    how = "to be joined to the sites, it needs a column of their ids and one headed"
    top = find_header(sheet, header.choices) or Header(sheet, Row(0, []), "", header.choices)
    top = top.for_role("depots")
    if names.is_spare(sheet.name) or is_result(top) or is_of_vehicles(top):
        return
    if names.is_of_plants(sheet.name) and not names.is_of_plants(depots.sheet.name):
        yield (
            f"the plan takes no account of {sheet}; plants need a position and a column such as "
            "'cost per kg per km'"
        )
        return
    is_of_depots = _lists(sheet, depots) or names.role_of(sheet.name) == "depots"
    if field in absent and is_of_depots and not _lists(sheet, customers):
        raise sheet.error(
            f"it seems to hold the depots' {spoken(field)}; {how} {field}. Name that one with "
            f"{option(field, 'HEADER')}, or go without with {option(field, '')}"
        )
    pairs = long_header(sheet, header.choices)
    if lists_lanes(top) and not pairs:
        yield f"the plan takes no account of {sheet}, which has rows for pairs of sites"
    elif pairs:
        ends = pairs.sample(pairs.candidates("to")[0])
        if ends and set(map(text_of, ends)) <= {*customers.ids, *depots.ids}:
            yield (
                f"{sheet} has a row for each pair of sites, but is not used; if it holds the "
                f"distances, give {sheet.option('distances')}"
            )
        elif ends and _lists(sheet, depots):
            yield f"the plan takes no account of {sheet}, which has rows for pairs of places"
    elif absent and (field in absent or _lists(sheet, depots) or any(map(top.ranks, absent))):
        yield f"{sheet} is not used; {how} {field if field in absent else ' or '.join(absent)}"
    elif field and field not in _OF_DEPOTS and _is_wanted(customers.header, field):
        yield f"{sheet} is not used; {how} {field}"
    elif header.reads("window") and _lists(sheet, customers) and _has_times(top):
        yield f"{sheet} is not used; {how} earliest, latest, window or service"


def _is_wanted(header: Header, field: str) -> bool:
    return header.reads(field) and not header.candidates(field)


def _has_times(header: Header) -> bool:
    return any(
        TIME & header.words(column)
        or any(spelt_out(cell) or is_window(cell) for cell in header.sample(column)[:3])
        for column in header.row.filled
    )


def _lists(sheet: Sheet, sites: Table) -> bool:
    """Say whether a sheet has numbers, and names the sites by ids that are no mere numbers."""
    cells = {cell for row in sheet.head for cell in row.cells}
    texts = {text_of(cell).casefold() for cell in cells if not readings(cell)}
    found = sum(name.casefold() in texts for name in sites.ids)
    has_figures = any(char.isdigit() for text in map(text_of, cells) for char in text[:1])
    return 2 * found > min(len(sites.ids), 30) and has_figures
