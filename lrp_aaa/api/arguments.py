"""Check the arguments that several functions share."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import Any

from lrp_aaa.api.observers import warn
from lrp_aaa.formats.config import merged_keywords, problem_keywords, unread_keys
from lrp_aaa.formats.reading import OPTIONS, ReadOptions
from lrp_aaa.loading import Source, load_instance
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.records import FLAGGED
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.runner.run.settings import read_starting_plan

PathLike = str | os.PathLike[str]


def as_path(given: PathLike) -> Path:
    """Return a path. No shell has expanded its ~, which is the home unless that path exists."""
    return Path(given if os.path.lexists(given) else os.path.expanduser(given))  # noqa: PTH111


def require_count(name: str, value: object) -> None:
    """Refuse anything but a whole number from 1 up."""
    if not isinstance(value, Integral) or int(value) < 1:
        raise InputError(f"the {name} must be a whole number from 1 up, not {value}")


def servable_source(function: str, instance: object) -> Source:
    """Refuse all but an instance that may have a plan, and note whom nothing can serve."""
    if not isinstance(instance, Instance):
        raise InputError(f"{function} takes an Instance; lrp_aaa.read makes one from a file")
    source = load_instance(instance)
    return replace(source, instance=instance) if source.notes == instance.notes else source


def given_plan(plan: Solution | PathLike | None, instance: Instance) -> Solution | None:
    """Return a plan to start from, reading it if it is a path."""
    if plan is None or isinstance(plan, Solution):
        return plan
    return read_starting_plan(as_path(plan), instance)


def as_list(given: Any) -> list[Any]:
    """Return the items of a collection, or a list of one thing. Text is one thing."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def read_options(function: str, keywords: Mapping[str, Any]) -> ReadOptions:
    """Turn keywords into options. They override the [problem] table of the file `config`."""
    known = sorted({*FLAGGED, *OPTIONS, "config"})
    for name in (name for name in keywords if name not in known):
        raise TypeError(
            f"{function}() got an unexpected keyword argument {name!r}; "
            f"those that describe an instance are {', '.join(known)}"
        )
    given = {name: value for name, value in keywords.items() if value is not None}
    for name in {"must_open", "closed"} & given.keys():
        given[name] = tuple(as_list(given[name]))
    if "tables" in given:
        given["tables"] = {role: as_target(table) for role, table in given["tables"].items()}
    if "osm" in given:
        given["osm"] = as_target(given["osm"])
    if "config" in given:
        path = as_path(given.pop("config"))
        if remark := unread_keys(path):
            warn(remark, UserWarning)
        given = merged_keywords(problem_keywords(path), given)
    return ReadOptions.of(**given)


def as_target(given: Any) -> Any:
    """Return a name or a path as text, with its ~ expanded, and anything else as it is."""
    if not isinstance(given, str | os.PathLike):
        return given
    text = os.fspath(given)
    return str(as_path(text)) if text.startswith("~") else text
