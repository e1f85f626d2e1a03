"""Write rows for a spreadsheet, in which no text ever becomes a formula."""

import re
from collections.abc import Iterable
from functools import lru_cache

from lrp_aaa.formats.xlsx import Rounded as Rounded
from lrp_aaa.formats.xlsx import workbook_bytes as workbook_bytes

# Text that already starts with apostrophes gets one more, so that reading undoes writing.
_FORMULA = re.compile(r"'*(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n])")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?")


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """Write CSV. None is an empty cell, and text that looks like a formula gets an apostrophe."""
    text = "".join(",".join(map(_field, row)) + "\r\n" for row in rows)
    # Excel needs the byte-order mark for accents, and scripts are better off without it.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def unguarded(cell: str) -> str:
    """Take off the apostrophe that keeps text from being a formula."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _field(value: object) -> str:
    return _text_field(value) if isinstance(value, str) else "" if value is None else str(value)


@lru_cache(maxsize=50_000)
def _text_field(value: str) -> str:
    if _FORMULA.match(value) and not _NEGATIVE_NUMBER.fullmatch(value):
        value = "'" + value
    # Some languages' Excel splits at semicolons, where a formula could otherwise start.
    return '"' + value.replace('"', '""') + '"' if re.search('[,;"\t\r\n]', value) else value
