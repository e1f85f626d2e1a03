"""The facts that an instance holds, and what follows from them at once."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.problem.facts import arrays
from lrp_aaa.problem.facts.arrays import Floats
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.records import FIELDS, Metric, VehicleType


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
        value = getattr(self, str(field.argument))
        if field.lists_ids and field.owner != "problem":
            return any(own is not None for own in value)
        return bool(np.any(value != field.default))
