"""Read each declared field's column by what the field measures, in the problem's units."""

from typing import Any

from lrp_aaa.formats.tables import units
from lrp_aaa.formats.tables.columns.naming import DECLARED
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.numbers import unit_of
from lrp_aaa.formats.tables.sheet import text_of
from lrp_aaa.formats.tables.units import METRES, converted
from lrp_aaa.formats.tables.values import hours
from lrp_aaa.formats.tables.values.fleet import home_depots
from lrp_aaa.formats.tables.values.loads import Loads
from lrp_aaa.formats.tables.values.periods import Periods, require_fitting_period
from lrp_aaa.formats.tables.vocabulary import words
from lrp_aaa.problem.facts.fields import Field

_COUNTED_LOAD = {"capacity": "capacity_load", "handling_cost": "handling_load"}


class Values:
    """Reads the columns of one problem's tables, and gathers what they say of the whole.

    Attributes:
        length: The unit of the distances. If they state none, the first column that does decides.
        arguments: Further arguments of `Instance`.
    """

    def __init__(self, loads: Loads, periods: Periods, depots: Table, length: str) -> None:
        self.loads, self.periods, self.depots = loads, periods, depots
        self.length = length
        self.currencies: dict[str, None] = {}
        self.arguments: dict[str, Any] = {}
        self._length_is_known = bool(length)
        self._windows: list[hours.Windows] = []

    def of(self, table: Table) -> dict[Field, list[Any]]:
        """Return the values of each field that has a column, but for the loads."""
        declared = DECLARED[table.header.role]
        found = {
            field: self._read(table, field)
            for name, field in declared.items()
            if name in table.columns and name not in hours.ENDS
            if field.unit != "load" or field.owner == "depot"
        }
        if table.columns.keys() & {"window", *hours.ENDS}:
            self._windows.append(windows := hours.read_windows(table))
            hours.require_one_day(self._windows, table)
            self.arguments["clock_times"] = any(one.on_clock for one in self._windows)
            found |= {declared[end]: getattr(windows, end) for end in hours.ENDS}
        return found

    def speed(self, table: Table) -> float | None:
        """Return the vehicles' speed, if they all have the same."""
        if len(speeds := set(table.numbers("speed"))) > 1:
            del table.columns["speed"]
            return None
        said = words(table.name("speed"))
        joined = "mi" if "mph" in said else "km" if {"kmh", "kph"} & set(said) else ""
        per_hour = 60 / units.MINUTES[units.time_unit(table.name("speed")) or "h"]
        return converted(speeds.pop(), per_hour * self._length_factor(table, "speed", joined))

    def _read(self, table: Table, field: Field) -> list[Any]:
        require_fitting_period(table, field.name)
        match field.unit:
            case "minutes" | "clock":
                return hours.read_durations(table, field.name)
            case "name":
                is_home = field.name == "depot"
                return (
                    home_depots(table, self.depots) if is_home else table.parse(field.name, text_of)
                )
            case "distance":
                factor = self._length_factor(table, field.name)
                return [converted(value, factor) for value in table.numbers(field.name)]
            case "load":
                return self.periods.capacities(table, field.name, self._of_load(table, field.name))
            case "cost":
                return self._costs(table, field.name)
        return table.numbers(field.name)

    def _costs(self, table: Table, name: str) -> list[float]:
        stated = (table.name(name), *map(unit_of, table.cells(name)))
        if currency := next(filter(None, map(units.currency_of, stated)), ""):
            self.currencies[currency] = None
        if name == "handling_cost":
            costs = self._of_load(table, name, per=True)
            return [converted(cost, 1 / units.priced_amount(table.name(name))) for cost in costs]
        if name == "distance_cost":
            factor = 1 / self._length_factor(table, name) / units.priced_amount(table.name(name))
        elif name == "hour_cost":
            factor = 60 / units.MINUTES[units.time_unit(table.name(name)) or "h"]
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
        stated = (table.name(name), *map(unit_of, table.cells(name)))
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
