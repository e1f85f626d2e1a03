"""Make one customer of several order lines, and tell the rows that are pickups."""

from itertools import filterfalse, zip_longest

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.choices import option
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.dates import is_day, without_time
from lrp_aaa.formats.tables.layout.kinds import place_of, places_of
from lrp_aaa.formats.tables.numbers import is_blank
from lrp_aaa.formats.tables.sheet import Row, text_of
from lrp_aaa.formats.tables.vocabulary import phrase, word_set, words
from lrp_aaa.problem.words import listed, quoted

# These mean a pickup only in a column whose other rows say that they are deliveries.
_INWARD = word_set("p pu pick inbound load loading ramasse")
_BOTH = word_set("both ambos ambas deux mixed misto mixto mixte exchange swap")
_ACTIVE = word_set("active enabled include included ativo activo actif")
_PERIOD = word_set("week semana semaine month mes mois")


def merge_lines(table: Table) -> None:
    """Make one row of the rows that have the same id and position. Their demands are summed."""
    if "id" not in table.columns:
        return
    names = list(map(text_of, table.cells("id")))
    groups = grouped(names, table.rows)
    repeated = [rows for rows in groups.values() if len(rows) > 1]
    if not repeated:
        _warn_of_several_visits(table)
    if repeated and "" not in groups and _are_lines(table, repeated):  # else the id is refused
        sum_lines(table, names, "customer")


def grouped(names: list[str], rows: list[Row]) -> dict[str, list[Row]]:
    """Return the rows that have each name."""
    groups: dict[str, list[Row]] = {}
    for name, row in zip(names, rows, strict=True):
        groups.setdefault(name, []).append(row)
    return groups


def sum_lines(table: Table, names: list[str], each: str) -> None:
    """Make the table's rows its lines, and give it a row for each of their names."""
    groups, fold = grouped(names, table.rows), table.sheet.folded
    if len(groups) < len(names) or fold:
        _warn_of_equal_lines(table, groups)
        count = len(names) + (len(fold.owners) if fold else 0)
        table.notes.append(f"the {count:,} order lines are summed for each {each}")
        table.lines, table.rows = (
            table.with_rows(table.rows, names),
            [*map(merged, groups.values())],
        )
    table.ids = list(groups)


def check_kinds_of_order(table: Table) -> None:
    """Find the rows that are marked as pickups, and warn of those that seem to be switched off."""
    typed = [table.columns["type"]] if "type" in table.columns else []
    for column in (*typed, *table.unused()):
        distinct = set(table.column(column))
        is_open = len(distinct) <= 20 and column not in table.explained
        if is_open and not known.VEHICLE & table.header.words(column):
            phrases = {cell: phrase(text_of(cell)) for cell in distinct}
            marks = [phrases[cell] for cell in table.column(column)]
            _find_pickups(table, column, marks)
            _warn_of_switched_off(table, column, marks)


def _find_pickups(table: Table, column: int, marks: list[str]) -> None:
    header, chosen = table.header, table.header.chosen("type")
    has_deliveries = bool(known.OUTWARD.intersection(marks))
    is_type = has_deliveries or column in (*header.ranks("type"), *(chosen or ()))
    plain = known.PICKUP | _INWARD if has_deliveries else known.PICKUP
    likely = {m for m in marks if m in plain or (is_type and known.PICKUP & set(m.split("-")))}
    if not likely or (chosen is not None and column not in chosen):
        return
    # A row that is both has two amounts, and so needs a column for each.
    both = {m for m in marks if m in _BOTH or (m in likely and known.DELIVERY & set(m.split("-")))}
    sure = likely - both if chosen else likely & plain if is_type else set()
    doubtful = likely - sure - both if header.candidates("pickup") else likely - sure | both
    is_read = header.reads("pickup") or bool(chosen)
    if is_read and not doubtful and not table.collected:
        rows = zip(table.rows, marks, strict=True)
        table.collected = column, {row.number for row, mark in rows if mark in sure}
    elif likely.issuperset(marks) and not both:
        table.notes.append("every row is a pickup, which is planned as a delivery is")
    elif is_type or not header.candidates("pickup"):
        at = next(at for at, mark in enumerate(marks) if mark in (doubtful or likely))
        how = f"take the rows so marked as pickups with {header.option('type', column)}"
        raise table.sheet.error(
            f"{header.title(column)} is {quoted(text_of(table.rows[at].cell(column)))}; "
            f"{'give the pickups a column of their own' if marks[at] in both else how}, or plan "
            f"all rows as deliveries with {header.option('type')}",
            table.rows[at],
        )


def _warn_of_switched_off(table: Table, column: int, marks: list[str]) -> None:
    header = table.header
    is_switch = _ACTIVE & header.words(column)
    off = known.SWITCHED_OFF | ({"0", *known.YES_OR_NO - known.YES} if is_switch else set())
    if rows := [row for row, mark in zip(table.rows, marks, strict=True) if mark in off]:
        pairs = zip(table.column(column), marks, strict=True)
        others = dict.fromkeys(text_of(cell) for cell, mark in pairs if mark not in off)
        key = f"customers.{header.name(column)}"
        table.explained.add(column)
        table.warnings.append(
            f"row {listed((row.number for row in rows), 5)} of {table.sheet} is served, though "
            f"{header.title(column)} is {quoted(text_of(rows[0].cell(column)))}"
            + f"; to leave it out, give {' '.join(option(key, one, '--only') for one in others)}"
            * bool(others)
        )


def _are_lines(table: Table, repeated: list[list[Row]]) -> bool:
    """Tell order lines from a mistyped id, and from a row that was pasted twice."""
    places = [places_of(table, rows) for rows in repeated]
    if any(len(found) > 1 for found in places):
        return False
    if known.ORDER.intersection(words(table.sheet.name)) or table.sheet.folded:
        return True
    differ = any(row.cells != rows[0].cells for rows in repeated for row in rows)
    header = table.header
    names = {*header.loads(), *header.ranks("id")}
    if header.words(table.columns["id"]) - known.ID:  # beside "site", an "id" numbers the lines
        names -= {column for column in names if header.words(column) == {"id"}}
    return differ and (all(places) or bool(set(table.unused()) - names))


def _warn_of_equal_lines(table: Table, groups: dict[str, list[Row]]) -> None:
    for name, rows in groups.items():
        if len(rows) > 1 and len({tuple(row.cells) for row in rows}) < len(rows):
            table.warnings.append(
                f"customer {name} has equal rows in {table.sheet}, and each is counted"
            )
            return


def warn_of_days(table: Table) -> None:
    """Warn of orders that seem to be of several days, in a problem that is of one."""
    header, lines = table.header, table.lines or table
    if header.chosen("day") == []:
        return
    named = [c for c in table.unused() if _PERIOD & header.words(c) and c not in header.loads()]
    dated = [c for c in table.unused() if any(map(is_day, header.sample(c)[:5]))]
    for column in dict.fromkeys([*header.candidates("day"), *dated, *named * bool(table.lines)]):
        if len(set(map(without_time, set(lines.column(column)))) - {""}) > 1:
            table.explained.add(column)
            how = f" {header.option('day', column)}" * ([column] != header.candidates("day"))
            table.warnings.append(
                f"the orders in {table.sheet} differ in {header.title(column)}, but are all "
                f"delivered in one round; to route each day apart, give --by-day{how}"
            )
            return


def _warn_of_several_visits(table: Table) -> None:
    header = table.header
    for column in set(header.ranks("id")) - {table.columns["id"]}:
        of_customer = header.words(column) & known.CUSTOMER - known.ORDER
        stops = {(row.cell(column), place_of(table, row)) for row in table.rows}
        if of_customer and len(stops) < len(table.rows) and not header.is_chosen("id"):
            table.warnings.append(
                f"each row of {table.sheet} is a visit of its own; for one visit to each "
                f"{header.title(column)}, give {header.option('customers.id', column)}"
            )


def merged(rows: list[Row]) -> Row:
    """Return one row with the first cell of each column that is not blank."""
    if len(rows) == 1:
        return rows[0]
    columns = zip_longest(*(row.cells for row in rows), fillvalue="")
    return Row(rows[0].number, [next(filterfalse(is_blank, cells), cells[0]) for cells in columns])
