"""Ask one graph for its cheapest trips, for the arcs that cheap trips use, or for all of those."""

from typing import NamedTuple

import numpy as np

from lrp_aaa.bounds import labels as kernels
from lrp_aaa.bounds.labels import Array, Labels, Network
from lrp_aaa.bounds.prices import Prices, packed
from lrp_aaa.bounds.trips import Trips

_MOST_LABELS = 300_000  # from one end of the trips
# Dominance takes time by the square of a node's labels. With more, a graph had better drop a rule.
_LABELS_A_NODE, _ANY_GRAPHS_LABELS = 900, 50_000


class Effort(NamedTuple):
    """How hard to look: the arcs to keep at each node, and the labels in each bucket."""

    arcs: int
    labels: int


EXACT = Effort(2**30, 2**30)


class Found(NamedTuple):
    """Trips of negative reduced cost. After an EXACT search, the rest holds for all trips.

    Attributes:
        least: No trip's reduced cost is below this, which is at most 0.
        rate: Nor is any below this times its levels.
        labels: How many were made, or None if the search was given up.
    """

    trips: Trips
    least: float
    rate: float
    labels: int | None


class Pricing:
    """One graph under some prices, with its `allowed` arcs and each node's ng-`neighbours`."""

    def __init__(
        self,
        prices: Prices,
        number: int,
        allowed: Array | None,
        neighbours: Array,
        halt: Array,
        effort: Effort = EXACT,
    ) -> None:
        self._model, self._number, self._halt, self._effort = prices.model, number, halt, effort
        self._graph = graph = prices.model.graphs[number]
        costs = self._reduced_costs(prices)
        usable = np.isfinite(costs) if allowed is None else allowed
        if effort.arcs < len(costs) - 2:
            usable = usable & _cheapest(np.where(usable, costs, np.inf), effort.arcs)
        remembers, flips, penalties = prices.cuts
        own = np.r_[-1, np.arange(prices.model.n_orders)[prices.model.orders(graph.day)]]
        opens, closes = graph.windows or np.zeros((2, len(costs)))
        limits = np.array([resource.limit for resource in graph.resources], float)

        def network(
            heads: Array, tails: Array, arcs: tuple[Array, Array], *hours: Array
        ) -> Network:
            use = np.empty((len(heads), len(limits)))
            for column, resource in enumerate(graph.resources):
                use[:, column] = resource.on(*arcs)
            return Network(
                first=np.searchsorted(heads, np.arange(len(costs) + 1)),
                tail=tails.astype(np.int32),
                cost=costs[arcs],
                level=graph.level[arcs],
                top=graph.top,
                use=use,
                limit=limits,
                has_windows=graph.windows is not None,
                opens=hours[0],
                closes=hours[1],
                wait_cost=graph.wait_cost,
                longest=graph.longest,
                reloads=graph.kind.max_trips > 1,
                remembers=np.hstack([neighbours[0], remembers[own]]),
                flips=np.hstack([neighbours[1], flips[own]]),
                customer_words=neighbours.shape[2],
                penalties=penalties,
            )

        tails, heads = self._arcs = np.divmod(np.flatnonzero(usable), len(costs))
        self._mirror = self._ahead = network(tails, heads, (tails, heads), -closes, -opens)
        if not graph.is_symmetric:
            heads, tails = np.divmod(np.flatnonzero(usable.T), len(costs))
            self._ahead = network(heads, tails, (tails, heads), opens, closes)
        self._to_go = self._so_far = _relaxed(self._mirror)
        if not graph.is_symmetric:
            self._so_far = _relaxed(self._ahead)
        self._home = np.where(usable[1:, 0], costs[1:, 0], np.inf)

    def cheapest_trips(self, count: int, below: float) -> Found:
        """Return up to `count` trips with a reduced cost `below`, and what is known of all."""
        graph, nothing = self._graph, Trips.joined([])
        least, rate = self._floor(self._so_far)
        if least == 0:
            return Found(nothing, 0, 0, 0)
        if not (made := self._labelled(graph.top // 2, 0.0)):
            return Found(nothing, least, rate, None)
        ahead, back, size = made
        costs, pairs = self._joined(ahead, back, 0.0, best=True)
        least = costs.min(initial=0)
        rate = max(rate, min(self._floor(ahead.cheapest, least)[1], 2 * least / graph.top))
        best = np.argsort(costs)[: min(4 * count, (costs < below).sum())]
        # The same trip is found from both of its ends.
        best = best[np.diff(costs[best], prepend=-np.inf) > -below / 1000][:count]
        if not len(best):
            return Found(nothing, least, rate, size)
        halves = _traced(ahead, pairs[best, 0])[:, ::-1], _traced(back, pairs[best, 1])
        return Found(self._trips(np.hstack(halves)), least, rate, size)

    def useful_arcs(self, below: float) -> Array | None:
        """Say which arcs lie on a trip with a reduced cost `below`; None if that is too hard."""
        if not (made := self._labelled(self._graph.top, below)):
            return None
        ahead, self._back, _ = made
        tails, heads = self._arcs
        useful = np.zeros(self._graph.cost.shape, bool)
        useful[tails, heads] = self._joined(ahead, self._back, below, best=False)[1][:, 0] >= 0
        if self._graph.is_symmetric:
            useful &= useful.T
        self._useful = useful
        return useful

    def all_trips(self, below: float, most: int) -> Trips | None:
        """After `useful_arcs`, list the trips `below`; None if that takes over `most` paths."""
        graph, mirror, kept = self._graph, self._mirror, self._useful[self._arcs]
        remembers = mirror.remembers.copy()
        remembers[:, : mirror.customer_words] = -1
        net = mirror._replace(
            **{name: getattr(mirror, name)[kept] for name in ("tail", "cost", "level", "use")},
            first=np.r_[0, kept.cumsum()][mirror.first],
            opens=-mirror.closes,
            closes=-mirror.opens,
            remembers=remembers,
        )
        paths, costs, table = _room(net, most, 0), np.zeros(most), np.zeros(most + 1, np.int32)
        true = graph.cost[self._arcs][kept]
        size = kernels.list_trips(net, true, self._back, paths, costs, table, below, self._halt)
        if size == kernels.UNFINISHED:
            return None
        links = paths.links[:size]
        ends = np.flatnonzero((links[:, kernels.NODE] == 0) & (links[:, kernels.LEVEL] > 0))
        stops = _traced(paths, links[ends, kernels.PARENT])
        if graph.is_symmetric:
            stops = stops[stops[:, 0] >= stops[np.arange(len(stops)), (stops > 0).sum(axis=1) - 1]]
        return self._trips(stops[:, ::-1])

    def _reduced_costs(self, prices: Prices) -> Array:
        graph, first = self._graph, self._model.visits[self._number]
        nodes = len(graph.cost)
        halves = prices.features[first : first + nodes] / 2
        halves[0] -= self._model.trip_costs[self._number] / 2
        costs: Array = graph.cost - np.add.outer(halves, halves)
        costs -= self._model.by_edge(graph.day, prices.features)
        for place, resource in enumerate((graph.lengths, graph.minutes), start=first + nodes):
            if resource and prices.features[place]:
                costs -= prices.features[place] * resource.amount
        return costs

    def _floor(self, table: Array, least: float = -np.inf) -> tuple[float, float]:
        """Return `least` and `rate` for the trips that go home from a table's paths."""
        levels = np.arange(len(table))[:, None] + self._graph.level[1:, 0]
        costs = np.where(levels <= self._graph.top, table[:, 1:] + self._home, 0).clip(least, 0)
        return float(costs.min()), float((costs / levels).min())

    def _labelled(self, levels: int, below: float) -> tuple[Labels, Labels, int] | None:
        """Return the forward and the backward labels, and their count."""
        made, size, width = [], 0, self._effort.labels
        nodes = len(self._graph.cost)
        most = min((levels + 1) * nodes * width + 3, _MOST_LABELS)
        if self._graph.loosened() and not len(self._mirror.penalties):
            most = min(most, max(_LABELS_A_NODE * nodes, _ANY_GRAPHS_LABELS))
        sides = (self._ahead, self._to_go), (self._mirror, self._so_far)
        for net, completion in sides[: 1 if self._graph.is_symmetric else 2]:
            made.append(_room(net, most, levels))
            count = kernels.grow(net, made[-1], completion, below, width, self._halt)
            if count == kernels.UNFINISHED:
                return None
            size += count
        return made[0], made[-1], size

    def _joined(self, ahead: Labels, back: Labels, below: float, best: bool) -> tuple[Array, Array]:
        count = len(self._mirror.tail)
        costs, pairs = np.full(count, below), np.full((count, 2), -1)
        kernels.join(self._mirror, ahead, back, costs, pairs, best, self._halt)
        if self._halt[0]:  # some trips were passed over, so nothing may be concluded
            raise TimeoutError
        return costs, pairs

    def _trips(self, stops: Array) -> Trips:
        stops = np.take_along_axis(stops, np.argsort(stops == 0, axis=1, kind="stable"), axis=1)
        return Trips.of(self._model, self._number, stops[:, : max(stops.any(axis=0).sum(), 1)])


def neighbour_bits(remembered: Array) -> Array:
    """Return the bits that each node remembers and flips, from a table of whom it remembers."""
    own = np.eye(len(remembered), dtype=bool)
    own[0] = False
    return np.array([packed(remembered), packed(own)])


def _cheapest(costs: Array, count: int) -> Array:
    """Choose the cheapest arcs out of each customer, those back, and those of the depot."""
    chosen = np.ones(costs.shape, bool)
    inner = costs[1:, 1:]
    near = inner <= np.partition(inner, count, axis=1)[:, count, None]
    chosen[1:, 1:] = near | near.T
    return chosen


def _relaxed(net: Network) -> Array:
    least, second = np.full((2, net.top + 1, len(net.opens)), np.inf)
    kernels.relax(net, least, second, np.zeros(least.shape, np.int32))
    return np.asarray(least)


def _room(net: Network, most: int, levels: int) -> Labels:
    """Return room for labels, with the depot's in it."""
    nodes = len(net.opens)
    labels = Labels(
        np.empty((most, kernels.USED + len(net.limit))),
        np.empty((most, net.flips.shape[1]), np.int64),
        np.empty((most, 4), np.int32),
        np.zeros((levels + 1) * nodes + 1, np.int32),
        np.empty((levels + 1, nodes)),
    )
    labels.values[0], labels.bits[0], labels.links[0] = 0, 0, 0
    # To leave after every window has opened saves no waiting, and equal times help dominance.
    leaving = min(net.closes[0], max(net.opens.max(), net.closes.min()))
    labels.values[0, kernels.EARLIEST], labels.values[0, kernels.LEAVING] = net.opens[0], leaving
    return labels


def _traced(labels: Labels, ends: Array) -> Array:
    """Return the nodes of some labels, from the last to the first, with zeros after them."""
    columns = [labels.links[ends, kernels.NODE]]
    while (ends := labels.links[ends, kernels.PARENT]).any():
        columns.append(labels.links[ends, kernels.NODE])
    return np.column_stack(columns)
