"""Tell the rows that are sites from titles, totals, footnotes and shifted rows."""

import math
import re
from functools import lru_cache

from lrp_aaa.formats.tables.columns.header import Header
from lrp_aaa.formats.tables.columns.table import AMOUNTS, PLACES
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Cell, Row, text_of
from lrp_aaa.formats.tables.vocabulary import AVERAGE, TOTAL, words
from lrp_aaa.problem.words import listed, quoted

_REMARK = re.compile(
    r"[#*]|(notes?|notas?|obs|sources?|fontes?|fuentes?|generated|exported|updated)\b",
    re.IGNORECASE,
)
_SUMMING = re.compile("|".join(TOTAL | AVERAGE).replace("e", "[eé]"))
_WITH_TOTAL = {"grand", "geral", "general", "sub", "sous"}


def rows_below(header: Header) -> list[Row]:
    """Return the rows under a header, but for its repeats and those that are to be skipped."""
    rows, skipped = header.sheet.site_rows, header.choices.skipped(header.sheet)
    rows = [row for row in rows if row.number not in skipped] if skipped else rows
    return [row for row in rows if row.number > header.row.number and row.cells != header.row.cells]


def site_rows(header: Header, columns: dict[str, int]) -> tuple[list[Row], list[str]]:
    """Return the rows that are sites, and notes on the others."""
    if header.choices.header_row(header.sheet) is None:
        _require_no_site_above(header, columns)
    rows = rows_below(header)
    remarks = _remarks(rows)
    sites: list[Row] = []
    totals: list[Row] = []
    since = 0
    rows = [row for row in rows if row.number not in remarks]
    for row in rows:
        if _is_total(row, columns, sites, since, last=row is rows[-1]):
            totals.append(row)
            since = len(sites)
        else:
            sites.append(row)
    notes = _check_widths(header, columns, sites)
    for what, skipped in (("totals", [row.number for row in totals]), ("remarks", sorted(remarks))):
        if skipped:
            notes.append(f"skipped the {what} in row {listed(skipped)}")
    if asked := header.choices.skipped(header.sheet):
        notes.append(f"skipped row {listed(sorted(asked))}, as asked")
    return sites, notes


def _require_no_site_above(header: Header, columns: dict[str, int]) -> None:
    numeric = [column for field, column in columns.items() if field in (*AMOUNTS, *PLACES)]
    for row in header.sheet.head:
        if row.number < header.row.number and len(row.filled) > 1 and numeric:
            found = sum(bool(readings(row.cell(column))) for column in numeric)
            if found >= min(len(numeric), 3):
                cause = f"this looks like a site, but the header is in row {header.row.number}"
                raise header.sheet.error(cause, row)


def _remarks(rows: list[Row]) -> set[int]:
    """Find comments, and sentences set apart below the table. A lone id is a faulty site."""
    found = {row.number for row in rows if _is_comment(row)}
    footer: list[Row] = []
    for row, above in zip(rows[:0:-1], rows[-2::-1], strict=True):
        if len(row.filled) > 1 or len(text_of(row.cell(row.filled[0])).split()) < 3:
            break
        footer.append(row)
        if row.number > above.number + 1:
            found.update(row.number for row in footer)
    return found


def _is_comment(row: Row) -> bool:
    first = text_of(row.cell(row.filled[0]))
    return bool(_REMARK.match(first)) and " " in first and not any(map(readings, row.cells))


def _is_total(row: Row, columns: dict[str, int], above: list[Row], since: int, last: bool) -> bool:
    """Say whether a row sums or averages those above. A petrol station may be called Total too."""
    places = [columns[field] for field in PLACES if field in columns]
    is_named = row.cell(columns["id"]) != "" if "id" in columns else not places
    is_site = is_named or any(readings(row.cell(column)) for column in places)
    if is_site and not any(map(_may_say_total, row.cells)):
        return False  # which spares most rows the rest
    labels = [words(cell) for cell in row.cells if isinstance(cell, str) and not readings(cell)]
    called = {"-".join(word for word in label if word not in _WITH_TOTAL) for label in labels}
    placed = any(char.isdigit() for column in places for char in text_of(row.cell(column)))
    amounts = [c for field, c in columns.items() if field in AMOUNTS and readings(row.cell(c))]
    if called & (TOTAL | AVERAGE) and places and not placed:
        return True
    if called & AVERAGE:
        return _adds_up(row, above, amounts, divisor=len(above))
    if placed:  # so it is a site, unless it closes the table or the positions were summed too
        return bool(called & TOTAL) and _adds_up(row, above, amounts + ([] if last else places))
    suspect = not is_named or any(TOTAL.intersection(label) for label in labels)
    return suspect and (_adds_up(row, above, amounts) or _adds_up(row, above[since:], amounts))


@lru_cache(maxsize=2**16)
def _may_say_total(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.isdecimal() and bool(_SUMMING.search(cell.lower()))


def _adds_up(row: Row, above: list[Row], columns: list[int], divisor: int = 1) -> bool:
    def matches(column: int) -> bool:
        return any(
            math.isclose(
                stated * divisor,
                sum(readings(site.cell(column)).get(mark, 0) for site in above),
                rel_tol=0.001 if divisor == 1 else 0.05,  # what is shown may be rounded
            )
            for mark, stated in readings(row.cell(column)).items()
        )

    return len(above) > 1 and bool(columns) and all(map(matches, columns))


def _check_widths(header: Header, columns: dict[str, int], rows: list[Row]) -> list[str]:
    """Refuse a row of a text file whose cells have slid to the right; note those that may have."""
    sheet = header.sheet
    if not (sheet.delimiter and rows):
        return []
    top = header.row if header.row.cells else rows[0]
    width, last = len(top.cells), top.filled[-1]
    usual = {len(row.cells) for row in rows} & {width}
    for row in rows:
        spilled = row.filled[-1] >= width
        # With a cell too many, a number lands in a last column that others leave to words.
        slid = usual and len(row.cells) > width and last not in columns.values()
        if spilled or (slid and readings(row.cell(last))):
            raise sheet.error(
                f"it has {len(row.cells)} cells under a {'header' if header.row.cells else 'row'} "
                f"of {width}; a number or a name that holds {quoted(sheet.delimiter)} must be in "
                "quotation marks",
                row,
            )
    short = [row.number for row in rows if len(row.cells) <= last]
    return [f"row {listed(short)} ends early; its last cells are taken as empty"] if short else []
