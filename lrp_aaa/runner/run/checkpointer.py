"""Keep a search in its folder: checkpoints, the best plan so far, and the summary."""

import os
from contextlib import suppress
from dataclasses import replace

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.solution import Solution
from lrp_aaa.runner.run.plan_writer import PlanWriter
from lrp_aaa.runner.run.search import Search
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.store.summary import RunSummary, write_summary
from lrp_aaa.store.writer import Writer

_STATUS_SECONDS = 0.5
# A checkpoint that takes longer, for a large plan or a slow disk, stretches the time to the next.
_QUICK_SECONDS, _MOST_STRETCH = 0.15, 15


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

    def begin(self, search: Search) -> None:
        """Store iteration 0, which makes `run.h5`."""
        self.writer.record(search.state, search.seconds)
        self.writer.summary, solution = search.report()
        self.writer.merge()
        self._plans.write(solution)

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

    def end(self, summary: RunSummary, solution: Solution | None, stop: StopRequest) -> None:
        """Store a finished search. The plan goes first, as a finished run's is never rewritten."""
        self.writer.summary = summary
        self._plans.write_final(solution, stop)
        if self.writer.is_small:
            self.writer.merge()
        else:
            self.writer.save()
            self.writer.merge(stop.check)
        self.note(summary)

    def tidy(self, solution: Solution | None, stop: StopRequest) -> None:
        """Make up whatever a finished run lacks, having been killed at its very end."""
        self._plans.write_final(solution, stop, only_missing=True)
        if not self.writer.is_merged:
            self.writer.merge(stop.check)
        self.note(self.writer.summary)

    def _checkpoint(self, search: Search, *, pausing: bool = False) -> None:
        began = search.stopwatch.read()
        self.writer.summary, solution = search.report()
        self.writer.save()
        self._plans.write(solution, pausing=pausing)
        self.note(self.writer.summary)
        now = search.stopwatch.read()
        self._due = now + self._interval * min(
            max((now - began) / _QUICK_SECONDS, 1), _MOST_STRETCH
        )
