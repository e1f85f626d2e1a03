"""Work a route out, stop by stop: its loads, distances, times and costs.

The checker judges a `Schedule`, and every output formats one. It is plain Python, and shares
nothing with the search.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.solution import Route

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Instance


class Stop(NamedTuple):
    """One visit. Its times mean something only if the instance `has_times`.

    Attributes:
        customer: The customer's id.
        demands: What is delivered, for each load.
        loads: What is on board on arrival, for each load.
        distance: The length of the leg that ends here.
        arrival: When the vehicle comes.
        wait: How long it waits for the window to open.
        start: When service starts.
        end: When service ends.
    """

    customer: str
    demands: tuple[float, ...]
    loads: tuple[float, ...]
    distance: float
    arrival: float
    wait: float
    start: float
    end: float


@dataclass(frozen=True)
class Schedule:
    """A route as it is driven, leaving at the time that makes it shortest.

    Attributes:
        label: What the route is called: the user's own number, or its place in the plan.
        depot: The depot's id.
        vehicle: The vehicle's type.
        stops: The visits in order.
        return_distance: The length of the leg back to the depot.
        departure: When it leaves.
        return_time: When it is back.
        duration: The minutes between, with service and waiting.
        handling_cost: What the depot charges for the route's load.
        missing_roads: The legs that have no road, as pairs of ids. They count as zero.
    """

    label: str
    depot: str
    vehicle: VehicleType
    stops: tuple[Stop, ...]
    return_distance: float
    departure: float
    return_time: float
    duration: float
    handling_cost: float
    missing_roads: tuple[tuple[str, str], ...]

    @property
    def customers(self) -> tuple[str, ...]:
        """The customers' ids in order."""
        return tuple(stop.customer for stop in self.stops)

    @property
    def loads(self) -> tuple[float, ...]:
        """What the vehicle leaves with, for each load."""
        return self.stops[0].loads

    @property
    def legs(self) -> list[float]:
        """The distance to each customer in turn, and then back to the depot."""
        return [*(stop.distance for stop in self.stops), self.return_distance]

    @property
    def distance(self) -> float:
        """The length of the whole route."""
        return math.fsum(self.legs)

    @property
    def travel_cost(self) -> float:
        """The distance at the vehicle's rate."""
        return self.vehicle.distance_cost * self.distance

    @property
    def time_cost(self) -> float:
        """The duration at the vehicle's rate."""
        return self.vehicle.hour_cost * self.duration / 60

    @property
    def cost(self) -> float:
        """The route's whole cost, which leaves out its depot's opening cost."""
        return self.vehicle.fixed_cost + self.travel_cost + self.time_cost + self.handling_cost


def schedule(instance: Instance, route: Route, label: str = "1") -> Schedule:
    """Work out a route that has customers, and whose ids are all in the instance."""
    depot = instance.depot_index[route.depot]
    places = [instance.customer_index[customer] for customer in route.customers]
    sites = [depot, *(instance.n_depots + place for place in places), depot]
    arcs = [_arc(instance, *pair) for pair in pairwise(sites)]
    named = zip(pairwise([route.depot, *route.customers, route.depot]), arcs, strict=True)
    missing = tuple(pair for pair, arc in named if arc is None)
    lengths, minutes = zip(*(arc or (0.0, 0.0) for arc in arcs), strict=True)
    demands = instance.loads[places].tolist()
    on_board = list(zip(*map(_left_to_deliver, zip(*demands, strict=True)), strict=True))
    services = instance.service_times[places].tolist()
    now = departure = _best_departure(instance, depot, places, minutes)
    stops = []
    for index, earliest in enumerate(instance.customer_earliest[places].tolist()):
        arrival = now + minutes[index]
        start = max(arrival, earliest)
        now = start + services[index]
        amounts = tuple(demands[index]), on_board[index], lengths[index]
        stops.append(Stop(route.customers[index], *amounts, arrival, start - arrival, start, now))
    return Schedule(
        label=route.label or label,
        depot=route.depot,
        vehicle=instance.vehicle_types[instance.vehicle_index.get(route.vehicle or "", 0)],
        stops=tuple(stops),
        return_distance=lengths[-1],
        departure=departure,
        return_time=now + minutes[-1],
        duration=math.fsum([*minutes, *services, *(stop.wait for stop in stops)]),
        handling_cost=float(instance.handling_costs[depot]) * on_board[0][instance.handling_load],
        missing_roads=missing,
    )


def _left_to_deliver(amounts: tuple[float, ...]) -> list[float]:
    """Return the sum of each amount and those after it; the first, which is judged, is exact."""
    sums, total = [], 0.0
    for amount in reversed(amounts):
        sums.append(total := total + amount)
    return [math.fsum(amounts), *sums[-2::-1]]


def _best_departure(
    instance: Instance, depot: int, places: list[int], minutes: tuple[float, ...]
) -> float:
    """Drive from the depot's opening, then leave later by the waiting that can be saved.

    A delay reaches a stop only after it has used up the waiting before that stop.
    """
    now = opening = float(instance.depot_earliest[depot])
    waited, spare = 0.0, math.inf
    for place, travel in zip(places, minutes, strict=False):
        start = max(now + travel, instance.customer_earliest.item(place))
        waited += start - (now + travel)
        spare = min(spare, waited + max(instance.customer_latest.item(place) - start, 0))
        now = start + instance.service_times.item(place)
    return opening + min(waited, spare)


def _arc(instance: Instance, origin: int, target: int) -> tuple[float, float] | None:
    """Return a leg's distance and minutes, or None if it has no road."""
    length = _distance(instance, origin, target)
    if instance.times is not None and origin != target:
        minutes = float(instance.times[origin, target])
    else:
        minutes = length * (60 / instance.speed) if instance.speed else 0.0
    return None if math.inf in (length, minutes) else (length, minutes)


def _distance(instance: Instance, origin: int, target: int) -> float:
    if origin == target:
        return 0.0
    if instance.distances is not None:
        return float(instance.distances[origin, target])
    assert instance.positions is not None
    (x, y), (to_x, to_y) = instance.positions[[origin, target]].tolist()
    length = math.sqrt((x - to_x) ** 2 + (y - to_y) ** 2)
    match instance.metric:
        case "euclidean":
            return length
        case "hundredths_up":
            return float(math.ceil(100 * length))
        case "tenths":
            return round(length, 1)
        case "tenths_down":
            return math.floor(10 * length) / 10
        case "up":
            return float(math.ceil(length))
        case "nearest":
            return float(math.floor(length + 0.5))
        case "great_circle":
            return _great_circle_km(*map(math.radians, (x, y, to_x, to_y)))


def _great_circle_km(lon: float, lat: float, to_lon: float, to_lat: float) -> float:
    across = math.cos(lat) * math.cos(to_lat) * math.sin((to_lon - lon) / 2) ** 2
    haversine = math.sin((to_lat - lat) / 2) ** 2 + across
    return 2 * 6371.0088 * math.asin(math.sqrt(min(haversine, 1)))
