"""`lrp-aaa solve`."""

from pathlib import Path
from typing import Annotated

from lrp_aaa.algae.defaults import DEFAULT_SEED
from lrp_aaa.cli import run_options as flags
from lrp_aaa.cli.instance_options import with_read_options
from lrp_aaa.displays.console import ProgressStyle
from lrp_aaa.formats.reading import ReadOptions


@with_read_options
def solve(
    instance: flags.Instance,
    options: ReadOptions,
    algorithm: flags.Algorithm = None,
    seed: flags.Seed = DEFAULT_SEED,
    initial: Annotated[
        Path | None, flags.flag(flags.SEARCH, "SOLUTION", "Today's plan, to improve and compare.")
    ] = None,
    time_limit: flags.TimeLimit = None,
    iterations: flags.Iterations = None,
    workers: flags.Workers = None,
    config: flags.Config = None,
    param: flags.Param = None,
    progress: flags.Display = ProgressStyle.auto,
    out: flags.Out = None,
    as_json: flags.Json = False,
) -> None:
    """Find a plan for one instance.

    The results include solution.html, a page with the map, the costs and the routes.
    The same command with the same --out carries on where it stopped.

    Examples:
      lrp-aaa solve bakery --vehicle-capacity 90
      lrp-aaa solve dairy --speed 50 --time-limit 10 --out outputs/dairy
    """
    from lrp_aaa.algae.budget import Budget
    from lrp_aaa.displays.outcome import show_outcome
    from lrp_aaa.displays.plan import show_notes
    from lrp_aaa.displays.progress import signals_and_progress
    from lrp_aaa.loading import load_instance
    from lrp_aaa.runner.outputs import new_folder
    from lrp_aaa.runner.run.runner import Runner
    from lrp_aaa.runner.run.settings import make_settings, read_starting_plan
    from lrp_aaa.runner.workers.processes import usable_cores

    budget = Budget(iterations, time_limit)
    named = [] if algorithm is None else [algorithm]
    [(name, params)] = flags.chosen_algorithms(named, config, param or []).items()
    source = load_instance(instance, options)
    plan = read_starting_plan(initial, source.instance) if initial else None
    settings = make_settings(source.instance, name, seed, params, budget, source.entry, plan)
    show_notes(source.instance)
    folder = out or new_folder(source.instance.name, name)
    with signals_and_progress(folder, progress) as (stop, observer):
        runner = Runner(workers or usable_cores(), stop, observer)
        outcome = runner.solve(source.instance, settings, folder)
    show_outcome(outcome, folder, as_json=as_json)
