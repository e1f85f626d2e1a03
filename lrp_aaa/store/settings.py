"""What was asked of a run. With the instance, this is all that its result depends on."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self

from lrp_aaa.problem.solution import Route, Solution
from lrp_aaa.problem.words import counted

Limits = tuple[int | None, float | None]


def budget_text(limits: Limits) -> str:
    """Write a budget of iterations, seconds or both."""
    iterations, seconds = limits
    parts = [] if iterations is None else [counted(iterations, "iteration")]
    return " or ".join(parts if seconds is None else [*parts, f"{seconds:g} s"])


@dataclass(frozen=True)
class Settings:
    """A run's algorithm, seed, parameters and budget, with every default filled in.

    `earlier_limits` are the budgets that it had before it was extended. `catalogue_name` and
    `best_known` serve displays and reports; the search never sees them. `given` names the
    parameters that the user gave, and "budget" if they gave one; format 1 did not note it.
    """

    algorithm: str
    seed: int
    params: dict[str, Any]
    iterations: int | None
    time_limit: float | None
    earlier_limits: tuple[Limits, ...] = ()
    initial: Solution | None = None
    catalogue_name: str | None = None
    best_known: float | None = None
    given: tuple[str, ...] | None = None

    @property
    def limits(self) -> Limits:
        """The budget, as iterations and seconds."""
        return self.iterations, self.time_limit

    def is_spent(self, iteration: int, seconds: float) -> bool:
        """Say whether the budget has run out."""
        used = zip((iteration, seconds), self.limits, strict=True)
        return any(limit is not None and amount >= limit for amount, limit in used)

    def to_json(self) -> dict[str, Any]:
        """Return plain values."""
        return asdict(self)

    @classmethod
    def from_json(cls, values: Mapping[str, Any]) -> Self:
        """Undo `to_json`."""
        initial = values["initial"]
        given = values.get("given")
        restored: dict[str, Any] = {
            "given": None if given is None else tuple(given),
            "earlier_limits": tuple(map(tuple, values["earlier_limits"])),
            "initial": initial and Solution(tuple(Route(**route) for route in initial["routes"])),
        }
        return cls(**{**values, **restored})
