"""Whatever version 1.1 added to the interface is still there.

To pin what has been added since, run this file with LRP_AAA_PIN=1 and review the change to
`interface-1.1.json`. That only ever adds.
"""

import json
import os
import re
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest
import typer

import lrp_aaa
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.cli.main import build_app
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import FIELDS
from lrp_aaa.runner.tuning.process import find_rscript
from tests.release.test_interface import RELEASED, commands, header_of, keys_of, parameters_of
from tests.running import ALGORITHMS

PINS = Path(__file__).with_name("interface-1.1.json")
DOCS = Path(__file__).parents[2] / "docs"
QUICK = {"algorithm": "paper", "iterations": 2}
FLAGS = ("--iterations=2", "--workers=1")
DAIRY = ("dairy", "--speed=50")


def assert_kept(part, present):
    """Compare names with their pins, having first pinned the new ones if that is asked for."""
    pins = json.loads(PINS.read_bytes()) if PINS.exists() else {}
    if os.environ.get("LRP_AAA_PIN"):
        own = pins.setdefault(part, {})
        for name, words in present.items():
            older = RELEASED.get(part, {}).get(name, "").split()
            if new := {*own.get(name, "").split(), *words} - set(older):
                own[name] = " ".join(sorted(new))
        PINS.write_text(json.dumps(pins, indent=2, sort_keys=True) + "\n")
    for name, pinned in pins[part].items():
        assert set(pinned.split()) - set(present[name]) == set(), name


def documented(thing):
    """Return a new record's fields, and what the manual or the docstring names. No more is kept."""
    manual = "".join((DOCS / page).read_text("utf-8") for page in ("python.md", "explore.md"))
    named = re.findall(r"[`.](\w+)", manual) + re.findall(r"(\w+)[:,]", type(thing).__doc__ or "")
    if is_dataclass(thing) and type(thing).__name__ not in RELEASED["attributes"]:
        named += [field.name for field in fields(thing)]
    return [name for name in dir(thing) if name in named and not name.startswith("_")]


def json_keys(call, *words):
    return keys_of(json.loads(call(*words, "--json", check=True).stdout))


def test_commands_and_flags_are_kept():
    assert_kept("commands", commands(typer.main.get_command(build_app())))


def test_parameters_are_kept():
    kinds = {name: algorithm_spec(name).params for name in ALGORITHMS}
    assert_kept("parameters", {name: [f.name for f in fields(k)] for name, k in kinds.items()})


def test_the_arguments_of_functions_and_classes_are_kept():
    names = (
        "read solve bench explore report open_campaign Instance Route Customer Depot VehicleType"
    )
    calls = {name: getattr(lrp_aaa, name) for name in names.split()}
    for method in (lrp_aaa.Result.plot, lrp_aaa.Result.save, lrp_aaa.Report.plot):
        calls[method.__qualname__] = method
    present = {
        name: [word for word in parameters_of(call) if not word.endswith((":more", ":options"))]
        for name, call in calls.items()
    }
    with pytest.raises(TypeError) as refusal:
        lrp_aaa.read("village", unknown=1)
    keywords = str(refusal.value).rpartition(" are ")[2].split(", ")
    present["read"] += keywords
    present["bench"] += keywords
    present["Instance"] += [field.argument for field in FIELDS if field.argument]
    assert_kept("calls", present)


@pytest.mark.slow
def test_exports_and_attributes_are_kept(tmp_path):
    instance, statuses = lrp_aaa.read("village"), []
    result = lrp_aaa.solve(instance, **QUICK, callback=statuses.append)
    campaign = lrp_aaa.bench(instance, **QUICK, out=tmp_path)
    answers = lrp_aaa.explore(instance, iterations=1)
    things = [instance, *instance.customers, *instance.depots, *instance.vehicle_types]
    things += [result, result.solution.routes[0], lrp_aaa.check(instance, result.solution)]
    things += [statuses[0], campaign, lrp_aaa.report(campaign)]
    things += [answers, answers.best, answers.depots[0], answers.scenarios[0]]
    present = {type(thing).__name__: documented(thing) for thing in things}
    assert_kept("attributes", present | {"module": lrp_aaa.__all__})


@pytest.mark.slow
def test_the_outputs_of_campaigns_are_kept(call, tmp_path):
    bench = "bench", "village", "--algorithm=paper", "--vary=colonies=4,8", *FLAGS
    present = {
        "bench": json_keys(call, *bench, "--out", tmp_path),
        "resume of a campaign": json_keys(call, "resume", tmp_path),
        "status of a campaign": json_keys(call, "status", tmp_path),
        "report": json_keys(call, "report", tmp_path),
        "results.csv": header_of(tmp_path / "results.csv"),
        "table.csv": header_of(tmp_path / "table.csv"),
        "instances list": json_keys(call, "instances", "list"),
        "instances list of a set": json_keys(call, "instances", "list", "examples"),
    }
    assert_kept("outputs", present)


@pytest.mark.slow
def test_the_outputs_of_a_run_with_hours_and_fleets_are_kept(call, tmp_path):
    present = {
        "solve": json_keys(call, "solve", *DAIRY, *FLAGS, "--out", tmp_path),
        "resume": json_keys(call, "resume", tmp_path),
        "status": json_keys(call, "status", tmp_path),
        "inspect": json_keys(call, "inspect", tmp_path),
        "check": json_keys(call, "check", *DAIRY, tmp_path / "solution.json"),
        "files": [path.name for path in tmp_path.glob("[!.]*")],
        "solution.json": keys_of(json.loads((tmp_path / "solution.json").read_bytes())),
        "routes.csv": header_of(tmp_path / "routes.csv"),
    }
    assert_kept("outputs with hours and fleets", present)


@pytest.mark.slow
def test_the_outputs_of_explore_are_kept(call, tmp_path):
    keys = json_keys(call, "explore", "village", *FLAGS, "--out", tmp_path)
    files = [path.name for path in tmp_path.glob("[!.]*")]
    assert_kept("outputs of explore", {"explore": keys, "files": files})


@pytest.mark.slow
def test_the_output_of_tune_is_kept(cli, tmp_path):
    try:
        find_rscript()
    except InputError:
        pytest.skip("needs R with irace")
    tune = "tune", "village", "--algorithm=paper", "--experiments=10", "--time-limit=0.01"
    keys = json_keys(cli, *tune, "--workers=1", "--out", tmp_path)
    assert_kept("outputs of tune", {"tune": [key for key in keys if "." not in key]})
