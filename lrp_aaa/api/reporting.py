"""`lrp_aaa.report`."""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any, Literal

from matplotlib.axes import Axes

from lrp_aaa.analysis.report import comparison_figures as figures
from lrp_aaa.analysis.report.comparison import overview
from lrp_aaa.analysis.report.files import report_rows, write_report
from lrp_aaa.analysis.report.grouping import read_study
from lrp_aaa.analysis.report.report import StudyReport
from lrp_aaa.analysis.report.study import Study
from lrp_aaa.analysis.report.targets import timed_problems
from lrp_aaa.api.arguments import PathLike, as_list, as_path
from lrp_aaa.api.campaigns import Campaign
from lrp_aaa.api.notebook import fragment
from lrp_aaa.api.observers import warn
from lrp_aaa.api.result import Result
from lrp_aaa.problem.errors import InputError
from lrp_aaa.render.style import PAGE_WIDTH, house_style

Stored = PathLike | Campaign | Result


class Report:
    """The tables, tests and figures of some runs.

    Attributes:
        folder: Where report.html, table.md, table.tex and table.csv were written.
        notes: How complete the runs are, and which were counted as one or kept apart.
    """

    def __init__(self, made: StudyReport, folder: Path) -> None:
        self.folder = folder
        self.notes = tuple(made.lines)
        self._made = made

    def __repr__(self) -> str:
        return f"<Report {str(self.folder)!r}: {self.notes[0].removesuffix('.')}>"

    def rows(self) -> list[dict[str, Any]]:
        """Return a dictionary for each instance and configuration, as table.csv has them."""
        return report_rows(self._made.study)

    def configurations(self) -> list[dict[str, Any]]:
        """Return a dictionary for each configuration, with its means over the instances."""
        return overview(self._made.study)

    def comparisons(self) -> list[dict[str, Any]]:
        """Return a dictionary for each pair of configurations, with the difference and its test."""
        return [dict(record) for record in self._made.comparisons]

    def plot(
        self,
        kind: Literal["progress", "gaps", "target"] = "progress",
        *,
        target: float = 1.0,
        ax: Axes | None = None,
    ) -> Axes:
        """Draw a figure on `ax` or on a new pyplot figure, and return the axes.

        Args:
            kind: "progress" for the mean gap against time, "gaps" for the spread of the
                instances' gaps, or "target" for the share of runs that reach `target` by each time.
            target: A gap in percent.
            ax: Where to draw.
        """
        if not isinstance(target, Real) or not math.isfinite(target):
            raise InputError(f"the target is a gap in percent, such as 0.5, not {target!r}")
        study = self._made.study
        drawings: dict[str, tuple[Sequence[object], Callable[[Axes, Study], None]]] = {
            "progress": (figures.progress_problems(study), figures.draw_progress),
            "gaps": (study.comparable(study.begun), figures.draw_gaps),
            "target": (timed_problems(study), partial(figures.draw_target, target=target)),
        }
        if kind not in drawings:
            raise InputError(f"the kind of plot is one of {', '.join(drawings)}, not {kind!r}")
        problems, draw = drawings[kind]
        if not problems:
            raise InputError("there is no instance on which every configuration has a result")
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.figure(figsize=(PAGE_WIDTH, 3.3), layout="constrained").add_subplot()
        with house_style():
            draw(ax, study)
            if kind != "gaps":
                ax.legend()
        return ax

    def _repr_html_(self) -> str:
        tables = self._made.summary + self._made.results
        return fragment(f"Report in {self.folder}", self.notes, tables)


def report(*runs: Stored | Iterable[Stored], out: PathLike | None = None) -> Report:
    """Compare stored runs with the literature and each other, as `lrp-aaa report` does.

    Args:
        *runs: Campaigns, stored results or their folders, or lists of these; and folders of
            `bound`, to measure gaps to their lower bounds.
        out: Where to write report.html, table.md, table.tex and table.csv; by default the first
            folder.

    Raises:
        InputError: If a folder holds no runs, or the files cannot be written.
    """
    folders = [_folder_of(one) for given in runs for one in as_list(given)]
    if not folders:
        raise InputError("report needs at least one campaign or stored run")
    made = StudyReport(read_study(folders))
    folder = folders[0] if out is None else as_path(out)
    write_report(made, folder)
    for warning in made.study.warnings:
        warn(warning)
    return Report(made, folder)


def _folder_of(stored: object) -> Path:
    folder = getattr(stored, "folder", stored)
    if not isinstance(folder, str | os.PathLike):
        raise InputError(
            f"report takes campaigns, runs stored with out= or folders, not {stored!r}"
        )
    return as_path(folder)
