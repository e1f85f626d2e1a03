"""One plan in the words and figures of a page."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, count
from typing import NamedTuple

from lrp_aaa.analysis.decision.timeline import Timeline, timeline_of
from lrp_aaa.formats.solutions.days import heaviest_first
from lrp_aaa.formats.solutions.descriptions import by_load, by_pickup, heading, skipped_count
from lrp_aaa.formats.solutions.new_sites import Leeway, leeways
from lrp_aaa.formats.solutions.routes import tracks_loads
from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.depot_totals import DepotTotals, depot_totals
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import COST_PARTS, Schedule, Stop
from lrp_aaa.problem.words import count_text, counted
from lrp_aaa.render.network_tables import days_summary, days_table, leeway_table
from lrp_aaa.render.numbers import (
    cost_text,
    distance_text,
    grouped,
    load_text,
    rounded_parts,
    share_text,
    time_span_text,
)
from lrp_aaa.render.plan_tables import (
    loads_aboard,
    mean_load_text,
    moment_text,
    route_figures,
    shown_parts,
    sites_phrase,
    skipped_table,
    spelt,
    stops_and_reloads,
)
from lrp_aaa.render.table import Column, TextRow, TextTable

_IN_TENTHS = ("Working time", "Routes", "Trips")
_MOST_STOPS = 150_000  # over all days, since each takes a while to write
_MOST_NAMED = 5
_LONGEST_NAMES = 90  # characters, in a headline


class Part(NamedTuple):
    """A part of a cost, and its share of the whole from 0 to 1."""

    key: str
    name: str
    cost: str
    share: float


class DepotUse(NamedTuple):
    """What an open depot does. `share` is of its capacity, if that is limited.

    By day, `load` and `share` are the mean day's, and `peak` and `peak_share` the fullest day's.
    """

    depot: str
    work: str
    load: str
    share: float | None
    cost: str
    supply: str
    peak: str
    peak_share: float | None
    peak_day: str | None


@dataclass(frozen=True)
class PlanView:
    """A checked plan, as the templates ask about it.

    With `daily`, and always by day, its amounts say "a day" and have thousands separators.
    """

    instance: Instance
    verdict: Verdict
    daily: bool = False

    @property
    def period(self) -> str:
        """What follows an amount of the whole plan."""
        return " a day" * bool(self.daily or self.instance.days)

    def heading(self, name: str, kind: str = "") -> str:
        """Follow the heading of such an amount with its period, and its unit of this kind."""
        return heading(name + self.period, self.instance, kind)

    def spelt(self, figures: str) -> str:
        """Put separators into figures, if this plan's have them."""
        return grouped(figures) if self.daily else spelt(self.instance, figures)

    def amount(self, cost: float) -> str:
        """Write a cost."""
        return self.spelt(cost_text(cost))

    def money(self, cost: float) -> str:
        """Write a cost of the whole plan, with its currency and its period."""
        return f"{self.amount(cost)} {self.instance.units.get('cost', '')}".rstrip() + self.period

    @property
    def recommendation(self) -> str:
        """What to do, in a sentence."""
        instance, depots = self.instance, self.verdict.open_depots
        cost = f"at a total cost of {self.money(self.verdict.cost)}"
        if not self.verdict.schedules:
            return f"Drive no routes and skip every customer, {cost}."
        if instance.n_depots == 1:
            routes = counted(self.verdict.daily(len(self.verdict.schedules)), "route")
            return f"Drive {routes}{' a day' * bool(instance.days)}, {cost}."
        if len(depots) <= _MOST_NAMED and sum(map(len, depots)) <= _LONGEST_NAMES:
            return f"Open {sites_phrase(instance, depots)}, {cost}."
        if instance.n_new_sites:
            return f"Open {counted(len(depots), 'depot')}, {cost}."
        return f"Open {len(depots):,} of the {len(instance.site_ids):,} candidate depots, {cost}."

    @property
    def coverage(self) -> str:
        """Whom the plan serves, as the end of a sentence."""
        instance, (_, skipped) = self.instance, skipped_count(self.instance, self.verdict)
        every, whole = "every customer", counted(instance.n_customers, "customer")
        if instance.orders is not None:
            span = counted(len(instance.days), "day")
            every = f"every order of the {span}"
            whole = f"{counted(len(instance.orders), 'order')} of the {span}"
        if not skipped:
            return f"serves {every}"
        price = self.money(shown_parts(instance, self.verdict)["skipped"])
        return f"skips {skipped:,} of the {whole}, at a price of {price},"

    @property
    def figures(self) -> dict[str, float]:
        """The plan's size, by heading."""
        instance, routes, daily = self.instance, self.verdict.schedules, self.verdict.daily
        counts = {"Routes": len(routes)}
        if instance.uses("max_trips"):
            counts["Trips"] = sum(len(route.trips) for route in routes)
        figures: dict[str, float] = {"Open depots": len(self.verdict.open_depots)}
        figures |= {self.heading(name): round(daily(count), 1) for name, count in counts.items()}
        figures[self.heading("Distance", "distance")] = self.verdict.distance
        if instance.has_times:
            minutes = daily(math.fsum(route.duration for route in routes))
            figures[f"{self.heading('Working time')} (h)"] = round(minutes / 60, 1)
        if instance.uses("skip_cost"):
            figures.update([skipped_count(instance, self.verdict)])
        return figures

    @property
    def tiles(self) -> dict[str, str]:
        """The figures at the top of a page, by heading."""
        instance, name = self.instance, "Cost" if self.period else "Total cost"
        tiles = {self.heading(name, "cost"): self.amount(self.verdict.cost)}
        tiles |= {name: self.spelt(figure_text(name, one)) for name, one in self.figures.items()}
        tiles["Open depots"] += f" of {len(instance.site_ids):,}" * (not instance.n_new_sites)
        total = instance.n_customers if instance.orders is None else len(instance.orders)
        if instance.uses("skip_cost"):
            tiles[list(tiles)[-1]] += f" of {total:,}"
            return tiles
        if instance.days:
            return tiles | {"Orders a day": count_text(round(self.verdict.daily(total), 1))}
        return tiles | {"Customers": f"{total:,}"}

    @cached_property
    def leeways(self) -> list[Leeway]:
        """Where each new site could lie."""
        return leeways(self.instance, self.verdict)

    @property
    def leeway_table(self) -> TextTable:
        """The same as a table."""
        return leeway_table(self.instance, self.leeways)

    @property
    def days(self) -> list["PlanView"]:
        """Each day as a plan of its own; none unless the problem is by day."""
        return [PlanView(day.instance, day.verdict) for day in self.verdict.days]

    @property
    def days_tables(self) -> tuple[TextTable, TextTable]:
        """The mean and the heaviest day, and then each day."""
        return days_summary(self.instance, self.verdict), days_table(self.instance, self.verdict)

    @property
    def detailed_days(self) -> set[str]:
        """The days whose stops the page has room for, from the heaviest down."""
        days = heaviest_first(self.instance)
        stops = accumulate(len(self.instance.customers_on(day)) for day in days)
        return {day for day, total in zip(days, stops, strict=True) if total <= _MOST_STOPS}

    @property
    def parts(self) -> list[Part]:
        """The parts of the cost that are not zero."""
        parts = shown_parts(self.instance, self.verdict).items()
        whole = sum(cost for _, cost in parts)
        return [
            Part(k, COST_PARTS[k].label, self.amount(cost), cost / whole)
            for k, cost in parts
            if cost
        ]

    @property
    def depots(self) -> list[DepotUse]:
        """The depots that are paid for."""
        instance, opening = self.instance, shown_parts(self.instance, self.verdict)["opening"]
        paid = {
            d: instance.opening_costs[instance.depot_index[d]] for d in self.verdict.open_depots
        }
        totals = {depot: depot_totals(instance, self.verdict, depot) for depot in paid}
        supply = rounded_parts(
            {depot: own.supply_cost for depot, own in totals.items()},
            shown_parts(instance, self.verdict).get("supply", 0),
        )
        costs = rounded_parts(paid, opening)
        return [self._use(depot, totals[depot], costs[depot], supply[depot]) for depot in paid]

    @property
    def skipped(self) -> TextTable:
        """The customers that are on no route, with their prices."""
        return skipped_table(self.instance, self.verdict)

    @property
    def numbered_routes(self) -> list[tuple[int, Schedule]]:
        """Each route with its place on the map, from 0."""
        return list(enumerate(self.verdict.schedules))

    @property
    def timeline(self) -> Timeline | None:
        """The axis of the vehicles' day, if routes have times."""
        return timeline_of(self.instance, self.verdict)

    def vehicle(self, route: Schedule) -> str:
        """Name a route's vehicle type, if there are several."""
        return str(route.vehicle.id) if len(self.instance.vehicle_types) > 1 else ""

    def route_facts(self, route: Schedule) -> dict[str, str]:
        """Return a route's loads, distance, times and cost, by heading."""
        cost = {heading("Cost", self.instance, "cost"): self.amount(route.cost)}
        figures = route_figures(self.instance, route).items()
        return {self._with_minutes(name): figure for name, figure in figures} | cost

    def stops(self, route: Schedule) -> TextTable:
        """Return a row for each stop and each reload of a route, and one for its return."""
        instance, numbers, records = self.instance, count(1), []
        if tracks_loads(instance):
            start = {"Customer": "Leave the depot"} | self._times(Leaves=route.departure)
            records.append(start | loads_aboard(instance, route.trips[0].loads))
        for stop in stops_and_reloads(route):
            name = (
                {"#": str(next(numbers))} if stop.demands else {"Customer": "Reload at the depot"}
            )
            records.append(
                self._stop(stop) | name | (self._for_driver(stop) if stop.demands else {})
            )
        end = self._leg(route.return_distance) | self._times(Arrives=route.return_time)
        records.append({"Customer": "Back at the depot"} | end)
        further = self._for_driver(route.stops[0])
        headings = ["#", *self._stop(route.stops[0]), *further]
        rows = [TextRow([one.get(h, "") for h in headings], "#" not in one) for one in records]
        # A phone has no room for both the loads and all three times, nor for a time twice.
        is_spare = tracks_loads(instance) or not instance.uses("earliest")
        groups = {self._with_minutes("Starts"): "spare"} if is_spare else {}
        groups |= dict.fromkeys(further, "driver")
        return TextTable(
            "", [Column(h, groups.get(h, ""), h != "Customer") for h in headings], rows
        )

    def _stop(self, stop: Stop) -> dict[str, str]:
        instance = self.instance
        return (
            {"Customer": stop.customer}
            | by_load("Demand", instance, map(self._load, stop.demands))
            | by_pickup("Pickup", instance, map(self._load, stop.pickups))
            | loads_aboard(instance, stop.loads_after)
            | self._leg(stop.distance)
            | self._times(Arrives=stop.arrival, Starts=stop.start, Leaves=stop.end)
        )

    def _for_driver(self, stop: Stop) -> dict[str, str]:
        """Return the cells that only a driver's sheet shows."""
        instance, record = self.instance, {}
        place = instance.customer_index[stop.customer]
        if instance.uses("earliest") or instance.uses("latest"):
            earliest, latest = instance.customer_earliest[place], instance.customer_latest[place]
            ends = {"from": earliest, "to": latest}.items()
            given = {word: moment_text(instance, end) for word, end in ends if 0 < end < math.inf}
            words = (f"{word} {text}" for word, text in given.items())
            window = "\N{EN DASH}".join(given.values()) if len(given) == 2 else "".join(words)
            record[self._with_minutes("Window")] = window
        if instance.metric == "great_circle" and instance.customer_positions is not None:
            record["Position"] = "{1:.5f}, {0:.5f}".format(*instance.customer_positions[place])
        return record | {"Done": "\N{WHITE SQUARE}"}

    def _leg(self, distance: float) -> dict[str, str]:
        name = heading("Leg", self.instance, "distance")
        return {} if self.instance.has_times else {name: distance_text(distance)}

    def _times(self, **moments: float) -> dict[str, str]:
        if not self.instance.has_times:
            return {}
        return {self._with_minutes(k): moment_text(self.instance, v) for k, v in moments.items()}

    def _with_minutes(self, name: str) -> str:
        is_moment = name in ("Arrives", "Starts", "Leaves", "Returns", "Window")
        return name + " (min)" * (is_moment and not self.instance.clock_times)

    def _load(self, load: float) -> str:
        return self.spelt(load_text(load))

    def _use(self, depot: str, totals: DepotTotals, cost: float, supply: float) -> DepotUse:
        instance, share = self.instance, totals.share_used
        whom = counted(totals.customers, "order" if instance.days else "customer")
        work = f"{counted(totals.routes, 'route')}, {whom}" + " a day" * bool(instance.days)
        text, peak = mean_load_text(instance, totals.load), load_text(totals.peak)
        if totals.pickup:
            text += f" out and {mean_load_text(instance, totals.pickup)}\N{NO-BREAK SPACE}back"
        if share is not None:
            capacity = f" of {load_text(totals.capacity)}"
            text += "," * bool(totals.pickup) + capacity * (not instance.days)
            text += f" ({share_text(share)})"
            peak += f"{capacity} ({share_text(totals.share(totals.peak))})"
        return DepotUse(
            depot,
            work if totals.routes else "paid for, but idle",
            self.spelt(text),
            share,
            self.amount(cost),
            self.amount(supply),
            self.spelt(peak),
            totals.share(totals.peak),
            totals.peak_day,
        )


def figure_text(name: str, figure: float) -> str:
    """Write a cost, or one of a plan's `figures`."""
    return time_span_text(figure) if name.startswith(_IN_TENTHS) else cost_text(figure)


def signed(difference: float, name: str = "") -> str:
    """Write a change in a cost or in the figure of this name with its sign, or as 0."""
    text = figure_text(name, abs(difference) if abs(difference) > 1e-9 else 0)
    return text if text == "0" else ("+" if difference > 0 else "\N{MINUS SIGN}") + text
