"""Find a sheet's header row, and the column that holds each field."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import dropwhile, islice

from lrp_aaa.formats.reading import SEVERAL
from lrp_aaa.formats.tables import vocabulary
from lrp_aaa.formats.tables.columns.choices import Choices, option
from lrp_aaa.formats.tables.columns.evidence import bears_out, holds_days, holds_states
from lrp_aaa.formats.tables.columns.naming import (
    ENDS,
    STATES,
    SUMMED,
    field_of,
    is_bare_load,
    is_known_header,
    not_modelled,
    rank,
    spoken,
)
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Cell, Row, Sheet, text_of
from lrp_aaa.formats.tables.times import is_window
from lrp_aaa.formats.tables.units import unit_in
from lrp_aaa.formats.tables.vocabulary import phrase
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import listed, quoted

_YEARS = range(1900, 2101)


@dataclass(frozen=True)
class Header:
    """A sheet's header, as read for one role. A sheet without one has a row of no cells."""

    sheet: Sheet
    row: Row
    role: str
    choices: Choices
    below: tuple[Row, ...] = ()  # the first rows, where other sheets have added columns

    def for_role(self, role: str) -> "Header":
        """Return the same header, as read for another role."""
        return replace(self, role=role)

    def name(self, column: int) -> str:
        """Return a column's header."""
        return " ".join(text_of(self.row.cell(column)).split())

    def unit(self, column: int) -> str:
        """Return the text that tells a column's unit: its header, unless `--unit` differs."""
        name = self.name(column)
        stated = unit_in(self.choices.unit(self.role, name or str(column + 1)), name)
        return name if stated == unit_in(name) else stated

    def unit_option(self, column: int, unit: str) -> str:
        """Return the option that states a column's unit."""
        return option(f"{self.role}.{self.name(column) or column + 1}", unit, "--unit")

    def title(self, column: int) -> str:
        """Name a column for a message."""
        return quoted(self.name(column)) if self.name(column) else f"column {column + 1}"

    def titles(self, columns: Iterable[int], most: int = 5) -> str:
        """Name some columns for a message."""
        return listed(map(self.title, columns), most)

    def words(self, column: int) -> set[str]:
        """Return the plain words of a column's header."""
        return set(vocabulary.words(self.name(column)))

    def sample(self, column: int) -> list[Cell]:
        """Return the first cells under a header that are not blank."""
        rows = self.below or (row for row in self.sheet.head if row.number > self.row.number)
        return [cell for row in rows if (cell := row.cell(column)) != ""]

    def option(self, field: str, column: int | str = "") -> str:
        """Return the option that gives a field a column, a placeholder for one, or none."""
        name = column if isinstance(column, str) else self.name(column) or str(column + 1)
        return option(
            f"{self.role}.{field}" if self.role in ("vehicles", "plants") else field, name
        )

    def is_chosen(self, field: str) -> bool:
        """Say whether the user has said which column holds a field, or that none does."""
        return self.chosen(field) is not None

    def reads(self, field: str) -> bool:
        """Say whether a field is to be read, if it has a column."""
        return field not in self.choices.unread or self.is_chosen(field)

    def chosen(self, field: str) -> list[int] | None:
        """Return the columns that the user chose for a field, or None if that is left to us."""
        return self.choices.columns(self.row, self.role, field)

    def ranks(self, field: str, taken: Iterable[int] = ()) -> dict[int, int]:
        """Return how well each column's header names a field, if it does."""
        taken = (*taken, *(self.chosen("unused") or ()))
        ranks = {
            column: place
            for column in sorted(set(self.row.filled) - set(taken))
            if (place := rank(self.name(column), field, self.role)) is not None
        }
        if field in ("window", *ENDS):
            ranks = {c: at for c, at in ranks.items() if not not_modelled(self.name(c))}
        if field in STATES:  # a yes under "status" does not say to what
            return {c: at for c, at in ranks.items() if holds_states(self.sample(c), at == 0)}
        if field == "day":  # only a column of days may hold any word
            return {c: at for c, at in ranks.items() if holds_days(self.name(c), self.sample(c))}
        if field == "window":  # "opening hours" may as well hold the time of opening
            return {c: place for c, place in ranks.items() if any(map(is_window, self.sample(c)))}
        if (own := field_of(field, self.role)) and own.hints:
            return {
                c: at for c, at in ranks.items() if bears_out(own, self.name(c), self.sample(c))
            }
        return ranks

    def candidates(self, field: str, taken: Iterable[int] = ()) -> list[int]:
        """Return the columns that name a field best."""
        if (chosen := self.chosen(field)) is not None:
            return chosen
        ranks = self.ranks(field, taken)
        return [column for column, place in ranks.items() if place == min(ranks.values())]

    def has_positions(self) -> bool:
        """Say whether some column names a position."""
        return any(map(self.candidates, ("latitude", "x", "position")))

    def loads(self) -> list[int]:
        """Return the columns that may hold demands, among them those headed by a mere unit."""
        if (chosen := self.chosen("demand")) is not None:
            return chosen
        bare = [c for c in self.row.filled if is_bare_load(self.name(c))]
        return sorted({*self.ranks("demand"), *bare})

    def amounts(self) -> list[int]:
        """Return the columns that may hold what is delivered, and those of what is collected."""
        is_read = self.role != "depots" and self.reads("pickup")
        return [*self.loads(), *(self.candidates("pickup") if is_read else ())]

    def assign(self, fields: Iterable[str], taken: Iterable[int] = ()) -> dict[str, int]:
        """Give each field its column, if it has one. The user's choices go first."""
        columns: dict[str, int] = {}
        for field in sorted(fields, key=lambda field: not self.is_chosen(field)):
            found = self.candidates(field, taken=(*taken, *columns.values()))
            if field in SUMMED and self.is_chosen(field) and self._are_distinct(found):
                columns |= {f"{field} +{at}": column for at, column in enumerate(found) if at}
            elif len(found) > 1 and field != "id":  # other ids make no other problem
                raise self.tie(field, found)
            if found:
                columns[field] = found[0]
        return columns

    def _are_distinct(self, columns: list[int]) -> bool:
        """Tell the parts of a sum from columns that one header fits alike."""
        parts = (text for text in self.choices.headers.values() if {"+", SEVERAL} & set(text))
        return any(parts) and len(set(map(self.name, columns))) == len(columns)

    def warning_of_unmodelled(self, column: int) -> list[str]:
        """Return a warning if an unused column seems to hold something that is not modelled."""
        what = not_modelled(self.name(column))
        start = f"{self.title(column)} in {self.sheet} seems to hold {what}"
        return [f"{start}; that is not modelled, so the plan may break it"] if what else []

    def error(self, cause: str) -> InputError:
        """Return an error that names the sheet and the header's row."""
        return self.sheet.error(cause, self.row if self.row.cells else None)

    def tie(self, field: str, columns: list[int]) -> InputError:
        """Return the error for a field that several columns may hold."""
        names = " or ".join(map(self.title, columns[:5]))
        both = self.option(field, "+".join(map(self.name, columns)))
        return self.error(
            f"the {spoken(field, self.role)} may be the column {names}; rename one, or choose with "
            f"{self.option(field, columns[0])}"
            + f", or add them up with {both}"
            * (field in SUMMED and not self.is_chosen(field))
        )

    def lacks(self, field: str) -> InputError:
        """Return the error for a field that must have a column."""
        names = listed(map(self.title, self.row.filled))
        has, how = (
            (f"the header has {names}", "HEADER") if names else ("it has no header", "NUMBER")
        )
        return self.error(
            f"no column is known to hold the {spoken(field, self.role)}; {has}. "
            f"Name it with {self.option(field, how)}"
        )


def find_header(sheet: Sheet, choices: Choices, role: str = "sites") -> Header | None:
    """Return the row that names the most fields; titles may stand above it.

    Where columns are chosen by number, a sheet without a header gets a row of no cells.
    """
    if (number := choices.header_row(sheet)) is not None:
        rows = islice(dropwhile(lambda row: row.number < number, sheet.rows()), 2)
        top, *below = [Row(0, [])] if number == 0 else [*rows, Row(0, [])]
        if top.number != number:
            raise sheet.error(f"row {number} is empty, and so is not the header")
        return Header(sheet, _with_units(top, below), role, choices)
    names_of = ([*re.split(f"[+{SEVERAL}]", text), text] for text in choices.headers.values())
    chosen = {phrase(name) for names in names_of for name in names} - {""}

    def names(row: Row) -> int:
        texts = {cell for cell in row.cells[:500] if isinstance(cell, str)}
        named = [text for text in texts if is_known_header(text, role) or phrase(text) in chosen]
        return 0 if _is_data(row, named) or row.number in alike else len(named)

    # Sites may be called A or Depot, but no header has numbers just where the next row has.
    numeric = [[at for at, c in enumerate(row.cells[:500]) if readings(c)] for row in sheet.head]
    pairs = zip(sheet.head, numeric, numeric[1:], strict=False)
    alike = {row.number for row, own, below in pairs if len(own) > 1 and own == below}

    best = max(sheet.head, key=lambda row: (names(row), len(row.filled) > 1), default=None)
    first = next((row for row in sheet.head if len(row.filled) > 1), None)
    if best and first and choices.has_numbers and (not names(best) or len(best.filled) == 1):
        is_site = _is_data(first, []) or first.number in alike
        return Header(sheet, Row(first.number - 1, []) if is_site else first, role, choices)
    if best is None or not names(best):
        return None
    return Header(sheet, _with_units(best, sheet.head), role, choices)


def unknown_header(sheet: Sheet, choices: Choices, role: str) -> Header | None:
    """Return a header by its shape alone: a row of words above one that has numbers."""
    for row, below in zip(sheet.head, sheet.head[1:], strict=False):
        is_words = len(row.filled) > 1 and not any(map(readings, row.cells))
        if is_words and any(map(readings, below.cells)):
            return Header(sheet, row, role, choices)
    return None


def long_header(sheet: Sheet, choices: Choices) -> Header | None:
    """Return the header of a table that has a row for each pair of sites."""
    for row in sheet.head:
        header = Header(sheet, row, "distances", choices)
        if len(row.cells) < 50 and header.candidates("from") and header.candidates("to"):
            # Sites may be called A, Start or End, but then the next row is all numbers.
            below = next((r for r in sheet.head if r.number > row.number), row)
            if len(row.filled) <= 4 or sum(not readings(c) for c in below.cells if c != "") != 1:
                return header
    return None


def _is_data(row: Row, named: list[str]) -> bool:
    """Say whether a row's numbers make it a site. A header may have years, or count its columns."""
    numbers = [max(readings(cell).values()) for cell in row.cells[:500] if readings(cell)]
    counts = any(numbers == list(range(at, at + len(row.filled))) for at in (0, 1))
    if counts or all(number in _YEARS for number in numbers):
        return False
    words = [text for text in named if not readings(text)]
    known = sum(map(is_known_header, words))
    return len(words) < 2 and (len(numbers) > 1 or not known)


def _holds_units(row: Row) -> bool:
    texts = [text_of(row.cell(column)) for column in row.filled]
    units = vocabulary.UNITS.keys() | vocabulary.CURRENCIES | vocabulary.QUALIFIERS
    units |= vocabulary.TIME_UNITS.keys() | {"hh", "mm"}
    return all(
        set(vocabulary.words(text)) <= units or (text[0] in "([" and not readings(text))
        for text in texts
    )


def _with_units(header: Row, rows: list[Row]) -> Row:
    """Join a header and the row of units under it, if that is among these rows."""
    units = next((row for row in rows if row.number == header.number + 1), None)
    if units is None or not _holds_units(units):
        return header
    cells = list(header.cells)
    for column in set(header.filled) & set(units.filled):
        if unit := text_of(units.cell(column)).strip("()[]-"):
            cells[column] = f"{text_of(cells[column])} ({unit})"
    return Row(units.number, cells)
