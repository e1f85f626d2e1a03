"""Dates and the names of days, as people spell them."""

import datetime
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from lrp_aaa.formats.tables.numbers import is_blank, not_a
from lrp_aaa.formats.tables.sheet import Cell, text_of
from lrp_aaa.formats.tables.vocabulary import MONTHS, WEEKDAYS, phrase, words
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import quoted

_TIME = re.compile(
    r"(?:(?<=[0-9])T|,? +(?:(?:at|às|a las|à|-) )?)[0-9]{1,2}(?::[0-9]{2}|h\b|h[0-9]| ?[ap]m).*",
    re.IGNORECASE,
)
_NUMERIC = re.compile(r"(?:[^\W\d]+[.,]* )?([0-9]{1,4})([-/. ]) ?([0-9]{1,2})\2 ?([0-9]{1,4})\.?")
_ISO = re.compile("([0-9]{4}-[0-9]{2}-[0-9]{2})[T ][0-9]{2}:[0-9]{2}")
_SERIAL = re.compile(r"[45][0-9]{4}(\.[0-9]+)?")  # days from Excel's epoch: 2009 to 2064
_EPOCH = datetime.date(1899, 12, 30)

Key = tuple[int, int, int, int, str]
"""What tells days apart and sorts them. It starts with one of these kinds."""
_DATE, _UNORDERED, _SHORT, _WEEKDAY, _WORD = range(5)


@lru_cache(maxsize=2**12)
def without_time(cell: Cell) -> str:
    """Return a date as it was written, but for a time beside it."""
    if iso := _ISO.match(text := text_of(cell)):  # the usual case, among millions of lines
        return iso[1]
    return text.partition(".")[0] if _SERIAL.fullmatch(text) else _TIME.sub("", text)


def is_day(cell: Cell) -> bool:
    """Say whether a cell is a date, or names days of the week. No mere number is."""
    text = without_time(cell)
    with suppress(InputError):
        return not text.isdecimal() and _key(text)[0] != _WORD
    return not any(map(str.isdecimal, text))


class Days:
    """The days in a column, which is read as a whole since 13/3 tells what 4/3 means.

    Attributes:
        in_doubt: Whether some dates stay as they were written.
    """

    def __init__(self, cells: Iterable[Cell]) -> None:
        self._texts = {cell: without_time(cell) for cell in dict.fromkeys(cells)}
        keys = {}
        for text in dict.fromkeys(self._texts.values()):
            with suppress(InputError):  # `place` refuses it, where its row is known
                keys[text] = _key(text)
        unordered = {text: key for text, key in keys.items() if key[0] == _UNORDERED}
        firsts, seconds = ({int(key[at]) for key in unordered.values()} for at in (2, 3))
        day_first, month_first = (max(part, default=0) > 12 for part in (firsts, seconds))
        for text, (_, year, first, second, _) in unordered.items():
            # Where it is in doubt, the part that varies less is the month, for sorting alone.
            is_swapped = day_first or (not month_first and len(seconds) <= len(firsts))
            month, day = (second, first) if is_swapped else (first, second)
            is_sure = year > 99 and (day_first != month_first or firsts == seconds == {day})
            keys[text] = (is_sure and _date(year, month, day)) or (_UNORDERED, year, month, day, "")
        spellings = {key: text for text, key in reversed(keys.items())}
        places = {key: place for place, key in enumerate(sorted(spellings))}
        self._places = {text: places[key] for text, key in keys.items()}
        self.names = [
            "{:04}-{:02}-{:02}".format(*key[1:]) if key[0] == _DATE else spellings[key]
            for key in places
        ]
        self.in_doubt = any(key[0] == _UNORDERED for key in places)

    def place(self, cell: Cell) -> int:
        """Return the place of a cell's day in `names`."""
        if (text := self._texts[cell]) not in self._places:
            _key(text)
        return self._places[text]


@lru_cache(maxsize=4096)
def _key(text: str) -> Key:
    if is_blank(text):
        raise not_a("a day", text)
    if _SERIAL.fullmatch(text):
        return _DATE, *(_EPOCH + datetime.timedelta(int(text))).timetuple()[:3], ""
    if re.fullmatch("20[0-9]{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    if (parts := _NUMERIC.fullmatch(text)) and len(parts[1]) <= 2:
        return _UNORDERED, int(parts[4]), int(parts[1]), int(parts[3]), ""
    numbers, said = (
        list(map(int, re.findall("[0-9]{1,9}", text))),
        words(re.sub("[0-9]", " ", text)),
    )
    months = [MONTHS[word] for word in said if word in MONTHS]
    if parts or (months and len(numbers) == 2 and max(numbers) > 999):
        # The last is the month, since "mar" is Tuesday too.
        if key := _date(*(numbers if parts else (max(numbers), months[-1], min(numbers)))):
            return key
        raise not_a("a date", text)
    if months and len(numbers) == 2:  # as in 9-Mar-26, whose year may be either number
        return _SHORT, numbers[1], months[-1], numbers[0], ""
    weekdays = {WEEKDAYS[word] for word in said if word in WEEKDAYS}
    if len(weekdays) > 1 and not numbers:
        raise InputError(f"is {quoted(text)}, but an order has one day; give each day a row")
    if weekdays and all(word in WEEKDAYS or word == "feira" for word in said) and not numbers:
        return _WEEKDAY, min(weekdays), 0, 0, ""
    return _WORD, *[*numbers, 0, 0, 0][:3], phrase(text) or text  # type: ignore[return-value]


def _date(year: int, month: int, day: int) -> Key | None:
    with suppress(ValueError):
        return _DATE, *datetime.date(year, month, day).timetuple()[:3], ""
    return None
