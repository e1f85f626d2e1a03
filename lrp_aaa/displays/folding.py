"""Fold text to a width in the terminal's cells, of which a Chinese character takes two."""

import re
from collections.abc import Iterator

from rich.cells import cell_len, chop_cells

# These read better unbroken: a field with its header, and a stop with the arrow after it.
_PHRASE = re.compile("( *)([^ ]+(?: = '[^']*'[^ ]*| >(?= ))?)")
_UP_TO_JOINT = re.compile(r".*\w-(?!\d)|.*\w[_=]")  # a hyphen, if there is one


def fold(text: str, width: int, indent: str = "", *, whole_paths: bool = False) -> list[str]:
    """Break a line at its spaces, and start each later line with `indent`.

    A word that is wider than a line is broken too, after one of - _ = if it can be, unless it is
    a path and `whole_paths` is set.
    """
    lines, line = [], ""
    for space, word in _words(text, width - len(indent)):
        if line and cell_len(line + space + word) > width:
            lines.append(line)
            line = indent + word
        else:
            line += space + word
        while cell_len(line) > width > len(indent) + 1 and not (whole_paths and _is_path(word)):
            piece = chop_cells(line, width)[0]
            lines.append(head[0] if (head := _UP_TO_JOINT.match(piece)) else piece)
            line = indent + line[len(lines[-1]) :]
    return [*lines, line]


def _words(text: str, width: int) -> Iterator[tuple[str, str]]:
    """Give each word, or each phrase that fits a line, with the spaces before it."""
    for space, phrase in _PHRASE.findall(text):
        if cell_len(phrase) <= width:
            yield space, phrase
        else:
            yield from re.findall("( *)([^ ]+)", space + phrase)


def _is_path(word: str) -> bool:
    return "/" in word or "\\" in word
