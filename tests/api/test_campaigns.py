import csv
import json
import os
import pickle
import signal
from pathlib import Path

import pandas as pd
import pytest

import lrp_aaa
from lrp_aaa.loading import examples
from lrp_aaa.runner.campaign.grid import grid as grid_points
from lrp_aaa.runner.run.search import Search
from tests.analysis.samples import scattered, unpackable
from tests.running import posix_only

QUICK = {"algorithm": "paper", "iterations": 3}
NOTEBOOK = Path(__file__).parents[2] / "docs" / "study.ipynb"


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    targets = [scattered(), "village", examples()["one-way"]]
    out = tmp_path_factory.mktemp("grid")
    return lrp_aaa.bench(targets, **QUICK, seeds=2, vary={"colonies": [4, 8]}, out=out)


def test_rows_are_those_of_results_csv_and_of_the_campaign_reopened(grid):
    rows = grid.rows()
    assert rows == lrp_aaa.open_campaign(str(grid.folder)).rows() == json.loads(json.dumps(rows))
    written = list(
        csv.DictReader((grid.folder / "results.csv").read_text("utf-8-sig").splitlines())
    )
    frame = pd.DataFrame(rows)
    assert list(frame.columns) == list(written[0])
    assert frame["cost"].tolist() == pytest.approx([float(row["cost"]) for row in written])
    assert frame.groupby(["instance", "configuration"]).size().tolist() == [2] * 6


def test_a_vrplib_instance_keeps_its_best_known_cost_until_it_is_changed(tmp_path):
    read = lrp_aaa.read(Path(__file__).parents[1] / "data/vrplib/plain.vrp", metric="nearest")
    sent = pickle.loads(pickle.dumps(read)).replace(name="sent")
    changed = read.replace(name="changed", vehicle_cost=5)
    rows = lrp_aaa.bench([read, sent, changed], **QUICK, out=tmp_path / "bench").rows()
    assert [row["best_known"] for row in rows] == [32, 32, None]
    run = lrp_aaa.open_run(lrp_aaa.solve(read, **QUICK, out=tmp_path / "solve").folder)
    assert run.settings.best_known == 32


def test_a_run_is_the_one_that_solve_makes(grid):
    last = grid.rows()[-1]
    alone = lrp_aaa.solve(lrp_aaa.read("one-way"), **QUICK, seed=492, params={"colonies": 8})
    assert (last["cost"], last["evaluations"]) == (alone.cost, alone.evaluations)


def test_the_same_call_carries_on_and_another_is_refused(tmp_path, capfd):
    (first,) = lrp_aaa.bench("village", **QUICK, out=tmp_path).rows()
    assert lrp_aaa.bench(["village"], **QUICK, seeds=2, out=tmp_path).rows()[0] == first
    with pytest.raises(lrp_aaa.InputError, match="holds a different campaign"):
        lrp_aaa.bench("village", **QUICK, max_depots=3, out=tmp_path)
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_several_workers_give_the_same_costs(grid, tmp_path, capsys):
    request = QUICK | {"seeds": 2, "vary": {"colonies": [4, 8]}, "workers": 2, "progress": True}
    rows = lrp_aaa.bench("village", **request, out=tmp_path).rows()
    alone = [row for row in grid.rows() if row["instance"] == "village"]
    assert [row["cost"] for row in rows] == [row["cost"] for row in alone]
    assert "4/4 runs" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"targets": []}, "at least one instance"),
        ({"targets": [3]}, "a target is"),
        ({"targets": [scattered(), scattered(9)]}, "two different instances are named"),
        ({"seeds": 0}, "seeds"),
        ({"seeds": [1, 2]}, "seeds"),
        ({"algorithm": []}, "at least one algorithm"),
        ({"algorithm": "other"}, "unknown algorithm"),
        ({"vary": {"colonis": [4]}}, "unknown parameter"),
        ({"vary": {"colonies": []}}, "no values"),
        ({"vary": {"colonies": [4]}, "params": {"colonies": 8}}, "both"),
    ],
)
def test_bad_arguments_are_refused_before_a_folder_is_made(tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(lrp_aaa.InputError, match=cause):
        lrp_aaa.bench(**{"targets": "village"} | arguments)
    assert not list(tmp_path.iterdir())


def test_a_run_with_no_plan_is_a_warning_that_names_the_limit(tmp_path):
    with pytest.warns(RuntimeWarning, match="seed 491: no feasible plan.*above its capacity of 10"):
        (row,) = lrp_aaa.bench(unpackable(), **QUICK, out=tmp_path).rows()
    assert (row["status"], row["cost"]) == ("infeasible", None)
    with pytest.raises(lrp_aaa.InputError, match="no instance on which"):
        lrp_aaa.report(tmp_path).plot()


@posix_only
def test_ctrl_c_leaves_a_campaign_that_carries_on(tmp_path, monkeypatch):
    iterate, request = Search.iterate, QUICK | {"seeds": 3, "out": tmp_path}

    def interrupted(search):
        if (search.settings.seed, search.iteration) == (492, 1):
            os.kill(os.getpid(), signal.SIGINT)
        iterate(search)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Search, "iterate", interrupted)
        lrp_aaa.bench("village", **request)
    assert lrp_aaa.open_campaign(tmp_path).rows()[0]["status"] == "done"
    assert {row["status"] for row in lrp_aaa.bench("village", **request).rows()} == {"done"}


@pytest.mark.slow
def test_the_report_compares_a_grids_configurations(grid, tmp_path, pyplot):
    report = lrp_aaa.report(grid, out=tmp_path)
    labels = list(dict.fromkeys(row["configuration"] for row in grid.rows()))
    means = pd.DataFrame(grid.rows()).groupby(["instance", "configuration"], sort=False)["cost"]
    assert [row["mean"] for row in report.rows()] == pytest.approx(means.mean().tolist())
    (pair,), (a, b) = report.comparisons(), report.configurations()
    assert [pair["a"], pair["b"]] == labels and (tmp_path / "report.html").exists()
    assert pair["mean_difference"] == pytest.approx(a["mean_gap_percent"] - b["mean_gap_percent"])
    for kind in ("progress", "target"):
        assert [text.get_text() for text in report.plot(kind).get_legend().get_texts()] == labels
    assert len(report.plot("gaps").get_yticks()) == 2


@pytest.mark.slow
def test_the_report_takes_stored_results_alone(village, tmp_path):
    results = [lrp_aaa.solve(village, **QUICK, seed=n, out=tmp_path / str(n)) for n in (1, 2)]
    assert lrp_aaa.report(results).rows()[0]["best"] == min(result.cost for result in results)
    with pytest.raises(lrp_aaa.InputError, match="stored with out="):
        lrp_aaa.report(lrp_aaa.solve(village, **QUICK))


@pytest.mark.slow
def test_the_notebook_is_ten_lines_that_end_in_a_table_and_a_plot(tmp_path):
    nbclient = pytest.importorskip("nbclient")
    notebook = pytest.importorskip("nbformat").read(NOTEBOOK, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert sum(len(cell.source.splitlines()) for cell in cells) <= 10
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.data for cell in cells for output in cell.outputs if "data" in output]
    assert any("of 2 configurations on 3 instances" in one.get("text/html", "") for one in shown)
    assert "image/png" in shown[-1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"vary": "colonies=4,8"}, "vary takes values by name"),
        ({"vary": {"time_limit": [1, 2]}}, "give --time-limit"),
        ({"vary": {"youth": [0.3, 0.1 + 0.2]}}, "the value 0.3 twice"),
        ({"progress": "none"}, "progress is True or False"),
    ],
)
def test_likely_slips_are_explained(tmp_path, arguments, cause):
    with pytest.raises(lrp_aaa.InputError, match=cause):
        lrp_aaa.bench("village", out=tmp_path, **arguments)


def test_a_derived_default_can_be_one_of_the_varied_values():
    points = grid_points({"paper": {}}, {"penalty": [None, 100]})
    assert [point.params["penalty"] for point in points] == [None, 100]
