"""The progress of `explore`."""

from pathlib import Path

from lrp_aaa.algae.budget import Budget
from lrp_aaa.exploration.journal import Journal
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.words import counted, size_line
from lrp_aaa.render.numbers import cost_text
from lrp_aaa.runner.observer import Line, Observer
from lrp_aaa.store.campaign import PlannedRun


class ExplorationProgress(Observer):
    """Turns the reports of the searches into a bar for the whole budget, and one for each."""

    def __init__(self, observer: Observer, instance: Instance, journal: Journal, made: int) -> None:
        self._observer, self._journal = observer, journal
        self._round: dict[Path, PlannedRun] = {}
        if made:
            observer.note(f"Resuming from search {made + 1:,}.")
        asked = f"{counted(len(journal.scenarios), 'scenario')}; {journal.budget_text}"
        observer.began(f"{size_line(instance)}, {asked}", instance.warnings)

    def note(self, message: str) -> None:
        self._observer.note(message)

    def warn(self, message: str) -> None:
        self._observer.warn(message)

    def round_began(self) -> None:
        """The next round of searches is planned, or the last has ended."""
        self._round = {}
        self._draw(is_over=self._journal.booked == len(self._journal.searches))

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
        self._observer.draw(Line("explore", fraction, remark), jobs, final=is_over)


def _search_line(run: PlannedRun) -> Line:
    used = Budget(*run.settings.limits).fraction_used(run.summary.iterations, run.summary.seconds)
    return Line(run.label, used, _best_text(run.summary.cost) * bool(run.summary.iterations))


def _best_text(cost: float | None) -> str:
    return "no plan yet" if cost is None else f"best {cost_text(cost)}"
