"""The two questions that OSRM is asked, whether it runs in this process or on a server."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

import numpy as np

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats
from lrp_aaa.roads.polyline import decode

Service = Literal["table", "route"]

_TABLES = ("distances", "durations")
_A_STEP = 5  # metres, and seconds


class RoadError(InputError):
    """OSRM gave no usable answer. `code` is OSRM's own, such as "TooBig", where it gave one."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class RoadMatrix(NamedTuple):
    """From each origin (a row) to each target, with infinity where there is no route."""

    metres: Floats
    seconds: Floats


class Snapped(NamedTuple):
    """The point of the roads that each position is moved to, and the metres to it."""

    points: Floats
    offsets: Floats


class Leg(NamedTuple):
    """The way between two positions, its encoded line, and the most that either was moved."""

    metres: float
    seconds: float
    polyline: str
    offset: float
    takes_ferry: bool


class Router(ABC):
    """OSRM's table and route services. Positions are rows of (longitude, latitude).

    OSRM moves each position to the nearest road of the main network, unless all the positions
    of a request lie by the same small, separate piece of road. So that the answer for a site
    does not depend on how requests are split, each table also names two sites far apart.

    Args:
        name: What messages call the map or the server.
        block: The most origins, and the most targets, in one request.
        sites: The positions of all the sites.
    """

    def __init__(self, name: str, block: int, sites: Floats) -> None:
        self.name = name
        self.block = block
        first = _farthest(sites, sites[0])
        self._anchors = np.array([first, _farthest(sites, first)])

    def __enter__(self) -> "Router":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @abstractmethod
    def close(self) -> None:
        """Let go of the map or the connection."""

    @abstractmethod
    def ask(self, service: Service, positions: Floats, **options: Any) -> Mapping[str, Any]:
        """Make one request, or raise `RoadError`."""

    def snap(self, positions: Floats, **options: Any) -> Snapped:
        """Find where on the roads each position is taken to be."""
        points, offsets = np.empty_like(positions), np.empty(len(positions))
        with self._understanding():
            for rows, _, answer in self._blocks(positions, positions[:1], **options):
                found = [(*point["location"], point["distance"]) for point in answer["sources"]]
                numbers = np.array(found, float).reshape(len(points[rows]), 3)
                if not np.isfinite(numbers).all():
                    raise ValueError("a position has no place on the roads")
                points[rows], offsets[rows] = numbers[:, :2], numbers[:, 2]
        return Snapped(points, offsets)

    def table(self, origins: Floats, targets: Floats) -> RoadMatrix:
        """Return the length and the time of the way that OSRM chooses for each pair."""
        metres, seconds = both = np.empty((2, len(origins), len(targets)))
        with self._understanding():
            for rows, columns, answer in self._blocks(origins, targets):
                found = np.array([list(map(list, answer[key])) for key in _TABLES], float)
                if found.shape != both[:, rows, columns].shape:
                    raise ValueError("a table has the wrong size")
                both[:, rows, columns] = found.round(1)
        both[:, np.isnan(both).any(axis=0)] = np.inf
        # OSRM's tables can hold negative numbers, though there is a way; its routes do not. For
        # sites a step apart only the sign is wrong, while a route may go round the block.
        doubtful = (both < 0).any(axis=0) & (np.abs(both) > _A_STEP).any(axis=0)
        np.abs(both, out=both)
        for row, column in np.argwhere(doubtful):
            if leg := self.leg(origins[row], targets[column]):
                both[:, row, column] = leg.metres, leg.seconds
        return RoadMatrix(metres, seconds)

    def leg(self, origin: Floats, target: Floats) -> Leg | None:
        """Return the way between two positions in full detail, or None if there is none.

        Legs are asked for singly, as the table prices them. In a whole route OSRM by default
        forbids turning round at a stop, which makes it longer than the sum of its legs.
        """
        options = {"overview": "full", "geometries": "polyline6", "steps": True}
        try:
            answer = self._ask("route", np.array([origin, target]), **options)
        except RoadError as error:
            if error.code == "NoRoute":
                return None
            raise
        with self._understanding():
            route = answer["routes"][0]
            decode(route["geometry"])
            offset = max(float(point["distance"]) for point in answer["waypoints"])
            parts = route["legs"] if "legs" in route else ()  # noqa: SIM401  the bindings lack get
            modes = [step["mode"] for part in parts for step in part["steps"]]
            metres, seconds = abs(float(route["distance"])), abs(float(route["duration"]))
            return Leg(metres, seconds, route["geometry"], offset, "ferry" in modes)

    def _blocks(
        self, origins: Floats, targets: Floats, **options: Any
    ) -> Iterator[tuple[slice, slice, Mapping[str, Any]]]:
        """Ask for a table in parts, halving them for as long as OSRM finds them too big."""
        waiting = [(slice(0, len(origins)), slice(0, len(targets)))]
        while waiting:
            rows, columns = waiting.pop()
            height, width = len(origins[rows]), len(targets[columns])
            if height > self.block:
                waiting += [(part, columns) for part in _parts(rows, self.block)]
            elif width > self.block:
                waiting += [(rows, part) for part in _parts(columns, self.block)]
            else:
                try:
                    yield rows, columns, self._ask_table(origins[rows], targets[columns], **options)
                except RoadError as error:
                    if error.code != "TooBig" or height == width == 1:
                        raise
                    self.block = max(height, width) // 2
                    waiting.append((rows, columns))

    def _ask_table(self, origins: Floats, targets: Floats, **options: Any) -> Mapping[str, Any]:
        return self._ask(
            "table",
            np.vstack([origins, targets, self._anchors]),
            sources=list(range(len(origins))),
            destinations=list(range(len(origins), len(origins) + len(targets))),
            annotations=["duration", "distance"],
            **options,
        )

    def _ask(self, service: Service, positions: Floats, **options: Any) -> Mapping[str, Any]:
        # OSRM keeps six decimals. Rounding here gives a map and a server the same positions.
        return self.ask(service, positions.round(6), generate_hints=False, **options)

    @contextmanager
    def _understanding(self) -> Iterator[None]:
        try:
            yield
        except RoadError:
            raise
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
            raise RoadError(
                f"{self.name} gave an answer that lacks distances, times or positions; "
                "it must be OSRM 5.20 or later"
            ) from None


def _parts(whole: slice, size: int) -> list[slice]:
    starts = range(whole.start, whole.stop, size)
    return [slice(start, min(start + size, whole.stop)) for start in starts]


def _farthest(sites: Floats, position: Floats) -> Floats:
    farthest: Floats = sites[np.hypot(*(sites - position).T).argmax()]
    return farthest
