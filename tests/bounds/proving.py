"""Random tiny problems with every feature, and the cheapest plan for each set of depots."""

import math
import time
from collections import defaultdict
from functools import cache
from itertools import combinations, permutations, product

import numpy as np

from lrp_aaa.bounds.proof import Proof
from lrp_aaa.problem.checker import check, route_violations
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.orders import Orders
from lrp_aaa.problem.facts.records import Plant
from lrp_aaa.problem.schedule import schedule
from lrp_aaa.problem.solution import Route, Solution
from tests.algae.hybrid.tiny import awkward_instance


def problem(seed, kind):
    """Return a "textbook", "rich", "day" or "network" problem. Each has all that came before."""
    if kind != "network":
        most = {"textbook": 5, "rich": 5, "day": 4}[kind]
        return awkward_instance(seed, most, rich=kind == "rich", day=kind == "day")
    rng = np.random.default_rng(seed)
    while True:
        instance = awkward_instance(rng.integers(2**30), 3, rich=True, day=rng.random() < 0.5)
        try:
            return _with_a_network(rng, instance)
        except InputError:
            continue


def _with_a_network(rng, instance):
    n, m = instance.n_customers, instance.n_depots
    if rng.random() < 0.4:
        instance = instance.replace(new_site_cost=rng.integers(60))
    elif m > 1 and rng.random() < 0.7:
        instance = instance.replace(
            depot_ids=["1", "1", "2"][:m],
            depot_sizes=["small", "large", None][:m],
            must_open=["1"] * (rng.random() < 0.3),
        )
    if instance.distances is None:
        metric = str(rng.choice(["euclidean", "nearest", "tenths_down", "up"]))
        plants = [Plant(position=(3, 4), cost=0.05)] * (rng.random() < 0.4)
        instance = instance.replace(metric=metric, plants=plants)
    if rng.random() < 0.5:
        day, customer = rng.integers(2, size=n + 1), rng.integers(n, size=n + 1)
        demands = instance.loads[customer] * rng.choice([0.25, 0.5], (n + 1, 1))
        instance = instance.replace(orders=Orders(["Mon", "Tue"], day, customer, demands))
    return instance


def cheapest_by_depots(instance):
    """Return the cost and the plan of each set of open depots that has one, the cheapest first."""
    days = [_day_plans(instance.on(day)) for day in instance.days] or [_day_plans(instance)]
    best = {}
    for plans in product(*days):
        by_day = dict(zip(instance.days, plans, strict=False))
        plan = Solution.of_days(by_day) if by_day else plans[0]
        verdict = check(instance, plan)
        if verdict.feasible and verdict.cost < best.get(verdict.open_depots, [math.inf])[0]:
            best[verdict.open_depots] = verdict.cost, plan
    return dict(sorted(best.items(), key=lambda item: item[1][0]))


def _day_plans(instance):
    """Return the cheapest plan for each set of depots that routes leave from."""

    @cache
    def tours(group):
        found = []
        for depot, kind in product(instance.depot_ids, instance.vehicle_types):
            counts = range(int(min(kind.max_trips, len(group))))
            cuts = [cut for count in counts for cut in combinations(range(1, len(group)), count)]
            ways = product(permutations(group), cuts)
            routes = (Route(depot, order, kind.id, reloads=cut) for order, cut in ways)
            driven = ((schedule(instance, route), route) for route in routes)
            priced = [(s.cost, r) for s, r in driven if not any(route_violations(instance, s))]
            found += sorted(priced, key=lambda pair: pair[0])[:1]
        return found

    def plans(waiting, routes, spent):
        if not waiting:
            yield spent, Solution(routes)
            return
        for size in range(len(waiting)):
            for others in combinations(waiting[1:], size):
                left = tuple(customer for customer in waiting[1:] if customer not in others)
                for price, route in tours((waiting[0], *others)):
                    yield from plans(left, (*routes, route), spent + price)
        if (price := instance.skip_costs[instance.customer_index[waiting[0]]]) < math.inf:
            yield from plans(waiting[1:], routes, spent + price)

    by_depots = defaultdict(list)
    for _, plan in sorted(plans(instance.customer_ids, (), 0), key=lambda pair: pair[0]):
        by_depots[frozenset(plan.depots)].append(plan)
    firsts = (
        next((p for p in own if check(instance, p).feasible), None) for own in by_depots.values()
    )
    return [plan for plan in firsts if plan is not None]


def proved(instance, plan=None, workers=1):
    """Return the bound once no more can be done."""
    end = time.process_time() + 30
    found = Proof(instance, plan).run(workers, lambda _: time.process_time() < end)
    assert time.process_time() < end, "it does not come to an end"
    return found


def assert_holds(instance, found, best):
    """Hold a bound to the cheapest plan of each set of depots."""
    least = min((cost for cost, _ in best.values()), default=math.inf)
    assert found.lower_bound <= least * (1 + 1e-12)
    if found.solution is not None:
        verdict = check(instance, found.solution)
        assert verdict.feasible
        assert verdict.cost == found.cost
    for depots in (depots for depots, (cost, _) in best.items() if cost <= least * (1 + 1e-12)):
        for depot, verdict in found.depots.items():
            assert verdict != ("excluded" if depot in depots else "needed")
