"""A clean table of customers or of depots: one row a site, and a column for each field."""

import copy
import math
import re
from bisect import bisect
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import TypeVar

from lrp_aaa.formats.reading import Unread, errors_at
from lrp_aaa.formats.tables import numbers, units
from lrp_aaa.formats.tables.columns.choices import option
from lrp_aaa.formats.tables.columns.evidence import is_switch
from lrp_aaa.formats.tables.columns.header import Header
from lrp_aaa.formats.tables.columns.naming import DECLARED, ENDS, spoken
from lrp_aaa.formats.tables.numbers import Mark, is_ambiguous, marks_shown, only, readings
from lrp_aaa.formats.tables.sheet import (
    UNCALCULATED,
    Cell,
    MergedNumber,
    Row,
    Sheet,
    TableError,
    text_of,
)
from lrp_aaa.formats.tables.vocabulary import SCALES, UNLIMITED, phrase, words
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.words import listed, quoted

Value = TypeVar("Value")

AMOUNTS = ("demand", "capacity", "opening_cost", "vehicle_limit", "rate")
PLACES = ("latitude", "longitude", "x", "y", "position")
_AXES = {"x": {"y"}, "y": {"x"}, "latitude": {"longitude"}, "longitude": {"latitude"}}
_MOST_FAULTS = 100
_ERROR_VALUE = re.compile(r"#(N/A|N/D|[A-Z/0¡¿]+[!?])")


class Table:
    """The rows of one role. `notes` and `warnings` gather what was understood while reading them.

    Attributes:
        columns: The column of each field. Further loads are "demand 2", "capacity 2" and so on,
            and the further parts of a sum "opening_cost +1" and so on.
        units: The unit that a column of bare times is taken to be in.
        left_out: The rows that were set aside, which keep their places in the numbering.
        homes: Of depots that are the vehicles' starts, the place of each vehicle's, by its row.
        joined: For a column from another sheet, that sheet and the row there of each row here.
        lines: The table of order lines that these rows sum up, if they do.
        listing: The sheet that lists the sites, and the row there of each row here, if it
            is another.
        all_rows: The sheet's sites, before those of the other kind were taken out.
        collected: The column that marks rows as pickups, if any, and the numbers of those rows.
        explained: The unused columns that a warning speaks of already.
        unmatched: The ids that a joined sheet has, and this one lacks.
        sites: Of depots that come in sizes, the first row of each site.
        new_sites: The ids of the depots that `--new-site-cost` adds to these.
    """

    def __init__(
        self, header: Header, columns: dict[str, int], rows: list[Row], decimal: Mark | None
    ) -> None:
        self.header = header
        self.sheet = header.sheet
        self.kind = header.role.removesuffix("s")
        self.columns = columns
        self.rows = rows
        self.decimal = decimal
        self.units: dict[int, str] = {}
        self.left_out: list[Row] = []
        self.homes: dict[int, int] = {}
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.collected: tuple[int, set[int]] | None = None
        self.explained: set[int] = set()
        self.unread: list[Unread] = []
        self.joined: dict[int, tuple[Sheet, dict[int, Row]]] = {}
        self.lines: Table | None = None
        self.sites: Table = self
        self.new_sites: list[str] = []
        self.all_rows = rows
        self._filled: tuple[list[Row] | None, list[int]] = None, []
        self.unmatched: dict[Sheet, list[str]] = {}
        self.listing: tuple[Sheet, dict[int, Row] | None] = header.sheet, None

    def column(self, column: int) -> list[Cell]:
        """Return a column's cells."""
        return [cells[column] if column < len(cells) else "" for _, cells in self.rows]

    def with_rows(self, rows: list[Row], ids: list[str] | None = None) -> "Table":
        """Return a table of other rows, which shares this one's columns, notes and warnings."""
        table = copy.copy(self)
        table.rows, table.sites = rows, table
        vars(table).pop("ids", None)
        if ids is not None:
            table.ids = ids
        return table

    def leave_out(self, rows: list[Row]) -> None:
        """Set some rows aside."""
        if numbers := {row.number for row in rows}:
            self.rows = [row for row in self.rows if row.number not in numbers]
            self.left_out += rows

    def parts(self, field: str) -> list["Table"]:
        """Return the table once for each column that adds to a field, with that as the field's."""
        parts = [self]
        for key, column in self.columns.items():
            if key.startswith(f"{field} +"):
                parts.append(copy.copy(self))
                parts[-1].columns = self.columns | {field: column}
        return parts

    @property
    def is_placed(self) -> bool:
        """Whether some column holds positions."""
        return bool(self.columns.keys() & PLACES) or not self.rows

    def unused(self) -> list[int]:
        """Return the columns that hold something, but no field."""
        if self._filled[0] is not self.rows:  # kept, since orders may be very many
            width = max((len(cells) for _, cells in self.rows), default=0)
            filled = [c for c in range(width) if any(row.cell(c) != "" for row in self.rows)]
            self._filled = self.rows, filled
        return [column for column in self._filled[1] if column not in self.columns.values()]

    def take(self, *fields: str) -> None:
        """Give fields their columns, among those that are still free."""
        kept = [c for f in DECLARED[self.header.role] for c in self.header.chosen(f) or ()]
        self.columns |= self.header.assign(fields, taken=(*self.columns.values(), *kept))
        self.drop_empty_columns()

    def take_hours(self) -> None:
        """Give the window its one column, or its two."""
        header, columns = self.header, self.columns
        self.take(*filter(header.reads, ("window", *ENDS)))
        for end in ENDS:
            is_guessed = end in columns and not header.is_chosen(end)
            if is_guessed and ("window" in columns or is_switch(self.cells(end))):
                del columns[end]
        if columns.keys() & ENDS:
            columns.pop("window", None)

    def drop_empty_columns(self) -> None:
        """Go without an optional column that is wholly empty, as one of a template may be."""
        for field in list(self.columns):
            required = field.startswith("demand") or self.header.is_chosen(field.split()[0])
            pair = {field, *(self.columns.keys() & _AXES.get(field, ()))}
            if not required and all(cell == "" for one in pair for cell in self.cells(one)):
                self.notes.append(f"{self.title(field)} is empty")
                if self.columns[field] in self.joined:
                    self.warnings.append(f"{self.error(field, self.notes.pop())}")
                del self.columns[field]

    def has_numbers(self, column: int) -> bool:
        """Say whether a column is mostly numbers, and not all of them zero."""
        found = [readings(cell) for cell in self.column(column) if cell != ""]
        return 2 * sum(map(bool, found)) >= len(found) and any(any(n.values()) for n in found)

    def title(self, field: str) -> str:
        """Name a field's column for a message."""
        return self.header.title(self.columns[field])

    def option(self, field: str) -> str:
        """Return the option that chooses the column that a field has."""
        return self.header.option(field.split()[0], self.columns[field])

    def error(self, field: str, cause: str, row: Row | None = None) -> TableError:
        """Return an error that names the sheet, and perhaps the row, that a field's cell is in."""
        if origin := self.joined.get(self.columns[field]):
            return origin[0].error(cause, row and origin[1].get(row.number))
        return self.sheet.error(cause, row)

    def cells(self, field: str) -> list[Cell]:
        """Return a field's column."""
        return self.column(self.columns[field])

    def name(self, field: str) -> str:
        """Return a field's header."""
        return self.header.name(self.columns[field])

    def unit(self, field: str) -> str:
        """Return the text that tells a field's unit."""
        return self.header.unit(self.columns[field])

    @cached_property
    def ids(self) -> list[str]:
        """The sites' ids; without a column, their places in the table."""
        if "id" not in self.columns:
            gaps = sorted(row.number for row in self.left_out)
            return [str(at + bisect(gaps, row.number)) for at, row in enumerate(self.rows, 1)]
        key = f"{self.header.role}.id"
        advice = (
            f"{option(key, 'HEADER')} takes ids from another column, {option(key, '')} from none"
        )
        rows: dict[str, Row] = {}
        for row, name in zip(self.rows, map(text_of, self.cells("id")), strict=True):
            if name in ("", UNCALCULATED) or _ERROR_VALUE.fullmatch(name):
                raise self.sheet.error(
                    f"the {self.kind}'s id is {name or 'missing'}; {advice}", row
                )
            if (first := rows.setdefault(name, row)) is not row:
                cause = f"the {self.kind} id {quoted(name)} is repeated from row {first.number}"
                raise self.sheet.error(f"{cause}; {advice}", row)
        return list(rows)

    def parse(self, field: str, read: Callable[[Cell], Value]) -> list[Value]:
        """Read each cell of a column, naming the row and the site of one that is wrong."""
        self._require_agreement(field)
        values, faults = [], list[tuple[Row, str]]()
        for row, name in zip(self.rows, self.ids, strict=True):
            try:
                values.append(read(row.cell(self.columns[field])))
            except InputError as error:
                faults.append((row, f"{self.kind} {name} {error}"))
                if len(faults) == _MOST_FAULTS:
                    break
        if faults:
            (row, cause), rows = faults[0], tuple(row.number for row, _ in faults)
            is_own = self.columns[field] not in self.joined
            more = f" (see also row {listed(rows[1:9])})" * (len(rows) > 1 and is_own)
            refusal = self.error(
                field, f"the {spoken(field, self.header.role)} of {cause}{more}", row
            )
            refusal.rows = rows if is_own else ()
            raise refusal
        return values

    def numbers(self, field: str) -> list[float]:
        """Return a column of numbers. Those of a declared field are checked against it."""
        mark = self.decimal_mark(field)
        stated = {numbers.unit_of(cell) for cell in self.distinct(field)} - {""}
        if len(stated) > 1:
            raise self.error(field, f"{self.title(field)} mixes {listed(sorted(stated))}")
        declared = DECLARED[self.header.role].get(field.split()[0])
        if field == "rate":
            declared = DECLARED["depots"]["handling_cost"]
        if declared is None:
            return self.parse(field, lambda cell: numbers.number(cell, mark))
        if declared.unit != "distance":  # whose miles are no thousands
            self._require_plain_scale(field)
        if _may_be_blank(declared) and declared.default is not None and declared.unit != "cost":
            self.note_blanks(
                field, "no limit" if declared.default == math.inf else f"{declared.default:g}"
            )
        read = lru_cache(2**16, typed=True)(lambda cell: _amount(cell, declared, mark))
        amounts = self.parse(field, read)
        if (fold := self.sheet.folded) and self.columns[field] in fold.amounts:
            places = {row.number: place for place, row in enumerate(self.rows)}
            for owner, cell in zip(fold.owners, fold.amounts[self.columns[field]], strict=True):
                if cell != "" and owner in places:
                    amounts[places[owner]] += read(cell)
        return amounts

    def distinct(self, field: str) -> list[Cell]:
        """Return each cell of a field's column once, with those of any folded lines."""
        fold = self.sheet.folded
        more = fold.amounts.get(self.columns[field], ()) if fold else ()
        return list(dict.fromkeys(self.cells(field)) | dict.fromkeys(more))

    def note_blanks(self, field: str, meaning: str) -> None:
        """Say for whom a column is empty, and what that is taken for."""
        meaning = "the customer's own" if self.kind == "order" else meaning
        cells = zip(self.ids, self.cells(field), strict=True)
        if blank := [name for name, cell in cells if numbers.is_blank(cell)]:
            self.notes.append(f"empty {self.title(field)} is {meaning}: {listed(blank, 3)}")

    def measure(self, column: int) -> units.Measure:
        """Return what a column of loads counts, by its header or its cells."""
        stated = next(filter(None, map(numbers.unit_of, dict.fromkeys(self.column(column)))), "")
        own = units.measure_of(self.header.name(column), stated)
        given = units.measure_of(self.header.unit(column), stated)
        return given._replace(name=own.name) if given.unit else own

    def _require_agreement(self, field: str) -> None:
        """Refuse order lines of one customer that differ in something that is not summed."""
        if self.lines is None or field in PLACES:
            return
        kept = dict(zip(self.ids, self.cells(field), strict=True))
        for row, name in zip(self.lines.rows, self.lines.ids, strict=True):
            cell = row.cell(self.columns[field])
            if not numbers.is_blank(cell) and cell != kept[name]:
                raise self.error(
                    field,
                    f"the lines of {self.kind} {name} differ in {self.title(field)}; make them "
                    f"agree, or give each a visit of its own with {option('customers.id', '')}"
                    + ", or route each day apart with --by-day"
                    * bool(self.header.candidates("day", self.columns.values())),
                    row,
                )

    def _require_plain_scale(self, field: str) -> None:
        said = set(words(self.name(field)))
        per_mile = {"miles"} if field in ("distance_cost", "rate") else set()
        if SCALES & said - per_mile and not self.header.is_chosen(field.split()[0]):
            raise self.error(
                field,
                f"{self.title(field)} seems to be in thousands or millions; write the "
                f"figures in full, or take them as they are with {self.option(field)}",
            )

    def decimal_mark(self, field: str) -> Mark | None:
        """Settle cells such as 1.250 by their column, then the option, then their table."""
        cells = self.distinct(field)
        doubtful = [str(cell) for cell in cells if is_ambiguous(cell)]
        if not doubtful:
            return None
        if shown := marks_shown(cells):
            mark = only(shown) or self.decimal
        else:
            mark = self.decimal or self._mark_of_table(field, doubtful)
        if mark and (field not in PLACES or not shown):
            example = f"{doubtful[0]} is read as {numbers.number(doubtful[0], mark):g}"
            self.notes.append(f"decimal {mark} in {quoted(self.name(field))}: {example}")
        if mark is None and self.sheet.folded:  # whose lines have no row to be named by
            with errors_at(f"{self.sheet}: a cell of {self.title(field)}"):
                numbers.number(doubtful[0], None)
        return mark

    def _mark_of_table(self, field: str, doubtful: list[str]) -> Mark | None:
        others = [c for f in self.columns if f in (*AMOUNTS, "x", "y") for c in self.cells(f)]
        mark = only(marks_shown(others) or self._marks_of_degrees())
        if mark is None and field in ("x", "y") and self.sheet.delimiter == ",":
            return "point" if all("," not in cell for cell in doubtful) else None
        if mark is None:
            return None
        # 1.250 among numbers such as 18.9 looks like another hand's 1250: who means 1.25 would
        # not write the zero, unless three decimals are the table's habit.
        symbol = "." if mark == "point" else ","
        padded = any(re.search(rf"[{symbol}][0-9]{{2}}0", cell) for cell in doubtful)
        habit = any(
            len(readings(cell)) == 1 and re.search(rf"[{symbol}][0-9]{{3}}$", str(cell))
            for cell in others
        )
        return None if padded and not habit and field not in PLACES else mark

    def _marks_of_degrees(self) -> set[Mark]:
        fields = [field for field in ("latitude", "longitude") if field in self.columns]
        text = "".join(cell for f in fields for cell in self.cells(f) if isinstance(cell, str))
        if "," in text:
            return {"comma"}
        # Degrees pasted from a map have points in any language, so alone they prove nothing.
        return {"point"} if "." in text and self.sheet.delimiter == "," else set()


def _may_be_blank(field: Field) -> bool:
    """Say whether an empty cell has the default. A price that is left out is no price of zero."""
    return not field.textbook and (field.unit != "cost" or field.default == math.inf)


def _amount(cell: Cell, field: Field, mark: Mark | None) -> float:
    """Return a cell's value. NaN stands for a default of None."""
    if numbers.is_blank(cell) and _may_be_blank(field):
        return math.nan if field.default is None else float(field.default)
    if isinstance(cell, MergedNumber) and cell and field.is_per_load and field.owner == "customer":
        raise InputError("is in merged cells, so it may be each one's or their total; unmerge them")
    is_unlimited = field.unlimited or field.default == math.inf
    if is_unlimited and not readings(cell):
        if cell == "∞" or (phrase(text_of(cell)) in UNLIMITED and not str(cell).startswith("-")):
            return math.inf
        if cell == "":
            raise InputError('is missing; write "unlimited" if there is none')
    value = numbers.number(cell, mark)
    if value < 0:
        raise InputError(f"is negative ({value:g})")
    if field.positive and value == 0:
        raise InputError("is 0" + '; write "unlimited" if there is no limit' * is_unlimited)
    if field.unit == "count" and not value.is_integer():
        raise InputError(f"is {value:g}, not a whole number")
    return value
