"""A node of the tree, and what all nodes share."""

import math
import threading
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from lrp_aaa.bounds.graphs import Graph
from lrp_aaa.bounds.labels import Array
from lrp_aaa.bounds.model import Model, Row, fewest_depots
from lrp_aaa.bounds.pricing import neighbour_bits
from lrp_aaa.bounds.trips import Trips
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.solution import Solution

TOLERANCE = 1e-8  # costs that differ by a smaller share are the same
_FIRST_NEIGHBOURS, _MOST_NEIGHBOURS = 8, 14


@dataclass(eq=False)
class Node:
    """The plans within some bounds on the variables and some rows. Children share its values.

    Attributes:
        bound: None of these plans costs less, among those that could be the cheapest.
        rows: Its branches and cuts.
        trips, values, duals, basis: Where its linear program stands.
        is_rough: Whether gradient steps solve that, as they do until the depots are fixed.
        penalties: The prices of the artificial variables.
        arcs: For some graphs, the only arcs that matter.
        listed: All trips that matter, once they are few enough.
        listing_gap: The gap below which to try to list them.
        proof: A bound, and the variables' reduced costs under the duals that gave it.
        stalls: How many rounds of cuts have done little.
    """

    bound: float
    lower: Array
    upper: Array
    trips: Trips
    penalties: Array
    values: Array
    duals: Array
    rows: list[Row] = field(default_factory=list)
    basis: Any = None
    arcs: dict[int, Array] = field(default_factory=dict)
    listed: Trips | None = None
    listing_gap: float = math.inf
    proof: tuple[float, Array] | None = None
    stalls: int = 0
    is_rough: bool = True

    def narrow(self, model: Model, lower: Array, upper: Array) -> None:
        """Take tighter bounds on the variables, with all that plainly follows."""
        lower, upper, count = lower.copy(), upper.copy(), model.count
        must, may = lower[:count] > 0, upper[:count] > 0
        sites = model.instance.depot_sites
        may &= must | ~np.isin(sites, sites[must])
        lower[count] = max(lower[count], fewest_depots(model.instance, model.days, must, may))
        upper[count] = min(upper[count], len(np.unique(sites[may])))
        if must.sum() == upper[count]:
            may &= must
        if may.sum() == lower[count]:
            must |= may
        lower[:count], upper[:count] = must, may
        upper[model.vehicles] *= may[model.depot_of]
        if (lower > upper).any():
            self.bound = math.inf
        elif self.proof is not None:
            value, reduced = self.proof
            moved = np.where(reduced > 0, lower - self.lower, upper - self.upper)
            self.proof = value + float((reduced * moved).sum()) * (1 - 1e-9), reduced
            self.bound = max(self.bound, self.proof[0])
        self.lower, self.upper = lower, upper


class Shared:
    """The model, the best plan, the ng-neighbours and the signal to stop."""

    def __init__(self, model: Model, plan: Solution | None, floor: float, halt: Array) -> None:
        self.floor = floor  # a bound that is known already
        self.model, self.halt, self._lock = model, halt, threading.Lock()
        self.plan: Solution | None = None
        # One tuple, so that no thread sees one plan's cost with another's depots.
        self.best: tuple[float, Array | None] = model.dearest_plan(), None
        self._remembered = [self._nearest(day) for day in range(len(model.days))]
        self.neighbours = list(map(neighbour_bits, self._remembered))
        if plan is not None:
            self.offer(plan)

    @property
    def cost(self) -> float:
        """The best plan's cost over all days; without one, more than any plan costs."""
        return self.best[0]

    @property
    def size(self) -> float:
        """About what a good plan costs."""
        return (
            min(self.cost, 10 * self.floor or math.inf) if self.plan is None else self.cost or 1.0
        )

    def check(self) -> None:
        """Raise TimeoutError if it is time to stop."""
        if self.halt[0]:
            raise TimeoutError

    def offer(self, plan: Solution) -> None:
        """Keep a plan if the checker finds it feasible and cheaper."""
        instance = self.model.instance
        verdict = check(instance, plan)
        cost = verdict.cost * len(self.model.days)
        with self._lock:
            if verdict.feasible and (self.plan is None or cost < self.cost * (1 - 2 * TOLERANCE)):
                self.plan = plan
                self.best = cost, np.isin(instance.depot_ids, verdict.open_depots)

    def limit(self, node: Node) -> float:
        """Return the cost above which a node's plans do not matter.

        With the best plan's depots, only a cheaper plan does. With others, a tie does too.
        """
        cost, depots = self.best
        if not self.has_depots(node, depots):
            return cost * (1 + TOLERANCE) + 1e-12
        return self.just_below(cost)

    def just_below(self, cost: float) -> float:
        """Return the bound above which no plan is cheaper than `cost`."""
        below = cost * (1 - TOLERANCE) - 1e-12
        whole = math.ceil(below) - 1 + TOLERANCE * cost
        return min(below, whole) if self.model.is_whole else below

    def has_depots(self, node: Node, depots: Array | None) -> bool:
        """Say whether all plans of a node open just these depots."""
        sides = node.lower[: self.model.count], node.upper[: self.model.count]
        return depots is not None and all(np.array_equal(side, depots) for side in sides)

    def loosen(self, graph: Graph) -> bool:
        """Drop a rule from the graphs that are like this one, and say whether there was any."""
        with self._lock:
            for number, own in enumerate(self.model.graphs):
                if own.kind is graph.kind and own.left_out == graph.left_out:
                    self.model.graphs[number] = own.loosened() or own
        return graph.loosened() is not None

    def forbid_cycles(self, trips: Trips) -> bool:
        """Let the stops of each cycle remember its customer, and say whether any do now."""
        changed = set()
        with self._lock:
            for day, node, between in self._cycles(trips):
                table = self._remembered[day]
                forgetful = between[~table[between, node]]
                if (table[forgetful].sum(axis=1) < _MOST_NEIGHBOURS).all():
                    table[forgetful, node] = True
                    changed.add(day)
            for day in changed:
                self.neighbours[day] = neighbour_bits(self._remembered[day])
        return bool(changed)

    def are_allowed(self, trips: Trips) -> Array:
        """Say which trips have no cycle that is forbidden by now."""
        allowed = ~trips.have_cycles()
        for place in np.flatnonzero(~allowed):
            cycles = self._cycles(trips.take(np.array([place])))
            allowed[place] = not any(self._remembered[d][way, n].all() for d, n, way in cycles)
        return allowed

    def _cycles(self, trips: Trips) -> list[tuple[int, int, Array]]:
        cycles = []
        for place in np.flatnonzero(trips.have_cycles()):
            stops, last = trips.stops[place], dict[int, int]()
            for stop, node in enumerate(stops[stops > 0].tolist()):
                if node in last:
                    day = self.model.graphs[trips.graph[place]].day
                    cycles.append((day, node, stops[last[node] + 1 : stop]))
                last[node] = stop
        return sorted(cycles, key=lambda cycle: len(cycle[2]))

    def _nearest(self, day: int) -> Array:
        nodes = self.model.days[day].n_customers + 1
        apart = np.full((nodes, nodes), np.inf)
        for graph in (graph for graph in self.model.graphs if graph.day == day):
            np.minimum(apart, graph.cost, out=apart)
        apart = np.minimum(apart, apart.T)
        apart[:, 0] = np.inf
        nearest = np.argsort(apart, axis=1, kind="stable")[:, : _FIRST_NEIGHBOURS - 1]
        table = np.eye(nodes, dtype=bool)
        table[np.arange(nodes)[:, None], nearest] = True
        return table
