"""A study's report: its tables and figures, and the documents that hold them."""

import base64
from collections.abc import Iterator
from dataclasses import dataclass, replace

from matplotlib.figure import Figure

from lrp_aaa.analysis.report import appendix, comparison
from lrp_aaa.analysis.report import comparison_figures as figures
from lrp_aaa.analysis.report.bounds import bounds_table
from lrp_aaa.analysis.report.results import results_tables
from lrp_aaa.analysis.report.study import Study
from lrp_aaa.analysis.report.targets import timed_problems
from lrp_aaa.problem.words import counted
from lrp_aaa.render.pages import render_page
from lrp_aaa.render.style import rendered
from lrp_aaa.render.table import TextTable
from lrp_aaa.render.typesetting import latex_document, markdown_document


@dataclass(frozen=True)
class Picture:
    """A figure as the page holds it: shown as SVG, and offered for download."""

    title: str
    note: str
    svg: str
    downloads: dict[str, str]


class StudyReport:
    """What there is to say of a study.

    Attributes:
        lines: How complete it is, and what a reader must know of how its runs were counted.
        comparisons: A record for each pair of configurations.
        summary: The tables that come first, and that fit a screen.
        results: The tables of the instances.
    """

    def __init__(self, study: Study) -> None:
        self.study = study
        self.lines = [*appendix.headlines(study), *appendix.cautions(study)]
        self.comparisons = comparison.comparisons(study)
        self.summary = _filled(
            comparison.overview_table(study),
            comparison.differences_table(study, self.comparisons),
            bounds_table(study),
            appendix.records_table(study),
            appendix.versions_table(study),
        )
        self.results = results_tables(study)

    def documents(self) -> dict[str, str]:
        """Return the page, the Markdown and the LaTeX by their file names."""
        lines, first = self.lines + self.study.warnings, self.summary + self.results
        last = _filled(
            comparison.tests_table(self.study, self.comparisons),
            appendix.missing_table(self.study),
            appendix.settings_table(self.study),
        )
        pictures = list(self._pictures())
        # LaTeX has nothing but tables, so that a paper can input it.
        noted = replace(first[0], notes=[*first[0].notes, *lines])
        return {
            "report.html": render_page(
                "report.html", headlines=lines, results=first, pictures=pictures, appendix=last
            ),
            "table.md": markdown_document(lines, first + last),
            "table.tex": latex_document([noted, *first[1:], *last]),
        }

    def _pictures(self) -> Iterator[Picture]:
        study = self.study
        if study.comparable(study.begun):
            note = (
                "A dot is an instance; a box holds the middle half of them, and marks the median. "
                + comparison.scope_note(study)
            )
            yield _picture("Gap distributions", note, figures.gaps_figure(study))
        if figures.progress_problems(study):
            note = "A line is faint while some of its runs have no feasible plan and are left out."
            yield _picture("Gap against time", note, figures.progress_figure(study))
        if problems := timed_problems(study):
            note = (
                f"Over {counted(len(problems), 'instance')}, which weigh the same. A run that "
                "found no feasible plan never reaches a target. A dot ends the longest run."
            )
            yield _picture("Runs that reach a target", note, figures.targets_figure(study))


def _filled(*tables: TextTable) -> list[TextTable]:
    return [table for table in tables if table.rows]


def _picture(title: str, note: str, figure: Figure) -> Picture:
    files = {kind: rendered(figure, kind) for kind in ("svg", "pdf")}
    svg = files["svg"].decode()
    downloads = {kind: base64.b64encode(data).decode() for kind, data in files.items()}
    return Picture(title, note, svg[svg.index("<svg") :], downloads)
