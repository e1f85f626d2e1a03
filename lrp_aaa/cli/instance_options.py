"""The flags that every command which reads an instance shares."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from lrp_aaa.displays.console import note
from lrp_aaa.formats.reading import OPTIONS, SEVERAL, ReadOptions
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.fields import Field, Flag
from lrp_aaa.problem.facts.records import FLAGGED

Result = TypeVar("Result")

_PANELS = {
    "demand": "Vehicles and customers",
    "depots": "Depots",
    "roads": "Distances and travel times",
    "tables": "Reading tables",
}
_TYPES = {
    **{"depots": list[str], "pairs": list[str]},
    **{"count": int, "name": str, "file": Path, "switch": bool},
}


def _annotation(kind: str, topic: str, flag: Flag) -> Any:
    option = typer.Option(
        flag.name, metavar=flag.metavar, help=flag.meaning, rich_help_panel=_PANELS[topic]
    )
    value: Any = _TYPES.get(kind, float)
    return Annotated[value | None, option]


def _fact_annotation(field: Field) -> Any:
    assert field.flag is not None
    about_depots = field.unit in ("depots", "count", "cost")
    topic = "demand" if field.owner != "problem" else "depots" if about_depots else "roads"
    return _annotation(field.unit, topic, field.flag)


_FLAGS = {keyword: _fact_annotation(field) for keyword, field in FLAGGED.items()} | {
    keyword: _annotation(option.kind, option.topic, option.flag)
    for keyword, option in OPTIONS.items()
    if option.flag.name.startswith("--")
}
_CONFIG = Annotated[
    Path | None,
    typer.Option("--config", metavar="FILE.toml", help="A file whose [problem] table has flags."),
]


def with_read_options(command: Callable[..., Result]) -> Callable[..., Result]:
    """Replace a command's parameter `options` by the flags that make a ReadOptions.

    The flags override the [problem] table of `--config`, which is added to a command that lacks it.
    """
    own = inspect.signature(command, eval_str=True).parameters
    added = _FLAGS if "config" in own else _FLAGS | {"config": _CONFIG}
    keyword = inspect.Parameter.KEYWORD_ONLY
    flags = [inspect.Parameter(n, keyword, default=None, annotation=a) for n, a in added.items()]

    @functools.wraps(command)
    def with_flags(**arguments: Any) -> Result:
        config = arguments["config"] if "config" in own else arguments.pop("config")
        given = _given({name: arguments.pop(name) for name in _FLAGS})
        if config is not None:
            given = _with_config(given, config, alone="config" not in own)
        return command(**arguments, options=ReadOptions.of(**given, progress=_progress(arguments)))

    parameters = [
        parameter.replace(kind=keyword)
        for parameter in (*own.values(), *flags)
        if parameter.name != "options"
    ]
    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags


def _progress(arguments: dict[str, Any]) -> Callable[[str], None] | None:
    """Return what shows the progress of slow reading, unless `--progress none` is given."""
    return None if arguments.get("progress") == "none" else note


def _given(flags: dict[str, Any]) -> dict[str, Any]:
    flags["columns"] = _pairs("--column", "FIELD=HEADER, such as demand=pallets", flags["columns"])
    flags["tables"] = _pairs("--table", "ROLE=FILE, such as depots=sites.csv", flags["tables"])
    flags["units"] = _pairs("--unit", "HEADER=UNIT, such as weight=kg", flags["units"])
    flags["only"] = _pairs("--only", "HEADER=VALUE, such as region=North", flags["only"])
    return {name: value for name, value in flags.items() if value not in (None, [], {})}


def _with_config(flags: dict[str, Any], path: Path, *, alone: bool) -> dict[str, Any]:
    """Add the [problem] table. If the command reads that `alone`, say what else is there."""
    from lrp_aaa.formats.config import merged_keywords, problem_keywords, unread_keys

    if alone and (remark := unread_keys(path)):
        note(remark)
    return merged_keywords(problem_keywords(path), flags)


def _pairs(flag: str, form: str, pairs: list[str] | None) -> dict[str, str]:
    values: dict[str, str] = {}
    for pair in pairs or []:
        key, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"{flag} takes {form}, not {pair}")
        if key in values and (flag == "--only" or key.endswith("unused")):
            values[key] += SEVERAL + value
        elif values.setdefault(key, value) != value:
            one_table = (
                f"; for one table alone, write customers.{key}=HEADER or depots.{key}=HEADER"
            )
            raise InputError(f"{flag} gives {key} twice{one_table * (flag == '--column')}")
    return values
