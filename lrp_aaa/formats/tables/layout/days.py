"""Split a table of dated order lines into the orders and their customers."""

from collections.abc import Container
from dataclasses import dataclass, replace

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.table import PLACES, Table
from lrp_aaa.formats.tables.dates import Days, is_day
from lrp_aaa.formats.tables.layout.kinds import places_of
from lrp_aaa.formats.tables.layout.orders import grouped, merged, sum_lines
from lrp_aaa.formats.tables.sheet import Row, text_of
from lrp_aaa.problem.words import counted, listed


@dataclass(frozen=True)
class Book:
    """A row for each customer on each day, and for each row the places of these two."""

    table: Table
    days: list[str]
    day: list[int]
    customer: list[int]


def split_by_day(table: Table) -> tuple[Table, Book]:
    """Return the customers, with their positions and any joined columns, and the orders."""
    _take_day(table)
    names = _customers_of(table)
    table.ids, days = names, Days(table.cells("day"))
    places, groups = table.parse("day", days.place), grouped(names, table.rows)
    for name, rows in groups.items():
        if len(places_of(table, rows)) > 1:
            raise table.sheet.error(
                f"customer {name} has several positions; make them agree, or give each row a "
                f"visit of its own with {table.header.option('customers.id')}",
                rows[0],
            )
    of_sites = {column for field, column in table.columns.items() if field in ("id", *PLACES)}
    of_orders = {table.columns["day"], *table.header.amounts()}
    of_sites |= table.joined.keys() - of_orders
    of_orders |= set(range(len(table.header.row.cells))) - of_sites
    customers = _narrowed(table, of_sites, list(map(merged, groups.values())))
    customers.ids, customers.notes, customers.warnings = list(groups), [], []
    customers.collected = None
    orders = _narrowed(table, of_orders | {table.columns.get("id", -1)}, table.rows)
    orders.kind, orders.unread = "order", []
    labels = [f"of {name} on {days.names[day]}" for name, day in zip(names, places, strict=True)]
    sum_lines(orders, labels, "customer and day")
    orders.notes.append(f"{counted(len(days.names), 'day')}: {_span(days)}")
    index = {name: place for place, name in enumerate(groups)}
    day = dict(zip(labels, places, strict=True))
    customer = dict(zip(labels, map(index.__getitem__, names), strict=True))
    return customers, Book(orders, days.names, [*day.values()], [*customer.values()])


def _take_day(table: Table) -> None:
    header = table.header
    table.take("day")
    if "day" not in table.columns:
        dated = [column for column in table.unused() if any(map(is_day, header.sample(column)))]
        raise header.error(
            "--by-day needs the date or the name of a day for each order, and no column is known "
            f"to hold it; name it with {header.option('day', dated[0] if dated else 'HEADER')}"
        )


def _customers_of(table: Table) -> list[str]:
    """Return each line's customer. A column that names customers goes before an order's number."""
    header, columns = table.header, table.columns
    if not (header.is_chosen("id") or table.joined):
        ranks, sites = header.ranks("id"), known.CUSTOMER - known.ORDER - known.DELIVERY
        if own := [column for column in ranks if header.words(column) & sites]:
            columns["id"] = min(own, key=ranks.__getitem__)
    if "id" not in columns:
        return table.ids
    names = list(map(text_of, table.cells("id")))
    firsts = dict(zip(names[::-1], table.rows[::-1], strict=True))
    _ = table.with_rows(list(firsts.values())).ids  # which refuses a faulty one
    return names


def _narrowed(table: Table, columns: Container[int], rows: list[Row]) -> Table:
    part = table.with_rows([row.of(columns) for row in rows])
    part.header = replace(table.header, row=table.header.row.of(columns), below=(*part.rows[:40],))
    part.columns = {field: column for field, column in table.columns.items() if column in columns}
    return part


def _span(days: Days) -> str:
    span = listed(days.names) if len(days.names) < 3 else f"{days.names[0]} to {days.names[-1]}"
    return span + "; day and month are in doubt, so the dates stay as written" * days.in_doubt
