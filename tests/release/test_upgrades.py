"""Stored work outlives each kind of change that a later version may make."""

import json
import shutil
import subprocess
import sys
from dataclasses import field, make_dataclass, replace

import h5py
import numpy as np
import pytest

import lrp_aaa
from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.registry import ALGORITHMS
from lrp_aaa.catalogue.entries import entry_named
from lrp_aaa.runner.run.differences import digest
from lrp_aaa.runner.run.runner import Runner
from lrp_aaa.runner.run.settings import make_settings
from lrp_aaa.store.campaign import read_plan
from lrp_aaa.store.reader import StoredRun
from tests.release.test_format_1 import ITERATIONS, REACHED, assert_begins_with
from tests.running import files_of

GIVEN = ("--iterations", ITERATIONS, "--param", "colonies=4")
BENCH = ("bench", "village", "--algorithm=paper", "--algorithm=hybrid", "--param=tolerance=0")
FROM_PLANS = f"goes on from the plans of iteration {REACHED}"


@pytest.fixture(autouse=True)
def later_version(monkeypatch, in_process):
    """Be version 9.0.0, which holds only in this process."""
    monkeypatch.setattr("lrp_aaa.version.__version__", "9.0.0")


def said(done):
    return " ".join((done.stdout + done.stderr).split())


def change(monkeypatch, algorithm, **changes):
    monkeypatch.setitem(ALGORITHMS, algorithm, replace(ALGORITHMS[algorithm], **changes))


def change_default(monkeypatch, algorithm, name, value):
    old = ALGORITHMS[algorithm].params
    declared = field(default=value, metadata={"domain": old.domains()[name]})
    new = make_dataclass(old.__name__, [(name, float, declared)], bases=(old,), frozen=True)
    change(monkeypatch, algorithm, params=new)


def assert_goes_on_from_plans(call, folder):
    before = lrp_aaa.open_run(shutil.copytree(folder, folder.with_name("before")))
    assert FROM_PLANS in said(call("resume", folder, check=True))
    after = lrp_aaa.open_run(folder)
    assert (after.status, after.last_iteration) == ("done", ITERATIONS)
    assert_begins_with(after, before)
    assert (np.diff(after.history.best_cost) <= 0).all()
    assert (np.diff(after.history.evaluations) >= 0).all()
    stage = StoredRun(folder).log.stages[-1]
    assert (stage.first_iteration, stage.from_plans, stage.version) == (REACHED + 1, True, "9.0.0")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_state_that_has_gained_an_array_is_not_copied(call, stored, monkeypatch, algorithm):
    change(monkeypatch, algorithm, state_revision=1)  # as if nobody had raised it
    kind = ALGORITHMS[algorithm].load()
    allocate = kind.allocate
    with_more = staticmethod(lambda *given: allocate(*given) | {"more": np.zeros(3)})
    monkeypatch.setattr(kind, "allocate", with_more)
    assert_goes_on_from_plans(call, stored / f"{algorithm}-interrupted")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_state_of_another_revision_is_not_copied(call, stored, monkeypatch, algorithm):
    change(monkeypatch, algorithm, state_revision=99)
    assert_goes_on_from_plans(call, stored / f"{algorithm}-interrupted")


def test_a_record_whose_fields_have_changed_places_is_not_copied(call, tmp_path):
    instance, folder = lrp_aaa.read("village"), tmp_path / "run"
    settings = make_settings(instance, "hybrid", 1, {"colonies": 4}, Budget(ITERATIONS))
    Runner(callback=lambda summary: summary.iterations == REACHED).solve(instance, settings, folder)
    with h5py.File(folder / "run.h5", "r+") as file:
        pace = file["state"].pop("pace")[...]
        fields = pace.dtype.descr
        # Two of one type, so that only their names tell them apart.
        one, other, *_ = (place for place, (_, kind) in enumerate(fields) if kind == "<f8")
        fields[one], fields[other] = fields[other], fields[one]
        file["state/pace"] = pace.view(fields)
    assert_goes_on_from_plans(call, folder)


def test_a_stopped_hybrid_run_of_the_first_release_goes_on_and_says_how(call, stored):
    assert_goes_on_from_plans(call, stored / "hybrid-interrupted")
    assert FROM_PLANS in said(call("resume", stored / "campaign", "--workers=1", check=True))


def test_a_state_that_still_fits_goes_on_exactly(call, stored):
    done = call("resume", stored / "paper-interrupted", check=True)
    assert "began under lrp-aaa 1.0.0 and goes on under 9.0.0" in said(done)
    resumed, unbroken = (stored / f"paper-{name}" for name in ("interrupted", "finished"))
    assert_begins_with(lrp_aaa.open_run(resumed), lrp_aaa.open_run(unbroken))


def test_a_changed_default_leaves_the_users_command_the_same(call, stored, monkeypatch):
    change_default(monkeypatch, "hybrid", "takeover", 0.5)
    solve = ("solve", "village", "--out", stored / "hybrid-interrupted")
    for other, difference in (
        ((*GIVEN, "--param", "takeover=0.5"), "takeover is 0.85, not 0.5"),
        (GIVEN[:2], "colonies is 4, not "),
    ):
        refused = call(*solve, *other)
        assert refused.returncode == 2 and difference in said(refused)
    call(*solve, *GIVEN, check=True)
    run = StoredRun(stored / "hybrid-interrupted")
    assert (run.status, run.settings.params["takeover"]) == ("done", 0.85)


def test_a_campaigns_further_seeds_keep_its_defaults(call, stored, monkeypatch):
    change_default(monkeypatch, "paper", "shear_force", 3.0)
    call(*BENCH, *GIVEN, "--seeds=2", "--workers=1", "--out", stored / "campaign", check=True)
    run = StoredRun(stored / "campaign/paper/village/seed-492")
    assert (run.status, run.settings.params["shear_force"]) == ("done", 9.0)


def test_a_changed_default_budget_leaves_the_users_command_the_same(call, tmp_path, monkeypatch):
    for iterations in (3, 7):
        change(monkeypatch, "paper", default_budget=lambda _, n=iterations: Budget(n))
        call("solve", "village", "--algorithm=paper", "--out", tmp_path, check=True)
        assert StoredRun(tmp_path).last_iteration == 3


def test_new_fields_change_no_stored_fingerprint(stored):
    village = lrp_aaa.read("village")
    tuning = json.loads((stored / "tuning-interrupted/tuning.json").read_bytes())
    assert tuning["instances"] == [village.fingerprint]
    assert {series.digest for series in read_plan(stored / "campaign").series} == {digest(village)}
    assert StoredRun(stored / "paper-finished").instance.fingerprint == village.fingerprint


def test_new_fields_change_no_fingerprint_of_the_catalogue(benchmarks):
    entry = entry_named("20-5-1")
    assert lrp_aaa.read(benchmarks / entry.path).fingerprint == entry.fingerprint


def test_status_says_which_runs_are_from_which_version(call, stored):
    folder = stored / "campaign"
    assert "several versions" not in call("status", folder).stdout
    call(*BENCH, *GIVEN, "--seeds=2", "--workers=1", "--out", folder, check=True)
    runs = json.loads(call("status", folder, "--json").stdout)["runs"]
    assert [run["version"] for run in runs] == ["1.0.0", "1.0.0 then 9.0.0", "9.0.0", "9.0.0"]
    shown = said(call("status", folder))
    assert "1.0.0 village paper 491 1.0.0 then 9.0.0 village hybrid 491 9.0.0 village" in shown


def test_a_finished_campaign_is_shown_as_it_is_and_can_be_extended(call, stored):
    folder = stored / "campaign-finished"
    before = files_of(folder / "hybrid")
    shown = json.loads(call(*BENCH, *GIVEN, "--json", "--out", folder, check=True).stdout)
    assert [round(run["cost"], 2) for run in shown["runs"]] == [736.12, 496.52]
    assert files_of(folder / "hybrid") == before
    call("resume", folder, "--iterations=15", "--workers=1", check=True)
    for old in shown["runs"]:
        run = StoredRun(folder / old["folder"])
        [extension] = run.log.extensions
        assert (run.status, run.last_iteration) == ("done", 15)
        assert (extension.limits, extension.summary.cost) == ((ITERATIONS, None), old["cost"])


@pytest.mark.slow
@pytest.mark.usefixtures("irace")
def test_an_interrupted_tuning_goes_on(call, stored, monkeypatch):
    change_default(monkeypatch, "paper", "shear_force", 3.0)
    folder = stored / "tuning-interrupted"
    before = {path: path.stat().st_mtime_ns for path in folder.glob("experiments/*")}
    tune = ("tune", "village", "--algorithm=paper", "--experiments=10", "--workers=1", "--json")
    winner = json.loads(call(*tune, "--out", folder, check=True).stdout)
    # As in the unbroken tuning of 1.0.0: its defaults win, after nine runs.
    assert (winner["params"]["shear_force"], winner["defaults"]["shear_force"]) == (9, 3)
    after = {path: path.stat().st_mtime_ns for path in folder.glob("experiments/*")}
    assert len(after) == 9 and before.items() < after.items()


@pytest.mark.slow
def test_the_module_that_an_old_tuning_runs_still_answers(stored):
    folder = stored / "tuning-interrupted"
    module = "lrp_aaa.runner.irace_target"
    assert module in (folder / "target-runner.R").read_text()
    path = min(folder.glob("experiments/*"))
    record = json.loads(path.read_bytes())
    path.unlink()
    values = [f"{name}={value}" for name, value in record["params"].items()]
    command = [sys.executable, "-m", module, record["instance"], str(record["seed"]), *values]
    answer = subprocess.run(command, cwd=folder, capture_output=True, check=True)
    assert float(answer.stdout) == pytest.approx(record["cost"])
