"""Refuse an instance whose facts do not fit each other."""

from math import inf
from typing import Any, get_args

import numpy as np

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts import arrays
from lrp_aaa.problem.facts.base import Facts
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.network import make_plants, validate_plants
from lrp_aaa.problem.facts.orders import whose
from lrp_aaa.problem.facts.records import Metric
from lrp_aaa.problem.words import time_text


def validate(instance: Facts) -> None:
    """Raise InputError for the first fault in the geometry, the hours or the depots."""
    _validate_geometry(instance)
    _validate_hours(instance)
    validate_plants(instance)
    if instance.orders is not None:
        for code, ids in enumerate(instance.orders.lists):
            _validate_list(instance, instance.orders.values, code, ids)
    _validate_depots(instance)


def _validate_list(instance: Facts, values: dict[str, Any], code: int, ids: Any) -> None:
    choosers = {"depots": instance.chosen_depots, "vehicles": instance.chosen_vehicles}
    for kind, choose in choosers.items():
        if np.any(values.get(f"allowed_{kind}") == code):
            choose("let an order use", ids)


def _validate_depots(instance: Facts) -> None:
    for depot, size in zip(instance.depot_ids, instance.depot_sizes, strict=True):
        if size is not None and (site := instance.site_of(depot)) in instance.depot_index:
            raise InputError(f"depot {site} is listed both with a size and without one")
    closed, sizes = {instance.depot_index[depot] for depot in instance.closed}, {}  # type: ignore[var-annotated]
    for name in instance.must_open:
        if closed.issuperset(instance.depots_named[name]):
            raise InputError(f"depot {name} cannot be both open and closed")
        if (other := sizes.setdefault(instance.site_of(name), name)) != name:
            raise InputError(f"{other} and {name} cannot both open: they are sizes of one site")


def problem_fact(instance: Facts, field: Field, value: Any) -> Any:
    """Return a fact of the whole problem as the instance keeps it."""
    if value is None:
        return field.default
    if field.unit == "depots":
        if field.name == "closed":
            return instance.chosen_depots("close", value)
        names = instance.chosen_depots("open", value, keep_sites=True)
        settled = {instance.site_of(name) for name in names if name in instance.depot_index}
        return tuple(n for n in names if n in instance.depot_index or n not in settled)
    if field.unit == "records":
        return make_plants(value) if field.name == "plants" else value
    if field.unit == "switch":
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"{field.name} must be true or false, not {value!r}")
        return bool(value)
    if field.unit != "count":
        return value if field.unit == "name" else field.validated(value)
    lowest, highest = (1, inf) if field.default is None else (0, instance.n_loads - 1)
    if not isinstance(value, int | np.integer) or not lowest <= value <= highest:
        span = f"from {lowest} {'up' if highest == inf else f'to {highest}'}"
        raise InputError(f"the {field.label} must be a whole number {span}, not {value}")
    return int(value)


def _validate_geometry(instance: Facts) -> None:
    if instance.metric not in get_args(Metric):
        raise InputError(f"unknown metric {instance.metric!r}; use {', '.join(get_args(Metric))}")
    if instance.detour < 1:
        raise InputError(
            f"the detour factor is {instance.detour:g}, but no way is shorter than the straight "
            "line; for 30% more, give 1.3"
        )
    if instance.detour != 1 and instance.distances is not None:
        raise InputError("a detour factor is for straight lines, but the distances are listed")
    arrays.require_positions("depot", instance.depot_positions, instance.depot_ids, instance.metric)
    arrays.require_positions(
        "customer", instance.customer_positions, instance.customer_ids, instance.metric
    )
    arrays.require_matrix(
        "distance", instance.distances, instance.depot_ids + instance.customer_ids
    )
    arrays.require_matrix("time", instance.times, instance.depot_ids + instance.customer_ids)


def _validate_hours(instance: Facts) -> None:
    windows = [
        (f"vehicle type {kind.id}", kind.earliest, kind.latest) for kind in instance.vehicle_types
    ]
    for owner in "depot", "customer":
        ids, starts, ends = (
            getattr(instance, f"{owner}_{n}") for n in ("ids", "earliest", "latest")
        )
        windows[:0] = [
            (f"{owner} {ids[s]}", starts[s], ends[s]) for s in np.flatnonzero(ends < starts)
        ]
    if (orders := instance.orders) is not None:
        starts = orders.resolved("customer_earliest", instance.customer_earliest)
        ends = orders.resolved("customer_latest", instance.customer_latest)
        for row in np.flatnonzero(ends < starts)[:1].tolist():
            windows.append((whose(orders, instance.customer_ids, row), starts[row], ends[row]))
    for what, *times in windows:
        if times[1] < times[0]:
            start, end = (time_text(time, instance.clock_times) for time in times)
            raise InputError(f"the window of {what} ends at {end}, before it starts at {start}")
    if instance.has_times:
        return
    remedy = "give the speed (--speed PER-HOUR) or a table of times"
    if any(kind.speed for kind in instance.vehicle_types):
        lacking = next(kind.id for kind in instance.vehicle_types if kind.speed is None)
        raise InputError(f"vehicle type {lacking} has no speed, though others have; {remedy}")
    if timed := [field.label for field in instance.used_fields if field.needs_times]:
        raise InputError(
            f"the problem has hours ({', '.join(timed)}) but no travel times; {remedy}"
        )
