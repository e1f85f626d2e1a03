"""What `explore` was asked, and whether a folder holds that same exploration."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.exploration.cases import Cases
from lrp_aaa.exploration.journal import (
    INSTANCE_FILE,
    PLANS,
    SEARCHES,
    Journal,
    read_journal,
)
from lrp_aaa.exploration.rounds import default_seconds
from lrp_aaa.formats.reading import errors_at
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.words import listed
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
    is_exploration,
    require_vacant,
)
from lrp_aaa.store.hdf5 import read_instance
from lrp_aaa.store.settings import Limits
from lrp_aaa.store.summary import RunSummary

_OUR_FILES = (INSTANCE_FILE, ANSWERS_FILE, EXPLORATION_PAGE, EXPLORATION_WORKBOOK, PLANS, SEARCHES)


class Request:
    """A problem, its scenarios and the settings, all checked before any search begins."""

    def __init__(
        self, cases: Cases, algorithm: str, seed: int, params: Mapping[str, object], budget: Budget
    ) -> None:
        instance = cases.base
        settings = make_settings(instance, algorithm, seed, params, budget)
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
            return Journal(base.name, digest(base), self.settings, self.scenarios)
        journal = read_journal(folder)
        refuse_differences(folder, "exploration", list(self._differences(folder, journal)))
        return journal

    def _differences(self, folder: Path, journal: Journal) -> Iterator[str]:
        if journal.digest != digest(self.cases.base):
            yield instance_difference(stored_instance(folder), self.cases.base)
        yield from differences(journal.settings, self.settings)
        yield from budget_differences(journal.settings, self.settings)
        if list(journal.scenarios) != list(self.scenarios):
            had, asked = (listed(names) or "none" for names in (journal.scenarios, self.scenarios))
            yield f"its scenarios are {had}, not {asked}"
        else:
            changed = (n for n in self.scenarios if journal.scenarios[n] != self.scenarios[n])
            yield from (f"the scenario {name!r} makes other changes" for name in changed)


def stored_instance(folder: Path) -> Instance:
    """Read the base case of a stored exploration."""
    if not (path := folder / INSTANCE_FILE).exists():
        raise InputError(f"{path} is missing; give the command that began the exploration again")
    return read_instance(path)


def extend(journal: Journal, limits: Limits) -> Journal:
    """Return the journal under a larger budget. An interrupted round is not made again."""
    settings = extended(journal.settings, limits, RunSummary(seconds=journal.seconds))
    booked, seconds = len(journal.searches), journal.seconds
    return replace(journal, settings=settings, booked=booked, extended_at=seconds, finished=False)
