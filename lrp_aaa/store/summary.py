"""How far a run is, in a small file that displays and `status` can read at any moment."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Literal

from lrp_aaa.store.atomic import write_atomically
from lrp_aaa.store.folder import STATUS_FILE
from lrp_aaa.store.lock import has_writer

RunStatus = Literal["done", "infeasible", "running", "stopped", "waiting", "failed"]


@dataclass(frozen=True)
class RunSummary:
    """A run's state in a few numbers. `cost` is None until a feasible plan is found.

    `version` is the lrp-aaa that searched; after an upgrade, such as "1.0.0 then 1.1.0".
    """

    status: RunStatus = "waiting"
    cost: float | None = None
    iterations: int = 0
    evaluations: int = 0
    seconds: float = 0.0
    seconds_to_best: float | None = None
    converged: bool = False
    depots: int | None = None
    routes: int | None = None
    error: str | None = None
    version: str | None = None

    @property
    def finished(self) -> bool:
        """Whether the search has reached its end, with or without a feasible plan."""
        return self.status in ("done", "infeasible")


def write_summary(folder: Path, summary: RunSummary) -> None:
    """Note the summary. It is only a summary of the store, so it need not survive a power cut."""
    write_atomically(folder / STATUS_FILE, json.dumps(asdict(summary)).encode(), durable=False)


def noted_summary(folder: Path) -> RunSummary:
    """Return what the run's writer last noted."""
    try:
        noted = json.loads((folder / STATUS_FILE).read_bytes())
        summary = RunSummary(**noted)
    except (OSError, ValueError, TypeError):
        return RunSummary()
    unversioned = "version" not in noted and summary.evaluations
    return replace(summary, version="1.0.0") if unversioned else summary  # it alone noted none


def has_foreign_status(folder: Path) -> bool:
    """Say whether `status.json` is another program's. A power cut may leave ours empty."""
    path = folder / STATUS_FILE
    written = path.exists() and (path.is_dir() or bool(path.read_bytes().strip(b"\0")))
    return written and noted_summary(folder) == RunSummary()  # we never note a blank summary


def read_summary(folder: Path) -> RunSummary:
    """Return the summary, allowing for a writer that was killed."""
    summary = noted_summary(folder)
    if summary.status != "running" or has_writer(folder):
        return summary
    summary = noted_summary(folder)  # it may have ended just now
    return replace(summary, status="stopped") if summary.status == "running" else summary
