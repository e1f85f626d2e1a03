import io
import json
import os
import shutil
import subprocess
import sys
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import pytest

from lrp_aaa.cli.main import main
from lrp_aaa.problem.errors import InputError
from lrp_aaa.runner.tuning.process import find_rscript

os.environ["LRP_AAA_OFFLINE"] = "1"  # for the processes that tests start too


def pytest_collection_modifyitems(items):
    """Start the longest test first, beside the first compilation that the others wait for."""
    items.sort(key=lambda item: "out_of_bounds" not in item.name)


@pytest.fixture(scope="session")
def benchmarks():
    """The folder of public instances, which the repository does not hold."""
    folder = os.environ.get("LRP_AAA_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs the benchmark instances: set LRP_AAA_DATA to their folder")
    return Path(folder)


@pytest.fixture
def in_process(monkeypatch):
    """Have `call` make a campaign's runs itself, which is quick and lets them see patches."""
    monkeypatch.setattr("lrp_aaa.runner.workers.pools.may_start_processes", lambda: False)


@pytest.fixture(scope="session")
def irace():
    try:
        find_rscript()
    except InputError:
        pytest.skip("needs R with irace")


@pytest.fixture(scope="session")
def cli(tmp_path_factory):
    """Run the real command. `env` adds to the environment; other keywords go to subprocess."""
    scratch = tmp_path_factory.mktemp("cwd")

    def run(*arguments, env=None, **options):
        defaults = {"capture_output": True, "encoding": "utf-8", "timeout": 600, "cwd": scratch}
        return subprocess.run(
            [sys.executable, "-m", "lrp_aaa", *map(str, arguments)],
            env=os.environ | {"PYTHONUTF8": "1"} | {k: str(v) for k, v in (env or {}).items()},
            **defaults | options,
        )

    return run


@pytest.fixture(scope="session")
def call(tmp_path_factory):
    """Run the command as `cli` does, but in this process, which has the libraries loaded."""
    scratch = tmp_path_factory.mktemp("cwd")

    def run(*arguments, cwd=scratch, check=False):
        words, out, err = ["lrp-aaa", *map(str, arguments)], io.StringIO(), io.StringIO()
        with (
            patch.object(sys, "argv", words),
            chdir(cwd),
            redirect_stdout(out),
            redirect_stderr(err),
            pytest.raises(SystemExit) as ended,
        ):
            main()
        assert not (check and ended.value.code), err.getvalue()
        return subprocess.CompletedProcess(words, ended.value.code, out.getvalue(), err.getvalue())

    return run


CHROMIUM_FLAGS = """
    --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1400,900
"""


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    """The Chromium and the driver on PATH. Given both paths, selenium downloads nothing."""
    binary = shutil.which("chromium") or shutil.which("chromium-browser")
    driver = shutil.which("chromedriver")
    if not binary or not driver:
        pytest.skip("needs chromium and chromedriver on PATH (Debian: chromium, chromium-driver)")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for flag in (*CHROMIUM_FLAGS.split(), f"--user-data-dir={tmp_path_factory.mktemp('profile')}"):
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium will not start as root without it
    options.add_experimental_option(
        "prefs", {"session.restore_on_startup": 4, "session.startup_urls": ["about:blank"]}
    )
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


@pytest.fixture
def visit(browser):
    """Open a file, and afterwards require that it logged nothing and asked for nothing else."""

    @contextmanager
    def opened(path):
        browser.get("about:blank")
        for log in ("browser", "performance"):
            browser.get_log(log)
        browser.get(path.as_uri())
        yield browser
        assert browser.get_log("browser") == []
        events = [json.loads(e["message"])["message"] for e in browser.get_log("performance")]
        sent = [e["params"] for e in events if e["method"] == "Network.requestWillBeSent"]
        asked = {one["request"]["url"] for one in sent if one["documentURL"] == path.as_uri()}
        assert asked - {"data:,"} == {path.as_uri()}

    return opened
