from math import inf

from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution
from lrp_aaa.render import plan_tables
from lrp_aaa.render.pages import html_tables
from tests.analysis.fleets import FLEET_PLAN, fleet
from tests.analysis.samples import cells_by_heading, scattered
from tests.problem.worked import DAY, day


def tables_of(instance, plan):
    verdict = check(instance, plan)
    depots = plan_tables.depots_table(instance, verdict)
    routes = plan_tables.routes_table(instance, verdict)
    return (
        cells_by_heading(depots),
        cells_by_heading(routes),
        plan_tables.cost_sum(instance, verdict),
    )


def test_a_fleets_plan_has_vehicles_times_loads_units_and_every_cost():
    depots, routes, cost = tables_of(fleet(), FLEET_PLAN)
    assert routes["1"] == {
        "Route": "1",
        "Depot": "yard",
        "Vehicle": "van",
        "Load (kg)": "300/500",
        "Load (m3)": "1.5/4",
        "Distance (km)": "120",
        "Leaves": "07:30",
        "Returns": "10:10",
        "Duration (min)": "160",
        "Customers": "A > B",
    }
    assert (routes["2"]["Vehicle"], routes["2"]["Load (kg)"]) == ("<truck>", "900/1000")
    assert (depots["yard"]["Load (kg)"], depots["yard"]["Handling cost (EUR)"]) == ("1200", "12")
    assert cost == "402 EUR = opening 100 + vehicles 30 + travel 180 + time 80 + handling 12"


def test_the_timetable_has_each_stops_wait():
    table = plan_tables.stops_table(fleet(), check(fleet(), FLEET_PLAN))
    assert table.rows[1].cells == ["1", "B", "08:50", "10", "09:00", "09:20"]


def test_times_are_minutes_unless_the_input_had_a_clock():
    _, routes, _ = tables_of(fleet().replace(clock_times=False, load_names=()), FLEET_PLAN)
    assert (routes["1"]["Leaves"], routes["1"]["Load 2"]) == ("450", "1.5/4")


def test_a_textbook_problem_keeps_its_fields():
    depots, routes, cost = tables_of(scattered(1), Solution([Route("1", ["1"])]))
    assert list(routes["1"]) == ["Route", "Depot", "Load", "Distance", "Customers"]
    assert list(depots["1"]) == ["Depot", "Routes", "Customers", "Load", "Capacity", "Opening cost"]
    assert [word for word in cost.split() if word.isalpha()] == ["opening", "vehicles", "travel"]


def test_a_route_keeps_its_label_and_has_no_length_without_a_road():
    instance = Instance(demands=[1], vehicle_capacity=1, distances=[[0, 5], [inf, 0]])
    _, routes, _ = tables_of(instance, Solution([Route("1", ["1"], label="17")]))
    assert routes["17"]["Distance"] == "no road"


def test_routes_that_are_left_out_are_counted_and_names_stay_text_in_html():
    verdict = check(fleet(), FLEET_PLAN)
    table = plan_tables.routes_table(fleet(), verdict, most=1)
    assert (table.title, len(table.rows), table.notes) == ("2 routes", 1, ["and 1 more"])
    assert ">&lt;truck&gt;</td>" in html_tables([plan_tables.routes_table(fleet(), verdict)])


def test_a_day_of_trips_shows_its_reloads_its_fullest_load_and_who_is_skipped():
    verdict = check(day(), DAY)
    _, routes, skipped = map(cells_by_heading, plan_tables.plan_tables(day(), verdict))
    route = routes["1"]
    assert (route["Trips"], route["Peak load (kg)"]) == ("2", "7/10")
    assert (route["Customers"], skipped["c"]["Skip cost"]) == ("a > (reload) > b", "33")
    reload = plan_tables.stops_table(day(), verdict).rows[1]
    assert reload.cells == ["1", "(reload)", "07:13", "7", "07:20", "07:35", "5", "2"]
