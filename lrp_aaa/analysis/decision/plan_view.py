"""One plan in the words and figures of a page."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from lrp_aaa.analysis.decision.timeline import Timeline, timeline_of
from lrp_aaa.formats.solutions.descriptions import cost_parts, heading, load_heading
from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.depot_totals import depot_totals
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import COST_PARTS, Schedule, Stop
from lrp_aaa.problem.words import counted, depots_phrase
from lrp_aaa.render.numbers import cost_text, distance_text, load_text, share_text
from lrp_aaa.render.plan_tables import (
    cost_with_unit,
    moment_text,
    route_figures,
)
from lrp_aaa.render.table import Table, table_of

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
        if instance.n_depots == 1:
            return f"Drive {counted(len(self.verdict.schedules), 'route')}, {cost}."
        if len(depots) > _MOST_NAMED or sum(map(len, depots)) > _LONGEST_NAMES:
            return f"Open {len(depots):,} of the {instance.n_depots:,} candidate depots, {cost}."
        return f"Open {depots_phrase(depots)}, {cost}."

    @property
    def figures(self) -> dict[str, float]:
        """The plan's size, by heading."""
        instance, routes = self.instance, self.verdict.schedules
        figures = {
            "Open depots": len(self.verdict.open_depots),
            "Routes": len(routes),
            heading("Distance", instance, "distance"): self.verdict.distance,
        }
        if instance.has_times:
            figures["Working time (h)"] = math.fsum(route.duration for route in routes) / 60
        return figures

    @property
    def tiles(self) -> dict[str, str]:
        """The figures at the top of a page, by heading."""
        instance = self.instance
        tiles = {heading("Total cost", instance, "cost"): cost_text(self.verdict.cost)}
        tiles |= {name: distance_text(figure) for name, figure in self.figures.items()}
        tiles["Open depots"] += f" of {instance.n_depots:,}"
        return tiles | {"Customers": f"{instance.n_customers:,}"}

    @property
    def parts(self) -> list[Part]:
        """The parts of the cost that are not zero."""
        whole = self.verdict.cost
        parts = cost_parts(self.instance, self.verdict).items()
        return [
            Part(k, COST_PARTS[k].label, cost_text(cost), cost / whole) for k, cost in parts if cost
        ]

    @property
    def depots(self) -> list[DepotUse]:
        """The depots that are paid for."""
        return list(map(self._use, self.verdict.open_depots))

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
        return route_figures(self.instance, route) | cost

    def stops(self, route: Schedule) -> Table:
        """Return a row for each stop of a route, and one for its return."""
        records = [{"#": n} | self._stop(stop) for n, stop in enumerate(route.stops, start=1)]
        back = {
            "Customer": "Back at the depot",
            self._leg_heading: distance_text(route.return_distance),
            "Arrives": moment_text(self.instance, route.return_time),
        }
        records.append({name: back.get(name, "") for name in records[0]})
        return table_of("", records, text=["Customer"])

    @property
    def _leg_heading(self) -> str:
        return heading("Leg", self.instance, "distance")

    def _stop(self, stop: Stop) -> dict[str, object]:
        instance = self.instance
        record: dict[str, object] = {"Customer": stop.customer}
        for load, demand in enumerate(stop.demands):
            record[load_heading("Demand", instance, load)] = load_text(demand)
        if not instance.has_times:
            return record | {self._leg_heading: distance_text(stop.distance)}
        return record | {
            "Arrives": moment_text(instance, stop.arrival),
            "Starts": moment_text(instance, stop.start),
            "Leaves": moment_text(instance, stop.end),
        }

    def _use(self, depot: str) -> DepotUse:
        totals = depot_totals(self.instance, self.verdict, depot)
        work = f"{counted(totals.routes, 'route')}, {counted(totals.customers, 'customer')}"
        text, share = load_text(totals.load), totals.share_used
        if share is not None:
            text += f" of {load_text(totals.capacity)} ({share_text(share)})"
        work = work if totals.routes else "paid for, but idle"
        return DepotUse(depot, work, text, share, cost_text(totals.opening_cost))


def signed(difference: float) -> str:
    """Write a change in a cost or a distance with its sign, or as 0."""
    text = cost_text(abs(difference) if abs(difference) > 1e-9 else 0)
    return text if text == "0" else ("+" if difference > 0 else "\N{MINUS SIGN}") + text
