"""A campaign's folder: the plan of its runs, and where each of them stands."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from lrp_aaa.problem.errors import InputError
from lrp_aaa.store.atomic import write_atomically
from lrp_aaa.store.folder import (
    CAMPAIGN_FILE,
    CAMPAIGN_INSTANCES,
    RUN_FILE,
    format_header,
    is_campaign,
    reading_json,
)
from lrp_aaa.store.settings import Settings
from lrp_aaa.store.summary import RunSummary, read_summary


@dataclass(frozen=True)
class Series:
    """One configuration on one instance. `settings` are those of the first seed.

    `instance` is unique in the campaign, `slug` is its name on disk, and `digest` its content.
    `configuration` is None unless the campaign varies parameters.
    """

    instance: str
    slug: str
    digest: str
    customers: int
    depots: int
    settings: Settings
    configuration: str | None = None

    @property
    def label(self) -> str:
        """The configuration's name, or else the algorithm's; it names the folder of the runs."""
        return self.configuration or self.settings.algorithm


@dataclass(frozen=True)
class CampaignPlan:
    """What a campaign is to run, and how many runs it last made at once."""

    series: tuple[Series, ...]
    seeds: int
    workers: int = 1


@dataclass(frozen=True)
class PlannedRun:
    """One run of a campaign, whether or not it has begun. `instance` is the instance's name.

    `roads` is the `Instance.roads` of the running command, which may allow asking a server.
    """

    instance: str
    customers: int
    depots: int
    settings: Settings
    folder: Path
    instance_file: Path
    summary: RunSummary
    configuration: str | None = field(default=None, kw_only=True)
    roads: Mapping[str, Any] | None = field(default=None, kw_only=True, compare=False)

    @property
    def label(self) -> str:
        """The configuration's name, or else the algorithm's."""
        return self.configuration or self.algorithm

    @property
    def name(self) -> str:
        """What messages call it."""
        return f"{self.instance}, {self.label}, seed {self.seed}"

    @property
    def algorithm(self) -> str:
        """The algorithm's name."""
        return self.settings.algorithm

    @property
    def seed(self) -> int:
        """The run's own seed."""
        return self.settings.seed

    @property
    def catalogue_name(self) -> str | None:
        """The instance's name in the catalogue, if it is there."""
        return self.settings.catalogue_name


@dataclass(frozen=True)
class StoredCampaign:
    """The runs in the order of their start: every first seed comes before any second."""

    folder: Path
    plan: CampaignPlan
    runs: tuple[PlannedRun, ...]


def read_campaign(folder: str | os.PathLike[str]) -> StoredCampaign:
    """Read a campaign, finished, stopped or live."""
    path = Path(folder)
    if not is_campaign(path):
        raise InputError(f"{path} holds a single run, not a campaign")
    plan = read_plan(path)
    runs = (_planned_run(path, series, n) for n in range(plan.seeds) for series in plan.series)
    return StoredCampaign(path, plan, tuple(runs))


def read_plan(folder: Path) -> CampaignPlan:
    """Read `campaign.json`."""
    with reading_json(folder / CAMPAIGN_FILE, "campaign") as stored:
        return CampaignPlan(
            tuple(map(_series, stored["series"])), int(stored["seeds"]), stored["workers"]
        )


def write_plan(folder: Path, plan: CampaignPlan) -> None:
    """Write `campaign.json`."""
    series = [vars(one) | {"settings": one.settings.to_json()} for one in plan.series]
    stored = format_header("campaign") | vars(plan) | {"series": series}
    write_atomically(folder / CAMPAIGN_FILE, json.dumps(stored, indent=1).encode())


def instance_file(folder: Path, series: Series) -> Path:
    """Return where the campaign keeps its own copy of an instance."""
    return folder / CAMPAIGN_INSTANCES / f"{series.slug}.h5"


def _series(stored: dict[str, Any]) -> Series:
    series = replace(Series(**stored), settings=Settings.from_json(stored["settings"]))
    for name in (series.slug, series.label):
        if Path(name).name != name or name == "..":
            raise ValueError("not a folder's name")
    return series


def _planned_run(campaign: Path, series: Series, offset: int) -> PlannedRun:
    settings = replace(series.settings, seed=series.settings.seed + offset)
    folder = campaign / series.label / series.slug / f"seed-{settings.seed}"
    summary = _summary_of(folder)
    if summary.finished and not (
        summary.converged or settings.is_spent(summary.iterations, summary.seconds)
    ):
        summary = replace(summary, status="stopped")  # the campaign has been extended
    source = instance_file(campaign, series)
    about = series.instance, series.customers, series.depots
    return PlannedRun(*about, settings, folder, source, summary, configuration=series.configuration)


def _summary_of(folder: Path) -> RunSummary:
    """Ask the store itself wherever a power cut may have left `status.json` empty or behind."""
    summary, stored = read_summary(folder), (folder / RUN_FILE).exists()
    if not stored:
        return RunSummary() if summary.finished else summary
    if summary.status in ("waiting", "stopped"):
        from lrp_aaa.store.reader import StoredRun  # which loads numpy

        with suppress(InputError):  # resuming it will say what is wrong
            return StoredRun(folder).summary
    return summary
