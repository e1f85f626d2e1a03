"""The page of an exploration: the table of questions, beside a map that shows any answer."""

from collections.abc import Sequence
from functools import partial

from lrp_aaa.analysis.decision.page import Choice, decision_page
from lrp_aaa.analysis.decision.plan_view import Part, PlanView, signed
from lrp_aaa.exploration.answers import Answer, Exploration
from lrp_aaa.exploration.outputs import words
from lrp_aaa.exploration.outputs.saving import saving_sentences, saving_table
from lrp_aaa.exploration.outputs.topics import HOLDS, UNCHANGED, UNKNOWN, Topic, is_best, topics_of
from lrp_aaa.formats.solutions.days import drawn_day
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import COST_PARTS
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.words import counted, joined
from lrp_aaa.render.numbers import cost_text, is_rounding, rounded_parts
from lrp_aaa.render.page_map import PageMap
from lrp_aaa.roads.lines import RoadLines

_REROUTED = "Today's depots, with new routes"
_MANY_ORDERS = 2000


def exploration_page(exploration: Exploration, lines: RoadLines | None = None) -> str:
    """Return the recommendation with the answers behind it, and a map of any of their plans."""
    instance, best = exploration.instance, exploration.best
    topics = {topic.key: topic for topic in topics_of(exploration)}
    menu = _Menu(exploration, list(topics.values()))
    counts = [row.answers[0] for row in topics["by_count"].shown]
    parts = {answer: _parts(exploration, answer) for answer in counts if answer.solution}
    lines = RoadLines(instance, exploration.folder) if lines is None else lines
    return decision_page(
        f"{__package__}/exploration.html",
        instance,
        PageMap(instance, list(menu.plans), lines),
        menu.choices,
        exploration=exploration,
        topics=topics,
        menu=menu,
        lead=_lead(exploration, topics["scenarios"]),
        plan=best.verdict and PlanView(best.instance, best.verdict, words.is_daily(exploration)),
        saving=exploration.today and saving_sentences(exploration.today, exploration.spread),
        comparison=exploration.today and saving_table(exploration.today),
        cost_parts=parts,
        signed=lambda row: words.spelt(exploration, signed(row.shown_difference)),
        answer_text=partial(words.answer_text, exploration),
        words=words,
    )


def has_many_orders(instance: Instance) -> bool:
    """Say whether drawing and writing all plans in full would take longer than is worth it."""
    return instance.orders is not None and len(instance.orders) > _MANY_ORDERS


def drawn_routes(exploration: Exploration, answer: Answer) -> Solution:
    """Return an answer's plan. With many orders, all but the best keep only their heaviest day."""
    instance, plan = exploration.instance, answer.solution or Solution(())
    if is_best(exploration, answer) or not has_many_orders(instance):
        return plan
    return drawn_day(instance, plan)[2]


def _parts(exploration: Exploration, answer: Answer) -> list[Part]:
    total = answer.cost or 0
    return [
        Part(name, COST_PARTS[name].label, words.spelt(exploration, cost_text(cost)), cost / total)
        for name, cost in rounded_parts(answer.costs, total).items()
        if cost
    ]


def _lead(exploration: Exploration, scenarios: Topic) -> str:
    """Say by how much the best plan leads, in how many scenarios, and what was left out."""
    sentences = []
    if second := exploration.runner_up:
        extra = words.shown_above(second, exploration.best) or 0
        is_same = is_rounding(extra, exploration.best.cost)
        more = "the same" if is_same else f"{words.difference_text(exploration, extra)} more"
        doubt = ", which is too close to call" * exploration.is_too_small(extra)
        sentences.append(f"The next best choice of depots costs {more}{doubt}.")
    remarks = [row.remark for row in scenarios.rows if row.remark != UNCHANGED]
    if (unknown := remarks.count(UNKNOWN)) < len(remarks):
        share = f"{remarks.count(HOLDS)} of {counted(len(remarks), 'scenario')}"
        rest = f"; for {unknown} that is not known" * (unknown > 0)
        sentences.append(f"The recommended depots stay the best in {share}{rest}.")
    if left_out := exploration.left_out:
        questions = counted(len(left_out), "question")
        sentences.append(f"There was no time to search {questions} about other choices.")
    return " ".join(sentences)


class _Menu:
    """What the map can show, the best plan first.

    Attributes:
        plans: The number of each different plan. Without a best, an empty one stands in.
        choices: The depots and the caption that go with each answer's plan.
        numbers: The number of each answer's choice.
        labels: What each choice is called, by its number, under the title of its topic.
    """

    def __init__(self, exploration: Exploration, topics: Sequence[Topic]) -> None:
        self._exploration, best = exploration, exploration.best
        self.plans = {best.solution or Solution(()): 0}
        caption = f"The recommended plan costs {self._money(best.cost)}." if best.solution else ""
        self.choices = [Choice(0, best.open_depots, caption)]
        self.numbers: dict[Answer, int] = {}
        self.labels = {"": {0: "The recommended plan" if best.solution else "The candidate sites"}}
        if today := exploration.today:
            self._add("Today", today.plan, "Today's plan" if today.has_own_routes else _REROUTED)
            self._add("Today", today.rerouted, _REROUTED)
        for topic in topics:
            for row in topic.shown:
                for answer in row.answers:
                    label = (
                        self.set_text(answer) if topic.key == "alternatives" else answer.question
                    )
                    scenario = str(row.subject) * (topic.key == "scenarios")
                    self._add(topic.title, answer, label, scenario)

    def set_text(self, answer: Answer) -> str:
        """Name a few depots; and many by how they differ from the best, which is easier to see."""
        best, own = self._exploration.best.open_depots, answer.open_depots
        added, dropped = (
            ", ".join(depot for depot in some if depot not in others)
            for some, others in ((own, best), (best, own))
        )
        if max(len(own), len(best)) <= 4 or not (added or dropped):
            return words.depots_text(answer)
        if added and dropped:
            return f"{added} instead of {dropped}"
        return f"With {added} too" if added else f"Without {dropped}"

    def _add(self, group: str, answer: Answer, label: str, scenario: str = "") -> None:
        if not scenario and is_best(self._exploration, answer):
            self.numbers[answer] = 0
        elif answer.solution and answer not in self.numbers:
            self.numbers[answer] = number = len(self.choices)
            caption = self._caption(answer, scenario)
            if answer.idle_depots:
                caption += f" It pays for {joined(answer.idle_depots)}, with no route from there."
            plan = self.plans.setdefault(drawn_routes(self._exploration, answer), len(self.plans))
            self.choices.append(Choice(plan, answer.open_depots, caption))
            self.labels.setdefault(group, {})[number] = label

    def _caption(self, answer: Answer, scenario: str) -> str:
        costs, extra = (
            f"costs {self._money(answer.cost)}",
            words.shown_above(answer, self._exploration.best),
        )
        if scenario:
            return f"In the scenario “{scenario}”, this plan {costs}."
        if answer.status == "left out":
            return f"This plan {costs}. It had no search of its own, so there may be a cheaper one."
        if extra is None or is_rounding(extra, answer.cost):
            return f"This plan {costs}{'' if extra is None else ', as the recommended one does'}."
        difference = f"{self._money(abs(extra))} {'more' if extra > 0 else 'less'}"
        text = f"This plan {costs}, which is {difference} than the recommended one."
        return text + " That is too little to trust." * self._exploration.is_too_small(extra)

    def _money(self, cost: float | None) -> str:
        return words.money(self._exploration, cost or 0)
