import json
import shutil

import pytest

import lrp_aaa
from scripts.benchmarks.soak import stored
from tests.running import PAPER, files_of

SOLVE = ("solve", "village", *PAPER, "--iterations", 30)


@pytest.fixture(scope="module")
def solved(call, tmp_path_factory):
    folder = tmp_path_factory.mktemp("solved")
    return folder, call(*SOLVE, "--out", folder, check=True)


def test_results_go_to_stdout_and_plain_progress_to_stderr(solved):
    folder, done = solved
    cost = json.loads((folder / "solution.json").read_bytes())["cost"]
    assert f"{cost:.2f}" in done.stdout and done.stdout.split()[-2:] == ["in", str(folder)]
    assert "village: 100%|" in done.stderr and "%|" not in done.stdout
    assert not {"\r", "\x1b"} & set(done.stderr)
    assert lrp_aaa.open_run(folder).last_iteration == 30


def test_json_is_the_plan_with_the_runs_figures_and_passes_the_check(call, solved, tmp_path):
    folder, _ = solved
    shown = call(*SOLVE, "--out", folder, "--json", check=True).stdout
    result, plan = json.loads(shown), json.loads((folder / "solution.json").read_bytes())
    assert (result["cost"], result["routes"]) == (plan["cost"], plan["routes"])
    assert (result["status"], result["iterations"], result["folder"]) == ("done", 30, str(folder))
    (tmp_path / "plan.json").write_text(shown)
    call("check", "village", tmp_path / "plan.json", check=True)


def test_each_run_without_out_gets_its_own_folder(call, tmp_path):
    for _ in range(2):
        assert call(*SOLVE, "--progress", "none", cwd=tmp_path, check=True).stderr == ""
    assert len(list(tmp_path.glob("outputs/*-village-paper*/run.h5"))) == 2


def test_the_same_command_shows_the_result_and_changes_nothing(call, solved):
    folder, done = solved
    before = files_of(folder)
    again = call(*SOLVE, "--workers", 1, "--progress", "none", "--out", folder)
    assert (again.returncode, again.stdout) == (0, done.stdout)
    assert files_of(folder) == before


@pytest.mark.parametrize(
    ("words", "difference"),
    [
        ((*SOLVE, "--seed", 2), "the seed is 491, not 2"),
        ((*SOLVE, "--param", "colonies=9"), "the parameter colonies is 88, not 9"),
        ((*SOLVE, "--iterations", 31), "the budget is 30 iterations, not 31"),
        ((*SOLVE, "--max-depots", 3), "other max depots"),
        (("solve", "towns", *SOLVE[2:]), "the instance is village, not towns"),
        (("solve", "village"), "the algorithm is paper, not hybrid"),
        (("bench", *SOLVE[1:]), "already holds a single run"),
        (("resume", "--iterations", 29), "the budget is already 30 iterations"),
        (("resume", "--time-limit", 1e-9), "has already used 30 iterations"),
    ],
)
def test_a_different_command_is_refused_naming_the_difference(call, solved, words, difference):
    folder, _ = solved
    before = files_of(folder)
    refused = call(*words, *["--out"] * (words[0] != "resume"), folder)
    assert refused.returncode == 2 and difference in refused.stderr
    assert files_of(folder) == before


def test_an_extended_run_equals_a_longer_one_and_keeps_its_first_command(call, solved, tmp_path):
    shorter = (*SOLVE, "--iterations", 10, "--out", tmp_path)
    call(*shorter, check=True)
    call("resume", tmp_path, "--iterations", 30, check=True)
    call(*shorter, check=True)
    assert stored(tmp_path) == stored(solved[0])


def test_a_finished_run_keeps_edited_files_and_regains_missing_ones(call, solved, tmp_path):
    shutil.copytree(solved[0], tmp_path, dirs_exist_ok=True)
    (tmp_path / "routes.csv").write_text("my edits")
    (tmp_path / "solution.json").unlink()
    call("resume", tmp_path, check=True)
    assert (tmp_path / "routes.csv").read_text() == "my edits"
    assert (tmp_path / "solution.json").read_bytes() == (solved[0] / "solution.json").read_bytes()


@pytest.mark.parametrize("name", ["routes.csv", "status.json"])
def test_someone_elses_file_is_not_overwritten(call, tmp_path, name):
    (tmp_path / name).write_text("mine")
    refused = call(*SOLVE, "--out", tmp_path)
    assert refused.returncode == 2 and f"{name} is in the way" in refused.stderr
    assert files_of(tmp_path) == {tmp_path / name: b"mine"}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("missing.dat",), "no such file"),
        (("village", "--time-limit", "nan"), "time limit"),
        (("village", "--seed", -1), "the seed must be"),
        (("village", "--workers", 0), "--workers"),
        (("village", "--vehicle-capacity", 0.1), "above the vehicle capacity"),
    ],
)
def test_bad_input_is_refused_before_any_folder_is_made(call, tmp_path, words, cause):
    refused = call("solve", *words, cwd=tmp_path)
    assert refused.returncode == 2 and cause in refused.stderr and not refused.stdout
    assert "Traceback" not in refused.stderr and not list(tmp_path.iterdir())


def test_an_initial_plan_is_improved_and_the_saving_shown(call, solved, tmp_path):
    initial = solved[0] / "solution.json"
    done = call("solve", "village", "--iterations", 20, "--initial", initial, "--out", tmp_path)
    before, after = (json.loads(p.read_bytes())["cost"] for p in (initial, tmp_path / initial.name))
    assert after < before and f"the saving is {before - after:.2f}" in done.stdout


def test_without_a_feasible_plan_the_broken_constraint_is_named(call, tmp_path):
    # Three customers of 2 cannot be packed into two depots of 3.
    (tmp_path / "unpackable.dat").write_text(
        "3\n2\n0 0\n9 9\n1 1\n2 2\n3 3\n10\n3\n3\n2\n2\n2\n5\n5\n1\n1\n"
    )
    solve = ("solve", "unpackable.dat", *PAPER, "--iterations", 9, "--out", "run")
    for failed in (call(*solve, cwd=tmp_path), call("resume", tmp_path / "run")):
        assert failed.returncode == 1 and "no feasible plan" in failed.stderr
        assert "serves 4, above its capacity of 3" in failed.stderr
    assert not (tmp_path / "run/solution.json").exists()
    result = json.loads(call(*solve, "--json", cwd=tmp_path).stdout)
    assert (result["status"], result["cost"], result["routes"]) == ("infeasible", None, [])
    failed = call("bench", *solve[1:-1], "campaign", cwd=tmp_path)
    assert failed.returncode == 1 and "infeasible" in failed.stderr


def test_a_parameter_that_is_given_twice_gets_a_warning(call, tmp_path):
    twice = ("--param", "colonies=4", "--param", "colonies=5")
    done = call("solve", "village", *PAPER, "--iterations", 1, *twice, "--out", tmp_path)
    assert "colonies=4 is overridden by colonies=5" in done.stderr
