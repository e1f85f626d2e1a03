"""Trips, pickups and skipped customers in a plan's files, and back."""

import csv
import io
import json

import openpyxl
import pytest

from lrp_aaa import InputError, Route, Solution
from lrp_aaa.formats.solutions.files import plan_files, read_solution
from tests.problem.worked import DAY, day

NO_ROUTES = Solution(())


@pytest.fixture(scope="module")
def files():
    return plan_files(day(source_format="tables"), DAY, {})


@pytest.fixture
def read_back(tmp_path):
    def load(content):
        (tmp_path / "plan").write_bytes(content)
        return read_solution(tmp_path / "plan", day())

    return load


def sheet(rows):
    """Write rows of "route stop trip customer", in which a dash is an empty cell."""
    lines = (",".join(row.replace("-", "").split(" ")) + ",N,van" for row in rows.split(", "))
    return "\n".join(["Route,Stop,Trip,Customer,Depot,Vehicle", *lines]).encode()


def test_routes_csv_has_each_trip_and_the_load_after_each_stop(files):
    header, *rows = csv.reader(io.StringIO(files["routes.csv"].decode()))
    new = header.index("duration") + 1
    assert [",".join(row[new:]) for row in (header, *rows)] == [
        "pickup,pickup_m3,load_after,load_after_m3,trip,trip_loading,trip_departure,trip_return",
        "7,0,7,0,1,06:52,06:52,07:13",
        "2,3,2,3,2,07:20,07:35,08:05",
    ]
    assert [row[6:8] for row in rows] == [["4", "4"], ["5", "5"]]  # there, and back to the depot


def test_solution_json_has_the_trips_and_the_price_of_each_skipped_customer(files):
    document = json.loads(files["solution.json"])
    assert (document["skipped"], document["skip_costs"]) == (["c"], {"c": 33})
    [route] = document["routes"]
    assert (route["customers"], route["reloads"], route["pickup"]) == (["a", "b"], [1], 9)
    assert [stop["load_after"] for stop in route["stops"]] == [7, 2]
    assert route["trips"][1] == {
        **{"load": 5, "load_m3": 2, "pickup": 2, "pickup_m3": 3, "distance": 10},
        **{"loading": "07:20", "departure": "07:35", "return": "08:05"},
    }


def test_the_workbook_has_a_sheet_of_trips_and_one_of_the_skipped(files):
    book = openpyxl.load_workbook(io.BytesIO(files["routes.xlsx"]))
    trips = {name: own for name, *own in zip(*book["trips"].values, strict=True)}
    assert (trips["trip"], trips["load (kg)"], trips["peak load (kg)"]) == ([1, 2], [4, 5], [7, 5])
    assert trips["loading from"] == [None, "07:20"]
    assert list(book["skipped"].values)[1:] == [("c", 6, 4, 0, 0, 33)]
    assert dict(book["summary"].values)["Cost: skipped"] == 33


def test_geojson_goes_back_to_the_depot_and_has_the_skipped():
    places = {"depot_positions": [(0, 0), (1, 0)], "metric": "great_circle"}
    instance = day(customer_positions=[(0, 0.01), (0.01, 0), (1, 1)], **places)
    route, _, b, c, *_ = json.loads(plan_files(instance, DAY, {})["routes.geojson"])["features"]
    assert route["geometry"]["coordinates"] == [[0, 0], [0, 0.01], [0, 0], [0.01, 0], [0, 0]]
    assert (route["properties"]["reloads"], b["properties"]["trip"]) == ([1], 2)
    assert c["properties"] == {"kind": "skipped", "id": "c", "demand": 6, "skip_cost": 33}


@pytest.mark.parametrize("plan", [DAY, NO_ROUTES])
def test_every_file_reads_back(read_back, plan):
    files = plan_files(day(source_format="tables", skip_costs=1), plan, {})
    assert [read_back(content) for content in files.values()] == [plan] * 3


@pytest.mark.parametrize(
    "rows",
    [
        "1 1 1 a, 1 2 1 b, 1 3 2 c",
        "1 1 1 a, 1 2 1 b, 1 1 2 c",  # each trip counts its own stops
        "1 - 1 a, 1 - - b, 1 - 5 c",  # merged cells, or a row that was put in
        "1 - - a, 1 - 1.0 b, 1 - 2 c",
        "1 3 2 c, 2 1 1 z, 1 2 1 b, 1 1 1 a",  # sorted by another column
        "1 1 2 c, 2 1 1 z, 1 2 1 b, 1 1 1 a",
    ],
)
def test_an_edited_sheet_keeps_its_trips(read_back, rows):
    assert read_back(sheet(rows)).routes[0] == Route("N", "abc", "van", reloads=[2])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1 1 1 a, 1 2 2 b, 1 3 1 c", "row 4: route 1 has trip 1 after trip 2"),
        ("1 1 1 a, 1 2 late b", "row 3: the trip is 'late', not a number"),
        ("1 2 1 a, 1 1 1 b, 1 1 2 c", "not in the order of their stop numbers"),
        ("1 1 1 a, - - - c", "customer c has no route; give it one, or delete the row"),
    ],
)
def test_trips_in_doubt_are_refused(read_back, rows, message):
    with pytest.raises(InputError, match=message):
        read_back(sheet(rows))
