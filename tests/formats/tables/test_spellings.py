"""Headers and cells of hours and fleets, as planners write them in four languages."""

import math

import pytest

from lrp_aaa import InputError
from tests.formats.tables.sketches import PLAIN, SHOPS, SITES, read_sketch, with_column

FILES = PLAIN | {
    "customers": "id,x,y,demand (kg)" + SHOPS,
    "vehicles": "type,capacity|van,45",
}
HOURS = "--speed 60"
# For each attribute: its table, and the headers under which a cell has a value.
SPELLINGS = {
    "customer_earliest": (
        "customers",
        {
            ("8:30", 510): """tw_start|TWStart|tw_a|READY TIME|readytime|Window From|Opens at|
                deliver_after|Hora de início|Entrega a partir de|Inicio ventana horaria|
                Début créneau|Heure d'ouverture|Au plus tôt""",
            ("8.5", 510): "start_h|open_hour",
            ("30600", 510): "tw_start_s",
            ("0830", 510): "earliest",
        },
    ),
    "customer_latest": (
        "customers",
        {
            ("5:00 PM", 1020): """tw_end|twend|DUE DATE|deliver_by|Cut-off time|Hora límite|
                Entregar até|Horário de fechamento|Heure limite|Jusqu'à|Au plus tard""",
            ("8h-17h", 1020): "time window|Janela de entrega|Franja horaria|Créneau",
        },
    ),
    "service_times": (
        "customers",
        {
            ("15", 15): """service_time|servicetime|svc_min|Time at stop (min)|Tempo de descarga|
                Tiempo de atención|Temps sur place|Durée de service""",
            ("900", 15): "service_time_s|service (sec)",
            ("0.25", 15): "service_hours",
            ("0:15", 15): "service",
        },
    ),
    "depot_latest": ("depots", {("18:00", 1080): "closing_time|latest_return|Cierre|Fermeture"}),
    "handling_costs": (
        "depots",
        {
            ("2", 2): "handling_per_kg|Custo por kg|Coste de manipulación|€/kg",
            ("200", 2): "handling_cost_per_100kg",
            ("2000", 2): "handling cost per tonne",
        },
    ),
    "count": (
        "vehicles",
        {("3", 3): "available|fleet_size|No. of vehicles|max_vehicles|Qtd disponível|Nombre"},
    ),
    "depot": ("vehicles", {("D2", "D2"): "home_depot|Based at|Dépôt de rattachement|Site|Almacén"}),
    "fixed_cost": ("vehicles", {("30", 30): "cost_per_day|cost per trip|Coût fixe|Coste fijo"}),
    "distance_cost": (
        "vehicles",
        {
            ("2", 2): "cost_km|per_km|R$/km|Coût au km|Coste por kilómetro|Fuel cost per km",
            ("200", 2): "Cost per 100 km",
        },
    ),
    "hour_cost": (
        "vehicles",
        {
            ("18", 18): "Hourly rate|€/h|per_hour|Custo/hora|Coût horaire",
            ("0.3", 18): "cost_per_min",
        },
    ),
    "max_duration": (
        "vehicles",
        {
            ("8", 480): """shift_hours|Shift (h)|max_hours|hours_per_day|Jornada (h)|
                Horas de trabajo|Durée max (h)""",
            ("480", 480): "shift_min|time_limit|Duración máxima|max_route_time",
            ("8:00", 480): "shift",
        },
    ),
    "max_distance": (
        "vehicles",
        {("130", 130): "max_km|maxkm|km_per_day|battery range (km)|Autonomia|Kilométrage max"},
    ),
}


def read(folder, table, header, *cells):
    return read_sketch(folder, FILES | {table: with_column(FILES[table], header, *cells)}, HOURS)


@pytest.mark.parametrize("attribute", SPELLINGS)
def test_headers(tmp_path, attribute):
    table, spellings = SPELLINGS[attribute]
    for (cell, expected), headers in spellings.items():
        for header in map(str.strip, headers.split("|")):
            instance = read(tmp_path, table, header, cell)
            if table == "vehicles":
                value = getattr(instance.vehicle_types[0], attribute)
            else:
                value = getattr(instance, attribute)[0]
            assert (value, instance.warnings) == (expected, ()), header


@pytest.mark.parametrize(
    "header", ["Storage Limit", "Stock limit", "max_kg", "Estoque máximo", "Limite de stockage"]
)
def test_a_depots_capacity(tmp_path, header):
    instance = read_sketch(tmp_path, PLAIN | {"depots": f"id,x,y,{header},cost" + SITES})
    assert instance.depot_capacities.tolist() == [90, 80]


def test_loads_meet_their_capacities_by_unit(tmp_path):
    files = {
        "customers": with_column("id,x,y,Gross weight kg" + SHOPS, "cubic metres", "0.5"),
        "vehicles": "type,Volume utile (litres),Payload (t)|van,1500,0.045",
    }
    instance = read_sketch(tmp_path, PLAIN | files, "")
    assert instance.load_names == ("kg", "m3")
    assert instance.vehicle_types[0].capacities == (45, 1.5)


@pytest.mark.parametrize(
    ("table", "header", "cell", "warning"),
    [
        ("customers", "tw_start,tw_end", "8,17", "taken as hours of the day"),
        ("customers", "tw_min,tw_max", "8,17", "taken as hours of the day"),
        ("customers", "tw_start,tw_end", "800,1200", "--unit customers.tw_start=hhmm"),
        ("customers", "tw_start,tw_end", "28800,43200", "--unit customers.tw_start=s"),
        ("customers", "time window", "morning", "no account of 'time window'"),
        ("customers", "time_min", "15", "no account of 'time_min'"),
        ("customers", "latest departure", "9:15", "no account of 'latest departure'"),
        ("customers", "service", "0.25", "--unit customers.service=h"),
        ("customers", "st", "15", "--column service_time=st"),
        ("depots", "pick cost per kg", "2", "handling_cost=pick cost per kg"),
        ("vehicles", "shift", "8", "taken as hours"),
        ("vehicles", "max_stops", "3", "no account of 'max_stops'"),
        ("vehicles", "status", "leaking", "no account of 'status'"),
        ("vehicles", "start_depot,end_depot", "D1,D2", "no account of 'end_depot'"),
    ],
)
def test_a_doubtful_column_is_a_warning(tmp_path, table, header, cell, warning):
    (raised,) = read(tmp_path, table, header, cell).warnings
    assert warning in raised


@pytest.mark.parametrize(
    ("header", "cell", "message"),
    [
        ("window", "8:00-12:00; 14:00-18:00", "only one window"),
        ("window", "11:00-09:00", "as 33:00"),
        ("tw_start,tw_end", "8.30,17", "decimal hours or a time"),
        ("tw_start,tw_end", "2026-03-02 08:00,2026-03-03 09:00", "several dates"),
        ("service", "15:00", "15 hours"),
    ],
)
def test_times_that_cannot_be_settled_are_refused(tmp_path, header, cell, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, "customers", header, cell)


@pytest.mark.parametrize(
    ("vehicles", "counts"),
    [
        ("type,capacity|van,45|truck,90", [math.inf, math.inf]),
        ("plate,capacity|AB-12,45|XY-9,50", [1, 1]),
        ("number,capacity|25,45", [25]),
        ("number,capacity|1,45|2,45|3,45", [3]),
        ("vehicle_no,capacity|101,45|102,45|107,60", [2, 1]),
        ("type,number,capacity|van,1,45|truck,2,60", [1, 2]),
    ],
)
def test_rows_are_types_or_vehicles(tmp_path, vehicles, counts):
    instance = read_sketch(tmp_path, PLAIN | {"vehicles": vehicles}, "")
    assert [kind.count for kind in instance.vehicle_types] == counts


@pytest.mark.parametrize(
    ("table", "header", "flags"),
    [
        ("customers", "service", "--speed 60"),
        ("depots", "handling", "--column handling_cost=handling"),
    ],
)
def test_with_a_vehicle_capacity_later_columns_wait_for_a_flag(tmp_path, table, header, flags):
    files = PLAIN | {table: with_column(PLAIN[table], header, "5")}
    plain = read_sketch(tmp_path / "plain", PLAIN)
    ignored = read_sketch(tmp_path / "more", files)
    assert ignored.fingerprint == plain.fingerprint
    assert flags.split()[0] in ignored.warnings[0]
    used = read_sketch(tmp_path / "more", files, f"--vehicle-capacity 45 {flags}")
    assert {*used.service_times, *used.handling_costs} == {0, 5}


def with_shop_column(tmp_path, header, cell):
    files = FILES | {"customers": with_column(FILES["customers"], header, cell)}
    return read_sketch(tmp_path, files, HOURS)


def test_a_possessive_is_not_the_unit_seconds(tmp_path):
    assert with_shop_column(tmp_path, "Customer's service time", "15").service_times[0] == 15
    files = FILES | {"vehicles": "type,capacity,Driver\u2019s wage|van,45,20"}
    assert read_sketch(tmp_path, files, HOURS).hour_cost == 20


@pytest.mark.parametrize("cell", ["0830-1200 hrs", "0830h-1200h", "830h - 1200h"])
def test_a_window_in_hundreds_of_hours_is_on_the_clock(tmp_path, cell):
    instance = with_shop_column(tmp_path, "window", cell)
    assert (instance.customer_earliest[0], instance.customer_latest[0]) == (510, 720)


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("Opening hours", "800-1200", "give their unit"),
        ("window", "8.30h-17.45h", "may be decimal hours or a time"),
        ("service time", "1.200 s", "--decimal"),
    ],
)
def test_a_time_that_reads_two_ways_is_refused(tmp_path, header, cell, cause):
    with pytest.raises(InputError, match=cause):
        with_shop_column(tmp_path, header, cell)
