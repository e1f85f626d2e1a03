"""The user's `--column` choices."""

import re

from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.formats.tables.columns.naming import DECLARED, ENDS, FIELDS, rank
from lrp_aaa.formats.tables.sheet import Row, text_of
from lrp_aaa.formats.tables.vocabulary import phrase
from lrp_aaa.problem.advice import shell_word
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import listed, quoted

ROLES = ("customers", "depots", "vehicles", "distances", "times", "plants")
_ALIASES = {
    "vehicles": "vehicle_limit",
    "service": "service_time",
    "reload": "reload_time",
    "vehicle_cost": "fixed_cost",
    "date": "day",
}
_PER_LOAD = {name for own in DECLARED.values() for name, field in own.items() if field.is_per_load}
_NUMBER = re.compile("[1-9][0-9]{0,2}")
_OF_SITES = ("id", "type", "capacity")  # unless a header of the vehicles' matches
_HOURS = (*ENDS, "window")  # likewise, but going without them is meant for all


class Choices:
    """The header or the number of some fields' columns, each of which must be found in some table.

    Attributes:
        headerless: Whether some table of sites has no header. Numbers are then meant for it, and
            do not override a header that another table has for the field.
        unread: The roles and fields that are not read unless a column is chosen for them.
    """

    def __init__(self, options: ReadOptions) -> None:
        self.options, self.unread = options, options.unread
        self.headers: dict[str, str] = {}
        self.headerless = False
        self._used: set[str] = set()
        for key, header in options.columns.items():
            role, dot, field = key.strip().lower().rpartition(".")
            field = field.replace("-", "_").replace(" ", "_")
            field = _ALIASES.get(field, field)
            if field not in FIELDS or role not in ("", *ROLES):
                raise InputError(
                    f"--column {key}: unknown field; the fields are {listed(FIELDS, len(FIELDS))}"
                )
            self.headers[role + dot + field] = str(header).strip()

    @property
    def has_numbers(self) -> bool:
        """Whether some column may be chosen by its number."""
        return any(map(_NUMBER.fullmatch, self.headers.values()))

    def columns(self, header: Row, role: str, field: str) -> list[int] | None:
        """Return the columns chosen for a field, or None if the choice is left to us."""
        keys = [f"{role}.{field}", field]
        if (role, field) == ("vehicles", "capacity"):
            keys.insert(1, "vehicle_capacity")
        for key in filter(self.headers.__contains__, keys):
            name = self.headers[key]
            found = _columns_named(header, name) or _loads_named(header, name, field)
            is_shared = key == field and role in ("vehicles", "plants")
            meant = not (is_shared and field in (*_OF_SITES, *(_HOURS if name else ())))
            if meant and not found and _NUMBER.fullmatch(name):
                found = self._by_number(header, int(name) - 1, role, field, key != field)
            if found or (meant and not name):
                self._used.add(key)
                return found
        return None

    def require_all_used(self) -> None:
        """Refuse a choice that named no column, which is likely a typing error."""
        for key, header in self.headers.items():
            if header and key not in self._used:
                raise InputError(
                    f"--column {key}: no table that has this field has {quoted(header)}"
                    + "; a table without a header takes a column's number" * self.headerless
                )

    def _by_number(
        self, header: Row, column: int, role: str, field: str, for_role: bool
    ) -> list[int]:
        if not header.cells:
            return [column]
        names = [text_of(cell) for cell in header.cells]
        is_named = any(rank(name, field, role) is not None for name in names)
        shared = not any(field in fields for fields in DECLARED.values())
        if not for_role and (role == "sites" or (self.headerless and is_named and shared)):
            return []
        return [column] if column < len(names) else []


def option(field: str, header: str) -> str:
    """Return the option that gives a field its column."""
    pair = f"{field}={header}"
    return f"--column {shell_word(pair)}"


def _columns_named(header: Row, name: str) -> list[int]:
    texts = {column: text_of(header.cell(column)) for column in header.filled}
    exact = [column for column, text in texts.items() if text == name]
    loose = [column for column, text in texts.items() if phrase(text) == phrase(name) != ""]
    bare = [column for column, text in texts.items() if phrase(text.split("(")[0]) == phrase(name)]
    return exact or loose or (bare if phrase(name) else [])


def _loads_named(header: Row, name: str, field: str) -> list[int]:
    """Return the columns of a choice such as `demand=weight+cube`."""
    if field not in _PER_LOAD or "+" not in name:
        return []
    found = [_columns_named(header, part.strip()) for part in name.split("+")]
    return [columns[0] for columns in found] if all(len(c) == 1 for c in found) else []
