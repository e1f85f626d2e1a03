"""Turn an OpenStreetMap file into what OSRM routes on, with OSRM's own programs."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from lrp_aaa.problem.errors import InputError
from lrp_aaa.roads.engine import bindings
from lrp_aaa.roads.progress import Progress

PREPARED = "map.osrm"  # how the names of all the prepared files begin
PROFILE = "delivery"  # give the file a new name when it changes, so that maps are prepared again

_FORMATS = {
    ".osm.pbf": rb".{6}OSMHeader",
    ".osm": rb".*<osm[\s>]",
    ".osm.bz2": rb"BZh",
    ".osm.gz": rb"\x1f\x8b",
}
_COMPLAINT = re.compile(r"(?:\[error\]|what\(\):)\s*(?:\[exception\]\s*)?([^\x00-\x1f]+)")
_KILLED = -9


def map_suffix(source: Path) -> str:
    """Recognise a map by its content, and return the suffix by which OSRM will."""
    if not source.is_file():
        cause = "it is not a file" if source.exists() else "no such file"
        raise InputError(f"--osm {source}: {cause}")
    with source.open("rb") as file:
        start = file.read(4096)
    for suffix, pattern in _FORMATS.items():
        if re.match(pattern, start, re.DOTALL):
            return suffix
    raise InputError(f"--osm {source}: it is not an OpenStreetMap file (.osm.pbf or .osm)")


def prepare(source: Path, folder: Path, progress: Progress) -> None:
    """Fill an empty folder with the roads that a van may take, as a contraction hierarchy."""
    package = Path(str(bindings()[0].__file__)).parent
    # Under a name of our own, since OSRM reads the format, and even a download, from the name.
    link = folder / f"map{map_suffix(source)}"
    try:
        link.symlink_to(source.resolve())
    except OSError:  # Windows allows links only to some users
        shutil.copyfile(source, link)
    profiles = shutil.copytree(package / "share" / "profiles", folder / "profiles")
    profile = f"profiles/{PROFILE}.lua"
    shutil.copyfile(Path(__file__).with_name(f"{PROFILE}.lua"), folder / profile)
    steps = {
        "step 1 of 2, reading the roads": [
            "osrm-extract",
            link.name,
            "-p",
            profile,
            "-o",
            PREPARED,
        ],
        "step 2 of 2, indexing them": ["osrm-contract", PREPARED],
    }
    for step, (program, *arguments) in steps.items():
        doing = f"Preparing {source.name}: {step}"
        progress.say(doing)
        status, log = _run(package, program, arguments, folder, doing, progress)
        if status:
            raise InputError(f"--osm {source}: {_cause(program, status, log)}")
    link.unlink()
    shutil.rmtree(profiles)


def _run(
    package: Path, program: str, arguments: list[str], folder: Path, doing: str, progress: Progress
) -> tuple[int, str]:
    """Run one of OSRM's programs. If we are killed, its next write to the pipe ends it too."""
    libraries = package.with_name("osrm_bindings.libs")  # Windows looks for them on the PATH
    with subprocess.Popen(
        [package / "bin" / program, *arguments],
        cwd=folder,
        env=os.environ | {"PATH": f"{libraries}{os.pathsep}{os.environ.get('PATH', os.defpath)}"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        try:
            while True:
                try:
                    log, _ = process.communicate(timeout=1)
                    return process.returncode, log.decode(errors="replace")
                except subprocess.TimeoutExpired:
                    progress.remind(doing)
        finally:
            process.kill()


def _cause(program: str, status: int, log: str) -> str:
    if status == _KILLED or "bad_alloc" in log:
        return f"{program} ran out of memory or was killed; cut the map down to your region"
    if "no edges remaining" in log.lower():
        return "it has no roads that a car may take"
    complaint = next(iter(_COMPLAINT.findall(log)), f"exit status {status}")
    return (
        f"{program} failed ({complaint.strip()[:200]}); is the file whole, and the disk not full?"
    )
