"""Validated parameters, each declared once with its range, its meaning and how to tune it."""

import difflib
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any, Self

from lrp_aaa.problem.errors import InputError


@dataclass(frozen=True)
class Domain:
    """The values that a parameter may take, and those among which irace looks.

    `meaning` is for the reader of the declaration.
    """

    meaning: str
    lowest: float
    highest: float
    whole: bool = False
    tuned: tuple[float, float] | None = None


def parameter(default: float | None, domain: Domain) -> Any:
    """Declare a parameter. A default of None is derived from the instance."""
    return field(default=default, metadata={"domain": domain})


@dataclass(frozen=True)
class Params:
    """The base of each algorithm's parameters."""

    def __post_init__(self) -> None:
        for declared in fields(self):
            value = getattr(self, declared.name)
            if value is not None or declared.default is not None:
                value = _number(declared.name, value, declared.metadata["domain"])
                object.__setattr__(self, declared.name, value)

    @classmethod
    def domains(cls) -> dict[str, Domain]:
        """Return each parameter's domain by name."""
        return {declared.name: declared.metadata["domain"] for declared in fields(cls)}

    @classmethod
    def from_mapping(cls, values: Mapping[str, object]) -> Self:
        """Build from numbers or their text, refusing unknown names."""
        known = list(cls.domains())
        for name in values:
            if name not in known:
                close = difflib.get_close_matches(name, known, n=1)
                hint = f" (did you mean {close[0]}?)" if close else ""
                raise InputError(
                    f"unknown parameter {name}{hint}; the parameters are {', '.join(known)}"
                )
        return cls(**values)


def _number(name: str, value: object, domain: Domain) -> float:
    try:
        numeric = isinstance(value, str | Real) and not isinstance(value, bool)
        number = float(str(value)) if numeric else math.nan
    except ValueError:
        number = math.nan
    if not domain.lowest <= number <= domain.highest or (domain.whole and number % 1):
        kind = "whole number" if domain.whole else "number"
        raise InputError(
            f"the parameter {name} must be a {kind} "
            f"from {domain.lowest:g} to {domain.highest:g}, not {str(value).strip() or 'empty'}"
        )
    return int(number) if domain.whole else number
