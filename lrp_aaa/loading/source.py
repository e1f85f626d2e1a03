"""Make one instance ready: read it, apply the flags, ask the roads, find its best-known cost."""

import copy
import hashlib
import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from lrp_aaa.catalogue.entries import Entry, entry_matching
from lrp_aaa.formats.folders import read_folder
from lrp_aaa.formats.reading import Reading, ReadOptions, errors_at
from lrp_aaa.formats.recognise import read_file, read_given
from lrp_aaa.formats.tables.findings import Findings
from lrp_aaa.formats.text import read_bytes
from lrp_aaa.loading.best_known import entry_beside
from lrp_aaa.loading.flags import with_flags, with_placeholder_speed, with_statuses
from lrp_aaa.loading.version_1_0 import read_compatibly
from lrp_aaa.problem.advice import shell_command
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.servable import notes_with_skips, require_servable


@dataclass(frozen=True)
class Source:
    """An instance, and its best-known cost if it has one."""

    instance: Instance
    entry: Entry | None = None

    @property
    def notes(self) -> tuple[str, ...]:
        """How the instance was understood."""
        return self.instance.notes

    def noted(self, note: str) -> "Source":
        """Return the same with one more note."""
        return replace(self, instance=_annotated(Reading(self.instance, (note,))))


def load_path(
    path: Path, options: ReadOptions, servable: bool = True, name: str | None = None
) -> Source:
    """Read a file or a folder of tables. With `servable`, refuse what plainly has no plan.

    Errors call it `name`, if the user gave that instead of the path.
    """
    options = replace(options, findings=(findings := options.findings or Findings()))
    try:
        with errors_at(name or path):
            reading, checksum = _read(path, with_placeholder_speed(options))
            source = prepared(reading, options, servable, checksum)
    except InputError as error:
        if findings.is_begun:
            error.add_note("To see how the tables are read, and all that is in doubt:")
            error.add_note(f"  {shell_command('lrp-aaa', 'read', str(name or path))}")
        raise
    if source.entry is None and source.instance.source_format == "vrplib":
        entry, remarks = entry_beside(path, reading.instance, source.instance, options)
        instance = _annotated(remarks)
        if entry:
            instance.known_costs = {entry.fingerprint: entry.best_known}
        return Source(instance, entry)
    return source


def load_given(options: ReadOptions) -> Source:
    """Read the tables that are among the options, as data frames are."""
    return prepared(read_compatibly(read_given, with_placeholder_speed(options)), options)


def prepared(
    reading: Reading, options: ReadOptions, servable: bool = True, checksum: str | None = None
) -> Source:
    """Apply the options to what was read. `checksum` is that of its file, if it has one."""
    if reading.has_statuses:
        options = with_statuses(reading.instance, options)
    instance = _annotated(with_flags(_annotated(reading), options))
    if options.uses_roads:
        from lrp_aaa.roads.matrices import with_roads

        instance = with_roads(
            instance,
            osm=options.osm,
            osrm=options.osrm,
            speed=options.facts.get("speed"),
            progress=options.progress,
        )
    instance.warnings = tuple(dict.fromkeys((*instance.warnings, *_all_zeros(instance))))
    if servable:
        require_servable(instance)
        instance.notes = notes_with_skips(instance)
    unchanged = instance.fingerprint == reading.instance.fingerprint
    entry = entry_matching(instance.fingerprint, checksum if unchanged else None)
    if entry is None and (cost := instance.known_costs.get(instance.fingerprint)):
        entry = Entry.uncatalogued(instance, cost)
    return Source(instance, entry)


def is_folder(path: str | Path) -> bool:
    """Say whether a path is a folder. Unlike `Path.is_dir`, this never raises."""
    return os.path.isdir(path)  # noqa: PTH112


def _read(path: Path, options: ReadOptions) -> tuple[Reading, str | None]:
    if is_folder(path):
        return read_compatibly(partial(read_folder, path), options), None
    data = read_bytes(path)
    reading = read_compatibly(partial(read_file, path, data), options)
    return reading, hashlib.sha256(data).hexdigest()


def _all_zeros(instance: Instance) -> Iterator[str]:
    """Warn of a table that a failed export, or a server without the right map, has left empty."""
    for what, matrix in ("distance", instance.distances), ("travel time", instance.times):
        if matrix is not None and not matrix.any():
            yield f"every {what} is 0; check the table or the roads that they come from"


def _annotated(reading: Reading) -> Instance:
    """Return the instance with the reading's notes and warnings after its own."""
    instance = copy.copy(reading.instance)  # `replace` would copy and check the matrices again
    instance.notes = tuple(dict.fromkeys(instance.notes + reading.notes))
    instance.warnings = tuple(dict.fromkeys(instance.warnings + reading.warnings))
    return instance
