import string
from html import escape

import pytest
from markdown_it import MarkdownIt

from lrp_aaa.problem.words import visible
from lrp_aaa.render.numbers import cost_text, fixed
from lrp_aaa.render.table import Column, TextRow, TextTable
from lrp_aaa.render.text import latex
from lrp_aaa.render.typesetting import latex_document, markdown_document
from tests.analysis.samples import ODD_CUSTOMERS, ODD_DEPOTS, compile_latex

NAMES = [
    *ODD_CUSTOMERS,
    *ODD_DEPOTS,
    *("a|b", r"a\|b", "*star*", "`code`", "[x](y)", "&amp;", "~~no~~", r"\input{x}", "^^M"),
    *("São João", "Łódź", "Þórshöfn", "Việt", "Москва", "🚚", "two\nlines", "\x1b[31m", "\udcff"),
    *string.punctuation,
    string.punctuation,
]
TABLE = TextTable(
    "50% of <names>",
    [Column("Name", numeric=False), Column("#1", "A&B")],
    [TextRow([name, "1"]) for name in NAMES],
    ["† $note_"],
)


def test_names_come_back_from_markdown_as_they_were():
    page = MarkdownIt().enable(["table", "strikethrough"]).render(markdown_document([], [TABLE]))
    for name in NAMES:
        assert f"<td>{escape(visible(name)).replace('&#x27;', chr(39))}</td>" in page


def test_latex_compiles_alone_and_inside_a_paper(tmp_path):
    (tmp_path / "table.tex").write_text(latex_document([TABLE]), "utf-8")
    assert "too large" not in compile_latex(tmp_path / "table.tex")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,graphicx}"
        r"\begin{document}\input{table}\typeout{the paper goes on}\end{document}"
    )
    assert "the paper goes on" in compile_latex(tmp_path / "paper.tex")


def test_a_very_long_error_is_wrapped(tmp_path):
    table = TextTable(
        "Failed", [Column("Status", numeric=False)], [TextRow(["out of memory; " * 400])]
    )
    (tmp_path / "table.tex").write_text(latex_document([table]), "utf-8")
    assert "Overfull \\hbox" not in compile_latex(tmp_path / "table.tex")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A&B_50%", r"A\&B\_50\%"),
        ("São", r"S\~{a}o"),
        ("a--b", "a-{}-b"),
        ("[1]", "{[}1{]}"),
        ("東", r"\lrpchar{東}{[U+6771]}"),
    ],
)
def test_latex_escapes(text, expected):
    assert latex(text) == expected


def test_numbers_are_written_as_in_the_literature():
    assert [cost_text(c) for c in (54793.0, 424.899, 0.012345)] == ["54793", "424.90", "0.01235"]
    assert fixed(-0.001) == "0.00"


def test_long_names_in_another_script_are_wrapped_and_still_fit_their_pages(tmp_path):
    columns = [Column("Name", numeric=False), Column("Cost")]
    rows = [
        TextRow([f"Распределительный центр Северо-Западного округа {n}", "1"]) for n in range(30)
    ]
    text = latex_document([TextTable("Results", columns, rows)])
    (tmp_path / "table.tex").write_text(text, "utf-8")
    log = compile_latex(tmp_path / "table.tex")
    assert r"{p{0.3\linewidth}r}" in text and "Overfull" not in log and "too large" not in log
