"""Configurations beside each other: their mean gaps, and whether and by how much they differ.

Each comparison is first a plain record, as `report --json` gives it, and then a table's row.
"""

import math
from collections.abc import Mapping
from itertools import combinations
from typing import Any

from lrp_aaa.analysis.report.significance import (
    LEVEL,
    fewest_to_decide,
    holm,
    mean_difference,
    median_difference,
    signed_rank_test,
)
from lrp_aaa.analysis.report.study import Configuration, Study, mean
from lrp_aaa.analysis.report.targets import TARGETS, share_reached, timed_problems
from lrp_aaa.analysis.report.trials import StudiedInstance
from lrp_aaa.problem.words import counted
from lrp_aaa.render.numbers import NOTHING, fixed
from lrp_aaa.render.table import TextTable, table_of

Record = dict[str, Any]

_MEANS = (
    "A - B is the difference of their mean gaps, in percentage points: below zero, A is cheaper. "
    "Its interval is Student's, over the instances that both have results on. p is from "
    f"Wilcoxon's signed-rank test, with Holm's correction. Better needs a p below {LEVEL}, which "
    "takes at least {} instances on which they differ."
)
_PAIRING = (
    "Two-sided, on each instance's mean gap. Equal pairs are dropped, and tied differences share "
    "their mean rank. W is the smaller sum of ranks. An instance is left out of a pair if either "
    "has no result on it, or a run that failed or found no feasible plan. The median is Hodges "
    "and Lehmann's, over equal pairs too. With fewer than six instances, its interval has the "
    "lower confidence in brackets. No interval is corrected for the number of pairs."
)
_ESTIMATES = {"mean": mean_difference, "median": median_difference}
_UNTESTED = dict.fromkeys(
    (
        *("a_lower", "equal", "b_lower", "w", "p", "holm_p", "better"),
        *("mean_difference", "mean_low", "mean_high", "mean_confidence"),
        *("median_difference", "median_low", "median_high", "median_confidence"),
    )
)


def mean_gaps(
    study: Study, configuration: Configuration, problems: list[StudiedInstance]
) -> list[float]:
    """Return the gap of the mean cost on each problem."""
    return [study.gap(problem, configuration.tally(problem).mean()) for problem in problems]


def scope_note(study: Study) -> str:
    """Say which instances all configurations are compared on."""
    shared = study.comparable(study.begun)
    note = f"Over {counted(len(shared), 'instance')}"
    if len(shared) < len(study.names):
        note += f" of {len(study.names)}: the rest lack a result or have a failed run"
    if any(not problem.best_known for problem in shared):
        note += ". With no best-known value, gaps are to the best cost in this report"
    return f"{note}."


def overview(study: Study) -> list[Record]:
    """Return a record for each configuration, over the instances that all have results on."""
    return [_summary(study, one) for one in study.configurations]


def comparisons(study: Study) -> list[Record]:
    """Test every pair of configurations that have finished runs."""
    records = [_compared(study, *pair) for pair in combinations(study.begun, 2)]
    tested = [record for record in records if record["instances"]]
    for record, adjusted in zip(tested, holm([one["p"] for one in tested]), strict=True):
        record |= {"holm_p": adjusted, "better": record["better"] if adjusted < LEVEL else None}
    return records


def overview_table(study: Study) -> TextTable:
    """Lay the overview out."""
    records = (
        {
            "Configuration": one["configuration"],
            "Runs done": f"{one['runs_done']}/{one['runs_planned']}",
            "Mean gap %": fixed(one["mean_gap_percent"], 3),
            "Gap of best %": fixed(one["best_gap_percent"], 3),
            "Time s": fixed(one["seconds"]),
            "Time to best s": fixed(one["seconds_to_best"]),
            "Evals": fixed(one["evaluations"], 0),
        }
        for one in overview(study)
    )
    return table_of("Overview", records, text=["Configuration"], notes=[scope_note(study)])


def differences_table(study: Study, records: list[Record]) -> TextTable:
    """Give each pair's difference and its interval, beside the corrected p-value."""
    shared = len(study.comparable(study.begun))
    is_uneven = any(one["instances"] != shared for one in records)
    rows = (
        {
            "A": one["a"],
            "B": one["b"],
            **({"Instances": one["instances"]} if is_uneven else {}),
            "A - B": fixed(one["mean_difference"], 3),
            "95% interval": _interval_text(one, "mean"),
            "p": _p_text(one["holm_p"]),
            "Better": {one["a"]: "A", one["b"]: "B"}.get(one["better"], "undecided"),
        }
        for one in records
    )
    note = _MEANS.format(fewest_to_decide(sum(bool(one["instances"]) for one in records)))
    return table_of("Differences", rows, text=["A", "B", "Better"], notes=[note], keys=2)


def tests_table(study: Study, records: list[Record]) -> TextTable:
    """Give the working of each test."""
    rows = (
        {
            "A": one["a"],
            "B": one["b"],
            "Instances": f"{one['instances']}/{len(study.names)}",
            "A lower": one["a_lower"],
            "Equal": one["equal"],
            "B lower": one["b_lower"],
            "W": one["w"] if one["w"] is None else f"{one['w']:g}",
            "p": _p_text(one["p"]),
            "Holm's p": _p_text(one["holm_p"]),
            "Median A - B": fixed(one["median_difference"], 3),
            "95% interval": _interval_text(one, "median"),
        }
        for one in records
    )
    title = "Wilcoxon signed-rank tests with Holm's correction"
    return table_of(title, rows, text=["A", "B"], notes=[_PAIRING], keys=2)


def _summary(study: Study, one: Configuration) -> Record:
    shared = study.comparable(study.begun) if one in study.begun else []
    timed = timed_problems(study) if one in study.begun else []
    tallies = [one.tally(problem) for problem in shared]
    means = {
        "mean_gap_percent": mean(mean_gaps(study, one, shared)),
        "best_gap_percent": mean(study.gap(p, one.tally(p).best) for p in shared),
        **{
            figure: mean(tally.mean(figure) for tally in tallies)
            for figure in ("seconds", "seconds_to_best", "evaluations")
        },
    }
    shares = {target: share_reached(study, one, timed, target)[1][-1] for target in TARGETS}
    return {
        "configuration": one.label,
        "algorithm": one.settings.algorithm,
        "params": dict(one.settings.params),
        "budget": one.budget,
        "runs_planned": len(one.trials),
        "runs_done": sum(trial.cost is not None for trial in one.trials),
        "instances": len(shared),
        **{name: value if math.isfinite(value) else None for name, value in means.items()},
        "targets": [
            {"gap_percent": target, "share": float(share) if timed else None}
            for target, share in shares.items()
        ],
    }


def _compared(study: Study, a: Configuration, b: Configuration) -> Record:
    problems = study.comparable([a, b])
    record = {"a": a.label, "b": b.label, "instances": len(problems)} | _UNTESTED
    if not problems:
        return record
    gaps = mean_gaps(study, a, problems), mean_gaps(study, b, problems)
    test = signed_rank_test(*gaps)
    record |= {"a_lower": test.lower, "equal": test.equal, "b_lower": test.higher}
    record |= {"w": min(test.lower_ranks, test.higher_ranks), "p": test.p_value}
    for kind, estimator in _ESTIMATES.items():
        size = estimator(*gaps)
        record |= {f"{kind}_difference": size.estimate, f"{kind}_confidence": size.confidence}
        record |= {f"{kind}_low": size.low, f"{kind}_high": size.high}
    return record | {"better": (a if test.lower_ranks > test.higher_ranks else b).label}


def _interval_text(record: Mapping[str, Any], kind: str) -> str:
    low, high, confidence = (record[f"{kind}_{name}"] for name in ("low", "high", "confidence"))
    if confidence is None:
        return NOTHING
    shortfall = f" ({confidence:.0%})" if confidence < 1 - LEVEL else ""
    return f"{fixed(low, 3)} to {fixed(high, 3)}{shortfall}"


def _p_text(p_value: float | None) -> str:
    return NOTHING if p_value is None else f"{p_value:.3g}"
