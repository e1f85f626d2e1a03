import datetime
import io
import re
import zipfile

import openpyxl
import pytest

from lrp_aaa.formats.tables.sources import workbook as workbooks
from lrp_aaa.problem.errors import InputError
from tests.formats.tables.sketches import ods, ods_rows

CUSTOMERS = [["id", "x", "y", "demand"], ["A", 1, 2, 10], ["B", 3, 4, 1.125]]
DEPOTS = [["id", "x", "y", "capacity"], ["D", 0, 0, 90]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in ({"Customers": CUSTOMERS, "Depots": DEPOTS} | sheets).items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book, *edits):
    """Return a workbook's bytes, with patterns in its XML replaced as another program would."""
    original, edited = io.BytesIO(), io.BytesIO()
    book.save(original)
    with zipfile.ZipFile(original) as source, zipfile.ZipFile(edited, "w") as target:
        for name in source.namelist():
            xml = source.read(name)
            for pattern, replacement in edits:
                xml = re.sub(pattern, replacement, xml)
            target.writestr(name, xml)
    return edited.getvalue()


@pytest.fixture
def load(tmp_path, read):
    def from_bytes(data):
        (tmp_path / "plan.bin").write_bytes(data)
        return read(tmp_path / "plan.bin")

    return from_bytes


def test_stored_numbers_need_no_decimal_mark_and_ids_are_as_shown(load):
    book = workbook(Customers=[*CUSTOMERS, [7, 0, 0, "2,5"], [8, 0, 0, 0], ["08", 0, 0, 0]])
    book["Customers"]["A4"].number_format = "000"
    instance = load(saved(book)).instance
    assert instance.customer_ids == ("A", "B", "007", "8", "08")
    assert instance.demands.tolist() == [10, 1.125, 2.5, 0, 0]


def test_a_formula_is_read_by_its_saved_value(load):
    book = workbook(Depots=[DEPOTS[0], ["D", 0, 0, "=9*10"]])
    assert load(saved(book, (rb"<v ?/>", b"<v>90</v>"))).instance.depot_capacities.tolist() == [90]


@pytest.mark.parametrize("stand_in", [b"<v/>", b"<v>0</v>"])
def test_a_formula_that_was_never_calculated_is_refused(load, stand_in):
    book = workbook(Depots=[["x", "y", "cost"], [0, 0, "=9*10"]])
    with pytest.raises(InputError, match=r"'Depots'.*row 2: .*formula without a saved value"):
        load(saved(book, (rb"<v ?/>", stand_in)))


@pytest.mark.parametrize("value", [datetime.date(2024, 5, 1), True, "#DIV/0!"])
def test_a_date_a_truth_value_or_an_error_is_no_demand(load, value):
    with pytest.raises(InputError, match=r"row 4: the demand of customer C is .* not a number"):
        load(saved(workbook(Customers=[*CUSTOMERS, ["C", 0, 0, value]])))


def test_hidden_sheets_are_ignored_and_hidden_rows_read_and_both_are_mentioned(load):
    book = workbook(Clients=CUSTOMERS[:2])
    with pytest.raises(InputError, match=r"'Customers' .* or in sheet 'Clients'"):
        load(saved(book))
    book["Clients"].sheet_state = "hidden"
    book["Customers"].row_dimensions[3].hidden = True
    source = load(saved(book))
    assert source.instance.customer_ids == ("A", "B")
    assert "ignored hidden sheet 'Clients'" in source.notes[-1]
    assert "hidden or filtered rows" in source.notes[-2]


def test_wrongly_stated_dimensions_lose_no_rows(load):
    data = saved(workbook(), (rb'<dimension ref="[^"]*"', b'<dimension ref="A1:D2"'))
    assert load(data).instance.customer_ids == ("A", "B")


def test_distances_may_be_a_sheet(load):
    rows = [[None, "A", "B", "D"], ["A", 0, 1, 2], ["B", 3, None, 4], ["D", 5, 6, 0]]
    instance = load(saved(workbook(Sheet3=rows))).instance
    assert instance.distances.tolist() == [[0, 5, 6], [2, 0, 1], [4, 3, 0]]


def test_a_folder_may_mix_workbooks_and_text(tables):
    data = saved(workbook(Customers=[], Depots=[], Sheet1=[["x", "y"], [1, 2]]))
    instance = tables({"depots.csv": None, "depots.xlsx": data}).instance
    assert instance.depot_positions.tolist() == [[1, 2]]


def test_a_workbook_that_is_cut_short_is_refused(load):
    with pytest.raises(InputError, match=r"plan\.bin: the workbook is damaged"):
        load(saved(workbook())[:2000])


def test_an_ods_file_with_times_of_day(tmp_path, read):
    customers = [[*CUSTOMERS[0], "latest"], *([*r, datetime.time(9, 30)] for r in CUSTOMERS[1:])]
    sheets = {"Clientes": ods_rows(customers), "Depósitos": ods_rows(DEPOTS)}
    (tmp_path / "plan.ods").write_bytes(ods(sheets))
    instance = read(tmp_path / "plan.ods", speed=60).instance
    assert instance.demands.tolist() == [10, 1.125]
    assert instance.customer_latest.tolist() == [570, 570]


def test_the_faster_reader_of_large_workbooks_reads_the_same(monkeypatch, user_files):
    data = (user_files.parent / "fleet_files" / "time_cells.xlsx").read_bytes()

    def cells():
        sheets = workbooks.workbook_sheets(data, "a.xlsx")
        return [
            (s.title, [(r.number, r.cells[: r.filled[-1] + 1]) for r in s.rows()]) for s in sheets
        ]

    slowly = cells()
    monkeypatch.setattr(workbooks, "LARGE_SHEETS", 0)
    monkeypatch.setattr(workbooks, "_load", None)
    assert cells() == slowly


def test_a_large_workbook_keeps_its_padded_ids_and_its_errors(monkeypatch, tmp_path, read):
    monkeypatch.setattr(workbooks, "LARGE_SHEETS", 0)
    book = workbook(Customers=[CUSTOMERS[0], [7, 1, 2, 10]])
    book["Customers"]["A2"].number_format = "000"
    book.save(tmp_path / "padded.xlsx")
    assert read(tmp_path / "padded.xlsx").instance.customer_ids == ("007",)
    workbook(Customers=[[*CUSTOMERS[0], "latest"], ["A", 1, 2, 3, "#N/A"]]).save(
        tmp_path / "e.xlsx"
    )
    with pytest.raises(InputError, match="#N/A"):
        read(tmp_path / "e.xlsx", speed=60)


def merged_book(rows, *spans):
    book = workbook(Customers=rows)
    for span in spans:
        book["Customers"].merge_cells(span)
    return saved(book)


@pytest.mark.parametrize("large", [2**20, pytest.param(0, marks=pytest.mark.slow)])
def test_merged_cells_hold_for_each_row_and_column(monkeypatch, tmp_path, read, large):
    monkeypatch.setattr(workbooks, "LARGE_SHEETS", large)
    rows = [
        ["Orders for 2026"],
        ["id", None, "x", "y", "demand", "earliest", "latest"],
        [None, None, None, None, "kg"],
        ["A", None, 1, 2, 10, "8:00", "9:00"],
        ["B", None, 3, None, 11],
        ["C", None, 5, 6, 12, "10:00"],
    ]
    spans = ("A1:G1", "A2:B3", "A4:B4", "A5:B5", "A6:B6", "D4:D5", "F4:F5", "G4:G5", "F6:G6")
    (tmp_path / "plan.xlsx").write_bytes(merged_book(rows, *spans))
    instance = read(tmp_path / "plan.xlsx", speed=60).instance
    assert [(c.id, *c.position, c.earliest, c.latest) for c in instance.customers] == [
        ("A", 1, 2, 480, 540),
        ("B", 3, 2, 480, 540),
        ("C", 5, 6, 600, 600),
    ]
    assert "merged" in instance.notes[-1] and "ignored" not in " ".join(instance.notes)


def test_a_merged_demand_may_be_a_total_and_is_refused(load):
    with pytest.raises(InputError, match="row 2: the demand of customer A is in merged cells"):
        load(merged_book(CUSTOMERS, "D2:D3"))


def read_ods(folder, read, first, second):
    """Read two customers whose last cells, of the latest time, are given as XML."""
    rows = [ods_rows([row]) for row in ([*CUSTOMERS[0], "latest"], *CUSTOMERS[1:])]
    end = "</table:table-row>"
    xml = rows[0] + rows[1].replace(end, first + end) + rows[2].replace(end, second + end)
    gap = '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
    (folder / "plan.ods").write_bytes(ods({"Depots": ods_rows(DEPOTS), "Customers": gap + xml}))
    return read(folder / "plan.ods", speed=60).instance


@pytest.mark.slow
@pytest.mark.parametrize("hours", [9, 24, 75])
def test_a_merged_time_in_an_ods_file(tmp_path, read, hours):
    time = f'office:value-type="time" office:time-value="PT{hours:02}H00M00S"'
    first = f'<table:table-cell table:number-rows-spanned="2" {time}/>'
    instance = read_ods(tmp_path, read, first, "<table:covered-table-cell/>")
    assert instance.customer_latest.tolist() == [60 * hours] * 2


@pytest.mark.slow
@pytest.mark.parametrize("stored", ['"string" office:string-value=""', '"float" office:value="0"'])
def test_an_error_in_an_ods_file_is_neither_empty_nor_zero(tmp_path, read, stored):
    kinds = f'xmlns:calcext="calc" office:value-type={stored} calcext:value-type="error"'
    error = f"<table:table-cell {kinds}><text:p>#N/A</text:p></table:table-cell>"
    with pytest.raises(InputError, match="row 5: the latest time of customer B is '#N/A'"):
        read_ods(tmp_path, read, ods_rows([["9:00"]])[17:-18], error)
