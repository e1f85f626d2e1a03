"""Wall time, less the time for which the process was suspended."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

_TICK = 0.2
_PAUSE = 1.2  # a longer gap between ticks means Ctrl-Z, a closed lid or a frozen machine


class Stopwatch:
    """Counts on from `seconds` while it is entered."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._is_paused = False
        self._lock = threading.Lock()
        self._ended = threading.Event()

    def __enter__(self) -> Self:
        self._wall, self._cpu = time.perf_counter(), time.process_time()
        threading.Thread(target=self._tick, daemon=True).start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._ended.set()

    def read(self) -> float:
        """Return the seconds so far."""
        with self._lock:
            now = time.perf_counter()
            gap, self._wall = now - self._wall, now
            if gap > _PAUSE:  # work that kept the ticking thread out still counts
                gap = min(gap, time.process_time() - self._cpu)
            self._seconds += 0 if self._is_paused else gap
            return self._seconds

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Leave out the time of what is done meanwhile."""
        self.read()
        self._is_paused = True
        try:
            yield
        finally:
            self.read()
            self._is_paused = False

    def _tick(self) -> None:
        while not self._ended.wait(_TICK):
            self.read()
            self._cpu = time.process_time()
