"""The ways in which a search ends early, other than bad input."""

import errno
import signal


class RunError(RuntimeError):
    """A run failed, or found no feasible plan."""


class Stopped(BaseException):
    """A signal stopped the work, and what was finished is saved."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.signal = number

    def __str__(self) -> str:
        return f"Stopped by {signal.Signals(self.signal).name}."


def is_disk_full(error: OSError) -> bool:
    """Say whether a write failed for want of room: on the disk, in a quota or in a file."""
    return error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC))
