"""Turn a file into sheets, whatever its format, and find the sheets that `--table` names."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lrp_aaa.formats.reading import errors_at
from lrp_aaa.formats.tables.columns.choices import ROLES
from lrp_aaa.formats.tables.layout.names import field_by_name, role_by_name
from lrp_aaa.formats.tables.sheet import Sheet
from lrp_aaa.formats.tables.sources.delimited import delimited_sheet
from lrp_aaa.formats.tables.sources.frames import frame_sheet
from lrp_aaa.formats.tables.sources.records import is_json, json_sheets
from lrp_aaa.formats.tables.sources.workbook import is_workbook, workbook_sheets
from lrp_aaa.formats.text import Text, read_bytes
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import listed, quoted


def sheets_of(data: bytes, file: str) -> list[Sheet]:
    """Return the sheets of a workbook or of a JSON document, or the one sheet of a text file."""
    if not is_workbook(data):
        text = Text(data)
        return json_sheets(text, file) if is_json(text) else [delimited_sheet(text, file)]
    sheets = workbook_sheets(data, file)
    shown = [sheet for sheet in sheets if not sheet.hidden and sheet.head]
    # customers.xlsx says more than the title of its only sheet, "Sheet1".
    stem = file.rpartition(".")[0]
    if len(shown) == 1:
        says = role_by_name(shown[0].title) or field_by_name(shown[0].title)
        if role_by_name(stem) or (not says and field_by_name(stem)):
            shown[0].alias = stem
    return sheets


def chosen_sheets(
    tables: Mapping[str, Any], sheets: list[Sheet], folder: Path
) -> dict[str, Sheet | None]:
    """Return the sheet that each role is given, adding to `sheets` those from elsewhere.

    A file is looked for in `folder`, and then from the working directory.
    """
    chosen: dict[str, Sheet | None] = {}
    names: dict[Path, str] = {}  # of the files from elsewhere
    for key, table in tables.items():
        role = key.strip().lower().removesuffix("s") + "s"
        if role not in ROLES:
            raise InputError(f"--table {key}: unknown role; the roles are {listed(ROLES)}")
        if not isinstance(table, str):
            sheets.append(sheet := frame_sheet(table, role))
            chosen[role] = sheet
        elif table:
            with errors_at(f"--table {role}"):
                chosen[role] = _sheet_at(table, role, sheets, folder, names)
        elif role == "customers":
            raise InputError(f"--table {role}: name a file; a problem cannot go without {role}")
        else:
            chosen[role] = None
    return chosen


def _sheet_at(
    place: str, role: str, sheets: list[Sheet], folder: Path, names: dict[Path, str]
) -> Sheet:
    """Return the sheet that FILE, FILE:SHEET or just SHEET names."""
    file, _, title = place.rpartition(":")
    for name, wanted in (place, ""), (file, title):
        paths = (folder / name, Path(os.path.expanduser(name)))  # noqa: PTH111
        if path := next(filter(os.path.isfile, paths), None):
            return _one_of(_opened(path, _name_of(path, folder, names), sheets), wanted, role, name)
    titled = [s for s in sheets if not s.delimiter and s.title.casefold() == title.casefold()]
    if len(titled) == 1 and not file:
        return titled[0]
    there = listed(dict.fromkeys(sheet.file for sheet in sheets))
    raise InputError(f"there is no file {quoted(place)}{f'; the tables are {there}' * bool(there)}")


def _name_of(path: Path, folder: Path, names: dict[Path, str]) -> str:
    """Return the end of a path, or all of it if another file's ends the same."""
    if path.parent.resolve() == folder.resolve():
        return path.name
    short = str(Path(*path.absolute().parts[-2:]))
    return names.setdefault(
        path.resolve(), str(path.resolve()) if short in names.values() else short
    )


def _opened(path: Path, name: str, sheets: list[Sheet]) -> list[Sheet]:
    if not any(sheet.file == name for sheet in sheets):
        with errors_at(name):
            found = sheets_of(read_bytes(path), name)
        for sheet in found:  # the other sheets of a workbook from elsewhere were not asked for
            sheet.hidden = sheet.hidden or (len(found) > 1 and not sheet.alias)
        sheets += found
    return [sheet for sheet in sheets if sheet.file == name]


def _one_of(found: list[Sheet], title: str, role: str, file: str) -> Sheet:
    filled = [sheet for sheet in found if sheet.head] or found
    if title:
        fitting = [sheet for sheet in found if sheet.title.casefold() == title.casefold()]
    else:
        fitting = [sheet for sheet in filled if role_by_name(sheet.title) == role] or filled
    if len(fitting) == 1:
        return fitting[0]
    titles = listed(quoted(sheet.title) for sheet in filled)
    cause = f"has no sheet {quoted(title)}" if title else "has several sheets"
    raise InputError(f"{file} {cause}; write {file}:SHEET with one of {titles}")
