"""A factor on straight lines."""

import json

import numpy as np
import pytest

import lrp_aaa
from lrp_aaa.problem.distance import distance_matrix
from lrp_aaa.problem.errors import InputError
from tests.formats.tables.sketches import PLAIN, VEHICLE, read_sketch, square

ON_GLOBE = {name: text.replace("x,y", "lat,lon") for name, text in PLAIN.items()}
PLAN = lrp_aaa.Solution([lrp_aaa.Route("D1", ["C1", "C3"]), lrp_aaa.Route("D2", ["C2", "C4"])])


@pytest.mark.parametrize("files", [PLAIN, ON_GLOBE])
def test_it_is_the_problem_of_a_table_of_longer_distances(tmp_path, files):
    flags = f"{VEHICLE} --speed 60 --hour-cost 9"
    straight = read_sketch(tmp_path, files, flags)
    longer = read_sketch(tmp_path, files, f"{flags} --detour 1.3")
    listed = straight.replace(distances=1.3 * distance_matrix(straight))
    np.testing.assert_allclose(distance_matrix(longer), listed.distances)
    assert lrp_aaa.check(longer, PLAN).cost == pytest.approx(lrp_aaa.check(listed, PLAN).cost)
    assert read_sketch(tmp_path, files, f"{flags} --detour 1").fingerprint == straight.fingerprint


def test_it_comes_before_the_rounding(tmp_path):
    instance = read_sketch(tmp_path, PLAIN, f"{VEHICLE} --detour 1.3 --metric nearest")
    assert distance_matrix(instance)[0, 1] == 14  # of 11.05
    assert lrp_aaa.check(instance, PLAN).cost.is_integer()


@pytest.mark.parametrize(
    ("files", "flags", "is_suggested"),
    [
        (ON_GLOBE, "", True),
        (ON_GLOBE, "--detour 1.2", False),
        (ON_GLOBE | {"distances": square()}, "", False),
        (PLAIN, "", False),
    ],
)
def test_it_is_suggested_for_straight_lines_on_the_globe(tmp_path, files, flags, is_suggested):
    notes = read_sketch(tmp_path, files, f"{VEHICLE} {flags}").notes
    assert any("--detour 1.3" in note for note in notes) == is_suggested


def test_a_percentage_is_not_silently_taken_for_a_factor(tmp_path):
    with pytest.raises(InputError, match="for 30% more"):
        read_sketch(tmp_path, PLAIN, f"{VEHICLE} --detour 0.3")
    [warning] = read_sketch(tmp_path, PLAIN, f"{VEHICLE} --detour 30").warnings
    assert "30 times" in warning


def test_it_is_never_silently_lost_beside_a_table(tmp_path):
    listed = read_sketch(tmp_path, PLAIN | {"distances": square()}, f"{VEHICLE} --detour 1.3")
    assert listed.warnings == ("--detour does not apply, since the input lists the distances",)
    with pytest.raises(InputError, match="for straight lines"):
        listed.replace(detour=1.3)


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["hybrid", "paper"])
def test_a_run_keeps_the_factor_of_its_config(call, tmp_path, algorithm):
    (config := tmp_path / "problem.toml").write_text("[problem]\ndetour = 1.5\n")
    budget = ("--algorithm", algorithm, "--iterations", 3, "--workers", 1)
    assert (
        call("solve", "village", "--config", config, *budget, "--out", tmp_path / "out").returncode
        == 0
    )
    run = lrp_aaa.open_run(tmp_path / "out")
    assert run.instance.fingerprint == lrp_aaa.read("village", detour=1.5).fingerprint
    plan = tmp_path / "out" / "solution.json"
    costs = [
        json.loads(call("check", "village", plan, "--json", *flags).stdout)["cost"]
        for flags in ((), ("--detour", 1.5))
    ]
    assert costs[0] < costs[1] == json.loads(plan.read_bytes())["cost"]
