"""The problems that the hybrid can solve."""

import numpy as np

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.limits import MAX_CUSTOMERS, MAX_DEPOTS


def require_supported(instance: Instance) -> None:
    """Refuse more new sites than one day's matrix has room for."""
    orders = instance.orders
    customers = instance.n_customers if orders is None else np.bincount(orders.day).max()
    if (sites := instance.n_depots + customers) > (most := MAX_CUSTOMERS + MAX_DEPOTS):
        raise InputError(
            f"with a new site at every customer, {instance.name} has {sites:,} sites on one day, "
            f"and the search takes {most:,}; list candidate depots in place of --new-site-cost"
        )
