import random
import subprocess
import sys
from decimal import Decimal
from math import inf, nan

import pytest

from lrp_aaa.render import numbers
from lrp_aaa.render.numbers import NOTHING


@pytest.mark.parametrize(
    ("spelling", "number", "text"),
    [
        ("cost_text", 1052.973, "1052.97"),
        ("cost_text", 3055.6, "3055.60"),
        ("cost_text", 54793.0, "54793"),
        ("cost_text", 0.012345, "0.01235"),
        ("cost_text", -0.0, "0"),
        ("gap_text", -0.001, "0.00%"),
        ("load_text", 0.1 + 0.2, "0.3"),
        ("load_text", 120.0004, "120.0004"),
        ("load_text", inf, "unlimited"),
        ("share_text", 0, "0%"),
        ("share_text", 0.004, "<1%"),
        ("share_text", 0.996, ">99%"),
        ("share_text", 1, "100%"),
    ],
)
def test_each_kind_of_number_has_its_spelling(spelling, number, text):
    assert getattr(numbers, spelling)(number) == text


@pytest.mark.parametrize("spelling", ["cost_text", "distance_text", "gap_text", "share_text"])
def test_no_number_is_a_dash(spelling):
    assert set(map(getattr(numbers, spelling), (None, nan, inf))) == {NOTHING}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("module", "unwanted"),
    [
        ("plan_tables", "numpy matplotlib scipy"),
        ("colours", "matplotlib scipy"),
        ("route_map", "lrp_aaa.analysis.population lrp_aaa.analysis.report"),
    ],
)
def test_a_module_imports_no_more_than_it_needs(module, unwanted):
    script = f"import sys, lrp_aaa.render.{module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "lrp_aaa.render" in loaded and not set(unwanted.split()) & set(loaded)


def test_rounded_parts_add_up_to_the_written_total_and_stay_near_their_amounts():
    rng = random.Random(1)
    for _ in range(2000):
        size = 10 ** rng.randint(-3, 9)
        parts = {name: rng.random() * size for name in "abcd"} | {"none": 0, "e": 0.29 * (size > 1)}
        total = numbers.cost_text(sum(parts.values()))
        shown = numbers.rounded_parts(parts, sum(parts.values()))
        assert sum(Decimal(numbers.cost_text(part)) for part in shown.values()) == Decimal(total)
        assert shown == pytest.approx(parts, abs=0.01, rel=0)
        assert (shown["none"], shown["e"]) == (0, parts["e"])
