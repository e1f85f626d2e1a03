"""Tables as Markdown and as LaTeX."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from importlib.resources import files

from lrp_aaa.render.table import TextRow, TextTable
from lrp_aaa.render.text import latex, markdown

_LINES_A_PAGE = 30
_LINE_LENGTH = 110
_NAME_LENGTH = 45  # a longer name is wrapped, or it would shrink its whole table
_CODE_POINT_LENGTH = 6  # letters, for a character that pdfLaTeX lacks


def markdown_document(headlines: Iterable[str], tables: Iterable[TextTable]) -> str:
    """Return the headlines as a list, and then a section for each table."""
    summary = "\n".join(f"- {markdown(line)}" for line in headlines)
    return "\n\n".join(["# Results", summary, *map(_markdown_table, tables)]) + "\n"


def _markdown_table(table: TextTable) -> str:
    lines = [
        [markdown(column.name) for column in table.columns],
        ["---:" if column.numeric else "---" for column in table.columns],
        *(
            [f"**{markdown(c)}**" if row.summary and c else markdown(c) for c in row.cells]
            for row in table.rows
        ),
    ]
    body = "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
    return "\n\n".join([f"## {markdown(table.title)}", body, *map(markdown, table.notes)])


def latex_document(tables: Iterable[TextTable]) -> str:
    """Return a file that compiles alone, and that a paper can also \\input."""
    frame = (files("lrp_aaa.render") / "templates" / "table.tex").read_text("utf-8")
    floats = ("\n".join(_latex_table(page)) for table in tables for page in _pages(table))
    return frame.replace("% TABLES", "\n\n".join(floats))


def _pages(table: TextTable) -> Iterator[TextTable]:
    """Split a long table, since one that is shrunk to the page's width cannot break."""
    pages: list[list[TextRow]] = []
    room = 0
    for row in table.rows:
        lines = 1 + _length(row.cells[0]) // _NAME_LENGTH
        if lines > room:
            pages.append([])
            room = _LINES_A_PAGE
        pages[-1].append(row)
        room -= lines
    for number, rows in enumerate(pages):
        title = f"{table.title} (continued)" if number else table.title
        yield replace(table, title=title, rows=rows)


def _latex_table(table: TextTable) -> Iterator[str]:
    alignment = "".join(_alignment(table, place) for place in range(len(table.columns)))
    yield r"\begin{table}[htbp]\centering\small\setlength{\tabcolsep}{4pt}"
    yield rf"\caption{{{latex(table.title)}}}\smallskip"
    yield rf"\lrpfit{{\begin{{tabular}}{{{alignment}}}"
    yield r"\toprule"
    yield from _latex_groups(table.groups)
    yield _latex_row(latex(column.heading) for column in table.columns)
    yield from _latex_body(table.rows)
    yield r"\bottomrule"
    yield r"\end{tabular}}"
    if table.notes:
        notes = latex(" ".join(table.notes))
        yield rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {notes}}}"
    yield r"\end{table}\lrpflush"


def _alignment(table: TextTable, place: int) -> str:
    if table.columns[place].numeric:
        return "r"
    longest = max(_length(row.cells[place]) for row in table.rows)
    if place == len(table.columns) - 1:  # parameters, or an error
        return r"p{0.7\linewidth}" if longest > _LINE_LENGTH else "l"
    return r"p{0.3\linewidth}" if longest > _NAME_LENGTH else "l"


def _length(text: str) -> int:
    return len(text) + (_CODE_POINT_LENGTH - 1) * latex(text).count(r"\lrpchar")


def _latex_groups(groups: Sequence[tuple[str, int]]) -> Iterator[str]:
    if groups:
        yield _latex_row(_latex_group(name, span) for name, span in groups)
    first = 1
    for name, span in groups:
        if name:
            yield rf"\cmidrule(lr){{{first}-{first + span - 1}}}"
        first += span


def _latex_group(name: str, span: int) -> str:
    """Put what is in brackets on a second line, to keep the columns narrow."""
    lines = latex(name).replace(" (", r"\\(", 1)
    return rf"\multicolumn{{{span}}}{{c}}{{\shortstack{{{lines}}}}}"


def _latex_body(rows: Sequence[TextRow]) -> Iterator[str]:
    for number, row in enumerate(rows):
        if number == 0 or rows[number - 1].summary:
            yield r"\midrule"
        yield _latex_row(
            rf"\textbf{{{latex(cell)}}}" if row.summary and cell else latex(cell)
            for cell in row.cells
        )


def _latex_row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"
