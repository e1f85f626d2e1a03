"""The share of runs that have reached a target gap, against time, as COCO and IOHanalyzer show."""

import math

import numpy as np

from lrp_aaa.analysis.report.study import Configuration, Study
from lrp_aaa.analysis.report.trials import StudiedInstance, Trial
from lrp_aaa.problem.instance import Floats

TARGETS = (5.0, 1.0, 0.1, 0.0)  # gaps in percent


def target_text(target: float) -> str:
    """Name a target."""
    return f"Gap of at most {target:g}%" if target else "No gap"


def timed_problems(study: Study) -> list[StudiedInstance]:
    """Return the problems on which every configuration has a finished run, and no history is lost.

    A run that found no feasible plan has finished too: leaving it out would flatter its
    configuration.
    """
    unread = {t.problem for t in study.trials if t.cost is not None and t.progress is None}
    return [
        problem
        for problem in study.names
        if problem not in unread
        and study.reference(problem) != 0  # it is NaN, and stays in, where no run has a plan
        and study.begun
        and all(_finished(one, problem) for one in study.begun)
    ]


def share_reached(
    study: Study, configuration: Configuration, problems: list[StudiedInstance], target: float
) -> tuple[Floats, Floats]:
    """Return the moments at which runs reached the target, and the share that had by then.

    Each problem weighs the same. The last moment is the end of the longest run.
    """
    steps, end = [], 0.0
    for problem in problems:
        trials = _finished(configuration, problem)
        rounding = problem.entry.tolerance if problem.entry else 1e-9 * study.reference(problem)
        cost = study.reference(problem) * (1 + target / 100) + rounding
        steps += [(_seconds_to(trial, cost), 1 / len(trials) / len(problems)) for trial in trials]
        end = max(end, *(trial.summary.seconds for trial in trials))
    seconds, weights = np.array([*sorted(s for s in steps if s[0] < math.inf), (end, 0.0)]).T
    return seconds, np.cumsum(weights).round(12)


def _finished(configuration: Configuration, problem: StudiedInstance) -> list[Trial]:
    return [trial for trial in configuration.tally(problem).trials if trial.summary.finished]


def _seconds_to(trial: Trial, cost: float) -> float:
    if trial.progress is None:
        return math.inf
    seconds, costs = trial.progress
    return float(seconds[costs <= cost].min(initial=math.inf))
