"""Tell which rows of a sheet are depots and which are customers."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.body import rows_below
from lrp_aaa.formats.tables.columns.evidence import is_switch
from lrp_aaa.formats.tables.columns.header import Header
from lrp_aaa.formats.tables.columns.table import PLACES, Table
from lrp_aaa.formats.tables.layout.names import role_of
from lrp_aaa.formats.tables.numbers import is_blank, readings
from lrp_aaa.formats.tables.sheet import Cell, Row, text_of
from lrp_aaa.formats.tables.vocabulary import phrase, word_set
from lrp_aaa.problem.words import listed, quoted

_MORE_TYPES = {
    "customers": known.PICKUP
    | word_set("dest destination destino stop drop dropoff demand-point parada"),
    "depots": word_set("dep origin origem origen source base garage wh"),
}
_IS = word_set("is es eh e est flag")


@dataclass(frozen=True)
class Types:
    """A column that says which rows are depots, in words or, if `is_flag`, by yes and no."""

    column: int
    is_flag: bool = False

    def role(self, row: Row) -> str | None:
        """Return a row's role, if its cell is understood."""
        cell = row.cell(self.column)
        if self.is_flag:
            return "depots" if _is_yes(cell) else "customers"
        more = (role for role, names in _MORE_TYPES.items() if phrase(text_of(cell)) in names)
        return role_of(cell) or next(more, None)

    def required_role(self, row: Row, header: Header) -> str:
        """Return a row's role, or refuse the row."""
        if role := self.role(row):
            return role
        found = quoted(text_of(cell)) if (cell := row.cell(self.column)) != "" else "missing"
        raise header.sheet.error(f"the type is {found}; write customer or depot", row)


def types_of(header: Header) -> Types | None:
    """Return the column in which some row is called a depot, if any."""
    for column in header.candidates("type"):
        types = Types(column, header.is_chosen("type") and is_switch(header.sample(column)))
        if header.is_chosen("type") or "depots" in _roles(types, header):
            return types
    for column in [] if header.is_chosen("type") else header.row.filled:
        said = header.words(column) - _IS
        if said and said <= known.DEPOT:
            cells = {row.cell(column) for row in rows_below(header)}
            if sum(map(_is_yes, cells)) == 1 and all(_is_yes(c) or _is_no(c) for c in cells):
                return Types(column, is_flag=True) if len(cells) > 1 else None
    return None


def has_both_kinds(header: Header) -> bool:
    """Say whether a sheet's column of types lists both customers and depots."""
    # With both kinds' columns, a type that is not understood is a fault, and is named later.
    if header.candidates("demand") and header.candidates("opening_cost"):
        typed = (_roles(Types(column), header) - {None} for column in header.candidates("type"))
        if any(typed):
            return True
    types = types_of(header)
    return bool(types and (header.is_chosen("type") or "customers" in _roles(types, header)))


def depots_among(nodes: Table) -> tuple[list[Row], str]:
    """Return the depots of a table of nodes without types, and what shows them to be depots.

    They have no demand, and are marked by a capacity or a cost, by their name, or by coming first.
    """
    idle = without_demand(nodes)
    header = nodes.header.for_role("depots")
    marks = [c for field in ("capacity", "opening_cost") for c in header.candidates(field)]
    if rows := [row for row in idle if any(_is_amount(row.cell(column)) for column in marks)]:
        return rows, "a capacity or a cost"
    if rows := [row for row in idle if is_called_depot(nodes, row)]:
        return rows, "its name"
    leading = [row for row, node in zip(idle, nodes.rows, strict=False) if row is node]
    return (leading, "") if len(leading) < len(nodes.rows) else ([], "")


def is_called_depot(table: Table, row: Row) -> bool:
    """Say whether a row's id or name is one such as "Depot 1", or its demand says "depot"."""
    names = [c for c in table.header.ranks("id") if role_of(table.header.name(c)) != "depots"]
    return any(role_of(row.cell(c)) == "depots" for c in (*names, *table.header.amounts()))


def drop_depots(customers: Table, depots: Table) -> None:
    """Take the depots out of a table of customers that lists them too, without a demand."""
    types, is_depot = types_of(customers.header), same_site(customers, depots)
    at_depot = {place_of(depots, row) for row in depots.rows} - {()}
    typed = {row.number for row in customers.rows if types and types.role(row) == "depots"}
    doubtful = [row for row in customers.rows if row.number in typed and is_depot(row)]
    sure: list[Row] = []
    likely: list[Row] = []
    for row in without_demand(customers):
        place = place_of(customers, row)
        called = row.number in typed or is_called_depot(customers, row)
        if is_depot(row) or (called and place in at_depot):
            sure.append(row)
        elif called or (place in at_depot and row is customers.rows[0]):
            likely.append(row)
        elif place in at_depot:
            doubtful.append(row)
    if sure:
        customers.notes.append(f"skipped the depots in row {listed(r.number for r in sure)}")
    if likely:
        customers.warnings.append(
            f"row {listed(row.number for row in likely)} of {customers.sheet} has no demand and "
            f"seems to be a depot, so it is not visited; the depots are those of {depots.sheet}"
        )
    dropped = {row.number for row in (*sure, *likely)}
    customers.rows = [row for row in customers.rows if row.number not in dropped]
    if kept := [row.number for row in doubtful if row.number not in dropped]:
        customers.warnings.append(
            f"row {listed(kept, 5)} of {customers.sheet} may be a depot, but is visited as a "
            "customer; if it is not one, take the row out"
        )


def same_site(table: Table, other: Table) -> Callable[[Row], bool]:
    """Return a test of whether a row has the id, and any position, of a site of another table."""
    both = "id" in table.columns and "id" in other.columns
    placed = table.columns.keys() & other.columns.keys() & set(PLACES)

    def name(owner: Table, row: Row) -> str:
        return text_of(row.cell(owner.columns["id"])).casefold() if both else ""

    namesakes: dict[str, list[Row]] = {}
    for row in other.rows if both or placed else ():
        namesakes.setdefault(name(other, row), []).append(row)

    @cache
    def places(name: str) -> set[tuple[Cell, ...]]:
        return {place_of(other, row) for row in namesakes[name]} - (set() if both else {()})

    def is_same(row: Row) -> bool:
        own = name(table, row)
        return own in namesakes and (not placed or place_of(table, row) in places(own))

    return is_same


def place_of(table: Table, row: Row) -> tuple[Cell, ...]:
    """Return a row's position in a form that can be compared; empty if it has none."""
    cells = [row.cell(table.columns[field]) for field in PLACES if field in table.columns]
    return tuple(map(comparable, cells)) if any(cell != "" for cell in cells) else ()


def places_of(table: Table, rows: list[Row]) -> set[tuple[Cell, ...]]:
    """Return the different positions that some rows have."""
    columns = [table.columns[field] for field in PLACES if field in table.columns]
    spellings = {tuple([row.cell(column) for column in columns]): row for row in rows}
    return {place_of(table, row) for row in spellings.values()} - {()}


def comparable(cell: Cell) -> Cell:
    """Return a cell in a form in which 1.50 equals 1.5."""
    return min(readings(cell).values(), key=abs, default=cell)


def without_demand(table: Table) -> list[Row]:
    """Return the rows whose amounts are nothing, or the word for a depot."""
    loads = table.header.amounts()
    idle = table.rows if loads else []
    for column in loads:
        cells = set(table.column(column))
        called = {c for c in cells if not readings(c) and role_of(c) == "depots"}
        nothing = called.union(filter(_is_nothing, cells))
        idle = [row for row in idle if row.cell(column) in nothing]
    return idle


def _roles(types: Types, header: Header) -> set[str | None]:
    rows = {row.cell(types.column): row for row in rows_below(header)}
    return set(map(types.role, rows.values()))


def _is_amount(cell: Cell) -> bool:
    return any(readings(cell).values())


def _is_nothing(cell: Cell) -> bool:
    return is_blank(cell) or comparable(cell) == 0


def _is_yes(cell: Cell) -> bool:
    return comparable(cell) == 1 or phrase(text_of(cell)) in known.YES


def _is_no(cell: Cell) -> bool:
    return _is_nothing(cell) or phrase(text_of(cell)) in known.YES_OR_NO - known.YES
