"""How large a problem may be. The cost matrix grows with the square of the sites."""

from lrp_aaa.problem.errors import InputError

MAX_CUSTOMERS = 10_000
MAX_DEPOTS = 1_000
MAX_VEHICLE_TYPES = 1_000
# Beyond this, sums and squared penalties lose their meaning in double precision.
MAX_NUMBER = 1e15


def require_counts(customers: int, depots: int) -> None:
    """Refuse counts that are out of range, before anything of that size is made."""
    for count, limit, kind in (
        (customers, MAX_CUSTOMERS, "customers"),
        (depots, MAX_DEPOTS, "depots"),
    ):
        if count < 1:
            raise InputError(f"there are no {kind}")
        if count > limit:
            raise InputError(f"{count:,} {kind} are more than the limit of {limit:,}")


def require_matrix_size(customers: int, depots: int, new_sites: int) -> None:
    """Refuse more new sites than a matrix has room for. They count among the `depots`."""
    if customers + depots > (most := MAX_CUSTOMERS + MAX_DEPOTS):
        raise InputError(
            f"with roads or a table of distances or times, --new-site-cost is for at most "
            f"{(most - depots + new_sites) // 2:,} customers, not {customers:,}; "
            "list the candidate depots instead"
        )
