"""The base case and the scenarios, and the problem that each question stands for."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from itertools import combinations
from typing import Any

from lrp_aaa.exploration.question import Depots, Question
from lrp_aaa.formats.solutions.days import heaviest_first
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.scenario import Changes, Scenario
from lrp_aaa.problem.servable import require_servable
from lrp_aaa.problem.words import counted, listed

_MOST_SETS_TRIED = 30
_MOST_DAYS_TRIED = 30


class Cases:
    """Case 0 is the problem as it was given, and each scenario follows.

    Attributes:
        instances: Each case's problem.
        fewest_used: The depots that each case needs: one, or none if all may be skipped.
        free: Each case's question with no limits but its own.
        unlimited: Each case without even those, to price plans by.
    """

    def __init__(self, instance: Instance, scenarios: Mapping[str, Changes]) -> None:
        self.base = instance
        self.scenarios = tuple(Scenario(*named) for named in scenarios.items())
        self.instances = (instance, *(one.applied_to(instance) for one in self.scenarios))
        self.fewest_used = tuple(map(_fewest_used, self.instances))
        self.free = tuple(_own_limits(case, one) for case, one in enumerate(self.instances))
        self.unlimited = tuple(
            one.replace(must_open=(), closed=(), min_depots=None, max_depots=None)
            for one in self.instances
        )
        self._refusals: dict[tuple[Question, bool], str] = {}

    def warnings(self) -> list[str]:
        """Name the scenarios that leave the problem as it is, and so are no test of its answer."""
        return [
            f"the scenario {scenario.name!r} changes nothing in this problem"
            for scenario, instance in zip(self.scenarios, self.instances[1:], strict=True)
            if instance.fingerprint == self.base.fingerprint
        ]

    def ids(self, depots: Iterable[int]) -> tuple[str, ...]:
        """Name some depots, in the instance's order."""
        return tuple(self.base.depot_ids[depot] for depot in sorted(depots))

    def opened(self, question: Question) -> tuple[str, ...]:
        """Name the sites that a question opens, each with its size if it leaves only one."""
        sizes = (
            question.all_sizes([site]) - question.closed for site in sorted(question.must_open)
        )
        return tuple(map(self._name, sizes))

    def only(self, depots: Iterable[str]) -> Question:
        """Ask for exactly these depots in the base case, even if its own limits rule them out."""
        paid = frozenset(self.base.depot_index[depot] for depot in depots)
        return _any_depots(0, self.base).exactly(paid)

    def problem(self, question: Question) -> Instance:
        """Return the instance that `solve` would be given for a question."""
        instance = self.instances[question.case]
        is_free = question == self.free[question.case]
        return instance if is_free else instance.replace(**self._limits(question))

    def refusal(self, question: Question, *, quickly: bool = False) -> str:
        """Return why no plan can exist, or nothing if there is no simple proof of that.

        With `quickly`, only the heaviest of many days is tried.
        """
        quickly &= len(self.base.days) > _MOST_DAYS_TRIED
        if (key := (question, quickly)) not in self._refusals:
            try:
                self._require_consistent(question)
                problem = (
                    self._heaviest_days[question.case] if quickly else self.instances[question.case]
                )
                require_servable(problem.replace(**self._limits(question)))
                self._require_some_set(question, quickly)
                self._refusals[key] = ""
            except InputError as error:
                self._refusals[key] = str(error)
        return self._refusals[key]

    def describe(self, question: Question) -> str:
        """Put a question in a few words."""
        free = self.free[question.case]
        words = [self.scenarios[question.case - 1].name] if question.case else []
        if question == free:
            return words[0] if words else "the base case"
        if question.is_exact:
            return ", ".join([*words, f"only {listed(self.opened(question), 4)}"])
        if opened := [name for name in self.opened(question) if name not in self.opened(free)]:
            words.append(f"with {listed(opened, 3)}")
        if closed := question.closed - free.closed:
            words.append(f"without {listed(self.ids(closed), 3)}")
        return ", ".join(words or [counted(question.most, "depot")])

    @cached_property
    def _heaviest_days(self) -> list[Instance]:
        return [
            one.replace(orders=one.orders.of_days([one.day_index[heaviest_first(one)[0]]]))
            for one in self.instances
            if one.orders
        ]

    def _name(self, sizes: Depots) -> str:
        first, *others = self.ids(sizes)
        return self.base.site_of(first) if others else first

    def _limits(self, question: Question) -> dict[str, Any]:
        """Return a question as arguments of `Instance`, without the counts that go unsaid."""
        least = max(len(question.must_open), self.fewest_used[question.case])
        greatest = question.n_sites - len(question.closed_sites)
        return {
            "must_open": self.opened(question),
            "closed": self.ids(question.closed),
            "min_depots": question.fewest if question.fewest > least else None,
            "max_depots": question.most if question.most < greatest else None,
        }

    def _require_some_set(self, question: Question, quickly: bool) -> None:
        """Try each set of a count, since a search's nearest attempt may blame another limit."""
        optional = question.sites - question.must_open - question.closed_sites
        size = question.most - len(question.must_open)
        if question.is_exact or question.fewest < question.most:
            return
        if math.comb(len(optional), size) <= _MOST_SETS_TRIED:
            sets = [question.narrowed(more) for more in combinations(sorted(optional), size)]
            refusal = partial(self.refusal, quickly=quickly)
            if all(map(refusal, sets)):
                causes = (f"with {self.describe(one)}, {refusal(one)}" for one in sets)
                count = counted(question.most, "depot")
                raise InputError(f"no choice of {count} will do: {listed(causes, 2, '; ')}")

    def _require_consistent(self, question: Question) -> None:
        if not question.is_contradictory:
            return
        own, free = self.instances[question.case], self.free[question.case]
        whose = "the scenario" if question.case else "the problem"
        closed = frozenset(map(own.depot_index.__getitem__, own.closed))
        lacking = (
            question.must_open & replace(question, closed=question.closed | closed).closed_sites
        )
        # The base case's own sites are only ever asked to close, and a scenario's only to open.
        barred = question.all_sizes(lacking if question.case else lacking - free.must_open) & closed
        if barred:
            raise InputError(f"{whose} keeps {listed(self.ids(barred), 3)} closed")
        if lacking or (len(own.must_open) and len(question.must_open) > question.most < free.most):
            raise InputError(f"{whose} keeps {listed(own.must_open, 3)} open")
        if question.fewest > free.most:
            raise InputError(f"{whose} allows at most {counted(free.most, 'open depot')}")
        raise InputError(f"{whose} needs at least {counted(free.fewest, 'open depot')}")


def visits_of(instance: Instance) -> int:
    """Count the stops of a plan that skips nobody."""
    return instance.n_customers if instance.orders is None else len(instance.orders)


def _fewest_used(instance: Instance) -> int:
    prices, orders = instance.skip_costs, instance.orders
    return int(math.inf in (prices if orders is None else orders.resolved("skip_costs", prices)))


def _any_depots(case: int, instance: Instance) -> Question:
    sites = [instance.depots_named[site] for site in instance.site_ids]
    sizes = tuple(frozenset(depots) for depots in sites if depots[1:])
    return Question(case, instance.n_depots, frozenset(), frozenset(), 0, len(sites), sizes)


def _own_limits(case: int, instance: Instance) -> Question:
    question, named = _any_depots(case, instance), instance.depots_named
    fewest, most = (
        instance.min_depots or _fewest_used(instance),
        instance.max_depots or question.most,
    )
    opened = {depot for name in instance.must_open for depot in named[name]}
    closed = (question.all_sizes(opened) - opened).union(*(named[name] for name in instance.closed))
    return replace(question, fewest=fewest, most=most).narrowed(opened, closed)
