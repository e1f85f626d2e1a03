"""A lock between processes that excludes others while its holder lives, and no longer.

The system's own lock does that. Some file systems have none, such as Lustre without `flock` and
some FUSE mounts. There filelock would fall back to a marker file, which stays for ever if its
holder is killed on another machine. We take a lease instead, which its holder renews every second.
A lease from this machine lasts exactly as long as its process, and one from another until it has
gone unrenewed for `LEASE_SECONDS`.
"""

from __future__ import annotations

import errno
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # `status` does without it
    from filelock import BaseFileLock, SoftFileLease

LEASE_SECONDS = 30.0
_ATTEMPT_SECONDS = 0.3  # far longer than `is_held` holds a lock
# Not ENOLCK, which NFS may give one machine while another has the lock.
_NO_LOCKS = (errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP)


@contextmanager
def held(path: Path, waiting: Callable[[bool], None] = lambda _: None) -> Iterator[None]:
    """Wait for a lock, and hold it.

    `waiting` is told now and then whether the holder is known to be alive. It may raise.
    """
    from filelock import FileLock

    lock: BaseFileLock = FileLock(path, fallback_to_soft=False)
    try:
        while not _attempt(lock):
            waiting(True)
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
        lock = _acquire_lease(path, waiting)
    try:
        yield
    finally:
        lock.release()


def is_held(path: Path) -> bool:
    """Say whether a process holds the lock. Others who only look do not count."""
    try:
        _look(path)
    except (BlockingIOError, TimeoutError):
        return True
    except OSError:
        return time.time() - _renewed(path) < LEASE_SECONDS
    return False


def _acquire_lease(path: Path, waiting: Callable[[bool], None]) -> SoftFileLease:
    lease, renewed, since = _lease(path), _renewed(path), time.monotonic()
    while not _attempt(lease):
        owner, before, renewed = lease.owner, renewed, _renewed(path)
        is_alive = renewed != before or (owner is not None and owner.hostname == _own_host())
        waiting(is_alive)
        if is_alive:  # count anew, or a process that is only suspended would lose its lease
            lease, since = _lease(path), time.monotonic()
        elif time.monotonic() - since > 2 * LEASE_SECONDS:
            lease.force_break()  # filelock never takes over an empty file, as a power cut leaves
    return lease


def _attempt(lock: BaseFileLock) -> bool:
    with suppress(TimeoutError):
        lock.acquire(timeout=_ATTEMPT_SECONDS)
    return lock.is_locked


def _lease(path: Path) -> SoftFileLease:
    from filelock import SoftFileLease

    return SoftFileLease(f"{path}.lease", lease_duration=LEASE_SECONDS, heartbeat_interval=1)


def _renewed(path: Path) -> float:
    """Return when a lock's lease was last renewed; 0 if there is none."""
    try:
        with Path(f"{path}.lease").open("rb") as file:  # opening makes NFS ask its server
            return os.fstat(file.fileno()).st_mtime
    except OSError:
        return 0.0


@cache
def _own_host() -> str | None:
    """Return what filelock calls this machine, which tells containers of one name apart."""
    with TemporaryDirectory() as folder, _lease(Path(folder, "own")) as lease:
        return lease.owner.hostname if lease.owner else None


def _look(path: Path) -> None:
    """Take the lock for a moment, in a way that only its holder prevents."""
    with path.open("rb") as file:
        if sys.platform == "win32":  # it has no shared locks, so outwait any other reader
            from filelock import FileLock

            with FileLock(path).acquire(timeout=0.05, poll_interval=0.005):
                return
        import fcntl

        fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
