"""A clean table of customers or of depots: one row a site, and a column for each field."""

import math
import re
from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from lrp_aaa.formats.reading import listed, quoted
from lrp_aaa.formats.tables import numbers
from lrp_aaa.formats.tables.columns import Header, option, spoken
from lrp_aaa.formats.tables.numbers import Mark, is_ambiguous, marks_shown, only, readings
from lrp_aaa.formats.tables.sheet import UNCALCULATED, Cell, Row, text_of
from lrp_aaa.formats.tables.vocabulary import PERIODS, SCALES, UNITS, UNLIMITED, phrase, words
from lrp_aaa.problem.errors import InputError

Value = TypeVar("Value")

AMOUNTS = ("demand", "capacity", "opening_cost", "vehicles")
PLACES = ("latitude", "longitude", "x", "y", "position")
_LIMITS = ("capacity", "vehicles")
_ERROR_VALUE = re.compile(r"#(N/A|N/D|[A-Z/0¡¿]+[!?])")


class Table:
    """The rows of one kind of site. `notes` gathers what was understood while reading them."""

    def __init__(
        self, header: Header, columns: dict[str, int], rows: list[Row], decimal: Mark | None
    ) -> None:
        self.header = header
        self.sheet = header.sheet
        self.kind = header.role.removesuffix("s")
        self.columns = columns
        self.rows = rows
        self.decimal = decimal
        self.notes: list[str] = []

    def cells(self, field: str) -> list[Cell]:
        """Return a field's column."""
        return [row.cell(self.columns[field]) for row in self.rows]

    def name(self, field: str) -> str:
        """Return a field's header."""
        return self.header.name(self.columns[field])

    @cached_property
    def ids(self) -> list[str]:
        """The sites' ids; without a column, their places in the table."""
        if "id" not in self.columns:
            return [str(place) for place in range(1, len(self.rows) + 1)]
        advice = f"{option('id', 'HEADER')} takes ids from another column, --column id= from none"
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
        values = []
        for row, name in zip(self.rows, self.ids, strict=True):
            try:
                values.append(read(row.cell(self.columns[field])))
            except InputError as error:
                cause = f"the {spoken(field)} of {self.kind} {name} {error}"
                raise self.sheet.error(cause, row) from None
        return values

    def numbers(self, field: str) -> list[float]:
        """Return a column of numbers."""
        mark = self._decimal_mark(field)
        units = {numbers.unit_of(cell) for cell in self.cells(field)} - {""}
        if len(units) > 1:
            raise self.sheet.error(f"{quoted(self.name(field))} mixes {listed(sorted(units))}")
        if field not in AMOUNTS:
            return self.parse(field, lambda cell: numbers.number(cell, mark))
        self._require_plain_scale(field)
        return self.parse(field, lambda cell: _amount(cell, field, mark))

    def unit(self, field: str) -> str:
        """Return the unit that a column's header or cells state, if any."""
        stated = [UNITS.get(word, "") for word in words(self.name(field))]
        return next(filter(None, [*stated, *map(numbers.unit_of, self.cells(field))]), "")

    def period(self, field: str) -> str:
        """Return the period that a column's header states, as in "weekly demand", if any."""
        return next((PERIODS[word] for word in words(self.name(field)) if word in PERIODS), "")

    def _require_plain_scale(self, field: str) -> None:
        if SCALES.intersection(words(self.name(field))) and not self.header.is_chosen(field):
            raise self.sheet.error(
                f"{quoted(self.name(field))} seems to be in thousands or millions; write the "
                f"figures in full, or take them as they are with {option(field, self.name(field))}"
            )

    def _decimal_mark(self, field: str) -> Mark | None:
        """Settle cells such as 1.250 by their column, then the option, then their table."""
        cells = self.cells(field)
        doubtful = [str(cell) for cell in cells if is_ambiguous(cell)]
        if not doubtful:
            return None
        if shown := marks_shown(cells):
            mark = only(shown) or self.decimal
        else:
            mark = self.decimal or self._mark_of_table(field, doubtful)
        if mark and (field in AMOUNTS or not shown):
            example = f"{doubtful[0]} is read as {numbers.number(doubtful[0], mark):g}"
            self.notes.append(f"decimal {mark} in {quoted(self.name(field))}: {example}")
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
        return None if padded and not habit and field in AMOUNTS else mark

    def _marks_of_degrees(self) -> set[Mark]:
        fields = [field for field in ("latitude", "longitude") if field in self.columns]
        text = "".join(cell for f in fields for cell in self.cells(f) if isinstance(cell, str))
        if "," in text:
            return {"comma"}
        # Degrees pasted from a map have points in any language, so alone they prove nothing.
        return {"point"} if "." in text and self.sheet.delimiter == "," else set()


def _amount(cell: Cell, field: str, mark: Mark | None) -> float:
    if field in _LIMITS and not readings(cell):
        if cell == "∞" or (phrase(text_of(cell)) in UNLIMITED and not str(cell).startswith("-")):
            return math.inf
        if cell == "":
            raise InputError('is missing; write "unlimited" if there is none')
    value = numbers.number(cell, mark)
    if value < 0:
        raise InputError(f"is negative ({value:g})")
    if field == "vehicles" and not value.is_integer():
        raise InputError(f"is {value:g}, not a whole number")
    return value
