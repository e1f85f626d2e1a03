"""The colonies between their moves: their births, their ranks and their share of energy."""

import numpy as np

from lrp_aaa.algae.hybrid.cells import FIRST_TYPE, fill, split_routes
from lrp_aaa.algae.hybrid.colony import PRECISION
from lrp_aaa.algae.hybrid.depots.screening import key_of
from lrp_aaa.algae.hybrid.plan.encoding import measure
from lrp_aaa.algae.hybrid.plan.plan import Plan
from lrp_aaa.algae.hybrid.problem.problem import Problem
from lrp_aaa.algae.state import Array, Arrays

MATURE = 1.5  # the age from which a colony may be judged, having had time for perturbations
LEAD = 3  # the fittest grown colony's extra shares of energy; the second gets half as many
JITTER = 1.2  # a measured rate varies so much, which is no reason to wake more colonies


class Colonies:
    """A view of the state. `ranking` lists the colonies that are awake, and then the dormant."""

    def __init__(self, problem: Problem, plan: Plan, state: Arrays) -> None:
        self.problem = problem
        self.plan = plan
        self.state = state
        self.pace = state["pace"][0]
        self.sizes_by_rank = np.linspace(1, 0, len(state["cells"]) + 1)[:-1]

    @property
    def awake(self) -> Array:
        """The colonies that get energy, the fittest first."""
        return self.state["ranking"][: self.pace["awake"]]

    def mature(self) -> list[int]:
        """Return the colonies that may be replaced, the weakest first; never a feasible best."""
        spared = int(self.state["feasible"][self.awake[0]])
        contenders = self.awake[spared:][::-1]
        return [int(c) for c in contenders[self.state["lives"]["age"][contenders] >= MATURE]]

    def restart(self, colony: int, depot_set: Array, cells: Array, friction: float) -> None:
        """Start a colony's life anew, with those routes of `cells` that `depot_set` allows."""
        state = self.state
        written, route_of, firsts = split_routes(cells, len(depot_set))
        depots = written[firsts]
        kept = depot_set[depots] & (self.problem.depots["kinds"][depots] > 0)
        if len(self.problem.vehicles) > 1:
            kinds = FIRST_TYPE - written[firsts + 1]
            kept &= (self.problem.vehicles["count"][kinds] > 0) & self.problem.homes[kinds, depots]
        fill(state["currents"][colony], written[kept[route_of]])
        state["depot_sets"][colony] = depot_set
        state["lives"][colony] = (0, friction, np.inf, 0, False)
        state["weights"][colony] = 0  # its first move sets them
        state["starvation"][colony] = 0
        state["tried"][self.pace["births"] % len(state["tried"])] = key_of(depot_set)
        self.pace["births"] += 1

    def measure(self, cells: Array, used: Array) -> tuple[float, float]:
        """Return what cells cost and how far they break the limits; `used` gets their depots."""
        return measure(self.problem, self.plan, cells.astype(self.state["cells"].dtype), used)

    def observe(self, colony: int) -> None:
        """Price and show a colony's best plan, or its current one while it has none."""
        state, scalars = self.state, self.problem.scalars
        life, cells = state["lives"][colony], state["cells"][colony]
        cells[:] = state["bests" if life["best_cost"] < np.inf else "currents"][colony]
        cost, broken = self.measure(cells, state["used"][colony])
        fitness = cost + (broken > 0) * (1 + broken) * scalars["ceiling"]
        fed = fitness < state["fitness"][colony] - PRECISION * scalars["arc"]
        newborn = life["age"] * self.pace["youth"] <= state["energy"][colony]
        state["starvation"][colony] = 0 if fed or newborn else state["starvation"][colony] + 1
        state["costs"][colony], state["fitness"][colony] = cost, fitness
        state["feasible"][colony] = broken == 0
        if life["best_cost"] < np.inf:
            life["best_cost"] = cost  # summed afresh
        if broken == 0 and cost < state["best_cost"][0]:
            state["best_cost"][0], state["best_cells"][:] = cost, cells

    def rank(self) -> float:
        """Order and size the colonies by fitness, with copies last; return the copies' share."""
        fitness = self.state["fitness"]
        ranked = self.awake[np.argsort(fitness[self.awake], kind="stable")]
        steps = np.diff(fitness[ranked], prepend=-np.inf)
        is_copy = steps < PRECISION * self.problem.scalars["arc"]
        is_copy[1:] |= self.state["lives"]["near_copy"][ranked[1:]]
        self.awake[:] = ranked[np.argsort(is_copy, kind="stable")]
        self.state["sizes"][self.state["ranking"]] = self.sizes_by_rank
        return float(is_copy.mean())

    def share_energy(self, appetite: float) -> None:
        """Let the smallest mature colonies fall dormant, and share the moves among the rest."""
        if self.pace["wanted"] > JITTER * self.pace["awake"]:
            self.pace["awake"] = self.pace["wanted"]
        for colony in self.mature()[: max(self.pace["awake"] - self.pace["wanted"], 0)]:
            self.awake[:] = [*self.awake[self.awake != colony], colony]
            self.pace["awake"] -= 1
        by_rank = 1 + LEAD / np.arange(1, len(self.awake) + 1)
        shares = np.where(self.state["lives"]["age"][self.awake] < 1, appetite, by_rank)
        self.state["energy"][:] = 0
        self.state["energy"][self.awake] = np.ceil(self.pace["moves"] * shares / shares.sum())
