"""The decision page of a problem on roads."""

import json
import re

import pytest

import lrp_aaa
from lrp_aaa import Route, Solution
from lrp_aaa.analysis.decision.plan_page import write_plan_page
from lrp_aaa.roads.matrices import with_roads
from tests.roads.test_lines import OTHERS, PLANS, SHOPS, keep, stored


def test_both_plans_follow_the_roads_even_when_the_server_is_no_longer_asked(mock, tmp_path):
    instance = with_roads(SHOPS, osrm=mock.url)
    keep(instance, tmp_path)
    verdicts = [lrp_aaa.check(instance, plan) for plan in (*PLANS, *OTHERS)]
    page = write_plan_page(tmp_path, instance, *verdicts, print).read_text("utf-8")
    roads = json.loads(re.search('id="data">(.*?)</script>', page)[1])["roads"]
    assert set(roads) == {"0 1", "1 2", "2 3", "3 4", "4 0", "2 0", "0 3"}
    assert "© OpenStreetMap contributors" in page and "drawn straight" not in page
    again = write_plan_page(tmp_path, stored(instance), *verdicts, print)
    assert again.read_text("utf-8") == page


@pytest.mark.slow
def test_an_explorations_page_has_todays_plan_on_the_roads(mock, tmp_path):
    today = Solution([Route(SHOPS.depot_ids[0], [customer]) for customer in SHOPS.customer_ids])
    instance = with_roads(SHOPS, osrm=mock.url)
    lrp_aaa.explore(instance, initial=today, scenarios={}, iterations=1, out=tmp_path)
    page = (tmp_path / "explore.html").read_text("utf-8")
    roads = json.loads(re.search('id="data">(.*?)</script>', page)[1])["roads"]
    assert {"0 1", "0 2", "0 3", "0 4"} <= set(roads) and "drawn straight" not in page
