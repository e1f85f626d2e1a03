import json

import pytest

from lrp_aaa.formats.config import read_config
from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.formats.solutions.files import read_priced_solution
from lrp_aaa.loading import examples, load_instance
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.solution import Route, Solution

PRODHON = "2\n1\n\n0 0\n\n1 1\n3 4\n\n10\n\n20\n\n4\n0\n\n7\n\n5\n\n0\n"
AKCA = "2 1 10 5 0\n0 99 1\n1 1 1 4\n2 3 4 0\n3 0 0 7 20 1\n"
SMIO = (
    "# made up\nNAME : a\nCUSTOMERS : 2\nDEPOTS : 1\nVEHICLE_CAPACITY : 10\nROUTE_FIXED_COST : 5\n"
    "DISTANCE_FORMAT : COORDS\nDEPOT_SECTION\n3 0 0 7 20 2\n"
    "CUSTOMER_SECTION\n1 1 1 4\n2 3 4 0\nEOF\n"
)
MATRIX = SMIO.replace("COORDS", "FULL_MATRIX").replace(
    "EOF", "DISTANCE_SECTION\n0 1.5 90\n90 0 2\n4 90 0\nEOF"
)
SCHNEIDER = json.dumps(
    {
        "customers": [
            {"index": 1, "x": 1, "y": 1, "demand": 4},
            {"index": 2, "x": 3, "y": 4, "demand": 0},
        ],
        "depots": [{"index": 0, "x": 0, "y": 0, "capacity": 20, "costs": 7}],
        "vehicle_capacity": 10,
        "vehicle_costs": 5,
    },
    indent=1,
)
SAMPLES = {"prodhon": PRODHON, "akca": AKCA, "smio": SMIO, "matrix": MATRIX, "json": SCHNEIDER}


@pytest.fixture
def load(tmp_path):
    def from_content(content, name="sample"):
        (tmp_path / name).write_bytes(content if type(content) is bytes else content.encode())
        return load_instance(tmp_path / name).instance

    return from_content


@pytest.mark.parametrize(
    ("text", "travel"),
    [
        (PRODHON, 142 + 361 + 500),
        (PRODHON[:-2] + "1", 2**0.5 + 13**0.5 + 5),
        (SCHNEIDER, 142 + 361 + 500),
        (AKCA, 2 + 4 + 5),
        (AKCA.replace("99 1", "99 2"), 1 + 4 + 5),
        (AKCA.replace("99 1", "99 0"), 2**0.5 + 13**0.5 + 5),
        (SMIO, 1.4 + 3.6 + 5),
        (MATRIX, 1.5 + 2 + 4),
    ],
)
def test_each_format_prices_arcs_by_its_own_rule(load, text, travel):
    instance = load(text)
    verdict = check(instance, Solution([Route(instance.depot_ids[0], ("1", "2"))]))
    assert verdict.feasible
    assert verdict.cost == pytest.approx(7 + 5 + travel)
    assert (instance.vehicle_capacity, *instance.depot_capacities) == (10, 20)


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
def test_encodings_line_ends_and_extensions_change_nothing(load, sample, line_end, encoding):
    saved = f" \n{SAMPLES[sample]}\n \n".replace("\n", line_end).encode(encoding)
    assert load(saved, "saved.csv").fingerprint == load(SAMPLES[sample]).fingerprint


@pytest.mark.parametrize("sample", ["prodhon", "akca", "smio", "matrix"])
@pytest.mark.parametrize(
    "edit",
    [
        str.lower,
        str.rstrip,
        lambda text: text.replace(" ", "\t"),
        lambda text: text.replace(" ", ";"),
        lambda text: text.replace(" 4", " 04.0").replace("20", "2e1"),
        lambda text: text.replace(" 4", " 4,0").replace("1.5", "1,5"),
        lambda text: "2 shops in March\n\n" + text.replace("\n", "\n\n"),
    ],
)
def test_other_spellings_change_nothing(load, sample, edit):
    assert load(edit(SAMPLES[sample])).fingerprint == load(SAMPLES[sample]).fingerprint


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_file_cut_at_any_line_is_refused(load, sample):
    lines = SAMPLES[sample].splitlines(keepends=True)
    for kept in range(len(lines)):
        with pytest.raises(InputError, match="sample"):
            load("".join(lines[:kept]))


@pytest.mark.parametrize("sample", ["prodhon", "akca", "matrix"])
def test_a_line_of_numbers_lost_or_doubled_is_refused(load, sample):
    lines = SAMPLES[sample].splitlines(keepends=True)
    for at in (at for at, line in enumerate(lines) if line[0].isdigit()):
        for changed in (lines[:at] + lines[at + 1 :], lines[: at + 1] + lines[at:]):
            with pytest.raises(InputError):
                load("".join(changed))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("Dear colleague,\nhere is the file.\n", "unknown format"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        (PRODHON.replace("20", "nan"), "line 11: 'nan' is not a number"),
        (PRODHON.replace("20", "1,250"), "line 11: .* decimals or for thousands"),
        (PRODHON.replace("0 0", "0 0 9"), "line 4: expected 2 values"),
        (PRODHON.replace("\n4\n", "\n-4\n"), "demand of customer 1 is negative"),
        (AKCA.replace("99 1", "99 3"), "line 2: the rounding rule"),
        (SMIO.replace("COORDS", "GEO"), "line 7: DISTANCE_FORMAT"),
        (SMIO.replace("DEPOTS : 1", "DEPOTS : 1\nDEPOTS : 2"), "line 5: DEPOTS is given twice"),
        (SMIO.replace("VEHICLE_CAPACITY : 10\n", ""), "lacks VEHICLE_CAPACITY"),
        (SMIO.replace("2 3 4 0", "1 3 4 0"), "customer id 1 is used 2 times"),
        (MATRIX.replace("90 0 2", "90 0"), "line 15: expected 3 values"),
        (MATRIX.replace("90 0 2", "90 0 nan"), "distance from 1 to 2"),
        (SCHNEIDER.replace('"demand": 0', '"demand": null'), 'customer 2 of 2: "demand"'),
        (SCHNEIDER.replace('"y": 4', '"x": 4'), "'x' is given twice"),
        ('{"routes": []}', "not an instance"),
        ('{"a":' + "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_faults_are_named(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize("depots_folder", ["customers", "depots"])
def test_a_barreto_pair_is_read_from_either_half(tmp_path, depots_folder):
    halves = tmp_path / "customers/AbCli2x1", tmp_path / depots_folder / "AbDep2x1"
    for path, text in zip(halves, ("1 1 1 4\n2 3 4 0\n", "1 0 0 20 7 0.74\n"), strict=True):
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-16")
    for half in halves:
        source = load_instance(half, ReadOptions.of(vehicle_capacity=10))
        instance = source.instance
        assert instance.name == "AbCli2x1"
        assert (*instance.depot_capacities, *instance.opening_costs) == (20, 7)
        assert "variable costs are left out" in source.notes[-1]
    with pytest.raises(InputError, match="--vehicle-capacity"):
        load_instance(halves[0])
    halves[0].write_text("1 1 1 4\n")
    with pytest.raises(InputError, match=r"AbCli2x1: .*cut short"):
        load_instance(halves[1], ReadOptions.of(vehicle_capacity=10))
    halves[1].unlink()
    with pytest.raises(InputError, match="AbDep2x1, is neither"):
        load_instance(halves[0])


def test_a_config_file_takes_any_encoding_and_names_its_faults(tmp_path):
    path = tmp_path / "tuned.toml"
    path.write_bytes('algorithm = "paper"\r[paper]\rcolonies = 12\r'.encode("utf-16"))
    assert read_config(path) == {"algorithm": "paper", "paper": {"colonies": 12}}
    path.write_text("colonies = 1\npenalty: 3\n")
    with pytest.raises(InputError, match=r"tuned\.toml: .*line 2"):
        read_config(path)


def test_the_examples_cover_four_formats():
    options = ReadOptions.of(vehicle_capacity=100)
    of_one_day = examples().keys() - {"wholesaler"}
    formats = {load_instance(name, options).instance.source_format for name in of_one_day}
    assert formats == {"prodhon", "schneider", "smio", "tables"}


def test_every_public_instance_is_read(benchmarks):
    paths = [*benchmarks.glob("*/instances*/**/*"), *benchmarks.glob("smio/*.txt")]
    paths = [path for path in paths if path.is_file()]
    for path in paths:
        capacity = 1e9 if path.parent.name.endswith("-files") else None
        assert (
            load_instance(path, ReadOptions.of(vehicle_capacity=capacity)).instance.n_customers > 7
        )
    assert paths


def test_the_published_solutions_cost_what_they_state(benchmarks):
    paths = sorted(benchmarks.glob("solutions/*.json"))
    if not paths:
        pytest.skip("needs the published solutions, in solutions/ under LRP_AAA_DATA")
    for path in paths:
        (instance_file,) = benchmarks.glob(f"*/instances*/{path.stem}.*")
        instance = load_instance(instance_file).instance
        solution, stated = read_priced_solution(path, instance)
        verdict = check(instance, solution)
        assert verdict.feasible, path
        assert verdict.cost == pytest.approx(stated, abs=1e-4), path
