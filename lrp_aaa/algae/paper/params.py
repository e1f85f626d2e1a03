"""The parameters of Algorithm 1, with the values that its authors tuned."""

from dataclasses import dataclass

from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.params import Domain, Params, parameter
from lrp_aaa.problem.instance import Instance


@dataclass(frozen=True)
class PaperParams(Params):
    """As in the paper, the penalty and the tolerance are not tuned."""

    colonies: int = parameter(88, Domain("colonies in the population", 1, 1000, True, (10, 150)))
    shear_force: float = parameter(
        9.0, Domain("how far a helical move reaches, before friction", 0, 1e6, tuned=(1, 20))
    )
    energy_loss: float = parameter(
        0.16, Domain("the energy that a failed move costs", 0.01, 1000, tuned=(0.01, 1))
    )
    adaptation_probability: float = parameter(
        0.47, Domain("the chance that the most starved colony adapts", 0, 1, tuned=(0, 1))
    )
    penalty: float | None = parameter(
        None, Domain("the price of a depot's squared excess load", 0, 1e30)
    )
    tolerance: float = parameter(
        1e-10, Domain("stop when fitness changes by less in an iteration; 0 never stops", 0, 1e30)
    )


def default_budget(instance: Instance) -> Budget:
    """Allow the paper's number of iterations, whatever the instance."""
    return Budget(iterations=4941)
