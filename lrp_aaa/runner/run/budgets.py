"""A budget as a run stores it, and its extension."""

from dataclasses import replace

from lrp_aaa.algae.budget import Budget
from lrp_aaa.problem.errors import InputError
from lrp_aaa.store.settings import Limits, Settings, budget_text
from lrp_aaa.store.summary import RunSummary

GIVEN = "budget"  # among a run's `given` names, if the user gave one


def limits_of(budget: Budget) -> Limits:
    """Return a budget as plain numbers."""
    count, seconds = budget.iterations, budget.time_limit
    return None if count is None else int(count), None if seconds is None else float(seconds)


def extended(settings: Settings, limits: Limits, summary: RunSummary | None = None) -> Settings:
    """Return the settings under a new budget, which is a total and replaces the old one."""
    if limits == settings.limits:
        return settings
    if is_smaller(limits, settings.limits):
        raise InputError(
            f"the budget is already {budget_text(settings.limits)}; a new one is a total, "
            f"so it cannot be {budget_text(limits)}"
        )
    earlier = (*settings.earlier_limits, settings.limits)
    settings = replace(settings, iterations=limits[0], time_limit=limits[1], earlier_limits=earlier)
    if summary and settings.is_spent(summary.iterations, summary.seconds):
        used = f"{summary.iterations:,} iterations and {summary.seconds:.2f} s"
        raise InputError(
            f"the run has already used {used}; a new budget is a total, "
            f"so it cannot be {budget_text(limits)}"
        )
    return settings


def is_smaller(limits: Limits, than: Limits) -> bool:
    """Say whether a budget lowers a limit that both have."""
    pairs = zip(limits, than, strict=True)
    return any(new is not None and old is not None and new < old for new, old in pairs)
