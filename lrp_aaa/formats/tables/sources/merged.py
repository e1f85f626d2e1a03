"""Merged cells. A file keeps the value in a block's first cell, while people see it in all."""

import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import iterparse

from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Cell, MergedNumber, Row

_MERGE = re.compile(rb"mergeCell ref=.([A-Z]+[0-9]+:[A-Z]+[0-9]+)")
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


class Block(NamedTuple):
    """The corners of merged cells, with rows and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


def xlsx_blocks(xml: bytes) -> list[Block]:
    """Return the merged cells of a worksheet. openpyxl tells them only if it loads every cell."""
    from openpyxl.utils import range_boundaries

    corners = (range_boundaries(span.decode()) for span in _MERGE.findall(xml))
    return [Block(top - 1, left - 1, low - 1, right - 1) for left, top, right, low in corners]


def ods_blocks(xml: bytes) -> dict[str, list[Block]]:
    """Return the merged cells of each sheet of an OpenDocument file, which calamine does not."""
    found: dict[str, list[Block]] = {}
    blocks, row, column = list[Block](), 0, 0
    spans = re.search(rb'-spanned="(?!1")', xml)
    for _, element in iterparse(io.BytesIO(xml)) if spans else ():
        sizes = ("rows-repeated", "columns-repeated", "rows-spanned", "columns-spanned")
        rows, columns, high, wide = (int(element.get(f"{_ODS}number-{n}", 1)) for n in sizes)
        match element.tag.removeprefix(_ODS):
            case "table-cell" | "covered-table-cell":
                if high * wide > 1:
                    blocks.append(Block(row, column, row + high - 1, column + wide - 1))
                column += columns
            case "table-row":
                row, column = row + rows, 0
            case "table":
                found[element.get(f"{_ODS}name", "")], blocks, row = blocks, [], 0
        element.clear()
    return found


def unmerged(rows: Callable[[], Iterable[Row]], blocks: list[Block]) -> Iterator[Row]:
    """Yield the rows with a block's value in each of its cells.

    Titles and headers, which have no numbers, stay as they are. So does a column that has nothing
    of its own, as when two are merged all the way down.
    """
    starting = defaultdict(list)
    for block in blocks:
        starting[block.top + 1].append(block)
    active: list[tuple[Block, Cell]] = []
    used: set[int] = set()
    for row in rows():
        used.update(row.filled if blocks else ())
        active = [(block, value) for block, value in active if block.bottom + 1 >= row.number]
        if row.number in starting and len(row.filled) > 1 and any(map(readings, row.cells)):
            active += [(block, row.cell(block.left)) for block in starting[row.number]]
        cells = [*row.cells, *[""] * (max(used) + 1 - len(row.cells))] if active else row.cells
        for block, value in active:
            for column in (c for c in used if block.left <= c <= block.right):
                cells[column] = MergedNumber(value) if isinstance(value, float) else value
        yield Row(row.number, cells)
