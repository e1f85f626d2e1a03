"""Write rows for a spreadsheet, in which no text ever becomes a formula."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

# Text that already starts with apostrophes gets one more, so that reading undoes writing.
_FORMULA = re.compile(r"'*(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n])")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDEST_COLUMN = 50  # characters; longer text wraps


class Rounded(float):
    """A number that a workbook keeps in full, and shows to two decimals unless it is below 1."""


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """Write CSV. None is an empty cell, and text that looks like a formula gets an apostrophe."""
    text = "".join(",".join(map(_field, row)) + "\r\n" for row in rows)
    # Excel needs the byte-order mark for accents, and scripts are better off without it.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def unguarded(cell: str) -> str:
    """Take off the apostrophe that keeps text from being a formula."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def workbook_bytes(sheets: Mapping[str, Sequence[Sequence[object]]]) -> bytes:
    """Write a sheet for each title, whose first row is its header. All text is in text cells."""
    from openpyxl import Workbook

    workbook = Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        _fill(workbook.create_sheet(title), rows)
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def _fill(sheet: Any, rows: Sequence[Sequence[object]]) -> None:
    from openpyxl.styles import Alignment, Font

    for row in rows:
        sheet.append([_NOT_IN_XML.sub("\ufffd", v) if isinstance(v, str) else v for v in row])
    sheet.freeze_panes = "A2"
    for column in sheet.columns:
        column[0].font = Font(bold=True)
        for cell in column:
            if isinstance(cell.value, Rounded) and abs(cell.value) >= 1:
                cell.number_format = "#,##0.00"
        texts = [cell for cell in column if isinstance(cell.value, str)]
        for cell in texts:
            cell.data_type, cell.number_format = "s", "@"
            if len(cell.value) + 3 > _WIDEST_COLUMN:
                cell.alignment = Alignment(wrap_text=True, vertical="top")
        widest = max((len(cell.value) for cell in texts), default=0)
        width = min(max(widest + 3, 11), _WIDEST_COLUMN)
        sheet.column_dimensions[column[0].column_letter].width = width


def _field(value: object) -> str:
    if not isinstance(value, str):
        value = "" if value is None else str(value)
    elif _FORMULA.match(value) and not _NEGATIVE_NUMBER.fullmatch(value):
        value = "'" + value
    # Some languages' Excel splits at semicolons, where a formula could otherwise start.
    return '"' + value.replace('"', '""') + '"' if re.search('[,;"\t\r\n]', value) else value
