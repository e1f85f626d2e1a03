"""Names on a map, each on the side of its site where it covers the least."""

import unicodedata
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from lrp_aaa.problem.instance import Floats
from lrp_aaa.render.style import label

_SIDES = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)])
_LETTER_WIDTH = 0.62  # of the font's size, on average


class Labeller:
    """Write names beside sites. It measures in printer's points, so lay the figure out first."""

    def __init__(self, axes: Axes, points: Floats, depots: int, lines: Sequence[Floats]) -> None:
        self._axes, self._points, self._depots = axes, points, depots
        to_points = 72 / axes.figure.dpi
        self._sites = axes.transData.transform(points) * to_points
        self._frame = axes.bbox.get_points() * to_points
        legs = [leg for line in lines for leg in pairwise(line)]
        starts, ends = (
            axes.transData.transform(e) for e in np.reshape(legs, (-1, 2, 2)).swapaxes(0, 1)
        )
        dots = max(1, min(40, 30_000 // (len(legs) or 1)))
        self._route_points = np.linspace(starts, ends, dots).reshape(-1, 2) * to_points
        self._taken = np.empty((0, 2, 2))

    def write(
        self, site: int, name: str, gap: float, size: float, colour: str, weight: str
    ) -> None:
        """Write a name `gap` away from its site."""
        text = label(name, 24)
        half = np.array([sum(map(_width, text)), 1]) * size / 2
        offsets = _SIDES * (gap / np.hypot(*_SIDES.T)[:, None] ** 0.7 + half)
        boxes = self._sites[site] + offsets[:, None] + [-half, half]
        best = int(np.argmin([self._penalty(site, *box) for box in boxes]))
        self._taken = np.concatenate([self._taken, boxes[[best]]])
        across = _SIDES[best, 0]
        self._axes.annotate(
            text,
            self._points[site],
            xytext=(offsets[best, 0] - across * half[0], offsets[best, 1]),
            textcoords="offset points",
            ha=("center", "left", "right")[across],
            va="center_baseline",
            size=size,
            color=colour,
            weight=weight,
            bbox={"boxstyle": "round,pad=0.12", "color": "white", "alpha": 0.75, "lw": 0},
            zorder=3.5,
        ).set_in_layout(False)

    def _penalty(self, site: int, low: Floats, high: Floats) -> float:
        """Worst is a name that seems to belong to another site; then one that hides something."""

        def away(points: Floats) -> Floats:
            lengths: Floats = np.hypot(*(points - np.clip(points, low, high)).T)
            return lengths

        sites = away(self._sites)
        rivals = sites[: self._depots] if site < self._depots else sites
        mistaken = np.sum(rivals < 1.3 * sites[site]) - 1
        names = ((self._taken[:, 0] < high) & (self._taken[:, 1] > low)).all(axis=1).sum()
        outside = (low < self._frame[0]).any() or (high > self._frame[1]).any()
        hidden = 20 * np.sum(sites < 2) + np.sum(away(self._route_points) < 1)
        return float(1000 * (mistaken + names) + 200 * outside + hidden)


def _width(character: str) -> float:
    return 1.0 if unicodedata.east_asian_width(character) in "WF" else _LETTER_WIDTH
