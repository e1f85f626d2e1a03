"""One run from start to end: new or resumed, stored or not."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from lrp_aaa import version as current
from lrp_aaa.algae.algorithm import Algorithm
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.runner.errors import Stopped
from lrp_aaa.runner.observer import Observer
from lrp_aaa.runner.run.best_plan import stored_best_plan
from lrp_aaa.runner.run.budgets import extended, is_smaller
from lrp_aaa.runner.run.checkpointer import Checkpointer
from lrp_aaa.runner.run.differences import (
    budget_differences,
    differences,
    digest,
    instance_difference,
    refuse_differences,
)
from lrp_aaa.runner.run.history import HistoryRecorder
from lrp_aaa.runner.run.plan_writer import PlanWriter
from lrp_aaa.runner.run.restore import restore
from lrp_aaa.runner.run.search import Search
from lrp_aaa.runner.run.versions import versions
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.runner.workers.colony_pool import ColonyPool
from lrp_aaa.runner.workers.compiling import compile_kernels
from lrp_aaa.store.folder import CHECKPOINTS, PLAN_PAGE, RUN_FILE, STATUS_FILE, require_vacant
from lrp_aaa.store.lock import locked
from lrp_aaa.store.log import Extension, Stage
from lrp_aaa.store.reader import History, StoredRun
from lrp_aaa.store.recovery import recover
from lrp_aaa.store.settings import Limits, Settings
from lrp_aaa.store.summary import RunSummary, has_foreign_status
from lrp_aaa.store.writer import Writer

_REPORT_SECONDS = 0.05


@dataclass(frozen=True)
class Outcome:
    """A run's end. Without a feasible plan, `summary.error` says what stood in the way.

    `history` is only that of an unstored run, since a stored run's is in its folder.
    """

    instance: Instance
    settings: Settings
    summary: RunSummary
    solution: Solution | None
    history: History | None = None


@dataclass(frozen=True)
class Runner:
    """How runs are made.

    `callback` sees every iteration, and ends the run early by returning true. `roads` is the
    `Instance.roads` of the running command: a stored instance may not ask a server for lines.
    """

    workers: int = 1
    stop: StopRequest = field(default_factory=StopRequest)
    observer: Observer = field(default_factory=Observer)
    callback: Callable[[RunSummary], object] | None = None
    roads: Mapping[str, Any] | None = None

    def solve(self, instance: Instance, settings: Settings, folder: Path | None) -> Outcome:
        """Make a run, or carry on with the same run if `folder` holds it."""
        if folder is None:
            return self._search(instance, settings, None)
        _stored_run(folder, instance, settings)  # a folder that is refused is not even locked
        with locked(folder):
            if _stored_run(folder, instance, settings):
                return replace(self, roads=instance.roads)._carry_on(folder, None)
            return self._start(folder, instance, settings)

    def resume(self, folder: Path, limits: Limits | None = None) -> Outcome:
        """Carry on with a stored run, under a new budget if `limits` are given."""
        StoredRun(folder)  # a folder that is refused is not even locked
        with locked(folder):
            return self._carry_on(folder, limits)

    def follow(self, instance: Instance, settings: Settings, folder: Path) -> Outcome:
        """Bring a campaign's run to the campaign's budget. The caller holds its lock."""
        stored = _stored_run(folder, instance, settings, any_budget=True)
        if stored is None:
            return self._start(folder, instance, replace(settings, earlier_limits=()))
        spent = settings.is_spent(stored.summary.iterations, stored.summary.seconds)
        ahead = spent or is_smaller(settings.limits, stored.settings.limits)
        return self._carry_on(folder, None if ahead else settings.limits)

    def _start(self, folder: Path, instance: Instance, settings: Settings) -> Outcome:
        writer = Writer(folder, instance, settings, versions())
        try:
            return self._search(instance, settings, self._checkpointer(writer))
        except Stopped:
            if writer.last_iteration < 0:
                writer.merge()  # the settings alone, which are enough to resume from
            raise

    def _carry_on(self, folder: Path, limits: Limits | None) -> Outcome:
        recover(folder, self.observer.warn)
        run = StoredRun(folder)
        settings, summary = run.settings, run.summary
        if limits is not None:
            settings = extended(settings, limits, summary)
        writer = Writer(folder, run.instance, settings, run.versions).reopen()
        if settings != run.settings:
            extensions = (*writer.log.extensions, Extension(run.settings.limits, summary))
            writer.log = replace(writer.log, extensions=extensions)
            writer.merge(self.stop.check)
        spent = settings.is_spent(summary.iterations, summary.seconds)
        if run.last_iteration < 0 or not (spent or summary.converged):
            (folder / PLAN_PAGE).unlink(missing_ok=True)  # a stop would leave it out of date
            return self._search(run.instance, settings, self._checkpointer(writer))
        if limits is not None and summary.converged:
            self.observer.note(
                "The run ended on its own stop rule, so more budget changes nothing."
            )
        solution = stored_best_plan(run)
        writer.summary = replace(summary, status="infeasible" if solution is None else "done")
        self._checkpointer(writer).tidy(solution, self.stop)
        return Outcome(run.instance, settings, writer.summary, solution)

    def _checkpointer(self, writer: Writer) -> Checkpointer:
        plans = PlanWriter(writer, self.roads, self.observer.warn)
        return Checkpointer(writer, plans)

    def _search(
        self, instance: Instance, settings: Settings, checkpointer: Checkpointer | None
    ) -> Outcome:
        history = HistoryRecorder()
        with self.prepared(instance, settings, checkpointer) as search:
            record = checkpointer.record if checkpointer else history.record
            history.record(search)
            reported = -_REPORT_SECONDS
            while self._goes_on(search, checkpointer):
                if search.seconds - reported >= _REPORT_SECONDS:
                    reported = search.seconds
                    search.pool.review(search.seconds_left)
                    self.observer.run_moved(search.quick_summary())
                search.iterate()
                record(search)
        summary, solution = search.report()
        if solution is None:
            summary = replace(summary, error=search.obstacle())
        if checkpointer:
            summary = replace(summary, version=checkpointer.writer.log.version)
        if not search.finished:
            summary = replace(summary, status="stopped")
        self.observer.run_moved(summary)
        if search.finished and checkpointer:
            checkpointer.end(summary, solution, search.verdict, self.stop)
        recorded = None if checkpointer else history.history()
        return Outcome(instance, settings, summary, solution, recorded)

    def _goes_on(self, search: Search, checkpointer: Checkpointer | None) -> bool:
        """Say whether to make another iteration. However it ends early, the search is saved."""
        try:
            halted = self._calls_halt(search)
            if search.finished:
                return False
            self.stop.check()
        except BaseException:
            if checkpointer:
                checkpointer.pause(search)
            raise
        if halted and checkpointer:
            checkpointer.pause(search)
        return not halted

    def _calls_halt(self, search: Search) -> bool:
        if self.callback is None:
            return False
        with search.stopwatch.paused():  # it may draw a figure, which is no part of the search
            return bool(self.callback(search.quick_summary()))

    @contextmanager
    def prepared(
        self, instance: Instance, settings: Settings, checkpointer: Checkpointer | None = None
    ) -> Iterator[Search]:
        """Give a search at its first or its stored iteration, with the clock running."""
        pool = self._colony_pool(instance, settings)
        stored = checkpointer is not None and checkpointer.writer.last_iteration >= 0
        if checkpointer:
            self._begin_stage(checkpointer.writer, pool.algorithm)
        search = Search(
            instance, settings, pool, checkpointer.writer.summary if checkpointer else RunSummary()
        )
        self.observer.run_began(instance, settings)
        with pool, search.stopwatch:
            if not stored:
                search.populate()
            with search.stopwatch.paused():  # making the files takes longer than a short search
                if checkpointer and not stored:
                    checkpointer.begin(search)
                if checkpointer:
                    checkpointer.note(search.quick_summary())
            yield search

    def _begin_stage(self, writer: Writer, algorithm: Algorithm[Any]) -> None:
        """Restore what is stored, if anything, and log who makes the next iterations."""
        name, last = writer.settings.algorithm, writer.last_iteration
        spec, version, exact = algorithm_spec(name), current.__version__, True
        if last >= 0:
            before = writer.log.stages[-1]
            exact = restore(algorithm, spec, writer.instance, writer.state, before)
            self.observer.note(f"Resuming from iteration {last:,}.")
            if not exact:
                self.observer.warn(
                    f"{writer.folder} was stored by lrp-aaa {before.version}, whose {name} "
                    f"algorithm kept another state. It goes on from the plans of iteration "
                    f"{last:,} and keeps its best, so it will differ from an unbroken run"
                )
            elif before.version != version:
                self.observer.warn(
                    f"{writer.folder} began under lrp-aaa {before.version} and goes on under "
                    f"{version}, so it may differ from an unbroken run"
                )
        revisions, length = (
            (spec.state_revision, spec.cells_revision),
            algorithm.state["cells"].shape[1],
        )
        writer.begin_stage(Stage(last + 1, version, *revisions, length, from_plans=not exact))

    def _colony_pool(self, instance: Instance, settings: Settings) -> ColonyPool:
        spec = algorithm_spec(settings.algorithm)
        compile_kernels(settings.algorithm, instance, self.stop, self.observer.note)
        kind, params = (
            spec.load(by_day=bool(instance.days)),
            spec.params.from_mapping(settings.params),
        )
        tables = kind.tabulate(instance, params)
        algorithm = kind(tables, kind.allocate(tables, params, settings.seed), params)
        kernels = settings.algorithm, spec.variant_of(instance)
        return ColonyPool(kernels, algorithm, self.workers, self.observer.warn)


def _stored_run(
    folder: Path, instance: Instance, settings: Settings, *, any_budget: bool = False
) -> StoredRun | None:
    """Return the run that `folder` holds, refusing a different one; None if there is room."""
    if not (folder / RUN_FILE).exists():
        if has_foreign_status(folder):
            require_vacant(folder, (STATUS_FILE,))
        require_vacant(folder, ("solution.*", "routes.*", f"{CHECKPOINTS}/*.h5"))
        return None
    run = StoredRun(folder)
    found = differences(run.settings, settings)
    if not any_budget:
        found += budget_differences(run.settings, settings, instance.n_customers)
    if digest(run.instance) != digest(instance):
        found.insert(0, instance_difference(run.instance, instance))
    refuse_differences(folder, "run", found)
    return run
