from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from lrp_aaa.problem.distance import cost_matrix
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.solution import Solution
from lrp_aaa.render.colours import depot_colours
from lrp_aaa.render.places import place_sites
from lrp_aaa.render.route_map import map_figure, plot_plan
from lrp_aaa.render.style import label, rendered
from tests.analysis.fleets import FLEET_PLAN, fleet
from tests.analysis.samples import ODD_CUSTOMERS, ODD_DEPOTS, ODD_NAME, oddly_named, scattered
from tests.problem.worked import DAY, day

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # such as a missing glyph


def drawn(instance):
    plan = Solution.from_indices(instance, [(0, [0]), (1, range(1, instance.n_customers))])
    return map_figure(instance, plan, "Best plan")


def words(figure):
    return "\n".join(ElementTree.fromstring(rendered(figure, "svg")).itertext())


@pytest.mark.slow
def test_names_stay_text_whatever_the_users_settings():
    with matplotlib.rc_context({"text.usetex": True}):
        figure = drawn(oddly_named())
        assert rendered(figure, "png").startswith(b"\x89PNG")
        assert rendered(figure, "pdf").startswith(b"%PDF")
        names = {text.get_text() for text in figure.axes[0].texts}
        assert names > {label(name, 24) for name in ODD_CUSTOMERS + ODD_DEPOTS}
        assert {"$x^$", "<b>bold</b>"} < names
        assert {ODD_NAME, *ODD_CUSTOMERS} < set(words(figure).splitlines())


def test_a_map_without_positions_says_how_it_was_made():
    table = cost_matrix(scattered())
    instance = scattered(depot_positions=None, customer_positions=None, distances=table)
    assert "multidimensional scaling" in words(drawn(instance))


def test_a_geographic_map_is_in_degrees():
    instance = scattered(metric="great_circle")
    assert {"°N", "°E"} <= {word[-2:] for word in words(drawn(instance)).split()}


def test_open_and_closed_depots_are_drawn_apart():
    instance = scattered(12, 4, must_open=["4"])
    *_, closed, opened = drawn(instance).axes[0].collections
    assert np.array_equal(closed.get_offsets(), instance.depot_positions[[2]])
    assert np.array_equal(opened.get_offsets(), instance.depot_positions[[0, 1, 3]])


def test_a_plans_depots_have_different_colours_while_there_are_enough():
    instance = scattered(8, 30)
    plan = Solution.from_indices(instance, [(3 * n, [n]) for n in range(8)])
    assert len(set(depot_colours(instance, place_sites(instance), plan)[:24:3])) == 8


def legend_of(axes):
    return {text.get_text().replace("\N{MULTIPLICATION SIGN}", "x") for text in axes.legend_.texts}


def test_vehicle_types_have_line_styles_that_the_legend_names():
    (axes,) = map_figure(fleet(), FLEET_PLAN, "Best plan").axes
    van, truck = axes.collections[0].get_linestyles()
    assert van[1] is None and truck[1]
    assert {"vehicle van (x1)", "vehicle <truck> (x1)"} < legend_of(axes)
    assert "cost 402 EUR" in words(axes.figure)
    assert not any("vehicle" in key for key in legend_of(drawn(scattered()).axes[0]))


def test_types_that_must_share_a_style_are_not_named_as_one():
    instance = scattered(10, vehicle_types=[VehicleType(fixed_cost=n) for n in range(10)])
    plan = Solution.from_indices(instance, [(0, [n], n) for n in range(10)])
    keys = legend_of(map_figure(instance, plan, "Best plan").axes[0])
    assert {"vehicle 7 (x1)", "3 other types (x3)"} < keys


def test_a_plan_is_drawn_on_given_axes_or_on_a_new_figure():
    from matplotlib import pyplot

    left, right = Figure().subplots(1, 2)
    before = dict(matplotlib.rcParams)
    assert plot_plan(fleet(), FLEET_PLAN, left) is left
    assert left.collections and not right.collections and dict(matplotlib.rcParams) == before
    pyplot.switch_backend("agg")
    axes = plot_plan(fleet(), FLEET_PLAN)
    assert axes is pyplot.gca() and "vehicle van (x1)" in legend_of(axes)
    pyplot.close(axes.figure)


@pytest.mark.parametrize(("plan", "trips", "skipped"), [(DAY, 2, 1), (Solution(()), 0, 3)])
def test_each_trip_and_each_skipped_customer_is_drawn(plan, trips, skipped):
    [axes] = map_figure(day(skip_costs=1), plan, "plan").axes
    assert len(axes.collections[0].get_segments()) == trips
    assert len(axes.lines[0].get_xdata()) == skipped
    assert axes.texts[0].get_text().endswith(f"{skipped} skipped")
