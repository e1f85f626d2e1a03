"""A plan on a map: routes in their depot's colour, and open and closed depots."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, MaxNLocator

from lrp_aaa.analysis.places import SCALING_NOTE, Places, place_sites
from lrp_aaa.analysis.plans import tours
from lrp_aaa.analysis.style import COLOURS, FAINT, GREY, INK, PAGE_WIDTH, house_style, label
from lrp_aaa.analysis.text import cost_text, counted
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.solution import Solution

_NAMED_SITES = 45  # on a map of full width; more names than this hide the routes


@house_style()
def map_figure(instance: Instance, solution: Solution, origin: str) -> Figure:
    """Draw the map alone. `origin` says which plan this is."""
    places = place_sites(instance)
    low, high = places.bounds()
    width, height = (high - low) * (1, places.aspect)
    figure = Figure(figsize=(PAGE_WIDTH, 0.9 + 6.7 * min(height / width, 1.05)))
    axes = figure.add_subplot()
    keys = draw_map(axes, instance, places, solution, scale=1)
    figure.suptitle(label(instance.name, 60), x=0.01, ha="left", size=12, weight="bold")
    axes.set_title(f"{origin}: {plan_caption(instance, solution)}", weight="normal")
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
    return figure


def plan_caption(instance: Instance, solution: Solution) -> str:
    """Say in a line what a plan costs and uses."""
    verdict = check(instance, solution)
    return (
        f"cost {cost_text(verdict.cost)}{'' if verdict.feasible else ' (infeasible)'}, "
        f"{len(verdict.open_depots)} of {counted(instance.n_depots, 'depot')} open, "
        f"{counted(len(solution.routes), 'route')}"
    )


def depot_colours(instance: Instance, places: Places, solution: Solution) -> list[str]:
    """Colour the plan's depots and then the rest, each unlike its nearest neighbours."""
    points = places.points[: instance.n_depots] * (1, places.aspect)
    used = [instance.depot_index[depot] for depot in solution.depots]
    nearest = np.full((instance.n_depots, len(COLOURS)), np.inf)  # the way to each colour
    colours = [""] * instance.n_depots
    for depot in dict.fromkeys([*used, *range(instance.n_depots)]):
        choice = int(nearest[depot].argmax())
        colours[depot] = COLOURS[choice]
        nearest[:, choice] = np.minimum(nearest[:, choice], np.hypot(*(points - points[depot]).T))
    return colours


def draw_map(
    axes: Axes, instance: Instance, places: Places, solution: Solution, scale: float
) -> list[Artist]:
    """Draw a plan on `axes`, which have `scale` times the page's width; return legend keys."""
    colours = depot_colours(instance, places, solution)
    weight = float(np.clip(14 * scale / np.sqrt(instance.n_customers), 0.22, 1.1))
    routes = tours(instance, solution)
    opened = {route[0] for route in routes} | {instance.depot_index[d] for d in instance.must_open}
    _draw_routes(axes, places.points, routes, colours, weight)
    _draw_customers(axes, instance, places.points, routes, colours, weight)
    _draw_depots(axes, places.points[: instance.n_depots], opened, colours, scale)
    _frame(axes, places)
    _name_sites(axes, instance, places.points, opened, scale)
    return [
        Line2D([], [], ls="", marker="s", color=COLOURS[0], mec=INK, label="open depot"),
        Line2D([], [], ls="", marker="s", ms=5, color="white", mec=GREY, label="closed depot"),
        Line2D([], [], ls="", marker="o", ms=4, color=COLOURS[0], label="customer, by demand"),
        Line2D([], [], color=COLOURS[0], lw=0.7, alpha=0.5, label="leg from or to a depot"),
    ]


def _draw_routes(
    axes: Axes, points: Floats, routes: list[list[int]], colours: list[str], weight: float
) -> None:
    """Keep the legs at the depot faint: with many routes they would hide all else."""
    shades = [colours[route[0]] for route in routes]
    legs = [points[[route[-1], route[0], route[1]]] for route in routes]
    visits = [points[route[1:]] for route in routes]
    axes.add_collection(LineCollection(legs, colors=shades, lw=0.3 + 0.6 * weight, alpha=0.45))
    axes.add_collection(LineCollection(visits, colors=shades, lw=0.3 + 1.3 * weight))


def _draw_customers(
    axes: Axes,
    instance: Instance,
    points: Floats,
    routes: list[list[int]],
    colours: list[str],
    weight: float,
) -> None:
    served_by = {site: route[0] for route in routes for site in route[1:]}
    sites = np.array(list(served_by))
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
    axes: Axes, points: Floats, opened: set[int], colours: list[str], scale: float
) -> None:
    area = 100 * scale * min(1, np.sqrt(20 / len(points)))
    for depots, size, fill, edge in (
        ([d for d in range(len(points)) if d not in opened], area / 2, ["white"], GREY),
        (list(opened), area, [colours[depot] for depot in opened], INK),
    ):
        x, y = points[depots].T
        axes.scatter(x, y, s=size, c=fill, marker="s", edgecolors=edge, linewidths=0.8, zorder=4)


def _name_sites(
    axes: Axes, instance: Instance, points: Floats, opened: set[int], scale: float
) -> None:
    """Name the open depots, then the closed ones and the customers, as far as there is room."""
    names = instance.depot_ids + instance.customer_ids
    closed = [depot for depot in range(instance.n_depots) if depot not in opened]
    groups: list[tuple[Sequence[int], float, str, str]] = [
        (sorted(opened), 4 + 4.5 * scale, INK, "bold"),
        (closed, 4.5 + 2.5 * scale, GREY, "bold"),
        (range(instance.n_depots, len(names)), 6.5, INK, "normal"),
    ]
    middle = np.mean(axes.get_xlim())
    for sites, size, colour, weight in groups:
        for site in sites if len(sites) <= _NAMED_SITES * scale**1.3 else ():
            inwards = 1 if points[site, 0] <= middle else -1
            offset = (2 + 4 * scale) if site < instance.n_depots else 3
            axes.annotate(
                label(names[site], 20),
                points[site],
                xytext=(inwards * offset, offset * 0.8),
                textcoords="offset points",
                ha="left" if inwards > 0 else "right",
                size=size,
                color=colour,
                weight=weight,
                path_effects=[withStroke(linewidth=2, foreground="white")],
                zorder=6 if site in opened else 5,
            ).set_in_layout(False)


def _frame(axes: Axes, places: Places) -> None:
    low, high = places.bounds()
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect=places.aspect)
    axes.spines[:].set(visible=True, color=FAINT, linewidth=0.8)
    axes.tick_params(color=FAINT, labelcolor=GREY, labelsize=7)
    axes.xaxis.set_major_locator(MaxNLocator(5))
    axes.yaxis.set_major_locator(MaxNLocator(5))
    if places.kind == "geographic":
        axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: _degrees(x, "E", "W")))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: _degrees(y, "N", "S")))
    elif places.kind == "scaled":
        axes.set(xticks=[], yticks=[])
        axes.set_xlabel(SCALING_NOTE.replace(" by ", "\nby "), color=GREY, size=7)


def _degrees(angle: float, positive: str, negative: str) -> str:
    angle = (angle + 180) % 360 - 180
    return f"{abs(round(angle, 6)):g}°{negative if angle < 0 else positive}"
