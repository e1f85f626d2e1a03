"""Plans by day in every file, and back."""

import datetime
import io
import json
from dataclasses import replace

import openpyxl
import pytest

from lrp_aaa import InputError, Instance, Orders, Route, Solution, VehicleType, check
from lrp_aaa.formats.solutions.days import brief_violations
from lrp_aaa.formats.solutions.files import plan_files, read_solution
from tests.analysis.weeks import FIRST, LARGE, SECOND, WEEK, week
from tests.formats.solutions.test_workbook import records

FILES = ["solution.json", "routes.csv", "routes.xlsx"]


def read(tmp_path, data, instance):
    (tmp_path / "plan").write_bytes(data)
    return read_solution(tmp_path / "plan", instance)


def sheet(*days):
    first, second = days
    rows = [(1, LARGE, "A", first), (1, LARGE, "A", second), (1, LARGE, "C", first)]
    rows += [(2, "at D", "D", second), (2, "at D", "E", second)]
    return [("route", "depot", "customer", "day"), *rows]


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


@pytest.mark.parametrize("name", FILES)
def test_each_file_reads_back_and_needs_the_flag(tmp_path, name):
    data = plan_files(week(), WEEK, {})[name]
    assert read(tmp_path, data, week()) == WEEK
    with pytest.raises(InputError, match=f"customer A on {FIRST} and on {SECOND}; give --by-day"):
        read(tmp_path, data, week().on(FIRST))


def test_the_json_has_each_day_and_no_infinite_price():
    document = json.loads(plan_files(week(), WEEK, {})["solution.json"], parse_constant=pytest.fail)
    assert (document["cost"], document["skipped"]) == (3215, ["B"])
    assert [(day["day"], day["cost"], day["skip_costs"]) for day in document["days"]] == [
        *((FIRST, 3430, {"B": 30}), (SECOND, 3000, {}))
    ]
    assert [(r["day"], r["route"]) for r in document["routes"]] == [
        *((FIRST, 1), (SECOND, 1), (SECOND, 2))
    ]


def test_the_workbook_has_the_days_the_peaks_and_no_unused_sizes_or_new_sites():
    book = openpyxl.load_workbook(io.BytesIO(plan_files(week(), WEEK, {})["routes.xlsx"]))
    summary, depots = dict(book["summary"].values), records(book["depots"])
    assert (summary["Total cost a day (EUR)"], summary["Routes a day"]) == (3215, 1.5)
    assert (summary["The heaviest day"], summary["Routes on the heaviest day"]) == (SECOND, 2)
    assert summary["Skip cost"] == "Given for 1 of the 6 orders"
    days = [(d["total cost (EUR)"], d["vehicles"], d["load: at D"]) for d in records(book["days"])]
    assert days == [(3430, 1, 0), (3000, 2, 2300)]
    assert [one["depot"] for one in depots] == [LARGE, "South (small)", "South (large)", "at D"]
    assert list(depots[0].values())[-3:] == [3000, 75, FIRST]
    assert depots[0]["capacity used (%)"] == 56.25
    assert records(book["skipped"]) == [
        {"customer": "B", "demand": 10, "skip cost (EUR)": 30, "day": FIRST}
    ]
    assert [row["could lie"] for row in records(book["new sites"])[:2]] == ["at D", "at E"]


def test_geojson_has_each_days_own_demands():
    instance = week(metric="great_circle")
    features = json.loads(plan_files(instance, WEEK, {})["routes.geojson"])["features"]
    facts = [feature["properties"] for feature in features]
    assert [(f["day"], f["demand"]) for f in facts if f.get("id") == "A"] == [
        *((FIRST, 1000), (SECOND, 1500))
    ]
    assert sum(one["kind"] == "depot" for one in facts) == 4


@pytest.mark.parametrize(
    "days", [("02/03/2026", "04/03/2026"), ("3/2/2026", "3/4/2026"), (46083, "4 March 2026")]
)
def test_dates_are_found_again_as_a_spreadsheet_spells_them(tmp_path, days):
    assert read(tmp_path, as_csv(sheet(*days)), week()) == WEEK


def test_a_workbooks_date_cells_are_days(tmp_path):
    book = openpyxl.Workbook()
    for row in sheet(datetime.date(2026, 3, 2), datetime.datetime(2026, 3, 4)):
        book.active.append(row)
    book.save(tmp_path / "plan.xlsx")
    assert read_solution(tmp_path / "plan.xlsx", week()) == WEEK


def test_a_day_that_is_unknown_or_in_doubt_is_not_guessed(tmp_path):
    plan = read(tmp_path, as_csv(sheet("02/03/2026", "05/03/2026")), week())
    assert "2 routes have the day 05/03/2026, which has no orders" in check(week(), plan).violations
    both = week(orders=Orders(["2026-02-03", "2026-03-02"], [0, 1], [0, 0], [1, 1]))
    plan = read(tmp_path, as_csv(sheet("02/03/2026", "03/02/2026")), both)
    assert plan.routes[0].day == "02/03/2026"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (as_csv(sheet(FIRST, "")), "row 3: customer A has no day"),
        (b"route,depot,customer\n1,North,A", "in a column 'day'"),
        (b"Route #1: 1 2\nCost 5", "holds no days"),
    ],
)
def test_a_file_without_days_is_refused(tmp_path, data, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, data, week())


def test_a_day_that_is_only_a_remark_is_still_ignored(tmp_path):
    rows = [("route", "depot", "customer", "day"), (1, LARGE, "A", "Mon"), (1, LARGE, "C", "Tue")]
    assert read(tmp_path, as_csv(rows), week().on(FIRST)) == WEEK.by_day()[FIRST]


def test_days_without_routes_take_one_line():
    plan = Solution([WEEK.routes[0], replace(WEEK.routes[1], depot="East")])
    assert brief_violations(check(week(), plan)) == [
        f"there are no routes on 1 of the 2 days: {SECOND}",
        f"on {SECOND}, route 1 leaves from depot East, which is not in the instance",
    ]


@pytest.mark.parametrize("name", FILES)
def test_any_id_reads_back(tmp_path, name):
    ids = ["a\x01x", "a\x02x", "t\tab", "line\nbreak", "r\rx", " lead", "a_x000A_b", "<&>", "=1"]
    instance = Instance(
        customer_ids=ids,
        customer_positions=[(n, 1) for n in range(len(ids))],
        depot_ids=ids,
        depot_positions=[(n, 0) for n in range(len(ids))],
        vehicle_types=[VehicleType(one, 5) for one in ids],
        orders=Orders(ids, range(len(ids)), range(len(ids)), [1] * len(ids)),
        source_format="tables",
    )
    plan = Solution([Route(one, [one], one, day=one) for one in ids])
    assert read(tmp_path, plan_files(instance, plan, {})[name], instance) == plan
