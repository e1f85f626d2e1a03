"""Depots that are closed or must stay open, and vehicles that are off the road."""

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.evidence import state_of
from lrp_aaa.formats.tables.columns.naming import STATES
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.numbers import is_blank
from lrp_aaa.formats.tables.sheet import text_of
from lrp_aaa.formats.tables.vocabulary import phrase
from lrp_aaa.problem.words import listed, quoted

# What a yes and a no mean in each field's column.
_ANSWERS = {"status": ("on", "off"), "must_open": ("kept", "on"), "closed": ("off", "on")}


def rows_that_are(table: Table, state: str) -> list[bool]:
    """Say for each row whether some column calls it "off", or "kept" open."""
    columns = [_states(table, field) for field in STATES if field in table.columns]
    return [any(column[at] == state for column in columns) for at in range(len(table.rows))]


def depot_statuses(depots: Table) -> dict[str, list[str]]:
    """Return the arguments `must_open` and `closed`, if some depot has such a status."""
    kept, closed = (
        [name for name, is_so in zip(depots.ids, rows_that_are(depots, s), strict=True) if is_so]
        for s in ("kept", "off")
    )
    if depots.sites is not depots:  # a site that stays open in any of several sizes is named whole
        site = dict(zip(depots.ids, map(text_of, depots.cells("id")), strict=True))
        sites = [site[name] for name in kept]
        kept = list(dict.fromkeys(site[n] if sites.count(site[n]) > 1 else n for n in kept))
    depots.notes += [f"must stay open: {listed(kept, 5)}"] * bool(kept)
    depots.notes += [f"may not open: {listed(closed, 5)}"] * bool(closed)
    return {name: ids for name, ids in (("must_open", kept), ("closed", closed)) if ids}


def _states(table: Table, field: str) -> list[str]:
    yes, no = _ANSWERS[field]
    answers = dict.fromkeys(("0", *known.YES_OR_NO), no) | dict.fromkeys(("1", *known.YES), yes)
    cells = table.cells(field)
    states = [answers.get(phrase(text_of(cell))) or state_of(cell) for cell in cells]
    # Beside ticks alone, an empty cell may well be a no.
    is_ticked = field == "status" and {phrase(text_of(c)) for c in cells} <= {"", "1", *known.YES}
    if unknown := [
        name
        for name, cell, state in zip(table.ids, cells, states, strict=True)
        if not state and (is_ticked or not is_blank(cell))
    ]:
        cell = text_of(cells[table.ids.index(unknown[0])])
        table.warnings.append(
            f"{listed(unknown, 5)} of {table.sheet} may be used like any other {table.kind}, "
            f"though {table.title(field)} is {quoted(cell) if cell else 'empty'}; write active"
            + (", must open" * (table.kind == "depot") + " or inactive")
        )
    return states
