"""What a result folder holds, and the lock that gives it one writer."""

import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from lrp_aaa.problem.errors import InputError
from lrp_aaa.store.atomic import remove_leftovers

FORMAT_VERSION = 2

RUN_FILE = "run.h5"
CHECKPOINTS = "checkpoints"
STATUS_FILE = "status.json"
CAMPAIGN_FILE = "campaign.json"
EXPLORATION_FILE = "exploration.json"
CAMPAIGN_INSTANCES = "campaign-instances"
CAMPAIGN_LOG = "campaign.log"
RESULTS_FILE = "results.csv"
ANSWERS_FILE = "answers.json"
EXPLORATION_PAGE = "explore.html"
EXPLORATION_WORKBOOK = "explore.xlsx"
LOCK_FILE = ".lock"

_RESULTS = {
    CAMPAIGN_FILE: "a campaign",
    RUN_FILE: "a single run",
    EXPLORATION_FILE: "an exploration",
}
_LOCK_WAIT = 0.3  # seconds; far longer than `has_writer` holds a lock


class Unreadable(InputError):
    """A file is damaged, or is not ours."""


class Busy(InputError):
    """Another process is writing to the folder."""


def require_format(path: Path, header: Mapping[str, object], kind: str) -> None:
    """Refuse a file whose header is not that of a `kind` that this version understands."""
    version = header.get("format_version")
    if header.get("format") != f"lrp-aaa {kind}" or not isinstance(version, int):
        raise Unreadable(f"{path} is not an lrp-aaa {kind} file; it is left untouched")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version}, newer than the version {FORMAT_VERSION} that "
            "this lrp-aaa reads; it is left untouched. Upgrade lrp-aaa to use it"
        )


def format_header(kind: str) -> dict[str, object]:
    """Return what `require_format` looks for."""
    return {"format": f"lrp-aaa {kind}", "format_version": FORMAT_VERSION}


def is_exploration(folder: Path) -> bool:
    """Say whether `explore` made the folder."""
    return (folder / EXPLORATION_FILE).exists()


def is_campaign(folder: Path) -> bool:
    """Tell a campaign's folder from a run's, refusing one that is neither."""
    if (folder / CAMPAIGN_FILE).exists():
        return True
    if (folder / RUN_FILE).exists():
        return False
    if is_exploration(folder):
        raise InputError(
            f"{folder} holds an exploration; open its {EXPLORATION_PAGE}, or see `lrp-aaa status`"
        )
    if not folder.is_dir():
        raise InputError(f"{folder} {'is not a folder' if folder.exists() else 'does not exist'}")
    if (folder / LOCK_FILE).exists():
        raise InputError(
            f"{folder} has nothing stored yet; if its command has ended, give that command again"
        )
    raise InputError(f"{folder} holds no results: it has no {RUN_FILE} or {CAMPAIGN_FILE}")


def require_vacant(folder: Path, patterns: tuple[str, ...]) -> None:
    """Refuse to start in a folder where a file of these patterns would be overwritten."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, but results need a folder")
    for name, what in _RESULTS.items():
        if (folder / name).exists():
            raise InputError(f"{folder} already holds {what}; choose another folder")
    for pattern in patterns:
        for path in folder.glob(pattern):
            raise InputError(f"{path} is in the way and is left untouched; choose another folder")


@contextmanager
def locked(
    folder: Path, patience: float = _LOCK_WAIT, between: Callable[[], None] = lambda: None
) -> Iterator[None]:
    """Make the folder and be its only writer. The system frees the lock of a killed process.

    While another has the lock, wait up to `patience` seconds; `between` may raise, to give up.
    """
    from filelock import FileLock, Timeout

    lock, deadline = FileLock(folder / LOCK_FILE, timeout=_LOCK_WAIT), time.monotonic() + patience
    try:
        folder.mkdir(parents=True, exist_ok=True)
        while not lock.is_locked:
            try:
                lock.acquire()
            except Timeout:
                between()
                if time.monotonic() >= deadline:
                    raise Busy(f"{folder} is in use: another lrp-aaa is writing to it") from None
    except (PermissionError, NotADirectoryError, FileExistsError) as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    try:
        remove_leftovers(folder)
        yield
    finally:
        lock.release()


def has_writer(folder: Path) -> bool:
    """Say whether a process holds the folder's lock. Others who only look do not count."""
    if not (folder / LOCK_FILE).exists():
        return False
    try:
        _look_at_lock(folder / LOCK_FILE)
    except (BlockingIOError, TimeoutError):
        return True
    except OSError:
        return False
    return False


def _look_at_lock(path: Path) -> None:
    """Take the lock for a moment, in a way that only a writer prevents."""
    if sys.platform == "win32":  # it has no shared locks, so outwait any other reader
        from filelock import FileLock

        with FileLock(path).acquire(timeout=0.05, poll_interval=0.005):
            return
    import fcntl

    with path.open("rb") as file:
        fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
