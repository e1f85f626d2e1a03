"""Each way of laying a problem out gives the problem that two plain tables give."""

import json
import re

import pytest

from lrp_aaa import InputError, Route, Solution
from lrp_aaa.formats.reading import UnknownFormatError
from lrp_aaa.formats.solutions.files import plan_files
from tests.formats.tables.sketches import (
    DEMANDS,
    IDS,
    PLAIN,
    SHOP_PLACES,
    SHOPS,
    SITE_PLACES,
    SITES,
    VEHICLE,
    long,
    read_sketch,
    records,
    square,
    with_column,
)

CUSTOMERS, DEPOTS = PLAIN["customers"], PLAIN["depots"]
UNLIMITED = PLAIN | {"depots": "id,x,y,opening_cost|D1,46,57,1250|D2,47,46,1100"}
LINES = "|1,C1,4|2,C2,9|3,C3,7|4,C4,14|5,C1,6"
BESIDE = "|C1,10,50,10,D1,46,57,90,1250|C2,48,19,9,D2,47,46,80,1100|C3,9,45,7,,,,,|C4,31,14,14,,,,,"
AS_JSON = {role: records(text) for role, text in PLAIN.items()}
NUMBERED = f"{VEHICLE} --column id=1 --column x=2 --column y=3 --column demand=4"

LAYOUTS = {
    "capacities apart": UNLIMITED | {"capacities": "depot,capacity|D2,80|D1,90"},
    "capacities as values": UNLIMITED | {"capacidades": "CD,Valor|D2,80|D1,90"},
    "capacities without a header": UNLIMITED | {"Capacités": "D2,80|D1,90"},
    "capacities under any name": UNLIMITED | {"extra": "id,max_stock|d1,90|d2,80"},
    "capacities before their ids": UNLIMITED | {"capacities": "Dry,id,note|80,D2,a|90,D1,b"},
    "depot among the customers": PLAIN | {"customers": CUSTOMERS + "|D1,46,57,"},
    "depot among them by name": PLAIN | {"customers": CUSTOMERS + "|Warehouse,46,57,0"},
    "unrelated positions": PLAIN | {"sensors": "id,x,y,temperature|S1,1,2,20|S2,3,4,21"},
    "side by side": {"all": "Customer,X,Y,Demand,Depot,X,Y,Capacity,Cost" + BESIDE},
    "side by side from pandas": {"all": "id,x,y,demand,id.1,x.1,y.1,capacity,cost" + BESIDE},
    "side by side with notes and totals": {
        "all": with_column("id,x,y,demand,depot,x,y,capacity,cost" + BESIDE, "notes", "new")
        + "|Total,,,40,,,,170,2350,"
    },
    "one under the other": {"all": f"Depots|{DEPOTS}||Customers|{CUSTOMERS}"},
    "orders and positions": PLAIN
    | {"orders": "order_no,customer_id,kg" + LINES, "customers": "customer_id,x,y" + SHOP_PLACES},
    "orders and addresses": {
        "pedidos": "Pedido,Cliente,Peso" + LINES,
        "endereços": "Código,x,y" + SHOP_PLACES,
        "depósitos": DEPOTS,
    },
    "order lines": PLAIN
    | {"customers": CUSTOMERS.replace("C1,10,50,10", "C1,10,50,4") + "|C1,10,50,6"},
    "all positions apart": {
        "customers": "id,demand" + DEMANDS,
        "depots": "id,capacity,cost|D1,90,1250|D2,80,1100",
        "coordinates": "id,x,y" + SITE_PLACES + SHOP_PLACES,
    },
    "a file for each field": {
        "coords": "id,x,y" + SITE_PLACES + SHOP_PLACES,
        "demands": "id,value" + DEMANDS,
        "capacities": "id,value|D1,90|D2,80",
        "fixed_costs": "id,value|D1,1250|D2,1100",
    },
    "lists of records": AS_JSON,
    "an object of lists": {"problem": AS_JSON},
    "an object in an object": {"problem": {"data": AS_JSON}},
    "a record on each line": {
        "customers.jsonl": "|".join(map(json.dumps, AS_JSON["customers"])),
        "depots": DEPOTS,
    },
}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return read_sketch(tmp_path_factory.mktemp("plain"), PLAIN)


@pytest.fixture(scope="module")
def by_road(tmp_path_factory):
    return read_sketch(tmp_path_factory.mktemp("road"), PLAIN | {"distances": square()})


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_the_plain_problem(tmp_path, plain, name):
    instance = read_sketch(tmp_path, LAYOUTS[name])
    assert instance.fingerprint == plain.fingerprint
    assert instance.warnings == ()
    assert max(map(len, instance.notes)) <= 80


@pytest.mark.parametrize(
    ("header", "depot", "customer"),
    [
        ("type", "Warehouse", "Store"),
        ("Tipo de centro", "Almacén", "Farmacia"),
        ("Catégorie", "Dépôt", "Client"),
        ("type", "W", "S"),
        ("is_depot", "1", "0"),
    ],
)
@pytest.mark.parametrize("demands", ["site_id,qty" + DEMANDS, "center_id,x,y,qty" + SHOPS])
def test_a_list_of_all_sites_with_demands_apart(tmp_path, header, depot, customer, demands):
    sites = with_column("id,x,y" + SITE_PLACES + SHOP_PLACES, header, depot, depot, *[customer] * 4)
    instance = read_sketch(tmp_path, {"sites": sites, "demands": demands})
    assert [*instance.depot_ids, *instance.customer_ids] == IDS
    assert (instance.demands.tolist(), instance.warnings) == ([10, 9, 7, 14], ())


def test_orders_go_by_the_column_that_both_tables_have_and_not_by_their_own_numbers(tmp_path):
    files = {
        "orders": "order_id,account,qty|1,2,9|2,1,10",
        "customers": "account,x,y|1,10,50|2,48,19",
    }
    instance = read_sketch(tmp_path, PLAIN | files)
    assert instance.demands.tolist() == [10, 9]
    assert instance.customer_positions.tolist() == [[10, 50], [48, 19]]


@pytest.mark.parametrize(
    "files",
    [
        {"distances": long("i,j,d")},
        {"distances": long("u,v,weight")},
        {"distances": long("")},
        {"arcs": long("node1,node2,distance")},
        {"arcs": long("Départ,Arrivée,Distance (km)")},
        {"roads": square(), "customers": "Customer No,x,y,demand" + SHOPS},
        {"distances": square(), "depots": with_column("name" + DEPOTS[2:], "id", "7", "8")},
    ],
)
def test_distances_under_other_labels(tmp_path, by_road, files):
    instance = read_sketch(tmp_path, PLAIN | files)
    assert instance.distances.tolist() == by_road.distances.tolist()


def test_numbers_that_label_the_distances_are_ids_and_not_places_in_the_table(tmp_path):
    files = {
        "customers": "Customer No,demand|5,1|4,1|3,1|2,1",
        "depots": "Depot No,capacity|0,9|1,9",
        "distances": square(list("012345")),
    }
    instance = read_sketch(tmp_path, files)
    assert instance.customer_ids == ("5", "4", "3", "2")
    assert instance.distances[0, 2:].tolist() == [15, 14, 13, 12]


@pytest.mark.parametrize(
    ("files", "flags"),
    [
        ({"customers": SHOPS[1:]}, ""),
        ({"depots": SITES[1:]}, " --column capacity=4 --column opening_cost=5"),
    ],
)
def test_a_table_without_a_header_beside_one_that_has_one(tmp_path, plain, files, flags):
    assert read_sketch(tmp_path, PLAIN | files, NUMBERED + flags).fingerprint == plain.fingerprint


def test_a_first_row_is_no_header_for_holding_words_that_headers_have(tmp_path):
    files = {"all": "A,46,57,0,depot|B,1,1,5,customer|C,2,2,5,customer"}
    instance = read_sketch(tmp_path, files, f"{NUMBERED} --column type=5")
    assert (instance.depot_ids, instance.customer_ids) == (("A",), ("B", "C"))


@pytest.mark.parametrize("header", ["vehicle_capacity", "Capacité camion", "veh_cap"])
def test_the_vehicles_capacity_among_the_depots(tmp_path, plain, header):
    files = PLAIN | {"depots": with_column(DEPOTS, header, "45")}
    assert read_sketch(tmp_path, files, "").fingerprint == plain.fingerprint
    assert read_sketch(tmp_path, files, "--vehicle-capacity 30").vehicle_capacity == 30


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        ({"Copy of customers": CUSTOMERS[:-12]}, "not from Copy of customers.csv"),
        ({"customers": "id,x,y,demand|0,46,57,0" + SHOPS}, "row 2 .* seems to be a depot"),
        (
            {"customers": with_column(CUSTOMERS, "is_pickup", "0", "1")},
            "if it holds the pickup, give",
        ),
        ({"customers": with_column(CUSTOMERS, "state", "open", "cancelled")}, "is served, though"),
        ({"depots": "id,x,y,capacity,yearly rent" + SITES}, "--days-per-year"),
        (UNLIMITED | {"sizes": "id,Q|D1,90|D2,80"}, "sizes.csv is not used"),
        (UNLIMITED | {"other": "id,capacity|1,90|2,80"}, "other.csv is not used"),
        ({"time_windows": "id,from,to|C1,8:00,9:00|C3,9:00,12:00"}, "ignores time_windows.csv"),
        ({"arcs": long("i,j,d")}, "--table distances=arcs.csv"),
    ],
)
def test_a_guess_that_may_change_the_answer_is_a_warning(tmp_path, files, warning):
    instance = read_sketch(tmp_path, PLAIN | files)
    assert instance.customer_ids == tuple(IDS[2:])
    assert len(instance.warnings) == 1
    assert re.search(warning, instance.warnings[0])


def test_hours_of_both_kinds_of_site_in_a_table_apart(tmp_path):
    files = PLAIN | {"hours": "site,open,close|C2,8:00,9:00|D1,6:00,12:00"}
    instance = read_sketch(tmp_path, files, f"{VEHICLE} --speed 60")
    assert (instance.customer_earliest[1], instance.depot_earliest[0]) == (480, 360)


def test_costs_from_depots_to_customers_are_no_opening_costs(tmp_path):
    pairs = "".join(f"|{depot},{customer},5" for depot in IDS[:2] for customer in IDS[2:])
    files = {"customers": "id,demand" + DEMANDS, "depots": "id,capacity|D1,90|D2,80"}
    with pytest.raises(InputError, match="only between depots and customers"):
        read_sketch(tmp_path, files | {"costs": "depot,customer,km" + pairs})


def test_our_own_outputs_are_no_tables(tmp_path):
    files = {role: text.replace("x,y", "lon,lat") for role, text in PLAIN.items()}
    instance = read_sketch(tmp_path / "given", files)
    plan = Solution([Route("D1", IDS[2:])])
    (tmp_path / "run").mkdir()
    for name, content in plan_files(instance, plan, {}).items():
        for folder in ("given", "run"):
            (tmp_path / folder / name).write_bytes(content)
    assert read_sketch(tmp_path / "given", {}).fingerprint == instance.fingerprint
    with pytest.raises(UnknownFormatError):
        read_sketch(tmp_path / "run", {})


def test_a_counted_load_keeps_the_users_word(tmp_path):
    instance = read_sketch(tmp_path, PLAIN | {"customers": "id,x,y,Demand (crates)" + SHOPS})
    assert instance.load_names == ("crates",)
