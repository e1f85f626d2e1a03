"""The batches of iterations that follow `run.h5` until they are merged into it."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from lrp_aaa.store.folder import CHECKPOINTS


@dataclass(frozen=True, order=True)
class Checkpoint:
    """A file that holds the iterations from `first` to `last`, and the state after them."""

    first: int
    last: int
    path: Path

    @classmethod
    def of(cls, folder: Path, first: int, last: int) -> Self:
        """Name a run's checkpoint."""
        return cls(first, last, folder / CHECKPOINTS / f"{first:09}-{last:09}.h5")


def list_checkpoints(folder: Path) -> list[Checkpoint]:
    """Return a run's checkpoints, oldest first."""
    try:
        paths = list((folder / CHECKPOINTS).iterdir())
    except FileNotFoundError:
        return []
    names = ((re.fullmatch(r"([0-9]+)-([0-9]+)\.h5", path.name), path) for path in paths)
    return sorted(Checkpoint(int(name[1]), int(name[2]), path) for name, path in names if name)


def chain(checkpoints: list[Checkpoint], merged: int) -> list[Checkpoint]:
    """Return those that carry on from iteration `merged` without a gap."""
    linked: list[Checkpoint] = []
    for checkpoint in checkpoints:
        if checkpoint.first == (linked[-1].last if linked else merged) + 1:
            linked.append(checkpoint)
    return linked
