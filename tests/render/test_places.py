import numpy as np
import pytest
from scipy.spatial.distance import cdist

from lrp_aaa.problem.instance import Instance
from lrp_aaa.render.places import place_sites
from tests.analysis.samples import scattered


def placed(distances):
    demands = np.ones(len(distances) - 1)
    return place_sites(Instance(demands=demands, vehicle_capacity=5, distances=distances))


@pytest.mark.parametrize("sites", [2, 3, 20, 450])
@pytest.mark.slow
def test_scaling_recovers_distances_in_the_plane(sites):
    points = np.random.default_rng(1).uniform(0, 100, (sites, 2))
    places = placed(cdist(points, points))
    assert places.kind == "scaled"
    assert cdist(places.points, places.points) == pytest.approx(cdist(points, points), abs=1e-3)


def test_a_closed_road_does_not_fold_the_map():
    points = np.random.default_rng(1).uniform(0, 100, (30, 2))
    distances = cdist(points, points)
    distances[3, 7] = 1e9
    found = placed(distances).points
    assert cdist(found, found) == pytest.approx(cdist(points, points), abs=3)


@pytest.mark.parametrize("sites", [30, 450])
@pytest.mark.slow
def test_pairs_with_no_road_take_the_way_round(sites):
    rng = np.random.default_rng(1)
    points = rng.uniform(0, 100, (sites, 2))
    distances = cdist(points, points)
    distances[(distances > 60) | (rng.random(distances.shape) < 0.1)] = np.inf
    found = placed(distances).points
    assert cdist(found, found) == pytest.approx(cdist(points, points), abs=6)


def test_sites_that_no_road_joins_are_drawn_apart():
    distances = np.full((4, 4), np.inf)
    assert np.isfinite(placed(distances).points).all()
    distances[0, 1] = distances[3, 2] = 5
    found = placed(distances).points
    assert cdist(found[:2], found[2:]).min() > 3


def test_sites_in_one_spot_still_have_a_frame():
    low, high = placed(np.zeros((4, 4))).bounds()
    assert np.isfinite([low, high]).all() and (high > low).all()


def test_a_map_across_the_date_line_stays_in_one_piece_and_in_proportion():
    instance = scattered(
        2,
        1,
        metric="great_circle",
        depot_positions=[(179, 60)],
        customer_positions=[(-179, 59), (178, 61)],
    )
    places = place_sites(instance)
    assert places.points[:, 0].tolist() == [179, 181, 178]
    assert places.aspect == pytest.approx(2)
    assert places.on_screen(instance.positions) == pytest.approx(places.on_screen(places.points))
