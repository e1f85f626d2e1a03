"""How instances, results and campaigns look in Jupyter."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from html import escape
from typing import TYPE_CHECKING, Any

from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.words import counted
from lrp_aaa.render.numbers import cost_text, duration_text, fixed, load_text
from lrp_aaa.render.pages import html_tables
from lrp_aaa.render.plan_tables import cost_sum, depots_table, routes_table
from lrp_aaa.render.table import Table, table_of
from lrp_aaa.render.text import visible

if TYPE_CHECKING:
    from lrp_aaa.api.result import Result

_MOST_ROWS = 20
_NO_MATHS = 'class="tex2jax_ignore mathjax_ignore"'  # a dollar sign in a name is a dollar sign
# A cell's output is no chapter, and has none of our style sheets.
_RESTYLED = {"<h2>": "<h4>", "</h2>": "</h4>", 'class="words"': 'style="text-align: left"'}


def fragment(heading: str, lines: Iterable[str], tables: Iterable[Table]) -> str:
    """Return a heading, some lines and the first rows of each table, with all text escaped."""
    text = "".join(f"<br>{escape(visible(line))}" for line in lines)
    body = html_tables(_first_rows(table) for table in tables if table.rows)
    for on_a_page, in_a_cell in _RESTYLED.items():
        body = body.replace(on_a_page, in_a_cell)
    return f"<div {_NO_MATHS}><p><b>{escape(visible(heading))}</b>{text}</p>{body}</div>"


def instance_html(instance: Instance) -> str:
    """Show the size, the demand, how the files were understood, the depots and the vehicles."""
    sites = counted(instance.n_customers, "customer"), counted(instance.n_depots, "candidate depot")
    lines = [f"total demand {_loads(instance.loads.sum(axis=0))}", *instance.notes]
    if instance.used_fields:
        lines.append(f"it also has: {', '.join(field.label for field in instance.used_fields)}")
    lines += [f"warning: {warning}" for warning in instance.warnings]
    depots = [
        {"Depot": name, "Capacity": load_text(capacity), "Opening cost": cost_text(cost)}
        for name, capacity, cost in zip(
            instance.depot_ids, instance.depot_capacities, instance.opening_costs, strict=True
        )
    ]
    vehicles = [
        {
            "Type": kind.id,
            "Count": load_text(kind.count),
            "Capacity": _loads(kind.capacities),
            "Fixed cost": cost_text(kind.fixed_cost),
            "Distance cost": load_text(kind.distance_cost),
        }
        for kind in instance.vehicle_types
    ]
    tables = (
        table_of("Depots", depots, text=["Depot"]),
        table_of("Vehicles", vehicles, text=["Type"]),
    )
    return fragment(f"{instance.name}: {', '.join(sites)}", lines, tables)


def result_html(result: "Result") -> str:
    """Show the cost and its parts, the open depots and the routes."""
    instance = result.instance
    verdict = check(instance, result.solution)
    effort = (
        f"found after {duration_text(result.seconds_to_best)} of {duration_text(result.seconds)}, "
        f"in a search of {counted(result.iterations, 'iteration')}"
    )
    tables = depots_table(instance, verdict), routes_table(instance, verdict)
    lines = [effort, *(f"warning: {warning}" for warning in instance.warnings)]
    return fragment(f"{instance.name}: cost {cost_sum(instance, verdict)}", lines, tables)


def runs_table(rows: Iterable[Mapping[str, Any]]) -> Table:
    """Show the main columns of a campaign's rows."""
    records = (
        {
            "Instance": row["instance"],
            "Configuration": row.get("configuration", row["algorithm"]),
            "Seed": row["seed"],
            "Status": row["status"],
            "Cost": cost_text(row["cost"]),
            "Gap %": fixed(row["gap_percent"]),
            "Time s": fixed(row["seconds"]),
        }
        for row in rows
    )
    return table_of(
        "Runs", records, text=["Instance", "Configuration", "Status"], optional=["Gap %"]
    )


def _loads(amounts: Iterable[float]) -> str:
    return " / ".join(map(load_text, amounts))


def _first_rows(table: Table) -> Table:
    if (left_out := len(table.rows) - _MOST_ROWS) <= 0:
        return table
    notes = [f"and {left_out:,} more", *table.notes]
    return replace(table, rows=table.rows[:_MOST_ROWS], notes=notes)
