"""What every reader takes and gives."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Literal

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.fields import Flag
from lrp_aaa.problem.facts.records import FLAGGED

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.formats.tables.findings import Findings
    from lrp_aaa.problem.instance import Instance

SEVERAL = "\x1f"  # between the items of a list that stands for one value of a pair


@dataclass(frozen=True)
class Option:
    """A setting that says how to read an instance, and sets none of its declared facts.

    One whose name has no dashes is no flag: only a [problem] table or a keyword gives it.
    """

    kind: Literal["number", "name", "file", "pairs", "switch"]
    topic: Literal["demand", "roads", "tables"]
    flag: Flag


def _option(kind: Any, topic: Any, usage: str, meaning: str) -> Any:
    name, _, metavar = usage.partition(" ")
    declared = {"option": Option(kind, topic, Flag(name, metavar, meaning))}
    if kind == "pairs":
        return field(default_factory=dict, metadata=declared)
    return field(default=None, metadata=declared)


@dataclass(frozen=True)
class ReadOptions:
    """What the files do not say, and what-ifs that override what they do say.

    Attributes:
        facts: The values of declared flags that were given, by `Field.keyword`.
        unread: Roles and fields that are reported if found, and read only if `--column` asks.
        progress: Told now and then what a slow step is doing.
        findings: Where the reader of tables is to record what it decides.
    """

    facts: Mapping[str, Any] = field(default_factory=dict)
    columns: Mapping[str, str] = _option(
        "pairs",
        "tables",
        "--column FIELD=HEADER",
        "Which column holds a field; HEADER+HEADER adds costs up. Repeatable.",
    )
    tables: Mapping[str, Any] = _option(
        "pairs", "tables", "--table ROLE=FILE[:SHEET]", "Which table has a role. Repeatable."
    )
    units: Mapping[str, str] = _option(
        "pairs", "tables", "--unit HEADER=UNIT", "A column's unit, such as kg or s. Repeatable."
    )
    only: Mapping[str, str] = _option(
        "pairs", "tables", "--only HEADER=VALUE", "Keep only the rows with this value. Repeatable."
    )
    header_rows: Mapping[str, str] = _option("pairs", "tables", "header_row TABLE=ROW", "")
    skip_rows: Mapping[str, str] = _option("pairs", "tables", "skip_rows TABLE=ROWS", "")
    joins: Mapping[str, str] = _option("pairs", "tables", "join TABLE=HEADER=HEADER", "")
    decimal: Literal["point", "comma"] | None = _option(
        "name", "tables", "--decimal point|comma", "The decimal mark, where 1.250 is in doubt."
    )
    days_per_year: float | None = _option(
        "number", "tables", "--days-per-year N", "Bring yearly, monthly and weekly costs to a day."
    )
    by_day: bool | None = _option(
        "switch", "demand", "--by-day", "Route each day of the orders apart, from the same depots."
    )
    demand_factor: float | None = _option(
        "number", "demand", "--demand-factor F", "Multiply every demand by F."
    )
    osm: str | PurePath | None = _option(
        "file", "roads", "--osm FILE", "Drive on the roads of this OpenStreetMap .osm.pbf file."
    )
    osrm: str | None = _option(
        "name", "roads", "--osrm URL", "Ask your own OSRM server, which is sent every position."
    )
    unread: frozenset[str] = frozenset()
    progress: Callable[[str], None] | None = field(default=None, compare=False, repr=False)
    findings: Findings | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"the decimal mark is point or comma, not {self.decimal}")

    @classmethod
    def of(cls, **keywords: Any) -> ReadOptions:
        """Sort keywords, as `lrp_aaa.read` takes them, into facts and the rest. None is unset."""
        given = {name: value for name, value in keywords.items() if value is not None}
        facts = {name: given.pop(name) for name in FLAGGED if name in given}
        for name in given.keys() & OPTIONS.keys() - {"tables"}:
            if OPTIONS[name].kind == "pairs":
                given[name] = _as_texts(name, given[name])
        return cls(facts, **given)

    def keywords(self) -> dict[str, Any]:
        """Return what was given, as `of` takes it."""
        own = {name: getattr(self, name) for name in OPTIONS}
        return {**self.facts, **{k: value for k, value in own.items() if value not in (None, {})}}

    @property
    def vehicle_capacity(self) -> float | None:
        """The value of `--vehicle-capacity`."""
        return self.facts.get("vehicle_capacity")

    @property
    def uses_roads(self) -> bool:
        """Whether distances and times are to come from OSRM."""
        return self.osm is not None or self.osrm is not None

    def arguments(self) -> dict[str, Any]:
        """Return the facts as arguments of `Instance`."""
        return {str(FLAGGED[name].argument): value for name, value in self.facts.items()}

    def required_capacity(self) -> float:
        """Return the vehicle capacity, for a format that does not hold it."""
        if self.vehicle_capacity is None:
            raise InputError("the vehicle capacity is not in the data; give --vehicle-capacity")
        return self.vehicle_capacity


OPTIONS: dict[str, Option] = {
    one.name: one.metadata["option"] for one in fields(ReadOptions) if one.metadata
}


def _as_texts(name: str, pairs: object) -> dict[str, str]:
    if not isinstance(pairs, Mapping):
        raise InputError(f"{name} takes a mapping, of {OPTIONS[name].flag.metavar}")
    return {
        str(key): SEVERAL.join(map(str, value)) if isinstance(value, list | tuple) else str(value)
        for key, value in pairs.items()
    }


@dataclass(frozen=True)
class Unread:
    """A sheet or a column of a role or a field in `ReadOptions.unread`, and the flag to read it."""

    name: str
    sheet: str
    column: str = ""
    option: str = ""


@dataclass(frozen=True)
class Reading:
    """An instance, and how its files were understood."""

    instance: Instance
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()  # guesses that would change the answer if they were wrong
    unread: tuple[Unread, ...] = ()
    has_statuses: bool = False  # whether a table keeps depots open or closed, which flags add to


class UnknownFormatError(InputError):
    """The input is no instance at all, as opposed to a faulty one."""


@contextmanager
def errors_at(place: object) -> Iterator[None]:
    """Put a file's name, or a place in it, before the message of any InputError."""
    try:
        yield
    except InputError as error:
        name, message = PurePath(str(place)).name, str(error)
        # A table may have named itself already.
        own = [one for one in (name, str(place)) if message.startswith((f"{one}:", f"{one},"))]
        error.args = (f"{place}{message.removeprefix(own[0]) if own else f': {message}'}",)
        raise error from None
