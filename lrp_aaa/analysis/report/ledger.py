"""What a reader needs to trust the results: records, runs without a result, and settings."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, product

from lrp_aaa.analysis.population.summary import machine_text, params_text, versions_text
from lrp_aaa.analysis.render.numbers import cost_text, fixed
from lrp_aaa.analysis.render.table import Column, Row, Table, text_columns
from lrp_aaa.analysis.report.published import METHODS
from lrp_aaa.analysis.report.results import beats_best_known, published_row
from lrp_aaa.analysis.report.study import Configuration, Study, gap
from lrp_aaa.analysis.report.trials import StudiedInstance, Trial
from lrp_aaa.problem.words import counted, listed

_STATUS_WORDS = {"infeasible": "no feasible plan"}
_CSV_HEADINGS = (
    *("instance", "customers", "depots", "configuration", "runs_planned", "runs_done"),
    *("best_known", "best", "mean", "best_gap_percent", "mean_gap_percent", "seconds"),
    *("evaluations", "new_best_known", "published_best_known"),
    *(f"published_{method}" for method in METHODS),
    *("published_aaa_cpu_seconds", "published_aaa_evaluations", "version"),
)
_EXTENDED = (
    "Extended runs are kept apart from runs that had the whole budget from the start: {} paces "
    "its search by its budget, so the two search differently."
)
_SUPERSEDED = (
    "A run whose budget was extended is also counted under each earlier budget that it completed."
)


def headlines(study: Study) -> list[str]:
    """Say how complete the study is, and whether it holds records."""
    statuses = Counter(trial.summary.status for trial in study.trials)
    lines = [
        f"{statuses.pop('done', 0):,} of {counted(len(study.trials), 'run')} done, "
        f"of {counted(len(study.configurations), 'configuration')} "
        f"on {counted(len(study.names), 'instance')}."
    ]
    if statuses:
        lines.append(f"Without a result: {', '.join(f'{n} {s}' for s, n in statuses.items())}.")
    if records := _records(study):
        lines.append(f"{counted(len(records), 'new best-known solution')}.")
    return lines


def cautions(study: Study) -> list[str]:
    """Say which instances count as one, which runs are kept apart, and if versions are mixed."""
    lines = []
    for names in study.copies.values():
        lines.append(
            f"{listed(names, 6)} have the same content, so they count as one instance, and each of "
            "their seeds as one run."
        )
    if paced := dict.fromkeys(t.settings.algorithm for t in study.trials if t.extended):
        lines.append(_EXTENDED.format(" and ".join(paced)))
    if any(trial.superseded for trial in study.trials):
        lines.append(_SUPERSEDED)
    if len(versions := _versions(study.trials)) > 1:
        lines.append(f"The runs are from different versions of lrp-aaa: {'; '.join(versions)}.")
    return lines


def versions_table(study: Study) -> Table:
    """Say which runs are from which version of lrp-aaa. There are no rows if all are from one."""
    versions, rows = _versions(study.trials), []
    for version, one in product(versions if len(versions) > 1 else [], study.configurations):
        names_by_seeds: dict[str, list[str]] = {}
        for problem, name in study.names.items():
            trials = [t for t in one.tally(problem).trials if t.summary.version == version]
            names_by_seeds.setdefault(_seeds(trials), []).append(name)
        names_by_seeds.pop("", None)
        for seeds, names in names_by_seeds.items():
            rows.append(Row([version, one.label, seeds, ", ".join(names)]))
    columns = text_columns("Version", "Configuration", "Seeds", "Instances")
    return Table("Runs by version of lrp-aaa", columns, rows, keys=2)


def records_table(study: Study) -> Table:
    """List the best run on each instance whose best-known value was beaten."""
    rows = []
    for problem, trial in _records(study).items():
        cost, best_known = trial.summary.cost or 0.0, study.reference(problem)
        figures = cost_text(best_known), cost_text(cost), fixed(gap(cost, best_known), 3)
        rows.append(Row([study.names[problem], *figures, str(trial.folder)]))
    numbers = map(Column, ("Best known", "Ours", "Gap %"))
    columns = [*text_columns("Instance"), *numbers, *text_columns("Run")]
    return Table("New best-known solutions", columns, rows)


def missing_table(study: Study) -> Table:
    """List every planned run that has no result."""
    rows = []
    for one in study.configurations:
        for problem, name in study.names.items():
            missing = [trial for trial in one.tally(problem).trials if trial.cost is None]
            for reason, trials in groupby(sorted(missing, key=_reason), _reason):
                rows.append(Row([one.label, name, _seeds(trials), reason]))
    columns = text_columns("Configuration", "Instance", "Seeds", "Status")
    return Table("Runs without a result", columns, rows, ["No mean includes these runs."])


def settings_table(study: Study) -> Table:
    """State each configuration's settings, and the machines and software that its runs noted."""
    rows = [
        Row([one.label if number == 0 else "", *fact])
        for one in study.configurations
        for number, fact in enumerate(_facts(one))
    ]
    return Table("Settings and machines", text_columns("Configuration", "Setting", "Value"), rows)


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
    return [*row, "; ".join(_versions(tally.trials)) or None]


def _versions(trials: Iterable[Trial]) -> list[str]:
    return sorted({trial.summary.version for trial in trials if trial.summary.version})


def _records(study: Study) -> dict[StudiedInstance, Trial]:
    """An unfinished run counts too: its plan is checked and saved like any other."""
    beating = [t for t in study.trials if beats_best_known(t.problem, t.summary.cost)]
    return {t.problem: t for t in sorted(beating, key=lambda t: -(t.summary.cost or 0))}


def _reason(trial: Trial) -> str:
    status, error = trial.summary.status, trial.summary.error
    return _STATUS_WORDS.get(status, status) + (f": {error}" if error else "")


def _seeds(trials: Iterable[Trial]) -> str:
    """Write seeds as ranges, such as "1-3, 7"."""
    seeds = enumerate(sorted({trial.settings.seed for trial in trials}))
    spans = ([seed for _, seed in span] for _, span in groupby(seeds, lambda at: at[1] - at[0]))
    return ", ".join(f"{s[0]}-{s[-1]}" if len(s) > 1 else str(s[0]) for s in spans)


def _facts(configuration: Configuration) -> Iterator[tuple[str, str]]:
    noted = [trial.machine for trial in configuration.trials if trial.machine]
    yield "Algorithm", configuration.settings.algorithm
    yield "Parameters", params_text(configuration.settings.params)
    yield "Budget of a run", configuration.budget
    yield "Seeds", _seeds(configuration.trials)
    for heading, describe in (("Machine", machine_text), ("Versions", versions_text)):
        counts = Counter(map(describe, noted))
        for text, runs in counts.items():
            yield heading, text if len(counts) == 1 else f"{text} ({counted(runs, 'run')})"
    yield "Folder", ", ".join(map(str, configuration.folders))
