"""What each release from 1.1.0 on stored opens whole and resumes.

scripts/store_fixtures.py made the files. The expected values are those that the release itself
wrote beside them, in solution.json, results.csv and answers.json.

format-2 is from commit 2123eb8, with hours and fleets in its campaign too. Never make it again.
"""

import csv
import json
import pickle
import shutil
from pathlib import Path

import pytest

import lrp_aaa
from lrp_aaa.analysis.report.files import report_rows
from lrp_aaa.analysis.report.grouping import read_study
from lrp_aaa.runner.run.search import Search
from lrp_aaa.store.checkpoints import list_checkpoints
from tests.release.test_format_1 import assert_begins_with, assert_priced_as_stored
from tests.running import files_of

DATA = Path(__file__).parents[1] / "data"
RELEASES = [DATA / "format-2", *sorted(DATA.glob("release-*"))]
pytestmark = pytest.mark.usefixtures("in_process")


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / request.param.name)


def written(path):
    return json.loads(path.read_bytes())


def shown(call, *words):
    return json.loads(call(*words, "--json", check=True).stdout)


def results(folder):
    rows = csv.DictReader((folder / "results.csv").read_text("utf-8-sig").splitlines())
    return {row["configuration"]: float(row["cost"]) for row in rows}


def test_this_version_has_stored_its_own():
    names = [folder.name for folder in RELEASES]
    assert f"release-{lrp_aaa.__version__}" in names, "run scripts/store_fixtures.py"


@pytest.mark.parametrize(("state", "total"), [("finished", 6), ("extended", 8)])
def test_a_run_with_hours_and_fleets_opens_whole(release, state, total):
    run = lrp_aaa.open_run(release / f"run-{state}")
    assert (run.status, run.last_iteration) == ("done", total)
    assert run.instance.fingerprint == lrp_aaa.read("dairy", speed=50).fingerprint
    assert run.history.best_cost[-1] == pytest.approx(written(run.folder / "solution.json")["cost"])
    assert_priced_as_stored(run)


def test_what_version_1_1_pickled_is_whole():
    instance, plan, verdict = pickle.loads((DATA / "format-2/dairy.pickle").read_bytes())
    fresh = lrp_aaa.read("dairy", speed=50)
    assert instance.replace(name="copy").fingerprint == fresh.fingerprint
    assert (instance.customers, instance.vehicle_types) == (fresh.customers, fresh.vehicle_types)
    checked = lrp_aaa.check(instance, plan)
    assert checked == verdict and verdict.feasible
    assert [route.cost for route in verdict.schedules] == [r.cost for r in checked.schedules]


def test_an_extended_run_still_has_its_first_result(release):
    [extension] = lrp_aaa.open_run(release / "run-extended").log.extensions
    first = written(release / "run-finished/solution.json")["cost"]
    assert (extension.limits, extension.summary.cost) == ((6, None), pytest.approx(first))


@pytest.mark.parametrize("command", [("resume",), ("solve", "dairy", "--speed=50")])
def test_an_interrupted_run_opens_with_its_checkpoints_and_resumes(call, release, command):
    before = lrp_aaa.open_run(release / "run-interrupted")
    assert (before.status, len(list_checkpoints(before.folder))) == ("stopped", 2)
    assert_begins_with(lrp_aaa.open_run(release / "run-finished"), before)
    folder = shutil.copytree(before.folder, release / "resumed")
    given = ("--iterations=6", "--param=colonies=4", "--out") if "solve" in command else ()
    call(*command, *given, folder, "--workers=1", check=True)
    after = lrp_aaa.open_run(folder)
    assert (after.status, after.last_iteration) == ("done", 6)
    assert after.history.best_cost[-1] <= before.history.best_cost[-1]
    assert_begins_with(after, before)
    assert_priced_as_stored(after)
    if after.versions["lrp-aaa"] == lrp_aaa.__version__:
        assert len(after.log.stages) == 1, "the state has changed, but the version has not"


def test_a_finished_campaign_is_reported_and_can_be_extended(call, release):
    folder = release / "campaign-finished"
    costs, rows = results(folder), lrp_aaa.open_campaign(folder).rows()
    assert {row["configuration"]: row["cost"] for row in rows} == pytest.approx(costs)
    reported = report_rows(read_study([folder]))
    assert {row["configuration"]: row["best"] for row in reported} == pytest.approx(costs)
    for row in shown(call, "resume", folder, "--iterations=5", "--workers=1")["runs"]:
        assert row["iterations"] == 5 and row["cost"] <= costs[row["configuration"]] + 1e-6
        assert_priced_as_stored(lrp_aaa.open_run(folder / row["folder"]))


def test_an_interrupted_campaign_resumes(call, release):
    folder = release / "campaign-interrupted"
    runs = shown(call, "status", folder)["runs"]
    assert [run["status"] for run in runs] == ["done", "done", "stopped", "waiting"]
    finished = files_of(folder / runs[0]["folder"])
    assert shown(call, "resume", folder, "--workers=1")["done"] == 4
    assert files_of(folder / runs[0]["folder"]) == finished


def test_a_finished_exploration_gives_its_answers_without_a_search(call, release, monkeypatch):
    folder = release / "exploration-finished"
    before = written(folder / "answers.json")
    monkeypatch.delattr(Search, "iterate")
    after = shown(call, "resume", folder, "--workers=1")
    for part in ("alternatives", "by_count", "scenarios"):
        assert [(one["cost"], one["open_depots"]) for one in after[part]] == [
            (pytest.approx(one["cost"]), one["open_depots"]) for one in before[part]
        ]
    assert after["best"]["cost"] == pytest.approx(before["best"]["cost"])


@pytest.mark.slow
def test_an_interrupted_exploration_resumes(call, release):
    folder = release / "exploration-interrupted"
    searches = {path: path.read_bytes() for path in folder.glob("searches/*/plans.json")}
    cost = min(filter(None, (json.loads(text)["cost"] for text in searches.values())))
    after = shown(call, "resume", folder, "--workers=1")
    assert after["searches"] > len(searches) and after["best"]["cost"] <= cost + 1e-6
    assert {path: path.read_bytes() for path in searches} == searches
    plan = folder / after["best"]["plan"]
    checked = shown(call, "check", "dairy", "--speed=50", plan)
    assert checked["cost"] == pytest.approx(after["best"]["cost"])
