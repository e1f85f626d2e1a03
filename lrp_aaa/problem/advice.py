"""Commands that a message tells the user to type."""

import os
import re
import shlex
import subprocess
import sys


def shell_command(*words: str) -> str:
    """Join the words, quoted for this system's shell."""
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def shell_word(text: str) -> str:
    """Quote the value of an advised flag, so that a shell passes it on as it is."""
    if re.fullmatch(r"[\w.=:/+-]*", text):
        return text
    if not re.search(r'[$`"\\!]', text):
        return f'"{text}"'
    return shlex.quote(text)


def install_command(package: str) -> str:
    """Return the command that installs a package here: a bare `pip` may be another Python's."""
    return shell_command(sys.executable, "-m", "pip", "install", package)
