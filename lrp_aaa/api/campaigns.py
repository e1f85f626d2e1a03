"""`lrp_aaa.bench` and `lrp_aaa.open_campaign`."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.defaults import DEFAULT_ALGORITHM, DEFAULT_SEED
from lrp_aaa.algae.registry import share_params
from lrp_aaa.api.arguments import PathLike, as_list, as_path, as_target, read_options, require_count
from lrp_aaa.api.observers import observed, warn
from lrp_aaa.loading import load_targets
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.words import counted
from lrp_aaa.runner.campaign.planning import make_plan
from lrp_aaa.runner.campaign.results import campaign_rows
from lrp_aaa.runner.campaign.runner import CampaignRunner
from lrp_aaa.runner.outputs import new_folder
from lrp_aaa.runner.workers.cluster import connected
from lrp_aaa.store.campaign import read_campaign

_TARGET = (str, os.PathLike, Instance)


class Campaign:
    """A stored campaign, as far as it had come when it was opened.

    Attributes:
        folder: Where it is stored.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._rows = campaign_rows(folder, read_campaign(folder).runs)

    def __repr__(self) -> str:
        return f"<Campaign {str(self.folder)!r}: {self._statuses()}>"

    def rows(self) -> list[dict[str, Any]]:
        """Return a dictionary for each run, with the columns of results.csv."""
        return [dict(row) for row in self._rows]

    def _statuses(self) -> str:
        tally = Counter(row["status"] for row in self._rows)
        counts = (f"{count:,} {status}" for status, count in tally.items())
        return ", ".join([counted(len(self._rows), "run"), *counts])

    def _repr_html_(self) -> str:
        from lrp_aaa.api.notebook import fragment, runs_table

        return fragment(f"Campaign in {self.folder}", [self._statuses()], [runs_table(self._rows)])


def bench(
    targets: Iterable[PathLike | Instance] | PathLike | Instance,
    *,
    algorithm: str | Iterable[str] = DEFAULT_ALGORITHM,
    seeds: int = 1,
    seed: int = DEFAULT_SEED,
    time_limit: float | None = None,
    iterations: int | None = None,
    params: Mapping[str, float] | None = None,
    vary: Mapping[str, Iterable[float]] | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    out: PathLike | None = None,
    progress: bool = False,
    **options: Any,
) -> Campaign:
    """Run every configuration on every instance with several seeds, and store the runs.

    A run that fails or finds no feasible plan raises a RuntimeWarning. Its row says why.

    Args:
        targets: Instances, files, folders of them, catalogue names or the names of sets.
        algorithm: "hybrid", "paper" for the algorithm as published, or a list of both.
        seeds: How many runs each configuration gets on each instance.
        seed: The first seed. The others follow it.
        time_limit: Wall seconds of search for each run.
        iterations: The most iterations of each run.
        params: Parameters by name, for each algorithm that has them.
        vary: Values to try, by parameter. Each combination is a configuration.
        workers: Runs to make at once. Above 1, a script needs a `__main__` guard.
        scheduler: The address of a Dask scheduler, whose workers then make the runs.
        out: The campaign's folder; by default a new one under outputs/. If it holds this same
            campaign, that carries on, and more `seeds` extend it.
        progress: Whether to show progress on standard error. Otherwise nothing is printed.
        **options: Those of `read`, for every target.

    Raises:
        InputError: If an argument is wrong, or `out` holds something else.
        KeyboardInterrupt: After Ctrl-C, once every finished iteration is stored.
    """
    require_count("seeds", seeds)
    require_count("workers", workers)
    algorithms, varied = _configurations(as_list(algorithm), params or {}, vary or {})
    budget = Budget(iterations, time_limit)
    sources = load_targets(map(as_target, _targets(targets)), read_options("bench", options))
    plan = make_plan(sources, algorithms, budget, seed, int(seeds), varied)
    instances = [source.instance for source in sources]
    for instance in instances:
        for warning in instance.warnings:
            warn(f"{instance.name}: {warning}", UserWarning)
    with connected(scheduler) as client, observed(progress) as (stop, observer):
        names = (instance.name for instance in instances[:3])
        folder = new_folder("bench", *names) if out is None else as_path(out)
        runner = CampaignRunner(int(workers), stop, observer, client, in_process=workers == 1)
        runs = runner.bench(folder, plan, instances).runs
    for run in (run for run in runs if run.summary.status == "infeasible"):
        warn(f"{run.name}: {run.summary.error}")
    return Campaign(folder)


def open_campaign(folder: PathLike) -> Campaign:
    """Open a campaign's folder for reading. The campaign may be finished, stopped or live.

    Raises:
        InputError: If the folder holds no campaign that this version can read.
    """
    return Campaign(as_path(folder))


def _targets(given: object) -> list[Any]:
    targets = as_list(given)
    if not targets:
        raise InputError("bench needs at least one instance")
    for target in (target for target in targets if not isinstance(target, _TARGET)):
        raise InputError(f"a target is an Instance, a path or a name, not {target!r}")
    return targets


def _configurations(
    names: list[str], params: Mapping[str, float], vary: Mapping[str, Iterable[float]]
) -> tuple[dict[str, dict[str, object]], dict[str, list[float]]]:
    """Return each algorithm's parameters, and the values of those that vary."""
    if not names:
        raise InputError("bench needs at least one algorithm")
    if not isinstance(vary, Mapping):
        raise InputError(
            f'vary takes values by name, such as {{"colonies": [8, 32]}}, not {vary!r}'
        )
    for name in (name for name in vary if name in params):
        raise InputError(f"the parameter {name} is given by both params and vary")
    return share_params(params, names), {name: as_list(values) for name, values in vary.items()}
