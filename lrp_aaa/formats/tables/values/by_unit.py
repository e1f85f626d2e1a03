"""Read each declared field's column by what the field measures, in the problem's units."""

import math
from typing import Any

from lrp_aaa.formats.tables import units
from lrp_aaa.formats.tables.columns.naming import DECLARED
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.numbers import unit_of
from lrp_aaa.formats.tables.units import METRES, converted
from lrp_aaa.formats.tables.values import hours
from lrp_aaa.formats.tables.values.access import depot_names, ids_at
from lrp_aaa.formats.tables.values.loads import Loads
from lrp_aaa.formats.tables.values.periods import Periods, require_fitting_period
from lrp_aaa.formats.tables.vocabulary import LOAD_UNITS, words
from lrp_aaa.problem.facts.fields import Field

_COUNTED_LOAD = {"capacity": "capacity_load", "handling_cost": "handling_load"}
_COUNTED_LOAD["rate"] = "handling_load"


class Values:
    """Reads the columns of one problem's tables, and gathers what they say of the whole.

    Attributes:
        length: The unit of the distances. If they state none, the first column that does decides.
        arguments: Further arguments of `Instance`.
    """

    def __init__(
        self, tables: list[Table], depots: Table, loads: Loads, periods: Periods, length: str
    ) -> None:
        self.loads, self.periods, self.depots = loads, periods, depots
        self.length = length
        self.currencies: dict[str, None] = {}
        self._clock = hours.Clock(tables)
        self.arguments: dict[str, Any] = {"clock_times": self._clock.is_used}
        self._length_is_known = bool(length)

    def of(self, table: Table) -> dict[Field, list[Any]]:
        """Return the values of each field that has a column, but for those that `Loads` reads."""
        return self._clock.of(table) | {
            field: self._sum(table, field)
            for name, field in DECLARED[table.header.role].items()
            if name in table.columns and field.unit not in ("clock", "vehicles")
            if name != "capacity" or field.owner == "depot"
            if not (field.is_per_load and field.owner == "customer")
        }

    def _sum(self, table: Table, field: Field) -> list[Any]:
        """Add up a field's columns, each in its own unit."""
        parts = table.parts(field.name)
        if len(parts) == 1:
            return self._read(table, field)
        self.periods.require_alike(parts, field.name)
        if (
            field.name in _COUNTED_LOAD
            and len({self.loads.named_by(p, field.name) for p in parts}) > 1
        ):
            raise table.error(field.name, f"the parts of the {field.label} are for different loads")
        columns = [self._read(part, field) for part in parts]
        return [float(f"{sum(row):.14g}") for row in zip(*columns, strict=True)]

    def _read(self, table: Table, field: Field) -> list[Any]:
        require_fitting_period(table, name := field.name)
        match field.unit:
            case "minutes":
                return hours.read_durations(table, name)
            case "depots":
                names, ids = depot_names(self.depots)
                return [ids_at(rows, ids) for rows in names.several(table, name)]
            case "name" if name == "depot":
                names, ids = depot_names(self.depots)
                return [None if at is None else ids[at] for at in names.one(table, name)]
            case "load" if field.is_per_load:
                place, amounts = self.loads.named_by(table, name), self._of_load(table, name)
                rest = [field.default] * (len(self.loads.all) - 1)
                return [(*rest[:place], amount, *rest[place:]) for amount in amounts]
            case "load":
                return self.periods.capacities(table, name, self._of_load(table, name))
            case "cost":
                return self._costs(table, name)
        factor = self._factor(table, field)
        return [None if math.isnan(n) else converted(n, factor) for n in table.numbers(name)]

    def _factor(self, table: Table, field: Field) -> float:
        if field.unit == "emission":
            name = table.unit(field.name)
            grams = units.measure_of(name).factor(units.Measure("weight", "g", ""))
            return grams / self._length_factor(table, field.name) / units.priced_amount(name)
        if field.unit != "speed":
            return self._length_factor(table, field.name) if field.unit == "distance" else 1.0
        said = words(table.unit(field.name))
        joined = "mi" if "mph" in said else "km" if {"kmh", "kph"} & set(said) else ""
        per_hour = 60 / units.MINUTES[units.time_unit(table.unit(field.name)) or "h"]
        return per_hour * self._length_factor(table, field.name, joined)

    def rates(self, plants: Table) -> list[float]:
        """Return each plant's cost for a unit of the load that is handled, and of distance."""
        self._note_currency(plants, "rate")
        place = self.arguments.get("handling_load")
        costs = self._of_load(plants, "rate", per=True)
        if place not in (None, self.arguments["handling_load"]):
            raise plants.error("rate", "its cost must be for the same load as the handling cost")
        factor = 1 / self._length_factor(plants, "rate") / units.priced_amount(plants.unit("rate"))
        return [converted(cost, factor) for cost in costs]

    def _note_currency(self, table: Table, name: str) -> None:
        stated = (table.unit(name), *map(unit_of, table.distinct(name)))
        if currency := next(filter(None, map(units.currency_of, stated)), ""):
            self.currencies[currency] = None

    def _costs(self, table: Table, name: str) -> list[float]:
        self._note_currency(table, name)
        if name == "handling_cost":
            costs = self._of_load(table, name, per=True)
            return [converted(cost, 1 / units.priced_amount(table.unit(name))) for cost in costs]
        if name in ("distance_cost", "hour_cost") and (
            load := LOAD_UNITS.intersection(words(table.unit(name))) - {"units", "unidades"}
        ):
            raise table.error(
                name,
                f"{table.title(name)} is a rate for each {min(load)} too, but a vehicle costs the "
                f"same whatever it carries; convert it, or go without with "
                f"{table.header.option(name)}",
            )
        if name == "distance_cost":
            factor = 1 / self._length_factor(table, name) / units.priced_amount(table.unit(name))
        elif name == "hour_cost":
            factor = 60 / units.MINUTES[units.time_unit(table.unit(name)) or "h"]
        else:
            return self.periods.costs(table, name, table.numbers(name))
        return [converted(value, factor) for value in table.numbers(name)]

    def _of_load(self, table: Table, name: str, *, per: bool = False) -> list[float]:
        place = self.loads.named_by(table, name)
        if name in _COUNTED_LOAD:
            self.arguments[_COUNTED_LOAD[name]] = place
        load = self.loads.all[place]
        if self.loads.vehicles or per:
            return self.loads.in_unit_of(load, table, name, per=per)
        # Nothing says which of two units --vehicle-capacity is in.
        self.loads.require_same_unit(load, table, name)
        return table.numbers(name)

    def _length_factor(self, table: Table, name: str, unit: str = "") -> float:
        """Return how many of the problem's units of distance make one of a column's."""
        stated = (table.unit(name), *map(unit_of, table.cells(name)))
        unit = unit or next(filter(None, map(units.length_unit, stated)), "")
        self.length = self.length or unit
        if not unit or unit == self.length:
            return 1.0
        if not self._length_is_known:
            raise table.error(
                name,
                f"{table.title(name)} is in {unit} and another column in {self.length}, while the "
                "distances have no unit; put theirs in a header, as in 'x (km)' or 'distance (km)'",
            )
        table.notes.append(f"{table.title(name)} is converted to {self.length}")
        return METRES[unit] / METRES[self.length]
