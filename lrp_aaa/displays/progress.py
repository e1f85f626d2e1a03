"""Show the runner's reports on standard error."""

import shutil
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from lrp_aaa.algae.budget import Budget
from lrp_aaa.displays.bars import Bars, RichBars, TqdmBars, default_bars
from lrp_aaa.displays.commands import is_resumable, resume_command
from lrp_aaa.displays.console import ProgressStyle, note, warn
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.words import counted, size_line
from lrp_aaa.render.numbers import cost_text, duration_text, gap_text, size_text
from lrp_aaa.runner.campaign.estimate import bytes_left, seconds_left
from lrp_aaa.runner.campaign.results import gap
from lrp_aaa.runner.errors import RunError, Stopped
from lrp_aaa.runner.observer import Line, Observer
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.store.campaign import PlannedRun, StoredCampaign
from lrp_aaa.store.settings import Settings, budget_text
from lrp_aaa.store.summary import RunSummary

_FRAME_SECONDS = 0.2


@contextmanager
def signals_and_progress(
    folder: Path, style: ProgressStyle, scheduler: str | None = None, warnings: Sequence[str] = ()
) -> Iterator[tuple[StopRequest, "ProgressPrinter"]]:
    """Stop on a signal and show progress; if the work ends early, say how to carry on."""
    display = ProgressPrinter(style, warnings)
    try:
        with StopRequest.on_signals() as stop:
            try:
                yield stop, display
            finally:
                display.close()
    except (Stopped, OSError, MemoryError, RunError) as error:
        when = "Once that is put right, carry on" if isinstance(error, Exception) else "Carry on"
        if is_resumable(folder):
            error.add_note(f"What was stored is safe. {when} with:")
            error.add_note(f"  {resume_command(folder, scheduler)}")
        else:
            error.add_note(f"Nothing was stored yet. {when} with the same command.")
        raise


class ProgressPrinter(Observer):
    """Progress in the chosen style. A terminal that has gone never stops the work.

    Warnings about the input come last before the search: a single run's from its instance, and
    a campaign's from `warnings`.
    """

    def __init__(self, style: ProgressStyle, warnings: Sequence[str] = ()) -> None:
        self._warnings = warnings
        self._quiet = style is ProgressStyle.none
        chosen = {
            ProgressStyle.rich: RichBars,
            ProgressStyle.tqdm: TqdmBars,
            ProgressStyle.none: Bars,
        }
        self._bars = chosen.get(style, default_bars)()
        self._frame_due = 0.0
        self._runs: dict[Path, PlannedRun] = {}
        self._active: dict[Path, PlannedRun] = {}

    def note(self, message: str) -> None:
        with suppress(OSError):
            note(message)

    def warn(self, message: str) -> None:
        with suppress(OSError):
            warn(message)

    def close(self) -> None:
        """Take the bars away."""
        with suppress(OSError):
            self._bars.close()

    def draw(self, whole: Line, jobs: Sequence[Line] = (), *, final: bool = False) -> None:
        if final or self._frame_is_due():
            with suppress(OSError):
                self._bars.draw(whole, jobs)

    def event(self, message: str) -> None:
        """Tell a log of a job that has ended."""
        with suppress(OSError):
            self._bars.event(message)

    def began(self, heading: str, warnings: Sequence[str]) -> None:
        if not self._quiet:
            self.note(heading)
        for warning in warnings:
            self.warn(warning)

    def run_began(self, instance: Instance, settings: Settings) -> None:
        self._label, self._settings = instance.name, settings
        search = f"{settings.algorithm}, seed {settings.seed}, for {budget_text(settings.limits)}"
        self.began(f"{size_line(instance)}; {search}", instance.warnings)

    def run_moved(self, summary: RunSummary) -> None:
        self.draw(_line(self._label, self._settings, summary), final=summary.status != "running")

    def campaign_began(self, campaign: StoredCampaign) -> None:
        self._runs = {run.folder: run for run in campaign.runs}
        self._workers = campaign.plan.workers
        self._ended = sum(run.summary.finished for run in campaign.runs)
        need, free = bytes_left(campaign.runs), shutil.disk_usage(campaign.folder).free
        runs = counted(len(self._runs) - self._ended, "run")
        runs += f" of {len(self._runs):,}" if self._ended else ""
        self.note(
            f"{runs} to make, on {counted(self._workers, 'worker')}: "
            f"about {duration_text(seconds_left(campaign.runs, self._workers))} and "
            f"{size_text(need)} of disk, in {campaign.folder}"
        )
        if need > free:
            self.warn(
                f"the disk has only {size_text(free)} free; if it fills, the campaign stops, "
                "and can be resumed once there is room"
            )
        for warning in self._warnings:
            self.warn(warning)

    def campaign_moved(self, run: PlannedRun) -> None:
        self._runs[run.folder] = self._active[run.folder] = run
        summary = run.summary
        if summary.status != "running":
            del self._active[run.folder]
        if summary.finished or summary.status == "failed":
            self._ended += 1
            remark = _line("", run.settings, summary).remark
            self.event(f"{_label(run)}: {summary.status}, {remark}")
        if self._ended == len(self._runs) or self._frame_is_due():
            self._draw_campaign()

    def _draw_campaign(self) -> None:
        jobs = [_line(_label(run), run.settings, run.summary) for run in self._active.values()]
        fraction = (self._ended + sum(job.fraction for job in jobs)) / len(self._runs)
        left = seconds_left(list(self._runs.values()), max(self._workers, len(jobs)))
        remark = f"{self._ended:,}/{len(self._runs):,} runs"
        remark += f", about {duration_text(left)} left" if left else ""
        self.draw(Line("campaign", fraction, remark), jobs, final=True)

    def _frame_is_due(self) -> bool:
        if self._quiet or (now := time.monotonic()) < self._frame_due:
            return False
        self._frame_due = now + _FRAME_SECONDS + len(self._runs) / 10_000
        return True


def _label(run: PlannedRun) -> str:
    return f"{run.instance} {run.label} {run.seed}"


def _line(label: str, settings: Settings, summary: RunSummary) -> Line:
    used = Budget(*settings.limits).fraction_used(summary.iterations, summary.seconds)
    remarks = ["no feasible plan" if summary.cost is None else f"best {cost_text(summary.cost)}"]
    if (percent := gap(settings, summary.cost)) is not None:
        remarks.append(f"gap {gap_text(percent)}")
    remarks.append(f"iteration {summary.iterations:,}")
    return Line(label, 1.0 if summary.finished else used, ", ".join(remarks))
