import numpy as np
import pytest

from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.loading import load_instance, load_targets
from lrp_aaa.problem.errors import InputError
from tests.problem.worked import worked


def load(target, **flags):
    return load_instance(target, ReadOptions.of(**flags), servable=False).instance


@pytest.mark.parametrize(
    ("flags", "notes"),
    [
        ({"vehicle_cost": 5}, ("the vehicle cost is 5 instead of 10 and 25",)),
        ({"vehicle_capacity": 20}, ("the vehicle capacity is 20 instead of 10",)),
        ({"service_time": 7}, ("the service time is 7 instead of 5 and 10",)),
        ({"speed": 45}, ("the speed is 45 instead of 30",)),
        ({"metric": "nearest"}, ("the metric is nearest instead of euclidean",)),
        ({"demand_factor": 1.5}, ("every demand is multiplied by 1.5",)),
        ({"detour": 1.3}, ("straight lines are multiplied by 1.3 (--detour)",)),
        ({"speed": 30, "max_duration": 90, "max_depots": 1, "closed": ["S"]}, ()),
    ],
)
def test_a_flag_that_overrides_a_value_gets_a_note(flags, notes):
    instance = load(worked(), **flags)
    assert (instance.notes, instance.warnings) == (notes, ())
    assert instance.fingerprint != worked().fingerprint


def test_the_demand_factor_multiplies_every_load():
    assert load(worked(), demand_factor=2).loads.tolist() == [[8, 2], [10, 4], [12, 8]]


@pytest.mark.parametrize(
    ("name", "flags", "warning"),
    [
        ("one-way", {"metric": "nearest"}, "--metric nearest changes no distance"),
        ("one-way", {"detour": 1.3}, "--detour does not apply"),
        ("village", {"tables": {"depots": "a.csv"}}, "--table is for tables"),
        ("village", {"columns": {"demand": "kg"}}, "--column is for tables"),
        ("village", {"decimal": "comma"}, "--decimal is for tables"),
        ("village", {"days_per_year": 250}, "--days-per-year is for tables"),
    ],
)
def test_a_flag_that_cannot_apply_gets_a_warning_and_changes_nothing(name, flags, warning):
    instance = load(name, **flags)
    assert [text[: len(warning)] for text in instance.warnings] == [warning]
    assert instance.fingerprint == load(name).fingerprint


def test_a_speed_beside_a_table_of_times_gets_a_warning():
    timed = worked(times=np.ones((5, 5)), speed=None)
    instance = load(timed, speed=80)
    assert instance.warnings == ("--speed does not apply, since the input lists the travel times",)
    assert instance.fingerprint == timed.fingerprint
    assert timed.warnings == ()


def test_degrees_are_not_rounded_and_not_silently_taken_as_lengths():
    on_the_globe = worked(metric="great_circle")
    with pytest.raises(InputError, match="would round degrees"):
        load(on_the_globe, metric="nearest")
    assert "in degrees" in load(on_the_globe, metric="euclidean").warnings[0]
    with pytest.raises(InputError, match="unknown metric 'round'"):
        load("one-way", metric="round")


def test_instances_are_targets_too():
    sources = load_targets([worked(), "village", worked()])
    assert [source.instance.name for source in sources] == ["instance", "village"]
    with pytest.raises(InputError, match="two different instances are named instance"):
        load_targets([worked(), worked(speed=40)])


def test_the_dairy_has_hours_and_two_vehicle_types():
    dairy = load_instance("dairy", ReadOptions.of(speed=50)).instance
    assert [(kind.id, kind.count, kind.capacity) for kind in dairy.vehicle_types] == [
        ("van", 6, 60),
        ("truck", 2, 120),
    ]
    cork = dairy.customers[0]
    assert (cork.id, cork.service_time, cork.earliest, cork.latest) == ("Cork", 25, 360, 480)
    assert (dairy.clock_times, dairy.metric, dairy.warnings) == (True, "great_circle", ())


def test_a_depot_is_found_however_its_accents_and_spaces_are_spelt():
    named = worked().replace(depot_ids=["Caf\u00e9 A", "S"])
    assert load(named, must_open=["Cafe\u0301\u00a0A"]).must_open == ("Caf\u00e9 A",)
    twins = worked().replace(depot_ids=["\u00e9", "e\u0301"])
    assert load(twins, closed=["e\u0301"]).closed == ("e\u0301",)


def test_an_error_calls_an_example_by_its_name():
    with pytest.raises(InputError, match=r"^dairy: the problem has hours"):
        load("dairy")
