"""Many trips as arrays: the columns of the linear program, or all that are left to choose from."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from lrp_aaa.bounds.labels import Array
from lrp_aaa.bounds.model import Model
from lrp_aaa.problem.solution import Route, Solution


class Trips(NamedTuple):
    """Each trip's graph, its nodes with zeros after them, its cost, and its distance and time."""

    graph: Array
    stops: Array
    cost: Array
    spent: Array

    @classmethod
    def of(cls, model: Model, graph: int, stops: Array) -> Self:
        """Price some trips of one graph."""
        costs, spent = model.graphs[graph].measure(stops)
        graphs = np.full(len(stops), graph, np.int32)
        return cls(graphs, stops.astype(np.int16), costs + model.trip_costs[graph], spent)

    @classmethod
    def joined(cls, parts: Sequence["Trips"]) -> Self:
        """Put several together, or none."""
        ends = np.cumsum([0, *(part.size for part in parts)])
        width = max((part.stops.shape[1] for part in parts), default=1)
        count = ends[-1]
        stops = np.zeros((count, width), np.int16)
        whole = cls(np.zeros(count, np.int32), stops, np.zeros(count), np.zeros((count, 2)))
        for part, rows in zip(parts, map(slice, ends, ends[1:]), strict=True):
            whole.graph[rows], whole.cost[rows] = part.graph, part.cost
            whole.spent[rows], stops[rows, : part.stops.shape[1]] = part.spent, part.stops
        return whole

    @classmethod
    def of_plan(cls, model: Model, plan: Solution) -> Self:
        """Return the trips of a feasible plan."""
        instance, parts = model.instance, []
        graphs = {(g.day, g.depot, g.kind.id): number for number, g in enumerate(model.graphs)}
        for route in plan.routes:
            day = instance.day_index.get(route.day or "", 0)
            kind = route.vehicle or instance.vehicle_types[0].id
            graph = graphs[day, instance.depot_index[route.depot], kind]
            for trip in route.trips:
                nodes = [model.days[day].customer_index[customer] + 1 for customer in trip]
                parts.append(cls.of(model, graph, np.array([nodes])))
        return cls.joined(parts)

    @property
    def size(self) -> int:
        """How many there are."""
        return len(self.cost)

    def take(self, chosen: Array) -> "Trips":
        """Return some of them, by a mask or by their places."""
        stops = self.stops[chosen]
        stops = np.ascontiguousarray(stops[:, : max(stops.any(axis=0).sum(), 1)])
        return Trips(self.graph[chosen], stops, self.cost[chosen], self.spent[chosen])

    def have_cycles(self) -> Array:
        """Say which visit a customer twice."""
        ordered = np.sort(self.stops, axis=1)
        return np.asarray(((np.diff(ordered) == 0) & (ordered[:, 1:] > 0)).any(axis=1))

    def orders(self, model: Model) -> Array:
        """Return the stops as places among all orders, and `n_orders` after them."""
        return np.where(self.stops, model.places[self.graph, 3:] + self.stops - 1, model.n_orders)

    def features(self, model: Model) -> csr_array:
        """Return a row of features for each trip."""
        visits, edges, nodes, _ = model.places[self.graph].T[:, :, None]
        tails, heads = self.stops[:, :-1], self.stops[:, 1:]
        inner = edges + np.minimum(tails, heads) * nodes + np.maximum(tails, heads)
        features = np.hstack([visits, visits + self.stops, inner, visits + nodes + [0, 1]])
        amounts = np.hstack([np.ones_like(visits), self.stops > 0, heads > 0, self.spent])
        used = amounts > 0
        starts = np.r_[0, used.sum(axis=1).cumsum()]
        return csr_array((amounts[used], features[used], starts), (self.size, model.n_features))

    def plan(self, model: Model) -> Solution:
        """Return the plan in which each trip has a vehicle of its own."""
        instance, routes = model.instance, []
        for number, stops in sorted(zip(self.graph.tolist(), self.stops.tolist(), strict=True)):
            graph = model.graphs[number]
            customers = (model.days[graph.day].customer_ids[node - 1] for node in stops if node)
            kind = graph.kind.id if len(instance.vehicle_types) > 1 else None
            day = instance.days[graph.day] if instance.days else None
            routes.append(Route(instance.depot_ids[graph.depot], tuple(customers), kind, day=day))
        return Solution(tuple(routes))
