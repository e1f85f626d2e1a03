"""Tell an input's format by its content, since real files have any extension or none."""

import re
from pathlib import Path

from lrp_aaa.formats.benchmarks.akca import read_akca
from lrp_aaa.formats.benchmarks.barreto import is_half_of_pair, read_barreto
from lrp_aaa.formats.benchmarks.lines import Lines
from lrp_aaa.formats.benchmarks.prodhon import read_prodhon
from lrp_aaa.formats.benchmarks.schneider import read_schneider
from lrp_aaa.formats.benchmarks.smio import read_smio
from lrp_aaa.formats.benchmarks.solomon import is_solomon, read_solomon
from lrp_aaa.formats.benchmarks.vrplib import is_vrplib, read_vrplib
from lrp_aaa.formats.benchmarks.vrplib_sections import read_sections
from lrp_aaa.formats.reading import Reading, ReadOptions, UnknownFormatError
from lrp_aaa.formats.tables.assemble import read_tables
from lrp_aaa.formats.tables.sources.opening import sheets_of
from lrp_aaa.formats.tables.sources.records import is_json
from lrp_aaa.formats.tables.sources.workbook import is_workbook
from lrp_aaa.formats.text import Text
from lrp_aaa.problem.errors import InputError

_SMIO = re.compile(
    r"(?:^|[\r\n])[ \t]*(DEPOT_SECTION|DISTANCE_FORMAT|ROUTE_FIXED_COST)\b", re.IGNORECASE
)
_SMIO_COUNT = re.compile(r"(?:^|[\r\n])[ \t]*CUSTOMERS[ \t]*:")
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm")
_SCHNEIDER = re.compile(r'"(vehicle_costs|costs)"\s*:\s*[^\s\[{]')


def read_file(path: Path, data: bytes, options: ReadOptions) -> Reading:
    """Read the instance in `data`, the content of `path`."""
    if is_workbook(data):
        return read_tables(sheets_of(data, path.name), path.stem, options, path.parent)
    text = Text(data)
    match benchmark_format(text, path):
        case "schneider":
            return read_schneider(text, path.stem)
        case "vrplib":
            return read_vrplib(read_sections(Lines(text)), path.stem, options)
        case "solomon":
            return read_vrplib(read_solomon(Lines(text)), path.stem, options)
        case "smio":
            return read_smio(Lines(text), path.stem)
        case "barreto":
            return read_barreto(path, options)
        case "prodhon":
            return read_prodhon(_after_title(text), path.stem)
        case "akca":
            return read_akca(_after_title(text), path.stem)
    if len(data) < 1000 and not text.start().strip():
        raise UnknownFormatError("the file is empty")
    try:
        return read_tables(sheets_of(data, path.name), path.stem, options, path.parent)
    except UnknownFormatError as error:
        raise UnknownFormatError(
            "unknown format: it is no Prodhon, Schneider, Akca, Barreto, SMIO, VRPLIB or Solomon "
            f"instance, and read as a table: {str(error).removeprefix(f'{path.name}: ')}"
        ) from None


def read_given(options: ReadOptions) -> Reading:
    """Read the instance whose tables are all among the options, as data frames are."""
    if not options.tables:
        raise InputError("there is nothing to read; give a path, a name or a data frame")
    return read_tables([], "instance", options)


def benchmark_format(text: Text, path: Path) -> str | None:
    """Name the benchmark format that a text is in, if any."""
    start = text.start().lstrip()
    if start.startswith("{"):
        return "schneider" if _is_schneider(text) else None
    if is_json(text):  # a list, whose one line may be longer than any of text
        return None
    if is_vrplib(start):
        return "vrplib"
    if is_solomon(start):
        return "solomon"
    if _SMIO.search(start) or (_SMIO_COUNT.search(start) and path.suffix not in TABLE_SUFFIXES):
        return "smio"
    lines = _after_title(text)
    widths: list[int] = []
    while len(widths) < 3 and lines.at_numbers():
        widths.append(len(lines.words("numbers")))
    match widths:
        case [4 | 6, *_] if is_half_of_pair(path):
            return "barreto"
        case [1, 1, 1] | [5, 5, *_]:  # a table of numbers
            return None
        case [_] if path.suffix.lower() in TABLE_SUFFIXES:  # a title, such as a year
            return None
        case [1, *_]:
            return "prodhon"
        case [5, *_]:
            return "akca"
    return None


def _is_schneider(text: Text) -> bool:
    """Tell Schneider's JSON by its keys. Any other object may hold lists of records."""
    whole = text.whole()
    has_keys = '"vehicle_capacity"' in whole or '"index"' in whole
    is_plan = '"routes"' in whole and '"demand' not in whole  # which that reader names as such
    return (has_keys and bool(_SCHNEIDER.search(whole))) or is_plan or not is_json(text)


def _after_title(text: Text) -> Lines:
    lines = Lines(text)
    lines.skip_title()
    return lines
