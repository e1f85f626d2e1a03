"""Give a generated instance the orders of many days, and keep a plan feasible on each."""

import numpy as np

from lrp_aaa.catalogue.hours_and_fleets import depots_with_room
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.orders import Orders
from lrp_aaa.problem.instance import Instance

_FIRST_DAY = np.datetime64("2026-01-05")  # a Monday
_WEEKDAYS = np.array([1.15, 0.9, 0.85, 0.95, 1.15])  # how busy each is
_SEASON = 0.2  # by which summer is busier than the mean, and winter less so
_YEAR = 261  # weekdays
_USUAL_SHARE = 0.15
_MOST_DAYS, _MOST_ORDERS = 10 * _YEAR, 2_000_000


def with_orders(
    instance: Instance, days: int, orders: int | None, rng: np.random.Generator
) -> Instance:
    """Let some customers order on each weekday, a few of them often and most of them seldom.

    An order is about the customer's demand. The depots shrink to suit the heaviest day, and
    their opening costs to suit the mean day.
    """
    count = instance.n_customers
    orders = max(1, round(_USUAL_SHARE * count)) if orders is None else orders
    _require_sizes(days, orders, count)
    places = np.arange(days)
    season = 1 - _SEASON * np.cos(2 * np.pi * places / _YEAR)
    busy = _WEEKDAYS[places % 5] * season * rng.lognormal(0, 0.05, days)
    sizes = np.rint(orders * busy / busy.mean()).clip(1, count).astype(int)
    habits = rng.lognormal(0, 0.8, count)
    chances = habits / habits.sum()
    day = np.repeat(places, sizes)
    customer = np.concatenate([rng.choice(count, size, False, chances) for size in sizes])
    amounts = instance.demands[customer] * rng.uniform(0.6, 1.4, len(day))
    demands = np.rint(amounts).clip(1, instance.demands.max())
    # Each customer's hours allow for its home depot, which therefore has room for it on any day.
    homes, _ = depots_with_room(instance)
    flows = np.zeros((days, instance.n_depots, 2))
    np.add.at(flows, (day, homes[customer]), np.c_[demands, instance.pickups[customer, 0]])
    shares = flows[..., 0].sum(axis=1) / instance.demands.sum()
    capacities = np.ceil(instance.depot_capacities * shares.max())
    dates = _FIRST_DAY + (places + 2 * (places // 5)).astype("timedelta64[D]")
    return instance.replace(
        orders=Orders(dates.astype(str), day, customer, demands),
        depot_capacities=np.maximum(capacities, flows.max(axis=(0, 2))),
        opening_costs=np.ceil(instance.opening_costs * shares.mean()),
        name=f"{instance.name}-{days}-days",
    )


def _require_sizes(days: int, orders: int, customers: int) -> None:
    if not 1 <= days <= _MOST_DAYS:
        raise InputError(f"the days must be from 1 to {_MOST_DAYS:,}, not {days:,}")
    if not 1 <= orders <= (most := min(customers, _MOST_ORDERS // days)):
        raise InputError(f"the orders of a day must be from 1 to {most:,}, not {orders:,}")
