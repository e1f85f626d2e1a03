"""The integer program over trips: its variables, and the rows that every node has.

A row is written over *features*: the variables, the visits of each graph to each node (node 0
counts its trips), each graph's distance and time, and each day's edges between customers. A trip
is a sum of features. So one product gives its coefficients, and another turns the rows' duals
into prices on arcs, whatever the rows mean.

Costs are summed over the days, so an opening cost counts once for each.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from lrp_aaa.bounds.graphs import SLACK, Graph, make_graph
from lrp_aaa.bounds.labels import Array
from lrp_aaa.problem.instance import Instance

_MOST_NODES, _MOST_ORDERS, _MOST_GRAPHS, _MOST_ARCS = 1_100, 4_000, 4_000, 20_000_000


class Row(NamedTuple):
    """A constraint. A cut may be dropped again.

    A subset-row cut has no features. It has three `members`, and the orders that it `remembers`.
    """

    features: Array
    amounts: Array
    lower: float
    upper: float
    is_cut: bool = False
    members: Array | None = None
    remembers: Array | None = None
    depot: int | None = None  # of a linking row


def row(*terms: tuple[Any, Any], lower: float = -math.inf, upper: float = math.inf) -> Row:
    """Make a row of terms, each with some features and their amounts, or one amount for all."""
    features = [np.atleast_1d(np.asarray(term[0], np.int32)) for term in terms]
    amounts = [np.full(len(own), term[1], float) for own, term in zip(features, terms, strict=True)]
    return Row(np.concatenate(features), np.concatenate(amounts), lower, upper)


def is_small_enough(instance: Instance, days: Sequence[Instance]) -> bool:
    """Say whether the graphs and the linear program fit in memory."""
    sizes = np.array([day.n_customers + 1 for day in days])
    pairs = (instance.n_depots - len(instance.closed)) * len(instance.vehicle_types)
    return bool(
        sizes.max() <= _MOST_NODES
        and sizes.sum() <= _MOST_ORDERS
        and pairs * len(days) <= _MOST_GRAPHS
        and pairs * (sizes**2).sum() <= _MOST_ARCS
    )


def depot_limits(instance: Instance) -> tuple[Array, Array]:
    """Return whether each depot must open, and whether it may."""
    return np.isin(instance.depot_ids, instance.must_open), ~np.isin(
        instance.depot_ids, instance.closed
    )


def fewest_depots(instance: Instance, days: Sequence[Instance], must: Array, may: Array) -> int:
    """Return how many depots any plan pays for. More than there are means that there is no plan."""
    need, fewest = 0.0, max(instance.min_depots or 0, int(must.sum()))
    for day in days:
        due = np.isinf(day.skip_costs)
        need = max(need, *(t[due, day.capacity_load].sum() for t in (day.loads, day.pickups)))
        fewest = max(fewest, int(due.any()))
    capacities = instance.depot_capacities * SLACK
    room = np.r_[capacities[must].sum(), np.sort(capacities[may & ~must])[::-1]].cumsum()
    return max(fewest, int(must.sum() + (room < need).sum()))


def fewest_trips(shares: Array) -> Array:
    """Return the trips that some loads need, each given as a share of the largest vehicle."""
    trips: Array = np.ceil(shares.max(axis=-1) * (1 - 1e-9))
    return trips


class Model:
    """A problem's graphs, variables and rows.

    The variables are, in order: whether each depot opens; how many do; the vehicles of each graph;
    whether each order is skipped; an artificial for each order; and one for all other rows.
    """

    def __init__(
        self, instance: Instance, days: Sequence[Instance], check: Callable[[], None]
    ) -> None:
        self.instance, self.days = instance, days
        self.graphs = list(self._graphs(check))
        self.first_order = np.cumsum([0, *(day.n_customers for day in days)])
        self.n_orders, self.count = int(self.first_order[-1]), instance.n_depots
        self.vehicles = self.count + 1 + np.arange(len(self.graphs))
        self.skips = self.count + 1 + len(self.graphs) + np.arange(self.n_orders)
        self.artificials = self.skips + self.n_orders
        self.excess = int(self.artificials[-1]) + 1
        self.n_variables = self.excess + 1
        self.day_of = np.array([graph.day for graph in self.graphs], np.intp)
        self.depot_of = np.array([graph.depot for graph in self.graphs], np.intp)
        nodes = np.diff(self.first_order) + 1
        ends = self.n_variables + np.cumsum([0, *(nodes[self.day_of] + 2)])
        self.visits, self.edges = ends[:-1], ends[-1] + np.cumsum([0, *nodes**2])
        self.n_features = int(self.edges[-1])
        by_day = self.edges[self.day_of], nodes[self.day_of], self.first_order[self.day_of]
        self.places = np.column_stack([self.visits, *by_day]).astype(np.int32)
        self._set_variables()
        self.rows = [*self._depot_rows(), *self._fleet_rows()]
        self.rows += [one for day in range(len(days)) for one in self._day_rows(day)]
        self.rows += self._order_rows()  # last, where the first duals look for them
        self.is_whole = self._has_whole_costs()

    def orders(self, day: int) -> slice:
        """Return where a day's orders lie among all."""
        return slice(self.first_order[day], self.first_order[day + 1])

    def visits_from(self, day: int, depot: int | None = None) -> Array:
        """Return the first visit feature of each graph of a day, from one depot or from any."""
        return np.asarray(
            self.visits[(self.day_of == day) & (depot is None or self.depot_of == depot)]
        )

    def by_edge(self, day: int, features: Array) -> Array:
        """Return a day's part of a value for each feature, as a symmetric matrix over its nodes."""
        nodes = self.days[day].n_customers + 1
        upper = features[self.edges[day] : self.edges[day + 1]].reshape(nodes, nodes)
        both: Array = upper + upper.T
        return both

    def shares(self, day: int) -> Array:
        """Return each load of each order that must be served, as a share of the largest vehicle."""
        own, kinds = self.days[day], [kind for kind in self.instance.vehicle_types if kind.count]
        largest = np.max([kind.capacities for kind in kinds or own.vehicle_types], axis=0)
        shares: Array = np.hstack([own.loads / largest, own.pickups / largest])
        shares[np.isfinite(own.skip_costs)] = 0
        return shares[:, shares.any(axis=0) | (np.arange(shares.shape[1]) == 0)]

    def at_least(self, lower: float, *terms: tuple[Any, Any]) -> Row:
        """Make a row that the last artificial can meet, so that the program always has duals."""
        return row(*terms, (self.excess, 1), lower=lower)

    def at_most(self, upper: float, *terms: tuple[Any, Any]) -> Row:
        """Likewise."""
        return row(*terms, (self.excess, -1), upper=upper)

    def linking_rows(self) -> Iterator[Row]:
        """An order is served from a depot no more than that depot is open."""
        for day, depot in sorted({(graph.day, graph.depot) for graph in self.graphs}):
            visits, count = self.visits_from(day, depot), self.days[day].n_customers
            features = np.column_stack([np.arange(1, count + 1)[:, None] + visits, [depot] * count])
            amounts = np.r_[np.ones(len(visits)), -1]
            yield from (Row(own, amounts, -math.inf, 0, depot=depot) for own in features)

    def dearest_plan(self) -> float:
        """Return a cost that no plan exceeds."""
        dearest = np.zeros(len(self.days))
        for graph in self.graphs:
            route = graph.kind.fixed_cost + graph.wait_cost * graph.kind.reload_time
            route += 2 * graph.cost.max(where=np.isfinite(graph.cost), initial=0)
            route += graph.wait_cost * (graph.windows[0].max() if graph.windows else 0)
            dearest[graph.day] = max(dearest[graph.day], route)
        others = self.costs[: self.count].sum() + self.costs[self.skips].sum()
        return float(others + dearest @ np.diff(self.first_order)) + 1

    def _graphs(self, check: Callable[[], None]) -> Iterator[Graph]:
        instance = self.instance
        usable = depot_limits(instance)[1] & (instance.vehicle_limits > 0)
        for number, day in enumerate(self.days):
            for depot in np.flatnonzero(usable).tolist():
                for kind in instance.vehicle_types:
                    check()
                    is_there = kind.count and instance.is_at_home(kind, instance.depot_ids[depot])
                    if is_there and (graph := make_graph(day, number, depot, kind)):
                        yield graph

    def _set_variables(self) -> None:
        instance, depots = self.instance, slice(self.count)
        self.costs, self.lower, self.upper = np.zeros((3, self.n_variables))
        self.costs[depots] = instance.opening_costs * len(self.days)
        self.lower[depots], self.upper[depots] = depot_limits(instance)
        most = instance.max_depots
        self.upper[self.count] = self.count if most is None else most
        self.trip_costs = np.zeros(len(self.graphs))
        for number, (graph, variable) in enumerate(zip(self.graphs, self.vehicles, strict=True)):
            kind = graph.kind
            if kind.max_trips > 1:  # every trip pays for a reload, and the vehicle gets one back
                self.trip_costs[number] = graph.wait_cost * kind.reload_time
            self.costs[variable] = kind.fixed_cost - self.trip_costs[number]
            limits = kind.count, instance.vehicle_limits[graph.depot], len(graph.cost) - 1
            self.upper[variable] = min(limits)
        prices = np.concatenate([day.skip_costs for day in self.days])
        self.costs[self.skips] = np.nan_to_num(prices, posinf=0)
        self.upper[self.skips] = np.isfinite(prices)

    def _depot_rows(self) -> Iterator[Row]:
        instance, depots = self.instance, np.arange(self.count)
        yield self.at_least(0, (depots, 1), (self.count, -1))
        yield self.at_most(0, (depots, 1), (self.count, -1))
        for site in instance.site_ids:
            sizes, is_forced = instance.depots_named[site], site in instance.must_open
            if len(sizes) > 1:
                yield self.at_most(1, (sizes, 1))
                yield from [self.at_least(1, (sizes, 1))] * is_forced
            if not (is_forced or instance.min_depots):
                for depot in (depot for depot in sizes if not self.lower[depot]):
                    yield self.at_least(0, (self.vehicles[self.depot_of == depot], 1), (depot, -1))

    def _fleet_rows(self) -> Iterator[Row]:
        """Tie each graph's trips to its vehicles."""
        for graph, trips, vehicles in zip(self.graphs, self.visits, self.vehicles, strict=True):
            nodes, kind = len(graph.cost), graph.kind
            yield self.at_least(0, (trips, 1), (vehicles, -1))
            yield row((trips, 1), (vehicles, -min(kind.max_trips, nodes - 1)), upper=0)
            if kind.max_trips > 1 and graph.lengths:
                yield row((trips + nodes, 1), (vehicles, -graph.lengths.limit), upper=0)
            if kind.max_trips > 1 and graph.minutes:
                day = (vehicles, -graph.minutes.limit - kind.reload_time)
                yield row((trips + nodes + 1, 1), (trips, kind.reload_time), day, upper=0)

    def _day_rows(self, day: int) -> Iterator[Row]:
        own, today = self.days[day], self.day_of == day
        nodes, visits = np.arange(1, own.n_customers + 1), self.visits_from(day)
        yield self.at_least(float(fewest_trips(self.shares(day).sum(axis=0))), (visits, 1))
        for kind in self.instance.vehicle_types:
            if kind.count < own.n_customers:
                is_kind = np.array([graph.kind is kind for graph in self.graphs], bool)
                yield self.at_most(kind.count, (self.vehicles[today & is_kind], 1))
        for depot in np.unique(self.depot_of[today]).tolist():
            if (most := own.vehicle_limits[depot]) < own.n_customers:
                vehicles = self.vehicles[today & (self.depot_of == depot)]
                yield self.at_most(0, (vehicles, 1), (depot, -most))
            for amounts in own.loads[:, own.capacity_load], own.pickups[:, own.capacity_load]:
                if amounts.any():
                    room = min(own.depot_capacities[depot] * SLACK, amounts.sum() * SLACK)
                    unit, starts = amounts.max(), self.visits_from(day, depot)
                    served = ((start + nodes, amounts / unit) for start in starts)
                    yield row(*served, (depot, -room / unit), upper=0)

    def _order_rows(self) -> Iterator[Row]:
        """Serve or skip each order once."""
        for day in range(len(self.days)):
            visits = self.visits_from(day)
            for node, order in enumerate(range(self.n_orders)[self.orders(day)], start=1):
                others = [self.skips[order], self.artificials[order]]
                yield row((visits + node, 1), (others, 1), lower=1, upper=1)

    def _has_whole_costs(self) -> bool:
        """Say whether every plan costs a whole number."""
        instance = self.instance
        amounts = [self.costs, *(graph.cost for graph in self.graphs)]
        is_simple = not any(kind.hour_cost for kind in instance.vehicle_types)
        return is_simple and all(np.array_equal(table, np.floor(table)) for table in amounts)
