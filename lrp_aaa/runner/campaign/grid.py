"""The configurations of a campaign: each algorithm with each combination of the varied values."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from lrp_aaa.algae.registry import algorithm_spec, owners_of
from lrp_aaa.problem.errors import InputError

Values = Mapping[str, Sequence[object]]


@dataclass(frozen=True)
class GridPoint:
    """An algorithm and its given parameters. `name` is None unless the campaign varies some."""

    name: str | None
    algorithm: str
    params: dict[str, object]


def grid_size(algorithms: Sequence[str], vary: Values) -> int:
    """Count the configurations, without making them."""
    return sum(
        math.prod(len(vary[name]) for name in _varied(algorithm, vary)) for algorithm in algorithms
    )


def grid(algorithms: Mapping[str, Mapping[str, object]], vary: Values) -> Iterator[GridPoint]:
    """Give the configurations. A varied parameter applies to each algorithm that has it."""
    for name in vary:
        owners_of(name, list(algorithms))
    for algorithm, params in algorithms.items():
        names = _varied(algorithm, vary)
        for values in product(*(_checked(algorithm, name, vary[name]) for name in names)):
            chosen = dict(zip(names, values, strict=True))
            words = [f"{name}={value!r}".removesuffix(".0") for name, value in chosen.items()]
            label = "-".join([algorithm, *words]) if vary else None
            yield GridPoint(label, algorithm, {**params, **chosen})


def _varied(algorithm: str, vary: Values) -> list[str]:
    """Return them in their declared order, so that the order of the flags does not matter."""
    return [name for name in algorithm_spec(algorithm).params.domains() if name in vary]


def _checked(algorithm: str, name: str, values: Sequence[object]) -> list[object]:
    kind = algorithm_spec(algorithm).params
    numbers = [getattr(kind.from_mapping({name: value}), name) for value in values]
    # A value names a folder, so 0.1 + 0.2 becomes 0.3.
    numbers = [float(f"{one:.12g}") if isinstance(one, float) else one for one in numbers]
    if not numbers:
        raise InputError(f"the parameter {name} is to be varied, but has no values")
    if len(set(numbers)) < len(numbers):
        twice = next(number for number in numbers if numbers.count(number) > 1)
        raise InputError(f"the parameter {name} is to be varied, but has the value {twice} twice")
    return numbers
