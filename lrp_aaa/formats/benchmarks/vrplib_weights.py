"""The distances of a VRPLIB file: a rule for rounding them, or a matrix."""

from typing import Any

import numpy as np

from lrp_aaa.formats.benchmarks.vrplib_nodes import Nodes
from lrp_aaa.formats.benchmarks.vrplib_sections import Sections
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats, Metric
from lrp_aaa.problem.words import listed, quoted

_FIXED_ROUNDING: dict[str, Metric] = {"EXACT_2D": "euclidean", "CEIL_2D": "up"}
# Whether a triangle is the lower one when it is read by rows, and whether it has the diagonal.
_TRIANGLES = {
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), (True, False)),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), (False, False)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), (True, True)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), (False, True)),
}


def rounding_rule(sections: Sections, convention: Metric) -> Metric | None:
    """Return how positions become distances, or None if the file lists its distances."""
    kind = sections.texts.get("EDGE_WEIGHT_TYPE", "").upper()
    if kind == "EXPLICIT" or (not kind and sections.weights is not None):
        return None
    if not kind:
        raise InputError("EDGE_WEIGHT_TYPE is missing")
    if kind != "EUC_2D" and kind not in _FIXED_ROUNDING:
        known = listed(["EUC_2D", *_FIXED_ROUNDING, "EXPLICIT"])
        raise InputError(f"the EDGE_WEIGHT_TYPE {quoted(kind)} is not supported, only {known}")
    if sections.weights is not None:
        raise InputError(f"it has an EDGE_WEIGHT_SECTION, but its EDGE_WEIGHT_TYPE is {kind}")
    if "NODE_COORD" not in sections.rows:
        raise InputError("NODE_COORD_SECTION is missing")
    return _FIXED_ROUNDING.get(kind, convention)


def geometry(sections: Sections, nodes: Nodes, metric: Metric | None) -> dict[str, Any]:
    """Return the positions and the distances, as arguments of `Instance`."""
    found: dict[str, Any] = {"metric": metric or "euclidean"}
    for name in [name for name in ("NODE_COORD", "DISPLAY_DATA") if name in sections.rows][:1]:
        found["depot_positions"], found["customer_positions"] = nodes.split(name)
    if metric is None:
        order = np.searchsorted(nodes.all, nodes.depots + nodes.customers)
        found["distances"] = _explicit_matrix(sections, len(order))[np.ix_(order, order)]
    return found


def _explicit_matrix(sections: Sections, size: int) -> Floats:
    """Return the distances between all nodes, in the order of their numbers."""
    weights, layout = sections.weights, sections.texts.get("EDGE_WEIGHT_FORMAT", "").upper()
    if weights is None:
        raise InputError("EDGE_WEIGHT_SECTION is missing")
    if layout == "FULL_MATRIX" or (not layout and len(weights) == size * size):
        _require_length(weights, size * size, f"a FULL_MATRIX of {size} nodes")
        matrix = weights.reshape(size, size)
    elif layout in _TRIANGLES:
        lower, diagonal = _TRIANGLES[layout]
        side = size if diagonal else size - 1
        _require_length(weights, side * (side + 1) // 2, f"a {layout} of {size} nodes")
        below = np.tri(size, k=0 if diagonal else -1, dtype=np.bool_)
        filled, matrix = below if lower else below.T, np.zeros((size, size))
        matrix[filled] = matrix.T[filled] = weights
    else:
        found = f"is {quoted(layout)}" if layout else "is missing"
        raise InputError(f"EDGE_WEIGHT_FORMAT {found}; use {listed(['FULL_MATRIX', *_TRIANGLES])}")
    np.fill_diagonal(matrix, 0)  # where files put a large number, or -1
    return matrix


def _require_length(weights: Floats, length: int, what: str) -> None:
    if len(weights) != length:
        raise InputError(
            f"EDGE_WEIGHT_SECTION holds {len(weights):,} numbers, but {what} has {length:,}"
        )
