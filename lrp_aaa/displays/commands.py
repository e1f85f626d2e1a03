"""Commands that a display tells the user to type."""

import os
from pathlib import Path

from lrp_aaa.problem.advice import shell_command


def resume_command(folder: Path, scheduler: str | None = None) -> str:
    """Give the command that carries on, quoted for the shell."""
    path = f".{os.sep}{folder}" if str(folder).startswith("-") else str(folder)
    words = ["lrp-aaa", "resume", path, *(["--scheduler", scheduler] if scheduler else [])]
    return shell_command(*words)
