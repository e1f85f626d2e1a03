"""Read the benchmark formats line by line, so that nothing is ever read shifted."""

import math
import re
from collections.abc import Iterator

import numpy as np

from lrp_aaa.formats.text import Text
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats
from lrp_aaa.problem.words import counted, quoted

_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_PERHAPS_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MAX_TITLE_LINES = 5


class Lines:
    """A cursor over the lines that hold something, each split into words."""

    def __init__(self, text: Text) -> None:
        self._rest = _filled_lines(text)
        self._next = next(self._rest, None)
        self._decimal_comma = False
        self._perhaps_thousands = ""
        self.number = 0

    def peek(self) -> list[str]:
        """Return the next line's words without taking them; none at the end of the file."""
        return self._next[1] if self._next else []

    def words(self, what: str, count: int | None = None) -> list[str]:
        """Take the next line, which holds `what` in `count` words."""
        if self._next is None:
            raise InputError(f"the file is cut short: it ends at line {self.number}, before {what}")
        (self.number, words), self._next = self._next, next(self._rest, None)
        if count is not None and len(words) != count:
            raise self.error(
                f"expected {counted(count, 'value')} for {what}, "
                f"found {len(words)}: {quoted(' '.join(words))}"
            )
        return words

    def numbers(self, what: str, count: int | None = None) -> list[float]:
        """Take a line of numbers."""
        return [self.parse(word, what) for word in self.words(what, count)]

    def long_row(self, what: str, count: int) -> Floats:
        """Take a line of thousands of numbers, quickly if they are plainly written."""
        words = self.words(what, count)
        try:
            return np.array(words, dtype=np.float64)
        except ValueError:
            return np.array([self.parse(word, what) for word in words])

    def records(self, kind: str, count: int, fields: str) -> tuple[list[str], Floats]:
        """Take `count` lines of an id and the named numbers; return the ids and the columns."""
        ids, rows = [], []
        for place in range(1, count + 1):
            what = f"{kind} {place} of {count} (id {fields})"
            name, *words = self.words(what, 1 + len(fields.split()))
            ids.append(name)
            rows.append([self.parse(word, what) for word in words])
        return ids, np.array(rows).T

    def parse(self, word: str, what: str) -> float:
        """Read one number of the current line. A decimal comma passes if it can be nothing else."""
        if not _NUMBER.fullmatch(word) or not math.isfinite(
            number := float(word.replace(",", "."))
        ):
            raise self.error(f"{quoted(word)} is not a number, in {what}")
        self._decimal_comma |= "," in word
        if _PERHAPS_THOUSANDS.fullmatch(word):
            self._perhaps_thousands = word
        if self._decimal_comma and self._perhaps_thousands:
            raise self.error(
                f"the mark in {self._perhaps_thousands} may be for decimals or for thousands; "
                "this format takes decimal points and no thousands marks"
            )
        return number

    def whole(self, value: float, what: str) -> int:
        """Return a count that the current line gives."""
        if not value.is_integer():
            raise self.error(f"{what} is {value:g}, not a whole number")
        return int(value)

    def skip_title(self) -> None:
        """Pass the few lines of text that may stand above the first numbers."""
        for _ in range(_MAX_TITLE_LINES):
            if not self.peek() or self.at_numbers():
                return
            self.words("a title")

    def at_numbers(self) -> bool:
        """Say whether the next line holds numbers and nothing else."""
        return bool(self.peek()) and all(map(_NUMBER.fullmatch, self.peek()))

    def finish(self, after: str) -> None:
        """Refuse a file that goes on."""
        if self.peek():
            extra = quoted(" ".join(self.words("the end")))
            raise self.error(f"{extra} is left over after {after}; the counts do not add up")

    def error(self, cause: str) -> InputError:
        """Return an error that names the current line."""
        return InputError(f"line {self.number}: {cause}")


def _filled_lines(text: Text) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.lines(), start=1):
        if words := line.partition("#")[0].replace(";", " ").split():
            yield number, words
