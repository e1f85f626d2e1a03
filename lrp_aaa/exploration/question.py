"""A question: the base case or a scenario, with limits on which depots are paid for."""

from collections.abc import Iterable, Set
from dataclasses import dataclass, replace

Depots = frozenset[int]


@dataclass(frozen=True)
class Question:
    """What is the cheapest plan under these limits? Depots are numbered from 0.

    Attributes:
        case: 0 for the base case, and then each scenario.
        candidates: How many depots there are.
        must_open: The depots that are paid for even if idle.
        closed: The depots that may not open.
        fewest: The fewest depots that are paid for.
        most: The most.
    """

    case: int
    candidates: int
    must_open: Depots
    closed: Depots
    fewest: int
    most: int

    @property
    def is_contradictory(self) -> bool:
        """Whether no set of depots keeps the limits."""
        return bool(self.must_open & self.closed) or self.fewest > self.most

    @property
    def is_exact(self) -> bool:
        """Whether `must_open` is the only set of depots that keeps them."""
        return len(self.must_open) == self.most

    def narrowed(
        self, must_open: Iterable[int] = (), closed: Iterable[int] = (), count: int | None = None
    ) -> "Question":
        """Add limits. Questions that leave the same single set of depots come out equal."""
        opened, shut = self.must_open.union(must_open), self.closed.union(closed)
        fewest = max(self.fewest, len(opened), count or 0)
        most = min(
            self.most, self.candidates - len(shut), self.candidates if count is None else count
        )
        new = Question(self.case, self.candidates, opened, shut, fewest, most)
        if new.is_contradictory:
            return new
        if fewest == self.candidates - len(shut):
            new = replace(new, must_open=frozenset(range(self.candidates)) - shut)
        return replace(new, closed=frozenset()) if new.is_exact else new

    def exactly(self, depots: Set[int]) -> "Question":
        """Ask for the plan that pays for these depots and no others."""
        return self.narrowed(depots, count=len(depots))

    def allows(self, paid: Set[int]) -> bool:
        """Say whether a plan may pay for just these depots."""
        counted = self.fewest <= len(paid) <= self.most
        return counted and self.must_open <= paid and self.closed.isdisjoint(paid)

    def includes(self, other: "Question") -> bool:
        """Say whether every plan that `other` allows is plainly allowed here too."""
        if self.case != other.case:
            return False
        if other.is_exact:
            return self.allows(other.must_open)
        counted = self.fewest <= other.fewest and other.most <= self.most
        return counted and self.must_open <= other.must_open and self.closed <= other.closed
