"""Keep a search in its folder: checkpoints, the best plan so far, and the summary."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.solution import Solution
from lrp_aaa.runner.run.plan_writer import PlanWriter
from lrp_aaa.runner.run.search import Search
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.store.summary import RunSummary, write_summary
from lrp_aaa.store.writer import Writer

_STATUS_SECONDS = 0.5
# A plan that takes longer to check and write than the first gets only the second's share of time.
_QUICK_SECONDS, _PLANS_SHARE = 0.5, 0.04


def checkpoint_seconds() -> float:
    """Return how much search may lie between two checkpoints."""
    text = os.environ.get("LRP_AAA_CHECKPOINT_SECONDS") or "4"
    try:
        return float(text)
    except ValueError:
        raise InputError(f"LRP_AAA_CHECKPOINT_SECONDS must be a number, not {text}") from None


class Checkpointer:
    """Write a checkpoint every few seconds, and with it the best plan if that has improved."""

    def __init__(self, writer: Writer, plans: PlanWriter) -> None:
        self.writer = writer
        self._plans = plans
        self._interval = checkpoint_seconds()
        self._due = writer.summary.seconds + self._interval
        self._noted = writer.summary.seconds
        self._plan_due = 0.0

    def begin(self, search: Search) -> None:
        """Store iteration 0, which makes `run.h5`."""
        self.writer.record(search.state, search.seconds)
        self._store_with_plan(search, self.writer.merge)

    def record(self, search: Search) -> None:
        """Note an iteration, and write whatever is due. `end` sees to the last one."""
        writer = self.writer
        writer.record(search.state, search.seconds)
        if search.seconds >= self._due or writer.is_full:
            if not search.finished:
                self._checkpoint(search)
        elif search.seconds - self._noted >= _STATUS_SECONDS:
            self.note(search.quick_summary())

    def note(self, summary: RunSummary) -> None:
        """Let `status` and the displays know."""
        self._noted = summary.seconds
        with suppress(PermissionError):  # on Windows, a reader has it open; the next one will do
            write_summary(self.writer.folder, replace(summary, version=self.writer.log.version))

    def pause(self, search: Search) -> None:
        """Save a search that is to stop; a long run's merge is left for its end."""
        self._checkpoint(search, pausing=True)
        if self.writer.is_small:
            self.writer.merge()
        self.note(replace(self.writer.summary, status="stopped"))

    def end(
        self,
        summary: RunSummary,
        solution: Solution | None,
        verdict: Verdict | None,
        stop: StopRequest,
    ) -> None:
        """Store a finished search. The plan goes first, as a finished run's is never rewritten."""
        self.writer.summary = summary
        self._plans.write_final(solution, verdict, stop)
        if self.writer.is_small:
            self.writer.merge()
        else:
            self.writer.save()
            self.writer.merge(stop.check)
        self.note(summary)

    def tidy(self, solution: Solution | None, stop: StopRequest) -> None:
        """Make up whatever a finished run lacks, having been killed at its very end."""
        self._plans.write_final(solution, None, stop, only_missing=True)
        if not self.writer.is_merged:
            self.writer.merge(stop.check)
        self.note(self.writer.summary)

    def _checkpoint(self, search: Search, *, pausing: bool = False) -> None:
        if pausing or time.monotonic() >= self._plan_due:
            self._store_with_plan(search, self.writer.save, pausing=pausing)
        else:  # the cost stays that of the plan that was last checked and written
            kept = {
                name: getattr(self.writer.summary, name) for name in ("cost", "depots", "routes")
            }
            self.writer.summary = replace(search.quick_summary(), **kept)
            self.writer.save()
        self.note(self.writer.summary)
        self._due = search.stopwatch.read() + self._interval  # a slow disk leaves time to search

    def _store_with_plan(
        self, search: Search, store: Callable[[], None], *, pausing: bool = False
    ) -> None:
        began = time.process_time()
        self.writer.summary, solution = search.report()
        store()
        self._plans.write(solution, search.verdict, pausing=pausing)
        took = time.process_time() - began
        self._plan_due = time.monotonic() + (took > _QUICK_SECONDS) * took / _PLANS_SHARE
