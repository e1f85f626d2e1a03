"""Random tiny instances with every kind of constraint, their optima, and a driver."""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise, permutations, product

import numpy as np

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.hybrid.life_cycle import Hybrid
from lrp_aaa.algae.hybrid.params import HybridParams
from lrp_aaa.problem.arcs import distance
from lrp_aaa.problem.checker import check, route_violations
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import schedule
from lrp_aaa.problem.servable import require_servable
from lrp_aaa.problem.solution import Route, Solution


def awkward_instance(seed, most_customers=6, most_depots=3, *, rich=False, day=False):
    """Return an instance that is not plainly unservable, though it may have no solution.

    A `rich` one has some of the features beyond the textbook problem, and a `day` has some of a
    vehicle's day too: pickups, trips, optional customers, access, and its own speed and hours.
    """
    rng = np.random.default_rng(seed)
    while True:
        instance = _draw(rng, rng.integers(most_customers) + 1, rng.integers(most_depots) + 1)
        try:
            instance = _enriched(rng, instance) if rich or day else instance
            instance = _with_a_day(rng, instance) if day else instance
            require_servable(instance)
        except InputError:
            continue
        return instance


def _draw(rng, n, m):
    def either(one, other):
        return one if rng.random() < 0.5 else other

    demands = either(rng.integers(1, 10, n), rng.integers(1, 10, n) / 10)
    demands = demands * (rng.random(n) > either(0, 0.3))
    total, largest = demands.sum(), demands.max() or 1
    positions = {
        "depot_positions": rng.integers(0, 30, (m, 2)),
        "customer_positions": rng.integers(0, 30, (n, 2)),
    }
    non_metric = {"distances": rng.integers(0, 8, (m + n, m + n)) ** 2}
    return Instance(
        **either(positions, non_metric),
        demands=demands,
        vehicle_capacity=largest * rng.choice([1, 1.5, 2, 4, math.inf]),
        opening_costs=rng.integers(0, either(10, 200), m),
        depot_capacities=either(math.inf, np.round(total * rng.uniform(0.5, 2, m) / m, 1)),
        vehicle_limits=either(math.inf, rng.integers(0, 2 + n // m, m)),
        vehicle_cost=either(0, rng.integers(50)),
        distance_cost=either(1, 0.3),
        must_open=either([], [rng.integers(m) + 1]),
        max_depots=either(None, int(rng.integers(m)) + 1),
    )


def _enriched(rng, instance):
    n, m = instance.n_customers, instance.n_depots

    def maybe(value, default):
        return value if rng.random() < 0.35 else default

    loads = np.column_stack([instance.demands, rng.integers(0, 50, n)])[:, : maybe(2, 1)]
    kinds = [
        VehicleType(
            id=f"v{kind}",
            capacity=(loads.max(axis=0).clip(0.1) * rng.choice([0.7, 1, 2, 4, 9])).tolist(),
            count=maybe(rng.integers(0, 2 + n // 2), math.inf),
            depot=maybe(str(rng.integers(m) + 1), None),
            fixed_cost=maybe(rng.integers(60), 0),
            distance_cost=maybe(rng.uniform(0, 2), 1),
            hour_cost=maybe(rng.integers(120), 0),
            max_duration=maybe(rng.integers(40, 150), math.inf),
            max_distance=maybe(rng.integers(30, 110), math.inf),
        )
        for kind in range(rng.integers(3) + 1)
    ]
    opens, times = rng.integers(0, 150, n), rng.integers(1, 30, (m + n, m + n))
    distances = instance.distances
    if distances is not None:
        distances = np.where(rng.random(distances.shape) < maybe(0.2, 0), math.inf, distances)
    hours = {"customer_earliest": opens, "customer_latest": opens + rng.integers(5, 120, n)}
    depot_hours = {
        "depot_earliest": rng.integers(0, 40, m),
        "depot_latest": rng.integers(120, 260, m),
    }
    return instance.replace(
        **maybe({"times": times}, {"speed": rng.choice([45, 60, 90])}),
        **maybe(hours, {}),
        **maybe(depot_hours, {}),
        demands=loads,
        distances=distances,
        vehicle_types=kinds,
        service_times=maybe(rng.integers(0, 15, n), 0),
        handling_costs=maybe(rng.uniform(0, 3, m), 0),
        capacity_load=0,
        handling_load=rng.integers(loads.shape[1]),
        closed=maybe([rng.integers(m) + 1], []),
        min_depots=maybe(int(rng.integers(m)) + 1, None),
    )


def _with_a_day(rng, instance):
    n, shape = instance.n_customers, instance.loads.shape

    def maybe(value, default, odds=0.4):
        return value if rng.random() < odds else default

    def some_of(ids):
        return [maybe(rng.choice(ids, rng.integers(len(ids)) + 1).tolist(), None) for _ in range(n)]

    kinds = [
        replace(
            kind,
            max_trips=maybe(rng.choice([2, 3, math.inf]), 1, 0.6),
            reload_time=maybe(rng.integers(20), 0),
            speed=maybe(rng.choice([30, 60, 120]), None, 0.2),
            earliest=maybe(rng.integers(60), 0, 0.2),
            latest=maybe(rng.integers(100, 300), math.inf, 0.2),
        )
        for kind in instance.vehicle_types
    ]
    pickups = maybe(rng.permutation(instance.loads) * (rng.random(shape) < 0.5), np.zeros(shape))
    prizes = np.where(rng.random(n) < maybe(1, 0.5), rng.integers(0, maybe(40, 150), n), math.inf)
    return instance.replace(
        vehicle_types=kinds,
        demands=instance.loads * maybe(~pickups.any(axis=1)[:, None], 1),
        pickups=pickups,
        deliveries_first=maybe(True, False),
        release_times=maybe(rng.integers(0, 80, n) * (rng.random(n) < 0.5), 0),
        skip_costs=maybe(prizes, math.inf),
        allowed_vehicles=maybe(some_of([kind.id for kind in kinds]), None),
        allowed_depots=maybe(some_of(instance.depot_ids), None),
    )


def optimum(instance):
    """Return the least cost of all plans, by trying them all; infinity if none is feasible."""

    @cache
    def leg(origin, target):
        return distance(instance, origin, target)

    def length(route):
        depot, m = instance.depot_index[route.depot], instance.n_depots
        trips = ([m + instance.customer_index[c] for c in trip] for trip in route.trips)
        return sum(leg(*ends) for trip in trips for ends in pairwise([depot, *trip, depot]))

    def cheapest_route(depot, kind, group):
        """Price the orders from the shortest on, until their length alone is too dear."""
        counts, best = range(int(min(kind.max_trips, len(group)))), []
        cuts = [cut for count in counts for cut in combinations(range(1, len(group)), count)]
        ways = product(permutations(group), cuts)
        for route in sorted((Route(depot, o, kind.id, reloads=c) for o, c in ways), key=length):
            driven = schedule(instance, route)
            if best and driven.cost - driven.time_cost >= best[0][0]:
                break
            if not any(route_violations(instance, driven)) and not (
                best and driven.cost >= best[0][0]
            ):
                best = [(driven.cost, route)]
        return best

    @cache
    def tours(group):
        """Return each depot's and type's cheapest drivable route through a group, with its cost."""
        found, loads = [], instance.loads[[instance.customer_index[c] for c in group]].sum(axis=0)
        for depot, kind in product(instance.depot_ids, instance.vehicle_types):
            if depot not in instance.closed and all(
                loads / kind.max_trips <= 1.001 * np.array(kind.capacities)
            ):
                found += cheapest_route(depot, kind, group)
        return sorted(found, key=lambda pair: pair[0])

    def cheapest(waiting, routes, spent, least):
        if not waiting:
            verdict = check(instance, Solution(routes))
            return min(least, verdict.cost) if verdict.feasible else least
        for size in range(len(waiting), 0, -1):
            for others in combinations(waiting[1:], size - 1):
                left = tuple(customer for customer in waiting[1:] if customer not in others)
                for price, route in tours((waiting[0], *others)):
                    if spent + price < least:
                        least = cheapest(left, [*routes, route], spent + price, least)
        price = instance.skip_costs[instance.customer_index[waiting[0]]]
        return (
            cheapest(waiting[1:], routes, spent + price, least) if spent + price < least else least
        )

    return cheapest(instance.customer_ids, [], 0, math.inf)


def start(instance, seed=1, initial=None, **parameters):
    params = HybridParams(**parameters)
    tables = Hybrid.tabulate(instance, params)
    hybrid = Hybrid(tables, Hybrid.allocate(tables, params, seed), params)
    hybrid.populate(instance, initial)
    return hybrid


def iterations(hybrid, count, order=1):
    """Run `count` iterations, pausing after each."""
    for iteration in range(count):
        hybrid.prepare(Budget(iterations=count), iteration, 0.0)
        hybrid.move(np.arange(hybrid.params.colonies)[::order])
        hybrid.evolve()
        yield iteration


def best_cost(instance, count, **settings):
    hybrid = start(instance, **settings)
    for _ in iterations(hybrid, count):
        pass
    return hybrid.state["best_cost"][0]
