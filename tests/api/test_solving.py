import multiprocessing
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import lrp_aaa
from lrp_aaa import InputError, Route, Solution
from lrp_aaa.runner.run import stopwatch
from lrp_aaa.runner.run.checkpointer import Checkpointer
from lrp_aaa.runner.run.search import Search
from tests.running import ALGORITHMS, posix_only


def test_every_export_is_there_and_documented():
    assert all(getattr(lrp_aaa, name).__doc__ for name in lrp_aaa.__all__)
    assert not hasattr(lrp_aaa, "Runner")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_stored_run_gives_its_colonies_and_their_routes(village, tmp_path, algorithm):
    result = lrp_aaa.solve(village, algorithm=algorithm, iterations=12, out=tmp_path)
    assert lrp_aaa.check(village, result.solution).cost == result.cost
    with lrp_aaa.open_run(tmp_path) as run:
        assert (run.status, run.last_iteration) == ("done", 12)
        assert run.history.evaluations[-1] == result.evaluations
        assert run.history.best_cost[-1] == pytest.approx(result.cost)
        population = run.population(5)
    for colony, cost in enumerate(population.costs):
        verdict = lrp_aaa.check(village, Solution(population.routes(colony)))
        assert verdict.cost == pytest.approx(cost)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_time_to_best_ignores_the_same_plan_summed_in_another_order(tmp_path, algorithm):
    tight = lrp_aaa.read("tight")
    result = lrp_aaa.solve(tight, algorithm=algorithm, iterations=30, seed=1, out=tmp_path)
    with lrp_aaa.open_run(tmp_path) as run:
        first_best = (run.history.best_cost < result.cost + 1e-9).argmax()
        assert run.history.seconds[first_best] == result.seconds_to_best


def test_without_out_nothing_is_stored_or_printed(village, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    with ThreadPoolExecutor() as threads:  # where no signal handler can be set
        result = threads.submit(lrp_aaa.solve, village, algorithm="paper", iterations=3).result()
    assert result.folder is None and not list(tmp_path.iterdir())
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(
        "import lrp_aaa\n"
        "quick = {'algorithm': 'paper', 'iterations': 3}\n"
        "print(lrp_aaa.solve(lrp_aaa.read('village'), **quick).iterations)\n"
        "print(len(lrp_aaa.bench('village', **quick, seeds=2).rows()))"
    )
    printed = subprocess.check_output([sys.executable, "script.py"], text=True, cwd=tmp_path)
    assert printed == "3\n2\n"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_an_initial_plan_is_never_made_worse(village, algorithm):
    good = lrp_aaa.solve(village, algorithm="paper")
    again = lrp_aaa.solve(village, algorithm=algorithm, iterations=0, initial=good.solution)
    assert again.cost <= good.cost


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_an_initial_plan_may_break_capacities(village, algorithm):
    overloaded = Solution([Route("1", village.customer_ids), Route("2", [])])
    result = lrp_aaa.solve(village, algorithm=algorithm, iterations=20, initial=overloaded)
    assert lrp_aaa.check(village, result.solution).feasible


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"initial": Solution([Route("1", range(1, 15))])}, "customer 15 is not visited"),
        ({"initial": Solution([Route("1", [*range(1, 16), 3])])}, "customer 3 is visited 2 times"),
        ({"initial": Solution([Route("1", range(16))])}, "customer 0 is not in the instance"),
        (
            {"initial": Solution([Route("X", range(1, 16))])},
            "depot X, which is not in the instance",
        ),
        ({"workers": 0}, "workers"),
        ({"callback": True}, "callback"),
        ({"seed": 1.5}, "seed"),
        ({"algorithm": "other"}, "unknown algorithm"),
        ({"params": {"other": 1}}, "unknown parameter"),
    ],
)
def test_bad_arguments_are_refused(village, tmp_path, arguments, cause):
    with pytest.raises(InputError, match=cause):
        lrp_aaa.solve(village, out=tmp_path / "run", **arguments)
    assert not list(tmp_path.iterdir())


def test_no_feasible_plan_is_an_error_that_names_the_limit(tmp_path):
    instance = lrp_aaa.Instance(
        demands=[2, 2, 2], vehicle_capacity=9, distances=[[1] * 5] * 5, depot_capacities=3
    )
    for out in (None, tmp_path, tmp_path):  # the last only reads what is stored
        with pytest.raises(lrp_aaa.RunError, match="above its capacity of 3"):
            lrp_aaa.solve(instance, algorithm="paper", iterations=5, out=out)


@posix_only
def test_ctrl_c_saves_exactly_the_finished_iterations(village, tmp_path, monkeypatch):
    iterate, handler = Search.iterate, signal.getsignal(signal.SIGINT)

    def interrupted(search):
        if search.iteration == 6:
            signal.raise_signal(signal.SIGINT)
        iterate(search)

    monkeypatch.setattr(Search, "iterate", interrupted)
    with pytest.raises(KeyboardInterrupt):
        lrp_aaa.solve(village, algorithm="paper", out=tmp_path)
    assert lrp_aaa.open_run(tmp_path).last_iteration == 7
    assert signal.getsignal(signal.SIGINT) is handler


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_history_is_the_same_stored_or_not_and_is_what_a_callback_saw(
    village, tmp_path, algorithm
):
    seen, request = [], {"algorithm": algorithm, "iterations": 6}
    unstored = lrp_aaa.solve(village, **request, callback=seen.append)
    assert [status.iteration for status in seen] == list(range(7))
    for result in (unstored, *(lrp_aaa.solve(village, **request, out=tmp_path) for _ in range(2))):
        assert result.history.best_cost.tolist() == [status.best_cost for status in seen]
        assert result.history.evaluations.tolist() == [status.evaluations for status in seen]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_callback_stops_a_run_which_can_then_carry_on(village, tmp_path, algorithm):
    request = {"algorithm": algorithm, "iterations": 9}
    early = lrp_aaa.solve(village, **request, out=tmp_path, callback=lambda s: s.iteration >= 3)
    assert (early.iterations, len(early.history.seconds)) == (3, 4)
    assert lrp_aaa.open_run(tmp_path).status == "stopped"
    resumed, whole = (lrp_aaa.solve(village, **request, out=out) for out in (tmp_path, None))
    assert resumed.history.best_cost.tolist() == whole.history.best_cost.tolist()


def test_a_callbacks_error_comes_through_once_the_run_is_saved(village, tmp_path):
    with pytest.raises(ZeroDivisionError):
        lrp_aaa.solve(
            village, algorithm="paper", out=tmp_path, callback=lambda s: 0 / (s.iteration - 2)
        )
    assert lrp_aaa.open_run(tmp_path).last_iteration == 2


def test_progress_goes_to_standard_error(village, capsys):
    lrp_aaa.solve(village, algorithm="paper", iterations=3, progress=True)
    out, err = capsys.readouterr()
    assert out == "" and "100%" in err and "iteration 3" in err
    lrp_aaa.solve(village, algorithm="paper", progress=True, callback=lambda s: s.iteration == 2)
    assert capsys.readouterr().err.endswith("iteration 2\n")


def solved_in_a_worker(instance, folder):
    result = lrp_aaa.solve(instance, algorithm="paper", iterations=3, workers=2, out=folder)
    return result, lrp_aaa.open_run(folder).population(3)


@pytest.mark.slow
def test_a_users_own_pool_can_solve_and_send_everything_back(village, tmp_path):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        result, population = pool.apply(solved_in_a_worker, (village, tmp_path))
    assert result.cost == lrp_aaa.solve(village, algorithm="paper", iterations=3).cost
    assert population.routes(0) == lrp_aaa.open_run(tmp_path).population(3).routes(0)


def test_a_page_that_cannot_be_written_does_not_hide_the_result(village, tmp_path):
    first = lrp_aaa.solve(village, algorithm="paper", iterations=1, out=tmp_path)
    (tmp_path / "solution.html").unlink()
    (tmp_path / "solution.html").mkdir()
    with pytest.warns(RuntimeWarning, match="cannot write"):
        again = lrp_aaa.solve(village, algorithm="paper", iterations=1, out=tmp_path)
    assert again.cost == first.cost


def test_the_callback_and_the_making_of_the_files_are_off_the_clock(village, tmp_path, monkeypatch):
    now, begin = [0.0], Checkpointer.begin

    def take_a_second(*_):
        now[0] += 1

    clock = SimpleNamespace(perf_counter=lambda: now[0], process_time=lambda: now[0])
    monkeypatch.setattr(stopwatch, "time", clock)
    monkeypatch.setattr(Checkpointer, "begin", lambda *a: (take_a_second(), begin(*a)))
    result = lrp_aaa.solve(village, iterations=3, out=tmp_path, callback=take_a_second)
    assert (now, result.seconds) == ([5], 0)


def test_a_run_that_goes_on_leaves_no_page_of_its_earlier_plan(village, tmp_path):
    def fail(status):
        raise ZeroDivisionError

    lrp_aaa.solve(village, iterations=5, out=tmp_path, callback=lambda status: status.iteration)
    assert (tmp_path / "solution.html").exists()
    with pytest.raises(ZeroDivisionError):
        lrp_aaa.solve(village, iterations=5, out=tmp_path, callback=fail)
    assert (tmp_path / "solution.json").exists() and not (tmp_path / "solution.html").exists()
