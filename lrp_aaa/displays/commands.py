"""Commands that a display tells the user to type."""

import os
from pathlib import Path

from lrp_aaa.problem.advice import shell_command
from lrp_aaa.runner.errors import RunError
from lrp_aaa.store.folder import CAMPAIGN_FILE, EXPLORATION_FILE, INSTANCE_FILE, RUN_FILE


def is_resumable(folder: Path) -> bool:
    """Say whether enough is stored for `resume`. An exploration's instance follows its journal."""
    needs = [RUN_FILE], [CAMPAIGN_FILE], [EXPLORATION_FILE, INSTANCE_FILE]
    return any(all((folder / name).exists() for name in names) for names in needs)


def resume_command(folder: Path, scheduler: str | None = None) -> str:
    """Give the command that carries on, quoted for the shell."""
    path = f".{os.sep}{folder}" if str(folder).startswith("-") else str(folder)
    words = ["lrp-aaa", "resume", path, *(["--scheduler", scheduler] if scheduler else [])]
    return shell_command(*words)


def no_plan_error(cause: str | None, folder: Path) -> RunError:
    """Give the error of a search that found no plan, with the command that searches on."""
    error = RunError(cause)
    error.add_note("A larger budget may find one:")
    error.add_note(f"  {resume_command(folder)} --time-limit TOTAL")
    return error
