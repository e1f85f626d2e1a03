"""Turn signals into a flag, so that work stops between iterations and never inside a write."""

import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Self

from lrp_aaa.runner.errors import Stopped

STOP_SIGNALS = tuple(
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
)


class StopRequest:
    """A request to stop. `signal` is 0 until one is made."""

    def __init__(self) -> None:
        self.signal = 0

    def request(self, number: int = signal.SIGTERM, frame: object = None) -> None:
        """Ask for the stop; the first signal is the one that is reported."""
        self.signal = self.signal or int(number)

    def check(self) -> None:
        """Raise Stopped if a stop was asked for."""
        if self.signal:
            raise Stopped(self.signal)

    @classmethod
    @contextmanager
    def on_signals(cls, numbers: Iterable[int] = STOP_SIGNALS) -> Iterator[Self]:
        """Give a stop that these signals request. Only the main thread receives any."""
        stop = cls()
        main = threading.current_thread() is threading.main_thread()
        heeded = [number for number in numbers if main and not _is_nohup(number)]
        handlers = {number: signal.signal(number, stop.request) for number in heeded}
        try:
            yield stop
        finally:
            for number, handler in handlers.items():
                # Signals often come in pairs, and the second must not cut the last message short.
                if not (stop.signal and len(heeded) > 1):
                    signal.signal(number, signal.SIG_DFL if handler is None else handler)


def _is_nohup(number: int) -> bool:
    return number == getattr(signal, "SIGHUP", 0) and signal.getsignal(number) is signal.SIG_IGN
