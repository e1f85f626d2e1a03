import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

CALLEE = """
from lrp_aaa.jit.compiler import inner

@inner
def last(values):
    return values[{index}]
"""
CALLER = """
import numpy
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
    (tmp_path / "kernels").mkdir()
    (tmp_path / "temporary").mkdir()
    (tmp_path / "kernels/caller.py").write_text(CALLER)
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("NUMBA_", "XDG_"))}
    environment |= {"HOME": str(tmp_path / "home"), "TMPDIR": str(tmp_path / "temporary")}

    def run_kernel(index=2, **variables):
        (tmp_path / "kernels/callee.py").write_text(CALLEE.format(index=index))
        command = [sys.executable, "-B", tmp_path / "kernels/caller.py"]
        done = subprocess.run(command, env=environment | variables, capture_output=True, text=True)
        return (done.stdout + done.stderr).splitlines()[-1]

    return run_kernel


def test_a_kernel_is_cached_until_its_callee_changes(run):
    assert [run(2), run(2), run(1)] == ["2 compiled", "2 cached", "1 compiled"]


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
