"""How a fact about a problem is declared. `records.py` holds the declarations.

Flags, header words, validation, storage and the fingerprint all follow from a `Field`.
"""

import dataclasses
import math
from dataclasses import dataclass
from typing import Any, Literal

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.limits import MAX_NUMBER

Unit = Literal[
    "load", "cost", "distance", "minutes", "clock", "count", "speed", "factor",
    "emission", "outlay", "depots", "vehicles", "name", "switch", "records",
]  # fmt: skip


@dataclass(frozen=True)
class Flag:
    """A command-line flag that sets a fact for every row. `lrp_aaa.read` takes it by `keyword`."""

    name: str
    metavar: str
    meaning: str


@dataclass(frozen=True)
class Field:
    """One fact about a customer, a depot, a vehicle type or the whole problem.

    Attributes:
        argument: The flat argument of `Instance` that sets it, if there is one.
        label: What messages call it.
        unit: What it measures. A count is whole, a clock time is in minutes from midnight, "depots"
            and "vehicles" are lists of ids, and a switch is true or false. No flag or scenario
            sets "records".
        default: Its value when it is not given. A default of infinity allows infinity.
        unlimited: Whether it may be infinite although its default is not.
        positive: Whether zero is refused.
        needs_times: Whether it means nothing without travel times.
        flag: The flag that overrides it.
        headers: The words of a column that holds it, in ranks with the best first.
        hints: Phrases in the header of a column that only may hold it, and so gets a warning. A
            field that has some takes a column unasked only if its cells are of the right kind.
        textbook: Whether the textbook problem has it. The others are stored, and are part of
            the fingerprint, only where an instance uses them.
        owner: "customer", "depot", "vehicle" or "problem".
        name: The attribute of the owner's record.
    """

    argument: str | None
    label: str
    unit: Unit
    default: Any = None
    unlimited: bool = False
    positive: bool = False
    needs_times: bool = False
    flag: Flag | None = None
    headers: tuple[str, ...] = ()
    hints: str = ""
    textbook: bool = False
    owner: str = ""
    name: str = ""

    @property
    def keyword(self) -> str:
        """The flag's name in `lrp_aaa.read`, in a `[problem]` table and in a scenario."""
        assert self.flag is not None
        return self.name if self.owner == "problem" else self.flag.name[2:].replace("-", "_")

    @property
    def is_per_load(self) -> bool:
        """Whether it has an amount for each load. A depot counts one load only."""
        return self.unit == "load" and self.owner != "depot"

    @property
    def lists_ids(self) -> bool:
        """Whether it is a list of depots or of vehicle types."""
        return self.unit in ("depots", "vehicles")

    def validated(self, value: Any, whose: str = "") -> float:
        """Return a value as a number, or refuse it. `whose` is such as " of depot North"."""
        what = self.label + whose
        unlimited = self.unlimited or self.default == math.inf
        number = amount(what, value, unlimited=unlimited)
        if self.positive and number == 0:
            raise InputError(f"the {what} must be above zero")
        if self.unit == "count" and math.isfinite(number) and not number.is_integer():
            raise InputError(f"the {what} is {number:g}, not a whole number")
        return number


def declare(field: Field) -> Any:
    """Make a field an attribute of a record."""
    return dataclasses.field(default=field.default, metadata={"field": field})


def declared(record: type, owner: str) -> tuple[Field, ...]:
    """Return the fields of a record's class."""
    return tuple(
        dataclasses.replace(attribute.metadata["field"], owner=owner, name=attribute.name)
        for attribute in dataclasses.fields(record)
        if "field" in attribute.metadata
    )


def amount(what: str, value: Any, *, unlimited: bool = False) -> float:
    """Return a number from zero up, or refuse the value."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"the {what} is {value!r}, not a number") from None
    if math.isnan(number):
        raise InputError(f"the {what} is not a number")
    if number < 0:
        raise InputError(f"the {what} is negative ({number:g})")
    if number > MAX_NUMBER and not unlimited:
        raise InputError(f"the {what} is {number:g}, above the limit of {MAX_NUMBER:g}")
    return number
