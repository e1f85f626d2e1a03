"""Which sites are near each other, and how long a typical arc is.

Neither may be misled by a few huge arcs, by a toll that every arc into a site pays alike, or by
many customers at one address.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lrp_aaa.algae.hybrid.problem.problem import INDEX
from lrp_aaa.algae.state import Array
from lrp_aaa.problem.distance import distances_between
from lrp_aaa.problem.instance import Floats, Instance

NEAREST, FARTHER = 56, 8  # the second lie at ever greater ranks, so that any routes can meet
TYPICAL = 10  # the arcs to so many of the nearest other addresses set the scale
NEEDLESS = 30  # times the usual link, beyond which an arc stands for no road
WAITING, LATENESS = 0.2, 1.0  # what a minute of each counts for, against one of driving
OUTLIER = 10  # times the median, beyond which a customer's arcs count no further


class Nearness(NamedTuple):
    """Some arrays of `Problem`, a typical arc's length, and whether addresses are crowded."""

    neighbours: Array
    near_depots: Array
    spacing: Floats
    arc_length: float
    crowded: bool


def clustered_order(instance: Instance) -> Array:
    """Return the depots' sites, and then the customers' with near ones together."""
    m = instance.n_depots
    return np.concatenate([np.arange(m), *_clusters(instance, m + np.arange(instance.n_customers))])


def window_clash(visits: Array, minutes: Floats, to_minutes: float, m: int, site: int) -> Floats:
    """Return the minutes of waiting and lateness, weighted, between a site and each customer.

    Of the two orders the better one counts (Vidal, Crainic, Gendreau and Prins, 2013).
    """

    def in_order(first: Array, travel: Floats, second: Array) -> Floats:
        between = first["service_time"] + travel * to_minutes
        wait = (second["earliest"] - between - first["latest"]).clip(0)
        late = (first["earliest"] + between - second["latest"]).clip(0)
        weighted: Floats = WAITING * wait + LATENESS * late
        return weighted

    own, others = visits[site], visits[m:]
    return np.minimum(
        in_order(own, minutes[site, m:], others), in_order(others, minutes[m:, site], own)
    )


def nearness(
    lengths: Floats,
    into: Floats,
    m: int,
    clash: Callable[[int], Floats] | None,
    factors: Callable[[int], Floats] | None,
    *,
    tolls: bool,
) -> Nearness:
    """Rank the customers from each site by the shorter of the two ways between them.

    `clash` gives what time windows add to the ways from a site, and `factors` what rules of access
    multiply them by.
    """
    sites, n = len(lengths), len(lengths) - m
    entry, exit_ = _tolls(lengths, into) if tolls else (np.zeros(sites), np.zeros(sites))
    ranks = _ranks(n)
    neighbours = np.empty((sites, len(ranks)), INDEX)
    near_depots = np.empty((sites, m), INDEX)
    needless = NEEDLESS * _usual_link(lengths, into, m) if tolls else np.inf
    scales, sharing = np.zeros((2, sites))
    for site in range(sites):
        apart = lengths[site, m:]
        if tolls:
            back = into[site, m:] - entry[site] - exit_[m:]
            apart = np.minimum(apart - exit_[site] - entry[m:], back).clip(0)
        if clash and site >= m:
            apart = apart + clash(site)
        if factors and site >= m:
            apart = apart * factors(site)
        order = _in_order(apart, site - m, ranks)
        neighbours[site] = m + order
        others = apart[order[1:NEAREST]]
        sharing[site] = np.count_nonzero(others == 0)
        scales[site] = _mean_of_nearest(apart if sharing[site] else others, needless)
        round_trip = lengths[site, :m] + into[site, :m]
        round_trip[site : site + 1] = -1
        near_depots[site] = np.argsort(round_trip, kind="stable")
    positive = scales[m:][scales[m:] > 0]
    arc = np.minimum(positive, OUTLIER * np.median(positive)).mean() if positive.size else 0.0
    spacing = (scales / (arc or 1)).clip(1 / OUTLIER, OUTLIER)
    return Nearness(neighbours, near_depots, spacing, float(arc), bool(sharing[m:].mean() >= 1))


def _ranks(n: int) -> Array:
    if n <= NEAREST + FARTHER:
        return np.arange(n)
    far = np.geomspace(NEAREST, n - FARTHER, FARTHER + 1)[1:].round() + np.arange(FARTHER)
    return np.concatenate([np.arange(NEAREST), far.astype(np.int64)])


def _in_order(apart: Floats, own: int, ranks: Array) -> Array:
    """Return the customers at these ranks. Ties go by number, so no processor differs."""
    keys = apart.copy()
    if own >= 0:
        keys[own] = -1
    bounds = np.sort(keys)[ranks]
    close = np.flatnonzero(keys <= bounds[:NEAREST][-1])
    # Among equals the next numbers come first, so that not all have the same neighbours.
    close = np.roll(close, -np.searchsorted(close, own))
    nearest = close[np.argsort(keys[close], kind="stable")[:NEAREST]]
    return np.array([*nearest, *((keys == bound).argmax() for bound in bounds[NEAREST:])])


def _mean_of_nearest(apart: Floats, needless: float) -> float:
    """Return the mean over a customer itself and the nearest other addresses."""
    near = apart[apart > 0]
    if len(near) < len(apart) - 1:
        near = np.unique(near)
    near = near[near <= needless][:TYPICAL]
    return float(np.minimum(near, 100 * near[:1]).sum() / (len(near) + 1))


def _usual_link(lengths: Floats, into: Floats, m: int) -> float:
    """Return a long arc of the shortest tree that joins the customers to the depots (Prim)."""
    apart = np.minimum(lengths[:m, m:], into[:m, m:]).min(axis=0)
    waiting, links = np.ones(len(apart), np.bool_), []
    for _ in apart:
        nearest = np.where(waiting, apart, np.inf).argmin()
        links.append(apart[nearest])
        waiting[nearest] = False
        apart = np.minimum(apart, np.minimum(lengths[m + nearest, m:], into[m + nearest, m:]))
    return float(np.quantile([link for link in links if link > 0] or [0], 0.9, method="higher"))


def _tolls(lengths: Floats, into: Floats) -> tuple[Floats, Floats]:
    """Return what every arc into each site pays, and then what every arc out of it pays.

    The part that is no more than the usual spread among a site's shortest arcs is no toll.
    """
    tolls: list[Floats] = []
    for matrix in into, lengths:
        rows = (np.delete(row - sum(tolls), site) for site, row in enumerate(matrix))
        least = np.array([np.sort(row)[[0, min(TYPICAL, len(row)) - 1]] for row in rows])
        tolls.append((least[:, 0] - np.median(least[:, 1] - least[:, 0])).clip(0))
    return tolls[0], tolls[1]


def _clusters(instance: Instance, sites: Array) -> list[Array]:
    """Halve `sites` across their longest extent, again and again."""
    if len(sites) <= 3:
        return [sites]

    def distances_from(place: int) -> Floats:
        distances: Floats = distances_between(instance, sites[[place]], sites)[0]
        return np.nan_to_num(distances, posinf=1e18)

    from_one = distances_from(int(distances_from(0).argmax()))
    from_other = distances_from(int(from_one.argmax()))
    halves = np.array_split(sites[np.argsort(from_one - from_other, kind="stable")], 2)
    return [cluster for half in halves for cluster in _clusters(instance, half)]
