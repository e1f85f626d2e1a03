"""Find rows that every plan keeps and the solution of the linear program breaks."""

from collections.abc import Iterator

import numpy as np

from lrp_aaa.bounds.labels import Array
from lrp_aaa.bounds.model import Model, Row, fewest_trips, row
from lrp_aaa.bounds.trips import Trips

_BROKEN = 0.02
_MOST_CAPACITY_CUTS = 30  # a day and a round
_CUTS_AN_ORDER = 3  # in a round, so that the subset-row cuts spread out


def capacity_cuts(model: Model, flows: Array) -> Iterator[Row]:
    """A set of customers that needs k trips has at most its size less k edges inside it."""
    for day in range(len(model.days)):
        edges = model.by_edge(day, flows)[1:, 1:]
        for nodes, trips in _overloaded_sets(edges, model.shares(day)):
            low, high = (nodes[side] + 1 for side in np.triu_indices(len(nodes), 1))
            inside = model.edges[day] + low * (len(edges) + 1) + high
            yield row((inside, 1), upper=len(nodes) - trips)._replace(is_cut=True)


def _overloaded_sets(edges: Array, shares: Array) -> Iterator[tuple[Array, float]]:
    """Grow a set from each customer, always by the one that is most tied to it."""
    count = len(edges)
    seeds = np.arange(0, count, 1 + count // 250)
    each, steps = np.arange(len(seeds)), min(count, 150)
    ties, inside = np.zeros((len(seeds), count)), np.zeros(len(seeds))
    order, broken = np.zeros((len(seeds), steps), np.intp), np.zeros((len(seeds), steps))
    loads, added = np.zeros((len(seeds), shares.shape[1])), seeds
    for step in range(steps):
        order[:, step] = added
        inside += ties[each, added]
        loads += shares[added]
        broken[:, step] = inside - (step + 1) + fewest_trips(loads).clip(1)
        ties += edges[added]
        ties[each, added] = -np.inf
        added = ties.argmax(axis=1)
    scores = np.where(broken > _BROKEN, broken / np.sqrt(np.arange(4, steps + 4)), 0)
    best = np.argsort(-scores.max(axis=1), kind="stable")[: scores.any(axis=1).sum()]
    sets = dict.fromkeys(tuple(sorted(order[seed, : scores[seed].argmax() + 1])) for seed in best)
    for nodes in map(np.array, list(sets)[:_MOST_CAPACITY_CUTS]):
        yield nodes, max(float(fewest_trips(shares[nodes].sum(axis=0))), 1)


def subset_cuts(
    model: Model, trips: Trips, amounts: Array, most: int, *, forget: bool
) -> Iterator[Row]:
    """At most one trip visits two of any three customers (Jepsen and others, 2008).

    With `forget`, a cut counts two visits only if the stops between them are ones that it needs
    to remember now, which keeps the labels few (Pecin and others, 2017).
    """
    used = (amounts > 1e-6) & (amounts < 1 - 1e-6)
    orders, amounts = trips.take(used).orders(model), amounts[used]
    visits = np.zeros((len(orders), model.n_orders + 1))
    visits[np.arange(len(orders))[:, None], orders] = 1
    taken = np.zeros(model.n_orders, int)
    for members in _broken_triples(visits[:, :-1], amounts):
        if taken.sum() == 3 * most:
            return
        if taken[members].max() < _CUTS_AN_ORDER:
            taken[members] += 1
            remembered = np.arange(model.n_orders)
            if forget:
                between = [members]
                for stops in orders[visits[:, members].sum(axis=1) > 1]:
                    places = np.flatnonzero((stops[:, None] == members).any(axis=1))
                    nearest = np.diff(places).argmin()
                    between.append(stops[places[nearest] : places[nearest + 1]])
                remembered = np.unique(np.concatenate(between))
            yield Row(np.zeros(0, np.int32), np.zeros(0), -np.inf, 1, True, members, remembered)


def _broken_triples(visits: Array, amounts: Array) -> Array:
    """Return the triples whose cut is broken, the worst first."""
    found, excesses = [np.zeros((0, 3), np.intp)], [np.zeros(0)]
    for first in np.flatnonzero(visits.any(axis=0)):
        has = visits[:, first] > 0
        near = first + 1 + np.flatnonzero(visits[has, first + 1 :].any(axis=0))
        others = visits[:, near]
        with_first = amounts[has] @ others[has]
        # A trip that has all three would count twice, so it is taken off once.
        pairs = np.einsum("t,ti,tj->ij", np.where(has, -amounts, amounts), others, others)
        excess = np.triu(np.add.outer(with_first, with_first) + pairs - 1, 1)
        second, third = np.nonzero(excess > 2 * _BROKEN)
        found.append(np.column_stack([np.full(len(second), first), near[second], near[third]]))
        excesses.append(excess[second, third])
    return np.vstack(found)[np.argsort(-np.concatenate(excesses), kind="stable")[:5_000]]
