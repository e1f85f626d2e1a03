"""The problems that the published algorithm can solve."""

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import ONLY_REPORTED
from lrp_aaa.problem.instance import Instance

# A closed depot is one with no vehicles, and a speed alone only adds a timetable.
_HONOURED = ("closed", "speed", "detour")


def require_supported(instance: Instance) -> None:
    """Refuse, by name, whatever the paper's fitness would ignore."""
    binding = (field for field in instance.used_fields if field.name not in ONLY_REPORTED)
    used = [field.label for field in binding if field.argument not in _HONOURED]
    used += ["several vehicle types"] * (len(instance.vehicle_types) > 1)
    used += ["several loads"] * (instance.n_loads > 1)
    used += ["missing roads"] * instance.has_missing_roads
    if used:
        raise InputError(
            f"the algorithm paper solves the textbook problem only, and {instance.name} also has: "
            f"{', '.join(used)}. Use --algorithm hybrid"
        )
