"""Make the tables of customers and of depots out of their sheets, which may be one."""

from dataclasses import replace

from lrp_aaa.formats.tables.columns.body import site_rows
from lrp_aaa.formats.tables.columns.header import Header
from lrp_aaa.formats.tables.columns.naming import DECLARED
from lrp_aaa.formats.tables.columns.table import PLACES, Table
from lrp_aaa.formats.tables.layout import kinds
from lrp_aaa.formats.tables.layout.kinds import Types
from lrp_aaa.formats.tables.layout.names import role_by_name
from lrp_aaa.formats.tables.layout.orders import grouped
from lrp_aaa.formats.tables.numbers import Mark, readings
from lrp_aaa.formats.tables.sheet import Cell, Row, Sheet, text_of
from lrp_aaa.problem.words import counted, listed

OWN_FIELDS = {"customers": ("demand",), "depots": ("capacity", "opening_cost", "vehicle_limit")}
OWN_FIELDS["plants"] = ("rate",)


def site_table(header: Header, decimal: Mark | None) -> Table:
    """Return all the sites under a header, with the columns of their ids and positions."""
    chosen = [c for field in DECLARED[header.role] for c in header.chosen(field) or ()]
    columns = header.assign(("id", *PLACES), taken=chosen)
    others = {
        field: found[0]
        for field in (*OWN_FIELDS[header.role], "type")
        if (found := header.candidates(field, columns.values()))
    }
    rows, notes = site_rows(header, columns | others)
    table = Table(header, columns, rows, decimal)
    table.notes += notes
    _keep(table, rows)
    _take_unnamed_ids(table)
    header.choices.findings.tables[table.kind] = table
    return table


def starts_of(vehicles: Header, decimal: Mark | None) -> Table | None:
    """Return a depot for each position in a table of vehicles, if it has any."""
    header = vehicles.for_role("depots")
    if not (columns := header.assign(PLACES)):
        return None
    if named := vehicles.candidates("depot", columns.values()):
        columns["id"] = named[0]
    header = replace(header, sheet=replace(header.sheet), row=header.row.of(columns.values()))
    table = Table(header, columns, [], decimal)
    places: dict[tuple[Cell, ...], int] = {}
    for row in site_rows(vehicles, columns)[0]:
        table.homes[row.number] = places.setdefault(kinds.place_of(table, row), len(places))
        if len(places) > len(table.rows):
            table.rows.append(row.of(columns.values()))
    table.notes.append("the depots are the places that the vehicles start from")
    return table


def keep_own_kind(table: Table) -> None:
    """Keep the rows of the table's role, in a sheet whose column of types has both kinds."""
    header = table.header
    types = kinds.types_of(header) or Types(header.candidates("type")[0])
    _keep(table, [row for row in table.rows if types.required_role(row, header) == header.role])
    if table.columns.get("id") == types.column:
        del table.columns["id"]
    table.columns["type"] = types.column


def keep_depots(depots: Table, customers: Table, is_meant: bool) -> bool:
    """Keep the depots of a sheet that may list the customers too; say whether there are any.

    `is_meant` says that the sheet's name or `--table` calls it the depots'.
    """
    header, is_customer = depots.header, kinds.same_site(depots, customers)
    rest = [row for row in depots.rows if not is_customer(row)]
    types = kinds.types_of(header)
    if types and (not is_meant or len(rest) < len(depots.rows)):
        # A type that is not understood is a customer's, if the customers have that site.
        lists_customers = kinds.has_both_kinds(header) or len(rest) < len(depots.rows)
        if lists_customers:
            typed = [row for row in depots.rows if types.role(row) or not is_customer(row)]
            _keep(depots, [row for row in typed if types.required_role(row, header) == "depots"])
            depots.columns["type"] = types.column
        return True
    own = [column for field in OWN_FIELDS["depots"] for column in header.candidates(field)]
    described = [r for r in depots.rows if any(any(readings(r.cell(c)).values()) for c in own)]
    lists_all = all(map(kinds.same_site(customers, depots), customers.rows))
    if not lists_all or role_by_name(depots.sheet.name) == "depots" or (is_meant and not rest):
        return True
    rows = described or [row for row in rest if kinds.is_called_depot(depots, row)]
    if not rows and len(rest) > 1 and not is_meant:
        raise depots.sheet.error(
            f"row {listed((row.number for row in rest), 5)} may be depots, or customers without a "
            f"demand; add a column of types, or take them as depots with "
            f"{depots.sheet.option('depots')}"
        )
    if rest and not rows and not is_meant:
        depots.warnings.append(
            f"row {rest[0].number} of {depots.sheet} is taken as the depot, since it alone has no "
            "demand"
        )
    # A depot whose capacity is missing must be refused, and not lost.
    kept = {row.number for row in ((*rows, *rest) if described else rows or rest)}
    depots.rows = [row for row in depots.rows if row.number in kept]
    return bool(kept)


def split_off_depots(nodes: Table) -> Table | None:
    """Take the depots out of a table of nodes that has no column of types, if it shows any."""
    rows, sign = kinds.depots_among(nodes)
    if not rows:
        return None
    numbers = [row.number for row in rows]
    depots = Table(nodes.header.for_role("depots"), dict(nodes.columns), rows, nodes.decimal)
    depots.joined, depots.listing = dict(nodes.joined), nodes.listing
    _keep(nodes, [row for row in nodes.rows if row.number not in numbers])
    if sign:
        depots.notes.append(f"a depot is a row with no demand, marked by {sign}")
    elif len(rows) == 1 and role_by_name(nodes.sheet.name) != "customers":
        depots.notes.append("the first row is the depot, since it has no demand")
    else:
        depots.warnings.append(
            f"there is no table of depots, so they are taken to be row {listed(numbers)} of "
            f"{nodes.sheet}, which starts without a demand"
        )
    return depots


def take_sizes(depots: Table) -> None:
    """Give rows that share an id, and so are sizes of one site, ids such as "D1 (large)"."""
    header = depots.header
    groups = (
        grouped(list(map(text_of, depots.cells("id"))), depots.rows)
        if "id" in depots.columns
        else {}
    )
    if groups and (len(groups) < len(depots.rows) or header.chosen("size")):
        depots.take("size")
    if "size" not in depots.columns:
        return
    depots.sites = depots.with_rows([rows[0] for rows in groups.values()])
    for name, rows in zip(depots.sites.ids, groups.values(), strict=True):
        sizes = {text_of(row.cell(depots.columns["size"])).casefold() for row in rows}
        if len(rows) > 1 and (
            len(sizes - {""}) < len(rows) or len(kinds.places_of(depots, rows)) > 1
        ):
            raise depots.sheet.error(
                f"the rows of depot {name} must differ in {depots.title('size')}, and share one "
                "position",
                rows[1],
            )
    pairs = zip(map(text_of, depots.cells("id")), map(text_of, depots.cells("size")), strict=True)
    depots.ids = [f"{name} ({size})" if size else name for name, size in pairs]
    depots.notes.append(f"{counted(len(groups), 'site')}, each of which opens in one size at most")


def no_depots(customers: Table) -> Table:
    """Return a table without rows, for a problem whose depots are all new sites."""
    nothing = Sheet("", "", lambda: iter(()))
    return Table(Header(nothing, Row(0, []), "depots", customers.header.choices), {}, [], None)


def _keep(table: Table, rows: list[Row]) -> None:
    if not rows:
        raise table.header.error(f"there are no {table.header.role} under the header")
    table.rows = rows


def _take_unnamed_ids(table: Table) -> None:
    """Take a first column of names that has no header; one of numbers is only pandas' index."""
    if "id" in table.columns or table.header.name(0) or table.header.is_chosen("id"):
        return
    cells = {row.cell(0) for row in table.rows} - {""}
    if len(cells) == len(table.rows) and not all(map(readings, cells)):
        table.columns["id"] = 0
