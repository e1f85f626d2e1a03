"""What the searches so far have shown."""

from collections import Counter, defaultdict
from dataclasses import replace
from statistics import fmean

from lrp_aaa.exploration.cases import Cases
from lrp_aaa.exploration.journal import FoundPlan, Journal, PlannedSearch, Purpose, SearchResult
from lrp_aaa.exploration.known_plans import KnownPlans, PricedPlan, is_cheaper, priced
from lrp_aaa.exploration.new_sites import Areas
from lrp_aaa.exploration.question import Depots, Question
from lrp_aaa.problem.solution import Solution

ALTERNATIVES = 5
_NEARLY_AS_GOOD = 1.01
_MORE_NEW_SITES = 3  # than the best plan has; every further one only adds its cost


class Findings:
    """The known plans of every case, and the searches that each question has had.

    Attributes:
        plans: The known plans, by case.
        results: For each question, how each of its searches ended, without their plans.
        fruitless: For each question, how many searches in a row have not lowered its cost.
        purposes: How many searches have been made for each purpose, in the base case.
        overheads: The seconds that each search spent outside its iterations.
        areas: Those of the new sites.
        today: The question of the baseline's depots, if there is one.
    """

    def __init__(self, cases: Cases, journal: Journal) -> None:
        self.cases = cases
        self._extension = journal.extension
        self._is_timed = journal.settings.time_limit is not None
        self.plans = [KnownPlans(case, one) for case, one in enumerate(cases.instances)]
        self.results: dict[Question, list[SearchResult]] = {}
        self.fruitless: Counter[Question] = Counter()
        self.purposes: Counter[Purpose] = Counter()
        self.overheads: list[float] = []
        self._independent: dict[int, list[float | None]] = defaultdict(list)
        self.areas = Areas(cases.base)
        if not all(cases.fewest_used):
            self._offer(priced(Solution(()), cases.base, cases.unlimited), is_refined=True)
        self.today = None if journal.today is None else cases.only(journal.today)
        if journal.settings.initial is not None:
            plan = priced(journal.settings.initial, cases.base, cases.unlimited)
            self._offer(plan, is_refined=False)

    def add(self, search: PlannedSearch, result: SearchResult) -> None:
        """Offer a search's plans to every case.

        Its question stays open if it was stopped, or had fewer iterations than are now asked for.
        """
        question, is_current = search.question, search.extension == self._extension
        before = self.cost(question)
        for place, plan in enumerate(result.plans):
            self._offer(plan, is_refined=place == 0)
        if best := self.best(self.cases.free[0]):
            self.areas.keep(best)
        if result.is_complete and search.purpose == "independent":
            self._independent[search.extension].append(result.cost)
        if result.is_complete and (is_current or self._is_timed):
            self.results.setdefault(question, []).append(replace(result, plans=[]))
            self.overheads.append(result.overhead)
        if result.is_complete and is_current:
            gained = is_cheaper(self.cost(question), before)
            self.fruitless[question] = 0 if gained else self.fruitless[question] + 1
            self.purposes[search.purpose] += not question.case

    def best(self, question: Question) -> PricedPlan | None:
        """Return a question's answer so far."""
        return self.plans[question.case].best(question)

    def cost(self, question: Question) -> float:
        """Return the cost of that answer, or infinity."""
        return best.cost if (best := self.best(question)) else float("inf")

    def sites(self) -> list[int]:
        """Return the sites whose worth is asked: the listed ones, and the best plan's new ones."""
        base = self.cases.free[0]
        chosen = best.paid if (best := self.best(base)) else ()
        return sorted(base.sites_of([*range(self.areas.first), *chosen]))

    def counts(self) -> range:
        """Return the numbers of depots that are asked about."""
        base, most = self.cases.free[0], self.cases.free[0].n_sites
        if self.cases.base.n_new_sites:
            chosen = len(best.paid) if (best := self.best(base)) else base.fewest
            most = min(most, chosen + _MORE_NEW_SITES)
        return range(1, most + 1)

    def without(self, depot: int) -> Question:
        """Close a depot's site; for one of the best plan's new sites, its area."""
        base = self.cases.free[0]
        if depot < self.areas.first or (best := self.best(base)) is None:
            return base.narrowed(closed=base.all_sizes([depot]))
        others = base.must_open - {depot}
        return base.narrowed(closed=self.areas.around(best, depot).depots - others)

    def refusal(self, question: Question) -> str:
        """Return why no plan can exist, if that is proved. After a search in vain, try harder."""
        if self.best(question):
            return ""
        return self.cases.refusal(question, quickly=question not in self.results)

    def obstacle(self, question: Question) -> str:
        """Return what stood in the way of a question's last search, if it had one."""
        return self.results[question][-1].obstacle if question in self.results else ""

    def is_answered(self, question: Question) -> bool:
        """Say whether a question needs no first search.

        It has had one, allows no depot, or has no plan; or a wider one's answer keeps its limits.
        """
        if question in self.results or not question.most or self.refusal(question):
            return True
        wider = (self.best(other) for other in self.results if other.includes(question))
        return any(best and question.allows(best.paid) for best in wider)

    def start(self, question: Question) -> PricedPlan | None:
        """Return the plan that a search starts from.

        An unrefined plan that is far from the best is a worse start than the best one repaired.
        """
        own = self.best(question)
        best = self.best(self.cases.free[question.case]) or self.best(self.cases.free[0])
        if own is None or best is None:
            return own or best
        return own if own.plan.is_refined or own.cost <= _NEARLY_AS_GOOD * best.cost else best

    def best_sets(self) -> dict[Depots, PricedPlan]:
        """Return the base case's best set of depots and its alternatives, the cheapest first.

        A set is passed over if it does better by leaving one of its depots idle, or if it is a
        cheaper one with its new sites moved a little.
        """
        base, sets = self.cases.free[0], dict[Depots, PricedPlan]()
        for plan in self.plans[0].ranked(base):
            if any(self.areas.are_alike(cheaper, plan.paid) for cheaper in sets.values()):
                continue
            if not is_cheaper(self.cost(base.exactly(plan.paid)), plan.cost):
                sets[plan.paid] = plan
            if len(sets) > ALTERNATIVES:
                break
        return sets

    def independent_costs(self, extension: int) -> list[float | None]:
        """Return how the independent searches under one budget ended."""
        return self._independent.get(extension, [])

    def spread(self) -> tuple[float | None, int]:
        """Return how far independent searches end above the best plan on average, and how many.

        It takes two that found a plan. The latest budget that has them is used.
        """
        best = self.cost(self.cases.free[0])
        for extension in sorted(self._independent, reverse=True):
            costs = [cost for cost in self._independent[extension] if cost is not None]
            if len(costs) > 1:
                return fmean((cost - best) * is_cheaper(best, cost) for cost in costs), len(costs)
        return None, 0

    def _offer(self, plan: FoundPlan, *, is_refined: bool) -> None:
        for known in self.plans:
            known.offer(plan, is_refined)
