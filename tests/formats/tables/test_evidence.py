"""Nothing is done on weak evidence, and nothing that may matter is left out in silence."""

import math
import re

import pytest
from openpyxl import Workbook

from lrp_aaa import InputError
from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.loading import load_instance
from lrp_aaa.loading.survey import advice_in
from tests.formats.tables.sketches import (
    IDS,
    PLAIN,
    SHOPS,
    VEHICLE,
    options_of,
    read_sketch,
    square,
    with_column,
)

LOCATIONS = """Location ID,Name,Address,Latitude (y),Longitude (x),Time window start,
    Time window end,Must be visited?,Service time,Pickup amount,Delivery amount,Profit"""
VEHICLES = """Starting depot,Vehicle type,Capacity,Fixed cost per trip,Cost per unit distance,
    Duration multiplier,Distance limit,Work start time,Driving time limit,Working time limit,
    Return depot,Number of vehicles"""
FLEET = PLAIN | {"vehicles": "id,capacity,fixed cost|van,45,10|truck,90,20"}


def added(role, header, *cells, to=FLEET):
    return to | {role: with_column(to[role], header, *cells)}


def advised(message):
    """Return the flags of a message's first advice."""
    flags = {"columns": "--column", "tables": "--table", "units": "--unit", "only": "--only"}
    return " ".join(f'{flags[kind]} "{key}={value}"' for kind, key, value in advice_in(message)[0])


@pytest.mark.parametrize(
    ("role", "header", "cells", "content"),
    [
        ("depots", "Zork", ("500", "100"), "numbers"),
        ("depots", "Zork", ("2027-01-31", "2029-06-30"), "dates"),
        ("depots", "Coste/m²", ("5", "6"), "numbers"),
        ("depots", "Zork", ("yes", "no"), "yes and no"),
        ("depots", "Zork", ("closed", "thriving"), "statuses"),
        ("customers", "Zork", ("07:00", "09:30"), "times"),
        ("customers", "Zork", ("€12.50", "€8"), "numbers"),
        ("customers", "Tail lift", ("Y", "N"), "yes and no"),
        ("vehicles", "Height", ("2", "4"), "numbers"),
        ("customers", "Zork", ("Ann Lee", "Bo Rey"), None),
        ("customers", "Zork", ("12 High Street", "3 Mill Lane"), None),
        ("customers", "Zork", ("01632960001", "01632960002"), None),
        ("depots", "Postcode", ("9490", "9494"), None),
        ("customers", "Delivery date", ("2026-03-09",), None),
    ],
)
def test_an_unused_column_is_judged_by_its_cells(tmp_path, role, header, cells, content):
    files = added(role, header, *cells)
    start = f"the plan takes no account of '{header}' in {role}.csv ({content})"
    warnings = read_sketch(tmp_path, files, "").warnings
    assert [warning.split(";")[0] for warning in warnings] == [start] * bool(content)
    assert not read_sketch(tmp_path, files, f"--column 'unused={header}'").warnings


def test_costs_add_up_as_the_warning_advises_each_in_its_own_period(tmp_path):
    depots = "id,x,y,capacity,Rent per year,Staff per month|D1,46,57,90,2400,10|D2,47,46,80,480,40"
    files = FLEET | {"depots": depots}
    [warning] = read_sketch(tmp_path, files, "--days-per-year 240").warnings
    summed = read_sketch(tmp_path, files, f"--days-per-year 240 {advised(warning)}")
    assert (summed.opening_costs.tolist(), summed.warnings) == ([10.5, 4], ())
    with pytest.raises(InputError, match="per year and 'Staff per month' is per month"):
        read_sketch(tmp_path, files, advised(warning))


@pytest.mark.parametrize("header", ["Staff", "Energy (€)"])
def test_a_further_cost_is_named_as_one_where_there_is_no_capacity(tmp_path, header):
    files = FLEET | {"depots": f"id,x,y,Rent,{header}|D1,46,57,90,10"}
    [warning] = read_sketch(tmp_path, files, "").warnings
    assert advice_in(warning)[-1] == [("columns", "opening_cost", f"Rent+{header}")]


@pytest.mark.parametrize(
    ("files", "flags", "cause"),
    [
        ({"a": "k,l,m,n|C,1,2,3", "b": "o,p,q|D,0,0"}, "", "--table customers=FILE"),
        (
            {"a": "k,l,m,n|C,1,2,3", "b": "o,p,q|D,0,0"},
            "--table customers=a.csv --table depots=b.csv",
            "--column demand=HEADER",
        ),
        (PLAIN | {"depots": "o,p|D1,90|D2,80", "distances": square()}, "", "capacity=HEADER"),
    ],
)
def test_a_table_with_no_known_header_is_asked_about(tmp_path, files, flags, cause):
    with pytest.raises(InputError, match=cause):
        read_sketch(tmp_path, files, f"{VEHICLE} {flags}")


def test_yes_and_no_are_no_ids_though_another_table_has_them_too(tmp_path):
    files = added("depots", "Zork", "yes", "no", to=added("vehicles", "Blip", "no", "yes"))
    assert read_sketch(tmp_path, files, "").depot_ids == ("D1", "D2")


def test_demands_of_one_kind_and_durations_add_up(tmp_path):
    customers = "id,x,y,dry (kg),cold (t),park (s),carry|C1,1,2,10,0.002,90,3"
    flags = "--speed 60 --column demand=dry+cold --column service_time=park+carry"
    instance = read_sketch(tmp_path, FLEET | {"customers": customers}, flags)
    assert (instance.demands.tolist(), instance.service_times.tolist()) == ([12], [4.5])


@pytest.mark.parametrize(
    ("header", "cells", "must_open", "closed"),
    [
        ("Status", ("Must stay open", "temporarily closed"), ("D1",), ("D2",)),
        ("Situação", ("Inativo", "Ativo"), (), ("D1",)),
        ("is_active", ("1", "0"), (), ("D2",)),
        ("Mandatory", ("", "x"), ("D2",), ()),
        ("Closed?", ("TRUE", "FALSE"), (), ("D1",)),
        ("State", ("Ohio", "Iowa"), (), ()),
    ],
)
def test_a_depots_status(tmp_path, header, cells, must_open, closed):
    instance = read_sketch(tmp_path, added("depots", header, *cells), "")
    assert (instance.must_open, instance.closed, instance.warnings) == (must_open, closed, ())


@pytest.mark.parametrize(
    ("header", "cells", "flags"),
    [
        ("status", ("active", "may close"), ""),
        ("status", ("1", "0"), ""),
        ("active", ("x", ""), ""),
        ("status", ("active", "inactive"), VEHICLE),
    ],
)
def test_a_status_that_is_not_acted_on_gets_a_warning(tmp_path, header, cells, flags):
    instance = read_sketch(tmp_path, added("depots", header, *cells), flags)
    assert not instance.closed
    assert any(f"'{header}'" in warning for warning in instance.warnings)


def test_flags_add_to_the_statuses_and_overrule_them(tmp_path):
    read_sketch(tmp_path, added("depots", "status", "inactive", "active"), "")
    for depot, closed in ("D2", ("D1",)), ("D1", ()):
        instance = load_instance(tmp_path, ReadOptions.of(must_open=[depot])).instance
        assert (instance.must_open, instance.closed) == ((depot,), closed)


@pytest.mark.parametrize(
    ("vehicles", "counts"),
    [
        ("plate,capacity,Status|A,45,in use|B,45,Off the road|C,45,active", [2, 0]),
        ("type,count,capacity,available|van,3,45,yes|truck,2,90,no", [3, 0]),
        ("Vehicle No,Code,capacity|1,K41-207,45|2,M18-993,46|1,P07-415,47", [1, 1, 1]),
        ("name,Number,capacity|Ann,1,45|Bo,2,46|Cy,3,47", [1, 1, 1]),
        ("type,capacity,Number of vehicles|van,45,1|truck,90,2|bike,9,3", [1, 2, 3]),
        ("type,capacity,vehicle number|van,45,5|truck,90,2", [5, 2]),
    ],
)
def test_how_many_vehicles_there_are(tmp_path, vehicles, counts):
    instance = read_sketch(tmp_path, PLAIN | {"vehicles": vehicles}, "")
    assert [kind.count for kind in instance.vehicle_types] == counts


def test_only_keeps_rows_and_their_numbers(tmp_path):
    files = FLEET | {"customers": "x,y,demand,Region|1,1,1,N|2,2,2,S|3,3,3,E|4,4,4,N"}
    files = added("depots", "Region", "all", to=files)
    instance = read_sketch(tmp_path, files, "--only region=n --only region=E")
    assert (instance.customer_ids, instance.n_depots) == (("1", "3", "4"), 2)
    for flag, cause in ("Region=W", "never 'W', but 'N', 'S', 'E'"), ("Zone=N", "no table of"):
        with pytest.raises(InputError, match=cause):
            read_sketch(tmp_path, files, f"--only {flag}")


def test_only_tells_depots_from_customers_by_any_words(tmp_path):
    files = {"all": "id,x,y,demand,kind|D,0,0,,H|A,1,1,5,K|B,2,2,6,K"}
    flags = "--table customers=all.csv --table depots=all.csv --only depots.kind=H"
    instance = read_sketch(tmp_path, files, f"{VEHICLE} {flags} --only customers.kind=K")
    assert (instance.depot_ids, instance.customer_ids) == (("D",), ("A", "B"))


def test_cancelled_orders_are_left_out_as_the_warning_advises(tmp_path):
    files = added("customers", "state", "new", "cancelled", "packed", "new")
    [warning] = read_sketch(tmp_path, files, "").warnings
    instance = read_sketch(tmp_path, files, advised(warning))
    assert (instance.customer_ids, instance.warnings) == (("C1", "C3", "C4"), ())


@pytest.mark.parametrize(
    ("customers", "ids"),
    [
        ("Zork,x,y,demand|71,1,1,5|9,2,2,6", ("71", "9")),
        ("x,y,demand,Street,Zork|1,1,5,High St,Ann|2,2,6,Mill Lane,Bo", ("Ann", "Bo")),
        ("x,y,demand,Zork|1,1,5,7103|2,2,6,7101", ("7103", "7101")),
        ("x,y,demand,Zork,Notes|1,1,5,15,ring|2,2,6,20,knock", ("1", "2")),
        (",x,y,demand|0,1,1,5|1,2,2,6", ("1", "2")),
    ],
)
def test_a_column_of_unique_names_or_codes_is_the_id(tmp_path, customers, ids):
    assert read_sketch(tmp_path, PLAIN | {"customers": customers}).customer_ids == ids


def test_depots_that_go_by_their_numbers_keep_them(tmp_path):
    files = PLAIN | {"depots": "Zork,x,y|Ash,1,1|Elm,2,2", "vehicles": "id,capacity,depot|van,45,2"}
    assert read_sketch(tmp_path, files, "").depot_ids == ("1", "2")


def test_an_orders_number_is_no_site(tmp_path):
    files = {
        "places": "id,type|1,depot|2,depot|3,shop|4,shop|5,shop|6,shop",
        "distances": square(list("123456")),
        "demands": "id,site,weight|1,5,7|2,3,10|3,5,2",
    }
    instance = read_sketch(tmp_path, files)
    assert (instance.customer_ids, instance.demands.tolist()) == (("5", "3"), [9, 10])
    for doubtful in "id,site,weight|3,5,7|4,3,10", "id,Zork,weight|1,5,7|2,3,10":
        files["demands"] = doubtful
        with pytest.raises(InputError, match="' or 'id' may name the sites") as refusal:
            read_sketch(tmp_path, files)
        flags = f"{VEHICLE} {advised(str(refusal.value))}"
        assert read_sketch(tmp_path, files, flags).customer_ids == ("5", "3")


@pytest.mark.parametrize("header", ["hub,store", "origin,destination", "depot,zone"])
def test_a_table_of_lanes_is_joined_to_no_site(tmp_path, header):
    pairs = enumerate((depot, customer) for depot in IDS[:2] for customer in IDS[2:])
    lanes = "|".join(f"{n},{d},{c},road,{n * ('zone' in header) + 1}" for n, (d, c) in pairs)
    files = FLEET | {"tariff": f"id,{header},mode,cost per unit|{lanes}"}
    instance = read_sketch(tmp_path, files, "--table distances=")
    assert not instance.handling_costs.any()
    assert "tariff.csv" in instance.warnings[0]


def test_hours_from_and_to_are_no_lanes(tmp_path):
    hours = "id,from,to|C1,08:00,12:00|C2,08:00,13:00|C3,09:00,12:00|C4,09:00,13:00"
    instance = read_sketch(tmp_path, FLEET | {"hours": hours}, "--speed 60")
    assert instance.customer_latest.tolist() == [720, 780, 720, 780]


def test_a_table_of_plants_is_not_the_depots_and_its_total_is_no_plant(tmp_path):
    instance = read_sketch(tmp_path, FLEET | {"plants": "id,x,y,capacity|P,1,1,9"}, "")
    assert instance.depot_ids == ("D1", "D2")
    assert "no account of plants.csv" in instance.warnings[0]
    plants = "id,x,y,cost per kg per km|P,1,1,0.5|Q,2,2,1|Total,3,3,1.5"
    assert len(read_sketch(tmp_path, FLEET | {"plants": plants}, "").plants) == 2


@pytest.mark.parametrize(
    "files",
    [
        added("depots", "Category", "DC", "Factory"),
        {
            "sites": "id,type,x,y,demand|D1,depot,0,0,|D2,plant,1,1,|C1,customer,2,2,5",
            "vehicles": FLEET["vehicles"],
        },
    ],
)
def test_a_plant_is_no_depot(tmp_path, files):
    instance = read_sketch(tmp_path, files, "")
    assert instance.depot_ids == ("D1",)
    assert "is no candidate depot" in instance.warnings[0]


@pytest.mark.parametrize(
    ("role", "header", "flags"),
    [
        ("depots", "Fee per box", "--column 'handling_cost=Fee per box'"),
        ("depots", "handling cost per pallet", ""),
        ("vehicles", "cost per tonne per km", ""),
    ],
)
def test_a_rate_for_one_thing_is_not_charged_for_another(tmp_path, role, header, flags):
    files = added(role, header, "4") | {"customers": "id,x,y,weight" + SHOPS}
    with pytest.raises(InputError, match=f"'{header}' is a rate for"):
        read_sketch(tmp_path, files, flags)


def test_seconds_are_not_taken_as_minutes(tmp_path):
    timed = added("customers", "latest", "23:00")
    seconds = re.sub(r",([1-9][0-9])\b", r",\g<1>00", square())
    for files, value in (
        (timed | {"times": seconds}, lambda instance: instance.times[0, 3] * 60 / 1300),
        (added("customers", "service", "600", to=timed), lambda i: i.service_times[0] / 10),
    ):
        speed = "--speed 60" * ("times" not in files)
        with pytest.raises(InputError, match="look like seconds") as refusal:
            read_sketch(folder := tmp_path / str(len(speed)), files, speed)
        instance = read_sketch(folder, files, f"{speed} {advised(str(refusal.value))}")
        assert (value(instance), instance.warnings) == (pytest.approx(1), ())


def test_long_drives_that_fit_their_distances_are_minutes(tmp_path):
    far = re.sub(r",([1-9][0-9])\b", r",\g<1>00", square())
    assert read_sketch(tmp_path, FLEET | {"times": far, "distances": far}, "").times[0, 3] == 1300


def test_the_vehicles_starts_are_the_depots(tmp_path):
    vehicles = "name,capacity,home_x,home_y|A,45,0,0|B,50,9,9|C,55,0,0"
    instance = read_sketch(tmp_path, {"customers": PLAIN["customers"], "vehicles": vehicles}, "")
    assert instance.positions[:2].tolist() == [[0, 0], [9, 9]]
    assert [kind.depot for kind in instance.vehicle_types] == ["1", "2", "1"]


def test_the_vrp_spreadsheet_solvers_workbook(tmp_path):
    def location(number, name, mark, demand=0, profit=0):
        service = 10 / 1440 * bool(demand)
        return [number, name, "", 47, 9 + number / 9, 0.25, 0.75, mark, service, 0, demand, profit]

    sheets = {
        "VRP Solver Console": [["Sequence", "Parameter", "Value"], ["1", "Number of depots", 2]],
        "1.Locations": [
            LOCATIONS.split(","),
            location(0, "East", "Starting location"),
            location(1, "West", "Starting location"),
            location(2, "A", "Must be visited", 5, 99),
            location(3, "B", "May be visited", 6, 30),
            location(4, "C", "Don't visit", 7),
        ],
        "3.Vehicles": [
            VEHICLES.split(","),
            ["East", "T1", 20, 5, 2, 1, 560, 1 / 3, 0.375, 0.5, "East", 2],
            [None, "T2", 30, 6, 3, 1.5, 560, 1 / 3, 0.375, 0.5, "West", 1],
            ["West", "T1", 20, 5, 2, 1, 560, 1 / 3, 0.375, 0.5, "West", 0],
        ],
    }
    workbook = Workbook()
    for title, rows in sheets.items():
        list(map(workbook.create_sheet(title).append, rows))
    workbook.save(tmp_path / "vrp.xlsx")
    instance = load_instance(tmp_path / "vrp.xlsx", options_of("--speed 60")).instance
    assert (instance.depot_ids, instance.customer_ids) == (("East", "West"), ("A", "B"))
    assert instance.skip_costs.tolist() == [math.inf, 30]
    assert (instance.service_times.tolist(), instance.customer_latest[0]) == ([10, 10], 1080)
    assert [(k.depot, k.count, k.earliest, k.max_duration) for k in instance.vehicle_types] == [
        (depot, count, 480, 720) for depot, count in (("East", 2), ("East", 1), ("West", 0))
    ]
    for header in "Duration multiplier", "Driving time limit", "Return depot":
        assert header in " ".join(instance.warnings)
