"""Optimise a kernel once, together with all that it calls.

numba would optimise each function with its callees, and make machine code of it, which each caller
then does again. Here a callee goes no further than LLVM's intermediate code.
"""

from types import SimpleNamespace
from typing import Any

import llvmlite.binding
import numba.core.codegen

_llvm: Any = llvmlite.binding
_Library: Any = getattr(numba.core.codegen, "JITCodeLibrary", object)


class _Unoptimised(_Library):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout


class CalleeLibrary(_Unoptimised):
    """The code of one function, which only names its callees."""

    _linking_libraries: list[Any]

    codegen: Any = SimpleNamespace(set_env=lambda name, environment: None)

    def finalize(self) -> None:
        self._finalized = True


class KernelLibrary(_Unoptimised):
    """The code of a kernel and all its callees."""

    _linking_libraries: list[Any]

    def finalize(self) -> None:
        found = list(dict.fromkeys(self._linking_libraries))
        for library in found:  # which grows by the callees' callees
            if isinstance(library, CalleeLibrary):
                found += [
                    new for new in dict.fromkeys(library._linking_libraries) if new not in found
                ]
        self._linking_libraries = found
        super().finalize()

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == _llvm.Linkage.linkonce_odr:
                function.linkage = "internal"
                if "lrp_aaa" in function.name and b"alwaysinline" not in b"".join(
                    function.attributes
                ):
                    function.add_function_attribute("noinline")  # large functions take far longer
        options = _llvm.create_pipeline_tuning_options(speed_level=2)
        options.loop_unrolling = False
        builder = _llvm.create_pass_builder(self._codegen._tm, options)
        builder.getModulePassManager().run(self._final_module, builder)
