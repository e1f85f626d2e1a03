"""The progress of `explore`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lrp_aaa.algae.budget import Budget
from lrp_aaa.cli.displays.bars import Line
from lrp_aaa.cli.displays.plan import size_line
from lrp_aaa.cli.displays.progress import ProgressPrinter, signals_and_progress
from lrp_aaa.cli.run_options import ProgressStyle
from lrp_aaa.exploration.journal import Journal
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.words import counted
from lrp_aaa.render.numbers import cost_text
from lrp_aaa.runner.observer import Observer
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.store.campaign import PlannedRun


@contextmanager
def exploring(
    folder: Path, style: ProgressStyle, scheduler: str | None
) -> Iterator[tuple[StopRequest, Observer]]:
    """Do as `signals_and_progress` does, for an exploration."""
    with signals_and_progress(folder, style, scheduler) as (stop, printer):
        yield stop, ExplorationProgress(printer, quiet=style is ProgressStyle.none)


class ExplorationProgress(Observer):
    """A bar for the whole budget, and one for each search that is running."""

    def __init__(self, printer: ProgressPrinter, *, quiet: bool = False) -> None:
        self._printer = printer
        self._quiet = quiet
        self._round: dict[Path, PlannedRun] = {}

    def note(self, message: str) -> None:
        self._printer.note(message)

    def warn(self, message: str) -> None:
        self._printer.warn(message)

    def exploration_began(self, instance: Instance, journal: Journal) -> None:
        if not self._quiet:
            scenarios = counted(len(journal.scenarios), "scenario")
            self.note(f"{size_line(instance)}, {scenarios}; {journal.budget_text}")
        if journal.booked:
            self.note(f"Resuming from search {journal.booked + 1:,}.")
        for warning in instance.warnings:
            self.warn(warning)

    def exploration_moved(self, journal: Journal) -> None:
        self._journal, self._round = journal, {}
        self._draw(is_over=journal.booked == len(journal.searches))

    def campaign_moved(self, run: PlannedRun) -> None:
        self._round[run.folder] = run
        self._draw()

    def _draw(self, *, is_over: bool = False) -> None:
        journal, runs = self._journal, self._round.values()
        running = [run for run in runs if run.summary.status == "running"]
        ended = sum(run.summary.finished for run in runs)
        seconds = max((run.summary.seconds for run in runs), default=0.0)
        fraction = 1.0 if is_over else journal.fraction_used(ended, seconds)
        remark = f"{journal.booked + ended:,} searched, {_best_text(journal.best_cost)}"
        jobs = list(map(_search_line, running))
        self._printer.draw(Line("explore", fraction, remark), jobs, final=is_over)


def _search_line(run: PlannedRun) -> Line:
    used = Budget(*run.settings.limits).fraction_used(run.summary.iterations, run.summary.seconds)
    return Line(run.label, used, _best_text(run.summary.cost) * bool(run.summary.iterations))


def _best_text(cost: float | None) -> str:
    return "no plan yet" if cost is None else f"best {cost_text(cost)}"
