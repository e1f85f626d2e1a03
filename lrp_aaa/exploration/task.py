"""One search of an exploration, as a job for any pool."""

import json
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.exploration.cases import Cases, visits_of
from lrp_aaa.exploration.findings import Findings
from lrp_aaa.exploration.journal import (
    FoundPlan,
    Journal,
    PlannedSearch,
    SearchResult,
    read_result,
    search_folder,
    write_result,
)
from lrp_aaa.exploration.known_plans import is_cheaper, priced, solution_of, stored_costs
from lrp_aaa.exploration.question import Depots, Question
from lrp_aaa.problem.checker import paid_depots
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.runner.observer import Observer
from lrp_aaa.runner.run.runner import Runner
from lrp_aaa.runner.run.search import Search
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.runner.workers.compiling import compile_kernels
from lrp_aaa.runner.workers.jobs import Task
from lrp_aaa.store.folder import INSTANCE_FILE
from lrp_aaa.store.hdf5 import read_instance
from lrp_aaa.store.summary import RunSummary, write_summary

_OTHER_PLANS = 8  # the most of each kind that are priced, besides the search's best
_OTHER_VISITS = 40_000  # in those together, since the checker takes its time
_NOTE_SECONDS = 0.5


@dataclass(frozen=True)
class SearchTask(Task):
    """Search for one question, and price the plans that turn up in every case.

    Attributes:
        digest: The content of the base case, which is in `instance_file`.
        scenarios: The changes of each scenario, by name.
        question: What is searched for.
        to_beat: The cost of the best known routes from each set of depots, in the question's case.
    """

    digest: str
    scenarios: Mapping[str, Any]
    question: Question
    to_beat: Mapping[Depots, float]

    def make(self, stop: StopRequest, observer: Observer) -> RunSummary:
        """Write the search's result, unless an earlier attempt has."""
        if (result := read_result(self.folder)) is None:
            result = self._search(stop, observer)
            write_result(self.folder, result)
            stop.check()
        status: Any = "infeasible" if result.cost is None else "done"
        return RunSummary(status, result.cost, result.iterations, seconds=result.seconds)

    def _search(self, stop: StopRequest, observer: Observer) -> SearchResult:
        cases = _stored_cases(self.instance_file, self.digest, json.dumps(self.scenarios))
        problem, seen = cases.problem(self.question), _BestBySet()
        compile_kernels(self.algorithm, problem, stop, observer.note)
        began = time.perf_counter()
        with Runner(stop=stop, observer=observer).prepared(problem, self.settings) as search:
            first_iteration = search.seconds
            self._iterate(search, seen, stop)
        if not search.finished and self.settings.time_limit is None:
            stop.check()  # a search that is counted in iterations is made whole or not at all
        summary, best = search.report()
        found = self._found(cases, search, best, seen) if best else []
        obstacle = "" if best else search.obstacle()
        seconds = time.perf_counter() - began
        overhead = max(seconds - (search.seconds - first_iteration), 0)
        return SearchResult(
            summary.cost, found, search.finished, search.iteration, seconds, overhead, obstacle
        )

    def _iterate(self, search: Search, seen: "_BestBySet", stop: StopRequest) -> None:
        noted = 0.0
        seen.observe(search.state)
        while not (search.finished or stop.signal):
            search.iterate()
            seen.observe(search.state)
            if search.seconds - noted > _NOTE_SECONDS:
                noted = search.seconds
                write_summary(self.folder, search.quick_summary())

    def _found(
        self, cases: Cases, search: Search, best: Solution, seen: "_BestBySet"
    ) -> list[FoundPlan]:
        """Price the best plan and some others in every case; a very large one only in its own."""
        problem, verdict = search.instance, search.verdict
        if most := min(_OTHER_PLANS, _OTHER_VISITS // visits_of(problem)):
            kinds = self._other_plans(problem, best, seen), self._resized(problem, best)
            plans = [best, *(plan for kind in kinds for plan in islice(kind, most))]
            return [priced(plan, problem, cases.unlimited) for plan in plans]
        costs: list[list[float] | None] = [None] * len(cases.instances)
        costs[self.question.case] = stored_costs(verdict) if verdict else None
        return [replace(priced(best, problem, ()), costs=costs)]

    def _other_plans(
        self, problem: Instance, best: Solution, seen: "_BestBySet"
    ) -> Iterator[Solution]:
        """Yield the cheapest plans from other depots than the best's that beat the known ones."""
        own = frozenset(problem.depot_index[depot] for depot in best.depots)
        for used, cost, cells in seen.ranked():
            paid = paid_depots(problem, [problem.depot_ids[depot] for depot in used])
            cost -= sum(problem.opening_costs[problem.depot_index[depot]] for depot in paid)
            if used != own and is_cheaper(cost, self.to_beat.get(used, np.inf)):
                yield algorithm_spec(self.algorithm).decode(problem, cells)

    def _resized(self, problem: Instance, best: Solution) -> Iterator[Solution]:
        """Yield the best routes with one site in another size. The checker says if they fit."""
        own = frozenset(problem.depot_index[depot] for depot in best.depots)
        for other in sorted(self.question.all_sizes(own) - own):
            [old] = self.question.all_sizes([other]) & own
            names = {problem.depot_ids[old]: problem.depot_ids[other]}
            yield Solution(
                tuple(replace(r, depot=names.get(r.depot, r.depot)) for r in best.routes)
            )


def search_task(
    folder: Path, journal: Journal, findings: Findings, search: PlannedSearch
) -> SearchTask:
    """Make a planned search into a job, which starts from the best plan that is known."""
    cases, question = findings.cases, search.question
    start = None if search.purpose == "independent" else findings.start(question)
    settings = replace(
        journal.settings,
        seed=(journal.settings.seed + search.number) % 2**63,
        time_limit=search.seconds,
        earlier_limits=(),
        initial=solution_of(start.plan.found, cases.instances[question.case]) if start else None,
    )
    return SearchTask(
        *(journal.instance, cases.base.n_customers, cases.base.n_depots, settings),
        *(search_folder(folder, search.number), folder / INSTANCE_FILE, RunSummary()),
        configuration=cases.describe(question),
        digest=journal.digest,
        scenarios=journal.scenarios,
        question=_within_reach(question, settings.algorithm, findings),
        to_beat=findings.plans[question.case].route_costs(),
    )


def _within_reach(question: Question, algorithm: str, findings: Findings) -> Question:
    """For an algorithm that knows no minimum of depots, open those of the best known answer."""
    if question.is_exact or question.fewest <= max(len(question.must_open), 1):
        return question
    try:
        algorithm_spec(algorithm).require_supported(findings.cases.problem(question))
    except InputError:
        best = findings.best(question)
        return question.exactly(best.paid) if best else replace(question, fewest=1)
    return question


class _BestBySet:
    """The cheapest feasible colony seen for each set of depots, if the state names the sets."""

    def __init__(self) -> None:
        self._best: dict[bytes, tuple[float, Array]] = {}

    def observe(self, state: Arrays) -> None:
        for colony in np.flatnonzero(state["feasible"]) if "used" in state else ():
            key, cost = state["used"][colony].tobytes(), state["costs"].item(colony)
            if key not in self._best or cost < self._best[key][0]:
                self._best[key] = cost, state["cells"][colony].copy()

    def ranked(self) -> Iterator[tuple[Depots, float, Array]]:
        for key, (cost, cells) in sorted(self._best.items(), key=lambda item: item[1][0]):
            yield frozenset(depot for depot, is_used in enumerate(key) if is_used), cost, cells


@lru_cache(maxsize=1)
def _stored_cases(path: Path, digest: str, scenarios: str) -> Cases:
    """Read the cases once for all of a worker's searches. The arguments are the cache's key."""
    return Cases(read_instance(path), json.loads(scenarios))
