"""Put sheets together into an instance, and say how they were understood."""

from pathlib import Path
from typing import Any

from lrp_aaa.formats.reading import Reading, ReadOptions, Unread
from lrp_aaa.formats.tables import summary
from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.naming import DECLARED
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout.finding import Layout, find_layout
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Sheet
from lrp_aaa.formats.tables.sources.opening import chosen_sheets
from lrp_aaa.formats.tables.values import fleet, unused
from lrp_aaa.formats.tables.values.by_unit import Values
from lrp_aaa.formats.tables.values.geometry import (
    Geometry,
    address_column,
    lacks_positions,
    read_geometry,
)
from lrp_aaa.formats.tables.values.loads import Loads
from lrp_aaa.formats.tables.values.periods import Periods
from lrp_aaa.formats.tables.vocabulary import YES_OR_NO, phrase
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.records import FLAGGED
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.limits import require_counts


def read_tables(
    sheets: list[Sheet], name: str, options: ReadOptions, folder: Path = Path()
) -> Reading:
    """Read the instance that some of these sheets hold. `folder` is where their files are."""
    choices, sheets = Choices(options.columns, options.unread), list(sheets)
    layout = find_layout(
        sheets, chosen_sheets(options.tables, sheets, folder), choices, options.decimal
    )
    customers, depots = layout.customers, layout.depots
    require_counts(len(customers.rows), len(depots.rows))
    if not (layout.is_placed or layout.distances or customers.header.loads()):
        raise _lacks_both(customers)
    for table in (customers, depots):
        _take_columns(table)
    vehicles = _vehicles(layout, options)
    loads = Loads(customers, depots, vehicles)
    tables = [table for table in (customers, depots, vehicles) if table]
    for table in tables:
        unused.check_numbered_columns(table)
    periods = Periods(customers, options.days_per_year)
    demands = loads.demands()  # a fault in a demand is named before any other
    geometry = read_geometry(layout, choices, options)
    values = Values(loads, periods, depots, geometry.unit)
    arguments = _site_arguments(values, customers, depots) | geometry.arguments
    arguments["demands"] = loads.demands() if len(loads.all) > len(demands[0]) else demands
    unused.check_depots(depots, layout.is_mixed)
    if vehicles is None or vehicles.sheet is not depots.sheet:
        unused.check_depots_vehicles(depots)
    if vehicles:
        _warn_of_needless_speed(vehicles, arguments.get("times") is not None, options)
        arguments |= _fleet_arguments(values, vehicles, depots, sum(row[0] for row in demands))
    choices.require_all_used()
    if vehicles is None and options.vehicle_capacity is None:
        raise InputError(
            "the vehicle capacity is not in the data; give --vehicle-capacity, or a table of "
            "vehicles with --table vehicles=FILE"
        )
    arguments |= values.arguments | _flags_for_gaps(arguments, vehicles, options)
    instance = _instance(name, values, arguments)
    has_times = instance.speed is not None or instance.times is not None
    _warn_of_unused(tables, loads, has_times)
    warnings = [*layout.warnings, *(warning for table in tables for warning in table.warnings)]
    warnings += [*geometry.warnings, *periods.warnings()]
    warnings += _unit_warnings(instance, values, geometry)
    notes = summary.summarise(instance, layout, vehicles, geometry.notes, options)
    unread = [Unread(role, str(one), "", one.option(role)) for role, one in layout.unread.items()]
    unread += [*customers.unread, *depots.unread]
    return Reading(instance, tuple(notes), tuple(dict.fromkeys(warnings)), tuple(unread))


def _instance(name: str, values: Values, arguments: dict[str, Any]) -> Instance:
    units = {"distance": values.length, "cost": next(iter(values.currencies), "")}
    return Instance(
        name=name,
        source_format="tables",
        load_names=values.loads.names,
        units={kind: unit for kind, unit in units.items() if unit},
        **arguments,
    )


def _flags_for_gaps(
    arguments: dict[str, Any], vehicles: Table | None, options: ReadOptions
) -> dict[str, Any]:
    """Return the flags that the tables say nothing of. The others apply later, with a note."""

    def is_stated(field: Field) -> bool:
        if field.owner == "vehicle":
            return vehicles is not None and field.name in vehicles.columns
        if field.name == "metric":
            return bool(arguments.get("metric") == "great_circle")
        return field.unit == "depots" or arguments.get(str(field.argument)) is not None

    flagged = ((FLAGGED[name], value) for name, value in options.facts.items())
    return {str(field.argument): value for field, value in flagged if not is_stated(field)}


def _warn_of_needless_speed(vehicles: Table, has_times: bool, options: ReadOptions) -> None:
    if "speed" in vehicles.columns and (has_times or options.uses_roads):
        source = "the roads give" if options.uses_roads else "the input lists"
        vehicles.warnings.append(
            f"{vehicles.title('speed')} in {vehicles.sheet} is not used, "
            f"since {source} the travel times"
        )


def _lacks_both(customers: Table) -> Exception:
    if address_column(customers) is None:
        return customers.header.lacks("demand")
    return lacks_positions(customers)


def _take_columns(table: Table) -> None:
    """Give the fields but the demands their columns, and report those that stay unread."""
    header, declared = table.header, DECLARED[table.header.role]
    table.take(*(name for name, field in declared.items() if field.textbook and name != "demand"))
    later = ["window", *(name for name, field in declared.items() if not field.textbook)]
    table.take(*filter(header.reads, later))
    for end in ("earliest", "latest"):
        is_guessed = end in table.columns and not header.is_chosen(end)
        if is_guessed and ("window" in table.columns or _is_switch(table, end)):
            del table.columns[end]
    if "window" in table.columns and table.columns.keys() & {"earliest", "latest"}:
        del table.columns["window"]
    free = set(table.unused())
    off = {c: name for name in later if not header.reads(name) for c in header.ranks(name)}
    table.unread += [
        Unread(name, str(table.sheet), header.title(column), header.option(name, column))
        for column, name in sorted(off.items())
        if column in free
    ]


def _is_switch(table: Table, field: str) -> bool:
    """Say whether a column such as "open" holds yes and no, and not times."""
    cells = set(table.cells(field)) - {""}
    return all(
        set(readings(cell).values()) <= {0, 1} if readings(cell) else phrase(str(cell)) in YES_OR_NO
        for cell in cells
    ) and any(not readings(cell) or 1 in readings(cell).values() for cell in cells)


def _vehicles(layout: Layout, options: ReadOptions) -> Table | None:
    if "vehicles" in options.unread:
        return None
    if layout.vehicles:
        header = layout.vehicle_header(layout.vehicles)
        return fleet.vehicle_table(header, layout.depots, options.decimal)
    return fleet.vehicles_among(layout.depots) or fleet.vehicles_among(layout.customers)


def _site_arguments(values: Values, customers: Table, depots: Table) -> dict[str, Any]:
    columns = values.of(customers) | values.of(depots)
    return {str(field.argument): column for field, column in columns.items()} | {
        "customer_ids": customers.ids,
        "depot_ids": depots.ids,
    }


def _fleet_arguments(values: Values, table: Table, depots: Table, demand: float) -> dict[str, Any]:
    columns = {field.name: column for field, column in values.of(table).items()}
    columns["capacity"] = values.loads.capacities(table)
    if (
        table.sheet is depots.sheet and table.ids == depots.ids and len(table.rows) > 1
    ):  # each depot has its own vehicles
        columns |= {"depot": table.ids}
    speed = values.speed(table) if "speed" in table.columns else None
    return {"vehicle_types": fleet.vehicle_types(table, columns, demand), "speed": speed}


def _warn_of_unused(tables: list[Table], loads: Loads, has_times: bool) -> None:
    loads.warn_of_others()
    for table in tables:
        if table.header.role == "vehicles":
            unused.check_vehicles(table)
        elif "window" not in table.header.choices.unread:
            unused.check_hours(table)
            unused.check_later_defaults(table, has_times)


def _unit_warnings(instance: Instance, values: Values, geometry: Geometry) -> list[str]:
    warnings = []
    if len(values.currencies) > 1:
        warnings.append(f"costs in {' and '.join(values.currencies)} are added up as they are")
    if geometry.unit == "m" and instance.times is None and 0 < (instance.speed or 0) < 1000:
        warnings.append(
            f"the distances are in metres, so the speed is {instance.speed:g} metres an hour"
        )
    lengths = instance.distances if instance.distances is not None else instance.positions
    is_guessed = values.length in ("km", "mi") and not geometry.unit
    if is_guessed and lengths is not None and lengths[lengths < float("inf")].max() > 20_000:
        warnings.append(
            f"the distances look like metres, but are taken as {values.length}; if they are "
            "metres, say so in a header, as in 'x (m)' or 'distance (m)'"
        )
    return warnings
