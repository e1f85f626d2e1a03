"""Split a VRPLIB file into its keys and sections, refusing those that we do not model."""

import re
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from lrp_aaa.formats.benchmarks.lines import Lines
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats
from lrp_aaa.problem.limits import MAX_CUSTOMERS, MAX_DEPOTS
from lrp_aaa.problem.words import counted, quoted

MAX_NODES = MAX_CUSTOMERS + MAX_DEPOTS
MAX_LOADS = 20
MAX_VEHICLES = 200_000  # a file with an unlimited fleet lists each type once for each customer

# The sections that are an argument of `Instance`, and in which a depot has 0.
CUSTOMER_FACTS = {
    "DEMAND": "demands",
    "BACKHAUL": "pickups",
    "SERVICE_TIME": "service_times",
    "RELEASE_TIME": "release_times",
    "PRIZE": "skip_costs",
}
# The sections whose rows list any number of nodes.
_LISTS = ("VEHICLES_RELOAD_DEPOT", "VEHICLES_ALLOWED_CLIENTS")
# A key for all vehicles, or a section with a row for each; and its field, if it simply is one.
VEHICLE_FACTS = {
    "CAPACITY": "capacity",
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "distance_cost",
    "VEHICLES_MAX_DURATION": "max_duration",
    "VEHICLES_MAX_DISTANCE": "max_distance",
    **dict.fromkeys(("VEHICLES_DEPOT", "VEHICLES_MAX_RELOADS", *_LISTS), ""),
}
_COUNT_LIMITS = {"DIMENSION": MAX_NODES, "VEHICLES": MAX_VEHICLES}
_NUMBER_KEYS = (*_COUNT_LIMITS, "DISTANCE", "SERVICE_TIME", *VEHICLE_FACTS.keys() - _LISTS)
_TEXT_KEYS = ("TYPE", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT")
_REMARKS = ("NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "BEST_KNOWN", "OPTIMAL")
# How many values follow the number that starts a row.
Width = int | Literal["loads", "list"]
_WIDTHS: dict[str, Width] = {
    **dict.fromkeys((*CUSTOMER_FACTS, *VEHICLE_FACTS), 1),
    **dict.fromkeys(("NODE_COORD", "DISPLAY_DATA", "TIME_WINDOW"), 2),
    **dict.fromkeys(("DEMAND", "BACKHAUL", "CAPACITY"), "loads"),
    **dict.fromkeys(_LISTS, "list"),
}
_HEADING = re.compile(r"([A-Za-z][\w-]*)\s*(:?)\s*(.*)")

Rows = dict[int, tuple[float, ...]]


@dataclass
class Sections:
    """What a VRPLIB file holds.

    Attributes:
        texts: The keys whose values are words.
        numbers: The keys whose values are numbers.
        rows: Each section's rows, by the number of their node or vehicle.
        depots: The nodes in DEPOT_SECTION.
        weights: The numbers in EDGE_WEIGHT_SECTION, in their order.
        is_whole: Whether it ends with EOF, or with the -1 that closes DEPOT_SECTION.
    """

    texts: dict[str, str] = field(default_factory=dict)
    numbers: dict[str, tuple[float, ...]] = field(default_factory=dict)
    rows: dict[str, Rows] = field(default_factory=dict)
    depots: list[int] = field(default_factory=list)
    weights: Floats | None = None
    is_whole: bool = False

    def number(self, key: str) -> float | None:
        """Return the value of a key that takes one number, if it is given."""
        return self.numbers[key][0] if key in self.numbers else None

    def row_numbers(self, names: list[str], key: str, owner: str) -> list[int]:
        """Return the nodes or vehicles that these sections must all list, and a key may count."""
        numbers, count = sorted(self.rows[names[0]]), self.number(key)
        if not numbers:
            raise InputError(f"{names[0]}_SECTION is empty")
        reason = f"{key} is {count:.0f}" if count else f"{names[0]}_SECTION has {len(numbers)}"
        for name in names:
            if (found := len(self.rows[name])) != (count or len(numbers)):
                raise InputError(f"{name}_SECTION has {counted(found, 'row')}, but {reason}")
            for number in sorted(set(numbers) - self.rows[name].keys())[:1]:
                raise InputError(
                    f"{owner} {number} is in {names[0]}_SECTION, but not in {name}_SECTION"
                )
        return numbers


def read_sections(lines: Lines) -> Sections:
    """Read keys and sections in any order and letter case, each of them once."""
    found, seen = Sections(), set[str]()
    while lines.peek():
        line = " ".join(lines.words("a key or a section"))
        heading = _HEADING.fullmatch(line)
        key, colon, value = heading.groups() if heading else ("", "", "")
        key, found.is_whole = key.upper().replace("LINEHAUL_SECTION", "DEMAND_SECTION"), False
        if key == "EOF":
            lines.finish("EOF")
            found.is_whole = True
        elif key in seen and key not in _REMARKS:
            raise lines.error(f"{key} is given twice")
        elif key.endswith("_SECTION"):
            if value:
                raise lines.error(f"the rows of {key} must start on the next line")
            _read_section(lines, key, found)
        elif key in (*_NUMBER_KEYS, *_TEXT_KEYS, *_REMARKS):
            read_key(lines, key, value, found)
        elif colon and (seen or (key.isupper() and line.startswith(key))):
            raise lines.error(f"the key {key} is not supported; remove it if it does not matter")
        elif seen:
            raise lines.error(f"expected KEY : value or a section, found {quoted(line)}")
        else:
            continue  # a title
        seen.add(key)
    for name in sorted(found.numbers.keys() & found.rows.keys())[:1]:
        raise InputError(f"both {name} and {name}_SECTION are given; keep one")
    return found


def read_key(lines: Lines, key: str, value: str, found: Sections) -> None:
    """Note the value of a key, which the current line gives."""
    if key not in _NUMBER_KEYS:
        found.texts[key] = value.strip('"')
        return
    numbers = tuple(lines.parse(word, key) for word in value.split())
    if not numbers or (len(numbers) > 1 and key != "CAPACITY"):
        raise lines.error(f"{key} is {quoted(value)}, not a number")
    if key in _COUNT_LIMITS and not 1 <= lines.whole(numbers[0], key) <= _COUNT_LIMITS[key]:
        raise lines.error(f"{key} is {value}, outside the limits of 1 and {_COUNT_LIMITS[key]:,}")
    found.numbers[key] = numbers


def _read_section(lines: Lines, title: str, found: Sections) -> None:
    name = title.removesuffix("_SECTION")
    if name == "DEPOT":
        found.depots, found.is_whole = _read_depots(lines)
    elif name == "EDGE_WEIGHT":
        found.weights = _read_weights(lines, int(found.number("DIMENSION") or MAX_NODES))
    elif name in _WIDTHS:
        owner = "vehicle" if name in VEHICLE_FACTS else "node"
        found.rows[name] = read_rows(lines, title, owner, _WIDTHS[name])
    else:
        raise lines.error(f"{title} is not supported, and leaving it out would change the problem")


def read_rows(lines: Lines, title: str, owner: str, width: Width) -> Rows:
    """Read rows that each start with the number of a node or of a vehicle."""
    rows: Rows = {}
    most = MAX_VEHICLES if owner == "vehicle" else MAX_NODES
    while _at_row(lines):
        if width == "loads" and (width := max(len(lines.peek()) - 1, 1)) > MAX_LOADS:
            raise lines.error(f"{title} has more than the limit of {MAX_LOADS} loads")
        count = 1 + width if isinstance(width, int) else None
        first, *values = lines.numbers(f"a row of {title}", count)
        number = lines.whole(first, f"the {owner}'s number")
        if number in rows:
            raise lines.error(f"{owner} {number} is in {title} twice")
        if len(rows) == most:
            raise lines.error(f"{title} has more than the limit of {most:,} rows")
        rows[number] = tuple(values if count else sorted(set(values)))
    return rows


def _read_depots(lines: Lines) -> tuple[list[int], bool]:
    """Return the depots, and whether a -1 closes the list."""
    depots: list[int] = []
    while _at_row(lines) and depots[-1:] != [-1]:
        depots += [lines.whole(number, "a depot") for number in lines.numbers("DEPOT_SECTION")]
        if len(depots) > MAX_DEPOTS + 1:
            raise lines.error(f"there are more than the limit of {MAX_DEPOTS:,} depots")
    return (depots[:-1], True) if depots[-1:] == [-1] else (depots, False)


def _read_weights(lines: Lines, nodes: int) -> Floats:
    """Read numbers however they are spread over lines. Memory follows what the file holds."""
    data = bytearray()
    while _at_row(lines):
        data += lines.long_row("EDGE_WEIGHT_SECTION", len(lines.peek())).tobytes()
        if len(data) > 8 * nodes**2:
            raise lines.error(f"EDGE_WEIGHT_SECTION holds more numbers than {nodes:,} nodes have")
    return np.frombuffer(data)


def _at_row(lines: Lines) -> bool:
    words = lines.peek()
    return bool(words) and (not words[0][0].isalpha() or words[0].lower() == "inf")
