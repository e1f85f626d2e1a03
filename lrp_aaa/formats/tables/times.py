"""Times of day, durations and windows as people spell them, in minutes."""

import re
from functools import lru_cache

from lrp_aaa.formats.tables.numbers import LOOKALIKES, Mark, not_a, number, readings, unit_of
from lrp_aaa.formats.tables.sheet import Cell, text_of
from lrp_aaa.formats.tables.units import MINUTES, converted
from lrp_aaa.formats.tables.vocabulary import TIME_UNITS, UNLIMITED, phrase, word_set, words
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import quoted

DAY = 1440.0

_AMOUNT = r"[0-9]+(?:[.,][0-9]+)?"
_CLOCK = re.compile(
    r"(?:(?P<days>[0-9]+) days?,? )?(?P<h>[0-9]{1,3})"
    r"(?:(?::| ?h ?|\.(?=[0-9]{2} ?[ap]))(?P<m>[0-5][0-9])(?::(?P<s>[0-5][0-9](?:[.,][0-9]+)?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?m?\.?|(?P<unit>h|hs|hrs?))?"
)
_DATED = re.compile(r"([0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4})(?:t|,? )(.+?)(z|[-+][0-9:]{4,5})?")
_MILITARY = re.compile(r"([01]?[0-9]|2[0-4])([0-5][0-9]) ?(?:h|hs|hrs?|hours)\.?")
_DOTTED = re.compile(r"[0-9]{1,2}[.,](?!00)[0-5][0-9] ?(?:h|hs|hrs?)\.?")
_PART = re.compile(rf"({_AMOUNT}) ?([a-z]+|['\"])\.? ?")
_PART_UNITS = TIME_UNITS | {"m": "min", "hs": "h", "'": "min", '"': "s"}
_NAMED = {"noon": 720.0, "midday": 720.0, "meio-dia": 720.0, "mediodia": 720.0, "midi": 720.0}
_NAMED |= {"midnight": 0.0, "meia-noite": 0.0, "medianoche": 0.0, "minuit": 0.0}
# A time of 24:00 or more that a workbook stores as a date.
_EXCEL_DAYS = {f"1900-01-{day:02}": day for day in range(1, 32)} | {
    "1899-12-30": 0,
    "1899-12-31": 0,
}
_EXCEL_DAYS |= {f"1904-01-{day:02}": day - 1 for day in range(1, 32)}  # as a Mac's counts them
_ALL_DAY = re.compile(
    r"(?:(?:open|aberto|abierto|ouvert) )?(?:las )?24 ?(?:h|hs|hrs?|hours?|horas|heures)?\.?"
    r"(?: ?(?:/|x|sur) ?(?:24|7)h?| a day)?"
)
_ANY_TIME = UNLIMITED | word_set("""
    any anytime any-time all-day always 24-7 qualquer qualquer-hora livre dia-todo cualquiera
    cualquier-hora libre todo-dia toute-journee""")
_OPENING = re.compile(r"^(?:from|between|das|de|desde|entre)(?: las?)? ")
_UNTIL = re.compile(
    r"(?:before|by|until|até|antes d[aeo]s?|hasta|avant|jusqu'à|<=?)(?: [la]+s)? ?(.+)"
)
_AFTER = re.compile(
    r"(?:after|from|após|depois das|a partir d[ae]s?|desde|après|dès|>=?)(?: las)? ?(.+)"
)
_BETWEEN = (
    r" (?:-|to|and|until|às|as|à|a las|a|até|hasta|e|y|et) ",
    "-",
    r"\.\.|[~;/]",
    ", ?",
    " ",
)


@lru_cache(maxsize=2**14)
def spelt_out(cell: Cell) -> float | None:
    """Return the minutes of a cell that says what it is, as 06:30 and 15 min do but 15 does not."""
    text = _plain(cell)
    if dated := _DATED.fullmatch(text):
        time = spelt_out(dated[2]) if ":" in dated[2] else None
        return None if time is None else time + DAY * _EXCEL_DAYS.get(dated[1], 0)
    clock = _CLOCK.fullmatch(text)
    if clock and (clock["m"] or clock["half"] or clock["unit"]):
        hours = int(clock["h"])
        if clock["half"]:
            if hours > 12:
                return None
            hours = hours % 12 + 12 * (clock["half"] == "p")
        seconds = float((clock["s"] or "0").replace(",", "."))
        return DAY * int(clock["days"] or 0) + 60 * hours + int(clock["m"] or 0) + seconds / 60
    text = text.removeprefix("pt")  # ISO 8601
    parts = _PART.findall(text)
    if parts and not _PART.sub("", text) and all(unit in _PART_UNITS for _, unit in parts):
        return sum(
            converted(float(amount.replace(",", ".")), MINUTES[_PART_UNITS[unit]])
            for amount, unit in parts
        )
    return _NAMED.get(phrase(text))


@lru_cache(maxsize=2**14)
def date_of(cell: Cell) -> str:
    """Return the date that stands before a time, if there is one."""
    dated = _DATED.fullmatch(_plain(cell))
    return dated[1] if dated and dated[1] not in _EXCEL_DAYS else ""


def zone_of(cell: Cell) -> str:
    """Return the time zone after a date and a time, as in +01:00, if there is one."""
    dated = _DATED.fullmatch(_plain(cell))
    zone = ((dated and dated[3]) or "").replace("z", "+0000").replace(":", "")
    return zone and f"{zone[:3]}:{zone[3:]}"


def time_of_day(cell: Cell) -> Cell:
    """Respell 1200 hrs as 12:00, which as a duration would be fifty days, and refuse 8.30h."""
    if military := _MILITARY.fullmatch(_plain(cell)):
        return f"{military[1]}:{military[2]}"
    if _DOTTED.fullmatch(_plain(cell)):
        raise InputError(f"is {quoted(cell)}, which may be decimal hours or a time; write 08:30")
    return cell


def counts_seconds(title: str) -> bool:
    """Say whether a header has 12:30 mean minutes and seconds."""
    return words(title)[-2:] == ("mm", "ss") and "hh" not in words(title)


def with_hours(cell: Cell) -> Cell:
    """Respell minutes and seconds, such as 2:30, as 0:02:30."""
    minutes, colon, seconds = str(cell).partition(":")
    if not (colon and minutes.isdecimal()) or ":" in seconds:
        return cell
    return "{}:{:02}:{}".format(*divmod(int(minutes), 60), seconds)


def duration(cell: Cell, mark: Mark | None, unit: str) -> float:
    """Return a cell's minutes. `unit` is that of a bare number."""
    if is_bare(cell):
        if (value := number(cell, mark)) < 0:
            raise InputError(f"is negative ({value:g})")
        return converted(value, MINUTES[unit])
    part = _PART.fullmatch(_plain(cell))
    if part and part[2] in _PART_UNITS and len(set(readings(part[1]).values())) > 1:  # 1,200 s
        return converted(number(part[1], mark), MINUTES[_PART_UNITS[part[2]]])
    if (minutes := spelt_out(cell)) is None:
        raise not_a("a time such as 06:30 or 15 min", cell)
    return minutes


def is_bare(cell: Cell) -> bool:
    """Say whether a cell is a number without a unit."""
    return bool(readings(cell)) and not unit_of(cell)


def is_any_time(cell: Cell) -> bool:
    """Say whether a cell says in words that there is no limit."""
    return cell == "∞" or phrase(text_of(cell)) in _ANY_TIME


def is_all_day(cell: Cell) -> bool:
    """Say whether a cell is such as 24h, which as a window or an opening time means always."""
    return not is_bare(cell) and bool(_ALL_DAY.fullmatch(_plain(cell)))


def is_window(cell: Cell) -> bool:
    """Say whether a cell holds a whole window, or several."""
    if is_bare(cell) or spelt_out(cell) is not None:
        return False
    text = _plain(cell)
    return _ends(text) is not None or len(re.findall("[0-9]:[0-9]{2}|[0-9]h", text)) > 1


def window(cell: Cell) -> tuple[Cell, Cell]:
    """Split a window such as 8:00-12:00 into its ends. An end that is open is blank."""
    if ends := None if is_bare(cell) else _ends(_plain(cell)):
        return ends
    if isinstance(cell, str) and len(re.findall("[0-9][^-]*?-", cell)) > 1:
        raise InputError(f"is {quoted(cell)}, but a site can have only one window")
    raise not_a("a window such as 08:00-12:00", cell)


def _ends(text: str) -> tuple[str, str] | None:
    text = text.strip("[]() ")
    for between in _BETWEEN:
        halves = [half.strip() for half in re.split(between, _OPENING.sub("", text))]
        if len(halves) == 2 and all(map(_is_time, halves)):
            return _with_shared_suffix(*halves)
    if (until := _UNTIL.fullmatch(text)) and _is_time(until[1]):
        return "", until[1]
    if (after := _AFTER.fullmatch(text)) and _is_time(after[1]):
        return after[1], ""
    return None


def _with_shared_suffix(start: str, end: str) -> tuple[str, str]:
    """Let the end's suffix count for both, as in 8-12h and 1-5 PM."""
    first, last = _CLOCK.fullmatch(start), _CLOCK.fullmatch(end)
    if first and last and not (first["half"] or first["unit"]):
        if last["half"] and int(first["h"]) <= 12:
            later = (spelt_out(f"{start} pm") or 0) <= (spelt_out(end) or 0)
            return f"{start} {'pm' if later else 'am'}", end
        if (last["unit"] or last["m"]) and not first["m"]:
            return f"{start}h", end
    return start, end


def _is_time(text: str) -> bool:
    return is_bare(text) or spelt_out(text) is not None


def _plain(cell: Cell) -> str:
    text = text_of(cell)[:100].translate(LOOKALIKES).replace("\u2014", "-")
    return " ".join(text.lower().split())
