"""Counts, lists, names, quotations and times, as every message words them."""

import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any


def counted(count: float, noun: str) -> str:
    """Write "1 route", "2 routes" or, for a mean, "2.5 routes"."""
    number = count_text(count)
    return f"{number} {noun}{'' if number == '1' else 's'}"


def count_text(count: float) -> str:
    """Write a count, or a mean of counts to one decimal."""
    return f"{count:,.1f}".removesuffix(".0") if isinstance(count, float) else f"{count:,}"


def listed(items: Iterable[object], most: int = 12, separator: str = ", ") -> str:
    """Join the first few items, and say how many more there are."""
    texts = list(map(str, items))
    more = f"{separator.removeprefix(',')}and {len(texts) - most:,} more"
    return separator.join(texts[:most]) + more * (len(texts) > most)


def joined(names: Sequence[str]) -> str:
    """Write "A", "A and B" or "A, B and C"."""
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def quoted(value: object) -> str:
    """Quote a user's text, cutting it short if it is long."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def time_text(minutes: float, clock: bool) -> str:
    """Spell a moment as 06:30 if the input had clock times, else as a number of minutes.

    Seconds appear where they are not zero, and the hours count on past 24.
    """
    if not clock or minutes == float("inf"):
        return f"{round(minutes, 6):.12g}"
    hours, seconds = divmod(round(60 * minutes), 3600)
    return f"{hours:02}:{seconds // 60:02}" + (f":{seconds % 60:02}" if seconds % 60 else "")


def depots_phrase(depots: Sequence[str]) -> str:
    """Write "North and South"; or "depots 1 and 3", where the names alone would say too little."""
    if not (names := joined(depots)):
        return "no depot"
    return f"depot{'s' * (len(depots) > 1)} {names}" if are_codes(depots) else names


def are_codes(names: Sequence[str]) -> bool:
    """Say whether names are such as 12 or D1, which need the word "depot" in a sentence."""
    return all(len(name) <= 3 or name.isdigit() for name in names)


def code_point(character: str) -> str:
    """Name a character that cannot be shown."""
    return f"[U+{ord(character):04X}]"


def visible(text: str) -> str:
    """Spell out control characters, and put the text on one line."""
    return "".join(
        character
        if character.isprintable()
        else " "
        if character.isspace()
        else code_point(character)
        for character in unicodedata.normalize("NFC", text)
    )


def size_line(instance: Any) -> str:
    """Name an instance and count its sites."""
    customers = counted(instance.n_customers, "customer")
    line = f"{instance.name}: {customers}, {counted(len(instance.site_ids), 'candidate depot')}"
    return line + f", {counted(len(instance.days), 'day')}" * bool(instance.days)
