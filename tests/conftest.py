import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def benchmarks():
    """The folder of public instances, which the repository does not hold."""
    folder = os.environ.get("LRP_AAA_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs the benchmark instances: set LRP_AAA_DATA to their folder")
    return Path(folder)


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
