"""Find a sheet's header row, and the column that holds each field."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from lrp_aaa.formats.reading import listed, quoted
from lrp_aaa.formats.tables import vocabulary
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Row, Sheet, text_of
from lrp_aaa.formats.tables.vocabulary import FIELDS, is_known_header, phrase, rank
from lrp_aaa.problem.errors import InputError

_QUALIFIERS = {"customers": vocabulary.CUSTOMER, "depots": vocabulary.DEPOT}
_EITHER = vocabulary.CUSTOMER | vocabulary.DEPOT


class Choices:
    """The user's `--column` choices, each of which must find its column in some table."""

    def __init__(self, columns: Mapping[str, str]) -> None:
        self.headers: dict[str, str] = {}
        self._used: set[str] = set()
        for key, header in columns.items():
            role, dot, field = key.strip().lower().rpartition(".")
            field = field.replace("-", "_").replace(" ", "_")
            if field not in FIELDS or role not in ("", *_QUALIFIERS):
                raise InputError(
                    f"--column {key}: unknown field; the fields are {listed(FIELDS, 20)}"
                )
            self.headers[role + dot + field] = header.strip()

    def columns(self, header: Row, role: str, field: str) -> list[int] | None:
        """Return the columns chosen for a field, or None if the choice is left to us."""
        for key in (f"{role}.{field}", field):
            if key in self.headers:
                found = _columns_named(header, self.headers[key])
                if found or not self.headers[key]:
                    self._used.add(key)
                    return found
        return None

    def require_all_used(self) -> None:
        """Refuse a choice that named no column, which is likely a typing error."""
        for key, header in self.headers.items():
            if header and key not in self._used:
                raise InputError(
                    f"--column {key}: no table that has this field has {quoted(header)}"
                )


@dataclass(frozen=True)
class Header:
    """A sheet's header, as read for the customers, the depots or the distances."""

    sheet: Sheet
    row: Row
    role: str
    choices: Choices

    def name(self, column: int) -> str:
        """Return a column's header."""
        return text_of(self.row.cell(column))

    def is_chosen(self, field: str) -> bool:
        """Say whether the user has said which column holds a field, or that none does."""
        return self.choices.columns(self.row, self.role, field) is not None

    def candidates(self, field: str, taken: Iterable[int] = ()) -> list[int]:
        """Return the columns that name a field best."""
        chosen = self.choices.columns(self.row, self.role, field)
        if chosen is not None:
            return chosen
        qualifiers = _QUALIFIERS.get(self.role, _EITHER)
        ranks = {
            column: place
            for column in sorted(set(self.row.filled) - set(taken))
            if (place := rank(self.name(column), field, qualifiers)) is not None
        }
        return [column for column, place in ranks.items() if place == min(ranks.values())]

    def assign(self, fields: Iterable[str]) -> dict[str, int]:
        """Give each field its column, if it has one. The user's choices go first."""
        columns: dict[str, int] = {}
        for field in sorted(fields, key=lambda field: not self.is_chosen(field)):
            found = self.candidates(field, taken=columns.values())
            if len(found) > 1 and field != "id":  # other ids make no other problem
                names = " or ".join(quoted(self.name(column)) for column in found[:5])
                raise self.sheet.error(
                    f"the {spoken(field)} may be the column {names}; rename one, or choose with "
                    f"{option(field, self.name(found[0]))}",
                    self.row,
                )
            if found:
                columns[field] = found[0]
        return columns

    def lacks(self, field: str) -> InputError:
        """Return the error for a field that must have a column."""
        names = listed(quoted(self.name(column)) for column in self.row.filled)
        return self.sheet.error(
            f"no column is known to hold the {spoken(field)}; the header has {names}. "
            f"Name it with {option(field, 'HEADER')}",
            self.row,
        )


def find_header(sheet: Sheet, choices: Choices) -> Row | None:
    """Return the row that names the most fields; titles may stand above it."""
    chosen = {phrase(header) for header in choices.headers.values()} - {""}

    def names(row: Row) -> int:
        texts = {cell for cell in row.cells[:500] if isinstance(cell, str)}
        return sum(is_known_header(text) or phrase(text) in chosen for text in texts)

    best = max(sheet.head, key=lambda row: (names(row), len(row.filled) > 1), default=None)
    if best is None or not names(best):
        return None
    below = next((row for row in sheet.head if row.number == best.number + 1), None)
    return _with_units(best, below) if below and _holds_units(below) else best


def _holds_units(row: Row) -> bool:
    texts = [text_of(row.cell(column)) for column in row.filled]
    units = vocabulary.UNITS.keys() | vocabulary.CURRENCIES | vocabulary.QUALIFIERS
    return all(
        set(vocabulary.words(text)) <= units or (text[0] in "([" and not readings(text))
        for text in texts
    )


def _with_units(header: Row, units: Row) -> Row:
    """Join a header and the row of units under it."""
    cells = list(header.cells)
    for column in set(header.filled) & set(units.filled):
        if unit := text_of(units.cell(column)).strip("()[]-"):
            cells[column] = f"{text_of(cells[column])} ({unit})"
    return Row(units.number, cells)


def spoken(field: str) -> str:
    """Return a field's name for a sentence."""
    return "vehicle limit" if field == "vehicles" else field.replace("_", " ")


def option(field: str, header: str) -> str:
    """Return the option that gives a field its column."""
    pair = f"{field}={header}"
    return f"--column {pair}" if pair.replace("=", "").isidentifier() else f'--column "{pair}"'


def _columns_named(header: Row, name: str) -> list[int]:
    texts = {column: text_of(header.cell(column)) for column in header.filled}
    exact = [column for column, text in texts.items() if text == name]
    loose = [column for column, text in texts.items() if phrase(text) == phrase(name) != ""]
    bare = [column for column, text in texts.items() if phrase(text.split("(")[0]) == phrase(name)]
    return exact or loose or (bare if phrase(name) else [])
