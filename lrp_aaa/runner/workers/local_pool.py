"""Spread whole runs over this machine's cores."""

import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path

from lrp_aaa.runner.errors import RunError, Stopped
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.runner.workers.jobs import JobResult, Pool, do_job
from lrp_aaa.runner.workers.processes import CONTEXT, Worker, unblock_signals, wait_for_news
from lrp_aaa.store.campaign import PlannedRun

_SECONDS_TO_SAVE = 10.0


class LocalPool(Pool):
    """Long-lived workers, each replaced if it dies."""

    def __init__(self, workers: int) -> None:
        self._size = workers
        self._halted, self._halt = CONTEXT.Pipe(duplex=False)
        self._busy: dict[Worker, Path] = {}
        self._idle = [Worker(_serve, self._halted) for _ in range(workers)]

    @property
    def capacity(self) -> int:
        return self._size

    def submit(self, run: PlannedRun) -> None:
        while self._idle and not self._idle[-1].process.is_alive():
            self._idle.pop().end()
        worker = self._idle.pop() if self._idle else Worker(_serve, self._halted)
        self._busy[worker] = run.folder
        with suppress(OSError):  # `collect` finds it dead
            worker.connection.send(run)

    def collect(self, timeout: float) -> list[JobResult]:
        return [self._receive(worker) for worker in wait_for_news(list(self._busy), timeout)]

    def close(self) -> None:
        self._halt.close()
        deadline = time.monotonic() + _SECONDS_TO_SAVE
        while self._busy and time.monotonic() < deadline:
            self.collect(0.1)
        for worker in (*self._busy, *self._idle):
            worker.end()
        self._halted.close()

    def _receive(self, worker: Worker) -> JobResult:
        folder = self._busy.pop(worker)
        try:
            result: JobResult = worker.connection.recv()
        except (EOFError, OSError):
            return JobResult(folder, error=RunError(f"its worker died ({worker.end()})"))
        if isinstance(result.error, Stopped):
            worker.end()
        else:
            self._idle.append(worker)
        return result


class ThreadPool(Pool):
    """One run at a time in this process. A thread makes it, so that progress can be shown."""

    def __init__(self) -> None:
        self._stop = StopRequest()
        self._thread = ThreadPoolExecutor(1)
        self._jobs: set[Future[JobResult]] = set()

    @property
    def capacity(self) -> int:
        return 1

    def submit(self, run: PlannedRun) -> None:
        self._jobs.add(self._thread.submit(do_job, run, self._stop))

    def collect(self, timeout: float) -> list[JobResult]:
        ended, self._jobs = wait(self._jobs, timeout)
        return [job.result() for job in ended]

    def close(self) -> None:
        self._stop.request()
        self._thread.shutdown()


def _serve(connection: Connection, halted: Connection) -> None:
    with StopRequest.on_signals() as stop:
        unblock_signals()
        threading.Thread(target=_stop_when_halted, args=(halted, stop), daemon=True).start()
        import_module("numba")  # while the parent is still loading the kernels
        while True:
            connection.send(do_job(connection.recv(), stop))


def _stop_when_halted(halted: Connection, stop: StopRequest) -> None:
    """Wait for the parent to close the pipe, which unlike a signal works on Windows too."""
    with suppress(EOFError, OSError):
        halted.recv_bytes()
    stop.request()
