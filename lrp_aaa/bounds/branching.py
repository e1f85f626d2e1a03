"""Split a node: by its depots until they are fixed, and then by vehicles, visits or edges."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lrp_aaa.bounds.generation import Generation
from lrp_aaa.bounds.labels import Array
from lrp_aaa.bounds.model import Model
from lrp_aaa.bounds.node import Node
from lrp_aaa.bounds.simplex import Simplex

_WHOLE, _ROUGHLY = 1e-5, 0.05
_MUCH = 0.12  # of the gap
_CANDIDATES = 4  # of each kind


def by_depots(model: Model, node: Node, variables: Array) -> list[Node]:
    """Return the children of a node whose depots are not all fixed."""
    count, free = model.count, node.lower < node.upper
    opened, total = variables[:count], variables[model.count]
    is_whole = (_fraction(opened) < _ROUGHLY).all()
    if free[count] and (is_whole or _fraction(total) > _ROUGHLY):
        variable, most = count, min(math.floor(total + _ROUGHLY), node.upper[count] - 1)
    else:
        scores = opened if is_whole else _fraction(opened) * (1 + opened)
        variable, most = int(np.where(free[:count], scores, -1).argmax()), 0
    children = [replace(node), replace(node)]
    lower, upper = node.lower.copy(), node.upper.copy()
    upper[variable], lower[variable] = most, most + 1
    children[0].narrow(model, node.lower, upper)
    children[1].narrow(model, lower, node.upper)
    return children


def by_trips(work: Generation, *, early: bool = False) -> list[Node]:
    """Return the children that raise the program's value most; none if the solution is whole.

    An `early` split is by a number of vehicles or trips, and is made only if it gains much.
    """
    model, master, node = work.model, work.master, work.node
    assert isinstance(master, Simplex)
    flows, rows = master.flows(), []
    for features in _candidates(model, flows, only_counts=early):
        below = math.floor(flows[features].sum())
        rows += [model.at_most(below, (features, 1)), model.at_least(below + 1, (features, 1))]
    if not rows:
        return []
    gap = max(work.shared.limit(node) - master.value, master.tolerance)
    gains = (np.array(master.values_with(rows)) - master.value).clip(gap / 1000, gap)
    best = 2 * int((gains[::2] * gains[1::2]).argmax())
    if early and gains[best : best + 2].min() < _MUCH * gap:
        return []
    children = []
    for one in rows[best : best + 2]:
        master.add_rows([one])
        work.save()
        children.append(replace(node, stalls=min(node.stalls, 1)))
        work.keep_rows(np.arange(len(master.rows.all)) < len(master.rows.all) - 1)
    return children


def _candidates(model: Model, flows: Array, *, only_counts: bool) -> Iterator[Array]:
    """Yield sets of features whose sum is whole in any plan, but not in this solution."""
    counts, visits = [], []
    kinds = np.array([model.instance.vehicle_index[str(graph.kind.id)] for graph in model.graphs])
    for day, own in enumerate(model.days):
        today = np.flatnonzero((model.day_of == day) & (flows[model.visits] > 0))
        groups = [model.day_of == day]
        groups += [
            groups[0] & (key == one) for key in (model.depot_of, kinds) for one in set(key[today])
        ]
        groups += [np.arange(len(kinds)) == graph for graph in today]
        for graphs in dict.fromkeys(tuple(np.flatnonzero(group)) for group in groups):
            counts.append(model.vehicles[list(graphs)])
            if any(model.graphs[graph].kind.max_trips > 1 for graph in graphs):
                counts.append(model.visits[list(graphs)])
        visits += [first + np.arange(1, own.n_customers + 1) for first in model.visits[today]]
    fractions = np.array([_fraction(flows[features].sum()) for features in counts])
    yield from (counts[place] for place in _most_fractional(fractions))
    if only_counts:
        return
    edges = model.edges[0] + np.flatnonzero(flows[model.edges[0] :])
    for features in np.concatenate([model.skips, *visits]), edges:
        yield from features[_most_fractional(_fraction(flows[features])), None]


def _most_fractional(fractions: Array) -> Array:
    return np.argsort(-fractions, kind="stable")[: min((fractions > _WHOLE).sum(), _CANDIDATES)]


def _fraction(values: Array) -> Array:
    return np.asarray(np.abs(values - np.round(values)))
