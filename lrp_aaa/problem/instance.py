"""A location-routing problem in its general form."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lrp_aaa.problem.distance import straight_lines
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts import arrays
from lrp_aaa.problem.facts.arrays import Floats as Floats
from lrp_aaa.problem.facts.base import Facts
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.fingerprint import TEXTBOOK, extras, fingerprint_of
from lrp_aaa.problem.facts.fleet import make_fleet
from lrp_aaa.problem.facts.network import sized_ids, with_new_sites
from lrp_aaa.problem.facts.orders import mean_demands, validate_orders
from lrp_aaa.problem.facts.parts import of_day, of_depots
from lrp_aaa.problem.facts.records import (
    CUSTOMER_FIELDS,
    DEPOT_FIELDS,
    FIELDS,
    FLAGGED,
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
from lrp_aaa.problem.words import listed, size_line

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
_KEYWORDS = {field.argument for field in FIELDS} | {*_ANNOTATIONS, "plant_distances", "n_new_sites"}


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
        must_open: Ids of depots that are paid for even if idle, or a boolean mask. A site that
            has several sizes may be among them, and then opens in any one.
        max_depots: The most sites that may be open.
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
        depot_sizes: As in `Depot`. With them, `depot_ids` may repeat a site's id. `site_ids`
            has the sites, `depot_sites` each depot's place in those, and `depots_named` the
            depots that a name stands for. `closed` and `allowed_depots` take a site for all its
            sizes; `must_open` and a vehicle's home keep its name.
        new_site_cost: Giving it adds a depot "at C4" for each customer, with this opening cost
            and no limit. Then no other depot is needed, and matrices are given without them.
        n_new_sites: How many of the last depots are such. If it is given, they are there already.
        plants: `Plant` records. `supply_costs` follows from them.
        plant_distances: From each plant (a row) to each depot; by default straight lines.
        orders: An `Orders`, for a problem by day. `days` has their names, and `on` gives each as
            a problem of its own. The customers then need no demands: `loads` is the mean day's.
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
        self._set_customers(given)
        if given.get("new_site_cost") is not None and given.get("n_new_sites") is None:
            given |= with_new_sites(given, self.customer_ids)
        self._set_depots(given)
        self._set_fleet(given)
        self._set_fields(given)
        validate(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "notes" not in state:  # version 1.0 pickled it, and knew the textbook problem alone
            state = vars(Instance(**{name: state[name] for name in (*TEXTBOOK, *_LABELS)}))
        # What an earlier version cached may lack the fields that have come since.
        vars(self).update({name: state[name] for name in state if not _is_derived(name)})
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
        if self.orders is not None and "demands" in changes and "orders" not in changes:
            raise InputError("the demands are those of the orders; replace `orders` instead")
        kept = self.arguments() | self.annotations()
        if self.n_new_sites and changes.get("new_site_cost") not in (None, self.new_site_cost):
            costs = np.array(changes.get("opening_costs", self.opening_costs), float)
            costs[-self.n_new_sites :] = FLAGGED["new_site_cost"].validated(
                changes["new_site_cost"]
            )
            changes["opening_costs"] = costs
        for owner, records in ("customer", "customers"), ("depot", "depots"):
            if records in changes:
                kept = {name: kept[name] for name in kept if name not in flat_names(owner)}
        if "depots" in changes and self.n_new_sites:
            changes["depots"] = list(changes["depots"])
            kept["n_new_sites"] = sum(self.is_new_site(d.id) for d in changes["depots"]) or None
        if "vehicle_types" in changes:
            dropped = (*flat_names("vehicle"), "vehicle_order")
            kept = {name: kept[name] for name in kept if name not in dropped}
        changed = Instance(**kept | changes)
        moved = self.roads and not np.array_equal(self.positions, changed.positions)  # type: ignore[arg-type]
        if moved and changes.keys().isdisjoint({"distances", "new_site_cost"}):
            raise InputError("the road distances are those of the old positions; read it again")
        return changed

    def on(self, day: str | int) -> "Instance":
        """Return one day as an ordinary problem: the same depots, and the customers that order.

        `day` is a name, or a place in `days`. Ids stay the same. Each call builds it anew.
        """
        return Instance(**of_day(self, self.arguments(), self._day(day)) | self.annotations())

    def customers_on(self, day: str | int) -> NDArray[np.int32]:
        """Return the place in this instance of each customer of `on(day)`."""
        place = self._day(day)
        assert self.orders is not None
        return self.orders.customer[self.orders.rows(place)]

    def keeping(self, depots: Iterable[object]) -> "Instance":
        """Return the problem with only these depots, given by id or as a mask.

        A vehicle type whose home is not among them has no vehicles.
        """
        kept = self.chosen_depots("keep", depots)
        return Instance(**of_depots(self, self.arguments(), kept) | self.annotations())

    @cached_property
    def supply_costs(self) -> Floats:
        """What each depot pays its cheapest plant for a unit, on top of its `handling_costs`."""
        lengths = self.plant_distances
        if not self.plants:
            return np.zeros(self.n_depots)
        if lengths is None:
            assert self.depot_positions is not None
            points = np.array([plant.position for plant in self.plants])
            lengths = straight_lines(self, points, self.depot_positions)
        rates = np.array([[plant.cost] for plant in self.plants])
        costs = np.where(np.isinf(lengths), np.inf, rates * np.nan_to_num(lengths, posinf=0))
        return arrays.floats("supply_costs", costs.min(axis=0))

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

    def _day(self, day: str | int) -> int:
        place = self.day_index.get(day, -1) if isinstance(day, str) else day
        if not 0 <= place < len(self.days):
            known = f"the days are {listed(self.days)}" if self.days else "it is not by day"
            raise InputError(f"{self.name} has no day {day}: {known}")
        return place

    def _set_customers(self, given: Mapping[str, Any]) -> None:
        demands = given["demands"]
        if given.get("orders") is not None:
            known = (given[name] for name in ("customer_ids", "customer_positions", "demands"))
            if (rows := next((one for one in known if one is not None), None)) is None:
                raise InputError("give the orders' customers, or their ids or positions")
            demands = mean_demands(given["orders"], len(rows))
        if demands is None:
            raise InputError("give customers, or their demands")
        loads = arrays.floats("demands", demands, [1, 2])
        self.loads = loads if loads.ndim == 2 else loads[:, None]
        self.n_customers, self.n_loads = self.loads.shape
        require_counts(self.n_customers if self.n_loads else 0, 1)
        self.customer_ids = arrays.ids_of("customer", given["customer_ids"], self.n_customers)
        if given.get("orders") is not None:
            validate_orders(given["orders"], self.customer_ids, self.n_loads)
        demand = CUSTOMER_FIELDS[0]
        self.demands, *_ = (arrays.per_site(demand, one, self.customer_ids) for one in self.loads.T)

    def _set_depots(self, given: Mapping[str, Any]) -> None:
        self.distances = arrays.table("distances", given["distances"])
        self.times = arrays.table("times", given["times"])
        self.depot_positions = arrays.table("depot_positions", given["depot_positions"])
        self.customer_positions = arrays.table("customer_positions", given["customer_positions"])
        self.plant_distances = arrays.table("plant_distances", given.get("plant_distances"))
        self.n_depots, self.n_new_sites = self._count_depots(), given.get("n_new_sites") or 0
        require_counts(self.n_customers, max(self.n_depots - self.n_new_sites, self.n_depots > 0))
        ids, sizes = sized_ids(given["depot_ids"], given.get("depot_sizes"), self.n_depots)
        self.depot_ids, self.depot_sizes = arrays.ids_of("depot", ids, self.n_depots), sizes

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
            choose = self.chosen_depots if field.unit == "depots" else self.chosen_vehicles
            return arrays.id_lists(field, given, ids, choose)
        if field.unit == "name":  # only an earlier version's pickle has not set the sizes yet
            return (None,) * len(ids)
        if field.is_per_load:
            return arrays.per_site_and_load(field, given, ids, self.n_loads)
        return arrays.per_site(field, given, ids)

    def _set_fleet(self, given: Mapping[str, Any]) -> None:
        self.vehicle_types = make_fleet(given["vehicle_types"], given, self.n_loads, self)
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


def _is_derived(name: str) -> bool:
    return isinstance(getattr(Instance, name, None), cached_property | property)
