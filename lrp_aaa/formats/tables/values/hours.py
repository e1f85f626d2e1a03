"""Windows and durations, with the unit of bare numbers settled for a whole column."""

import math
import re
from dataclasses import dataclass

from lrp_aaa.formats.tables import times
from lrp_aaa.formats.tables.columns.naming import DECLARED, spoken
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.numbers import Mark, is_blank, readings
from lrp_aaa.formats.tables.sheet import Cell, text_of
from lrp_aaa.formats.tables.units import time_unit
from lrp_aaa.formats.tables.vocabulary import MAXIMUM, words
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import listed, quoted, time_text

ENDS = ("earliest", "latest")
_LONGEST_STOP = 240.0
_MOST_HOURS = 48


@dataclass(frozen=True)
class Windows:
    """Each site's earliest and latest time, and how they were written."""

    earliest: list[float]
    latest: list[float]
    on_clock: bool
    dates: set[str]


def read_durations(table: Table, field: str) -> list[float]:
    """Return a column of durations in minutes. An empty cell has the field's default."""
    default: float = DECLARED[table.header.role][field].default
    unit, mark = time_unit(table.name(field)), table.decimal_mark(field)
    bare = _bare_numbers(table.cells(field))
    if not unit and "m" in words(table.name(field)):
        unit = "min"
    if not unit and bare and default == math.inf and max(bare) <= 24:
        unit = "h"
        table.warnings.append(_taken_as(table, field, "hours", "(min)"))
    elif not unit and bare and min(bare) >= (120 if default == 0 else 3600):
        table.warnings.append(_taken_as(table, field, "minutes", "(s)"))
    elif not unit and bare and max(bare) < 1:
        table.warnings.append(_taken_as(table, field, "minutes", "(h)"))
    in_seconds = times.counts_seconds(table.name(field))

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
    return table.parse(field, read)


def read_windows(table: Table) -> Windows:
    """Return the windows that a table gives in one column or in two."""
    fields = {end: "window" if "window" in table.columns else end for end in ENDS}
    fields = {end: field for end, field in fields.items() if field in table.columns}
    cells = {end: _cells_of(table, field, ENDS.index(end)) for end, field in fields.items()}
    everything = [cell for column in cells.values() for cell in column]
    values = {"earliest": [0.0] * len(table.rows), "latest": [math.inf] * len(table.rows)}
    on_clock = any(times.spelt_out(cell) is not None for cell in everything)
    titles = {field: table.name(field) for field in fields.values()}
    if MAXIMUM.intersection(words(titles.get("latest", ""))) and "earliest" in titles:
        titles["earliest"] = re.sub("(?i)min", "", titles["earliest"], count=1)  # as in tw_min
    for end, field in fields.items():
        stated = (time_unit(title) for title in (titles[field], *titles.values()))
        unit = _unit_of_bare(table, field, everything, next(filter(None, stated), ""))
        on_clock = on_clock or unit in ("h", "day", "hhmm")
        values[end] = _moments(table, field, cells[end], unit, values[end][0])
    for field in dict.fromkeys(fields.values()):
        table.note_blanks(field, "any time")
    for at, (start, stop) in enumerate(zip(*values.values(), strict=True)):
        if on_clock and stop == 0:  # midnight
            values["latest"][at] = times.DAY
        elif stop < start:
            raise table.error(
                fields["latest"],
                f"the window of {table.kind} {table.ids[at]} ends at {time_text(stop, on_clock)}, "
                f"before it starts at {time_text(start, on_clock)}"
                + "; write the next day's 02:00 as 26:00"
                * (on_clock and stop < 360),
                table.rows[at],
            )
    dates = set(map(times.date_of, everything)) - {""}
    return Windows(values["earliest"], values["latest"], on_clock, dates)


def require_one_day(windows: list[Windows], table: Table) -> None:
    """Refuse times on several dates, since a plan is one day's."""
    if len(dates := {date for one in windows for date in one.dates}) > 1:
        raise table.sheet.error(
            f"the windows are on several dates ({listed(sorted(dates), 3)}), but a plan is for one "
            "day; keep one day's rows, and write the next day's 02:00 as 26:00"
        )


def _cells_of(table: Table, field: str, side: int) -> list[Cell]:
    def end(cell: Cell) -> Cell:
        if is_blank(cell) or times.is_any_time(cell):
            return ""
        return times.time_of_day(times.window(cell)[side] if field == "window" else cell)

    return table.parse(field, end)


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
    if digits and (padded or "hhmm" in words(table.name(field))) and stated in ("", "h"):
        return "hhmm"
    if stated in ("", "h") and max(bare) <= 1 and min(bare) < 1:
        table.notes.append(f"{table.title(field)} is in fractions of a day, as Excel's times are")
        return "day"
    dotted = all(re.fullmatch("[0-9]{1,2}([.,](3|[0-5][05]))?", text) for text in texts)
    example = next((text for text in texts if re.search("[.,](30?|15|45)$", text)), None)
    if dotted and max(bare) <= 24 and example:
        raise table.error(field, f"{quoted(example)} may be decimal hours or a time; write 08:30")
    if stated == "h" and max(bare) > _MOST_HOURS and "h" not in words(table.name(field)):
        raise table.error(  # "opening hours" names the column, and need not be its unit
            field,
            f"{table.title(field)} has numbers up to {max(bare):g}; put their unit in the header: "
            "(min), (hhmm) or (h)",
        )
    if stated:
        return stated
    if max(bare) <= 24:
        table.warnings.append(_taken_as(table, field, "hours of the day", "(min)"))
        return "h"
    if any(times.spelt_out(cell) is not None for cell in cells):
        raise table.error(
            field,
            f"the windows mix times of day with bare numbers such as {max(bare):g}; write them all "
            "as 06:30, or put the numbers' unit in the header, as in (min)",
        )
    odd_as_minutes = max(bare) > times.DAY or (min(bare) >= 500 and any(n % 15 for n in bare))
    if digits and odd_as_minutes and all(number % 100 in (0, 15, 30, 45) for number in bare):
        table.warnings.append(_taken_as(table, field, "minutes", "(hhmm)"))
    elif min(bare) >= 3600:
        table.warnings.append(_taken_as(table, field, "minutes", "(s)"))
    return "min"


def _bare_numbers(cells: list[Cell]) -> list[float]:
    """Return the numbers without a unit, but for zero, which is the same in any."""
    return [n for cell in cells if times.is_bare(cell) if (n := min(readings(cell).values())) > 0]


def _taken_as(table: Table, field: str, unit: str, otherwise: str) -> str:
    what = "windows" if field in (*ENDS, "window") else f"{spoken(field, table.header.role)}s"
    return (
        f"the {what} in {table.sheet} have no unit, and are taken as {unit}; if they are not, "
        f"put the unit in the header, such as {otherwise}"
    )
