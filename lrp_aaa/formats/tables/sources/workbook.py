"""Workbooks: xlsx through openpyxl, which tells of formulas and formats, the rest by calamine."""

import io
import json
import re
import subprocess
import sys
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import repeat
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from lrp_aaa.formats.reading import UnknownFormatError, errors_at
from lrp_aaa.formats.tables.sheet import UNCALCULATED, Cell, Row, Sheet
from lrp_aaa.formats.tables.sources import calamine_worker
from lrp_aaa.formats.tables.sources.cells import cell_of, rows_of
from lrp_aaa.formats.tables.sources.merged import Block, ods_blocks, unmerged, xlsx_blocks
from lrp_aaa.formats.text import MAX_ROWS, MEGABYTE, require_size
from lrp_aaa.problem.errors import InputError

MAX_UNPACKED_BYTES = 50 * MEGABYTE  # room for the distances among a thousand sites
LARGE_SHEETS = MEGABYTE  # from which on openpyxl takes longer than starting a process

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FORMULA = re.compile(rb"[<:]f[ >]")
_PADDED = re.compile(rb'formatCode="00+"')
_HIDDEN_ROW = re.compile(rb'row [^<>]{0,300}hidden="(1|true)"')
_HIDDEN_ODS_ROW = re.compile(rb'table-row [^<>]{0,300}visibility="(collapse|filter)"')
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_ODS_ERROR = re.compile(rb'<table:table-cell [^<>]{0,9999}value-type="error"[^<>]*')
_ODS_VALUE = re.compile(rb' \w+:[a-z-]*value(?:-type)?="[^"]*"')
_NO_MEMORY = re.compile(rb"memory allocation|MemoryError|capacity overflow|[Cc]ell limit|too many")
_ADVICE = "save it as .xlsx, without a password, or as CSV"
_TO_BE_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')


def is_workbook(data: bytes) -> bool:
    """Say whether a file starts as the files of spreadsheet programs do."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def workbook_sheets(data: bytes, file: str) -> list[Sheet]:
    """Return every worksheet, hidden ones too."""
    with _guarded(file):
        parts = {} if data.startswith(_OLD_EXCEL) else _parts(data)
        if "xl/workbook.xml" not in parts:
            if "content.xml" in parts:
                return _ods_sheets(data, file, parts)
            return _other_sheets(data, file, "xlsb" if parts else "xls")
        book_xml = parts["xl/workbook.xml"]
        sheets_xml = [xml for name, xml in parts.items() if name.startswith("xl/worksheets/")]
        if _STRICT.search(book_xml):  # openpyxl knows only the usual namespaces
            data = _packed({name: _STRICT.sub(_USUAL, xml) for name, xml in parts.items()})
        hides_rows = any(map(_HIDDEN_ROW.search, sheets_xml))
        if sum(map(len, sheets_xml)) > LARGE_SHEETS and _is_plain(sheets_xml, parts):
            with suppress(InputError):  # openpyxl may still read it, or say what is wrong
                return _other_sheets(data, file, "xlsx", hides_rows)
        values = _load(data, data_only=True)
        formulas = _load(data, data_only=False) if any(map(_FORMULA.search, sheets_xml)) else None
        if not values.sheetnames:
            raise InputError(f"no sheet of the workbook can be read; {_ADVICE}")
        blocks = {s.title: xlsx_blocks(parts[s._worksheet_path]) for s in values.worksheets}
    # Programs that write formulas without calculating them leave no value, or a zero.
    stand_ins = (None, 0) if _TO_BE_CALCULATED.search(book_xml) else (None,)
    return [
        _sheet(
            file,
            sheet.title,
            partial(_rows, file, sheet, formulas and formulas[sheet.title], stand_ins),
            blocks[sheet.title],
            sheet.sheet_state != "visible",
            hides_rows,
        )
        for sheet in values.worksheets
    ]


@contextmanager
def _guarded(file: str) -> Iterator[None]:
    with errors_at(file), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
        try:
            yield
        except (InputError, MemoryError):
            raise
        except Exception as error:  # a damaged archive can make openpyxl raise anything
            cause = f"{type(error).__name__}: {error}"[:100]
            raise InputError(f"the workbook is damaged or cut short ({cause})") from None


def _parts(data: bytes) -> dict[str, bytes]:
    """Return the files of an archive, once its size is known to be safe."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not {"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(archive.namelist()):
            raise UnknownFormatError(f"it is an archive, but no workbook; {_ADVICE}")
        unpacked = sum(member.file_size for member in archive.infolist())
        require_size(unpacked, MAX_UNPACKED_BYTES, "unpacked, the workbook")
        # Read to the declared size only, and before a library does, in case that size is a lie.
        return {m.filename: archive.open(m).read(m.file_size + 1) for m in archive.infolist()}


def _is_plain(sheets_xml: list[bytes], parts: dict[str, bytes]) -> bool:
    """Say whether a workbook has no formulas, errors or padded numbers, which calamine hides."""
    has_padding = _PADDED.search(parts.get("xl/styles.xml", b""))
    return not (has_padding or any(_FORMULA.search(x) or b't="e"' in x for x in sheets_xml))


def _packed(parts: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
    return packed.getvalue()


def _ods_sheets(data: bytes, file: str, parts: dict[str, bytes]) -> list[Sheet]:
    """Have calamine read the text of a cell with an error, and not the 0 or "" stored for it."""

    def as_text(tag: re.Match[bytes]) -> bytes:
        return _ODS_VALUE.sub(b"", tag[0]).replace(b"-cell", b'-cell office:value-type="string"', 1)

    xml, errors = _ODS_ERROR.subn(as_text, parts["content.xml"])
    data = _packed(parts | {"content.xml": xml}) if errors else data
    return _other_sheets(data, file, "ods", bool(_HIDDEN_ODS_ROW.search(xml)), ods_blocks(xml))


def _other_sheets(
    data: bytes,
    file: str,
    kind: str,
    hides_rows: bool = False,
    blocks: dict[str, list[Block]] | None = None,
) -> list[Sheet]:
    """Return the sheets of an .xls, .xlsb or .ods file, or of a large and plain .xlsx."""
    require_size(len(data), MAX_UNPACKED_BYTES, "the workbook")
    with TemporaryDirectory() as folder:  # calamine names a fault only if a suffix names the format
        (path := Path(folder, f"workbook.{kind}")).write_bytes(data)
        command = [sys.executable, "-P", calamine_worker.__file__, str(path)]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode == calamine_worker.TOO_LARGE or _NO_MEMORY.search(done.stderr):
        raise InputError(
            f"its sheets span more than the limit of {calamine_worker.MAX_CELLS:,} cells; delete "
            "any stray cell far from the table"
        )
    if done.returncode:
        cause = "".join(done.stderr.decode(errors="replace").strip().splitlines()[-1:])[-100:]
        raise UnknownFormatError(
            f"it is damaged, has a password or is no workbook ({cause}); {_ADVICE}"
        )
    sheets = []
    for title, hidden, rows, corners in json.loads(done.stdout):
        merged = (blocks or {}).get(title) or list(map(Block._make, corners))
        sheets.append(_sheet(file, title, partial(_stored_rows, rows), merged, hidden, hides_rows))
    return sheets


def _stored_rows(rows: list[tuple[int, list[object]]]) -> Iterator[Row]:
    return (row for number, values in rows for row in rows_of([values], number))


def _sheet(
    file: str,
    title: str,
    rows: Callable[[], Iterator[Row]],
    merged: list[Block],
    hidden: bool,
    hides_rows: bool,
) -> Sheet:
    notes = [f"{file} has hidden or filtered rows; they are read too"] * hides_rows
    if any(block.bottom > block.top for block in merged):
        notes.append(f"{file} has cells merged over several rows; their value holds for each")
    return Sheet(file, title, partial(unmerged, rows, merged), hidden=hidden, notes=tuple(notes))


def _load(data: bytes, data_only: bool) -> Any:
    import openpyxl

    book = openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False
    )
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state them wrongly, which would hide rows
    return book


def _rows(file: str, values: Any, formulas: Any, stand_ins: tuple[object, ...]) -> Iterator[Row]:
    twins = formulas.iter_rows() if formulas else repeat(None)
    pairs = enumerate(zip(values.iter_rows(), twins, strict=False), start=1)
    while True:
        with _guarded(file):
            row = _next_filled(pairs, stand_ins)
        if row is None:
            return
        yield row


def _next_filled(pairs: Iterator[tuple[int, Any]], stand_ins: tuple[object, ...]) -> Row | None:
    for number, (stored, twins) in pairs:
        if number > MAX_ROWS:
            raise InputError(f"a sheet has more than the limit of {MAX_ROWS:,} rows")
        cells = list(map(_cell, stored))
        for column, (cell, twin) in enumerate(zip(stored, twins or (), strict=False)):
            if twin.data_type == "f" and cell.data_type != "str" and cell.value in stand_ins:
                cells[column] = UNCALCULATED
        if any(cell != "" for cell in cells):
            return Row(number, cells)
    return None


def _cell(cell: Any) -> Cell:
    value = cell.value
    if type(value) is int and re.fullmatch("00+", cell.number_format):
        return f"{value:0{len(cell.number_format)}d}"  # 7 that is shown as 007
    return cell_of(value)
