"""Make a study of some folders: which instances are one, and which runs are one configuration."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from lrp_aaa.analysis.population.summary import params_text
from lrp_aaa.analysis.report.bounds import read_bounds
from lrp_aaa.analysis.report.study import Configuration, Study, numbered
from lrp_aaa.analysis.report.trials import StudiedInstance, Trial, read_trials
from lrp_aaa.problem.errors import InputError
from lrp_aaa.store.folder import BOUND_FILE, CAMPAIGN_FILE, RUN_FILE

_MOST_MARKS = 3


def read_study(folders: Iterable[Path]) -> Study:
    """Read campaigns, single runs and bounds, pooling the runs that have the same settings.

    Folders that repeat each other's runs stay apart, since they must be meant for comparison.
    """
    warnings: list[str] = []
    distinct = {folder.resolve(): folder for folder in folders}.values()
    bounded = [folder for folder in distinct if (folder / BOUND_FILE).exists()]
    stores = CAMPAIGN_FILE, RUN_FILE
    runs = (f for f in distinct if f not in bounded or any((f / name).exists() for name in stores))
    if not (read := {folder: read_trials(folder, warnings) for folder in runs}):
        raise InputError("a report needs a campaign or a run beside the lower bounds")
    every_trial = [trial for trials in read.values() for trial in trials]
    originals = _originals([trial.problem for trial in every_trial])
    configurations: list[Configuration] = []
    for folder, trials in read.items():
        groups: dict[frozenset[tuple[str, str]], list[Trial]] = {}
        for trial in trials:
            group = groups.setdefault(frozenset(_traits(trial).items()), [])
            group.append(replace(trial, problem=originals[trial.problem]))
        for group in groups.values():
            _pool(configurations, Configuration("", [folder], _one_a_seed(group)))
    labels = numbered([_label(one, configurations) for one in configurations])
    labelled = [replace(c, label=label) for c, label in zip(configurations, labels, strict=True)]
    names: dict[StudiedInstance, dict[str, None]] = {}
    for trial in every_trial:
        names.setdefault(originals[trial.problem], {})[trial.name] = None
    copies = {problem: list(own) for problem, own in names.items() if len(own) > 1}
    bounds: dict[StudiedInstance, float] = {}
    problems = {trial.problem.fingerprint: originals[trial.problem] for trial in every_trial}
    for fingerprint, (bound, folder) in read_bounds(bounded).items():
        if problem := problems.get(fingerprint):
            bounds[problem] = max(bound, bounds.get(problem, 0))
        else:
            warnings.append(f"The bound in {folder} is for a problem that no run has.")
    return Study(labelled, copies, warnings, bounds)


def _originals(problems: list[StudiedInstance]) -> dict[StudiedInstance, StudiedInstance]:
    """Map each instance to the first with its content or catalogue name; a catalogued one leads."""
    firsts: dict[str, StudiedInstance] = {}
    originals = {}
    for problem in sorted(problems, key=lambda one: (not one.catalogue_name, not one.best_known)):
        keys = [key for key in (problem.content, problem.catalogue_name) if key]
        originals[problem] = next((firsts[key] for key in keys if key in firsts), problem)
        firsts = dict.fromkeys(keys, originals[problem]) | firsts
    return originals


def _key(trial: Trial) -> tuple[StudiedInstance, int]:
    return trial.problem, trial.settings.seed


def _one_a_seed(trials: list[Trial]) -> list[Trial]:
    """A seed that was run on several copies of an instance is one run: the first that finished."""
    kept: dict[tuple[StudiedInstance, int], Trial] = {}
    for trial in trials:
        if not kept.setdefault(_key(trial), trial).summary.finished and trial.summary.finished:
            kept[_key(trial)] = trial
    return list(kept.values())


def _pool(configurations: list[Configuration], new: Configuration) -> None:
    """Add to the configuration with the same settings, unless that has one of the same runs."""
    runs = {(_key(trial), trial.name) for trial in new.trials}
    for old in configurations:
        repeats = any((_key(trial), trial.name) in runs for trial in old.trials)
        if _traits(old.trials[0]) == _traits(new.trials[0]) and not repeats:
            old.folders += new.folders
            old.trials = _one_a_seed(old.trials + new.trials)
            return
    configurations.append(new)


def _traits(trial: Trial) -> dict[str, str]:
    settings = trial.settings
    return {
        "algorithm": settings.algorithm,
        **{name: params_text({name: value}) for name, value in settings.params.items()},
        "budget": trial.budget,
        "start": "" if settings.initial is None else "from a given plan",
    }


def _label(configuration: Configuration, everyone: list[Configuration]) -> str:
    """Give the name that results.csv has, and whatever else differs from the algorithm's others.

    The folder's name stands in for a long list of differences, and tells equal settings apart.
    """
    own, folder = _traits(configuration.trials[0]), configuration.folders[0]
    rivals = [one for one in everyone if one.settings.algorithm == own["algorithm"]]
    traits = [_traits(one.trials[0]) for one in rivals]
    names = (trial.configuration for trial in configuration.trials)
    name = next(filter(None, names), own["algorithm"])
    marks = _marks(name, own, traits)
    if len(marks) > _MOST_MARKS or traits.count(own) > 1:
        beside = [_traits(one.trials[0]) for one in rivals if one.folders[0] == folder]
        place = [] if len(beside) == len(rivals) else [folder.resolve().name]
        marks = place + _marks(name, own, beside)
    elif configuration.trials[0].extended and own["budget"] not in marks:
        marks.append(own["budget"])
    return f"{name} ({', '.join(marks)})" if marks else name


def _marks(name: str, own: dict[str, str], others: list[dict[str, str]]) -> list[str]:
    """Return the traits that differ from the others', unless the name states them."""
    return [
        text
        for trait, text in own.items()
        if text and f"-{trait}=" not in name and any(o.get(trait) != text for o in others)
    ]
