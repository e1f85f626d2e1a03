"""The geometries that GeoJSON allows a site to have."""

import pytest

from lrp_aaa.problem.errors import InputError
from tests.formats.tables.sketches import IDS, PLAIN, read_sketch, square

DEPOTS = {"depots": PLAIN["depots"].replace("x,y", "lon,lat")}
POINT = {"type": "Point", "coordinates": [10, 50, 300]}
SQUARE = {"type": "Polygon", "coordinates": [[[0, 0], [0, 1], [1, 1], [0, 0]]]}


def collection(*geometries):
    features = [
        {"type": "Feature", "geometry": geometry, "properties": {"id": name, "demand": 5}}
        for name, geometry in zip(IDS[2:], geometries, strict=False)
    ]
    return {"type": "FeatureCollection", "features": features}


def test_a_multipoint_of_one_point_is_that_point(tmp_path):
    customers = collection(POINT, {"type": "MultiPoint", "coordinates": [[11, 51]]})
    instance = read_sketch(tmp_path, DEPOTS | {"customers": customers})
    assert instance.customer_positions.tolist() == [[10, 50], [11, 51]]


@pytest.mark.parametrize(
    ("geometry", "message"),
    [
        (None, "of customer C2 is missing"),
        ({"type": "Point", "coordinates": []}, "of customer C2 is missing"),
        ({"type": "MultiPoint", "coordinates": [[1, 2], [3, 4]]}, "feature 2: .* a MultiPoint"),
        (SQUARE, "feature 2: its geometry, a Polygon, is not one point"),
    ],
)
def test_a_feature_that_is_not_at_one_point_is_named(tmp_path, geometry, message):
    with pytest.raises(InputError, match=message):
        read_sketch(tmp_path, DEPOTS | {"customers": collection(POINT, geometry)})


def test_features_need_no_geometry_beside_a_table_of_distances(tmp_path):
    files = DEPOTS | {"customers": collection(*[None] * 4), "distances": square()}
    assert read_sketch(tmp_path, files).customer_ids == tuple(IDS[2:])


def test_a_file_of_areas_beside_the_tables_is_ignored(tmp_path):
    instance = read_sketch(tmp_path, PLAIN | {"zones": collection(SQUARE)})
    assert "ignored zones.json" in instance.notes
