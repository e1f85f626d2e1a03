"""The facts that an instance holds, and what follows from them at once."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.problem.facts import arrays
from lrp_aaa.problem.facts.arrays import Floats
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.records import FIELDS, Metric, Plant, VehicleType

if TYPE_CHECKING:
    from lrp_aaa.problem.facts.orders import Orders


class Facts:
    """The base of `Instance`, which sets and documents these attributes."""

    depot_ids: tuple[str, ...]
    customer_ids: tuple[str, ...]
    depot_positions: Floats | None
    customer_positions: Floats | None
    distances: Floats | None
    times: Floats | None
    loads: Floats
    demands: Floats
    vehicle_types: tuple[VehicleType, ...]
    n_depots: int
    n_customers: int
    n_loads: int
    service_times: Floats
    customer_earliest: Floats
    customer_latest: Floats
    pickups: Floats
    release_times: Floats
    skip_costs: Floats
    allowed_vehicles: arrays.IdLists
    allowed_depots: arrays.IdLists
    opening_costs: Floats
    depot_capacities: Floats
    vehicle_limits: Floats
    depot_earliest: Floats
    depot_latest: Floats
    handling_costs: Floats
    vehicle_capacity: float
    vehicle_cost: float
    distance_cost: float
    hour_cost: float
    max_duration: float
    max_distance: float
    metric: Metric
    detour: float
    speed: float | None
    must_open: tuple[str, ...]
    closed: tuple[str, ...]
    min_depots: int | None
    max_depots: int | None
    capacity_load: int
    handling_load: int
    deliveries_first: bool
    depot_sizes: tuple[str | None, ...]
    new_site_cost: float | None
    n_new_sites: int = 0
    plants: tuple[Plant, ...]
    plant_distances: Floats | None = None
    orders: "Orders | None"
    due: list[int] | None = None  # in a view of one day, the customers that order
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    load_names: tuple[str, ...]
    units: Mapping[str, str]
    clock_times: bool
    vehicle_order: tuple[str, ...]
    roads: Mapping[str, Any]
    known_costs: Mapping[str, float]

    @cached_property
    def used_fields(self) -> tuple[Field, ...]:
        """The fields beyond the textbook problem that differ from their defaults."""
        return tuple(field for field in FIELDS if not field.textbook and self._uses(field))

    @cached_property
    def depot_index(self) -> dict[str, int]:
        """Each depot id's place in the depots' arrays."""
        return {depot: index for index, depot in enumerate(self.depot_ids)}

    @cached_property
    def site_ids(self) -> tuple[str, ...]:
        """The sites in order: the depots' ids without their sizes."""
        return tuple(dict.fromkeys(map(self.site_of, self.depot_ids)))

    @cached_property
    def depot_sites(self) -> NDArray[np.intp]:
        """Each depot's site, as a place in `site_ids`."""
        index = {site: place for place, site in enumerate(self.site_ids)}
        return np.array([index[self.site_of(depot)] for depot in self.depot_ids], np.intp)

    @cached_property
    def depots_named(self) -> dict[str, tuple[int, ...]]:
        """The depots that a name stands for: one for a depot's id, and all sizes for a site's."""
        sizes: dict[str, tuple[int, ...]] = {}
        for depot, place in self.depot_index.items():
            sizes[self.site_of(depot)] = (*sizes.get(self.site_of(depot), ()), place)
        return {depot: (place,) for depot, place in self.depot_index.items()} | sizes

    def site_of(self, name: str) -> str:
        """Return the site of a depot's id. Any other name is returned as it is."""
        size = self.depot_sizes[self.depot_index[name]] if name in self.depot_index else None
        return name if size is None else name.removesuffix(f" ({size})")

    def is_new_site(self, depot: str) -> bool:
        """Say whether a depot is one that `new_site_cost` put at a customer."""
        return self.depot_index.get(depot, -1) >= self.n_depots - self.n_new_sites

    def chosen_depots(self, verb: str, given: Any, *, keep_sites: bool = False) -> tuple[str, ...]:
        """Return the depots that some names or a mask pick, or refuse to `verb` an unknown one.

        A site stands for all its sizes. With `keep_sites`, one that has several keeps its name.
        """
        named, ids = self.depots_named, self.depot_ids
        names = arrays.chosen(verb, given, ids, "depot", named)
        if keep_sites:
            return tuple(dict.fromkeys(n if named[n][1:] else ids[named[n][0]] for n in names))
        return tuple(ids[place] for place in sorted({p for name in names for p in named[name]}))

    def chosen_vehicles(self, verb: str, given: Any) -> tuple[str, ...]:
        """Return the vehicle types that some names or a mask pick."""
        index = self.vehicle_index
        return arrays.chosen(verb, given, tuple(index), "vehicle type", index)

    def is_at_home(self, kind: VehicleType, depot: str) -> bool:
        """Say whether a vehicle type's home lets it leave from a depot."""
        return kind.depot in (None, depot, self.site_of(depot))

    @property
    def days(self) -> tuple[str, ...]:
        """The days' names in order; none unless the problem is by day."""
        return () if self.orders is None else self.orders.days

    @cached_property
    def day_index(self) -> dict[str, int]:
        """Each day's place in `days`."""
        return {day: index for index, day in enumerate(self.days)}

    @cached_property
    def customer_index(self) -> dict[str, int]:
        """Each customer id's place in the customers' arrays."""
        return {customer: index for index, customer in enumerate(self.customer_ids)}

    @cached_property
    def vehicle_index(self) -> dict[str, int]:
        """Each vehicle type id's place in `vehicle_types`."""
        return {str(kind.id): index for index, kind in enumerate(self.vehicle_types)}

    @cached_property
    def positions(self) -> Floats | None:
        """The positions of all sites, depots first, if there are any."""
        if self.depot_positions is None or self.customer_positions is None:
            return None
        return np.vstack([self.depot_positions, self.customer_positions])

    @cached_property
    def vehicle_access(self) -> NDArray[np.bool_]:
        """Whether each customer (a row) may be served by each vehicle type."""
        return arrays.access(self.allowed_vehicles, tuple(self.vehicle_index))

    @cached_property
    def depot_access(self) -> NDArray[np.bool_]:
        """Whether each customer (a row) may be served from each depot."""
        return arrays.access(self.allowed_depots, self.depot_ids)

    def uses(self, name: str) -> bool:
        """Say whether one of the `used_fields` has this name, such as "pickup"."""
        return name in self._used_names

    @cached_property
    def _used_names(self) -> set[str]:
        return {field.name for field in self.used_fields}

    @property
    def has_times(self) -> bool:
        """Whether travel times are known, so that routes have a timetable."""
        own_speeds = all(kind.speed for kind in self.vehicle_types)
        return self.times is not None or self.speed is not None or own_speeds

    @cached_property
    def has_missing_roads(self) -> bool:
        """Whether some pair of sites has no road."""
        matrices = (matrix for matrix in (self.distances, self.times) if matrix is not None)
        return any(
            np.isinf(matrix).sum() > np.isinf(matrix.diagonal()).sum() for matrix in matrices
        )

    def _uses(self, field: Field) -> bool:
        if field.owner == "vehicle":
            return any(getattr(kind, field.name) != field.default for kind in self.vehicle_types)
        value = getattr(self, name := str(field.argument))
        if self.orders is not None and name in self.orders.values:
            given = self.orders.values[name]
            if (~np.isnan(given) & (given != field.default)).any():
                return True
        if field.unit == "records":
            return bool(value)
        if (field.lists_ids or field.unit == "name") and field.owner != "problem":
            return any(own is not None for own in value)
        return bool(np.any(value != field.default))
