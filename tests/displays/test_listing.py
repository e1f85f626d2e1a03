from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from lrp_aaa.displays import console
from lrp_aaa.displays.console import fold
from lrp_aaa.displays.listing import table_lines
from lrp_aaa.render.table import Column, TextRow, TextTable, table_of

WORDS = st.text("abW東京é/>=' ", max_size=90)
NUMBERS = st.floats(0, 1e12).map("{:.2f}".format)
ROUTES = [
    {"Route": 1, "Depot": "North yard", "Cost": "1052.97", "Customers": "Soure > Leiria > Tomar"},
    {"Route": 2, "Depot": "東京", "Cost": "980", "Customers": None},
]


def lines_of(table, width):
    return [line.plain for line in table_lines(table, width)]


@st.composite
def tables(draw):
    columns = draw(st.lists(st.builds(Column, WORDS, numeric=st.booleans()), min_size=1))
    row = st.tuples(*(NUMBERS if column.numeric else WORDS for column in columns))
    rows = [TextRow(list(cells)) for cells in draw(st.lists(row, max_size=3))]
    return TextTable(draw(WORDS), columns, rows, [draw(WORDS)], keys=draw(st.integers(1, 2)))


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(tables(), st.integers(20, 120))
def test_any_table_fits_any_window_and_loses_nothing(table, width):
    lines = lines_of(table, width)
    assert max(map(cell_len, lines)) <= width
    cells = [cell for row in table.rows for cell in row.cells]
    written = "".join([table.title, *table.notes, *cells]).replace(" ", "")
    assert not Counter(written) - Counter("".join(lines))
    assert {cell for cell in cells if "." in cell} <= set(" ".join(lines).split())


@pytest.mark.parametrize(
    ("width", "expected"),
    [
        (
            80,
            """
            Route  Depot          Cost  Customers
                1  North yard  1052.97  Soure > Leiria > Tomar
                2  東京         980     -
            """,
        ),
        (
            44,
            """
            Route  Depot          Cost  Customers
                1  North yard  1052.97  Soure > Leiria >
                                        Tomar
                2  東京         980     -
            """,
        ),
        (
            30,
            """
            Route  Depot          Cost
                1  North yard  1052.97
                2  東京         980

            Route  Customers
                1  Soure > Leiria > Tomar
                2  -
            """,
        ),
        (
            18,
            """
            Route: 1
            Depot: North yard
            Cost: 1052.97
            Customers: Soure >
              Leiria > Tomar

            Route: 2
            Depot: 東京
            Cost: 980
            Customers: -
            """,
        ),
    ],
)
def test_a_table_is_folded_then_split_then_stacked(width, expected):
    table = table_of("", ROUTES, text=["Depot", "Customers"])
    assert lines_of(table, width) == [line[12:] for line in expected.splitlines()[1:-1]]


def test_an_optional_column_with_no_value_is_left_out():
    table = table_of("", [{"Cost": None, "Gap": None, "Time": 0}], optional=["Gap", "Time"])
    assert [column.heading for column in table.columns] == ["Cost", "Time"]


def test_a_field_stays_with_its_header():
    assert fold("from a.csv: id = 'Shop name'", 20, "  ") == ["from a.csv:", "  id = 'Shop name'"]
    assert fold("Soure > Leiria > Tomar", 15) == ["Soure >", "Leiria > Tomar"]


def test_paths_and_commands_stay_in_one_piece(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    for stream in (console.out, console.err):
        monkeypatch.setattr(stream, "_width", 30)
    path = "outputs/a-folder-whose-name-is-longer-than-the-window"
    console.show(f"See {path} for more")
    console.show_verbatim("Results are in", f"my {path}")
    console.advise(f"  lrp-aaa resume {path} --workers 2")
    shown = capsys.readouterr()
    assert shown.out.splitlines() == ["See", path, "for more", "Results are in", f"  my {path}"]
    assert shown.err == f"  lrp-aaa resume {path} --workers 2\n"


def test_a_warning_is_one_line_in_a_log_and_folded_on_a_terminal(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    console.warn("word " * 30)
    monkeypatch.setattr(console.err, "_force_terminal", True)
    console.warn("word " * 30)
    assert list(map(len, capsys.readouterr().err.splitlines())) == [158, 78, 76, 6]
