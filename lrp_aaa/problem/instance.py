"""A location-routing problem in its general form."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.limits import MAX_NUMBER, require_counts

Floats = NDArray[np.float64]
Metric = Literal["euclidean", "hundredths_up", "tenths", "up", "nearest", "great_circle"]


class Instance:
    """Customers, candidate depots and one kind of vehicle. Treat it as read-only.

    Sites are numbered depots first, then customers. A depot's argument takes one number for
    all depots or one for each.

    Args:
        demands: What each customer needs; zero and fractions are allowed.
        vehicle_capacity: The most that one route carries.
        depot_positions: Rows of (x, y); of (longitude, latitude) for `great_circle`.
        customer_positions: The same for customers.
        distances: A square matrix over the sites, from row to column. It overrides the
            positions, and need be neither symmetric nor metric.
        metric: How positions become distances.
        opening_costs: What each depot costs if it is used.
        depot_capacities: The most demand that each depot serves.
        vehicle_limits: The most routes that leave each depot.
        vehicle_cost: The fixed cost of a route.
        distance_cost: The cost of one unit of distance.
        depot_ids: The depots' names; by default "1", "2" and so on.
        customer_ids: The same for customers.
        must_open: Ids of depots that are paid for even if idle.
        max_depots: The most depots that may be open.
        name: What results call the instance. The search never sees it.
        source_format: The format that it was read from, which decides how plans are written.

    Raises:
        InputError: If the arguments do not describe a problem.
    """

    def __init__(
        self,
        *,
        demands: ArrayLike,
        vehicle_capacity: float,
        depot_positions: ArrayLike | None = None,
        customer_positions: ArrayLike | None = None,
        distances: ArrayLike | None = None,
        metric: Metric = "euclidean",
        opening_costs: ArrayLike = 0.0,
        depot_capacities: ArrayLike = math.inf,
        vehicle_limits: ArrayLike = math.inf,
        vehicle_cost: float = 0.0,
        distance_cost: float = 1.0,
        depot_ids: Iterable[object] | None = None,
        customer_ids: Iterable[object] | None = None,
        must_open: Iterable[object] = (),
        max_depots: int | None = None,
        name: str = "instance",
        source_format: str = "arrays",
    ) -> None:
        self.name = name
        self.source_format = source_format
        self.metric = metric
        self.demands = _floats("demands", demands, dimensions=1)
        self.distances = _optional("distances", distances)
        self.depot_positions = _optional("depot_positions", depot_positions)
        self.customer_positions = _optional("customer_positions", customer_positions)

        self.n_customers = len(self.demands)
        self.n_depots = self._count_depots()
        require_counts(self.n_customers, self.n_depots)
        self.depot_ids = _ids("depot", depot_ids, self.n_depots)
        self.customer_ids = _ids("customer", customer_ids, self.n_customers)

        self.opening_costs = self._per_depot("opening_costs", opening_costs)
        self.depot_capacities = self._per_depot("depot_capacities", depot_capacities)
        self.vehicle_limits = self._per_depot("vehicle_limits", vehicle_limits)
        self.vehicle_capacity = _amount("vehicle capacity", vehicle_capacity, unlimited=True)
        self.vehicle_cost = _amount("vehicle cost", vehicle_cost)
        self.distance_cost = _amount("distance cost", distance_cost)
        self.must_open = self._known_depots(must_open)
        self.max_depots = _depot_cap(max_depots)
        self._validate_amounts()
        self._validate_geometry()

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.n_customers} customers, {self.n_depots} depots>"

    def arguments(self) -> dict[str, Any]:
        """Return the keyword arguments that build this instance again."""
        return {name: getattr(self, name) for name in (*_CONTENT, *_LABELS)}

    def replace(self, **changes: Any) -> "Instance":
        """Return a copy with some arguments changed, for a what-if."""
        return Instance(**self.arguments() | changes)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the problem itself, whatever it and its sites are called."""
        content = self.arguments() | {"must_open": [self.depot_index[d] for d in self.must_open]}
        digest = hashlib.sha256()
        for name in _CONTENT:
            value = content[name]
            if isinstance(value, np.ndarray):
                digest.update(np.ascontiguousarray(value, dtype="<f8").data)
            else:
                digest.update(repr(value).encode())
            digest.update(name.encode())
        return digest.hexdigest()

    @cached_property
    def depot_index(self) -> dict[str, int]:
        """Each depot id's place in the depots' arrays."""
        return {depot: index for index, depot in enumerate(self.depot_ids)}

    @cached_property
    def customer_index(self) -> dict[str, int]:
        """Each customer id's place in the customers' arrays."""
        return {customer: index for index, customer in enumerate(self.customer_ids)}

    @cached_property
    def positions(self) -> Floats | None:
        """The positions of all sites, depots first, if there are any."""
        if self.depot_positions is None or self.customer_positions is None:
            return None
        return np.vstack([self.depot_positions, self.customer_positions])

    def _count_depots(self) -> int:
        if self.depot_positions is not None and self.customer_positions is not None:
            return len(self.depot_positions)
        if self.distances is None:
            raise InputError("give depot_positions and customer_positions, or distances")
        return len(self.distances) - self.n_customers

    def _per_depot(self, name: str, values: ArrayLike) -> Floats:
        array = _floats(name, values)
        if array.shape not in ((), (self.n_depots,)):
            raise InputError(f"{name} has {array.size} values for {self.n_depots} depots")
        return _floats(name, np.broadcast_to(array, self.n_depots))

    def _known_depots(self, ids: Iterable[object]) -> tuple[str, ...]:
        wanted = {ids} if isinstance(ids, str) else {str(depot) for depot in ids}
        if unknown := sorted(wanted - set(self.depot_ids)):
            known = ", ".join(self.depot_ids[:12]) + (", ..." if self.n_depots > 12 else "")
            raise InputError(f"cannot open depot {unknown[0]}: the depots are {known}")
        return tuple(depot for depot in self.depot_ids if depot in wanted)

    def _validate_amounts(self) -> None:
        if self.vehicle_capacity == 0:
            raise InputError("the vehicle capacity must be above zero")
        for customer, demand in zip(self.customer_ids, self.demands, strict=True):
            _amount(f"demand of customer {customer}", demand)
        for index, depot in enumerate(self.depot_ids):
            _amount(f"opening cost of depot {depot}", self.opening_costs[index])
            _amount(f"capacity of depot {depot}", self.depot_capacities[index], unlimited=True)
            what = f"vehicle limit of depot {depot}"
            limit = _amount(what, self.vehicle_limits[index], unlimited=True)
            if math.isfinite(limit) and not limit.is_integer():
                raise InputError(f"the {what} is {limit:g}, not a whole number")

    def _validate_geometry(self) -> None:
        if self.metric not in get_args(Metric):
            raise InputError(f"unknown metric {self.metric!r}; use {', '.join(get_args(Metric))}")
        self._validate_positions("depot", self.depot_positions, self.depot_ids)
        self._validate_positions("customer", self.customer_positions, self.customer_ids)
        if self.distances is None:
            return
        sites = self.depot_ids + self.customer_ids
        if self.distances.shape != (len(sites), len(sites)):
            raise InputError(f"distances must have {len(sites)} rows and columns, depots first")
        for origin, row in zip(sites, self.distances, strict=True):
            for target in np.flatnonzero(~((row >= 0) & (row <= MAX_NUMBER)))[:1]:
                _amount(f"distance from {origin} to {sites[target]}", row[target])

    def _validate_positions(self, kind: str, points: Floats | None, ids: tuple[str, ...]) -> None:
        if points is None:
            return
        if points.shape != (len(ids), 2):
            raise InputError(f"{kind}_positions must have {len(ids)} rows of two numbers")
        geographic = self.metric == "great_circle"
        axes = ("longitude", "latitude") if geographic else ("x", "y")
        bounds = (180, 90) if geographic else (MAX_NUMBER, MAX_NUMBER)
        for site, axis in np.argwhere(~(np.abs(points) <= bounds))[:1]:
            value = points[site, axis]
            raise InputError(f"{kind} {ids[site]} has the impossible {axes[axis]} {value:g}")


_CONTENT = (
    "demands",
    "vehicle_capacity",
    "depot_positions",
    "customer_positions",
    "distances",
    "metric",
    "opening_costs",
    "depot_capacities",
    "vehicle_limits",
    "vehicle_cost",
    "distance_cost",
    "must_open",
    "max_depots",
)
_LABELS = ("depot_ids", "customer_ids", "name", "source_format")


def _floats(name: str, values: ArrayLike, dimensions: int | None = None) -> Floats:
    try:
        array = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold numbers only: {error}") from None
    if dimensions is not None and array.ndim != dimensions:
        raise InputError(f"{name} must be a {'list' if dimensions == 1 else 'table'} of numbers")
    array.flags.writeable = False
    return array


def _optional(name: str, table: ArrayLike | None) -> Floats | None:
    return None if table is None else _floats(name, table, dimensions=2)


def _amount(what: str, value: float, *, unlimited: bool = False) -> float:
    try:
        amount = float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"the {what} is {value!r}, not a number") from None
    if math.isnan(amount):
        raise InputError(f"the {what} is not a number")
    if amount < 0:
        raise InputError(f"the {what} is negative ({amount:g})")
    if amount > MAX_NUMBER and not unlimited:
        raise InputError(f"the {what} is {amount:g}, above the limit of {MAX_NUMBER:g}")
    return amount


def _depot_cap(cap: int | None) -> int | None:
    if cap is None:
        return None
    if not isinstance(cap, int | np.integer) or cap < 1:
        raise InputError(f"the cap on open depots must be a whole number from 1 up, not {cap}")
    return int(cap)


def _ids(kind: str, given: Iterable[object] | None, count: int) -> tuple[str, ...]:
    ids = tuple(map(str, range(1, count + 1) if given is None else given))
    if len(ids) != count:
        raise InputError(f"there are {len(ids)} {kind} ids for {count} {kind}s")
    repeated, times = Counter(ids).most_common(1)[0]
    if times > 1:
        raise InputError(f"the {kind} id {repeated} is used {times} times")
    return ids
