"""`lrp-aaa bench`."""

from pathlib import Path
from typing import Annotated

import typer

from lrp_aaa.algae.defaults import DEFAULT_SEED
from lrp_aaa.catalogue.entries import PUBLIC_SETS
from lrp_aaa.cli import run_options as flags
from lrp_aaa.cli.instance_options import with_read_options
from lrp_aaa.displays.console import ProgressStyle
from lrp_aaa.formats.reading import ReadOptions

_TARGETS = f"Instances, folders of them, or sets: examples, {', '.join(PUBLIC_SETS)}."


@with_read_options
def bench(
    targets: Annotated[list[str], typer.Argument(metavar="TARGET...", help=_TARGETS)],
    options: ReadOptions,
    algorithm: flags.Algorithms = None,
    seeds: Annotated[
        int, flags.flag(flags.SEARCH, "COUNT", "Runs of each instance and configuration.", min=1)
    ] = 1,
    seed: Annotated[int, flags.flag(flags.SEARCH, "FIRST", "The first seed.")] = DEFAULT_SEED,
    time_limit: flags.TimeLimit = None,
    iterations: flags.Iterations = None,
    workers: flags.Workers = None,
    scheduler: flags.Scheduler = None,
    config: flags.Config = None,
    param: flags.Param = None,
    vary: Annotated[
        list[str] | None,
        flags.flag(flags.SEARCH, "NAME=V1,V2", "Try each value of a parameter. Repeatable."),
    ] = None,
    progress: flags.Display = ProgressStyle.auto,
    out: flags.Out = None,
    as_json: flags.Json = False,
) -> None:
    """Run a campaign over many instances and seeds.

    The same command with the same --out carries on where it stopped, and more --seeds extend it.

    Examples:
      lrp-aaa bench examples --seeds 3 --time-limit 2 --out outputs/trial
      lrp-aaa bench village towns --vary colonies=8,32 --iterations 20
    """
    from lrp_aaa.algae.budget import Budget
    from lrp_aaa.displays.campaign import show_campaign
    from lrp_aaa.displays.plan import show_notes, warnings_of
    from lrp_aaa.displays.progress import signals_and_progress
    from lrp_aaa.loading import load_targets
    from lrp_aaa.runner.campaign.planning import make_plan
    from lrp_aaa.runner.campaign.runner import CampaignRunner
    from lrp_aaa.runner.outputs import new_folder
    from lrp_aaa.runner.workers.cluster import connected
    from lrp_aaa.runner.workers.processes import usable_cores

    budget = Budget(iterations, time_limit)
    algorithms = flags.chosen_algorithms(algorithm or [], config, param or [])
    varied = flags.varied_values(vary or [], param or [])
    sources = load_targets(targets, options)
    plan = make_plan(sources, algorithms, budget, seed, seeds, varied)
    instances = [source.instance for source in sources]
    warnings = warnings_of(instances)
    for source in sources:
        show_notes(source.instance)
    with connected(scheduler) as client:
        folder = out or new_folder("bench", *(Path(target).stem for target in targets[:3]))
        with signals_and_progress(folder, progress, scheduler, warnings) as (stop, observer):
            runner = CampaignRunner(workers or usable_cores(), stop, observer, client)
            campaign = runner.bench(folder, plan, instances)
    show_campaign(campaign, warnings, as_json=as_json)
