import json
import shutil
from dataclasses import fields
from pathlib import Path

import pytest

from lrp_aaa.formats.config import problem_keywords, read_config
from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import FLAGGED

PLAN = {"routes": [{"depot": "D1", "customers": [f"C{k}" for k in range(1, 9)]}]}


@pytest.fixture
def config(tmp_path):
    def write(text):
        path = tmp_path / "study" / "settings.toml"
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
        return path

    return write


@pytest.fixture
def checked(call, tmp_path, user_files):
    (tmp_path / "plan.json").write_text(json.dumps(PLAN))

    def verdict(*flags, folder=user_files / "clean"):
        done = call("check", folder, tmp_path / "plan.json", "--json", *flags)
        assert done.stdout, done.stderr
        return json.loads(done.stdout)

    return verdict


def test_keys_are_flags_or_their_keywords(config):
    path = config(
        'colonies = 4\n[problem]\nvehicle-capacity = 60\nmax_depots = 2\nopen = "North"\n'
        'close = [3, "007"]\nosm = "maps/a.pbf"\n[problem.column]\ndemand = 4\ndepots.id = "Site"'
    )
    assert problem_keywords(path) == {
        **{"vehicle_capacity": 60, "max_depots": 2, "must_open": ["North"], "closed": ["3", "007"]},
        "osm": path.parent / "maps" / "a.pbf",
        "columns": {"demand": "4", "depots.id": "Site"},
    }
    assert read_config(path) == {"colonies": 4}


def test_every_option_of_reading_is_a_key(config):
    options = {field.name for field in fields(ReadOptions)} - {
        "facts",
        "progress",
        "unread",
        "findings",
    }
    for key in options | FLAGGED.keys():
        with pytest.raises(InputError, match=f"{key} must be"):
            problem_keywords(config(f"[problem]\n{key} = {1 if key == 'by_day' else 'true'}"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[problem]\nsped = 4", r"\[problem\]: unknown key 'sped'; did you mean speed"),
        ("[problem]\nxyz = 4", "the keys are vehicle_capacity, .* open, close"),
        ('[problem]\nspeed = "50"', "speed must be a number without quotes"),
        ("[problem]\nspeed = -5", "the speed is negative"),
        ("[problem]\nmax-depots = 1.5", "max-depots must be a whole number"),
        ("[problem]\nmax-depots = 1\nmax_depots = 2", "given twice"),
        ('[problem]\ncolumn = "demand=kg"', "column must be a table, such as"),
        ('[problem]\ndecimal = "dot"', "point or comma"),
        ("speed = 50", r"speed describes the instance, so it belongs under \[problem\]"),
        ("[Problem]\nspeed = 50", r"did you mean \[problem\]"),
        ("problem = 3", "problem must be a table"),
    ],
)
def test_a_fault_is_named_with_the_file(config, text, message):
    with pytest.raises(InputError, match=rf"settings\.toml: .*{message}"):
        problem_keywords(config(text))


def test_the_table_does_what_the_flags_do_and_flags_win(config, checked):
    path = config('[problem]\nvehicle_capacity = 200\nvehicle_cost = 30\nclose = ["D1", "D2"]')
    flags = ("--vehicle-capacity", 200, "--close", "D2")
    assert checked("--config", path) == checked(*flags, "--vehicle-cost", 30, "--close", "D1")
    overridden = checked("--config", path, "--vehicle-cost", 0, "--open", "D1")
    assert overridden == checked(*flags, "--open", "D1")


def test_a_tables_path_starts_from_the_files_folder(config, checked, tmp_path, user_files):
    path = config('[problem]\nvehicle_capacity = 200\ntable.depots = "sites.csv"')
    folder = Path(shutil.copytree(user_files / "clean", tmp_path / "shops"))
    (folder / "depots.csv").rename(path.parent / "sites.csv")
    assert checked("--config", path, folder=folder) == checked("--vehicle-capacity", 200)


@pytest.mark.slow
def test_solve_takes_the_problem_and_the_parameters_from_one_file(call, config, tmp_path):
    path = config('algorithm = "paper"\ncolonies = 4\n[problem]\nopen = [1, 2, 3, 4]')
    budget = ("--iterations", 30, "--workers", 1)
    call("solve", "village", "--config", path, *budget, "--out", tmp_path / "run", check=True)
    plan = json.loads((tmp_path / "run" / "solution.json").read_text())
    assert (plan["open_depots"], plan["provenance"]["algorithm"]) == (list("1234"), "paper")
