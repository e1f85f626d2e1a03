import re
from dataclasses import replace

import numpy as np
import pytest

from lrp_aaa.analysis.report import appendix, comparison
from lrp_aaa.analysis.report.comparison_figures import mean_progress
from lrp_aaa.analysis.report.csv_table import csv_table
from lrp_aaa.analysis.report.published import published_rows
from lrp_aaa.analysis.report.report import StudyReport
from lrp_aaa.analysis.report.results import results_tables
from lrp_aaa.analysis.report.study import Study
from lrp_aaa.analysis.report.targets import share_reached, timed_problems
from lrp_aaa.render.numbers import NOTHING
from lrp_aaa.store.summary import RunSummary
from tests.analysis.samples import cells_by_heading, compile_latex, problem, study_of

BY = "\N{MULTIPLICATION SIGN}"


def test_the_papers_two_tables_have_its_own_means():
    names = reversed(published_rows())
    barreto, prins = map(cells_by_heading, results_tables(study_of(ours={n: [1e6] for n in names})))
    assert next(iter(barreto)) == f"Gaspelle (21{BY}5)"
    assert [name for name in prins if name.startswith("Mean")] == [
        f"Mean, {size}" for size in (f"20{BY}5", f"50{BY}5", f"100{BY}5", f"100{BY}10")
    ]
    methods = ("SALRP", "GRASP+ILP", "MACO", "AAA")
    for table, gaps, seconds in (
        (barreto, ["0.00", "0.00", "0.00", "11.06"], "611.47"),
        (
            prins,
            ["0.00", "0.08", "0.22", "18.16"],
            "2666.39",
        ),  # printed as 2666.49, against its rows
    ):
        row = table["On the paper's values"]
        assert [row[f"{method} (published): Gap %"] for method in methods] == gaps
        assert row["AAA (published): CPU s"] == seconds
    assert barreto[f"Gaspelle5 (32{BY}5)"]["SALRP (published): Gap %"] == "0.00"


def test_our_figures_are_means_over_seeds():
    (table,) = results_tables(study_of(ours={"coord20-5-1": [54793, 56793]}))
    row = cells_by_heading(table)[f"20-5-1 (20{BY}5)"]
    ours = [cell for name, cell in row.items() if name.startswith("ours")]
    assert ours == ["54793", "55793", "1.83", "3.00", "150", "2/2"]


def test_other_instances_get_the_table_without_published_columns():
    tables = results_tables(study_of(ours={"mine": [10, 12], "coord200-10-1": [500000]}))
    assert [table.columns[1].name for table in tables] == ["Best known", "Best found"]
    assert not any(column.published for table in tables for column in table.columns)
    assert cells_by_heading(tables[1])[f"mine (10{BY}2)"]["ours: Gap %"] == "10.00"


def test_missing_runs_are_marked_listed_and_never_averaged_away():
    failed = RunSummary("failed", cost=1.0, error="the worker died")
    study = study_of(ours={"a": [10, failed, "waiting", "waiting"], "b": ["infeasible"]})
    rows = cells_by_heading(results_tables(study)[0])
    assert [rows[f"a (10{BY}2)"][f"ours: {c}"] for c in ("Best", "Gap %", "Runs")] == [
        "10",
        "0.00†",
        "1/4†",
    ]
    assert rows["Overall mean"]["ours: Gap %"] == NOTHING
    assert [row.cells[1:] for row in appendix.missing_table(study).rows] == [
        ["a", "2", "failed: the worker died"],
        ["a", "3-4", "waiting"],
        ["b", "1", "no feasible plan was found"],
    ]


@pytest.mark.parametrize(
    ("name", "cost", "record"),
    [
        ("coord20-5-1", 54792, True),
        ("coord20-5-1", 54793, False),
        ("coordGaspelle", 424.899, False),  # the best known is rounded
        ("coordChrist75", 846, False),  # a lower figure is in circulation
    ],
)
def test_only_a_real_record_is_flagged(name, cost, record):
    study = study_of(ours={name: [cost]})
    assert ("★" in "".join(results_tables(study)[0].rows[0].cells)) == record
    assert len(appendix.records_table(study).rows) == record
    assert dict(zip(*csv_table(study), strict=True))["new_best_known"] == ("no", "yes")[record]


def test_pairs_are_tested_over_instances_and_corrected_together():
    steps = {f"i{n}": n for n in range(1, 8)}
    study = study_of(
        a={name: [100] for name in steps} | {"unfair": [100, "infeasible"]},
        b={name: [100 + n] for name, n in steps.items()} | {"unfair": [200, 200]},
        c={name: [100 + n + (-1) ** n * n / 10] for name, n in steps.items()},
    )
    # Two sweeps of seven: p = 2 / 128, times 3. In b against c the ranks 2, 4, 6 make W = 12,
    # and 52 of the 128 ways to sign 1 to 7 have a sum that low.
    records = comparison.comparisons(study)
    assert [row.cells[:9] for row in comparison.tests_table(study, records).rows] == [
        ["a", "b", "7/8", "7", "0", "0", "0", "0.0156", "0.0469"],
        ["a", "c", "7/8", "7", "0", "0", "0", "0.0156", "0.0469"],
        ["b", "c", "7/8", "3", "0", "4", "12", "0.812", "0.812"],
    ]
    # The differences -1 to -7 have a standard error of 0.8165, and t is 2.447.
    first, _, last = comparison.differences_table(study, records).rows
    assert first.cells == ["a", "b", "-4.000", "-5.998 to -2.002", "0.0469", "A"]
    assert last.cells[-1] == "undecided"
    assert "7 instances of 8" in comparison.scope_note(study)


def test_configurations_with_no_instance_in_common_are_not_tested():
    study = study_of(a={"x": [1]}, b={"y": [1]})
    (row,) = comparison.tests_table(study, comparison.comparisons(study)).rows
    assert row.cells[2:] == ["0/2", *[NOTHING] * 8]


def test_a_configuration_with_no_finished_run_leaves_the_others_their_figures():
    study = study_of(a={"x": [10]}, b={"x": [11]}, c={"x": ["stopped"]})
    assert [one["mean_gap_percent"] for one in comparison.overview(study)] == [0, 10, None]
    assert len(comparison.comparisons(study)) == 1


def test_the_share_that_reaches_a_target_counts_runs_with_no_plan_and_weighs_instances_alike():
    study = study_of(ours={"a": [100, 110, "infeasible", "waiting"], "b": [200]})
    falls = [([1, 2], [150, 100]), ([0.5, 4], [130, 110]), None, None, ([0.1, 1.5], [300, 200])]
    (ours,) = study.configurations
    ours.trials = [
        replace(trial, progress=fall and tuple(np.array(fall, float)))
        for trial, fall in zip(ours.trials, falls, strict=True)
    ]
    problems = timed_problems(study)
    seconds, shares = share_reached(study, ours, problems, 1)
    assert seconds.tolist() == [1.5, 2, 4] and shares == pytest.approx([1 / 2, 2 / 3, 2 / 3])
    assert share_reached(study, ours, problems, 10)[1][-1] == pytest.approx(5 / 6)


def test_a_cost_that_rounds_to_the_best_known_reaches_it():
    study = study_of(ours={"coordGaspelle2": [585.114]})
    (ours,) = study.configurations
    ours.trials = [replace(ours.trials[0], progress=(np.array([1.0]), np.array([585.114])))]
    assert share_reached(study, ours, timed_problems(study), 0)[1][-1] == 1


def papers_study(configurations):
    costs = {name: [1.01 * row.best_known] * 2 for name, row in published_rows().items()}
    labels = (f"hybrid-colonies={8 << n} (60 s)" for n in range(configurations))
    return study_of(**dict.fromkeys(labels, costs))


def test_a_table_that_is_split_loses_no_column():
    tables = [t for t in results_tables(papers_study(4)) if "Prins" in t.title]
    assert max(len(table.columns) for table in tables) == 13
    assert len({column.name for table in tables for column in table.columns}) == 13 + 4 * 6


@pytest.mark.slow
@pytest.mark.parametrize("configurations", [1, 3])
def test_the_papers_tables_are_legible_on_a4_and_on_the_page(configurations, tmp_path, visit):
    for name, text in StudyReport(papers_study(configurations)).documents().items():
        (tmp_path / name).write_text(text, "utf-8")
    tex = tmp_path / "table.tex"
    measure = r"\newcommand{\lrpfit}[1]{\sbox0{#1}\typeout{FIT \the\wd0 \the\linewidth}\box0}"
    tex.write_text(measure + tex.read_text("utf-8"), "utf-8")
    log = compile_latex(tex)
    widths = re.findall(r"FIT ([\d.]+)pt ?([\d.]+)pt", log)
    assert len(widths) > 3 and "too large" not in log
    assert min(9 * float(line) / float(table) for table, line in widths) >= 8  # points of type
    with visit(tmp_path / "report.html") as page:
        tables = "[...document.querySelectorAll('.scroll')]"
        script = f"return {tables}.map(e => e.scrollWidth - e.clientWidth)"
        assert set(page.execute_script(script)) == {0}


def test_gap_against_time_weighs_instances_alike_and_keeps_ended_runs():
    study = study_of(ours={"a": [100, 110], "b": [200]})
    runs = {
        problem("a"): [([1, 2], [150, 100]), ([0.5, 4], [130, 110])],
        problem("b"): [([0.1, 8], [300, 200])],
    }
    seconds, gaps, whole = mean_progress(
        study, {p: [np.array(r) for r in rs] for p, rs in runs.items()}
    )
    assert seconds[[0, whole, -1]].tolist() == [0.5, 1, 8]
    assert gaps[[0, whole, -1]] == pytest.approx([(30 + 50) / 2, (40 + 50) / 2, (5 + 0) / 2])


def test_an_instance_on_which_no_run_found_a_plan_counts_against_the_targets():
    study = study_of(ours={"a": [100], "b": ["infeasible"]})
    (ours,) = study.configurations
    ours.trials[0] = replace(ours.trials[0], progress=(np.array([1.0]), np.array([100.0])))
    assert {one["share"] for one in comparison.overview(study)[0]["targets"]} == {0.5}


def test_pairs_show_their_instances_when_those_are_not_the_overviews():
    study = study_of(a={"x": [1], "y": [1]}, b={"x": [2], "y": [2]}, c={"x": [3]})
    table = comparison.differences_table(study, comparison.comparisons(study))
    assert table.columns[2].name == "Instances"
    assert [row.cells[2] for row in table.rows] == ["2", "1", "1"]


@pytest.mark.parametrize(("configurations", "needed"), [(2, 6), (3, 7), (6, 10)])
def test_the_note_gives_the_fewest_instances_that_can_decide(configurations, needed):
    for count in needed - 1, needed:
        study = study_of(
            **{
                f"c{k}": {f"i{n}": [100 + k * (n + 1)] for n in range(count)}
                for k in range(configurations)
            }
        )
        records = comparison.comparisons(study)
        assert any(one["better"] for one in records) == (count == needed)
        assert f"at least {needed} " in comparison.differences_table(study, records).notes[0]


def test_a_best_known_cost_from_elsewhere_is_not_called_the_catalogues():
    study = study_of(ours={"own": [101]})
    (ours,) = study.configurations
    ours.trials = [replace(t, problem=replace(t.problem, best_known=100.0)) for t in ours.trials]
    (table,) = results_tables(Study([ours]))
    assert table.title == "Other instances with a best-known value"
