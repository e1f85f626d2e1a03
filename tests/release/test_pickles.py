"""What version 1.1's functions returned, pickled by it, though their modules have since moved."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest

DATA = Path(__file__).parents[1] / "data/pickles-1.1"


def loaded(name):
    return pickle.loads((DATA / f"{name}.pickle").read_bytes())


def test_an_exploration_is_whole():
    exploration = loaded("exploration")
    for answer in exploration.answers():
        assert answer.cost is None or answer.verdict.cost == pytest.approx(answer.cost)
    assert exploration.scenarios[0].name == "b" and exploration.runner_up.cost


def test_a_result_and_its_report_are_whole():
    result, report = loaded("result"), loaded("report")
    assert len(result.rows()) >= result.instance.n_customers
    assert report.rows()[0]["instance"] == "village" and "<table" in report._repr_html_()


@pytest.mark.slow
def test_a_pickle_needs_no_import_before_it():
    code = "import pickle, sys; assert pickle.load(sys.stdin.buffer).best.cost"
    given = (DATA / "exploration.pickle").read_bytes()
    subprocess.run([sys.executable, "-c", code], input=given, check=True)
