"""Find what a user names: a file, a folder, an example, a catalogue name or a set."""

import difflib
import os
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path

from lrp_aaa.catalogue.download import fetch, local_path
from lrp_aaa.catalogue.entries import PUBLIC_SETS, entries, entries_of, entry_named
from lrp_aaa.formats.folders import folder_entries
from lrp_aaa.formats.reading import Reading, ReadOptions, UnknownFormatError
from lrp_aaa.loading.best_known import solution_beside
from lrp_aaa.loading.source import Source, is_folder, load_path, prepared
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.words import listed

Target = str | Path | Instance

SETS = ("examples", *PUBLIC_SETS)
_NO_OPTIONS = ReadOptions()
# A folder of results may well be called after its instance or its set.
_NOT_THE_FOLDER = "the folder {0} holds no instance, so {0} is taken as a catalogue name"


def load_instance(
    target: Target, options: ReadOptions = _NO_OPTIONS, *, servable: bool = True
) -> Source:
    """Read a file, a folder of tables, an example or a catalogue name; a path comes first."""
    if isinstance(target, Instance):
        return prepared(Reading(target), options, servable)
    name = str(target)
    if not os.path.lexists(name):
        return _load_name(name, options, servable)
    try:
        return load_path(Path(name), options, servable)
    except UnknownFormatError:
        if not (is_folder(name) and _is_name(name)):
            raise
    return _load_name(name, options, servable).noted(_NOT_THE_FOLDER.format(name))


def load_targets(targets: Iterable[Target], options: ReadOptions = _NO_OPTIONS) -> list[Source]:
    """Read instances, folders of instances and sets. One that is named twice comes once."""
    sources: dict[str, Source] = {}
    for target in targets:
        for source in _expand(target, options):
            # Results are filed by name, on file systems that may ignore letter case.
            first = sources.setdefault(source.instance.name.casefold(), source)
            if first.instance.fingerprint != source.instance.fingerprint:
                place = "" if isinstance(target, Instance) else f"{target}: "
                raise InputError(
                    f"{place}two different instances are named {source.instance.name}; rename one"
                )
    return list(sources.values())


def examples() -> dict[str, Path]:
    """Return the files and the folders of tables that come with the package, by name."""
    folder = Path(str(files("lrp_aaa.examples")))
    return {p.stem: p for p in folder_entries(folder) if p.suffix not in (".py", ".md")}


def _is_name(text: str) -> bool:
    return text in SETS or text in examples() or entry_named(text) is not None


def _expand(target: Target, options: ReadOptions) -> list[Source]:
    if isinstance(target, Instance):
        return [load_instance(target, options)]
    text = str(target)
    if not is_folder(text):
        return _load_set(text, options) if text in SETS else [load_instance(text, options)]
    try:
        return _load_folder(Path(text), options)
    except UnknownFormatError:
        if not _is_name(text):
            raise
    first, *others = _load_set(text, options) if text in SETS else [_load_name(text, options)]
    return [first.noted(_NOT_THE_FOLDER.format(text)), *others]


def _load_set(name: str, options: ReadOptions) -> list[Source]:
    if name == "examples":
        return [load_path(path, options) for path in examples().values() if path.is_file()]
    for entry in entries_of(name):
        fetch(entry)
    return [load_path(local_path(entry), options) for entry in entries_of(name)]


def _load_name(name: str, options: ReadOptions, servable: bool = True) -> Source:
    if example := examples().get(name):
        return load_path(example, options, servable, name)
    if entry := entry_named(name):
        downloaded = fetch(entry)
        source = load_path(local_path(entry), options, servable)
        return source.noted(f"downloaded to {local_path(entry)}") if downloaded else source
    if name in SETS:
        raise InputError(f"{name} is a set, not one instance; see `lrp-aaa instances list {name}`")
    close = difflib.get_close_matches(name, [*SETS, *examples(), *(e.name for e in entries())], 1)
    hint = f" (did you mean {close[0]}?)" if close else ""
    raise InputError(f"{name}: no such file, folder or catalogue name{hint}")


def _load_folder(folder: Path, options: ReadOptions) -> list[Source]:
    """Read a folder as one instance's tables, else as its files, else as its subfolders."""
    try:
        return [load_path(folder, options)]
    except UnknownFormatError:
        paths = folder_entries(folder)
    solutions = set(map(solution_beside, paths))
    paths = [path for path in paths if path not in solutions]
    for is_candidate in (Path.is_file, Path.is_dir):
        found = {path: _load_if_instance(path, options) for path in filter(is_candidate, paths)}
        if sources := [source for source in found.values() if source]:
            if skipped := [path.name for path in paths if not found.get(path)]:
                sources[0] = sources[0].noted(f"skipped in {folder}: {listed(skipped)}")
            return sources
    raise UnknownFormatError(f"{folder}: it holds no instances, nor tables of customers and depots")


def _load_if_instance(path: Path, options: ReadOptions) -> Source | None:
    try:
        return load_path(path, options)
    except UnknownFormatError:
        if path.suffix.lower() in (".dat", ".vrp"):
            raise
        return None
