"""The flags that every command which reads an instance shares."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

import typer

from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.problem.errors import InputError

Result = TypeVar("Result")


def _flag(name: str, metavar: str, meaning: str) -> Any:
    return typer.Option(name, metavar=metavar, help=meaning, rich_help_panel="The instance")


def _read_options(
    vehicle_capacity: Annotated[
        float | None, _flag("--vehicle-capacity", "Q", "What a vehicle carries; tables need it.")
    ] = None,
    vehicle_cost: Annotated[
        float | None, _flag("--vehicle-cost", "F", "The fixed cost of a route; 0 for tables.")
    ] = None,
    distance_cost: Annotated[
        float | None, _flag("--distance-cost", "PER-UNIT", "The cost of a unit of distance, or 1.")
    ] = None,
    columns: Annotated[
        list[str] | None,
        _flag("--column", "FIELD=HEADER", "Which column holds a field. Repeatable."),
    ] = None,
    decimal: Annotated[
        str | None, _flag("--decimal", "point|comma", "The decimal mark, where 1.250 is in doubt.")
    ] = None,
    must_open: Annotated[
        list[str] | None, _flag("--open", "DEPOT", "Open this depot, even if idle. Repeatable.")
    ] = None,
    max_depots: Annotated[int | None, _flag("--max-depots", "K", "Open at most K depots.")] = None,
) -> ReadOptions:
    return ReadOptions(
        vehicle_capacity=vehicle_capacity,
        vehicle_cost=vehicle_cost,
        distance_cost=distance_cost,
        columns=_headers_by_field(columns or []),
        must_open=tuple(must_open or ()),
        max_depots=max_depots,
        decimal=decimal,  # type: ignore[arg-type]  # ReadOptions checks it
    )


def with_read_options(command: Callable[..., Result]) -> Callable[..., Result]:
    """Replace a command's parameter `options` by the flags that make a ReadOptions."""
    flags = inspect.signature(_read_options).parameters
    own = inspect.signature(command, eval_str=True).parameters

    @functools.wraps(command)
    def with_flags(**arguments: Any) -> Result:
        options = _read_options(**{name: arguments.pop(name) for name in flags})
        return command(**arguments, options=options)

    parameters = [
        parameter.replace(kind=parameter.KEYWORD_ONLY)
        for parameter in (*own.values(), *flags.values())
        if parameter.name != "options"
    ]
    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags


def _headers_by_field(pairs: list[str]) -> dict[str, str]:
    headers: dict[str, str] = {}
    for pair in pairs:
        field, equals, header = pair.partition("=")
        if not equals:
            raise InputError(f"--column takes FIELD=HEADER, such as demand=pallets, not {pair}")
        if headers.setdefault(field, header) != header:
            raise InputError(
                f"--column gives {field} twice; for one table alone, "
                f"write customers.{field}=HEADER or depots.{field}=HEADER"
            )
    return headers
