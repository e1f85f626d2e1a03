"""Helpers for tests that start, watch and stop real processes."""

import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager, suppress

import pytest

from lrp_aaa.store.checkpoints import list_checkpoints
from scripts.benchmarks.soak import survivors, waited

ALGORITHMS = ("paper", "hybrid")
PAPER = ("--algorithm", "paper", "--param", "tolerance=0")
ENDLESS = (*PAPER, "--time-limit", 3000)
# The runs that tests interrupt take a third of a second on a fast machine, and must be interrupted
# after a few small checkpoints.
OFTEN = {"LRP_AAA_CHECKPOINT_SECONDS": "0.01"}

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


def wait_for(condition):
    """Wait long enough for a first compilation on a busy machine."""
    assert waited(condition, 300), "the awaited event never came"


def wait_for_checkpoints(folder, count=2):
    wait_for(lambda: len(list_checkpoints(folder)) >= count)


def files_of(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class Started(subprocess.Popen):
    def said_so_far(self):
        return os.pread(self.log.fileno(), 10**7, 0).decode(errors="replace")

    def said(self):
        """Wait for the end, and return all that was printed."""
        self.wait(300)
        return self.said_so_far()


@contextmanager
def started(*arguments, module="lrp_aaa", env=OFTEN, **options):
    """Run a command in a process group of its own, of which nothing is left afterwards."""
    command = [sys.executable, "-m", module, *map(str, arguments)]
    with tempfile.TemporaryFile("a+", encoding="utf-8") as log:
        options = {"stdout": log, "stderr": log, "start_new_session": True} | options
        process = Started(command, env=os.environ | env, **options)
        process.log = log
        try:
            yield process
        finally:
            for survivor in survivors(process.pid):
                with suppress(Exception):
                    survivor.kill()
            process.wait()


def file_size_limit(size):
    """Return a `preexec_fn` under which larger files fail as on a full disk."""
    import resource

    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
