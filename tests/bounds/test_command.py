import json
import math
import signal

import pytest

import lrp_aaa
from lrp_aaa import Instance, Route, Solution
from lrp_aaa.bounds.node import Shared
from lrp_aaa.bounds.result import Bound, bound_sentences
from lrp_aaa.formats.solutions.files import solution_json

# On a line: a depot at each end, and three customers near the first.
LINE = {
    "depot_positions": [(0, 0), (20, 0)],
    "customer_positions": [(1, 0), (2, 0), (3, 0)],
    "demands": [1, 1, 1],
    "vehicle_capacity": 2,
    "opening_costs": 5,
}
FAR = Solution([Route("2", [customer]) for customer in "123"])


def test_a_poor_plan_is_bettered_proved_and_written_out(tmp_path):
    instance = Instance(**LINE)
    found = lrp_aaa.bound(instance, initial=FAR, out=tmp_path)
    assert (found.lower_bound, found.cost, found.proved, found.gap_percent) == (13, 13, True, 0)
    assert found.depots == {"1": "needed", "2": "excluded"}
    assert json.loads((tmp_path / "solution.json").read_bytes())["cost"] == 13
    assert json.loads((tmp_path / "bound.json").read_bytes())["depots_proved"]
    with pytest.raises(lrp_aaa.InputError, match="in the way"):
        lrp_aaa.bound(instance, initial=FAR, out=tmp_path)
    lrp_aaa.bound(instance, initial=found.solution, out=tmp_path / "again")
    assert [path.name for path in (tmp_path / "again").iterdir()] == ["bound.json"]


def test_depots_that_tie_stay_undecided():
    instance = Instance(**LINE | {"depot_positions": [(0, 0), (4, 0), (20, 0)]})
    found = lrp_aaa.bound(instance, initial=FAR)
    assert found.proved
    assert list(found.depots.values()) == ["undecided", "undecided", "excluded"]


@pytest.mark.parametrize("wrong", [{"time_limit": 0}, {"workers": 0}, {"initial": Solution([])}])
def test_a_wrong_argument_is_refused(wrong):
    with pytest.raises(lrp_aaa.InputError):
        lrp_aaa.bound(Instance(**LINE), **{"initial": FAR} | wrong)


def test_ctrl_c_gives_the_bound_so_far(monkeypatch):
    def interrupted(shared):
        signal.raise_signal(signal.SIGINT)
        while not shared.halt[0]:
            pass
        raise TimeoutError

    monkeypatch.setattr(Shared, "check", interrupted)
    found = lrp_aaa.bound(Instance(**LINE), initial=FAR)
    assert 5 < found.lower_bound <= 13
    assert (found.solution, found.proved) == (FAR, False)


def test_the_words_never_round_in_their_own_favour():
    depots = {"A": "needed", "B": "undecided", "C": "excluded"}
    assert bound_sentences(Bound(99.999, 100.0, depots)) == [
        "No plan costs less than 99.99, so none saves more than 0.01% on the best one found, "
        "at 100.",
        "Needed, since every cheapest plan opens them: A.",
        "Excluded, since no cheapest plan opens them: C.",
        "Undecided depots: B.",
    ]
    assert "no plan keeps" in bound_sentences(Bound(math.inf, None, depots))[0]


@pytest.mark.slow
def test_the_command_searches_proves_and_says_so(call, tmp_path):
    flags = "--workers", 1, "--time-limit", 600
    fields = json.loads(
        call("bound", "village", *flags, "--json", "--out", tmp_path, check=True).stdout
    )
    assert fields["proved"]
    assert (fields["lower_bound"], fields["gap_percent"]) == (fields["cost"], 0)
    instance = lrp_aaa.read("village")
    plan = json.loads((tmp_path / "solution.json").read_bytes())
    needed = [one["depot"] for one in fields["depots"] if one["verdict"] == "needed"]
    assert needed == plan["open_depots"]

    overloaded = Solution([Route(needed[0], instance.customer_ids)])
    (tmp_path / "today.json").write_bytes(solution_json(instance, overloaded, {}))
    ended = call("bound", "village", *flags, "--initial", tmp_path / "today.json", check=True)
    assert "the initial plan is not feasible" in ended.stderr
    assert "The plan is proved the cheapest" in ended.stdout


@pytest.mark.slow
def test_explore_says_what_is_proved_and_keeps_it(tmp_path):
    instance = Instance(**LINE)
    options = {"algorithm": "paper", "iterations": 2, "scenarios": {}, "out": tmp_path}
    assert lrp_aaa.explore(instance, **options).bound is None
    assert "What is proved" not in (tmp_path / "explore.html").read_text("utf-8")
    for prove in 60, None:
        assert lrp_aaa.explore(instance, **options, prove=prove).bound.proved
        assert "The choice of depots is proved" in (tmp_path / "explore.html").read_text("utf-8")
        assert json.loads((tmp_path / "answers.json").read_bytes())["bound"]["lower_bound"] == 13


@pytest.mark.slow
def test_a_report_measures_gaps_to_the_bounds_of_the_same_problem(call, tmp_path):
    instance, run = Instance(**LINE), tmp_path / "run"
    cost = lrp_aaa.solve(instance, algorithm="paper", iterations=0, out=run).cost
    lrp_aaa.bound(instance, initial=FAR, out=tmp_path / "same")
    lrp_aaa.bound(instance.replace(opening_costs=6), initial=FAR, out=tmp_path / "other")
    ended = call("report", run, tmp_path / "same", tmp_path / "other", "--json", check=True)
    [row] = json.loads(ended.stdout)["bounds"]
    assert (row["lower_bound"], row["best_gap_percent"]) == (
        13,
        pytest.approx(100 * (cost / 13 - 1)),
    )
    assert "for a problem that no run has" in ended.stderr
    assert "Gaps to lower bounds" in (run / "table.md").read_text("utf-8")
    assert call("report", tmp_path / "same").returncode == 2
