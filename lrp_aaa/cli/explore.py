"""`lrp-aaa explore`."""

from pathlib import Path
from typing import Annotated

from lrp_aaa.algae.defaults import DEFAULT_SEED
from lrp_aaa.cli import run_options as flags
from lrp_aaa.cli.instance_options import with_read_options
from lrp_aaa.displays.console import ProgressStyle
from lrp_aaa.formats.reading import ReadOptions, errors_at

_SCENARIOS = "The what-ifs to try. By default, demand goes down and up by 20%."
_BASELINE = "Today, as the baseline"
_INITIAL = "Today's plan. With --days-per-year, the saving is also given for a year."
_TODAY = "A depot that is open today, to be routed like the others. Repeatable."
_PROVE = "Then spend this long on a lower bound, and say what is proved."
_TIME_LIMIT = "Wall seconds for all searches together; by default from 15 to 600, or 1800 by day."


@with_read_options
def explore(
    instance: flags.Instance,
    options: ReadOptions,
    scenarios: Annotated[Path | None, flags.flag(flags.SEARCH, "FILE.toml", _SCENARIOS)] = None,
    initial: Annotated[Path | None, flags.flag(_BASELINE, "SOLUTION", _INITIAL)] = None,
    today: Annotated[list[str] | None, flags.flag(_BASELINE, "DEPOT", _TODAY)] = None,
    time_limit: Annotated[float | None, flags.flag(flags.SEARCH, "SECONDS", _TIME_LIMIT)] = None,
    iterations: Annotated[
        int | None, flags.flag(flags.SEARCH, "N", "Iterations for each search; repeatable results.")
    ] = None,
    prove: Annotated[float | None, flags.flag(flags.SEARCH, "SECONDS", _PROVE)] = None,
    algorithm: flags.Algorithm = None,
    seed: flags.Seed = DEFAULT_SEED,
    config: flags.Config = None,
    param: flags.Param = None,
    workers: flags.Workers = None,
    scheduler: flags.Scheduler = None,
    progress: flags.Display = ProgressStyle.auto,
    out: flags.Out = None,
    as_json: flags.Json = False,
) -> None:
    """Compare the choices of depots, and try them in other scenarios.

    It finds the best depots, the next-best sets, the worth of each site, the best plan for each
    number of depots, and whether the choice holds in each scenario. The same command with the
    same --out carries on where it stopped.

    Examples:
      lrp-aaa explore dairy --speed 50 --out outputs/decision
      lrp-aaa explore towns --scenarios what-if.toml --time-limit 60
      lrp-aaa explore wholesaler --by-day --days-per-year 250 --today Nuremberg
    """
    from lrp_aaa.algae.budget import Budget
    from lrp_aaa.displays.plan import show_notes
    from lrp_aaa.displays.progress import signals_and_progress
    from lrp_aaa.exploration.cases import Cases
    from lrp_aaa.exploration.outputs.screen import show_exploration
    from lrp_aaa.exploration.request import Baseline, Request
    from lrp_aaa.exploration.runner import ExplorationRunner
    from lrp_aaa.formats.scenarios import read_scenarios
    from lrp_aaa.loading import load_instance
    from lrp_aaa.problem.scenario import DEFAULT_SCENARIOS
    from lrp_aaa.runner.outputs import new_folder
    from lrp_aaa.runner.run.settings import read_starting_plan
    from lrp_aaa.runner.workers.cluster import connected
    from lrp_aaa.runner.workers.processes import usable_cores

    budget = Budget(iterations, time_limit)
    named = [] if algorithm is None else [algorithm]
    [(name, params)] = flags.chosen_algorithms(named, config, param or []).items()
    what_ifs = DEFAULT_SCENARIOS if scenarios is None else read_scenarios(scenarios)
    source = load_instance(instance, options)
    plan = read_starting_plan(initial, source.instance) if initial else None
    baseline = Baseline(plan, today or None, options.days_per_year)
    with errors_at(scenarios):
        cases = Cases(
            baseline.heeded_in(source.instance), {one.name: one.changes for one in what_ifs}
        )
    request = Request(cases, name, seed, params, budget, baseline)
    show_notes(cases.base)
    with connected(scheduler) as client:
        folder = out or new_folder("explore", source.instance.name)
        with signals_and_progress(folder, progress, scheduler) as (stop, observer):
            runner = ExplorationRunner(workers or usable_cores(), stop, observer, client)
            exploration = runner.explore(request, folder, prove)
    show_exploration(exploration, folder, as_json=as_json)
