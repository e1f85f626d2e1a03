"""Show a sheet as the plain tables that it holds: side by side, one under another, or a field."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from lrp_aaa.formats.tables.columns.body import rows_below
from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.header import Header, find_header, long_header
from lrp_aaa.formats.tables.columns.naming import is_known_header, spoken
from lrp_aaa.formats.tables.columns.table import PLACES
from lrp_aaa.formats.tables.layout.names import bare_name, field_by_name, role_by_name, role_of
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Cell, Row, Sheet, text_of
from lrp_aaa.formats.tables.units import measure_of, period_of
from lrp_aaa.formats.tables.vocabulary import TOTAL, phrase


def parts_of(header: Header) -> list[Sheet]:
    """Return the tables of a sheet that has several, or else nothing."""
    return _side_by_side(_without_suffixes(header)) or _stacked(header)


def with_field_named(sheet: Sheet, choices: Choices) -> Sheet:
    """Give the one column of numbers in a sheet such as capacities.csv the sheet's name."""
    field = field_by_name(sheet.name)
    top = next((row for row in sheet.head if len(row.filled) == len(sheet.head[-1].filled)), None)
    if field is None or top is None or role_by_name(sheet.name) in ("distances", "vehicles"):
        return sheet
    header = find_header(sheet, choices) or Header(sheet, top, "sites", choices)
    top = header.row
    if not top.cells or header.is_chosen(field) or header.ranks(field):
        return sheet
    numeric = [c for c in top.filled if any(map(readings, header.sample(c)))]
    keys = [c for c in top.filled if c in header.ranks("id")][:1] or top.filled[:-1][:1]
    values = [c for c in numeric if c not in keys and (c or top.cell(0) != "")]
    if len(values) != 1:
        return sheet
    column = values[0]
    is_other = is_known_header(header.name(column)) and header.ranks("distance").get(column) != 1
    of_pairs = {"customers", "depots"} <= {role_of(header.name(c)) for c in top.filled}
    if is_other or of_pairs or long_header(sheet, choices):
        return sheet
    has_unit = period_of(sheet.name) or measure_of(sheet.name).unit
    title = bare_name(sheet.name) if has_unit else spoken(field)
    if readings(top.cell(column)):  # it has no header
        return _headed(sheet, top, dict.fromkeys(keys, "id") | {column: title})
    unknown = [key for key in keys if not is_known_header(header.name(key))]
    return _renamed(sheet, top, dict.fromkeys(unknown, "id") | {column: title})


def with_pairs_named(sheet: Sheet, ids: set[str], choices: Choices, is_placed: bool) -> Sheet:
    """Head the first two columns "from" and "to", if they list the pairs of these sites."""
    rows = [row for row in sheet.head if len(row.filled) > 1]
    if len(rows) < 4 or not 3 <= len(rows[0].filled) <= 4 or long_header(sheet, choices):
        return sheet
    top, (start, end, *_) = rows[0], rows[0].filled

    def is_pair(row: Row) -> bool:
        return {text_of(row.cell(start)), text_of(row.cell(end))} <= ids

    # Without positions, even a part of the distances is worth naming.
    enough = max(len(ids) * (len(ids) - 1) // 4, len(ids) + 1) if is_placed else 0
    if not all(map(is_pair, rows[1:])) or next(islice(sheet.rows(), enough, None), None) is None:
        return sheet
    ends = {start: "from", end: "to"}
    if is_pair(top):  # it has no header
        return _headed(sheet, top, dict.fromkeys(top.filled, "column") | ends)
    return _renamed(sheet, top, ends)


def with_stand_ins(sheet: Sheet, choices: Choices) -> Sheet:
    """Add the columns of ones that a trial puts in the place of missing ones."""
    added = {name: at for place, at, name in choices.findings.stand_ins if place == sheet.place}
    if not added:
        return sheet
    top = max(added.values())
    width = max(len(row.cells) for row in sheet.head)

    def longer(row: Row) -> Row:
        more: list[Cell] = [*added] if row.number == top else ["1"] * len(added)
        is_in = row.number >= top and len(row.filled) > 1
        return Row(row.number, [*map(row.cell, range(width)), *more]) if is_in else row

    return replace(sheet, rows=lambda: map(longer, sheet.rows()))


def _headed(sheet: Sheet, first: Row, names: dict[int, str]) -> Sheet:
    top = Row(first.number - 1, [names.get(at, "") for at in range(len(first.cells))])
    return _view(sheet, lambda rows: chain([top], rows))


def _renamed(sheet: Sheet, top: Row, names: dict[int, str]) -> Sheet:
    cells = [f"{names[at]} ({text_of(c)})" if at in names else c for at, c in enumerate(top.cells)]
    return _with_row(sheet, Row(top.number, cells))


def _with_row(sheet: Sheet, row: Row) -> Sheet:
    return _view(sheet, lambda rows: (row if old.number == row.number else old for old in rows))


def _without_suffixes(header: Header) -> Header:
    """Take off the ".1" that pandas adds to a header that comes a second time."""
    cells = header.row.cells
    stems = [text_of(cell).removesuffix(".1") for cell in cells]
    row = Row(
        header.row.number, [s if s in cells else c for s, c in zip(stems, cells, strict=True)]
    )
    if row == header.row:
        return header
    return replace(header, sheet=_with_row(header.sheet, row), row=row)


def _side_by_side(header: Header) -> list[Sheet]:
    """Split a sheet that has two sets of positions, of which only one goes with demands."""
    found = [sorted(header.ranks(field)) for field in PLACES]
    pairs = [columns for columns in found if len(columns) == 2]
    if not pairs:
        return []
    firsts, seconds = zip(*pairs, strict=True)
    start = _start_of_second(header, range(max(firsts) + 1, min(seconds) + 1))
    columns = range(len(header.row.cells))
    left = ({column for column in columns if column < start} | set(firsts)) - set(seconds)
    sides = [left, set(columns) - left]
    has_demand = [bool(side.intersection(header.loads())) for side in sides]
    said = [{role_of(header.name(column)) for column in side} for side in (firsts, seconds)]
    if said == [{"depots"}, {"customers"}] or said == [{"customers"}, {"depots"}]:
        has_demand = [roles == {"customers"} for roles in said]
    if sum(has_demand) != 1:
        return []
    customers, depots = sides if has_demand[0] else sides[::-1]
    own = {c for c in columns if role_of(header.name(c)) == "customers"} | set(header.loads())
    theirs = {c for c in columns if role_of(header.name(c)) == "depots"} - own
    if not any(role_of(header.name(c)) == "depots" for c in (*firsts, *seconds)) and not any(
        header.row.cell(c) == "" or c in header.ranks("id") for c in columns[start - 1 : start + 1]
    ):
        return []  # such as the two ends of a trip
    return [
        _columns_of(header, (customers | own) - theirs, "customers"),
        _columns_of(header, (depots | theirs) - own, "depots"),
    ]


def _start_of_second(header: Header, between: range) -> int:
    """Return the second table's first column: after a gap, at its ids, or where the rows end."""
    rows = rows_below(header)
    heights = {c: sum(row.cell(c) != "" for row in rows) for c in between}
    signs = (
        (column for column in between if header.row.cell(column - 1) == ""),
        (column for column in between if column in header.ranks("id")),
        (column for column in between if heights[column] == heights[between[-1]]),
    )
    return next((column for sign in signs for column in sign), between.start)


def _columns_of(header: Header, columns: set[int], role: str) -> Sheet:
    last = header.sheet.site_rows[-1].number
    fields = [column for column in columns if is_known_header(header.name(column))]

    def is_site(row: Row) -> bool:
        """Tell this table's rows from the other's remarks, and from the totals of both."""
        own = [row.cell(column) for column in fields if row.cell(column) != ""]
        if row.number == last and all(map(readings, own)):
            said = {phrase(text_of(c)) for at, c in enumerate(row.cells) if at not in columns}
            return bool(own) and not (said & TOTAL and len(own) < len(fields))
        return bool(own)

    def narrowed(rows: Iterable[Row]) -> Iterator[Row]:
        seen: set[tuple[Cell, ...]] = set()
        for row in rows:
            cells = [cell if at in columns else "" for at, cell in enumerate(row.cells)]
            if row.filled[-1] >= len(header.row.cells):  # kept whole, to be refused
                cells = row.cells
            # A depot may be repeated beside each of its customers.
            is_repeat = role == "depots" and tuple(cells) in seen
            is_own = row.number <= header.row.number or is_site(row)
            if is_own and any(cell != "" for cell in cells) and not is_repeat:
                seen.add(tuple(cells))
                yield Row(row.number, cells)

    return replace(_view(header.sheet, narrowed), alias=role)


def _stacked(header: Header) -> list[Sheet]:
    """Split a sheet at each header that differs from the one before. A title names its table."""
    rows = header.sheet.site_rows
    tops = [at for at, row in enumerate(rows) if _is_header(row)]
    tops = [at for n, at in enumerate(tops) if not n or rows[at].cells != rows[tops[n - 1]].cells]
    if not 1 < len(tops) <= 5:
        return []
    starts = [at - 1 if at and len(rows[at - 1].filled) == 1 else at for at in tops]
    parts = []
    for top, start, stop in zip(tops, starts, [*starts[1:], len(rows)], strict=True):
        title = text_of(rows[start].cell(rows[start].filled[0])) if start < top else "table"
        own = rows[start:stop].__iter__
        parts.append(replace(header.sheet, rows=own, alias=title, is_reshaped=True))
    return parts


def _is_header(row: Row) -> bool:
    if any(map(readings, row.cells)):
        return False
    return sum(is_known_header(text_of(cell)) for cell in row.cells[:50]) > 1


def _view(sheet: Sheet, change: Callable[[Iterable[Row]], Iterable[Row]]) -> Sheet:
    return replace(sheet, rows=lambda: iter(change(sheet.rows())), is_reshaped=True)
