"""A plan on a map: routes in their depot's colour and their vehicle's line style."""

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import ScaledTranslation
from rich.cells import cell_len

from lrp_aaa.formats.solutions.days import drawn_day
from lrp_aaa.formats.solutions.routes import unused_depots
from lrp_aaa.problem.checker import check, skipped_customers
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.tours import open_depots, tour
from lrp_aaa.problem.words import counted
from lrp_aaa.render.colours import (
    COLOURS,
    FAINT,
    GREY,
    INK,
    Dashes,
    depot_colours,
    vehicle_dashes,
)
from lrp_aaa.render.map_labels import Labeller
from lrp_aaa.render.places import Places, place_plans
from lrp_aaa.render.plan_tables import daily_cost
from lrp_aaa.render.style import PAGE_WIDTH, font_families, house_style, label

_NAMED_SITES = 60  # on a map of full width; more names than this hide the routes


def map_figure(
    instance: Instance, solution: Solution, origin: str, places: Places | None = None
) -> Figure:
    """Draw the map alone. `origin` says which plan this is."""
    places = places or place_plans(instance, [solution])
    with house_style():
        figure = Figure(figsize=_figure_size(places))
        _draw_titled(figure.add_subplot(), instance, places, solution, f"{origin}: ")
    return figure


def plot_plan(
    instance: Instance, solution: Solution, axes: Axes | None = None, places: Places | None = None
) -> Axes:
    """Draw a plan on `axes`, or on those of a new pyplot figure, and return them."""
    places = places or place_plans(instance, [solution])
    if axes is None:
        from matplotlib import pyplot

        # A notebook's first figure changes settings, which leaving our style would undo.
        axes = pyplot.figure(figsize=_figure_size(places), layout="constrained").add_subplot()
    with house_style():
        _draw_titled(axes, instance, places, solution, "")
    return axes


def plan_caption(instance: Instance, solution: Solution) -> str:
    """Say in a line what a plan costs and uses."""
    verdict = check(instance, solution)
    cost, sites = label(daily_cost(instance, verdict.cost), 40), len(instance.site_ids)
    day, view, drawn = drawn_day(instance, solution)
    trips, skipped = sum(len(r.trips) for r in drawn.routes), skipped_customers(view, drawn)
    opened = f"{len(verdict.open_depots)} of {counted(sites, 'depot')}"
    return (
        f"cost {cost}{'' if verdict.feasible else ' (infeasible)'}, "
        f"{counted(len(verdict.open_depots), 'depot') if instance.n_new_sites else opened} open, "
        f"{counted(len(drawn.routes), 'route')}"
        + f", {counted(trips, 'trip')}" * (trips > len(drawn.routes))
        + f", {len(skipped):,} skipped" * bool(skipped)
        + (f" on {label(day, 30)}" if day else "")
    )


def draw_map(
    axes: Axes, instance: Instance, places: Places, solution: Solution, scale: float
) -> list[Artist]:
    """Draw a plan on `axes`, which have `scale` times the page's width; return legend keys.

    By day, the routes are those of the heaviest day.
    """
    colours = depot_colours(instance, places, solution)
    styles, opened = vehicle_dashes(instance, solution), open_depots(instance, solution)
    closed = _closed_sites(instance, opened)
    _, instance, solution = drawn_day(instance, solution)
    weight = float(np.clip(14 * scale / np.sqrt(len(_due(instance))), 0.22, 1.1))
    dashes = [styles.get(route.vehicle or "", ()) for route in solution.routes]
    # Each trip as its depot and then its customers, with its route's line style.
    trips, trip_dashes = [], []
    for route, style in zip(solution.routes, dashes, strict=True):
        trips += [tour(instance, route.with_trips([trip]))[:-1] for trip in route.trips]
        trip_dashes += [style] * len(route.trips)
    _draw_trips(axes, places, trips, colours, trip_dashes, weight)
    if weight > 1:
        _draw_arrows(axes, places, trips, colours, weight)
    _draw_customers(axes, instance, places.points, trips, colours, weight)
    skipped = [instance.customer_index[c] for c in skipped_customers(instance, solution)]
    cross: dict[str, Any] = {"ls": "", "marker": "x", "color": GREY}
    if skipped:
        axes.plot(
            *places.points[instance.n_depots :][skipped].T, ms=5 * weight, mew=weight, **cross
        )
    _draw_depots(axes, places.points, opened, closed, colours, scale)
    _frame(axes, places, scale)
    return [
        Line2D([], [], ls="", marker="s", color=COLOURS[0], mec=INK, label="open depot"),
        Line2D([], [], ls="", marker="s", ms=5, color="white", mec=GREY, label="closed depot"),
        Line2D([], [], ls="", marker="o", ms=4, color=COLOURS[0], label="customer, by demand"),
        Line2D([], [], color=COLOURS[0], lw=0.7, alpha=0.5, label="depot leg"),
        *([Line2D([], [], ms=5, label="skipped customer", **cross)] if skipped else []),
        *(_vehicle_keys(solution, dashes) if len(styles) > 1 else []),
    ]


def name_sites(
    axes: Axes, instance: Instance, places: Places, solution: Solution, scale: float
) -> None:
    """Name the open depots, the closed ones and the customers, as far as there is room."""
    opened, room = open_depots(instance, solution), _NAMED_SITES * scale
    closed, ids = _closed_sites(instance, opened), instance.depot_ids
    _, view, drawn = drawn_day(instance, solution)
    lines = [places.line(tour(instance, route)) for route in drawn.routes]
    labeller = Labeller(axes, places.points, instance.n_depots, lines)
    for depot in opened if len(opened) <= 1.5 * room else ():
        labeller.write(depot, ids[depot], 4 + 4 * scale, 5 + 3.5 * scale, INK, "bold")
    for depot in closed if len(opened) + len(closed) <= room else ():
        name = instance.site_of(ids[depot])
        labeller.write(depot, name, 3 + 3 * scale, 5 + 2 * scale, GREY, "bold")
    for place in _due(view) if len(_due(view)) <= room * scale else ():
        labeller.write(len(ids) + place, instance.customer_ids[place], 5, 6.5, INK, "normal")


def _due(instance: Instance) -> Sequence[int]:
    return instance.due or range(instance.n_customers)


def _closed_sites(instance: Instance, opened: tuple[int, ...]) -> list[int]:
    """Return one depot of each listed site that is not open."""
    unused = unused_depots(instance, (instance.depot_ids[depot] for depot in opened))
    return list({instance.site_of(one): instance.depot_index[one] for one in unused}.values())


def _figure_size(places: Places) -> tuple[float, float]:
    width, height = places.size
    return PAGE_WIDTH, 1.0 + 6.7 * min(height / width, 1.05)


def _draw_titled(
    axes: Axes, instance: Instance, places: Places, solution: Solution, lead: str
) -> None:
    """Draw a map with its title, caption and legend, in proportion to the width of `axes`."""
    figure = axes.figure
    share = axes.get_position(original=True).width * figure.bbox.width / figure.dpi / PAGE_WIDTH
    scale = min(1.3 * share, 1)  # a lone subplot starts at 0.775 of its figure
    keys = draw_map(axes, instance, places, solution, scale)
    title = label(instance.name, int(60 * scale))
    size = (7 + 5 * scale) * min(60 * scale / max(cell_len(title), 1), 1)  # CJK is twice as wide
    axes.set_title(title, size=size, pad=20, family=font_families())
    caption = lead + plan_caption(instance, solution)
    axes.annotate(caption, (0, 1), (0, 6), "axes fraction", "offset points", size=6 + 3 * scale)
    drop = (18 + 10 * len(axes.get_xlabel().splitlines())) / 72
    below = axes.transAxes + ScaledTranslation(0, -drop, figure.dpi_scale_trans)
    columns = 4 if scale > 0.8 else 2
    axes.legend(
        handles=by_rows(keys, columns),
        ncols=columns,
        handlelength=3,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=below,
    )
    figure.figure.draw_without_rendering()
    name_sites(axes, instance, places, solution, scale)


def by_rows(keys: list[Artist], columns: int) -> list[Artist]:
    """Order a legend's keys to be read across, since matplotlib fills it downwards."""
    return [key for column in range(columns) for key in keys[column::columns]]


def _vehicle_keys(solution: Solution, dashes: list[Dashes]) -> list[Artist]:
    """Return a key for each line style in use, with its vehicle type and number of routes."""
    vehicles = defaultdict(list)
    for route, style in zip(solution.routes, dashes, strict=True):
        vehicles[style].append(str(route.vehicle))
    keys: list[Artist] = []
    for style, own in vehicles.items():
        types = len(set(own))
        name = f"vehicle {label(own[0], 20)}" if types == 1 else f"{types} other types"
        text = f"{name} (\N{MULTIPLICATION SIGN}{len(own)})"
        keys.append(Line2D([], [], color=INK, ls=(0, style), label=text))
    return keys


def _draw_trips(
    axes: Axes,
    places: Places,
    trips: list[list[int]],
    colours: list[str],
    dashes: list[Dashes],
    weight: float,
) -> None:
    """Keep the legs at the depot faint: with many trips they would hide all else."""
    shades = [colours[trip[0]] for trip in trips]
    styles = [(0, style) if style else "solid" for style in dashes]
    legs = [places.line([trip[-1], trip[0], trip[1]]) for trip in trips]
    # Straight there and back is one line, which drawn twice would fill its own gaps.
    legs = [leg[:2] if len(leg) == 3 and (leg[0] == leg[2]).all() else leg for leg in legs]
    visits = [places.line(trip[1:]) for trip in trips]
    for lines, width, alpha in (
        (legs, 0.3 + 0.6 * weight, 0.75 if places.roads else 0.45),
        (visits, 0.3 + 1.3 * weight, 1),
    ):
        axes.add_collection(
            LineCollection(lines, colors=shades, linestyles=styles, lw=width, alpha=alpha)
        )


def _draw_arrows(
    axes: Axes, places: Places, trips: list[list[int]], colours: list[str], weight: float
) -> None:
    """Show which way each trip is driven, on its longest straight stretch between customers."""
    for trip in trips:
        line = places.line(trip[1:])
        steps = np.diff(line, axis=0)
        if steps.any():
            longest = np.hypot(*steps.T).argmax()
            tip = line[longest] + 0.55 * steps[longest]
            style = {"arrowstyle": "-|>", "lw": 0, "shrinkA": 0, "shrinkB": 0}
            arrow = style | {"color": colours[trip[0]], "mutation_scale": 14 * weight}
            axes.annotate("", tip, tip - steps[longest] / 10, arrowprops=arrow, zorder=2)


def _draw_customers(
    axes: Axes,
    instance: Instance,
    points: Floats,
    trips: list[list[int]],
    colours: list[str],
    weight: float,
) -> None:
    served_by = {site: trip[0] for trip in trips for site in trip[1:]}
    sites = np.array(list(served_by), int)
    shares = instance.demands[sites - instance.n_depots] / (instance.demands.max() or 1)
    axes.scatter(
        points[sites, 0],
        points[sites, 1],
        s=(10 + 36 * shares) * weight**2,
        c=[colours[depot] for depot in served_by.values()],
        edgecolors="white",
        linewidths=0.5 * weight,
        zorder=3,
    )


def _draw_depots(
    axes: Axes,
    points: Floats,
    opened: tuple[int, ...],
    closed: list[int],
    colours: list[str],
    scale: float,
) -> None:
    area = 100 * scale * min(1, np.sqrt(20 / (len(opened) + len(closed) or 1)))
    for depots, size, fill, edge in (
        (closed, area / 2, ["white"], GREY),
        (list(opened), area, [colours[depot] for depot in opened], INK),
    ):
        x, y = points[depots].T
        axes.scatter(x, y, s=size, c=fill, marker="s", edgecolors=edge, linewidths=0.8, zorder=4)


def _frame(axes: Axes, places: Places, scale: float) -> None:
    low, high = places.bounds()
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect=places.aspect)
    axes.spines[:].set(visible=True, color=FAINT, linewidth=0.8)
    axes.tick_params(color=FAINT, labelcolor=GREY, labelsize=7)
    across = int(np.clip(13 * scale * places.size[0] / places.size.max(), 2, 7))
    axes.xaxis.set_major_locator(MaxNLocator(across, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
    if places.kind == "geographic":
        axes.xaxis.set_major_formatter(FuncFormatter(partial(_degrees, "E", "W")))
        axes.yaxis.set_major_formatter(FuncFormatter(partial(_degrees, "N", "S")))
    elif places.kind == "scaled":
        axes.set(xticks=[], yticks=[])
    if places.notes:
        width = int(100 * scale * min(1, places.size[0] / places.size[1] + 0.2)) + 10
        lines = (textwrap.fill(label(note, 300), width) for note in places.notes)
        axes.set_xlabel("\n".join(lines), color=GREY, size=7)


def _degrees(positive: str, negative: str, angle: float, _place: object) -> str:
    angle = (angle + 180) % 360 - 180
    return f"{abs(round(angle, 6)):g}°{negative if angle < 0 else positive}"
