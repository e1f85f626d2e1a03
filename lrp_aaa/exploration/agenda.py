"""Which questions to search next, the one that matters most first."""

import heapq
import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, count, islice, product, zip_longest

import numpy as np

from lrp_aaa.exploration.findings import ALTERNATIVES, Findings
from lrp_aaa.exploration.journal import Purpose
from lrp_aaa.exploration.known_plans import PricedPlan, is_cheaper
from lrp_aaa.exploration.question import Question
from lrp_aaa.problem.distance import distances_between
from lrp_aaa.problem.instance import Floats, Instance

Item = tuple[Question, Purpose]

_MOST_OF_A_KIND = 100  # questions looked ahead to
_MOST_FOR_OTHER_SETS = 40  # searches, and also sets that are ranked
_MOST_FRUITLESS = 8
_FAR_TOO_DEAR = 1.08
_FOR_TODAY = 3  # searches, since poor routes from today's depots would overstate the saving


class Agenda:
    """The questions that are open, given the findings as they stand now."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._cases = findings.cases
        self._base = findings.cases.free[0]
        self._best = findings.best(self._base)

    @cached_property
    def unanswered(self) -> list[Item]:
        """The questions that need a first search.

        Today's depots and the scenarios come first. Then the chosen depots, the alternatives, the
        counts, the other depots and the other sizes take turns. The search for further sets needs
        their answers, so it comes last.
        """
        first = self._today() + self._open(self._scenario_questions(), "scenario")
        first += self._open(self._widest_choices(), "count")
        if self._best is None:
            return first
        if self._cases.base.n_new_sites:  # then the number of depots is the main question
            first += self._open(islice(self._counts(self._best), 3), "count")
        kinds = [
            self._open(self._closures(self._best), "depot"),
            self._open(map(self._base.exactly, self._findings.best_sets()), "alternative"),
            self._open(self._counts(self._best), "count"),
            self._open(self._openings(self._best), "depot"),
            self._open(self._other_sizes(self._best), "depot"),
        ]
        items = [*first, *filter(None, chain(*zip_longest(*kinds)))]
        if items:
            return list(dict(items).items())
        return self.other_sets + self._open(self._rivals(), "other sets")

    @cached_property
    def other_sets(self) -> list[Item]:
        """The searches that could show a set of depots that is missing from the alternatives."""
        room = _MOST_FOR_OTHER_SETS - self._findings.purposes["other sets"]
        return self._open(self._partition(), "other sets")[: max(room, 0)]

    def repeats(self) -> list[Item]:
        """Return the answered questions, in the order in which another search is likely to pay.

        An answer can be wrong in its depots or in its routes, so both its question and its own
        set of depots are listed. The more answers rest on one, and the fewer searches it has had
        in vain, the sooner it comes.
        """
        findings, weights = self._findings, dict[Question, float]()
        for question in self._reported():
            best = findings.best(question)
            weight = 2 if question in (self._base, findings.today) else 1
            if question in findings.results:
                weights[question] = weights.get(question, 0) + (weight if best else 0.5)
            if best and best.paid:
                exact = question.exactly(best.paid)
                weights[exact] = weights.get(exact, 0) + weight

        def effort(question: Question) -> float:
            searches = len(findings.results.get(question, ()))
            return (1 + searches / 2 + findings.fruitless[question]) / math.sqrt(weights[question])

        hopeful = [q for q in weights if findings.fruitless[q] < _MOST_FRUITLESS or self._lacks(q)]
        return [(question, "again") for question in sorted(hopeful, key=effort)]

    def doubtful(self) -> list[Item]:
        """Return the questions whose only search found no plan, or was beaten by another's."""
        findings, items = self._findings, list[Item]()
        for question in self._reported():
            if len(results := findings.results.get(question, [])) == 1:
                cost = results[0].cost
                if cost is None or is_cheaper(findings.cost(question), cost):
                    items.append((question, "again"))
        return items

    def _today(self) -> list[Item]:
        findings, today = self._findings, self._findings.today
        if today is None or not today.most or findings.refusal(today):
            return []
        return [(today, "today")] if len(findings.results.get(today, ())) < _FOR_TODAY else []

    def _lacks(self, question: Question) -> bool:
        return question == self._base and self._best is None

    def _open(self, questions: Iterable[Question], purpose: Purpose) -> list[Item]:
        unanswered = (q for q in questions if not self._findings.is_answered(q))
        return [(question, purpose) for question in islice(unanswered, _MOST_OF_A_KIND)]

    def _reported(self) -> list[Question]:
        """Return the questions whose searches the reported answers rest on."""
        base, findings = self._base, self._findings
        numerous = chain(
            (base.narrowed(must_open=[site]) for site in findings.sites()),
            map(findings.without, findings.sites()),
            (base.narrowed(count=number) for number in findings.counts()),
            self._other_sizes(self._best) if self._best else (),
        )
        questions = [
            base,
            *filter(None, [findings.today]),
            *self._scenario_questions(),
            *map(base.exactly, findings.best_sets()),
            *(question for question in numerous if question in findings.results),
        ]
        return [question for question in dict.fromkeys(questions) if findings.is_answered(question)]

    def _scenario_questions(self) -> list[Question]:
        own = self._cases.free[1:]
        return [*own, *(free.exactly(self._best.paid) for free in own if self._best)]

    def _rivals(self) -> Iterator[Question]:
        """Try the base case's best sets in each scenario, since a free search can overlook one.

        A set is passed over if its refined routes fit the scenario, and are far too dear there.
        """
        findings = self._findings
        for depots, free in product(findings.best_sets(), self._cases.free[1:]):
            known = findings.best(rival := free.exactly(depots))
            is_tried = known is not None and known.plan.is_refined and known.plan.used == depots
            if not (is_tried and findings.cost(rival) > _FAR_TOO_DEAR * findings.cost(free)):
                yield rival

    def _widest_choices(self) -> Iterator[Question]:
        """Where a case was searched in vain, open all that may open, which leaves most room."""
        for free in self._cases.free:
            if free in self._findings.results and self._findings.best(free) is None:
                yield free.narrowed(count=free.most)

    def _closures(self, best: PricedPlan) -> list[Question]:
        """Close each chosen depot, first the one that seems easiest to do without."""
        return sorted(map(self._findings.without, sorted(best.paid)), key=self._findings.cost)

    def _other_sizes(self, best: PricedPlan) -> list[Question]:
        """Close each chosen size, and leave its site's others free."""
        sized = (depot for depot in sorted(best.paid) if len(self._base.all_sizes([depot])) > 1)
        return [self._base.narrowed(closed=[depot]) for depot in sized]

    def _counts(self, best: PricedPlan) -> Iterator[Question]:
        """Ask for each number of depots, outwards from the best plan's."""
        counts = sorted(self._findings.counts(), key=lambda k: abs(k - len(best.paid)))
        return (self._base.narrowed(count=number) for number in counts)

    def _openings(self, best: PricedPlan) -> Iterator[Question]:
        """Open each other listed site, first the one that a plan or an estimate makes cheapest."""
        listed, chosen = self._findings.areas.first, self._base.all_sizes(best.paid)
        costs = best.cost + _costs_of_adding(self._cases.base, best, listed)
        for plan in self._findings.plans[0].ranked(self._base):
            depots = [depot for depot in plan.paid if depot < listed]
            costs[depots] = np.minimum(costs[depots], plan.cost)
        others = (d for d in np.argsort(costs, kind="stable").tolist() if d not in chosen)
        return (self._base.narrowed(must_open=[depot]) for depot in others)

    def _partition(self) -> Iterator[Question]:
        """Split all sets of depots into the cheapest ones and disjoint parts (Lawler, 1972).

        Take the part with the cheapest answer, and split the rest of it by the first listed
        site in which a set differs from that answer. Once every part is answered, no cheaper set
        is missing. A site is not varied if changing it costs more than the last alternative.
        """
        findings, base, order = self._findings, self._base, count()
        if (best := self._best) is None:
            return
        sets = list(findings.best_sets().values())
        limit = sets[-1].cost if len(sets) > ALTERNATIVES else math.inf
        listed = sorted(base.sites_of(range(findings.areas.first)))
        costs = {site: findings.cost(_changed(base, best, site)) for site in listed}
        varied = sorted((s for s in costs if costs[s] < limit), key=lambda site: -costs[site])
        parts = [(best.cost, next(order), _kept(base, best, costs.keys() - varied))]
        for _ in range(_MOST_FOR_OTHER_SETS):
            if not parts or parts[0][0] >= limit:
                return
            part = heapq.heappop(parts)[2]
            if (answer := findings.best(part)) is None or not findings.is_answered(part):
                continue
            yield part.exactly(answer.paid)
            for site in varied:
                if not (other := _changed(part, answer, site)).is_contradictory:
                    yield other
                    heapq.heappush(parts, (findings.cost(other), next(order), other))
                    part = _kept(part, answer, [site])


def _changed(question: Question, plan: PricedPlan, site: int) -> Question:
    """Close the size that a plan pays for at a site, or open the site if there is none."""
    own = question.all_sizes([site]) & plan.paid
    return question.narrowed(closed=own) if own else question.narrowed(must_open=[site])


def _kept(question: Question, plan: PricedPlan, sites: Iterable[int]) -> Question:
    """Keep some sites as a plan has them."""
    depots = question.all_sizes(sites)
    return question.narrowed(depots & plan.paid, depots - plan.paid)


def _costs_of_adding(instance: Instance, best: PricedPlan, count: int) -> Floats:
    """Estimate what opening each of the first depots adds, as a facility-location problem.

    A customer that is nearer to it saves its share of a full vehicle's round trip.
    """
    step = 1 + instance.n_customers // 500  # a sample will do
    customers = instance.n_depots + np.arange(instance.n_customers)[::step]
    depots = np.array([*range(count), *best.plan.used], np.intp)
    distances = distances_between(instance, depots, customers)
    far = distances.max(where=np.isfinite(distances), initial=0)
    nearer = np.maximum(distances[count:].min(axis=0, initial=far) - distances[:count], 0)
    routes = len(best.plan.found.routes) / (len(instance.days) or 1)
    shares = instance.demands[::step] * step * routes / (instance.demands.sum() or 1)
    saved = 2 * instance.distance_cost * (nearer * shares).sum(axis=1)
    costs: Floats = instance.opening_costs[:count] - saved
    return costs
