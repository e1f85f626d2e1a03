"""The hybrid on a problem by day. Once the depots are fixed, the days are independent.

A round of the race is a list of jobs, each one day from one set of depots. They are dealt out to a
fixed number of lanes, which are what the workers move. A lane keeps its unfinished search in the
state, so the result depends neither on the workers nor on a restart.
"""

import math
import pickle
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.algae.algorithm import Algorithm
from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.hybrid.cells import BLANK, day_starts
from lrp_aaa.algae.hybrid.days.plans import DAY
from lrp_aaa.algae.hybrid.days.race import Race, race_state
from lrp_aaa.algae.hybrid.days.searches import DaySearch, state_bytes
from lrp_aaa.algae.hybrid.pace import (
    GUESSED_RATE,
    moves_in_days,
    moves_in_step,
    seconds_in_iteration,
)
from lrp_aaa.algae.hybrid.params import HybridParams
from lrp_aaa.algae.hybrid.problem.features import variant_of
from lrp_aaa.algae.state import Array, Arrays, new_state
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.solution import Solution

# Each is the fewest and the most, and then what all together may hold: orders, and cells.
LANES, COLONIES = (2, 32, 20_000), (6, 16, 3_000_000)
LONGEST_SECONDS = 2.0  # of an iteration
LEAST_EFFORT = 10  # moves an order
RESERVE = 0.5  # iterations by which the last round aims to end early, lest a day go without
FINISHING = 0.7  # a round ends in this iteration if that has this share of the moves that it needs

LANE = np.dtype(
    [
        ("job", "i8"),  # the one under way, or else the next
        ("planned", "f8"),  # the moves that it had when it began; 0 until then
        ("moves", "f8"),  # those that it has made
        ("energy", "f8"),  # the lane's moves in this iteration,
        ("made", "i8"),  # and those that it has made
    ]
)
PACE = np.dtype([("effort", "f8"), ("rate", "f8"), ("seconds", "f8")])


class HybridByDay(Algorithm[HybridParams]):
    """A colony is a set of depots. One that has routed only a sample of the days is infeasible."""

    moved = ("lanes", "searches")

    def __init__(self, tables: Arrays, state: Arrays, params: HybridParams) -> None:
        super().__init__(tables, state, params)
        self.instance, self.orders = _unpacked(tables)
        self.variant = variant_of(self.instance)
        self.race = Race(self.instance, self.variant, self.orders, state)
        self.plans = self.race.plans
        self.pace, self.lanes = state["pace"][0], state["lanes"]
        self._searches: dict[int, tuple[tuple[int, int], DaySearch]] = {}

    @staticmethod
    def tabulate(instance: Instance, params: HybridParams) -> Arrays:
        return {"instance": np.frombuffer(pickle.dumps(instance), np.uint8)}  # never stored

    @staticmethod
    def allocate(tables: Arrays, params: HybridParams, seed: int) -> Arrays:
        instance, orders = _unpacked(tables)
        length, m = int(day_starts(instance)[-1]), instance.n_depots
        lanes = np.clip(LANES[2] // orders.max(), *LANES[:2])
        colonies = min(np.clip(COLONIES[2] // length, *COLONIES[:2]), params.colonies)
        state = new_state(colonies, length, seed, m + instance.n_customers)
        return (
            state
            | race_state(colonies, len(orders), m)
            | {
                "used": np.zeros((colonies, m), np.bool_),
                "days": np.zeros((colonies, len(orders)), DAY),
                "found": np.full_like(state["cells"], BLANK),
                "trials": np.zeros((colonies, len(orders)), DAY),
                "ceiling": np.zeros(1),
                "lanes": np.zeros(lanes, LANE),
                "searches": np.zeros(
                    (lanes, state_bytes(instance, orders.max(), params)), np.uint8
                ),
                "pace": np.zeros(1, PACE),
            }
        )

    def populate(self, instance: Instance, initial: Solution | None) -> None:
        """Enter the first sets, and give the very first a plan for every day."""
        state = self.state
        self.race.found(None if initial is None else np.isin(instance.depot_ids, initial.depots))
        self.plans.forget_trials()
        if initial is not None:
            self.plans.give(0, initial)
        for day in np.flatnonzero(np.isnan(state["trials"]["cost"][0])).tolist():
            self.plans.note_unservable(0, day)
            with suppress(InputError):
                search = self._new_search(0, day, 0)
                search.begin(None)
                self.plans.note(0, day, search.best(), 0)
        state["ceiling"][0] = instance.opening_costs.sum() + state["trials"]["cost"][0].max()
        for colony in range(len(state["cells"])):
            self.plans.clear(colony)
            self.plans.update(colony)
        state["hard"][np.flatnonzero(~state["days"]["feasible"][0])[:2]] = True
        state["sizes"][:] = np.linspace(1, 0, len(state["cells"]) + 1)[:-1]

    def prepare(self, budget: Budget, iteration: int, seconds: float) -> None:
        moves, total, progress = self._pace(budget, iteration, seconds)
        if self._is_over:
            self.race.begin_round(progress, total, moves)
            self.plans.forget_trials()
            self.lanes[:], self.lanes["job"] = 0, np.arange(len(self.lanes))
        lanes, waiting = self.lanes, self._waiting_orders()
        left = max((1 - progress) * total - RESERVE * moves, moves / 2)
        affordable = (left + lanes["moves"].sum()) / waiting.sum()
        self.pace["effort"] = max(min(self.race.effort, affordable), LEAST_EFFORT)
        needed = np.maximum(self.pace["effort"] * waiting - lanes["moves"], waiting > 0)
        is_last = moves >= FINISHING * needed.sum()
        lanes["energy"], lanes["made"] = 2 * needed if is_last else self._shares(needed, moves), 0
        self.state["energy"][:] = 0
        self.state["energy"][self.race.entrants] = min(moves, needed.sum()) // len(
            self.race.entrants
        )

    def effort(self) -> Floats:
        effort: Floats = self.lanes["energy"] / GUESSED_RATE
        return effort

    def move(self, colonies: NDArray[np.int64]) -> None:
        for number in colonies.tolist():
            lane = self.lanes[number]
            energy = lane["energy"]
            while energy > 0 and lane["job"] < len(self.race.jobs):
                energy -= self._work(number, energy)
                energy *= not lane["planned"]  # an unfinished search has had about its share

    def evolve(self) -> None:
        state = self.state
        state["evaluations"][self.race.entrants[0]] += self.lanes["made"].sum()
        for colony in self.race.entrants.tolist():
            self.plans.update(colony)
        if self._is_over:
            self.race.rank()

    @property
    def _is_over(self) -> bool:
        return bool(self.lanes["job"].min() >= len(self.race.jobs))

    def _pace(self, budget: Budget, iteration: int, seconds: float) -> tuple[float, float, float]:
        """Return the moves of this iteration and of the whole run, and the share that is used."""
        pace, moves, total = self.pace, math.inf, math.inf
        if budget.iterations is not None:
            moves = moves_in_days(self.race.sizes)
            total = moves * budget.iterations
        if budget.time_limit is not None:
            rate = self.lanes["made"].sum() / max(seconds - pace["seconds"], 1e-4)
            rate = rate or pace["rate"] or GUESSED_RATE / 5
            pace["rate"] = (rate + 2 * (pace["rate"] or rate)) / 3
            lasts = seconds_in_iteration(budget.time_limit, LONGEST_SECONDS)
            moves = min(moves, pace["rate"] * min(lasts, budget.time_limit - seconds + 0.003))
            total = min(total, pace["rate"] * budget.time_limit)
        pace["seconds"] = seconds
        return moves, total, budget.fraction_used(iteration, seconds)

    def _shares(self, needed: Floats, moves: float) -> Floats:
        """Share the moves by need. If that makes steps too short, the neediest lanes take turns."""
        usual = int(self.orders.mean())
        step = np.minimum(needed, moves_in_step(usual, self.pace["effort"] * usual))
        shares: Floats = np.maximum(needed * moves / needed.sum(), step)
        order = np.argsort(-needed, kind="stable")
        shares[order[np.searchsorted(np.cumsum(shares[order]), moves) + 1 :]] = 0
        return shares

    def _waiting_orders(self) -> Floats:
        """Return the orders in each lane's unfinished jobs."""
        jobs, count = np.arange(len(self.race.jobs)), len(self.lanes)
        waiting = self.race.sizes[self.race.jobs[:, 1]] * (jobs >= self.lanes["job"][jobs % count])
        return np.bincount(jobs % count, waiting, count).astype(np.float64)

    def _work(self, number: int, energy: float) -> float:
        """Take a lane's job further, and return the energy that this took."""
        lane, row = self.lanes[number], self.state["searches"][number]
        colony, day = self.race.jobs[lane["job"]].tolist()
        before, total = lane["moves"], self.pace["effort"] * self.race.sizes[day]
        try:
            search = self._search(number, colony, day, total)
        except InputError:
            self.plans.note_unservable(colony, day)
            lane["moves"] = total
        else:
            search.advance(before + energy, total)
            search.save(row)
            self.plans.note(colony, day, search.best(), search.moves / self.race.sizes[day])
            lane["moves"], lane["made"] = search.moves, lane["made"] + search.moves - before
        spent = float(lane["moves"] - before)
        if lane["moves"] >= total:
            lane["job"], lane["planned"], lane["moves"] = lane["job"] + len(self.lanes), 0, 0
            row[:] = 0
        return spent

    def _search(self, number: int, colony: int, day: int, total: float) -> DaySearch:
        """Return a lane's search as the state has it, or else begin it."""
        lane, key = (
            self.lanes[number],
            (int(self.state["race"]["round"][0]), int(self.lanes["job"][number])),
        )
        if not lane["planned"] or self._searches.get(number, [None])[0] != key:
            self._searches.pop(number, None)  # first, since its matrix may be large
            self._searches[number] = key, self._new_search(colony, day, lane["planned"] or total)
        search = self._searches[number][1]
        if lane["planned"]:
            search.load(self.state["searches"][number])
            return search
        lane["planned"], known = total, self.state["days"][colony, day]
        # A short search would do better from nothing than from a much shorter one's plan.
        is_good = 2 * known["effort"] >= self.pace["effort"] or search.hybrid.params.colonies > 2
        warm = self.race.effort == math.inf and known["feasible"] and (is_good or known["given"])
        search.begin(self.plans.solution(colony, day) if warm else None)
        return search

    def _new_search(self, colony: int, day: int, moves: float) -> DaySearch:
        state = self.state
        seed = int(state["streams"][0, 0]) + int(state["race"]["round"][0]) * len(self.orders) + day
        job = day, state["depot_sets"][colony]
        return DaySearch(self.instance, self.variant, self.params, job, moves, seed)


def _unpacked(tables: Arrays) -> tuple[Instance, Array]:
    """Return the instance, and the number of orders on each day."""
    instance = pickle.loads(tables["instance"].data)
    return instance, np.bincount(instance.orders.day)
