"""A campaign's results.csv."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import get_args

from lrp_aaa.catalogue.entries import gap_percent
from lrp_aaa.formats.spreadsheet import csv_bytes
from lrp_aaa.store.atomic import write_for_people
from lrp_aaa.store.campaign import PlannedRun, StoredCampaign
from lrp_aaa.store.folder import RESULTS_FILE
from lrp_aaa.store.settings import Settings
from lrp_aaa.store.summary import RunStatus, RunSummary


def gap(settings: Settings, cost: float | None) -> float | None:
    """Return the gap to the best-known cost in percent, if there are both."""
    if cost is None or not settings.best_known:
        return None
    return gap_percent(cost, settings.best_known)


def result_row(instance: str, settings: Settings, summary: RunSummary) -> dict[str, object]:
    """Return what results.csv and `status --json` say of a run."""
    begun = summary.evaluations > 0 or summary.finished
    return {
        "instance": instance,
        "algorithm": settings.algorithm,
        "seed": settings.seed,
        "status": summary.status,
        "cost": summary.cost,
        "best_known": settings.best_known,
        "gap_percent": _rounded(gap(settings, summary.cost), 6),
        "iterations": summary.iterations if begun else None,
        "evaluations": summary.evaluations if begun else None,
        "seconds": _rounded(summary.seconds if begun else None, 4),
        "seconds_to_best": _rounded(summary.seconds_to_best, 4),
        "depots": summary.depots,
        "routes": summary.routes,
        "error": summary.error,
    }


def campaign_rows(folder: Path, runs: Iterable[PlannedRun]) -> list[dict[str, object]]:
    """Return a row for each run, with its folder's path within the campaign."""
    depth = len(folder.parts)
    return [
        result_row(run.instance, run.settings, run.summary)
        | {"folder": "/".join(run.folder.parts[depth:])}
        | ({"configuration": run.configuration} if run.configuration else {})
        for run in runs
    ]


def write_results(folder: Path, runs: Iterable[PlannedRun]) -> str | None:
    """Write the file whole, and return a warning if it is out of date.

    Nothing reads it back, so a spreadsheet may do as it likes with it.
    """
    rows = campaign_rows(folder, runs)
    table = csv_bytes([rows[0], *(row.values() for row in rows)])
    return write_for_people(folder / RESULTS_FILE, table)


def status_fields(
    rows: Sequence[Mapping[str, object]], *, live: bool, seconds_left: float
) -> dict[str, object]:
    """Return what `--json` says of some runs: how many have each status, and their rows."""
    tally = Counter(row["status"] for row in rows)
    counts = {name: tally[name] for name in get_args(RunStatus)}
    return {"live": live, **counts, "seconds_left": round(seconds_left, 1), "runs": rows}


def versioned_rows(campaign: StoredCampaign) -> list[dict[str, object]]:
    """Return the rows of results.csv, each with the version of lrp-aaa that made its run."""
    pairs = zip(campaign_rows(campaign.folder, campaign.runs), campaign.runs, strict=True)
    return [row | {"version": run.summary.version} for row, run in pairs]


def _rounded(value: float | None, digits: int) -> float | None:
    return None if value is None else round(value, digits) + 0.0  # never -0.0
