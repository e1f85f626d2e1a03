"""Tell whether two requests are the same, and say how they differ."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from lrp_aaa.algae import first_release
from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.runner.run.budgets import GIVEN, limits_of
from lrp_aaa.store.settings import Settings, budget_text


def digest(instance: Instance) -> str:
    """Return what tells instances apart: their content and the ids that plans use.

    An instance's name, and the notes on how it was read, are no part of it.
    """
    identity = [instance.fingerprint, instance.depot_ids, instance.customer_ids]
    if len(instance.vehicle_types) > 1:
        identity.append(tuple(instance.vehicle_index))
    return hashlib.sha256(json.dumps(identity).encode()).hexdigest()


def instance_difference(stored: Instance, asked: Instance) -> str:
    """Say how two instances with different digests differ."""
    if stored.name != asked.name:
        return f"the instance is {stored.name}, not {asked.name}"
    ours, theirs = stored.arguments(), asked.arguments()
    names = [
        name.replace("_", " ")
        for name in ours | theirs
        if name != "source_format"
        and not np.array_equal(getattr(stored, name), getattr(asked, name))
    ]
    return f"the instance {stored.name} has other {', '.join(names) or 'demands'}"


def differences(stored: Settings, asked: Settings) -> list[str]:
    """Name what differs, other than the budget. What both requests left to its default is equal."""
    if stored.algorithm != asked.algorithm:
        return [f"the algorithm is {stored.algorithm}, not {asked.algorithm}"]
    given = {*_given_params(stored), *_given_params(asked)}
    values = {"the seed": (stored.seed, asked.seed)} | {
        f"the parameter {name}": (stored.params.get(name, default), asked.params.get(name, default))
        for name, default in asdict(algorithm_spec(asked.algorithm).params()).items()
        if name in given
    }
    found = [
        f"{what} is {_shown(there)}, not {_shown(here)}"
        for what, (there, here) in values.items()
        if there != here
    ]
    if stored.initial != asked.initial:
        found.append(f"it has {'another' if stored.initial else 'no'} initial plan (--initial)")
    return found


def budget_differences(stored: Settings, asked: Settings, customers: int = 0) -> list[str]:
    """Name a budget that the run never had: the command that began it outlasts an extension.

    The number of `customers` tells whether a budget that format 1 stored was the default.
    """
    had = (*stored.earlier_limits, stored.limits)
    if stored.given is None:
        default = had[0] == limits_of(first_release.default_budget(stored.algorithm, customers))
    else:
        default = GIVEN not in stored.given
    if asked.limits in had or (default and GIVEN not in (asked.given or ())):
        return []
    return [
        f"the budget is {budget_text(stored.limits)}, not {budget_text(asked.limits)} "
        "(`lrp-aaa resume` with --iterations or --time-limit extends it)"
    ]


def refuse_differences(folder: Path, kind: str, found: list[str]) -> None:
    """Raise InputError if there are any."""
    if found:
        listed = "; ".join(list(dict.fromkeys(found))[:5])
        raise InputError(f"{folder} holds a different {kind}: {listed}. Choose another folder")


def _given_params(settings: Settings) -> Sequence[str]:
    if settings.given is None:
        return first_release.changed_params(settings.algorithm, settings.params)
    return settings.given


def _shown(value: object) -> object:
    return "the default" if value is None else value
