"""JSON: a list of records, an object of such lists, or GeoJSON points."""

import re
from pathlib import PurePath
from typing import Any

from lrp_aaa.formats.reading import UnknownFormatError, errors_at
from lrp_aaa.formats.tables.sheet import Sheet
from lrp_aaa.formats.tables.sources.cells import rows_of
from lrp_aaa.formats.tables.vocabulary import ALLOWED, DEPOT, VEHICLE, WINDOW, words
from lrp_aaa.formats.text import Text
from lrp_aaa.problem.errors import InputError

MAX_KEYS = 200
_DEEPEST = 4
_LINES = re.compile(r"\s*\{.*\}[ \r]*\n\s*\{")
_START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])')


def is_json(text: Text) -> bool:
    """Say whether a text starts as a JSON document of tables would."""
    return bool(_START.match(text.start()))


def json_sheets(text: Text, file: str) -> list[Sheet]:
    """Return a sheet for each list. Single values make one more, so that none is lost unsaid."""
    with errors_at(file):
        document = _document(text)
        while isinstance(document, dict) and len(document) == 1 and _is_wrapper(document):
            (document,) = document.values()
        if isinstance(document, dict) and document.get("type") == "FeatureCollection":
            document = document.get("features")
            if '"LineString"' in text.whole() or '"MultiLineString"' in text.whole():
                raise UnknownFormatError("it holds lines, as a plan does, and not only points")
        if isinstance(document, list) or _is_keyed(document):
            return [_sheet(file, "", document)]
        if not isinstance(document, dict):
            raise UnknownFormatError("it holds no list of records")
        tables = {key: value for key, value in document.items() if isinstance(value, list | dict)}
        sheets = [_sheet(file, key, value) for key, value in tables.items()]
        if single := {key: value for key, value in document.items() if key not in tables}:
            of_vehicles = any(VEHICLE.intersection(words(key)) for key in single)
            sheets.append(_sheet(file, "vehicle" if of_vehicles else ", ".join(single), single))
        return sheets


def _document(text: Text) -> Any:
    """Parse JSON, or a record on each line, as pandas and polars can write them."""
    if not _LINES.match(text.start()):
        return text.json()
    lines = [f"{line}," if line.strip() else "" for line in text.whole().rstrip().split("\n")]
    return Text(("[" + "\n".join(lines).removesuffix(",") + "]").encode()).json()


def _is_wrapper(document: dict[str, Any]) -> bool:
    """Say whether an object merely holds an object of tables, as {"data": {...}} does."""
    inner = next(iter(document.values()))
    return isinstance(inner, dict) and any(
        isinstance(value, list) and any(isinstance(item, dict) for item in value[:1])
        for value in inner.values()
    )


def _is_keyed(value: Any) -> bool:
    """Say whether an object has a record for each id, as {"C1": {...}, "C2": {...}} does."""
    records = list(value.values()) if isinstance(value, dict) else []
    if not records or not all(isinstance(record, dict) for record in records):
        return False
    return not any(isinstance(v, dict) and _is_keyed(v) for v in records)


def _sheet(file: str, title: str, content: Any) -> Sheet:
    if _is_keyed(content):
        content = [{"id": key} | record for key, record in content.items()]
    items = content if isinstance(content, list) else [content]
    alias = "" if title else PurePath(file).stem
    if not any(isinstance(item, dict) for item in items):
        grid = [item if isinstance(item, list) else [item] for item in items]
        return Sheet(file, title, lambda: rows_of(grid, 1), alias=alias)
    records, keys = [], dict[str, None]()
    has_points = any(_shape(item) in ("Point", "MultiPoint", "null") for item in items)
    for number, item in enumerate(items, start=1):
        if not isinstance(item, dict):
            raise InputError(f"item {number} of {title or 'the list'} is not a record")
        with errors_at(f"feature {number}"):
            item = _of_feature(item) if has_points else item
        records.append(record := _flattened(item, "", _DEEPEST))
        keys |= dict.fromkeys(record)
        if len(keys) > MAX_KEYS:
            raise InputError(f"the records have more than the limit of {MAX_KEYS} different keys")

    def rows() -> Any:
        yield from rows_of([keys], 0)
        yield from rows_of((map(record.get, keys) for record in records), 1)

    return Sheet(file, title, rows, alias=alias)


def _shape(item: Any) -> str:
    """Return the type of a GeoJSON feature's geometry, or nothing for another record."""
    match item:
        case {"geometry": {"type": str(shape)}}:
            return shape
        case {"type": "Feature", "geometry": None}:
            return "null"
    return ""


def _of_feature(record: dict[str, Any]) -> dict[str, Any]:
    """Return a feature as a record. One with no geometry, or an empty one, has no position."""
    if not (shape := _shape(record)):
        return record
    own = {key: record[key] for key in ("id",) if key in record}
    own |= record["properties"] if isinstance(record.get("properties"), dict) else {}
    match shape, (record["geometry"] or {}).get("coordinates", []):
        case ("Point", [east, north, *_]) | ("MultiPoint", [[east, north, *_]]):
            return own | {"longitude": east, "latitude": north}
        case "null" | "Point" | "MultiPoint", []:
            return own
    raise InputError(f"its geometry, a {shape[:30]}, is not one point, as a site's must be")


def _flattened(record: dict[str, Any], prefix: str, depth: int) -> dict[str, Any]:
    """Return {"position": {"x": 1}} as {"position x": 1}. A list's items are numbered from 1."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        name = f"{prefix} {key}".strip()
        if isinstance(value, list) and WINDOW.intersection(words(name)):
            spans = value if value and isinstance(value[0], list) else [value]
            flat[name] = "; ".join(" - ".join(map(str, s)) for s in spans if isinstance(s, list))
        elif isinstance(value, list) and len(value) == 1 and not isinstance(value[0], list | dict):
            flat[name] = value[0]
        elif isinstance(value, list) and _are_names(name, value):
            flat[name] = "; ".join(map(str, value))
        elif isinstance(value, list | dict) and depth and len(value) <= 20:
            numbered = {str(n): item for n, item in enumerate(value, start=1)}
            flat |= _flattened(value if isinstance(value, dict) else numbered, name, depth - 1)
        else:
            flat[name] = "a list" if isinstance(value, list | dict) else value
    return flat


def _are_names(key: str, items: list[Any]) -> bool:
    """Tell a list of ids, which is one cell, from a position or the amounts of several loads."""
    said = words(key)
    is_of_ids = ALLOWED.intersection(said) or (said and said[-1] in DEPOT | VEHICLE)
    return bool(is_of_ids) and all(isinstance(item, str | int) for item in items)
