"""The sites, roads and plans that a page's script draws its maps from."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.tours import tour
from lrp_aaa.problem.words import visible
from lrp_aaa.render.colours import depot_colours, vehicle_dashes
from lrp_aaa.render.places import Places, place_plans
from lrp_aaa.roads.lines import RoadLines

_FINENESS = 100  # whole numbers to a unit of the picture, enough for the deepest zoom
_DEGREE = {"km": 111.195, "mi": 69.093}  # of latitude


class PageMap:
    """The map of a page. Colours and line styles suit its first plans best.

    Attributes:
        colours: Each depot's colour, by id.
        dashes: Each vehicle type's line style, if the plans use several.
        notes: What a reader of the map must be told, such as whose roads these are.
    """

    def __init__(
        self, instance: Instance, plans: Sequence[Solution], lines: RoadLines | None = None
    ) -> None:
        self._instance, self._plans = instance, plans
        self._places = place_plans(instance, plans, lines)
        every_route = Solution(tuple(route for plan in plans for route in plan.routes))
        self._colours = depot_colours(instance, self._places, every_route)
        self.colours = dict(zip(instance.depot_ids, self._colours, strict=True))
        used = {route.vehicle for route in every_route.routes}
        styles = vehicle_dashes(instance, plans[0])
        self.dashes = {kind: styles[kind] for kind in styles if kind in used and len(used) > 1}
        self.notes = self._places.notes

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
            "points": self._on_page(places.points).tolist(),
            "demands": (instance.demands / (instance.demands.max() or 1)).round(2).tolist(),
            "colours": self._colours,
            "dashes": list(self.dashes.values()),
            "roads": {f"{a} {b}": self._path(line) for (a, b), line in places.roads.items()},
            "scale": _scale(instance, places),
            "plans": list(map(self._routes, self._plans)),
        }

    def outline(self) -> list[tuple[str, str]]:
        """Return each route of the first plan as a colour and a path, for a page with no script."""
        return [
            (self.colours[route.depot], self._path(self._places.line(tour(self._instance, route))))
            for route in self._plans[0].routes
        ]

    def _routes(self, plan: Solution) -> list[list[int | str]]:
        """Return each route as its label, the number of its line style or -1, and its sites."""
        styles = {kind: number for number, kind in enumerate(self.dashes)}
        return [
            [
                visible(route.label or str(number)),
                styles.get(route.vehicle or "", -1),
                *tour(self._instance, route),
            ]
            for number, route in enumerate(plan.routes, start=1)
        ]

    def _on_page(self, points: Floats) -> Any:
        return np.rint(self._places.on_screen(points) * _FINENESS).astype(int)

    def _path(self, line: Floats) -> str:
        """Write a line in SVG's terms, as its start and the steps from there."""
        points = self._on_page(line)
        steps = np.diff(points, axis=0)
        numbers = " ".join(map(str, steps[steps.any(axis=1)].ravel().tolist())) or "0 0"
        return f"M{points[0, 0]} {points[0, 1]}l{numbers}".replace(" -", "-")


def _scale(instance: Instance, places: Places) -> dict[str, Any] | None:
    """Return the length of one unit of a geographic map's picture, for its scale bar."""
    if places.kind != "geographic":
        return None
    unit = "mi" if instance.units.get("distance", "").startswith("mi") else "km"
    low, high = places.bounds()
    length = float((high - low)[1] * _DEGREE[unit] / (places.size[1] * _FINENESS))
    return {"length": length, "unit": unit} if math.isfinite(length) else None
