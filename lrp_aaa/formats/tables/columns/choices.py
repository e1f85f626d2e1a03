"""What the user has said of the tables: `--column`, `--unit`, `--only`, joins and rows."""

import re
from collections.abc import Mapping

from lrp_aaa.formats.reading import SEVERAL, ReadOptions
from lrp_aaa.formats.tables.columns.naming import DECLARED, ENDS, FIELDS, SUMMED, rank
from lrp_aaa.formats.tables.findings import Findings
from lrp_aaa.formats.tables.sheet import Row, Sheet, text_of
from lrp_aaa.formats.tables.units import unit_in
from lrp_aaa.formats.tables.vocabulary import phrase
from lrp_aaa.problem.advice import shell_word
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import listed, quoted

ROLES = ("customers", "depots", "vehicles", "distances", "times", "plants")
ONE_EACH = "one per row"  # in place of the vehicles' column of counts
BY_ORDER = "row by row"  # in place of the two columns of a join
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
# Before a table's role is known, a choice for any role that it may have counts, if it fits.
_MAY_BE = {"sites": ("customers", "depots"), "distances": ("times",)}


class Choices:
    """The user's choices, each of which must apply to some table.

    Attributes:
        headers: The header or the number of some fields' columns.
        headerless: Whether some table of sites has no header. Numbers are then meant for it, and
            do not override a header that another table has for the field.
        unread: The roles and fields that are not read unless a column is chosen for them.
        unmet: Why each `--only` has kept no row so far.
        like_seconds: The refusals of times that have no unit, for a problem that has real units.
    """

    def __init__(self, options: ReadOptions) -> None:
        self.options, self.unread = options, options.unread
        self.findings = options.findings or Findings()
        self.findings.is_begun = True
        self.headers: dict[str, str] = {}
        self.headerless = False
        self.unmet = dict.fromkeys(options.only, "")
        self.like_seconds: list[InputError] = []
        self._used: set[str] = set()
        for key, header in options.columns.items():
            self.headers[field_key(key)] = str(header).strip()
        for key, unit in options.units.items():
            if unit and not unit_in(unit):
                raise InputError(
                    f"--unit {key}: {quoted(unit)} is no unit that is known, as kg, pallets, m3, "
                    "km, mi, s, min, h, hhmm and 'per year' are"
                )
        for name, rows in (*options.header_rows.items(), *options.skip_rows.items()):
            if not re.fullmatch(f"[0-9]{{1,9}}({SEVERAL}[0-9]{{1,9}})*", rows):
                raise InputError(f"the rows of {name} must be given by their numbers")

    @property
    def has_numbers(self) -> bool:
        """Whether some column may be chosen by its number."""
        return any(map(_NUMBER.fullmatch, self.headers.values()))

    def columns(self, header: Row, role: str, field: str) -> list[int] | None:
        """Return the columns chosen for a field, or None if the choice is left to us."""
        keys = [f"{role}.{field}", field]
        if field == "unused":  # which may name the columns of several tables
            given = (self.headers[key].split(SEVERAL) for key in keys if key in self.headers)
            names = [n for several in given for name in several for n in {name, *name.split("+")}]
            return [column for name in names for column in columns_named(header, name)]
        if (role, field) == ("vehicles", "capacity"):
            keys.insert(1, "vehicle_capacity")
        for key in filter(self.headers.__contains__, keys):
            name = self.headers[key]
            found = _columns_for(header, name, field)
            is_shared = key == field and role in ("vehicles", "plants")
            meant = not (is_shared and field in (*_OF_SITES, *(_HOURS if name else ())))
            if meant and not found and _NUMBER.fullmatch(name):
                found = self._by_number(header, int(name) - 1, role, field, key != field)
            if found or (meant and name in ("", ONE_EACH)):
                self._used.add(key)
                return found
        for key in (f"{other}.{field}" for other in _MAY_BE.get(role, ())):
            if found := _columns_for(header, self.headers.get(key, ""), field):
                self._used.update([key] * (role != "sites"))
                return found
        return None

    def assume(self, role: str, headers: Mapping[str, str]) -> None:
        """Choose the columns of a known layout, but for those that the user has chosen."""
        for field, header in headers.items():
            is_open = not self.headers.keys() & {field, f"{role}.{field}"}
            if is_open and field in FIELDS and field not in self.unread:
                self.headers[f"{role}.{field}"] = header
                self._used.add(f"{role}.{field}")

    def unit(self, role: str, header: str = "") -> str:
        """Return the unit that is stated for a column, or without one for a table of pairs."""
        stated, wanted = self.options.units, header.casefold() or role
        keys = [
            k for k in stated if " ".join(k.removeprefix(f"{role}.").split()).casefold() == wanted
        ]
        self._used.update(f"--unit {key}" for key in keys)
        return stated[max(keys, key=len)] if keys else ""

    def only(self, header: Row, role: str) -> dict[str, int]:
        """Return the column of each `--only` that applies to a table."""
        found = {k: columns_named(header, k.removeprefix(f"{role}.")) for k in self.options.only}
        return {key: columns[0] for key, columns in found.items() if columns}

    def header_row(self, sheet: Sheet) -> int | None:
        """Return the row that is stated to be a sheet's header. Row 0 means that it has none."""
        rows = self._of_sheet("header_row", self.options.header_rows, sheet)
        return int(rows.split(SEVERAL)[0]) if rows else None

    def skipped(self, sheet: Sheet) -> set[int]:
        """Return the rows of a sheet that are to be left out."""
        rows = self._of_sheet("skip_rows", self.options.skip_rows, sheet)
        return set(map(int, rows.split(SEVERAL))) if rows else set()

    def join(self, role: str, sheet: Sheet) -> str | None:
        """Return how a sheet is to be joined to a role's table; empty if it is not to be."""
        return self._of_sheet("join", self.options.joins, sheet, f"{role}.")

    def require_all_used(self) -> None:
        """Refuse a choice that named nothing, which is likely a typing error."""
        options = self.options
        for key, header in self.headers.items():
            if header and key not in self._used and not key.endswith("unused"):
                raise InputError(
                    f"--column {key}: no table that has this field has {quoted(header)}"
                    + "; a table without a header takes a column's number" * self.headerless
                )
        for key, cause in self.unmet.items():
            raise InputError(f"--only {key}: {cause or 'no table of sites or vehicles has it'}")
        for name, stated, cause in (
            ("--unit", options.units, "no column of amounts or times that is read has this header"),
            ("header_row", options.header_rows, "no table has this name"),
            ("skip_rows", options.skip_rows, "no table of sites or vehicles has this name"),
            ("join", options.joins, "no table that may be joined has this name"),
        ):
            for key in (k for k in stated if stated[k] and f"{name} {k}" not in self._used):
                raise InputError(f"{name} {key}: {cause}")

    def _of_sheet(
        self, name: str, stated: Mapping[str, str], sheet: Sheet, prefix: str = ""
    ) -> str | None:
        for key, value in stated.items():
            if {key, key.removeprefix(prefix)} & {sheet.place, sheet.title}:
                self._used.add(f"{name} {key}")
                return value
        return None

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


def field_key(key: str) -> str:
    """Return a key of `--column` in its plain spelling, or refuse it."""
    role, dot, field = key.strip().lower().rpartition(".")
    field = field.replace("-", "_").replace(" ", "_")
    field = _ALIASES.get(field, field)
    if field not in FIELDS or role not in ("", *ROLES):
        raise InputError(
            f"--column {key}: unknown field; the fields are {listed(FIELDS, len(FIELDS))}"
        )
    return role + dot + field


def option(field: str, header: str, flag: str = "--column") -> str:
    """Return the option that gives a field its column, or another flag that takes a pair."""
    return f"{flag} {shell_word(f'{field}={header}')}"


def columns_named(header: Row, name: str) -> list[int]:
    """Return the columns that have a header, or else one like it."""
    texts = {column: " ".join(text_of(header.cell(column)).split()) for column in header.filled}
    exact = [column for column, text in texts.items() if text == " ".join(name.split())]
    loose = [column for column, text in texts.items() if phrase(text) == phrase(name) != ""]
    bare = [column for column, text in texts.items() if phrase(text.split("(")[0]) == phrase(name)]
    return exact or loose or (bare if phrase(name) else [])


def _columns_for(header: Row, name: str, field: str) -> list[int]:
    """Return the columns of a choice, which may be such as `weight+cube` or `Rent+Staff`."""
    if not name:
        return []
    found = columns_named(header, name)
    if found or field not in (*_PER_LOAD, *SUMMED):
        return found
    parts = name.split(SEVERAL if SEVERAL in name else "+")
    several = [columns_named(header, part.strip()) for part in parts]
    is_whole = len(parts) > 1 and all(len(columns) == 1 for columns in several)
    return [columns[0] for columns in several] if is_whole else []
