import csv
import json
import re
from math import inf
from pathlib import Path

import numpy as np
import pytest

from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.formats.recognise import benchmark_format
from lrp_aaa.formats.solutions.files import plan_files, read_solution
from lrp_aaa.formats.solutions.sol import sol_bytes
from lrp_aaa.formats.text import Text
from lrp_aaa.loading import examples, load_instance, load_targets
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution

SAMPLES = Path(__file__).parents[2] / "data" / "vrplib"
PLAIN, MIXED, TRIPS, SOLOMON = (
    (SAMPLES / name).read_text() for name in ("plain.vrp", "mixed.vrp", "trips.vrp", "solomon.txt")
)
POSITIONS = PLAIN[PLAIN.index("NODE_COORD") : PLAIN.index("DEMAND")]
NO_HOMES = re.sub(r"VEHICLES_DEPOT_SECTION[\d\s]+", "", MIXED)


@pytest.fixture
def load(tmp_path):
    """Read a text as an instance, with another beside it as its .sol file."""

    def source(text, sol=None, **flags):
        (tmp_path / "a.vrp").write_text(text)
        if sol is not None:
            (tmp_path / "a.sol").write_text(sol)
        return load_instance(tmp_path / "a.vrp", ReadOptions.of(**flags))

    return source


@pytest.fixture
def read_plan(tmp_path, load):
    def plan(text, sol):
        (tmp_path / "plan").write_text(sol)
        return read_solution(tmp_path / "plan", load(text).instance)

    return plan


def with_keys(keys):
    return PLAIN.replace("NODE_COORD_SECTION", f"{keys}\nNODE_COORD_SECTION")


def with_sections(kind="CVRP", **sections):
    added = "".join(f"{name}_SECTION,{rows}," for name, rows in sections.items())
    return PLAIN.replace("DEPOT_", added.replace(",", "\n") + "DEPOT_").replace("CVRP", kind)


def explicit(layout, weights):
    text = PLAIN.replace("EUC_2D", f"EXPLICIT\nEDGE_WEIGHT_FORMAT : {layout}")
    return text.replace(POSITIONS, f"EDGE_WEIGHT_SECTION\n{weights}\n")


def test_a_plain_file_is_a_textbook_instance(load):
    source = load(PLAIN)
    textbook = Instance(
        demands=[4, 5, 6],
        vehicle_capacity=10,
        depot_positions=[(0, 0)],
        customer_positions=[(0, 4), (3, 4), (7, 7.5)],
        metric="nearest",
    )
    assert source.instance.fingerprint == textbook.fingerprint
    assert (source.instance.depot_ids, source.instance.customer_ids) == (("1",), ("2", "3", "4"))
    assert "--metric nearest" in source.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.lower(),
        PLAIN.replace(" : ", ":").replace("\n", "\t\r\n").replace(" ", "\t"),
        PLAIN.replace("_SECTION", "_SECTION :"),
        PLAIN.replace("CAPACITY :", "CAPACITY"),
        PLAIN.replace("EOF\n", ""),
        PLAIN.replace("1\n-1", "1 -1"),
        PLAIN.replace("DEPOT_SECTION\n1\n-1\n", ""),
        PLAIN.replace("TYPE : CVRP\n", ""),
        PLAIN.replace("2 4\n3 5\n", "3 5\n2 4\n"),
        PLAIN.replace("CAPACITY : 10\n", "").replace("EOF", "CAPACITY : 1e1\nEOF"),
        re.sub(r"(?m)^\d", lambda number: str(int(number[0]) - 1), PLAIN),
        "Exported on Monday\n\n" + PLAIN,
        with_keys("COMMENT : twice\nDISPLAY_DATA_TYPE : COORD_DISPLAY"),
        PLAIN.replace("DEMAND", "LINEHAUL"),
        with_sections(BACKHAUL="1 0,2 0,3 0,4 0", RELEASE_TIME="1 0,2 0,3 0,4 0"),
        with_sections(VEHICLES_ALLOWED_CLIENTS="1 2 3 4,2 4 3 2,3 2 2 3 4"),
        with_sections(VEHICLES_RELOAD_DEPOT="1,2,3"),
        with_keys("VEHICLES : 3\nDISTANCE : 0\nSERVICE_TIME : 0\nVEHICLES_DEPOT : 1"),
    ],
    ids=range(18),
)
def test_other_dialects_give_the_same_problem(load, text):
    assert load(text).instance.fingerprint == load(PLAIN).instance.fingerprint


@pytest.mark.parametrize("end", ["EOF", "DEPOT_SECTION\n1\nEOF"])
def test_a_file_without_its_end_is_read_with_a_warning(load, end):
    whole, cut = (load(text).instance for text in (TRIPS, TRIPS.replace(end, "")))
    assert (cut.fingerprint, whole.warnings) == (whole.fingerprint, ())
    assert "does not end with EOF" in cut.warnings[0]


def test_equal_vehicles_are_one_type_and_depots_have_hours(load):
    instance = load(MIXED).instance
    assert instance.vehicle_types == (
        VehicleType("1", 10, 2, "1", fixed_cost=10, distance_cost=1, max_duration=100),
        VehicleType("2", 20, 2, "2", fixed_cost=25, distance_cost=2, max_duration=100),
    )
    assert instance.vehicle_order == ("1", "2", "1", "2")
    assert [(depot.earliest, depot.latest) for depot in instance.depots] == [(0, 200), (10, 300)]
    assert (instance.service_times.tolist(), instance.metric) == ([5, 10, 0], "euclidean")
    assert [kind.depot for kind in load(NO_HOMES).instance.vehicle_types] == [None, None]
    assert load(with_keys("VEHICLES : 2")).instance.vehicle_types[0].count == 2


@pytest.mark.parametrize(("metric", "length"), [(None, 20), ("tenths_down", 20.4)])
def test_distance_limits_travel_and_service_under_any_metric(load, metric, length):
    instance = load(with_keys("DISTANCE : 25\nSERVICE_TIME : 3"), metric=metric).instance
    [route] = check(instance, Solution([Route("1", ["4"])])).schedules
    assert (route.distance, route.duration) == (length, length + 3)
    assert (instance.max_duration, instance.max_distance) == (25, inf)


def test_a_flag_that_adds_hours_needs_no_speed(load):
    assert load(PLAIN, max_duration=30).instance.speed == 60


def test_several_demands_are_several_loads(load):
    text = PLAIN.replace("1 0\n2 4\n3 5\n4 6", "1 0 0\n2 4 1\n3 5 2\n4 6 3")
    instance = load(text.replace(": 10", ": 10 3")).instance
    assert (instance.loads[2].tolist(), instance.vehicle_types[0].capacity) == ([6, 3], (10, 3))


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "9999 1 2 4\n1 -1 3 5 2 3\n0 6 4 5 6 0"),
        ("LOWER_ROW", "1\n2 3\n4 5 6"),
        ("UPPER_COL", "1 2 3 4 5 6"),
        ("UPPER_ROW", "1 2 4 3\n5 6"),
        ("LOWER_COL", "1 2 4 3 5 6"),
        ("LOWER_DIAG_ROW", "0 1 0 2 3 0 4 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 3 0 4 5 6 0"),
        ("UPPER_DIAG_ROW", "0 1 2 4 0 3 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 4 0 3 5 0 6 0"),
    ],
)
def test_each_layout_of_a_matrix(load, layout, weights):
    distances = load(explicit(layout, weights)).instance.distances
    assert distances.tolist() == [[0, 1, 2, 4], [1, 0, 3, 5], [2, 3, 0, 6], [4, 5, 6, 0]]


def test_a_depot_need_not_be_the_first_node(load, read_plan):
    text = explicit("FULL_MATRIX", " ".join(map(str, range(16))))
    text = text.replace("1 0\n2 4", "1 4\n2 0").replace("1\n-1", "2\n-1")
    assert np.array_equal(load(text).instance.distances[:2], [[0, 4, 6, 7], [1, 0, 2, 3]])
    assert read_plan(text, "Route #1: 0 2").routes == (Route("2", ("1", "3")),)


def test_trips_are_unlimited_unless_stated(load):
    instance = load(TRIPS).instance
    assert (instance.vehicle_types[0].max_trips, instance.metric) == (2, "tenths_down")
    assert instance.release_times.tolist() == [0, 0, 20]
    unstated = load(TRIPS.replace("VEHICLES_MAX_RELOADS: 1\n", "")).instance
    assert unstated.vehicle_types[0].max_trips == inf
    own = with_sections(VEHICLES_RELOAD_DEPOT="1 1,2,3 1", VEHICLES_MAX_RELOADS="1 3,2 3,3 3")
    assert [(t.count, t.max_trips) for t in load(own).instance.vehicle_types] == [(2, 4), (1, 1)]


@pytest.mark.parametrize(("kind", "feasible"), [("VRPB", False), ("VRPMPD", True), ("CVRP", True)])
def test_only_a_vrpb_delivers_first(load, kind, feasible):
    text = with_sections(kind, BACKHAUL="1 0,2 3,3 0,4 0").replace("2 4\n", "2 0\n")
    instance = load(text).instance
    plan = Solution([Route("1", ["2", "3"]), Route("1", ["4"])])
    assert (instance.pickups.tolist(), instance.metric) == ([[3], [0], [0]], "nearest")
    assert check(instance, plan).feasible == feasible


def test_a_node_may_receive_and_return_goods(load):
    instance = load(with_sections("VRPSPD", BACKHAUL="1 0,2 6,3 1,4 0")).instance
    orders = (["2", "3"], ["3", "2"])
    plans = [Solution([Route("1", order), Route("1", ["4"])]) for order in orders]
    assert [check(instance, plan).feasible for plan in plans] == [False, True]


def test_a_prize_is_a_skip_cost_and_a_plan_may_skip_all(load, read_plan):
    text = with_sections(PRIZE="1 0,2 3,3 0,4 1.5")
    instance = load(text).instance
    assert instance.skip_costs.tolist() == [3, 0, 1.5]
    assert instance.warnings[0].endswith("PyVRP must serve it: 3")
    written = sol_bytes(instance, check(instance, Solution([]))).decode()
    assert (written, read_plan(text, written).routes) == ("Route #1:\nCost 4.5\n", ())


def test_vehicles_with_the_same_clients_are_one_type(load):
    instance = load(with_sections(VEHICLES_ALLOWED_CLIENTS="1 2 3,2 3 4,3 3 2")).instance
    assert instance.vehicle_order == ("1", "2", "1")
    assert instance.allowed_vehicles == (("1",), None, ("2",))


def test_the_depot_inside_a_route_is_a_reload(load, read_plan):
    sol = (SAMPLES / "trips.sol").read_text()
    plan = read_plan(TRIPS, sol)
    assert plan.routes == (Route("1", ["2", "3", "4"], reloads=[2]),)
    assert read_plan(TRIPS, "Route #1: 0 1 2 0 0 3 0") == plan
    written = plan_files(load(TRIPS).instance, plan, {})["solution.sol"].decode()
    assert written == sol.replace("Cost: 324", "Cost 32.4")
    assert not check(load(PLAIN).instance, read_plan(PLAIN, sol)).feasible


@pytest.mark.parametrize(
    "text",
    [
        SOLOMON,
        SOLOMON.lower().replace("\n", " \r\n"),
        re.sub(" {2,}", "\t", SOLOMON),
        re.sub(r"VEHICLE[^#]*CUSTOMER", "VEHICLE NUMBER 2\nCAPACITY 10", SOLOMON),
        SOLOMON[SOLOMON.index("VEHICLE") :].replace("\n", "\n\n"),
    ],
    ids=range(5),
)
def test_solomons_format_is_the_same_problem_as_in_vrplib(load, text):
    windows = "1 0 100,2 0 50,3 10 60,4 0 80"
    same = with_sections("VRPTW", TIME_WINDOW=windows, SERVICE_TIME="1 0,2 5,3 5,4 5")
    source = load(text, "Route 1 : 1 2\nRoute 2 : 3\n")
    assert source.instance.fingerprint == load("VEHICLES: 2\n" + same).instance.fingerprint
    assert source.instance.customer_ids == ("1", "2", "3")
    assert source.entry.best_known == pytest.approx(32.4)
    assert re.search("--metric tenths_down.*--metric euclidean", source.notes[0])


def test_a_table_with_solomons_headers_stays_a_table():
    header = "CUST NO.,XCOORD.,YCOORD.,DEMAND,READY TIME,DUE DATE,SERVICE TIME"
    for mark in ",;\t":
        text = Text(f"{header}\n1,0,0,0,0,9,0\n".replace(",", mark).encode())
        assert benchmark_format(text, Path("customers.txt")) is None


FAULTS = {
    "line 17: MUTUALLY_EXCLUSIVE_GROUP_SECTION is not supported": with_sections(
        MUTUALLY_EXCLUSIVE_GROUP="1 2 3"
    ),
    "line 7: the key VEHICLES_MAX_OVERTIME is not": with_keys("VEHICLES_MAX_OVERTIME : 2"),
    "VEHICLES_MAX_RELOADS, but no VEHICLES_RELOAD": with_keys("VEHICLES_MAX_RELOADS : 2"),
    "VEHICLES_MAX_RELOADS is 1.5, not": TRIPS.replace("RELOADS: 1", "RELOADS: 1.5"),
    "lets vehicle 2 reload away from": MIXED.replace(
        "EOF", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\n3 1\n4 2\nEOF"
    ),
    "lets vehicle 1 reload away from": NO_HOMES.replace(
        "EOF", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\n3 1\n4 1\nEOF"
    ),
    "lists 1 for vehicle 2, but no": with_sections(VEHICLES_ALLOWED_CLIENTS="1 2 3,2 1 2"),
    "is SDVRPTW, but VEHICLES_ALLOWED_CLIENTS_SECTION": TRIPS.replace("MTVRPTWR", "SDVRPTW"),
    "is VRPB, but BACKHAUL_SECTION is missing": PLAIN.replace("CVRP", "VRPB"),
    "node 3 has a demand and a backhaul": with_sections("VRPB", BACKHAUL="1 0,2 0,3 1,4 0"),
    "node 1 is a depot, so its row of PRIZE": with_sections(PRIZE="1 1,2 1,3 1,4 1"),
    "line 17: DEMAND_SECTION is given twice": with_sections(LINEHAUL="1 0,2 1,3 1,4 1"),
    "line 8: expected the header CUST NO.": SOLOMON.replace("READY TIME", "PICKUP"),
    "line 8: expected the vehicles' NUMBER": SOLOMON.replace("2         10", "2"),
    "line 12: expected 7 values": SOLOMON.replace("  60  ", ""),
    "line 12: node 1 is in the table of customers twice": SOLOMON.replace("\n    2", "\n    1"),
    "line 14: expected a node's row, found 'R102'": SOLOMON + "R102\n",
    "the vehicle capacity is not in the data": SOLOMON[SOLOMON.index("CUST NO") :],
    "line 1: the key SCALE is not": "SCALE : 10\n" + PLAIN,
    "the TYPE 'OVRP' is not supported": PLAIN.replace("CVRP", "OVRP"),
    "the EDGE_WEIGHT_TYPE 'GEO' is not": PLAIN.replace("EUC_2D", "GEO"),
    "TIME_WINDOW_SECTION is missing": PLAIN.replace("CVRP", "VRPTW"),
    "NODE_COORD_SECTION is missing": PLAIN.replace(POSITIONS, ""),
    "DEMAND_SECTION has 2 rows, but DIMENSION is 4": PLAIN[: PLAIN.index("3 5\n")],
    "is left over after EOF": PLAIN + PLAIN,
    "line 7: CAPACITY is given twice": with_keys("CAPACITY : 5"),
    "both CAPACITY and CAPACITY_SECTION": MIXED.replace("EOF", "CAPACITY: 5\nEOF"),
    "give --vehicle-capacity": PLAIN.replace("CAPACITY : 10\n", ""),
    "DEMAND_SECTION has 3 rows, but DIMENSION is 4": PLAIN.replace("3 5\n", ""),
    "line 15: node 2 is in DEMAND_SECTION twice": PLAIN.replace("3 5\n", "2 5\n"),
    "node 7 is in DEMAND_SECTION, but not in NODE": PLAIN.replace("3 5\n", "7 5\n"),
    "line 10: expected 3 values": PLAIN.replace("3 3 4", "3 3"),
    "line 15: 'x' is not a number": PLAIN.replace("3 5", "3 x"),
    "node 2 is a depot, so its row of DEMAND": PLAIN.replace("1\n-1", "2\n-1"),
    "node 2 is a depot, so its row of SERVICE": MIXED.replace("2 0\n3 5", "2 1\n3 5"),
    "lists 9, which is not a node": PLAIN.replace("1\n-1", "9\n-1"),
    "vehicle 4 leaves from node 3": MIXED.replace("4 2\nVEHICLES_F", "4 3\nVEHICLES_F"),
    "CAPACITY_SECTION has 4 rows, but VEHICLES is 5": MIXED.replace("VEHICLES: 4", "VEHICLES: 5"),
    "holds 5 numbers, but a LOWER_ROW of 4 nodes has 6": explicit("LOWER_ROW", "1 2 3 4 5"),
    "EDGE_WEIGHT_FORMAT is 'FUNCTION'": explicit("FUNCTION", "1"),
    "distance from 1 to 2 is negative": explicit("LOWER_ROW", "-1 2 3 4 5 6"),
    "holds more numbers than 4 nodes have": explicit("FULL_MATRIX", "1 " * 17),
    "more than the limit of 20 loads": PLAIN.replace("1 0\n2 4", "1" + " 0" * 21 + "\n2 4"),
    "DIMENSION is 1000000000, outside the limits": PLAIN.replace(": 4", ": 1000000000"),
    "VEHICLES is 1e12, outside the limits": with_keys("VEHICLES : 1e12"),
    "more than the limit of 11,000 rows": PLAIN.replace(
        "4 6\n", "".join(f"{node} 1\n" for node in range(4, 12_000))
    ),
}


@pytest.mark.parametrize("message", FAULTS)
def test_what_is_faulty_or_not_modelled_is_refused_by_name(load, message):
    with pytest.raises(InputError, match=rf"a\.vrp: .*{message}"):
        load(FAULTS[message])


@pytest.mark.parametrize(
    "sol",
    [
        "Route #1:\nRoute #2: 4\nRoute #3: 2 3\nRoute #4:\nCost: 79000\n",
        "Route #2: 4\r\nRoute #3: 2 3\r\nTime 0.3\r\n",
        "route 0:\nroute 1: 1 4 1\nroute 2: 0 2 3 0\n",
    ],
)
def test_the_kth_route_is_the_kth_vehicles(read_plan, sol):
    assert read_plan(MIXED, sol).routes == (Route("2", ["5"], "2"), Route("1", ["3", "4"], "1"))


@pytest.mark.parametrize(
    ("text", "sol", "message"),
    [
        (MIXED, "Route #5: 4", "line 1: route 5 has no vehicle: the instance lists 4"),
        (NO_HOMES, "Route #1: 4", "route 1 must start with its depot"),
        (PLAIN, "Route #1: 1\nRoute #1: 2", "line 2: route 1 is given twice"),
        (MIXED, "Route #1: 2 1 3", "route 1 leaves depot 1, so it cannot call at depot 2"),
        (PLAIN, "Route #1: 1\n2 3", "line 2: expected Route"),
        (PLAIN, "Route #1: 1 two", "'two' is not the number of a node"),
    ],
    ids=range(6),
)
def test_a_faulty_sol_file_is_refused(read_plan, text, sol, message):
    with pytest.raises(InputError, match=message):
        read_plan(text, sol)


def test_an_smio_file_with_a_dimension_stays_smio(load):
    assert load("DIMENSION : 42\n" + examples()["tight"].read_text()).instance.n_customers == 36


def test_a_sol_file_fits_no_other_format():
    with pytest.raises(InputError, match="fits only a VRPLIB instance"):
        read_solution(SAMPLES / "plain.sol", load_instance("village").instance)


def test_a_plan_is_written_as_a_sol_file_where_that_can_hold_it(load):
    plain = Solution([Route("1", ["2", "3"]), Route("1", ["4"])])
    written = plan_files(load(PLAIN).instance, plain, {})["solution.sol"]
    assert written.decode() == (SAMPLES / "plain.sol").read_text()
    mixed = Solution([Route("1", ["3"], "1"), Route("1", ["4"], "1"), Route("2", ["5"], "2")])
    written = plan_files(load(MIXED).instance, mixed, {})["solution.sol"]
    assert written == b"Route #1: 2\nRoute #2: 4\nRoute #3: 3\nRoute #4:\nCost 95\n"
    assert "solution.sol" not in plan_files(load(NO_HOMES).instance, mixed, {})


def test_the_sol_file_beside_an_instance_gives_its_best_known_cost():
    sources = [one for one in load_targets([SAMPLES]) if one.instance.name != "solomon"]
    assert [(one.entry.best_known, one.instance.warnings) for one in sources] == [
        (79, ()),
        (32, ()),
        (32.4, ()),
    ]
    assert not any("skipped" in note for note in sources[0].notes)


def test_a_best_known_cost_is_priced_under_the_metric_and_lost_under_a_what_if(load):
    sol = "Route #1: 1 2\nRoute #2: 3\nCost 32.52\n"
    rounded = load(PLAIN, sol)
    assert rounded.entry.best_known == 32
    assert "which its routes have with --metric euclidean" in rounded.instance.warnings[0]
    exact = load(PLAIN, sol, metric="euclidean")
    assert (round(exact.entry.best_known, 2), exact.instance.warnings) == (32.52, ())
    assert load(PLAIN, sol, vehicle_capacity=20).entry is None


@pytest.mark.parametrize("sol", ["Route #1: 1 2 3\n", "Route #1: 1 2 9\n", "Route #1: x\n", ""])
def test_a_faulty_plan_beside_an_instance_gives_only_a_note(load, sol):
    source = load(PLAIN, sol)
    assert source.entry is None
    assert "there is no best-known cost" in source.notes[-1]


@pytest.mark.slow
@pytest.mark.parametrize(("table", "count"), [("best_known.csv", 48), ("best_known_more.csv", 26)])
def test_check_prices_every_published_plan(call, benchmarks, table, count):
    table = benchmarks / "routing" / table
    if not table.exists():
        pytest.skip("needs the VRPLIB instances, in routing/ under LRP_AAA_DATA")
    rows = [r for r in csv.DictReader(table.read_text().splitlines()) if r["family"] != "huge"]
    for row in rows:
        path = table.parent / row["family"] / f"{row['name']}.vrp"
        flags = ("--metric", "euclidean") if row["family"] == "durations" else ()
        done = call("check", path, path.with_suffix(".sol"), "--json", *flags, check=True)
        assert json.loads(done.stdout)["cost"] == pytest.approx(float(row["best_known"]), abs=0.005)
        assert "warning" not in done.stderr
        assert "the best-known cost is that of the routes" in done.stderr
    assert len(rows) == count


@pytest.mark.slow
@pytest.mark.parametrize("family", ["trips", "backhauls", "prizes", "access"])
def test_a_published_plan_is_written_and_read_back_the_same(benchmarks, tmp_path, family):
    paths = sorted((benchmarks / "routing" / family).glob("*.vrp"))
    if not paths:
        pytest.skip("needs the VRPLIB instances, in routing/ under LRP_AAA_DATA")
    for path in paths:
        instance = load_instance(path).instance
        plan = read_solution(path.with_suffix(".sol"), instance)
        assert any(route.reloads for route in plan.routes) == (family == "trips")
        assert bool(check(instance, plan).skipped) == (family == "prizes")
        (tmp_path / "plan").write_bytes(sol_bytes(instance, check(instance, plan)))
        assert set(read_solution(tmp_path / "plan", instance).routes) == set(plan.routes)
