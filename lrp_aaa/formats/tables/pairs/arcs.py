"""Gather distances by the sites' labels, and make sure that none is missing."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.sheet import Cell, Row, Sheet, text_of
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats
from lrp_aaa.problem.words import listed, quoted

Sites = NDArray[np.integer[Any]]
NO_ROAD_ADVICE = "write inf where there is no road"
_NO_SITE = -1
_MOST_UNKNOWN = 100_000


class Labels:
    """Finds the site, numbered with the depots first, that a distance table's label names."""

    def __init__(self, depots: Table, customers: Table) -> None:
        self.ids = depots.ids + customers.ids
        self.n_depots = len(depots.ids)
        self.unknown: dict[str, None] = {}
        self._shared = sorted(set(depots.ids) & set(customers.ids))
        self._mixed = depots.listing[0] is customers.listing[0] or not depots.rows
        self._row_numbers = [
            (table.listing[1] or {}).get(row.number, row).number
            for table in (depots, customers)
            for row in table.rows
        ]
        self.are_placed = depots.is_placed and customers.is_placed
        self._sites = {name: site for site, name in enumerate(self.ids)}
        folded = {name.casefold(): site for name, site in self._sites.items()}
        self._folded = folded if len(folded) == len(self.ids) else {}

    def knows(self, label: Cell) -> bool:
        """Say whether a label names a site."""
        return text_of(label) in self._sites or text_of(label).casefold() in self._folded

    def site(self, label: Cell) -> int:
        """Return the site that a label names, or a negative number."""
        name = text_of(label)
        site = self._sites.get(name)
        if site is None:
            site = self._folded.get(name.casefold(), _NO_SITE)
        if site == _NO_SITE and name and len(self.unknown) < _MOST_UNKNOWN:
            self.unknown[name] = None
        return site

    def alias(self, labels: list[Cell], sites: list[int]) -> None:
        """Go by these labels instead of the ids."""
        self._sites, self._folded = dict(zip(map(text_of, labels), sites, strict=True)), {}

    def are_positions(self, labels: list[Cell]) -> bool:
        """Say whether labels merely count the sites, as those that pandas makes up do."""
        texts, count = list(map(text_of, labels)), len(self.ids)
        counting = any(texts == [str(k) for k in range(at, at + count)] for at in (0, 1))
        return counting and set(texts) != set(self.ids)

    def misplaced(self, labels: list[Cell], sites: list[int]) -> str | None:
        """Return a label that counts the place of one site, and is the id of another."""
        by_number = {} if self._shared else {n.lstrip("0"): s for n, s in self._sites.items()}
        pairs = zip(map(text_of, labels), sites, strict=True)
        return next((n for n, site in pairs if by_number.get(n.lstrip("0"), site) != site), None)

    def require_distinct(self, sheet: Sheet) -> None:
        """Refuse ids that leave a label's meaning open."""
        if self._shared:
            raise sheet.error(
                f"the label {quoted(self._shared[0])} may mean a depot or a customer, since both "
                "have that id; give them different ids, such as D1 and C1"
            )

    def table_order(self, arcs: "Arcs") -> list[int]:
        """Return the sites in the order that a matrix without their ids must have."""
        sites = list(range(len(self.ids)))
        if self._mixed:
            arcs.notes.append("it has no ids, so the sites are taken in their table's order")
            return sorted(sites, key=self._row_numbers.__getitem__)
        if not self._shared and all(name.isdecimal() and len(name) < 20 for name in self.ids):
            numbers = list(map(int, self.ids))
            if max(numbers[self.n_depots :]) < min(numbers[: self.n_depots]):
                raise arcs.sheet.error(
                    "it has no ids, and may start with the depots or, as the ids suggest, with "
                    "the customers; put the ids above its columns and before its rows"
                )
        arcs.notes.append("it has no ids, so the depots come first, all in their tables' order")
        return sites


class Arcs:
    """The distances or the times that a sheet gives; `field` says which."""

    def __init__(self, sheet: Sheet, labels: Labels, field: str) -> None:
        self.sheet = sheet
        self.field = field
        self.unit = ""
        self.labels = labels
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.in_hours = False  # whether a unit or a colon made its times count hours
        self.short_rows: list[Row] = []
        self._batches: list[tuple[Sites, Sites, Floats]] = []

    def is_wanted(self, origin: int, target: int) -> bool:
        """Say whether an arc joins two different sites of ours."""
        return origin != target and min(origin, target) >= 0

    def name(self, origin: int, target: int) -> str:
        """Name an arc for a message."""
        return f"the {self.field} from {self.labels.ids[origin]} to {self.labels.ids[target]}"

    def add(self, origins: Sites, targets: Sites, values: Floats) -> None:
        """Take distances; NaN is one that is not given."""
        kept = (origins >= 0) & (targets >= 0) & (origins != targets) & ~np.isnan(values)
        self._batches.append((origins[kept], targets[kept], values[kept]))

    def matrix(self) -> Floats:
        """Return all distances. Those between two depots may be left out, as no route uses them."""
        self._require_every_site()
        size, depots = len(self.labels.ids), self.labels.n_depots
        matrix = np.full((size, size), np.nan)
        for origins, targets, values in self._batches:
            before = matrix[origins, targets]
            matrix[origins, targets] = values
            differs = (matrix[origins, targets] != values) | (
                ~np.isnan(before) & (before != values)
            )
            for at in np.flatnonzero(differs)[:1]:
                raise self.sheet.error(f"{self.name(origins[at], targets[at])} has two values")
        needed = ~np.eye(size, dtype=bool)
        needed[:depots, :depots] = False
        given = needed & ~np.isnan(matrix)
        if (given & given.T).any():
            self._require_two_way(matrix, needed)
        else:
            self.notes.append("each pair is given once, and is taken to be as far both ways")
            matrix = np.fmin(matrix, matrix.T)
        missing = needed & np.isnan(matrix)
        if missing.any():
            raise self._incomplete(*divmod(int(missing.argmax()), size), int(missing.sum()))
        for row in self.short_rows[:1] if (given & given.T).any() else ():
            raise self.sheet.error("it has fewer cells than the first row", row)
        matrix[np.isnan(matrix)] = 0
        return matrix

    def _require_every_site(self) -> None:
        """Refuse a table that is far from whole, before making a matrix that may be huge."""
        size, depots = len(self.labels.ids), self.labels.n_depots
        arcs = np.zeros(size, np.int64)
        for origins, targets, _ in self._batches:
            arcs += np.bincount(origins, minlength=size) + np.bincount(targets, minlength=size)
        wanted = np.where(np.arange(size) < depots, size - depots, size - 1)
        if (arcs >= wanted).all():
            return
        among = (((starts >= depots) & (ends >= depots)).any() for starts, ends, _ in self._batches)
        if arcs[depots:].all() and size - depots > 1 and not any(among):
            raise self.sheet.error(
                f"it has {self.field}s only between depots and customers, but a route also drives "
                f"from customer to customer; add those{self._other_way()}"
            )
        site = int(np.argmin(arcs / wanted))
        reached = {site}
        for origins, targets, _ in self._batches:
            reached.update(targets[origins == site].tolist(), origins[targets == site].tolist())
        others = (other for other in range(size) if other not in reached)
        raise self._incomplete(site, next(o for o in others if max(site, o) >= depots))

    def _other_way(self) -> str:
        if self.field == "time":
            return ", or go without the table with --table times= --speed PER-HOUR"
        if self.labels.are_placed:
            return ", or use straight lines with --table distances="
        return ", or give every site a position"

    def _require_two_way(self, matrix: Floats, needed: NDArray[np.bool_]) -> None:
        zeros = needed & (matrix == 0)
        one_sided = int((zeros & (matrix.T > 0)).sum())
        if one_sided > 1 and one_sided >= 0.4 * needed.sum():
            raise self.sheet.error(
                "half of the table is zeros; clear those cells if each pair is as far both ways"
            )

    def _incomplete(self, origin: int, target: int, count: int = 1) -> InputError:
        cause = f"it is incomplete: {self.name(origin, target)} is missing"
        if count > 1:
            cause += f", and {count - 1:,} more"
        if self.labels.unknown:
            cause += (
                f"; these labels are no site's id: {listed(map(quoted, self.labels.unknown), 5)}"
            )
        else:
            cause += f"; {NO_ROAD_ADVICE}"
        return self.sheet.error(cause)
