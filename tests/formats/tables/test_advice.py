"""Doing as a refusal says gives the problem that was meant."""

import re

import pytest

from lrp_aaa import InputError
from tests.formats.tables.sketches import (
    DEMANDS,
    PLAIN,
    SHOP_PLACES,
    SHOPS,
    SITES,
    VEHICLE,
    long,
    read_sketch,
    square,
    with_column,
)

CUSTOMERS, DEPOTS = PLAIN["customers"], PLAIN["depots"]
UNLIMITED = {"depots": "id,x,y,opening_cost|D1,46,57,1250|D2,47,46,1100"}
FREE = {"depots": "id,x,y,capacity|D1,46,57,90|D2,47,46,80"}
ROADS = {"distances": square()}
VANS = {"vehicles": "id,capacity|van,45"}
HOURS = {"customers": with_column(CUSTOMERS, "service", "5")}
ON_GLOBE = {
    "customers": "id,lon,lat,demand" + SHOPS,
    "depots": "id,lon,lat,capacity,opening_cost" + SITES,
}
NUMBERS = {"customers": "id,x,y,demand|1,10,50,10|2,48,19,9"}
BY_DEPOT = ",D1,D2|C1,1,2|C2,3,4|C3,5,6|C4,7,8"
_FLAG = re.compile(r'--[a-z-]+(?: (?:"[^"]*"|[^\s,;]*=[^\s,;]*|[A-Z-]+\b|point|comma))?')


def case(files, *advice, meant=None, flags=VEHICLE):
    """`advice` is each flag as the message has it, and after an arrow, as a user fills it in."""
    return pytest.param(PLAIN | files, flags, advice, PLAIN | (meant or {}), id=" ".join(advice))


def customers(header):
    return {"customers": header + SHOPS}


def depots(header):
    return {"depots": header + SITES}


def marked(*cells):
    return {"customers": with_column(CUSTOMERS, "job", *cells)}


def yearly(demand, cost):
    sites = f"id,x,y,capacity,{cost}|D1,46,57,90,300000|D2,47,46,80,264000"
    return customers(f"id,x,y,{demand}") | {"depots": sites}


DAYS = "--days-per-year N -> --days-per-year 240"
CASES = [
    case({}, f"--vehicle-capacity -> {VEHICLE}", flags=""),
    case(
        {"equipment": "name,capacity|1,45"},
        "--table vehicles=FILE -> --table vehicles=equipment.csv",
        flags="",
    ),
    case(customers("id,x,y,crates due"), "--column demand=HEADER -> --column 'demand=crates due'"),
    case({"customers": with_column("id,x,y,kg" + SHOPS, "qty", "1")}, "--column demand=kg"),
    case(
        {"customers": with_column("id,x,y,Peso bruto" + SHOPS, "Qtd", "1")},
        '--column "demand=Peso bruto"',
    ),
    case({"depots": with_column(DEPOTS, "Capacity", "1")}, "--column capacity=capacity"),
    case(marked("delivery", "pickup"), "--column type="),
    case(marked("DEL", "PU"), "--column type="),
    case(marked("Entrega", "Coleta"), "--column type="),
    case(depots("id,x,y,capacity,operating cost"), '--column "opening_cost=operating cost"'),
    case(depots("id,x,y,capacity,operating cost"), "--column opening_cost=", meant=FREE),
    case(depots("id,x,y,capacity,cost (k€)"), '--column "opening_cost=cost (k€)"'),
    case(
        {"depots": with_column("id,x,y,capacity,canon" + SITES, "Costo por metro cuadrado", "5")},
        "--column opening_cost=canon",
    ),
    case(
        customers("id,x,y,demand (kg)") | depots("id,x,y,capacity (pallets),cost"),
        '--column "capacity=capacity (pallets)"',
    ),
    case(
        customers("id,x,y,weight") | depots("id,x,y,max volume,cost"),
        '--column "capacity=max volume"',
    ),
    case(
        customers("id,x,y,daily demand") | depots("id,x,y,weekly capacity,cost"),
        '--column "capacity=weekly capacity"',
    ),
    case(yearly("daily demand", "annual rent"), DAYS),
    case(
        customers("id,x,y,daily demand") | FREE | {"annual_costs": "id,cost|D1,300000|D2,264000"},
        DAYS,
    ),
    case(
        customers("id,x,y,kg") | UNLIMITED | {"capacities_t": "depot,value|D1,90|D2,80"},
        '--column "capacity=capacities t (value)"',
    ),
    case(
        {"vehicles": "what,Q|van,45"},
        "--column vehicles.capacity=HEADER -> --column vehicles.capacity=Q",
        meant=VANS,
        flags="",
    ),
    case(yearly("demand/d", "Fixed cost (€/a)"), DAYS),
    case(yearly("Demandas diarias", "Costes fijos anuales"), DAYS),
    case(
        UNLIMITED | {"DepotCapacities": "id,Dry,Frozen|D1,90,3|D2,80,4"},
        "--column capacity=HEADER -> --column capacity=Dry",
    ),
    case(
        UNLIMITED | {"DepotCapacities": "id,Dry,Frozen|D1,90,3|D2,80,4"},
        "--column capacity=",
        meant=UNLIMITED,
    ),
    case({"depots": DEPOTS.replace("1250", "1.250").replace("1100", "1.100")}, "--decimal comma"),
    case({"customers (1)": CUSTOMERS[:-12]}, "--table customers=customers.csv"),
    case(
        {"depots": None, "towns": "name,x,y,mayor|D1,46,57,Ana|D2,47,46,Rui"},
        "--table depots=towns.csv",
        meant={"depots": "id,x,y|D1,46,57|D2,47,46"},
    ),
    case(
        {"depots": None, "sites": "id,x,y|N1,46,57|N2,47,46" + SHOP_PLACES},
        "--table depots=sites.csv",
        meant={"depots": "id,x,y|N1,46,57|N2,47,46"},
    ),
    case(
        {"customers": "id,x,y|1,10,50|2,48,19", "orders": "id,ship_to,qty|1,2,9|2,1,10"},
        "--column customers.id=ship_to",
        meant=NUMBERS,
    ),
    case(
        {"customers": "id,x,y,demand|C,10,50,10|C,48,19,9"},
        "--column customers.id=",
        meant=NUMBERS,
    ),
    case(
        {"customers": "id,x,y,demand,account|C,10,50,10,1|C,48,19,9,2"},
        "--column customers.id=HEADER -> --column customers.id=account",
        meant=NUMBERS,
    ),
    case(
        {"customers": "id,x,y,demand,service|C,10,50,10,5|C,10,50,9,6"},
        "--column customers.id=",
        flags=f"{VEHICLE} --speed 60",
        meant={"customers": "id,x,y,demand,service|1,10,50,10,5|2,10,50,9,6"},
    ),
    case(
        {"customers": SHOPS[1:]},
        "--column id=1",
        "--column x=2 -> --column x=2 --column y=3 --column demand=4",
    ),
    case(
        ON_GLOBE | customers("id,east,north,demand"),
        "--column latitude=HEADER -> --column latitude=north",
        "--column longitude=HEADER -> --column longitude=east",
        meant=ON_GLOBE,
    ),
    case(
        ON_GLOBE | {"depots": DEPOTS}, "--column longitude=x", "--column latitude=y", meant=ON_GLOBE
    ),
    case({"customers": with_column(CUSTOMERS, "lat,lon", "1,2")}, "--column x=x", "--column y=y"),
    case({"distances": BY_DEPOT}, "--table distances="),
    case(ROADS | {"distances 2": long("i,j,km")}, "--table distances=distances.csv", meant=ROADS),
    case(
        {"distances": with_column(long("i,j,road"), "air", "1")},
        "--column distance=HEADER -> --column distance=road",
        meant=ROADS,
    ),
    case(HOURS | VANS, "--speed PER-HOUR -> --speed 60", meant=HOURS | VANS, flags=""),
    case(
        HOURS | VANS | {"times": BY_DEPOT},
        "--table times=",
        "--speed PER-HOUR -> --speed 60",
        meant=HOURS | VANS,
        flags="",
    ),
    case(
        VANS | {"customers": with_column(CUSTOMERS, "due date", "2026-03-02")},
        "--column latest=",
        meant=VANS,
        flags="",
    ),
    case(
        {"vehicles": "id,Q|van,45"},
        "--column vehicles.capacity=HEADER -> --column vehicles.capacity=Q",
        meant=VANS,
        flags="",
    ),
    case(
        VANS | {"customers": with_column(CUSTOMERS, "service", "express")},
        "--column service_time=",
        meant=VANS,
        flags="",
    ),
    case(
        {
            "customers": "id,x,y" + SHOP_PLACES,
            "demand": with_column("id,Mon" + DEMANDS, "Tue", "1"),
        },
        "--column demand=HEADER -> --column demand=Mon",
    ),
]


@pytest.mark.parametrize(("files", "flags", "advice", "meant"), CASES)
def test_following_the_advice(tmp_path, files, flags, advice, meant):
    with pytest.raises(InputError) as refusal:
        read_sketch(tmp_path / "given", files, flags)
    for printed, _, filled in (flag.partition(" -> ") for flag in advice):
        assert printed in _FLAG.findall(str(refusal.value)), refusal.value
        flags += f" {filled or printed}"
    needed = " ".join(re.findall(r"--(?:vehicle-capacity|speed) \d+", flags))
    expected = read_sketch(
        tmp_path / "meant", meant, needed if "vehicles" in meant else needed or VEHICLE
    )
    assert read_sketch(tmp_path / "given", files, flags).fingerprint == expected.fingerprint
