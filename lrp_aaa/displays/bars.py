"""Two ways to draw progress: rich's live bars for a terminal, and tqdm's lines for a log."""

import time
from collections.abc import Sequence

from rich.console import Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Column, Table
from rich.text import Text

from lrp_aaa.displays.console import err, note, printable
from lrp_aaa.runner.observer import Line

_LOG_SECONDS = 10.0


class Bars:
    """The interface of a progress display. This base draws nothing, as `--progress none` asks."""

    def draw(self, whole: Line, jobs: Sequence[Line] = ()) -> None:
        """Show the whole, and the jobs that are running."""

    def event(self, message: str) -> None:
        """Tell of a job that has ended."""

    def close(self) -> None:
        """End the display, before the results are printed."""


class RichBars(Bars):
    """A bar for the whole and one for each job, redrawn in place."""

    def __init__(self) -> None:
        self._live = Live(console=err, auto_refresh=False, transient=True, redirect_stdout=False)

    def draw(self, whole: Line, jobs: Sequence[Line] = ()) -> None:
        shown = len(jobs[: err.height])
        picture = _picture(whole, jobs, shown)
        while shown and (excess := len(err.render_lines(picture)) - err.height + 2) > 0:
            shown = max(shown - max(excess // 3, 1), 0)
            picture = _picture(whole, jobs, shown)
        self._live.update(picture)
        self._live.start()
        self._live.refresh()

    def close(self) -> None:
        self._live.transient = err.is_terminal  # a log keeps the last picture
        self._live.stop()


class TqdmBars(Bars):
    """A plain line now and then, with no control characters."""

    def __init__(self) -> None:
        from tqdm import tqdm

        self._format = tqdm.format_meter
        self._began = time.monotonic()
        self._due = self._began
        self._unshown: Line | None = None

    def draw(self, whole: Line, jobs: Sequence[Line] = ()) -> None:
        self._unshown = whole
        if (now := time.monotonic()) >= self._due:
            self._due = now + min(max((now - self._began) / 2, 1), _LOG_SECONDS)
            self.close()

    def event(self, message: str) -> None:
        note(message)

    def close(self) -> None:
        if line := self._unshown:
            layout = "{percentage:3.0f}%|{bar:10}| {elapsed}"
            elapsed = time.monotonic() - self._began
            meter = self._format(line.fraction, 1, elapsed, ascii=True, bar_format=layout)
            note(f"{line.label}: {meter}, {line.remark}")
        self._unshown = None


def default_bars() -> Bars:
    """Return live bars on a terminal, and plain lines in a log or a notebook."""
    return RichBars() if err.is_terminal and not err.is_dumb_terminal else TqdmBars()


def _picture(whole: Line, jobs: Sequence[Line], shown: int) -> Group:
    """Lay out the whole and the first `shown` jobs. Long labels and remarks fold."""
    label = Column(overflow="fold", max_width=max(err.width // 3, 10))
    bar = Column(width=min(max(err.width - 75, 8), 30))
    grid = Table.grid(label, bar, Column(width=4), Column(overflow="fold"), padding=(0, 1))
    for line in (whole, *jobs[:shown]):
        grid.add_row(
            Text(printable(line.label), "bold" if line is whole else ""),
            ProgressBar(1, line.fraction),
            f"{line.fraction:4.0%}",
            Text(printable(line.remark)),
        )
    return Group(grid, *[f"and {len(jobs) - shown} more"] * (len(jobs) > shown))
