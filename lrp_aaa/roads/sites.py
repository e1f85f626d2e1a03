"""Judge how far each site is from the roads: near, far, cut off, or outside the map."""

from typing import NamedTuple

import numpy as np

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats
from lrp_aaa.problem.words import listed
from lrp_aaa.roads.polyline import decode
from lrp_aaa.roads.router import Leg, RoadError, Router, Snapped

FAR_METRES = 200
CUT_OFF_METRES = 500
OUTSIDE_METRES = 5_000
_PLANE_METRES = 1e6  # OSRM measures offsets on a plane, which holds only so far
_MOST_NAMED = 8


class Sites(NamedTuple):
    """The places that roads are asked about, and what messages call each."""

    positions: Floats
    names: list[str]


class Survey(NamedTuple):
    """The sites that no road joins to the main network, and warnings of these and of far ones."""

    cut_off: list[int]
    warnings: list[str]


def survey_sites(sites: Sites, router: Router) -> Survey:
    """Find the sites that are not by a road of the main network, and refuse any outside the map.

    OSRM moves every position to that network, however far it is, and says nothing. That suits a
    shop in a yard that the map leaves unconnected, but not one on an island.
    """
    offsets = router.snap(sites.positions).offsets
    suspects = np.flatnonzero((offsets > CUT_OFF_METRES) & (offsets < _PLANE_METRES)).tolist()
    cut_off = [site for site in suspects if separate_leg(router, sites.positions[[site, site]])]
    offsets[cut_off] = 0
    if (offsets > OUTSIDE_METRES).any():
        raise InputError(_refusal(sites, router, offsets))
    warnings = [_far_warning(sites, offsets)] if (offsets > FAR_METRES).any() else []
    if cut_off:
        warnings.append(f"no road joins the main network to {_names(sites, cut_off)}")
    return Survey(cut_off, warnings)


def on_motorways(sites: Sites, router: Router) -> list[str]:
    """Warn of the sites that OSRM moves onto a motorway, as its own car profile does."""
    try:
        elsewhere = router.snap(sites.positions, exclude="motorway").offsets
    except RoadError:  # a profile need not know that class of roads
        return []
    moved = np.flatnonzero(elsewhere > router.snap(sites.positions).offsets + 1).tolist()
    return [
        f"{router.name} reaches {_names(sites, moved)} by a motorway; if that is wrong, move "
        "the position nearer to its street, or use --osm"
    ] * bool(moved)


def separate_leg(router: Router, ends: Floats) -> Leg | None:
    """Return the way between two cut-off sites, if they lie by the same piece of road."""
    leg = router.leg(*ends)
    return leg if leg and leg.offset <= FAR_METRES else None


def table_leg(router: Router, positions: Floats, snapped: Snapped, pair: list[int]) -> Leg | None:
    """Return the way between two sites as the matrices price it.

    Asked alone, two sites by one unconnected yard stay in it, which is right only if cut off.
    """
    leg = router.leg(*positions[pair])
    if leg is None or snapped.offsets[pair].min() > CUT_OFF_METRES:
        return leg
    on_main_network = np.allclose(decode(leg.polyline)[[0, -1]], snapped.points[pair], 0, 1e-5)
    return leg if on_main_network else router.leg(*snapped.points[pair])


def _far_warning(sites: Sites, offsets: Floats) -> str:
    first, *others = (s for s in np.argsort(-offsets, kind="stable") if offsets[s] > FAR_METRES)
    text = f"{sites.names[first]} is {_length(offsets[first])} from the nearest connected road"
    named = [f"{sites.names[site]} {_length(offsets[site])}" for site in others[:_MOST_NAMED]]
    if len(others) > _MOST_NAMED:
        named.append(f"and {len(others) - _MOST_NAMED:,} more over {FAR_METRES} m")
    return f"{', '.join([text, *named])}; vehicles stop on that road, and the rest is not counted"


def _refusal(sites: Sites, router: Router, offsets: Floats) -> str:
    outside = np.flatnonzero(offsets > OUTSIDE_METRES)
    first = outside[0]
    longitude, latitude = sites.positions[first]
    text = (
        f"{sites.names[first]} (latitude {latitude:.8g}, longitude {longitude:.8g}) is outside "
        f"the map: it is {_length(offsets[first])} from the roads of {router.name}"
    )
    if len(outside) == len(offsets):
        text += ". So are all the other sites"
    elif len(outside) > 1:
        text += f". Also outside: {_names(sites, outside[1:].tolist())}"
    swapped = _fitting_when_swapped(router, sites.positions, outside.tolist())
    if not swapped:
        return f"{text}. Correct the position, or use a map that covers it"
    if len(swapped) < len(outside):
        which = _names(sites, swapped)
    else:
        which = "it" if len(outside) == 1 else "they"
    return f"{text}. Are latitude and longitude swapped? Then {which} would be on the map"


def _fitting_when_swapped(router: Router, positions: Floats, sites: list[int]) -> list[int]:
    sites = [site for site in sites if abs(positions[site, 0]) <= 90]
    if not sites:
        return []
    offsets = router.snap(positions[sites, ::-1]).offsets
    return [site for site, offset in zip(sites, offsets, strict=True) if offset <= OUTSIDE_METRES]


def _names(sites: Sites, some: list[int]) -> str:
    return listed((sites.names[site] for site in some), _MOST_NAMED)


def _length(metres: float) -> str:
    if metres > _PLANE_METRES:
        return "over 1,000 km"
    return f"{metres:.0f} m" if metres < 1000 else f"{metres / 1000:.1f} km"
