"""Sizes, new sites and plants: turn what a caller gives into an instance's depots and supply."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts import arrays
from lrp_aaa.problem.facts.base import Facts
from lrp_aaa.problem.facts.fields import amount
from lrp_aaa.problem.facts.records import DEPOT_FIELDS, FLAGGED, Plant
from lrp_aaa.problem.limits import require_matrix_size

NEW_SITE = "at "  # and then its customer's id


def sized_ids(given: Iterable[object] | None, sizes: Any, count: int) -> tuple[Any, Any]:
    """Return each depot's whole id, such as "D1 (large)", and its size or None."""
    if sizes is None:
        return given, (None,) * count
    sizes = tuple(None if size in (None, "") else str(size) for size in sizes)
    ids = list(map(str, range(1, count + 1) if given is None else given))
    if not len(ids) == len(sizes) == count:
        raise InputError(f"depot_ids and depot_sizes must each have {count} entries")
    suffixes = ("" if size is None else f" ({size})" for size in sizes)
    return [n.removesuffix(s) + s for n, s in zip(ids, suffixes, strict=True)], sizes


def with_new_sites(given: Mapping[str, Any], customer_ids: tuple[str, ...]) -> dict[str, Any]:
    """Return the flat arguments of the listed depots, if any, and then of one at each customer."""
    cost, count = FLAGGED["new_site_cost"].validated(given["new_site_cost"]), len(customer_ids)
    points = arrays.table("depot_positions", given["depot_positions"])
    roofs = arrays.table("customer_positions", given["customer_positions"])
    tables = {name: arrays.table(name, given[name]) for name in ("distances", "times")}
    matrices = {name: table for name, table in tables.items() if table is not None}
    listed = len(matrices["distances"]) - count if "distances" in matrices else 0
    listed = listed if points is None else len(points)
    ids, sizes = sized_ids(given["depot_ids"], given.get("depot_sizes"), listed)
    ids = arrays.ids_of("depot", ids, listed)
    found: dict[str, Any] = {
        "n_new_sites": count,
        "depot_ids": [*ids, *(NEW_SITE + customer for customer in customer_ids)],
        "depot_sizes": [*sizes, *[None] * count],
    }
    for field in (field for field in DEPOT_FIELDS if field.unit != "name"):
        own = arrays.per_site(field, given.get(name := str(field.argument)), ids)
        found[name] = np.append(own, [cost if name == "opening_costs" else field.default] * count)
    if given.get("plant_distances") is not None:
        raise InputError(
            "the distances from the plants to new sites are not known; leave out the plants, "
            "the table of distances or --new-site-cost"
        )
    if roofs is not None and (points is not None or not listed):
        found["depot_positions"] = np.vstack([points, roofs]) if listed else roofs  # type: ignore[list-item]
    if matrices:
        require_matrix_size(count, listed + count, count)
    rows = np.r_[: listed + count, listed : listed + count]
    for name, matrix in matrices.items():
        arrays.require_matrix(name[:-1], matrix, ids + customer_ids)
        found[name] = shared_rows(matrix, rows)
    return found


def shared_rows(matrix: arrays.Floats, rows: Any) -> arrays.Floats:
    """Return the matrix over some of its sites. Two that share a row are no way apart."""
    picked = matrix[np.ix_(rows, rows)]
    if len(np.unique(rows)) < len(rows):
        picked[np.equal.outer(rows, rows)] = 0
    picked.flags.writeable = False
    return picked


def make_plants(given: Iterable[Plant | Mapping[str, Any]] | None) -> tuple[Plant, ...]:
    """Return validated plants, with ids."""
    plants = [Plant(**one) if isinstance(one, Mapping) else one for one in given or ()]
    if not all(isinstance(plant, Plant) for plant in plants):
        raise InputError("plants must be a list of Plant")
    numbered = (number if one.id is None else one.id for number, one in enumerate(plants, 1))
    return tuple(
        Plant(
            name,
            None if one.position is None else _point(name, one.position),
            amount(f"cost of plant {name}", one.cost),
        )
        for one, name in zip(plants, arrays.ids_of("plant", numbered, len(plants)), strict=True)
    )


def validate_plants(instance: Facts) -> None:
    """Refuse plants whose distances to the depots are not known."""
    plants, table = instance.plants, instance.plant_distances
    if table is not None:
        if table.shape != (len(plants), instance.n_depots) or not (table >= 0).all():
            raise InputError("the plants' distances must give one from each plant to each depot")
        for depot in np.flatnonzero(np.isinf(table).all(axis=0))[:1]:
            raise InputError(f"no road leads from any plant to depot {instance.depot_ids[depot]}")
    elif plants and instance.distances is not None:
        raise InputError(
            "the distances are listed, but not those from the plants to the depots; "
            "leave the plants out, and add their supply to each depot's handling cost"
        )
    elif unplaced := [plant.id for plant in plants if plant.position is None]:
        raise InputError(f"plant {unplaced[0]} has no position")
    elif plants:
        points, ids = np.array([one.position for one in plants]), [str(one.id) for one in plants]
        arrays.require_positions("plant", points, ids, instance.metric)


def _point(name: str, position: Any) -> tuple[float, ...]:
    point = tuple(arrays.floats(f"the position of plant {name}", position, [1]).tolist())
    if len(point) != 2:
        raise InputError(f"the position of plant {name} must be two numbers")
    return point
