"""Numbers as people spell them. Only a spelling such as 1.250 or 1,250 can mean two things."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from lrp_aaa.formats.tables.sheet import UNCALCULATED, Cell
from lrp_aaa.formats.tables.vocabulary import CURRENCIES, UNITS
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import quoted

Mark = Literal["point", "comma"]

_BLANKS = ("", "-", "--", "\u2013", "\u2014", "n/a", "na", "nan", "nat", "none", "null")
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~"))}
LOOKALIKES = _FULL_WIDTH | str.maketrans("\xa0\u2009\u202f\u2019\u2212\u2013", "   '--")
_CURRENCY = rf"[A-Z]{{0,2}}\$|[€£¥₹]|{'|'.join(sorted(CURRENCIES - {'r'}))}"  # R1 is an id
_PARTS = re.compile(
    rf"'?(?P<sign>[-+(]?) *(?P<before>{_CURRENCY})? *(?P<late_sign>[-+(]?)"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?(?:e[-+]?[0-9]+)?)"
    rf" *(?P<after>{_CURRENCY}|{'|'.join(UNITS)}|m³)?(?P<close>\)?)",
    re.IGNORECASE,
)


def _spelling(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}([{thousands} '])[0-9]{{3}}(\1[0-9]{{3}})*([{decimal}][0-9]*)?"
    plain = rf"([0-9]+[{decimal}]?[0-9]*|[{decimal}][0-9]+)([eE][-+]?[0-9]+)?"
    return re.compile(f"{grouped}|{plain}")


_SPELLINGS: dict[Mark, tuple[re.Pattern[str], dict[int, int | None]]] = {
    "point": (_spelling(".", ","), str.maketrans("", "", ", '")),
    "comma": (_spelling(",", "."), str.maketrans(",", ".", ". '")),
}


@lru_cache(maxsize=2**16)
def readings(cell: Cell) -> dict[Mark, float]:
    """Return what a cell means under each decimal mark that fits it."""
    if not isinstance(cell, str):
        return {"point": cell, "comma": cell}
    parts = _parts(cell)
    if parts is None:
        return {}
    signs = parts["sign"] + parts["late_sign"] + parts["close"]
    if signs not in ("", "+", "-", "()"):  # accountants put a negative amount in brackets
        return {}
    sign = -1 if signs in ("-", "()") else 1
    return {
        mark: sign * value + 0.0  # which turns -0 into 0
        for mark, (spelling, to_plain) in _SPELLINGS.items()
        if spelling.fullmatch(parts["digits"])
        and math.isfinite(value := float(parts["digits"].translate(to_plain)))
    }


def number(cell: Cell, mark: Mark | None) -> float:
    """Return a cell's value. `mark` settles a cell that has two, and no other."""
    meanings = readings(cell)
    if is_ambiguous(cell):
        if mark is None:
            raise InputError(
                f"is {quoted(cell)}, which means {meanings['point']:g} with --decimal point and "
                f"{meanings['comma']:g} with --decimal comma; give one of the two"
            )
        return meanings[mark]
    for value in meanings.values():
        return value
    raise not_a("a number", cell)


def not_a(kind: str, cell: Cell) -> InputError:
    """Return the end of a sentence that says what is wrong with a cell."""
    if cell in ("", UNCALCULATED):
        return InputError(f"is {cell or 'missing'}")
    return InputError(f"is {quoted(cell)}, not {kind}")


def is_blank(cell: Cell) -> bool:
    """Say whether a cell is empty, or holds what people and programs write for nothing."""
    return isinstance(cell, str) and cell.casefold() in _BLANKS


def is_ambiguous(cell: Cell) -> bool:
    """Say whether a cell's value depends on the decimal mark."""
    meanings = readings(cell)
    return len(meanings) == 2 and meanings["point"] != meanings["comma"]


def marks_shown(cells: Iterable[Cell]) -> set[Mark]:
    """Return the decimal marks that some of these cells prove."""
    return {mark for cell in cells if len(readings(cell)) == 1 for mark in readings(cell)}


def only(marks: set[Mark]) -> Mark | None:
    """Return the mark if there is just one."""
    return next(iter(marks)) if len(marks) == 1 else None


@lru_cache(maxsize=2**16)
def unit_of(cell: Cell) -> str:
    """Return the unit or currency that a number is written with, if any."""
    parts = _parts(cell) if isinstance(cell, str) else None
    unit = (parts["before"] or parts["after"] or "") if parts else ""
    return UNITS.get(unit.lower().replace("³", "3"), unit.upper())


def _parts(text: str) -> re.Match[str] | None:
    return _PARTS.fullmatch(text.translate(LOOKALIKES)) if len(text) <= 60 else None
