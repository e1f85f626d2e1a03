"""Put sheets together into an instance, and say how they were understood."""

from pathlib import Path
from typing import Any

from lrp_aaa.formats.reading import Reading, ReadOptions, Unread
from lrp_aaa.formats.tables import summary
from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.naming import DECLARED, ENDS
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout.finding import Layout, find_layout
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
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.records import FLAGGED
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.limits import require_counts
from lrp_aaa.problem.words import listed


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
    if not (layout.is_placed or layout.distances or customers.header.amounts()):
        raise _lacks_both(customers)
    for table in (customers, depots):
        _take_columns(table)
    vehicles = _vehicles(layout, options)
    loads = Loads(customers, depots, vehicles)
    tables = [table for table in (customers, depots, vehicles) if table]
    for table in tables:
        unused.check_numbered_columns(table)
    periods = Periods(customers, loads.lead, options.days_per_year)
    first = loads.amounts()  # a fault in a demand is named before any other
    geometry = read_geometry(layout, choices, options)
    if vehicles and not layout.has_distances and layout.times:
        vehicles.columns.pop("speed", None)  # which says nothing of distances that are times
    values = Values(tables, loads, periods, geometry.unit)
    columns = values.of(customers) | values.of(depots)
    columns |= loads.amounts()
    arguments = {str(field.argument): column for field, column in columns.items()}
    arguments |= {"customer_ids": customers.ids, "depot_ids": depots.ids} | geometry.arguments
    unused.check_depots(depots, layout.is_mixed)
    if vehicles is None or vehicles.sheet is not depots.sheet:
        unused.check_depots_vehicles(depots)
    if vehicles:
        total = max(sum(row[0] for row in rows) for rows in first.values())
        is_timed = layout.times is not None or options.uses_roads
        arguments |= _fleet_arguments(values, tables, total, is_timed)
    choices.require_all_used()
    if vehicles is None and options.vehicle_capacity is None:
        raise InputError(
            "the vehicle capacity is not in the data; give --vehicle-capacity, or a table of "
            "vehicles with --table vehicles=FILE"
        )
    arguments |= values.arguments | _flags_for_gaps(arguments, vehicles, options)
    instance = _instance(name, values, arguments)
    _warn_of_unused(tables, loads, instance)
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
        return field.unit in ("depots", "factor") or arguments.get(str(field.argument)) is not None

    flagged = ((FLAGGED[name], value) for name, value in options.facts.items())
    return {str(field.argument): value for field, value in flagged if not is_stated(field)}


def _lacks_both(customers: Table) -> Exception:
    if address_column(customers) is None:
        return customers.header.lacks("demand")
    return lacks_positions(customers)


def _take_columns(table: Table) -> None:
    """Give the fields but the loads their columns, and report those that stay unread."""
    header, declared = table.header, DECLARED[table.header.role]
    single = [
        name for name, field in declared.items() if not field.is_per_load and name not in ENDS
    ]
    table.take(*(name for name in single if declared[name].textbook))
    table.take(
        *(name for name in single if declared[name].unit == "minutes" and header.reads(name))
    )
    table.take_hours()
    table.take(*(name for name in single if name not in table.columns and header.reads(name)))
    free = set(table.unused()) - set(header.chosen("demand") or ())
    off = {
        c: name
        for name in ("window", *declared)
        if not header.reads(name)
        for c in header.ranks(name)
    }
    for column in sorted(off.keys() & free):
        option = header.option(off[column], column)
        table.unread.append(Unread(off[column], str(table.sheet), header.title(column), option))
        table.explained.add(column)


def _vehicles(layout: Layout, options: ReadOptions) -> Table | None:
    if "vehicles" in options.unread:
        for field, table in _lists_of_vehicles(layout.customers, layout.depots).items():
            raise table.error(field.name, f"{table.title(field.name)} needs a table of vehicles")
        return None
    if layout.vehicles:
        header = layout.vehicle_header(layout.vehicles)
        return fleet.vehicle_table(header, layout.depots, options.decimal)
    return fleet.vehicles_among(layout.depots) or fleet.vehicles_among(layout.customers)


def _lists_of_vehicles(*tables: Table) -> dict[Field, Table]:
    return {
        field: table
        for table in tables
        for name, field in DECLARED[table.header.role].items()
        if field.unit == "vehicles" and name in table.columns
    }


def _fleet_arguments(
    values: Values, tables: list[Table], total: float, is_timed: bool
) -> dict[str, Any]:
    """Return the vehicle types. `is_timed` says that travel times are given, and not worked out."""
    customers, depots, table = tables
    columns = {field.name: column for field, column in values.of(table).items()}
    columns["capacity"] = values.loads.capacities(table)
    if table.sheet is depots.sheet and table.ids == depots.ids and len(table.rows) > 1:
        columns["depot"] = table.ids  # each depot has its own vehicles
    is_common = len(set(columns.get("speed", ()))) == 1 and not is_timed
    speed = columns.pop("speed")[0] if is_common else None  # which is then the problem's
    lists = _lists_of_vehicles(customers, depots)
    return fleet.fleet_arguments(table, columns, total, lists) | {"speed": speed}


def _warn_of_unused(tables: list[Table], loads: Loads, instance: Instance) -> None:
    loads.warn_of_others()
    for table in tables:
        unused.check_doubtful(table)
        if table.header.role == "vehicles":
            unused.check_vehicles(table)
            unused.check_trips(table)
        elif "window" not in table.header.choices.unread:
            unused.check_hours(table)
            unused.check_later_defaults(table, instance.has_times)
    if free := [
        c for c, cost in zip(instance.customer_ids, instance.skip_costs, strict=True) if not cost
    ]:
        tables[0].warnings.append(
            f"skipping {listed(free, 5)} costs nothing, so a plan will; leave the skip cost empty "
            "for a customer who must be served"
        )


def _unit_warnings(instance: Instance, values: Values, geometry: Geometry) -> list[str]:
    warnings = []
    if len(values.currencies) > 1:
        warnings.append(f"costs in {' and '.join(values.currencies)} are added up as they are")
    speed = min(kind.speed or instance.speed or 0 for kind in instance.vehicle_types)
    if geometry.unit == "m" and instance.times is None and 0 < speed < 1000:
        warnings.append(f"the distances are in metres, so the speed is {speed:g} metres an hour")
    lengths = instance.distances if instance.distances is not None else instance.positions
    is_guessed = values.length in ("km", "mi") and not geometry.unit
    if is_guessed and lengths is not None and lengths[lengths < float("inf")].max() > 20_000:
        warnings.append(
            f"the distances look like metres, but are taken as {values.length}; if they are "
            "metres, say so in a header, as in 'x (m)' or 'distance (m)'"
        )
    return warnings
