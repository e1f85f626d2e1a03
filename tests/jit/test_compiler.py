import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from lrp_aaa.jit.internals import INTERNALS, available

pytestmark = pytest.mark.slow

# The kernel reaches a constant through two callees, each in a package of its own.
CALLEE = """
from far import helpers
from lrp_aaa.jit.compiler import inner

@inner
def last(values):
    return values[helpers.place()] {change}
"""
HELPERS = """
from constants import INDEX
from lrp_aaa.jit.compiler import inlined

@inlined
def place():
    return INDEX {change}
"""
CALLER = """
import os
import numpy
from lrp_aaa.jit.internals import INTERNALS

if "LACKING" in os.environ:
    INTERNALS.update(dict.fromkeys(INTERNALS, ("numba.core.codegen:gone",)))

from callee import last
from lrp_aaa.jit.compiler import kernel

@kernel
def call(values):
    return last(values)

if __name__ == "__main__":
    print(call(numpy.arange(9)[:3]), "cached" if call.dispatcher.stats.cache_hits else "compiled")
"""


@pytest.fixture
def run(tmp_path):
    """Run a kernel whose callee is in another file, with every cache under `tmp_path`."""
    (tmp_path / "kernels/far").mkdir(parents=True)
    (tmp_path / "temporary").mkdir()
    (tmp_path / "kernels/caller.py").write_text(CALLER)
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("NUMBA_", "XDG_"))}
    environment |= {"HOME": str(tmp_path / "home"), "TMPDIR": str(tmp_path / "temporary")}

    def run_kernel(index=2, in_callee="", in_helpers="", **variables):
        (tmp_path / "kernels/callee.py").write_text(CALLEE.format(change=in_callee))
        (tmp_path / "kernels/far/helpers.py").write_text(HELPERS.format(change=in_helpers))
        (tmp_path / "kernels/constants.py").write_text(f"INDEX = {index}")
        command = [sys.executable, "-B", tmp_path / "kernels/caller.py"]
        done = subprocess.run(command, env=environment | variables, capture_output=True, text=True)
        return (done.stdout + done.stderr).splitlines()[-1]

    return run_kernel


def test_a_kernel_is_cached_until_anything_that_it_calls_changes(run):
    assert [run(2), run(2, "# a remark"), run(1)] == ["2 compiled", "2 cached", "1 compiled"]
    assert run(in_callee="+ 5") == "7 compiled"
    assert run(in_helpers="- 2") == "0 compiled"


def test_without_numbas_internals_its_own_cache_serves(run, tmp_path):
    lacking = {"LACKING": "1", "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    said = [run(index, **lacking) for index in (2, 2, 1)]
    assert said == ["2 compiled", "2 cached", "1 compiled"]
    assert list((tmp_path / "cache").rglob("*.nbi"))


def test_the_installed_numba_has_all_the_internals():
    assert [use for use in INTERNALS if not available(use)] == []


# A whole iteration of the hybrid would take minutes.
BRIEFLY = """
from lrp_aaa.algae.hybrid import pace
from lrp_aaa.cli.main import main
pace.moves_in_iteration = lambda customers: 200
main()
"""


@pytest.mark.parametrize(
    "problem",
    [
        ("village", "--algorithm=paper"),
        ("village",),
        (Path(__file__).parents[1] / "data/trip_files/everything", "--speed=60"),
    ],
)
def test_without_the_compiler_a_search_runs_as_plain_python(problem, tmp_path):
    flags = "--iterations=1", "--param=colonies=2", "--json", "--workers=1"
    costs = []
    for disabled in "01":
        command = [sys.executable, "-c", BRIEFLY, "solve", *problem, *flags]
        done = subprocess.run(
            [*command, "--out", tmp_path / disabled],
            env=os.environ | {"NUMBA_DISABLE_JIT": disabled},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        costs.append(json.loads(done.stdout)["cost"])
    assert costs[0] == costs[1]


def test_bounds_checking_does_not_take_an_unchecked_kernel_from_the_cache(run):
    assert run(5) == "5 compiled"
    assert run(5, NUMBA_BOUNDSCHECK="1").startswith("IndexError")


@pytest.mark.parametrize("share", [0, 0.5])
def test_a_cached_kernel_that_is_cut_short_is_compiled_again(run, tmp_path, share):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    assert run(**cache) == "2 compiled"
    for path in filter(Path.is_file, (tmp_path / "cache").rglob("*")):
        os.truncate(path, int(share * path.stat().st_size))
    assert [run(**cache), run(**cache)] == ["2 compiled", "2 cached"]


def test_processors_that_share_a_home_each_have_their_own_files(run, tmp_path):
    def files():
        return {path: path.read_bytes() for path in (tmp_path / "cache").rglob("*.nb?")}

    ours = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    theirs = ours | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    assert run(**ours) == "2 compiled"
    [(our_file, our_code)] = files().items()
    assert run(**theirs) == "2 compiled"
    [their_file] = files().keys() - {our_file}
    assert our_file.read_bytes() == our_code
    their_file.write_bytes(our_code)  # whatever a file is called, it says whose code it holds
    assert [run(**theirs), run(**ours)] == ["2 compiled", "2 cached"]


def test_numbas_own_setting_chooses_the_cache(run, tmp_path):
    assert run(NUMBA_CACHE_DIR=str(tmp_path / "chosen")) == "2 compiled"
    assert list((tmp_path / "chosen").rglob("*.nbc"))


@pytest.mark.skipif(os.name == "nt", reason="Windows does not find its cache through HOME")
def test_without_a_home_the_cache_is_a_temporary_folder(run, tmp_path):
    (tmp_path / "home").write_text("a file, in which even root cannot make a folder")
    assert [run(), run()] == ["2 compiled", "2 cached"]
    assert list((tmp_path / "temporary").rglob("*.nbc"))


@pytest.mark.skipif(os.name == "nt", reason="Windows does not find its cache through HOME")
def test_without_any_cache_a_kernel_still_runs(run, tmp_path):
    for blocked in ("home", f"temporary/lrp-aaa-kernels-{os.getuid()}"):
        (tmp_path / blocked).write_text("a file, in which even root cannot make a folder")
    assert run() == "2 compiled"
    assert not list(tmp_path.rglob("*.nbc"))
