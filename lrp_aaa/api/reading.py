"""`lrp_aaa.read`."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from lrp_aaa.api.arguments import as_list, as_target, read_options
from lrp_aaa.api.observers import warn
from lrp_aaa.loading import load_instance
from lrp_aaa.loading.source import load_given
from lrp_aaa.problem.instance import Instance


def read(
    source: Any = None,
    *,
    vehicle_capacity: float | None = None,
    vehicle_cost: float | None = None,
    distance_cost: float | None = None,
    columns: Mapping[str, str | int] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    must_open: Iterable[object] = (),
    max_depots: int | None = None,
    **options: Any,
) -> Instance:
    """Read an instance in any format that the commands read.

    `notes` on the instance say how the files were understood. Each guess that would change the
    answer if it were wrong is among its `warnings`, and is raised as a UserWarning.

    Args:
        source: A file, a folder of tables, or the name of an example or a catalogue instance.
            Or a pandas or polars frame of all sites, or a dict with a frame for each role, such
            as {"customers": shops, "depots": sites}. `tables` takes frames too.
        vehicle_capacity: What a vehicle carries. It overrides the files.
        vehicle_cost: The fixed cost of a route.
        distance_cost: The cost of one unit of distance.
        columns: The header or number of the column that holds a field, if it is not recognised.
        decimal: The tables' decimal mark, where it is in doubt.
        must_open: Ids of depots that are paid for even if idle, or a boolean mask.
        max_depots: The most depots that may be open.
        **options: The other flags that describe an instance: `closed`, `min_depots`, `speed`,
            `service_time`, `max_duration`, `max_distance`, `hour_cost`, `demand_factor`,
            `by_day`, `new_site_cost`, `metric`, `detour`, `tables`, `units`, `only`,
            `header_rows`, `skip_rows`, `joins`, `days_per_year`, `osm`, `osrm`, and `config`, a
            TOML file whose [problem] table holds any of these.

    Raises:
        InputError: If it cannot be read, or plainly cannot be served.
    """
    options |= {
        "vehicle_capacity": vehicle_capacity,
        "vehicle_cost": vehicle_cost,
        "distance_cost": distance_cost,
        "columns": columns,
        "decimal": decimal,
        "must_open": as_list(must_open) or None,
        "max_depots": max_depots,
    }
    if isinstance(source, str | os.PathLike):
        instance = load_instance(as_target(source), read_options("read", options)).instance
    else:
        options["tables"] = {**_by_role(source), **(options.get("tables") or {})}
        instance = load_given(read_options("read", options)).instance
    for warning in instance.warnings:
        warn(warning, UserWarning)
    return instance


def _by_role(source: Any) -> Mapping[str, Any]:
    if source is None:
        return {}
    return source if isinstance(source, Mapping) else {"customers": source}
