"""Plan a campaign, and settle a new plan with the one that a folder already holds."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from lrp_aaa.algae.budget import Budget
from lrp_aaa.formats.reading import errors_at
from lrp_aaa.loading import Source
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import listed
from lrp_aaa.runner.campaign.grid import Values, grid, grid_size
from lrp_aaa.runner.outputs import free_name, slug
from lrp_aaa.runner.run.budgets import extended, is_smaller
from lrp_aaa.runner.run.differences import (
    budget_differences,
    differences,
    digest,
    refuse_differences,
)
from lrp_aaa.runner.run.settings import make_settings
from lrp_aaa.store.campaign import CampaignPlan, Series, StoredCampaign, read_plan
from lrp_aaa.store.folder import CAMPAIGN_FILE, RESULTS_FILE, RUN_FILE, Unreadable, require_vacant
from lrp_aaa.store.reader import StoredRun
from lrp_aaa.store.settings import Limits

MAX_RUNS = 100_000


def make_plan(
    sources: Sequence[Source],
    algorithms: Mapping[str, Mapping[str, object]],
    budget: Budget,
    first_seed: int,
    seeds: int,
    vary: Values | None = None,
) -> CampaignPlan:
    """Plan each algorithm, with its parameters and each combination of `vary`, on each instance."""
    if (runs := len(sources) * grid_size(list(algorithms), vary or {}) * seeds) > MAX_RUNS:
        raise InputError(f"{runs:,} runs are more than the limit of {MAX_RUNS:,} in one campaign")
    points, series = list(grid(algorithms, vary or {})), []
    for source, folder in zip(sources, _slugs([s.instance.name for s in sources]), strict=True):
        instance = source.instance
        about = instance.name, folder, digest(instance), instance.n_customers, instance.n_depots
        for point in points:
            request = point.algorithm, first_seed, point.params, budget, source.entry
            series.append(Series(*about, make_settings(instance, *request), point.name))
    return CampaignPlan(tuple(series), seeds)


def plan_to_follow(folder: Path, asked: CampaignPlan) -> CampaignPlan:
    """Return the plan to follow in `folder`, refusing to mix two campaigns."""
    if not (folder / CAMPAIGN_FILE).exists():
        require_vacant(folder, (RESULTS_FILE,))
        return asked
    stored = read_plan(folder)
    refuse_differences(folder, "campaign", _differences(stored, asked))
    return replace(stored, seeds=max(stored.seeds, asked.seeds))


def extend(campaign: StoredCampaign, limits: Limits) -> CampaignPlan:
    """Return the plan under a new budget, once that is known to suit every stored run."""
    plan = campaign.plan
    series = tuple(replace(one, settings=extended(one.settings, limits)) for one in plan.series)
    for planned in campaign.runs:
        if planned.settings.limits != limits and (planned.folder / RUN_FILE).exists():
            # A damaged run will fail alone. One that was extended by itself keeps its budget.
            with errors_at(planned.folder), suppress(Unreadable):
                run = StoredRun(planned.folder)
                if not is_smaller(limits, run.settings.limits):
                    extended(run.settings, limits, run.summary)
    return replace(plan, series=series)


def _differences(stored: CampaignPlan, asked: CampaignPlan) -> list[str]:
    there, here = (
        {(one.instance, one.label): one for one in plan.series} for plan in (stored, asked)
    )
    found = []
    varied = any(one.configuration for one in (*stored.series, *asked.series))
    for place, kind in enumerate(("instance", "configuration" if varied else "algorithm")):
        had, wanted = ({key[place] for key in keys} for keys in (there, here))
        if wanted - had:
            found.append(f"it does not have the {kind} {listed(sorted(wanted - had), 3)}")
        if had - wanted:
            found.append(f"it also has the {kind} {listed(sorted(had - wanted), 3)}")
    for old, new in ((there[key], here[key]) for key in there if key in here):
        if old.digest != new.digest:
            found.append(f"the instance {old.instance} has other content or options")
        found += differences(old.settings, new.settings)
        found += budget_differences(old.settings, new.settings, old.customers)
    return found


def _slugs(names: list[str]) -> list[str]:
    """Name a folder for each, all different even where letter case is ignored."""
    taken: list[str] = []
    for name in names:
        taken.append(free_name(slug(name), taken))
    return taken
