"""The hybrid's parameters and its default budget."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.params import Domain, Params, parameter

if TYPE_CHECKING:  # `status` and `--help` do without numpy
    from lrp_aaa.problem.instance import Instance


@dataclass(frozen=True)
class HybridParams(Params):
    """None has a unit of cost or demand, so one set of defaults serves all instances."""

    colonies: int = parameter(32, Domain("colonies in the population", 1, 1000, True, (8, 64)))
    survivors: float = parameter(
        0.25, Domain("share of the colonies that get energy to the end", 0, 1, tuned=(0.1, 1))
    )
    youth: float = parameter(
        0.42, Domain("share of the budget in which the founders grow up", 0.01, 1, tuned=(0.1, 0.7))
    )
    appetite: float = parameter(
        2.0, Domain("a young colony's energy, against a grown one's", 0.1, 100, tuned=(1, 4))
    )
    reproduction: float = parameter(
        0.12, Domain("share of the later moves that raise offspring", 0, 1, tuned=(0, 0.4))
    )
    adaptation: float = parameter(
        0.12, Domain("share of the later moves that try new depot sets", 0, 1, tuned=(0, 0.4))
    )
    takeover: float = parameter(
        0.85, Domain("share of perturbations that copy another's routes", 0, 1, tuned=(0.5, 1))
    )
    first_friction: float = parameter(
        1.0, Domain("friction at birth, in typical arcs", 0.001, 100, tuned=(0.3, 3))
    )
    last_friction: float = parameter(
        0.05, Domain("friction at the end of an annealing", 0.001, 100, tuned=(0.01, 0.15))
    )
    removals: int = parameter(
        10, Domain("customers that a move removes, on average", 2, 100, True, (6, 20))
    )


def default_budget(instance: Instance) -> Budget:
    """Allow a second for every 20 customers, from 2 s up to a minute.

    By day it is a second for every 50 orders, up to ten minutes.
    """
    if instance.orders is not None:
        return Budget(time_limit=min(max(2.0, round(len(instance.orders) / 50, 0)), 600.0))
    return Budget(time_limit=min(max(2.0, round(instance.n_customers / 20, 0)), 60.0))
