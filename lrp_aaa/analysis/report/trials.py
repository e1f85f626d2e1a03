"""Read a folder's runs. A run is one trial for each budget that it completed, and for its last."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.catalogue.entries import Entry, entry_named
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import Customer, Depot
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.store.campaign import PlannedRun, read_campaign
from lrp_aaa.store.folder import RUN_FILE, is_campaign
from lrp_aaa.store.hdf5 import read_instance
from lrp_aaa.store.reader import History, StoredRun
from lrp_aaa.store.settings import Limits, Settings, budget_text
from lrp_aaa.store.summary import RunSummary

Improvements = tuple[Floats, Floats]  # the seconds at which the best cost fell, and what it fell to


@dataclass(frozen=True)
class StudiedInstance:
    """An instance. `content` is the same for every copy, whatever its name and order of rows."""

    name: str
    content: str
    customers: int
    depots: int
    catalogue_name: str | None
    best_known: float | None = field(compare=False)
    fingerprint: str = field(default="", compare=False)

    @property
    def entry(self) -> Entry | None:
        """Its entry in the catalogue, if it has one."""
        return entry_named(self.catalogue_name) if self.catalogue_name else None


@dataclass(frozen=True)
class Trial:
    """One planned run under one budget, and how far it came.

    Attributes:
        name: What the run's own folder calls the instance, which may be a copy of `problem`.
        budget: The budget in words, which runs must share to be pooled.
        extended: Whether the run began under a smaller budget, and that changed its search.
        superseded: Whether the run was given a larger budget after this one.
        machine: The software and the machine that the run noted when it began.
        configuration: Its configuration's name in a campaign that varies parameters.
        progress: How its best cost fell, if it has a result and its store can be read.
    """

    problem: StudiedInstance
    settings: Settings
    folder: Path
    summary: RunSummary
    name: str = ""
    budget: str = ""
    extended: bool = False
    superseded: bool = False
    machine: Mapping[str, object] | None = None
    configuration: str | None = None
    progress: Improvements | None = field(default=None, compare=False)

    @property
    def cost(self) -> float | None:
        """The result, if the run has finished with one."""
        return self.summary.cost if self.summary.status == "done" else None


def read_trials(folder: Path, warnings: list[str]) -> list[Trial]:
    """Read a campaign or a single run. A campaign's unreadable stores are added to `warnings`."""
    if not is_campaign(folder):
        run = StoredRun(folder)
        problem = _problem(run.instance.name, run.instance, run.settings)
        trial = Trial(problem, run.settings, folder, run.summary, run.instance.name)
        return list(_stored_trials(trial, run, None))
    campaign = read_campaign(folder)
    problems = {
        name: _problem(name, read_instance(one.instance_file), one.settings)
        for name, one in {one.instance: one for one in campaign.runs}.items()
    }
    # Only a default budget differs from one instance to the next.
    firsts = {(one.label, _budgets(one.settings)[0]) for one in campaign.plan.series}
    by_default = len(firsts) > len({label for label, _ in firsts})
    trials = []
    for planned in campaign.runs:
        default = _budgets(planned.settings)[0] if by_default else None
        trials += _planned_trials(problems[planned.instance], planned, default, warnings)
    return trials


def _planned_trials(
    problem: StudiedInstance, planned: PlannedRun, default: Limits | None, warnings: list[str]
) -> list[Trial]:
    trial = Trial(problem, planned.settings, planned.folder, planned.summary, planned.instance)
    trial = replace(trial, configuration=planned.configuration)
    if not (planned.folder / RUN_FILE).exists():
        return [_under(trial, [planned.settings.limits], default)]
    try:
        return list(_stored_trials(trial, StoredRun(planned.folder), default))
    except InputError as error:
        warnings.append(f"Left out of the figures against time: {error}.")
        return [_under(trial, _budgets(planned.settings), default)]


def _stored_trials(asked: Trial, run: StoredRun, default: Limits | None) -> Iterator[Trial]:
    """Give what the run reached under each earlier budget, and then where it stands."""
    reached = {one.limits: one.summary for one in run.log.extensions}
    reached[run.settings.limits] = run.summary
    budgets, last = _budgets(run.settings), asked.summary
    if asked.settings.limits not in budgets and (last.converged or not last.finished):
        budgets.append(asked.settings.limits)  # the campaign is extended, and this run is not yet
    elif last.status != "failed":
        last = run.summary
    reached[budgets[-1]] = last
    searched: list[Limits] = []
    for limits in budgets:
        summary, superseded = reached.get(limits), limits != budgets[-1]
        if summary and (summary.finished or not superseded):
            trial = replace(asked, summary=summary, superseded=superseded, machine=run.versions)
            if trial.cost is not None:
                trial = replace(trial, progress=_improvements(run.history, summary.iterations))
            yield _under(trial, [*searched, limits], default)
        if summary is None or summary.evaluations:  # format 1 did not log its extensions
            searched.append(limits)


def _budgets(settings: Settings) -> list[Limits]:
    return [*settings.earlier_limits, settings.limits]


def _under(trial: Trial, budgets: list[Limits], default: Limits | None) -> Trial:
    """Name the last budget and, if the algorithm paces itself by its budget, the earlier ones."""
    *earlier, last = ("default budget" if one == default else budget_text(one) for one in budgets)
    if earlier and algorithm_spec(trial.settings.algorithm).paces_by_budget:
        words = f"{last}, extended from {' then '.join(earlier)}"
        return replace(trial, budget=words, extended=True)
    return replace(trial, budget=last)


def _improvements(history: History, last_iteration: int) -> Improvements:
    """Keep the iterations that lowered the best cost, and the last: a night has millions."""
    costs = history.best_cost[: last_iteration + 1]
    kept = [*np.flatnonzero(costs < np.append(np.inf, costs[:-1])), len(costs) - 1]
    return history.seconds[kept], costs[kept]


def _problem(name: str, instance: Instance, settings: Settings) -> StudiedInstance:
    known, sizes = settings.catalogue_name, (instance.n_customers, instance.n_depots)
    problem = StudiedInstance(known or name, _content(instance), *sizes, known, settings.best_known)
    return replace(problem, fingerprint=instance.fingerprint)


def _content(instance: Instance) -> str:
    """Return the fingerprint with the sites sorted, unless something refers to their order."""

    def content(site: Customer | Depot) -> str:
        return repr(vars(site) | {"id": None})

    by_place = instance.distances, instance.times, instance.orders, instance.plant_distances
    if instance.n_new_sites or any(table is not None for table in by_place):
        return instance.fingerprint
    customers, depots = (
        sorted(instance.customers, key=content),
        sorted(instance.depots, key=content),
    )
    return instance.replace(customers=customers, depots=depots).fingerprint
