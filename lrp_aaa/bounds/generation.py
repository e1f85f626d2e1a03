"""Solve a node's linear program by column generation, and raise its bound on the way."""

import math
from collections.abc import Iterable

import numpy as np

from lrp_aaa.bounds.gradient import Gradient
from lrp_aaa.bounds.labels import Array
from lrp_aaa.bounds.master import Master
from lrp_aaa.bounds.model import Row
from lrp_aaa.bounds.node import Node, Shared
from lrp_aaa.bounds.prices import Prices
from lrp_aaa.bounds.pricing import EXACT, Effort, Found, Pricing
from lrp_aaa.bounds.simplex import Simplex
from lrp_aaa.bounds.trips import Trips

QUICK, CAREFUL = Effort(8, 1), Effort(25, 6)
_SMOOTHING = 0.7
_FINEST = 0.01  # of a plan's cost: rough solutions treat any smaller gap as this
_PROOF_ROUNDS = 25
_PATIENCE = 5  # rounds with no new trips, for a rough solution to settle
_FEW_ORDERS, _FEW_LABELS = 12, 10_000  # with no more, it is quickest to price exactly
_NEW_TRIPS = 150  # a round
_WORTH_A_ROUND, _FRUITFUL = 0.15, 0.1
_CLOSE_ENOUGH = 0.03  # of the gap that is left


class Generation:
    """A node's program while it is worked on. `save` puts it back into the node.

    Attributes:
        prices, loss: The duals of the last round that priced every trip, and the most by which
            negative reduced costs could lower a plan under them.
        labels: The most labels of one graph in that round, or None if it had too many.
    """

    def __init__(self, shared: Shared, node: Node) -> None:
        self.shared, self.node, self.model = shared, node, shared.model
        model, size = shared.model, shared.size
        master = Gradient(model, size) if node.is_rough else Simplex(model, size, shared.check)
        master.set_variables(node.lower, node.upper, node.penalties)
        master.add_rows([*model.rows, *node.rows])
        master.add_trips(node.trips)
        master.variables, master.amounts = np.split(node.values, [model.n_variables])
        master.duals, master.basis = node.duals, node.basis
        self.master: Master = master
        self._centre, self._rounds = node.duals, 0
        # Early duals make many labels, which would cost a graph with several limits some of them.
        self._is_hasty = node.proof is None and not any(graph.loosened() for graph in model.graphs)
        self.labels: int | None = 0
        self._fruitful = self.graphs  # those that gave good trips last time
        if node.is_rough:
            is_free = (node.lower < node.upper).tolist()
            self.keep_rows(np.array([r.depot is None or is_free[r.depot] for r in master.rows.all]))
            master.keep_trips(node.upper[model.vehicles][master.trips.graph] > 0)

    @property
    def graphs(self) -> list[int]:
        """The graphs that may still have trips."""
        return np.flatnonzero(self.node.upper[self.model.vehicles]).tolist()  # type: ignore[no-any-return, unused-ignore]

    @property
    def is_pruned(self) -> bool:
        """Whether none of the node's plans matters."""
        return self.node.bound > self.shared.limit(self.node)

    def pricing(self, prices: Prices, graph: int, effort: Effort = EXACT) -> Pricing:
        """Return a graph under some prices."""
        self.shared.check()
        neighbours = self.shared.neighbours[self.model.day_of[graph]]
        arcs = self.node.arcs.get(graph)
        return Pricing(prices, graph, arcs, neighbours, self.shared.halt, effort)

    @property
    def gap(self) -> float:
        """How far the program's value is from deciding the node, as a measure of what matters."""
        gap = abs(self.shared.limit(self.node) - self.master.value)
        return min(max(gap, _FINEST * self.master.size * self.node.is_rough), self.master.size / 10)

    def converge(self, *efforts: Effort) -> None:
        """Add trips until none of these efforts finds any that are worth it."""
        if self.node.listed is not None or self.model.n_orders <= _FEW_ORDERS:
            efforts = (EXACT,)
        stage, patience = 0, _PATIENCE
        while stage < len(efforts) and not self.is_pruned:
            self.master.solve()
            self._rounds += 1
            if self._is_hasty and self._rounds % _PROOF_ROUNDS == 0:  # in case time runs out
                self._improve(EXACT)
            elif self._improve(efforts[stage]):
                is_hard = self.labels is None or self.labels > _FEW_LABELS
                stage = max(stage - 1, 0) if efforts[stage] is EXACT and is_hard else stage
            elif self._penalise():
                stage = 0
            elif self.master.error > _WORTH_A_ROUND * self.gap and patience:
                patience -= 1
            else:
                stage += 1

    def add_cuts(self, cuts: Iterable[Row]) -> int:
        """Add some cuts to a solved program in place of those that do nothing, and count them."""
        if new := list(cuts):
            master, rows = self.master, self.master.rows
            values = np.r_[master.variables, master.amounts]
            is_tight = values @ rows.columns(master.trips) > rows.upper - 1e-3
            is_cut = np.array([one.is_cut for one in rows.all])
            self.keep_rows(~is_cut | is_tight | (master.duals != 0))
            master.add_rows(new)
        return len(new)

    def keep_rows(self, kept: Array) -> None:
        """Drop all rows but those of a mask."""
        self._centre = self._padded_centre()[kept]
        self.master.keep_rows(kept)

    def save(self) -> None:
        """Leave in the node what it takes to go on."""
        node, master = self.node, self.master
        node.rows, node.trips = master.rows.all[len(self.model.rows) :], master.trips
        node.values = np.r_[master.variables, master.amounts]
        node.basis, node.duals = master.basis, master.duals

    def _improve(self, effort: Effort) -> bool:
        """Add trips of negative reduced cost, and say whether there were any worth adding.

        The simplex method's duals swing from round to round, so their running mean is tried first.
        """
        master = self.master
        prices = Prices(master.rows, master.duals)
        if self.node.listed is not None:
            return self._add(self._from_list(prices), prices)
        if effort is EXACT:
            self._centre, trips = prices.duals, self._from_graphs(prices, effort, self.graphs)
            is_whole = not self.node.is_rough and (np.abs(master.amounts - 0.5) > 0.499).all()
            close = _WORTH_A_ROUND if self.node.is_rough else _CLOSE_ENOUGH
            return (is_whole or self.loss > close * self.gap) and self._add(trips, prices)
        smoothing = 0 if self.node.is_rough else _SMOOTHING
        self._centre = smoothing * self._padded_centre() + (1 - smoothing) * prices.duals
        smoothed = Prices(master.rows, self._centre)
        worth = _WORTH_A_ROUND * self.gap / max(master.amounts.sum(), 1)
        others = [graph for graph in self.graphs if smoothing or graph not in self._fruitful]
        if self._add(self._from_graphs(smoothed, effort, self._fruitful), prices, worth):
            return True
        self._centre = prices.duals
        return self._add(self._from_graphs(prices, effort, others), prices, worth)

    def _from_graphs(self, prices: Prices, effort: Effort, graphs: list[int]) -> Trips:
        count = max(max(_NEW_TRIPS, 2 * self.model.n_orders) // max(len(graphs), 1), 20)
        found = {}
        for number in graphs:
            while number not in found:
                graph = self.model.graphs[number]
                one = self.pricing(prices, number, effort).cheapest_trips(
                    count, -self.master.tolerance
                )
                self.shared.check()
                is_too_hard = one.labels is None and effort is EXACT and not len(prices.cuts[2])
                if not (is_too_hard and self.shared.loosen(graph)):
                    found[number] = one
        if effort is EXACT:
            self._prove(prices, found)
        least = min((one.least for one in found.values()), default=0)
        self._fruitful = [graph for graph in graphs if found[graph].least < _FRUITFUL * least]
        return Trips.joined([one.trips for one in found.values()])

    def _from_list(self, prices: Prices) -> Trips:
        listed = self.node.listed
        assert listed is not None
        usable = self.node.upper[self.model.vehicles][listed.graph] > 0
        costs = np.where(usable, prices.of_trips(listed), 0)
        least = float(costs.min(initial=0))
        self._record(prices, self._loss_by_count(dict.fromkeys(self.graphs, least)))
        negative = np.flatnonzero(costs < -self.master.tolerance)
        return listed.take(negative[np.argsort(costs[negative])[:_NEW_TRIPS]])

    def _add(self, trips: Trips, prices: Prices, worth: float = 0) -> bool:
        """Add the best of some trips, unless none has a reduced cost below minus `worth`."""
        master = self.master
        costs = prices.of_trips(trips)
        # Where rounding lets a column of the program seem negative, others must beat that.
        reduced = prices.of_trips(master.trips)
        noise = 1.5 * reduced.min(initial=0)
        useful = np.flatnonzero(costs < min(noise, -master.tolerance))
        if self.is_pruned or not len(useful) or costs.min() > -worth:
            return False
        room = 500 + 4 * self.model.n_orders
        if master.trips.size > 1.5 * room:
            dearest = max(np.partition(reduced, room)[room], master.tolerance)
            master.keep_trips((reduced <= dearest) | (master.amounts > 1e-4))
        most = max(_NEW_TRIPS, (1 + self.node.is_rough) * self.model.n_orders)
        master.add_trips(trips.take(useful[np.argsort(costs[useful])[:most]]))
        return True

    def _prove(self, prices: Prices, found: dict[int, Found]) -> None:
        """Work out the loss: from the number of trips, or from a share for each order."""
        shares = np.zeros(self.model.n_orders)
        for number, one in found.items():
            graph = self.model.graphs[number]
            own = shares[self.model.orders(graph.day)]
            np.minimum(own, np.maximum(one.rate * graph.weights[1:], one.least), out=own)
        by_count = self._loss_by_count({graph: one.least for graph, one in found.items()})
        sizes = [one.labels for one in found.values() if one.labels is not None]
        self.labels = max(sizes, default=0) if len(sizes) == len(found) else None
        self._record(prices, min(-float(shares.sum()), by_count))

    def _loss_by_count(self, least: dict[int, float]) -> float:
        """Return the loss if every trip that a plan can afford had its graph's least cost."""
        model, node = self.model, self.node
        opening = float(model.costs[: model.count] @ node.lower[: model.count])
        left, losses = max(self.shared.limit(node) - opening, 0), [0.0]
        for graph, cost in least.items():
            each = model.graphs[graph].kind.fixed_cost / model.graphs[graph].kind.max_trips
            losses.append(-cost * left / each if each else math.inf if cost else 0)
        return min(max(losses), -min(least.values(), default=0) * model.n_orders)

    def _record(self, prices: Prices, loss: float) -> None:
        node = self.node
        self.prices, self.loss = prices, loss
        bound = prices.bound(node.lower, node.upper) - loss
        node.proof, node.bound = (bound, prices.of_variables), max(node.bound, bound)

    def _penalise(self) -> bool:
        """Make the artificial variables dearer if the solution uses any."""
        node, first = self.node, self.model.artificials[0]
        used = self.master.variables[first:] > (0.02 if node.is_rough else 1e-7)
        used &= node.penalties < 1e5 * self.shared.cost
        if self.master.value > 1.02 * self.shared.cost or not used.any():
            return False
        node.penalties = node.penalties * np.where(used, 3, 1.2)
        self.master.set_variables(node.lower, node.upper, node.penalties)
        return True

    def _padded_centre(self) -> Array:
        return np.pad(self._centre, (0, len(self.master.rows.all) - len(self._centre)))
