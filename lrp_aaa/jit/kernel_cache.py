"""Compiled kernels on disk: one file for each kernel, signature and processor.

numba's own cache numbers a kernel's files in one index. Two processes that compile at once, for
different processors or signatures, can take the same number, and then load each other's code.
"""

import hashlib
import pickle
import secrets
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core import serialize

_CHECKSUM_BYTES = 32


class KernelFiles:
    """Takes the place of numba's `IndexDataCacheFile`.

    A key is numba's: the argument types, the processor with its features, and the function's code.
    """

    def __init__(self, folder: Path, kernel: str) -> None:
        self._folder = folder
        self._kernel = kernel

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
        dumps: Any = serialize.dumps
        body, temporary = dumps((key, compiled)), self._folder / f"{secrets.token_hex(8)}.tmp"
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
        digest = hashlib.sha256(repr([self._kernel, *map(str, types), *rest]).encode())
        return self._folder / f"{digest.hexdigest()[:32]}.nbc"
