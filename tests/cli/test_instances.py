import json

import pytest

from lrp_aaa.catalogue.generator import generate
from lrp_aaa.loading import load_instance


def rows(output):
    return {words[0]: words[1:] for line in output.splitlines() if (words := line.split())}


@pytest.fixture
def one_on_disk(tmp_path, monkeypatch):
    (tmp_path / "akca/instances").mkdir(parents=True)
    (tmp_path / "akca/instances/r30x5a-1").touch()
    monkeypatch.setenv("LRP_AAA_DATA", str(tmp_path))


def test_list_starts_from_the_sets(call, one_on_disk):
    output = call("instances", "list", check=True).stdout
    assert rows(output)["akca"][:4] == ["12", "1", "30-40", "5"]
    assert rows(output)["paper"][:2] == ["27", "0"]
    assert len(output.splitlines()) < 20


def test_list_shows_sizes_values_and_what_is_on_disk(call, one_on_disk):
    listed = rows(call("instances", "list", "examples", "prins", "r30x5a-1", check=True).stdout)
    assert listed["village"] == ["15", "4", "yes"]
    assert listed["dairy"] == ["24", "5", "yes", "--speed", "50"]
    assert listed["wholesaler"] == ["60", "6", "yes", "--by-day", "--days-per-year", "250"]
    assert listed["brewery"] == ["24", "4", "yes", "-"]
    assert listed["coord20-5-1"] == ["20", "5", "54793", "solution", "checked", "no"]
    assert listed["r30x5a-1"][-1] == "yes"
    assert "village" not in call("instances", "list", "akca", "dairy", check=True).stdout


def test_list_gives_json(call, one_on_disk):
    listing = json.loads(call("instances", "list", "--json").stdout)
    by_name = {record["name"]: record for record in listing["instances"]}
    assert by_name["coord20-5-1"]["best_known"] == 54793
    assert len(by_name) == 293 + 8
    akca = json.loads(call("instances", "list", "akca", "--json").stdout)
    assert [(one["set"], one["instances"], one["on_disk"]) for one in akca["sets"]] == [
        ("akca", 12, 1)
    ]
    assert len(akca["instances"]) == 12


def test_an_unknown_set_is_refused(cli, tmp_path):
    done = cli("instances", "fetch", "prinz", "--from", tmp_path)
    assert done.returncode == 2
    assert "unknown set prinz" in done.stderr


def test_fetch_refuses_a_wrong_file_and_names_a_missing_one(cli, tmp_path):
    def fetch():
        data = {"LRP_AAA_DATA": tmp_path / "data"}
        done = cli("instances", "fetch", "r30x5a-1", "--from", tmp_path, env=data)
        assert done.returncode == 2
        return done.stderr

    assert "lacks akca/instances/r30x5a-1" in fetch()
    (tmp_path / "akca/instances").mkdir(parents=True)
    (tmp_path / "akca/instances/r30x5a-1").write_text("30 5")
    assert "checksum is wrong" in fetch()


def test_fetch_copies_a_set_from_a_folder_once(cli, benchmarks, tmp_path):
    arguments = ("instances", "fetch", "akca", "--from", benchmarks)
    assert "12 fetched and 0 already" in cli(*arguments, env={"LRP_AAA_DATA": tmp_path}).stdout
    assert "0 fetched and 12 already" in cli(*arguments, env={"LRP_AAA_DATA": tmp_path}).stdout


def test_generate_writes_a_readable_instance_and_overwrites_nothing(cli, tmp_path):
    path = tmp_path / "new" / "mine.txt"
    arguments = ("instances", "generate", "--customers", 12, "--depots", 3, "--layout", "clustered")
    assert cli(*arguments, "--out", path).returncode == 0
    assert cli(*arguments, "--seed", 2, "--out", path).returncode == 2
    assert (
        load_instance(path).instance.fingerprint == generate(12, 3, layout="clustered").fingerprint
    )
    assert cli(*arguments).stdout.splitlines()[2:] == path.read_text().splitlines()[2:]
