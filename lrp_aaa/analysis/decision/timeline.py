"""Each vehicle's day as bars along one axis of time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import Schedule
from lrp_aaa.render.plan_tables import moment_text, stops_and_reloads

_MOST_TICKS = 6  # what a phone has room for
_CLOCK_STEPS = (5, 10, 15, 30, 60, 120, 180, 240, 360, 720)


class Bar(NamedTuple):
    """A stretch of "drive", "wait", "serve" or "reload", in percent of the axis."""

    kind: str
    left: float
    width: float
    title: str


@dataclass(frozen=True)
class Timeline:
    """An axis from one round time to another."""

    instance: Instance
    start: float
    step: float
    steps: int

    def ticks(self) -> list[tuple[float, str]]:
        """Return each round time's place in percent, and its text."""
        moments = (self.start + self.step * number for number in range(self.steps + 1))
        return [(self._place(one), moment_text(self.instance, one)) for one in moments]

    def bars(self, route: Schedule) -> Iterator[Bar]:
        """Give each trip as a drive, and then the waits, visits and reloads."""
        for number, trip in enumerate(route.trips, start=1):
            name = f"Route {route.label}" + f", trip {number}" * (len(route.trips) > 1)
            yield self._bar("drive", trip.departure, trip.return_time, name)
        for stop in stops_and_reloads(route):
            site = stop.customer if stop.demands else "the depot"
            if stop.wait > 1e-6:
                yield self._bar("wait", stop.arrival, stop.start, f"Waiting at {site}")
            kind, what = ("serve", site) if stop.demands else ("reload", "Reloading")
            yield self._bar(kind, stop.start, stop.end, what)

    def _bar(self, kind: str, start: float, end: float, what: str) -> Bar:
        times = dict.fromkeys(moment_text(self.instance, moment) for moment in (start, end))
        left = self._place(start)
        return Bar(kind, left, round(self._place(end) - left, 2), f"{what}: {' to '.join(times)}")

    def _place(self, moment: float) -> float:
        return round(100 * (moment - self.start) / (self.step * self.steps), 2)


def timeline_of(instance: Instance, verdict: Verdict) -> Timeline | None:
    """Return an axis that spans a plan's routes, if they have times."""
    if not (instance.has_times and verdict.schedules):
        return None
    first = min(route.departure for route in verdict.schedules)
    last = max(route.return_time for route in verdict.schedules)
    step = _round_step(max(last - first, 1) / (_MOST_TICKS - 1), instance.clock_times)
    start = math.floor(first / step) * step
    return Timeline(instance, start, step, max(math.ceil((last - start) / step), 1))


def _round_step(least: float, clock: bool) -> float:
    if clock:
        return next((s for s in _CLOCK_STEPS if s >= least), 1440 * math.ceil(least / 1440))
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least)
