"""Pickups, trips, optional customers, access, and a vehicle's own speed and hours, as columns."""

import re
from math import inf

import pytest

from lrp_aaa.problem.errors import InputError
from tests.formats.tables.sketches import PLAIN, VEHICLE, read_sketch, records, with_column

FLEET = "id,capacity|van,45|truck,90"
BASE = PLAIN | {"vehicles": FLEET}
SPEED = "--speed 60"

# For each field: its table, its cells, the values that they mean, and headers in four languages.
COLUMNS = {
    "pickup": ("customers", "3,,0,4", [3, 0, 0, 4], "pickup,Coleta,Recogida,Collecte"),
    "release": (
        *("customers", "8:00,,9h30,", [480, 0, 570, 0]),
        "release,Liberação,Mercancía lista,Mise à disposition",
    ),
    "skip_cost": (
        *("customers", "30,,12.5,", [30, inf, 12.5, inf]),
        "skip cost,Custo da transportadora,Coste de omisión,Coût de sous-traitance",
    ),
    "allowed_vehicles": (
        *("customers", "van,,Truck,any", [("van",), None, ("truck",), None]),
        "allowed vehicles,Veículos permitidos,Vehículos permitidos,Véhicules autorisés",
    ),
    "allowed_depots": (
        *("customers", "D2,,d1,", [("D2",), None, ("D1",), None]),
        "allowed depots,Depósitos permitidos,Almacenes permitidos,Dépôts autorisés",
    ),
    "max_trips": (
        "vehicles",
        "3,unlimited",
        [3, inf],
        "max trips,Viagens,Viajes por día,Rotations",
    ),
    "reload_time": (
        *("vehicles", "15,", [15, 0]),
        "reload (min),Tempo de recarga,Tiempo entre viajes,Temps de rechargement",
    ),
    "speed": ("vehicles", "70,", [70, None], "speed,Velocidade,Velocidad media,Vitesse"),
    "earliest": (
        *("vehicles", "7:00,", [420, 0]),
        "earliest,Início do turno,Inicio de jornada,Début de service",
    ),
    "latest": (
        "vehicles",
        "16:00,",
        [960, inf],
        "latest,Fim do turno,Fin de jornada,Fin de service",
    ),
}
OF_CUSTOMERS = [field for field, (role, *_) in COLUMNS.items() if role == "customers"]


def having(role, header, cells, files=BASE):
    return files | {role: with_column(files[role], header, *cells.split(","))}


def values(instance, field):
    rows = instance.customers if field in OF_CUSTOMERS else instance.vehicle_types
    return [getattr(row, field) for row in rows]


def said(lines):
    return " ".join(" ".join(lines).split())


@pytest.mark.parametrize(
    ("field", "header"),
    [(field, header) for field, (*_, headers) in COLUMNS.items() for header in headers.split(",")],
)
def test_each_field_is_a_column_that_the_summary_names(tmp_path, field, header):
    role, cells, expected, _ = COLUMNS[field]
    instance = read_sketch(tmp_path, having(role, header, cells), SPEED)
    assert values(instance, field) == expected
    assert header in said(instance.notes) and "ignored" not in said(instance.notes)
    assert len(instance.warnings) == (field == "reload_time")  # which needs trips


@pytest.mark.parametrize("field", COLUMNS)
def test_a_column_is_turned_off_or_chosen_by_its_field(tmp_path, field):
    role, cells, expected, headers = COLUMNS[field]
    plain = read_sketch(tmp_path, BASE, SPEED)
    files = having(role, headers.split(",")[0], cells)
    without = read_sketch(tmp_path, files, f"{SPEED} --column {field}=")
    assert (without.fingerprint, without.warnings) == (plain.fingerprint, ())
    chosen = read_sketch(
        tmp_path, having(role, "zork", cells), f"{SPEED} --column {role}.{field}=zork"
    )
    assert values(chosen, field) == expected


@pytest.mark.parametrize("field", OF_CUSTOMERS)
def test_the_vehicle_capacity_flag_ignores_a_column_with_a_warning(tmp_path, field):
    role, cells, _, headers = COLUMNS[field]
    header = headers.split(",")[0]
    instance = read_sketch(tmp_path / "with", having(role, header, cells, PLAIN))
    assert instance.fingerprint == read_sketch(tmp_path / "plain", PLAIN).fingerprint
    [warning] = instance.warnings
    assert f"the plan ignores '{header}'" in warning


@pytest.mark.parametrize(
    ("role", "header", "cells"),
    [
        ("customers", "Pickup", "yes,no"),
        ("customers", "Returns (kg)", "x,"),
        ("customers", "Release", "2026-03-02"),
        ("customers", "Penalty", "30,12"),
        ("customers", "Empty kegs", "3,1"),
        ("customers", "Price if not served", "30,"),
        ("vehicles", "Multi-trip", "yes,no"),
        ("customers", "Vehicle access", "van only,"),
        ("customers", "Depot", "D1,D2"),
        ("vehicles", "Trips per week", "12,8"),
        ("vehicles", "Loading time", "15,30"),
        ("customers", "Visits per week", "2,1"),
        ("customers", "Second window", "14:00-18:00,"),
        ("customers", "tw2_start", "14:00,"),
        ("customers", "Pickup from", "C2,"),
        ("vehicles", "Lunch break (min)", "45"),
        ("vehicles", "Peak speed", "20"),
    ],
)
def test_a_doubtful_or_unmodelled_column_gets_one_warning_and_no_use(tmp_path, role, header, cells):
    instance = read_sketch(tmp_path, having(role, header, cells), SPEED)
    assert instance.fingerprint == read_sketch(tmp_path, BASE, SPEED).fingerprint
    [warning] = instance.warnings
    assert header in warning
    assert re.search("if it holds the .* give --column|the plan may break it", warning)


@pytest.mark.parametrize(
    ("role", "header", "cells", "message"),
    [
        ("customers", "pickup", "3,-1", "row 3: the pickup of customer C2 is negative"),
        ("customers", "skip cost", "3,ask", "row 3: the skip cost of customer C2 is 'ask'"),
        ("customers", "release", "8:00,soon", "row 3: the release time of customer C2 is 'soon'"),
        ("customers", "allowed depots", "D1; D7", "include 'D7', but the depots are D1, D2"),
        ("customers", "allowed vehicles", "van,none", "C2 include 'none'"),
        ("vehicles", "max trips", "2,0", "row 3: the max trips of vehicle truck is 0"),
        ("vehicles", "max trips", "2.5,1", "not a whole number"),
        ("vehicles", "speed", "50,0", "row 3: the speed of vehicle truck is 0"),
    ],
)
def test_a_faulty_cell_is_named(tmp_path, role, header, cells, message):
    with pytest.raises(InputError, match=message):
        read_sketch(tmp_path, having(role, header, cells), SPEED)


def test_each_load_has_its_pickup_in_the_loads_unit(tmp_path):
    files = PLAIN | {
        "customers": "id,x,y,demand (kg),demand (m3),pickup (l),pickup (t)|C1,1,2,5,1,500,0.02",
        "vehicles": "id,capacity (kg),capacity (m3)|van,45,3",
    }
    assert read_sketch(tmp_path, files, "").pickups.tolist() == [[20, 0.5]]


def test_a_pickup_that_counts_no_load_is_refused(tmp_path):
    files = BASE | {"customers": "id,x,y,demand (kg),pickup (pallets)|C1,1,2,5,2"}
    with pytest.raises(InputError, match="must count one of the loads"):
        read_sketch(tmp_path, files, "")


@pytest.mark.parametrize(
    "customers",
    [
        "id,x,y,type,weight|C1,1,2,delivery,5|C2,3,4,pickup,7",
        "id,x,y,tipo,peso|C1,1,2,Entrega,5|C2,3,4,Coleta,7",
        "id,x,y,job,weight|C1,1,2,D,5|C2,3,4,P,7",
        "id,x,y,demand,pickup|C1,1,2,5,|C2,3,4,,7",
        "id,x,y,delivery,pickup|C1,1,2,5,0|C2,3,4,0,7",
        "id,x,y,type,weight|C1,1,2,delivery,5|C2,3,4,pickup,3|C2,3,4,pickup,4",
    ],
)
def test_the_ways_to_say_that_a_customer_only_has_a_pickup(tmp_path, customers):
    instance = read_sketch(tmp_path, BASE | {"customers": customers}, "")
    assert (instance.demands.tolist(), instance.pickups.tolist()) == ([5, 0], [[0], [7]])


def test_pickups_need_no_column_of_demands(tmp_path):
    instance = read_sketch(tmp_path, BASE | {"customers": "id,x,y,pickup|C1,1,2,5"}, "")
    assert (instance.demands.tolist(), instance.pickups.tolist()) == ([0], [[5]])


@pytest.mark.parametrize("cell", ["van; truck", "truck/van", '"van, truck"', "van and truck"])
def test_a_list_of_vehicles_in_a_cell(tmp_path, cell):
    files = {
        "customers": with_column(PLAIN["customers"], "allowed vehicles", cell),
        "vehicles": FLEET + "|bike,15",
    }
    instance = read_sketch(tmp_path, PLAIN | files, "")
    assert instance.customers[0].allowed_vehicles == ("van", "truck")


def test_a_list_of_depots_in_json(tmp_path):
    lists = [["D1", "D2"], ["D2"], [], None]
    rows = zip(records(PLAIN["customers"]), lists, strict=True)
    files = {
        "customers": [row | {"allowed_depots": ids} for row, ids in rows],
        "depots": PLAIN["depots"] + "|D3,1,1,50,9",
    }
    instance = read_sketch(tmp_path, BASE | files, "")
    assert values(instance, "allowed_depots") == [("D1", "D2"), ("D2",), None, None]
    assert not instance.warnings


def test_equal_vehicles_stay_apart_where_a_customer_allows_only_one(tmp_path):
    files = having("customers", "allowed vehicles", "V2,,,") | {
        "vehicles": "id,capacity|V1,45|V2,45|V3,45"
    }
    instance = read_sketch(tmp_path, files, "")
    assert [(kind.id, kind.count) for kind in instance.vehicle_types] == [("V1", 2), ("V2", 1)]
    assert instance.customers[0].allowed_vehicles == ("V2",)


def test_a_field_in_a_table_of_its_own_is_joined(tmp_path):
    instance = read_sketch(tmp_path, BASE | {"pickups": "customer,pickup|C3,4|C1,2"}, "")
    assert values(instance, "pickup") == [2, 0, 4, 0]


def test_the_advice_turns_a_pickup_on_beside_the_vehicle_capacity_flag(tmp_path):
    files = having("customers", "pickup", "3", PLAIN)
    [advice] = re.findall(r"--column \S+", read_sketch(tmp_path, files).warnings[0])
    assert values(read_sketch(tmp_path, files, f"{VEHICLE} {advice}"), "pickup") == [3] * 4
