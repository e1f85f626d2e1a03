"""The tables of results: the paper's two in its layout, and the like for other instances."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

from lrp_aaa.analysis.report.published import CREDIT, METHODS, Published, published_rows
from lrp_aaa.analysis.report.study import Configuration, Study, gap, mean
from lrp_aaa.analysis.report.trials import StudiedInstance
from lrp_aaa.catalogue.entries import PUBLICATIONS, is_record
from lrp_aaa.render.numbers import NOTHING, cost_text, fixed
from lrp_aaa.render.table import Column, TextRow, TextTable

RECORD, INCOMPLETE = "★", "†"

_OURS = (
    "Our best, mean, time and evaluations are over the runs that finished with a feasible plan, "
    "and our gap is that of the mean."
)
_TWO_VALUES = (
    "Gaps are to today's best-known value; in the last row, to the one that the paper used. "
    "A published cost that rounds to the best known has no gap."
)
_MARKS = {
    INCOMPLETE: "Some planned runs have no result. A mean over instances is withheld while any "
    "of them has none at all.",
    RECORD: "Below the best-known value.",
}
_PUBLISHED_ROUNDING = 0.05  # the paper has Barreto's costs to one decimal
_MOST_COLUMNS = 19  # the paper's layout with one configuration, which fills a landscape A4 page
_CONFIGURATIONS_A_TABLE = 3
_COSTS, _EFFORT = slice(0, 3), slice(3, 6)

Reference = Callable[[StudiedInstance], float]


@dataclass(frozen=True)
class _Block:
    """Columns that belong together, with their cells for one problem and for the mean of some."""

    columns: list[Column]
    cells: Callable[[StudiedInstance], list[str]]
    means: Callable[[list[StudiedInstance], Reference], list[str]]

    def part(self, span: slice) -> "_Block":
        """Return some of the columns."""
        return _Block(
            self.columns[span],
            lambda problem: self.cells(problem)[span],
            lambda problems, reference: self.means(problems, reference)[span],
        )


def results_tables(study: Study) -> list[TextTable]:
    """Return the tables of each set of instances, the paper's first."""
    ordered = sorted(study.names, key=_place)
    sets = groupby(ordered, _title)
    return [table for title, group in sets for table in _tables(study, title, list(group))]


def beats_best_known(problem: StudiedInstance, cost: float | None) -> bool:
    """Say whether a cost is a new record."""
    entry = problem.entry
    return cost is not None and entry is not None and is_record(cost, entry)


def published_row(problem: StudiedInstance) -> Published | None:
    """Return the paper's figures for a problem, if it has any."""
    return published_rows().get(problem.catalogue_name or "")


def _set_of(problem: StudiedInstance) -> str:
    return problem.entry.set if problem.entry else ""


def _place(problem: StudiedInstance) -> tuple[int, str, int, int]:
    if published := published_row(problem):
        return 0, "", published.order, 0
    if problem.best_known:
        return 1, _set_of(problem), problem.customers, problem.depots
    return 2, "", 0, 0


def _title(problem: StudiedInstance) -> str:
    if not problem.best_known:
        return "Instances with no best-known value"
    if (name := _set_of(problem)) not in PUBLICATIONS:
        return "Other instances with a best-known value"
    scope = "The paper's instances" if published_row(problem) else "Instances"
    return f"{scope} of {PUBLICATIONS[name].authors} ({PUBLICATIONS[name].year})"


def _tables(study: Study, title: str, problems: list[StudiedInstance]) -> Iterator[TextTable]:
    """Give one table, or if it would be too wide, tables of costs, effort and published costs."""
    in_paper = published_row(problems[0]) is not None
    reference = _reference_block(study, problems[0])
    published = [_published_block(study, method) for method in METHODS if in_paper]
    present = [c for c in study.configurations if any(c.tally(p).trials for p in problems)]
    own = [_own_block(study, configuration) for configuration in present]
    table = partial(_table, study, problems)
    credit, values = ([CREDIT], [_TWO_VALUES]) if in_paper else ([], [])
    blocks = [reference, *published, *own]
    if 1 + sum(len(block.columns) for block in blocks) <= _MOST_COLUMNS:
        yield table(title, blocks, [*credit, *values, _OURS])
        return
    step = _CONFIGURATIONS_A_TABLE
    chunks = {
        f" ({first // step + 1})" * (len(own) > step): own[first : first + step]
        for first in range(0, len(own), step)
    }
    for number, chunk in chunks.items():
        costs = [reference, *(block.part(_COSTS) for block in chunk)]
        yield table(f"{title}: costs{number}", costs, [*values, _OURS])
    if published:
        yield table(f"{title}: published results", [reference, *published], [*credit, *values])
    for number, chunk in chunks.items():
        effort = table(f"{title}: effort{number}", [block.part(_EFFORT) for block in chunk], [])
        yield replace(effort, rows=effort.rows[:-1]) if in_paper else effort


def _table(
    study: Study,
    problems: list[StudiedInstance],
    title: str,
    blocks: list[_Block],
    notes: list[str],
) -> TextTable:
    columns = [Column("Instance", numeric=False), *(c for block in blocks for c in block.columns)]
    rows = list(_rows(study, problems, blocks))
    for mark, meaning in _MARKS.items():
        if any(mark in cell for row in rows for cell in row.cells[1:]):
            notes.append(f"{mark} {meaning}")
    return TextTable(title, columns, rows, notes)


def _rows(study: Study, problems: list[StudiedInstance], blocks: list[_Block]) -> Iterator[TextRow]:
    def means(
        name: str, among: list[StudiedInstance], reference: Reference = study.reference
    ) -> TextRow:
        cells = (cell for block in blocks for cell in block.means(among, reference))
        return TextRow([name, *cells], summary=True)

    sizes = [list(group) for _, group in groupby(problems, _size)]
    by_size = _set_of(problems[0]) not in ("", "barreto") and 1 < len(sizes) <= len(problems) / 2
    for group in sizes:
        for problem in group:
            name = study.names[problem]
            short = name.removeprefix("coord") if problem.catalogue_name else name
            cells = (cell for block in blocks for cell in block.cells(problem))
            yield TextRow([f"{short} ({_size(problem)})", *cells])
        if by_size:
            yield means(f"Mean, {_size(group[0])}", group)
    yield means("Overall mean", problems)
    if published_row(problems[0]):
        yield means("On the paper's values", problems, lambda p: _published(p).best_known)


def _size(problem: StudiedInstance) -> str:
    return f"{problem.customers}\N{MULTIPLICATION SIGN}{problem.depots}"


def _published(problem: StudiedInstance) -> Published:
    return published_rows()[problem.catalogue_name or ""]


def _cost_like(problem: StudiedInstance, reference: float) -> Callable[[float], str]:
    """Return a format under which a row's costs line up: 424.90 beside 585.11."""
    whole = _set_of(problem) in ("prins", "schneider") or not problem.best_known
    return cost_text if whole and (reference % 1 == 0 or reference < 1) else fixed


def _reference_block(study: Study, first: StudiedInstance) -> _Block:
    def cells(problem: StudiedInstance) -> list[str]:
        reference, published = study.reference(problem), published_row(problem)
        costs = [reference, published.best_known] if published else [reference]
        return list(map(_cost_like(problem, reference), costs))

    columns = [Column("Best known" if first.best_known else "Best found")]
    if published_row(first):
        columns = [Column("Today", "Best known"), Column("Paper", "Best known", published=True)]
    return _Block(columns, cells, lambda problems, reference: [""] * len(columns))


def _published_block(study: Study, method: str) -> _Block:
    def gap_of(problem: StudiedInstance, reference: Reference) -> float:
        cost, best = _published(problem).costs[method], reference(problem)
        return 0.0 if abs(cost - best) < _PUBLISHED_ROUNDING else gap(cost, best)

    def effort(problems: list[StudiedInstance]) -> list[str]:
        rows = list(map(_published, problems))
        seconds = fixed(mean(row.aaa_seconds for row in rows))
        return [seconds, fixed(mean(row.aaa_evaluations for row in rows), 0)][: len(headings) - 2]

    def means(problems: list[StudiedInstance], reference: Reference) -> list[str]:
        return ["", fixed(mean(gap_of(p, reference) for p in problems)), *effort(problems)]

    def cells(problem: StudiedInstance) -> list[str]:
        cost = _cost_like(problem, study.reference(problem))(_published(problem).costs[method])
        return [cost, *means([problem], study.reference)[1:]]

    headings = ["Cost", "Gap %", *(("CPU s", "Evals") if method == "aaa" else ())]
    group = f"{METHODS[method]} (published)"
    return _Block([Column(heading, group, published=True) for heading in headings], cells, means)


def _own_block(study: Study, configuration: Configuration) -> _Block:
    headings = ("Best", "Mean", "Gap %", "Time s", "Evals", "Runs")
    columns = [Column(heading, configuration.label) for heading in headings]
    return _Block(
        columns, partial(_own_cells, study, configuration), partial(_own_means, configuration)
    )


def _own_cells(study: Study, configuration: Configuration, problem: StudiedInstance) -> list[str]:
    tally = configuration.tally(problem)
    written = _cost_like(problem, study.reference(problem))
    mean_cost = tally.mean()
    whole = all(cost % 1 == 0 and cost >= 1000 for cost in tally.costs)
    return [
        written(tally.best) + (RECORD if beats_best_known(problem, tally.best) else ""),
        written(round(mean_cost, 0) if whole else mean_cost),
        *_own_means(configuration, [problem], study.reference)[2:],
    ]


def _own_means(
    configuration: Configuration, problems: list[StudiedInstance], reference: Reference
) -> list[str]:
    """A problem without a result is NaN, which spreads to the mean: it cannot be averaged away."""
    tallies = [configuration.tally(problem) for problem in problems]
    mean_gap = mean(gap(t.mean(), reference(p)) for t, p in zip(tallies, problems, strict=True))
    done, planned = sum(len(t.done) for t in tallies), sum(len(t.trials) for t in tallies)
    mark = "" if all(tally.done and tally.complete for tally in tallies) else INCOMPLETE
    return [
        "",
        "",
        NOTHING if math.isnan(mean_gap) else fixed(mean_gap) + mark,
        fixed(mean(tally.mean("seconds") for tally in tallies)),
        fixed(mean(tally.mean("evaluations") for tally in tallies), 0),
        f"{done}/{planned}{mark}",
    ]
