"""`lrp-aaa resume`."""

from typing import Annotated

from lrp_aaa.cli import run_options as flags
from lrp_aaa.problem.errors import InputError


def resume(
    folder: flags.Folder,
    time_limit: Annotated[
        float | None, flags.flag(flags.SEARCH, "TOTAL", "A new budget, in seconds for each run.")
    ] = None,
    iterations: Annotated[
        int | None, flags.flag(flags.SEARCH, "TOTAL", "A new budget, in iterations for each run.")
    ] = None,
    workers: flags.Workers = None,
    scheduler: flags.Scheduler = None,
    progress: flags.Display = flags.ProgressStyle.auto,
    as_json: flags.Json = False,
) -> None:
    """Carry on with a run, a campaign or an exploration, or extend its budget.

    Examples:
      lrp-aaa resume outputs/trial
      lrp-aaa resume outputs/trial --time-limit 10
    """
    from lrp_aaa.algae.budget import Budget
    from lrp_aaa.cli.displays.campaign import finish
    from lrp_aaa.cli.displays.outcome import show_outcome
    from lrp_aaa.cli.displays.plan import warnings_of
    from lrp_aaa.cli.displays.progress import signals_and_progress
    from lrp_aaa.cli.explore import resume_exploration
    from lrp_aaa.runner.campaign.runner import CampaignRunner, stored_instances
    from lrp_aaa.runner.run.budgets import limits_of
    from lrp_aaa.runner.run.runner import Runner
    from lrp_aaa.runner.workers.cluster import connected
    from lrp_aaa.runner.workers.processes import usable_cores
    from lrp_aaa.store.folder import is_campaign, is_exploration

    budget = Budget(iterations, time_limit)
    limits = None if budget == Budget() else limits_of(budget)
    workers = workers or usable_cores()
    if is_exploration(folder):
        resume_exploration(folder, limits, workers, scheduler, progress, as_json=as_json)
        return
    if is_campaign(folder):
        warnings = warnings_of(list(stored_instances(folder)))
        with (
            connected(scheduler) as client,
            signals_and_progress(folder, progress, scheduler, warnings) as (stop, observer),
        ):
            campaign = CampaignRunner(workers, stop, observer, client).resume(folder, limits)
        finish(campaign, warnings, as_json=as_json)
        return
    if scheduler is not None:
        raise InputError(f"--scheduler is for campaigns, and {folder} holds a single run")
    with signals_and_progress(folder, progress) as (stop, observer):
        outcome = Runner(workers, stop, observer).resume(folder, limits)
    show_outcome(outcome, folder, as_json=as_json)
