"""The page on the store says enough to read a run without lrp-aaa."""

import re
from pathlib import Path

import pytest

import lrp_aaa

PAGE = Path(__file__).parents[2] / "docs" / "store.md"


@pytest.mark.slow
def test_h5py_alone_reads_a_run(call, tmp_path, monkeypatch):
    command, code = re.findall(r"```(?:sh|python)\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    call(*command.split()[1:], cwd=tmp_path, check=True)
    monkeypatch.chdir(tmp_path)
    exec(code, names := {})
    assert "lrp_aaa" not in names
    plan = lrp_aaa.Solution([lrp_aaa.Route(**route) for route in names["routes"]])
    verdict = lrp_aaa.check(lrp_aaa.read("brewery"), plan)
    assert any(route.reloads for route in plan.routes)
    assert verdict.cost == pytest.approx(names["cost"])
