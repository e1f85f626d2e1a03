"""A part of an instance: one of its days, or some of its depots."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from lrp_aaa.problem.facts.base import Facts
from lrp_aaa.problem.facts.network import shared_rows
from lrp_aaa.problem.facts.orders import Orders
from lrp_aaa.problem.facts.records import CUSTOMER_FIELDS
from lrp_aaa.problem.facts.sites import flat_names

Arguments = dict[str, Any]
Problem = TypeVar("Problem", bound=Facts)

_SHARED = (
    *("used_fields", "_used_names", "depot_index", "customer_index", "positions"),
    *("supply_costs", "depots_named"),
)
_OF_ORDERS = ("customers", "fingerprint", "vehicle_access", "depot_access", "day_index")


def day_view(instance: Problem, day: int) -> Problem:
    """Return the instance with one day's values, for the checker and the outputs.

    Unlike `Instance.on`, it keeps every customer in its place, so that it shares the matrices,
    and it `uses` all that any day does. `due` has the customers that order.
    """
    orders, view = instance.orders, object.__new__(type(instance))
    assert orders is not None
    state = {name: getattr(instance, name) for name in _SHARED} | vars(instance)
    state = {name: state[name] for name in state if name not in _OF_ORDERS}
    customers = orders.customer[rows := orders.rows(day)]
    state |= {"orders": None, "due": customers.tolist(), "loads": np.zeros_like(instance.loads)}
    for argument in orders.values:
        own = state[name := "loads" if argument == "demands" else argument]
        values = orders.resolved(argument, own, rows)
        if isinstance(own, tuple):
            given = dict(zip(state["due"], values, strict=True))
            state[name] = tuple(given.get(place, usual) for place, usual in enumerate(own))
        else:
            state[name] = own.copy()
            state[name][customers] = values
    vars(view).update(state, demands=state["loads"][:, 0])
    return view


def of_day(instance: Facts, whole: Arguments, day: int) -> Arguments:
    """Narrow an instance's arguments to the orders of one day."""
    orders: Orders = whole.pop("orders")
    rows = orders.rows(day)
    customers = orders.customer[rows]
    sites = np.r_[: instance.n_depots, instance.n_depots + customers]
    part = whole | _picked(whole, "customer", customers, sites)
    for field in CUSTOMER_FIELDS:
        if (name := str(field.argument)) in orders.values:
            own = instance.loads if name == "demands" else getattr(instance, name)
            part[name] = orders.resolved(name, own, rows)
    return part


def of_depots(instance: Facts, whole: Arguments, kept: tuple[str, ...]) -> Arguments:
    """Narrow an instance's arguments to some depots, in the instance's order."""
    depots = np.array([instance.depot_index[depot] for depot in kept], np.intp)
    sites = np.r_[depots, instance.n_depots : instance.n_depots + instance.n_customers]
    part = whole | _picked(whole, "depot", depots, sites)
    names = {*kept, *map(instance.site_of, kept)}

    def among(ids: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(name for name in ids if name in names)

    part |= {"must_open": among(instance.must_open), "closed": among(instance.closed)}
    part["allowed_depots"] = [own and among(own) for own in instance.allowed_depots]
    if "vehicle_types" in whole:
        part["vehicle_types"] = [
            kind if kind.depot in (None, *names) else replace(kind, depot=None, count=0)
            for kind in instance.vehicle_types
        ]
    if instance.plant_distances is not None:
        part["plant_distances"] = instance.plant_distances[:, depots]
    if "n_new_sites" in whole:
        part["n_new_sites"] = sum(map(instance.is_new_site, kept))
    if (orders := instance.orders) is not None and "allowed_depots" in orders.values:
        # A list of vehicle types may hold the same names, so the narrowed lists are added.
        codes = {"allowed_depots": orders.values["allowed_depots"] + len(orders.lists)}
        lists = [*orders.lists, *map(among, orders.lists)]
        part["orders"] = Orders.of_arrays(orders.days, lists, orders.arrays() | codes)
    return part


def _picked(whole: Arguments, owner: str, places: Any, sites: Any) -> Arguments:
    """Return the arguments that have an entry for each of an owner's rows, or for each site."""
    found = {}
    for name in flat_names(owner):
        if isinstance(values := whole.get(name), tuple):
            found[name] = [values[place] for place in places.tolist()]
        elif values is not None:
            found[name] = values[places]
    matrices = (name for name in ("distances", "times") if whole.get(name) is not None)
    return found | {name: shared_rows(whole[name], sites) for name in matrices}
