"""A table of distances, square or with a row for each pair, as a matrix with the depots first."""

from array import array
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from lrp_aaa.formats.reading import listed, quoted
from lrp_aaa.formats.tables.arcs import Arcs, Labels
from lrp_aaa.formats.tables.columns import Choices, Header
from lrp_aaa.formats.tables.numbers import Mark, marks_shown, number, only, readings, unit_of
from lrp_aaa.formats.tables.roles import long_header
from lrp_aaa.formats.tables.sheet import Cell, Row, Sheet, text_of
from lrp_aaa.formats.tables.vocabulary import FIELDS, words
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats

_NO_DISTANCE = ("", "-", "\u2013", "\u2014", "x", "X")  # what people put on the diagonal
_SAMPLE_CELLS = 20_000
_PLAIN = {"point": "0123456789.", "comma": "0123456789,", None: "0123456789"}


def read_distances(
    sheet: Sheet, labels: Labels, choices: Choices, decimal: Mark | None
) -> tuple[Floats, list[str]]:
    """Return the matrix, and notes on how the sheet was understood."""
    arcs = Arcs(sheet, labels)
    header = long_header(sheet, choices)
    layout = _read_long(header, arcs, decimal) if header else _read_square(sheet, arcs, decimal)
    matrix = arcs.matrix()
    if labels.unknown:
        arcs.notes.append(f"ignored {listed(map(quoted, labels.unknown))}: no such site")
    return matrix, [f"distances from {sheet}: {layout}", *(f"  {note}" for note in arcs.notes)]


class _Reader:
    """Reads distances under the decimal mark that the table's first cells show."""

    def __init__(self, arcs: Arcs, cells: Iterable[Cell], decimal: Mark | None) -> None:
        sample = set(islice(cells, _SAMPLE_CELLS))
        self.arcs = arcs
        self.mark = only(marks_shown(sample)) or decimal
        self._plain = str.maketrans("", "", _PLAIN[self.mark])
        if len(units := set(map(unit_of, sample)) - {""}) > 1:
            raise arcs.sheet.error(f"the distances mix {listed(sorted(units))}")

    def one(self, cell: Cell, origin: int, target: int, row: Row) -> float:
        """Return a distance, or NaN for one that is not given."""
        if cell in _NO_DISTANCE or not self.arcs.is_wanted(origin, target):
            return np.nan
        try:
            if (value := number(cell, self.mark)) < 0:
                raise InputError(f"is negative ({value:g})")
        except InputError as error:
            raise self.arcs.sheet.error(f"{self.arcs.name(origin, target)} {error}", row) from None
        return value

    def many(self, cells: list[Cell], origin: int, targets: list[int], row: Row) -> Floats:
        """Return a row of distances, all at once if they are plainly written."""
        texts = [cell for cell in cells if isinstance(cell, str)]
        if len(texts) == len(cells) and not "".join(texts).translate(self._plain):
            try:
                return np.array([text.replace(",", ".") for text in texts], dtype=np.float64)
            except ValueError:
                pass
        return np.array([self.one(c, origin, t, row) for c, t in zip(cells, targets, strict=True)])


def _below(sheet: Sheet, number: int) -> Iterator[Row]:
    return (row for row in sheet.rows() if row.number > number)


def _read_long(header: Header, arcs: Arcs, decimal: Mark | None) -> str:
    sheet, labels = header.sheet, arcs.labels
    columns = header.assign(("from", "to", "distance"))
    for field in {"from", "to", "distance"} - columns.keys():
        raise header.lacks(field)
    start, end, length = columns["from"], columns["to"], columns["distance"]
    labels.require_distinct(sheet)
    reader = _Reader(arcs, (r.cell(length) for r in _below(sheet, header.row.number)), decimal)
    origins, targets, values = array("i"), array("i"), array("d")
    for row in _below(sheet, header.row.number):
        _require_within(sheet, row, len(header.row.cells))
        origin, target = labels.site(row.cell(start)), labels.site(row.cell(end))
        origins.append(origin)
        targets.append(target)
        values.append(reader.one(row.cell(length), origin, target, row))
    arcs.add(np.array(origins), np.array(targets), np.array(values))
    if ignored := sorted(set(header.row.filled) - set(columns.values())):
        arcs.notes.append(f"ignored {listed(quoted(header.name(column)) for column in ignored)}")
    return ", ".join(f"{field} = {quoted(header.name(c))}" for field, c in columns.items())


def _read_square(sheet: Sheet, arcs: Arcs, decimal: Mark | None) -> str:
    widest = max(len(row.filled) for row in sheet.head)
    top = next(row for row in sheet.head if len(row.filled) >= max(widest - 1, min(widest, 2)))
    grid = [row for row in sheet.head if row.number >= top.number]
    left = min(row.filled[0] for row in grid if len(row.filled) > 1 or row is top)
    right = top.filled[-1] + 1
    origins, targets, has_header = _axes(grid, left, right, arcs)
    first = right - len(targets)
    above = top.number if has_header else top.number - 1
    sample = (cell for row in _below(sheet, above) for cell in row.cells[first:right])
    reader = _Reader(arcs, sample, decimal)
    flipped = has_header and _names_targets_first(top.cell(left))
    rows = (row for row in _below(sheet, above) if len(row.filled) > 1 or _counts(row, first))
    count, columns = 0, np.array(targets, dtype=np.int32)
    for count, row in enumerate(rows, start=1):
        _require_within(sheet, row, right)
        if origins is not None and count > len(origins):
            raise sheet.error(f"there are more rows than the {len(origins)} columns", row)
        origin = arcs.labels.site(row.cell(left)) if origins is None else origins[count - 1]
        cells = row.cells[first:right]
        if sheet.delimiter and len(cells) < len(targets) and origin >= 0:
            arcs.short_rows.append(row)
        values = reader.many(cells + [""] * (len(targets) - len(cells)), origin, targets, row)
        ends = (np.full_like(columns, origin), columns)
        arcs.add(ends[flipped], ends[not flipped], values)
    if origins is not None and count < len(origins):
        raise sheet.error(f"it is incomplete: it has {count} rows for {len(origins)} columns")
    return f"square, from each {'column to each row' if flipped else 'row to each column'}"


def _axes(
    grid: list[Row], left: int, right: int, arcs: Arcs
) -> tuple[list[int] | None, list[int], bool]:
    """Return the rows' sites (None if each row names its own), the columns', and if a header does."""
    sheet, labels = arcs.sheet, arcs.labels
    corner, *names = cells = grid[0].cells[left:right]
    numeric = all(cell in _NO_DISTANCE or readings(cell) for cell in cells)
    # A blank corner is a header's, unless the whole diagonal is blank.
    on_diagonal = corner != "" or (len(grid) > 1 and grid[1].cell(left + 1) == "")
    if numeric and on_diagonal and len(cells) == len(labels.ids):
        order = labels.table_order(arcs)
        return order, order, False
    if labels.are_positions(names):
        order = labels.table_order(arcs)
        labels.alias(names, order)
        return None, order, True
    known = sum(labels.knows(name) for name in names)
    if numeric and corner != "" and known < len(labels.ids) - 1:
        raise sheet.error(f"it has no labels, and {len(cells)} columns for {len(labels.ids)} sites")
    labels.require_distinct(sheet)
    if labels.knows(corner) and corner not in names:  # only the columns have labels
        order = list(map(labels.site, cells))
        arcs.notes.append("the rows have no labels, and are taken in the columns' order")
        return order, order, True
    return None, list(map(labels.site, names)), True


def _counts(row: Row, first: int) -> bool:
    """Say whether a row of one cell belongs to the matrix, and is no footnote."""
    return row.filled[0] >= first and bool(readings(row.cell(row.filled[0])))


def _names_targets_first(corner: Cell) -> bool:
    """Say whether the corner reads "to \\ from", which names the rows and then the columns."""
    said = words(text_of(corner))
    return len(said) == 2 and said[0] in FIELDS["to"][0] and said[1] in FIELDS["from"][0]


def _require_within(sheet: Sheet, row: Row, width: int) -> None:
    if sheet.delimiter and any(row.cells[width:]):
        raise sheet.error(f"it has {len(row.cells)} cells, where the first row has {width}", row)
