"""A grid of cells, which is all that later steps know of a CSV file or a worksheet."""

import unicodedata
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from lrp_aaa.problem.advice import shell_word
from lrp_aaa.problem.errors import InputError

Cell = str | float
"""Trimmed text, empty for a blank cell, or a number that a workbook stored as one."""

UNCALCULATED = "a formula without a saved value; open the workbook in a spreadsheet and save it"
MAX_SITE_ROWS = 100_000  # beyond which only order lines are read, by `layout/folding.py`
_HEAD_ROWS = 40
_SPACES = " \t\r\n\xa0\u2007\u2009\u200b\u200e\u200f\u202a\u202c\u202f\u3000\ufeff"


class TableError(InputError):
    """A refusal that knows the place of its sheet, and the rows at fault."""

    place = ""
    rows: tuple[int, ...] = ()


class MergedNumber(float):
    """A number that stands in several merged cells, and so may be each one's or their total."""


class Row(NamedTuple):
    """A row that holds something, under the number that a spreadsheet shows for it."""

    number: int
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        """Return one cell; those past the row's end are blank."""
        return self.cells[column] if column < len(self.cells) else ""

    def of(self, columns: Container[int]) -> "Row":
        """Return the row with all other cells blank."""
        return Row(self.number, [c if at in columns else "" for at, c in enumerate(self.cells)])

    @property
    def filled(self) -> list[int]:
        """The columns that are not blank."""
        return [column for column, cell in enumerate(self.cells) if cell != ""]


@dataclass(frozen=True)
class Folded:
    """The order lines of a long sheet that are not among its rows, since they add to one of them.

    Attributes:
        owners: For each such line, the number of that row.
        amounts: For each column of amounts, each such line's cell.
        passed_over: The columns in which the lines may differ from their rows.
    """

    owners: Sequence[int]
    amounts: dict[int, list[Cell]]
    passed_over: list[int]


@dataclass(eq=False)
class Sheet:
    """Rows that are read on demand, so that a table past the limits is refused early."""

    file: str
    title: str
    rows: Callable[[], Iterator[Row]]
    delimiter: str = ""  # a worksheet has none
    hidden: bool = False
    notes: tuple[str, ...] = ()
    alias: str = ""  # a name that says more than the title
    second_choice: bool = False  # in a folder, a table of CSV or xlsx goes before it
    folded: Folded | None = None
    is_reshaped: bool = False  # whether its header is not the file's own, or not its only one

    @property
    def place(self) -> str:
        """What `--table` calls it."""
        return self.file if self.delimiter or not self.title else f"{self.file}:{self.title}"

    @property
    def name(self) -> str:
        """What the sheet's content is guessed from."""
        return self.alias or self.title

    def __str__(self) -> str:
        is_whole = self.delimiter or not self.title
        return self.file if is_whole else f"sheet {self.title!r} of {self.file}"

    @cached_property
    def head(self) -> list[Row]:
        """The first rows, among which the header must be."""
        return list(islice(self.rows(), _HEAD_ROWS))

    @cached_property
    def site_rows(self) -> list[Row]:
        """All rows, for a sheet that is about sites and so cannot be very long."""
        rows = list(self.rows() if self.folded else islice(self.rows(), MAX_SITE_ROWS + 1))
        if len(rows) > MAX_SITE_ROWS and not self.folded:
            raise self.error(
                f"it has more than the limit of {MAX_SITE_ROWS:,} rows; only order lines may be "
                "more, with a column of demands and one of customers (--column customers.id=HEADER)"
            )
        return rows

    def option(self, role: str) -> str:
        """Return the option that gives this sheet a role."""
        return f"--table {shell_word(f'{role}={self.place}')}"

    def error(self, cause: object, row: Row | None = None) -> TableError:
        """Return an error that names this sheet, and perhaps a row."""
        error = TableError(f"{self}{f', row {row.number}' if row and row.number else ''}: {cause}")
        error.place, error.rows = self.place, (row.number,) if row else ()
        return error


def trimmed(text: str) -> str:
    """Take off the outer spaces, visible or not, and give accents and spaces one spelling."""
    return unicodedata.normalize("NFC", text.strip(_SPACES).replace("\xa0", " "))


def text_of(cell: Cell) -> str:
    """Return a cell as an id or a header would show it."""
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if cell.is_integer() else repr(cell)
