"""What is proved about a problem: as a record, as JSON and in words."""

import math
from dataclasses import dataclass, field
from typing import Literal

from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.words import listed
from lrp_aaa.render.numbers import cost_text, floor_text

DepotVerdict = Literal["needed", "excluded", "undecided"]


@dataclass(frozen=True)
class Bound:
    """How cheap a plan can be, and which depots the cheapest plans open.

    Attributes:
        lower_bound: No plan costs less. It is infinity if there is proved to be no plan.
        cost: That of `solution`, or None if no feasible plan was found.
        depots: For each depot's id, "needed" if every cheapest plan opens it, "excluded" if none
            does, and otherwise "undecided".
        solution: The cheapest plan that is known.
        relaxed: What the bound leaves out of the problem. It holds all the same, but may stay low.
        seconds: The wall time that it took.
    """

    lower_bound: float
    cost: float | None
    depots: dict[str, DepotVerdict]
    solution: Solution | None = field(default=None, repr=False)
    relaxed: tuple[str, ...] = ()
    seconds: float = 0.0

    @property
    def proved(self) -> bool:
        """Whether no plan is cheaper than `cost`."""
        return self.cost is not None and self.lower_bound >= self.cost

    @property
    def depots_proved(self) -> bool:
        """Whether every cheapest plan opens just the depots of `solution`."""
        return self.cost is not None and "undecided" not in self.depots.values()

    @property
    def gap_percent(self) -> float | None:
        """The most that another plan could save, as a percentage of `cost`."""
        if self.cost is None:
            return None
        return 0.0 if self.proved else 100 * (self.cost - self.lower_bound) / self.cost


def bound_fields(instance: Instance, found: Bound) -> dict[str, object]:
    """Return what bound.json holds. JSON has no infinity, so a problem with no plan has null."""
    return {
        "instance": instance.name,
        "fingerprint": instance.fingerprint,
        "lower_bound": found.lower_bound if found.lower_bound < math.inf else None,
        "cost": found.cost,
        "gap_percent": found.gap_percent,
        "proved": found.proved,
        "depots_proved": found.depots_proved,
        "depots": [{"depot": depot, "verdict": own} for depot, own in found.depots.items()],
        "relaxed": list(found.relaxed),
        "seconds": round(found.seconds, 3),
    }


def bound_sentences(found: Bound) -> list[str]:
    """Say what is proved about the cost, and then about the depots."""
    if found.lower_bound == math.inf:
        return ["It is proved that no plan keeps all the limits."]
    floor = f"No plan costs less than {floor_text(found.lower_bound)}"
    if found.gap_percent is None:
        return [f"{floor}. No feasible plan was found, and there may be none."]
    cost, saving = cost_text(found.cost), math.ceil(found.gap_percent * 100) / 100
    first = f"{floor}, so none saves more than {saving:.2f}% on the best one found, at {cost}."
    if found.proved:
        first = f"The plan is proved the cheapest: none costs less than {cost}."
    needed, excluded, undecided = (
        listed(depot for depot, own in found.depots.items() if own == verdict)
        for verdict in ("needed", "excluded", "undecided")
    )
    if found.depots_proved:
        opens = f"{needed} and no other" if needed else "none"
        return [first, f"The choice of depots is proved: every cheapest plan opens {opens}."]
    return [
        first,
        *[f"Needed, since every cheapest plan opens them: {needed}."] * bool(needed),
        *[f"Excluded, since no cheapest plan opens them: {excluded}."] * bool(excluded),
        f"Undecided depots: {undecided}.",
    ]
