"""What the best plan saves against today: in sentences, as a table and as plain values."""

import math
from typing import Any, NamedTuple

from lrp_aaa.exploration.answers import Answer, Today
from lrp_aaa.formats.solutions.descriptions import heading
from lrp_aaa.problem.schedule import COST_PARTS
from lrp_aaa.problem.words import counted, depots_phrase, listed
from lrp_aaa.render.numbers import cost_text, gap_text, grouped, rounded_parts
from lrp_aaa.render.plan_tables import cost_with_unit
from lrp_aaa.render.table import Column, TextRow, TextTable

_TOTAL = "Total cost"


class Figure(NamedTuple):
    """A row of the comparison: an amount for each of its headings, where that is known."""

    name: str
    amounts: list[float | None]
    is_total: bool


def saving_sentences(today: Today, spread: float | None = None) -> list[str]:
    """Give the saving, and then where it comes from, its payback and what it rests on."""
    plan, saving, depots = today.plan, today.saving, depots_phrase(today.plan.open_depots)
    if saving is None or plan.cost is None:
        return ["The saving against today is not known.", *_without_routes(today)]
    new = "The recommended plan"
    if saving > 0:
        lead = f"{new} saves {_by_period(today, plan, today.best)} against today."
    elif saving < 0:
        lead = f"{new} costs {_by_period(today, today.best, plan)} more than today."
    else:
        lead = "No saving against today was found."
    share = f", so the saving is {gap_text(100 * saving / plan.cost)}" if saving > 0 else ""
    whose = "Its plan costs" if today.has_own_routes else "With new routes, that costs"
    sentences = [lead, f"Today uses {depots}. {whose} {_by_period(today, plan)}{share}."]
    if plan.verdict and plan.verdict.violations:
        violations = listed(plan.verdict.violations, 3, "; ")
        sentences.append(f"It does not keep to the limits, as the others must: {violations}.")
    sentences += _without_routes(today) or _split(today)
    if spread and 0 < abs(today.by_depots or 0) <= spread:
        sentences.append("The difference between the two sets of depots is too small to trust.")
    return sentences + _payback(today)


def saving_figures(today: Today) -> tuple[list[str], list[Figure]]:
    """Return the headings and the rows that set today beside the best plan, or none."""
    if today.saving is None:
        return [], []
    plans = {"Today": today.plan, "Recommended": today.best}
    if today.has_own_routes and today.by_routes is not None:
        plans = {"Today": today.plan, "Today's depots, new routes": today.rerouted} | plans
    periods: dict[str, float | None] = {"Saving (a day)": None}
    if today.days_per_year:
        periods["Saving (a year)"] = today.days_per_year
    instance, columns = today.best.instance, [_costs(answer) for answer in plans.values()]
    for days in periods.values():
        old, new = _costs(today.plan, days), _costs(today.best, days)
        columns.append({name: old[name] - new[name] for name in old})
    rows = [
        Figure(heading(name, instance, "cost"), [one[name] for one in columns], name == _TOTAL)
        for name in columns[0]
        if name == _TOTAL or any(one[name] for one in columns)
    ]
    names = {
        "distance": heading("Distance", instance, "distance"),
        "vehicles": "Vehicles on the mean day" if instance.days else "Vehicles used",
        "most_vehicles": "Vehicles on the busiest day",
        "co2_kg": "CO2 (kg)",
    }
    sizes = [plan_figures(answer) for answer in plans.values()]
    for key in sizes[0]:
        before, *_, after = amounts = [size[key] for size in sizes]
        if before is not None and after is not None:
            amounts.append(float(cost_text(before)) - float(cost_text(after)))
            if days := today.days_per_year:  # the same vehicles are spared on every day
                amounts.append(None if "vehicles" in key else round((before - after) * days))
            rows.append(Figure(names[key], amounts, False))
    return [*(f"{name} (a day)" for name in plans), *periods], rows


def saving_table(today: Today) -> TextTable:
    """Return the comparison as text."""
    headings, figures = saving_figures(today)
    rows = [
        TextRow([one.name, *map(grouped, map(cost_text, one.amounts))], one.is_total)
        for one in figures
    ]
    columns = [Column("", numeric=False), *map(Column, headings)]
    days = today.best.instance.days
    notes = [f"A day is the mean of the {counted(len(days), 'day')} with orders."] * bool(days)
    if today.days_per_year:
        notes.append(f"A year has {today.days_per_year:g} such days.")
    return TextTable(
        "What do we save against today?", columns, rows, [" ".join(notes)] * bool(notes)
    )


def saving_fields(today: Today) -> dict[str, Any]:
    """Return what a baseline adds to the JSON, besides the answers."""
    days, saving, payback = today.days_per_year, today.saving, today.payback_days
    return {
        "saving": saving,
        "saving_by_routes": today.by_routes,
        "saving_by_depots": today.by_depots,
        "days_per_year": days,
        "saving_per_year": saving * days if days and saving is not None else None,
        "investment": today.investment,
        "payback_days": payback,
        "payback_years": payback / days if days and payback is not None else None,
    }


def plan_figures(answer: Answer) -> dict[str, float | None]:
    """Return a day's distance, vehicles and kg of CO2; by day, the busiest day's vehicles too."""
    keys = "distance", "vehicles", *["most_vehicles"] * bool(answer.instance.days), "co2_kg"
    if (verdict := answer.verdict) is None:
        return dict.fromkeys(keys)
    routes, is_stated = verdict.schedules, answer.instance.uses("co2")
    grams = [one.vehicle.co2 * one.distance for one in routes if one.vehicle.co2 is not None]
    co2 = (
        verdict.daily(math.fsum(grams) / 1000) if is_stated and len(grams) == len(routes) else None
    )
    most = [max(len(day.verdict.schedules) for day in verdict.days)] if verdict.days else []
    return dict(zip(keys, (verdict.distance, verdict.daily(len(routes)), *most, co2), strict=True))


def _costs(answer: Answer, days: float | None = None) -> dict[str, float]:
    """Return the parts of a plan's cost and their total, rounded so that they add up as shown.

    A day's are to the hundredth. Those of several days are whole: hundreds, to the hundredth.
    """
    assert answer.verdict is not None
    factor, unit = (days / 100, 100) if days else (1, 1)
    total = answer.verdict.cost * factor
    parts = {COST_PARTS[name].label: cost * factor for name, cost in answer.verdict.costs.items()}
    shown = rounded_parts(parts, total) | {_TOTAL: float(cost_text(total))}
    return {name: round(cost * unit, 9) for name, cost in shown.items()}


def _money(today: Today, amount: float) -> str:
    return grouped(cost_with_unit(today.best.instance, amount))


def _by_period(today: Today, dearer: Answer, cheaper: Answer | None = None) -> str:
    """Write a plan's cost, or what it costs more than another, for a day and for a year."""

    def text(days: float | None) -> str:
        less = _costs(cheaper, days)[_TOTAL] if cheaper else 0
        return _money(today, _costs(dearer, days)[_TOTAL] - less)

    days = today.days_per_year
    return f"{text(days)} a year ({text(None)} a day)" if days else f"{text(None)} a day"


def _without_routes(today: Today) -> list[str]:
    """Say why today's depots have no routes of ours to compare with, if so."""
    if (answer := today.rerouted).status == "found":
        return []
    lead = {
        "impossible": "Today's depots cannot serve the customers within the limits",
        "not found": "With today's depots",
        "left out": "There was no time to search for routes from today's depots",
    }[answer.status]
    return [f"{lead}{answer.reason and ': '}{answer.reason}."]


def _split(today: Today) -> list[str]:
    if today.by_routes is None or today.by_depots is None:
        return ["Today's real routes are not known, so nothing is counted for better routes."]
    if today.best.open_depots == today.plan.open_depots:
        return ["The depots stay as they are."]
    routes, depots = (
        f"add {_by_period(today, new, old)}"
        if saving < 0
        else f"save {_by_period(today, old, new)}"
        for saving, old, new in (
            (today.by_routes, today.plan, today.rerouted),
            (today.by_depots, today.rerouted, today.best),
        )
    )
    return [f"New routes from today's depots {routes}, and other depots {depots}."]


def _payback(today: Today) -> list[str]:
    if not today.investment or today.by_depots is None:
        return []
    lead = f"The one-off investment of {_money(today, today.investment)}"
    if (days := today.payback_days) is None:
        return [f"{lead} is never paid back, since the other depots save nothing."]
    time = counted(math.ceil(round(days, 6)), "working day")
    if today.days_per_year:
        time = f"{days / today.days_per_year:,.2f} years ({time})"
    return [f"{lead} is paid back in {time}, from what the other depots save."]
