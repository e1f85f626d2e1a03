"""What is proved about a problem, and the work from a plan to that."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

import numpy as np

from lrp_aaa.bounds.model import Model, depot_limits, is_small_enough
from lrp_aaa.bounds.node import TOLERANCE, Shared
from lrp_aaa.bounds.result import Bound, DepotVerdict
from lrp_aaa.bounds.shares import share_bound
from lrp_aaa.bounds.tree import Tree
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution

_TOO_LARGE = "the routes, since the problem is too large: each customer pays a share of one"


class Proof:
    """The work on one problem, from a feasible plan if one is known."""

    def __init__(self, instance: Instance, plan: Solution | None) -> None:
        self._instance, self._plan = instance, plan
        self._cost = None if plan is None else check(instance, plan).cost
        self._halt, self._began = np.zeros(1, np.int8), time.monotonic()
        self._floor, self._relaxed = 0.0, tuple(_relaxed(instance))
        self._tree: Tree | None = None
        self._is_set_up = threading.Event()

    def run(self, workers: int, goes_on: Callable[[Bound], bool]) -> Bound:
        """Work in threads until all is proved, or until `goes_on` says no to the bound so far."""
        with ThreadPoolExecutor(workers) as pool:
            try:
                jobs = [
                    pool.submit(self._lead),
                    *(pool.submit(self._help) for _ in range(1, workers)),
                ]
                pause = 0.05
                while not wait(jobs, pause, FIRST_COMPLETED).done:
                    began = time.monotonic()
                    if not goes_on(self.so_far()):
                        break
                    pause = min(max(20 * (time.monotonic() - began), 0.05), 0.5)
            finally:
                self._halt[0] = 1
        for job in jobs:
            job.result()
        return self.so_far()

    def so_far(self) -> Bound:
        """Return what is proved by now."""
        instance, days = self._instance, len(self._instance.days) or 1
        plan, cost, least = self._plan, self._cost, self._floor / days
        every, some = depot_limits(instance)
        relaxed = self._relaxed
        if (tree := self._tree) is not None:
            loose = ((g.kind.id, part) for g in tree.shared.model.graphs for part in g.left_out)
            relaxed += tuple(
                f"{part} for vehicle type {kind}, to save time"
                for kind, part in dict.fromkeys(loose)
            )
            # The tree is read first, so a plan that comes later can only cost less.
            total, every, some = tree.standing()
            least, plan = total / days, tree.shared.plan
            if plan is not self._plan and plan is not None:
                self._plan, self._cost = plan, (cost := check(instance, plan).cost)
            if plan is None and total >= tree.shared.cost:
                least, (every, some) = math.inf, depot_limits(instance)
        if cost is not None and least >= cost * (1 - TOLERANCE):
            least = cost
        verdicts: dict[str, DepotVerdict] = {
            depot: "needed" if always else "undecided" if ever else "excluded"
            for depot, always, ever in zip(instance.depot_ids, every, some, strict=True)
        }
        return Bound(least, cost, verdicts, plan, relaxed, time.monotonic() - self._began)

    def _lead(self) -> None:
        try:
            self._set_up()
        except TimeoutError:
            return
        finally:
            self._is_set_up.set()
        self._help()

    def _help(self) -> None:
        self._is_set_up.wait()
        if self._tree is not None:
            self._tree.work()

    def _set_up(self) -> None:
        instance, days = self._instance, []
        for day in instance.days:
            self._check()
            days.append(instance.on(day))
        days = days or [instance]
        self._floor = share_bound(instance, days, lambda: bool(self._halt[0]))
        if is_small_enough(instance, days):
            model = Model(instance, days, self._check)
            self._tree = Tree(Shared(model, self._plan, self._floor, self._halt))
        else:
            self._relaxed = (_TOO_LARGE,)

    def _check(self) -> None:
        if self._halt[0]:
            raise TimeoutError


def _relaxed(instance: Instance) -> Iterator[str]:
    """Name what the graphs and the rows leave out."""
    if instance.uses("pickup") and instance.loads.any() and not instance.deliveries_first:
        yield "the load between stops: a trip's deliveries must fit, and so must its pickups"
    if instance.uses("release"):
        yield "release times: each holds up its own customer, but not the rest of the trip"
    if instance.uses("max_trips"):
        yield "the order of a vehicle's trips: a depot's vehicles of one type pool their limits"
