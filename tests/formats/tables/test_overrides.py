"""What a table states is never replaced or misread without a word."""

import pytest

from lrp_aaa.problem.errors import InputError
from tests.formats.tables.sketches import PLAIN, SITES, VEHICLE, read_sketch, square, with_column

FLEET = "id,capacity|van,45"


def test_a_flag_that_replaces_a_column_gets_a_note(tmp_path):
    files = PLAIN | {
        "customers": with_column(PLAIN["customers"], "service time", "5"),
        "vehicles": with_column(FLEET, "fixed cost", "30"),
    }
    flags = "--vehicle-cost 50 --service-time 7 --distance-cost 2 --speed 40"
    instance = read_sketch(tmp_path, files, flags)
    assert [note for note in instance.notes if "instead" in note] == [
        "the vehicle cost is 50 instead of 30",
        "the service time is 7 instead of 5",
    ]
    assert (instance.vehicle_cost, instance.distance_cost, instance.speed) == (50, 2, 40)


def test_degrees_in_tables_are_not_rounded(tmp_path):
    files = {name: text.replace("x,y", "lat,lon") for name, text in PLAIN.items()}
    with pytest.raises(InputError, match="would round degrees"):
        read_sketch(tmp_path, files, f"{VEHICLE} --metric nearest")


def test_the_vehicles_speed_beside_a_table_of_times_is_its_top_speed(tmp_path):
    files = PLAIN | {"vehicles": with_column(FLEET, "speed", "30"), "times": square()}
    instance = read_sketch(tmp_path, files, "")
    assert (instance.speed, instance.vehicle_types[0].speed) == (None, 30)
    assert "longer than its listed time" in " ".join(instance.notes)


@pytest.mark.parametrize(
    ("header", "field"),
    [
        ("wage per day", "hour_cost"),
        ("monthly wage", "hour_cost"),
        ("max hours per week", "max_duration"),
        ("max km per year", "max_distance"),
    ],
)
def test_a_period_that_a_route_cannot_have_is_refused_unless_chosen(tmp_path, header, field):
    files = PLAIN | {"vehicles": with_column(FLEET, header, "400")}
    with pytest.raises(InputError, match=r"is per \w+, but would count"):
        read_sketch(tmp_path, files, "--speed 60")
    chosen = read_sketch(tmp_path, files, f"--speed 60 --column 'vehicles.{field}={header}'")
    assert field in [used.name for used in chosen.used_fields]


def test_a_limit_for_a_day_is_a_routes(tmp_path):
    files = PLAIN | {"vehicles": with_column(FLEET, "max hours per day", "8")}
    assert read_sketch(tmp_path, files, "--speed 60").max_duration == 480


def test_a_yearly_capacity_beside_a_demand_with_no_period_gets_a_warning(tmp_path):
    files = PLAIN | {"depots": "id,x,y,capacity per year,opening_cost" + SITES}
    [warning] = read_sketch(tmp_path, files).warnings
    assert "is per year" in warning and "--days-per-year" in warning
