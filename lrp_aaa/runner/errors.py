"""The ways in which a search ends early, other than bad input."""

import signal


class RunError(RuntimeError):
    """A run failed, or found no feasible plan."""


class Stopped(KeyboardInterrupt):
    """A signal stopped the work, and what was finished is saved."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.signal = number

    def __str__(self) -> str:
        return f"Stopped by {signal.Signals(self.signal).name}."
