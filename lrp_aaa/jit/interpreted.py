"""Run kernels as plain Python, under NUMBA_DISABLE_JIT=1, for a debugger or for coverage."""

from collections.abc import Callable
from typing import Any

import numpy as np


class _Record(np.void):  # type: ignore[misc]
    """A record whose fields are attributes, as in numba, even those that numpy names too."""

    def __getattribute__(self, name: str) -> Any:
        if name in super().__getattribute__("dtype").names:
            value = self[name]
            return value.item() if isinstance(value, np.integer | np.bool_) else value
        return super().__getattribute__(name)

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value


def interpreted(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a function that gives its arguments numba's manners."""

    def call(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            return function(*map(_adapted, arguments))

    return call


def _adapted(value: Any) -> Any:
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return type(value)(*map(_adapted, value))
    if isinstance(value, np.void):
        return _adapted(np.asarray(value))[()]
    if isinstance(value, np.ndarray) and value.dtype.names:
        return value.view(np.dtype((_Record, value.dtype)))
    if isinstance(value, np.ndarray) and value.dtype == np.uint32:
        return value.view(np.int32)  # numba widens before it subtracts, and numpy does not
    return value
