"""How the runner reports as it goes, since it never prints."""

from lrp_aaa.exploration.journal import Journal
from lrp_aaa.problem.instance import Instance
from lrp_aaa.store.campaign import Campaign, PlannedRun
from lrp_aaa.store.settings import Settings
from lrp_aaa.store.summary import RunSummary


class Observer:
    """Receives the runner's reports and ignores them. A display overrides those that it shows."""

    def note(self, message: str) -> None:
        """Something that a user may like to know."""

    def warn(self, message: str) -> None:
        """A fault that the work survives."""

    def run_began(self, instance: Instance, settings: Settings) -> None:
        """A single run's search is about to start or to carry on."""

    def run_moved(self, summary: RunSummary) -> None:
        """That run has come further."""

    def campaign_began(self, campaign: Campaign) -> None:
        """A campaign is about to start or to carry on."""

    def campaign_moved(self, run: PlannedRun) -> None:
        """One of its runs has begun, come further or ended."""

    def exploration_began(self, instance: Instance, journal: Journal) -> None:
        """An exploration is about to start or to carry on. Its searches report as runs do."""

    def exploration_moved(self, journal: Journal) -> None:
        """Its next round of searches is planned, or the last has ended."""
