"""A table of text, which Markdown, LaTeX, HTML and the terminal each lay out in their way."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import groupby

from lrp_aaa.render.numbers import NOTHING


@dataclass(frozen=True)
class Column:
    """A heading, under a wider one that neighbouring columns may share."""

    heading: str
    group: str = ""
    numeric: bool = True
    published: bool = False

    @property
    def name(self) -> str:
        """Both headings, for layouts that have one line for them."""
        return f"{self.group}: {self.heading}" if self.group else self.heading


@dataclass(frozen=True)
class TextRow:
    """Cells of unescaped text. A summary row is set off from the rest."""

    cells: list[str]
    summary: bool = False


@dataclass(frozen=True)
class TextTable:
    """A title, columns, rows, and the notes that explain them.

    The first `keys` columns say which row is which, and are repeated if the table is split.
    """

    title: str
    columns: list[Column]
    rows: list[TextRow]
    notes: list[str] = field(default_factory=list)
    keys: int = 1

    @property
    def groups(self) -> list[tuple[str, int]]:
        """The wider headings, each with the number of columns that it spans; none if unused."""
        spans = [(name, len(list(run))) for name, run in groupby(c.group for c in self.columns)]
        return spans if any(name for name, _ in spans) else []


def text_columns(*headings: str) -> list[Column]:
    """Return columns that hold words, not numbers."""
    return [Column(heading, numeric=False) for heading in headings]


def table_of(
    title: str,
    records: Iterable[Mapping[str, object]],
    *,
    text: Collection[str] = (),
    optional: Collection[str] = (),
    notes: Iterable[str] = (),
    keys: int = 1,
) -> TextTable:
    """Make a table with a row for each record, whose keys are the headings.

    Columns hold numbers, but for those in `text`. A value of None is shown as a dash, and a
    column in `optional` is left out if it has nothing else.
    """
    rows = [{k: NOTHING if v is None else str(v) for k, v in one.items()} for one in records]
    headings = [
        heading
        for heading in (rows[0] if rows else ())
        if heading not in optional or any(row[heading] != NOTHING for row in rows)
    ]
    columns = [Column(heading, numeric=heading not in text) for heading in headings]
    return TextTable(
        title, columns, [TextRow([row[h] for h in headings]) for row in rows], [*notes], keys
    )
