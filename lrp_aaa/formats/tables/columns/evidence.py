"""Whether the cells under a header bear out what it seems to name."""

import re
from collections.abc import Callable

from lrp_aaa.formats.tables import dates, times, units
from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.numbers import is_blank, readings
from lrp_aaa.formats.tables.sheet import Cell, text_of
from lrp_aaa.formats.tables.vocabulary import phrase, words
from lrp_aaa.problem.facts.fields import Field

_STATES = {"off": known.SWITCHED_OFF, "kept": known.KEPT_OPEN, "on": known.SWITCHED_ON}
_HEDGES = known.word_set("under for currently temporarily permanently")


def content_of(cells: list[Cell]) -> str:
    """Say what most of a column's cells are. Names and other text are nothing."""
    cells = [cell for cell in cells if not is_blank(cell)]

    def are(test: Callable[[Cell], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in cells) >= len(cells) > 0

    if is_switch(cells):
        return "yes and no"
    if any(state_of(cell) in ("off", "kept") for cell in cells):
        return "statuses"
    if are(readings):
        return "numbers"
    timed = [cell for cell in cells if re.search(r"[0-9] ?([:h]|min|[ap]m)", str(cell).lower())]
    if any(_is_time(cell) or times.is_window(cell) for cell in timed):
        return "times"
    return "dates" if are(dates.is_day) else ""


def state_of(cell: Cell) -> str:
    """Say whether a cell's words call its row "off", "kept" open, or simply "on"."""
    said = "-".join(word for word in words(text_of(cell)) if word not in _HEDGES)
    return next((state for state, phrases in _STATES.items() if said in phrases), "")


def holds_states(cells: list[Cell], is_question: bool) -> bool:
    """Say whether a column has statuses: in words, or as yes and no to a header that asks."""
    is_answered = is_switch([*cells, "no"]) and bool(cells)
    return any(map(state_of, cells)) or (is_question and is_answered)


def bears_out(field: Field, header: str, cells: list[Cell]) -> bool:
    """Say whether a column may be taken for a field unasked. One faulty cell is refused later."""
    cells, said = [cell for cell in cells if not is_blank(cell)], set(words(header))
    if not cells:
        return True
    if field.lists_ids or field.unit == "name":
        return not all(phrase(text_of(cell)) in known.YES_OR_NO for cell in cells)
    if field.unit == "count":  # a limit for a day, and no record of the past
        is_limit = units.period_of(header) in ("", "day") and not said & known.AVERAGE
        return is_limit and any(readings(cell) or times.is_any_time(cell) for cell in cells)
    if is_switch(cells) and not (units.measure_of(header).unit or units.time_unit(header)):
        return field.unit == "switch"
    if field.unit in ("clock", "minutes"):
        # A vehicle's "start" and "end" may be the numbers of depots.
        is_vague = field.owner == "vehicle" and field.unit == "clock" and len(said) == 1
        takes_numbers = not is_vague or field.name in said
        return any(_is_time(cell) or (takes_numbers and readings(cell)) for cell in cells)
    return any(map(readings, cells))


def holds_days(header: str, cells: list[Cell]) -> bool:
    """Say whether a column has dates, or under a header such as "day" anything but times."""
    if any(map(dates.is_day, cells)):
        return True
    if {"day", "weekday", "dia", "jour"}.intersection(words(header)):
        return not any(map(times.spelt_out, cells))
    return any(
        re.fullmatch(r"20[0-9]{6}|[45][0-9]{4}(\..*)?|[0-9]+/[0-9]+", text_of(c)) for c in cells
    )


def is_switch(cells: list[Cell]) -> bool:
    """Say whether a column such as "open" holds yes and no, and not times or amounts."""
    numbers = [n for cell in cells for n in readings(cell).values()]
    texts = {phrase(str(cell)) for cell in cells if cell != "" and not readings(cell)}
    return set(numbers) <= {0, 1} and texts <= known.YES_OR_NO and bool(texts or any(numbers))


def _is_time(cell: Cell) -> bool:
    minutes = times.spelt_out(cell)
    return minutes is not None and not (minutes == 0 and times.date_of(cell))  # a mere date
