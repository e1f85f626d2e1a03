"""`lrp_aaa.bound`."""

from lrp_aaa.algae.defaults import DEFAULT_SEED
from lrp_aaa.api.arguments import PathLike, as_path, given_plan, require_count, servable_source
from lrp_aaa.api.observers import observed
from lrp_aaa.bounds.result import Bound
from lrp_aaa.bounds.runner import BoundRunner
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution


def bound(
    instance: Instance,
    *,
    initial: Solution | PathLike | None = None,
    time_limit: float | None = None,
    seed: int = DEFAULT_SEED,
    workers: int = 1,
    out: PathLike | None = None,
    progress: bool = False,
) -> Bound:
    """Prove how cheap a plan can be, and which depots the cheapest plans open.

    It ends when the time is up or all is proved. After Ctrl-C it returns the bound so far.

    Args:
        instance: The problem, from `read` or from arrays.
        initial: The best plan that is known, or its file. Without one, a short search comes first.
        time_limit: Wall seconds, with that search; 60 by default.
        seed: That search's random seed.
        workers: Cores to use. Above 1, a script that gives no plan needs a `__main__` guard.
        out: A folder for bound.json, and for the best plan unless that is `initial`.
        progress: Whether to show progress on standard error. Otherwise nothing is printed.

    Raises:
        InputError: If an argument is wrong, or `out` holds other results.
    """
    instance = servable_source("bound", instance).instance
    require_count("workers", workers)
    plan, folder = given_plan(initial, instance), None if out is None else as_path(out)
    with observed(progress) as (stop, observer):
        runner = BoundRunner(int(workers), stop, observer)
        found = runner.bound(instance, plan, time_limit, seed, folder)
        stop.signal = 0  # it has been heeded
    return found
