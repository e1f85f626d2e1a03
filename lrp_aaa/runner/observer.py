"""How the runner reports as it goes, since it never prints."""

from collections.abc import Sequence
from typing import NamedTuple

from lrp_aaa.problem.instance import Instance
from lrp_aaa.store.campaign import PlannedRun, StoredCampaign
from lrp_aaa.store.settings import Settings
from lrp_aaa.store.summary import RunSummary


class Line(NamedTuple):
    """Something under way: what it is, the fraction of it that is done, and how it is going."""

    label: str
    fraction: float
    remark: str


class Observer:
    """Receives the runner's reports and ignores them. A display overrides those that it shows."""

    def note(self, message: str) -> None:
        """Something that a user may like to know."""

    def warn(self, message: str) -> None:
        """A fault that the work survives."""

    def began(self, heading: str, warnings: Sequence[str]) -> None:
        """Some work is about to start or to carry on, on input that gave these warnings."""

    def draw(self, whole: Line, jobs: Sequence[Line] = (), *, final: bool = False) -> None:
        """It has come this far. Only a report that is not `final` may be passed over."""

    def run_began(self, instance: Instance, settings: Settings) -> None:
        """A single run's search is about to start or to carry on."""

    def run_moved(self, summary: RunSummary) -> None:
        """That run has come further."""

    def campaign_began(self, campaign: StoredCampaign) -> None:
        """A campaign is about to start or to carry on."""

    def campaign_moved(self, run: PlannedRun) -> None:
        """One of its runs has begun, come further or ended."""
