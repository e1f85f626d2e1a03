"""Put sheets together into an instance, and say how they were understood."""

from itertools import compress
from pathlib import Path
from typing import Any

from lrp_aaa.formats.reading import Reading, ReadOptions, Unread
from lrp_aaa.formats.tables import summary
from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.naming import DECLARED, ENDS, STATES
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout.finding import find_layout
from lrp_aaa.formats.tables.layout.folding import require_kept_apart
from lrp_aaa.formats.tables.layout.orders import warn_of_days
from lrp_aaa.formats.tables.sheet import Sheet, text_of
from lrp_aaa.formats.tables.sources.opening import chosen_sheets
from lrp_aaa.formats.tables.values import fleet, unused
from lrp_aaa.formats.tables.values.amounts import amounts_of
from lrp_aaa.formats.tables.values.book import orders_of
from lrp_aaa.formats.tables.values.by_unit import Values
from lrp_aaa.formats.tables.values.geometry import (
    Geometry,
    address_column,
    lacks_positions,
    read_geometry,
    require_minutes,
)
from lrp_aaa.formats.tables.values.loads import Loads
from lrp_aaa.formats.tables.values.periods import Periods
from lrp_aaa.formats.tables.values.plants import find_plants, plants_of
from lrp_aaa.formats.tables.values.status import depot_statuses
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.network import NEW_SITE
from lrp_aaa.problem.facts.records import FLAGGED
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.limits import require_counts
from lrp_aaa.problem.words import listed


def read_tables(
    sheets: list[Sheet], name: str, options: ReadOptions, folder: Path = Path()
) -> Reading:
    """Read the instance that some of these sheets hold. `folder` is where their files are."""
    choices, sheets = Choices(options), list(sheets)
    layout = find_layout(
        sheets, chosen_sheets(options.tables, sheets, folder), choices, options.decimal
    )
    customers, orders, depots = layout.customers, layout.orders, layout.depots
    require_counts(len(customers.rows), len(depots.rows) or 1)
    if not (layout.is_placed or layout.distances or orders.header.amounts()):
        has_addresses = address_column(orders) is not None
        raise lacks_positions(orders) if has_addresses else orders.header.lacks("demand")
    if "new_site_cost" in options.facts:
        depots.new_sites = [NEW_SITE + customer for customer in customers.ids]
    sites = list(dict.fromkeys((orders, customers, depots)))
    for table in sites:
        _take_columns(table)
    vehicles, plants = fleet.find_vehicles(layout, options), find_plants(layout)
    loads = Loads(orders, depots, vehicles)
    require_kept_apart(orders)
    tables = [table for table in (*sites, vehicles, plants) if table and table.rows]
    for table in tables:
        unused.check_numbered_columns(table)
    periods = Periods(orders, loads.lead, options.days_per_year)
    first = amounts_of(loads)  # a fault in a demand is named before any other
    geometry = read_geometry(layout, choices, options)
    if vehicles and not layout.has_distances and layout.times:
        vehicles.columns.pop("speed", None)  # which says nothing of distances that are times
    values, n_loads = Values(tables, depots, loads, periods, geometry.unit), len(loads.all)
    columns = {table: values.of(table) for table in sites}
    arguments: dict[str, Any] = {"customer_ids": customers.ids, "depot_ids": depots.ids}
    arguments |= geometry.arguments
    if "size" in depots.columns:
        arguments["depot_sizes"] = list(map(text_of, depots.cells("size")))
    if plants:
        arguments["plants"] = plants_of(plants, customers, values)
    columns[orders] |= first if len(loads.all) == n_loads else amounts_of(loads)
    unused.check_depots(depots, layout.is_mixed)
    arguments |= (statuses := depot_statuses(depots))
    if vehicles:
        total = max(sum(row[0] for row in rows) for rows in first.values())
        total /= len(layout.book.days) if layout.book else 1
        types, lists = fleet.fleet_arguments(vehicles, layout, values, total, options.uses_roads)
        arguments |= types
        for (table, field), column in lists.items():
            columns[table][field] = column
    if layout.book:
        arguments["orders"] = orders_of(layout.book, columns[orders], columns[customers])
    else:
        warn_of_days(orders)
    arguments |= {str(f.argument): c for f, c in (columns[customers] | columns[depots]).items()}
    if choices.like_seconds and (geometry.unit or values.arguments["clock_times"]):
        raise choices.like_seconds[0]
    choices.require_all_used()
    if vehicles is None and options.vehicle_capacity is None:
        raise InputError(
            "the vehicle capacity is not in the data; give --vehicle-capacity, or a table of "
            "vehicles with --table vehicles=FILE"
        )
    arguments |= values.arguments | _flags_for_gaps(arguments, vehicles, options)
    units = {"distance": values.length, "cost": next(iter(values.currencies), "")}
    arguments["units"] = {kind: unit for kind, unit in units.items() if unit}
    instance = Instance(name=name, source_format="tables", load_names=loads.names, **arguments)
    if layout.times and geometry.has_bare_times:
        require_minutes(instance, layout.times, values.length)
    loads.warn_of_others()
    for table in tables:
        if vehicles and vehicles is not table and vehicles.sheet is table.sheet:
            table.explained.update(vehicles.header.row.filled)
        unused.warn_of_columns(table)
    warnings = [*layout.warnings, *(warning for table in tables for warning in table.warnings)]
    warnings += [*geometry.warnings, *periods.warnings()]
    warnings += _doubts(instance, values, geometry)
    notes = summary.summarise(instance, layout, vehicles, plants, geometry.notes, options)
    unread = [Unread(role, str(one), "", one.option(role)) for role, one in layout.unread.items()]
    unread += [one for table in sites for one in table.unread]
    warnings = list(dict.fromkeys(warnings))
    return Reading(instance, tuple(notes), tuple(warnings), tuple(unread), bool(statuses))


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


def _take_columns(table: Table) -> None:
    """Give the fields but the loads their columns, and report those that stay unread."""
    header, declared = table.header, DECLARED[table.header.role]
    single = [
        name for name, field in declared.items() if not field.is_per_load and name not in ENDS
    ]
    states = STATES if table.kind == "depot" else ()
    table.take(*(name for name in single if declared[name].textbook))
    table.take(*filter(header.reads, states))
    table.take(
        *(name for name in single if declared[name].unit == "minutes" and header.reads(name))
    )
    table.take_hours()
    table.take(*(name for name in single if name not in table.columns and header.reads(name)))
    free = set(table.unused()) - set(header.chosen("demand") or ())
    off = {
        c: name
        for name in ("window", *declared, *states)
        if not header.reads(name)
        for c in header.ranks(name)
    }
    for column in sorted(off.keys() & free):
        option = header.option(off[column], column)
        table.unread.append(Unread(off[column], str(table.sheet), header.title(column), option))
        table.explained.add(column)


def _doubts(instance: Instance, values: Values, geometry: Geometry) -> list[str]:
    """Warn of values that are likely not what was meant."""
    warnings = []
    if free := list(compress(instance.customer_ids, instance.skip_costs == 0)):
        warnings.append(
            f"skipping {listed(free, 5)} costs nothing, so a plan will; leave the skip cost empty "
            "for a customer who must be served"
        )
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
