"""What a result folder holds."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lrp_aaa.problem.errors import InputError
from lrp_aaa.store.lock import LOCK_FILE

FORMAT_VERSION = 2

RUN_FILE = "run.h5"
CHECKPOINTS = "checkpoints"
STATUS_FILE = "status.json"
CAMPAIGN_FILE = "campaign.json"
EXPLORATION_FILE = "exploration.json"
INSTANCE_FILE = "instance.h5"
CAMPAIGN_INSTANCES = "campaign-instances"
CAMPAIGN_LOG = "campaign.log"
RESULTS_FILE = "results.csv"
PLAN_PAGE = "solution.html"
BOUND_FILE = "bound.json"
ANSWERS_FILE = "answers.json"
EXPLORATION_PAGE = "explore.html"
EXPLORATION_WORKBOOK = "explore.xlsx"

_RESULTS = {
    CAMPAIGN_FILE: "a campaign",
    RUN_FILE: "a single run",
    EXPLORATION_FILE: "an exploration",
}


class Unreadable(InputError):
    """A file is damaged, or is not ours."""


def require_format(path: Path, header: Mapping[str, object], kind: str) -> None:
    """Refuse a file whose header is not that of a `kind` that this version understands."""
    version = header.get("format_version")
    if header.get("format") != f"lrp-aaa {kind}" or not isinstance(version, int):
        raise Unreadable(f"{path} is not an lrp-aaa {kind} file; it is left untouched")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version}, newer than the version {FORMAT_VERSION} that "
            "this lrp-aaa reads; it is left untouched. Upgrade lrp-aaa to use it"
        )


@contextmanager
def reading_json(path: Path, kind: str) -> Iterator[dict[str, Any]]:
    """Give the content of a JSON file of ours. A fault in using it means that it is damaged."""
    try:
        stored = json.loads(path.read_bytes())
        require_format(path, stored, kind)
        yield stored
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError):
        raise Unreadable(
            f"{path} is damaged or is not an lrp-aaa {kind} file; it is left untouched"
        ) from None


def format_header(kind: str) -> dict[str, object]:
    """Return what `require_format` looks for."""
    return {"format": f"lrp-aaa {kind}", "format_version": FORMAT_VERSION}


def is_exploration(folder: Path) -> bool:
    """Say whether `explore` made the folder."""
    return (folder / EXPLORATION_FILE).exists()


def is_campaign(folder: Path) -> bool:
    """Tell a campaign's folder from a run's, refusing one that is neither."""
    if (folder / CAMPAIGN_FILE).exists():
        return True
    if (folder / RUN_FILE).exists():
        return False
    if is_exploration(folder):
        raise InputError(
            f"{folder} holds an exploration; open its {EXPLORATION_PAGE}, or see `lrp-aaa status`"
        )
    if not folder.is_dir():
        raise InputError(f"{folder} {'is not a folder' if folder.exists() else 'does not exist'}")
    if (folder / LOCK_FILE).exists():
        raise InputError(
            f"{folder} has nothing stored yet; if its command has ended, give that command again"
        )
    raise InputError(f"{folder} holds no results: it has no {RUN_FILE} or {CAMPAIGN_FILE}")


def require_vacant(folder: Path, patterns: tuple[str, ...]) -> None:
    """Refuse to start in a folder where a file of these patterns would be overwritten."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, but results need a folder")
    for name, what in _RESULTS.items():
        if (folder / name).exists():
            raise InputError(f"{folder} already holds {what}; choose another folder")
    for pattern in patterns:
        for path in folder.glob(pattern):
            raise InputError(f"{path} is in the way and is left untouched; choose another folder")
