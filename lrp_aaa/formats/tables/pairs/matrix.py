"""Distances or travel times, square or with a row for each pair, as a matrix with depots first."""

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from lrp_aaa.formats.tables import numbers, units
from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.header import Header, long_header
from lrp_aaa.formats.tables.columns.naming import rank
from lrp_aaa.formats.tables.numbers import Mark, is_blank, number, readings
from lrp_aaa.formats.tables.pairs.arcs import NO_ROAD_ADVICE, Arcs, Labels
from lrp_aaa.formats.tables.sheet import Cell, Row, Sheet, text_of
from lrp_aaa.formats.tables.times import counts_seconds, duration, with_hours
from lrp_aaa.formats.tables.vocabulary import NO_ROAD, phrase, words
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats
from lrp_aaa.problem.words import listed, quoted

_NO_DISTANCE = ("", "-", "\u2013", "\u2014", "x", "X")  # what people put on the diagonal
LONG_LEG = 300  # minutes
_SAMPLE_CELLS = 20_000
_PLAIN = {"point": "0123456789.", "comma": "0123456789,", None: "0123456789"}


@dataclass(frozen=True)
class Matrix:
    """A value for each pair of sites, in `unit` if the sheet states one. Times are in minutes."""

    values: Floats
    unit: str
    notes: list[str]
    warnings: list[str]


def read_matrix(
    sheet: Sheet, field: str, labels: Labels, choices: Choices, decimal: Mark | None
) -> Matrix:
    """Read the "distance" or the "time" of each pair."""
    if not sheet.head:
        raise sheet.error("it is empty")
    arcs = Arcs(sheet, labels, field)
    arcs.unit = choices.unit(f"{field}s")
    header = long_header(sheet, choices)
    layout = _read_long(header, arcs, decimal) if header else _read_square(sheet, arcs, decimal)
    matrix = arcs.matrix()
    if labels.unknown:
        arcs.notes.append(f"ignored {listed(map(quoted, labels.unknown), 4)}: no such site")
    if missing := int(np.isinf(matrix).sum()):
        arcs.notes.append(f"no road for {missing:,} of the pairs")
    if field == "time" and arcs.unit:
        arcs.notes.append(f"the times are in {units.SPOKEN[arcs.unit]}")
    notes = [f"{field}s from {sheet}", *(f"  {note}" for note in (layout, *arcs.notes))]
    doubts = _doubts_of_times(arcs, matrix) if field == "time" else []
    choices.findings.units[f"{field}s"] = arcs.unit or "min" * (field == "time")
    return Matrix(matrix, arcs.unit, notes, [*arcs.warnings, *doubts])


def _doubts_of_times(arcs: Arcs, minutes: Floats) -> list[str]:
    """Warn of times that are far too long or too short for a day's routes."""
    known, start = minutes[np.isfinite(minutes)], f"the times in {arcs.sheet}"
    is_long = np.median(known) > LONG_LEG
    if is_long and arcs.in_hours:
        how = "--unit times=min or --unit times=mm:ss"
        return [f"{start} are taken as hours; if they are not, give {how}"]
    if not arcs.unit and (is_long or 0 < known.max() < 1):
        other = "seconds, give --unit times=s" if is_long else "hours, give --unit times=h"
        return [f"{start} have no unit, and are taken as minutes; if they are {other}"]
    return []


class _Reader:
    """Reads distances under the decimal mark that the table's first cells show."""

    def __init__(
        self, arcs: Arcs, cells: Iterable[Cell], decimal: Mark | None, titles: list[str]
    ) -> None:
        sample = set(islice(cells, _SAMPLE_CELLS))
        self.arcs = arcs
        self.mark = numbers.only(numbers.marks_shown(sample)) or decimal
        self._plain = str.maketrans("", "", _PLAIN[self.mark])
        if len(stated := set(map(numbers.unit_of, sample)) - {""}) > 1:
            raise arcs.sheet.error(f"the {arcs.field}s mix {listed(sorted(stated))}")
        unit_in = units.time_unit if arcs.field == "time" else units.length_unit
        titles = [arcs.unit, *titles]  # first the one that `--unit` gives
        arcs.unit = next(filter(None, map(unit_in, [*stated, *titles, arcs.sheet.name])), "")
        self._factor = units.MINUTES.get(arcs.unit, 1.0)
        self._in_seconds = any(map(counts_seconds, [*titles, arcs.sheet.name]))
        has_colons = arcs.field == "time" and any(":" in str(cell) for cell in sample)
        arcs.in_hours = arcs.unit == "h" or (has_colons and not self._in_seconds)
        if has_colons:
            arcs.unit = arcs.unit or "min"

    def one(self, cell: Cell, origin: int, target: int, row: Row) -> float:
        """Return a distance, or NaN for one that is not given."""
        if cell in _NO_DISTANCE or not self.arcs.is_wanted(origin, target):
            return np.nan
        try:
            if not readings(cell) and _says_no_road(text_of(cell)):
                return np.inf
            if is_blank(cell) or cell in ("#N/A", -1, "-1"):
                raise InputError(f"is {quoted(text_of(cell))}; {NO_ROAD_ADVICE}")
            if self.arcs.field == "time":
                cell = with_hours(cell) if self._in_seconds else cell
                return duration(cell, self.mark, self.arcs.unit or "min")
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
                plain = [text.replace(",", ".") for text in texts]
                return np.array(plain, dtype=np.float64) * self._factor
            except ValueError:
                pass
        return np.array([self.one(c, origin, t, row) for c, t in zip(cells, targets, strict=True)])


def _says_no_road(text: str) -> bool:
    return text == "∞" or (phrase(text) in NO_ROAD and not text.startswith("-"))


def _below(sheet: Sheet, number: int) -> Iterator[Row]:
    return (row for row in sheet.rows() if row.number > number)


def _read_long(header: Header, arcs: Arcs, decimal: Mark | None) -> str:
    sheet, labels = header.sheet, arcs.labels
    columns = header.assign(("from", "to", arcs.field))
    if arcs.field not in columns:  # the sheet's name says what they are
        others = sorted(set(header.row.filled) - {*columns.values(), *header.ranks("time")})
        columns |= {arcs.field: others[0]} if len(others) == 1 else {}
    for field in [field for field in ("from", "to", arcs.field) if field not in columns]:
        raise header.lacks(field)
    start, end, length = columns["from"], columns["to"], columns[arcs.field]
    labels.require_distinct(sheet)
    header.choices.findings.pairs[arcs.field] = header, columns
    cells = (row.cell(length) for row in _below(sheet, header.row.number))
    reader = _Reader(arcs, cells, decimal, [header.unit(length)])
    origins, targets, values = array("i"), array("i"), array("d")
    for row in _below(sheet, header.row.number):
        _require_within(sheet, row, len(header.row.cells))
        origin, target = labels.site(row.cell(start)), labels.site(row.cell(end))
        origins.append(origin)
        targets.append(target)
        values.append(reader.one(row.cell(length), origin, target, row))
    arcs.add(np.array(origins), np.array(targets), np.array(values))
    both = [*header.candidates("distance"), *header.candidates("time")]
    if ignored := sorted(set(header.row.filled) - {*columns.values(), *both}):
        arcs.notes.append(f"ignored {listed(quoted(header.name(column)) for column in ignored)}")
    for column in ignored:
        arcs.warnings += header.warning_of_unmodelled(column)
    return ", ".join(f"{field} = {quoted(header.name(c))}" for field, c in columns.items())


@dataclass(frozen=True)
class _Frame:
    """Where a square table's numbers are, and whose."""

    above: int  # the number of the last row that holds no distances
    left: int
    targets: list[int]  # the site of each column from `left` on
    origins: list[int] | None = None  # the site of each row, unless a column of labels names it
    label_column: int = 0
    flipped: bool = False


def _read_square(sheet: Sheet, arcs: Arcs, decimal: Mark | None) -> str:
    frame = _frame(sheet, arcs)
    span = slice(frame.left, frame.left + len(frame.targets))
    rows = _below(sheet, frame.above)
    # A unit may stand in a title, or in the corner.
    above = [row.cell(row.filled[0]) for row in sheet.head if row.number <= frame.above]
    titles = [text_of(cell) for cell in above if not arcs.labels.knows(cell)]
    cells = (cell for row in rows for cell in _numbers_of(row, frame))
    reader = _Reader(arcs, cells, decimal, titles)
    targets, count = np.array(frame.targets, dtype=np.int32), 0
    for count, row in enumerate(filter(_is_no_footnote, _below(sheet, frame.above)), start=1):
        _require_within(sheet, row, span.stop)
        if frame.origins is None:
            origin = arcs.labels.site(row.cell(frame.label_column))
        elif count <= len(frame.origins):
            origin = frame.origins[count - 1]
        else:
            raise sheet.error(f"there are more rows than the {len(targets)} columns", row)
        if sheet.delimiter and len(row.cells) < span.stop and origin >= 0:
            arcs.short_rows.append(row)
        values = reader.many(_numbers_of(row, frame), origin, frame.targets, row)
        origins = np.full_like(targets, origin)
        arcs.add(*((targets, origins) if frame.flipped else (origins, targets)), values)
    if frame.origins is not None and count < len(frame.origins):
        raise sheet.error(f"it is incomplete: it has {count} rows for {len(targets)} columns")
    return f"square, from each {'column to each row' if frame.flipped else 'row to each column'}"


def _frame(sheet: Sheet, arcs: Arcs) -> _Frame:
    labels = arcs.labels
    widest = max(len(row.filled) for row in sheet.head)
    top = next(row for row in sheet.head if len(row.filled) >= max(widest - 1, min(widest, 2)))
    below = [row for row in sheet.head if row.number > top.number and len(row.filled) > 1]
    left = min(row.filled[0] for row in (top, *below))
    corner, *names = cells = top.cells[left : top.filled[-1] + 1]
    numeric = all(cell in _NO_DISTANCE or readings(cell) for cell in cells)
    # A blank corner is a header's, unless the whole diagonal is blank.
    on_diagonal = corner != "" or any(row.cell(left + 1) == "" for row in below[:1])
    if numeric and on_diagonal and len(cells) == len(labels.ids):
        order = labels.table_order(arcs)
        return _Frame(top.number - 1, left, order, origins=order)
    if labels.are_positions(names):
        order = labels.table_order(arcs)
        if label := labels.misplaced(names, order):
            arcs.warnings.append(
                f"the labels in {sheet} are not the sites' ids, so they are taken to count the "
                f"sites in order; label {label} is then not the site with that id"
            )
        labels.alias(names, order)
    elif numeric and corner != "" and sum(map(labels.knows, names)) < len(labels.ids) - 1:
        raise sheet.error(f"it has no labels, and {len(cells)} columns for {len(labels.ids)} sites")
    else:
        labels.require_distinct(sheet)
    return _labelled_frame(top, below, left, arcs)


def _labelled_frame(top: Row, below: list[Row], left: int, arcs: Arcs) -> _Frame:
    labels, columns = arcs.labels, range(left, top.filled[-1] + 1)
    others = [column for column in columns if not labels.knows(top.cell(column))]
    if not others and len(set(top.cells[left : columns.stop])) == len(columns):
        order = [labels.site(top.cell(column)) for column in columns]
        arcs.notes.append("the rows have no labels, and are taken in the columns' order")
        return _Frame(top.number, left, order, origins=order)
    ids = set(labels.ids)
    named = max(
        others or [left], key=lambda column: len(ids & {text_of(r.cell(column)) for r in below})
    )
    targets = [-1 if column == named else labels.site(top.cell(column)) for column in columns]
    flipped = _names_targets_first(top.cell(named))
    return _Frame(top.number, left, targets, label_column=named, flipped=flipped)


def _numbers_of(row: Row, frame: _Frame) -> list[Cell]:
    cells = row.cells[frame.left : frame.left + len(frame.targets)]
    cells += [""] * (len(frame.targets) - len(cells))
    if frame.origins is None:
        cells[frame.label_column - frame.left] = "0"
    return cells


def _is_no_footnote(row: Row) -> bool:
    return len(row.cells) - row.cells.count("") > 1 or bool(readings(row.cell(row.filled[0])))


def _names_targets_first(corner: Cell) -> bool:
    """Say whether the corner reads "to \\ from", which names the rows and then the columns."""
    said = words(text_of(corner))
    return len(said) == 2 and rank(said[0], "to") == 0 == rank(said[1], "from")


def _require_within(sheet: Sheet, row: Row, width: int) -> None:
    if sheet.delimiter and any(row.cells[width:]):
        raise sheet.error(f"it has {len(row.cells)} cells, where the first row has {width}", row)
