"""Windows and durations, with the unit of bare numbers settled for a whole column."""

import math
import re
from collections.abc import Iterator
from functools import cache, partial
from statistics import median

import numpy as np

from lrp_aaa.formats.tables import times
from lrp_aaa.formats.tables.columns.naming import DECLARED, ENDS, spoken
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.numbers import Mark, is_blank, readings
from lrp_aaa.formats.tables.sheet import Cell, text_of
from lrp_aaa.formats.tables.units import time_unit
from lrp_aaa.formats.tables.values.midnight import Spans, lay_out
from lrp_aaa.formats.tables.vocabulary import MAXIMUM, words
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.words import listed, quoted, time_text

_LONGEST_STOP = 240.0
_LONGEST_NIGHT = 14 * 60
_MOST_HOURS = 48


def read_durations(table: Table, field: str) -> list[float]:
    """Return a column of durations in minutes. An empty cell has the field's default."""
    default: float = DECLARED[table.header.role][field].default
    unit, mark = time_unit(table.unit(field)), table.decimal_mark(field)
    bare = _bare_numbers(table.cells(field))
    if not unit and "m" in words(table.unit(field)):
        unit = "min"
    if not unit and bare and default == math.inf and max(bare) <= 24:
        unit = "h"
        _warn_of_unit(table, field, "hours", "min")
    elif not unit and bare and min(bare) >= (120 if default == 0 else 3600):
        _warn_of_unit(table, field, "minutes", "s", is_likely=median(bare) > _LONGEST_STOP)
    elif not unit and bare and max(bare) < 1:
        _warn_of_unit(table, field, "minutes", "h")
    table.units |= {table.columns[field]: unit or "min"} if bare else {}
    in_seconds = times.counts_seconds(table.unit(field))

    def read(cell: Cell) -> float:
        if is_blank(cell) or (default == math.inf and times.is_any_time(cell)):
            return default
        cell = times.with_hours(cell) if in_seconds else cell
        minutes = _minutes(table, field, cell, mark, unit or "min")
        if default == 0 and ":" in str(cell) and minutes > _LONGEST_STOP:
            raise InputError(
                f"is {quoted(cell)}, which is {minutes / 60:g} hours; write it in minutes"
            )
        return minutes

    table.note_blanks(field, "no limit" if default == math.inf else f"{default:g}")
    return table.parse(field, cache(read))


class Clock:
    """The times of day in a problem's tables, which are read together since they share one day.

    Attributes:
        is_used: Whether some are written as times of day, and not as minutes.
    """

    def __init__(self, tables: list[Table]) -> None:
        self.is_used = False
        self._dates: set[str] = set()
        self._zones: set[str] = set()
        self._spans: dict[tuple[Table, Field], tuple[Spans, int]] = {}
        lay_out([spans for table in tables for spans in self._read(table)])

    def of(self, table: Table) -> dict[Field, list[float]]:
        """Return a table's times, in minutes from the first midnight."""
        return {
            field: spans.times[:, side].clip(0).tolist()
            for (owner, field), (spans, side) in self._spans.items()
            if owner is table
        }

    def _read(self, table: Table) -> Iterator[Spans]:
        declared = DECLARED[table.header.role]
        keys = ("window", "window") if "window" in table.columns else ENDS
        ends = {side: key for side, key in enumerate(keys) if key in table.columns}
        titles = {key: table.unit(key) for key in ends.values()}
        if MAXIMUM.intersection(words(titles.get("latest", ""))) and "earliest" in titles:
            titles["earliest"] = re.sub("(?i)min", "", titles["earliest"], count=1)  # as in tw_min
        stated = {key: time_unit(title) for key, title in titles.items()}
        usual = next(filter(None, stated.values()), "")
        cells = [cell for side, key in ends.items() for cell in _cells_of(table, key, side)]
        if ends:
            stated = {key: unit or usual for key, unit in stated.items()}
            yield (spans := self._spans_of(table, ends, cells, stated))
            self._spans |= {(table, declared[end]): (spans, side) for side, end in enumerate(ENDS)}
        for name, field in declared.items():
            if field.unit == "clock" and name in table.columns and name not in ENDS:
                side, unit = int(field.default == math.inf), time_unit(table.unit(name))
                alike = _cells_of(table, name, side) + ([] if unit else cells)
                yield (spans := self._spans_of(table, {side: name}, alike, {name: unit or usual}))
                self._spans[table, field] = spans, side

    def _spans_of(
        self, table: Table, keys: dict[int, str], alike: list[Cell], stated: dict[str, str]
    ) -> Spans:
        """Read the column of each side. Bare numbers count what they do among the cells `alike`."""
        found = np.tile([-math.inf, math.inf], (len(table.rows), 1))
        on_clock = any(times.spelt_out(cell) is not None for cell in alike)
        for side, key in keys.items():
            unit = _unit_of_bare(table, key, alike, stated[key])
            if _bare_numbers(alike) and unit != "day":
                table.units[table.columns[key]] = unit
            on_clock = on_clock or unit in ("h", "day", "hhmm")
            found[:, side] = _moments(table, key, _cells_of(table, key, side), unit, found[0, side])
            table.note_blanks(key, "any time")
        found[on_clock & (found[:, 1] == 0), 1] = times.DAY  # midnight
        if backwards := np.flatnonzero(found[:, 1] < found[:, 0]).tolist():
            _require_overnight(
                table, keys[1], {at: found[at].tolist() for at in backwards}, on_clock
            )
        self.is_used |= on_clock
        self._zones |= set(map(times.zone_of, set(alike))) - {""}
        if len(self._zones) > 1:
            raise table.sheet.error(
                f"the times are in several time zones ({listed(sorted(self._zones), 3)}), but a "
                "plan has one clock; write them all in one zone"
            )
        if table.kind == "order":
            _require_one_date(table, list(keys.values()))
        else:
            self._dates |= set(map(times.date_of, set(alike))) - {""}
        if len(self._dates) > 1:
            raise table.sheet.error(
                f"the windows are on several dates ({listed(sorted(self._dates), 3)}), but a plan "
                "is for one day; keep one day's rows, and write the next day's 02:00 as 26:00, "
                "or route each day apart with --by-day"
            )
        return Spans(table, found)


def _require_one_date(orders: Table, keys: list[str]) -> None:
    for row, *cells in zip(orders.rows, *map(orders.cells, keys), strict=True):
        if len(set(map(times.date_of, cells)) - {""}) > 1:
            cause = "the window spans several dates; write the next day's 02:00 as 26:00"
            raise orders.sheet.error(cause, row)


def _require_overnight(
    table: Table, key: str, windows: dict[int, list[float]], on_clock: bool
) -> None:
    """Refuse a window that ends before it starts, unless it plainly passes midnight.

    11:00-09:00 is more likely swapped, and 9:00-3:00 may end in the afternoon.
    """
    ends, long = _cells_of(table, key, 1), []
    for at, (start, stop) in windows.items():
        is_early = stop <= 4 * 60 and bool(re.search("^0|a", text_of(ends[at]).lower()))
        at_night = start > 12 * 60 and stop <= 60 * (12 if start >= 16 * 60 else 6)
        if not (on_clock and start <= times.DAY and (is_early or at_night)):
            end, later = time_text(stop, on_clock), time_text(stop + times.DAY, on_clock)
            raise table.error(
                key,
                f"the window of {table.kind} {table.ids[at]} ends at {end}, before it starts at "
                f"{time_text(start, on_clock)}"
                + f"; write the next day's {end} as {later}"
                * on_clock,
                table.rows[at],
            )
        long += [table.ids[at]] * (stop + times.DAY - start > _LONGEST_NIGHT)
    if long:
        table.warnings.append(
            f"the hours of {listed(long, 5)} in {table.sheet} are taken to pass midnight; check "
            "that their start and end are not swapped, and that they are on the 24-hour clock"
        )


def _cells_of(table: Table, field: str, side: int) -> list[Cell]:
    def end(cell: Cell) -> Cell:
        is_always = times.is_all_day(cell) and (
            field == "window" or not times.spelt_out(cell) or not side
        )
        if is_blank(cell) or times.is_any_time(cell) or is_always:
            return ""
        return times.time_of_day(times.window(cell)[side] if field == "window" else cell)

    cells = table.parse(field, cache(end))
    if field == "latest" and "earliest" in table.columns:  # 24h in both
        pairs = zip(table.cells("earliest"), cells, strict=True)
        return ["" if times.is_all_day(a) and times.is_all_day(b) else b for a, b in pairs]
    return cells


def _moments(table: Table, field: str, cells: list[Cell], unit: str, default: float) -> list[float]:
    mark, remaining = table.decimal_mark(field), iter(cells)

    def read(_: Cell) -> float:
        cell = next(remaining)
        if cell == "":
            return default
        if unit in ("day", "hhmm") and times.is_bare(cell):
            value = min(readings(cell).values())
            if unit == "day":
                return round(value * times.DAY * 60) / 60
            return 60 * (value // 100) + value % 100
        return _minutes(table, field, cell, mark, unit)

    return table.parse(field, read)


def _minutes(table: Table, field: str, cell: Cell, mark: Mark | None, unit: str) -> float:
    try:
        return times.duration(cell, mark, unit)
    except InputError as error:
        cells = table.cells(field)
        is_like = any(times.is_bare(c) or times.spelt_out(c) or times.is_window(c) for c in cells)
        without = f"; if these are no times, give {table.header.option(field)}"
        raise InputError(f"{error}{'' if is_like else without}") from None


def _unit_of_bare(table: Table, field: str, cells: list[Cell], stated: str) -> str:
    """Settle what bare numbers in a table's windows count: minutes, unless they plainly do not."""
    bare = _bare_numbers(cells)
    if not bare:
        return stated or "min"
    texts = [text_of(cell) for cell in cells if times.is_bare(cell)]
    digits = all(re.fullmatch("[0-2]?[0-9][0-5][0-9]|0", text) for text in texts)
    padded = any(re.fullmatch("0[0-9]{3}", text) for text in texts)
    if digits and (padded or "hhmm" in words(table.unit(field))) and stated in ("", "h"):
        return "hhmm"
    if stated in ("", "h") and max(bare) <= 1 and min(bare) < 1:
        table.notes.append(f"{table.title(field)} is in fractions of a day, as Excel's times are")
        return "day"
    dotted = all(re.fullmatch("[0-9]{1,2}([.,](3|[0-5][05]))?", text) for text in texts)
    example = next((text for text in texts if re.search("[.,](30?|15|45)$", text)), None)
    if dotted and max(bare) <= 24 and example:
        raise table.error(field, f"{quoted(example)} may be decimal hours or a time; write 08:30")
    if stated == "h" and max(bare) > _MOST_HOURS and "h" not in words(table.unit(field)):
        raise table.error(  # "opening hours" names the column, and need not be its unit
            field,
            f"{table.title(field)} has numbers up to {max(bare):g}; give their unit, which is "
            f"min, hhmm or h, as with {table.header.unit_option(table.columns[field], 'min')}",
        )
    if stated:
        return stated
    if max(bare) <= 24:
        _warn_of_unit(table, field, "hours of the day", "min")
        return "h"
    if any(times.spelt_out(cell) is not None for cell in cells):
        raise table.error(
            field,
            f"the windows mix times of day with bare numbers such as {max(bare):g}; write them all "
            f"as 06:30, or give a unit: {table.header.unit_option(table.columns[field], 'min')}",
        )
    odd_as_minutes = max(bare) > times.DAY or (min(bare) >= 500 and any(n % 15 for n in bare))
    if digits and odd_as_minutes and all(number % 100 in (0, 15, 30, 45) for number in bare):
        _warn_of_unit(table, field, "minutes", "hhmm")
    elif min(bare) >= 3600:
        _warn_of_unit(table, field, "minutes", "s", is_likely=True)
    return "min"


def _bare_numbers(cells: list[Cell]) -> list[float]:
    """Return the numbers without a unit, but for zero, which is the same in any."""
    return [n for cell in cells if times.is_bare(cell) if (n := min(readings(cell).values())) > 0]


def _warn_of_unit(table: Table, field: str, unit: str, other: str, is_likely: bool = False) -> None:
    """Say which unit bare times are taken in. If seconds are likely, that may have to be asked."""
    what = "windows" if field in (*ENDS, "window") else f"{spoken(field, table.header.role)}s"
    first = "earliest" if field == "latest" and "earliest" in table.columns else field
    option = partial(table.header.unit_option, table.columns[first])
    table.warnings.append(
        f"the {what} in {table.sheet} have no unit, and are taken as {unit}; if they are not, "
        f"give their unit, as with {option(other)}"
    )
    if is_likely:
        cause = f"the {what} have no unit, and look like seconds"
        refusal = table.error(field, f"{cause}; give {option('s')}, or else {option('min')}")
        table.header.choices.like_seconds.append(refusal)
