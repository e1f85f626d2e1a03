"""Lay a `TextTable` out in the terminal, so that it fits the window and loses nothing.

The first of these that fits is used:

1. Each row on one line.
2. Headings and text folded over several lines. Numbers are never folded.
3. The table split into parts by its columns, each part repeating the key columns.
4. Each row as a list of headings and values.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rich import table as rich
from rich.cells import cell_len
from rich.text import Text

from lrp_aaa.displays.console import fold, out, printable
from lrp_aaa.render.numbers import NOTHING
from lrp_aaa.render.table import TextTable

_GAP = "  "
_NARROWEST_TEXT = 12
_NARROWEST_LIST = 24  # for text so long that a narrower column would take many lines
_NUMBER = re.compile(r"-?[\d,]+(\.\d+)?")


@dataclass(frozen=True)
class _Column:
    heading: str
    cells: list[str]
    numeric: bool

    @property
    def body_width(self) -> int:
        return max(map(cell_len, self.cells), default=0)

    @property
    def least_width(self) -> int:
        """The width of its numbers or of folded text, and of the heading's longest word."""
        text = _NARROWEST_LIST if self.body_width > 2 * _NARROWEST_LIST else _NARROWEST_TEXT
        body = self.body_width if self.numeric else min(self.body_width, text)
        word = max(map(cell_len, self.heading.split(" ")))
        return max(body, min(word, _NARROWEST_LIST), 1)


def show_table(table: TextTable) -> None:
    """Print a table, and before one that has a title an empty line."""
    for line in table_lines(table, out.width):
        out.print(line)


def table_lines(table: TextTable, width: int) -> Iterator[Text]:
    """Give the title, the rows and the notes, in lines of at most `width` cells."""
    if table.title:
        yield Text()
        yield from (Text(line, "bold") for line in fold(printable(table.title), width))
    columns = [
        _column(column.name, [row.cells[place] for row in table.rows], column.numeric)
        for place, column in enumerate(table.columns)
    ]
    styles = ["bold" if row.summary else "" for row in table.rows]
    parts = _split(columns, table.keys, width)
    if all(_fits(part, width) for part in parts):
        for part in parts:
            yield from [] if part is parts[0] else [Text()]
            yield from _side_by_side(part, styles, width)
    else:
        yield from _stacked(columns, styles, width)
    for note in table.notes:
        yield from (Text(line, "dim") for line in fold(printable(note), width))


def _column(heading: str, cells: list[str], numeric: bool) -> _Column:
    """Make cells printable, and line plain numbers up at their decimal points."""
    cells = ["-" if cell == NOTHING else printable(cell).strip() for cell in cells]
    if numeric:
        matches = list(map(_NUMBER.fullmatch, cells))
        decimals = [len(match[1] or "") if match else None for match in matches]
        most = max(filter(None, decimals), default=0)
        cells = [
            cell if own is None else cell + " " * (most - own)
            for cell, own in zip(cells, decimals, strict=True)
        ]
    return _Column(printable(heading).strip(), cells, numeric)


def _fits(columns: Sequence[_Column], width: int) -> bool:
    return sum(column.least_width + len(_GAP) for column in columns) - len(_GAP) <= width


def _split(columns: list[_Column], keys: int, width: int) -> list[list[_Column]]:
    """Fill each part with as many columns as fit beside the keys, and with at least one."""
    parts = [columns[: keys + 1]]
    for column in columns[keys + 1 :]:
        if _fits([*parts[-1], column], width):
            parts[-1].append(column)
        else:
            parts.append([*columns[:keys], column])
    return parts


def _widths(columns: Sequence[_Column], width: int) -> list[int]:
    """Share out the spare cells: to text first, the narrowest first, and then to headings."""
    widths = [column.least_width for column in columns]
    spare = width - sum(widths) - len(_GAP) * (len(columns) - 1)
    for wanted in [c.body_width for c in columns], [cell_len(c.heading) for c in columns]:
        while spare and (short := [i for i, own in enumerate(widths) if own < wanted[i]]):
            widths[min(short, key=widths.__getitem__)] += 1
            spare -= 1
    return widths


def _side_by_side(columns: Sequence[_Column], styles: list[str], width: int) -> Iterator[Text]:
    grid = rich.Table(box=None, pad_edge=False, header_style="cyan")
    grid.show_header = any(column.heading for column in columns)
    cells = []
    for column, own in zip(columns, _widths(columns, width), strict=True):
        heading = Text(column.heading, justify="right" if column.numeric else "left")
        grid.add_column(heading, width=own, overflow="fold")
        # Numbers are padded here, since rich would strip the spaces that line their points up.
        padded = (" " * (own - cell_len(cell)) * column.numeric + cell for cell in column.cells)
        cells.append([Text("\n".join(fold(cell, own))) for cell in padded])
    for style, row in zip(styles, zip(*cells, strict=True), strict=True):
        grid.add_row(*row, style=style)
    for segments in out.render_lines(grid, out.options.update_width(width), pad=False):
        line = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
        line.rstrip()
        yield line


def _stacked(columns: Sequence[_Column], styles: list[str], width: int) -> Iterator[Text]:
    for row, style in enumerate(styles):
        yield from [Text()] * (row > 0)
        for column in columns:
            entry = f"{column.heading}: {column.cells[row]}".removeprefix(": ")
            yield from (Text(line, style) for line in fold(entry, width, _GAP))
