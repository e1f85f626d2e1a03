"""Tell the rows that are sites from titles, totals, footnotes and shifted rows."""

import math
import re
from itertools import islice

from lrp_aaa.formats.reading import listed, quoted
from lrp_aaa.formats.tables.columns import Header
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Row, text_of
from lrp_aaa.formats.tables.table import AMOUNTS, PLACES
from lrp_aaa.formats.tables.vocabulary import TOTAL, phrase, words
from lrp_aaa.problem.limits import MAX_CUSTOMERS, MAX_DEPOTS

_MOST_ROWS = MAX_CUSTOMERS + MAX_DEPOTS + 1000  # with room for subtotals
_REMARK = re.compile(
    r"[#*]|(notes?|notas?|obs|sources?|fontes?|fuentes?|generated|exported|updated)\b",
    re.IGNORECASE,
)
_WITH_TOTAL = {"grand", "geral", "general", "sub", "sous"}


def rows_below(header: Header) -> list[Row]:
    """Return the rows under a header, but for its repeats on later pages."""
    sheet = header.sheet
    rows = list(islice(sheet.rows(), _MOST_ROWS + 1))
    if len(rows) > _MOST_ROWS:
        raise sheet.error(
            f"it has over {_MOST_ROWS:,} rows, more than the limit of {MAX_CUSTOMERS:,} customers "
            f"and {MAX_DEPOTS:,} depots"
        )
    return [row for row in rows if row.number > header.row.number and row.cells != header.row.cells]


def site_rows(header: Header, columns: dict[str, int]) -> tuple[list[Row], list[str]]:
    """Return the rows that are sites, and notes on the others."""
    _require_no_site_above(header, columns)
    rows = rows_below(header)
    remarks = _remarks(rows)
    sites: list[Row] = []
    totals: list[Row] = []
    since = 0
    for row in rows:
        if row.number in remarks:
            continue
        if _is_total(row, columns, sites, since):
            totals.append(row)
            since = len(sites)
        else:
            sites.append(row)
    notes = _check_widths(header, columns, sites)
    for what, skipped in (("totals", [row.number for row in totals]), ("remarks", sorted(remarks))):
        if skipped:
            notes.append(f"skipped the {what} in row {listed(skipped)}")
    return sites, notes


def _require_no_site_above(header: Header, columns: dict[str, int]) -> None:
    numeric = [column for field, column in columns.items() if field in (*AMOUNTS, *PLACES)]
    for row in header.sheet.head:
        if row.number < header.row.number and len(row.filled) > 1 and numeric:
            found = sum(bool(readings(row.cell(column))) for column in numeric)
            if found >= min(len(numeric), 3):
                cause = f"this looks like a site, but stands above the header in row {header.row.number}"
                raise header.sheet.error(cause, row)


def _remarks(rows: list[Row]) -> set[int]:
    """Find comments, and sentences set apart below the table. A lone id is a site that lacks data."""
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


def _is_total(row: Row, columns: dict[str, int], above: list[Row], since: int) -> bool:
    """Say whether a row sums those above it. A petrol station may be called Total too."""
    labels = [words(cell) for cell in row.cells if isinstance(cell, str) and not readings(cell)]
    places = [row.cell(columns[field]) for field in PLACES if field in columns]
    placed = any(any(map(str.isdigit, text_of(cell))) for cell in places)
    called_total = any(phrase(" ".join(set(label) - _WITH_TOTAL)) in TOTAL for label in labels)
    if called_total and places and not placed:
        return True
    mentions_total = any(TOTAL.intersection(label) for label in labels)
    unnamed = row.cell(columns["id"]) == "" if "id" in columns else bool(places)
    if not (called_total if placed else mentions_total or unnamed):
        return False
    summed = [c for f, c in columns.items() if f in AMOUNTS and readings(row.cell(c))]
    if placed:  # then the positions were summed too, or this is a site
        summed += [columns[field] for field in PLACES if field in columns]
    return bool(summed) and any(
        len(part) > 1 and all(_is_sum(row, part, column) for column in summed)
        for part in (above, above[since:])
    )


def _is_sum(row: Row, above: list[Row], column: int) -> bool:
    return any(
        math.isclose(total, sum(readings(r.cell(column)).get(mark, 0) for r in above), rel_tol=1e-3)
        for mark, total in readings(row.cell(column)).items()
    )


def _check_widths(header: Header, columns: dict[str, int], rows: list[Row]) -> list[str]:
    """Refuse a row of a text file whose cells have slid to the right; note those that may have."""
    sheet, width, last = header.sheet, len(header.row.cells), header.row.filled[-1]
    if not sheet.delimiter:
        return []
    usual = {len(row.cells) for row in rows} & {width}
    for row in rows:
        spilled = row.filled[-1] >= width
        # With a cell too many, a number lands in a last column that others leave to words.
        slid = usual and len(row.cells) > width and last not in columns.values()
        if spilled or (slid and readings(row.cell(last))):
            raise sheet.error(
                f"it has {len(row.cells)} cells under a header of {width}; a number or a name that "
                f"holds {quoted(sheet.delimiter)} must be in quotation marks",
                row,
            )
    short = [row.number for row in rows if len(row.cells) <= last]
    return [f"row {listed(short)} ends early; its last cells are taken as empty"] if short else []
