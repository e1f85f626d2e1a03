"""`lrp-aaa resume`."""

from functools import partial
from typing import Annotated

from lrp_aaa.cli import run_options as flags
from lrp_aaa.displays.console import ProgressStyle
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
    progress: flags.Display = ProgressStyle.auto,
    as_json: flags.Json = False,
) -> None:
    """Carry on with a run, a campaign or an exploration, or extend its budget.

    Examples:
      lrp-aaa resume outputs/trial
      lrp-aaa resume outputs/trial --time-limit 10
    """
    from lrp_aaa.algae.budget import Budget
    from lrp_aaa.displays.campaign import show_campaign
    from lrp_aaa.displays.outcome import show_outcome
    from lrp_aaa.displays.plan import warnings_of
    from lrp_aaa.displays.progress import signals_and_progress
    from lrp_aaa.exploration.outputs.screen import show_exploration
    from lrp_aaa.exploration.runner import ExplorationRunner
    from lrp_aaa.runner.campaign.runner import CampaignRunner, stored_instances
    from lrp_aaa.runner.run.budgets import limits_of
    from lrp_aaa.runner.run.runner import Runner
    from lrp_aaa.runner.workers.cluster import connected
    from lrp_aaa.runner.workers.processes import usable_cores
    from lrp_aaa.store.folder import is_campaign, is_exploration

    budget = Budget(iterations, time_limit)
    limits = None if budget == Budget() else limits_of(budget)
    workers = workers or usable_cores()
    explores = is_exploration(folder)
    benches = not explores and is_campaign(folder)
    if scheduler is not None and not (explores or benches):
        raise InputError(f"--scheduler is for campaigns, and {folder} holds a single run")
    warnings = warnings_of(list(stored_instances(folder))) if benches else []
    with (
        connected(scheduler) as client,
        signals_and_progress(folder, progress, scheduler, warnings) as (stop, observer),
    ):
        if explores:
            exploration = ExplorationRunner(workers, stop, observer, client).resume(folder, limits)
            show = partial(show_exploration, exploration, folder)
        elif benches:
            campaign = CampaignRunner(workers, stop, observer, client).resume(folder, limits)
            show = partial(show_campaign, campaign, warnings)
        else:
            outcome = Runner(workers, stop, observer).resume(folder, limits)
            show = partial(show_outcome, outcome, folder)
    show(as_json=as_json)
