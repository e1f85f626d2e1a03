"""The nodes that are left, which of them to work on, and what they prove together."""

import heapq
import math
import threading
import time
from itertools import count

import numpy as np

from lrp_aaa.bounds.labels import Array
from lrp_aaa.bounds.node import TOLERANCE, Node, Shared
from lrp_aaa.bounds.simplex import UnsolvedError
from lrp_aaa.bounds.step import step
from lrp_aaa.bounds.trips import Trips

_FEW_LINKS = 100  # the simplex method copes with so many linking rows
_Queue = list[tuple[float, int, Node]]


class Tree:
    """Every plan that matters lies in a node that waits, is being worked on, or is given up.

    The lowest node decides the bound, but the verdicts wait for the nodes with other depots than
    the best plan's. So those have a queue of their own, and at least half of the time.
    """

    def __init__(self, shared: Shared) -> None:
        self.shared, self.steps = shared, 0
        self._changed, self._numbers = threading.Condition(), count()
        self._queues: tuple[_Queue, _Queue] = [], []  # with other depots, and with the best's
        self._seconds, self._depots = [0.0, 0.0], shared.best[1]
        self._busy: list[Node] = []
        self._given_up: list[Node] = []
        self._put(_root(shared))

    def work(self) -> None:
        """Take steps until no node is left or it is time to stop. Several threads may."""
        while taken := self._take():
            (side, node), began = taken, time.monotonic()
            try:
                children = step(self.shared, node)
            except TimeoutError:
                return
            except UnsolvedError:
                children = None
            with self._changed:
                self._busy.remove(node)
                self._seconds[side] += time.monotonic() - began
                self.steps += 1
                if children is None:
                    self._given_up.append(Node(node.bound, node.lower, node.upper, *_NOTHING))
                for child in children or ():
                    self._put(child)
                self._changed.notify_all()

    def standing(self) -> tuple[float, Array, Array]:
        """Return the bound, and the depots that all and that any cheapest plans may open.

        The bound is the best plan's cost once that is proved.
        """
        shared, size = self.shared, self.shared.model.count
        with self._changed:
            waiting = (entry[2] for queue in self._queues for entry in queue)
            nodes = [*waiting, *self._busy, *self._given_up]
        bounds = [(node.bound, node.lower[:size], node.upper[:size]) for node in nodes]
        cost, depots = shared.best
        least = min((bound for bound, *_ in bounds), default=math.inf)
        if least > shared.just_below(cost):
            least = cost
        elif shared.model.is_whole and cost * TOLERANCE < 0.5:
            least = math.ceil(least - cost * TOLERANCE)
        every = np.ones(size, bool) if depots is None else depots.copy()
        some = np.zeros(size, bool) if depots is None else depots.copy()
        for bound, lower, upper in bounds:
            if bound <= cost * (1 + TOLERANCE) + 1e-12:
                every &= lower > 0
                some |= upper > 0
        return least, every, some

    def _put(self, node: Node) -> None:
        if node.bound <= self.shared.limit(node):
            side = self.shared.has_depots(node, self._depots)
            heapq.heappush(self._queues[side], (node.bound, -next(self._numbers), node))

    def _take(self) -> tuple[int, Node] | None:
        with self._changed:
            while not self.shared.halt[0] and (self._busy or any(self._queues)):
                if self._depots is not self.shared.best[1]:
                    nodes = [entry[2] for queue in self._queues for entry in queue]
                    self._depots, self._queues = self.shared.best[1], ([], [])
                    for node in nodes:
                        self._put(node)
                others, own = self._queues
                if others or own:
                    is_due = self._seconds[1] <= self._seconds[0]
                    side = int(not others or (bool(own) and own[0] < others[0] and is_due))
                    self._busy.append(heapq.heappop(self._queues[side])[2])
                    return side, self._busy[-1]
                self._changed.wait(0.05)
        return None


_NOTHING = Trips.joined([]), np.zeros(0), np.zeros(0), np.zeros(0)


def _root(shared: Shared) -> Node:
    """Start from the best plan's trips, and from duals that share their cost among their stops."""
    model, size = shared.model, shared.size
    trips = Trips.joined([]) if shared.plan is None else Trips.of_plan(model, shared.plan)
    shares = np.zeros(model.n_orders + 1)
    costs = trips.cost + model.costs[model.vehicles][trips.graph]
    shares[trips.orders(model)] = (costs / np.count_nonzero(trips.stops, axis=1))[:, None]
    shares = shares[:-1]
    links = list(model.linking_rows())
    duals = np.pad(shares, (len(model.rows) - model.n_orders, len(links)))
    values = np.r_[np.zeros(model.n_variables), np.ones(trips.size)]
    values[model.vehicles] = np.bincount(trips.graph, minlength=len(model.graphs))
    values[model.depot_of[trips.graph]] = 1
    values[model.count] = values[: model.count].sum()
    penalties = np.r_[1.5 * shares + size / model.n_orders, 2 * size]
    root = Node(shared.floor, model.lower, model.upper, trips, penalties, values, duals, links)
    root.is_rough = len(links) > _FEW_LINKS
    root.narrow(model, model.lower, model.upper)
    return root
