"""A question: the base case or a scenario, with limits on which depots are paid for."""

from collections.abc import Iterable, Set
from dataclasses import dataclass, replace

Depots = frozenset[int]


@dataclass(frozen=True)
class Question:
    """What is the cheapest plan under these limits?

    Depots are numbered from 0. Each size of a site is a depot, and the first one's number is also
    the site's. So a question asks for one size by opening the site and closing its other sizes.

    Attributes:
        case: 0 for the base case, and then each scenario.
        candidates: How many depots there are.
        must_open: The sites that are paid for even if idle.
        closed: The depots that may not open.
        fewest: The fewest sites that are paid for.
        most: The most.
        sizes: The depots of each site that has several.
    """

    case: int
    candidates: int
    must_open: Depots
    closed: Depots
    fewest: int
    most: int
    sizes: tuple[Depots, ...] = ()

    @property
    def is_contradictory(self) -> bool:
        """Whether no set of depots keeps the limits."""
        return bool(self.must_open & self.closed_sites) or self.fewest > self.most

    @property
    def is_exact(self) -> bool:
        """Whether `must_open` is the only set of sites that keeps them."""
        return len(self.must_open) == self.most

    @property
    def closed_sites(self) -> Depots:
        """The sites that may open in no size."""
        return self.sites_of(self.closed.difference(*(s for s in self.sizes if s - self.closed)))

    @property
    def n_sites(self) -> int:
        """How many sites there are."""
        return self.candidates - sum(len(sizes) - 1 for sizes in self.sizes)

    @property
    def sites(self) -> Depots:
        """All sites."""
        return self.sites_of(range(self.candidates))

    def sites_of(self, depots: Iterable[int]) -> Depots:
        """Return the sites of some depots."""
        return self.all_sizes(depots).difference(*(sizes - {min(sizes)} for sizes in self.sizes))

    def all_sizes(self, depots: Iterable[int]) -> Depots:
        """Return some depots, and the other sizes of their sites."""
        given = frozenset(depots)
        return given.union(*(sizes for sizes in self.sizes if sizes & given))

    def narrowed(
        self, must_open: Iterable[int] = (), closed: Iterable[int] = (), count: int | None = None
    ) -> "Question":
        """Add limits. Questions that leave the same single set of depots come out equal."""
        opened = self.must_open | self.sites_of(must_open)
        new = replace(self, must_open=opened, closed=self.closed.union(closed))
        left = self.n_sites - len(new.closed_sites)
        fewest = max(self.fewest, len(opened), count or 0)
        new = replace(
            new, fewest=fewest, most=min(self.most, left, left if count is None else count)
        )
        if new.is_contradictory:
            return new
        if fewest == left:
            new = replace(new, must_open=self.sites - new.closed_sites)
        if new.is_exact:
            new = replace(new, closed=new.closed & self.all_sizes(new.must_open))
        return new

    def exactly(self, depots: Set[int]) -> "Question":
        """Ask for the plan that pays for these depots and no others."""
        return self.narrowed(depots, self.all_sizes(depots) - depots, len(depots))

    def allows(self, paid: Set[int]) -> bool:
        """Say whether a plan may pay for just these depots."""
        counted = self.fewest <= len(paid) <= self.most
        return counted and self.closed.isdisjoint(paid) and self.must_open <= self.all_sizes(paid)

    def includes(self, other: "Question") -> bool:
        """Say whether every plan that `other` allows is plainly allowed here too."""
        counted = self.fewest <= other.fewest and other.most <= self.most
        if not (self.case == other.case and counted and self.must_open <= other.must_open):
            return False
        closed = self.closed & self.all_sizes(other.must_open) if other.is_exact else self.closed
        return closed <= other.closed
