"""Which instances count as one, and which runs are pooled."""

from pathlib import Path

import pytest

import lrp_aaa
from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.analysis.report.grouping import read_study
from lrp_aaa.analysis.report.report import StudyReport
from lrp_aaa.loading import load_targets
from lrp_aaa.runner.campaign.planning import extend, make_plan
from lrp_aaa.runner.campaign.runner import CampaignRunner
from lrp_aaa.runner.errors import Stopped
from lrp_aaa.runner.observer import Observer
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.store.campaign import read_campaign, write_plan
from tests.analysis.samples import scattered

RELEASED = Path(__file__).parents[2] / "data" / "format-1"
PAPER = {"algorithm": "paper", "iterations": 2}


def report_of(*folders):
    """Spare the time that the files' figures take."""
    return lrp_aaa.Report(StudyReport(read_study(folders)), folders[0])


def counts(report):
    return {one["configuration"]: one["runs_done"] for one in report.configurations()}


@pytest.mark.slow
def test_six_copies_of_an_instance_are_one_and_prove_nothing(tmp_path):
    copies = [
        scattered(name=name, customer_ids=[f"{name}{n}" for n in range(12)]) for name in "abcdef"
    ]
    campaign = lrp_aaa.bench(copies, **PAPER, seeds=2, vary={"colonies": [4, 60]}, out=tmp_path)
    report = lrp_aaa.report(campaign)
    (pair,) = report.comparisons()
    assert (pair["instances"], pair["p"], pair["better"], pair["mean_low"]) == (1, 1, None, None)
    assert list(counts(report).values()) == [2, 2]
    for name in ("report.html", "table.md", "table.tex"):
        assert "a, b, c, d, e, f have the same content" in (tmp_path / name).read_text("utf-8")


def test_copies_in_other_folders_and_other_orders_are_one(tmp_path):
    first = scattered(must_open=["1"])
    turned = first.replace(
        name="turned", customers=first.customers[::-1], depots=first.depots[::-1]
    )
    other = first.replace(name="other", must_open=["2"])
    results = [lrp_aaa.solve(i, **PAPER, out=tmp_path / i.name) for i in (first, turned, other)]
    rows = report_of(*(result.folder for result in results)).rows()
    assert [(row["instance"], row["runs_done"]) for row in rows] == [("scattered", 1), ("other", 1)]


def test_renamed_copies_of_a_public_instance_are_one_and_named(benchmarks, tmp_path):
    copies = [
        lrp_aaa.read(benchmarks / "prins/instances/coord20-5-1.dat").replace(name=n) for n in "ab"
    ]
    report = report_of(lrp_aaa.bench(copies, **PAPER, out=tmp_path).folder)
    assert [(row["instance"], row["runs_done"]) for row in report.rows()] == [("coord20-5-1", 1)]
    assert report.notes[1].startswith("a, b have the same content")


def test_many_varied_parameters_still_name_each_configuration(tmp_path):
    vary = {
        "colonies": [4, 5],
        "shear_force": [1, 2],
        "energy_loss": [0.3, 0.5],
        "penalty": [9, 99],
    }
    lrp_aaa.bench(scattered(), algorithm="paper", iterations=0, vary=vary, out=tmp_path)
    labels = [one.label for one in read_study([tmp_path]).configurations]
    assert labels[-1] == "paper-colonies=5-shear_force=2-energy_loss=0.5-penalty=99"


def test_a_grids_names_are_those_of_its_results_with_whatever_else_differs(tmp_path):
    a, b, c = (tmp_path / name for name in "abc")
    rows = lrp_aaa.bench(scattered(), **PAPER, vary={"colonies": [4, 5]}, out=a).rows()
    assert list(counts(report_of(a))) == [row["configuration"] for row in rows]
    lrp_aaa.bench(scattered(), **PAPER, seed=1, params={"colonies": 4}, out=b)
    assert counts(report_of(b, a)) == {"paper-colonies=4": 2, "paper-colonies=5": 1}
    lrp_aaa.bench(scattered(), **PAPER | {"iterations": 3}, vary={"colonies": [4]}, out=c)
    assert list(counts(report_of(a, c))) == [
        "paper-colonies=4 (2 iterations)",
        "paper-colonies=5 (2 iterations)",
        "paper-colonies=4 (3 iterations)",
    ]


@pytest.mark.slow
def test_extended_runs_are_kept_apart_and_keep_their_earlier_results(call, tmp_path):
    short = lrp_aaa.bench("towns", iterations=2, seeds=2, out=tmp_path / "a").rows()
    call("resume", tmp_path / "a", "--iterations", 4, "--workers", 1, check=True)
    lrp_aaa.bench("towns", iterations=2, seeds=3, out=tmp_path / "a")  # one more, with 4 at once
    lrp_aaa.bench("towns", iterations=4, seed=7, out=tmp_path / "b")
    report = report_of(tmp_path / "a", tmp_path / "b")
    assert counts(report) == {
        "hybrid (2 iterations)": 2,
        "hybrid (4 iterations, extended from 2 iterations)": 2,
        "hybrid (4 iterations)": 2,
    }
    assert report.rows()[0]["mean"] == pytest.approx(sum(row["cost"] for row in short) / 2)
    assert any("paces its search by its budget" in note for note in report.notes)
    earlier = read_study([tmp_path / "a"]).configurations[0].trials[0]
    assert earlier.progress[0][-1] == earlier.summary.seconds


def test_an_algorithm_that_ignores_its_budget_is_pooled_when_extended(call, tmp_path):
    assert not algorithm_spec("paper").paces_by_budget
    lrp_aaa.solve(scattered(), **PAPER, seed=1, out=tmp_path / "a")
    call("resume", tmp_path / "a", "--iterations", 4, "--workers", 1, check=True)
    lrp_aaa.solve(scattered(), algorithm="paper", iterations=4, seed=2, out=tmp_path / "b")
    report = report_of(tmp_path / "a", tmp_path / "b")
    assert counts(report) == {"paper (2 iterations)": 1, "paper (4 iterations)": 2}


@pytest.mark.slow
def test_an_interrupted_extension_loses_no_result(tmp_path):
    request = {"iterations": 2, "seeds": 2, "out": tmp_path}
    before = report_of(lrp_aaa.bench("village", **request).folder).configurations()[0]
    write_plan(tmp_path, extend(read_campaign(tmp_path), (9, None)))  # and no run has heard yet
    earlier, extended = lrp_aaa.report(tmp_path).configurations()
    assert earlier == before | {"configuration": "hybrid (2 iterations)"}
    assert (extended["runs_planned"], extended["runs_done"]) == (2, 0)


def test_default_budgets_are_one_configuration(tmp_path):
    sources = load_targets([scattered(5, name="small"), scattered(900, name="large")])
    plan = make_plan(sources, {"hybrid": {}}, Budget(), 1, 1)
    stop = StopRequest()
    stop.request()
    with pytest.raises(Stopped):
        CampaignRunner(1, stop, Observer(), in_process=True).bench(
            tmp_path, plan, [source.instance for source in sources]
        )
    (only,) = read_study([tmp_path]).configurations
    assert (only.budget, len(only.trials)) == ("default budget", 2)


@pytest.mark.slow
def test_the_report_says_which_runs_are_from_which_version(call, tmp_path, monkeypatch):
    for version, seeds in (("7.0", 2), ("8.0", 3)):
        monkeypatch.setattr("lrp_aaa.version.__version__", version)
        lrp_aaa.bench(["village", "one-way"], **PAPER, seed=1, seeds=seeds, out=tmp_path)
    lines = [line.split() for line in call("report", tmp_path).stdout.splitlines()]
    assert ["7.0", "paper", "1-2", "village,", "one-way"] in lines
    assert ["8.0", "paper", "3", "village,", "one-way"] in lines
    assert report_of(tmp_path).rows()[0]["version"] == "7.0; 8.0"


def test_what_the_first_release_stored_is_reported_as_its():
    report = report_of(RELEASED / "campaign")
    assert {row["version"] for row in report.rows() if row["runs_done"]} == {"1.0.0"}
