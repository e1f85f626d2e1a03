"""Write a run, without ever changing a file that holds the only copy of anything.

Iterations go into small checkpoints, each with the state to resume from. A merge writes them and
the old `run.h5` into a new one, and deletes them only when that is in place.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from lrp_aaa.problem.instance import Instance
from lrp_aaa.store.batch import Batch
from lrp_aaa.store.checkpoints import Checkpoint, following, gaps, list_checkpoints
from lrp_aaa.store.datasets import append, datasets_of, fill_gap
from lrp_aaa.store.folder import CHECKPOINTS, RUN_FILE
from lrp_aaa.store.hdf5 import (
    Array,
    get_arrays,
    put_instance,
    put_json,
    reading,
    writing,
)
from lrp_aaa.store.head import Head
from lrp_aaa.store.log import RunLog, Stage
from lrp_aaa.store.settings import Settings
from lrp_aaa.store.summary import RunSummary

_BATCH_BYTES = 24 << 20  # compresses in a fraction of the time that a stop may take
_QUICK_MERGE_BYTES = 8 << 20


class Writer:
    """The one writer of a run's folder. Its caller holds the lock, and has run `recover`."""

    def __init__(
        self, folder: Path, instance: Instance, settings: Settings, versions: dict[str, Any]
    ) -> None:
        self.folder = folder
        self.instance = instance
        self.settings = settings
        self.versions = versions
        self.summary = RunSummary()
        self.log = RunLog()
        self.state: Mapping[str, Array] = {}
        self._path = folder / RUN_FILE
        self._merged = -1
        self._checkpoints: list[Checkpoint] = []
        self._batch: Batch | None = None
        self._next_stage: Stage | None = None

    def reopen(self) -> Self:
        """Carry on from what the folder holds."""
        with reading(self._path, "run") as file:
            self._merged = int(file.attrs["last_iteration"])
        self._checkpoints = following(list_checkpoints(self.folder), self._merged)
        newest = (self._checkpoints[-1].path, "checkpoint") if self._checkpoints else None
        with reading(*newest or (self._path, "run")) as file:
            head = Head.read(file, self.versions["lrp-aaa"])
            self.state = get_arrays(file["state"])
        lost = sorted({*head.log.lost, *gaps(self._checkpoints, self._merged)})
        self.summary, self.log = head.summary, replace(head.log, lost=tuple(lost))
        return self

    @property
    def last_iteration(self) -> int:
        """The last iteration that is on disk; -1 if there is none."""
        return self._checkpoints[-1].last if self._checkpoints else self._merged

    @property
    def is_full(self) -> bool:
        """Whether the iterations in memory are as many as one checkpoint should hold."""
        return self._batch is not None and self._batch.nbytes > _BATCH_BYTES

    @property
    def is_merged(self) -> bool:
        """Whether `run.h5` holds everything."""
        return self._batch is None and not self._checkpoints

    @property
    def is_small(self) -> bool:
        """Whether a merge would be quick."""
        paths = [self._path, *(checkpoint.path for checkpoint in self._checkpoints)]
        return sum(path.stat().st_size for path in paths) < _QUICK_MERGE_BYTES

    def begin_stage(self, stage: Stage) -> None:
        """Say who makes the next iterations. Until one is recorded, the stored state stays."""
        self._next_stage = stage

    def record(self, state: Mapping[str, Array], seconds: float) -> None:
        """Note an iteration in memory. `state` must not change before a `save` or `merge`."""
        if self._batch is None:
            self._batch = Batch(state)
        self._batch.add(state, seconds)
        self.state = state
        if self._next_stage:
            self.log, self._next_stage = self.log.with_stage(self._next_stage), None

    def save(self) -> None:
        """Write the iterations that are in memory as a checkpoint."""
        if self._batch is None:
            return
        last = self.last_iteration + self._batch.iterations
        checkpoint = Checkpoint.of(self.folder, self.last_iteration + 1, last)
        checkpoint.path.parent.mkdir(exist_ok=True)
        with writing(checkpoint.path, "checkpoint") as (file, sink):
            append(file, self._batch.datasets(), sink.check)
            Head(last, self.summary, self.log).write(file, self.state)
        self._checkpoints.append(checkpoint)
        self._batch = None

    def merge(self, between: Callable[[], None] = lambda: None) -> None:
        """Write a `run.h5` that holds everything. `between` may raise, and nothing is changed."""
        last = self.last_iteration + (self._batch.iterations if self._batch else 0)
        sources = [(self._path, "run", 0)] if self._merged >= 0 else []
        sources += [(one.path, "checkpoint", one.first) for one in self._checkpoints]
        lost_before = {end + 1: end + 1 - at for at, end in gaps(self._checkpoints, self._merged)}
        with writing(self._path, "run") as (file, sink):

            def check() -> None:
                sink.check()
                between()

            put_instance(file, self.instance)
            put_json(file, "settings", self.settings.to_json())
            put_json(file, "versions", self.versions)
            for path, kind, first in sources:
                fill_gap(file, lost_before.get(first, 0))
                with reading(path, kind) as source:
                    append(file, datasets_of(source), check)
            if self._batch:
                append(file, self._batch.datasets(), check)
            Head(last, self.summary, self.log).write(file, self.state)
        spent, self._checkpoints, self._merged, self._batch = self._checkpoints, [], last, None
        with suppress(OSError):  # what is left does no harm, and `recover` clears it
            for checkpoint in spent:
                checkpoint.path.unlink()
            (self.folder / CHECKPOINTS).rmdir()
