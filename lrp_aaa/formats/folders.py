"""Read a folder of tables, passing over the files that are none."""

import re
from dataclasses import replace
from pathlib import Path

from lrp_aaa.formats.reading import Reading, ReadOptions, UnknownFormatError, errors_at
from lrp_aaa.formats.recognise import TABLE_SUFFIXES, benchmark_format
from lrp_aaa.formats.tables.assemble import read_tables
from lrp_aaa.formats.tables.layout.names import field_by_name, role_by_name
from lrp_aaa.formats.tables.sheet import Sheet
from lrp_aaa.formats.tables.sources.opening import sheets_of
from lrp_aaa.formats.tables.summary import packed
from lrp_aaa.formats.text import Text, read_bytes
from lrp_aaa.problem.errors import InputError

# Version 1.0 passed over these, so they give way to the others, and may be faulty.
_LATER_SUFFIXES = (".xls", ".xlsb", ".ods", ".json", ".jsonl", ".geojson")
# These are opened only under a table's name, if only to say that they cannot be read.
_OTHER_SUFFIXES = ("", ".txt", ".tab", ".dat", ".numbers")
_OUTPUT = re.compile(
    r"explore\.xlsx"
    r"|(solution|status|campaign|exploration|answers|tuning|road-lines)\.json"
)


def read_folder(folder: Path, options: ReadOptions) -> Reading:
    """Read a folder of tables; raise UnknownFormatError for any other folder."""
    paths = [path for path in folder_entries(folder) if not path.is_dir()]
    if not any(role_by_name(path.stem) and path.suffix.lower() in TABLE_SUFFIXES for path in paths):
        for path in filter(_is_benchmark, paths):
            raise UnknownFormatError(f"it is a folder of instances; name one, such as {path.name}")
    sheets = {path: _sheets_in(path, options) for path in paths}
    everything = [sheet for found in sheets.values() for sheet in found]
    reading = read_tables(everything, folder.resolve().name or "tables", options, folder)
    named = {Path(table).name for table in options.tables.values() if isinstance(table, str)}
    ignored = [path.name for path in paths if not sheets[path] and path.name not in named]
    return replace(reading, notes=(*reading.notes, *packed("ignored ", ignored, 8)))


def folder_entries(folder: Path) -> list[Path]:
    """List a folder without hidden files and the lock files of open workbooks."""
    try:
        return sorted(p for p in folder.iterdir() if not p.name.startswith((".", "~", "__")))
    except OSError as error:
        raise InputError(f"the folder cannot be read ({error.strerror})") from None


def _is_benchmark(path: Path) -> bool:
    """Say whether a file in a folder is an instance by itself, such as 100-customers.dat."""
    if path.suffix.lower() in TABLE_SUFFIXES or role_by_name(path.stem) == "distances":
        return False
    try:
        text = Text(read_bytes(path) if path.is_file() else b"")
        found = benchmark_format(text, path)
        return '"demand"' in text.start() if found == "schneider" else found is not None
    except InputError:
        return False


def _is_our_output(path: Path, sheets: list[Sheet]) -> bool:
    """Tell a plan or an exploration, parts of which are called depots and vehicles too."""
    titles = {sheet.title.casefold() for sheet in sheets}
    is_plan = {"routes", "route totals"} <= titles and "customers" not in map(role_by_name, titles)
    return is_plan or bool(_OUTPUT.fullmatch(path.name))


def _sheets_in(path: Path, options: ReadOptions) -> list[Sheet]:
    """Return a file's sheets. It may be unreadable only if nothing says that it is needed."""
    suffix, role = path.suffix.lower(), role_by_name(path.stem)
    is_named = role or field_by_name(path.stem)
    is_usual, is_later = suffix in TABLE_SUFFIXES, suffix in _LATER_SUFFIXES
    if not (is_usual or is_later or (is_named and suffix in _OTHER_SUFFIXES)):
        return []
    try:
        with errors_at(path.name):
            if not path.is_file():
                raise InputError("it is not a regular file")
            sheets = [s for s in sheets_of(read_bytes(path), path.name) if s.head or is_named]
            if _is_our_output(path, sheets):
                return []
    except InputError as error:
        is_needed = role and role not in options.unread
        if is_needed or (is_usual and not isinstance(error, UnknownFormatError)):
            raise InputError(str(error)) from None
        return []
    for sheet in sheets:
        sheet.second_choice = is_later
    return sheets
