"""`lrp-aaa bound`."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

from lrp_aaa.algae.defaults import DEFAULT_SEED
from lrp_aaa.cli import run_options as flags
from lrp_aaa.cli.instance_options import with_read_options
from lrp_aaa.displays.console import ProgressStyle
from lrp_aaa.formats.reading import ReadOptions

_INITIAL = "The best plan that is known. Without one, a short search comes first."
_TIME_LIMIT = "Wall seconds, with that search; 60 by default."
_CONFIG = "A file of [problem] flags."
_WORKERS = "Cores to use; by default all."


@with_read_options
def bound(
    instance: flags.Instance,
    options: ReadOptions,
    initial: Annotated[Path | None, flags.flag(flags.SEARCH, "SOLUTION", _INITIAL)] = None,
    time_limit: Annotated[float | None, flags.flag(flags.SEARCH, "SECONDS", _TIME_LIMIT)] = None,
    seed: flags.Seed = DEFAULT_SEED,
    config: Annotated[Path | None, flags.flag(flags.SEARCH, "FILE.toml", _CONFIG)] = None,
    workers: Annotated[int | None, flags.flag(flags.WORKERS, "N", _WORKERS, min=1)] = None,
    progress: flags.Display = ProgressStyle.auto,
    out: flags.Out = None,
    as_json: flags.Json = False,
) -> None:
    """Prove how cheap a plan can be, and which depots are right.

    It raises a lower bound until the time is up or the plan is proved the cheapest, and calls each
    depot needed, excluded or undecided. A better plan is written out. Ctrl-C gives the bound
    so far.

    Examples:
      lrp-aaa bound village
      lrp-aaa bound dairy --speed 50 --time-limit 10
    """
    from lrp_aaa.bounds.runner import BoundRunner
    from lrp_aaa.displays.bound import show_bound
    from lrp_aaa.displays.plan import show_notes
    from lrp_aaa.displays.progress import ProgressPrinter
    from lrp_aaa.loading import load_instance
    from lrp_aaa.runner.errors import RunError
    from lrp_aaa.runner.outputs import new_folder
    from lrp_aaa.runner.run.settings import read_starting_plan
    from lrp_aaa.runner.stopping import StopRequest
    from lrp_aaa.runner.workers.processes import usable_cores

    problem = load_instance(instance, options).instance
    plan = read_starting_plan(initial, problem) if initial else None
    show_notes(problem)
    folder = out or new_folder(problem.name, "bound")
    with StopRequest.on_signals() as stop:
        with closing(ProgressPrinter(progress)) as display:
            runner = BoundRunner(workers or usable_cores(), stop, display)
            found = runner.bound(problem, plan, time_limit, seed, folder)
        show_bound(problem, found, plan, folder, as_json=as_json)
        stop.check()
    if found.solution is None:
        raise RunError("no feasible plan was found")
