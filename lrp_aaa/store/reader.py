"""Read a run: finished, stopped or live. Nothing here writes, and no file is held open."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, fields, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self, TypeVar

import h5py
import numpy as np
from numpy.typing import NDArray

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.store.batch import EVERY_ITERATION, WHEN_CHANGED
from lrp_aaa.store.checkpoints import Checkpoint, following, list_checkpoints
from lrp_aaa.store.folder import RUN_FILE, Unreadable, is_campaign
from lrp_aaa.store.hdf5 import Array, get_instance, get_json, reading
from lrp_aaa.store.head import Head
from lrp_aaa.store.lock import has_writer
from lrp_aaa.store.settings import Settings
from lrp_aaa.store.summary import RunStatus, RunSummary

T = TypeVar("T")


@dataclass(frozen=True)
class History:
    """Arrays by iteration, from 0. `best_cost` is infinite until a colony is feasible.

    An iteration that was lost with a damaged checkpoint repeats the one before it.
    """

    seconds: Floats
    evaluations: NDArray[np.int64]
    best_cost: Floats


@dataclass(frozen=True)
class PopulationArrays:
    """Arrays by colony, at the end of one iteration."""

    cells: Array
    costs: Floats
    fitness: Floats
    feasible: NDArray[np.bool_]
    sizes: Floats
    energy: Floats
    starvation: NDArray[np.int32]


class StoredRun:
    """A stored run, as far as it had come when it was opened."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._path = folder.absolute() / RUN_FILE  # it is read later, maybe from elsewhere
        live = has_writer(folder)
        self.settings, self.versions, head, self.best_cells = _retrying(self._read_head)
        self.last_iteration, self.log = head.last_iteration, head.log
        status = _status(self.settings, head.summary, live)
        self.summary = replace(head.summary, status=status, version=head.log.version)
        if self.last_iteration < 0:
            self.summary = RunSummary("running" if live else "stopped")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        """There is nothing to close."""

    @property
    def status(self) -> RunStatus:
        """`done`, `infeasible` (finished without a feasible plan), `running` or `stopped`."""
        return self.summary.status

    @property
    def standing(self) -> RunSummary:
        """The `summary`, under the name that version 1.0.0 gave it."""
        return self.summary

    @cached_property
    def instance(self) -> Instance:
        """The problem, as stored with the run."""
        with reading(self._path, "run") as file:
            return get_instance(file)

    @property
    def instance_name(self) -> str:
        """The instance's name, without reading its arrays."""
        with reading(self._path, "run") as file:
            return str(get_json(file["instance"], "arguments")["name"])

    @property
    def history(self) -> History:
        """The time, evaluations and best cost after every iteration."""
        return self._history[0]

    @property
    def lost_iterations(self) -> tuple[tuple[int, int], ...]:
        """The first and last iteration of each stretch that was lost with a checkpoint."""
        return self._history[1]

    def nearest_stored(self, iteration: int) -> int:
        """Return the iteration itself, or if it is lost, the last one before it that is not."""
        for first, last in reversed(self.lost_iterations):
            iteration = first - 1 if first <= iteration <= last else iteration
        return iteration

    def population(self, iteration: int) -> PopulationArrays:
        """Read one iteration's colonies. Iteration 0 is the initial population."""
        if not 0 <= iteration <= self.last_iteration:
            raise InputError(
                f"there is no iteration {iteration}: {self.folder} holds 0 to {self.last_iteration}"
            )
        found = _retrying(lambda: self._read_population(iteration))
        if found is None:
            raise InputError(
                f"{self.folder} has lost iteration {iteration} with a damaged checkpoint; "
                f"the last one before it is {self.nearest_stored(iteration)}"
            )
        return replace(found, cells=found.cells[:, : self.log.stage_of(iteration).cells_length])

    @cached_property
    def _history(self) -> tuple[History, tuple[tuple[int, int], ...]]:
        return _retrying(self._read_history)

    @contextmanager
    def _opened(self) -> Iterator[tuple[h5py.File, int, list[Checkpoint]]]:
        """Give `run.h5`, its last iteration, and the checkpoints that follow it."""
        listed = list_checkpoints(self._path.parent)  # first, so that a merge loses nothing
        with reading(self._path, "run") as file:
            merged = int(file.attrs["last_iteration"])
            yield file, merged, following(listed, merged)

    def _read_head(self) -> tuple[Settings, dict[str, Any], Head, Array]:
        with self._opened() as (file, _, checkpoints):
            settings = Settings.from_json(get_json(file, "settings"))
            versions = get_json(file, "versions")
            for checkpoint in reversed(checkpoints):
                # The next writer sets a damaged one aside.
                with suppress(Unreadable), reading(checkpoint.path, "checkpoint") as newest:
                    return settings, versions, *_head_and_best(newest, versions)
            return settings, versions, *_head_and_best(file, versions)

    def _read_history(self) -> tuple[History, tuple[tuple[int, int], ...]]:
        with self._opened() as (file, merged, checkpoints):
            batches = {0: _history_columns(file)} if merged >= 0 else {}
            lost = set(Head.read(file, "").log.lost)
        for checkpoint in (one for one in checkpoints if one.first <= self.last_iteration):
            with suppress(Unreadable), reading(checkpoint.path, "checkpoint") as file:
                batches[checkpoint.first] = _history_columns(file)
        ends = [*list(batches)[1:], self.last_iteration + 1]
        for (first, batch), end in zip(batches.items(), ends, strict=False):
            if (missing := end - first - len(batch[0])) > 0:
                lost.add((end - missing, end - 1))
                batch[:] = [np.pad(column, (0, missing), "edge") for column in batch]
        columns = (np.concatenate(column) for column in zip(*batches.values(), strict=True))
        history = History(*(column[: self.last_iteration + 1] for column in columns))
        return history, tuple(sorted(lost))

    def _read_population(self, iteration: int) -> PopulationArrays | None:
        with self._opened() as (file, merged, checkpoints):
            if iteration <= merged:
                lost = Head.read(file, "").log.lost
                is_lost = any(first <= iteration <= last for first, last in lost)
                return None if is_lost else _population(file, iteration)
        for checkpoint in checkpoints:
            if checkpoint.first <= iteration <= checkpoint.last:
                with suppress(Unreadable), reading(checkpoint.path, "checkpoint") as file:
                    return _population(file, iteration - checkpoint.first)
        return None


def find_run(folder: str | os.PathLike[str]) -> Path:
    """Return the run's folder, given it or its `run.h5`."""
    path = Path(folder)
    if path.name == RUN_FILE and path.is_file():
        return path.parent
    if is_campaign(path):
        example = next(path.glob("*/*/seed-*"), path / "ALGORITHM" / "INSTANCE" / "seed-N")
        raise InputError(f"{path} holds a campaign; name one of its runs, such as {example}")
    return path


def open_run(folder: str | os.PathLike[str]) -> StoredRun:
    """Open a run that has stored at least its initial population."""
    run = StoredRun(find_run(folder))
    if run.last_iteration < 0:
        raise InputError(f"{run.folder} was stopped before its first iteration; resume it first")
    return run


def _retrying(read: Callable[[], T]) -> T:
    """Read again if a merge took a checkpoint away: its iterations are then in `run.h5`."""
    for _ in range(3):
        try:
            return read()
        except FileNotFoundError as error:
            missing = error
    raise InputError(f"cannot read the run: {missing}")


def _status(settings: Settings, summary: RunSummary, live: bool) -> RunStatus:
    if summary.converged or settings.is_spent(summary.iterations, summary.seconds):
        return "infeasible" if summary.cost is None else "done"
    return "running" if live else "stopped"


def _head_and_best(file: h5py.File, versions: dict[str, Any]) -> tuple[Head, Array]:
    head = Head.read(file, versions["lrp-aaa"])
    begun = head.last_iteration >= 0
    return head, file["state/best_cells"][...] if begun else np.zeros(0, np.int16)


def _history_columns(file: h5py.File) -> list[Array]:
    return [file["iterations"][field.name][...] for field in fields(History)]


def _population(file: h5py.File, row: int) -> PopulationArrays:
    iterations, colonies = file["iterations"], file["colonies"]
    rows, order = np.unique(iterations["colony_rows"][row], return_inverse=True)
    return PopulationArrays(
        **{name: colonies[name][rows][order] for name in WHEN_CHANGED},
        **{name: iterations[name][row] for name in EVERY_ITERATION},
    )
