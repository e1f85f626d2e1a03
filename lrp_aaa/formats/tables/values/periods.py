"""Bring costs by the year, the month or the week to the day that the routes are driven on."""

from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout.names import field_by_name
from lrp_aaa.formats.tables.units import PER_YEAR, converted, period_of
from lrp_aaa.problem.errors import InputError

_BRINGS_TO_A_DAY = "--days-per-year N, the days on which you deliver, brings it to a day"
# What these count, and the periods that their headers may name: a route is a day's work.
_NOT_PERIODIC = {
    "hour_cost": ("for each hour", ()),
    "distance_cost": ("for each unit of distance", ()),
    "max_duration": ("for one route", ("day",)),
    "investment": ("once", ()),
    "max_distance": ("for one route", ("day",)),
}


class Periods:
    """The period of the demand, and `--days-per-year`."""

    def __init__(self, customers: Table, load: str, days_per_year: float | None) -> None:
        if days_per_year is not None and not 0 < days_per_year <= 366:
            raise InputError(
                f"--days-per-year must be above 0 and at most 366, not {days_per_year:g}"
            )
        self.days = days_per_year
        self.demand = _period(customers, load) or "day" * (customers.kind == "order")
        self._applied = False

    def costs(self, table: Table, field: str, values: list[float]) -> list[float]:
        """Return a column of costs for the period of the demand, or refuse it."""
        period = _period(table, field)
        if period in PER_YEAR and self.days:
            return self._daily(table, field, values, self.days)
        cause = f"{table.title(field)} is per {period}"
        advice = _BRINGS_TO_A_DAY
        if period and self.demand and period != self.demand:
            advice = advice if self.demand == "day" else "bring both to the same period"
            raise table.error(field, f"{cause}, but the demand is per {self.demand}; {advice}")
        if period in PER_YEAR and not self.demand:
            table.warnings.append(f"{cause}, and is set against one round of deliveries; {advice}")
        return values

    def require_alike(self, parts: list[Table], field: str) -> None:
        """Refuse to add up costs for different periods, unless they are brought to a day."""
        periods = {period: part for part in parts if (period := _period(part, field))}
        if len(periods) > 1 and not self.days:
            said = (f"{part.title(field)} is per {period}" for period, part in periods.items())
            raise parts[0].error(field, f"{' and '.join(said)}; {_BRINGS_TO_A_DAY}")
        for part in [part for part in parts if periods and not _period(part, field)][:1]:
            part.warnings.append(
                f"{part.title(field)} names no period, and is added as it is; if it is per "
                f"{min(periods)} too, give "
                f"{part.header.unit_option(part.columns[field], f'per {min(periods)}')}"
            )

    def capacities(self, table: Table, field: str, values: list[float]) -> list[float]:
        """Return a column of capacities for the period of the demand, or refuse it."""
        period = _period(table, field)
        if period in PER_YEAR and self.days and self.demand in ("day", ""):
            return self._daily(table, field, values, self.days)
        if period and self.demand and period != self.demand and not table.header.is_chosen(field):
            convert = "give --days-per-year N" if self.demand == "day" else "convert one"
            raise table.error(
                field,
                f"the demand is per {self.demand} and the capacity per {period}; {convert}, "
                f"or take them as they are with {table.option(field)}",
            )
        if period in PER_YEAR and not self.demand:
            table.warnings.append(
                f"{table.title(field)} is per {period}, and the demand is taken to be so too; "
                f"if it is a day's, {_BRINGS_TO_A_DAY}"
            )
        return values

    def warnings(self) -> list[str]:
        """Warn of a `--days-per-year` that did nothing, or that the demand does not agree with."""
        if self.days and not self._applied:
            return [
                "--days-per-year changes nothing, since no cost's header names a year, a month or "
                "a week, as 'opening cost per year' does"
            ]
        if self.days and self.demand in PER_YEAR:
            return [f"the costs are now per day, but the demand is still per {self.demand}"]
        return []

    def _daily(self, table: Table, field: str, values: list[float], days: float) -> list[float]:
        self._applied = True
        times = PER_YEAR[_period(table, field)]
        multiplied = f"multiplied by {times} and " * (times > 1)
        table.notes.append(f"{table.title(field)} is {multiplied}divided by {days:g} days")
        return [converted(value, times / days) for value in values]


def require_fitting_period(table: Table, field: str) -> None:
    """Refuse a column such as "wage per day" or "max km per year", unless it was chosen."""
    if field in _NOT_PERIODIC and not table.header.is_chosen(field):
        meaning, fitting = _NOT_PERIODIC[field]
        if (period := period_of(table.unit(field))) and period not in fitting:
            raise table.error(
                field,
                f"{table.title(field)} is per {period}, but would count {meaning}; convert it, "
                f"or take it as it is with {table.option(field)}",
            )


def _period(table: Table, field: str) -> str:
    """Return the period in a column's header, else in a name such as annual_costs.csv."""
    name = table.joined.get(table.columns[field], (table.sheet,))[0].name
    return period_of(table.unit(field)) or (period_of(name) if field_by_name(name) == field else "")
