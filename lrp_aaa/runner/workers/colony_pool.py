"""Spread one run's colonies over workers, which move them in shared memory.

The parent moves colonies too. It starts workers only when moves have proved long, and works on
alone while they load, so that more workers are never slower than one.
"""

import heapq
import signal
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.algae.algorithm import Algorithm, Variant
from lrp_aaa.algae.params import Params
from lrp_aaa.algae.state import Arrays
from lrp_aaa.problem.instance import Floats
from lrp_aaa.runner.workers.compiling import load_kernels
from lrp_aaa.runner.workers.processes import Worker, allowed_workers, unblock_signals
from lrp_aaa.runner.workers.shared import SharedArrays

Colonies = NDArray[np.int64]

_WORTH_WAKING = 0.001  # seconds of work for each worker
_WORTH_STARTING = 0.25  # seconds spent in moves that were worth sharing
_START_UP = 2.0  # a run that is nearer its end would not see its workers
_REPLACEMENTS = 3


class ColonyPool:
    """Moves the colonies of `algorithm`, which it replaces when the state becomes shared."""

    def __init__(
        self,
        kernels: tuple[str, Variant],
        algorithm: Algorithm[Any],
        workers: int,
        warn: Callable[[str], None],
    ) -> None:
        self.algorithm = algorithm
        self.worth_waking = _WORTH_WAKING
        self.delegated = 0  # colonies that other processes have moved
        self._kernels = kernels
        self._warn = warn
        self._everyone = np.arange(len(algorithm.state[algorithm.moved[0]]), dtype=np.int64)
        self._wanted = min(allowed_workers(workers, warn), len(self._everyone)) - 1
        self._replacements = _REPLACEMENTS
        self._shareable_seconds = 0.0
        self._shared: tuple[SharedArrays, SharedArrays] | None = None
        self._starting: list[Worker] = []
        self._ready: list[Worker] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        for worker in (*self._starting, *self._ready):
            worker.end()

    def review(self, seconds_left: float) -> None:
        """Between iterations, start workers if they will pay, and enlist those that are ready."""
        if self._shareable_seconds > _WORTH_STARTING and seconds_left > _START_UP:
            self.start()
        self.enlist(wait=False)

    def start(self) -> None:
        """Start the workers that are missing."""
        try:
            while len(self._starting) + len(self._ready) < self._wanted:
                shared = self._shared or self._share()
                kind, params = type(self.algorithm), self.algorithm.params
                self._starting.append(Worker(_serve, self._kernels, kind, params, *shared))
        except OSError as error:
            self._wanted = len(self._starting) + len(self._ready)
            self._warn(f"cannot start a worker ({error.strerror}); the run goes on without it")

    def enlist(self, *, wait: bool) -> None:
        """Take on the workers that have loaded their kernels."""
        for worker in [w for w in self._starting if wait or w.has_news()]:
            self._starting.remove(worker)
            self._ready.append(worker)
            self._answered(worker)

    def move(self) -> None:
        """Move every colony."""
        if self._ready:
            self._move_together()
            return
        began = time.perf_counter()
        self.algorithm.move(self._everyone)
        if (seconds := time.perf_counter() - began) > 2 * self.worth_waking:
            self._shareable_seconds += seconds

    def _share(self) -> tuple[SharedArrays, SharedArrays]:
        old = self.algorithm
        tables, state = self._shared = SharedArrays(old.tables), SharedArrays(old.state)
        self.algorithm = type(old)(tables.views(), state.views(), old.params)
        return self._shared

    def _move_together(self) -> None:
        effort = self.algorithm.effort()
        processes = min(1 + len(self._ready), int(effort.sum() / self.worth_waking))
        processes = min(processes, int(np.count_nonzero(effort)))
        own, *others = balance(effort, processes) if processes > 1 else [self._everyone]
        orders = [(w, c, self._order(w, c)) for w, c in zip(self._ready, others, strict=False)]
        self.algorithm.move(own)
        for worker, colonies, before in orders:
            if self._answered(worker):
                self.delegated += len(colonies)
                continue
            for name, rows in before.items():
                self.algorithm.state[name][colonies] = rows
            self.algorithm.move(colonies)

    def _order(self, worker: Worker, colonies: Colonies) -> Arrays:
        """Set a worker going, and return what is needed to undo its moves."""
        before = {name: self.algorithm.state[name][colonies] for name in self.algorithm.moved}
        try:
            worker.connection.send_bytes(colonies.tobytes())
        except OSError:
            worker.kill()  # `_answered` finds it dead
        return before

    def _answered(self, worker: Worker) -> bool:
        try:
            worker.connection.recv_bytes()
        except (EOFError, OSError):
            self._ready.remove(worker)
            cause = worker.end()
            self._replacements -= 1
            self._wanted -= self._replacements < 0
            if worker.process.exitcode != -signal.SIGTERM:  # as when the whole group is stopped
                self._warn(f"a worker died ({cause}); its work is redone")
            return False
        return True


def balance(effort: Floats, processes: int) -> list[Colonies]:
    """Deal the colonies out, the largest first and each to the process that has least."""
    shares: list[list[int]] = [[] for _ in range(processes)]
    loads = [(0.0, process) for process in range(processes)]
    for colony in np.argsort(-effort, kind="stable").tolist():
        load, process = loads[0]
        shares[process].append(colony)
        heapq.heapreplace(loads, (load + effort[colony], process))
    return [np.array(share, np.int64) for share in shares]


def _serve(
    connection: Connection,
    kernels: tuple[str, Variant],
    kind: type[Algorithm[Any]],
    params: Params,
    tables: SharedArrays,
    state: SharedArrays,
) -> None:
    for terminal_signal in ("SIGINT", "SIGHUP"):  # the parent decides when to stop
        if hasattr(signal, terminal_signal):
            signal.signal(getattr(signal, terminal_signal), signal.SIG_IGN)
    unblock_signals()
    load_kernels(*kernels)
    algorithm = kind(tables.views(), state.views(), params)
    while True:
        connection.send_bytes(b"ready")
        algorithm.move(np.frombuffer(connection.recv_bytes(), np.int64).copy())
