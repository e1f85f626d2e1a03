"""Gaps to the lower bounds that `lrp-aaa bound` has stored."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lrp_aaa.analysis.report.study import Study, gap
from lrp_aaa.problem.errors import InputError
from lrp_aaa.render.numbers import cost_text, fixed, floor_text
from lrp_aaa.render.table import TextTable, table_of
from lrp_aaa.store.folder import BOUND_FILE

_NOTE = "A gap is in percent of the bound. The gap to the optimum is no larger."


def read_bounds(folders: Iterable[Path]) -> dict[str, tuple[float, Path]]:
    """Return the highest bound for each problem's fingerprint, with its folder."""
    bounds: dict[str, tuple[float, Path]] = {}
    for folder in folders:
        try:
            fields = json.loads((folder / BOUND_FILE).read_bytes())
            key, found = str(fields["fingerprint"]), (float(fields["lower_bound"] or 0), folder)
        except (ValueError, KeyError, TypeError):
            raise InputError(
                f"{folder / BOUND_FILE} is damaged; bound the instance again"
            ) from None
        bounds[key] = max(found, bounds.get(key, found))
    return bounds


def bound_gaps(study: Study) -> list[dict[str, Any]]:
    """Return a record for each configuration's results on each problem that has a bound."""
    return [
        {
            "instance": name,
            "configuration": one.label,
            "lower_bound": bound,
            "best": tally.best,
            "best_gap_percent": gap(tally.best, bound),
            "mean_gap_percent": gap(tally.mean(), bound),
        }
        for problem, name in study.names.items()
        for one in study.configurations
        if (bound := study.bounds.get(problem)) and (tally := one.tally(problem)).done
    ]


def bounds_table(study: Study) -> TextTable:
    """Lay those out."""
    records = (
        {
            "Instance": one["instance"],
            "Configuration": one["configuration"],
            "Lower bound": floor_text(one["lower_bound"]),
            "Best": cost_text(one["best"]),
            "Best gap": fixed(one["best_gap_percent"]),
            "Mean gap": fixed(one["mean_gap_percent"]),
        }
        for one in bound_gaps(study)
    )
    text = "Instance", "Configuration"
    return table_of("Gaps to lower bounds", records, text=text, notes=[_NOTE], keys=2)
