"""Where the sites are: x and y, or latitude and longitude in two cells or in one."""

import re
from dataclasses import dataclass

from lrp_aaa.formats.tables.columns.choices import option
from lrp_aaa.formats.tables.columns.table import PLACES, Table
from lrp_aaa.formats.tables.numbers import LOOKALIKES, not_a
from lrp_aaa.formats.tables.sheet import Cell, text_of
from lrp_aaa.formats.tables.vocabulary import phrase
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import listed, quoted

_WAYS = (("latitude", "longitude"), ("x", "y"), ("position",))
_PART = r"[0-9]+(?:[.,][0-9]*)?"
_ANGLE = re.compile(
    rf"'?(?P<before>[-+NSEWOL]?) *(?P<degrees>{_PART}(?:E[-+]?[0-9]+)?|[.,][0-9]+) *"
    rf"(?:[°º] *(?:(?P<minutes>{_PART}) *['\u2032] *"
    rf"(?:(?P<seconds>{_PART}) *(?:[\"\u2033\u201d]|'') *)?)?)?(?P<after>[NSEWOL]?)"
)
# O is oeste or ouest, and L is leste.
_SIGNS = {
    "latitude": {"N": 1, "S": -1},
    "longitude": {"E": 1, "L": 1, "W": -1, "O": -1},
}
_BOUNDS = {"latitude": 90, "longitude": 180}
_WELL_KNOWN_TEXT = re.compile(r"POINT *\((.*)\)", re.IGNORECASE)


@dataclass(frozen=True)
class Positions:
    """Rows of (x, y), or of (longitude, latitude)."""

    points: list[tuple[float, float]]
    geographic: bool


def choose_way(table: Table) -> None:
    """Keep the columns of one way of giving positions, refusing a table that has two."""
    columns, header = table.columns, table.header
    named_only = "position" in columns and not header.is_chosen("position")
    if named_only and not any(map(looks_like_pair, table.cells("position"))):
        column = columns.pop("position")  # a "location" that is a town
        if "id" not in columns and not header.is_chosen("id") and _all_differ(table, column):
            columns["id"] = column
    ways = [way for way in _WAYS if all(field in columns for field in way)]
    ways = [way for way in ways if any(map(header.is_chosen, way))] or ways
    if _WAYS[1] in ways and len(ways) > 1:
        options = (" ".join(option(f, table.name(f)) for f in way) for way in ways[:2])
        raise table.sheet.error(f"it has two kinds of position; choose {' or '.join(options)}")
    for way in _WAYS if not ways else ():
        if any(field in columns for field in way):
            raise header.lacks(next(field for field in way if field not in columns))
    for field in set(PLACES) - set(ways[0] if ways else ()):
        columns.pop(field, None)


def read_positions(table: Table) -> Positions | None:
    """Return a table's positions, if it has any."""
    if "x" in table.columns:
        return Positions(list(zip(table.numbers("x"), table.numbers("y"), strict=True)), False)
    if "latitude" in table.columns:
        latitudes = table.parse("latitude", lambda cell: _degrees(cell, "latitude"))
        longitudes = table.parse("longitude", lambda cell: _degrees(cell, "longitude"))
        points = list(zip(longitudes, latitudes, strict=True))
    elif "position" in table.columns:
        swapped = bool(re.search("(lon|lng).*lat", phrase(table.name("position"))))
        points = table.parse("position", lambda cell: _pair(cell, swapped))
        if not _WELL_KNOWN_TEXT.fullmatch(text_of(table.cells("position")[0])):
            first = "longitude" if swapped else "latitude"
            table.notes.append(f"{quoted(table.name('position'))} has the {first} first")
    else:
        return None
    if at_sea := [name for name, point in zip(table.ids, points, strict=True) if point == (0, 0)]:
        table.notes.append(f"check {listed(at_sea)}: 0°, 0° is where failed geocoding puts a site")
    return Positions(points, True)


def _degrees(cell: Cell, axis: str) -> float:
    value = _angle(cell, axis) if isinstance(cell, str) else cell
    if abs(value) > _BOUNDS[axis]:
        raise InputError(f"is impossible: a {axis} of {value:.12g} is beyond ±{_BOUNDS[axis]}°")
    return value + 0.0


def _angle(text: str, axis: str) -> float:
    """Read degrees, which never have a thousands mark, so that any mark is the decimal one."""
    parts = _ANGLE.fullmatch(" ".join(text[:80].translate(LOOKALIKES).upper().split()))
    signs = {"": 1, "+": 1, "-": -1} | _SIGNS[axis]
    if parts is None or (side := parts["before"] + parts["after"]) not in signs:
        raise not_a(f"a {axis} in degrees", text)
    degrees, minutes, seconds = (
        float((parts[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if minutes >= 60 or seconds > 60:
        raise not_a(f"a {axis} in degrees", text)
    return signs[side] * (degrees + minutes / 60 + seconds / 3600)


def _pair(cell: Cell, longitude_first: bool) -> tuple[float, float]:
    text = text_of(cell)
    if point := _WELL_KNOWN_TEXT.fullmatch(text):
        text, longitude_first = point[1], True
    halves = _halves(text)
    if len(halves) != 2:
        raise not_a("a latitude and a longitude", cell)
    longitude, latitude = halves if longitude_first else halves[::-1]
    return _degrees(longitude, "longitude"), _degrees(latitude, "latitude")


def _halves(text: str) -> list[str]:
    text = text[:200].translate(LOOKALIKES).strip("()[]@ ")
    for separator in (r"[;/|]", r",\s+|\s+,", r"(?<=[NSns])\s+", r"\s+"):
        if len(halves := re.split(separator, text)) == 2:
            return halves
    parts = text.split(",")
    if len(parts) == 4:  # two numbers with decimal commas
        return [",".join(parts[:2]), ",".join(parts[2:])]
    return parts if "." in text else []  # -17,6 is one number


def looks_like_pair(cell: Cell) -> bool:
    """Say whether a cell holds a latitude and a longitude."""
    text = text_of(cell)
    halves = _halves(text)
    in_degrees = len(halves) == 2 and all(_ANGLE.fullmatch(h.strip().upper()) for h in halves)
    return in_degrees or bool(_WELL_KNOWN_TEXT.fullmatch(text))


def _all_differ(table: Table, column: int) -> bool:
    return len({row.cell(column) for row in table.rows} - {""}) == len(table.rows)
