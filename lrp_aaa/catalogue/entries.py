"""The public instances and their best-known costs.

In catalogue.csv, `evidence` is "solution checked" where the routes that He, Hao and Wu publish
with HGAMP were priced again to that cost. A "published value" comes from the list kept with
NEO-LRP (Subramanyam Lab) or, for Akca's set, from the upper bound inside the file.
"""

from __future__ import annotations

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Instance


class Publication(NamedTuple):
    """Where a set of instances comes from."""

    authors: str
    year: int


PUBLICATIONS = {
    "prins": Publication("Prins, Prodhon and Wolfler Calvo", 2006),
    "barreto": Publication("Barreto", 2004),
    "tuzun": Publication("Tuzun and Burke", 1999),
    "schneider": Publication("Schneider and Löffler", 2019),
    "akca": Publication("Akca, Berger and Ralphs", 2009),
}
PUBLIC_SETS = ("paper", *PUBLICATIONS)

# The instances of Ferreira and Queiroz's two tables, in their order.
_PAPER = """
    Gaspelle Gaspelle2 Gaspelle3 Gaspelle4 Gaspelle5 Gaspelle6 Min27
    20-5-1 20-5-1b 20-5-2 20-5-2b 50-5-1 50-5-1b 50-5-2 50-5-2b 50-5-2BIS 50-5-2bBIS 50-5-3 50-5-3b
    100-5-1 100-5-1b 100-5-2 100-5-2b 100-5-3 100-5-3b 100-10-1 100-10-1b
"""


@dataclass(frozen=True)
class Entry:
    """An instance with a best-known cost. One outside the catalogue has no set and no name."""

    set: str
    name: str
    best_known: float
    path: str
    customers: int
    depots: int
    evidence: str
    lower_unchecked_value: float | None
    sha256: str
    fingerprint: str

    @classmethod
    def uncatalogued(cls, instance: Instance, cost: float) -> Entry:
        """Return the entry of an instance for which a checked plan has this cost."""
        sizes = instance.n_customers, instance.n_depots
        return cls("", "", cost, "", *sizes, "solution checked", None, "", instance.fingerprint)

    @property
    def tolerance(self) -> float:
        """How loosely the best-known cost was rounded; a cost within this matches it."""
        return 0.1 if self.set == "akca" else 0.005


@cache
def entries() -> tuple[Entry, ...]:
    """Return the whole catalogue."""
    text = files("lrp_aaa.catalogue").joinpath("catalogue.csv").read_text(encoding="utf-8")
    return tuple(map(_entry, csv.DictReader(text.splitlines())))


def entry_named(name: str) -> Entry | None:
    """Look a name up in any letter case, with or without its `coord` and its extension."""
    return _by_name().get(name.casefold())


def entries_of(set_name: str) -> list[Entry]:
    """Return the entries of one of PUBLIC_SETS."""
    if set_name == "paper":
        return [_by_name()[f"coord{name}".casefold()] for name in _PAPER.split()]
    return [entry for entry in entries() if entry.set == set_name]


def entry_matching(fingerprint: str, sha256: str | None = None) -> Entry | None:
    """Find an instance by its content: the problem's fingerprint, or its file's checksum."""
    same_file = (entry for entry in entries() if entry.sha256 == sha256)
    same_problem = (entry for entry in entries() if entry.fingerprint == fingerprint)
    return next(same_file, None) or next(same_problem, None)


def gap_percent(cost: float, best_known: float) -> float:
    """Return how far a cost lies above the best known."""
    return 100 * (cost - best_known) / best_known


def is_record(cost: float, entry: Entry) -> bool:
    """Say whether a cost beats every figure in circulation by more than its rounding."""
    lowest = min(entry.best_known, entry.lower_unchecked_value or entry.best_known)
    return cost < lowest - entry.tolerance


@cache
def _by_name() -> dict[str, Entry]:
    short = {entry.name.removeprefix("coord"): entry for entry in entries()}
    file_names = {entry.path.rpartition("/")[2]: entry for entry in entries()}
    full = {entry.name: entry for entry in entries()}
    return {name.casefold(): entry for name, entry in (short | file_names | full).items()}


def _entry(row: dict[str, str]) -> Entry:
    lower = row["lower_unchecked_value"]
    return Entry(
        set=row["set"],
        name=row["name"],
        best_known=float(row["best_known"]),
        path=row["path"],
        customers=int(row["customers"]),
        depots=int(row["depots"]),
        evidence=row["evidence"],
        lower_unchecked_value=float(lower) if lower else None,
        sha256=row["sha256"],
        fingerprint=row["fingerprint"],
    )
