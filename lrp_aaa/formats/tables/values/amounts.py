"""What each customer has of each load, from its row or its order lines."""

import numpy as np

from lrp_aaa.formats.tables.columns.naming import DECLARED
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.numbers import is_blank, readings
from lrp_aaa.formats.tables.sheet import Row
from lrp_aaa.formats.tables.values.loads import BESIDE_DEMAND, Loads, load_key
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.instance import Floats
from lrp_aaa.problem.words import counted


def amounts_of(loads: Loads) -> dict[Field, list[tuple[float, ...]]]:
    """Return the demands, and whatever else has a column for some load."""
    table, declared = loads.customers, DECLARED["customers"]
    lines = table.lines or table
    if loads.lead == "demand" and _columns_of(table, "pickup"):
        _fill_demands(lines)

    def column(field: str, place: int) -> list[float]:
        if (key := load_key(field, place)) in lines.columns:
            parts = [loads.in_unit_of(loads.all[place], part, key) for part in lines.parts(key)]
            amounts = np.sum(parts, axis=0).tolist() if len(parts) > 1 else parts[0]
            if lines is not table and lines.columns[key] in lines.joined:  # so it counts once
                firsts = {row.number for row in table.rows}
                return [n * (r.number in firsts) for n, r in zip(amounts, lines.rows, strict=True)]
            return amounts
        return [declared[field].default] * len(lines.rows)

    found = {
        name: np.column_stack([column(name, place) for place in range(len(loads.all))])
        for name in ("demand", *BESIDE_DEMAND)
        if name == "demand" or _columns_of(table, name)
    }
    if table.collected:
        _move_collected(table, lines, found)
    return {declared[name]: _summed(table, rows) for name, rows in found.items()}


def _columns_of(table: Table, field: str) -> list[int]:
    return [column for key, column in table.columns.items() if key.split()[0] == field]


def _fill_demands(lines: Table) -> None:
    """Take an empty demand for none, in a row that has a pickup."""
    demands, pickups = _columns_of(lines, "demand"), _columns_of(lines, "pickup")

    def filled(row: Row) -> Row:
        cells = map(row.cell, range(max(len(row.cells), max(demands) + 1)))
        return Row(
            row.number, [0.0 if at in demands and is_blank(c) else c for at, c in enumerate(cells)]
        )

    lines.rows = [
        filled(row) if any(any(readings(row.cell(c)).values()) for c in pickups) else row
        for row in lines.rows
    ]


def _move_collected(table: Table, lines: Table, amounts: dict[str, Floats]) -> None:
    """Make the amounts of the rows that are marked as pickups their pickups."""
    assert table.collected
    column, numbers = table.collected
    table.columns.setdefault("type", column)
    demands = amounts["demand"]
    pickups = amounts.setdefault("pickup", np.zeros_like(demands))
    marked = np.array([row.number in numbers for row in lines.rows])
    for at in np.flatnonzero(marked & demands.any(axis=1) & pickups.any(axis=1))[:1]:
        raise lines.sheet.error(
            f"it is marked as a pickup in {table.header.title(column)}, but has a demand too; "
            f"to go by the amounts alone, give {table.header.option('type')}",
            lines.rows[at],
        )
    pickups[marked] += demands[marked]
    demands[marked] = 0
    table.notes.append(
        f"{table.header.title(column)} marks {counted(len(numbers), 'row')} as pickups"
    )


def _summed(table: Table, amounts: Floats) -> list[tuple[float, ...]]:
    """Return each customer's amounts, given those of each row or order line."""
    if table.lines is None:
        return list(map(tuple, amounts.tolist()))
    places = {name: place for place, name in enumerate(table.ids)}
    totals = np.zeros((len(places), amounts.shape[1]), np.longdouble)
    np.add.at(totals, [places[name] for name in table.lines.ids], amounts)
    return [tuple(float(f"{n:.15g}") for n in row) for row in totals.astype(float).tolist()]
