"""A location-routing problem in its general form."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts import arrays
from lrp_aaa.problem.facts.arrays import Floats as Floats
from lrp_aaa.problem.facts.base import Facts
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.fingerprint import TEXTBOOK, extras, fingerprint_of
from lrp_aaa.problem.facts.fleet import make_fleet
from lrp_aaa.problem.facts.records import (
    CUSTOMER_FIELDS,
    DEPOT_FIELDS,
    FIELDS,
    PROBLEM_FIELDS,
    VEHICLE_FIELDS,
    Customer,
    Depot,
    VehicleType,
)
from lrp_aaa.problem.facts.records import Metric as Metric
from lrp_aaa.problem.facts.sites import flat_names, flattened, rows
from lrp_aaa.problem.facts.validation import problem_fact, validate
from lrp_aaa.problem.limits import require_counts
from lrp_aaa.problem.notebook import amounts_text, cell_html, offer_html
from lrp_aaa.problem.words import size_line

_LABELS = ("depot_ids", "customer_ids", "name", "source_format")
# How the input was written and understood. None of it changes the problem.
_ANNOTATIONS: dict[str, Any] = {
    "notes": (),
    "warnings": (),
    "load_names": (),
    "units": {},
    "clock_times": False,
    "vehicle_order": (),
    "roads": {},
    "known_costs": {},
}
_KEYWORDS = {field.argument for field in FIELDS} | set(_ANNOTATIONS)


class Instance(Facts):
    """Customers, candidate depots and vehicles. Treat it as read-only.

    Give `customers`, `depots` and `vehicle_types` as records, or any of them as flat arguments.
    Sites are numbered depots first, then customers. A flat argument takes one number for all
    sites or one for each.

    Args:
        customers: `Customer` records.
        depots: `Depot` records.
        vehicle_types: `VehicleType` records. A flat argument overrides its field in all of them.
        demands: What each customer needs; zero and fractions are allowed. With several loads,
            a row for each customer.
        vehicle_capacity: The most that one route carries.
        depot_positions: Rows of (x, y); of (longitude, latitude) for `great_circle`.
        customer_positions: The same for customers.
        distances: A square matrix over the sites, from row to column. It overrides the
            positions, and need be neither symmetric nor metric. Infinity means no road.
        times: The same for travel times in minutes. It overrides `speed`.
        metric: How positions become distances.
        opening_costs: What each depot costs if it is used.
        depot_capacities: The most demand that each depot serves.
        vehicle_limits: The most routes that leave each depot.
        vehicle_cost: The fixed cost of a route; 0 by default.
        distance_cost: The cost of one unit of distance; 1 by default.
        depot_ids: The depots' names; by default "1", "2" and so on.
        customer_ids: The same for customers.
        must_open: Ids of depots that are paid for even if idle, or a boolean mask.
        max_depots: The most depots that may be open.
        name: What results call the instance. The search never sees it.
        source_format: The format that it was read from, which decides how plans are written.
        **more: Any other attribute below.

    Attributes:
        detour: The factor on straight lines, before the metric rounds them.
        speed: The distance driven in an hour.
        closed: Ids of depots that may not open.
        min_depots: The fewest depots that are paid for.
        service_times, customer_earliest, customer_latest: As in `Customer`, for each.
        pickups, release_times, skip_costs, allowed_vehicles, allowed_depots: Likewise. `pickups`
            reads as a row for each customer, like `loads`.
        deliveries_first: Whether a trip must begin with a delivery, and end with its pickups.
        depot_earliest, depot_latest, handling_costs: As in `Depot`, for each.
        hour_cost, max_duration, max_distance: As in `VehicleType`. These, `vehicle_capacity`,
            `vehicle_cost` and `distance_cost` read as those of the largest type.
        capacity_load, handling_load: The load, from 0, that a depot's capacity or handling counts.
        loads: The demands as a row for each customer; `demands` is its first column.
        load_names: Each load's unit or name.
        units: The input's units for "distance" and "cost", where it gave them.
        clock_times: Whether the input wrote times as 06:30.
        notes, warnings: How the files were understood, and the guesses that could be wrong.
        vehicle_order: The type of each vehicle of a VRPLIB file.
        roads: Where road distances came from.
        known_costs: A best-known cost from outside the catalogue, under the `fingerprint` that it
            holds for, so that a changed copy has none.

    Raises:
        InputError: If the arguments do not describe a problem.
    """

    def __init__(
        self,
        *,
        customers: Iterable[Customer] | None = None,
        depots: Iterable[Depot] | None = None,
        vehicle_types: Iterable[VehicleType] | None = None,
        demands: ArrayLike | None = None,
        vehicle_capacity: float | Sequence[float] | None = None,
        depot_positions: ArrayLike | None = None,
        customer_positions: ArrayLike | None = None,
        distances: ArrayLike | None = None,
        times: ArrayLike | None = None,
        metric: Metric = "euclidean",
        opening_costs: ArrayLike | None = None,
        depot_capacities: ArrayLike | None = None,
        vehicle_limits: ArrayLike | None = None,
        vehicle_cost: float | None = None,
        distance_cost: float | None = None,
        depot_ids: Iterable[object] | None = None,
        customer_ids: Iterable[object] | None = None,
        must_open: Iterable[object] = (),
        max_depots: int | None = None,
        name: str = "instance",
        source_format: str = "arrays",
        **more: Any,
    ) -> None:
        given = locals() | more
        for unknown in sorted(more.keys() - _KEYWORDS):
            raise TypeError(f"Instance() got an unexpected keyword argument {unknown!r}")
        given |= flattened("customer", given) | flattened("depot", given)
        self.name = name
        self.source_format = source_format
        for key, default in _ANNOTATIONS.items():
            setattr(self, key, type(default)(given.get(key) or default))
        self._set_sites(given)
        self._set_fleet(given)
        self._set_fields(given)
        validate(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "notes" not in state:  # version 1.0 pickled it, and knew the textbook problem alone
            state = vars(Instance(**{name: state[name] for name in (*TEXTBOOK, *_LABELS)}))
        # What an earlier version cached may lack the fields that have come since.
        vars(self).update({name: state[name] for name in state if not hasattr(Instance, name)})
        self._set_largest_type()
        self._set_fields({})

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.n_customers} customers, {self.n_depots} depots>"

    def _repr_html_(self) -> str:
        lines = [f"total demand {amounts_text(self.loads.sum(axis=0))}", *self.notes]
        if self.used_fields:
            lines.append(f"it also has: {', '.join(field.label for field in self.used_fields)}")
        lines += [f"warning: {warning}" for warning in self.warnings]
        return cell_html(size_line(self), lines, offer_html(self.depots, self.vehicle_types))

    def arguments(self) -> dict[str, Any]:
        """Return the keyword arguments that build this problem again."""
        found = {name: getattr(self, name) for name in (*TEXTBOOK, *_LABELS)} | extras(self)
        if "vehicle_types" in found or self.vehicle_types[0].id != "1":
            found = {name: found[name] for name in found if name not in flat_names("vehicle")}
            found["vehicle_types"] = self.vehicle_types
        return found

    def annotations(self) -> dict[str, Any]:
        """Return the keyword arguments that say how the input was written and understood."""
        return {name: getattr(self, name) for name in _ANNOTATIONS if getattr(self, name)}

    def replace(self, **changes: Any) -> "Instance":
        """Return a copy with some arguments changed, for a what-if.

        A table of distances stays as it is under a new `metric` or new positions.
        """
        if changes.get("speed") and self.times is not None and "times" not in changes:
            raise InputError(
                "the travel times come from a table, so a speed would change nothing; "
                "replace `times` too, or set it to None"
            )
        kept = self.arguments() | self.annotations()
        for owner, records in ("customer", "customers"), ("depot", "depots"):
            if records in changes:
                kept = {name: kept[name] for name in kept if name not in flat_names(owner)}
        if "vehicle_types" in changes:
            dropped = (*flat_names("vehicle"), "vehicle_order")
            kept = {name: kept[name] for name in kept if name not in dropped}
        changed = Instance(**kept | changes)
        moved = self.roads and not np.array_equal(self.positions, changed.positions)  # type: ignore[arg-type]
        if moved and "distances" not in changes:
            raise InputError("the road distances are those of the old positions; read it again")
        return changed

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the problem itself, whatever it and its sites are called."""
        return fingerprint_of(self)

    @cached_property
    def customers(self) -> tuple[Customer, ...]:
        """The customers as records."""
        return tuple(Customer(**row) for row in rows(self, "customer"))

    @cached_property
    def depots(self) -> tuple[Depot, ...]:
        """The depots as records."""
        return tuple(Depot(**row) for row in rows(self, "depot"))

    def _set_sites(self, given: Mapping[str, Any]) -> None:
        if given["demands"] is None:
            raise InputError("give customers, or their demands")
        loads = arrays.floats("demands", given["demands"], [1, 2])
        self.loads = loads if loads.ndim == 2 else loads[:, None]
        self.distances = arrays.table("distances", given["distances"])
        self.times = arrays.table("times", given["times"])
        self.depot_positions = arrays.table("depot_positions", given["depot_positions"])
        self.customer_positions = arrays.table("customer_positions", given["customer_positions"])
        self.n_customers, self.n_loads = self.loads.shape
        self.n_depots = self._count_depots()
        require_counts(self.n_customers if self.n_loads else 0, self.n_depots)
        self.depot_ids = arrays.ids_of("depot", given["depot_ids"], self.n_depots)
        self.customer_ids = arrays.ids_of("customer", given["customer_ids"], self.n_customers)
        demand = CUSTOMER_FIELDS[0]
        self.demands, *_ = (arrays.per_site(demand, one, self.customer_ids) for one in self.loads.T)

    def _set_fields(self, given: Mapping[str, Any]) -> None:
        """Set each fact of the sites and of the whole problem that is not set yet."""
        for field in (*CUSTOMER_FIELDS, *DEPOT_FIELDS, *PROBLEM_FIELDS):
            if (name := str(field.argument)) not in vars(self):
                setattr(self, name, self._value(field, given.get(name)))

    def _value(self, field: Field, given: Any) -> Any:
        if field.owner == "problem":
            return problem_fact(self, field, given)
        ids = getattr(self, f"{field.owner}_ids")
        if field.lists_ids:
            known = self.depot_ids if field.unit == "depots" else tuple(self.vehicle_index)
            return arrays.id_lists(field, given, ids, known)
        if field.is_per_load:
            return arrays.per_site_and_load(field, given, ids, self.n_loads)
        return arrays.per_site(field, given, ids)

    def _set_fleet(self, given: Mapping[str, Any]) -> None:
        self.vehicle_types = make_fleet(given["vehicle_types"], given, self.n_loads, self.depot_ids)
        self._set_largest_type()

    def _set_largest_type(self) -> None:
        largest = max(self.vehicle_types, key=lambda kind: kind.capacities)
        for field in VEHICLE_FIELDS:
            if field.argument:
                setattr(self, field.argument, getattr(largest, field.name))
        self.vehicle_capacity = largest.capacities[0]

    def _count_depots(self) -> int:
        if self.depot_positions is not None and self.customer_positions is not None:
            return len(self.depot_positions)
        if self.distances is None:
            raise InputError("give depot_positions and customer_positions, or distances")
        return len(self.distances) - self.n_customers
