"""Send whole runs to a Dask cluster whose machines share the campaign's folder.

Dask gives a lost worker's task to another, which finds the run's checkpoints there.
"""

import logging
import socket
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from lrp_aaa import version
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.locking import held
from lrp_aaa.problem.advice import install_command
from lrp_aaa.problem.errors import InputError
from lrp_aaa.runner.errors import RunError
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.runner.workers.compiling import load_kernels
from lrp_aaa.runner.workers.jobs import JobResult, Pool, do_job
from lrp_aaa.store.campaign import PlannedRun
from lrp_aaa.store.hdf5 import read_instance
from lrp_aaa.store.lock import has_writer

_RESULT_SECONDS = 10
CONNECT_VARIABLE = "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT"
_SECONDS_TO_SAVE = 3.0
# An NFS server keeps a lost machine's lock until its lease ends, which is 90 s by default.
LOCK_PATIENCE = 300.0


@contextmanager
def connected(address: str | None) -> Iterator[Any]:
    """Give a client of the scheduler at `address`, or None if there is no address."""
    client = None if address is None else _connect(address)
    try:
        yield client
    finally:
        if client is not None:
            with suppress(OSError):
                client.close(timeout=1)


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        refusal = InputError("--scheduler needs Dask, which is the extra cluster")
        refusal.add_note(f"Install it with: {install_command('distributed')}")
        raise refusal from None
    for name in ("distributed", "distributed.client"):  # we report their faults ourselves
        logging.getLogger(name).setLevel(logging.CRITICAL)
    client: Any = distributed.Client
    try:
        if not address.strip():
            raise ValueError("the address is empty")  # Dask would start a cluster of its own
        return client(address, set_as_default=False)  # it waits as long as Dask is set to
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        refusal = InputError(f"cannot reach a Dask scheduler at {address}: {error}")
        if isinstance(error, OSError):
            refusal.add_note(f"To wait longer for it to start, set {CONNECT_VARIABLE}=300s.")
        raise refusal from None


class ClusterPool(Pool):
    """As many runs at once as the cluster has threads; workers may come and go."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._futures: dict[Path, Any] = {}
        self._threads: dict[str, int] = {}
        self._known: set[str] = set()
        self._counted = -float("inf")

    @property
    def capacity(self) -> int:
        if time.monotonic() - self._counted > 1:
            self._require_scheduler()
            with suppress(OSError):
                self._threads = self._client.nthreads()
            self._counted = time.monotonic()
        return sum(self._threads.values())

    def losses(self) -> list[str]:
        lost, self._known = self._known - set(self._threads), set(self._threads)
        return sorted(lost)

    def submit(self, run: PlannedRun) -> None:
        self._require_scheduler()
        sent = replace(run, folder=run.folder.resolve(), instance_file=run.instance_file.resolve())
        key = f"lrp-aaa-{uuid.uuid4().hex}"
        self._futures[run.folder] = self._client.submit(_task, sent, version.__version__, key=key)

    def collect(self, timeout: float) -> list[JobResult]:
        deadline = time.monotonic() + timeout
        while not (ended := [folder for folder, task in self._futures.items() if task.done()]):
            if time.monotonic() > deadline:
                break
            time.sleep(0.01)
        self._require_scheduler()
        return [self._receive(folder) for folder in ended]

    def close(self) -> None:
        with suppress(OSError):
            self._client.close(timeout=1)  # which cancels our tasks
        deadline = time.monotonic() + _SECONDS_TO_SAVE
        while time.monotonic() < deadline and any(map(has_writer, self._futures)):
            time.sleep(0.05)

    def _receive(self, folder: Path) -> JobResult:
        try:
            result: JobResult = self._futures.pop(folder).result(timeout=_RESULT_SECONDS)
        except Exception as error:
            return JobResult(folder, error=RunError(f"Dask says {type(error).__name__}: {error}"))
        return replace(result, folder=folder)

    def _require_scheduler(self) -> None:
        if self._client.status != "running":
            raise RunError("the connection to the Dask scheduler is lost")


def _task(run: PlannedRun, wanted: str) -> JobResult:
    host = socket.gethostname()
    if wanted != version.__version__:
        fault = f"the worker on {host} has lrp-aaa {version.__version__}, not {wanted}"
        return JobResult(run.folder, error=InputError(fault))
    if not run.instance_file.exists():
        fault = f"the worker on {host} cannot see {run.instance_file}; all must share that folder"
        return JobResult(run.folder, error=InputError(fault))
    with suppress(InputError):  # which the run itself reports
        variant = algorithm_spec(run.algorithm).variant_of(read_instance(run.instance_file))
        with held(run.instance_file.with_name(f".compiling-on-{host}")):
            load_kernels(run.algorithm, variant)
    stop, ended = StopRequest(), threading.Event()
    _stop_when_cancelled(stop, ended)
    try:
        return do_job(run, stop, LOCK_PATIENCE)
    finally:
        ended.set()


def _stop_when_cancelled(stop: StopRequest, ended: threading.Event) -> None:
    """Dask cannot interrupt a task, so ours looks for itself whether anyone still wants it."""
    import distributed

    worker: Any = distributed.get_worker()
    task = worker.state.tasks.get(worker.get_current_task())

    def watch() -> None:
        while not ended.wait(0.1):
            if task.state == "cancelled" or worker.status.name in ("closing", "closed"):
                stop.request()

    threading.Thread(target=watch, daemon=True).start()
