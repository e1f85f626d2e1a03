"""Race sets of depots: many on a few days, then fewer on more days.

This is successive halving (Karnin, Koren and Somekh, 2013). All entrants route the same days from
nothing, with the same effort. Days differ more than searches do, so the effort stays low and the
sample grows. The winner then routes every day with the rest of the budget.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lrp_aaa.algae.algorithm import Variant
from lrp_aaa.algae.hybrid.days.plans import HOPELESS, Plans
from lrp_aaa.algae.hybrid.days.samples import days_by_load, depot_selector, sampling_order, weights
from lrp_aaa.algae.hybrid.depots.screening import key_of
from lrp_aaa.algae.hybrid.depots.selection import DepotSelector
from lrp_aaa.algae.state import Array, Arrays
from lrp_aaa.algae.streams import draw
from lrp_aaa.problem.instance import Instance


class Stage(NamedTuple):
    """A kind of round."""

    ends: float  # the share of the budget by which it is over
    kept: int  # the most entrants that it takes from the round before,
    margin: float  # and by what share of the leader's routes they may be dearer
    effort: float  # the moves for each order
    days: float  # the most in its sample


STAGES = (
    Stage(0.06, 1000, math.inf, 80, 8),
    Stage(0.14, 8, 0.06, 80, 8),  # repeated, with untried sets, for as long as it has time
    Stage(0.22, 8, 0.03, 80, 24),
    Stage(0.30, 4, 0.015, 80, 60),
    Stage(0.40, 3, 0.01, 400, 40),  # only if it can afford as many days
    Stage(0.50, 1, 0.0, 80, math.inf),
    Stage(1.00, 1, 0.0, math.inf, math.inf),
)
FIRST, ADAPTING, CLOSE, EVERY_DAY, LAST = 0, 1, 4, 5, 6
FEWEST_ENTRANTS = 4  # in the first round, even if it must take longer for them
FEWEST_ORDERS = 12  # a day gets the moves of so many, since less would save no time
ESTIMATED_DAYS = 6
LAST_RESTART = 0.9  # of the budget

RACE = np.dtype(
    [
        ("round", "i8"),
        ("stage", "i8"),
        ("began", "f8"),  # the share of the budget at which the stages last began
        ("entrants", "i8"),  # the first of `ranking`
        ("days", "i8"),  # the first of `sample`
        ("jobs", "i8"),  # the first of `jobs`
        ("failures", "i8"),  # rounds in which the leader's search failed on some day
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
        "jobs": np.zeros((colonies * days, 2), np.int32),  # a colony and a day
    }


class Race:
    """A view of the state. `orders` counts each day's."""

    def __init__(self, instance: Instance, variant: Variant, orders: Array, state: Arrays) -> None:
        self.plans, self.sizes = Plans(instance, state), orders.clip(FEWEST_ORDERS)
        self._instance, self._variant, self._orders, self._state = instance, variant, orders, state
        self._race = state["race"][0]
        self._selectors: dict[bytes, DepotSelector] = {}

    @property
    def entrants(self) -> Array:
        """The colonies in this round, the best of the round before first."""
        return self._state["ranking"][: self._race["entrants"]]

    @property
    def jobs(self) -> Array:
        """The colony and the day of each search in this round."""
        return self._state["jobs"][: self._race["jobs"]]

    @property
    def effort(self) -> float:
        """The moves for each order. They double after a failure, which too few may have caused."""
        return float(self._stage.effort * 2 ** min(self._race["failures"], 10))

    def found(self, given: Array | None) -> None:
        """Enter the best sets by the estimate, after one that is near a given plan's."""
        self._state["hard"][self._by_load[0]] = True
        selector = self._selector()
        depot_sets, estimates = selector.best(len(self._state["ranking"]))
        first = None if given is None else selector.nearest_allowed(given)
        allowed = filter(selector.allows, depot_sets[np.isfinite(estimates)])
        for depot_set in [*([] if first is None else [first]), *allowed] or [depot_sets[0]]:
            self._enter(depot_set)
        self._race["stage"] = FIRST - 1

    def rank(self) -> None:
        """End a round."""
        state, days = self._state, self._state["sample"][: self._race["days"]]
        results = state["days"][np.ix_(self.entrants, days)]
        scores = results["cost"] @ weights(days, state["hard"], self._orders)
        scores += state["depot_sets"][self.entrants] @ self._instance.opening_costs
        failed = np.count_nonzero(~results["feasible"], axis=1)
        state["scores"][self.entrants] = np.where(failed, np.inf, scores)
        self.entrants[:] = self.entrants[np.lexsort((scores, failed))]
        unserved = days[~state["days"]["feasible"][self.entrants[0], days]]
        if not state["hard"][unserved].all():  # sets that seemed too dear may be needed after all
            state["hard"][unserved] = True
            self._forget_others()
        state["sizes"][state["ranking"]] = np.sort(state["sizes"])[::-1]
        self._race["failures"] += (
            state["days"]["effort"][self.entrants[0], unserved] < HOPELESS
        ).any()

    def begin_round(self, progress: float, total: float, least: float) -> None:
        """Choose the next round's jobs. It may use at least `least` of the run's `total` moves."""
        race, stage = self._race, self._race["stage"] + (self._race["stage"] != ADAPTING)
        # A leader that fails on some day, or a budget that is extended, calls for another race.
        is_due = stage > LAST or (race["stage"] > ADAPTING and self._has_failed)
        if is_due and progress < LAST_RESTART:
            stage, race["began"], race["days"] = ADAPTING, progress, 0
        if stage == FIRST:
            race["began"] = progress
        self._state["sample"][:] = self._sample()
        for race["stage"] in range(min(stage, LAST), LAST + 1):
            moves = (race["began"] + (1 - race["began"]) * self._stage.ends - progress) * total
            if race["stage"] in (FIRST, EVERY_DAY, LAST) or moves > least / 2:
                self._keep_the_best()
                if self._choose_entrants(max(moves, least)) and self._list_jobs(max(moves, least)):
                    break
        race["round"] += 1

    @property
    def _stage(self) -> Stage:
        return STAGES[int(self._race["stage"])]

    @property
    def _has_failed(self) -> bool:
        return bool(self._race["round"] and self._state["scores"][self.entrants[0]] == np.inf)

    @property
    def _fewest_days(self) -> int:
        fewest = min(int(self._state["hard"].sum()), ESTIMATED_DAYS) + 2
        return int(min(max(fewest, min(self._race["days"], self._stage.days)), len(self.sizes)))

    @cached_property
    def _by_load(self) -> Array:
        return days_by_load(self._instance)

    def _sample(self) -> Array:
        leaders = self._state["days"][self._state["ranking"][0]]
        unserved = ~leaders["feasible"] & (leaders["effort"] > 0)
        return sampling_order(self._by_load, self._state["hard"], unserved)

    def _forget_others(self) -> None:
        """Let every set but the entrants count as untried."""
        keys = [key_of(depot_set) for depot_set in self._state["depot_sets"][self.entrants]]
        self._state["tried"][~np.isin(self._state["tried"], keys)] = 0

    def _selector(self) -> DepotSelector:
        days = self._sample()[:ESTIMATED_DAYS]
        if (key := days.tobytes()) not in self._selectors:
            selector = depot_selector(self._instance, self._variant, days, self._state)
            self._selectors = {key: selector}
        return self._selectors[key]

    def _keep_the_best(self) -> None:
        scores, kept = self._state["scores"][self.entrants], self._stage.kept
        if np.isfinite(scores[0]):
            opening = self._state["depot_sets"][self.entrants[0]] @ self._instance.opening_costs
            limit = scores[0] + self._stage.margin * max(scores[0] - opening, 0)
            kept = min(kept, int(np.count_nonzero(scores <= limit)))
        self._race["entrants"] = min(self._race["entrants"], kept)

    def _choose_entrants(self, moves: float) -> bool:
        """Fit the entrants to the moves, and say whether the round has anything to decide."""
        race, stage = self._race, self._race["stage"]
        room = int(moves / (self._fewest_days * self.sizes.mean() * self.effort))
        if stage == ADAPTING:
            return self._adapt(max(room, 2))
        if stage == EVERY_DAY:  # it finds the hard days, and leaves a fair plan for an early stop
            is_cheap = moves > 2 * self.sizes.sum() * self.effort
            return bool(is_cheap or not self._state["feasible"][self.entrants[0]])
        if stage in (FIRST, CLOSE):
            race["entrants"] = min(race["entrants"], max(room, 1 if stage else FEWEST_ENTRANTS))
        if stage == FIRST:
            self._forget_others()
        return bool(race["entrants"] > 1 or stage == LAST)

    def _list_jobs(self, moves: float) -> bool:
        """Take as many days as the moves allow; say whether any is still to be routed."""
        race, sample, days = self._race, self._state["sample"], self._stage.days
        is_due = self._state["days"]["effort"][np.ix_(self.entrants, sample)] < 0.99 * self.effort
        if race["stage"] < EVERY_DAY:
            needed = np.cumsum(is_due.sum(axis=0) * self.sizes[sample]) * self.effort
            days = 0 if race["stage"] == ADAPTING else min(int((needed <= moves).sum()), days)
        race["days"] = min(max(days, self._fewest_days), len(sample))
        places, entrants = np.nonzero(is_due[:, : race["days"]].T)
        race["jobs"] = len(places)
        self.jobs[:] = np.column_stack([self.entrants[entrants], sample[places]])
        return bool(len(places))

    def _adapt(self, room: int) -> bool:
        """Give the places of the weak to untried sets near the strong; say whether any came."""
        state, race, selector = self._state, self._race, self._selector()
        parents, births = state["depot_sets"][self.entrants], race["births"]
        places, has_failed = len(state["ranking"]), self._has_failed
        race["entrants"] = min(len(parents), places // 2 if has_failed else places - places // 3)
        if has_failed:
            self._enter(selector.largest())
        elif selector.allows(used := state["used"][self.entrants[0]]):  # without its idle depots
            self._enter(used)
        for _ in range(min(room, places - len(self.entrants))):
            parent = parents[int(draw(selector.rng) ** 2 * len(parents))]
            near = selector.near(parent, accept_any=has_failed)
            if near is not None and selector.allows(near):
                self._enter(near)
        if race["births"] == births:
            race["entrants"] = len(parents)
        return bool(race["births"] > births)

    def _enter(self, depot_set: Array) -> None:
        state, race, key = self._state, self._race, key_of(depot_set)
        if race["entrants"] < len(state["ranking"]) and key not in state["tried"]:
            colony = state["ranking"][race["entrants"]]
            state["depot_sets"][colony], state["scores"][colony] = depot_set, np.inf
            state["tried"][race["births"] % len(state["tried"])] = key
            self.plans.clear(colony)
            race["entrants"] += 1
            race["births"] += 1
