"""Real processes hold the locks. A file system without locks is one whose `flock` fails."""

import errno
import os
import signal
import subprocess
import sys
import time
from unittest.mock import Mock

import pytest

from lrp_aaa import locking
from lrp_aaa.store.lock import Busy, has_writer, locked

fcntl = pytest.importorskip("fcntl")
pytestmark = pytest.mark.slow

LEASE_SECONDS = 2.5
HOLDER = f"""
import fcntl, socket, sys, pathlib, unittest.mock
folder, fault, host = sys.argv[1:]
if int(fault):
    fcntl.flock = unittest.mock.Mock(side_effect=OSError(int(fault), "no locks here"))
if host:
    socket.gethostname = lambda: host
from lrp_aaa import locking
from lrp_aaa.store.lock import locked
locking.LEASE_SECONDS = {LEASE_SECONDS}
with locked(pathlib.Path(folder)):
    print("held", flush=True)
    sys.stdin.read()
"""


@pytest.fixture
def holder(tmp_path, monkeypatch):
    """Start a process that locks `tmp_path`, where `flock` gives this error, if any."""
    started = []

    def start(fault, host=""):
        monkeypatch.setattr(locking, "LEASE_SECONDS", LEASE_SECONDS)
        if fault:
            monkeypatch.setattr(fcntl, "flock", Mock(side_effect=OSError(fault, "no locks here")))
        words = [sys.executable, "-c", HOLDER, tmp_path, str(fault), host]
        started.append(subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        assert started[-1].stdout.readline() == b"held\n"
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()


@pytest.mark.parametrize(
    ("fault", "host"), [(0, ""), (errno.ENOSYS, ""), (errno.ENOTSUP, ""), (errno.ENOSYS, "far")]
)
def test_a_lock_lasts_until_its_holder_is_killed(holder, tmp_path, fault, host):
    (tmp_path / ".lock").touch()  # as in a folder that was copied here
    process = holder(fault, host)
    assert has_writer(tmp_path)
    with pytest.raises(Busy), locked(tmp_path, patience=(LEASE_SECONDS + 1) * bool(host)):
        pass
    process.kill()
    process.wait()
    between = Mock()
    with locked(tmp_path, between=between):
        assert has_writer(tmp_path)
    assert between.called == bool(host)  # only another machine's lease has to run out
    assert not has_writer(tmp_path)


def test_a_suspended_process_keeps_its_lease(holder, tmp_path):
    os.kill(holder(errno.ENOSYS).pid, signal.SIGSTOP)
    with pytest.raises(Busy), locked(tmp_path, patience=LEASE_SECONDS + 1):
        pass


def test_a_lease_that_is_not_renewed_shows_no_writer(holder, tmp_path):
    holder(errno.ENOSYS, "far").kill()
    time.sleep(LEASE_SECONDS)
    assert not has_writer(tmp_path)


def test_an_empty_lease_does_not_block_for_ever(tmp_path, monkeypatch):
    monkeypatch.setattr(locking, "LEASE_SECONDS", 1.1)
    monkeypatch.setattr(fcntl, "flock", Mock(side_effect=OSError(errno.ENOSYS, "no locks here")))
    (tmp_path / ".lock.lease").touch()
    with locked(tmp_path):
        assert str(os.getpid()) in (tmp_path / ".lock.lease").read_text()
