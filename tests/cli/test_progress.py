import os
import re
import shutil
from contextlib import suppress

import pytest

from lrp_aaa.displays.console import ProgressStyle
from lrp_aaa.displays.progress import ProgressPrinter
from lrp_aaa.store.campaign import read_campaign
from tests.running import PAPER, posix_only, started


@posix_only
@pytest.mark.slow
def test_a_terminal_gets_a_bar_for_the_whole_and_one_for_each_job(tmp_path):
    ours, theirs = os.openpty()
    bench = ("bench", "village", *PAPER, "--time-limit", 1.5, "--out", tmp_path)
    terminal, screen = {"TERM": "xterm", "COLUMNS": "100", "PYTHONUTF8": "1"}, b""
    with started(*bench, stderr=theirs, env=terminal), suppress(OSError):
        os.close(theirs)
        while chunk := os.read(ours, 4096):
            screen += chunk
    os.close(ours)
    text = re.sub(r"\x1b\[[0-9;]*m", "", screen.decode())
    assert re.search(r"campaign .* 0/1 runs.*\n *village paper 491 .*% +best [0-9]", text)
    assert text.rindex("\x1b[?25h") > text.rindex("\x1b[?25l")  # the cursor is back


@pytest.mark.slow
def test_a_disk_that_is_too_small_gets_a_warning(cli, tmp_path, monkeypatch, capsys):
    cli("bench", "village", *PAPER, "--iterations", 1, "--out", tmp_path, check=True)
    shutil.rmtree(tmp_path / "paper")
    usage = shutil.disk_usage(tmp_path)
    for free in (10**9, 1000):
        monkeypatch.setattr(shutil, "disk_usage", lambda _, free=free: usage._replace(free=free))
        ProgressPrinter(ProgressStyle.none).campaign_began(read_campaign(tmp_path))
        assert ("the disk has only" in capsys.readouterr().err) == (free == 1000)
