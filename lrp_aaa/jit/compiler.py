"""The decorators that compile a function.

Kernels work in their caller's buffers and never allocate, so they are compiled without numba's
reference counting, which would otherwise cost more than the work in a hot loop. They never count an
index from the end either; NUMBA_BOUNDSCHECK=1 catches one that does.
"""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any, TypeVar, cast

import numba

from lrp_aaa.jit.cache import cached
from lrp_aaa.jit.internals import available
from lrp_aaa.jit.interpreted import interpreted
from lrp_aaa.jit.pipeline import CalleeCompiler, KernelCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_numba: Any = numba
IS_COMPILING = not _numba.config.DISABLE_JIT


class Kernel:
    """It is set up at its first call, when all that it calls has been defined."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        update_wrapper(self, function)

    @cached_property
    def dispatcher(self) -> Any:
        """numba's own object."""
        return cached(self._function, nogil=True, pipeline_class=KernelCompiler, **_OPTIONS)

    def __call__(self, *arguments: Any) -> Any:
        return self.dispatcher(*arguments)


def kernel(function: Function) -> Function:
    """Compile a function that only Python calls, and keep the result on disk."""
    return cast(Function, Kernel(function) if IS_COMPILING else interpreted(function))


def inner(function: Function) -> Function:
    """Compile a function that only kernels may call."""
    return cast(Function, _callee(function, forceinline=False))  # else it takes its caller's


def inlined(function: Function) -> Function:
    """Compile a function that only kernels may call, into each of its callers."""
    return cast(Function, _callee(function, forceinline=True))


def spliced(function: Function) -> Function:
    """Compile a function only as a part of its one caller.

    Each function is compiled with all that it calls, so a layer above heavy ones takes seconds.
    """
    return cast(Function, _callee(function, inline="always"))


def _callee(function: Function, **options: object) -> Any:
    """Compile once, with whole numbers as int64, not once for each width and each constant."""
    options |= {"no_cpython_wrapper": True, "pipeline_class": CalleeCompiler}
    dispatcher = _numba.njit(**_OPTIONS, **options)(function)
    if IS_COMPILING and available("widened arguments"):
        resolve = dispatcher.get_call_template
        dispatcher.get_call_template = lambda given, named: resolve((*map(_widened, given),), named)
    return dispatcher


def _widened(kind: Any) -> Any:
    return _numba.int64 if isinstance(kind, _numba.types.Integer) else _numba.types.unliteral(kind)
