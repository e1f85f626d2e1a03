"""Refuse a problem that plainly has no solution, before any search."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import chain, compress

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.problem.checker import fits, load_unit
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import DEPOT_FIELDS
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.reach import Reach
from lrp_aaa.problem.words import counted, depots_phrase, listed

_SKIPPED = "skipped, since nothing can serve"
_MOST_CAUSES = 3
_MOST_NAMED = 5
_MOST_LISTS = 100  # each takes a pass over all customers


def allowed_departures(instance: Instance) -> NDArray[np.bool_]:
    """Say for each vehicle type (a row) and each depot whether a route could leave."""
    exists = np.array([kind.count > 0 for kind in instance.vehicle_types])
    usable = (instance.vehicle_limits > 0) & ~_named(instance, *instance.closed)
    allowed: NDArray[np.bool_] = homes(instance) & exists[:, None] & usable
    return allowed


def homes(instance: Instance) -> NDArray[np.bool_]:
    """Say for each vehicle type (a row) and each depot whether the type's home allows it."""
    return np.array([_named(instance, kind.depot) for kind in instance.vehicle_types])


def _named(instance: Instance, *names: str | None) -> NDArray[np.bool_]:
    """Say which depots some names of depots or sites stand for. None stands for all."""
    mask = np.full(instance.n_depots, None in names)
    mask[[depot for name in names for depot in instance.depots_named.get(name, ())]] = True  # type: ignore[arg-type]
    return mask


def route_limits(instance: Instance) -> Floats:
    """Return the most routes that could leave each depot; none for a closed one."""
    counts = np.array([[kind.count] for kind in instance.vehicle_types])
    available = np.where(allowed_departures(instance), counts, 0).sum(axis=0)
    limits: Floats = np.minimum(instance.vehicle_limits, available)
    return limits


def usable_capacities(instance: Instance) -> Floats:
    """Return what each depot can serve, given its capacity and its vehicles."""
    allowed, load = allowed_departures(instance), instance.capacity_load
    daily = [[kind.capacities[load] * kind.max_trips] for kind in instance.vehicle_types]
    sizes = np.where(allowed, daily, 0)
    counts = np.where(allowed, [[kind.count] for kind in instance.vehicle_types], 0)
    fleet = np.minimum(sizes.max(axis=0) * route_limits(instance), (sizes * counts).sum(axis=0))
    capacities: Floats = np.minimum(instance.depot_capacities, fleet)
    return capacities


def require_servable(instance: Instance) -> None:
    """Raise InputError, naming the cause, if no plan can exist. Optional customers never count."""
    _require_enough_sites(instance)
    narrowed, anywhere = _with_one_new_site(instance)
    causes = {}
    for day, problem in _days(narrowed):
        try:
            _require_servable_day(problem, anywhere)
        except InputError as error:
            causes[day] = error
    for day, cause in causes.items():
        others = [other for other in causes if other != day]
        more = f". Nor can {counted(len(others), 'other day')} be served: {listed(others, 5)}"
        raise cause if day is None else InputError(f"on {day}, {cause}" + more * bool(others))


def _days(instance: Instance) -> Iterator[tuple[str | None, Instance]]:
    if not instance.days:
        yield None, instance
    yield from ((day, instance.on(day)) for day in instance.days)


def _with_one_new_site(instance: Instance) -> tuple[Instance, str | None]:
    """Let one new site, whose id is returned, stand for all that no rule or change sets apart."""
    if not instance.n_new_sites:
        return instance, None
    lists = {*instance.allowed_depots, *(instance.orders.lists if instance.orders else ())}
    named = {*instance.must_open, *instance.closed, *chain(*filter(None, lists))}
    named |= {kind.depot for kind in instance.vehicle_types if kind.depot}
    plain = ~_named(instance, *named) & [*map(instance.is_new_site, instance.depot_ids)]
    for field in (field for field in DEPOT_FIELDS if field.unit in ("load", "count", "clock")):
        plain &= getattr(instance, str(field.argument)) == field.default
    if not plain.any():
        return instance, None
    plain[first := plain.argmax()] = False
    return instance.keeping(~plain), instance.depot_ids[first]


def _require_servable_day(instance: Instance, anywhere: str | None) -> None:
    depots, required = _largest_choice(instance), np.isinf(instance.skip_costs)
    if not required.any():
        return
    if not route_limits(instance)[depots].any():
        raise InputError("no depot that may open has a vehicle")
    flows = {"demand": instance.loads, "pickup": instance.pickups}
    flows = {what: amounts * required[:, None] for what, amounts in flows.items()}
    for what, amounts in flows.items():
        _require_room_in_vehicles(instance, what, amounts)
        _require_room_in_the_fleet(instance, what, amounts)
        _require_room_in_depots(instance, what, amounts, depots)
    if instance.used_fields or instance.has_missing_roads:
        _require_reach(
            instance, Reach(instance, _possible_departures(instance), required, anywhere)
        )
    for what, amounts in flows.items():
        _require_room_under_access(instance, what, amounts)
    if instance.deliveries_first and instance.pickups.any(axis=1).all():
        raise InputError("every trip must begin with a delivery, but every customer has a pickup")


def notes_with_skips(instance: Instance) -> tuple[str, ...]:
    """Return the notes, ending with the optional customers that nothing can serve, and why.

    Earlier notes of that kind are dropped, since they may be those of a problem before a change.
    """
    notes = [note for note in instance.notes if not note.startswith(_SKIPPED)]
    if not instance.uses("skip_cost"):
        return tuple(notes)
    (narrowed, anywhere), skipped = _with_one_new_site(instance), []
    for day, problem in _days(narrowed):
        optional = np.isfinite(problem.skip_costs)
        reach = Reach(problem, _possible_departures(problem), optional, anywhere)
        for customer in reach.served_by_at_most(0):
            skipped.append(problem.customer_ids[customer] + ("" if day is None else f" on {day}"))
            if len(skipped) <= _MOST_CAUSES:
                notes.append(f"{_SKIPPED} {skipped[-1]}: {reach.cause(customer)}")
    others = skipped[_MOST_CAUSES:]
    return (*notes, *[f"{_SKIPPED} {listed(others)}"] * bool(others))


def _possible_departures(instance: Instance) -> NDArray[np.bool_]:
    return allowed_departures(instance) & _may_open(instance)


def _may_open(instance: Instance) -> NDArray[np.bool_]:
    """Rule out the closed depots, and those for which the ones that must open leave no place."""
    forced = _named(instance, *instance.must_open)
    if len(instance.must_open) != instance.max_depots:
        forced |= ~_named(instance, *map(instance.site_of, instance.must_open))
    return forced & ~_named(instance, *instance.closed)


def _require_reach(instance: Instance, reach: Reach) -> None:
    if customers := reach.served_by_at_most(0):
        first, *others = (instance.customer_ids[customer] for customer in customers)
        more = f"; nor can {listed(others, 5)}" if others else ""
        raise InputError(f"customer {first} cannot be served: {reach.cause(customers[0])}{more}")
    if instance.max_depots and instance.uses("allowed_depots"):
        bound = reach.served_by_at_most(1)
        sites = instance.site_ids
        only = {sites[instance.depot_sites[reach.depots[:, c].argmax()]]: c for c in bound[::-1]}
        if len(needed := {*only, *map(instance.site_of, instance.must_open)}) > instance.max_depots:
            causes = (
                f"{d} for customer {instance.customer_ids[only[d]]}" if d in only else d
                for d in sites
                if d in needed
            )
            raise InputError(
                f"{len(needed)} depots must open ({listed(causes, 5)}), "
                f"but at most {instance.max_depots} may"
            )


def _require_room_in_vehicles(instance: Instance, what: str, amounts: Floats) -> None:
    usable = allowed_departures(instance).any(axis=1)
    sizes = np.array([kind.capacities for kind in instance.vehicle_types])[usable]
    limit = "the vehicle capacity" if len(sizes) == 1 else "the largest vehicle capacity"
    for load in range(instance.n_loads):
        _require_each_fits(instance, what, amounts, load, sizes[:, load].max(), limit)
    carried = np.zeros(instance.n_customers, np.bool_)
    for size in sizes:
        carried |= np.all(fits(amounts, size), axis=1)  # type: ignore[arg-type]
    for customer in np.flatnonzero(~carried)[:1]:
        name = instance.customer_ids[customer]
        raise InputError(f"no one vehicle type carries all the loads of customer {name}")


def _require_room_in_depots(
    instance: Instance, what: str, amounts: Floats, depots: list[int]
) -> None:
    capacities, load = usable_capacities(instance)[depots], instance.capacity_load
    names = [instance.depot_ids[depot] for depot in depots]
    short = list(compress(names, capacities < instance.depot_capacities[depots]))
    most = "the depots' and their vehicles' limit" if short else "the largest depot capacity"
    _require_each_fits(instance, what, amounts, load, capacities.max(), most)
    need, room = math.fsum(amounts[:, load]), sum(capacities.tolist())
    if fits(need, room):
        return
    unit, count = load_unit(instance, load), counted(len(depots), "depot")
    whose = depots_phrase(names) if len(names) <= _MOST_NAMED else f"the {count}"
    cause = f"{whose} {'has' if len(names) == 1 else 'have'} a capacity of only {room:.12g}{unit}"
    if short:
        cause = f"{whose} can serve only {room:.12g}{unit}, "
        cause += f"since the vehicles of {listed(short, 5)} have too little capacity"
    if len(instance.must_open) < len(depots) < _free_sites(instance):
        cause += f", and no other choice of {count} serves more"
    elif len(depots) < len(instance.site_ids):
        cause += ", and no other depot may open"
    raise InputError(f"{_total_of(instance, what)} is {need:.12g}{unit}, but {cause}")


def _require_room_in_the_fleet(instance: Instance, what: str, amounts: Floats) -> None:
    over = " over all its trips" * instance.uses("max_trips")
    for load in range(instance.n_loads):
        _require_total_fits(
            (_total_of(instance, what), math.fsum(amounts[:, load])),
            (f"the whole fleet's capacity{over}", sum(_fleet_capacities(instance, load))),
            load_unit(instance, load),
        )


def _require_room_under_access(instance: Instance, what: str, amounts: Floats) -> None:
    """The customers that allow only some depots or types must fit into those, all together."""
    room = usable_capacities(instance)
    rules = [("depots", instance.depot_access, instance.depot_ids, instance.capacity_load, room)]
    for load in range(instance.n_loads):
        room = np.array(_fleet_capacities(instance, load))
        rules.append(
            ("vehicles", instance.vehicle_access, tuple(instance.vehicle_index), load, room)
        )
    for noun, access, ids, load, room in rules:
        for own, _ in Counter(getattr(instance, f"allowed_{noun}")).most_common(_MOST_LISTS):
            if own:
                inside = np.isin(ids, own)
                confined = ~access[:, ~inside].any(axis=1)
                whose = f"the customers whose allowed {noun} are among {listed(own, 5)}"
                _require_total_fits(
                    (f"the {what} of {whose}", math.fsum(amounts[confined, load])),
                    (f"the capacity of those {noun}", sum(room[inside].tolist())),
                    load_unit(instance, load),
                )


def _fleet_capacities(instance: Instance, load: int) -> list[float]:
    """Return what all the vehicles of each type can carry in a day."""
    usable = allowed_departures(instance).any(axis=1)
    return [
        kind.count * kind.max_trips * kind.capacities[load] if can_leave else 0.0
        for kind, can_leave in zip(instance.vehicle_types, usable, strict=True)
    ]


def _total_of(instance: Instance, what: str) -> str:
    return f"the total {what}" + " that must be served" * instance.uses("skip_cost")


def _require_total_fits(total: tuple[str, float], limit: tuple[str, float], unit: str) -> None:
    if not fits(total[1], limit[1]):
        need, room = (f"{name} is {amount:.12g}{unit}" for name, amount in (total, limit))
        raise InputError(f"{need}, but {room}")


def _require_each_fits(
    instance: Instance, what: str, amounts: Floats, load: int, most: float, limit: str
) -> None:
    unit = load_unit(instance, load)
    for customer, amount in zip(instance.customer_ids, amounts[:, load].tolist(), strict=True):
        if not fits(amount, most):
            raise InputError(
                f"customer {customer} has a {what} of {amount:.12g}{unit}, "
                f"above {limit} of {most:.12g}{unit}"
            )


def _largest_choice(instance: Instance) -> list[int]:
    """Return the set of depots with the most capacity that may be open at once."""
    forced = _named(instance, *instance.must_open)
    order = np.lexsort((-route_limits(instance), -usable_capacities(instance), ~forced))
    largest: dict[int, int] = {}
    for depot in order[_may_open(instance)[order]].tolist():
        largest.setdefault(instance.depot_sites.item(depot), depot)
    return sorted(list(largest.values())[: instance.max_depots])


def _free_sites(instance: Instance) -> int:
    return len(set(instance.depot_sites[~_named(instance, *instance.closed)].tolist()))


def _require_enough_sites(instance: Instance) -> None:
    fewest = max(len(instance.must_open), instance.min_depots or 0)
    if fewest > (most := min(instance.max_depots or instance.n_depots, _free_sites(instance))):
        raise InputError(f"{fewest} depots must open, but at most {most} may")
