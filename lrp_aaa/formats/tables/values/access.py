"""Cells that name depots or vehicles."""

import re
from collections.abc import Iterable, Sequence

from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.numbers import is_blank
from lrp_aaa.formats.tables.sheet import Cell, text_of, trimmed
from lrp_aaa.formats.tables.vocabulary import phrase, word_set
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import listed, quoted

Rows = frozenset[int] | None
"""The places of some rows in their table, or None for any."""

_ANY = word_set("any all qualquer todos cualquiera tous")
# Each is tried on what is no name as it stands, since a name may hold a comma or a space.
_SEPARATORS = (r"[;\n]", r"[,|/+&]", r" (?:and|or|e|ou|y|o|et) ", r"\s")


class Names:
    """What the rows of a table may be called: `ids` first, then each list of `others`."""

    def __init__(self, noun: str, ids: Sequence[str], others: Iterable[Sequence[str]]) -> None:
        self.choice = f"the {noun} are {listed(dict.fromkeys(ids))}"
        self._exact, self._folded = _places(ids), dict[str, frozenset[int]]()
        for names in (ids, *others):
            self._folded = _places([name.casefold() for name in names]) | self._folded

    def one(self, table: Table, field: str) -> list[int | None]:
        """Read a column in which each cell names one row, or none."""

        def read(cell: Cell) -> int | None:
            if rows := self._called(text_of(cell)):
                return min(rows)
            if _is_any(cell):
                return None
            raise InputError(f"is {quoted(text_of(cell))}, but {self.choice}")

        return table.parse(field, read)

    def several(self, table: Table, field: str) -> list[Rows]:
        """Read a column of lists. An empty cell allows any, while "none" is refused."""

        def read(cell: Cell) -> Rows:
            text = text_of(cell)
            if not self._called(text) and _is_any(cell) and text.casefold() != "none":
                return None
            rows, unknown = self._listed(text, _SEPARATORS)
            if unknown or not rows:
                raise InputError(f"include {quoted([*unknown, text][0])}, but {self.choice}")
            return rows

        return table.parse(field, read)

    def _called(self, name: str) -> frozenset[int]:
        return self._exact.get(name) or self._folded.get(name.casefold(), frozenset())

    def _listed(self, text: str, separators: Sequence[str]) -> tuple[frozenset[int], list[str]]:
        """Return the rows that a text names, and the names in it that are unknown."""
        if rows := self._called(text) or self._called(text := trimmed(text).strip("[]'\"")):
            return rows, []
        if not (text and separators):
            return rows, [text] if text else []
        parts = [self._listed(part, separators[1:]) for part in re.split(separators[0], text)]
        rows = rows.union(*(found for found, _ in parts))
        unknown = [name for _, names in parts for name in names]
        return rows, [text] if unknown and len(separators) == 1 else unknown


def depot_names(depots: Table) -> tuple[Names, list[str]]:
    """Return what the depots may be called, and the id at each place: the sites, then the sizes."""
    sites = depots.sites
    ids = [
        *sites.ids,
        *(name for name in depots.ids if sites is not depots and name not in sites.ids),
    ]
    columns = (list(map(text_of, sites.column(c))) for c in sites.header.ranks("id"))
    distinct = (names for names in columns if len({n.casefold() for n in names}) == len(names))
    return Names("depots", ids := ids + depots.new_sites, distinct), ids


def ids_at(rows: Rows, ids: Sequence[str]) -> tuple[str, ...] | None:
    """Return the ids of some rows, each once."""
    return None if rows is None else tuple(dict.fromkeys(ids[row] for row in sorted(rows)))


def _places(names: Sequence[str]) -> dict[str, frozenset[int]]:
    places: dict[str, list[int]] = {}
    for place, name in enumerate(names):
        places.setdefault(name, []).append(place)
    return {name: frozenset(rows) for name, rows in places.items() if name}


def _is_any(cell: Cell) -> bool:
    return is_blank(cell) or cell == "*" or phrase(text_of(cell)) in _ANY
