"""Tune an algorithm's parameters with irace, in a folder that a stopped tuning continues from."""

import csv
import json
import subprocess
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.runner.errors import RunError
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.runner.tuning.process import LOG_FILE, running_irace
from lrp_aaa.runner.tuning.scenario import (
    DEFAULTS,
    ELITES,
    INSTANCES,
    Ranges,
    scenario_files,
    tuned_ranges,
)
from lrp_aaa.runner.tuning.target import EXPERIMENTS, PLAN_FILE
from lrp_aaa.store.atomic import write_atomically
from lrp_aaa.store.folder import format_header, require_format, require_vacant
from lrp_aaa.store.hdf5 import write_instance

WINNER_FILE = "tuned.toml"
_POLL_SECONDS = 0.25


@dataclass(frozen=True)
class Tuning:
    """What is asked of irace. Without a time limit, a run has its algorithm's default budget."""

    instances: Sequence[Instance]
    algorithm: str
    experiments: int
    time_limit: float | None

    def __post_init__(self) -> None:
        for instance in self.instances:
            algorithm_spec(self.algorithm).require_supported(instance)
        Budget(time_limit=self.time_limit)

    def plan(self) -> dict[str, Any]:
        """Return all that makes two tunings the same, as plain values."""
        return {
            "algorithm": self.algorithm,
            "experiments": self.experiments,
            "time_limit": self.time_limit,
            "instances": [instance.fingerprint for instance in self.instances],
        }


def require_folder_for(tuning: Tuning, folder: Path) -> None:
    """Refuse a folder that holds another tuning, or a file that this one would overwrite."""
    path = folder / PLAN_FILE
    if not path.exists():
        scenario = scenario_files(algorithm_spec(tuning.algorithm).params, tuning.experiments, 1)
        require_vacant(folder, (*scenario, WINNER_FILE, ELITES, "irace.*", INSTANCES, EXPERIMENTS))
        return
    stored = {}
    with suppress(ValueError, TypeError):
        stored = dict(json.loads(path.read_bytes()))
    require_format(path, stored, "tuning")
    for name, asked in tuning.plan().items():
        if (found := stored.get(name)) != asked:
            what = name.replace("_", " ")
            difference = (
                f"other {what}"
                if isinstance(asked, list | dict)
                else f"{what} {found or 'unset'}, not {asked or 'unset'}"
            )
            raise InputError(f"{folder} holds a tuning with {difference}; choose another folder")


def race(
    tuning: Tuning,
    folder: Path,
    rscript: str,
    workers: int,
    stop: StopRequest,
    watch: Callable[[int], None],
) -> None:
    """Run irace in a locked folder and write the winner there.

    `watch` is told the number of finished experiments a few times a second.
    """
    _write_files(tuning, folder, workers)
    with running_irace(rscript, folder) as process:
        while process.returncode is None:
            with suppress(subprocess.TimeoutExpired):
                process.wait(_POLL_SECONDS)
            stop.check()
            watch(len(_records(folder)))
    if process.returncode:
        lines = (folder / LOG_FILE).read_text("utf-8", "replace").splitlines()
        raise RunError("\n".join([f"irace failed; {folder / LOG_FILE} ends:", *lines[-12:]]))
    costs = [json.loads(record.read_bytes())["cost"] for record in _records(folder)]
    if all(cost is None for cost in costs):
        raise RunError(f"none of the {len(costs)} runs found a feasible plan, so nothing won")
    write_atomically(folder / WINNER_FILE, _winner_toml(tuning, folder, len(costs)).encode())


def _write_files(tuning: Tuning, folder: Path, workers: int) -> None:
    """Write irace's files. A tuning that has begun keeps its ranges and its first configuration."""
    params, begun = algorithm_spec(tuning.algorithm).params, (folder / PLAN_FILE).exists()
    if not begun:
        plan = format_header("tuning") | tuning.plan() | {"parameter_ranges": tuned_ranges(params)}
        write_atomically(folder / PLAN_FILE, json.dumps(plan, indent=1).encode())
    for name, text in scenario_files(params, tuning.experiments, workers, _ranges(folder)).items():
        if not (begun and name == DEFAULTS and (folder / name).exists()):
            write_atomically(folder / name, text.encode())
    for name in (INSTANCES, EXPERIMENTS):
        (folder / name).mkdir(exist_ok=True)
    # Numbers for names keep users' text away from R and from its shell.
    for number, instance in enumerate(tuning.instances, start=1):
        write_instance(folder / INSTANCES / f"{number}.h5", instance)


def _ranges(folder: Path) -> Ranges:
    ranges: Ranges = json.loads((folder / PLAN_FILE).read_bytes())["parameter_ranges"]
    return ranges


def _records(folder: Path) -> list[Path]:
    return list((folder / EXPERIMENTS).glob("*.json"))


def _winner_toml(tuning: Tuning, folder: Path, runs: int) -> str:
    kind = algorithm_spec(tuning.algorithm).params
    best = next(csv.DictReader((folder / ELITES).read_text("utf-8").splitlines()))
    names = list(_ranges(folder))
    winner = kind.from_mapping({name: best[name] for name in names})
    budget = f"{tuning.time_limit:g} s" if tuning.time_limit else "the default budget"
    lines = [
        f"# The winner of irace's {runs} runs, each of {budget}.",
        f'algorithm = "{tuning.algorithm}"',
        *(f"{name} = {getattr(winner, name)!r}" for name in names),
    ]
    return "\n".join(lines) + "\n"
