import io

import openpyxl
from python_calamine import CalamineWorkbook

from lrp_aaa.formats import xlsx
from lrp_aaa.formats.solutions.files import plan_files, read_solution
from lrp_aaa.problem.facts.records import Depot
from tests.analysis.fleets import FLEET_PLAN, fleet


def workbook(instance):
    return plan_files(instance.replace(source_format="tables"), FLEET_PLAN, {})["routes.xlsx"]


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_sheets_hold_numbers_in_the_inputs_units():
    instance = fleet().replace(depots=[*fleet().depots, Depot("=1+1", (9, 9), 7, capacity=50)])
    book = openpyxl.load_workbook(io.BytesIO(workbook(instance)))
    assert book.sheetnames == ["routes", "summary", "depots", "route totals"]
    summary = dict(book["summary"].values)
    assert (summary["Total cost (EUR)"], summary["Cost: time (EUR)"]) == (402, 80)
    assert summary["Travel times"] == "At 60 km an hour"
    assert summary["Vehicle: <truck>"] == (
        "Each carries 1000 kg and 9 m3; 1 available; 20 EUR per route, 2 EUR per km"
    )
    yard, unused = records(book["depots"])
    assert (yard["open"], yard["load (kg)"], yard["total cost (EUR)"]) == ("yes", 1200, 402)
    assert (unused["open"], unused["capacity (kg)"], unused["total cost (EUR)"]) == ("no", 50, 0)
    assert (book["depots"]["A3"].value, book["depots"]["A3"].data_type) == ("=1+1", "s")
    van, truck = records(book["route totals"])
    assert (van["departure"], van["return"], van["distance (km)"]) == ("07:30", "10:10", 120)
    assert van["cost (EUR)"] + truck["cost (EUR)"] == 302


def test_the_stops_are_read_back_wherever_their_sheet_is_moved(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(workbook(fleet())))
    book.move_sheet("routes", 3)
    book.save(tmp_path / "routes.xlsx")
    assert read_solution(tmp_path / "routes.xlsx", fleet()) == FLEET_PLAN


def test_cells_without_addresses_keep_their_places(monkeypatch):
    monkeypatch.setattr(xlsx, "_ADDRESSED_ROWS", 1)
    rows = [("a", "b", "c"), (None, 1.5, "x"), ("y", None, 2)]
    data = xlsx.workbook_bytes({"sheet": rows})
    assert list(openpyxl.load_workbook(io.BytesIO(data)).active.values) == rows
    cells = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()
    assert [tuple(cell or None for cell in row) for row in cells] == rows
