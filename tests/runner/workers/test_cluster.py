import itertools
import json
import signal
import socket
import warnings
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import psutil
import pytest

import lrp_aaa
from lrp_aaa.runner.workers.cluster import CONNECT_VARIABLE, _task
from lrp_aaa.store.campaign import read_campaign
from lrp_aaa.store.checkpoints import list_checkpoints
from lrp_aaa.store.lock import has_writer, locked
from scripts.benchmarks.soak import outcome
from tests.running import ENDLESS, PAPER, posix_only, started, wait_for, wait_for_checkpoints

distributed = pytest.importorskip("distributed", reason="needs Dask, the extra `cluster`")
pytestmark = [posix_only, pytest.mark.slow]
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def cluster(folder, workers, nanny="--no-nanny"):
    """Start Dask's own commands, on the loopback address only."""
    contact = folder / "scheduler.json"
    with ExitStack() as stack:

        def dask(*words):
            return stack.enter_context(started(*words, *LOOPBACK, module="dask", cwd=folder))

        scheduler = dask("scheduler", "--port", 0, "--scheduler-file", contact)
        wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        assert address.startswith("tcp://127.0.0.1:")
        alone = ("--nthreads", 1, nanny, "--local-directory", folder)
        pool = [dask("worker", address, *alone) for _ in range(workers)]
        wait_for(lambda: all("Registered to" in worker.said_so_far() for worker in pool))
        yield address, scheduler, pool


def kill_one_that_has_a_checkpoint(workers):
    for worker in workers:
        for file in map(Path, (file.path for file in psutil.Process(worker.pid).open_files())):
            if file.name == ".lock" and list_checkpoints(file.parent):
                worker.kill()
                return True
    return False


def test_a_cluster_that_loses_a_worker_gives_the_local_results(tmp_path, cli):
    bench = ("bench", "towns", "tight", *PAPER, "--iterations", 1500, "--seeds", 2)
    cli(*bench, "--out", tmp_path / "local", check=True)
    with (
        cluster(tmp_path, 2) as (address, _, workers),
        started(*bench, "--scheduler", address, "--out", "spread", cwd=tmp_path) as process,
    ):
        wait_for(lambda: kill_one_that_has_a_checkpoint(workers))
        said = process.said()
    assert process.returncode == 0 and "is lost" in said, said
    assert outcome(tmp_path / "spread") == outcome(tmp_path / "local")


def test_stops_and_losses_leave_no_run_going_on_a_cluster(tmp_path):
    out = tmp_path / "campaign"
    run = out / "paper/towns/seed-491"
    with cluster(tmp_path, 1) as (address, scheduler, _):
        for ending, status in (("SIGINT", 130), ("SIGKILL", -9), ("scheduler", 1)):
            bench = ("bench", "towns", *ENDLESS, "--scheduler", address, "--out", out)
            with started(*bench) as process:
                wait_for(lambda: has_writer(run))
                wait_for_checkpoints(run)
                if ending == "scheduler":
                    scheduler.kill()
                else:
                    process.send_signal(getattr(signal, ending))
                said = process.said()
            assert process.returncode == status and "Traceback" not in said, said
            assert status < 0 or f"resume {out} --scheduler {address}" in said
            wait_for(lambda: not has_writer(run))
            assert lrp_aaa.open_run(run).status == "stopped"


def test_solve_in_a_users_dask_task_takes_one_worker_and_says_so(tmp_path):
    def cost():
        with warnings.catch_warnings(record=True) as caught:
            result = lrp_aaa.solve(village, algorithm="paper", iterations=3, workers=2)
        return result.cost, " ".join(str(warning.message) for warning in caught)

    village = lrp_aaa.read("village")
    with (
        cluster(tmp_path, 1, "--nanny") as (address, _, _),  # which makes the worker daemonic
        distributed.Client(address, set_as_default=False) as client,
    ):
        found, said = client.submit(cost).result(300)
    assert "one worker is used instead of 2" in said
    assert found == lrp_aaa.solve(village, algorithm="paper", iterations=3).cost


def test_a_bad_address_is_refused_before_a_folder_is_made(tmp_path, call):
    refused = call("bench", "village", "--scheduler", "", "--out", tmp_path / "none")
    assert refused.returncode == 2 and "cannot reach a Dask scheduler" in refused.stderr
    assert not (tmp_path / "none").exists()


def test_the_wait_for_a_scheduler_is_dasks_own_setting(tmp_path, cli):
    with socket.socket() as ours:  # bound, so that nobody else's is there, but not listening
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        refused = cli("bench", "village", "--scheduler", address, env={CONNECT_VARIABLE: "1s"})
    assert refused.returncode == 2 and "after 1 s" in refused.stderr
    assert f"set {CONNECT_VARIABLE}" in refused.stderr


def test_a_task_outwaits_the_lock_of_a_lost_machine(tmp_path, call, in_process, monkeypatch):
    def clock():
        """Let ten seconds pass at each look, and end the NFS lease after ninety."""
        if (now := next(ticks)) > 90:
            lease.close()
        return now

    call("bench", "village", *PAPER, "--iterations=3", "--out", tmp_path, check=True)
    [run], ticks = read_campaign(tmp_path).runs, itertools.count(0, 10)
    with ExitStack() as lease:
        lease.enter_context(locked(run.folder))
        monkeypatch.setattr("lrp_aaa.store.lock.time", SimpleNamespace(monotonic=clock))
        monkeypatch.setattr("lrp_aaa.locking._ATTEMPT_SECONDS", 0)
        monkeypatch.setattr("lrp_aaa.runner.workers.cluster._stop_when_cancelled", Mock())
        receipt = _task(run, lrp_aaa.__version__)
    assert receipt.summary.status == "done" and next(ticks) > 100
