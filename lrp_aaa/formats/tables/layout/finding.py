"""Find the tables of one problem among some sheets."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.header import find_header, long_header
from lrp_aaa.formats.tables.columns.positions import choose_way
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout import kinds, left_out, names, orders, others, sites
from lrp_aaa.formats.tables.layout.days import Book, split_by_day
from lrp_aaa.formats.tables.layout.folding import folded
from lrp_aaa.formats.tables.layout.joins import join
from lrp_aaa.formats.tables.layout.references import take_ids, take_sites_of_orders
from lrp_aaa.formats.tables.layout.reshaping import (
    parts_of,
    with_field_named,
    with_pairs_named,
    with_stand_ins,
)
from lrp_aaa.formats.tables.layout.roles import Roles, is_of_vehicles, is_result
from lrp_aaa.formats.tables.layout.selection import keep_wanted, leave_out_plants
from lrp_aaa.formats.tables.layout.vrp_solver import as_plain_tables
from lrp_aaa.formats.tables.numbers import Mark
from lrp_aaa.formats.tables.sheet import Sheet

Chosen = Mapping[str, Sheet | None]
"""The sheet that `--table` gives a role, or None where it says to go without."""


@dataclass
class Layout:
    """The customers and the depots, with their ids and positions, and the sheets of the rest.

    Attributes:
        sheets: All that there were to choose from.
        has_distances: False if the sheet of times stands in for them.
        book: The orders, in a problem by day.
        unread: The sheets of roles that the options leave unread.
    """

    customers: Table
    depots: Table
    sheets: list[Sheet]
    book: Book | None = None
    plants: Sheet | None = None
    vehicles: Sheet | None = None
    distances: Sheet | None = None
    times: Sheet | None = None
    has_distances: bool = True
    warnings: list[str] = field(default_factory=list)
    unread: dict[str, Sheet] = field(default_factory=dict)

    @property
    def orders(self) -> Table:
        """The table that has the demands."""
        return self.book.table if self.book else self.customers

    @property
    def is_placed(self) -> bool:
        """Whether all sites have positions."""
        return self.customers.is_placed and self.depots.is_placed

    @property
    def is_mixed(self) -> bool:
        """Whether the customers and the depots are rows of one sheet."""
        return self.customers.sheet is self.depots.sheet

    @property
    def site_sheets(self) -> list[Sheet]:
        """The sheets that the customers and the depots were read from."""
        tables = (self.customers, self.depots)
        return [s for t in tables for s in (t.sheet, *(one for one, _ in t.joined.values()))]

    @property
    def used(self) -> list[Sheet]:
        """The sheets that something is read from."""
        rest = self.distances, self.times, self.vehicles, self.plants
        return [*self.site_sheets, *filter(None, rest)]


def find_layout(
    sheets: list[Sheet], chosen: Chosen, choices: Choices, decimal: Mark | None
) -> Layout:
    """Tell the sheets' roles, and make the tables of customers and depots."""
    roles = _roles(sheets, chosen, choices)
    customers, depots = _sites(roles, decimal)
    for table in filter(lambda table: table.rows, (customers, depots)):
        keep_wanted(table)
        choices.findings.tables[table.kind] = table
        choices.findings.roles.setdefault(table.header.role, table.sheet)
    orders.check_kinds_of_order(customers)
    book = None
    if choices.options.by_day:
        customers, book = split_by_day(customers)
        choices.findings.tables |= {"customer": customers, "order": book.table}
    else:
        orders.merge_lines(customers)
    for table in (customers, depots):
        table.drop_empty_columns()
        choose_way(table)
    take_ids(customers, depots, roles.sheets)
    take_ids(depots, customers, roles.sheets)
    sites.take_sizes(depots)
    layout = Layout(customers, depots, sheets, book, warnings=roles.warnings)
    _find_others(layout, roles)
    # A customer that did not order in these days is nothing to warn of.
    (customers.notes if book else layout.warnings).extend(
        left_out.of_sites(customers, depots.sites)
    )
    handled = (*layout.used, *layout.unread.values(), *roles.rejected, *roles.chosen.values())
    handled += tuple(sheet for sheet in roles.sheets if choices.join("", sheet) == "")
    for sheet in (
        sheet for sheet in roles.sheets if sheet not in handled and (sheet.head or sheet.delimiter)
    ):
        layout.warnings += left_out.of_sheet(sheet, customers, depots.sites)
    return layout


def _roles(sheets: list[Sheet], chosen: Chosen, choices: Choices) -> Roles:
    """Return the sheets as plain tables. One is split only if the depots are nowhere else."""
    picked = list(chosen.values())
    shown = [sheet for sheet in sheets if not sheet.hidden or sheet in picked]
    choices.findings.sheets = shown
    plain, known = as_plain_tables(shown, choices)
    chosen = {**known, **chosen}
    for sheet in (s for s in shown if s not in plain and (s in picked or not known)):
        plain[sheet] = folded(with_field_named(with_stand_ins(sheet, choices), choices), choices)
    chosen = {role: sheet and plain[sheet] for role, sheet in chosen.items()}
    roles = Roles(list(plain.values()), chosen, choices)
    choices.headerless = any(not header.row.cells for header in roles.headers.values())
    holders = {*roles.candidates("customers"), *roles.candidates("depots")}
    if len(holders) == 1 and (whole := holders.pop()) in roles.headers and not whole.folded:
        parts = parts_of(roles.headers[whole])
        if parts:
            rest = {role: sheet for role, sheet in roles.chosen.items() if sheet is not whole}
            return Roles([*(s for s in roles.sheets if s is not whole), *parts], rest, choices)
    return roles


def _sites(roles: Roles, decimal: Mark | None) -> tuple[Table, Table]:
    customers = sites.site_table(roles.customers(), decimal)
    header = roles.depots(customers.sheet)
    is_of_fleet = header is not None and roles.is_also_of_vehicles(header.sheet)
    depots = sites.site_table(header, decimal) if header and not is_of_fleet else None
    is_mixed = bool(depots and depots.sheet is customers.sheet)
    filtered = {key.partition(".")[0] for key in roles.choices.options.only}
    is_told_apart = is_mixed and {"customers", "depots"} <= filtered
    if depots and not is_told_apart:
        leave_out_plants(depots)
    if depots and is_mixed and not is_told_apart:
        if kinds.has_both_kinds(roles.headers[depots.sheet]):
            leave_out_plants(customers)
            sites.keep_own_kind(customers)
            sites.keep_own_kind(depots)
        else:
            depots = None
    if roles.choices.options.only:  # a row without a demand may yet prove to be a depot
        keep_wanted(customers, {row.number for row in kinds.without_demand(customers)})
    _join_all(customers, roles)
    if depots and not is_mixed:
        is_meant = "depots" in roles.chosen or names.role_by_name(depots.sheet.name) == "depots"
        if not depots.header.has_positions():
            _join_all(depots, roles, but=customers.sheet)
        if sites.keep_depots(depots, customers, is_meant):
            take_sites_of_orders(customers, depots, roles.sheets)
            kinds.drop_depots(customers, depots)
        else:
            depots = None
    if depots is None and roles.chosen.get("depots", True):
        depots = None if is_of_fleet else sites.split_off_depots(customers)
        if depots is None and (starts := _starts(roles, decimal)):
            return customers, starts
    if depots is None:
        if not customers.header.amounts():
            raise customers.header.lacks("demand")
        roles.require_new_sites(customers.sheet)
        return customers, sites.no_depots(customers)
    _join_all(depots, roles, but=customers.sheet)
    return customers, depots


def _starts(roles: Roles, decimal: Mark | None) -> Table | None:
    """Return the depots, if the table of vehicles has the positions that they start from."""
    given = [sheet for role in ("vehicles", "depots") if (sheet := roles.chosen.get(role))]
    for sheet in given[:1] or others.vehicle_sheets(roles.sheets, roles.choices):
        header = find_header(sheet, roles.choices, "vehicles")
        if header and (depots := sites.starts_of(header, decimal)):
            roles.chosen = {"vehicles": sheet, **roles.chosen}
            return depots
    return None


def _join_all(table: Table, roles: Roles, but: Sheet | None = None) -> None:
    for sheet, header in roles.headers.items():
        if (how := roles.choices.join(table.header.role, sheet)) is not None:
            if how and sheet not in (table.sheet, *(one for one, _ in table.joined.values())):
                join(table, header, how)
            continue
        done = (table.sheet, but, *roles.rejected, *(one for one, _ in table.joined.values()))
        is_other = names.role_by_name(sheet.name) == "distances" or sheet in roles.chosen.values()
        if sheet in done or is_other or names.is_spare(sheet.name) or not header.row.cells:
            continue
        if names.is_of_plants(sheet.name) and not names.is_of_plants(table.sheet.name):
            is_other = names.role_of(table.sheet.name) is not None
        # Another whole table of the same sites is a version of them, and no addition.
        is_version = header.has_positions() and table.header.has_positions()
        is_version = is_version and names.role_of(sheet.name) is not None
        is_of_pairs = long_header(sheet, roles.choices) and not header.candidates("id")
        if not (
            is_other or is_version or is_of_pairs or is_result(header) or is_of_vehicles(header)
        ):
            join(table, header)


def _find_others(layout: Layout, roles: Roles) -> None:
    ids = {*layout.customers.ids, *layout.depots.sites.ids}
    for sheet in [sheet for sheet in roles.sheets if sheet not in layout.site_sheets]:
        roles.replace(sheet, with_pairs_named(sheet, ids, roles.choices, layout.is_placed))
    choices, chosen = roles.choices, roles.chosen
    taken = (*layout.site_sheets, *chosen.values())
    free = [sheet for sheet in roles.sheets if sheet not in taken]

    def pick(role: str, found: list[Sheet]) -> Sheet | None:
        if role in choices.unread:
            if sheet := chosen.get(role, next(iter(found), None)):
                layout.unread[role] = sheet
            return None
        sheet = chosen.get(role) if role in chosen or not found else roles.the_one(role, found)
        choices.findings.roles |= {role: sheet} if sheet else {}
        return sheet

    layout.distances = pick(
        "distances", others.distance_sheets(free, ids, choices, layout.is_placed)
    )
    found = others.time_sheets([*free, *filter(None, [chosen.get("distances")])], ids, choices)
    layout.times = pick("times", found)
    if not (layout.distances or layout.is_placed) and (layout.times or "times" in layout.unread):
        layout.unread.pop("times", None)
        layout.distances = layout.times or roles.the_one("times", found)
        layout.has_distances = False
    free = [sheet for sheet in free if sheet not in layout.used]
    layout.plants = pick("plants", [])
    layout.vehicles = pick("vehicles", others.vehicle_sheets(free, choices))
