"""The main roads and towns behind a page's map, as many as the page has room for."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.words import visible
from lrp_aaa.render.places import Places
from lrp_aaa.roads.landmarks import GAZETTEER_CREDIT, Landmarks, gazetteer, kept_landmarks

_REACH = 1000  # from the middle of the picture, since a frame may be wider than its picture
_FINEST_GRID = 0.2  # in the picture's units
_MOST_STEPS = 60_000
_MOST_TOWNS = 600
_ENOUGH_TOWNS = 15


class Backdrop(NamedTuple):
    """In the picture's units.

    Attributes:
        streets: For each rank of road, its straight pieces as pairs of points.
        towns: Each town's name and point, the largest first.
        credit: Whose they are, unless the instance's roads say so.
    """

    streets: Sequence[Floats] = ()
    towns: Sequence[tuple[str, Floats]] = ()
    credit: str = ""


def backdrop_of(instance: Instance, places: Places) -> Backdrop:
    """Return what the instance's map file has, or else the gazetteer's towns."""
    if places.kind != "geographic":
        return Backdrop()
    if (own := kept_landmarks(str(instance.roads.get("sha256")))) is not None:
        return Backdrop(_streets(places, own), _towns(places, own))
    for least_population in 15_000, 5_000:  # the longer list is slow to load
        listed = gazetteer(least_population)
        towns = [] if listed is None else _towns(places, listed)
        if len(towns) >= _ENOUGH_TOWNS:
            break
    return Backdrop((), towns, GAZETTEER_CREDIT * bool(towns))


def _towns(places: Places, landmarks: Landmarks) -> list[tuple[str, Floats]]:
    points = places.on_screen(landmarks.town_points)
    inside = np.flatnonzero((abs(points / places.size - 0.5) < 0.7).all(axis=1))[:_MOST_TOWNS]
    return [(visible(str(landmarks.towns[town])), points[town]) for town in inside]


def _streets(places: Places, landmarks: Landmarks) -> list[Floats]:
    """Leave out the lesser ranks that do not fit. The first is made coarser until it does."""
    points, roads = places.on_screen(landmarks.points.astype(float)), landmarks.roads
    near = (abs(points - places.size / 2) < _REACH).all(axis=1)
    starts = np.flatnonzero((roads[:-1] == roads[1:]) & (near[:-1] | near[1:]))
    ranks, grid, room = landmarks.ranks[roads[starts]], _FINEST_GRID, _MOST_STEPS
    streets: list[Floats] = []
    for rank in range(ranks.max(initial=-1) + 1):
        pieces = points[starts[ranks == rank, None] + (0, 1)]
        while len(kept := _on_grid(pieces, grid)) > room and not streets:
            grid *= 2
        if (room := room - len(kept)) < 0:
            break
        streets.append(kept * grid)
    return streets


def _on_grid(pieces: Floats, grid: float) -> Floats:
    """Move the ends to a grid, and drop the pieces that vanish or repeat."""
    ends = np.rint(pieces / grid)
    ends = ends[(ends[:, 0] != ends[:, 1]).any(axis=1)]
    kept: Floats = ends[np.sort(np.unique(ends.reshape(-1, 4), axis=0, return_index=True)[1])]
    return kept
