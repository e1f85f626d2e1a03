"""Files to bytes, and bytes to lines, whatever the encoding and the line ends."""

import codecs
import io
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lrp_aaa.formats.reading import UnknownFormatError
from lrp_aaa.problem.errors import InputError

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 200 * MEGABYTE  # a full matrix over 3,000 customers takes 60 to 130
MAX_DOCUMENT_BYTES = 10 * MEGABYTE  # JSON and TOML, which are parsed whole
MAX_LINE_LENGTH = 1_000_000
MAX_ROWS = 1_048_576  # Excel's own, all of which it may save, however empty

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_PADDING = "\ufeff\x1a"  # a second byte-order mark, and the end-of-file mark of DOS


def read_bytes(path: Path) -> bytes:
    """Return a file's content, refusing one that is past the size limit."""
    try:
        require_size(path.stat().st_size, MAX_FILE_BYTES)
        with path.open("rb") as file:
            data = file.read() if path.is_file() else file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror})") from None
    require_size(len(data), MAX_FILE_BYTES)
    return data


def require_size(size: int, limit: int, what: str = "the file") -> None:
    """Refuse a size in bytes that is past its limit."""
    if size > limit:
        raise InputError(
            f"{what} holds {size / MEGABYTE:,.1f} MB, more than the limit of {limit // MEGABYTE} MB"
        )


class Text:
    """Bytes that are decoded as they are read, so that a large file is not held twice."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.encoding = _encoding_of(data)

    def lines(self) -> Iterator[str]:
        """Yield the lines, each but perhaps the last ending in a line feed."""
        stream, blank = io.TextIOWrapper(io.BytesIO(self.data), self.encoding), 0
        try:
            while line := stream.readline(MAX_LINE_LENGTH + 1):
                if line.isspace() and (blank := blank + 1) > MAX_ROWS:
                    raise InputError(f"it has more than the limit of {MAX_ROWS:,} empty lines")
                if len(line) > MAX_LINE_LENGTH:
                    raise InputError(
                        f"a line is longer than the limit of {MAX_LINE_LENGTH:,} characters"
                    )
                if "\0" in line:
                    raise UnknownFormatError("it is not text, or is damaged: it holds zero bytes")
                yield line.strip(_PADDING)
        except UnicodeError:
            raise self._undecodable() from None

    def start(self) -> str:
        """Return the first few thousand characters, to recognise the format by."""
        return self.data[:16_384].decode(self.encoding, "ignore").lstrip(_PADDING)

    def whole(self, limit: int = MAX_DOCUMENT_BYTES) -> str:
        """Return all of a small document."""
        require_size(len(self.data), limit)
        try:
            return io.TextIOWrapper(io.BytesIO(self.data), self.encoding).read().strip(_PADDING)
        except UnicodeError:
            raise self._undecodable() from None

    def json(self, limit: int = MAX_DOCUMENT_BYTES) -> Any:
        """Parse the text as JSON."""
        document = self.whole(limit)
        try:
            return json.loads(document, object_pairs_hook=_without_repeats, parse_int=_integer)
        except json.JSONDecodeError as error:
            cause = f"the JSON is cut short or damaged ({error.msg})"
            raise InputError(f"line {error.lineno}: {cause}") from None
        except RecursionError:
            raise InputError("the JSON is nested too deeply") from None

    def _undecodable(self) -> InputError:
        return UnknownFormatError(f"it is not valid {self.encoding} text; save it as UTF-8")


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 4:
            return encoding
    if data.isascii() or _is_utf8(data):
        return "utf-8"
    # Excel's "CSV (Macintosh)" is the one writer that still ends lines with a bare return.
    return "mac_roman" if b"\r" in data and b"\n" not in data else "cp1252"


def _is_utf8(data: bytes) -> bool:
    pieces = (data[at : at + MEGABYTE] for at in range(0, len(data), MEGABYTE))
    try:
        for _ in codecs.iterdecode(pieces, "utf-8"):
            pass
    except UnicodeDecodeError:
        return False
    return True


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if members.setdefault(key, value) is not value:
            raise InputError(f"the key {key!r} is given twice in one object")
    return members


def _integer(digits: str) -> int:
    if len(digits) > 100:
        raise InputError(f"a number has {len(digits):,} digits")
    return int(digits)
