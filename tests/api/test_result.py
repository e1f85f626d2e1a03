import csv
import json
import pickle
import shutil
from dataclasses import asdict, replace

import pandas as pd
import pytest
from matplotlib.text import Text

import lrp_aaa
from lrp_aaa.loading.targets import examples
from lrp_aaa.render.style import font_families
from tests.analysis.samples import oddly_named

QUICK = {"algorithm": "paper", "iterations": 3}


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    bakery = lrp_aaa.read("bakery", vehicle_capacity=60)
    return lrp_aaa.solve(bakery, iterations=2, out=tmp_path_factory.mktemp("run"))


def test_rows_are_those_of_routes_csv(stored):
    frame = pd.DataFrame(stored.rows())
    written = list(
        csv.DictReader((stored.folder / "routes.csv").read_text("utf-8-sig").splitlines())
    )
    assert list(frame.columns) == list(written[0]) and frame["demand"].sum() == 413
    assert frame["customer"].tolist() == [row["customer"] for row in written]


def test_the_plot_is_drawn_on_new_axes_or_the_callers(stored, pyplot):
    assert stored.plot().get_title("left") == "bakery"
    _, own = pyplot.subplots()
    assert stored.plot(own) is own and own.collections


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "new/PLAN.XLSX"])
def test_a_saved_plan_is_priced_the_same_by_check(stored, call, tmp_path, name):
    path = stored.save(tmp_path / name)
    done = call("check", "bakery", path, "--vehicle-capacity", 60, "--json", check=True)
    assert json.loads(done.stdout)["cost"] == pytest.approx(stored.cost)


@pytest.mark.parametrize(
    ("name", "sign"),
    [
        ("a.geojson", b"FeatureCollection"),
        ("a.html", b"<html"),
        ("a.png", b"PNG"),
        ("a.pdf", b"PDF"),
    ],
)
@pytest.mark.slow
def test_maps_and_pages_are_saved(stored, tmp_path, name, sign):
    assert sign in stored.save(tmp_path / name).read_bytes()[:200]


def test_a_folder_gets_the_files_of_a_stored_plan(stored, tmp_path):
    folder = stored.save(tmp_path / "plan")
    assert len(list(folder.iterdir())) == 4
    for name in ("solution.json", "routes.csv"):
        assert (folder / name).read_bytes() == (stored.folder / name).read_bytes()


def test_what_cannot_be_saved_is_refused(stored, village, tmp_path):
    result = lrp_aaa.solve(village, **QUICK)
    for path, cause in (
        (tmp_path / "a.docx", "must end in one of .json"),
        (tmp_path / "a.geojson", "latitudes"),
        (stored.folder, "belongs to a stored run"),
        (stored.folder / "routes.csv", "belongs to a stored run"),
    ):
        with pytest.raises(lrp_aaa.InputError, match=cause):
            result.save(path)
    assert not list(tmp_path.iterdir())


def test_hours_and_fleets_are_in_the_rows_and_the_displays():
    result = lrp_aaa.solve(lrp_aaa.read("dairy", speed=50), iterations=1)
    assert {"vehicle", "arrival"} <= pickle.loads(pickle.dumps(result)).rows()[0].keys()
    assert all(kind.id in result.instance._repr_html_() for kind in result.instance.vehicle_types)
    assert "Returns" in result._repr_html_()


def test_a_results_fields_are_still_its_plain_values(village):
    result = lrp_aaa.solve(village, **QUICK)
    assert len(json.loads(json.dumps(asdict(result)))) == 7
    assert replace(result) == result and replace(result).rows() == result.rows()


@pytest.mark.slow
def test_jupyter_shows_users_text_as_text(tmp_path):
    result = lrp_aaa.solve(oddly_named(), **QUICK)
    campaign = lrp_aaa.bench(result.instance, **QUICK, out=tmp_path)
    for thing in (result.instance, result, campaign, lrp_aaa.report(campaign)):
        shown = thing._repr_html_()
        assert "<table" in shown and "&lt;i&gt;" in shown
        assert not any(tag in shown for tag in ("<i>", "<img", "<b>bold"))


@pytest.mark.slow
def test_whatever_is_returned_pickles(village, tmp_path):
    def copied(thing):
        return pickle.loads(pickle.dumps(thing))

    statuses = []
    result = lrp_aaa.solve(village, **QUICK, out=tmp_path / "run", callback=statuses.append)
    run, verdict = lrp_aaa.open_run(result.folder), lrp_aaa.check(village, result.solution)
    campaign = lrp_aaa.bench(village, **QUICK, out=tmp_path / "campaign")
    for thing in (result, campaign, lrp_aaa.report(campaign)):
        assert copied(thing).rows() == thing.rows()
    for thing in (result, statuses[0], verdict, run.settings):
        assert copied(thing) == thing
    answers = lrp_aaa.explore(village, iterations=1, scenarios={})
    assert copied(answers).best.verdict == answers.best.verdict
    assert copied(village).fingerprint == village.fingerprint
    assert copied(result).history.best_cost.tolist() == copied(run).history.best_cost.tolist()
    assert copied(run.population(2)).routes(1) == copied(run).population(2).routes(1)


def subclasses(kind):
    return [kind, *(one for child in kind.__subclasses__() for one in subclasses(child))]


def test_every_error_pickles():
    for kind in (*subclasses(lrp_aaa.InputError), *subclasses(lrp_aaa.RunError)):
        copy = pickle.loads(pickle.dumps(kind("the cause")))
        assert (type(copy), str(copy)) == (kind, "the cause")


def test_a_figure_pickles_and_its_title_has_the_fonts_for_any_script(stored, pyplot):
    axes = pickle.loads(pickle.dumps(stored.plot()))
    [title] = [text for text in axes.findobj(Text) if text.get_text() == "bakery"]
    assert title.get_fontfamily() == font_families()


def test_an_open_run_is_still_read_from_another_working_folder(stored, tmp_path, monkeypatch):
    monkeypatch.chdir(stored.folder.parent)
    run = lrp_aaa.open_run(stored.folder.name)
    monkeypatch.chdir(tmp_path)
    assert run.population(2).costs.min() >= run.history.best_cost[-1] - 1e-6


@pytest.mark.slow
def test_a_tilde_is_the_home_folder_in_every_path(village, tmp_path, monkeypatch, pyplot):
    for name in "HOME", "USERPROFILE":
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    lrp_aaa.solve(village, **QUICK, out="~/run").save("~/plan.json")
    lrp_aaa.solve(village, **QUICK, initial="~/plan.json")
    shutil.copy(examples()["village"], tmp_path / "home" / "own.dat")
    assert lrp_aaa.read("~/own.dat").fingerprint == village.fingerprint
    lrp_aaa.bench("~/own.dat", **QUICK, out="~/study")
    assert lrp_aaa.open_run("~/run").status == lrp_aaa.open_campaign("~/study").rows()[0]["status"]
    assert pickle.dumps(lrp_aaa.report("~/study").plot())
    assert [path.name for path in tmp_path.iterdir()] == ["home"]
