"""How work reports to a Python caller: Python warnings, optional progress, and Ctrl-C."""

import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType

from lrp_aaa.problem.errors import InputError
from lrp_aaa.runner.errors import Stopped
from lrp_aaa.runner.observer import Observer
from lrp_aaa.runner.stopping import StopRequest


def warn(message: str, category: type[Warning] = RuntimeWarning) -> None:
    """Raise a Python warning that points at the caller's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith(("lrp_aaa.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


class WarningObserver(Observer):
    """Raise each fault that the work survives as a RuntimeWarning, and show nothing."""

    def warn(self, message: str) -> None:
        warn(message)


@contextmanager
def observed(progress: bool) -> Iterator[tuple[StopRequest, Observer]]:
    """Give a stop and an observer. Ctrl-C raises KeyboardInterrupt once the work is saved."""
    if isinstance(progress, str):
        raise InputError(f"progress is True or False, not {progress!r}")
    try:
        with StopRequest.on_signals([signal.SIGINT]) as stop, ExitStack() as stack:
            yield stop, _progress_printer(stack) if progress else WarningObserver()
        stop.check()
    except Stopped:
        raise KeyboardInterrupt from None


def _progress_printer(stack: ExitStack) -> Observer:
    from lrp_aaa.displays.console import ProgressStyle
    from lrp_aaa.displays.progress import ProgressPrinter

    class Printer(WarningObserver, ProgressPrinter):
        """The commands' progress, with Python's warnings."""

    printer = Printer(ProgressStyle.auto)
    stack.callback(printer.close)
    return printer
