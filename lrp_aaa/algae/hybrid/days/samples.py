"""Which days stand for all, and what they say of a set of depots before any route is built."""

import numpy as np

from lrp_aaa.algae.algorithm import Variant
from lrp_aaa.algae.hybrid.depots.selection import DepotSelector
from lrp_aaa.algae.hybrid.problem.problem import bind
from lrp_aaa.algae.hybrid.problem.tabulate import tabulate
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.problem.instance import Floats, Instance


def days_by_load(instance: Instance) -> Array:
    """Return the days from the heaviest down, by what must be delivered or collected."""
    orders = instance.orders
    assert orders is not None
    required = np.isinf(orders.resolved("skip_costs", instance.skip_costs))
    flows = orders.values["demands"], orders.resolved("pickups", instance.pickups)
    loads = [np.bincount(orders.day, flow[:, instance.capacity_load] * required) for flow in flows]
    return np.argsort(-np.maximum(*loads), kind="stable")


def sampling_order(by_load: Array, hard: Array, unserved: Array) -> Array:
    """Put the heaviest day first, then the leader's unserved days and the other hard ones.

    The rest follow so that any first few cover light and heavy ones.
    """
    first, others = by_load[hard[by_load]], by_load[~hard[by_load]]
    first[1:] = first[1:][np.argsort(~unserved[first[1:]], kind="stable")]
    # Steps of the golden ratio spread most evenly.
    places = (0.5 + 0.618_033_988_75 * np.arange(len(others))) % 1
    return np.concatenate([first, others[places.argsort().argsort()]])


def weights(days: Array, hard: Array, orders: Array) -> Floats:
    """Return each sampled day's weight in the mean day. A hard one stands only for itself."""
    sampled = orders[days][~hard[days]].sum()
    return np.where(hard[days], 1, orders[~hard].sum() / max(sampled, 1)) / len(orders)


def depot_selector(
    instance: Instance, variant: Variant, days: Array, state: Arrays
) -> DepotSelector:
    """Return a selector that sums its estimates over some days, and finds room for the first."""
    parts = (instance.on(day) for day in days.tolist()[::-1])
    zones: dict[str, list[Floats]] = {"zone_travel": [], "zone_prizes": [], "zone_demands": []}
    for part in parts:
        tables = tabulate(part.replace(opening_costs=len(days) * part.opening_costs), variant)
        for name, own in zones.items():
            own.append(tables[name])
    pooled = {name: np.concatenate(own, axis=-1) for name, own in zones.items()}
    pooled["zone_demands"] /= len(days)  # each day has the whole capacity
    return DepotSelector(bind(tables), pooled, state["tried"], state["streams"][-1])
