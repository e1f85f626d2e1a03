"""Tell an input's format by its content, since real files have any extension or none."""

import re
from pathlib import Path

from lrp_aaa.formats.akca import read_akca
from lrp_aaa.formats.barreto import is_half_of_pair, read_barreto
from lrp_aaa.formats.lines import Lines
from lrp_aaa.formats.prodhon import read_prodhon
from lrp_aaa.formats.reading import Reading, ReadOptions, UnknownFormatError
from lrp_aaa.formats.schneider import read_schneider
from lrp_aaa.formats.smio import read_smio
from lrp_aaa.formats.text import Text

_SMIO = re.compile(
    r"(?:^|[\r\n])[ \t]*(DEPOT_SECTION|(CUSTOMERS|DEPOTS)[ \t]*:[ \t]*[0-9]+[ \t]*(?![^\r\n#]))",
    re.IGNORECASE,
)
_UNKNOWN = (
    "unknown format; it is not a Prodhon, Schneider, Akca, Barreto or SMIO instance, "
    "nor a table of customers and depots under a header"
)


def read_file(path: Path, data: bytes, options: ReadOptions) -> Reading:
    """Read the instance in `data`, the content of `path`."""
    text = Text(data)
    start = text.start().lstrip()
    if not start and len(data) < 1000:
        raise UnknownFormatError("the file is empty")
    if start.startswith("{"):
        return read_schneider(text, path.stem)
    if _SMIO.search(start):
        return read_smio(Lines(text), path.stem)
    lines = Lines(text)
    lines.skip_title()
    if lines.at_numbers():
        match len(lines.peek()):
            case 4 | 6 if is_half_of_pair(path):
                return read_barreto(path, options)
            case 1:
                return read_prodhon(lines, path.stem)
            case 5:
                return read_akca(lines, path.stem)
    raise UnknownFormatError(_UNKNOWN)


def read_folder(folder: Path, options: ReadOptions) -> Reading:
    raise UnknownFormatError("no tables")


def folder_entries(folder: Path) -> list[Path]:
    return sorted(p for p in folder.iterdir() if not p.name.startswith((".", "~$", "__")))
