import math

import pytest

from lrp_aaa import Customer, Depot, InputError, Instance, VehicleType
from lrp_aaa.formats.scenarios import read_scenario, read_scenarios, scenario_bytes
from lrp_aaa.problem.scenario import CHANGEABLE, Scenario

BASE = Instance(
    customers=[Customer("a", (1, 1), (10, 1)), Customer("7", (5, 2), (20, 2), service_time=5)],
    depots=[Depot("Évora", (0, 0), 100, 50), Depot("B", (9, 0), 200), Depot("3", (4, 4), 300)],
    vehicle_types=[VehicleType("van", (30, 3), count=10), VehicleType("truck", (60, 6))],
    speed=60,
    must_open=["B"],
    closed=["3"],
    max_depots=2,
)
WHOLE = """
[[scenario]]
name = "Époque \\"2\\""
demand-factor = 1.5
opening_cost_factor = 2
max_duration = 400
close = ["B"]
max_depots = inf
travel_time_factor = 1.25
customers.7 = { demand = [1, 2], latest = "09:30" }
[scenario.depots."Évora"]
opening_cost_factor = 0.25
earliest = 06:15:00
capacity = inf
[scenario.vehicles]
van = { count_factor = 1.1, capacity = 35, depot = "Évora" }
bike = { new = true, capacity = [5, 1], fixed_cost = 2 }
"""


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "s.toml").write_text(text, encoding=encoding)
    return read_scenarios(tmp_path / "s.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_scenario_changes_all_rows_and_then_named_ones(tmp_path, encoding):
    [scenario] = read(tmp_path, WHOLE, encoding)
    changed = scenario.applied_to(BASE)
    assert scenario.name == 'Époque "2"'
    assert changed.loads.tolist() == [[15, 1.5], [1, 2]]
    assert changed.customer_latest.tolist() == [math.inf, 570]
    assert changed.depots[0] == Depot("Évora", (0, 0), 50, earliest=375)
    assert changed.opening_costs.tolist() == [50, 400, 600]
    assert changed.vehicle_types == (
        VehicleType("van", (35, 3), 11, "Évora", max_duration=400),
        VehicleType("truck", (60, 6), max_duration=400),
        VehicleType("bike", (5, 1), fixed_cost=2, max_duration=400),
    )
    assert (changed.must_open, changed.closed) == ((), ("B", "3"))
    assert (changed.max_depots, changed.speed) == (None, 48)


def test_a_saved_scenario_reads_back(tmp_path):
    [scenario] = read(tmp_path, WHOLE)
    odd = Scenario("\x7f\n'\\ 😀", scenario.changes)
    (tmp_path / "one.toml").write_bytes(scenario_bytes(odd))
    assert read_scenario(tmp_path / "one.toml") == odd


@pytest.mark.parametrize("heading", ['["a b"]', '[scenarios."a b"]', '[scenario]\nname = "a b"'])
def test_a_table_may_be_headed_by_its_name(tmp_path, heading):
    assert read(tmp_path, f"{heading}\nspeed = 5") == (Scenario("a b", {"speed": 5}),)


def test_an_empty_list_frees_the_base_cases_depots():
    changed = Scenario("free", {"closed": []}).applied_to(BASE)
    assert (changed.must_open, changed.closed) == (("B",), ())


@pytest.mark.parametrize("field", CHANGEABLE, ids=lambda field: f"{field.owner}_{field.name}")
def test_every_declared_fact_can_change(field):
    named = {"metric": "nearest", "depot": "B", "must_open": "3", "closed": "B"}
    named |= {"distance_cost": 2, "max_trips": 2, "deliveries_first": True, "allowed_depots": "B"}
    named |= {"allowed_vehicles": [BASE.vehicle_types[0].id], "detour": 1.3}
    changes = {f"{field.owner}_{field.name}": named.get(field.name, 1)}
    base = BASE.replace(new_site_cost=5) if field.name == "new_site_cost" else BASE
    assert Scenario("one", changes).applied_to(base).fingerprint != base.fingerprint


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("demand_factor = 2", "demand_factor stands outside any scenario"),
        ("[[scenario]]\nspeed = 2", "scenario 1 needs a name"),
        ('[[scenario]]\nname = "x"\n[[scenario]]\nname = "x"', "2 scenarios are named 'x'"),
        ("[x]\ndemand_facter = 2", "did you mean demand_factor"),
        ("[x]\nzzz = 2", "there are vehicle_capacity, count,"),
        ("[x]\ncapacity = 2", "could be vehicle_capacity or depot_capacity"),
        ("[x]\ndemand_factor = '1,2'", "must be a number"),
        ("[x]\ndemand_factor = true", "must be a number"),
        ("[x]\ndemand_factor = -1", "is negative"),
        ("[x]\ndemand = [1, 2, 3]", "needs 2 amounts"),
        ("[x]\nspeed = 1\nspeed_factor = 2", "changed twice"),
        ("[x]\ndepot_latest_factor = 2", "cannot be multiplied"),
        ("[x]\ndepot_latest = 'noon'", "such as .06:30"),
        ("[x]\nclose = ['Z']", "cannot close depot Z"),
        ("[x]\nclose = true", "takes depots by id"),
        ("[x]\nopen = 'B'\nclose = 'B'", "both open and closed"),
        ("[x]\nmax_depots = 1.5", "not a whole number"),
        ("[x]\ndepots.capacity = 3", "a table for each id"),
        ("[x.depots.Z]\ncapacity = 3", "there is no depot Z"),
        ("[x.vehicles.bus]\ncount = 3", "new = true adds a type"),
        ("[x.vehicles.bus]\nnew = true", "capacity of vehicle type bus is missing"),
        ("[x.vehicles.van]\nnew = true", "is not new"),
    ],
)
def test_a_fault_is_named(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)[0].applied_to(BASE)


def test_a_change_that_could_have_no_effect_is_refused():
    matrix = [[0, 4], [4, 0]]
    tabled = Instance(demands=[1], vehicle_capacity=1, distances=matrix, times=matrix)
    for key, value in ("speed", 50), ("metric", "nearest"):
        with pytest.raises(InputError, match=f"do not come from a {key}"):
            Scenario("x", {key: value}).applied_to(tabled)
    assert Scenario("x", {"travel_time_factor": 2}).applied_to(tabled).times[0, 1] == 8


def test_a_bare_hour_is_refused_where_the_input_has_clock_times():
    early = Scenario("early", {"customer_earliest": 8})
    assert early.applied_to(BASE).customer_earliest.tolist() == [8, 8]
    with pytest.raises(InputError, match="minutes after midnight"):
        early.applied_to(BASE.replace(clock_times=True))


def test_a_new_vehicle_type_has_the_costs_and_limits_that_the_others_share():
    base = BASE.replace(vehicle_cost=40, distance_cost=0.9, max_duration=480)
    lorry = {"new": True, "capacity": [90, 9], "fixed_cost_factor": 2}
    changed = Scenario("x", {"hour_cost": 20, "vehicles": {"lorry": lorry}}).applied_to(base)
    assert changed.vehicle_types[-1] == VehicleType(
        "lorry", (90, 9), fixed_cost=80, distance_cost=0.9, hour_cost=20, max_duration=480
    )


def test_a_new_vehicle_type_needs_a_cost_in_which_the_others_differ():
    base = Scenario("x", {"vehicles": {"van": {"fixed_cost": 5}}}).applied_to(BASE)
    lorry = {"new": True, "capacity": [90, 9]}
    with pytest.raises(InputError, match="give the new type lorry its own fixed_cost"):
        Scenario("x", {"vehicles": {"lorry": lorry}}).applied_to(base)
    stated = Scenario("x", {"vehicles": {"lorry": lorry | {"fixed_cost": 7}}}).applied_to(base)
    assert stated.vehicle_types[-1].fixed_cost == 7
