"""A study's figures, unrounded, for table.csv."""

from lrp_aaa.analysis.report.appendix import versions_of
from lrp_aaa.analysis.report.published import METHODS
from lrp_aaa.analysis.report.results import beats_best_known, published_row
from lrp_aaa.analysis.report.study import Configuration, Study
from lrp_aaa.analysis.report.trials import StudiedInstance

_CSV_HEADINGS = (
    *("instance", "customers", "depots", "configuration", "runs_planned", "runs_done"),
    *("best_known", "best", "mean", "best_gap_percent", "mean_gap_percent", "seconds"),
    *("evaluations", "new_best_known", "published_best_known"),
    *(f"published_{method}" for method in METHODS),
    *("published_aaa_cpu_seconds", "published_aaa_evaluations", "version"),
)


def csv_table(study: Study) -> list[list[object]]:
    """Return a row of unrounded figures for each instance and configuration, under headings."""
    rows = [
        _csv_row(study, problem, one)
        for problem in study.names
        for one in study.configurations
        if one.tally(problem).trials
    ]
    return [list(_CSV_HEADINGS), *rows]


def _csv_row(study: Study, problem: StudiedInstance, configuration: Configuration) -> list[object]:
    tally = configuration.tally(problem)
    row: list[object] = [study.names[problem], problem.customers, problem.depots]
    row += [configuration.label, len(tally.trials), len(tally.done), problem.best_known]
    if tally.done:
        costs = tally.best, tally.mean()
        row += [*costs, *(study.gap(problem, c) if problem.best_known else None for c in costs)]
        row += [tally.mean("seconds"), tally.mean("evaluations")]
    else:
        row += [None] * 6
    row.append("yes" if beats_best_known(problem, tally.best) else "no")
    if paper := published_row(problem):
        row += [paper.best_known, *paper.costs.values(), paper.aaa_seconds, paper.aaa_evaluations]
    row += [None] * (len(_CSV_HEADINGS) - len(row) - 1)
    return [*row, "; ".join(versions_of(tally.trials)) or None]
