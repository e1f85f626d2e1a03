"""Vehicle types, from a table with a row for each type or for each vehicle."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import compress, pairwise
from typing import Any

from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.formats.tables.columns.body import site_rows
from lrp_aaa.formats.tables.columns.choices import ONE_EACH, columns_named
from lrp_aaa.formats.tables.columns.header import Header, find_header, unknown_header
from lrp_aaa.formats.tables.columns.naming import DECLARED, ENDS, rank
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout.finding import Layout
from lrp_aaa.formats.tables.layout.selection import keep_wanted
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Cell, Row, text_of
from lrp_aaa.formats.tables.values.access import Names, ids_at
from lrp_aaa.formats.tables.values.by_unit import Values
from lrp_aaa.formats.tables.values.status import rows_that_are
from lrp_aaa.formats.tables.vocabulary import MAXIMUM, VEHICLE, word_set, words
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.words import listed

EACH_IS_ONE = "each row is one vehicle, and equal rows are one type"
_PLATE = word_set("plate registration reg placa matricula patente immatriculation")
_NUMBER = word_set("no number num n numero")
_MODEL = word_set("model modelo modele")
_FIELDS = tuple(n for n in DECLARED["vehicles"] if n not in ("capacity", *ENDS))


def find_vehicles(layout: Layout, options: ReadOptions) -> Table | None:
    """Return the vehicles' rows, if there are any, with every field but the capacities."""
    if "vehicles" in options.unread:
        for table, field in _lists_of_vehicles(layout):
            raise table.error(field.name, f"{table.title(field.name)} needs a table of vehicles")
        return None
    if layout.vehicles is None:
        return _vehicles_among(layout.depots) or _vehicles_among(layout.orders)
    choices = layout.customers.header.choices
    if header := find_header(layout.vehicles, choices, "vehicles"):
        return _vehicle_table(header, layout.depots)
    if header := unknown_header(layout.vehicles, choices, "vehicles"):
        raise header.lacks("capacity")
    raise layout.vehicles.error(
        "found no header row; add one such as 'id, count, capacity', or name the columns "
        "of yours with --column vehicles.FIELD=HEADER"
    )


def _lists_of_vehicles(layout: Layout) -> list[tuple[Table, Field]]:
    return [
        (table, field)
        for table in dict.fromkeys((layout.customers, layout.orders))
        for name, field in DECLARED["customers"].items()
        if field.unit == "vehicles" and name in table.columns
    ]


def _vehicle_table(header: Header, depots: Table) -> Table:
    capacities = header.candidates("capacity")
    rows, notes = site_rows(header, {"capacity": capacities[0]} if capacities else {})
    if not rows:
        raise header.error("there are no vehicles under the header")
    table = Table(header, {}, rows, depots.decimal)
    header.choices.findings.tables[table.kind] = table
    table.notes += notes
    keep_wanted(table)
    table.explained.update(depots.columns.values() if depots.homes else ())
    table.take_hours()
    # A column of ones and noughts that is headed "available" counts the vehicles.
    counts = [c for c in header.candidates("count") if all(map(readings, header.sample(c)))]
    table.columns |= header.assign(("status", "closed"), (*counts, *table.columns.values()))
    _take_home_depots(table, depots)
    _take_names(table)
    has_serial = _take_serial(table)
    table.take(*(f for f in _FIELDS if f not in table.columns and (f != "count" or not has_serial)))
    if "id" in table.columns:  # which may repeat here
        table.ids = list(map(text_of, table.cells("id")))
    for row in [row for row, name in zip(table.rows, table.ids, strict=True) if not name][:1]:
        raise table.sheet.error("the vehicle's id is missing", row)
    return table


def _take_home_depots(table: Table, depots: Table) -> None:
    """Take a column that holds nothing but depots' names for the home depots, by any header."""
    header = table.header
    if header.ranks("depot", table.columns.values()) or any(map(header.is_chosen, ("id", "depot"))):
        return
    names = {name.casefold() for name in (*depots.ids, *depots.sites.ids) if not readings(name)}
    for column in table.unused():
        if {text_of(cell).casefold() for cell in table.column(column)} - {""} <= names:
            table.columns["depot"] = column
            return


def _vehicles_among(sites: Table) -> Table | None:
    """Return the columns of a table of sites that describe the vehicles, if it has a capacity."""
    own = sites.header
    names = {column: own.name(column) for column in sites.unused()}
    about = {c: name for c, name in names.items() if VEHICLE.intersection(words(name))}
    if own.role == "customers":  # whose "max vehicle weight" is a limit on access
        about = {c: name for c, name in about.items() if not MAXIMUM.intersection(words(name))}
    of_routes = ("distance_cost", "hour_cost", "max_duration", "max_distance")
    if own.role == "depots":
        about |= {
            column: name
            for column, name in names.items()
            if any(rank(name, field, "vehicles") == 0 for field in of_routes)
        }
    chosen = own.choices.columns(own.row, own.role, "vehicle_capacity") or []
    about |= {column: own.name(column) for column in chosen}
    for key, name in own.choices.headers.items():
        found = [c for c in columns_named(own.row, name) if c in names]
        about |= {column: names[column] for column in found if key.startswith("vehicles.")}
        chosen += found if key == "vehicles.capacity" else []
    cells: list[Cell] = [about.get(column, "") for column in range(max(about, default=-1) + 1)]
    header = Header(own.sheet, Row(own.row.number, cells), "vehicles", own.choices)
    if not (chosen or header.ranks("capacity")):
        return None
    rows = [
        Row(row.number, [row.cell(c) if c in about else "" for c in range(len(cells))])
        for row in sites.rows
    ]
    given = [at for at, row in enumerate(rows) if row.filled]
    if len({tuple(rows[at].cells) for at in given}) == 1:
        rows, ids = [rows[given[0]]], ["1"]
    elif own.role == "depots":
        ids = sites.ids
    else:
        return None
    table = Table(header, {}, rows, sites.decimal)
    table.ids, table.joined = ids, sites.joined
    own.choices.findings.tables[table.kind] = table
    table.take_hours()
    table.take(*(field for field in _FIELDS if field not in ("count", "depot")))
    return table


def fleet_arguments(
    table: Table, layout: Layout, values: Values, demand: float, on_roads: bool
) -> tuple[dict[str, Any], dict[tuple[Table, Field], list[Any]]]:
    """Return the types, and the columns that list them. `demand` is the first load's total."""
    columns = {field.name: column for field, column in values.of(table).items()}
    columns["capacity"] = values.loads.capacities(table)
    if table.sheet is layout.depots.sheet and table.ids == layout.depots.ids and len(table.ids) > 1:
        columns["depot"] = table.ids  # each depot has its own vehicles
    if len(layout.depots.rows) > 1 and (homes := layout.depots.homes):
        columns["depot"] = [layout.depots.ids[homes[row.number]] for row in table.rows]
    is_common = len(set(columns.get("speed", ()))) == 1 and not (layout.times or on_roads)
    speed = columns.pop("speed")[0] if is_common else None  # which is then the problem's
    cells = zip(*columns.values(), strict=True)
    rows = [VehicleType(**dict(zip(columns, row, strict=True))) for row in cells]
    lists = _lists_of_vehicles(layout)
    is_counted = "count" in table.columns or table.header.is_chosen("count")
    is_merged = ONE_EACH in table.header.choices.headers.values() or (
        not is_counted and ("serial" in table.columns or _has_row_for_each(table, rows, demand))
    )
    off = rows_that_are(table, "off")
    rows = [replace(row, count=0) if is_off else row for row, is_off in zip(rows, off, strict=True)]
    table.notes += [f"off the road: {listed(compress(table.ids, off), 5)}"] * any(off)
    ids = _type_names(table, rows, rows) if is_merged else _distinct(table.ids, rows)
    names = Names("vehicles", table.ids, [*_labels(table, is_merged), ids])
    allowed = {(sites, field): names.several(sites, field.name) for sites, field in lists}
    if is_merged:
        table.notes.append(EACH_IS_ONE)
        # Equal vehicles stay apart if some site allows one and not the other.
        sets = {one for column in allowed.values() for one in column if one}
        keys = [(row, *(at in one for one in sets)) for at, row in enumerate(rows)]
        counts = Counter(ids := _type_names(table, rows, keys))
        pairs = zip(rows, ids, strict=True)
        rows = [replace(row, count=min(row.count, counts[name])) for row, name in pairs]
    types = {name: replace(row, id=name) for row, name in zip(rows, ids, strict=True)}
    return {"vehicle_types": list(types.values()), "speed": speed}, {
        key: [ids_at(one, ids) for one in column] for key, column in allowed.items()
    }


def _take_names(table: Table) -> None:
    """Take the column that names each row, and the one that names its type."""
    header = table.header
    said = {column: header.words(column) for column in header.row.filled}
    if not (header.is_chosen("id") or header.is_chosen("count")) and _is_numbered(table):
        table.columns["id"] = header.row.filled[0]
    counts = [c for c in header.candidates("count") if all(map(readings, header.sample(c)))]
    ids = header.candidates("id", taken=(*counts, *table.columns.values()))
    kinds = header.candidates("type") or [
        c for c in said if said[c] - VEHICLE <= _MODEL and said[c] & _MODEL
    ]
    if not header.is_chosen("id"):
        ids = [column for column in ids if rank(header.name(column), "depot", "vehicles") is None]
        ids = ids or [column for column in said if said[column] & _PLATE]
        ids = ids or [c for c in said if said[c] <= VEHICLE and c not in counts] or kinds
        first = table.rows[0].filled[0]
        if not ids and not any(map(readings, table.column(first))):
            ids = [] if first in (*header.candidates("depot"), *table.columns.values()) else [first]
    if ids:
        table.columns.setdefault("id", ids[0])
    if kinds and kinds[0] != table.columns.get("id"):
        table.columns["type"] = kinds[0]


def _take_serial(table: Table) -> bool:
    """Set aside a "vehicle number" that numbers single vehicles, and doubt any other."""
    header = table.header
    for column in header.candidates("count", table.columns.values())[:1]:
        said, cells = header.words(column), list(map(text_of, table.column(column)))
        is_singular = not any(word.endswith("s") for word in said)
        is_vague = is_singular and said - VEHICLE <= _NUMBER and len(cells) > 1
        if header.is_chosen("count") or not is_vague or not all(map(str.isdecimal, cells)):
            break
        steps = {int(b) - int(a) for a, b in pairwise(["0", *cells]) if b != "1"}
        ids = list(map(text_of, table.cells("id"))) if "id" in table.columns else []
        has_plates = ids and all(len(re.findall("[0-9]", name)) > 2 for name in set(ids))
        start = f"{header.title(column)} in {table.sheet} is taken to"
        if (has_plates and said & VEHICLE) or (steps == {1} and len(cells) > 2):
            table.columns["serial"] = column
            table.warnings.append(
                f"{start} number single vehicles; if it counts them, give "
                f"{header.option('count', column)}"
            )
        elif said & VEHICLE:
            table.warnings.append(
                f"{start} count the vehicles; if it numbers them, give "
                f"{header.option('count', ONE_EACH)}"
            )
    return "serial" in table.columns


def _is_numbered(table: Table) -> bool:
    """Say whether a first column such as "vehicle no" numbers the rows, and so is no count."""
    first = table.header.row.filled[0]
    said, cells = table.header.words(first), list(map(text_of, table.column(first)))
    if not (said & _NUMBER and said - _NUMBER <= VEHICLE and 1 < len(cells) == len(set(cells))):
        return False
    counting = ([str(at + start) for at in range(len(cells))] for start in (0, 1))
    is_plural = any(word.endswith("s") for word in said)
    return not is_plural and (cells in counting or bool(said & VEHICLE))


def _has_row_for_each(table: Table, rows: list[VehicleType], demand: float) -> bool:
    """Tell a list of vehicles from a list of types: by equal rows, else by their names."""
    said = set(words(table.name("id"))) if "id" in table.columns else set()
    of_types = "id" in table.columns and rank(table.name("id"), "type", "vehicles") is not None
    if len(rows) == 1 or (of_types and len(set(table.ids)) == len(rows)):
        return False
    if len(set(rows)) < len(rows) or said & _PLATE:
        return True
    if not said or not all(re.search("[0-9]$", name) for name in table.ids):
        return False
    if sum(row.capacities[0] for row in rows) < demand:
        table.warnings.append(
            f"each row of {table.sheet} is taken as a type with any number of vehicles, since one "
            "of each could not carry the demand; a column called count limits them"
        )
        return False
    table.warnings.append(
        f"each row of {table.sheet} is taken as one vehicle; if they are types with any number of "
        f"vehicles, give {table.header.option('count')}"
    )
    return True


def _labels(table: Table, is_merged: bool) -> list[list[str]]:
    """Return what else may name each row's type: a column of types, and its id without a number."""
    kinds = [list(map(text_of, table.cells("type")))] if "type" in table.columns else []
    return kinds + [[re.sub(r"[\W_]*[0-9]+$", "", name) for name in table.ids]] * is_merged


def _type_names(table: Table, rows: list[VehicleType], keys: Sequence[Hashable]) -> list[str]:
    """Give rows with equal keys one name: a label that only they have, or their first id."""
    members: dict[Hashable, list[int]] = {}
    for at, key in enumerate(keys):
        members.setdefault(key, []).append(at)
    names = [table.ids[places[0]] for places in members.values()]
    for labels in _labels(table, True):
        shared = [{labels[at] for at in places} for places in members.values()]
        better = [min(one) for one in shared if len(one) == 1 and len(min(one)) > 1]
        if len(set(better)) == len(members):
            names = better
            break
    names = _distinct(names, [rows[places[0]] for places in members.values()])
    return list(map(dict(zip(members, names, strict=True)).__getitem__, keys))


def _distinct(names: list[str], rows: list[VehicleType]) -> list[str]:
    """Tell apart types of one name by their depots, else by their places in the table."""
    if len(set(names)) == len(names):
        return names
    homes = [f"{n} at {row.depot}" if row.depot else n for n, row in zip(names, rows, strict=True)]
    if len(set(homes)) == len(homes):
        return homes
    return [f"{name} ({place})" for place, name in enumerate(names, start=1)]
