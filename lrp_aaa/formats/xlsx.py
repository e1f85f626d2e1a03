"""Write a plain workbook (ECMA-376). All text is in text cells, so none becomes a formula.

openpyxl makes an object of each cell, which is too slow for the million cells of a year's plan.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from itertools import count, product, zip_longest
from string import ascii_uppercase

from lrp_aaa.problem.words import code_point

Rows = Sequence[Sequence[object]]

_LONGEST_TEXT = 32_767  # that Excel holds in a cell
_ADDRESSED_ROWS = 10_000
_WIDEST_COLUMN = 50  # characters; longer text wraps
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINK = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_FONT = '<sz val="11"/><name val="Calibri"/>'
_WRAP = '<alignment vertical="top" wrapText="1"/>'
# The styles: any number, two decimals, and then text: plain, bold, wrapped, and both.
_FORMATS = [(0, 0, ""), (4, 0, ""), (49, 0, ""), (49, 1, ""), (49, 0, _WRAP), (49, 1, _WRAP)]
_STYLES = (
    f"<styleSheet {_MAIN}><fonts><font>{_FONT}</font><font><b/>{_FONT}</font></fonts>"
    '<fills><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    "<borders><border><left/><right/><top/><bottom/><diagonal/></border></borders>"
    '<cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs>'
    + "".join(
        f'<xf numFmtId="{number}" fontId="{font}" fillId="0" borderId="0" xfId="0" '
        f'applyNumberFormat="1" applyFont="1" applyAlignment="1">{wrap}</xf>'
        for number, font, wrap in _FORMATS
    )
    + '</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)
_FROZEN_HEADER = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    "</sheetView></sheetViews>"
)


class Rounded(float):
    """A number that a workbook keeps in full, and shows to two decimals unless it is below 1."""


def workbook_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """Write a sheet for each title, whose first row is its header."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, xml in _parts(sheets):
            data = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n' + xml
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=3)
    return stream.getvalue()


def _parts(sheets: Mapping[str, Rows]) -> Iterator[tuple[str, str]]:
    paths = [f"worksheets/sheet{number}.xml" for number in range(1, len(sheets) + 1)]
    kinds = dict.fromkeys(paths, "worksheet")
    kinds |= {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
    yield "[Content_Types].xml", _content_types({"workbook.xml": "sheet.main"} | kinds)
    yield "_rels/.rels", _links({"xl/workbook.xml": "officeDocument"})
    yield "xl/_rels/workbook.xml.rels", _links(kinds)
    tabs = "".join(
        f'<sheet name="{escape(title)}" sheetId="{number}" r:id="rId{number}"/>'
        for number, title in enumerate(sheets, start=1)
    )
    book = f"<bookViews><workbookView/></bookViews><sheets>{tabs}</sheets>"
    yield "xl/workbook.xml", f'<workbook {_MAIN} xmlns:r="{_LINK}">{book}</workbook>'
    yield "xl/styles.xml", _STYLES
    texts: dict[str, int] = {}
    for path, rows in zip(paths, sheets.values(), strict=True):
        yield f"xl/{path}", _sheet(rows, texts)
    items = "".join(f'<si><t xml:space="preserve">{_text(text)}</t></si>' for text in texts)
    yield "xl/sharedStrings.xml", f"<sst {_MAIN}>{items}</sst>"


def _content_types(kinds: Mapping[str, str]) -> str:
    own = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_TYPE}.{kind}+xml"/>'
        for path, kind in kinds.items()
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{own}</Types>'
    )


def _links(kinds: Mapping[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_LINK}/{kind}" Target="{path}"/>'
        for number, (path, kind) in enumerate(kinds.items(), start=1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _sheet(rows: Rows, texts: dict[str, int]) -> str:
    """Write a sheet, and give each new text its place in `texts`."""
    widths = list(map(_width, zip_longest(*rows))) or [_width(())]
    names = ("".join(name) for size in count(1) for name in product(ascii_uppercase, repeat=size))
    letters = [name for _, name in zip(widths, names, strict=False)]
    columns = "".join(
        f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
        for number, width in enumerate(widths, start=1)
    )
    lines = "".join(
        f'<row r="{number}">{"".join(_cells(row, number, letters, texts))}</row>'
        for number, row in enumerate(rows, start=1)
    )
    return (
        f'<worksheet {_MAIN}><dimension ref="A1:{letters[-1]}{len(rows) or 1}"/>{_FROZEN_HEADER}'
        f"<cols>{columns}</cols><sheetData>{lines}</sheetData></worksheet>"
    )


def _cells(
    row: Sequence[object], number: int, letters: list[str], texts: dict[str, int]
) -> Iterator[str]:
    for letter, value in zip(letters, row, strict=False):
        # A cell's address is optional, and a quarter of a long sheet's size.
        start = f'<c r="{letter}{number}"' if number <= _ADDRESSED_ROWS else "<c"
        if isinstance(value, str) and value:
            style = 2 + (number == 1) + 2 * (len(value) + 3 > _WIDEST_COLUMN)
            place = texts.setdefault(value, len(texts))
            yield f'{start} s="{style}" t="s"><v>{place}</v></c>'
        elif value not in (None, "") and math.isfinite(value):  # type: ignore[arg-type]
            shown = ' s="1"' if isinstance(value, Rounded) and abs(value) >= 1 else ""
            yield f"{start}{shown}><v>{value:.16g}</v></c>"
        elif number > _ADDRESSED_ROWS:
            yield "<c/>"


def _width(column: Iterable[object]) -> int:
    widest = max((len(value) for value in set(column) if isinstance(value, str)), default=0)
    return min(max(widest + 3, 11), _WIDEST_COLUMN)


def stored_text(text: str) -> str:
    """Return text as a cell holds it. A character that XML cannot keep is spelt out."""
    return _NOT_IN_XML.sub(lambda found: code_point(found[0]), text)[:_LONGEST_TEXT]


def _text(text: str) -> str:
    return escape(stored_text(text), quote=False).replace("\r", "&#13;")
