"""The colours of depots and the line styles of vehicle types. Neither needs matplotlib."""

import numpy as np

from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.render.places import Places

# Okabe and Ito's palette without its yellow, which is faint on paper, and two of Paul Tol's.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#882255")
INK, GREY, FAINT = "#222222", "#767676", "#E4E4E4"
# For the parts of the cost, in their order.
PART_COLOURS = (
    "#27384d",
    "#6482a3",
    "#a9c4dd",
    "#e3c98f",
    "#a58445",
    "#b5533c",
    "#5f9e86",
    "#9b7bb0",
)

Dashes = tuple[float, ...]
"""The lengths of a line's strokes and gaps in turn, in line widths; empty for a solid line."""

_DASHES: tuple[Dashes, ...] = (
    (),
    (3.5, 1.5),
    (1, 1.2),
    (5, 1.2, 1, 1.2),
    (9, 2),
    (5, 1, 1, 1, 1, 1),
    (2.5, 1, 2.5, 3.5),
    (1, 3),
)


def depot_colours(instance: Instance, places: Places, solution: Solution) -> list[str]:
    """Colour the plan's sites and then the listed ones, each unlike its nearest neighbours."""
    points = places.points[: instance.n_depots] * (1, places.aspect)
    used = [instance.depot_index[depot] for depot in solution.depots]
    nearest = np.full((instance.n_depots, len(COLOURS)), np.inf)  # the way to each colour
    sites, colours = instance.depot_sites.tolist(), dict[int, str]()
    for depot in [*used, *range(instance.n_depots - instance.n_new_sites)]:
        if sites[depot] not in colours:
            choice = int(nearest[depot].argmax())
            colours[sites[depot]] = COLOURS[choice]
            away = np.hypot(*(points - points[depot]).T)
            nearest[:, choice] = np.minimum(nearest[:, choice], away)
    return [colours.get(site, COLOURS[site % len(COLOURS)]) for site in sites]


def vehicle_dashes(instance: Instance, solution: Solution) -> dict[str, Dashes]:
    """Give each vehicle type a line style, the plan's types first. Any past the 8th share its."""
    used = {route.vehicle for route in solution.routes}
    ordered = sorted(instance.vehicle_index, key=lambda vehicle: vehicle not in used)
    return {vehicle: _DASHES[min(n, len(_DASHES) - 1)] for n, vehicle in enumerate(ordered)}
