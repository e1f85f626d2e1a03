"""numba's compiler with less to do, which shortens the first wait.

A feature that is None in an argument's type is not compiled at all. So `if problem.has.trips:`
costs nothing in a problem whose `has.trips` is None, and tests a flag in any other.
"""

from collections.abc import Iterator
from importlib import import_module
from typing import Any

import numba.core.compiler_machinery
import numba.core.ir_utils
import numba.core.typed_passes
import numba.core.untyped_passes

from lrp_aaa.jit.internals import available
from lrp_aaa.jit.linking import CalleeLibrary, KernelLibrary

_core: Any = numba.core
# Passes for what kernels do without: closures, `with`, expressions of arrays, and literal loops.
_NEEDLESS = {
    *("with_lifting", "inline_closure_likes", "make_function_op_code_to_jit_function"),
    *("nopython_rewrites", "find_literally", "literal_unroll", "LiteralPropagation"),
}


@_core.compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class _AbsentFeatures(_core.compiler_machinery.FunctionPass):  # type: ignore[misc]
    """Turn each absent `x.has.feature` into False, for numba's pruning of dead branches."""

    _name = "lrp_aaa_absent_features"

    def __init__(self) -> None:
        _core.compiler_machinery.FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        absent = {name for argument in state.args for name in _absent(argument)}
        blocks = state.func_ir.blocks
        lines = [line for block in blocks.values() for line in block.find_insts(_core.ir.Assign)]
        reads = [line for line in lines if getattr(line.value, "op", None) == "getattr"]
        features = {line.target.name for line in reads if line.value.attr == "has"}
        for line in reads:
            if line.value.value.name in features and line.value.attr in absent:
                line.value = _core.ir.Const(False, line.loc)
        state.func_ir._definitions = _core.ir_utils.build_definitions(blocks)
        return True


def _absent(argument: Any) -> Iterator[str]:
    features = _fields(getattr(argument, "target", argument)).get("has")
    return (name for name, kind in _fields(features).items() if kind == numba.types.none)


def _fields(kind: Any) -> dict[str, Any]:
    named = isinstance(kind, numba.types.BaseNamedTuple)
    return dict(zip(kind.fields, kind, strict=True)) if named else {}


@_core.compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _ForwardIndices(getattr(_core.typed_passes, "NativeLowering", object)):  # type: ignore[misc]
    """Lower without the test, at each index, of whether it counts from the end."""

    _name = "lrp_aaa_forward_indices"

    def run_pass(self, state: Any) -> Any:
        def cast(context: Any, builder: Any, kind: Any, index: Any, size: Any) -> Any:
            return context.cast(builder, index, kind, numba.types.intp)

        arrays: Any = import_module("numba.np.arrayobj")
        theirs, arrays.fix_integer_index = arrays.fix_integer_index, cast
        try:  # under numba's lock, so that no other function is lowered meanwhile
            return super().run_pass(state)
        finally:
            arrays.fix_integer_index = theirs


class KernelCompiler(_core.compiler.CompilerBase):  # type: ignore[misc]
    """numba's own pipeline, without absent features."""

    library_class: Any = KernelLibrary

    def __init__(self, typing: Any, target: Any, library: Any, *others: Any) -> None:
        if available("linked callees"):
            library = self.library_class(target.codegen(), "kernel")
            library.enable_object_caching()
        super().__init__(typing, target, library, *others)

    def define_pipelines(self) -> list[Any]:
        passes = _core.compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        if available("forward indices"):
            own = {_core.typed_passes.NativeLowering: _ForwardIndices}
            passes.passes = [(own.get(step, step), about) for step, about in passes.passes]
        if available("pruned features"):
            for earlier in _core.untyped_passes.IRProcessing, _core.untyped_passes.InlineInlinables:
                passes.add_pass_after(_AbsentFeatures, earlier)
            passes.passes = [step for step in passes.passes if step[0].name() not in _NEEDLESS]
        passes.finalize()
        return [passes]


class CalleeCompiler(KernelCompiler):
    """The same, into a library that is only ever linked into others."""

    library_class = CalleeLibrary
