"""A bound from start to end: a short search if no plan is given, the proof, and its files."""

import json
import math
import threading
import time
from concurrent.futures import Future, wait
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np

from lrp_aaa import version
from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.defaults import DEFAULT_ALGORITHM, DEFAULT_SEED
from lrp_aaa.bounds.gradient import Gradient
from lrp_aaa.bounds.model import Model
from lrp_aaa.bounds.node import Shared
from lrp_aaa.bounds.prices import Prices, Rows
from lrp_aaa.bounds.pricing import Pricing
from lrp_aaa.bounds.proof import Proof
from lrp_aaa.bounds.result import Bound, bound_fields
from lrp_aaa.formats.solutions.files import plan_files
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.words import listed, size_line
from lrp_aaa.render.numbers import cost_text, floor_text, gap_text
from lrp_aaa.runner.observer import Line, Observer
from lrp_aaa.runner.run.runner import Runner
from lrp_aaa.runner.run.settings import make_settings, starting_plan
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.runner.workers.compiling import compile_kernels
from lrp_aaa.store.atomic import write_atomically
from lrp_aaa.store.folder import BOUND_FILE, require_vacant
from lrp_aaa.store.summary import RunSummary

DEFAULT_SECONDS = 60.0
_SEARCH_SHARE = 0.15  # of the time, at most


@dataclass(frozen=True)
class BoundRunner:
    """How bounds are made. A stop ends the work early, with the bound so far."""

    workers: int = 1
    stop: StopRequest = field(default_factory=StopRequest)
    observer: Observer = field(default_factory=Observer)

    def bound(
        self,
        instance: Instance,
        initial: Solution | None,
        time_limit: float | None,
        seed: int = DEFAULT_SEED,
        folder: Path | None = None,
    ) -> Bound:
        """Bound a problem. `folder` gets the result, and the plan unless it is `initial`."""
        seconds = Budget(time_limit=time_limit).time_limit or DEFAULT_SECONDS
        if folder is not None:
            require_vacant(folder, (BOUND_FILE, "solution.*", "routes.*"))
            folder.mkdir(parents=True, exist_ok=True)
        plan = None if initial is None else starting_plan(instance, initial)
        faults = () if plan is None else check(instance, plan).violations
        if faults:
            self.observer.warn(
                f"the initial plan is not feasible, so a search starts from it: "
                f"{listed(faults, 3, '; ')}"
            )
        if is_searched := plan is None or bool(faults):
            compile_kernels(DEFAULT_ALGORITHM, instance, self.stop, self.observer.note)
        self._compile()
        heading = f"{size_line(instance)}; a lower bound, for up to {seconds:g} s"
        self.observer.began(heading, instance.warnings)
        began = time.monotonic()
        start = self._search(instance, plan, seconds, seed) if is_searched else plan
        found = self._prove(instance, start, began, seconds)
        found = replace(found, seconds=time.monotonic() - began)
        if folder is not None:
            _write(folder, instance, found, is_new=found.solution is not plan)
        return found

    def _search(
        self, instance: Instance, plan: Solution | None, seconds: float, seed: int
    ) -> Solution | None:
        orders = instance.n_customers if instance.orders is None else len(instance.orders)
        budget = Budget(time_limit=min(_SEARCH_SHARE * seconds, 0.2 + orders**2 * seconds / 60_000))
        settings = make_settings(instance, DEFAULT_ALGORITHM, seed, {}, budget, initial=plan)

        def is_stopped(summary: RunSummary) -> bool:
            remark = f"searching, best {cost_text(summary.cost)}"
            self.observer.draw(Line(instance.name, summary.seconds / seconds, remark))
            return bool(self.stop.signal)

        return Runner(self.workers, callback=is_stopped).solve(instance, settings, None).solution

    def _prove(
        self, instance: Instance, plan: Solution | None, began: float, limit: float
    ) -> Bound:
        deadline = began + limit

        def goes_on(found: Bound) -> bool:
            nonlocal deadline
            now = time.monotonic()
            if found.proved:  # only ties are left, and there may be very many
                deadline = min(deadline, now + max(now - began, 2))
            self.observer.draw(Line(instance.name, min((now - began) / limit, 1), _remark(found)))
            return now < deadline and not self.stop.signal

        found = Proof(instance, plan).run(self.workers, goes_on)
        if not self.stop.signal:
            self.observer.draw(Line(instance.name, 1, _remark(found)), final=True)
        return found

    def _compile(self) -> None:
        """Have the kernels ready before the clock starts. The compiler cannot be interrupted."""
        ready: Future[None] = Future()

        def load() -> None:
            try:
                ready.set_result(_load_kernels())
            except BaseException as error:
                ready.set_exception(error)

        threading.Thread(target=load, daemon=True).start()
        slow = time.monotonic() + 2
        while not wait([ready], timeout=0.05).done:
            self.stop.check()
            if time.monotonic() > slow:
                slow = math.inf
                self.observer.note("Compiling the lower bounds, once; up to half a minute.")
        ready.result()


@cache
def _load_kernels() -> None:
    instance = Instance(demands=[1, 1], vehicle_capacity=1, distances=np.ones((3, 3)))
    model = Model(instance, [instance], lambda: None)
    shared = Shared(model, None, 0, np.zeros(1, np.int8))
    prices = Prices(Rows(model, model.rows), np.zeros(len(model.rows)))
    pricing = Pricing(prices, 0, None, shared.neighbours[0], shared.halt)
    master = Gradient(model, 1.0)
    master.set_variables(model.lower, model.upper, np.ones(3))
    master.add_rows(model.rows)
    master.solve()
    pricing.useful_arcs(9.0)
    if (trips := pricing.all_trips(9.0, 99)) is not None:
        prices.of_trips(trips)


def _remark(found: Bound) -> str:
    decided = sum(verdict != "undecided" for verdict in found.depots.values())
    return (
        f"bound {floor_text(found.lower_bound)}, best {cost_text(found.cost)}, "
        f"gap {gap_text(found.gap_percent)}, {decided:,} of {len(found.depots):,} depots decided"
    )


def _write(folder: Path, instance: Instance, found: Bound, *, is_new: bool) -> None:
    files = {BOUND_FILE: json.dumps(bound_fields(instance, found), indent=1).encode() + b"\n"}
    if is_new and found.solution is not None:
        origin = {"solver": f"lrp-aaa {version.__version__}", "lower_bound": found.lower_bound}
        files = plan_files(instance, found.solution, origin) | files
    for name, data in files.items():
        write_atomically(folder / name, data)
