"""A run in four panels: its plan, its costs, its diversity and its depots."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from lrp_aaa.analysis.population.plans import Decoder
from lrp_aaa.analysis.population.trace import Measures, sample, trace
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.render.colours import COLOURS, GREY, INK
from lrp_aaa.render.places import Places
from lrp_aaa.render.route_map import by_rows, draw_map, name_sites, plan_caption
from lrp_aaa.render.style import PAGE_WIDTH, house_style, label, plain_numbers
from lrp_aaa.store.reader import StoredRun

_SAMPLES = (17, 129)  # as many as _CELLS_READ allows, within these
_CELLS_READ = 4_000_000
_MAP_SCALE = 0.45
_DEPOT_ROWS = 30
_SHARES = LinearSegmentedColormap.from_list("shares", ["white", COLOURS[5], COLOURS[0], "#08306B"])


@house_style()
def run_figure(
    run: StoredRun, decoder: Decoder, solution: Solution, origin: str, places: Places
) -> Figure:
    """Draw the four panels, with `solution` on the map. `origin` says which plan that is."""
    instance, settings = run.instance, run.settings
    samples = int(np.clip(_CELLS_READ / run.population(0).cells.size, *_SAMPLES))
    measures = trace(run, sample(run, samples), decoder)
    seconds = run.history.seconds[[one.iteration for one in measures]]
    figure = Figure(figsize=(PAGE_WIDTH, 7.1))
    grid = figure.add_gridspec(2, 2, height_ratios=(1.2, 1), width_ratios=(1.05, 1))
    panels = [figure.add_subfigure(grid[place]) for place in range(4)]
    on_map, costs, depots, diversity = (panel.add_subplot() for panel in panels)

    keys = draw_map(on_map, instance, places, solution, scale=_MAP_SCALE)
    on_map.set_title(f"a  {origin}")
    on_map.set_anchor("N")
    panels[0].legend(handles=by_rows(keys, 2), loc="outside lower center", ncols=2, handlelength=3)
    _draw_costs(costs, run, seconds, measures)
    panels[1].legend(loc="outside lower right", ncols=2, columnspacing=1)
    _draw_depots(depots, instance, seconds, measures)
    _draw_diversity(diversity, seconds, measures)
    for axes in (costs, depots, diversity):
        axes.set(xlabel="search time (s)", xlim=(0, seconds[-1] or 1e-3))
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    title = f"{label(instance.name, 50)}, {settings.algorithm}, seed {settings.seed}"
    caption = f"{origin}: {plan_caption(instance, solution)}"
    figure.suptitle(f"{title}\n{caption}", x=0.01, ha="left", size=9, linespacing=1.4)
    figure.draw_without_rendering()
    name_sites(on_map, instance, places, solution, _MAP_SCALE)
    return figure


def _draw_costs(axes: Axes, run: StoredRun, seconds: Floats, measures: list[Measures]) -> None:
    history = run.history
    found = np.flatnonzero(np.isfinite(history.best_cost))
    medians = [one.median_cost for one in measures]
    awake = [one.median_awake_cost for one in measures]
    _draw_population(axes, seconds, medians, awake, "median, ")
    if len(found):
        falls = np.flatnonzero(np.diff(history.best_cost[found]))
        corners = found[np.unique([0, *falls, *(falls + 1), len(found) - 1])]
        axes.plot(
            history.seconds[corners],
            history.best_cost[corners],
            color=COLOURS[0],
            marker="o" if len(found) == 1 else "",
            label="best feasible",
        )
    if run.settings.best_known:
        axes.axhline(run.settings.best_known, color=INK, lw=0.7, ls=":", label="best known")
    later = np.linspace(0.08, 1, 50) * seconds[-1]
    kept = [*np.interp(later, seconds, awake), *np.interp(later[25:], seconds, medians)]
    _cut_off_start(axes, [*kept, *history.best_cost[found[-1:]]])
    axes.set(title="b  Cost" if len(found) else "b  Cost (no feasible plan)", ylabel="cost")
    axes.yaxis.set_major_formatter(plain_numbers())


def _cut_off_start(axes: Axes, later_costs: list[float]) -> None:
    """Let the first costs leave the frame if they would flatten all that follows."""
    lowest, highest = axes.dataLim.intervaly
    room = 1.6 * (max(filter(np.isfinite, later_costs), default=lowest) - lowest)
    if 0 < room < highest - lowest:
        axes.set_ylim(lowest - room / 25, lowest + room)


def _draw_diversity(axes: Axes, seconds: Floats, measures: list[Measures]) -> None:
    everyone = [one.diversity for one in measures]
    awake = [one.awake_diversity for one in measures]
    _draw_population(axes, seconds, everyone, awake, "")
    axes.set(title="d  Diversity", ylabel="arcs that two colonies do not share", ylim=(-0.02, 1.02))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    if len(axes.lines) > 1:
        axes.legend(loc="best")


def _draw_population(
    axes: Axes, seconds: Floats, everyone: list[float], awake: list[float], prefix: str
) -> None:
    marker = "o" if len(seconds) == 1 else ""
    axes.plot(seconds, everyone, "--", color=COLOURS[1], marker=marker, label=f"{prefix}all")
    if not np.array_equal(awake, everyone, equal_nan=True):
        axes.plot(seconds, awake, color=COLOURS[2], lw=0.9, label=f"{prefix}awake")
    axes.grid(axis="y")


def _draw_depots(axes: Axes, instance: Instance, seconds: Floats, measures: list[Measures]) -> None:
    shares = np.array([one.depot_shares for one in measures]).T
    # New sites come last, so the unused ones are those that a stable sort leaves to the end.
    listed = instance.n_depots - instance.n_new_sites
    most = min(max(listed + np.count_nonzero(shares[listed:].any(axis=1)), 1), _DEPOT_ROWS)
    shown = np.sort(np.argsort(-shares.sum(axis=1), kind="stable")[:most])
    edges = np.concatenate([[0], (seconds[1:] + seconds[:-1]) / 2, [seconds[-1] or 1e-3]])
    rows = np.arange(len(shown) + 1) - 0.5
    mesh = axes.pcolormesh(
        edges, rows, shares[shown], cmap=_SHARES, vmin=0, vmax=1, rasterized=True
    )
    axes.hlines(rows, 0, edges[-1], color="white", lw=min(2, 14 / len(shown)))
    names = [label(instance.depot_ids[depot], 20) for depot in shown]
    axes.set_yticks(range(len(shown)), names, size=min(8, 165 / len(shown)))
    axes.tick_params(axis="y", length=0)
    axes.set(
        title="c  Open depots",
        ylabel="depot" if len(shown) == len(shares) else f"the {len(shown)} most used depots",
        ylim=(rows[-1], rows[0]),
    )
    some_dormant = any(one.awake < one.colonies for one in measures)
    bar = axes.figure.colorbar(mesh, ax=axes, format=PercentFormatter(1), aspect=30, pad=0.02)
    bar.set_label(f"share of {'awake ' if some_dormant else ''}colonies", size=7.5)
    bar.ax.spines[:].set_color(GREY)
