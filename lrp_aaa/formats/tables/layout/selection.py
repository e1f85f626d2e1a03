"""Leave rows out of a table: those that `--only` does not keep, and plants among the depots."""

from collections.abc import Callable, Collection

from lrp_aaa.formats.reading import SEVERAL
from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.choices import option
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.dates import without_time
from lrp_aaa.formats.tables.layout.kinds import comparable, without_demand
from lrp_aaa.formats.tables.layout.names import role_of
from lrp_aaa.formats.tables.sheet import Cell, text_of, trimmed
from lrp_aaa.formats.tables.vocabulary import words
from lrp_aaa.problem.words import listed, quoted


def wanted_by(values: str) -> Callable[[Cell], bool]:
    """Return a test of whether a cell is one of the values of an `--only`."""
    wanted = {trimmed(value).casefold() for value in values.split(SEVERAL)}
    numbers = set(map(comparable, wanted))

    def is_wanted(cell: Cell) -> bool:
        if not isinstance(cell, str):
            return cell in numbers
        return cell.casefold() in wanted or without_time(cell).casefold() in wanted

    return is_wanted


def keep_wanted(table: Table, spared: Collection[int] = ()) -> None:
    """Apply `--only`, but not to some rows. A table in which no row fits is not the one meant."""
    header, choices = table.header, table.header.choices
    for key, column in choices.only(header.row, header.role).items():
        values, cells = choices.options.only[key], dict.fromkeys(table.column(column))
        fitting, title = set(filter(wanted_by(values), cells)), header.title(column)
        said = " or ".join(map(quoted, values.split(SEVERAL)))
        if fitting:
            choices.unmet.pop(key, None)
            table.leave_out(
                [r for r in table.rows if r.cell(column) not in fitting and r.number not in spared]
            )
            table.explained.add(column)
            table.notes.append(f"only the rows whose {title} is {said} are kept (--only)")
        elif found := [quoted(text_of(cell)) for cell in cells if cell != ""]:
            cause = f"{title} in {table.sheet} is never {said}, but {listed(found, 5)}"
            choices.unmet |= {key: cause} if choices.unmet.get(key) == "" else {}
            table.notes.append(f"every row is kept, since {title} is never {said}")


def leave_out_plants(table: Table) -> None:
    """Leave out the rows whose type is a plant's, where other rows are the depots."""
    header = table.header
    chosen = header.chosen("type")
    for column in header.ranks("type") if chosen is None else chosen:
        kinds = {cell: set(words(text_of(cell))) for cell in set(table.column(column))}
        plants = {c for c, said in kinds.items() if said & known.PLANT}
        plants -= {c for c in plants if kinds[c] & known.DEPOT - known.PLANT}
        roles = set(map(role_of, kinds.keys() - plants))
        if plants and ("depots" in roles or (roles == {None} and header.role == "depots")):
            rows = (
                without_demand(table) if "customers" in roles and header.amounts() else table.rows
            )
            if not (rows := [row for row in rows if row.cell(column) in plants]):
                continue
            table.leave_out(rows)
            table.explained.add(column)
            kept = f"; to count it as one, give {option('depots.type', '')}"
            table.warnings += [
                f"row {listed((row.number for row in rows), 5)} of {table.sheet} is no candidate "
                f"depot, since {header.title(column)} is {quoted(rows[0].cell(column))}"
                + kept
                * ("customers" not in roles)
            ] * (header.role == "depots")
