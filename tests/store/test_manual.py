"""The manual's examples are run as they are printed."""

import re
from pathlib import Path

import pytest

import lrp_aaa

DOCS = Path(__file__).parents[2] / "docs"


def run_examples(page):
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL):
        exec(code, names)
    return names


def test_h5py_alone_reads_a_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lrp_aaa.solve(lrp_aaa.read("village"), iterations=45, out="outputs/first")
    names, run = run_examples("store.md"), lrp_aaa.open_run("outputs/first")
    assert "lrp_aaa" not in names
    assert names["costs"].tolist() == run.population(40).costs.tolist()
    plan = lrp_aaa.Solution([lrp_aaa.Route(*route) for route in names["routes"]])
    assert lrp_aaa.check(run.instance, plan).cost == pytest.approx(names["costs"][names["fittest"]])


def test_the_python_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = run_examples("python.md")
    assert names["verdict"].cost == names["result"].cost
