"""The workbook of Güneş Erdoğan's VRP Spreadsheet Solver.

It is translated into many languages, but its columns stay in their places. So they are known by
their places, as if the user had named them, and only the words of one column are respelt.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.naming import rank
from lrp_aaa.formats.tables.layout.kinds import comparable
from lrp_aaa.formats.tables.sheet import Cell, Row, Sheet, text_of
from lrp_aaa.formats.tables.vocabulary import word_set, words
from lrp_aaa.problem.words import quoted, time_text

_SITES = "- id - latitude longitude earliest latest type"
_COLUMNS = {
    "customers": f"{_SITES} service_time pickup demand skip_cost",
    "depots": _SITES,
    "distances": "from to distance time",
    "vehicles": "depot id capacity fixed_cost distance_cost - max_distance earliest - "
    "max_duration - count",
}
_WIDTH, _VISIT, _PROFIT, _MULTIPLIER, _RETURN = 12, 7, 11, 5, 10
_NEVER = word_set("don dont not nao no ne pas nicht non")
_MAY = word_set("may can pode puede peut kann darf puo")
_MUST = word_set("must deve debe doit muss")


def as_plain_tables(
    sheets: list[Sheet], choices: Choices
) -> tuple[dict[Sheet, Sheet], dict[str, Sheet]]:
    """Return a view of each sheet of such a workbook's input, and the sheets of the roles."""
    sites = next(filter(_lists_locations, sheets), None)
    if sites is None:
        return {}, {}
    views, roles = {sites: _locations(sites)}, {"customers": sites, "depots": sites}
    numbered = {sheet.title[:1]: sheet for sheet in sheets if len(sheet.head) > 1}
    if pairs := numbered.get("2"):
        views[pairs] = _view(pairs, [3], lambda row: row.cells)
        roles["distances"] = pairs
        roles |= {"times": pairs} if any(row.cell(3) for row in pairs.head[1:]) else {}
    if fleet := numbered.get("3"):
        is_whole = len(fleet.head[0].filled) == _WIDTH
        views[fleet], roles["vehicles"] = _vehicles(fleet) if is_whole else fleet, fleet
    for role, fields in _COLUMNS.items():
        top = roles[role].head[0] if role in roles else Row(0, [])
        if len(top.filled) >= len(fields.split()):
            choices.assume(role, dict(zip(fields.split(), map(text_of, top.cells), strict=False)))
    return views, roles


def _lists_locations(sheet: Sheet) -> bool:
    if len(sheet.head) < 3 or len(sheet.head[0].filled) != _WIDTH:
        return False
    names = list(map(text_of, sheet.head[0].cells))
    is_placed = rank(names[3], "latitude") == 0 == rank(names[4], "longitude")
    return is_placed and names[_VISIT].endswith("?") and text_of(sheet.head[1].cell(0)) == "0"


def _locations(sheet: Sheet) -> Sheet:
    start = sheet.head[1].cell(_VISIT)  # the first location is always a depot

    def respelt(row: Row) -> list[Cell]:
        cells, mark = list(map(row.cell, range(_WIDTH))), row.cell(_VISIT)
        said = set(words(text_of(mark)))
        if mark != start and not said & (_NEVER | _MAY | _MUST):
            cause = f"{quoted(mark)} is not known; write 'Must be visited' or 'May be visited'"
            raise sheet.error(cause, row)
        cells[_VISIT] = "depot" if mark == start else "customer"
        # The profit of a visit is the price of leaving it out.
        cells[_PROFIT] = (cells[_PROFIT] or 0.0) if said & _MAY else ""
        return [] if mark != start and said & _NEVER else cells

    note = (
        f"{sheet.file} is read as the VRP Spreadsheet Solver's: a location that may be visited "
        "costs its profit to skip, and one that is not to be visited is left out"
    )
    return replace(_view(sheet, [5, 6, 8], respelt), notes=(*sheet.notes, note))


def _vehicles(sheet: Sheet) -> Sheet:
    def respelt(row: Row) -> list[Cell]:
        cells = list(map(row.cell, range(_WIDTH)))
        above = (r.cell(0) for r in sheet.site_rows[::-1] if r.number <= row.number)
        cells[0] = next(filter(None, above))  # a depot stands beside its first type alone
        # What changes nothing is nothing to warn of.
        cells[_MULTIPLIER] = "" if comparable(cells[_MULTIPLIER]) == 1 else cells[_MULTIPLIER]
        cells[_RETURN] = "" if cells[_RETURN] == cells[0] else cells[_RETURN]
        return cells

    return _view(sheet, [7, 8, 9], respelt)


def _view(sheet: Sheet, timed: Sequence[int], respelt: Callable[[Row], list[Cell]]) -> Sheet:
    """Return a sheet with its rows respelt, and with its numbers of days as times."""

    def spelt(column: int, cell: Cell) -> Cell:
        is_days = column in timed and not isinstance(cell, str)
        return time_text(1440 * float(cell), True) if is_days else cell

    def changed(row: Row) -> Row:
        if row.number == sheet.head[0].number:
            return row
        return Row(row.number, [spelt(*pair) for pair in enumerate(respelt(row))])

    return replace(sheet, rows=lambda: (row for row in map(changed, sheet.rows()) if row.cells))
