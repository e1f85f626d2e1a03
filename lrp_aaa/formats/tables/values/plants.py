"""The plants that supply the depots."""

from lrp_aaa.formats.tables.columns.header import find_header, unknown_header
from lrp_aaa.formats.tables.columns.positions import choose_way
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout.finding import Layout
from lrp_aaa.formats.tables.layout.selection import keep_wanted
from lrp_aaa.formats.tables.layout.sites import site_table
from lrp_aaa.formats.tables.values.by_unit import Values
from lrp_aaa.formats.tables.values.geometry import points_of
from lrp_aaa.problem.facts.records import Plant


def find_plants(layout: Layout) -> Table | None:
    """Return the plants' rows, if there are any."""
    if layout.plants is None:
        return None
    header = find_header(layout.plants, layout.customers.header.choices, "plants")
    if header is None:
        if unknown := unknown_header(layout.plants, layout.customers.header.choices, "plants"):
            raise unknown.lacks("rate")
        raise layout.plants.error("found no header row; add 'id, x, y, cost per kg per km'")
    table = site_table(header, layout.customers.decimal)
    keep_wanted(table)
    choose_way(table)
    table.take("rate")
    if "rate" not in table.columns:
        raise header.lacks("rate")
    return table


def plants_of(table: Table, customers: Table, values: Values) -> list[Plant]:
    """Return the plants, with their costs in the problem's units."""
    return list(map(Plant, table.ids, points_of(table, customers)[0], values.rates(table)))
