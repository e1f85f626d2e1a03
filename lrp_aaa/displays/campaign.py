"""What `bench`, `resume` and `status` say of a campaign."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean

from lrp_aaa.displays.commands import resume_command
from lrp_aaa.displays.console import out, show, show_json, show_verbatim, show_warnings, warn
from lrp_aaa.displays.listing import show_table
from lrp_aaa.problem.words import counted
from lrp_aaa.render.numbers import cost_text, duration_text, gap_text
from lrp_aaa.render.table import table_of
from lrp_aaa.runner.campaign.results import gap, status_fields, versioned_rows
from lrp_aaa.runner.errors import RunError
from lrp_aaa.store.campaign import PlannedRun, StoredCampaign
from lrp_aaa.store.folder import CAMPAIGN_LOG, RESULTS_FILE

_NAMES = ("Instance", "Algorithm", "Configuration")
_FIGURES = ("Best cost", "Gap", "Mean gap", "Depots", "Routes", "Time")


def show_campaign(campaign: StoredCampaign, warnings: Sequence[str], *, as_json: bool) -> None:
    """Show a finished campaign and repeat its warnings; raise RunError if a run has no plan."""
    if as_json:
        fields = status_fields(versioned_rows(campaign), live=False, seconds_left=0)
        show_json({"folder": str(campaign.folder), "warnings": warnings} | fields)
        warn(*warnings)
    else:
        show_versions(campaign.runs)
        show_series(campaign.runs, final=True)
        show_verbatim("Results are in", campaign.folder / RESULTS_FILE)
        show_warnings(warnings)
    if lacking := [run for run in campaign.runs if run.summary.status != "done"]:
        error = RunError(f"{len(lacking):,} of {counted(len(campaign.runs), 'run')} gave no plan")
        for run in lacking[:5]:
            error.add_note(f"  {run.folder}: {run.summary.status}: {run.summary.error}")
        if any(run.summary.status == "failed" for run in lacking):
            error.add_note(f"See {campaign.folder / CAMPAIGN_LOG}. Try the failed runs again with:")
            error.add_note(f"  {resume_command(campaign.folder)}")
        raise error


def show_series(runs: Sequence[PlannedRun], *, final: bool) -> None:
    """Show each instance and configuration over its seeds. Means are over the finished runs."""
    series = defaultdict(list)
    for run in runs:
        series[run.instance, run.label].append(run)
    heading = "Configuration" if any(run.configuration for run in runs) else "Algorithm"
    rows = [_series_row(seeds, heading, final) for seeds in series.values()]
    show_table(table_of("", rows, text=_NAMES, optional=_FIGURES, keys=2))
    out.print()
    for label in dict.fromkeys(run.label for run in runs):
        if gaps := _gaps(run for run in runs if run.label == label):
            over = counted(len(gaps), "run")
            show(f"Mean gap of {label}: {gap_text(fmean(gaps))} over {over}")


def _series_row(runs: list[PlannedRun], heading: str, final: bool) -> dict[str, object]:
    done = [run.summary for run in runs if run.summary.status == "done"]
    planned = done if final else [run.summary for run in runs]
    best = min((s for s in planned if s.cost is not None), key=lambda s: s.cost or 0, default=None)
    gaps = _gaps(runs)
    return {
        "Instance": runs[0].instance,
        heading: runs[0].label,
        "Done": f"{len(done)}/{len(runs)}",
        "Best cost": cost_text(best.cost if best else None),
        "Gap": gap_text(gap(runs[0].settings, best.cost if best else None)),
        "Mean gap": gap_text(fmean(gaps) if gaps and len(runs) > 1 else None),
        "Depots": best and best.depots,
        "Routes": best and best.routes,
        "Time": duration_text(fmean(s.seconds for s in done)) if done else None,
    }


def _gaps(runs: Iterable[PlannedRun]) -> list[float]:
    gaps = (gap(run.settings, run.summary.cost) for run in runs if run.summary.status == "done")
    return [percent for percent in gaps if percent is not None]


def show_versions(runs: Sequence[PlannedRun]) -> None:
    """Say which runs are from which version of lrp-aaa, if they are from more than one."""
    seeds = defaultdict(list)
    for run in runs:
        if run.summary.version:
            seeds[run.summary.version, run.instance, run.label].append(str(run.seed))
    if len({one for version, *_ in seeds for one in version.split(" then ")}) > 1:
        headings = "Version", "Instance", "Configuration", "Seeds"
        rows = [
            dict(zip(headings, (*series, ", ".join(seeds[series])), strict=True))
            for series in sorted(seeds, key=lambda series: series[0])
        ]
        show_table(table_of("The runs are from several versions", rows, text=headings))
        out.print()
