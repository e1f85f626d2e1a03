"""Put a run's folder in order after its writer was killed, or a file was damaged."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

from lrp_aaa.store.atomic import remove_leftovers
from lrp_aaa.store.checkpoints import Checkpoint, list_checkpoints
from lrp_aaa.store.folder import CHECKPOINTS, RUN_FILE, Unreadable
from lrp_aaa.store.hdf5 import get_arrays, get_json, reading
from lrp_aaa.store.tables import tables_of


def recover(folder: Path, warn: Callable[[str], None]) -> None:
    """Keep the sound checkpoints that follow `run.h5`, and set the rest aside. Needs the lock."""
    with reading(folder / RUN_FILE, "run") as file:
        merged = reached = int(file.attrs["last_iteration"])
    spent, unusable = [], []
    for checkpoint in list_checkpoints(folder):
        if checkpoint.last <= merged:
            spent.append(checkpoint)
        elif not _is_sound(checkpoint):
            unusable.append((checkpoint, "is damaged"))
        elif checkpoint.first != reached + 1:
            unusable.append((checkpoint, "follows one that is damaged or missing"))
        else:
            reached = checkpoint.last
    # Nothing is changed until all is read, since a newer format must be left as it is.
    remove_leftovers(folder / CHECKPOINTS)
    for checkpoint in spent:
        checkpoint.path.unlink()
    for checkpoint, fault in unusable:
        aside = _set_aside(checkpoint.path)
        warn(
            f"the checkpoint {checkpoint.path} {fault}; it is set aside as {aside.name}, "
            f"and the run goes on from iteration {reached}"
        )


def _is_sound(checkpoint: Checkpoint) -> bool:
    """Read everything, which makes HDF5 test its checksums."""
    try:
        with reading(checkpoint.path, "checkpoint") as file:
            for dataset in tables_of(file).values():
                dataset[...]
            get_arrays(file["state"])
            get_json(file, "standing")
            return bool(file.attrs["last_iteration"] == checkpoint.last)
    except Unreadable:
        return False


def _set_aside(path: Path) -> Path:
    names = (path.with_suffix(f".damaged{number or ''}") for number in count())
    return path.rename(next(name for name in names if not name.exists()))
