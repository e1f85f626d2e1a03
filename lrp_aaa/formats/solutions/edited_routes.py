"""Read routes.csv or routes.xlsx back, after a planner and a spreadsheet have been at it."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from lrp_aaa.formats.solutions.routes import names_vehicles, route_rows, stated_vehicle
from lrp_aaa.formats.spreadsheet import csv_bytes
from lrp_aaa.formats.tables.dates import Days
from lrp_aaa.formats.tables.numbers import readings, unit_of
from lrp_aaa.formats.tables.sheet import UNCALCULATED, Cell, Row, Sheet, text_of, trimmed
from lrp_aaa.formats.tables.sources.cells import cell_of
from lrp_aaa.formats.tables.sources.opening import sheets_of
from lrp_aaa.formats.tables.vocabulary import phrase
from lrp_aaa.formats.xlsx import stored_text
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution
from lrp_aaa.problem.words import listed, quoted

_REQUIRED = ("route", "depot", "customer")
_OPTIONAL = ("stop", "vehicle", "trip", "day")
_OTHER_HEADERS = {"vehicle-type": "vehicle", "trip-number": "trip", "trip-no": "trip"}
_OTHER_HEADERS |= {"date": "day"}
# What Excel's plain "CSV" is saved in, outside western Europe and the Americas.
_CODE_PAGES = (874, 932, 936, 949, 950, 1250, 1251, *range(1253, 1258))


class _Stop(NamedTuple):
    row: Row
    route: str
    depot: Cell
    customer: Cell
    place: float | None
    vehicle: Cell
    trip: Cell
    day: Cell


def read_routes(data: bytes, file: str, instance: Instance) -> Solution:
    """Read the day, route, depot, trip, stop, customer and vehicle. The rest is worked out."""
    sheet, stops = _find_stops(sheet for sheet in sheets_of(data, file) if not sheet.hidden)
    keys = list(zip(_days(stops, instance, sheet), (stop.route for stop in stops), strict=True))
    by_route: dict[tuple[str | None, str], list[_Stop]] = defaultdict(list)
    for key, stop in zip(keys, stops, strict=True):
        by_route[key].append(stop)
    # Rows that were sorted by another column no longer keep each route together.
    shuffled = len(list(groupby(keys))) > len(by_route)
    depots = _Ids(instance.depot_ids, [stop.depot for stop in stops], sheet)
    customers = _Ids(instance.customer_ids, [stop.customer for stop in stops], sheet)
    vehicles = _Ids(tuple(instance.vehicle_index), [stop.vehicle for stop in stops], sheet)
    routes = []
    for (day, label), route in by_route.items():
        depot = _shared(route, "depot", "leaves from", sheet)
        if depot == "":
            raise sheet.error(f"route {label} has no depot", route[0].row)
        kind = _shared(route, "vehicle", "uses", sheet) if names_vehicles(instance) else ""
        trips = ([customers.named(s.customer) for s in t] for t in _trips(route, shuffled, sheet))
        vehicle = None if kind == "" else stated_vehicle(instance, vehicles.named(kind))
        routes.append(Route(depots.named(depot), (), vehicle, label, day=day).with_trips(trips))
    solution = Solution(tuple(routes))
    doubtful = depots.doubtful | customers.doubtful | vehicles.doubtful
    if doubtful and not _is_untouched(data, instance, solution):
        raise sheet.error(
            f"a spreadsheet may have made one id of {listed(sorted(doubtful))}; "
            "edit routes.xlsx or solution.json instead, and keep the ids as text"
        )
    return solution


def _days(stops: list[_Stop], instance: Instance, sheet: Sheet) -> list[str | None]:
    """Return each stop's day. A spreadsheet may have spelt the dates in its own way."""
    cells = [stop.day for stop in stops]
    if not instance.days:  # then a day is a remark, unless it is why a customer comes again
        visits = {(stop.customer, stop.day) for stop in stops if stop.day != ""}
        matters = len(visits) > len({customer for customer, _ in visits})
        return [text_of(cell) or None if matters else None for cell in cells]
    for stop in (stop for stop in stops if stop.day in ("", UNCALCULATED)):
        raise sheet.error(
            f"customer {text_of(stop.customer)} has no day; a plan by day needs one in each row, "
            "in a column 'day'",
            stop.row,
        )
    named = _own_days(list(dict.fromkeys(cells)), instance, sheet)
    return [named[cell] for cell in cells]


def _own_days(cells: list[Cell], instance: Instance, sheet: Sheet) -> dict[Cell, str]:
    """Return the day that each cell means, or else its text, which `check` will not know."""
    looks = {_as_read(day, sheet): day for day in instance.days}
    named = {cell: looks.get(text_of(cell), text_of(cell)) for cell in cells}
    others = [cell for cell in cells if named[cell] not in instance.day_index]
    # Day and month may be in doubt. A date past the 12th settles that, so both ways are tried.
    fitting = []
    for hint in ("13/01/1900", "01/13/1900") if others else ():
        days = Days([*instance.days, *others, hint])
        with suppress(InputError, KeyError):
            own = {days.place(day): day for day in instance.days}
            fitting.append({cell: own[days.place(cell)] for cell in others})
    return named | (fitting[0] if fitting and fitting[0] == fitting[-1] else {})


def _find_stops(sheets: Iterable[Sheet]) -> tuple[Sheet, list[_Stop]]:
    for sheet in sheets:
        for header in sheet.head:
            names = [phrase(text_of(cell)) for cell in header.cells]
            names = [_OTHER_HEADERS.get(name, name) for name in names]
            if set(_REQUIRED) <= set(names):
                columns = {
                    name: names.index(name) for name in _REQUIRED + _OPTIONAL if name in names
                }
                rows = (row for row in sheet.rows() if row.number > header.number)
                return sheet, [stop for row in rows if (stop := _stop(row, columns, sheet))]
    raise InputError(
        "unknown format; a solution is a solution.json, a VRPLIB or SMIO .sol file, or a table "
        "with the columns route, depot and customer"
    )


def _stop(row: Row, columns: dict[str, int], sheet: Sheet) -> _Stop | None:
    route, depot, customer = (row.cell(columns[name]) for name in _REQUIRED)
    place, vehicle, trip, day = (row.cell(columns[k]) if k in columns else "" for k in _OPTIONAL)
    if customer == "":  # a total, a remark, or a stop that was cleared
        return None
    if UNCALCULATED in (route, depot, customer, place, trip):
        raise sheet.error(f"it has {UNCALCULATED}", row)
    if route == "":
        raise sheet.error(
            f"customer {text_of(customer)} has no route; give it one, or delete the row", row
        )
    label = re.sub(r"^([0-9]+)[.,]00?$", r"\1", text_of(route))  # a column formatted as 1.00
    number = _number("stop", place, row, sheet)
    return _Stop(row, label, depot, customer, number, vehicle, trip, day)


def _number(what: str, cell: Cell, row: Row, sheet: Sheet) -> float | None:
    if cell != "" and not readings(cell):
        raise sheet.error(f"the {what} is {quoted(cell)}, not a number", row)
    return min(readings(cell).values(), default=None)


def _shared(route: list[_Stop], column: str, verb: str, sheet: Sheet) -> Cell:
    """Return a route's depot or vehicle, on which all of its rows that give one must agree."""
    named = [(stop.row, cell) for stop in route if (cell := getattr(stop, column)) != ""]
    for row, cell in named:
        first_row, first = named[0]
        if cell == UNCALCULATED:
            raise sheet.error(f"it has {UNCALCULATED}", row)
        spellings = text_of(cell), text_of(first)
        if len(set(map(str.casefold, spellings) if column == "vehicle" else spellings)) > 1:
            raise sheet.error(
                f"route {route[0].route} {verb} {text_of(cell)} here, but {verb} "
                f"{text_of(first)} in row {first_row.number}",
                row,
            )
    return named[0][1] if named else ""


def _trips(route: list[_Stop], shuffled: bool, sheet: Sheet) -> list[list[_Stop]]:
    """Split a route at its reloads. A row with no trip is on that of the stop before it."""
    if len({stop.trip for stop in route} - {""}) <= 1:
        return [_in_order(route, shuffled, sheet)]
    numbers = {stop.row.number: _number("trip", stop.trip, stop.row, sheet) for stop in route}
    places = [stop.place for stop in route if stop.place is not None]
    if len(set(places)) == len(places):  # otherwise each trip may count its stops from 1
        route = _in_order(route, shuffled, sheet)
    trips: dict[float, list[_Stop]] = defaultdict(list)
    numbered = [(stop, n) for stop in route if (n := numbers[stop.row.number]) is not None]
    is_sorted_anew = shuffled and len(set(places)) < len(places) == len(numbered) == len(route)
    for (_, before), (stop, number) in pairwise(numbered):
        if number < before and not is_sorted_anew:
            raise sheet.error(
                f"route {stop.route} has trip {number:g} after trip {before:g}; "
                "make the order of its stops agree with their trips",
                stop.row,
            )
    current = numbered[0][1]
    for stop in route:
        current = current if (own := numbers[stop.row.number]) is None else own
        trips[current].append(stop)
    return [_in_order(trips[number], shuffled, sheet) for number in sorted(trips)]


def _in_order(route: list[_Stop], shuffled: bool, sheet: Sheet) -> list[_Stop]:
    """Order some stops, unless either the rows or the stop numbers may be what was edited."""
    numbered = [stop for stop in route if stop.place is not None]
    by_number = sorted(numbered, key=lambda stop: stop.place or 0)
    if by_number == numbered:
        return route
    if shuffled and numbered == route:
        return by_number
    raise sheet.error(
        f"the rows of route {route[0].route} are not in the order of their stop numbers; sort them "
        "by route and stop, or clear the stop column to go by the rows",
        next(a.row for a, b in zip(numbered, by_number, strict=True) if a is not b),
    )


class _Ids:
    """Finds ids again that a spreadsheet saved in its own code page, or turned from 007 into 7."""

    def __init__(self, ids: tuple[str, ...], cells: list[Cell], sheet: Sheet) -> None:
        self._ids = set(ids)
        self._cells = set(cells)
        self._from_text = bool(sheet.delimiter)
        self._by_value: dict[float, list[str]] = defaultdict(list)
        self._by_look: dict[Cell, list[str]] = defaultdict(list)
        for name in ids:
            self._by_look[_as_read(name, sheet)].append(name)
            if (value := _value(name)) is not None:
                self._by_value[value].append(name)
        self.doubtful: set[str] = set()
        self.named = cache(self._named)

    def _named(self, cell: Cell) -> str:
        """Return the id that a cell means."""
        name, value = text_of(cell), _value(cell)
        if len(alike := self._by_look.get(name, [])) > 1:
            self.doubtful.update(alike)
        if value is None and len(alike) == 1:
            return alike[0]
        if value is None:
            return name if name in self._ids or not self._from_text else self._recoded(name)
        twins = self._by_value.get(value, [])
        kept_as_text = isinstance(cell, str) and (
            not self._from_text or name != text_of(value) or len(self._cells & set(twins)) > 1
        )
        if len(twins) > 1 and not kept_as_text:
            self.doubtful.update(twins)
        return twins[0] if name not in self._ids and len(twins) == 1 else name

    def _recoded(self, name: str) -> str:
        """Return the one id that has the same bytes in some code page, or else the name itself."""
        data = name.encode("cp1252", "replace")
        found = self._ids & {data.decode(f"cp{page}", "replace") for page in _CODE_PAGES}
        return found.pop() if len(found) == 1 and not name.isascii() else name


def _as_read(name: str, sheet: Sheet) -> Cell:
    """Return what has become of a name that we wrote into a cell of such a sheet."""
    return trimmed(re.sub("\r\n?", "\n", name)) if sheet.delimiter else cell_of(stored_text(name))


def _value(cell: Cell) -> float | None:
    return None if unit_of(cell) else next(iter(readings(cell).values()), None)


def _is_untouched(data: bytes, instance: Instance, solution: Solution) -> bool:
    verdict = check(instance, solution)
    return verdict.feasible and data == csv_bytes(route_rows(instance, verdict))
