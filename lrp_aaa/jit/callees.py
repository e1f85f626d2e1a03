"""Compile a function that only kernels call no further than to LLVM's intermediate code.

numba optimises every function together with all that it calls, and makes machine code of it. For
a callee that is wasted, since each kernel does the same again, and it is most of the time.
"""

from types import SimpleNamespace
from typing import Any

from numba.core import codegen, compiler

_STEPS = ("_optimize_final_module", "_finalize_final_module", "_ensure_finalized", "codegen")


class _LinkedOnly(codegen.JITCodeLibrary):
    codegen: Any = SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class CalleeCompiler(compiler.Compiler):
    """numba's own pipeline, with another library where its internals are as expected."""

    def __init__(self, typing: Any, target: Any, library: Any, *others: Any) -> None:
        if all(hasattr(codegen.JITCodeLibrary, step) for step in _STEPS):
            library = _LinkedOnly(target.codegen(), "callee")  # type: ignore[no-untyped-call]
        super().__init__(typing, target, library, *others)  # type: ignore[no-untyped-call]
