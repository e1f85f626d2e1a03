"""The algorithms by name. Only `load` imports numba, which takes a while."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pkgutil import resolve_name
from typing import Any

from lrp_aaa.algae.algorithm import Algorithm, Variant
from lrp_aaa.algae.budget import Budget
from lrp_aaa.algae.hybrid import cells as hybrid_cells
from lrp_aaa.algae.hybrid import params as hybrid_params
from lrp_aaa.algae.hybrid import support as hybrid_support
from lrp_aaa.algae.hybrid.problem.features import variant_of
from lrp_aaa.algae.paper import cells as paper_cells
from lrp_aaa.algae.paper import params as paper_params
from lrp_aaa.algae.paper import support as paper_support
from lrp_aaa.algae.params import Params
from lrp_aaa.algae.state import Array
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Solution

Decoder = Callable[[Instance, Array], Solution]


@dataclass(frozen=True)
class AlgorithmSpec:
    """What can be known of an algorithm without compiling it.

    Attributes:
        params: Its parameters, with their defaults.
        default_budget: What a run gets when it is given no budget.
        decode: Turns a colony's cells into a plan.
        implementation: Where its `Algorithm` is, as "module:class".
        by_day: Where the one for problems by day is, if there is one. It uses the same kernels.
        state_revision: Raise it when the meaning of the state changes. A stored state of another
            revision is never copied in.
        cells_revision: Raise it when `decode` would misread stored cells, and keep the old
            function in `earlier_decoders`.
        earlier_decoders: The decoder of each earlier revision of the cells.
        require_supported: Raises InputError for an instance that it cannot solve.
        variant_of: Says which variant of its kernels an instance needs.
        cells_text: Writes a colony's cells for `inspect`, if they are worth showing.
        paces_by_budget: Whether its search depends on the budget, so that an extended run differs
            from one that had the whole budget from the start.
    """

    params: type[Params]
    default_budget: Callable[[Instance], Budget]
    decode: Decoder
    implementation: str
    by_day: str = ""
    state_revision: int = 1
    cells_revision: int = 1
    earlier_decoders: Mapping[int, Decoder] = field(default_factory=dict)
    require_supported: Callable[[Instance], None] = lambda instance: None
    variant_of: Callable[[Instance], Variant] = lambda instance: ()
    cells_text: Callable[[Instance, Array], str] | None = None
    paces_by_budget: bool = False

    def decoder(self, revision: int) -> Decoder:
        """Return the function that decodes cells of a stored revision."""
        decoders = {**self.earlier_decoders, self.cells_revision: self.decode}
        if revision not in decoders:
            raise InputError("the run's colonies were stored by a later lrp-aaa; upgrade to use it")
        return decoders[revision]

    def load(self, *, by_day: bool = False) -> type[Algorithm[Any]]:
        """Import the algorithm itself."""
        algorithm: type[Algorithm[Any]] = resolve_name(
            self.by_day if by_day else self.implementation
        )
        return algorithm


ALGORITHMS = {
    "hybrid": AlgorithmSpec(
        hybrid_params.HybridParams,
        hybrid_params.default_budget,
        hybrid_cells.decode,
        "lrp_aaa.algae.hybrid.life_cycle:Hybrid",
        "lrp_aaa.algae.hybrid.days.life_cycle:HybridByDay",
        state_revision=3,
        cells_revision=1,
        require_supported=hybrid_support.require_supported,
        variant_of=variant_of,
        paces_by_budget=True,
    ),
    "paper": AlgorithmSpec(
        paper_params.PaperParams,
        paper_params.default_budget,
        paper_cells.decode,
        "lrp_aaa.algae.paper.life_cycle:Paper",
        require_supported=paper_support.require_supported,
        cells_text=paper_cells.cells_text,
    ),
}


def algorithm_spec(name: str) -> AlgorithmSpec:
    """Look an algorithm up, refusing an unknown name."""
    if name not in ALGORITHMS:
        raise InputError(f"unknown algorithm {name}; choose {' or '.join(ALGORITHMS)}")
    return ALGORITHMS[name]


_FLAGS_AS_PARAMETERS = {
    "algorithm": "give --algorithm, which bench takes several times",
    **dict.fromkeys(("seed", "seeds"), "give --seed, and in bench --seeds"),
    **{
        budget: f"give --{budget}; report compares campaigns with different budgets"
        for budget in ("time-limit", "iterations")
    },
}


def owners_of(parameter: str, names: Sequence[str]) -> list[str]:
    """Return those of the named algorithms that have a parameter; one of them must."""
    known = {name: spec.params.domains() for name, spec in ALGORITHMS.items()}
    if owners := [name for name in names if parameter in algorithm_spec(name).params.domains()]:
        return owners
    for other in (name for name in known if parameter in known[name]):
        raise InputError(
            f"the parameter {parameter} belongs to --algorithm {other}, not to {names[0]}"
        )
    if (flag := parameter.replace("_", "-")) in _FLAGS_AS_PARAMETERS:
        raise InputError(
            f"{parameter} is no parameter of an algorithm; {_FLAGS_AS_PARAMETERS[flag]}"
        )
    if len(names) == 1:
        algorithm_spec(names[0]).params.from_mapping({parameter: None})  # which suggests a name
    lists = "; ".join(f"{name} has {', '.join(known[name])}" for name in names)
    raise InputError(f"unknown parameter {parameter}; {lists}")


def share_params(
    values: Mapping[str, object], names: Sequence[str]
) -> dict[str, dict[str, object]]:
    """Give each value to those of the named algorithms that have its parameter, and check it."""
    shares: dict[str, dict[str, object]] = {name: {} for name in names}
    for parameter, value in values.items():
        for name in owners_of(parameter, names):
            shares[name][parameter] = value
    for name, share in shares.items():
        algorithm_spec(name).params.from_mapping(share)
    return shares
