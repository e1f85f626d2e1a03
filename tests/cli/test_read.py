"""`lrp-aaa read` and `instances template`: users can say what their files mean."""

import csv
import json
import random
import re
import shlex
import string
import tomllib
from pathlib import Path

import pytest

import lrp_aaa
from tests.formats.tables.sketches import PLAIN, SHOPS, read_sketch

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
DATA = Path(__file__).parents[1] / "data"
_VARIED = "every|other|excel|row|time|pickup_rows|collection"
SAMPLES = [
    pytest.param(folder / row["input"], row, id=f"{row['input']} {row['options']}"[:60])
    for folder in sorted(DATA.glob("*_files"))
    for row in csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines())
    # The other samples of these two differ in their numbers, and not in how they are read.
    if folder.name not in ("fleet_files", "trip_files") or re.match(_VARIED, row["input"])
]


def write(folder, files):
    folder.mkdir()
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text.replace("|", "\n"), "utf-8")
    return folder


@pytest.mark.slow
@pytest.mark.parametrize(("path", "row"), SAMPLES)
def test_the_written_file_alone_gives_the_same_problem_or_refusal(call, tmp_path, path, row):
    file = tmp_path / "read.toml"
    done = call("read", path, *shlex.split(row["options"]), "--write", file, "--json")
    assert done.returncode == int(row["exit_status"])
    if not done.stdout:  # a benchmark's format, which leaves nothing to choose
        assert path.suffix in (".dat", ".txt")
        return
    found, stated = json.loads(done.stdout), tomllib.loads(file.read_text("utf-8"))["problem"]
    if done.returncode:
        assert "# Question 1: " in file.read_text("utf-8")
        with pytest.raises(lrp_aaa.InputError):
            lrp_aaa.read(path, config=file)
    else:
        assert lrp_aaa.read(path, config=file).fingerprint == found["fingerprint"]
        assert not found["tables"] or "customers" in stated["table"].keys() & stated["column"]


@pytest.mark.parametrize(
    ("sample", "flags"),
    [
        ("user_files/clean", "--vehicle-capacity 45"),
        ("user_files/pandas_lon_lat", "--vehicle-capacity 45"),
        ("user_files/matrix_long", "--vehicle-capacity 45"),
        ("field_files/orders_and_sites", "--vehicle-capacity 45"),
        ("field_files/yearly_rent", "--vehicle-capacity 45 --days-per-year 250"),
        ("fleet_files/everything", "--speed 60"),
        ("fleet_files/row_per_vehicle", "--speed 60"),
        ("trip_files/everything", "--speed 60"),
        ("trip_files/other_headers", "--speed 60"),
        ("report_files/depot_marked_must_open", "--speed 60"),
    ],
)
def test_headers_of_nonsense_are_refused_until_the_file_names_them(call, tmp_path, sample, flags):
    rng, names, folder = random.Random(sample), {}, tmp_path / "nonsense"
    folder.mkdir()
    for path in sorted((DATA / sample).iterdir()):
        top, rest = path.read_text("utf-8-sig").split("\n", 1)
        mark = ";" if ";" in top else ","
        for name in top.strip().split(mark):
            names.setdefault(name, "q" + "".join(rng.choices(string.ascii_lowercase, k=6)))
        top = mark.join(names[name] for name in top.strip().split(mark))
        (folder / path.name).write_text(f"{top}\n{rest}", "utf-8")
    known, file = tmp_path / "known.toml", tmp_path / "nonsense.toml"
    call("read", DATA / sample, *flags.split(), "--write", known, check=True)
    assert call("read", folder, *flags.split(), "--write", file).returncode == 2
    with pytest.raises(lrp_aaa.InputError):
        lrp_aaa.read(folder, config=file)
    # The edit: what is known of the real headers, said of the new ones.
    stated, lines = tomllib.loads(known.read_text("utf-8"))["problem"], []
    for role, fields in stated["column"].items():
        for field, header in fields.items():
            parts = header if isinstance(header, list) else header.split("+")
            lines += [f'column.{role}.{field} = "{"+".join(names.get(p, p) for p in parts)}"']
    for role, units in stated.get("unit", {}).items():
        pairs = units.items() if isinstance(units, dict) else [("", units)]
        lines += [f'unit.{role}{f".{names[h]}" if h else ""} = "{unit}"' for h, unit in pairs]
    for role, joins in stated.get("join", {}).items():
        for table, how in joins.items():
            lines += [f'join.{role}."{table}" = "{"=".join(map(names.get, how.split(" = ")))}"']
    lines += [f'table.{role} = "{table}"' for role, table in stated["table"].items()]
    file.write_text(file.read_text("utf-8") + "\n".join(lines), "utf-8")
    meant = lrp_aaa.read(DATA / sample, config=known)
    assert lrp_aaa.read(folder, config=file).fingerprint == meant.fingerprint


def test_all_questions_come_at_once_and_solve_points_to_them(call, tmp_path):
    files = {
        "customers": "id,x,y,Zork,opens|C1,1,2,5,08:00|C2,one,3,6,09:00",
        "depots": "id,x,y,Fixed cost (k€)|D1,4,4,12",
        "vehicles": "id,Blip|van,45",
    }
    folder = write(tmp_path / "odd", files)
    assert f"lrp-aaa read {folder}" in call("solve", folder).stderr
    done = call("read", folder, "--json")
    asked = json.loads(done.stdout)["questions"]
    causes = "demand=HEADER", "capacity=HEADER", "'one', not a number", "thousands", "--speed"
    assert [sum(cause in question for question in asked) for cause in causes] == [1] * len(asked)
    assert (done.returncode, len(asked)) == (2, 5)
    assert "Zork    5 | 6          not used" in call("read", folder).stdout


def test_a_file_states_header_rows_joins_units_and_rows_to_leave_out(tmp_path):
    files = {
        "a": "id,name,demand|k,p,q,w|s1,10,50,0.010|s2,48,19,0.009|spare,0,0,9",
        "b": "m,n|C2,s2|C1,s1",
        "depots": PLAIN["depots"],
        "vehicles": "id,capacity (kg)|van,45",
    }
    files["a"] = files["a"].replace("demand", "demand,x")
    (file := tmp_path / "say.toml").write_text("""[problem]
        decimal = "point"
        table.customers = "a.csv"
        header_row."a.csv" = 2
        skip_rows."a.csv" = [5]
        join.customers."b.csv" = "k = n"
        column.customers = { id = "k", x = "p", y = "q", demand = "w" }
        unit.w = "t"
    """)
    instance = lrp_aaa.read(write(tmp_path / "in", files), config=file)
    assert (instance.customer_ids, instance.demands.tolist()) == (("s1", "s2"), [0.01, 0.009])
    assert instance.vehicle_capacity == 0.045
    assert "from b.csv, by 'k'" in " ".join(instance.notes)
    for wrong in 'unit.v = "t"', 'unit.p = "furlongs"', 'skip_rows."c.csv" = 2':
        (tmp_path / "wrong.toml").write_text(f"{file.read_text()}\n{wrong}")
        with pytest.raises(lrp_aaa.InputError, match=wrong.split(".")[0]):
            lrp_aaa.read(tmp_path / "in", config=tmp_path / "wrong.toml")


def test_a_written_file_keeps_odd_text_yields_to_flags_and_is_never_overwritten(call, tmp_path):
    header = '"a ""b"" \\ #\x7f.c"'
    folder = write(tmp_path / "in", PLAIN | {"customers": f"id,x,y,{header}{SHOPS}"})
    (tmp_path / "depots.csv").write_text("a namesake beside the file")
    file, flags = tmp_path / "it.toml", ("--vehicle-capacity", 45, "--column", "demand=4")
    call("read", folder, *flags[:3], 'demand=a "b" \\ #\x7f.c', "--write", file, check=True)
    assert "\ncolumn.customers.demand = " in file.read_text("utf-8")
    assert (
        lrp_aaa.read(folder, config=file).fingerprint
        == read_sketch(tmp_path / "p", PLAIN).fingerprint
    )
    assert not lrp_aaa.read(folder, config=file, columns={"opening_cost": ""}).opening_costs.any()
    before = file.read_bytes()
    assert "not overwritten" in call("read", folder, *flags, "--write", file).stderr
    assert file.read_bytes() == before


@pytest.mark.parametrize("name", ["blank", "blank.xlsx"])
def test_the_template_reads_as_it_is(call, tmp_path, name):
    call("instances", "template", tmp_path / name, check=True)
    instance = lrp_aaa.read(tmp_path / name)
    assert (instance.demands.tolist(), instance.vehicle_capacity) == ([120], 800)
    assert not instance.warnings
    assert call("instances", "template", tmp_path / name).returncode == 2


def test_every_column_of_the_template_has_its_help_and_its_field(call, tmp_path):
    call("instances", "template", folder := tmp_path / "blank", check=True)
    texts = {"earliest": "08:00", "release": "08:00", "latest": "18:00", "status": "active"}
    texts |= {"allowed vehicles": "van", "allowed depots": "North", "depot": "North"}
    for path in folder.glob("*.csv"):
        top, row = csv.reader(path.read_text().splitlines())
        assert all(f"\n{header}: " in (folder / "help.txt").read_text() for header in top)
        row = [cell or texts.get(header, "100") for header, cell in zip(top, row, strict=True)]
        path.write_text(f"{','.join(top)}\n{','.join(row)}\n")
    found = json.loads(call("read", folder, "--json", check=True).stdout)
    assert all(column["fields"] for table in found["tables"] for column in table["columns"])
