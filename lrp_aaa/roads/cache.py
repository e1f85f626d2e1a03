"""Prepared maps, kept for each user under a digest of the map's content.

A map is prepared in a folder of its own, which gets its final name only when it is whole. Its
files are checked against their checksums before each use, and made again if any differs.
"""

import hashlib
import json
import os
import re
import shutil
import tempfile
import zlib
from contextlib import ExitStack
from pathlib import Path

import platformdirs

from lrp_aaa.locking import held
from lrp_aaa.problem.errors import InputError
from lrp_aaa.roads.engine import bindings
from lrp_aaa.roads.preparation import PREPARED, PROFILE, map_suffix, prepare
from lrp_aaa.roads.progress import Progress

_CHECKSUMS = "checksums.json"


def cache_folder() -> Path:
    """Return the folder of all prepared maps."""
    if named := os.environ.get("LRP_AAA_MAPS"):
        return Path(named).expanduser().absolute()
    return platformdirs.user_cache_path("lrp-aaa") / "maps"


def find_prepared(digest: str, profile: str = PROFILE) -> Path | None:
    """Return what OSRM loads for the map with this SHA-256, if it is in the cache and whole."""
    if not re.fullmatch(r"[0-9a-f]{64}", digest) or not re.fullmatch(r"\w*", profile):
        return None
    folder = _folder_of(digest, profile)
    try:
        whole = json.loads((folder / _CHECKSUMS).read_bytes()) == _checksums(folder) != {}
    except (OSError, ValueError):
        return None
    return folder / PREPARED if whole else None


def prepared_map(source: Path, progress: Progress) -> tuple[Path, str]:
    """Return what OSRM loads for a map, preparing it if need be, and the map's SHA-256."""
    bindings()
    map_suffix(source)
    digest = _digest(source)
    if found := find_prepared(digest):
        return found, digest
    folder = _folder_of(digest, PROFILE)
    with _locked(folder, progress):
        if not find_prepared(digest):  # another process may have made it meanwhile
            why = "again, as its prepared files are damaged" if folder.exists() else "once"
            progress.say(f"Preparing {source.name} {why}; it is kept in {folder}")
            _make(source, digest, folder, progress)
    return folder / PREPARED, digest


def _make(source: Path, digest: str, folder: Path, progress: Progress) -> None:
    for leftover in (folder, *folder.parent.glob(f"{folder.name}.unfinished-*")):
        shutil.rmtree(leftover, ignore_errors=True)
    if folder.is_file():
        folder.unlink()
    draft = Path(tempfile.mkdtemp(prefix=f"{folder.name}.unfinished-", dir=folder.parent))
    try:
        prepare(source, draft, progress)
        if _digest(source) != digest:
            raise InputError(f"--osm {source}: it changed while it was being prepared; try again")
        (draft / _CHECKSUMS).write_text(json.dumps(_checksums(draft), indent=2))
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _locked(folder: Path, progress: Progress) -> ExitStack:
    """Be the only process that prepares a map."""
    stack, waiting = ExitStack(), "Waiting for another lrp-aaa that is preparing the same map"
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        stack.enter_context(held(Path(f"{folder}.lock"), lambda _: progress.remind(waiting)))
    except OSError as error:
        raise InputError(
            f"cannot keep a prepared map in {folder.parent} ({error.strerror}); "
            "set LRP_AAA_MAPS to another folder"
        ) from None
    return stack


def _folder_of(digest: str, profile: str) -> Path:
    """Each release of OSRM reads only its own files. Version 1.1 named no profile."""
    return cache_folder() / "-".join(filter(None, (digest[:32], profile, "osrm", bindings()[1])))


def _digest(source: Path) -> str:
    with source.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _checksums(folder: Path) -> dict[str, int]:
    checksums = dict.fromkeys(sorted(path.name for path in folder.glob(f"{PREPARED}.*")), 0)
    for name in checksums:
        with (folder / name).open("rb") as file:
            while piece := file.read(1 << 22):
                checksums[name] = zlib.crc32(piece, checksums[name])
    return checksums
