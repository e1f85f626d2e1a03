"""Exact answers for a tiny problem: set partitioning over all routes, for each set of depots."""

import math
from itertools import combinations, product

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from lrp_aaa.problem.checker import check, route_violations
from lrp_aaa.problem.scenario import Scenario
from lrp_aaa.problem.schedule import schedule
from lrp_aaa.problem.solution import Route

ALL_ORDERS = 5  # customers; a larger problem must keep the triangle inequality


def assert_exact(exploration):
    """Compare every answer with the optimum, and have the checker price its plan."""
    instance, costs = exploration.instance, costs_by_set(exploration.instance)

    def least(is_wanted):
        wanted = (cost for depots, cost in costs.items() if is_wanted(sites_of(instance, depots)))
        return min(wanted, default=math.inf)

    assert_costs(exploration.best, least(lambda depots: True))
    assert tuple(one.depot for one in exploration.depots) == instance.site_ids
    assert len(exploration.by_count) == len(instance.site_ids)
    for one in exploration.depots:
        assert_costs(one.if_open, least(lambda depots, depot=one.depot: depot in depots))
        assert_costs(one.if_closed, least(lambda depots, depot=one.depot: depot not in depots))
    for count, answer in exploration.by_count.items():
        assert_costs(answer, least(lambda depots, count=count: len(depots) == count))
    assert_alternatives(exploration, costs)
    for one in exploration.scenarios:
        own = costs_by_set(Scenario(one.name, one.changes).applied_to(exploration.instance))
        assert_costs(one.best, min(own.values(), default=math.inf))
        assert_costs(one.with_best_depots, own.get(exploration.best.open_depots, math.inf))


def sites_of(instance, depots):
    return set(map(instance.site_of, depots))


def assert_costs(answer, optimum):
    if optimum == math.inf:
        assert answer.cost is None and answer.status in ("impossible", "not found"), answer
        return
    assert answer.status == "found" and answer.cost == pytest.approx(optimum, abs=1e-5), answer
    verdict = check(answer.instance, answer.solution)
    assert verdict.feasible and verdict.open_depots == answer.open_depots
    assert verdict.cost == pytest.approx(answer.cost, rel=1e-12)


def assert_alternatives(exploration, costs):
    """Each is its set's optimum, and no cheaper set is missing that needs all of its depots."""
    instance, answers = exploration.instance, exploration.alternatives
    listed = [exploration.best.open_depots, *(answer.open_depots for answer in answers)]
    assert len(set(listed)) == len(listed)
    assert [answer.cost for answer in answers] == sorted(answer.cost for answer in answers)
    for answer in answers:
        assert_costs(answer, costs[answer.open_depots])
    last = answers[-1].cost if len(answers) == 5 else math.inf
    driving = driving_costs(instance)
    for depots, cost in costs.items():
        smaller = combinations(depots, len(depots) - 1) if depots else ()
        if all(driving[depots] < driving.get(fewer, math.inf) - 1e-5 for fewer in smaller):
            assert depots in listed or cost >= last - 1e-5, depots


def costs_by_set(instance):
    """Return the least cost of paying for exactly each allowed set; infinity if it has no plan."""
    fewest, most = instance.min_depots or 0, instance.max_depots or instance.n_depots
    return {
        depots: cost + sum(instance.opening_costs[instance.depot_index[d]] for d in depots)
        for depots, cost in driving_costs(instance).items()
        if fewest <= len(depots) <= most
        and set(instance.must_open) <= {*depots, *sites_of(instance, depots)}
        and not set(instance.closed) & set(depots)
    }


def driving_costs(instance, known={}):  # noqa: B006
    """Return the cost of the best routes from each set of depots, some of which may be idle."""
    if instance.days:
        days = [driving_costs(instance.on(day)) for day in instance.days]
        return {depots: sum(day[depots] for day in days) / len(days) for depots in days[0]}
    if instance.fingerprint not in known:
        routes, counts = list(cheapest_routes(instance)), range(instance.n_depots + 1)
        sets = (depots for count in counts for depots in combinations(instance.depot_ids, count))
        sets = (depots for depots in sets if len(sites_of(instance, depots)) == len(depots))
        known[instance.fingerprint] = {
            depots: partition(instance, [r for r in routes if r.depot in depots]) for depots in sets
        }
    return known[instance.fingerprint]


def cheapest_routes(instance):
    """Yield the cheapest drivable route for each depot, vehicle type and set of customers."""
    for depot, kind in product(instance.depot_ids, instance.vehicle_types):
        best, orders = {}, [()]
        while orders:
            longer = [(*o, c) for o in orders for c in instance.customer_ids if c not in o]
            ways = (way for order in longer for way in with_reloads(depot, order, kind))
            driven = [schedule(instance, way) for way in ways]
            drivable = [route for route in driven if not any(route_violations(instance, route))]
            for route in sorted(drivable, key=lambda route: route.cost):
                best.setdefault(frozenset(route.customers), route)
            orders = longer if instance.n_customers <= ALL_ORDERS else promising(instance, drivable)
        yield from best.values()


def with_reloads(depot, order, kind):
    for count in range(int(min(kind.max_trips, len(order)))):
        for reloads in combinations(range(1, len(order)), count):
            yield Route(depot, order, kind.id, reloads=reloads)


def promising(instance, routes):
    """Without windows, only the shortest way through some customers to the last can lead on."""
    if np.isfinite(instance.customer_latest).any() or instance.customer_earliest.any():
        return [route.customers for route in routes]
    longest_first = sorted(routes, key=lambda route: -route.distance)
    ways = {(frozenset(r.customers), r.customers[-1]): r.customers for r in longest_first}
    return list(ways.values())


def partition(instance, routes):
    """A route that serves an optional customer saves its price."""
    prices = {c.id: c.skip_cost for c in instance.customers if c.skip_cost < math.inf}
    if not routes:
        return sum(instance.skip_costs)
    ids = instance.customer_ids
    rows = [([c in r.customers for r in routes], c not in prices, 1) for c in ids]
    for depot in instance.depots:
        own = np.array([route.depot == depot.id for route in routes])
        loads = own * [route.loads[instance.capacity_load] for route in routes]
        pickups = own * [route.pickups[instance.capacity_load] for route in routes]
        rows += [(own, 0, depot.vehicle_limit), *((f, 0, depot.capacity) for f in (loads, pickups))]
    rows += [([r.vehicle is k for r in routes], 0, k.count) for k in instance.vehicle_types]
    result = milp(
        [route.cost - sum(prices.get(c, 0) for c in route.customers) for route in routes],
        constraints=LinearConstraint(*(np.array(part, float) for part in zip(*rows, strict=True))),
        integrality=1,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "presolve": False},
    )
    return result.fun + sum(prices.values()) if result.success else math.inf
