"""How things look in Jupyter: a heading, some lines and tables, with all text escaped."""

import math
from collections.abc import Iterable, Sequence
from html import escape

from lrp_aaa.problem.facts.records import Depot, VehicleType
from lrp_aaa.problem.words import visible

MOST_ROWS = 20
_NO_MATHS = 'class="tex2jax_ignore mathjax_ignore"'  # a dollar sign in a name is a dollar sign


def cell_html(heading: str, lines: Iterable[str], tables: Iterable[str]) -> str:
    """Return a cell's output. `tables` are HTML already."""
    text = "".join(f"<br>{_text(line)}" for line in lines)
    return f"<div {_NO_MATHS}><p><b>{_text(heading)}</b>{text}</p>{''.join(tables)}</div>"


def offer_html(depots: Sequence[Depot], fleet: Sequence[VehicleType]) -> list[str]:
    """Return a table of the candidate depots, and one of the vehicles."""
    sites = [(one.id, one.capacity, one.opening_cost) for one in depots]
    kinds = [
        (one.id, one.count, amounts_text(one.capacities), one.fixed_cost, one.distance_cost)
        for one in fleet
    ]
    return [
        _table("Depots", ("Depot", "Capacity", "Opening cost"), sites),
        _table("Vehicles", ("Type", "Count", "Capacity", "Fixed cost", "Distance cost"), kinds),
    ]


def amounts_text(amounts: Iterable[float]) -> str:
    """Write an amount for each load."""
    return " / ".join(map(_text, map(float, amounts)))


def _table(title: str, headings: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    body = _row("th", headings) + "".join(_row("td", row) for row in rows[:MOST_ROWS])
    more = f"<p>and {len(rows) - MOST_ROWS:,} more</p>" * (len(rows) > MOST_ROWS)
    return f"<h4>{title}</h4><table>{body}</table>{more}"


def _row(tag: str, cells: Sequence[object]) -> str:
    return f"<tr>{''.join(f'<{tag}>{_text(cell)}</{tag}>' for cell in cells)}</tr>"


def _text(value: object) -> str:
    if isinstance(value, float):
        return "unlimited" if value == math.inf else f"{value:z.12g}"
    return escape(visible(str(value)))
