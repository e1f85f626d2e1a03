"""The page of an exploration."""

from lrp_aaa.analysis.decision.map_data import PageMap
from lrp_aaa.analysis.decision.page import decision_page
from lrp_aaa.analysis.decision.plan_view import PlanView
from lrp_aaa.exploration.answers import Exploration
from lrp_aaa.exploration.view import ExplorationView
from lrp_aaa.exploration.words import spread_sentence
from lrp_aaa.roads.lines import RoadLines


def exploration_page(exploration: Exploration, lines: RoadLines | None = None) -> str:
    """Return the recommendation with the answers behind it, and a map of any of their plans."""
    instance, best = exploration.instance, exploration.best
    view = ExplorationView(exploration)
    lines = RoadLines(instance, exploration.folder) if lines is None else lines
    return decision_page(
        "exploration.html",
        instance,
        PageMap(instance, view.plans, lines),
        view.choices,
        exploration=exploration,
        view=view,
        plan=best.verdict and PlanView(best.instance, best.verdict),
        spread=spread_sentence(exploration),
    )
