"""Race sets of depots: many on a few days with short searches, then fewer on more days.

This is successive halving (Karnin, Koren and Somekh, 2013). All entrants of a round route the same
days from nothing, with the same effort. The winner then routes every day with the rest of the
budget.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lrp_aaa.algae.algorithm import Variant
from lrp_aaa.algae.hybrid.days.samples import days_by_load, depot_selector, sampling_order, weights
from lrp_aaa.algae.hybrid.depots.screening import key_of
from lrp_aaa.algae.hybrid.depots.selection import DepotSelector
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.algae.streams import draw
from lrp_aaa.problem.instance import Floats, Instance


class Stage(NamedTuple):
    """A kind of round.

    Attributes:
        ends: The share of the budget by which it is over.
        fewest: The entrants that it has even if it must take longer for them.
        kept: The most entrants that it takes from the round before,
        margin: and by what share of the leader's routes they may be dearer.
        effort: The moves for each order that it aims at.
        days: The most days in its sample.
    """

    ends: float
    fewest: int
    kept: int
    margin: float
    effort: float
    days: float


STAGES = (
    Stage(0.06, 4, 1000, math.inf, 80, 8),
    Stage(0.14, 2, 4, 0.06, 80, 8),  # repeated, with untried sets, for as long as it has time
    Stage(0.22, 2, 6, 0.04, 160, 20),
    Stage(0.30, 2, 3, 0.02, 240, 40),
    Stage(0.40, 1, 2, 0.004, 240, math.inf),
    Stage(1.00, 1, 1, 0.0, math.inf, math.inf),
)
FIRST, ADAPTING, EVERY_DAY, LAST = 0, 1, len(STAGES) - 2, len(STAGES) - 1
LEAST_EFFORT, MOST_EFFORT = 60, 3  # moves an order; and times the effort that a stage aims at
ESTIMATED_DAYS = 6
LAST_RESTART = 0.9  # of the budget

RACE = np.dtype(
    [
        ("round", "i8"),
        ("stage", "i8"),
        ("began", "f8"),  # the share of the budget at which the stages last began
        ("entrants", "i8"),  # the first of `ranking`
        ("days", "i8"),  # the first of `sample`
        ("failures", "i8"),  # rounds in which no entrant could serve every day
        ("births", "i8"),
    ]
)


def race_state(colonies: int, days: int, depots: int) -> Arrays:
    """Return the arrays of a race that has not begun."""
    return {
        "race": np.zeros(1, RACE),
        "depot_sets": np.zeros((colonies, depots), np.bool_),  # none where a place is empty
        "ranking": np.arange(colonies),
        "scores": np.full(colonies, np.inf),  # the mean day, as the last round estimated it
        "tried": np.zeros(1024, np.int64),
        "sample": np.arange(days),
        "hard": np.zeros(days, np.bool_),  # the heaviest day, and those on which a leader failed
    }


class Race:
    """A view of the state. `orders` counts each day's."""

    def __init__(self, instance: Instance, variant: Variant, orders: Array, state: Arrays) -> None:
        self._instance, self._variant, self._orders, self._state = instance, variant, orders, state
        self._race = state["race"][0]
        self._selectors: dict[bytes, DepotSelector] = {}

    @property
    def entrants(self) -> Array:
        """The colonies in this round, the best of the round before first."""
        return self._state["ranking"][: self._race["entrants"]]

    @property
    def days(self) -> Array:
        """The days in this round."""
        return self._state["sample"][: self._race["days"]]

    @property
    def ends(self) -> float:
        """The share of the whole budget by which this round should be over."""
        return float(self._race["began"] + (1 - self._race["began"]) * self._stage.ends)

    @property
    def most_effort(self) -> float:
        """The moves for each order beyond which this round would learn no more."""
        return MOST_EFFORT * self._effort

    def found(self, given: Array | None) -> None:
        """Enter the best sets by the estimate, after one that is near a given plan's."""
        state = self._state
        state["hard"][self._by_load[0]] = True
        selector = self._selector()
        depot_sets, estimates = selector.best(len(state["ranking"]))
        first = None if given is None else selector.nearest_allowed(given)
        allowed = filter(selector.allows, depot_sets[np.isfinite(estimates)])
        candidates = [*([] if first is None else [first]), *allowed] or [depot_sets[0]]
        for depot_set in candidates:
            self._enter(depot_set)
        self._race["stage"] = FIRST - 1

    def rank(self, costs: Floats, feasible: Array) -> None:
        """End a round, given each colony's result on each day."""
        state, cells = self._state, np.ix_(self.entrants, self.days)
        routes = costs[cells] @ weights(self.days, state["hard"], self._orders)
        opening = state["depot_sets"][self.entrants] @ self._instance.opening_costs
        failed = np.count_nonzero(~feasible[cells], axis=1)
        order = np.lexsort((opening + routes, failed))
        state["scores"][self.entrants] = np.where(failed, np.inf, opening + routes)
        self.entrants[:] = self.entrants[order]
        state["hard"][self.days] |= ~feasible[self.entrants[0], self.days]
        self._race["failures"] += failed.min() > 0

    def begin_round(self, progress: float, total: float, least: float) -> None:
        """Choose the next round's entrants and days. It lasts at least `least` of `total` moves."""
        race, has_failed = self._race, self._has_failed
        stage = race["stage"] + (race["stage"] != ADAPTING)
        # A leader that fails on some day, or a budget that is extended, calls for another race.
        if stage > EVERY_DAY and (has_failed or stage > LAST) and progress < LAST_RESTART:
            stage, race["began"] = ADAPTING, progress
        for race["stage"] in range(min(stage, LAST), LAST + 1):
            moves = (self.ends - progress) * total
            if race["stage"] == LAST or moves > (least / 2 if stage else -math.inf):
                self._keep_the_best()
                if self._is_worth_a_round(max(moves, least)):
                    break
        race["round"] += 1
        self._state["sample"][:] = sampling_order(self._by_load, self._state["hard"])
        affordable = max(moves, least) / (race["entrants"] * self._effort * self._orders.mean())
        days = self._stage.days if race["stage"] >= EVERY_DAY else min(affordable, self._stage.days)
        race["days"] = min(max(days, self._fewest_days), len(self._orders))

    @property
    def _stage(self) -> Stage:
        return STAGES[int(self._race["stage"])]

    @property
    def _effort(self) -> float:
        """Double after each failure, since the searches may have been too short."""
        return float(self._stage.effort * 2 ** min(self._race["failures"], 10))

    @property
    def _has_failed(self) -> bool:
        return bool(self._race["round"] and self._state["scores"][self.entrants[0]] == np.inf)

    @property
    def _fewest_days(self) -> int:
        return min(int(self._state["hard"].sum()), ESTIMATED_DAYS) + 2

    @cached_property
    def _by_load(self) -> Array:
        return days_by_load(self._instance)

    def _selector(self) -> DepotSelector:
        days = sampling_order(self._by_load, self._state["hard"])[:ESTIMATED_DAYS]
        if (key := days.tobytes()) not in self._selectors:
            self._selectors = {
                key: depot_selector(self._instance, self._variant, days, self._state)
            }
        return self._selectors[key]

    def _keep_the_best(self) -> None:
        scores, stage, kept = self._state["scores"][self.entrants], self._stage, self._stage.kept
        if np.isfinite(scores[0]):
            opening = self._state["depot_sets"][self.entrants[0]] @ self._instance.opening_costs
            limit = scores[0] + stage.margin * max(scores[0] - opening, 0)
            kept = min(kept, int(np.count_nonzero(scores <= limit)))
        self._race["entrants"] = min(self._race["entrants"], kept)

    def _is_worth_a_round(self, moves: float) -> bool:
        """Fit the entrants to the moves, and say whether the round has anything to decide."""
        race, fewest = self._race, min(self._fewest_days, len(self._orders))
        days = len(self._orders) if race["stage"] >= EVERY_DAY else fewest
        room = max(int(moves / (days * self._orders.mean() * self._effort * 0.7)), 1)
        if race["stage"] == ADAPTING:
            return self._adapt(max(room, race["entrants"] + 2))
        race["entrants"] = min(race["entrants"], max(room, self._stage.fewest))
        if race["stage"] == EVERY_DAY and not self._state["feasible"][self.entrants[0]]:
            return True
        return bool(race["entrants"] > 1 or race["stage"] == LAST)

    def _adapt(self, room: int) -> bool:
        """Give the places of the weak to untried sets near the strong; say whether any came."""
        state, selector, parents = self._state, self._selector(), self.entrants.copy()
        if has_failed := self._has_failed:
            self._enter(selector.largest())
        for _ in range(min(room, len(state["ranking"])) - len(self.entrants)):
            parent = parents[int(draw(selector.rng) ** 2 * len(parents))]
            near = selector.near(state["depot_sets"][parent], accept_any=has_failed)
            if near is not None and selector.allows(near):
                self._enter(near)
        return len(self.entrants) > len(parents)

    def _enter(self, depot_set: Array) -> None:
        state, race, key = self._state, self._race, key_of(depot_set)
        if race["entrants"] < len(state["ranking"]) and key not in state["tried"]:
            state["depot_sets"][state["ranking"][race["entrants"]]] = depot_set
            state["tried"][race["births"] % len(state["tried"])] = key
            race["entrants"] += 1
            race["births"] += 1
