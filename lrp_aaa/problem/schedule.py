"""Work a route out, stop by stop: its loads, distances, times and costs.

The checker judges a `Schedule`, and every output formats one. It is plain Python, and shares
nothing with the search.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial, reduce
from itertools import accumulate, chain, islice, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from lrp_aaa.problem.arcs import distance_and_time
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.solution import Route

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Floats, Instance

Amounts = tuple[float, ...]  # one for each load


class Stop(NamedTuple):
    """One visit. Its times mean something only if the instance `has_times`.

    Attributes:
        customer: The customer's id.
        demands: What is delivered.
        loads: What is on board on arrival.
        distance: The length of the leg that ends here.
        arrival: When the vehicle comes.
        wait: How long it waits for the window to open.
        start: When service starts.
        end: When service ends.
        pickups: What is collected.
        loads_after: What is on board on leaving.
    """

    customer: str
    demands: Amounts
    loads: Amounts
    distance: float
    arrival: float
    wait: float
    start: float
    end: float
    pickups: Amounts = ()  # version 1.1 pickled stops without these two
    loads_after: Amounts = ()


class Trip(NamedTuple):
    """From the depot to the depot.

    Attributes:
        stops: The visits in order.
        return_distance: The length of the leg back to the depot.
        loading: When loading begins. The first trip takes no time to load.
        departure: When it leaves.
        return_time: When it is back.
    """

    stops: tuple[Stop, ...]
    return_distance: float
    loading: float
    departure: float
    return_time: float

    @property
    def legs(self) -> list[float]:
        """The distance to each customer in turn, and then back to the depot."""
        return [*(stop.distance for stop in self.stops), self.return_distance]

    @property
    def distance(self) -> float:
        """The length of the whole trip."""
        return math.fsum(self.legs)

    @property
    def loads(self) -> Amounts:
        """What it leaves with."""
        return self.stops[0].loads

    @property
    def pickups(self) -> Amounts:
        """What it comes back with."""
        return self.stops[-1].loads_after

    @property
    def peak_loads(self) -> Amounts:
        """The most that is on board."""
        aboard = self.loads, *(stop.loads_after for stop in self.stops)
        return tuple(map(max, zip(*aboard, strict=True)))


@dataclass(frozen=True)
class Schedule:
    """A route as it is driven, leaving at the time that makes it shortest.

    Attributes:
        label: What the route is called: the user's own number, or its place in the plan.
        depot: The depot's id.
        vehicle: The vehicle's type.
        trips: The trips in order.
        duration: The minutes from leaving to the last return, with service, reloads and waiting.
        missing_roads: The legs that have no road, as pairs of ids. They count as zero.
        costs: Each of the `COST_PARTS` by name. Those that no route causes are zero.
        day: The day's name, in a problem by day.
    """

    label: str
    depot: str
    vehicle: VehicleType
    trips: tuple[Trip, ...]
    duration: float
    missing_roads: tuple[tuple[str, str], ...]
    costs: dict[str, float] = field(default_factory=dict, compare=False)
    day: str | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state if "trips" in state else _from_version_1_1(**state))

    @cached_property
    def stops(self) -> tuple[Stop, ...]:
        """The visits of all trips in order."""
        return tuple(stop for trip in self.trips for stop in trip.stops)

    @property
    def customers(self) -> tuple[str, ...]:
        """The customers' ids in order."""
        return tuple(stop.customer for stop in self.stops)

    @property
    def reloads(self) -> tuple[int, ...]:
        """After how many customers the vehicle reloads."""
        return tuple(accumulate(len(trip.stops) for trip in self.trips[:-1]))

    @property
    def route(self) -> Route:
        """The route that is driven."""
        vehicle, reloads = self.vehicle.id, self.reloads
        return Route(self.depot, self.customers, vehicle, self.label, reloads, self.day)

    @cached_property
    def loads(self) -> Amounts:
        """What all trips deliver."""
        return _total(stop.demands for stop in self.stops)

    @cached_property
    def pickups(self) -> Amounts:
        """What all trips collect."""
        return _total(stop.pickups for stop in self.stops)

    @property
    def peak_loads(self) -> Amounts:
        """The most that is on board on any trip."""
        return tuple(map(max, zip(*(trip.peak_loads for trip in self.trips), strict=True)))

    @property
    def departure(self) -> float:
        """When the first trip leaves."""
        return self.trips[0].departure

    @property
    def return_time(self) -> float:
        """When the last trip is back."""
        return self.trips[-1].return_time

    @property
    def return_distance(self) -> float:
        """The length of the last leg."""
        return self.trips[-1].return_distance

    @property
    def legs(self) -> list[float]:
        """The length of each leg in turn, those back to the depot included."""
        return [leg for trip in self.trips for leg in trip.legs]

    @property
    def distance(self) -> float:
        """The length of the whole route."""
        return math.fsum(self.legs)

    @property
    def cost(self) -> float:
        """The route's whole cost, which leaves out its depot's opening cost."""
        return total_cost(self.costs)

    travel_cost = property(lambda self: self.costs["travel"])
    time_cost = property(lambda self: self.costs["time"])
    handling_cost = property(lambda self: self.costs["handling"])


class Bill(NamedTuple):
    """What is paid for: a whole plan, or one route."""

    instance: Instance
    routes: Sequence[Schedule]
    depots: Sequence[str] = ()
    skipped: Sequence[str] = ()


class CostPart(NamedTuple):
    """A part of the cost. Every output lists the parts from `COST_PARTS`.

    Attributes:
        label: What pages call it.
        key: Its field in JSON.
        amounts: Gives the amounts that add up to it.
        shown_with: The name of the field that an instance must use for it to be shown, if any.
    """

    label: str
    key: str
    amounts: Callable[[Bill], Iterable[float]]
    shown_with: str | None = None


def _opening(bill: Bill) -> Iterable[float]:
    return (bill.instance.opening_costs[bill.instance.depot_index[d]] for d in bill.depots)


def _vehicles(bill: Bill) -> Iterable[float]:
    return (own[0].vehicle.fixed_cost * len(own) for own in by_type(bill.routes))


def _travel(bill: Bill) -> Iterable[float]:
    return (own[0].vehicle.distance_cost * total_distance(own) for own in by_type(bill.routes))


def _time(bill: Bill) -> Iterable[float]:
    return (route.vehicle.hour_cost * route.duration / 60 for route in bill.routes)


def _by_unit(rates: str, bill: Bill) -> Iterable[float]:
    instance, load = bill.instance, bill.instance.handling_load
    for route in bill.routes:
        if rate := getattr(instance, rates).item(instance.depot_index[route.depot]):
            yield rate * (route.loads[load] + route.pickups[load])


def _skipping(bill: Bill) -> Iterable[float]:
    return (bill.instance.skip_costs[bill.instance.customer_index[c]] for c in bill.skipped)


COST_PARTS = {
    "opening": CostPart("Depots", "opening_cost", _opening),
    "vehicles": CostPart("Vehicles", "vehicle_cost", _vehicles),
    "travel": CostPart("Driving", "travel_cost", _travel),
    "time": CostPart("Working time", "time_cost", _time, "hour_cost"),
    "handling": CostPart(
        "Handling", "handling_cost", partial(_by_unit, "handling_costs"), "handling_cost"
    ),
    "skipped": CostPart("Skipped customers", "skip_cost", _skipping, "skip_cost"),
    "supply": CostPart("Supply", "supply_cost", partial(_by_unit, "supply_costs"), "plants"),
}


def costs_of(bill: Bill) -> dict[str, float]:
    """Return every part of the cost by name."""
    return {name: math.fsum(part.amounts(bill)) for name, part in COST_PARTS.items()}


def shown_costs(instance: Instance, costs: Mapping[str, float]) -> dict[str, float]:
    """Return the parts of a cost that the instance puts a price on."""
    needs = {name: COST_PARTS[name].shown_with for name in costs}
    return {name: costs[name] for name, need in needs.items() if not need or instance.uses(need)}


def total_cost(costs: Mapping[str, float]) -> float:
    """Add the parts in order. From Python 3.12 on, `sum` could differ in the last digit."""
    return reduce(operator.add, costs.values(), 0.0)


def total_distance(routes: Iterable[Schedule]) -> float:
    """Return the length of some routes."""
    return math.fsum(leg for route in routes for leg in route.legs)


def by_type(routes: Iterable[Schedule]) -> list[list[Schedule]]:
    """Return the routes of each vehicle type that has any."""
    groups: dict[str | None, list[Schedule]] = {}
    for route in routes:
        groups.setdefault(route.vehicle.id, []).append(route)
    return list(groups.values())


class _Call(NamedTuple):
    """A customer, or the depot between trips or at the end, with the leg that leads there."""

    distance: float
    minutes: float
    earliest: float
    latest: float
    service: float


class _Times(NamedTuple):
    arrival: float
    wait: float
    start: float
    end: float


def schedule(instance: Instance, route: Route, label: str = "1") -> Schedule:
    """Work out a route that has customers, and whose ids are all in the instance."""
    vehicle = instance.vehicle_types[instance.vehicle_index.get(route.vehicle or "", 0)]
    depot = instance.depot_index[route.depot]
    trips = [[instance.customer_index[customer] for customer in trip] for trip in route.trips]
    ready = [max(map(instance.release_times.item, trip)) for trip in trips]
    sites, stays = [depot], []
    for trip, next_ready in zip(trips, [*ready[1:], None], strict=True):
        sites += [*(instance.n_depots + customer for customer in trip), depot]
        stays += [_stay(instance, customer) for customer in trip]
        stays.append(
            (next_ready or 0.0, math.inf, 0.0 if next_ready is None else vehicle.reload_time)
        )
    arcs = [distance_and_time(instance, vehicle, *pair) for pair in pairwise(sites)]
    calls = [_Call(*(arc or (0.0, 0.0)), *stay) for arc, stay in zip(arcs, stays, strict=True)]
    opening = max(instance.depot_earliest.item(depot), vehicle.earliest, ready[0])
    departure = _best_departure(opening, calls)
    times = _drive(departure, calls)
    spent = [(call.minutes, call.service, at.wait) for call, at in zip(calls, times, strict=True)]
    driven = Schedule(
        label=route.label or label,
        depot=route.depot,
        vehicle=vehicle,
        trips=tuple(_trips(instance, trips, departure, zip(calls, times, strict=True))),
        duration=math.fsum(chain(*spent)),
        missing_roads=tuple(
            (_site_id(instance, origin), _site_id(instance, target))
            for (origin, target), arc in zip(pairwise(sites), arcs, strict=True)
            if arc is None
        ),
        day=route.day,
    )
    driven.costs.update(costs_of(Bill(instance, [driven])))
    return driven


def _stay(instance: Instance, customer: int) -> tuple[float, float, float]:
    return (
        instance.customer_earliest.item(customer),
        instance.customer_latest.item(customer),
        instance.service_times.item(customer),
    )


def _site_id(instance: Instance, site: int) -> str:
    customer = site - instance.n_depots
    return instance.depot_ids[site] if customer < 0 else instance.customer_ids[customer]


def _drive(departure: float, calls: list[_Call]) -> list[_Times]:
    now, times = departure, []
    for call in calls:
        arrival = now + call.minutes
        start = max(arrival, call.earliest)
        times.append(_Times(arrival, start - arrival, start, now := start + call.service))
    return times


def _best_departure(opening: float, calls: list[_Call]) -> float:
    """Drive from the first possible moment, then leave later by the waiting that can be saved.

    A delay reaches a stop only after it has used up the waiting before that stop.
    """
    waited, spare = 0.0, math.inf
    for call, at in zip(calls, _drive(opening, calls), strict=True):
        waited += at.wait
        spare = min(spare, waited + max(call.latest - at.start, 0))
    return opening + min(waited, spare)


def _trips(
    instance: Instance,
    trips: list[list[int]],
    departure: float,
    timetable: Iterator[tuple[_Call, _Times]],
) -> Iterator[Trip]:
    loading = departure
    for trip in trips:
        demands, pickups = (_rows(table[trip]) for table in (instance.loads, instance.pickups))
        by_load = zip(*demands, strict=True), zip(*pickups, strict=True)
        aboard = list(zip(*map(_on_board, *by_load), strict=True))
        stops = []
        for k, (call, at) in enumerate(islice(timetable, len(trip))):
            arriving = instance.customer_ids[trip[k]], demands[k], aboard[k], call.distance
            stops.append(Stop(*arriving, *at, pickups=pickups[k], loads_after=aboard[k + 1]))
        back, at_depot = next(timetable)
        yield Trip(tuple(stops), back.distance, loading, departure, at_depot.arrival)
        loading, departure = at_depot.start, at_depot.end


def _rows(table: Floats) -> list[Amounts]:
    return list(map(tuple, table.tolist()))


def _total(rows: Iterable[Amounts]) -> Amounts:
    return tuple(map(math.fsum, zip(*rows, strict=True)))


def _on_board(demands: Amounts, pickups: Amounts) -> list[float]:
    """Return how much of one load is aboard on leaving the depot, and after each stop."""
    to_deliver = list(accumulate(reversed(demands), initial=0.0))[::-1]
    to_deliver[0] = math.fsum(demands)
    return list(map(operator.add, to_deliver, accumulate(pickups, initial=0.0)))


def _from_version_1_1(
    *, stops: tuple[Stop, ...], departure: float, return_time: float, **state: Any
) -> dict[str, Any]:
    """Return the state of a pickled schedule that knew one trip, and no pickups."""
    nothing, vehicle = (0.0,) * len(stops[0].loads), state["vehicle"]
    after = [*(stop.loads for stop in stops[1:]), nothing]
    whole = (s._replace(pickups=nothing, loads_after=a) for s, a in zip(stops, after, strict=True))
    trip = Trip(tuple(whole), state.pop("return_distance"), departure, departure, return_time)
    costs = dict.fromkeys(COST_PARTS, 0.0) | {
        "vehicles": vehicle.fixed_cost,
        "travel": vehicle.distance_cost * math.fsum(trip.legs),
        "time": vehicle.hour_cost * state["duration"] / 60,
        "handling": state.pop("handling_cost"),
    }
    return state | {"trips": (trip,), "costs": costs}
