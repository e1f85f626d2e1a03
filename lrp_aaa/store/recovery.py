"""Put a run's folder in order after its writer was killed, or a file was damaged."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

from lrp_aaa.store.atomic import remove_leftovers
from lrp_aaa.store.checkpoints import Checkpoint, following, gaps, list_checkpoints
from lrp_aaa.store.datasets import datasets_of
from lrp_aaa.store.folder import CHECKPOINTS, RUN_FILE, Unreadable
from lrp_aaa.store.hdf5 import get_arrays, reading
from lrp_aaa.store.head import Head


def recover(folder: Path, warn: Callable[[str], None]) -> None:
    """Keep every sound checkpoint that follows `run.h5`, and set the rest aside. Needs the lock.

    Each holds the whole state, so a damaged one costs only the history of its own iterations.
    """
    with reading(folder / RUN_FILE, "run") as file:
        merged = int(file.attrs["last_iteration"])
    listed = list_checkpoints(folder)
    sound = [one for one in listed if one.last > merged and _is_sound(one)]
    kept = following(sound, merged)
    reached = kept[-1].last if kept else merged
    # Nothing is changed until all is read, since a newer format must be left as it is.
    remove_leftovers(folder / CHECKPOINTS)
    for checkpoint in listed:
        if checkpoint.last <= merged:
            checkpoint.path.unlink()
        elif checkpoint not in kept:
            fault = "does not follow the others" if checkpoint in sound else "is damaged"
            warn(
                f"the checkpoint {checkpoint.path} {fault}; it is set aside as "
                f"{_set_aside(checkpoint.path).name}, and the run goes on from iteration {reached}"
            )
    for first, last in gaps(kept, merged):
        warn(f"{folder} has lost the populations of iterations {first} to {last}, and no others")


def _is_sound(checkpoint: Checkpoint) -> bool:
    """Read everything, which makes HDF5 test its checksums."""
    try:
        with reading(checkpoint.path, "checkpoint") as file:
            for dataset in datasets_of(file).values():
                dataset[...]
            get_arrays(file["state"])
            return Head.read(file, "").last_iteration == checkpoint.last
    except Unreadable:
        return False


def _set_aside(path: Path) -> Path:
    names = (path.with_suffix(f".damaged{number or ''}") for number in count())
    return path.rename(next(name for name in names if not name.exists()))
