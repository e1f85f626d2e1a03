"""The two streams that commands print to, and the way users' text gets onto them."""

import json
import os
import re
import sys
import unicodedata
from collections.abc import Iterable
from enum import StrEnum

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text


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

# These read better unbroken: a field with its header, and a stop with the arrow after it.
_PHRASE = re.compile("[^ ]+(?: = '[^']*'[^ ]*| >(?= ))")
_TIE = "\ufdd0"  # stands for a space that rich must not break at; it is no character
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


def fold(text: str, width: int, indent: str = "", *, whole_paths: bool = False) -> list[str]:
    """Break printable text at its spaces, and start each later line with `indent`.

    A word that is wider than a line is broken too, unless it is a path and `whole_paths` is set.
    """
    if cell_len(text) <= width:
        return [text.rstrip()]
    room = max(width - len(indent), 2)
    paths = (word for word in text.split() if whole_paths and re.search(r"[/\\]", word))
    blank = Text(overflow="ignore" if any(cell_len(path) > room for path in paths) else "fold")
    text = _PHRASE.sub(lambda m: m[0].replace(" ", _TIE) if cell_len(m[0]) <= room else m[0], text)
    first = (blank + text).wrap(out, width)[0].plain.rstrip()
    rest = (blank + text[len(first) :].lstrip()).wrap(out, room)
    lines = [first, *(indent + line.plain.rstrip() for line in rest if line.plain.strip())]
    return [line.replace(_TIE, " ") for line in lines]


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


def warn(*messages: object) -> None:
    """Print warnings on standard error."""
    for message in messages:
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
