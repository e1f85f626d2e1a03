"""The sites and roads that a page's script draws its maps from."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from lrp_aaa.formats.solutions.days import heaviest_first
from lrp_aaa.formats.solutions.new_sites import Leeway
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.tours import tour
from lrp_aaa.problem.words import visible
from lrp_aaa.render.backdrop import backdrop_of
from lrp_aaa.render.colours import depot_colours, vehicle_dashes
from lrp_aaa.render.places import Places, place_plans
from lrp_aaa.roads.lines import RoadLines

_FINENESS = 100  # whole numbers to a unit of the picture, enough for the deepest zoom
_DEGREE = {"km": 111.195, "mi": 69.093}  # of latitude


class PageMap:
    """The map of a page. Colours and line styles suit its first plans best.

    Attributes:
        day: The day that is shown first, if the problem has days.
        colours: Each depot's colour, by id.
        dashes: Each vehicle type's line style, if the plans use several.
        notes: What a reader of the map must be told, such as whose roads these are.
    """

    def __init__(
        self, instance: Instance, plans: Sequence[Solution], lines: RoadLines | None = None
    ) -> None:
        self._instance, self._plans = instance, plans
        self.day = next(iter(heaviest_first(instance)), None)
        self._places = place_plans(instance, plans, lines)
        every_route = Solution(tuple(route for plan in plans for route in plan.routes))
        self._colours = depot_colours(instance, self._places, every_route)
        self.colours = dict(zip(instance.depot_ids, self._colours, strict=True))
        used = {route.vehicle for route in every_route.routes}
        self._dashes = styles = vehicle_dashes(instance, plans[0])
        self.dashes = {kind: styles[kind] for kind in styles if kind in used and len(used) > 1}
        self._backdrop = backdrop_of(instance, self._places)
        self.notes = tuple(filter(None, (*self._places.notes, self._backdrop.credit)))

    @property
    def size(self) -> list[int]:
        """The width and the height of the picture."""
        return [round(side) for side in self._places.size * _FINENESS]

    def data(self) -> dict[str, Any]:
        """Return what the script needs. Sites are numbered depots first."""
        instance, places = self._instance, self._places
        return {
            "size": self.size,
            "names": [visible(name) for name in (*instance.depot_ids, *instance.customer_ids)],
            "points": _whole(places.on_screen(places.points)).tolist(),
            "demands": (instance.demands / (instance.demands.max() or 1)).round(2).tolist(),
            "colours": self._colours,
            "sites": [visible(instance.site_of(depot)) for depot in instance.depot_ids],
            "listed": instance.n_depots - instance.n_new_sites,
            "dashes": [self._dashes[kind] for kind in instance.vehicle_index],
            "roads": {
                f"{a} {b}": _path(places.on_screen(line)) for (a, b), line in places.roads.items()
            },
            "plants": [
                [visible(str(plant.id)), *_whole(places.on_screen(np.array([at])))[0].tolist()]
                for plant in instance.plants
                if (at := plant.position) is not None and places.kind != "scaled"
            ],
            "scale": _scale(instance, places),
            "streets": list(map(_joined_path, self._backdrop.streets)),
            "towns": [[name, *_whole(point).tolist()] for name, point in self._backdrop.towns],
        }

    def plans(self) -> dict[str, Any]:
        """Return the plans, and any days with the one to show first and the customers that order.

        A plan has the routes of each day, or of its only one. A route is its label, the number
        of its type, and its sites.
        """
        instance = self._instance
        plans = {"plans": list(map(self._routes_by_day, self._plans))}
        if self.day is None:
            return plans | {"day": 0}
        optional = instance.days if instance.uses("skip_cost") else ()
        return plans | {
            "days": list(map(visible, instance.days)),
            "day": instance.day_index[self.day],
            "due": [(instance.n_depots + instance.customers_on(day)).tolist() for day in optional],
        }

    def leeways(self, found: Sequence[Leeway]) -> dict[str, Any]:
        """Return where each new site of the first plan could lie: an area, and other sites."""
        index, on_screen = self._instance.depot_index, self._places.on_screen
        records = [
            {
                "depot": index[one.depot],
                "area": [] if one.area is None else _whole(on_screen(one.area)).tolist(),
                "positions": [index[position.depot] for position in one.positions],
            }
            for one in found
        ]
        return {"leeways": records}

    def _routes_by_day(self, plan: Solution) -> list[list[list[int | str]]]:
        instance, types = self._instance, self._instance.vehicle_index
        days: list[list[list[int | str]]] = [[] for _ in instance.days or [None]]
        for route in plan.routes:
            own = days[instance.day_index.get(route.day or "", 0)]
            label = visible(route.label or str(len(own) + 1))
            own.append([label, types.get(route.vehicle or "", 0), *tour(instance, route)])
        return days

    def outline(self) -> list[tuple[str, str]]:
        """Return each route of the first plan as a colour and a path, for a page with no script."""
        places = self._places
        routes = [route for route in self._plans[0].routes if route.day == self.day]
        lines = (places.on_screen(places.line(tour(self._instance, route))) for route in routes)
        return [(self.colours[r.depot], _path(line)) for r, line in zip(routes, lines, strict=True)]


def _whole(points: Floats) -> Any:
    return np.rint(points * _FINENESS).astype(int)


def _path(line: Floats) -> str:
    """Write a line in SVG's terms, as its start and the steps from there."""
    points = _whole(line)
    steps = np.diff(points, axis=0)
    numbers = " ".join(map(str, steps[steps.any(axis=1)].ravel().tolist())) or "0 0"
    return f"M{points[0, 0]} {points[0, 1]}l{numbers}".replace(" -", "-")


def _joined_path(pieces: Floats) -> str:
    """Write straight pieces, each as a step from the one before if the two meet."""
    gaps = np.flatnonzero((pieces[1:, 0] != pieces[:-1, 1]).any(axis=1)) + 1
    runs = (run for run in np.split(pieces, gaps) if len(run))
    return "".join(_path(np.vstack([run[0, 0], run[:, 1]])) for run in runs)


def _scale(instance: Instance, places: Places) -> dict[str, Any] | None:
    """Return the length of one unit of the picture, where distances follow from the positions."""
    low, high = places.bounds()
    length = float((high - low)[1] / (places.size[1] * _FINENESS))
    unit = visible(instance.units.get("distance", ""))
    if places.kind == "geographic":
        unit = "mi" if unit.startswith("mi") else "km"
        length *= _DEGREE[unit]
    elif instance.distances is not None:
        return None
    elif instance.metric == "hundredths_up":
        length *= 100
    return {"length": length, "unit": unit} if 0 < length < math.inf else None
