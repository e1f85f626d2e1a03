"""A plan's days, and where its new sites could lie, as tables."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import fmean
from typing import TYPE_CHECKING

from lrp_aaa.formats.solutions.days import DayTotals, day_totals, heaviest_first, lacks_routes
from lrp_aaa.formats.solutions.descriptions import heading, load_heading
from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.words import count_text, counted, listed
from lrp_aaa.render.numbers import cost_text, grouped
from lrp_aaa.render.table import TextTable, table_of

if TYPE_CHECKING:  # `--help` does without numpy
    from lrp_aaa.formats.solutions.new_sites import Leeway
    from lrp_aaa.problem.instance import Instance

_DEAREST_DAYS = 5
_NAMED_POSITIONS = 5


def days_summary(instance: Instance, verdict: Verdict) -> TextTable:
    """Set the mean day beside the heaviest, and beside the least and the most of any day."""
    days = [_figures(instance, day_totals(day)) for day in verdict.days]
    name, records = heaviest_first(instance)[0], []
    heaviest = days[instance.day_index[name]]
    for subject in heaviest:
        values = [day[subject] for day in days]
        write = count_text if isinstance(values[0], int) else _amount_text
        columns = {"Mean day": fmean(values), "Heaviest day": heaviest[subject]}
        columns |= {"Least": min(values), "Most": max(values)}
        records.append({"": subject} | {column: write(one) for column, one in columns.items()})
    note = f"The heaviest day, by demand, is {name}. A day's cost includes that of the depots."
    return table_of(counted(len(days), "day"), records, text=[""], notes=[note])


def days_table(instance: Instance, verdict: Verdict, most: int | None = None) -> TextTable:
    """Return a row for each routed day; or, if there are more than `most`, for the dearest few."""
    days = [day_totals(day) for day in verdict.days if not lacks_routes(day)]
    title, notes = "Each day" + " with routes" * (len(days) < len(verdict.days)), []
    if most is not None and len(days) > most:
        days = sorted(days, key=lambda day: -day.cost)[:_DEAREST_DAYS]
        title, notes = (
            "The dearest days",
            [f"and {len(verdict.days) - len(days):,} more, which the plan's files have"],
        )
    records = (
        {"Day": day.day}
        | {name: _amount_text(one) for name, one in _figures(instance, day, False).items()}
        for day in days
    )
    return table_of(title, records, text=["Day"], notes=notes)


def leeway_table(instance: Instance, found: Sequence[Leeway]) -> TextTable:
    """Return a row for each new site, with how far it may move and to which other customers."""
    from lrp_aaa.formats.solutions.new_sites import MEANING

    records, others = [], "Could lie at these customers"
    for leeway in found:
        record = {"New site": leeway.depot}
        for name, reach in zip(
            ("Can move any way", "Can move the best way"), leeway.reach or (), strict=False
        ):
            record[heading(name, instance, "distance")] = _reach_text(reach)
        names = (position.depot.removeprefix("at ") for position in leeway.positions)
        records.append(record | {others: listed(names, _NAMED_POSITIONS) or "no other"})
    title = "Where a new site could lie"
    return table_of(title, records, text=["New site", others], notes=[MEANING])


def _figures(instance: Instance, day: DayTotals, by_type: bool = True) -> dict[str, float]:
    kinds = instance.vehicle_index if by_type and len(instance.vehicle_types) > 1 else ()
    return {
        heading("Cost", instance, "cost"): float(day.cost),
        "Orders": day.orders,
        **({"Skipped": day.skipped} if instance.uses("skip_cost") else {}),
        load_heading("Demand", instance, instance.capacity_load): day.demand,
        heading("Distance", instance, "distance"): day.distance,
        "Vehicles": day.vehicles.total(),
        **{f"Vehicles: {kind}": day.vehicles[kind] for kind in kinds},
    }


def _amount_text(amount: float) -> str:
    return grouped(cost_text(amount))


def _reach_text(reach: float) -> str:
    """Round down to two digits, so that the claim still holds."""
    step = 10.0 ** (math.floor(math.log10(reach)) - 1) if reach > 0 else 1
    return f"{math.floor(reach / step) * step:,.10g}"
