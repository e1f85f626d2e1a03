"""Names for result folders."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import count
from pathlib import Path

from lrp_aaa.problem.errors import InputError

_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LONGEST = 60  # characters, each of up to four bytes


def slug(name: str) -> str:
    """Return a name that any file system takes, and that cannot lead out of its folder."""
    text = re.sub(r"[^\w.+-]+", "_", unicodedata.normalize("NFC", name))
    text = text[:_LONGEST].strip("._-") or "instance"
    return f"_{text}" if _WINDOWS_DEVICE.fullmatch(text) else text


def numbered(name: str) -> Iterator[str]:
    """Yield a name, and then name-2, name-3 and so on."""
    return (name if number == 1 else f"{name}-{number}" for number in count(1))


def free_name(name: str, taken: Iterable[str]) -> str:
    """Return the first numbered name that is not taken, even where letter case is ignored."""
    folded = {one.casefold() for one in taken}
    return next(one for one in numbered(name) if one.casefold() not in folded)


def new_folder(*words: str) -> Path:
    """Make a folder under `outputs/`, named after the time and `words`."""
    name = f"{datetime.now():%Y-%m-%d-%H%M%S}-{slug('-'.join(words))}"
    for candidate in numbered(name):
        folder = Path("outputs", candidate)
        try:
            folder.mkdir(parents=True)
        except OSError as error:
            if folder.is_dir():
                continue
            raise InputError(
                f"cannot make {folder} ({error.strerror}); name another folder with --out"
            ) from None
        break
    return folder
