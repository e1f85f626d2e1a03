import math

import pytest

from lrp_aaa.algae.budget import Budget
from lrp_aaa.problem.errors import InputError


@pytest.mark.parametrize(
    ("budget", "used"),
    [
        (Budget(iterations=40), 0.25),
        (Budget(time_limit=10), 0.5),
        (Budget(40, 10), 0.5),
        (Budget(40, 100), 0.25),
        (Budget(time_limit=1), 1),
        (Budget(iterations=0), 1),
        (Budget(), 0),
    ],
)
def test_the_nearer_limit_counts(budget, used):
    assert budget.fraction_used(iteration=10, seconds=5) == used


@pytest.mark.parametrize("iterations", [-1, 2.5, "3"])
def test_bad_iterations_are_refused(iterations):
    with pytest.raises(InputError, match="iterations"):
        Budget(iterations=iterations)


@pytest.mark.parametrize("seconds", [0, -1, math.nan, math.inf, "3"])
def test_bad_time_limits_are_refused(seconds):
    with pytest.raises(InputError, match="time limit"):
        Budget(time_limit=seconds)
