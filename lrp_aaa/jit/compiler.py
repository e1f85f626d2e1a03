"""How kernels are compiled, and where the result is cached.

Kernels work in their caller's buffers and never allocate, so they are compiled without numba's
reference counting, which would otherwise cost more than the work in a hot loop.
"""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

from lrp_aaa.jit.callees import CalleeCompiler
from lrp_aaa.jit.kernel_cache import KernelFiles

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_SHARED_SOURCES = ("buffers.py", "streams.py")
_config: Any = numba.config
_njit: Any = numba.njit


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the result on disk."""
    folder = _cache_folder(_algorithm_folder(Path(function.__code__.co_filename)))
    # numba reads the setting as it decorates; other libraries' functions keep their own.
    theirs, _config.CACHE_DIR = _config.CACHE_DIR, str(folder or "")
    try:
        dispatcher = _njit(cache=folder is not None, nogil=True, **_OPTIONS)(function)
    finally:
        _config.CACHE_DIR = theirs
    store: Any = getattr(dispatcher, "_cache", None)
    if folder and hasattr(store, "_cache_file"):
        store._cache_file = KernelFiles(folder, f"{function.__module__}.{function.__qualname__}")
    _load_lightly(store)
    return cast(Function, dispatcher)


def inner(function: Function) -> Function:
    """Compile a function that only kernels may call."""
    return cast(Function, _callee(function))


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
    dispatcher = _njit(**_OPTIONS, **options)(function)
    resolve, types = dispatcher.get_call_template, numba.types

    def resolve_widened(arguments: Any, keywords: Any) -> Any:
        widened = [types.int64 if isinstance(a, types.Integer) else a for a in arguments]
        return resolve(tuple(widened), keywords)

    dispatcher.get_call_template = resolve_widened
    return dispatcher


def _load_lightly(store: Any) -> None:
    """Keep numba from importing its whole compiler, and scipy, just to load a cached kernel.

    That takes a second, and kernels need none of it. Other internals are left to their own way.
    """

    def load_overload(signature: Any, context: Any) -> Any:
        with store._guard_against_spurious_io_errors():
            return store._load_overload(signature, context)

    if hasattr(store, "_load_overload") and hasattr(store, "_guard_against_spurious_io_errors"):
        store.load_overload = load_overload


def _algorithm_folder(source: Path) -> Path:
    """Return the folder that holds all of a kernel's callees, apart from the shared ones."""
    shared = Path(__file__).parents[1] / "algae"
    return next((folder for folder in source.parents if folder.parent == shared), source.parent)


@cache
def _cache_folder(package: Path) -> Path | None:
    """Return a writable folder named after the sources, or None if there is none.

    numba notices a change to a kernel's own file only, not to its callees' files.
    """
    tools = f"{numba.__version__} {sys.implementation.cache_tag} {_config.BOUNDSCHECK}"
    digest = hashlib.sha256(tools.encode())
    shared = Path(__file__).parents[1] / "algae"
    own = () if package == shared else sorted(package.rglob("*.py"))
    for source in (
        *own,
        *(shared / name for name in _SHARED_SOURCES),
        *sorted(Path(__file__).parent.glob("*.py")),
    ):
        digest.update(source.read_bytes())
    for root in _cache_roots():
        folder = root / f"{package.name}-{digest.hexdigest()[:16]}"
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            # The cache holds code, so it must not lie in another user's folder.
            if hasattr(os, "getuid") and root.lstat().st_uid != os.getuid():
                continue
            folder.mkdir(exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def _cache_roots() -> Iterator[Path]:
    if _config.CACHE_DIR:
        yield Path(_config.CACHE_DIR) / "lrp-aaa"
    yield platformdirs.user_cache_path("lrp-aaa") / "kernels"
    user = os.getuid() if hasattr(os, "getuid") else "user"
    try:
        yield Path(tempfile.gettempdir()) / f"lrp-aaa-kernels-{user}"
    except FileNotFoundError:  # no temporary folder is writable either
        return
