"""The lock that gives a result folder one writer."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from lrp_aaa.problem.errors import InputError
from lrp_aaa.store.atomic import remove_leftovers

LOCK_FILE = ".lock"


_LOCK_WAIT = 0.3  # seconds; far longer than `has_writer` holds a lock


class Busy(InputError):
    """Another process is writing to the folder."""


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
