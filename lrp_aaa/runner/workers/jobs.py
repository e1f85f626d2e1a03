"""A campaign's run as a job for another process, and what the pools that take jobs offer."""

import traceback
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from pathlib import Path

from lrp_aaa.problem.errors import InputError
from lrp_aaa.runner.errors import RunError, Stopped, is_disk_full
from lrp_aaa.runner.observer import Observer
from lrp_aaa.runner.run.runner import Runner
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.store.campaign import PlannedRun
from lrp_aaa.store.hdf5 import read_instance
from lrp_aaa.store.lock import locked
from lrp_aaa.store.summary import RunSummary

_PATIENCE = 5.0  # for the lock of a worker that is still dying


@dataclass(frozen=True)
class Task(PlannedRun, ABC):
    """Work that is dispatched like a campaign's run, but is made in a way of its own."""

    @abstractmethod
    def make(self, stop: StopRequest, observer: Observer) -> RunSummary:
        """Do the work. The caller holds the folder's lock."""


@dataclass
class JobResult:
    """How a job ended: with a summary, or with an error. `details` are for the log."""

    folder: Path
    summary: RunSummary | None = None
    error: BaseException | None = None
    details: str = ""
    warnings: list[str] = field(default_factory=list)


class Pool(ABC):
    """Processes that make runs, here or on other machines."""

    @property
    @abstractmethod
    def capacity(self) -> int:
        """How many runs it makes at once."""

    @abstractmethod
    def submit(self, run: PlannedRun) -> None:
        """Begin a run."""

    @abstractmethod
    def collect(self, timeout: float) -> list[JobResult]:
        """Return the jobs that have ended, waiting a little for one."""

    def losses(self) -> list[str]:
        """Name the workers lost since the last call whose jobs the pool itself passes on."""
        return []

    @abstractmethod
    def close(self) -> None:
        """Stop every run, giving it time to save."""


class _Warnings(Observer):
    def __init__(self, result: JobResult) -> None:
        self._result = result

    def warn(self, message: str) -> None:
        self._result.warnings.append(message)


def do_job(run: PlannedRun, stop: StopRequest, patience: float = _PATIENCE) -> JobResult:
    """Make a run, or carry on with it, and turn any error into one that can be sent back.

    `patience` is the seconds to wait for the lock of the run's last worker.
    """
    result = JobResult(run.folder)
    try:
        with locked(run.folder, patience, stop.check):
            result.summary = _make(run, stop, _Warnings(result))
    except (Stopped, InputError, RunError) as error:
        result.error = error
    except Exception as error:
        result.details = traceback.format_exc()
        if isinstance(error, OSError) and is_disk_full(error):
            result.error = error
        else:
            result.error = RunError(f"{type(error).__name__}: {error}")
    return result


def _make(run: PlannedRun, stop: StopRequest, observer: Observer) -> RunSummary:
    if isinstance(run, Task):
        return run.make(stop, observer)
    runner = Runner(stop=stop, observer=observer, roads=run.roads)
    return runner.follow(read_instance(run.instance_file), run.settings, run.folder).summary
