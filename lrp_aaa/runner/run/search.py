"""The life cycle, an iteration at a time, and the best plan that it has found."""

import math
from dataclasses import replace

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.problem.checker import Verdict, check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.words import listed
from lrp_aaa.runner.run.best_plan import best_plan
from lrp_aaa.runner.run.stopwatch import Stopwatch
from lrp_aaa.runner.workers.colony_pool import ColonyPool
from lrp_aaa.store.settings import Settings
from lrp_aaa.store.summary import RunSummary


class Search:
    """A population on its way, carrying on from `summary`."""

    def __init__(
        self, instance: Instance, settings: Settings, pool: ColonyPool, summary: RunSummary
    ) -> None:
        self.instance = instance
        self.settings = settings
        self.pool = pool
        self.iteration = summary.iterations
        self.seconds = summary.seconds
        self.stopwatch = Stopwatch(summary.seconds)
        self.verdict: Verdict | None = None  # of the last `report`; a large plan is slow to check
        self._budget = Budget(*settings.limits)
        self._best_cost = float(self.state["best_cost"][0])
        self._seconds_to_best = summary.seconds_to_best

    @property
    def state(self) -> Arrays:
        """The arrays as they are now; they are others once workers have started."""
        return self.pool.algorithm.state

    @property
    def finished(self) -> bool:
        """Whether the budget or a stop rule has ended the search."""
        spent = self._budget.fraction_used(self.iteration, self.seconds) >= 1
        return spent or self.pool.algorithm.converged()

    @property
    def seconds_left(self) -> float:
        """An estimate, from the pace so far."""
        used = self._budget.fraction_used(self.iteration, self.seconds)
        return self.seconds * (1 - used) / used if used else math.inf

    def populate(self) -> None:
        """Make iteration 0."""
        self.pool.algorithm.populate(self.instance, self.settings.initial)
        self._best_cost = math.inf
        self._note_time_and_best()

    def iterate(self) -> None:
        """Make the next iteration."""
        self.pool.algorithm.prepare(self._budget, self.iteration, self.seconds)
        self.pool.move()
        self.pool.algorithm.evolve()
        self.iteration += 1
        self._note_time_and_best()

    def quick_summary(self) -> RunSummary:
        """Return the summary by the search's own count, which is quick."""
        return RunSummary(
            status="running",
            cost=self._best_cost if math.isfinite(self._best_cost) else None,
            iterations=self.iteration,
            evaluations=int(self.state["evaluations"].sum()),
            seconds=self.seconds,
            seconds_to_best=self._seconds_to_best,
            converged=self.pool.algorithm.converged(),
        )

    def report(self) -> tuple[RunSummary, Solution | None]:
        """Return the summary and the best plan, as the checker prices it."""
        found = self._decode(self.state["best_cells"]) if math.isfinite(self._best_cost) else None
        solution, verdict = best_plan(self.instance, self.settings, found)
        self.verdict = verdict
        summary = self.quick_summary()
        if solution is None or verdict is None:
            return replace(summary, status="infeasible" if self.finished else "running"), None
        return replace(
            summary,
            status="done" if self.finished else "running",
            cost=verdict.cost,
            depots=len(verdict.open_depots),
            routes=len(solution.routes),
            seconds_to_best=summary.seconds_to_best or 0.0,
        ), solution

    def obstacle(self) -> str:
        """Say which limits the fittest colony still breaks, where and by how much."""
        plan = self._decode(self.state["cells"][self.state["fitness"].argmin()])
        violations = check(self.instance, plan).violations
        return f"no feasible plan was found; in the nearest, {listed(violations, 3, '; ')}"

    def _decode(self, cells: Array) -> Solution:
        return algorithm_spec(self.settings.algorithm).decode(self.instance, cells)

    def _note_time_and_best(self) -> None:
        self.seconds = self.stopwatch.read()
        cost = self.state["best_cost"].item()
        # The same routes, summed in another order, can seem cheaper in the last digits.
        if not math.isclose(cost, self._best_cost, rel_tol=1e-12):
            self._seconds_to_best = self.seconds
        self._best_cost = cost
