import base64

import pytest

import lrp_aaa
from lrp_aaa.render.numbers import cost_text
from tests.analysis.browsing import one, texts
from tests.analysis.samples import (
    ODD_NAME,
    oddly_named,
)

pytestmark = pytest.mark.slow


def test_the_report_shows_costs_and_figures(call, visit, tmp_path):
    results = [
        lrp_aaa.solve(oddly_named(), algorithm="paper", iterations=n, out=tmp_path / str(n))
        for n in (1, 9)
    ]
    assert call("report", tmp_path / "1", tmp_path / "9", "--out", tmp_path).returncode == 0
    with visit(tmp_path / "report.html") as page:
        row = texts(page, "table.wide tbody tr:first-child td")
        assert row[0].startswith(ODD_NAME) and not texts(page, "i")
        assert [row[2], row[8]] == [cost_text(result.cost) for result in results]
        assert len(texts(page, "figure > svg")) == 3
        assert "paper (9 iterations)" in texts(page, "figure text")
        link = one(page, "a[download='gap-against-time.pdf']").get_attribute("href")
        assert base64.b64decode(link.partition(",")[2]).startswith(b"%PDF")
