"""Turn the findings into the answers that are reported."""

from dataclasses import replace
from pathlib import Path

from lrp_aaa.exploration.answers import (
    Answer,
    AnswerStatus,
    DepotAnswers,
    Exploration,
    ScenarioAnswers,
    Today,
)
from lrp_aaa.exploration.findings import Findings
from lrp_aaa.exploration.journal import PLANS, Journal
from lrp_aaa.exploration.known_plans import KnownPlan, PricedPlan, solution_of
from lrp_aaa.exploration.question import Depots, Question
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.facts.network import NEW_SITE
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.words import counted
from lrp_aaa.runner.outputs import free_name, slug


def conclude(findings: Findings, journal: Journal, folder: Path | None) -> Exploration:
    """Answer every question from the plans that are known."""
    cases, base, answers = findings.cases, findings.cases.free[0], _Answers(findings)
    best = answers.to(base, "best")
    alternatives = tuple(
        answers.to(base.exactly(depots), f"alternative {place}")
        for place, depots in enumerate(list(findings.best_sets())[1:], start=1)
    )
    depots = tuple(map(answers.of_site, findings.sites()))
    by_count = {
        count: answers.to(base.narrowed(count=count), counted(count, "depot"))
        for count in findings.counts()
    }
    scenarios = tuple(answers.of_scenario(free) for free in cases.free[1:])
    found = cases.base, best, alternatives, depots, by_count, scenarios
    effort = *findings.spread(), journal.booked, journal.seconds
    return Exploration(*found, *effort, folder, answers.of_today(journal, best))


def best_answer(findings: Findings) -> Answer:
    """Answer the base case alone."""
    return _Answers(findings).to(findings.cases.free[0], "best")


class _Answers:
    """Makes answers. Those with the same plan share its folder, which is named after the first."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._solutions: dict[KnownPlan, Solution] = {}
        self._folders: dict[tuple[KnownPlan, Depots], str] = {}

    def to(self, question: Question, words: str) -> Answer:
        findings, case = self._findings, self._findings.cases.instances[question.case]
        status = self._status(question)
        if (best := findings.best(question)) is None:
            reason = findings.refusal(question) or findings.obstacle(question)
            return Answer(words, status, None, (), None, reason, None, case)
        # Saving the same routes again with each idle candidate could take longer than the search.
        adds_idle = best.plan in self._solutions and (best.plan, best.paid) not in self._folders
        folder = None
        if not (status == "left out" and adds_idle):
            folder = self._folder(best, f"scenario {words}" if question.case else words)
        if best.plan not in self._solutions:
            self._solutions[best.plan] = solution_of(best.plan.found, case)
        paid, solution = findings.cases.ids(best.paid), self._solutions[best.plan]
        return Answer(words, status, best.cost, paid, solution, "", folder, case, best.costs)

    def of_site(self, site: int) -> DepotAnswers:
        findings, base = self._findings, self._findings.cases.free[0]
        instance = findings.cases.base
        name = absent = instance.site_of(instance.depot_ids[site])
        if instance.is_new_site(name) and (best := findings.best(base)):
            area, unit = findings.areas.around(best, site), instance.units.get("distance", "")
            centre = instance.depot_ids[area.centre].removeprefix(NEW_SITE)
            absent = f"a new site within {f'{area.radius:,.10g} {unit}'.strip()} of {centre}"
        if_open = self.to(base.narrowed(must_open=[site]), f"with {name}")
        return DepotAnswers(name, if_open, self.to(findings.without(site), f"without {absent}"))

    def of_scenario(self, free: Question) -> ScenarioAnswers:
        cases = self._findings.cases
        scenario, best = cases.scenarios[free.case - 1], self._findings.best(cases.free[0])
        own, words = self.to(free, scenario.name), f"{scenario.name} with the best depots"
        if best is None:
            reason = "the base case has no plan, and so no best depots"
            kept = Answer(words, "not found", None, (), None, reason, None, own.instance)
        else:
            kept = self.to(free.exactly(best.paid), words)
        return ScenarioAnswers(scenario.name, scenario.changes, own, kept)

    def of_today(self, journal: Journal, best: Answer) -> Today | None:
        """Today is priced without the limits on which depots open, since those are the future's."""
        if (question := self._findings.today) is None:
            return None
        case, depots = self._findings.cases.unlimited[0], tuple(journal.today or ())
        rerouted = replace(self.to(question, "depots of today"), open_depots=depots, _case=case)
        if (plan := journal.settings.initial) is None:
            return Today(rerouted, rerouted, best, journal.days_per_year)
        cost = check(case.replace(must_open=depots), plan).cost
        given = Answer("today", "found", cost, depots, plan, "", None, case)
        return Today(given, rerouted, best, journal.days_per_year)

    def _status(self, question: Question) -> AnswerStatus:
        findings = self._findings
        if findings.best(question):
            return "found" if findings.is_answered(question) else "left out"
        if findings.refusal(question):
            return "impossible"
        in_vain = (other for other in findings.results if findings.best(other) is None)
        return "not found" if any(other.includes(question) for other in in_vain) else "left out"

    def _folder(self, plan: PricedPlan, words: str) -> str:
        key = plan.plan, plan.paid
        if key not in self._folders:
            self._folders[key] = free_name(f"{PLANS}/{slug(words)}", self._folders.values())
        return self._folders[key]
