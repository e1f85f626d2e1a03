"""An exploration from start to end: new or resumed, on this machine or on a cluster."""

import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from lrp_aaa import version
from lrp_aaa.algae.budget import Budget
from lrp_aaa.bounds.runner import BoundRunner
from lrp_aaa.exploration.answers import Exploration
from lrp_aaa.exploration.cases import Cases
from lrp_aaa.exploration.conclusion import best_answer, conclude
from lrp_aaa.exploration.findings import Findings
from lrp_aaa.exploration.journal import (
    SEARCHES,
    Journal,
    PlannedSearch,
    SearchResult,
    read_journal,
    read_result,
    search_folder,
    searches_made,
    write_journal,
)
from lrp_aaa.exploration.outputs.folder import AnswerWriter
from lrp_aaa.exploration.progress import ExplorationProgress
from lrp_aaa.exploration.proof import with_proof
from lrp_aaa.exploration.request import Request, extend, stored_instance
from lrp_aaa.exploration.rounds import next_round
from lrp_aaa.exploration.task import search_task
from lrp_aaa.runner.errors import RunError
from lrp_aaa.runner.run.stopwatch import Stopwatch
from lrp_aaa.runner.workers.dispatch import Dispatcher, log
from lrp_aaa.runner.workers.jobs import Pool
from lrp_aaa.runner.workers.pools import PoolRunner
from lrp_aaa.store.folder import INSTANCE_FILE, Unreadable
from lrp_aaa.store.hdf5 import write_instance
from lrp_aaa.store.lock import locked
from lrp_aaa.store.settings import Limits

_HANDING_OVER = 0.1  # seconds; a round that loses more was starting workers, which is not counted


class ExplorationRunner(PoolRunner):
    """How explorations are made."""

    def explore(
        self, request: Request, folder: Path | None, prove: float | None = None
    ) -> Exploration:
        """Make an exploration, or carry on with the same one; then `prove` for some seconds."""
        Budget(time_limit=prove)  # which refuses a wrong one before the searches
        for warning in request.cases.warnings():
            self.observer.warn(warning)
        if folder is None:
            with tempfile.TemporaryDirectory(prefix="lrp-aaa-") as scratch:
                journal = request.journal_for(Path(scratch))
                write_instance(Path(scratch, INSTANCE_FILE), request.cases.base)
                findings = self._search(Path(scratch), journal, request.cases)
                return self._proved(conclude(findings, journal, None), prove)
        request.journal_for(folder)  # a folder that is refused is not even locked
        with locked(folder):
            journal, base = request.journal_for(folder), request.cases.base
            if not (folder / INSTANCE_FILE).exists():
                write_journal(folder, journal)
                write_instance(folder / INSTANCE_FILE, base)
            stored_instance(folder)  # if it is damaged, say so before every search fails on it
            return self._carry_out(folder, journal, request.cases, base.roads, prove)

    def resume(self, folder: Path, limits: Limits | None = None) -> Exploration:
        """Carry on with a stored exploration, under a new budget if `limits` are given."""
        read_journal(folder)  # a folder that is refused is not even locked
        with locked(folder):
            journal = read_journal(folder)
            cases = Cases(stored_instance(folder), journal.scenarios)
            if limits is not None and limits != journal.settings.limits:
                journal = extend(journal, limits)
                write_journal(folder, journal)
            return self._carry_out(folder, journal, cases, None)

    def _carry_out(
        self,
        folder: Path,
        journal: Journal,
        cases: Cases,
        roads: Mapping[str, Any] | None,
        prove: float | None = None,
    ) -> Exploration:
        writer = AnswerWriter(folder, journal, self.stop, self.observer)
        try:
            exploration = conclude(self._search(folder, journal, cases), journal, folder)
        except BaseException as error:
            log(folder, f"ended early: {error}")
            with suppress(OSError):
                findings = Findings(cases, journal)
                _add(findings, folder, journal.searches)
                writer.write_plan(best_answer(findings))
            raise
        exploration = self._proved(exploration, prove)
        writer.write_all(exploration, roads)
        if not journal.finished:
            journal.finished = True
            write_journal(folder, journal)
        return exploration

    def _proved(self, exploration: Exploration, seconds: float | None) -> Exploration:
        return with_proof(exploration, BoundRunner(self.workers, self.stop, self.observer), seconds)

    def _search(self, folder: Path, journal: Journal, cases: Cases) -> Findings:
        """Make rounds of searches until the budget or the questions run out."""
        findings = Findings(cases, journal)
        lost = journal.booked - len(_add(findings, folder, journal.searches[: journal.booked]))
        if lost:
            fault = f"{folder / SEARCHES} has lost the results of {lost:,} of its searches"
            if journal.finished:
                raise Unreadable(f"{fault}; its answers and plans are left untouched")
            self.observer.warn(f"{fault}; it goes on without them")
        if journal.finished:
            return findings
        log(folder, f"lrp-aaa {version.__version__}: exploring")
        made = searches_made(folder, journal)
        progress = ExplorationProgress(self.observer, cases.base, journal, made)
        with self.open_pool(self.workers, [(journal.settings.algorithm, cases.base)]) as pool:
            while self._make_round(folder, journal, findings, pool, progress):
                pass
        log(folder, "ended")
        return findings

    def _make_round(
        self,
        folder: Path,
        journal: Journal,
        findings: Findings,
        pool: Pool,
        progress: ExplorationProgress,
    ) -> bool:
        """Make the round that was interrupted, or else the next. Say whether there was one."""
        workers = max(pool.capacity, 1)
        with Stopwatch(0.0) as stopwatch:
            if journal.booked == len(journal.searches):
                searches, journal.waiting = next_round(findings, journal, workers)
                journal.searches += searches
            write_journal(folder, journal)
            progress.round_began()
            if not (searches := journal.searches[journal.booked :]):
                return False
            tasks = [search_task(folder, journal, findings, search) for search in searches]
            planning = stopwatch.read()
            dispatcher = Dispatcher(folder, tasks, self.stop, progress)
            dispatcher.dispatch(pool)
            for run in (run for run in dispatcher.runs if not run.summary.finished):
                raise RunError(f"the search for {run.label} has failed: {run.summary.error}")
            results = _add(findings, folder, searches)
            waited = stopwatch.read() - planning
        seconds = [result.seconds for result in results] or [0.0]
        busy = max(*seconds, sum(seconds) / workers)
        journal.seconds += planning + min(max(waited, busy), busy + _HANDING_OVER)
        journal.booked = len(journal.searches)
        best = findings.best(findings.cases.free[0])
        journal.best_cost = best.cost if best else None
        return True


def _add(findings: Findings, folder: Path, searches: Sequence[PlannedSearch]) -> list[SearchResult]:
    """Add the results of these searches in their order, whichever ended first."""
    results = []
    for search in searches:
        if result := read_result(search_folder(folder, search.number)):
            findings.add(search, result)
            results.append(result)
    return results
