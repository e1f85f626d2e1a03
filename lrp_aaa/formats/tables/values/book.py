"""The orders of a problem by day."""

from math import nan
from typing import Any

from lrp_aaa.formats.tables.columns.naming import ENDS
from lrp_aaa.formats.tables.layout.days import Book
from lrp_aaa.formats.tables.numbers import is_blank
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.facts.orders import Orders

Columns = dict[Field, list[Any]]


def orders_of(book: Book, columns: Columns, own: Columns) -> Orders:
    """Return the orders, given their `columns`. An empty cell leaves the customer's `own` value.

    A field in which each customer's orders all agree is put among those instead.
    """
    table, fields = book.table, {}
    for field, values in columns.items():
        key = "window" if field.name in ENDS and "window" in table.columns else field.name
        if not field.is_per_load:
            if key not in table.columns:
                continue
            usual = dict(zip(book.customer, values, strict=True))
            if field not in own and list(map(usual.get, book.customer)) == values:
                own[field] = [usual[customer] for customer in range(len(usual))]
                continue
            absent = None if field.lists_ids else nan
            pairs = zip(table.cells(key), values, strict=True)
            values = [absent if is_blank(cell) else value for cell, value in pairs]
        fields[str(field.argument)] = values
    return Orders(book.days, book.day, book.customer, **fields)
