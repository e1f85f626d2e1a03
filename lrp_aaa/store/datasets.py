"""The datasets that grow by a batch of iterations at a time."""

from collections.abc import Callable, Mapping
from typing import Any

import h5py
import numpy as np

from lrp_aaa.store.batch import COLONY_ROWS
from lrp_aaa.store.hdf5 import COMPRESSED, Array

_CHUNK_BYTES = 1 << 16  # what a reader unpacks to get at one row
_SLICE_BYTES = 1 << 23  # what a merge holds in memory
# These rows nearly repeat the one above, which shuffling their bytes would hide from deflate.
_UNSHUFFLED = (COLONY_ROWS, "iterations/fitness", "iterations/energy", "iterations/sizes")


def datasets_of(file: h5py.File) -> dict[str, h5py.Dataset]:
    """Return a file's growing datasets by name."""
    groups = [group for group in ("colonies", "iterations") if group in file]
    return {f"{group}/{name}": file[group][name] for group in groups for name in file[group]}


def append(file: h5py.File, sources: Mapping[str, Any], between: Callable[[], None]) -> None:
    """Add arrays, or another file's datasets, to the end. `between` may raise, to give up."""
    earlier_colonies = len(file["colonies/cells"]) if "colonies" in file else 0
    for name, source in sources.items():
        step = max(_SLICE_BYTES // (source.nbytes // len(source)), 1)
        for first in range(0, len(source), step):
            rows = source[first : first + step]
            _extend(file, name, rows + earlier_colonies if name == COLONY_ROWS else rows)
            between()


def fill_gap(file: h5py.File, iterations: int) -> None:
    """Repeat the last iteration in place of lost ones, so that a row's number is its iteration."""
    for name, dataset in datasets_of(file).items() if iterations else ():
        if name.startswith("iterations/"):
            last = dataset[-1:]
            step = max(_SLICE_BYTES // last.nbytes, 1)
            for done in range(0, iterations, step):
                _extend(file, name, np.repeat(last, min(step, iterations - done), axis=0))


def _extend(file: h5py.File, name: str, rows: Array) -> None:
    if name in file:
        dataset = file[name]
        # After an upgrade, colonies may have more cells or fewer. Each stage notes how many.
        widths = map(max, dataset.shape[1:], rows.shape[1:])
        dataset.resize((len(dataset) + len(rows), *widths))
        dataset[(slice(-len(rows), None), *map(slice, rows.shape[1:]))] = rows
        return
    chunk = min(max(_CHUNK_BYTES // rows[0].nbytes, 1), 2048)
    file.create_dataset(
        name,
        data=rows,
        chunks=(chunk, *rows.shape[1:]),
        maxshape=(None, None) if name == "colonies/cells" else (None, *rows.shape[1:]),
        shuffle=name not in _UNSHUFFLED,
        **COMPRESSED,
    )
