"""Barreto's pairs of files: `<Author>Cli<n>x<m>` and `<Author>Dep<n>x<m>`."""

import glob
import re
from pathlib import Path

import numpy as np

from lrp_aaa.formats.benchmarks.lines import Lines
from lrp_aaa.formats.reading import Reading, ReadOptions, errors_at
from lrp_aaa.formats.text import Text, read_bytes
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.limits import require_counts
from lrp_aaa.problem.words import listed

_NAME = re.compile(r"(.*)(Cli|Dep)(([0-9]{1,12})x([0-9]{1,12}).*)", re.IGNORECASE)


def is_half_of_pair(path: Path) -> bool:
    """Say whether a file is named like one of a pair; only its name leads to the other."""
    return bool(_NAME.fullmatch(path.name))


def read_barreto(path: Path, options: ReadOptions) -> Reading:
    """Read the pair that `path` is either half of."""
    name = _NAME.fullmatch(path.name)
    assert name is not None
    customers, depots = int(name[4]), int(name[5])
    require_counts(customers, depots)
    customer_file, depot_file = (
        path if name[2].title() == half else _find(name[1] + half + name[3], path)
        for half in ("Cli", "Dep")
    )
    customer_ids, (*customer_axes, demands) = _records(
        customer_file, "customer", customers, "x y demand"
    )
    depot_ids, (*depot_axes, capacities, opening_costs, variable_costs) = _records(
        depot_file, "depot", depots, "x y capacity opening_cost variable_cost"
    )
    instance = Instance(
        demands=demands,
        vehicle_capacity=options.required_capacity(),
        depot_positions=np.column_stack(depot_axes),
        customer_positions=np.column_stack(customer_axes),
        opening_costs=opening_costs,
        depot_capacities=capacities,
        depot_ids=depot_ids,
        customer_ids=customer_ids,
        name=customer_file.stem,
        source_format="barreto",
    )
    notes = [f"customers from {customer_file}, depots from {depot_file}"]
    if variable_costs.any():
        notes.append("the depots' variable costs are left out, as in the published results")
    return Reading(instance, tuple(notes))


def _find(name: str, other_half: Path) -> Path:
    pattern = "".join(f"[{c.lower()}{c.upper()}]" if c.isalpha() else glob.escape(c) for c in name)
    folder = other_half.absolute().parent
    found = sorted(folder.glob(pattern)) or sorted(folder.parent.glob(f"*/{pattern}"))
    if not found:
        raise InputError(f"its other half, {name}, is neither beside it nor in a sibling folder")
    if len(found) > 1:
        raise InputError(
            f"its other half may be any of {listed(found)}; put the right one beside it"
        )
    return found[0]


def _records(path: Path, kind: str, count: int, fields: str) -> tuple[list[str], Floats]:
    with errors_at(f"the {kind}s in {path.name}"):
        lines = Lines(Text(read_bytes(path)))
        lines.skip_title()
        records = lines.records(kind, count, fields)
        lines.finish(f"the {count} {kind}s that the file's name promises")
    return records
