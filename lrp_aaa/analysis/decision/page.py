"""What the pages of `solve` and `explore` have in common."""

from collections.abc import Sequence
from functools import partial
from itertools import cycle
from typing import NamedTuple

from lrp_aaa.analysis.decision.plan_view import PlanView
from lrp_aaa.analysis.decision.remarks import without_flags
from lrp_aaa.formats.solutions.descriptions import assumptions, heading, load_heading
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import COST_PARTS
from lrp_aaa.problem.words import are_codes, counted, visible
from lrp_aaa.render.colours import PART_COLOURS
from lrp_aaa.render.numbers import cost_text, share_text
from lrp_aaa.render.page_map import PageMap
from lrp_aaa.render.pages import render_page


class Choice(NamedTuple):
    """Something that a map can show.

    Attributes:
        plan: The number of its routes among the map's plans.
        open_depots: The depots that it pays for.
        caption: A sentence about it.
    """

    plan: int
    open_depots: Sequence[str]
    caption: str = ""


def decision_page(
    template: str, instance: Instance, chart: PageMap, choices: Sequence[Choice], **values: object
) -> str:
    """Fill an heir of decision/base.html, whose maps start from the first of `choices`."""
    instance, index = without_flags(instance), instance.depot_index
    shown = [
        {"plan": plan, "open": [index[depot] for depot in depots], "caption": visible(caption)}
        for plan, depots, caption in choices
    ]
    noun = "depot " * are_codes(instance.depot_ids)
    plan = values.get("plan")
    found = plan.leeways if isinstance(plan, PlanView) else []
    return render_page(
        template,
        instance=instance,
        map=chart,
        data=chart.data() | chart.plans() | chart.leeways(found) | {"choices": shown, "noun": noun},
        noun=noun,
        part_colours=zip(COST_PARTS, cycle(PART_COLOURS)),
        notes=instance.notes,
        assumptions=assumptions(instance),
        money=partial(heading, instance=instance, kind="cost"),
        load_heading=partial(load_heading, instance=instance, load=instance.capacity_load),
        cost_text=cost_text,
        counted=counted,
        share_text=share_text,
        **values,
    )
