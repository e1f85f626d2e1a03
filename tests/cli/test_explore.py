import errno
import json
import os
import shutil
import signal
from pathlib import Path

import openpyxl
import pytest

from tests.running import files_of, posix_only, started, wait_for

pytestmark = pytest.mark.slow
BAKERY = ("bakery", "--vehicle-capacity", 60, "--vehicle-cost", 40)
ASKED = ("explore", *BAKERY, "--iterations", 2, "--param", "colonies=4")


@pytest.fixture(scope="module")
def made(tmp_path_factory, cli):
    folder = tmp_path_factory.mktemp("explored") / "out"
    ended = cli(*ASKED, "--out", folder, "--workers", 1, "--json", check=True)
    return folder, json.loads(ended.stdout)


@pytest.fixture
def copy(made, tmp_path):
    return shutil.copytree(made[0], tmp_path / "copy")


def without_times(answers):
    return {key: answers[key] for key in answers.keys() - {"seconds", "folder"}}


def stored_answers(folder):
    return without_times(json.loads((folder / "answers.json").read_bytes()))


def searches_made(folder):
    return len(list(folder.glob("searches/*/plans.json")))


def test_the_json_has_every_answer(made):
    folder, answers = made
    assert stored_answers(folder) == without_times(answers)
    assert [one["count"] for one in answers["by_count"]] == [1, 2, 3, 4, 5]
    assert [one["name"] for one in answers["scenarios"]] == ["demand -20%", "demand +20%"]
    assert answers["by_count"][0]["cost"] is None
    assert answers["by_count"][0]["status"] == "impossible"
    for one in answers["depots"]:
        assert min(one["cost_if_open"], one["cost_if_closed"]) == answers["best"]["cost"]


def test_each_plan_passes_the_check_at_its_cost(made, call):
    folder, answers = made
    lists = "alternatives", "depots", "by_count", "scenarios"
    for one in [answers["best"], *(one for key in lists for one in answers[key])]:
        for ending in (key[4:] for key in one if key.startswith("plan") and one[key]):
            plan = folder / one[f"plan{ending}"]
            flags = [word for depot in one[f"idle_depots{ending}"] for word in ("--open", depot)]
            flags += ["--scenario", plan.with_name("scenario.toml")] * ("name" in one)
            verdict = json.loads(call("check", *BAKERY, plan, *flags, "--json", check=True).stdout)
            assert verdict["cost"] == pytest.approx(one[f"cost{ending}"], rel=1e-12)
            assert verdict["open_depots"] == one[f"open_depots{ending}"]


def test_the_same_command_shows_the_answers_again_and_keeps_edits(copy, cli):
    (copy / "plans/best/routes.csv").write_text("my edits")
    (copy / "explore.html").unlink()
    before = files_of(copy)
    shown = cli(*ASKED, "--out", copy, env={"COLUMNS": 80}, check=True).stdout
    assert before.items() < files_of(copy).items() and (copy / "explore.html").exists()
    assert all(len(line) <= 80 for line in shown.splitlines() if str(copy) not in line)
    for words in "nearly as good?", "site worth?", "How many depots?", "Does it hold?", "Open ":
        assert words in shown


@pytest.mark.parametrize(
    ("flags", "difference"),
    [
        (("--seed", 2), "the seed is 491, not 2"),
        (("--iterations", 9), "the budget is 2 iterations"),
        (("--close", "South barn"), "has other closed"),
        (("--scenarios", "none.toml"), "its scenarios are demand -20%, demand +20%, not none"),
    ],
)
def test_another_exploration_is_refused(made, call, tmp_path, flags, difference):
    (tmp_path / "none.toml").touch()
    before = files_of(made[0])
    refused = call(*ASKED, *flags, "--out", made[0], cwd=tmp_path)
    assert refused.returncode == 2 and difference in " ".join(refused.stderr.split())
    assert files_of(made[0]) == before


def test_a_larger_budget_searches_again_and_loses_nothing(made, copy, cli):
    later = json.loads(cli("resume", copy, "--iterations", 3, "--json", check=True).stdout)
    assert later["searches"] > made[1]["searches"] and not later["left_out"]
    for before, after in zip(made[1]["depots"], later["depots"], strict=True):
        assert after["cost_if_open"] <= before["cost_if_open"]
    saved = {f"plans/{folder.name}/solution.json" for folder in (copy / "plans").iterdir()}
    assert all(f'"{plan}"' in json.dumps(later, ensure_ascii=False) for plan in saved)


@posix_only
@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
def test_killed_and_resumed_it_gives_the_same_answers(made, tmp_path, cli, call, number):
    folder = tmp_path / "out"
    with started(*ASKED, "--out", folder, "--workers", 2) as process:
        wait_for(lambda: searches_made(folder) >= 6)
        os.killpg(process.pid, number)
        said = process.said()
    status = json.loads(call("status", folder, "--json", check=True).stdout)
    assert not status["live"] and not status["finished"] and status["done"] >= 6
    assert "lrp-aaa resume" in call("status", folder).stdout
    if number == signal.SIGINT:
        assert process.returncode == 130 and "lrp-aaa resume" in said
        call("check", *BAKERY, folder / "plans/best/solution.json", check=True)
    again = ("resume", folder) if number == signal.SIGKILL else (*ASKED, "--out", folder)
    cli(*again, "--workers", 1, check=True)
    assert stored_answers(folder) == stored_answers(made[0])


@posix_only
def test_a_cluster_gives_the_same_answers(made, tmp_path, cli):
    from tests.runner.workers.test_cluster import cluster

    with cluster(tmp_path, 1) as (address, _, _):
        cli(*ASKED, "--scheduler", address, "--out", "spread", cwd=tmp_path, check=True)
    assert stored_answers(tmp_path / "spread") == stored_answers(made[0])


def test_by_day_an_interrupted_exploration_ends_the_same(tmp_path, call, in_process):
    book = Path(__file__).parents[1] / "data/network_files/days_and_sizes"
    (tmp_path / "none.toml").touch()
    flags = "--by-day", "--speed=60", "--iterations=0", "--scenarios", tmp_path / "none.toml"
    call("explore", book, *flags, "--workers=1", "--out", out := tmp_path / "out", check=True)
    whole, journal = stored_answers(out), json.loads((out / "exploration.json").read_bytes())
    last = len(journal["searches"]) - 1
    (out / "exploration.json").write_text(json.dumps(journal | {"booked": last, "finished": False}))
    shutil.rmtree(out / f"searches/{last:04d}")
    call("resume", out, "--workers=1", check=True)
    assert stored_answers(out) == whole


def test_a_time_limit_is_shared_among_the_searches(tmp_path, cli):
    cli("explore", "village", "--time-limit", 1.5, "--workers", 1, "--out", tmp_path, check=True)
    searches = json.loads((tmp_path / "exploration.json").read_bytes())["searches"]
    assert len(searches) > 1 and sum(search["seconds"] for search in searches) <= 1.5


def test_without_a_plan_the_costs_are_null_and_the_status_is_1(tmp_path, cli):
    (tmp_path / "customers.csv").write_text("id,x,y,demand\na,0,1,2\nb,1,0,2\nc,1,1,2\n")
    (tmp_path / "depots.csv").write_text("id,x,y,capacity\nA,0,0,3\nB,2,2,3\n")
    ended = cli(
        "explore", tmp_path, "--vehicle-capacity", 3, "--iterations", 1, "--json", "--workers", 1
    )
    best = json.loads(ended.stdout)["best"]
    assert ended.returncode == 1 and (best["cost"], best["status"]) == (None, "not found")
    assert "above its capacity of 3" in ended.stderr


def test_a_fault_in_a_scenario_names_its_file(tmp_path, call):
    (tmp_path / "if.toml").write_text('[[scenario]]\nname = "Lease"\nclose = ["Nowhere"]\n')
    refused = call("explore", "village", "--scenarios", "if.toml", cwd=tmp_path)
    assert refused.returncode == 2 and "if.toml: scenario 'Lease'" in refused.stderr
    assert not (tmp_path / "outputs").exists()


@pytest.mark.parametrize("name", ["answers.json", "explore.html", "explore.xlsx"])
def test_resume_writes_a_damaged_summary_again(copy, call, name):
    whole = (copy / name).read_bytes()
    (copy / name).write_bytes(whole[: len(whole) // 2])
    call("resume", copy, check=True)
    if name.endswith("xlsx"):
        book = openpyxl.load_workbook(copy / name)
        book.create_sheet("my notes")
        book.save(copy / name)
        whole = (copy / name).read_bytes()
        call("resume", copy, check=True)
    assert (copy / name).read_bytes() == whole


def test_resume_counts_the_searches_of_an_interrupted_round(made, copy, call, in_process):
    journal = json.loads((copy / "exploration.json").read_bytes())
    journal |= {"searches": journal["searches"][:4], "booked": 0, "finished": False}
    (copy / "exploration.json").write_text(json.dumps(journal))
    (copy / "searches/0003/plans.json").unlink()
    assert "Resuming from search 4." in call("resume", copy, "--workers=1", check=True).stderr
    assert stored_answers(copy) == stored_answers(made[0])


@pytest.mark.parametrize("damage", [(b"}]", b""), (b'"booked": ', b'"booked": 9999')])
def test_a_damaged_journal_ends_in_advice_that_works(copy, call, damage):
    journal = copy / "exploration.json"
    journal.write_bytes(journal.read_bytes().replace(*damage))
    for command in ("resume", copy), ("status", copy), (*ASKED, "--out", copy):
        refused = call(*command)
        assert refused.returncode == 2 and "with another --out" in refused.stderr


def test_a_damaged_instance_ends_in_advice_that_works(copy, call):
    (copy / "instance.h5").write_bytes(b"damaged")
    for command in ("resume", copy), (*ASKED, "--out", copy):
        assert "Delete it, and give the command that began" in call(*command).stderr
    (copy / "instance.h5").unlink()
    call(*ASKED, "--out", copy, check=True)


def test_a_full_disk_before_the_instance_is_stored_does_not_advise_resume(
    made, tmp_path, call, monkeypatch, in_process
):
    def fill(path, instance):
        raise OSError(errno.ENOSPC, "No space left on device", str(path))

    with monkeypatch.context() as patch:
        patch.setattr("lrp_aaa.exploration.runner.write_instance", fill)
        failed = call(*ASKED, "--out", tmp_path)
    assert "the disk is full" in failed.stderr and "with the same command" in failed.stderr
    assert "resume" not in failed.stderr + call("status", tmp_path).stdout
    call(*ASKED, "--out", tmp_path, "--workers=1", check=True)
    assert stored_answers(tmp_path) == stored_answers(made[0])


def test_a_damaged_search_does_not_change_the_answers(copy, call):
    (copy / "searches/0005/plans.json").write_text("{")
    before = files_of(copy)
    refused = call("resume", copy)
    assert refused.returncode == 2 and "lost the results of 1 " in " ".join(refused.stderr.split())
    assert all(
        before[path] == data for path, data in files_of(copy).items() if path.suffix != ".log"
    )
