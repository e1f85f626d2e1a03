"""The orders of many days, as arrays with a row for each customer on each day."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts import arrays
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.records import CUSTOMER_FIELDS
from lrp_aaa.problem.words import counted

Array = NDArray[Any]
_FIELDS = {str(field.argument): field for field in CUSTOMER_FIELDS}


class Orders:
    """What the customers order on each day. `Instance(orders=...)` makes a problem by day.

    Each argument but `days` has an entry for each line, in any order. The demands and pickups of
    one customer's lines on one day add up, and their other fields must agree.

    >>> Orders(["Mon", "Tue"], day=[0, 0, 1], customer=[0, 2, 2], demands=[5, 1, 7],
    ...        customer_latest=[nan, 600, nan])

    Args:
        days: The days' names in order. A day without lines is dropped.
        day: The line's day, as a place in `days`.
        customer: The line's customer, as a place in the instance's customers.
        demands: What it needs: one amount, or a row with one for each load.
        **fields: Any other flat argument of `Instance` for customers, such as `pickups`,
            `customer_earliest` or `allowed_vehicles`. NaN, or None for a list of ids, leaves the
            customer's own value.

    Attributes:
        days: The names of the days that have orders.
        day, customer: Those of each order. Orders are sorted by day, and then by customer.
        values: An array for `demands` and for each other field that some order gives. For a list
            of ids it has a place in `lists`.
        lists: The lists of ids that occur.
    """

    def __init__(
        self,
        days: Iterable[object],
        day: ArrayLike,
        customer: ArrayLike,
        demands: ArrayLike,
        **fields: Any,
    ) -> None:
        for unknown in sorted(fields.keys() - _FIELDS.keys()):
            raise TypeError(f"Orders() got an unexpected keyword argument {unknown!r}")
        names, day, customer = list(days), _places("day", day), _places("customer", customer)
        if len(day) != len(customer) or day.max() >= len(names):
            raise InputError("each order must have a customer, and one of the days")
        used, day = np.unique(day, return_inverse=True)
        self.days = arrays.ids_of("day", (names[place] for place in used), len(used))
        order = np.lexsort((customer, day))
        day, customer = day[order], customer[order]
        firsts = np.flatnonzero(np.diff(day, prepend=-1) | np.diff(customer, prepend=-1))
        self.day, self.customer = day[firsts].astype(np.int32), customer[firsts].astype(np.int32)
        self.values: dict[str, Array] = {}
        self.lists: list[tuple[str, ...]] = []
        for name, given in ({"demands": demands} | fields).items():
            lines = self._lines(_FIELDS[name], given, len(order))[order]
            if name == "demands" or not np.isnan(lines).all():
                self.values[name] = self._merged(_FIELDS[name], lines, firsts)

    def __len__(self) -> int:
        return len(self.day)

    def __repr__(self) -> str:
        return f"<Orders: {len(self):,} on {counted(len(self.days), 'day')}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Orders):
            return NotImplemented
        ours, theirs = self.arrays(), other.arrays()
        return (self.days, self.lists, ours.keys()) == (
            other.days,
            other.lists,
            theirs.keys(),
        ) and (all(np.array_equal(ours[name], theirs[name], equal_nan=True) for name in ours))

    def rows(self, day: int) -> slice:
        """Return where a day's orders lie in the arrays."""
        return slice(*np.searchsorted(self.day, np.array([day, day + 1], np.int32)).tolist())

    def resolved(self, name: str, own: Any, rows: slice = slice(None)) -> Any:
        """Return a field of some orders, with each customer's `own` value where they give none."""
        customers, given = self.customer[rows], self.values.get(name)
        if not _FIELDS[name].lists_ids:
            usual = own[customers]
            return usual if given is None else np.where(np.isnan(given[rows]), usual, given[rows])
        codes = np.full(len(customers), np.nan) if given is None else given[rows]
        pairs = zip(customers.tolist(), np.nan_to_num(codes, nan=-1).tolist(), strict=True)
        return [own[customer] if code < 0 else self.lists[int(code)] for customer, code in pairs]

    def arrays(self) -> dict[str, Array]:
        """Return all that there is to store, beside `days` and `lists`."""
        return {"day": self.day, "customer": self.customer} | dict(sorted(self.values.items()))

    @classmethod
    def of_arrays(
        cls, days: Iterable[str], lists: Iterable[Iterable[str]], stored: Mapping[str, Array]
    ) -> "Orders":
        """Undo `arrays`, which may have been changed as long as each order keeps its place."""
        orders, values = cls.__new__(cls), dict(stored)
        orders.days, orders.lists = tuple(days), list(map(tuple, lists))
        orders.day, orders.customer = values.pop("day"), values.pop("customer")
        orders.values = values
        return orders

    def changed(self, **values: Array) -> "Orders":
        """Return the same orders with other `values` for some fields."""
        return Orders.of_arrays(self.days, self.lists, self.arrays() | values)

    def of_days(self, days: Iterable[int]) -> "Orders":
        """Return the orders of some days, given by their places. The days keep their order."""
        kept = np.unique(list(days))
        part = {name: array[np.isin(self.day, kept)] for name, array in self.arrays().items()}
        part["day"] = np.searchsorted(kept, part["day"]).astype(np.int32)
        return Orders.of_arrays((self.days[day] for day in kept), self.lists, part)

    def _lines(self, field: Field, given: Any, count: int) -> Array:
        name = f"the orders' {field.argument}"
        if field.lists_ids:
            codes = {own: code for code, own in enumerate(self.lists)}
            keys = (own if own is None else _id_tuple(own) for own in given)
            given = [np.nan if key is None else codes.setdefault(key, len(codes)) for key in keys]
            self.lists = list(codes)
        lines = arrays.floats(name, given, [1, 2] if field.is_per_load else [1])
        if len(lines) != count:
            raise InputError(f"{name} have {counted(len(lines), 'value')} for {count:,} lines")
        return lines.reshape(count, -1) if field.is_per_load else lines

    def _merged(self, field: Field, lines: Array, firsts: Array) -> Array:
        """Make one order of the lines that begin at each of `firsts`."""
        low: Array = np.fmin.reduceat(lines, firsts)
        if field.is_per_load:  # a negative line is kept, so that it is refused
            totals = np.add.reduceat(np.nan_to_num(lines, posinf=np.inf), firsts)
            return np.where(low >= 0, totals, low)
        for row in np.flatnonzero(np.fmax.reduceat(lines, firsts) > low)[:1]:
            raise InputError(
                f"on {self.days[self.day[row]]}, the lines of customer number "
                f"{self.customer[row] + 1} differ in their {field.label}"
            )
        return low


def mean_demands(orders: Orders, customers: int) -> Array:
    """Return what each customer (a row) needs of each load on the mean day."""
    if not isinstance(orders, Orders):
        raise InputError("orders must be an Orders")
    if orders.customer.max() >= customers:
        raise InputError(f"an order is for a customer beyond the {customers:,} that there are")
    loads = np.nan_to_num(orders.values["demands"]).clip(0)
    totals = [np.bincount(orders.customer, load, customers) for load in loads.T]
    return np.column_stack(totals) / len(orders.days)


def validate_orders(orders: Orders, customer_ids: Sequence[str], loads: int) -> None:
    """Refuse the first amount that no customer could have."""
    for name, values in orders.values.items():
        field = _FIELDS[name]
        if field.is_per_load and values.shape[1] != loads:
            raise InputError(f"the orders' {name} need a column for each of {loads} loads")
        stated = values if name == "demands" else np.where(np.isnan(values), 0, values)
        for row, *load in np.argwhere(arrays.doubtful(field, stated))[:1].tolist():
            field.validated(stated[(row, *load)], f" of {whose(orders, customer_ids, row)}")


def whose(orders: Orders, customer_ids: Sequence[str], row: int) -> str:
    """Name an order by its customer and its day."""
    return f"customer {customer_ids[orders.customer[row]]} on {orders.days[orders.day[row]]}"


def _places(what: str, given: ArrayLike) -> Array:
    places = np.asarray(given)
    if not places.size:
        raise InputError("there are no orders")
    if places.ndim != 1 or places.dtype.kind not in "iu" or places.min() < 0:
        raise InputError(f"each order's {what} must be a whole number from 0")
    return places.astype(np.int64)


def _id_tuple(given: Any) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(map(str, given))
