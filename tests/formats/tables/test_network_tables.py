"""Dated orders, sizes, plants, and a problem with no table of depots."""

import random

import numpy as np
import pytest

from lrp_aaa import InputError
from lrp_aaa.formats.tables import sheet
from lrp_aaa.formats.tables.layout import folding
from tests.formats.tables.sketches import (
    PLAIN,
    SHOP_PLACES,
    VEHICLE,
    length,
    read_sketch,
    square,
    with_column,
)

BY_DAY = f"{VEHICLE} --speed 60 --by-day"
LISTED = PLAIN | {"customers": "id,x,y" + SHOP_PLACES}
SIZES = "id,x,y,size,capacity,cost|D1,46,57,small,20,5|D1,46,57,large,90,9|D2,47,46,,80,7"


def book(first, second, header="day,customer,demand"):
    return LISTED | {"orders": f"{header}|{second},C2,4|{first},C1,3|{first},C2,5|{first},C1,2"}


def demands(instance):
    days = {day: instance.on(day) for day in instance.days}
    return {day: dict(zip(one.customer_ids, one.demands, strict=True)) for day, one in days.items()}


@pytest.mark.parametrize(
    ("first", "second", "days"),
    [
        ("2026-03-09 08:15:00", "2026-03-10T17:00Z", ("2026-03-09", "2026-03-10")),
        ("9/3/2026", "13/03/2026 8:00 PM", ("2026-03-09", "2026-03-13")),
        ("3/9/2026", "3/13/2026", ("2026-03-09", "2026-03-13")),
        ("09.03.2026 08:00", "10.03.2026", ("09.03.2026", "10.03.2026")),
        ("9/3/26", "13/3/26", ("9/3/26", "13/3/26")),
        ("9 de março de 2026", "mar. 10 mars 2026 à 8h30", ("2026-03-09", "2026-03-10")),
        ("20260309", "20260310", ("2026-03-09", "2026-03-10")),
        ("46090.25", "46091", ("2026-03-09", "2026-03-10")),
        ("miércoles", "Sexta-feira", ("miércoles", "Sexta-feira")),
        ("Day 2", "Day 10", ("Day 2", "Day 10")),
        ("1", "2", ("1", "2")),
    ],
)
def test_days_are_named_and_sorted_and_their_lines_add_up(tmp_path, first, second, days):
    instance = read_sketch(tmp_path, book(first, second), BY_DAY)
    assert instance.days == days
    assert demands(instance) == {days[0]: {"C1": 5, "C2": 5}, days[1]: {"C2": 4}}


@pytest.mark.parametrize(
    "header",
    [
        "Data de entrega,Cliente,Quantidade",
        "Fecha,Cliente,Cantidad",
        "Date de livraison,Client,Quantité",
        "order_date,customer_id,qty",
    ],
)
def test_headers_of_dates(tmp_path, header):
    assert len(read_sketch(tmp_path, book("2026-03-09", "2026-03-10", header), BY_DAY).days) == 2


def test_the_day_of_delivery_goes_before_that_of_ordering(tmp_path):
    files = book("2026-03-09", "2026-03-10", "order date,customer,demand")
    files["orders"] = with_column(files["orders"], "delivery date", "2026-03-20")
    assert read_sketch(tmp_path, files, BY_DAY).days == ("2026-03-20",)


def test_orders_in_the_customers_table_are_the_same_problem(tmp_path):
    rows = "|7,Tue,C2,48,19,4|8,Mon,C1,10,50,3|9,mon,C2,48,19,5|10,Monday,C1,10,50,2"
    one = PLAIN | {"customers": "order id,day,customer,x,y,demand" + rows}
    found = demands(read_sketch(tmp_path / "one", one, BY_DAY))
    assert found == demands(read_sketch(tmp_path / "two", book("Mon", "Tue"), BY_DAY))


def test_an_order_overrules_its_customer_for_that_day(tmp_path):
    files = book("Mon", "Tue")
    files["customers"] = with_column(files["customers"], "earliest,latest,service", "8:00,12:00,5")
    files["orders"] = with_column(
        files["orders"], "window,service (s)", "9:00-10:00,", *[",60"] * 3
    )
    instance = read_sketch(tmp_path, files, BY_DAY)
    monday, tuesday = instance.on("Mon"), instance.on("Tue")
    assert [*monday.customer_latest, *monday.service_times] == [720, 720, 1, 1]
    assert [*tuesday.customer_earliest, *tuesday.service_times] == [540, 5]


def test_without_the_flag_days_add_up_with_a_warning(tmp_path):
    files = book("Mon", "Tue")
    files["customers"] = with_column(files["customers"], "pickup", "2")
    instance = read_sketch(tmp_path, files, f"{VEHICLE} --speed 60")
    assert (instance.demands.tolist(), instance.pickups.sum()) == ([5, 9], 4)
    assert any("--by-day" in warning for warning in instance.warnings)


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (PLAIN, "needs the date"),
        (book("2026-02-30", "2026-03-01"), "row 3.*not a date"),
        (book("Mon", ""), "row 2.*missing"),
        (book("Mon", "Tue/Thu"), "an order has one day"),
        (PLAIN | {"customers": "day,id,x,y,demand|Mon,A,1,2,3|Tue,A,5,2,3"}, "several positions"),
        (PLAIN | {"customers": "day,id,x,y,demand,service|1,A,1,2,3,4|1,A,1,2,3,5"}, "differ in"),
    ],
)
def test_faulty_orders_are_refused(tmp_path, files, cause):
    with pytest.raises(InputError, match=cause):
        read_sketch(tmp_path, files, BY_DAY)


@pytest.mark.parametrize("flags", [BY_DAY, "--vehicle-capacity 9000"])
def test_lines_past_the_limit_of_rows_are_folded_into_the_same_orders(tmp_path, monkeypatch, flags):
    rng = random.Random(1)
    lines = (
        f"|{n},2026-03-0{rng.randint(1, 5)} 08:{n % 60:02},C{n % 4 + 1},{rng.randrange(9) / 8}"
        for n in range(400)
    )
    files = {"depots": "id,x,y|D1,4,5", "customers": LISTED["customers"]}
    files["orders"] = "order no,date,customer,kg" + "".join(lines)
    whole = read_sketch(tmp_path, files, flags + " --decimal point")
    for module in sheet, folding:
        monkeypatch.setattr(module, "MAX_SITE_ROWS", 50)
    assert read_sketch(tmp_path, {}, flags + " --decimal point").fingerprint == whole.fingerprint
    with pytest.raises(InputError, match=r"row 402.*negative"):
        read_sketch(tmp_path, {"orders": files["orders"] + "|9,2026-03-01,C1,-1"}, flags)
    monkeypatch.setattr(folding, "MAX_LINES", 300)
    with pytest.raises(InputError, match="limit of 300 lines"):
        read_sketch(tmp_path, {}, flags)


def test_sizes_share_their_sites_distances_and_name(tmp_path):
    files = PLAIN | {"depots": SIZES, "distances": square()}
    files["customers"] = with_column(files["customers"], "allowed depots", "D1", "D1 (large); D2")
    instance = read_sketch(
        tmp_path, files | {"vehicles": "id,capacity,depot|van,45,d1 (LARGE)"}, ""
    )
    assert instance.depot_ids == ("D1 (small)", "D1 (large)", "D2")
    assert instance.distances[:3, 3].tolist() == [length(0, 2), length(0, 2), length(1, 2)]
    assert instance.depot_access[:2].tolist() == [[True, True, False], [False, True, True]]


def test_a_size_beside_distinct_ids_changes_no_id_and_equal_sizes_are_refused(tmp_path):
    files = PLAIN | {"depots": with_column(PLAIN["depots"], "size", "small", "large")}
    assert read_sketch(tmp_path, files).depot_ids == ("D1", "D2")
    with pytest.raises(InputError, match="must differ in 'size'"):
        read_sketch(tmp_path, {"depots": SIZES.replace("large", "Small")})


@pytest.mark.parametrize(
    ("name", "header", "rate"),
    [
        ("plants", "id,x,y,cost per kg per km", 0.002),
        ("fábricas", "Fábrica,x,y,Custo (R$/t/km)", 2),
        ("usines", "nom,x,y,€/tkm", 2),
    ],
)
def test_plants_supply_the_depots(tmp_path, name, header, rate):
    files = PLAIN | {name: f"{header}|Works,46,7,{rate}", "vehicles": "id,capacity (kg)|van,45"}
    files["customers"] = files["customers"].replace("demand", "demand (kg)")
    instance = read_sketch(tmp_path, files, "")
    assert instance.supply_costs == pytest.approx([0.1, 0.002 * np.hypot(1, 39)])
    assert (instance.depot_ids, instance.warnings) == (("D1", "D2"), ())


@pytest.mark.parametrize("more", [{}, {"distances": square()}])
def test_no_depots_need_a_cost_for_new_sites(tmp_path, more):
    files = {"customers": PLAIN["customers"]} | more
    with pytest.raises(InputError, match="--new-site-cost"):
        read_sketch(tmp_path, files)
    instance = read_sketch(tmp_path, files, f"{VEHICLE} --new-site-cost 30")
    assert instance.depot_ids == ("at C1", "at C2", "at C3", "at C4")
