"""A scenario: a name, and changes to any declared fact, for all rows or for named ones."""

import difflib
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import time
from numbers import Real
from typing import Any

import numpy as np

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.fields import Field, amount
from lrp_aaa.problem.facts.records import FIELDS, VehicleType
from lrp_aaa.problem.facts.sites import column
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.words import listed

Changes = Mapping[str, Any]
CHANGEABLE = tuple(f for f in FIELDS if f.unit != "records" and f.name != "size")
_ROWS = {"customers": "customer", "depots": "depot", "vehicles": "vehicle"}
_FACTOR = "_factor"
_TRAVEL_TIME = "travel_time_factor"
_CLOCK = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?")


@dataclass(frozen=True)
class Scenario:
    """A what-if.

    Attributes:
        name: What results call it.
        changes: A value for each fact that changes, or a multiplier for FACT_factor. Under
            "customers", "depots" and "vehicles" are the changes to single rows, by id; they are
            made after the changes to all rows.
    """

    name: str
    changes: Changes

    def applied_to(self, instance: Instance) -> Instance:
        """Return the changed problem, or raise InputError, naming the scenario and the fault."""
        try:
            return _Draft(instance).changed(self.changes)
        except InputError as error:
            raise InputError(f"scenario {self.name!r}: {error}") from None


DEFAULT_SCENARIOS = (
    Scenario("demand -20%", {"demand_factor": 0.8}),
    Scenario("demand +20%", {"demand_factor": 1.2}),
)


def plain_values(value: Any) -> Any:
    """Return changes as JSON would hold them, with text for keys and for times of day."""
    if isinstance(value, Mapping):
        return {str(key): plain_values(inner) for key, inner in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple | set | frozenset):
        items = value if isinstance(value, Sequence) else sorted(value, key=str)
        return list(map(plain_values, items))
    if isinstance(value, time):
        return value.isoformat("seconds")
    return value if value is None or isinstance(value, str | int | float) else str(value)


class _Draft:
    """The arguments of `Instance.replace`, as the changes build them up."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._arguments: dict[str, Any] = {}
        self._fleet = {str(kind.id): kind for kind in instance.vehicle_types}

    def changed(self, changes: Changes) -> Instance:
        general = {key: value for key, value in changes.items() if key not in _ROWS}
        slower = general.pop(_TRAVEL_TIME, None)
        chosen: dict[str, tuple[str, ...]] = {}
        for field, is_factor, value in _resolved(general, CHANGEABLE):
            if field.lists_ids and field.owner == "problem":
                chosen[field.name] = self._depots(field, value)
            elif field.owner == "problem":
                self._set_problem(field, is_factor, value)
            else:
                self._set(field, is_factor, value, None)
        self._open_and_close(chosen)
        if slower is not None:
            self._slow_down(_number(_TRAVEL_TIME, slower))
        for key in (key for key in _ROWS if key in changes):
            self._set_rows(key, changes[key])
        if tuple(self._fleet.values()) != self._instance.vehicle_types:
            self._arguments["vehicle_types"] = list(self._fleet.values())
        return self._instance.replace(**self._arguments)

    def _set_rows(self, key: str, rows: Any) -> None:
        owner = _ROWS[key]
        if not isinstance(rows, Mapping) or not all(isinstance(r, Mapping) for r in rows.values()):
            raise InputError(f'{key} takes a table for each id, such as [scenario.{key}."ID"]')
        fields = [field for field in CHANGEABLE if field.owner == owner]
        ids = tuple(self._fleet) if owner == "vehicle" else getattr(self._instance, f"{owner}_ids")
        known = {*ids, *(self._instance.site_ids if owner == "depot" else ())}
        existing = tuple(self._fleet.values())
        for name, given in rows.items():
            row = dict(given)
            if owner == "vehicle" and row.pop("new", False):
                if name in known:
                    raise InputError(f"the vehicle type {name} is not new")
                self._fleet[name] = _new_type(name, existing, _resolved(row, fields))
            elif name not in known:
                hint = "; new = true adds a type" if owner == "vehicle" else ""
                raise InputError(f"there is no {owner} {name}; the {key} are {listed(ids)}{hint}")
            for change in _resolved(row, fields):
                self._set(*change, name)

    def _set(self, field: Field, is_factor: bool, value: Any, row: str | None) -> None:
        """Change a fact of one row, or of all."""
        is_bare = field.unit == "clock" and isinstance(value, int | float) and not is_factor
        if is_bare and self._instance.clock_times and 0 < value <= 24:
            raise InputError(
                f"the {field.label} {value:g} would be minutes after midnight; "
                'write a time in quotes, such as "06:30"'
            )
        instance, argument = self._instance, str(field.argument)
        if field.owner == "vehicle":
            for name in list(self._fleet) if row is None else [row]:
                old = getattr(self._fleet[name], field.name)
                if field.name == "speed" and old is None and instance.times is None:
                    old = self._arguments.get("speed", instance.speed)
                new = _new_value(field, is_factor, value, old)
                self._fleet[name] = replace(self._fleet[name], **{field.name: new})
            return
        if argument not in self._arguments:
            self._arguments[argument] = column(instance, field)
        values = self._arguments[argument]
        places: Sequence[int] = range(len(values))
        if row is not None:
            is_depot = field.owner == "depot"
            places = instance.depots_named[row] if is_depot else [instance.customer_index[row]]
        for place in places:
            values[place] = _new_value(field, is_factor, value, values[place])
        orders = self._arguments.get("orders", instance.orders)
        if orders is not None and argument in orders.values:
            lines, rows = orders.values[argument].copy(), np.isin(orders.customer, places)
            lines[rows] = _new_lines(field, is_factor, value, lines[rows])
            self._arguments["orders"] = orders.changed(**{argument: lines})

    def _set_problem(self, field: Field, is_factor: bool, value: Any) -> None:
        instance = self._instance
        if field.name == "speed" and instance.times is not None:
            raise InputError(f"the travel times do not come from a speed; use {_TRAVEL_TIME}")
        if field.name == "speed" and all(kind.speed for kind in instance.vehicle_types):
            raise InputError(
                f"each vehicle type has its own speed; use vehicle_speed or {_TRAVEL_TIME}"
            )
        if field.name == "new_site_cost" and not instance.n_new_sites:
            raise InputError("the problem has no new sites; give --new-site-cost")
        if field.name == "metric" and instance.distances is not None:
            raise InputError("the distances do not come from a metric, so it cannot change")
        new = _new_value(field, is_factor, value, getattr(instance, field.name))
        if field.unit == "count" and new is not None:
            lifted = field.default is None and new == (math.inf if "max" in field.name else 0)
            new = None if lifted else int(field.validated(new))
        self._arguments[field.name] = new

    def _slow_down(self, factor: float) -> None:
        speed = self._arguments.get("speed", self._instance.speed)
        if not 0 < factor < math.inf:
            raise InputError(f"{_TRAVEL_TIME} must be a number above zero")
        if not (speed or self._instance.has_times):
            raise InputError(f"{_TRAVEL_TIME} needs travel times, and the problem has none")
        if self._instance.times is not None:
            self._arguments["times"] = self._instance.times * factor
        elif speed is not None:
            self._arguments["speed"] = speed / factor
        for name, kind in self._fleet.items():
            self._fleet[name] = replace(kind, speed=kind.speed and kind.speed / factor)

    def _depots(self, field: Field, value: Any) -> tuple[str, ...]:
        verb = "open" if field.name == "must_open" else "close"
        return self._instance.chosen_depots(
            verb, _ids(verb, field, value), keep_sites=verb == "open"
        )

    def _open_and_close(self, chosen: dict[str, tuple[str, ...]]) -> None:
        """Add to the base case's open and closed depots. An empty list frees them."""
        instance = self._instance
        opened, closed = (chosen.get(name, ()) for name in ("must_open", "closed"))
        was_open, was_closed = (
            () if chosen.get(name) == () else getattr(instance, name)
            for name in ("must_open", "closed")
        )

        def wholly(name: str, depots: Iterable[str]) -> bool:
            return set(instance.chosen_depots("open", name)) <= set(depots)

        resized = {instance.site_of(name) for name in opened if name in instance.depot_index}
        kept = [n for n in was_open if not wholly(n, closed) and instance.site_of(n) not in resized]
        freed = instance.chosen_depots("open", [n for n in opened if wholly(n, was_closed)])
        self._arguments["must_open"] = [*kept, *opened]
        self._arguments["closed"] = [*(d for d in was_closed if d not in freed), *closed]


def _new_type(
    name: str, existing: Sequence[VehicleType], changes: Sequence[tuple[Field, bool, Any]]
) -> VehicleType:
    """Give a new type the costs, hours and limits of the existing types, where they all agree."""
    stated, shared = {field for field, is_factor, _ in changes if not is_factor}, {}
    for field in CHANGEABLE:
        if field.owner == "vehicle" and field.name not in ("capacity", "count", "depot"):
            values = {getattr(kind, field.name) for kind in existing}
            if len(values) == 1:
                shared[field.name] = values.pop()
            elif field not in stated:
                raise InputError(
                    f"the vehicle types differ in their {field.label}, "
                    f"so give the new type {name} its own {field.name}"
                )
    return VehicleType(name, **shared)


def _spellings(field: Field) -> list[str]:
    """Return a fact's keys, the plainest first: its flag, its name, and its owner and name."""
    flagged = [field.flag.name[2:].replace("-", "_"), field.keyword] if field.flag else []
    return [*flagged, field.name, f"{field.owner}_{field.name}", field.argument or field.name]


def _resolved(changes: Changes, fields: Sequence[Field]) -> list[tuple[Field, bool, Any]]:
    """Return each change as its fact, whether it is a factor, and its value."""
    found: dict[Field, tuple[Field, bool, Any]] = {}
    for key, value in changes.items():
        word = re.sub("[- ]", "_", key.strip().lower())
        name = word.removesuffix(_FACTOR)
        meant = [field for field in fields if name in _spellings(field)]
        meant = [f for f in meant if f.flag and f.keyword == name] or meant
        if len(meant) > 1:
            choices = " or ".join(f"{field.owner}_{word}" for field in meant)
            raise InputError(f"{key} could be {choices}; write one of those")
        if not meant:
            raise InputError(_unknown(key, word, fields))
        if name != word and (meant[0].lists_ids or meant[0].unit in ("clock", "name", "switch")):
            raise InputError(f"the {meant[0].label} cannot be multiplied ({key})")
        if meant[0] in found:
            raise InputError(f"the {meant[0].label} is changed twice")
        found[meant[0]] = meant[0], name != word, value
    return list(found.values())


def _unknown(key: str, word: str, fields: Sequence[Field]) -> str:
    spelt = [name for field in fields for name in _spellings(field)]
    others = [*_ROWS, _TRAVEL_TIME] if fields is CHANGEABLE else []
    if close := difflib.get_close_matches(
        word, [*spelt, *others, *(s + _FACTOR for s in spelt)], 1
    ):
        return f"{key} is no fact of the problem (did you mean {close[0]}?)"
    unique = (
        next(n for n in _spellings(f) if sum(n in _spellings(other) for other in fields) == 1)
        for f in fields
    )
    return f"{key} is no fact of the problem; there are {', '.join([*unique, *others])}"


def _new_value(field: Field, is_factor: bool, value: Any, old: Any) -> Any:
    """Return a fact's new value. With several loads, one number sets the first or scales all."""
    if field.lists_ids:
        return _ids(field.name, field, value) or None  # an empty list lifts the rule
    if field.unit == "switch":
        return value
    if field.unit == "name":
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise InputError(f"the {field.label} must be a name in quotes")
        return str(value) or None
    if is_factor and old is None:
        raise InputError(f"there is no {field.label} to multiply")
    what = field.label + " factor" * is_factor
    by_load = field.is_per_load and isinstance(value, list)
    news = [_number(what, one, field) for one in (value if by_load else [value])]
    olds = list(old) if isinstance(old, Sequence) else [old]
    if by_load and old is not None and len(news) != len(olds):
        raise InputError(
            f"the {what} needs {len(olds)} amounts, one for each load, not {len(news)}"
        )
    if is_factor:
        news = list(_scaled(olds, news if by_load else news * len(olds), field))
    news += olds[len(news) :]
    return news[0] if len(news) == 1 else tuple(news)


def _new_lines(field: Field, is_factor: bool, value: Any, old: Floats) -> Any:
    """Change the orders' values of a fact, as `_new_value` changes one. NaN is the customer's."""
    if field.lists_ids:
        return np.nan
    blank = np.full(old.shape[1:], 1.0 if is_factor else np.nan).tolist()
    new = np.array(_new_value(field, is_factor, value, blank))
    if not is_factor:
        return np.where(np.isnan(new), old, new)
    return np.where(np.isinf(old), old, np.nan_to_num(old, nan=np.nan, posinf=0) * new)


def _ids(key: str, field: Field, value: Any) -> list[str | int]:
    names = value if isinstance(value, list) else [value]
    if any(isinstance(name, bool) or not isinstance(name, str | int) for name in names):
        raise InputError(f'{key} takes {field.unit} by id, such as {key} = ["ID"]')
    return names


def _scaled(values: list[float], factors: list[float], field: Field) -> Iterable[float]:
    for value, factor in zip(values, factors, strict=True):
        # A customer that must be served stays so, even where skipping is made free.
        stays = value == math.inf and field.unit == "cost"
        product = value if stays else value * factor if value and factor else 0.0
        # 10 vehicles times 1.1 are 11, although the product is a little more.
        yield round(product, 9) if field.unit == "count" else product


def _number(what: str, value: Any, field: Field | None = None) -> float:
    is_clock = field is not None and field.unit == "clock"
    if is_clock and isinstance(value, str) and (clock := _CLOCK.fullmatch(value.strip())):
        return 60 * int(clock[1]) + int(clock[2]) + int(clock[3] or 0) / 60
    if isinstance(value, bool) or not isinstance(value, Real):
        expected = 'a time such as "06:30"' if is_clock else "a number, without quotes or a unit"
        raise InputError(f"the {what} is {value!r}; it must be {expected}")
    return amount(what, value, unlimited=True)
