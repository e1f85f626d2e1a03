"""Lay hours that pass midnight on the one time line of a plan.

Hours such as 20:00-08:00 come round every day, while a plan has one window for each site. So the
plan's day is cut out of the clock where that loses the least of the hours in which depots and
vehicles work, at midnight if that is as good. Each window is then taken on the day on which it has
most of those hours. Times of the next day count on from 24:00.
"""

from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.problem.instance import Floats
from lrp_aaa.problem.words import listed, time_text

_DAY = 1440
_SHIFTS = np.array([0, -_DAY, _DAY])
_DAYTIME = (9 * 60, 17 * 60)
Minutes = NDArray[np.bool_]


@dataclass
class Spans:
    """A start and an end for each row of a table. One that is not given is infinite."""

    table: Table
    times: Floats

    @property
    def is_of_customers(self) -> bool:
        """Whether these are hours to be met, and not hours of work."""
        return self.table.header.role == "customers"


def lay_out(found: list[Spans]) -> None:
    """Change the times in place if some window ends before it starts, and say how."""
    if not any((one.times[:, 1] < one.times[:, 0]).any() for one in found):
        return
    written = [one.times.copy() for one in found]
    for one in found:
        one.times[one.times[:, 1] < one.times[:, 0], 1] += _DAY
    at_work = [one for one in found if not one.is_of_customers]
    staff, customers = _closed(at_work), _closed([one for one in found if one.is_of_customers])
    working = np.all([np.ones(_DAY, bool), *(_minutes(one.times) for one in at_work)], axis=0)
    useful = working if working.any() and not working.all() else _daytime(customers)

    def loss(cut: int) -> tuple[float, float, int]:
        shares = [_shares(windows, useful, cut) for windows in (staff, customers)]
        first, second = (float((s.sum(axis=1) - s.max(axis=1)).sum()) for s in shares)
        return first, second, sum(int((s.argmax(axis=1) == 2).sum()) for s in shares)

    cut = min(
        sorted({0, *(int(start) % _DAY for start in (*staff[:, 0], *customers[:, 0]))}), key=loss
    )
    for one in found:
        _move_windows(one.times, useful, cut)
    last = (_closed(at_work) if len(staff) else _closed(found))[:, 1].max(initial=0)
    for one, before in zip(found, written, strict=True):
        starts, ends = one.times.T
        ends[(starts == -inf) & (ends <= cut)] += _DAY
        if one.is_of_customers:
            starts[(ends == inf) & (starts > 0) & (starts < min(cut, last - _DAY))] += _DAY
        _explain(one, before, working, cut)


def _closed(found: list[Spans]) -> Floats:
    """Return the windows that have both ends."""
    times = np.concatenate([np.empty((0, 2)), *(one.times for one in found)])
    return np.asarray(times[np.isfinite(times).all(axis=1)])


def _minutes(times: Floats) -> Minutes:
    """Return the minutes of the clock that lie in some window."""
    covered = np.zeros(_DAY, bool)
    for start, end in np.unique(times.clip(0), axis=0):
        covered[np.arange(int(start), int(min(end, start + _DAY))) % _DAY] = True
    return covered


def _daytime(windows: Floats) -> Minutes:
    """Return the hours of the customers who are served by day, if most are; else all hours."""
    starts, ends = windows.T
    by_day = windows[(starts < _DAYTIME[1]) & (ends > _DAYTIME[0]) & (ends <= _DAY)]
    if not len(by_day) or 2 * len(by_day) < len(windows):
        return np.ones(_DAY, bool)
    return _minutes(np.array([[by_day.min(), by_day.max()]]))


def _shares(windows: Floats, useful: Minutes, cut: int) -> Floats:
    """Return each window's useful minutes in the day from `cut`, for each of the shifts."""
    before = np.concatenate([[0.0], np.tile(useful, 2).cumsum()])
    bounds = (windows[:, None, :] + _SHIFTS[:, None]).clip(cut, cut + _DAY).astype(int)
    return np.asarray(before[bounds[..., 1]] - before[bounds[..., 0]])


def _move_windows(times: Floats, useful: Minutes, cut: int) -> None:
    starts, ends = times.T
    if cut:
        times[np.isfinite(times).all(axis=1) & (ends - starts >= _DAY)] = -inf, inf
    movable = np.isfinite(times).all(axis=1) & ((ends > _DAY) | (cut > 0))
    windows = times[movable]
    middle = cut + np.flatnonzero(np.roll(useful, -cut)).mean()
    moved = windows[:, None, :] + _SHIFTS[:, None]
    gaps = np.abs(middle - np.clip(middle, moved[..., 0], moved[..., 1]))
    # The gap, as a fraction of a minute, only settles ties.
    merit = _shares(windows, useful, cut) - gaps / (10 * _DAY) - _DAY * (moved[..., 1] <= 0)
    times[movable] = (windows + _SHIFTS[merit.argmax(axis=1), None]).clip(0)


def _explain(spans: Spans, written: Floats, working: Minutes, cut: int) -> None:
    table, changed = spans.table, dict[tuple[str, str, bool], list[str]]()
    for name, old, new in zip(table.ids, written, spans.times, strict=True):
        if (old != new).any() and np.isfinite(new).any():
            whole = np.array([[old[0], old[1] + _DAY * (old[1] < old[0])]])
            is_cut = np.isfinite(old).all() and np.count_nonzero(_shares(whole, working, cut)) > 1
            is_cut = is_cut and (new[0] == 0 or not working.all())
            changed.setdefault((_text(old), _text(new), bool(is_cut)), []).append(name)
    readings = [
        f"{old} is read as {new} ({listed(ids, 3)})" for (old, new, _), ids in changed.items()
    ]
    if readings:
        table.notes.append(f"hours pass midnight, so {listed(readings, 3, '; ')}")
    if lossy := [text for text, key in zip(readings, changed, strict=True) if key[2]]:
        table.warnings.append(
            f"a plan has one window for each row of {table.sheet}, so {listed(lossy, 3, '; ')}; "
            "for the other part of the day, write that part alone"
        )


def _text(span: Floats) -> str:
    return "-".join(time_text(time, True) for time in span if np.isfinite(time))
