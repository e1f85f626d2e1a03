"""Solomon's text format, also Gehring and Homberger's: a VRPTW, read as VRPLIB's would be."""

import re

from lrp_aaa.formats.benchmarks.lines import Lines
from lrp_aaa.formats.benchmarks.vrplib_sections import Sections, read_key, read_rows
from lrp_aaa.problem.words import quoted

# Without the vehicles, a header that tabs or commas separate is that of an ordinary table.
_START = re.compile(
    r"^\s*(VEHICLES?\s+NUMBER\s+(\d+\s+)?CAPACITY\s+\d|CUST +NO\.? +XCOORD)",
    re.IGNORECASE | re.MULTILINE,
)
_FLEET = re.compile(
    r"VEHICLES? NUMBER (?:CAPACITY (\d\S*)|(\d\S*) CAPACITY) (\d\S*)(?: CUSTOMERS?)?", re.IGNORECASE
)
_HEADER = "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME"
_COLUMNS = {"NODE_COORD": (0, 2), "DEMAND": (2, 3), "TIME_WINDOW": (3, 5), "SERVICE_TIME": (5, 6)}


def is_solomon(start: str) -> bool:
    """Say whether a file's first lines have the vehicles or the header of this format."""
    return bool(_START.search("\n".join(filter(str.strip, start.splitlines()))))


def read_solomon(lines: Lines) -> Sections:
    """Read a title, perhaps the vehicles, and a row for each node. The first is the depot."""
    found = Sections({"TYPE": "VRPTW", "EDGE_WEIGHT_TYPE": "EUC_2D"}, is_whole=True)
    fleet: list[str] = []
    while (words := lines.words(f"the header {_HEADER}"))[0].upper() != "CUST":
        if fleet or words[0].upper() in ("VEHICLE", "VEHICLES"):
            fleet += words
        if len(fleet) > 6:  # which is all that `_FLEET` has
            break
    if _letters(" ".join(words)) != _letters(_HEADER):
        raise lines.error(f"expected the header {_HEADER}, found {quoted(' '.join(words))}")
    if stated := _FLEET.fullmatch(" ".join(fleet)):
        read_key(lines, "VEHICLES", stated[1] or stated[2], found)
        read_key(lines, "CAPACITY", stated[3], found)
    elif fleet:
        raise lines.error("expected the vehicles' NUMBER and CAPACITY above this header")
    rows = read_rows(lines, "the table of customers", "node", 6)
    if lines.peek():
        raise lines.error(f"expected a node's row, found {quoted(' '.join(lines.words('a row')))}")
    found.depots = list(rows)[:1]
    for name, (first, last) in _COLUMNS.items():
        found.rows[name] = {node: row[first:last] for node, row in rows.items()}
    return found


def _letters(text: str) -> str:
    return re.sub("[ ._]", "", text.upper())
