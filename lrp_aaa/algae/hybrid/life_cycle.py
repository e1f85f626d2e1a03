"""The hybrid's life cycle: the paper's phases, on colonies that are routes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.algae.algorithm import Algorithm
from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.hybrid import regions
from lrp_aaa.algae.hybrid.cells import BLANK, cells_length, encode
from lrp_aaa.algae.hybrid.colonies import Colonies
from lrp_aaa.algae.hybrid.colony import LIFE, MoveParams, colony_of
from lrp_aaa.algae.hybrid.depots.selection import DepotSelector
from lrp_aaa.algae.hybrid.diversity import Peers
from lrp_aaa.algae.hybrid.evolution import adapt, repack, reproduce
from lrp_aaa.algae.hybrid.helical import move_colony
from lrp_aaa.algae.hybrid.pace import (
    GUESSED_RATE,
    PACE,
    is_small_mixed_fleet,
    is_too_large,
    set_pace,
)
from lrp_aaa.algae.hybrid.params import HybridParams
from lrp_aaa.algae.hybrid.plan.plan import LIMITS, new_plan
from lrp_aaa.algae.hybrid.problem.problem import Problem, bind
from lrp_aaa.algae.hybrid.problem.tabulate import tabulate
from lrp_aaa.algae.hybrid.subproblems import subproblems
from lrp_aaa.algae.state import Array, Arrays, new_state
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.solution import Solution

REMEMBERED_DEPOT_SETS = 1024
INHERITED = 0.2  # of the first friction, for a colony that starts from a given plan
BUILT_CUSTOMERS = 40_000  # in all first plans together; further colonies begin as copies


class Hybrid(Algorithm[HybridParams]):
    """Colonies anneal at their own depots, then better themselves with each other's routes."""

    moved = ("lives", "currents", "bests", "depot_sets", "weights", "streams", "evaluations")

    def __init__(self, tables: Arrays, state: Arrays, params: HybridParams) -> None:
        super().__init__(tables, state, params)
        self.problem = bind(tables)
        self.mixed = is_small_mixed_fleet(self.problem)
        # Rules and a mix of vehicles leave fewer ways from one good plan to the next.
        first, last = (3, 3) if self.mixed else (2, 1) if self.problem.has.rules else (1, 1)
        self.params = params = replace(
            params,
            first_friction=min(first * params.first_friction, 100),
            last_friction=min(last * params.last_friction, 100),
        )
        self.plan, self.donor = new_plan(self.problem), new_plan(self.problem)
        self.move_params = MoveParams(float(params.removals), params.last_friction, params.takeover)
        self.colonies = Colonies(self.problem, self.plan, state)
        self.rng = state["streams"][-1]
        self.selector = DepotSelector(self.problem, tables, state["tried"], self.rng)

    @staticmethod
    def tabulate(instance: Instance, params: HybridParams) -> Arrays:
        return tabulate(instance)

    @staticmethod
    def allocate(tables: Arrays, params: HybridParams, seed: int) -> Arrays:
        scalars = tables["scalars"][0]
        sizes = scalars["customers"], scalars["depots"], len(tables["vehicles"])
        return blank_state(*sizes, params.colonies, seed)

    def populate(self, instance: Instance, initial: Solution | None) -> None:
        self._found([] if initial is None else [encode(instance, initial)])

    def adopt(self, instance: Instance, plans: Sequence[Solution], best: Solution | None) -> None:
        distinct = dict.fromkeys([best, *plans] if best else plans)
        self._found([encode(instance, plan) for plan in distinct], by_fitness=True)

    def prepare(self, budget: Budget, iteration: int, seconds: float) -> None:
        spent = (iteration, int(self.state["evaluations"].sum()), seconds)
        pace = self.colonies.pace
        set_pace(pace, self.params, self.problem.scalars, budget, spent, mixed=self.mixed)
        if is_too_large(self.problem, budget) and self.state["feasible"].any():
            progress = budget.fraction_used(iteration, seconds, spent[1])
            if not pace["divided"]:
                regions.begin(self.colonies, progress)
            regions.divide(self.colonies, progress, self.rng)
        else:
            pace["divided"] = False
            self.colonies.share_energy(self.params.appetite)

    def effort(self) -> Floats:
        effort: Floats = self.state["energy"] / GUESSED_RATE
        return effort

    def move(self, colonies: NDArray[np.int64]) -> None:
        state, parts = self.state, None
        if self.colonies.pace["divided"]:
            parts = subproblems(self.problem, state, len(self.colonies.awake))
        for colony in colonies[state["energy"][colonies] > 0].tolist():
            problem = self.problem
            if parts:
                problem, state["depot_sets"][colony] = parts[colony]
            self._move(problem, colony, int(state["energy"][colony]))

    def evolve(self) -> None:
        if self.colonies.pace["divided"]:
            regions.join(self.colonies)
            return
        for colony in self.colonies.awake.tolist():
            self.colonies.observe(colony)
        copies = self.colonies.rank()
        repack(self.colonies, self.params, self.rng)
        # Adaptation comes first, since among many copies the offspring would take every place.
        adapt(self.colonies, self.selector, self.params, self.rng)
        reproduce(self.colonies, copies, self.params, self.rng)

    def _found(self, given: list[Array], *, by_fitness: bool = False) -> None:
        """Make the first population: from the given cells, and then from the best depot sets."""
        colonies, state, friction = self.colonies, self.state, self.params.first_friction
        colonies.pace["youth"] = 1
        built = max(BUILT_CUSTOMERS // int(self.problem.scalars["customers"]), len(given), 1)
        for colony, depot_set in enumerate(self.selector.founding(self.params.colonies)):
            if colony < len(given):
                colonies.measure(given[colony], state["used"][colony])
                own = self.selector.nearest_allowed(state["used"][colony])
                chosen = depot_set if own is None else own
                colonies.restart(colony, chosen, given[colony], INHERITED * friction)
            elif colony < built:
                colonies.restart(colony, depot_set, np.empty(0, np.int32), friction)
            else:
                model = colony % built
                colonies.restart(
                    colony, state["depot_sets"][model], state["cells"][model], friction
                )
            self._move(self.problem, colony, 0)
            colonies.observe(colony)
        if by_fitness:
            state["ranking"][:] = np.argsort(state["fitness"], kind="stable")

    def _move(self, problem: Problem, colony: int, energy: int) -> None:
        state, colonies = self.state, self.colonies
        plan = self.plan._replace(weights=state["weights"][colony])
        youth, apart = int(colonies.pace["youth"]), int(colonies.pace["apart"])
        peers = Peers(state["cells"], state["fitness"], colonies.awake, youth, apart)
        state["evaluations"][colony] += move_colony(
            problem, plan, self.donor, colony_of(state, colony), self.move_params, peers, energy
        )


def blank_state(customers: int, depots: int, types: int, colonies: int, seed: int) -> Arrays:
    """Return the hybrid's arrays for a problem of these sizes."""
    length = cells_length(customers, types)
    state = new_state(colonies, length, seed, max(length, depots + customers))
    return state | {
        "lives": np.zeros(colonies, LIFE),
        "currents": np.full_like(state["cells"], BLANK),
        "bests": np.full_like(state["cells"], BLANK),
        "depot_sets": np.zeros((colonies, depots), np.bool_),
        "used": np.zeros((colonies, depots), np.bool_),  # the depots of `cells`
        "weights": np.zeros((colonies, LIMITS)),
        "ranking": np.arange(colonies, dtype=np.int64),
        "pace": np.zeros(1, PACE),
        "tried": np.zeros(REMEMBERED_DEPOT_SETS, np.int64),
        "whole": np.full_like(state["best_cells"], BLANK),  # the plan that is divided
        "regions": np.zeros(customers, np.int32),  # each of its routes' region
    }
