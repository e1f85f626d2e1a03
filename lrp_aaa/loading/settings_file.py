"""Write how some tables are read as a file for `--config`."""

import json
import os
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lrp_aaa.formats.config import KEYS, problem_keywords
from lrp_aaa.formats.reading import SEVERAL, ReadOptions
from lrp_aaa.formats.tables.columns.choices import ONE_EACH, ROLES
from lrp_aaa.formats.tables.columns.naming import DECLARED, FIELDS
from lrp_aaa.formats.tables.description import SeenColumn, SeenTable, uses
from lrp_aaa.formats.tables.values.fleet import EACH_IS_ONE
from lrp_aaa.loading.survey import PLACEHOLDERS, Survey, advice_in
from lrp_aaa.loading.targets import load_instance
from lrp_aaa.problem.advice import shell_command
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import visible

_FIELDS = {
    "customers": "window, id, latitude, longitude, x, y, position, type, day",
    "depots": "window, id, latitude, longitude, x, y, position, type, size, status",
    "vehicles": "window, id, status",
}
_MORE = """
Other lines that this file may have:
column.depots.opening_cost = "Rent+Staff"   adds columns up; "" goes without the field
column.customers.unused = ["Score"]         leaves columns unused, with no warning
unit.customers.Weight = "kg"                or t, pallets, m3, km, mi, s, min, h, "per year"
only.Region = ["North", "East"]             keeps only the rows with these values
header_row."shops.csv" = 3                  0 for none; columns then go by their numbers
skip_rows."shops.csv" = [7, 8]              leaves rows out
join.customers."hours.csv" = "Shop = Name"  adds a table's columns, by a column of each
decimal = "comma"                           and any other flag of the problem
"""


def write_settings(found: Survey, target: str, path: Path) -> None:
    """Write a new file. If stating the reader's choices would change them, they are comments."""
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and is not overwritten")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(_Writer(found, target, path, bool(found.instance)).text(), "utf-8", "replace")
    if found.instance and found.tables and not _gives_the_same(found, target, path):
        path.write_text(_Writer(found, target, path, False).text(), "utf-8", "replace")


def _gives_the_same(found: Survey, target: str, path: Path) -> bool:
    try:
        again = load_instance(target, ReadOptions.of(**problem_keywords(path))).instance
    except InputError:
        return False
    return found.instance is not None and again.fingerprint == found.instance.fingerprint


class _Writer:
    """The lines of the file. Unless it `is_settled`, the columns are only suggested.

    A column that is named is taken as it is, so naming them beside an open question could hide
    another, such as a capacity that is not in the unit of the demand.
    """

    def __init__(self, found: Survey, target: str, path: Path, is_settled: bool) -> None:
        self.found, self.target, self.path, self.is_settled = found, target, path, is_settled
        self.uses = list(uses(found.findings))
        self.written: set[str] = set()

    def text(self) -> str:
        command = shell_command("lrp-aaa", "solve", self.target, "--config", str(self.path))
        lines = [
            *_comment(f"How lrp-aaa reads {self.target}. A line that starts with # has no effect."),
            f"#   {visible(command)}",
            "[problem]",
            *self._given(),
        ]
        for number, question in enumerate(self.found.questions, start=1):
            lines += ["", *_comment(f"Question {number}: {question}"), *self._answers(question)]
        for table in self.found.tables:
            lines += ["", *self._table(table)]
        for warning in self.found.warnings:
            lines += ["", *_comment(f"Warning: {warning}"), *self._answers(warning)]
        if self.found.tables:
            lines += ["", *self._other_roles(), "", *(f"# {n}" for n in _MORE.strip().split("\n"))]
            for role, more in _FIELDS.items():
                lines += _comment(f"Fields of {role}: {', '.join([*DECLARED[role], more])}")
        return "\n".join(lines) + "\n"

    def _line(self, keyword: str, key: str, value: Any, live: bool, remark: str = "") -> list[str]:
        """Return a setting, or if not `live` its suggestion. None is written twice."""
        if (name := _name(keyword, key)) in self.written:
            return []
        self.written.update([name] * (live or bool(remark)))
        line = f"{'# ' * (not live)}{name} = {_value(value)}"
        return [f"{line:<52}  # {visible(remark)[:44]}" if remark else line]

    def _given(self) -> Iterator[str]:
        for keyword, value in self.found.options.keywords().items():
            if keyword == "osm":
                value = str(Path(value).absolute())
            if not isinstance(value, dict):
                yield from self._line(keyword, "", value, True)
                continue
            for key, text in value.items():
                is_restated = keyword == "columns" and text and not key.endswith("unused")
                if keyword == "tables":
                    yield from self._line(keyword, key, self._place(text), True)
                elif not (is_restated and self.is_settled and self.found.tables):
                    yield from self._line(keyword, key, _items(text, keyword), True)

    def _place(self, place: str) -> str:
        """Spell a table's place so that it is found from anywhere, and no namesake in its stead."""
        folder = Path(self.target if os.path.isdir(self.target) else Path(self.target).parent)  # noqa: PTH112
        for file in (place, place.rpartition(":")[0]):
            own, beside = folder / file, self.path.parent / file
            if own.is_file():
                is_shadowed = beside.is_file() and not beside.samefile(own)
                return str(folder.absolute() / place) if is_shadowed else place
            if Path(file).is_file():
                return str(Path(place).absolute())
        return place

    def _answers(self, message: str) -> Iterator[str]:
        for keyword, key, value in (flag for advice in advice_in(message) for flag in advice):
            sample = {"by_day": True, "decimal": "point"}.get(keyword, ...)
            answer = sample if not key else ... if value in PLACEHOLDERS else value
            keys = (key, *(f"{role}.{key}" for role in ROLES if key and key != "unused"))
            stated = [name for one in keys if (name := _name(keyword, one)) in self.written]
            if stated:
                yield f"# In place of its line above: {stated[0]} = {_value(answer)}"
            else:
                yield from self._line(keyword, key, answer, False)

    def _table(self, table: SeenTable) -> Iterator[str]:
        findings, settled = self.found.findings, self.is_settled
        is_used = table.roles or table.joins
        yield f"# {visible(table.place)}{'' if is_used else ' is not used'}"
        for role in table.roles:
            yield from self._line("tables", role, self._place(table.place), settled)
            if unit := findings.units.get(role):
                yield from self._line("units", role, unit, settled)
        for role, how in table.joins.items():
            yield from self._line("joins", f"{role}.{table.place}", how, settled)
        if is_used and table.header_row:
            yield from self._line("header_rows", table.place, table.header_row, settled)
        for column in table.columns:
            yield from self._column(column, table)
        for role in (role for role in table.roles if role[:-1] in findings.tables and settled):
            own = findings.tables[role[:-1]]
            if "id" not in own.columns:
                yield from self._line("columns", f"{role}.id", "", True, "ids are 1, 2, 3")
            if role == "vehicles" and "count" not in own.columns:
                count = ONE_EACH * (EACH_IS_ONE in own.notes)
                yield from self._line(
                    "columns", "vehicles.count", count, True, "" if count else "any number"
                )
        idle = (c for c in table.columns if c.fields.keys() <= {"vehicles.serial"})
        quiet = [column.header for column in idle if column.header and not column.is_remarked]
        if quiet and settled and len(table.roles) == 1 and table.roles[0][:-1] in findings.tables:
            yield from self._line("columns", f"{table.roles[0]}.unused", quiet, True)

    def _column(self, column: SeenColumn, table: SeenTable) -> Iterator[str]:
        sample = ", ".join(column.sample)
        if not column.fields:
            yield visible(f"# not used: {_value(column.header or column.number)}: {sample}")[:100]
        for key, unit in column.fields.items():
            own = (name or str(at + 1) for _, name, at, of, _ in self.uses if of == key)
            names = list(dict.fromkeys(own))
            if len(names) == 1 < sum(other.header == column.header for other in table.columns):
                names = [str(column.number)]
            headers = names if len(names) > 1 and "+" in "".join(names) else "+".join(names)
            if key.split(".")[1] in FIELDS:
                yield from self._line("columns", key, headers, self.is_settled, sample or "empty")
            if unit:
                name = f"{key.split('.')[0]}.{column.header or column.number}"
                yield from self._line("units", name, unit, self.is_settled)

    def _other_roles(self) -> Iterator[str]:
        """Suggest the roles that no table has."""
        for role in (role for role in ROLES if role not in self.found.findings.roles):
            yield from self._line("tables", role, ..., False)


def _name(keyword: str, key: str) -> str:
    """Return a setting's dotted key."""
    role, dot, rest = key.partition(".")
    is_of_role = dot and role in ROLES and not keyword.endswith("rows")
    names = [KEYS.get(keyword, keyword), *([role, rest] if is_of_role else [key])]
    return ".".join(n if re.fullmatch("[A-Za-z0-9_-]+", n) else _value(n) for n in names if n)


def _items(text: str, keyword: str) -> Any:
    items = [
        int(n) if keyword.endswith("rows") and n.isdecimal() else n for n in text.split(SEVERAL)
    ]
    return items if len(items) > 1 else items[0]


def _value(value: Any) -> str:
    """Spell a value as TOML does. One that the user must fill in is three dots."""
    if value is ...:
        return "..."
    if isinstance(value, float):
        return repr(int(value) if value.is_integer() and abs(value) < 1e15 else value)
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")


def _comment(text: str) -> list[str]:
    return textwrap.wrap(
        visible(text), 100, initial_indent="# ", subsequent_indent="#   ", break_on_hyphens=False
    )
