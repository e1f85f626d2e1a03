"""Columns that are left unused, and may matter all the same."""

import re

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.naming import DECLARED, EXCLUSIONS, mentions, rank, spoken
from lrp_aaa.formats.tables.columns.table import PLACES, Table
from lrp_aaa.formats.tables.numbers import is_blank, readings
from lrp_aaa.formats.tables.sheet import text_of
from lrp_aaa.formats.tables.times import is_all_day, is_window, spelt_out
from lrp_aaa.formats.tables.units import AREAS, currency_of
from lrp_aaa.formats.tables.vocabulary import phrase, word_set, words
from lrp_aaa.problem.facts.fields import Field

# A column with one of these words may be an optional field under a name that is not listed.
_HINTS = {
    "capacity": set(DECLARED["depots"]["capacity"].headers[0].split()) - {"cap"},
    "opening_cost": set(" ".join(DECLARED["depots"]["opening_cost"].headers[1:]).split()),
}
_PER_AREA = {"sq", "square", *(name for name, unit in known.UNITS.items() if unit in AREAS)}
_ROUTE_END = word_set("end finish return fim fin final retour")
_LABELS = known.ADDRESS | word_set("""
    id code codigo cod ref index idx unnamed phone tel telefone telefono telephone fax altitude
    elevation z""")


def check_numbered_columns(table: Table) -> None:
    """Refuse numbers of columns that a sheet without a header cannot mean."""
    if table.header.row.cells:
        return
    width = max(len(row.cells) for row in table.rows)
    advice = (
        f"it has no header row, so --column takes a column's number, from 1 to {width}; write "
        "customers.FIELD or depots.FIELD where the tables differ"
    )
    fields: dict[int, str] = {}
    for field, column in table.columns.items():
        if column >= width:
            raise table.sheet.error(f"there is no column {column + 1} for {field}: {advice}")
        if (first := fields.setdefault(column, field)) != field:
            raise table.sheet.error(f"column {column + 1} is both {first} and {field}: {advice}")


def check_depots(table: Table, mixed: bool) -> None:
    """Refuse a default while a column is likely to be the field, and warn while one may be."""
    header, numeric = table.header, _unused_numbers(table)
    absent = [f for f in _HINTS if f not in table.columns and not header.is_chosen(f)]
    for column in numeric:
        for field in absent:
            _require_unlikely(table, field, column, mixed)
    if "opening_cost" in absent and (column := table.columns.get("investment", -1)) >= 0:
        table.warnings.append(
            f"the depots cost nothing to open, since {header.title(column)} is taken as paid once; "
            f"if it belongs in the cost, give {header.option('opening_cost', column)}"
        )
    if numeric and absent:
        defaults = {"capacity": "have no limit on capacity", "opening_cost": "cost nothing to open"}
        advice = " or ".join(header.option(field, numeric[0]) for field in absent)
        table.warnings.append(
            f"the depots {' and '.join(defaults[field] for field in absent)}, while the numbers in "
            f"{header.titles(numeric)} of {table.sheet} are not used; if they should be, give "
            f"{advice}"
        )
    elif costs := [c for c in numeric if _is_other_cost(header.words(c))]:
        table.warnings.append(
            f"{table.header.titles(costs)} of {table.sheet} is no part of the cost"
        )


def _require_unlikely(table: Table, field: str, column: int, mixed: bool) -> None:
    header = table.header
    said = header.words(column)
    without = f"or go without with {header.option(field)}"
    is_cost = said & (known.COST | _HINTS["opening_cost"]) or currency_of(header.name(column))
    if field == "opening_cost" and is_cost and said & _PER_AREA:
        others = [other for other in _unused_numbers(table) if other != column]
        how = header.option(field, others[0]) if others else "--column opening_cost=HEADER"
        raise header.error(
            f"{header.title(column)} is a cost for each unit of area, and not a whole depot's; "
            f"name the column of that, as with {how}, {without}"
        )
    hinted = said & _HINTS[field] and not said & EXCLUSIONS[field]
    # One column may hold the customers' demands and the depots' capacities.
    demands = header.for_role("customers").candidates("demand")
    if hinted or (mixed and field == "capacity" and column in demands):
        raise header.error(
            f"{header.title(column)} may be the depots' {spoken(field)}; say so with "
            f"{header.option(field, column)}, {without}"
        )


def warn_of_columns(table: Table, has_times: bool) -> None:
    """Warn of what is left over once a table's fields are read."""
    _warn_of_doubtful(table)
    if table.header.role == "vehicles":
        _warn_of_vehicles(table)
        _warn_of_trips(table)
    elif table.header.role != "plants" and "window" not in table.header.choices.unread:
        _warn_of_hours(table)
        _warn_of_later_defaults(table, has_times)


def _warn_of_doubtful(table: Table) -> None:
    """Warn of each column that only may be some field, or that holds what is not modelled."""
    header = table.header
    hinting = [
        f for f in DECLARED[header.role].values() if f.hints and not header.is_chosen(f.name)
    ]
    absent = [field for field in hinting if field.is_per_load or field.name not in table.columns]
    for column in table.unused():
        if _is_dropped(table, column) or not _says_something(table, column):
            continue
        warnings = header.warning_of_unmodelled(column) or [
            f"{header.title(column)} in {table.sheet} is not used; if it holds the "
            f"{spoken(field.name, header.role)}, give {header.option(field.name, column)}"
            for field in absent
            if _may_be(table, column, field)
        ]
        table.warnings += warnings[:1]
        table.explained.update([column] if warnings else [])


def _says_something(table: Table, column: int) -> bool:
    nothing = {"0", *known.YES_OR_NO - known.YES}
    return any(
        not is_blank(c) and phrase(text_of(c)) not in nothing for c in set(table.column(column))
    )


def _may_be(table: Table, column: int, field: Field) -> bool:
    name, cells = table.header.name(column), set(table.column(column))
    if rank(name, field.name, table.header.role) is not None:  # but its cells do not bear that out
        return True
    if not mentions(name, field.hints):
        return False
    if field.unit == "vehicles":
        return rank(name, "capacity", "vehicles") is None
    if field.unit == "depots":
        return not any(map(readings, cells))
    is_timed = field.unit in ("clock", "minutes") and any(map(spelt_out, cells))
    return is_timed or table.has_numbers(column) or any(phrase(str(c)) in known.YES for c in cells)


def _warn_of_trips(table: Table) -> None:
    """Warn of columns that do not mean for several trips what they seem to."""
    if "reload_time" in table.columns and "max_trips" not in table.columns:
        table.warnings.append(
            f"{table.title('reload_time')} in {table.sheet} has no effect, since each vehicle "
            "makes one trip; a column called max trips allows more"
        )
    for field in ("fixed_cost", "max_duration", "max_distance") * ("max_trips" in table.columns):
        if field in table.columns and known.TRIP & table.header.words(table.columns[field]):
            table.warnings.append(
                f"{table.title(field)} in {table.sheet} counts once for a vehicle's whole day, and "
                "not for each trip"
            )


def _warn_of_hours(table: Table) -> None:
    """Warn of unused columns of times, in a problem whose hours are in use."""
    if timed := [c for c in table.unused() if _holds_times(table, c)]:
        table.warnings.append(
            f"the times in {table.header.titles(timed)} of {table.sheet} are not used; --column "
            "names the column of earliest, latest, window or service_time"
        )


def _warn_of_later_defaults(table: Table, has_times: bool) -> None:
    """Warn of unused numbers that may be a handling cost, a service time or a window's end."""
    header = table.header
    numeric = [
        column
        for column in _unused_numbers(table)
        if not (_is_dropped(table, column) or _holds_times(table, column))
        if column not in (*header.loads(), *header.for_role("depots").ranks("capacity"))
    ]
    if header.role == "depots":
        fields = ["handling_cost"]
        numeric = [c for c in numeric if _is_cost_of_load(header.name(c))]
    else:
        ends = () if "window" in table.columns else ("earliest", "latest")
        fields = ["service_time", *ends] * has_times
        numeric = [c for c in numeric if len(header.name(c)) < 4]  # a symbol, such as "st"
    absent = [f for f in fields if f not in table.columns and not header.is_chosen(f)]
    if numeric and absent:
        table.warnings.append(
            f"the numbers in {header.titles(numeric)} of {table.sheet} are not used; if they are "
            f"the {spoken(absent[0], header.role)}, give {header.option(absent[0], numeric[0])}"
        )


def _warn_of_vehicles(table: Table) -> None:
    """Warn of every unused column of numbers, times or states, since any may limit the fleet."""
    header = table.header
    timed = [
        column
        for column in table.unused()
        if _ROUTE_END & header.words(column)
        or any(":" in str(c) or phrase(str(c)) in known.SWITCHED_OFF for c in table.column(column))
    ]
    if unused := [
        c for c in sorted({*_unused_numbers(table), *timed}) if not _is_dropped(table, c)
    ]:
        table.warnings.append(
            f"the plan takes no account of {table.header.titles(unused)} in {table.sheet}; "
            "--column vehicles.FIELD=HEADER names the column of a cost or a limit"
        )


def check_depots_vehicles(table: Table) -> None:
    """Warn of the depots' columns about vehicles, when the vehicles are given elsewhere."""
    if unused := [
        column
        for column in table.unused()
        if table.has_numbers(column) and not _is_dropped(table, column)
        if known.VEHICLE & table.header.words(column)
    ]:
        table.warnings.append(
            f"the plan takes no account of {table.header.titles(unused)} in {table.sheet}, since "
            "the flags or another table describe the vehicles"
        )


def _unused_numbers(table: Table) -> list[int]:
    """Return the unused columns of numbers, but for codes, positions and a frame's index."""
    header = table.header
    later = (name for name, field in DECLARED["depots"].items() if not field.textbook)
    others = ("id", "window", *PLACES, *later) if header.role == "depots" else ("id",)
    return [
        column
        for column in table.unused()
        if table.has_numbers(column) and (column or header.name(column))
        if not _LABELS & header.words(column)
        if all(rank(header.name(column), field, header.role) is None for field in others)
        if header.role != "depots" or not known.VEHICLE & header.words(column)
    ]


def _is_dropped(table: Table, column: int) -> bool:
    """Say whether a column is spoken of already, or names a field that the user goes without."""
    if column in table.explained:
        return True
    header = table.header
    fields = (*DECLARED[header.role], "window")
    return any(header.chosen(field) == [] and column in header.ranks(field) for field in fields)


def _holds_times(table: Table, column: int) -> bool:
    cells = [cell for cell in table.header.sample(column)[:5] if re.search("[0-9][:h]", str(cell))]
    is_named = _speaks_of_time(table.header.name(column)) and table.has_numbers(column)
    is_named = is_named or bool(known.WINDOW & table.header.words(column))
    is_spelt = any(spelt_out(cell) is not None or is_window(cell) for cell in cells)
    is_always = all(is_all_day(cell) or cell == "" for cell in set(table.column(column)))
    return (is_named or is_spelt) and not (is_always or _is_dropped(table, column))


def _is_cost_of_load(header: str) -> bool:
    said = set(words(header))
    return bool((said & known.COST or currency_of(header)) and said & {*known.LOAD_UNITS, "unit"})


def _is_other_cost(said: set[str]) -> bool:
    return bool(said & _HINTS["opening_cost"]) and not said & (
        EXCLUSIONS["opening_cost"] | _PER_AREA
    )


def _speaks_of_time(header: str) -> bool:
    said = set(words(header))
    return bool(
        said & (known.TIME | known.WINDOW | {"min", "mins", "hours", "sec", "seconds", "ms"})
    )
