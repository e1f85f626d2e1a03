"""A run and its population as tables."""

from collections import Counter
from dataclasses import replace

import numpy as np

from lrp_aaa.analysis.population.plans import Decoder
from lrp_aaa.analysis.population.snapshot import Snapshot, StoredColony
from lrp_aaa.analysis.population.summary import RACING_NOTE, depots_text, describe_run
from lrp_aaa.analysis.population.trace import measure, sample, trace
from lrp_aaa.catalogue.entries import gap_percent
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.words import counted
from lrp_aaa.render.numbers import cost_text, fixed, gap_text, share_text, significant
from lrp_aaa.render.table import TextRow, TextTable, table_of, text_columns
from lrp_aaa.store.reader import StoredRun

_CONVERGENCE_ROWS = 9
_SHORT_DEPOTS = 12  # the room that a colony's row has left on a screen of 80 columns


def summary_table(run: StoredRun) -> TextTable:
    """Return a run's settings and result, with no headings."""
    return TextTable(
        "", text_columns("", ""), [TextRow([*fact]) for fact in describe_run(run).items()]
    )


def convergence_table(run: StoredRun, decoder: Decoder) -> TextTable:
    """Return a few iterations, from the first to the last."""
    history, best_known = run.history, run.settings.best_known
    measures = trace(run, sample(run, _CONVERGENCE_ROWS), decoder)
    records = []
    for one in measures:
        best = float(history.best_cost[one.iteration])
        records.append(
            {
                "Iteration": one.iteration,
                "Seconds": fixed(history.seconds[one.iteration], 3),
                "Best so far": cost_text(best),
                "Gap": gap_text(gap_percent(best, best_known)) if best_known else None,
                "Median": cost_text(one.median_awake_cost),
                "Feasible": one.feasible,
                "Awake": one.awake,
                "Diversity": share_text(one.diversity),
            }
        )
    note = (
        f"Feasible and awake count colonies, of which there are {measures[0].colonies}. The median "
        "cost is that of the awake ones. Diversity is the share of arcs that two colonies do not "
        "have in common, over all pairs, dormant ones included."
    )
    notes = [note, RACING_NOTE] if run.instance.days else [note]
    return table_of("Convergence", records, optional=["Gap"], notes=notes)


def colonies_tables(
    run: StoredRun, snapshot: Snapshot, colonies: list[StoredColony]
) -> list[TextTable]:
    """Return a row for each of `colonies`, the best first.

    Where the names of the open depots are long, each set of them is numbered and listed once.
    """
    ranked = sorted(colonies, key=lambda colony: colony.rank)
    depots = [depots_text(run.instance, colony.plan.open_depots) for colony in ranked]
    if max(map(len, depots)) <= _SHORT_DEPOTS:
        return [_colonies_table(run, snapshot, ranked, depots)]
    if len(ranked) == 1:
        count = counted(len(ranked[0].plan.open_depots), "depot")
        return [_colonies_table(run, snapshot, ranked, [count])]
    users = Counter(depots)
    sets = {names: f"set {number}" for number, names in enumerate(users, start=1)}
    records = [{"Set": sets[names], "Colonies": users[names], "Depots": names} for names in users]
    return [
        _colonies_table(run, snapshot, ranked, [sets[names] for names in depots]),
        table_of("Sets of open depots", records, text=["Set", "Depots"]),
    ]


def _colonies_table(
    run: StoredRun, snapshot: Snapshot, ranked: list[StoredColony], depots: list[str]
) -> TextTable:
    distances, best = snapshot.distances(), snapshot.best
    records = [
        {
            "Colony": colony.number,
            "Cost": cost_text(colony.cost),
            "Feasible": "yes" if colony.feasible else "no",
            **({"Days": colony.plan.days} if run.instance.days else {}),
            "Size": f"{significant(colony.size):g}",
            "Energy": f"{significant(colony.energy):g}",
            "Starvation": colony.starvation,
            "Distance": "best" if colony is best else share_text(distances[colony.number]),
            "Open depots": names,
        }
        for colony, names in zip(ranked, depots, strict=True)
    ]
    notes = ["Distance is the share of arcs that a colony and the best do not have in common."]
    if run.instance.days:
        notes.append(RACING_NOTE)
    if len(ranked) > 1:
        notes.append(_diversity_note(snapshot, run.instance))
    title = f"Iteration {snapshot.iteration} of {run.last_iteration}"
    table = table_of(title, records, text=["Open depots"], notes=notes)
    rows = [
        TextRow(row.cells, colony is best) for row, colony in zip(table.rows, ranked, strict=True)
    ]
    return replace(table, rows=rows)


def _diversity_note(snapshot: Snapshot, instance: Instance) -> str:
    one = measure(snapshot, instance.n_depots)
    note = (
        f"The {one.colonies} colonies hold {counted(one.different, 'different plan')}, "
        f"and their diversity is {share_text(one.diversity)}."
    )
    if one.awake == one.colonies:
        return note
    if one.awake == 1:
        return f"{note} One is awake."
    if np.isnan(one.awake_diversity):
        return f"{note} The {one.awake} that are awake are copies of one plan."
    return f"{note} That of the {one.awake} that are awake is {share_text(one.awake_diversity)}."
