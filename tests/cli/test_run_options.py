import pytest

from lrp_aaa import InputError
from lrp_aaa.cli.run_options import chosen_algorithms


def test_a_parameter_goes_to_the_algorithms_that_know_it():
    assert chosen_algorithms(["paper", "hybrid", "paper"], None, ["colonies=5", "tolerance=0"]) == {
        "paper": {"colonies": "5", "tolerance": "0"},
        "hybrid": {"colonies": "5"},
    }


def test_flags_override_tables_which_override_the_top_level(tmp_path):
    path = tmp_path / "tuned.toml"
    path.write_text(
        'algorithm = "paper"\ncolonies = 1\nshear_force = 1\npenalty = 1\n'
        "[paper]\nshear_force = 2\npenalty = 2\n[hybrid]\ncolonies = 7\n"
    )
    assert chosen_algorithms([], path, ["penalty=3"]) == {
        "paper": {"colonies": 1, "shear_force": 2, "penalty": "3"}
    }


@pytest.mark.parametrize(
    ("named", "pairs", "cause"),
    [
        (["genetic"], [], "unknown algorithm genetic"),
        (["paper"], ["colonys=3"], "did you mean colonies"),
        (["paper", "hybrid"], ["colonys=3"], "unknown parameter colonys"),
        ([], ["shear_force=3"], "belongs to --algorithm paper"),
        (["paper"], ["colonies"], "NAME=VALUE"),
        (["paper"], ["colonies=0"], "from 1 to"),
    ],
)
def test_bad_flags_are_refused(named, pairs, cause):
    with pytest.raises(InputError, match=cause):
        chosen_algorithms(named, None, pairs)


@pytest.mark.parametrize("text", ["colonys = 3", "[paper]\ncolonies = true", 'algorithm = "x"'])
def test_a_fault_in_a_file_names_the_file(tmp_path, text):
    (tmp_path / "bad.toml").write_text(text)
    with pytest.raises(InputError, match=r"bad\.toml: "):
        chosen_algorithms([], tmp_path / "bad.toml", [])
