"""A digest of all that is compiled into a kernel, wherever it is written.

numba notices a change to a kernel's own file only. This follows the names that the kernel uses,
through every callee, down to the constants. It reads the code that is loaded and not its files, so
an edit during a run cannot file old code under a new digest.
"""

import hashlib
import sys
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np


def digest_of(function: Callable[..., Any]) -> str:
    """Return a digest that changes whenever the compiled function could."""
    settings: Any = numba.config
    tools = numba.__version__, sys.implementation.cache_tag, settings.BOUNDSCHECK, _own_sources()
    return hashlib.sha256(repr([tools, *_parts(function, set())]).encode()).hexdigest()[:16]


@cache
def _own_sources() -> list[bytes]:
    return [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]


def _parts(value: Any, seen: set[object]) -> Iterator[object]:
    if isinstance(value, FunctionType):
        yield value.__qualname__
        if value not in seen:
            seen.add(value)
            yield from _function_parts(value, seen)
    elif hasattr(value, "py_func"):
        yield sorted(value.targetoptions.items())
        yield from _parts(value.py_func, seen)
    elif isinstance(value, type) and hasattr(value, "_fields"):
        yield value._fields  # which numba's key for a named tuple lacks
        yield from _parts((*value.__annotations__.values(),), seen)
    elif isinstance(value, tuple):
        yield getattr(value, "_fields", len(value))
        for item in value:
            yield from _parts(item, seen)
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, value.tobytes()
    elif isinstance(value, int | float | str | bytes | np.generic | np.dtype | None):
        yield value
    else:  # a library's own, whose repr may hold an address
        yield getattr(value, "__name__", type(value).__name__)


def _function_parts(function: FunctionType, seen: set[object]) -> Iterator[object]:
    used = [*function.__annotations__.values(), function.__defaults__]
    used += [cell.cell_contents for cell in function.__closure__ or ()]
    for code in _codes(function.__code__):
        yield code.co_code, code.co_names
        used += [constant for constant in code.co_consts if constant is not function.__doc__]
        scopes = [function.__globals__]
        for scope in scopes:  # which grows by the modules that are named
            for value in (scope[name] for name in code.co_names if name in scope):
                used.append(value)
                if isinstance(value, ModuleType) and not any(vars(value) is s for s in scopes):
                    scopes.append(vars(value))
    yield from _parts(tuple(used), seen)


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)
