"""The hybrid's parameters and its default budget."""

from dataclasses import dataclass

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.params import Domain, Params, parameter
from lrp_aaa.problem.instance import Instance


@dataclass(frozen=True)
class HybridParams(Params):
    """None has a unit of cost or demand, so one set of defaults serves all instances."""

    colonies: int = parameter(24, Domain("colonies in the population", 1, 1000, True, (8, 48)))


def default_budget(instance: Instance) -> Budget:
    """Allow a second for every 20 customers, from 2 s up to a minute."""
    return Budget(time_limit=min(max(2.0, round(instance.n_customers / 20, 0)), 60.0))
