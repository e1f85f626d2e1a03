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
_AT_ONCE = 40_000  # pairs of sites, so that they stay in the cache
_FEW = 200  # sites, whose matrix is quicker to make than its rows one by one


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
    return np.array([*range(m), *_clusters(instance, m + np.arange(instance.n_customers))])


def window_clash(visits: Array, minutes: Floats, to_minutes: float, m: int, rows: slice) -> Floats:
    """Return the minutes of waiting and lateness, weighted, between sites and each customer.

    Of the two orders the better one counts (Vidal, Crainic, Gendreau and Prins, 2013).
    """

    def in_order(first: Array, travel: Floats, second: Array) -> Floats:
        between = first["service_time"] + travel * to_minutes
        wait = (second["earliest"] - between - first["latest"]).clip(0)
        late = (first["earliest"] + between - second["latest"]).clip(0)
        weighted: Floats = WAITING * wait + LATENESS * late
        return weighted

    own, others = visits[rows, None], visits[m:]
    return np.minimum(
        in_order(own, minutes[rows, m:], others), in_order(others, minutes[m:, rows].T, own)
    )


def nearness(
    lengths: Floats,
    into: Floats,
    m: int,
    clash: Callable[[slice], Floats] | None,
    factors: Callable[[slice], Floats] | None,
    *,
    tolls: bool,
) -> Nearness:
    """Rank the customers from each site by the shorter of the two ways between them.

    `clash` gives what time windows add to the ways from some sites, and `factors` what rules of
    access multiply them by.
    """
    sites, n = len(lengths), len(lengths) - m
    entry, exit_ = _tolls(lengths, into) if tolls else (np.zeros(sites), np.zeros(sites))
    ranks = _ranks(n)
    neighbours = np.empty((sites, len(ranks)), INDEX)
    near_depots = np.empty((sites, m), INDEX)
    needless = NEEDLESS * _usual_link(lengths, into, m) if tolls else np.inf
    scales, sharing = np.zeros((2, sites))
    firsts = [*range(0, m, step := 1 + _AT_ONCE // n), *range(m, sites, step)]
    for rows in map(slice, firsts, [*firsts[1:], sites]):
        apart, own = lengths[rows, m:], np.arange(sites)[rows]
        if tolls:
            back = into[rows, m:] - entry[rows, None] - exit_[m:]
            apart = np.minimum(apart - exit_[rows, None] - entry[m:], back).clip(0)
        if clash and rows.start >= m:
            apart = apart + clash(rows)
        if factors and rows.start >= m:
            apart = apart * factors(rows)
        order = _in_order(apart, own - m, ranks)
        neighbours[rows] = m + order
        others = np.take_along_axis(apart, order[:, 1:NEAREST], axis=1)
        sharing[rows] = np.count_nonzero(others == 0, axis=1)
        scales[rows] = _mean_of_nearest(others, needless)
        for row in np.flatnonzero(sharing[rows]):
            scales[own[row]] = _mean_of_nearest(_addresses(apart[row])[None], needless)[0]
        round_trips = lengths[rows, :m] + into[rows, :m]
        round_trips[own[:, None] == np.arange(m)] = -1
        near_depots[rows] = np.argsort(round_trips, axis=1, kind="stable")
    positive = scales[m:][scales[m:] > 0]
    arc = np.minimum(positive, OUTLIER * np.median(positive)).mean() if positive.size else 0.0
    spacing = (scales / (arc or 1)).clip(1 / OUTLIER, OUTLIER)
    return Nearness(neighbours, near_depots, spacing, float(arc), bool(sharing[m:].mean() >= 1))


def _ranks(n: int) -> Array:
    if n <= NEAREST + FARTHER:
        return np.arange(n)
    far = np.geomspace(NEAREST, n - FARTHER, FARTHER + 1)[1:].round() + np.arange(FARTHER)
    return np.concatenate([np.arange(NEAREST), far.astype(np.int64)])


def _in_order(apart: Floats, own: Array, ranks: Array) -> Array:
    """Return each row's customers at these ranks. Ties go by number, so no processor differs."""
    n = apart.shape[1]
    keys = np.where(own[:, None] == np.arange(n), -1, apart)
    bounds = np.sort(keys, axis=1)[:, ranks]
    rows, close = np.nonzero(keys <= bounds[:, :NEAREST][:, -1:])
    # Among equals the next numbers come first, so that not all have the same neighbours.
    close = close[np.lexsort(((close - own.clip(0)[rows]) % n, keys[rows, close], rows))]
    nearest = close[np.searchsorted(rows, np.arange(len(keys)))[:, None] + ranks[:NEAREST]]
    farther = ((keys == bound[:, None]).argmax(axis=1) for bound in bounds.T[NEAREST:])
    return np.column_stack([nearest, *farther])


def _addresses(apart: Floats) -> Floats:
    """Return the ways to other addresses than a site's own."""
    near = apart[apart > 0]
    return np.unique(near) if len(near) < len(apart) - 1 else np.sort(near)


def _mean_of_nearest(rising: Floats, needless: float) -> Floats:
    """Return each row's mean over a customer itself and the nearest other addresses."""
    near = rising[:, :TYPICAL]
    sums = (np.minimum(near, 100 * near[:, :1]) * (near <= needless)).sum(axis=1)
    means: Floats = sums / (np.count_nonzero(near <= needless, axis=1) + 1)
    return means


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


def _clusters(instance: Instance, sites: Array) -> list[int]:
    """Halve `sites` across their longest extent, again and again."""

    def lengths(origins: Array) -> Floats:
        distances: Floats = distances_between(instance, origins, sites)
        return np.nan_to_num(distances, posinf=1e18)

    if len(sites) <= _FEW:
        return list(sites[_small_clusters(lengths(sites).tolist(), list(range(len(sites))))])
    from_one = lengths(sites[[lengths(sites[:1]).argmax()]])[0]
    from_other = lengths(sites[[from_one.argmax()]])[0]
    halves = np.array_split(sites[np.argsort(from_one - from_other, kind="stable")], 2)
    return [site for half in halves for site in _clusters(instance, half)]


def _small_clusters(lengths: list[list[float]], sites: list[int]) -> list[int]:
    """Do the same in plain Python, which is quicker for a few."""
    if len(sites) <= 3:
        return sites
    one = lengths[max(sites, key=lengths[sites[0]].__getitem__)]
    other = lengths[max(sites, key=one.__getitem__)]
    sites, half = sorted(sites, key=lambda site: one[site] - other[site]), (len(sites) + 1) // 2
    return _small_clusters(lengths, sites[:half]) + _small_clusters(lengths, sites[half:])
