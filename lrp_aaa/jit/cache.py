"""Compiled kernels on disk: a folder for each digest, and a file for each signature and processor.

numba's own cache numbers a kernel's files in one index. Two processes that compile at once, for
different processors or signatures, can take the same number, and then load each other's code.
"""

import hashlib
import os
import pickle
import secrets
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import platformdirs

from lrp_aaa.jit.digest import digest_of
from lrp_aaa.jit.internals import available

_CHECKSUM_BYTES = 32
_numba: Any = numba


def cached(function: Callable[..., Any], **options: object) -> Any:
    """Return numba's dispatcher for a function, with a cache if any folder is writable."""
    folder, settings = _folder(f"{function.__name__}-{digest_of(function)}"), _numba.config
    # numba reads the setting as it decorates; other libraries' functions keep their own.
    theirs, settings.CACHE_DIR = settings.CACHE_DIR, str(folder or "")
    try:
        dispatcher = _numba.njit(cache=folder is not None, **options)(function)
    finally:
        settings.CACHE_DIR = theirs
    store = getattr(dispatcher, "_cache", None)
    if folder and hasattr(store, "_cache_file") and available("cache files"):
        _take_over(store, folder)
    return dispatcher


def _take_over(store: Any, folder: Path) -> None:
    # numba's own would import its whole compiler, and scipy, which takes a second.
    def load_overload(signature: Any, context: Any) -> Any:
        with store._guard_against_spurious_io_errors():
            return store._load_overload(signature, context)

    store._cache_file, store.load_overload = _KernelFiles(folder), load_overload


def _folder(name: str) -> Path | None:
    for root in _roots():
        with suppress(OSError):
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            # The cache holds code, so it must not lie in another user's folder.
            if not hasattr(os, "getuid") or root.lstat().st_uid == os.getuid():
                (root / name).mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=root / name).close()
                return root / name
    return None


def _roots() -> Iterator[Path]:
    if _numba.config.CACHE_DIR:
        yield Path(_numba.config.CACHE_DIR) / "lrp-aaa"
    yield platformdirs.user_cache_path("lrp-aaa") / "kernels"
    user = os.getuid() if hasattr(os, "getuid") else "user"
    with suppress(FileNotFoundError):  # no temporary folder is writable either
        yield Path(tempfile.gettempdir()) / f"lrp-aaa-kernels-{user}"


class _KernelFiles:
    """Takes the place of numba's `IndexDataCacheFile`.

    A key is numba's: the argument types, the processor with its features, and the function's code.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def load(self, key: tuple[Any, ...]) -> Any:
        """Return the compiled kernel, or None if its file is missing or damaged."""
        try:
            stored = self._path(key).read_bytes()
        except OSError:
            return None
        checksum, body = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if hashlib.sha256(body).digest() != checksum:
            return None
        stored_key, compiled = pickle.loads(body)
        return compiled if stored_key == key else None

    def save(self, key: tuple[Any, ...], compiled: Any) -> None:
        """Keep the compiled kernel if there is room; it can always be compiled again."""
        body = _numba.core.serialize.dumps((key, compiled))
        temporary = self._folder / f"{secrets.token_hex(8)}.tmp"
        with suppress(OSError):
            try:
                temporary.write_bytes(hashlib.sha256(body).digest() + body)
                temporary.replace(self._path(key))
            finally:
                temporary.unlink(missing_ok=True)

    def flush(self) -> None:
        """Do nothing: a change to the sources changes the folder."""

    def _path(self, key: tuple[Any, ...]) -> Path:
        types, *rest = key
        digest = hashlib.sha256(repr([*map(str, types), *rest]).encode())
        return self._folder / f"{digest.hexdigest()[:32]}.nbc"
