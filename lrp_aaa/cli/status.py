"""`lrp-aaa status`."""

from collections import Counter
from pathlib import Path
from typing import Any, get_args

from lrp_aaa.cli import run_options as flags
from lrp_aaa.displays.campaign import show_series, show_versions
from lrp_aaa.displays.commands import resume_command
from lrp_aaa.displays.console import show, show_json, show_verbatim
from lrp_aaa.exploration.outputs.status import show_exploration_status
from lrp_aaa.problem.words import counted
from lrp_aaa.render.numbers import cost_text, duration_text, gap_text
from lrp_aaa.runner.campaign.estimate import run_seconds_left, seconds_left
from lrp_aaa.runner.campaign.results import result_row, status_fields, versioned_rows
from lrp_aaa.store.campaign import StoredCampaign, read_campaign
from lrp_aaa.store.folder import is_campaign, is_exploration
from lrp_aaa.store.lock import has_writer
from lrp_aaa.store.summary import RunStatus, noted_summary

Record = dict[str, Any]

_ALWAYS_COUNTED = ("done", "running", "waiting", "failed")


def status(folder: flags.Folder, as_json: flags.Json = False) -> None:
    """Show how far a run, a campaign or an exploration is, without disturbing it.

    Example:
      lrp-aaa status outputs/trial
    """
    if is_exploration(folder):
        show_exploration_status(folder, as_json=as_json)
        return
    campaign = read_campaign(folder) if is_campaign(folder) else None
    if campaign:
        rows, left = versioned_rows(campaign), seconds_left(campaign.runs, campaign.plan.workers)
    else:
        rows, left = _single_run(folder)
    fields = status_fields(rows, live=has_writer(folder), seconds_left=left)
    if as_json:
        show_json(fields)
        return
    if campaign:
        _show_campaign(campaign, rows)
    else:
        show(_describe(rows[0]))
    if left:
        show(f"About {duration_text(left)} left")
    if not fields["live"] and any(row["status"] not in ("done", "infeasible") for row in rows):
        show_verbatim("Nothing is running. Carry on with:", resume_command(folder))


def _single_run(folder: Path) -> tuple[list[Record], float]:
    from lrp_aaa.store.reader import StoredRun  # which loads numpy

    run, noted = StoredRun(folder), noted_summary(folder)
    summary = run.summary
    if (run.status, noted.status) in (("running", "running"), ("stopped", "failed")):
        summary = noted  # which is ahead of the last checkpoint
    row = result_row(run.instance_name, run.settings, summary)
    row |= {"folder": ".", "version": summary.version}
    return [row], run_seconds_left(run.settings, summary)


def _show_campaign(campaign: StoredCampaign, rows: list[Record]) -> None:
    show_series(campaign.runs, final=False)
    for row in rows:
        if row["status"] not in ("done", "waiting"):
            show(_describe(row))
    show_versions(campaign.runs)
    tally = Counter(row["status"] for row in rows)
    counts = [f"{tally[s]} {s}" for s in get_args(RunStatus) if tally[s] or s in _ALWAYS_COUNTED]
    show(f"{counted(len(rows), 'run')}: {', '.join(counts)}")


def _describe(row: Record) -> str:
    remarks = [row["status"]]
    if row["iterations"] is not None:
        remarks.append(f"iteration {row['iterations']:,} after {duration_text(row['seconds'])}")
    if row["cost"] is not None:
        remarks.append(f"best cost {cost_text(row['cost'])}")
    if row["gap_percent"] is not None:
        remarks.append(f"gap {gap_text(row['gap_percent'])}")
    if row["error"]:
        remarks.append(row["error"])
    name = f"{row['instance']}, {row.get('configuration', row['algorithm'])}, seed {row['seed']}"
    return f"{name}: {', '.join(remarks)}"
