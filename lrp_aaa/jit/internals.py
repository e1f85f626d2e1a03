"""What we use of numba beyond its documented interface. Each only saves time.

Where one is missing, kernels compile and run all the same, in numba's own way. After testing a
newer numba, raise the cap in setup.cfg.
"""

from pkgutil import resolve_name

INTERNALS = {
    # Else numba's own cache serves, in the same folders.
    "cache files": (
        "numba.core.caching:FunctionCache._load_overload",
        "numba.core.caching:FunctionCache._guard_against_spurious_io_errors",
        "numba.core.caching:IndexDataCacheFile",
        "numba.core.serialize:dumps",
    ),
    # Else every callee becomes machine code of its own too.
    "linked callees": (
        "numba.core.codegen:JITCodeLibrary._optimize_functions",
        "numba.core.codegen:JITCodeLibrary._optimize_final_module",
        "numba.core.codegen:JITCodeLibrary._ensure_finalized",
        "numba.core.codegen:JITCodeLibrary.codegen",
        "numba.core.codegen:JITCPUCodegen._pass_builder",
        "llvmlite.binding:create_pass_builder",
    ),
    # Else a callee is compiled for each width and each constant of its whole numbers.
    "widened arguments": ("numba.core.dispatcher:Dispatcher.get_call_template",),
    # Else each signed index is tested for counting from the end, which no kernel does.
    "forward indices": (
        "numba.core.typed_passes:NativeLowering",
        "numba.np.arrayobj:fix_integer_index",
    ),
    # Else the code of unused features is compiled, and then optimised away.
    "pruned features": (
        "numba.core.untyped_passes:IRProcessing",
        "numba.core.untyped_passes:InlineInlinables",
        "numba.core.ir_utils:build_definitions",
    ),
}


def available(use: str) -> bool:
    """Say whether this numba has all the internals of one of the uses above."""
    try:
        return all(resolve_name(name) for name in INTERNALS[use])
    except (ImportError, AttributeError):
        return False
