"""Bring columns from other sheets into a table of sites, by the sites' ids."""

from dataclasses import replace

from lrp_aaa.formats.reading import Unread
from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.body import rows_below, site_rows
from lrp_aaa.formats.tables.columns.choices import BY_ORDER, columns_named
from lrp_aaa.formats.tables.columns.evidence import content_of
from lrp_aaa.formats.tables.columns.header import Header, long_header
from lrp_aaa.formats.tables.columns.naming import DECLARED, spoken
from lrp_aaa.formats.tables.columns.positions import looks_like_pair
from lrp_aaa.formats.tables.columns.table import PLACES, Table
from lrp_aaa.formats.tables.layout import names
from lrp_aaa.formats.tables.layout.kinds import comparable, has_both_kinds, types_of
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Cell, Row, text_of
from lrp_aaa.formats.tables.vocabulary import words
from lrp_aaa.problem.words import quoted

_OF_SITE = (known.CUSTOMER | known.DEPOT | known.SITE) - known.ORDER - known.DELIVERY
_SHARE = 0.5  # of one table's ids, that the other must have


def join(table: Table, other: Header, how: str = "") -> None:
    """Add the columns of another sheet about the same sites, if it has a field that they lack.

    `how` is the user's word on it: the two columns that name the sites, or row by row.
    """
    other = other.for_role(table.header.role)
    new, repeated = _fields_of(other, table)
    is_unrelated = names.role_of(other.sheet.name) not in (None, other.role) or lists_lanes(other)
    if not how and (is_unrelated or not (new or repeated)):
        return
    rows = _rows_of(other, new)
    if how:
        key = _stated_key(table, other, rows, how)
    else:
        key = find_key(table.header, table.rows, other, rows, table.columns.get("id"), new)
        if key and new.keys() & set(PLACES):
            _require_one_key(table, other, rows, key)
    if key and not how and new.keys() == {"handling_cost"} and _varies(rows, key[1], *new.values()):
        cause = f"which has several rates for one {table.kind}"
        table.warnings.append(f"the plan takes no account of {other.sheet}, {cause}")
        return
    if key:
        matches = _by_key(table, other, rows, key, new)
    else:
        is_parallel = how or _is_parallel(table, other, rows)
        matches = {r.number: match for r, match in zip(table.rows, rows) if is_parallel}  # noqa: B905
    if not matches:
        return
    _warn_of_rivals(table, other, repeated, matches)
    if not (new or how):
        return
    if not (how or any(map(other.reads, new))):
        table.unread.append(Unread(next(iter(new)), str(other.sheet)))
        return
    left_out = {*repeated.values(), *(key[1:] if key else ())}
    _append(table, other, [c for c in other.row.filled if c not in left_out], matches)
    if key and table.header.choices.options.by_day:  # so that c1 and C1 are one customer
        for row in (row for row in table.rows if row.number in matches):
            row.cells[key[0]] = matches[row.number].cell(key[1])
    by = f"by {table.header.title(key[0])}" if key else BY_ORDER
    table.notes.append(f"{other.titles(new.values(), 12) or 'more'} from {other.sheet}, {by}")
    table.header.choices.findings.joins[f"{other.role}.{other.sheet.place}"] = (
        f"{table.header.name(key[0]) or key[0] + 1} = {other.name(key[1]) or key[1] + 1}"
        if key
        else BY_ORDER
    )
    if not (key or how):
        table.warnings.append(
            f"{other.sheet} shares no ids with {table.sheet}, so their rows are matched in order"
        )
    if new.keys() & set(PLACES):
        table.columns |= table.header.assign(PLACES, taken=table.columns.values())
        table.columns |= {"id": key[0]} if key else {}
        table.listing = other.sheet, matches
        table.rows.sort(key=lambda row: matches[row.number].number)


def lists_lanes(header: Header) -> bool:
    """Say whether a sheet has a column of depots and one of customers, and repeats them both."""
    keys = {
        role: column
        for column in reversed(header.row.filled)
        if header.words(column) <= known.CUSTOMER | known.DEPOT | known.ID
        if (role := names.role_of(header.name(column)))
    }
    if pairs_of := long_header(header.sheet, header.choices):
        ends = {end: pairs_of.candidates(end)[0] for end in ("from", "to")}
        # "From" and "to" may as well be hours.
        keys = keys if any(content_of(pairs_of.sample(c)) for c in ends.values()) else ends
    if len(keys) < 2 or header.for_role("customers").candidates("demand"):
        return False
    rows = header.sheet.site_rows[:5000]
    pairs = {tuple(map(row.cell, keys.values())) for row in rows}
    return all(len(set(side)) < len(pairs) for side in zip(*pairs, strict=True))


def _varies(rows: list[Row], key: int, column: int) -> bool:
    return len({(_label(row.cell(key)), row.cell(column)) for row in rows}) > len(
        {_label(row.cell(key)) for row in rows}
    )


def _stated_key(table: Table, other: Header, rows: list[Row], how: str) -> tuple[int, int] | None:
    if how == BY_ORDER:
        if len(rows) != len(table.rows):
            raise other.sheet.error(f"it has {len(rows)} rows, and {table.sheet} {len(table.rows)}")
        return None
    ours, equals, theirs = map(str.strip, how.partition("="))
    key = []
    for header, name in (table.header, ours), (other, theirs if equals else ours):
        numbered = [int(name) - 1] if name.isdecimal() and 0 < int(name[:9]) <= 999 else []
        if not (found := columns_named(header.row, name) or numbered):
            raise header.error(f"it has no column {quoted(name)} to be joined by")
        key.append(found[0])
    if _labels(table.rows, key[0]).isdisjoint(_labels(rows, key[1])):
        raise other.error(f"{other.title(key[1])} has no value of {table.header.title(key[0])}")
    return key[0], key[1]


def find_key(
    header: Header,
    rows: list[Row],
    other: Header,
    other_rows: list[Row],
    own_id: int | None,
    new: dict[str, int],
) -> tuple[int, int] | None:
    """Return the column of each sheet that names the same sites, if there is one.

    Only a lookup of positions may go by another column than the ids, as orders do.
    """
    free = bool(new.keys() & set(PLACES)) or own_id is None
    scores = {}
    for theirs in _keys(other, other_rows):
        labels = _labels(other_rows, theirs)
        namesakes = [c for c in header.row.filled if _is_namesake(header, c, other, theirs)]
        for ours in [*_keys(header, rows), *namesakes] if free or own_id is None else [own_id]:
            wanted = _labels(rows, ours)
            shared = labels & wanted
            is_text = not all(map(readings, shared))
            needed = _SHARE * min(len(labels), len(wanted))
            is_tied = is_text or ours in namesakes or _is_related(header, ours, other, theirs)
            if is_tied and (len(shared) >= needed if is_text else len(shared) > needed):
                scores[ours, theirs] = (
                    bool(_OF_SITE & header.words(ours)),
                    ours in namesakes,
                    ours in (header.chosen("id") or ()),
                    len(shared) / len(wanted),
                )
    return max(scores, key=scores.__getitem__, default=None)


def _is_namesake(header: Header, ours: int, other: Header, theirs: int) -> bool:
    """Say whether two columns have one header, which says more than "id" does."""
    said = words(header.name(ours))
    return said == words(other.name(theirs)) and not set(said) <= known.ID


def _require_one_key(table: Table, other: Header, rows: list[Row], key: tuple[int, int]) -> None:
    """Refuse to take the orders' own numbers for the sites', if another column may hold those."""
    header, (ours, theirs) = table.header, key
    said = header.words(ours)
    is_settled = (
        said & _OF_SITE or header.is_chosen("id") or _is_namesake(header, ours, other, theirs)
    )
    if is_settled or not known.ORDER & {*said, *words(table.sheet.name)}:
        return
    labels = _labels(rows, theirs)
    for column in sorted(set(table.unused()) - {ours, *header.loads()}):
        if len(found := _labels(table.rows, column)) > 1 and found <= labels:
            raise header.error(
                f"{header.title(column)} or {header.title(ours)} may name the sites of "
                f"{other.sheet}; choose with {header.option('customers.id', column)} or "
                f"{header.option('customers.id', ours)}"
            )


def _fields_of(other: Header, table: Table) -> tuple[dict[str, int], dict[str, int]]:
    """Return another sheet's column for each field that the table lacks, and for each it has."""
    header = table.header
    placed = all(table.columns.keys() & way for way in ({"x", "latitude"}, {"y", "longitude"}))
    new: dict[str, int] = {}
    repeated: dict[str, int] = {}
    for field in (*PLACES, "window", *DECLARED[header.role]):
        for column in other.candidates(field)[:1]:
            own = header.candidates(field)
            if header.choices.options.by_day and field not in (*PLACES, "demand", "pickup"):
                own = [c for c in own if c in table.joined]  # an order may overrule its customer
            has = own or (field in PLACES and (placed or _has_pairs(header)))
            if field != "position" or _has_pairs(other):
                (repeated if has else new)[field] = column
    return new, repeated


def _has_pairs(header: Header) -> bool:
    cells = (cell for column in header.candidates("position") for cell in header.sample(column))
    return any(map(looks_like_pair, cells))


def _rows_of(other: Header, new: dict[str, int]) -> list[Row]:
    rows = site_rows(other, new)[0] if new.keys() & set(PLACES) else rows_below(other)
    if has_both_kinds(other) and (types := types_of(other)):
        own = [row for row in rows if types.role(row) in (None, other.role)]
        ids = other.candidates("id")[:1]
        # Each kind may be numbered from 1.
        return own if any(len(_labels(rows, column)) < len(rows) for column in ids) else rows
    return rows


def _keys(header: Header, rows: list[Row]) -> list[int]:
    """Return the columns that may name sites of the header's role."""
    taken = {c for f in (*PLACES[:-1], "type", *DECLARED[header.role]) for c in header.ranks(f)}
    return [
        column
        for column in range(len(header.row.cells))
        if column not in taken and names.role_of(header.name(column)) in (None, header.role)
        if column == 0
        or column in header.candidates("id")
        or header.words(column) & (_OF_SITE | known.ID)
        or not any(readings(row.cell(column)) for row in rows[:20])
    ]


def _is_related(header: Header, ours: int, other: Header, theirs: int) -> bool:
    """Say whether more than numbers ties two sheets, since any two tables may count from 1."""

    def is_about_sites(sheet: Header, column: int) -> bool:
        name = sheet.sheet.name
        by_name = names.role_of(name) or names.field_by_name(name) or names.speaks_of_sites(name)
        return bool(by_name or _OF_SITE & sheet.words(column))

    is_listing = other.has_positions() and header.role == "depots"
    if not header.name(ours) or not other.name(theirs):  # a frame's index
        return False
    return is_about_sites(header, ours) and (is_about_sites(other, theirs) or is_listing)


def _label(cell: Cell) -> str:
    return text_of(cell).casefold()


def _labels(rows: list[Row], column: int) -> set[str]:
    return set(map(_label, {row.cell(column) for row in rows})) - {""}


def _by_key(
    table: Table, other: Header, rows: list[Row], key: tuple[int, int], new: dict[str, int]
) -> dict[int, Row]:
    """Return the other sheet's row for each row of the table that has one."""
    ours, theirs = key
    wanted = _labels(table.rows, ours)
    found: dict[str, Row] = {}
    for row in (row for row in rows if _label(row.cell(theirs)) in wanted):
        first = found.setdefault(_label(row.cell(theirs)), row)
        for field, column in new.items() if any(map(other.reads, new)) else ():
            if first.cell(column) != row.cell(column):
                raise other.sheet.error(
                    f"{table.kind} {text_of(row.cell(theirs))} has another "
                    f"{spoken(field, other.role)} in row {first.number}; keep one row for each",
                    row,
                )
    cells = table.column(ours)
    partners = {cell: found.get(_label(cell)) for cell in set(cells)}
    for row, cell in zip(table.rows, cells, strict=True) if new.keys() & set(PLACES) else ():
        if not partners[cell]:
            name = quoted(text_of(cell))
            raise table.sheet.error(f"{name} is not in {other.sheet}, which has the positions", row)
    if new and (unknown := sorted(_labels(rows, theirs) - wanted - known.TOTAL)):
        spelt = {_label(row.cell(theirs)): text_of(row.cell(theirs)) for row in rows}
        table.unmatched[other.sheet] = [spelt[label] for label in unknown]
    pairs = zip(table.rows, map(partners.get, cells), strict=True)
    return {row.number: partner for row, partner in pairs if partner}


def _is_parallel(table: Table, other: Header, rows: list[Row]) -> bool:
    """Say whether a sheet is named after its field, is as long, and one of the two has no ids."""
    name = other.sheet.name
    is_named = names.field_by_name(name) or names.role_of(name) or names.speaks_of_sites(name)
    both_have_ids = "id" in table.columns and other.candidates("id")
    return bool(is_named) and not both_have_ids and len(rows) == len(table.rows)


def _warn_of_rivals(
    table: Table, other: Header, repeated: dict[str, int], matches: dict[int, Row]
) -> None:
    """Warn where another sheet contradicts the table."""
    for field, theirs in repeated.items():
        for ours in table.header.candidates(field)[:1]:
            pairs = (
                (r.cell(ours), matches[r.number].cell(theirs))
                for r in table.rows
                if r.number in matches
            )
            if any(their != "" and comparable(our) != comparable(their) for our, their in pairs):
                table.warnings.append(
                    f"{other.title(theirs)} in {other.sheet} differs from "
                    f"{table.header.title(ours)} of the {other.role}, and is not used"
                )


def _append(table: Table, other: Header, columns: list[int], matches: dict[int, Row]) -> None:
    width = max(len(row.cells) for row in (table.header.row, *table.rows))

    partners = {row.number: row for row in matches.values()}.values()
    added = {row.number: list(map(row.cell, columns)) for row in (other.row, *partners)}

    def longer(row: Row, more: Row | None) -> Row:
        cells = added[more.number] if more else [""] * len(columns)
        return Row(row.number, [*row.cells, *[""] * (width - len(row.cells)), *cells])

    table.rows = [longer(row, matches.get(row.number)) for row in table.rows]
    table.header = replace(
        table.header, row=longer(table.header.row, other.row), below=tuple(table.rows[:40])
    )
    table.joined |= {width + at: (other.sheet, matches) for at in range(len(columns))}
