"""The report's figures: how the gaps are spread, how they fall, and when runs reach a target."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.scale import SymmetricalLogScale
from matplotlib.ticker import NullLocator, PercentFormatter

from lrp_aaa.analysis.report.comparison import mean_gaps
from lrp_aaa.analysis.report.study import Configuration, Study
from lrp_aaa.analysis.report.targets import TARGETS, share_reached, target_text, timed_problems
from lrp_aaa.analysis.report.trials import Improvements, StudiedInstance
from lrp_aaa.problem.instance import Floats
from lrp_aaa.render.colours import COLOURS, GREY, INK
from lrp_aaa.render.style import DASHES, PAGE_WIDTH, house_style, label, plain_numbers

_LINEAR_BELOW = 0.1  # percent; the axis is logarithmic above, to show 0.02 beside 20


@house_style()
def gaps_figure(study: Study) -> Figure:
    """Draw the spread of the gaps."""
    figure = Figure(figsize=(PAGE_WIDTH, 0.9 + 0.6 * len(study.begun)))
    draw_gaps(figure.add_subplot(), study)
    return figure


@house_style()
def progress_figure(study: Study) -> Figure:
    """Draw the mean gap against time."""
    figure = Figure(figsize=(PAGE_WIDTH, 3.3))
    draw_progress(figure.add_subplot(), study)
    figure.legend(loc="outside upper center", ncols=2)
    return figure


@house_style()
def targets_figure(study: Study) -> Figure:
    """Draw a panel for each target."""
    figure = Figure(figsize=(PAGE_WIDTH, 4.6))
    panels = figure.subplots(2, 2, sharex=True, sharey=True).ravel()
    for axes, target in zip(panels, TARGETS, strict=True):
        draw_target(axes, study, target)
        axes.label_outer()
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


def draw_gaps(axes: Axes, study: Study) -> None:
    """Draw a box for each configuration, with a dot for each problem."""
    problems = study.comparable(study.begun)
    gaps = [mean_gaps(study, one, problems) for one in study.begun]
    scatter = np.random.default_rng(0).uniform(-0.2, 0.2, len(problems))
    for row, values in enumerate(gaps):
        low, middle, high = np.percentile(values, (25, 50, 75))
        colour = COLOURS[row % len(COLOURS)]
        axes.hlines(row, min(values), max(values), color=GREY, lw=0.7, zorder=1)
        box = axes.barh(row, high - low, 0.56, low, color="white", edgecolor=GREY, lw=0.7, zorder=2)
        box[0].sticky_edges.x.clear()
        axes.vlines(middle, row - 0.28, row + 0.28, color=INK, lw=1.4, zorder=4)
        axes.scatter(values, row + scatter, s=14, color=colour, alpha=0.75, lw=0, zorder=3)
    names = [label(one.label, 48).replace(" (", "\n(", 1) for one in study.begun]
    axes.set_yticks(range(len(names)), names)
    axes.set(xlabel="mean gap on an instance (%)", ylim=(len(names) - 0.5, -0.5))
    axes.tick_params(axis="y", length=0)
    _gap_scale(axes, "x", np.ravel(gaps))


def draw_progress(axes: Axes, study: Study) -> None:
    """Draw each configuration's mean gap, faintly while some runs have no feasible plan."""
    problems, every_gap = progress_problems(study), []
    for number, one in enumerate(study.begun):
        runs = {p: [t.progress for t in one.tally(p).done if t.progress] for p in problems}
        seconds, gaps, whole = mean_progress(study, runs)
        colour, dashes = _style(number)
        axes.plot(seconds[:whole], gaps[:whole], dashes, color=colour, alpha=0.35)
        axes.plot(seconds[whole:], gaps[whole:], dashes, color=colour, label=_name(one))
        axes.plot(seconds[-1], gaps[-1], "o", color=colour, ms=4)
        every_gap.append(gaps)
    axes.set_ylabel("mean gap (%)")
    _time_scale(axes)
    _gap_scale(axes, "y", np.concatenate(every_gap))


def draw_target(axes: Axes, study: Study, target: float) -> None:
    """Draw the share of each configuration's runs that have come within `target` percent."""
    problems = timed_problems(study)
    progress = [t.progress for t in study.trials if t.progress and t.problem in problems]
    start = max(min((seconds[0] for seconds, _ in progress), default=1.0), 1e-6)
    for number, one in enumerate(study.begun):
        seconds, shares = share_reached(study, one, problems, target)
        colour, dashes = _style(number)
        steps = np.maximum([start, *seconds], start), [0, *shares]
        axes.step(*steps, dashes, where="post", color=colour, label=_name(one))
        axes.plot(steps[0][-1], shares[-1], "o", color=colour, ms=3)
    axes.set(title=target_text(target), ylabel="share of runs", ylim=(-0.03, 1.03))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(True, axis="y")
    _time_scale(axes)


def progress_problems(study: Study) -> Sequence[StudiedInstance]:
    """Return the problems on which all configurations have results, and every history is read."""
    timed = timed_problems(study)
    return [problem for problem in study.comparable(study.begun) if problem in timed]


def mean_progress(
    study: Study, runs: dict[StudiedInstance, list[Improvements]]
) -> tuple[Floats, Floats, int]:
    """Average over each problem's runs and then over problems. An ended run keeps its last gap.

    Return moments from when half the runs have a plan, the mean gap of those that have, and the
    index of the first moment at which all have.
    """
    every = [seconds for of_problem in runs.values() for seconds, _ in of_problem]
    starts = np.maximum([seconds[0] for seconds in every], 1e-6)
    end = max(starts.max(), *(seconds[-1] for seconds in every))
    moments = np.union1d(np.geomspace(np.median(starts), end, 200), [starts.max()])
    gaps = []
    for problem, of_problem in runs.items():
        costs = [
            np.append(np.nan, c)[np.searchsorted(at, moments, "right")] for at, c in of_problem
        ]
        gaps.append(100 * (np.ma.masked_invalid(costs).mean(axis=0) / study.reference(problem) - 1))
    means = np.ma.vstack(gaps).mean(axis=0).filled(np.nan)
    return moments, means, int(np.searchsorted(moments, starts.max()))


def _style(number: int) -> tuple[str, str]:
    return COLOURS[number % len(COLOURS)], DASHES[number % len(DASHES)]


def _name(configuration: Configuration) -> str:
    return label(configuration.label, 60)


def _time_scale(axes: Axes) -> None:
    """Use a logarithmic axis, unless the times span less than a factor of 30."""
    first, last = axes.dataLim.intervalx
    axes.set(xscale="log" if last > 30 * first else "linear", xlabel="search time (s)")
    axes.xaxis.set_major_formatter(plain_numbers())


def _gap_scale(axes: Axes, name: str, gaps: Floats) -> None:
    axis = axes.xaxis if name == "x" else axes.yaxis
    axes.grid(True, axis="x" if name == "x" else "y")
    gaps = gaps[np.isfinite(gaps)]
    if gaps.max() > 20 * max(gaps.min(), _LINEAR_BELOW):
        scale = SymmetricalLogScale(axis, linthresh=_LINEAR_BELOW, linscale=0.6)
        lowest = gaps.min() / 1.4 if gaps.min() > _LINEAR_BELOW else min(1.4 * gaps.min(), -0.015)
        limits = (lowest, 1.4 * gaps.max())
        axes.set(**{f"{name}scale": scale, f"{name}lim": limits})
        axis.set_minor_locator(NullLocator())
        axis.set_label_text(f"{axis.get_label_text()}, logarithmic above {_LINEAR_BELOW}")
    axis.set_major_formatter(plain_numbers())
