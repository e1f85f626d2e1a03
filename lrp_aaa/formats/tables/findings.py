"""What the reader decides as it goes, so that it can be shown even if the tables are refused."""

from dataclasses import dataclass, field
from typing import Any

from lrp_aaa.formats.tables.sheet import Sheet


@dataclass
class Findings:
    """The decisions of one reading.

    Attributes:
        stand_ins: Columns of ones that let a trial go on past a missing column: the sheet's
            place, its header's row, and the new header.
        is_begun: Whether the input was taken for tables at all.
        roles: The sheet of each role that has one.
        tables: The `Table` of each kind of row, such as "depot".
        joins: How a sheet is joined, by the role that it adds to and its place.
        pairs: For "distance" and "time", the `Header` and the columns of a table of pairs.
        units: The unit of the distances and that of the times, by role.
    """

    stand_ins: list[tuple[str, int, str]] = field(default_factory=list)
    is_begun: bool = False
    sheets: list[Sheet] = field(default_factory=list)
    roles: dict[str, Sheet] = field(default_factory=dict)
    tables: dict[str, Any] = field(default_factory=dict)
    joins: dict[str, str] = field(default_factory=dict)
    pairs: dict[str, tuple[Any, dict[str, int]]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
