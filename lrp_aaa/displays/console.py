"""The two streams that commands print to, and the way users' text gets onto them."""

import json
import os
import sys
import unicodedata
from collections.abc import Iterable
from enum import StrEnum

from rich.cells import cell_len
from rich.console import Console
from rich.markup import escape
from rich.text import Text

from lrp_aaa.displays.folding import fold


class ProgressStyle(StrEnum):
    """How progress is shown."""

    auto = "auto"
    rich = "rich"
    tqdm = "tqdm"
    none = "none"


class _ErrorConsole(Console):
    """A console that falls silent when its pipe closes, since the work matters more."""

    def on_broken_pipe(self) -> None:
        self.quiet = True
        os.dup2(os.open(os.devnull, os.O_WRONLY), self.file.fileno())


# Soft wrapping leaves long paths and commands in one piece, ready to copy.
out = Console(highlight=False, emoji=False, soft_wrap=True)
err = _ErrorConsole(highlight=False, emoji=False, soft_wrap=True, stderr=True)

_UNPRINTABLE = {"Cc", "Cs", "Zl", "Zp"}
_REORDERING = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


def printable(text: object) -> str:
    """Spell out the characters that a terminal would obey."""
    return "".join(
        ascii(character)[1:-1]
        if unicodedata.category(character) in _UNPRINTABLE
        or unicodedata.bidirectional(character) in _REORDERING
        else character
        for character in str(text)
    )


def plain(text: object) -> str:
    """Return rich markup that shows `text` as it is, on one line."""
    return escape(printable(text))


def show(text: object, style: str = "") -> None:
    """Print a sentence of the results, folded to the window."""
    out.print(_folded(text, out.width, style))


def show_verbatim(lead: str, verbatim: object, console: Console = out) -> None:
    """Print some words and then a path or a command, which stays in one piece, ready to copy."""
    whole = printable(f"{lead} {verbatim}")
    if cell_len(whole) <= console.width:
        console.print(Text(whole))
    else:
        console.print(_folded(lead, console.width))
        console.print(Text(f"  {printable(verbatim)}"))


def show_json(value: object) -> None:
    """Print one JSON value, which must be all that standard output gets."""
    print(json.dumps(value))


def note(text: object, style: str = "") -> None:
    """Print a remark on standard error, folded to the window."""
    err.print(_folded(text, err.width, style))


def warn(message: object) -> None:
    """Print a warning on standard error."""
    _report("warning:", "yellow", [str(message)])


def show_warnings(warnings: Iterable[str]) -> None:
    """Repeat warnings among the results, so that whoever keeps only those has them too."""
    for warning in warnings:
        out.print(_folded(f"warning: {warning}", out.width, "yellow", "  "))


def complain(message: object) -> None:
    """Print an error on standard error."""
    _report("error:", "bold red", str(message).split("\n"))


def advise(advice: str) -> None:
    """Print a line that follows an error. An indented command of ours stays in one piece."""
    width = sys.maxsize if advice.startswith("  lrp-aaa ") else _message_width()
    err.print(_folded(advice, width))


def _report(kind: str, style: str, lines: list[str]) -> None:
    first = _folded(f"{kind} {lines[0]}", _message_width(), indent="  ")
    first.stylize(style, 0, len(kind))
    err.print(first, *(_folded(line, _message_width()) for line in lines[1:]), sep="\n")


def _message_width() -> int:
    """In a log, an error or a warning is one line, for grep to find."""
    return err.width if err.is_terminal else sys.maxsize


def _folded(text: object, width: int, style: str = "", indent: str = "") -> Text:
    """Fold a line. If it is indented, its later lines are indented further."""
    line = printable(text)
    if depth := len(line) - len(line.lstrip(" ")):
        indent = " " * (depth + 4)
    return Text("\n".join(fold(line, width, indent, whole_paths=True)), style)
