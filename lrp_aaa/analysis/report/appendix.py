"""What a reader needs to trust the results: records, runs without a result, and settings."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, product

from lrp_aaa.analysis.population.summary import machine_text, params_text, versions_text
from lrp_aaa.analysis.report.results import beats_best_known
from lrp_aaa.analysis.report.study import Configuration, Study, gap
from lrp_aaa.analysis.report.trials import StudiedInstance, Trial
from lrp_aaa.problem.words import counted, listed
from lrp_aaa.render.numbers import cost_text, fixed
from lrp_aaa.render.table import Column, TextRow, TextTable, text_columns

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
    if len(versions := versions_of(study.trials)) > 1:
        lines.append(f"The runs are from different versions of lrp-aaa: {'; '.join(versions)}.")
    return lines


def versions_table(study: Study) -> TextTable:
    """Say which runs are from which version of lrp-aaa. There are no rows if all are from one."""
    versions, rows = versions_of(study.trials), []
    for version, one in product(versions if len(versions) > 1 else [], study.configurations):
        names_by_seeds: dict[str, list[str]] = {}
        for problem, name in study.names.items():
            trials = [t for t in one.tally(problem).trials if t.summary.version == version]
            names_by_seeds.setdefault(_seeds(trials), []).append(name)
        names_by_seeds.pop("", None)
        for seeds, names in names_by_seeds.items():
            rows.append(TextRow([version, one.label, seeds, ", ".join(names)]))
    columns = text_columns("Version", "Configuration", "Seeds", "Instances")
    return TextTable("Runs by version of lrp-aaa", columns, rows, keys=2)


def records_table(study: Study) -> TextTable:
    """List the best run on each instance whose best-known value was beaten."""
    rows = []
    for problem, trial in _records(study).items():
        cost, best_known = trial.summary.cost or 0.0, study.reference(problem)
        figures = cost_text(best_known), cost_text(cost), fixed(gap(cost, best_known), 3)
        rows.append(TextRow([study.names[problem], *figures, str(trial.folder)]))
    numbers = map(Column, ("Best known", "Ours", "Gap %"))
    columns = [*text_columns("Instance"), *numbers, *text_columns("Run")]
    return TextTable("New best-known solutions", columns, rows)


def missing_table(study: Study) -> TextTable:
    """List every planned run that has no result."""
    rows = []
    for one in study.configurations:
        for problem, name in study.names.items():
            missing = [trial for trial in one.tally(problem).trials if trial.cost is None]
            for reason, trials in groupby(sorted(missing, key=_reason), _reason):
                rows.append(TextRow([one.label, name, _seeds(trials), reason]))
    columns = text_columns("Configuration", "Instance", "Seeds", "Status")
    return TextTable("Runs without a result", columns, rows, ["No mean includes these runs."])


def settings_table(study: Study) -> TextTable:
    """State each configuration's settings, and the machines and software that its runs noted."""
    rows = [
        TextRow([one.label if number == 0 else "", *setting])
        for one in study.configurations
        for number, setting in enumerate(_settings(one))
    ]
    return TextTable(
        "Settings and machines", text_columns("Configuration", "Setting", "Value"), rows
    )


def versions_of(trials: Iterable[Trial]) -> list[str]:
    """Return the versions of lrp-aaa that made these runs."""
    return sorted({trial.summary.version for trial in trials if trial.summary.version})


def _records(study: Study) -> dict[StudiedInstance, Trial]:
    """An unfinished run counts too: its plan is checked and saved like any other."""
    beating = [t for t in study.trials if beats_best_known(t.problem, t.summary.cost)]
    return {t.problem: t for t in sorted(beating, key=lambda t: -(t.summary.cost or 0))}


def _reason(trial: Trial) -> str:
    status, error = trial.summary.status, trial.summary.error
    if status == "infeasible":
        return error or "no feasible plan was found"
    return f"{status}: {error}" if error else status


def _seeds(trials: Iterable[Trial]) -> str:
    """Write seeds as ranges, such as "1-3, 7"."""
    seeds = enumerate(sorted({trial.settings.seed for trial in trials}))
    spans = ([seed for _, seed in span] for _, span in groupby(seeds, lambda at: at[1] - at[0]))
    return ", ".join(f"{s[0]}-{s[-1]}" if len(s) > 1 else str(s[0]) for s in spans)


def _settings(configuration: Configuration) -> Iterator[tuple[str, str]]:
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
