"""What `explore` was asked, and whether a folder holds that same exploration."""

import copy
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.exploration.cases import Cases
from lrp_aaa.exploration.journal import (
    PLANS,
    SEARCHES,
    Journal,
    read_journal,
)
from lrp_aaa.exploration.rounds import default_seconds
from lrp_aaa.formats.ids import OwnIds
from lrp_aaa.formats.reading import errors_at
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.words import depots_phrase, listed
from lrp_aaa.runner.run.budgets import extended
from lrp_aaa.runner.run.differences import (
    budget_differences,
    differences,
    digest,
    instance_difference,
    refuse_differences,
)
from lrp_aaa.runner.run.settings import make_settings
from lrp_aaa.store.folder import (
    ANSWERS_FILE,
    EXPLORATION_PAGE,
    EXPLORATION_WORKBOOK,
    INSTANCE_FILE,
    Unreadable,
    is_exploration,
    require_vacant,
)
from lrp_aaa.store.hdf5 import read_instance
from lrp_aaa.store.settings import Limits
from lrp_aaa.store.summary import RunSummary

_OUR_FILES = (INSTANCE_FILE, ANSWERS_FILE, EXPLORATION_PAGE, EXPLORATION_WORKBOOK, PLANS, SEARCHES)
_UNHEEDED = ("--days-per-year changes nothing", "--days-per-year is for tables")


@dataclass(frozen=True)
class Baseline:
    """Today, as the user gave it: a plan, its depots, or both if some of them are idle."""

    plan: Solution | None = None
    depots: Sequence[object] | None = None
    days_per_year: float | None = None

    def __post_init__(self) -> None:
        days = self.days_per_year
        if days is not None and not (isinstance(days, Real) and 0 < days <= 366):
            raise InputError(f"the days per year must be above 0 and at most 366, not {days}")

    def heeded_in(self, instance: Instance) -> Instance:
        """Drop the reader's remark that the days change nothing, if they give a yearly saving."""
        if self.days_per_year and (self.plan or self.depots):
            instance = copy.copy(instance)
            instance.notes = tuple(n for n in instance.notes if not n.startswith(_UNHEEDED))
            instance.warnings = tuple(w for w in instance.warnings if not w.startswith(_UNHEEDED))
        return instance

    def depots_in(self, instance: Instance) -> list[str] | None:
        """Return the depots that are paid for today, in the instance's order, if that is known."""
        if self.plan is None and self.depots is None:
            return None
        used = [route.depot for route in self.plan.routes if route.customers] if self.plan else []
        given = dict.fromkeys(used) if self.depots is None else map(str, self.depots)
        named = list(map(OwnIds(instance.depots_named).find, given))
        named = [_todays_depot(instance, name, used) for name in named]
        for depot in (depot for depot in used if depot not in named):
            raise InputError(f"today's plan uses depot {depot}, which is not among today's depots")
        if not named and not self.plan:
            raise InputError("name at least one of today's depots")
        depots = [depot for depot in instance.depot_ids if depot in named]
        for site, count in Counter(map(instance.site_of, depots)).items():
            if count > 1:
                raise InputError(f"today's depots have {count} sizes of {site}, but a site has one")
        return depots


def _todays_depot(instance: Instance, name: str, used: Sequence[str]) -> str:
    """Return the depot that a name stands for. Today's plan can tell a site's size."""
    if name not in instance.depots_named:
        known = listed(instance.depot_ids)
        raise InputError(f"today's depot {name} does not exist: the depots are {known}")
    sizes = [instance.depot_ids[depot] for depot in instance.depots_named[name]]
    first, *others = [size for size in sizes if size in used] or sizes
    if others:
        raise InputError(f"today's depot {name} comes in sizes; name one of {listed(sizes)}")
    return first


class Request:
    """A problem, its scenarios and the settings, all checked before any search begins."""

    def __init__(
        self,
        cases: Cases,
        algorithm: str,
        seed: int,
        params: Mapping[str, object],
        budget: Budget,
        baseline: Baseline,
    ) -> None:
        instance = cases.base
        settings = make_settings(instance, algorithm, seed, params, budget, initial=baseline.plan)
        self.today = baseline.depots_in(instance)
        self.days_per_year = None if self.today is None else baseline.days_per_year
        if budget == Budget():
            settings = replace(settings, iterations=None, time_limit=default_seconds(instance))
        self.settings = settings
        self.scenarios = {scenario.name: scenario.changes for scenario in cases.scenarios}
        self.cases = cases
        for name, case in zip(self.scenarios, self.cases.instances[1:], strict=True):
            with errors_at(f"scenario {name!r}"):
                algorithm_spec(algorithm).require_supported(case)

    def journal_for(self, folder: Path) -> Journal:
        """Return the folder's journal or a new one, refusing a folder with anything else."""
        base = self.cases.base
        if not is_exploration(folder):
            require_vacant(folder, _OUR_FILES)
            journal = Journal(base.name, digest(base), self.settings, self.scenarios)
            return replace(journal, today=self.today, days_per_year=self.days_per_year)
        journal = read_journal(folder)
        refuse_differences(folder, "exploration", list(self._differences(folder, journal)))
        return journal

    def _differences(self, folder: Path, journal: Journal) -> Iterator[str]:
        if journal.digest != digest(self.cases.base):
            yield instance_difference(stored_instance(folder), self.cases.base)
        yield from differences(journal.settings, self.settings)
        yield from budget_differences(journal.settings, self.settings)
        if journal.today != self.today:
            had, asked = (depots_phrase(one or ()) for one in (journal.today, self.today))
            yield f"its baseline has {had}, not {asked}"
        elif journal.days_per_year != self.days_per_year:
            yield f"its --days-per-year is {journal.days_per_year or 'not given'}"
        if list(journal.scenarios) != list(self.scenarios):
            had, asked = (listed(names) or "none" for names in (journal.scenarios, self.scenarios))
            yield f"its scenarios are {had}, not {asked}"
        else:
            changed = (n for n in self.scenarios if journal.scenarios[n] != self.scenarios[n])
            yield from (f"the scenario {name!r} makes other changes" for name in changed)


def stored_instance(folder: Path) -> Instance:
    """Read the base case of a stored exploration."""
    advice = "give the command that began the exploration again, which then carries on"
    if not (path := folder / INSTANCE_FILE).exists():
        raise InputError(f"{path} is missing; {advice}")
    try:
        return read_instance(path)
    except Unreadable as error:
        error.add_note(f"Delete it, and {advice}.")
        raise


def extend(journal: Journal, limits: Limits) -> Journal:
    """Return the journal under a larger budget. An interrupted round is not made again."""
    settings = extended(journal.settings, limits, RunSummary(seconds=journal.seconds))
    booked, seconds = len(journal.searches), journal.seconds
    return replace(journal, settings=settings, booked=booked, extended_at=seconds, finished=False)
