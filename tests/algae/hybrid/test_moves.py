"""Single steps of a move, run as plain Python, where a test can call them."""

import os
import subprocess
import sys

import numpy as np
import pytest

from lrp_aaa.algae.hybrid.cells import encode
from lrp_aaa.algae.hybrid.moves.tails import exchange_tails
from lrp_aaa.algae.hybrid.plan.encoding import read_cells
from lrp_aaa.algae.hybrid.plan.plan import LOAD, list_route, new_plan
from lrp_aaa.algae.hybrid.problem.problem import bind
from lrp_aaa.algae.hybrid.problem.tabulate import tabulate
from lrp_aaa.algae.state import new_streams
from lrp_aaa.jit.compiler import IS_COMPILING, kernel
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution

pytestmark = pytest.mark.slow


@kernel
def exchange_in_the_middle(problem, plan, cells, rng):
    read_cells(problem, plan, cells)
    for slot in range(2):
        list_route(plan, slot)
        plan.routes[slot].gap = 1
    exchange_tails(problem, plan, rng)


def routes_after_an_exchange(volume):
    """Each route has a bulky customer and a small one. An exchange may join the bulky ones."""
    instance = Instance(
        demands=[[1, 9], [1, 1], [1, 1], [1, 9]],
        vehicle_capacity=[2, volume],
        depot_positions=[(0, 0)],
        customer_positions=[(1, 0), (2, 0), (0, 1), (0, 2)],
    )
    problem, found = bind(tabulate(instance)), set()
    cells = encode(instance, Solution([Route("1", "12"), Route("1", "34")]))
    for rng in new_streams(12, 1):
        exchange_in_the_middle(problem, plan := new_plan(problem), cells, rng)
        assert plan.totals["excess"][LOAD] == 0
        found.add(tuple(np.sort(problem.sites[plan.stops[0, 1:3]]).tolist()))
    return found


def test_an_exchange_of_tails_keeps_every_load():
    if IS_COMPILING:
        command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", __file__]
        plain = os.environ | {"NUMBA_DISABLE_JIT": "1"}
        done = subprocess.run(command, env=plain, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout
    else:
        assert routes_after_an_exchange(volume=18) == {(1, 3), (1, 4)}
        assert routes_after_an_exchange(volume=17) == {(1, 2), (1, 3)}
