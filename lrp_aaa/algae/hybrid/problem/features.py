"""What a problem has, and so which variant of the kernels it needs.

A variant is compiled without the features that it lacks (`jit/pipeline.py`). There are only three,
since each takes a while to compile. Within one, a feature is a flag that is tested.
"""

import math
from typing import Any, NamedTuple

from lrp_aaa.algae.algorithm import Variant
from lrp_aaa.problem.facts.records import ONLY_REPORTED
from lrp_aaa.problem.instance import Instance


class Features(NamedTuple):
    """Each is None in a variant that lacks it. Kernels only test them, as in `if has.trips`."""

    one_way_costs: bool
    shortcuts: bool  # a detour can be much shorter than the direct way
    long_arcs: bool  # a running sum over them would lose the short ones' digits
    shared_addresses: bool  # many customers have one
    depot_choice: bool  # opening all depots is not plainly the best

    fleet: bool | None = None  # anything below: a route is more than its length and one load
    types: bool | None = None
    further_loads: bool | None = None
    times: bool | None = None
    windows: bool | None = None
    sizes: bool | None = None  # some depots are sizes of one site, which exclude each other

    pickups: bool | None = None
    reloads: bool | None = None
    load_states: bool | None = None  # a route's highest load depends on the order of its stops
    trips: bool | None = None  # a trip's start depends on more than its depot's hours
    speeds: bool | None = None
    optional: bool | None = None
    rules: bool | None = None  # either of the next two
    access: bool | None = None
    barred_legs: bool | None = None  # either of the next two
    missing_roads: bool | None = None
    deliveries_first: bool | None = None
    typed_states: bool | None = None  # another type would change more than a route's limits


TEXTBOOK: Variant = ()
FLEET: Variant = (("max_distance", 99),)
DAY: Variant = (("skip_costs", 99),)
VARIANTS = (TEXTBOOK, FLEET, DAY)
FIRST_LACKING = {TEXTBOOK: "fleet", FLEET: "pickups", DAY: None}
_IN_TEXTBOOK = {
    *("speed", "closed", "min_depots", "count", "depot", "detour", "new_site_cost", "orders"),
    *ONLY_REPORTED,
}
_ORDERS_IN_DAY = ("pickup", "release", "skip_cost", "allowed_vehicles", "allowed_depots")
_IN_DAY = ("pickups", "trips", "speeds", "optional", "rules")


def stated_features(instance: Instance) -> dict[str, bool]:
    """Return the features beyond the textbook's, which need no look at the distances."""
    kinds, used = instance.vehicle_types, instance.used_fields
    has: dict[str, Any] = {
        "types": len(kinds) > 1,
        "further_loads": instance.n_loads > 1,
        "times": instance.has_times and any(field.needs_times for field in used),
        "windows": instance.customer_earliest.any() or instance.customer_latest.min() < math.inf,
        "sizes": len(instance.site_ids) < instance.n_depots,
        "pickups": instance.pickups.any(),
        "reloads": any(kind.max_trips > 1 for kind in kinds),
        "speeds": any(kind.speed for kind in kinds),
        "optional": instance.skip_costs.min() < math.inf,
        "access": not (instance.vehicle_access.all() and instance.depot_access.all()),
        "missing_roads": instance.has_missing_roads,
    }
    own_hours = any(kind.earliest > 0 or kind.latest < math.inf for kind in kinds)
    has["deliveries_first"] = has["pickups"] and instance.deliveries_first
    has["barred_legs"] = has["deliveries_first"] or has["missing_roads"]
    has["rules"] = has["access"] or has["barred_legs"]
    mixed = (instance.pickups.any(axis=1) & instance.loads.any(axis=1)).any()
    has["load_states"] = has["reloads"] or mixed or (has["pickups"] and not has["deliveries_first"])
    has["trips"] = has["reloads"] or own_hours or instance.release_times.any()
    has["typed_states"] = has["types"] and (has["trips"] or has["speeds"] or has["access"])
    unusual = {field.name for field in used} - _IN_TEXTBOOK
    has["fleet"] = any(has.values()) or bool(unusual)
    return {name: bool(value) for name, value in has.items()}


def variant_of(instance: Instance) -> Variant:
    """Return the smallest variant that solves an instance, and each of its days."""
    has = stated_features(instance)
    if any(has[name] for name in _IN_DAY) or any(map(instance.uses, _ORDERS_IN_DAY)):
        return DAY
    return FLEET if has["fleet"] else TEXTBOOK


def compiled_features(has: dict[str, bool], variant: Variant) -> Features:
    """Return the flags, and None for all that the variant lacks."""
    lacking, names = FIRST_LACKING[variant], Features._fields
    return Features(*(has[name] for name in names[: names.index(lacking) if lacking else None]))
