"""The lock that gives a result folder one writer."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from lrp_aaa.locking import held, is_held
from lrp_aaa.problem.errors import InputError
from lrp_aaa.store.atomic import remove_leftovers

LOCK_FILE = ".lock"


class Busy(InputError):
    """Another process is writing to the folder."""


@contextmanager
def locked(
    folder: Path, patience: float = 0, between: Callable[[], None] = lambda: None
) -> Iterator[None]:
    """Make the folder and be its only writer.

    While another has the lock, wait up to `patience` seconds; `between` may raise, to give up.
    """
    deadline = time.monotonic() + patience

    def waiting(is_alive: bool) -> None:
        between()
        if is_alive and time.monotonic() >= deadline:
            raise Busy(f"{folder} is in use: another lrp-aaa is writing to it")

    with ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(held(folder / LOCK_FILE, waiting))
        except (PermissionError, NotADirectoryError, FileExistsError) as error:
            raise InputError(f"cannot write to {folder}: {error.strerror}") from None
        remove_leftovers(folder)
        yield


def has_writer(folder: Path) -> bool:
    """Say whether a process holds the folder's lock."""
    return is_held(folder / LOCK_FILE)
