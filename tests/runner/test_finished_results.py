"""A finished result is never lost: not to an extension, a power cut or a reader."""

import json
import shutil
import signal
import sys
from pathlib import Path

import pytest

from lrp_aaa.runner.run.search import Search
from lrp_aaa.store.lock import LOCK_FILE, Busy, has_writer, locked
from lrp_aaa.store.reader import StoredRun
from tests.running import PAPER, files_of, posix_only, started, wait_for_checkpoints

pytestmark = pytest.mark.usefixtures("in_process")
BENCH = ("bench", "village", *PAPER, "--seeds", 2, "--workers", 1)
FIRST, SECOND = (Path(f"paper/village/seed-{seed}") for seed in (491, 492))


@pytest.fixture
def finished(call, tmp_path):
    call(*BENCH, "--iterations", 20, "--out", tmp_path / "campaign", check=True)
    return tmp_path / "campaign"


def rows(call, folder):
    return json.loads(call("status", folder, "--json", check=True).stdout)["runs"]


@posix_only
@pytest.mark.slow
def test_an_interrupted_extension_keeps_what_the_first_budget_reached(call, finished):
    before = [StoredRun(finished / run).summary for run in (FIRST, SECOND)]
    with started("resume", finished, "--iterations", 10**8, "--workers", 1) as process:
        wait_for_checkpoints(finished / FIRST)
        process.send_signal(signal.SIGINT)
        assert process.wait(300) == 130
    begun, untouched = StoredRun(finished / FIRST), StoredRun(finished / SECOND)
    [extension] = begun.log.extensions
    assert begun.status == "stopped" and begun.settings.earlier_limits == ((20, None),)
    assert (extension.limits, extension.summary) == ((20, None), before[0])
    assert (untouched.settings.limits, untouched.summary) == ((20, None), before[1])


def test_a_seed_that_is_added_later_is_not_an_extended_run(call, finished):
    call("resume", finished, "--iterations", 30, "--workers", 1, check=True)
    call(*BENCH, "--iterations", 20, "--seeds", 3, "--out", finished, check=True)
    runs = [StoredRun(finished / row["folder"]) for row in rows(call, finished)]
    assert [run.last_iteration for run in runs] == [30] * 3
    assert [run.settings.earlier_limits for run in runs] == [((20, None),), ((20, None),), ()]


@pytest.mark.parametrize(
    ("first", "then", "cause"),
    [
        (("--time-limit", 0.05), ("--iterations", 1), "has already used"),
        (("--iterations", 20), ("--time-limit", 1e-6), "has already used"),
        (("--iterations", 20), ("--iterations", 19), "is already 20 iterations"),
    ],
)
def test_a_refused_extension_writes_nothing(call, tmp_path, first, then, cause):
    call(*BENCH, *first, "--out", tmp_path, check=True)
    before = files_of(tmp_path)
    refused = call("resume", tmp_path, *then)
    assert refused.returncode == 2 and cause in refused.stderr
    assert files_of(tmp_path) == before


def test_an_extension_that_one_run_refuses_extends_no_other(call, finished):
    call("resume", finished / SECOND, "--time-limit", 0.3, check=True)
    before = files_of(finished)
    refused = call("resume", finished, "--iterations", 21)
    assert refused.returncode == 2 and "seed-492: the run has already used" in refused.stderr
    assert files_of(finished) == before


@pytest.mark.parametrize("left", [None, b"", b"\0" * 200, b'{"status": "running"}', b'{"stat'])
@pytest.mark.slow
def test_the_store_is_the_truth_whatever_is_left_of_status_json(call, finished, monkeypatch, left):
    before, path = rows(call, finished), finished / FIRST / "status.json"
    path.unlink() if left is None else path.write_bytes(left)
    assert rows(call, finished) == before
    assert rows(call, finished / FIRST)[0]["status"] == "done"
    monkeypatch.delattr(Search, "iterate")
    assert json.loads(call("resume", finished, "--json", check=True).stdout)["runs"] == before


@pytest.mark.parametrize("share", [0, 1])
def test_a_status_json_without_its_store_is_no_result(call, finished, share):
    before, path = rows(call, finished), finished / FIRST / "status.json"
    noted = path.read_bytes()
    shutil.rmtree(path.parent)
    path.parent.mkdir()
    path.write_bytes(noted * share)
    assert [row["status"] for row in rows(call, finished)] == ["waiting", "done"]
    call("resume", finished, "--workers", 1, check=True)
    assert rows(call, finished)[0]["cost"] == before[0]["cost"]


@posix_only
def test_one_reader_does_not_take_another_for_a_writer(tmp_path, monkeypatch):
    import fcntl

    def flock_while_another_looks(file, operation):
        flock(file, operation)
        monkeypatch.undo()
        seen.append(has_writer(tmp_path))

    flock, seen = fcntl.flock, []
    (tmp_path / LOCK_FILE).touch()
    monkeypatch.setattr(fcntl, "flock", flock_while_another_looks)
    assert (has_writer(tmp_path), seen) == (False, [False])


@pytest.mark.parametrize("platform", [sys.platform, "win32"])
def test_a_writer_is_seen_and_a_second_is_refused(tmp_path, monkeypatch, platform):
    with locked(tmp_path):
        monkeypatch.setattr(sys, "platform", platform)
        assert has_writer(tmp_path)
        with pytest.raises(Busy), locked(tmp_path):
            pass
    assert not has_writer(tmp_path)
