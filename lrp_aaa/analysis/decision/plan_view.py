"""One plan in the words and figures of a page."""

import math
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from lrp_aaa.analysis.decision.timeline import Timeline, timeline_of
from lrp_aaa.formats.solutions.descriptions import by_load, by_pickup, heading
from lrp_aaa.formats.solutions.routes import tracks_loads
from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.depot_totals import depot_totals
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import COST_PARTS, Schedule, Stop
from lrp_aaa.problem.words import counted, depots_phrase
from lrp_aaa.render.numbers import (
    cost_text,
    distance_text,
    load_text,
    rounded_parts,
    share_text,
    time_span_text,
)
from lrp_aaa.render.plan_tables import (
    cost_with_unit,
    loads_aboard,
    moment_text,
    route_figures,
    shown_parts,
    skipped_table,
    stops_and_reloads,
)
from lrp_aaa.render.table import Column, TextRow, TextTable

_HOURS = "Working time (h)"
_MOST_NAMED = 5
_LONGEST_NAMES = 90  # characters, in a headline


class Part(NamedTuple):
    """A part of a cost, and its share of the whole from 0 to 1."""

    key: str
    name: str
    cost: str
    share: float


class DepotUse(NamedTuple):
    """What an open depot does. `share` is of its capacity, if that is limited."""

    depot: str
    work: str
    load: str
    share: float | None
    cost: str


@dataclass(frozen=True)
class PlanView:
    """A checked plan, as the templates ask about it."""

    instance: Instance
    verdict: Verdict

    @property
    def recommendation(self) -> str:
        """What to do, in a sentence."""
        instance, depots = self.instance, self.verdict.open_depots
        cost = f"at a total cost of {cost_with_unit(instance, self.verdict.cost)}"
        if not self.verdict.schedules:
            return f"Drive no routes and skip every customer, {cost}."
        if instance.n_depots == 1:
            return f"Drive {counted(len(self.verdict.schedules), 'route')}, {cost}."
        if len(depots) > _MOST_NAMED or sum(map(len, depots)) > _LONGEST_NAMES:
            return f"Open {len(depots):,} of the {instance.n_depots:,} candidate depots, {cost}."
        return f"Open {depots_phrase(depots)}, {cost}."

    @property
    def coverage(self) -> str:
        """Whom the plan serves, as the end of a sentence."""
        total, skipped = self.instance.n_customers, len(self.verdict.skipped)
        if not skipped:
            return "serves every customer"
        price = cost_with_unit(self.instance, shown_parts(self.instance, self.verdict)["skipped"])
        return f"skips {skipped:,} of the {counted(total, 'customer')}, at a price of {price},"

    @property
    def figures(self) -> dict[str, float]:
        """The plan's size, by heading."""
        instance, routes = self.instance, self.verdict.schedules
        figures = {
            "Open depots": len(self.verdict.open_depots),
            "Routes": len(routes),
            **({"Trips": sum(len(r.trips) for r in routes)} if instance.uses("max_trips") else {}),
            heading("Distance", instance, "distance"): self.verdict.distance,
        }
        if instance.has_times:
            figures[_HOURS] = round(math.fsum(r.duration for r in routes) / 60, 1)
        if instance.uses("skip_cost"):
            figures["Skipped customers"] = len(self.verdict.skipped)
        return figures

    @property
    def tiles(self) -> dict[str, str]:
        """The figures at the top of a page, by heading."""
        instance = self.instance
        tiles = {heading("Total cost", instance, "cost"): cost_text(self.verdict.cost)}
        tiles |= {name: figure_text(name, figure) for name, figure in self.figures.items()}
        tiles["Open depots"] += f" of {instance.n_depots:,}"
        if instance.uses("skip_cost"):
            tiles["Skipped customers"] += f" of {instance.n_customers:,}"
            return tiles
        return tiles | {"Customers": f"{instance.n_customers:,}"}

    @property
    def parts(self) -> list[Part]:
        """The parts of the cost that are not zero."""
        parts = shown_parts(self.instance, self.verdict).items()
        whole = sum(cost for _, cost in parts)
        return [
            Part(k, COST_PARTS[k].label, cost_text(cost), cost / whole) for k, cost in parts if cost
        ]

    @property
    def depots(self) -> list[DepotUse]:
        """The depots that are paid for."""
        instance, opening = self.instance, shown_parts(self.instance, self.verdict)["opening"]
        paid = {
            d: instance.opening_costs[instance.depot_index[d]] for d in self.verdict.open_depots
        }
        return [self._use(*pair) for pair in rounded_parts(paid, opening).items()]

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
        cost = {heading("Cost", self.instance, "cost"): cost_text(route.cost)}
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
        # A phone has no room for both the loads and all three times.
        groups = {self._with_minutes("Starts"): "spare"} if tracks_loads(instance) else {}
        groups |= dict.fromkeys(further, "driver")
        return TextTable(
            "", [Column(h, groups.get(h, ""), h != "Customer") for h in headings], rows
        )

    def _stop(self, stop: Stop) -> dict[str, str]:
        instance = self.instance
        return (
            {"Customer": stop.customer}
            | by_load("Demand", instance, map(load_text, stop.demands))
            | by_pickup("Pickup", instance, map(load_text, stop.pickups))
            | loads_aboard(instance, stop.loads_after)
            | self._leg(stop.distance)
            | self._times(Arrives=stop.arrival, Starts=stop.start, Leaves=stop.end)
        )

    def _for_driver(self, stop: Stop) -> dict[str, str]:
        """Return the cells that only a driver's sheet shows."""
        instance, record = self.instance, {}
        customer = instance.customers[instance.customer_index[stop.customer]]
        if instance.uses("earliest") or instance.uses("latest"):
            ends = {"from": customer.earliest, "to": customer.latest}.items()
            given = {word: moment_text(instance, end) for word, end in ends if 0 < end < math.inf}
            words = (f"{word} {text}" for word, text in given.items())
            window = "\N{EN DASH}".join(given.values()) if len(given) == 2 else "".join(words)
            record[self._with_minutes("Window")] = window
        if instance.metric == "great_circle" and customer.position:
            record["Position"] = "{1:.5f}, {0:.5f}".format(*customer.position)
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

    def _use(self, depot: str, cost: float) -> DepotUse:
        totals = depot_totals(self.instance, self.verdict, depot)
        work = f"{counted(totals.routes, 'route')}, {counted(totals.customers, 'customer')}"
        text, share = load_text(totals.load), totals.share_used
        if totals.pickup:
            text += f" out and {load_text(totals.pickup)}\N{NO-BREAK SPACE}back"
        if share is not None:
            text += "," * bool(totals.pickup)
            text += f" of {load_text(totals.capacity)} ({share_text(share)})"
        work = work if totals.routes else "paid for, but idle"
        return DepotUse(depot, work, text, share, cost_text(cost))


def figure_text(name: str, figure: float) -> str:
    """Write a cost, or one of a plan's `figures`."""
    return time_span_text(figure) if name == _HOURS else cost_text(figure)


def signed(difference: float, name: str = "") -> str:
    """Write a change in a cost or in the figure of this name with its sign, or as 0."""
    text = figure_text(name, abs(difference) if abs(difference) > 1e-9 else 0)
    return text if text == "0" else ("+" if difference > 0 else "\N{MINUS SIGN}") + text
