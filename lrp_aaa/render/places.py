"""Where to draw the sites and the legs: at their positions, or where a distance table suggests."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.tours import legs
from lrp_aaa.roads.lines import RoadLines

_MARGIN = 0.05  # around a map, as a share of its longer side

_SCALING_NOTE = (
    "No positions were given: sites are placed by multidimensional scaling of the distances."
)
_SCREEN_SIDE = 1000


@dataclass(frozen=True)
class Places:
    """A point for each site, depots first.

    Attributes:
        aspect: The length of a unit of y in units of x.
        roads: The line of each leg that follows the roads, by the numbers of its two sites.
        notes: What the reader of a map must be told, such as whose roads these are.
    """

    points: Floats
    kind: Literal["plane", "geographic", "scaled"]
    aspect: float = 1.0
    roads: Mapping[tuple[int, int], Floats] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def line(self, sites: Sequence[int]) -> Floats:
        """Return the way through some sites: by road where that is known, and else straight."""
        if not self.roads or len(sites) < 2:
            return self.points[list(sites)]
        lines = [self.roads.get(leg, self.points[list(leg)]) for leg in pairwise(sites)]
        return np.concatenate(lines)

    def bounds(self) -> tuple[Floats, Floats]:
        """Return two corners of a frame that is never much thinner than it is long."""
        low, high = self._corners
        lengths = (high - low) * (1, self.aspect)
        longest = lengths.max() or 1.0
        half = (np.maximum(lengths, longest / 2.5) / 2 + _MARGIN * longest) / (1, self.aspect)
        return (low + high) / 2 - half, (low + high) / 2 + half

    @property
    def size(self) -> Floats:
        """The frame's width and height on a page, of which the longer is 1,000."""
        low, high = self.bounds()
        lengths = (high - low) * (1, self.aspect)
        size: Floats = lengths * _SCREEN_SIDE / lengths.max()
        return size

    def on_screen(self, points: Floats) -> Floats:
        """Move sites or a road's points into a picture of `size`, whose y axis points down."""
        low, high = self.bounds()
        from_corner = self.unwrapped(points) - (low[0], high[1])
        moved: Floats = from_corner / (high - low) * self.size * (1, -1)
        return moved

    def unwrapped(self, points: Floats) -> Floats:
        """Turn longitudes by whole circles to lie near the sites, which may straddle 180°."""
        if self.kind != "geographic":
            return points
        middle = (self.points[:, 0].min() + self.points[:, 0].max()) / 2
        turned: Floats = points + np.outer(np.round((middle - points[:, 0]) / 360), (360, 0))
        return turned

    @cached_property
    def _corners(self) -> tuple[Floats, Floats]:
        points = np.concatenate([self.points, *self.roads.values()])
        return points.min(axis=0), points.max(axis=0)


def place_plans(
    instance: Instance, solutions: Sequence[Solution], lines: RoadLines | None = None
) -> Places:
    """Return where to draw the sites and, if the instance has roads, the legs of these plans."""
    places = place_sites(instance)
    lines = RoadLines(instance) if lines is None else lines
    lines.fetch(solutions)
    driven = {leg for solution in solutions if lines for leg in legs(instance, solution)}
    roads = {leg: places.unwrapped(lines[leg]) for leg in lines if leg in driven}
    notes = filter(None, (*places.notes, lines.credit, lines.caveats(solutions)))
    return replace(places, roads=roads, notes=tuple(notes))


def place_sites(instance: Instance) -> Places:
    """Return where to draw the sites of `instance`."""
    if instance.positions is None:
        from lrp_aaa.render.scaling import scaled_positions  # scipy is slow to import

        assert instance.distances is not None
        return Places(scaled_positions(instance.distances), "scaled", notes=(_SCALING_NOTE,))
    if instance.metric != "great_circle":
        return Places(instance.positions, "plane")
    longitudes, latitudes = instance.positions.T
    if np.ptp(longitudes % 360) < np.ptp(longitudes) - 1:  # the sites straddle the date line
        longitudes = longitudes % 360
    middle = np.radians(latitudes.min() + latitudes.max()) / 2
    aspect = 1 / max(float(np.cos(middle)), 0.05)
    return Places(np.column_stack([longitudes, latitudes]), "geographic", aspect)
