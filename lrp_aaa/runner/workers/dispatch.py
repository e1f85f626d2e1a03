"""Hand unfinished runs or searches to a pool, and record how each one ends."""

import time
from collections import Counter, deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from lrp_aaa.problem.errors import InputError
from lrp_aaa.runner.errors import Stopped
from lrp_aaa.runner.observer import Observer
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.runner.workers.jobs import JobResult, Pool, Task
from lrp_aaa.store.campaign import PlannedRun
from lrp_aaa.store.folder import CAMPAIGN_LOG
from lrp_aaa.store.lock import locked
from lrp_aaa.store.summary import RunSummary, noted_summary, write_summary

ATTEMPTS = 3
_POLL_SECONDS = 0.2


def log(folder: Path, message: str) -> None:
    """Add to the folder's log, which is never worth stopping for."""
    path = folder / CAMPAIGN_LOG
    with suppress(OSError), path.open("a", encoding="utf-8", errors="replace") as file:
        file.write(f"{datetime.now().astimezone():%Y-%m-%d %H:%M:%S %z} {message}\n")


class Dispatcher:
    """Try every unfinished run, up to three times.

    `write_results` is given all the runs whenever their statuses have changed, and may return a
    warning.
    """

    def __init__(
        self,
        folder: Path,
        runs: Sequence[PlannedRun],
        stop: StopRequest,
        observer: Observer,
        write_results: Callable[[Sequence[PlannedRun]], str | None] = lambda runs: None,
    ) -> None:
        self._folder = folder
        self._stop = stop
        self._observer = observer
        self._writer_of_results = write_results
        self._results_warning: str | None = None
        self._runs = {run.folder: run for run in runs}
        self._queue = deque(run.folder for run in runs if not run.summary.finished)
        self._active: set[Path] = set()
        self._failures: Counter[Path] = Counter()
        self._results_due = 0.0
        self._results_stale = True
        self._without_workers = False

    @property
    def runs(self) -> tuple[PlannedRun, ...]:
        """Every run, as it stands."""
        return tuple(self._runs.values())

    def dispatch(self, pool: Pool) -> None:
        """Work until each run has finished or failed."""
        while self._queue or self._active:
            self._stop.check()
            self._fill(pool)
            self._write_results_if_due()
            results = pool.collect(_POLL_SECONDS)
            self._stop.check()  # a signal to the whole group ends workers too; that is no failure
            for result in results:
                self._record(result)
            self._read_progress()
        self._write_results()

    def _fill(self, pool: Pool) -> None:
        capacity = pool.capacity
        for address in pool.losses():
            self._warn(f"the worker {address} is lost; its runs go on from their checkpoints")
        if not capacity and not self._without_workers:
            self._warn("the cluster has no workers; waiting for one")
        self._without_workers = not capacity
        while self._queue and len(self._active) < capacity:
            run = self._runs[self._queue.popleft()]
            self._active.add(run.folder)
            pool.submit(run)
            self._log(run, "started")
            self._set(run, replace(run.summary, status="running", error=None))

    def _read_progress(self) -> None:
        for run in map(self._runs.__getitem__, self._active):
            summary = noted_summary(run.folder)
            if summary.status == "running" and summary != run.summary:
                self._set(run, summary)

    def _record(self, result: JobResult) -> None:
        run, error = self._runs[result.folder], result.error
        self._active.remove(run.folder)
        for warning in result.warnings:
            self._warn(warning)
        if result.details:
            self._log(run, result.details.rstrip())
        if summary := result.summary:
            self._log(run, f"{summary.status}, cost {summary.cost}, {summary.seconds:.2f} s")
            self._set(run, summary)
            return
        if isinstance(error, OSError):  # a full disk, which every other run would meet too
            raise error
        self._failures[run.folder] += 1
        cause = "its worker was stopped" if isinstance(error, Stopped) else str(error)
        if self._failures[run.folder] < ATTEMPTS and not isinstance(error, InputError):
            origin = "" if isinstance(run, Task) else " from its last checkpoint"
            self._warn(f"{run.name}: {cause}; it is tried again{origin}")
            self._queue.appendleft(run.folder)
            self._set(run, replace(run.summary, status="stopped"))
        else:
            self._fail(run, cause)

    def _fail(self, run: PlannedRun, cause: str) -> None:
        summary = replace(run.summary, status="failed", error=cause)
        with suppress(InputError), locked(run.folder):
            write_summary(run.folder, summary)
        self._warn(f"{run.name} has failed: {cause}")
        self._set(run, summary)

    def _set(self, run: PlannedRun, summary: RunSummary) -> None:
        self._results_stale |= summary.status != run.summary.status
        self._runs[run.folder] = replace(run, summary=summary)
        self._observer.campaign_moved(self._runs[run.folder])

    def _write_results_if_due(self) -> None:
        if self._results_stale and (began := time.monotonic()) >= self._results_due:
            self._write_results()
            # A large campaign's file takes a while, and must not hold up its workers.
            self._results_due = began + max(0.5, 50 * (time.monotonic() - began))

    def _write_results(self) -> None:
        warning = self._writer_of_results(self.runs)
        if warning and not self._results_warning:
            self._warn(warning)
        self._results_warning, self._results_stale = warning, bool(warning)

    def _warn(self, message: str) -> None:
        log(self._folder, f"warning: {message}")
        self._observer.warn(message)

    def _log(self, run: PlannedRun, message: str) -> None:
        log(self._folder, f"{'/'.join(run.folder.parts[-3:])}: {message}")
