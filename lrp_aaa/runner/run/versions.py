"""The software and the machine that a run was made with."""

import platform
import re
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from lrp_aaa import version as current
from lrp_aaa.runner.workers.processes import usable_cores


@cache
def versions() -> dict[str, Any]:
    """Return them by name."""
    return {
        "lrp-aaa": current.__version__,
        "python": platform.python_version(),
        **{package: version(package) for package in ("numpy", "numba", "h5py")},
        "system": f"{platform.system()} {platform.machine()}",
        "processor": _processor(),
        "cores": usable_cores(),
    }


def _processor() -> str:
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text("latin-1")):
            return model[1]
    return platform.processor() or platform.machine()
