"""The flags that several commands share, and what they come to."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from lrp_aaa.algae.defaults import DEFAULT_ALGORITHM
from lrp_aaa.displays.console import ProgressStyle, warn
from lrp_aaa.problem.errors import InputError

SEARCH, WORKERS, OUTPUT = "The search", "Workers", "Output"


def flag(panel: str, metavar: str | None, meaning: str, *names: str, **checks: Any) -> Any:
    """Declare a flag that `--help` lists under `panel`."""
    return typer.Option(*names, metavar=metavar, help=meaning, rich_help_panel=panel, **checks)


Folder = Annotated[
    Path, typer.Argument(metavar="FOLDER", help="The --out folder of an earlier command.")
]
Instance = Annotated[
    str, typer.Argument(metavar="INSTANCE", help="A file, a folder of tables or a catalogue name.")
]
ALGORITHM_NAMES = "hybrid|paper"  # spelt out, so that `--help` loads no algorithm
Algorithm = Annotated[str | None, flag(SEARCH, ALGORITHM_NAMES, f"By default {DEFAULT_ALGORITHM}.")]
Algorithms = Annotated[
    list[str] | None, flag(SEARCH, ALGORITHM_NAMES, f"By default {DEFAULT_ALGORITHM}. Repeatable.")
]
Seed = Annotated[int, flag(SEARCH, "N", "The random seed.")]
TimeLimit = Annotated[float | None, flag(SEARCH, "SECONDS", "Wall seconds of search for each run.")]
Iterations = Annotated[
    int | None, flag(SEARCH, "N", "Iterations for each run; repeatable results.")
]
Config = Annotated[
    Path | None, flag(SEARCH, "FILE.toml", "A file of parameters, and of [problem] flags.")
]
Param = Annotated[list[str] | None, flag(SEARCH, "NAME=VALUE", "Set a parameter. Repeatable.")]
Workers = Annotated[
    int | None, flag(WORKERS, "N", "Processes to use; by default one a core.", min=1)
]
Scheduler = Annotated[str | None, flag(WORKERS, "ADDRESS", "Send the runs to this Dask scheduler.")]
Display = Annotated[
    ProgressStyle,
    flag(OUTPUT, "STYLE", "rich, tqdm, none, or auto: rich on a terminal, else tqdm."),
]
Out = Annotated[
    Path | None, flag(OUTPUT, "FOLDER", "Where results go; by default new, under outputs/.")
]
Json = Annotated[bool, flag(OUTPUT, None, "Print one JSON value.", "--json")]


def chosen_algorithms(
    named: Sequence[str], config: Path | None, pairs: Sequence[str]
) -> dict[str, dict[str, object]]:
    """Return each algorithm to run, with its parameters.

    `--param` overrides an algorithm's table in the file, which overrides the file's top level.
    """
    from lrp_aaa.algae.registry import ALGORITHMS, algorithm_spec, share_params
    from lrp_aaa.formats.config import read_config
    from lrp_aaa.formats.reading import errors_at

    document = read_config(config) if config else {}
    tables = {
        name: document.pop(name) for name in ALGORITHMS if isinstance(document.get(name), dict)
    }
    preferred = document.pop("algorithm", DEFAULT_ALGORITHM)
    names = list(dict.fromkeys(named or [preferred]))
    for name in named:
        algorithm_spec(name)
    with errors_at(config):
        algorithm_spec(preferred)
        chosen = share_params(document, names)
        for name, table in tables.items():
            algorithm_spec(name).params.from_mapping(table)
    last = dict(map(_split, pairs))
    given = share_params(last, names)
    for name, value in map(_split, pairs):
        if value != last[name]:
            advice = "bench --vary compares values"
            warn(f"--param {name}={value} is overridden by {name}={last[name]}; {advice}")
    return {name: chosen[name] | tables.get(name, {}) | given[name] for name in names}


def varied_values(lists: Sequence[str], pairs: Sequence[str]) -> dict[str, list[str]]:
    """Return the values of each `--vary`, refusing a parameter that is also set another way."""
    varied: dict[str, list[str]] = {}
    for text in lists:
        name, values = _split(text, "--vary takes NAME=V1,V2, such as colonies=8,32")
        if name in varied:
            raise InputError(f"--vary names {name} twice; give all its values in one list")
        if name in dict(map(_split, pairs)):
            raise InputError(f"the parameter {name} is given by both --param and --vary")
        varied[name] = [value.strip() for value in values.split(",")]
    return varied


def _split(
    pair: str, usage: str = "--param takes NAME=VALUE, such as colonies=40"
) -> tuple[str, str]:
    name, equals, value = pair.partition("=")
    if not equals:
        raise InputError(f"{usage}, not {pair}")
    return name.strip(), value.strip()
